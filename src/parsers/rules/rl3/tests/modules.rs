//! Includes, imports and project files.

use super::{annotator, error_in, facts_in};

#[test]
fn includes_are_relative_or_on_the_search_path() {
    let main =
        "include \"sub/a.rl3\"\ninclude <std.rl3>\n".to_owned() + &annotator("{A}{B}{dawg far}");
    let folder = [
        ("main.rl3", &*main),
        (
            "sub/a.rl3",
            "include \"../common.rl3\"\npattern A\n {C}{dawg near}{dawg top}",
        ),
        ("sub/near.lst", "2"),
        ("top.lst", "3"),
        ("common.rl3", "pattern C\n 1"),
        ("lib/std.rl3", "pattern B\n 4"),
        ("lib/far.lst", "5"),
    ];
    assert_eq!(facts_in(&folder, "012345"), ["x[12345]"]);
}

#[test]
fn a_file_that_is_included_along_several_paths_runs_once() {
    let folder = [
        ("main.rl3", "include \"common.rl3\"\ninclude \"sub/a.rl3\""),
        ("sub/a.rl3", "include \"../common.rl3\""),
        ("common.rl3", &annotator("a")),
    ];
    assert_eq!(facts_in(&folder, "a"), ["x[a]"]);
}

#[test]
fn imports_fill_in_a_template() {
    let main = "import <unit.rl3> with\n  label = mass\n  sign = kg|g\nimport <unit.rl3> with\n  label = length\n  sign = km";
    let template = "pattern {label}_SIGN\n {sign}\nannotation\n {label}=$$\nsearch text\n {number}{{label}_SIGN}";
    assert_eq!(
        facts_in(&[("main.rl3", main), ("unit.rl3", template)], "1km 2g"),
        ["mass[2g]", "length[1km]"]
    );
}

#[test]
fn modules_share_facts_but_not_patterns() {
    let module = |label, own| {
        format!(
            "include \"../common.rl3\"\npattern OWN\n {own}\nannotation\n {label}=$$\nsearch text\n {{SIGN}}{{OWN}}"
        )
    };
    let folder = [
        (
            "project.cfg",
            "# all of them\nmodule parts/a.rl3\n\nmodule parts/b.rl3\n",
        ),
        ("parts/a.rl3", &module("a", "1")),
        ("parts/b.rl3", &module("b", "{annotation a}")),
        (
            "common.rl3",
            &("pattern SIGN\n -\n".to_owned() + &annotator("!")),
        ),
    ];
    assert_eq!(facts_in(&folder, "--1!"), ["x[!]", "a[-1]", "b[--1]"]);
}

#[test]
fn cycles_are_errors() {
    let folder = [
        ("a.rl3", "include \"b.rl3\""),
        ("b.rl3", "\ninclude \"a.rl3\""),
    ];
    assert_eq!(
        error_in(&folder, ""),
        "b.rl3:2:10: a file includes itself: a.rl3 → b.rl3 → a.rl3"
    );
    assert!(error_in(&[("p.cfg", "module p.cfg")], "").contains("includes itself"));
    let growing = "import <a.rl3> with\n v = {v}{v}";
    assert!(error_in(&[("a.rl3", growing)], "").contains("includes itself"));
}

#[test]
fn errors_name_the_included_file() {
    let folder = [
        ("main.rl3", "import <t.rl3> with\n v = 1"),
        ("t.rl3", "\npattern P\n  (a{v}"),
    ];
    assert!(error_in(&folder, "").starts_with("t.rl3:3:3: this `(` is never closed"));
    let missing = error_in(&[("main.rl3", "include <absent.rl3>")], "");
    assert!(
        missing.starts_with("main.rl3:1:10: cannot read absent.rl3"),
        "{missing}"
    );
    assert!(missing.ends_with("--rules-path"));
}

#[test]
fn what_a_library_does_not_lend_may_lack_its_dictionary() {
    let library = "pattern UNUSED\n {dawg absent}\nif\n dawg ($$) in absent\n\
        pattern LONG\n \\w+\nif\n size $$ > 1\npattern SHORT\n {word}\nif\n not match $$ {LONG}\n";
    let main = "include <std.rl3>\n".to_owned() + &annotator("{SHORT},");
    assert_eq!(
        facts_in(&[("main.rl3", &main), ("lib/std.rl3", library)], "a, bc,"),
        ["x[a,]", "x[c,]"]
    );
    assert!(
        error_in(&[("std.rl3", library)], "").starts_with("std.rl3:4:15: cannot read absent.lst")
    );
}
