//! What a newcomer types by mistake, and what they are told.

use crate::support::{Folder, lazuli};

#[test]
fn a_slip_gets_the_hint_that_mends_it() {
    let cases: [(&[&str], &str); 10] = [
        (
            &["fnd", "Word"],
            "fnd: no such file or command; did you mean `find`?",
        ),
        (&["search", "Word"], "`lazuli --help` lists the commands"),
        (&["Line contains \"a\"", "samples"], "put -e before it"),
        (&["find", "TODO"], "write '\"TODO\"'"),
        (&["find", "exit("], "text to find goes in quotes"),
        (&["find", "public Method"], "text to find goes in quotes"),
        (&["sort", "samples/fares.txt"], "the pattern comes first"),
        (&["sort", "Row", "--by", "zip"], "a column is `.zip`"),
        (&["sort", "Line", "--by", "ZIP"], "did you mean `ZipCode`?"),
        (
            &["markup", "--schema", "none.rng", "-"],
            "lazuli: none.rng: ",
        ),
    ];
    for (arguments, hint) in cases {
        let message = lazuli(arguments).error();
        assert!(message.contains(hint), "{arguments:?}: {message}");
    }
}

#[test]
fn a_field_that_no_match_can_have_draws_one_warning() {
    let file = "samples/Shelf.java";
    for tool in [
        ["find", "--format={.nam}"],
        ["sort", "--by=.nam"],
        ["extract", "--field=.nam"],
    ] {
        let message = lazuli(tool.iter().chain(&["Method", file, file]))
            .run()
            .stderr;
        assert_eq!(
            message.matches("did you mean `name`?").count(),
            1,
            "{message}"
        );
    }
}

#[test]
fn an_example_can_be_given_as_its_text() {
    let log = "GET 1200 200\nPUT 3 404\nGET 56 500\n";
    let offers = lazuli(["infer", "-", "--example", "200", "404"])
        .stdin(log)
        .output();
    let found = lazuli(["filter", offers.lines().next().unwrap()]).stdin(log);
    assert_eq!(found.output(), "200\n404\n500\n");
    let absent = lazuli(["infer", "-", "--example", "301"])
        .stdin(log)
        .error();
    assert!(absent.contains("`301` is not in the text"), "{absent}");
}

#[test]
fn a_pattern_labels_a_whole_folder() {
    let folder = Folder::with(&[("a", "Ann, Bo"), ("b", "none"), ("c", "Cy")]);
    let run = |line: &str| lazuli(line.split(' ')).in_folder(&folder);
    run("label add Name . -e CapitalizedWord").output();
    run("label remove Name a b c -e Name,'Bo'").output();
    assert_eq!(run("filter Name").output(), "Ann\nCy\n");
    run("label add Name a --at Bo").output();
    assert_eq!(run("filter Name a").output(), "Ann\nBo\n");
    assert!(!folder.as_ref().join("b.labels.json").exists());
    assert!(
        run("label add Name a c --at 0..1")
            .error()
            .contains("one file")
    );
    assert_eq!(
        run("label add Name . -e Wrod")
            .error()
            .matches("lazuli:")
            .count(),
        1
    );
}

#[test]
fn doc_comments_are_told_from_others() {
    for (format, text) in [
        ("java", "/**/ /* a */ /** yes */ class A {} // b"),
        ("typescript", "/* a */ /** yes */ let a; /// b"),
        ("cpp", "//// a\n/// yes\nint a; /**/ /* b */"),
        ("rust", "//// a\n/** yes */ fn a() {} // b"),
        ("python", "def a():\n  # c\n  'yes'\n  'b'\nif a:\n  'd'\n"),
    ] {
        let found = lazuli(["filter", "Word in DocComment", "--as", format]).stdin(text);
        assert_eq!(found.output(), "yes\n", "{format}");
    }
}

#[test]
fn a_template_in_the_way_of_sed_draws_a_warning() {
    let replace = |pattern| lazuli(["replace", pattern, "$1"]).stdin("a(");
    assert!(
        replace("/(a)/")
            .run()
            .stderr
            .contains("not a group of the regex")
    );
    assert_eq!(replace(r"/a\(/").output(), "$1");
}
