//! The vocabulary that programming languages share. tests/cases/languages holds a sample of each,
//! and beside it what every name and its field `name` pick there.

use std::fs;
use std::path::Path;

use super::{open, set, texts};
use crate::cancel::Cancel;
use crate::generated::check_file;
use crate::parsers::{Colour, Structure};
use crate::pattern::Names;
use crate::region::Region;
use crate::{Document, Pattern};

const EXTENSIONS: [&str; 9] = ["rs", "py", "js", "ts", "tsx", "c", "cpp", "go", "sh"];

fn folder() -> &'static Path {
    Path::new(concat!(
        env!("CARGO_MANIFEST_DIR"),
        "/tests/cases/languages"
    ))
}

fn read(file: &str) -> String {
    fs::read_to_string(folder().join(file))
        .unwrap()
        .replace("\r\n", "\n")
}

fn sample(extension: &str) -> Structure {
    let file = format!("sample.{extension}");
    open(&file, &read(&file))
}

/// A region's text on one line, without the middle of a long one.
fn brief(structure: &Structure, region: Region) -> String {
    let words: Vec<&str> = structure
        .document()
        .slice(region)
        .split_whitespace()
        .collect();
    match words[..] {
        [a, b, c, _, _, .., z] => format!("{a} {b} {c} … {z}"),
        _ => words.join(" "),
    }
}

/// A line for each of the language's own words: its members, with their names in «».
fn listing(structure: &Structure) -> String {
    let offers = structure.offer();
    let own = offers
        .iter()
        .filter(|each| !each.raw && each.namespace == offers[0].namespace);
    let is_without_jsx = structure.format().name() == "typescript";
    let can_occur =
        |word: &&String| *word != "SyntaxError" && !(is_without_jsx && *word == "Element");
    let mut text = String::new();
    for word in own.map(|offer| &offer.name).filter(can_occur) {
        let found = set(structure, word);
        let names = found.details.unwrap().field("name");
        let members = found.regions.iter().map(|&member| {
            let named = names
                .iter()
                .filter(|pair| pair.0 == member && pair.1 != member);
            let named = named.map(|pair| format!(" «{}»", brief(structure, pair.1)));
            brief(structure, member) + &named.collect::<String>()
        });
        let members: Vec<String> = members.collect();
        assert!(
            !members.is_empty(),
            "{:?} has no {word}",
            structure.format()
        );
        text += &format!("{word}: {}\n", members.join(" ¦ "));
    }
    text
}

#[test]
fn every_name_picks_what_is_listed_beside_the_sample() {
    for extension in EXTENSIONS {
        let (structure, file) = (sample(extension), format!("{extension}.expected"));
        assert_eq!(texts(&structure, "SyntaxError"), [""; 0], "{extension}");
        check_file(&folder().join(file), &listing(&structure));
    }
}

/// The members of a set whose name is `name`.
fn named(structure: &Structure, word: &str, name: &str) -> Vec<Region> {
    let names = set(structure, word).details.unwrap().field("name");
    let named = names
        .iter()
        .filter(|pair| structure.document().slice(pair.1) == name);
    named.map(|pair| pair.0).collect()
}

#[test]
fn a_function_that_calls_exit_is_the_same_in_every_language() {
    for (file, text) in [
        ("a.rs", "fn quit() { std::process::exit(1) }"),
        (
            "a.rs",
            "impl A { fn quit(&self) { assert!(ok, \"{}\", self.exit(1)); } }",
        ),
        ("a.rs", "fn f() { let quit = || exit::<u8>(1); }"),
        (
            "a.py",
            "class A:\n  @hook\n  async def quit(self): sys.exit()",
        ),
        ("a.js", "const quit = () => process?.exit();"),
        ("a.js", "module.exports.quit = function () { exit(); };"),
        (
            "a.ts",
            "class A { private quit = (): void => this.p.exit<T>(); }",
        ),
        ("a.tsx", "function quit() { return <a b={exit()} />; }"),
        ("a.c", "static char **quit(void) { exit(1); }"),
        (
            "a.h",
            "namespace n {\ntemplate <class T> T &A<T>::quit() { ::std::exit(1); } }",
        ),
        (
            "a.go",
            "package a\nfunc (a *A) quit() { os.Exit(1); a.exit() }",
        ),
        ("a", "#!/bin/sh\nquit() { exit 1; }"),
    ] {
        let structure = open(file, text);
        let (functions, calls) = (
            named(&structure, "Function", "quit"),
            named(&structure, "Call", "exit"),
        );
        assert_eq!((functions.len(), calls.len()), (1, 1), "{text}");
        assert!(functions[0].start <= calls[0].start && calls[0].end <= functions[0].end);
    }
}

