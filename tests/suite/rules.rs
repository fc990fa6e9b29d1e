//! JAPE grammars and RL3 programs, through the command line.

use serde_json::{Value, json};

use crate::support::{Folder, lazuli};

pub const PETS: &str = "Phase: Pets\nInput: Token\nOptions: control = appelt\n\
    Rule: Cat\n({Token.string == \"cat\"}):it --> :it.Pet = {kind = \"feline\"}\n\
    Rule: Dog\n({Token.string == \"dog\"}):it --> :it.Pet = {kind = \"canine\"}\n";
pub const STORY: &str = "A cat met a dog.\nThe hen paid $5 in Paris.\n";
const BIRDS: &str = "annotation\n    bird=$$\nsearch text\n    \\<hen\\>\n";

/// A grammar of one rule.
pub fn grammar(input: &str, rule: &str) -> String {
    format!("Phase: P\nInput: {input}\nOptions: control = appelt\nRule: R\n{rule}\n")
}

fn story(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(files);
    folder.write("story.txt", STORY);
    folder.write("pets.jape", PETS);
    folder
}

/// The arguments of a command, which `|` separates.
macro_rules! run {
    ($folder:expr, $line:expr) => {
        lazuli($line.split('|')).in_folder(&$folder)
    };
}

#[test]
fn every_jape_case_gives_what_gate_gave() {
    let cases = Vec::from_iter(include_str!("../cases/jape.jsonl").lines());
    assert_eq!(cases.len(), 63);
    let mut wrong = Vec::new();
    for case in cases {
        let case: Value = serde_json::from_str(case).unwrap();
        let folder = Folder::with(&[("text.txt", case["text"].as_str().unwrap())]);
        for (name, text) in case["files"].as_object().unwrap() {
            folder.write(name, text.as_str().unwrap());
        }
        let input = case["input"].as_array().unwrap().iter();
        folder.write(
            "in.jsonl",
            String::from_iter(input.map(|it| format!("{it}\n"))),
        );
        let outcome = run!(
            folder,
            "annotate|--rules|main.jape|--annotations|in.jsonl|text.txt"
        )
        .run();
        let found = Value::from_iter(outcome.stdout.lines().map(|line| {
            let it: Value = serde_json::from_str(line).unwrap();
            json!({"label": it["label"], "start": it["start"], "end": it["end"], "features": it["features"]})
        }));
        if found != case["expected"] || outcome.status == 2 {
            wrong.push(format!("{}: {}{found}", case["name"], outcome.stderr));
        }
    }
    assert!(wrong.is_empty(), "{}", wrong.join("\n"));
}

#[test]
fn annotate_tells_the_rule_apart_from_the_features() {
    let folder = story(&[("birds.rl3", BIRDS)]);
    let all = run!(folder, "annotate|--rules|pets.jape|story.txt").objects();
    let of = |label: &str| all.iter().find(|it| it["label"] == label).unwrap();
    assert_eq!(of("Pet")["features"], json!({"kind": "feline"}));
    let rule = json!({"name": "Cat", "phase": "Pets", "file": "pets.jape", "line": 4});
    assert_eq!(
        (&of("Pet")["rule"], &of("Pet")["text"]),
        (&rule, &json!("cat"))
    );
    assert!(of("Token").get("rule").is_none() && of("Sentence")["end"] == 16);

    let facts = run!(folder, "annotate|--rules|birds.rl3|--fact|a=b|story.txt").objects();
    assert_eq!(
        (facts.len(), &facts[0]["features"]["value"]),
        (1, &json!("hen"))
    );
    assert!(
        run!(folder, "annotate|story.txt")
            .error()
            .contains("needs --rules")
    );
}

