//! Each stated limit is refused with a message that names it.

use std::fs::OpenOptions;

use crate::support::{Folder, lazuli};

#[test]
fn a_document_over_two_gibibytes_is_refused_unread() {
    let folder = Folder::with(&[("good", "x"), ("image", ""), ("log", &"x".repeat(9000))]);
    for name in ["image", "log"] {
        let file = OpenOptions::new()
            .write(true)
            .open(folder.as_ref().join(name));
        file.unwrap().set_len((2 << 30) + 1).unwrap();
    }
    let named = lazuli(["find", "'x'", "image"]).in_folder(&folder).error();
    assert_eq!(named, "lazuli: image: larger than the limit of 2 GiB\n");
    let walked = lazuli(["find", "'x'"]).in_folder(&folder).run();
    assert_eq!((walked.status, &*walked.stdout), (2, "good:1:1:x\n"));
    assert_eq!(walked.stderr, named.replace("image", "log"));
}

#[test]
fn a_pattern_nested_too_deep_is_refused() {
    let find = |depth| {
        let pattern = format!("{}Word{}", "(".repeat(depth), ")".repeat(depth));
        lazuli(["find", "-c", &pattern]).stdin("x")
    };
    assert_eq!(find(190).output(), "1\n");
    for depth in [201, 10_000] {
        assert!(find(depth).error().contains("200"));
    }
}

#[test]
fn a_regex_past_its_steps_is_refused() {
    let find = lazuli(["find", r"/(a*)*\1b/"]).stdin("a".repeat(60));
    let message = find.error();
    assert!(message.contains("step limit"), "{message}");
}

#[test]
fn a_set_past_its_rectangles_is_refused() {
    let find = lazuli(["find", "starts with Word, ends with Word"]);
    let message = find.stdin("word ".repeat(3000)).error();
    assert!(message.contains("limit of 1030000 rectangles"), "{message}");
}

#[test]
fn xml_nested_too_deep_is_not_parsed() {
    let find = lazuli(["find", "Element", "--as=xml"]).stdin("<a>\n".repeat(100_000));
    let message = find.run().stderr;
    assert!(
        message.contains("line 2501 is nested more than 2500 levels"),
        "{message}"
    );
}

/// On each of these a plain method takes quadratic time, or worse.
#[test]
fn deep_and_long_inputs_come_to_an_end() {
    let calls = format!("fn f() {{ {}{} }}", "f(".repeat(20_000), ")".repeat(20_000));
    let definitions = String::from_iter((0..30_000).map(|number| format!("A{number} = Word;")));
    let pieces = format!(
        "entity Run \"A run\" = {}word{} \"z\"",
        "(".repeat(6),
        "+)".repeat(6)
    );
    let folder = Folder::with(&[
        ("a.rs", &calls),
        ("a.tc", &definitions),
        ("a.pieces", &pieces),
        ("a.txt", &("a ".repeat(50) + "z")),
    ]);
    let count = |line: &str| {
        lazuli(["find", "-c"].into_iter().chain(line.split(' ')))
            .in_folder(&folder)
            .output()
    };
    assert_eq!(count("Call a.rs"), "20000\n");
    assert_eq!(count("A29999 -f a.tc a.txt"), "51\n");
    assert_eq!(count("Run -f a.pieces a.txt"), "1\n");
    let unclosed = lazuli(["find", "-c", "Call", "--as=rust"])
        .stdin(format!("fn f() {{ {}", "f(".repeat(50_000)));
    assert!(unclosed.run().stderr.contains("1 syntax error"));
    let template = "{@index}".repeat(10_000);
    let filled = lazuli(["replace", "Word", &template]).stdin("a").output();
    assert_eq!(filled, "1".repeat(10_000));
}
