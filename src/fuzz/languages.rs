//! The languages that users write: patterns, templates, rules, pieces and schemas.

use std::fs;
use std::sync::{Arc, LazyLock};

use regex::Regex;
use serde_json::Value;

use super::{fuzz, open, read, shown};
use crate::cancel::Cancel;
use crate::diagnostic::Source;
use crate::document::Document;
use crate::parsers::rules::{Request, Rulebook};
use crate::parsers::{Catalogue, Dates};
use crate::pattern::{self, Context, Options, Pattern};
use crate::tools::markup::{self, Recipe};
use crate::tools::template::Template;

const PROSE: &str =
    "Dr. Ann Lée paid $1,250 (INV-2041) on 3 March 2024.\r\n\r\nshelf 4 jars 日本 ann@example.org";

fn cases(path: &str) -> Vec<Value> {
    Vec::from_iter(
        read(path)
            .lines()
            .map(|line| serde_json::from_str(line).unwrap()),
    )
}

/// The first group of each match of `regex` in some files.
fn quoted(regex: &str, paths: &[&str]) -> Vec<String> {
    let (regex, text) = (
        Regex::new(regex).unwrap(),
        String::from_iter(paths.iter().map(|it| read(it))),
    );
    let found = Vec::from_iter(regex.captures_iter(&text).map(|it| it[1].to_owned()));
    assert!(!found.is_empty(), "nothing to start from in {paths:?}");
    found
}

/// The string literals of files of tests, which know a language's every corner.
fn literals(paths: &[&str]) -> Vec<String> {
    static LITERAL: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r##"(?s)\br#"(.*?)"#|\br"([^"]*)"|"((?:[^"\\]|\\.)*)""##).unwrap()
    });
    let text = String::from_iter(
        paths
            .iter()
            .map(|it| read(&format!("src/parsers/rules/{it}.rs"))),
    );
    let literal = |found: regex::Captures| match found.get(1).or(found.get(2)) {
        Some(raw) => raw.as_str().to_owned(),
        None => serde_json::from_str(&found[0].replace('\n', "\\n")).unwrap_or_default(),
    };
    Vec::from_iter(
        LITERAL
            .captures_iter(&text)
            .map(literal)
            .filter(|it| it.len() > 3),
    )
}

#[test]
fn patterns() {
    let cases = cases("tests/cases/language.jsonl");
    let mut seeds = Vec::from_iter(
        cases
            .iter()
            .map(|it| it["pattern"].as_str().unwrap().to_owned()),
    );
    seeds.extend(quoted(
        "`([^`\n]{9,})`",
        &["docs/language.md", "docs/html.md", "docs/formats.md"],
    ));
    let documents = [
        open("a.txt", PROSE),
        open("a.html", &read("samples/stock.html")),
    ];
    fuzz(1500, &seeds, |text| {
        pattern::classify(text).for_each(drop);
        let pattern = Pattern::compile(text, &Options::default()).map_err(shown)?;
        for structure in &documents {
            pattern
                .check(structure)
                .map_err(shown)?
                .into_iter()
                .map(shown)
                .for_each(drop);
            pattern.find(&Context::new(structure)).map_err(shown)?;
        }
        pattern
            .explain(&Context::new(&documents[0]))
            .map(drop)
            .map_err(shown)
    });
}

#[test]
fn templates() {
    let seeds = [
        "{@path}:{@line}: {.name}{@newline}{{{}}}",
        r#"{last Word} {/\d{2}/} {"}" | '{'} {.`a``b`} \ {@index}{@source}"#,
        "{2nd Number just after \"$\"}{Date.value}",
    ];
    let structure = open("a.txt", PROSE);
    let context = Context::new(&structure);
    let matches = Pattern::compile("Line", &Options::default())
        .unwrap()
        .find(&context)
        .unwrap();
    fuzz(1000, &seeds.map(String::from), |text| {
        let template = Template::parse(text, &Options::default()).map_err(shown)?;
        template.check(&structure).map_err(shown)?;
        let filled = template
            .fill(&context, &matches, matches.regions())
            .map_err(shown)?;
        filled.text(&context, 0);
        Ok(())
    });
}

/// Loads and runs a file of rules, whose text is `frame` with the input in the place of `…`.
fn fuzz_rules(trials: u64, name: &str, frame: &str, seeds: &[String]) {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join(name);
    let run = |text: &str| {
        fs::write(&path, frame.replace('…', text)).unwrap();
        let rules = Rulebook::load(Request {
            rules: vec![path.clone()],
            gazetteers: Vec::new(),
            annotations: Vec::new(),
            search_path: Vec::new(),
            facts: Vec::new(),
            language: Options::default(),
        });
        let catalogue = Catalogue::built_in().with_rules(rules.map_err(shown)?);
        let structure = catalogue.open(Arc::new(Document::from_text("a.txt", PROSE)), None);
        let annotated = structure
            .annotate(&Cancel::default())
            .map_err(shown)?
            .unwrap();
        annotated.listing().for_each(drop);
        annotated.failure().map(shown).map_or(Ok(()), Err)
    };
    let sound = Vec::from_iter(seeds.iter().filter(|it| run(it).is_ok()).cloned());
    assert!(sound.len() > 9, "only {} seeds are sound", sound.len());
    fuzz(trials, &sound, run);
}

