//! `--files-from` and `-0`.

use crate::support::{Folder, lazuli};

fn folder() -> Folder {
    Folder::with(&[
        ("a", "x"),
        ("b c", "x x"),
        ("-", "x"),
        ("binary", "x\0"),
        ("sub/d", "x"),
        ("list", "\u{feff}b c\r\n\r\nbinary\n-\nsub"),
    ])
}

#[test]
fn a_list_follows_the_arguments_in_its_own_order() {
    let find = lazuli(["find", "-c", "'x'", "--files-from", "list", "a"]);
    let folder = folder();
    let output = find.in_folder(&folder).stdin("x x x").output();
    assert_eq!(output.replace('\\', "/"), "a:1\nb c:2\n-:1\nsub/d:1\n");
}

#[test]
fn a_short_list_changes_neither_the_form_nor_the_inputs() {
    let folder = folder();
    let find = || lazuli(["find", "-c", "'x'", "--files-from", "-"]).in_folder(&folder);
    assert_eq!(find().stdin("a\n").output(), "a:1\n");
    let empty = find().stdin("").run();
    assert_eq!((empty.status, &*empty.stdout, &*empty.stderr), (1, "", ""));
}

#[test]
fn a_missing_file_is_reported_and_the_rest_go_on() {
    let find = lazuli(["find", "-l", "'x'", "--files-from", "-"]);
    let folder = folder();
    let outcome = find.in_folder(&folder).stdin("gone\na\n").run();
    assert_eq!((outcome.status, &*outcome.stdout), (2, "a\n"));
    assert!(outcome.stderr.contains("gone"), "{outcome:?}");
}

#[test]
fn other_commands_take_a_list() {
    let folder = folder();
    folder.write("list", "b c\na\n");
    let names = lazuli(["names", "--json", "--files-from", "list"]);
    let names = names.in_folder(&folder).objects();
    let word = names.iter().find(|name| name["name"] == "Word").unwrap();
    assert_eq!(word["count"], 3);
}

#[test]
fn what_is_no_list_is_refused() {
    let find = || lazuli(["find", "'x'", "--files-from", "-"]);
    assert!(find().stdin("a\0b\0").error().contains("add -0"));
    let endless = find().stdin("a".repeat(1 << 20)).error();
    assert!(endless.contains("name 1 is over 128 KiB"), "{endless}");
    let twice = lazuli(["find", "'x'", "--files-from", "-", "-"]).error();
    assert!(twice.contains("only once"), "{twice}");
    let missing = lazuli(["find", "'x'", "--files-from", "gone"]).error();
    assert!(missing.contains("gone"), "{missing}");
}

#[cfg(unix)]
#[test]
fn any_name_passes_from_one_search_to_the_next() {
    let folder = Folder::with(&[("a\nb", "x y"), ("c\r", "x y"), ("d", "x"), ("e", "y")]);
    let first = lazuli(["find", "-l0", "'x'"]).in_folder(&folder).output();
    assert_eq!(first, "a\nb\0c\r\0d\0");
    let second = lazuli(["find", "-l", "--null", "'y'", "--files-from", "-"]);
    let second = second.in_folder(&folder).stdin(first).output();
    assert_eq!(second, "a\nb\0c\r\0");
}