#[test]
fn a_call_is_named_through_wrappers_but_not_after_a_lambda() {
    for (file, text, expected) in [
        (
            "a.js",
            "(0, a.f)(); (() => {})(); (function () {})();",
            &["f"][..],
        ),
        ("a.ts", "a.f!();", &["f"]),
        ("a.cpp", "int x = (*p->f)() + [] {}();", &["f"]),
        ("a.go", "package a\nvar x = func() {}()\n", &[]),
    ] {
        let structure = open(file, text);
        let names = set(&structure, "Call").details.unwrap().field("name");
        let names = names.iter().map(|pair| structure.document().slice(pair.1));
        assert_eq!(names.collect::<Vec<_>>(), expected, "{text}");
    }
}

#[test]
fn a_lower_case_word_means_this_documents_name_before_another_grammars_kind() {
    let document =
        Document::from_text("A.java", "class A { /* c */ String f() { g(\"s\", 1); } }").unwrap();
    for word in [
        "comment", "method", "string", "call", "number", "class", "line",
    ] {
        let found = Pattern::new(word).unwrap().find(&document).unwrap();
        assert_eq!(found.len(), 1, "{word}");
    }
}

#[test]
fn scripts_and_headers_are_told_by_their_text() {
    for (file, text, format) in [
        ("run", "#!/usr/bin/env python3.11\n", "python"),
        (
            "run",
            "#! /usr/bin/env -S A=1 node --flag\r\n",
            "javascript",
        ),
        ("run", "#!/bin/bash -e\n", "bash"),
        ("run", "#!/usr/bin/perl\n", "text"),
        ("home/.bashrc", "", "bash"),
        (
            "a.h",
            "#include <stdio.h>\n/* a\n class of things */\nint class;",
            "c",
        ),
        ("a.h", "#ifdef __cplusplus\nextern \"C\" {\n#endif\n", "c"),
        ("a.h", "#include <vector>\n", "cpp"),
        ("a.h", "class API Shape\n{\n};", "cpp"),
    ] {
        assert_eq!(open(file, text).format().name(), format, "{text}");
    }
}

#[test]
fn the_same_things_have_the_same_colours() {
    for extension in EXTENSIONS {
        let structure = sample(extension);
        let document = structure.document();
        let spans = structure
            .colours(document.whole(), &Cancel::default())
            .unwrap();
        for (text, colour) in [
            ("if", Colour::Keyword),
            ("Note", Colour::Comment),
            ("hi", Colour::String),
            ("42", Colour::Number),
            ("show", Colour::Function),
        ] {
            let is_it =
                |span: &(Region, Colour)| span.1 == colour && document.slice(span.0).contains(text);
            assert!(
                spans.iter().any(is_it),
                "{extension}: {text} is not {colour:?}"
            );
        }
    }
}

/// Each line of a sample is a document too, and most of them lack what some name needs.
#[test]
fn a_name_that_is_called_absent_has_no_members() {
    let java = include_str!("../../../samples/Shelf.java").to_owned();
    let samples = EXTENSIONS.map(|extension| (extension, read(&format!("sample.{extension}"))));
    let mut absences = 0;
    for (extension, sample) in samples.into_iter().chain([("java", java)]) {
        let file = format!("a.{extension}");
        let names = Vec::from_iter(
            open(&file, "")
                .offer()
                .into_iter()
                .filter(|offer| !offer.raw),
        );
        for text in sample.lines().chain(sample.split("\n\n")) {
            let structure = open(&file, text);
            for name in names
                .iter()
                .map(|offer| crate::pattern::Name::bare(&offer.name))
            {
                if structure.is_absent(&name, None) {
                    absences += 1;
                    let found = structure.lookup(&name, &Cancel::default()).unwrap();
                    assert!(found.regions.is_empty(), "{name} in {file}: {text}");
                }
            }
        }
    }
    assert!(absences > 100);
}
