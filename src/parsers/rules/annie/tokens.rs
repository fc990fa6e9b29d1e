//! The English tokeniser: `Token` and `SpaceToken`, which together cover the whole text.

use rustc_hash::FxHashMap;

use super::characters::Class::{self, Caseless, Dash, Digit, Lower, Mark, Numeral, Upper};
use super::characters::Classes;
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::rules::store::{FeatureMap, Store, Text, Value};

/// The words that make one token with an apostrophe before them.
const CLITICS: &[&str] = &[
    "s", "S", "d", "m", "ll", "re", "ve", "N", "T", "em", "Em", "til", "cause", "Cause",
];

/// Decides every feature but `string` and `length`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Shape {
    UpperInitial,
    AllCaps,
    Lowercase,
    MixedCaps,
    Apostrophe,
    Ordinal,
    /// A word in a script without capitals.
    Other,
    Number,
    /// One character that is no letter or digit, or CR LF.
    Single(Class),
}

impl Shape {
    /// The `kind`, and the feature that refines it.
    fn features(self) -> (&'static str, Option<(&'static str, &'static str)>) {
        match self {
            Self::UpperInitial => ("word", Some(("orth", "upperInitial"))),
            Self::AllCaps => ("word", Some(("orth", "allCaps"))),
            Self::Lowercase => ("word", Some(("orth", "lowercase"))),
            Self::MixedCaps => ("word", Some(("orth", "mixedCaps"))),
            Self::Apostrophe => ("word", Some(("orth", "apostrophe"))),
            Self::Ordinal => ("word", None),
            Self::Other => ("word", Some(("type", "other"))),
            Self::Number => ("number", None),
            Self::Single(Class::Space) => ("space", None),
            Self::Single(Class::Control) => ("control", None),
            Self::Single(Dash) => ("punctuation", Some(("subkind", "dashpunct"))),
            Self::Single(Class::Opening) => ("punctuation", Some(("position", "startpunct"))),
            Self::Single(Class::Closing) => ("punctuation", Some(("position", "endpunct"))),
            Self::Single(Class::Punctuation) => ("punctuation", None),
            Self::Single(Class::Currency) => ("symbol", Some(("symbolkind", "currency"))),
            Self::Single(_) => ("symbol", None),
        }
    }
}

pub fn add_tokens(store: &mut Store, cancel: &Cancel) -> Result<(), Cancelled> {
    let text = store.text().clone();
    let classes = Classes::new(&text);
    let (token, space) = (store.type_named("Token"), store.type_named("SpaceToken"));
    let mut maps = Maps::default();
    let mut start = 0;
    let mut add = |start: usize, (shape, end): (Shape, usize)| {
        let is_space = matches!(shape, Shape::Single(Class::Space | Class::Control));
        let map = store.new_map(maps.of(&text[start..end], shape));
        store.add(
            if is_space { space } else { token },
            (start..end).into(),
            map,
            None,
        );
        end
    };
    while let Some((shape, end)) = plain_token(classes, start) {
        cancel.check()?;
        let (first, second) = refine(classes, start, shape, end);
        start = add(start, first);
        if let Some(second) = second {
            start = add(start, second);
        }
    }
    Ok(())
}

/// The shape and the end of the token at `start`, by the classes of its characters alone.
#[inline]
fn plain_token(classes: Classes, start: usize) -> Option<(Shape, usize)> {
    let (class, next) = classes.at(start)?;
    Some(match class {
        Upper | Lower => cased_word(classes, class, classes.skip(next, |each| each == Mark)),
        Caseless | Mark => (
            Shape::Other,
            classes.skip(next, |each| matches!(each, Caseless | Mark)),
        ),
        Digit | Numeral => (Shape::Number, classes.skip(next, |each| each == class)),
        Class::Control if classes.text[start..].starts_with("\r\n") => {
            (Shape::Single(class), next + 1)
        }
        _ => (Shape::Single(class), next),
    })
}