#[test]
fn jape() {
    let cases = cases("tests/cases/jape.jsonl");
    let grammars = cases
        .iter()
        .filter_map(|it| it["files"]["main.jape"].as_str());
    let mut seeds = Vec::from_iter(grammars.map(str::to_owned));
    seeds.push(read("samples/invoices.jape"));
    let rules = literals(&["jape/tests/matching", "jape/tests/syntax"]).into_iter();
    let rules = rules.filter(|it| it.contains("-->"));
    seeds
        .extend(rules.map(|it| format!("Phase: P\nInput: Token\nOptions: control = appelt\n{it}")));
    fuzz_rules(600, "a.jape", "…", &seeds);
}

#[test]
fn java() {
    let written = literals(&[
        "java/tests/language",
        "java/tests/library",
        "java/tests/gate",
    ]);
    let cases = written.iter().flat_map(|it| it.lines());
    let forms = cases.filter_map(|case| {
        let java = case.rsplit_once(" => ")?.0;
        let (before, last) = java.split_at(java.rfind("; ").map_or(0, |at| at + 1));
        Some(format!("{before} System.out.print({last});"))
    });
    let frame = "Imports: { import static gate.Utils.*; }\nPhase: P\nInput: Token\nOptions: control = once\nRule: R\n({Token}{Token}):x --> :x {\n…\n}";
    fuzz_rules(600, "a.jape", frame, &Vec::from_iter(forms));
}

#[test]
fn rl3() {
    let files = [
        "annotators",
        "modules",
        "patterns",
        "predicates",
        "programs",
        "transformers",
    ];
    let paths = files.map(|it| format!("rl3/tests/{it}"));
    let mut seeds = literals(&paths.each_ref().map(String::as_str));
    seeds.retain(|it| it.contains("annotation"));
    seeds.push(read("samples/inbox.rl3"));
    fuzz_rules(600, "a.rl3", "…", &seeds);
}

#[test]
fn rl3_patterns() {
    let mut seeds = literals(&["rl3/tests/dialect", "rl3/tests/patterns"]);
    seeds.retain(|it| it.contains(['\\', '(', '[', '{']));
    fuzz_rules(
        600,
        "a.rl3",
        "annotation\n  x=$$\nsearch text\n  …\n",
        &seeds,
    );
}

#[test]
fn pieces() {
    let seeds = [read("samples/orders.pieces")];
    fuzz(100, &seeds, |text| {
        let pieces = [Source::file("a.pieces", text)];
        let catalogue = Catalogue::built_in().with_entities(&pieces, Dates::default());
        let document = Document::from_text("a.txt", read("samples/expenses.txt"));
        let structure = catalogue.map_err(shown)?.open(Arc::new(document), None);
        let pattern = Pattern::compile("Invoice | Load", &Options::default()).unwrap();
        pattern
            .find(&Context::new(&structure))
            .map(drop)
            .map_err(shown)
    });
}

const SCHEMA: &str = r#"default namespace = "urn:a" namespace n = "urn:n" datatypes d = "http://www.w3.org/2001/XMLSchema-datatypes"
## Note
[ n:a = "b" n:c [ "d" ] ] start = element document | (n:* - n:x) { (attribute id { d:ID }? & body), empty }
div { body |= mixed { element title { xsd:string { maxLength = "9" pattern = "[\p{L}-[b]]{1,8}" } } } }
body |= element \text { list { xsd:int { minInclusive = "-5" }+ } | "a" ~ 'b' | (xsd:date - xsd:date "2024-01-01") }*
  | grammar { start = element p { parent body | notAllowed | text } } >> n:e [ ]"#;

const LOOSE: &str = r#"<?xml version="1.0"?><!DOCTYPE d [<!ENTITY e "<p>é&#65;</p>">]><document><title>a</title>b
<?derivative.start-anew h:1 <section>?><title><![CDATA[c]]></title>&e;<li>d</li><!-- e -->
<?derivative.proceed-with <ul>?><?derivative.start-nested <li>?>f<?derivative.ensure-outside ul?>g</document>"#;

fn mark_up(schema: &str, input: &str, options: &str) -> Result<(), String> {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("schema");
    fs::write(&path, schema).unwrap();
    let line = format!(
        "--schema {} {options}",
        shell_words::quote(path.to_str().unwrap())
    );
    let request = markup::Request::parse(&line).unwrap();
    let mut recipe = Recipe::new(&request, &Options::default()).map_err(shown)?;
    let structure = open("a.txt", input);
    match recipe.apply(structure.shared_document(), &Context::new(&structure)) {
        Err(markup::Failure::Input(faults)) => faults.into_iter().map(shown).for_each(drop),
        Err(markup::Failure::Schema(fault)) => return Err(shown(fault)),
        _ => {}
    }
    Ok(())
}

#[test]
fn compact_schemas() {
    let schema = SCHEMA.to_owned();
    mark_up(&schema, "a", "").unwrap();
    let seeds = [schema, read("samples/outline.rnc")];
    fuzz(600, &seeds, |text| {
        mark_up(text, "<title>Rye</title>7<p>8</p>", "--drop")
    });
}

#[test]
fn loose_xml() {
    let schema = read("samples/outline.rnc");
    let seeds = [LOOSE, "<p>Very <b a='1'>hot</b></p><li/>"].map(String::from);
    fuzz(200, &seeds, |text| {
        [
            "",
            "--drop",
            "--drop --start p=Line --element title=Word --skip Number",
        ]
        .iter()
        .try_for_each(|options| mark_up(&schema, text, options))
    });
}