#[test]
fn types_are_names_with_features_in_every_command() {
    let folder = story(&[]);
    let output = |line: &str| run!(folder, format!("{line}|--rules|pets.jape")).output();
    assert_eq!(output("filter|Pet[kind == \"canine\"]|story.txt"), "dog\n");
    assert_eq!(
        output("find|--format|{.kind}|Rules.Pet|story.txt"),
        "feline\ncanine\n"
    );
    assert!(output("find|--json|Pet|story.txt").contains(r#""features":{"kind":"feline"}"#));
    assert!(output("explain|Line contains Pet|story.txt").contains("Pet"));
    assert!(
        output("names|--json|story.txt").contains(r#""namespace":"Rules","name":"Pet","count":2"#)
    );
    output("label|add|Animal|story.txt|-e|Pet");
    assert!(output("label|list|story.txt").contains("Animal:dog  kind=\"canine\""));
    assert!(output("label|score|Animal|Pet|story.txt").contains("F1         1.000"));
    assert!(
        run!(folder, "find|--rules|pets.jape|Pett|story.txt")
            .error()
            .contains("`Pet`")
    );
}

#[test]
fn a_made_type_wins_over_a_built_in_name_but_a_given_sentence_does_not() {
    let dates = grammar("Token", "({Token.string == \"hen\"}):it --> :it.Date = {}");
    let folder = Folder::with(&[("g.jape", &dates), ("a.txt", "A hen, on 3 May 2024. So.")]);
    let output =
        |pattern: &str| run!(folder, format!("filter|--rules|g.jape|{pattern}|a.txt")).output();
    assert_eq!(output("Date"), "hen\n");
    assert_eq!(output("Entity.Date"), "3 May 2024\n");
    assert_eq!(
        output("2nd Token") + &output("2nd Text.Token"),
        "hen\nhen,\n"
    );
    assert_eq!(output("last Rules.Sentence"), "So.\n");
    let explain = |line: &str| run!(folder, line).output();
    assert_eq!(
        explain("find|--json|Sentence|a.txt|--rules|g.jape"),
        explain("find|--json|Sentence|a.txt")
    );
}

#[test]
fn the_language_is_told_by_the_content_and_files_run_in_order() {
    let second = grammar("bird", "({bird}):it --> :it.Fowl = {}");
    let folder = story(&[
        ("birds.rl3", BIRDS),
        ("project.cfg", "# all\nmodule birds.rl3\n"),
        ("second", &second),
        ("prose", "Hello.\n"),
    ]);
    assert_eq!(
        run!(folder, "filter|--rules|project.cfg|bird|story.txt").output(),
        "hen\n"
    );
    assert_eq!(
        run!(
            folder,
            "filter|--rules|project.cfg|--rules|second|Fowl|story.txt"
        )
        .output(),
        "hen\n"
    );
    assert!(
        run!(folder, "annotate|--rules|prose|story.txt")
            .error()
            .contains("neither JAPE nor RL3")
    );
    assert!(
        run!(folder, "annotate|--rules|gone.jape|story.txt")
            .error()
            .contains("gone.jape: ")
    );
}

#[test]
fn rl3_takes_facts_and_a_search_path() {
    let main = "include <birds.rl3>\nrule\n    assert english \"yes\"\nif\n    match lang en\n";
    let folder = story(&[("lib/birds.rl3", BIRDS), ("main.rl3", main)]);
    let line = "find|-c|--rules|main.rl3|--rules-path|lib|english contains bird|story.txt";
    assert_eq!(
        run!(folder, format!("{line}|--fact|lang=en")).output(),
        "1\n"
    );
    assert_eq!(run!(folder, line).run().status, 1);
}

#[test]
fn a_gazetteer_needs_no_rules_and_a_test_passes_on_any_of_a_regions_annotations() {
    let index = "a.lst:city\nb.lst:person\n";
    let folder = story(&[
        ("lists.def", index),
        ("a.lst", "Paris\n"),
        ("b.lst", "Paris\n"),
    ]);
    for kind in ["city", "person"] {
        let line =
            format!("filter|--gazetteer|lists.def|Lookup[majorType == \"{kind}\"]|story.txt");
        assert_eq!(run!(folder, line).output(), "Paris\n");
    }
    assert_eq!(
        run!(folder, "annotate|--gazetteer|lists.def|story.txt")
            .objects()
            .len(),
        2
    );
}

#[test]
fn names_of_every_origin_are_input_types_unless_annotations_are_given() {
    let found = |input: &str, test: &str, more: &str| {
        let rules = grammar(input, &format!("({{{test}}}):it --> :it.Hit = {{}}"));
        let folder = story(&[
            ("g.jape", &rules),
            ("A.java", "class A { void f() {} void g() {} }"),
            ("d.tc", "Fowl = \"hen\";"),
            ("none.jsonl", ""),
        ]);
        run!(folder, "label|add|Mine|story.txt|--at|2..5").output();
        let outcome = run!(folder, format!("filter|--rules|g.jape|Hit|{more}")).run();
        assert_eq!(outcome.stderr, "");
        outcome.stdout
    };
    assert_eq!(
        found("Currency", "Currency.unit =~ \"D\"", "story.txt"),
        "$5\n"
    );
    assert_eq!(
        found("Method", "Method.name == \"g\"", "A.java"),
        "void g() {}\n"
    );
    assert_eq!(found("Fowl", "Fowl", "-f|d.tc|story.txt"), "hen\n");
    assert_eq!(found("Mine", "Mine", "story.txt"), "cat\n");
    assert_eq!(found("Method Unheard", "Method", "story.txt"), "");
    for kind in ["Currency", "Token"] {
        assert_eq!(found(kind, kind, "--annotations|none.jsonl|story.txt"), "");
    }
}

#[test]
fn annotations_of_many_documents_are_read_back_each_to_its_own() {
    let folder = story(&[("short.txt", "dog")]);
    let all = run!(folder, "annotate|--rules|pets.jape|story.txt|short.txt").output();
    folder.write("all.jsonl", all);
    let counts = run!(
        folder,
        "find|-c|--annotations|all.jsonl|Pet|story.txt|short.txt"
    )
    .output();
    assert_eq!(counts, "story.txt:2\nshort.txt:1\n");
    folder.write("bad.jsonl", "\n{\"label\":\"A\",\"start\":0,\"end\":9}\n");
    let error = run!(folder, "annotate|--annotations|bad.jsonl|short.txt").error();
    assert!(
        error.contains("bad.jsonl:2:1: offset 9 lies outside"),
        "{error}"
    );
}

#[test]
fn on_a_page_rules_read_what_is_displayed_and_offsets_index_the_source() {
    let page = "<p title=dog>é c&#97;t<!-- dog --></p>";
    let folder = story(&[("a.html", page)]);
    let pets = run!(folder, "find|--json|--rules|pets.jape|Pet|a.html").objects();
    let [cat] = &pets[..] else { panic!("{pets:?}") };
    assert_eq!(
        json!([cat["start"], cat["end"], cat["text"]]),
        json!([15, 22, "cat"])
    );
    assert_eq!(
        run!(folder, "filter|--source|--rules|pets.jape|Pet|a.html").output(),
        "dog\ndog\n"
    );
}

#[cfg(unix)]
#[test]
fn a_users_parser_supplies_the_category_that_is_otherwise_warned_of() {
    let nouns = grammar(
        "Token",
        "({Token.category == NN, Token.kind == word}):it --> :it.Noun = {}",
    );
    let manifest = "version = 1\ncommand = [\"cat\", \"tags\"]\nformat = \"text\"\n[names]\nToken = \"tagged\"\n";
    let tags = r#"{"label":"Token","start":12,"end":16,"features":{"category":"NN"}}"#;
    let folder = story(&[
        ("g.jape", &nouns),
        ("parsers/tagger.toml", manifest),
        ("parsers/tags", tags),
    ]);
    let line = "filter|--rules|g.jape|Noun|story.txt|story.txt";
    let untagged = run!(folder, line).run();
    assert_eq!(untagged.status, 1);
    assert_eq!(
        untagged
            .stderr
            .matches("Token.category, and nothing supplies it")
            .count(),
        1
    );
    assert_eq!(
        run!(folder, line).configured_by(&folder).output(),
        "dog\ndog\n"
    );
}

#[test]
fn rules_run_once_and_only_if_needed_and_print_on_standard_error() {
    let folder = story(&[("p.rl3", &format!("{BIRDS}if\n    print $$\n"))]);
    let said = |pattern: &str| {
        run!(folder, format!("find|--rules|p.rl3|{pattern}|story.txt"))
            .run()
            .stderr
    };
    assert_eq!(said("bird in Line contains Rules.bird"), "hen\n");
    assert_eq!(said("Word"), "");
}

#[test]
fn a_type_that_java_computes_is_a_name() {
    let java = "({Token.string == \"hen\"}):it --> :it { \
        outputAS.add(itAnnots.firstNode(), itAnnots.lastNode(), \"fowl\".toUpperCase(), Factory.newFeatureMap()); }";
    let folder = story(&[("g.jape", &grammar("Token", java))]);
    assert_eq!(
        run!(folder, "filter|--rules|g.jape|FOWL|story.txt").output(),
        "hen\n"
    );
    assert_eq!(
        run!(folder, "filter|--rules|g.jape|Rules.FOWL")
            .stdin(STORY)
            .output(),
        "hen\n"
    );
    assert!(
        run!(folder, "names|--rules|g.jape|story.txt")
            .output()
            .contains("Rules.FOWL")
    );
    assert!(
        run!(folder, "find|--rules|g.jape|FOWLS|story.txt")
            .error()
            .contains("`FOWL`")
    );
}

#[test]
fn a_failed_run_is_an_error_that_changes_nothing_and_the_other_inputs_go_on() {
    let failing = format!(
        "{PETS}Rule: Hen\n({{Token.string == \"hen\"}}):it --> {{ String s = null; s.length(); }}\n"
    );
    let folder = story(&[("g.jape", &failing), ("short.txt", "dog")]);
    let outcome = run!(folder, "filter|--rules|g.jape|Pet|story.txt|short.txt").run();
    assert_eq!((outcome.status, &*outcome.stdout), (2, "dog\n"));
    assert!(
        outcome.stderr.starts_with("lazuli: story.txt: g.jape:9:"),
        "{outcome:?}"
    );
    for line in [
        "annotate",
        "omit|--write|Word not in Pet",
        "label|add|A|-e|Pet",
    ] {
        assert!(
            run!(folder, format!("{line}|--rules|g.jape|story.txt"))
                .error()
                .contains("g.jape:9:")
        );
    }
    assert_eq!(
        std::fs::read_to_string(folder.as_ref().join("story.txt")).unwrap(),
        STORY
    );
}

#[test]
fn an_input_type_that_is_nearly_a_name_is_warned_of_and_stays_empty() {
    for (written, meant) in [("currency", "`Currency`"), ("Tokn", "`Token`")] {
        let rules = grammar(written, &format!("({{{written}}}):it --> :it.Hit = {{}}"));
        let folder = story(&[("g.jape", &rules)]);
        let outcome = run!(folder, "find|--rules|g.jape|Hit|story.txt").run();
        assert_eq!(outcome.status, 1);
        assert!(
            outcome.stderr.contains("g.jape:2:8: ") && outcome.stderr.contains(meant),
            "{outcome:?}"
        );
    }
}

#[test]
fn a_folder_or_a_lone_list_is_refused_with_what_to_give() {
    let folder = story(&[("lists/a.lst", "Paris\n")]);
    let error = |line: &str| run!(folder, format!("annotate|story.txt|{line}")).error();
    assert!(error("--rules|lists").contains("lists is a folder"));
    assert!(error("--gazetteer|lists/a.lst").contains("not an index"));
}

#[test]
fn an_export_has_what_the_rules_made_but_a_label_has_its_way() {
    let folder = story(&[]);
    run!(
        folder,
        "label|add|Pet|story.txt|--at|2..5|--feature|kind=mine"
    )
    .output();
    let export = |to: &str| {
        run!(
            folder,
            format!("label|export|--rules|pets.jape|story.txt|--to|{to}")
        )
    };
    let sheet = &export("jsonl").objects()[0];
    assert_eq!(sheet["label"], json!([[2, 5, "Pet"], [12, 15, "Pet"]]));
    let kinds = [0, 1].map(|at| &sheet["spans"][at]["features"]["kind"]);
    assert_eq!(kinds, ["mine", "canine"]);

    // GATE gets the tokens too, and they can come back as a grammar's input.
    folder.write("saved.xml", export("gate-xml").output());
    assert_eq!(
        run!(folder, "label|import|--from|gate-xml|--out|back|saved.xml")
            .run()
            .status,
        0
    );
    folder.write("in.jsonl", run!(folder, "label|list|--json|back").output());
    folder.write(
        "g.jape",
        grammar(
            "Token",
            "({Token.orth == upperInitial, Token.length > 4}):it --> :it.Hit = {}",
        ),
    );
    assert_eq!(
        run!(
            folder,
            "filter|--rules|g.jape|--annotations|in.jsonl|Hit|story.txt"
        )
        .output(),
        "Paris\n"
    );
}
