//! The classes that a right side can name, and which extends which.

use std::sync::LazyLock;

use super::types::Type;

macro_rules! classes {
    ($($package:literal { $($name:ident $(: $parents:literal)?),* $(,)? })*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, PartialOrd, Ord)]
        #[expect(clippy::enum_variant_names, reason = "they are Java's names")]
        pub enum Class { $($($name,)*)* }

        /// Each class with its name, its package and its parents.
        const CLASSES: &[(Class, &str, &str, &str)] =
            &[$($((Class::$name, stringify!($name), $package, concat!($($parents)?)),)*)*];
    };
}

classes! {
    "java.lang" {
        Object, Class, Comparable, CharSequence, Iterable, Math, System,
        Array: "Iterable<E>",
        String: "CharSequence Comparable",
        StringBuilder: "CharSequence",
        Number,
        Integer: "Number Comparable",
        Long: "Number Comparable",
        Double: "Number Comparable",
        Boolean: "Comparable",
        Character: "Comparable",
        Throwable,
        Exception: "Throwable",
        RuntimeException: "Exception",
        ArithmeticException: "RuntimeException",
        ClassCastException: "RuntimeException",
        NegativeArraySizeException: "RuntimeException",
        NullPointerException: "RuntimeException",
        IllegalArgumentException: "RuntimeException",
        IllegalStateException: "RuntimeException",
        NumberFormatException: "IllegalArgumentException",
        IndexOutOfBoundsException: "RuntimeException",
        ArrayIndexOutOfBoundsException: "IndexOutOfBoundsException",
        StringIndexOutOfBoundsException: "IndexOutOfBoundsException",
        UnsupportedOperationException: "RuntimeException",
    }
    "java.util" {
        Arrays, Collections, Objects, Locale, Comparator, Iterator,
        Collection: "Iterable<E>",
        List: "Collection<E>",
        ArrayList: "List<E>",
        LinkedList: "List<E>",
        Set: "Collection<E>",
        HashSet: "Set<E>",
        LinkedHashSet: "HashSet<E>",
        SortedSet: "Set<E>",
        TreeSet: "SortedSet<E>",
        Map,
        HashMap: "Map<K,V>",
        LinkedHashMap: "HashMap<K,V>",
        TreeMap: "Map<K,V>",
        NoSuchElementException: "RuntimeException",
    }
    "java.util.Map" { Entry }
    "java.util.function" { Predicate, Consumer, BiConsumer, Function }
    "java.util.regex" { Pattern, Matcher, PatternSyntaxException: "IllegalArgumentException" }
    "java.util.logging" { Logger }
    "java.io" { PrintStream, InputStream, IOException: "Exception" }
    "java.sql" { Statement }
    "org.apache.commons.lang" { StringUtils }
    "gate" {
        Factory, Utils, Node, DocumentContent, Document, Corpus, Controller,
        Annotation: "Comparable",
        AnnotationSet: "Set<Annotation>",
        FeatureMap: "Map<Object,Object>",
    }
    "gate.annotation" { AnnotationSetImpl: "AnnotationSet" }
    "gate.creole" { ANNIEConstants }
    "gate.creole.ontology" { Ontology }
    "gate.jape" { ActionContext, RhsAction, JapeException: "GateException" }
    "gate.util" {
        Out, Err,
        OffsetComparator: "Comparator<Annotation>",
        GateException: "Exception",
        InvalidOffsetException: "GateException",
        GateRuntimeException: "RuntimeException",
        LuckyException: "RuntimeException",
    }
}

/// Classes that one of ours stands in for: their package, their name, and ours.
const STAND_INS: &[(&str, &str, Class)] = &[
    ("java.lang", "StringBuffer", Class::StringBuilder),
    ("java.lang", "Float", Class::Double),
    ("java.util", "Vector", Class::ArrayList),
    (
        "org.apache.commons.lang3",
        "StringUtils",
        Class::StringUtils,
    ),
    ("gate.util", "SimpleFeatureMapImpl", Class::FeatureMap),
];

static PARENTS: LazyLock<Vec<Vec<Type>>> = LazyLock::new(|| {
    let parents = |list: &str| list.split_whitespace().map(Type::written).collect();
    CLASSES.iter().map(|each| parents(each.3)).collect()
});

impl Class {
    /// By its simple name, or by one with its package.
    pub fn named(name: &str) -> Option<Self> {
        let (package, simple) = name.rsplit_once('.').unwrap_or(("", name));
        let own = CLASSES.iter().map(|each| (each.2, each.1, each.0));
        let mut all = own.chain(STAND_INS.iter().copied());
        let is_its_package = |own: &str| match package {
            "" => true,
            "Map" => own == "java.util.Map",
            _ => own == package,
        };
        let found = all.find(|each| each.1 == simple && is_its_package(each.0));
        found.map(|each| each.2)
    }

    pub fn names() -> impl Iterator<Item = &'static str> {
        CLASSES.iter().map(|each| each.1)
    }

    pub fn name(self) -> &'static str {
        CLASSES[self as usize].1
    }

    pub fn full_name(self) -> String {
        format!("{}.{}", CLASSES[self as usize].2, self.name())
    }

    pub fn parents(self) -> &'static [Type] {
        &PARENTS[self as usize]
    }

    pub fn extends(self, other: Self) -> bool {
        let mut parents = self.parents().iter().filter_map(Type::class);
        self == other || other == Self::Object || parents.any(|parent| parent.extends(other))
    }

    /// A number converts to those of a higher rank without a cast.
    pub fn rank(self) -> Option<u32> {
        match self {
            Self::Character => Some(0),
            Self::Integer => Some(1),
            Self::Long => Some(2),
            Self::Double => Some(3),
            _ => None,
        }
    }
}