/// The word whose first letter is of the class `first` and ends at `next`.
#[inline]
fn cased_word(classes: Classes, first: Class, next: usize) -> (Shape, usize) {
    let continues = |class| matches!(class, Upper | Lower | Mark | Dash);
    let after_small = classes.skip(next, |class| matches!(class, Lower | Mark));
    if first == Lower || after_small > next {
        if classes.is_at(after_small, Upper) {
            let end = classes.skip(after_small, |class| {
                continues(class) && (class != Dash || first == Lower)
            });
            return (Shape::MixedCaps, end);
        }
        let shape = if first == Lower {
            Shape::Lowercase
        } else {
            Shape::UpperInitial
        };
        return (
            shape,
            classes.skip(after_small, |class| matches!(class, Lower | Mark | Dash)),
        );
    }
    let after_dashes = classes.skip(next, |class| class == Dash);
    if !classes.is_at(after_dashes, Upper) {
        let shape = if after_dashes > next {
            Shape::AllCaps
        } else {
            Shape::UpperInitial
        };
        return (shape, after_dashes);
    }
    let after_capitals = classes.skip(after_dashes, |class| matches!(class, Upper | Mark | Dash));
    match classes.skip(after_capitals, continues) {
        end if end > after_capitals => (Shape::MixedCaps, end),
        end => (Shape::AllCaps, end),
    }
}

/// Joins ordinals and clitics, and parts negations from their verbs. Gives one token or two.
#[inline]
fn refine(
    classes: Classes,
    start: usize,
    shape: Shape,
    end: usize,
) -> ((Shape, usize), Option<(Shape, usize)>) {
    let text = classes.text;
    let end_of_one_of = |words: &[&str], from: usize| {
        let (_, end) = plain_token(classes, from)?;
        words.contains(&&text[from..end]).then_some(end)
    };
    match &text.as_bytes()[start..end] {
        b"'" => match end_of_one_of(CLITICS, end) {
            Some(end) => ((Shape::Apostrophe, end), None),
            None => ((shape, end), None),
        },
        b"cannot" | b"Cannot" => ((shape, start + 3), Some((Shape::Lowercase, end))),
        b"CANNOT" => ((shape, start + 3), Some((shape, end))),
        [verb @ .., b'n'] if text[end..].starts_with('\'') => {
            match end_of_one_of(&["t"], end + 1) {
                Some(after) if verb.is_empty() => ((Shape::Lowercase, after), None),
                Some(after) => ((shape, end - 1), Some((Shape::Lowercase, after))),
                None => ((shape, end), None),
            }
        }
        _ if shape == Shape::Number => match end_of_one_of(&["st", "nd", "rd", "th"], end) {
            Some(end) => ((Shape::Ordinal, end), None),
            None => ((shape, end), None),
        },
        _ => ((shape, end), None),
    }
}

/// Lets equal tokens share their features, so that each is built, and tested by rules, once.
#[derive(Default)]
struct Maps<'a> {
    known: FxHashMap<(&'a str, Shape), FeatureMap>,
    words: FxHashMap<&'static str, Text>,
}

impl<'a> Maps<'a> {
    fn of(&mut self, string: &'a str, shape: Shape) -> FeatureMap {
        let mut word = |word: &'static str| {
            self.words
                .entry(word)
                .or_insert_with(|| word.into())
                .clone()
        };
        let build = || {
            let length = string.encode_utf16().count();
            let length = match shape {
                // Grammars see this slip of GATE's, since `==` minds the type.
                Shape::Ordinal => Value::Integer(length as i32),
                _ => length.to_string().as_str().into(),
            };
            let (kind, detail) = shape.features();
            let detail = detail.map(|(key, value)| (word(key), Value::Text(word(value))));
            let common = [
                (word("string"), string.into()),
                (word("length"), length),
                (word("kind"), Value::Text(word(kind))),
            ];
            common.into_iter().chain(detail).collect()
        };
        self.known
            .entry((string, shape))
            .or_insert_with(build)
            .clone()
    }
}
