//! Keeps the tables in docs/names.md true to the catalogue.

use crate::generated::check_page;
use crate::parsers::{Catalogue, Offer};

/// The words that programming languages share, each with what it means in all of them.
const SHARED: &[(&str, &str)] = &[
    (
        "Function",
        "A named function, method or constructor; a lambda bound to a name",
    ),
    ("Method", "A function of a class or a type"),
    ("Constructor", "A function that makes an instance"),
    ("Lambda", "A function written as an expression"),
    ("Class", "A class, a struct or an enum"),
    ("Interface", "An interface, a trait or a protocol"),
    ("Field", "The declaration of a field"),
    ("Variable", "The declaration of a variable"),
    ("Parameter", "One parameter"),
    ("Call", "A call, with its arguments"),
    ("Argument", "One argument of a call"),
    ("Statement", "A statement other than a block"),
    ("Expression", "An expression, at any depth"),
    ("Block", "A group of statements"),
    ("If", "An if, with its else"),
    ("Loop", "A loop"),
    ("Return", "A return"),
    ("Throw", "A throw, a raise or a panic"),
    ("Try", "A try"),
    ("Catch", "What handles a throw"),
    ("Import", "An import or an include"),
    ("Annotation", "An annotation, an attribute or a decorator"),
    ("Type", "A mention of a type"),
    ("Identifier", "The name of anything"),
    ("String", "A string, with its quotes"),
    ("Comment", "A comment"),
    ("SyntaxError", "Text that the grammar rejects"),
];

/// The offers of one namespace, each name once.
struct Namespace<'a>(Vec<&'a Offer>);

impl Namespace<'_> {
    fn title(&self) -> &str {
        &self.0[0].namespace
    }

    fn has(&self, word: &str) -> bool {
        self.0.iter().any(|offer| offer.name == word)
    }

    fn is_code(&self) -> bool {
        self.has("Function") && self.has("Statement")
    }

    fn table(&self, wanted: impl Fn(&Offer) -> bool) -> String {
        let offers = self.0.iter().filter(|offer| !offer.raw && wanted(offer));
        let rows = offers.map(|Offer { name, help, .. }| {
            let help = help.replace('<', "\\<").replace('|', "\\|");
            format!("| `{name}` | {help} |\n")
        });
        match rows.collect::<String>() {
            rows if rows.is_empty() => rows,
            rows => format!("\n| Name | Matches |\n|---|---|\n{rows}"),
        }
    }

    fn section(&self) -> String {
        format!("\n## {}\n{}", self.title(), self.table(|_| true))
    }
}

fn namespaces(offers: &[Offer]) -> Vec<Namespace<'_>> {
    let mut all: Vec<Namespace> = Vec::new();
    for offer in offers {
        match all.iter_mut().find(|each| each.title() == offer.namespace) {
            Some(known) if known.has(&offer.name) => {}
            Some(known) => known.0.push(offer),
            None => all.push(Namespace(vec![offer])),
        }
    }
    all
}

fn code_section(languages: &[Namespace]) -> String {
    let row = |cell: &dyn Fn(&Namespace) -> String| {
        let cells = languages.iter().map(|each| format!(" {} |", cell(each)));
        cells.collect::<String>() + "\n"
    };
    let mut text = "\n## Programming languages\n\n".to_owned();
    text += "`lazuli names --as rust` says exactly what each word takes in there, ";
    text += "and likewise for the others.\n\n| Name | Matches |";
    text += &row(&|each| each.title().to_owned());
    text += &format!("|---|---|{}", row(&|_| ":-:".to_owned()));
    for (word, help) in SHARED {
        let marks = row(&|each| if each.has(word) { "✓" } else { "" }.to_owned());
        text += &format!("| `{word}` | {help} |{marks}");
    }
    for language in languages {
        let own = language.table(|offer| SHARED.iter().all(|each| each.0 != offer.name));
        if !own.is_empty() {
            text += &format!("\n{} adds:\n{own}", language.title());
        }
    }
    text
}

#[test]
fn the_page_of_names_is_current() {
    let offers = Catalogue::built_in().offer();
    let (code, others): (Vec<_>, Vec<_>) = namespaces(&offers)
        .into_iter()
        .partition(Namespace::is_code);
    let mut sections: Vec<String> = others.iter().map(Namespace::section).collect();
    sections.insert(1, code_section(&code));
    check_page("names.md", &sections.concat());
}
