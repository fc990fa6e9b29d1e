//! Parsers in the configuration folder, and the built-in ones that are made the same way.

use crate::support::server::{Reply, Server};
use crate::support::{Folder, lazuli};

/// A configuration folder whose `parsers/` holds these files.
fn parsers(files: &[(&str, &str)]) -> Folder {
    let folder = Folder::with(&[]);
    for (name, text) in files {
        folder.write(&format!("parsers/{name}"), text);
    }
    folder
}

const PRICES: [(&str, &str); 2] = [
    (
        "prices.toml",
        "version = 1\ndefinitions = 'prices.tc'\n[detect]\npaths = ['shop/*.txt']",
    ),
    ("prices.tc", "Price = '$' then Number;"),
];

#[track_caller]
fn assert_names(text: &str, expected: &[(&str, &str)]) {
    for text in [text.to_owned(), text.replace('\n', "\r\n")] {
        for (name, found) in expected {
            let printed = lazuli(["find", name, "--format", "{}"])
                .stdin(&*text)
                .output();
            let lines = Vec::from_iter(printed.lines());
            assert_eq!(lines.join("|"), *found, "{name}");
        }
    }
}

#[test]
fn a_bound_name_is_empty_elsewhere_unless_asked_for() {
    let configuration = parsers(&PRICES);
    let files = Folder::with(&[("shop/a.txt", "tea $4"), ("b.txt", "bus $2")]);
    let run = |arguments: &[&str]| {
        let invocation = lazuli(arguments).configured_by(&configuration);
        invocation.in_folder(&files).output()
    };
    assert_eq!(run(&["filter", "Price"]), "$4\n");
    assert_eq!(
        run(&["filter", "Prices.Price", "--as", "prices", "b.txt"]),
        "$2\n"
    );
    assert!(run(&["names"]).contains("Prices.Price"));
    assert!(!run(&["names", "b.txt"]).contains("Prices.Price"));
}

#[test]
fn parsers_are_never_read_from_the_folder_that_is_searched() {
    let folder = parsers(&PRICES);
    let run = lazuli(["find", "Price"]).in_folder(&folder);
    let message = run.configured_by(".").error();
    assert!(message.contains("not an absolute path"), "{message}");
    assert!(message.contains("unknown name `Price`"), "{message}");
}

#[test]
fn a_system_keeps_the_fields_of_the_format_that_it_chooses() {
    let manifest = "version = 1\nformat = 'java'\ndefinitions = 'a.tc'\ndetect.paths = ['*.txt']";
    let configuration = parsers(&[
        ("a.toml", manifest),
        ("a.tc", "Exit = Method contains 'exit'"),
    ]);
    let files = Folder::with(&[("a.txt", "class A { void f() { exit(); } void g() {} }")]);
    let run = lazuli(["filter", "Exit.name"]).configured_by(&configuration);
    assert_eq!(run.in_folder(&files).output(), "f\n");
}

#[test]
fn a_broken_parser_is_placed_and_leaves_the_others_working() {
    for (manifest, place) in [
        ("version = 2\nnovelty = 1", "bad.toml:1:11: this release"),
        ("query = 'a'", "bad.toml:1:1: the manifest has no version"),
        ("version = 1\ncomand = []", "bad.toml:2:1: unknown field"),
        ("version = 1\ndefinitions = 'bad.tc'", "bad.tc:2:"),
        (
            "version = 1\ndefinitions = 'gone.tc'",
            "bad.toml:2:15: gone.tc",
        ),
        ("version = 1\n\ndetect.paths = ['[']", "bad.toml:3:"),
        (
            "version = 1\nformat = 'jav'",
            "bad.toml:2:10: unknown format",
        ),
        (
            "version = 1\ndefinitions = 'prices.tc'\n[detect]\nopening = '('",
            "bad.toml:4:1: bad regex",
        ),
    ] {
        let bad = [("bad.toml", manifest), ("bad.tc", "A = Word;\nB = (;")];
        let configuration = parsers(&[PRICES, bad].concat());
        let run = lazuli(["filter", "Price", "--as", "prices"]).configured_by(&configuration);
        let outcome = run.stdin("$4").run();
        assert_eq!((outcome.status, &*outcome.stdout), (0, "$4\n"));
        assert!(outcome.stderr.contains(place), "{}", outcome.stderr);
    }
}

#[test]
fn a_cycle_between_parsers_is_an_error() {
    let configuration = parsers(&[
        (
            "a.toml",
            "version = 1\nformat = 'text'\ndefinitions = 'a.tc'",
        ),
        (
            "b.toml",
            "version = 1\nformat = 'text'\ndefinitions = 'b.tc'",
        ),
        ("a.tc", "Hen = Word in Egg"),
        ("b.tc", "Egg = Word in Hen"),
    ]);
    let run = lazuli(["find", "Hen"]).configured_by(&configuration);
    let message = run.stdin("x").error();
    assert!(
        message.contains("A.Hen needs B.Egg needs A.Hen"),
        "{message}"
    );
}

#[test]
fn a_querys_captures_are_names_and_its_faults_are_placed() {
    let run = |query: &str, pattern: &str| {
        let manifest = "version = 1\nformat = 'java'\nquery = 'q.scm'";
        let configuration = parsers(&[("q.toml", manifest), ("q.scm", query)]);
        let run = lazuli(["filter", pattern, "--as", "java"]).configured_by(&configuration);
        run.stdin("class A { int getX() {} void run() {} }").run()
    };
    let query = r#"((method_declaration name: (_) @Getter.name) @Getter
        (#match? @Getter.name "^get") (#set! kind "read"))"#;
    assert_eq!(run(query, "Getter[kind == 'read'].name").stdout, "getX\n");
    let outcome = run("; @Not\n(methd) @Getter", "Getter");
    assert!(
        outcome
            .stderr
            .contains("q.scm:2:2: the grammar has no node `methd`"),
        "{outcome:?}"
    );
}

#[cfg(unix)]
fn program(script: &str, seconds: f64) -> Folder {
    let manifest = format!(
        "version = 1\nformat = 'text'\ncommand = ['sh', 'tag.sh', '$HOME; *']\n\
         time_limit = {seconds:?}\nnames.Drink = 'a drink'"
    );
    parsers(&[("tag.toml", &manifest), ("tag.sh", script)])
}

#[cfg(unix)]
#[test]
fn a_program_runs_only_when_needed_and_counts_characters() {
    let script = r#"cat > seen
        echo "{\"label\":\"Drink\",\"start\":2,\"end\":6,\"features\":{\"given\":\"$1\"}}""#;
    let configuration = program(script, 60.0);
    let seen = configuration.as_ref().join("parsers/seen");
    let find = |pattern| {
        let run = lazuli(["find", "--json", pattern]).configured_by(&configuration);
        run.stdin("😀 café!").objects()
    };
    find("Word");
    assert!(!seen.exists());
    let drinks = find("Drink");
    assert_eq!(drinks[0]["text"], "café");
    assert_eq!(drinks[0]["features"]["given"], "$HOME; *");
    assert_eq!(std::fs::read_to_string(seen).unwrap(), "😀 café!");
}

#[cfg(unix)]
#[test]
fn a_failing_program_is_reported_and_the_other_names_work() {
    for (script, seconds, cause) in [
        ("echo no model >&2; exit 3", 60.0, "3: no model"),
        ("exec sleep 600", 0.05, "ran past its `time_limit`"),
        ("exec cat /dev/zero", 60.0, "more than the limit of 256 MiB"),
        (
            r#"echo '{"label":"Drink","start":0,"end":9}'"#,
            60.0,
            "line 1: offset 9",
        ),
    ] {
        let configuration = program(script, seconds);
        let run = lazuli(["filter", "Drink | Word"]).configured_by(&configuration);
        let outcome = run.stdin("tea").run();
        assert_eq!((outcome.status, &*outcome.stdout), (2, "tea\n"));
        assert!(outcome.stderr.contains(cause), "{}", outcome.stderr);
    }
}

#[cfg(unix)]
#[test]
fn nothing_is_written_after_a_parser_failed() {
    let (configuration, files) = (program("exit 1", 60.0), Folder::with(&[]));
    let path = files.write("a.txt", "tea");
    let run = lazuli(["omit", "Word but not Drink", "--write", "a.txt"]);
    run.configured_by(&configuration).in_folder(&files).error();
    assert_eq!(std::fs::read_to_string(path).unwrap(), "tea");
}

#[test]
fn access_logs() {
    let log = "::1 - ann [01/Mar/2024:09:12:01 +0000] \"GET /a?b=1 HTTP/1.1\" 200 512 \"http://a.example/\" \"curl \\\"8\\\" x\"\n\
               192.0.2.1 - - [01/Mar/2024:09:12:02 +0000] \"-\" 408 -\n";
    assert_names(
        log,
        &[
            ("Client", "::1|192.0.2.1"),
            ("User", "ann"),
            ("first Timestamp", "01/Mar/2024:09:12:01 +0000"),
            ("Verb | Path", "GET|/a?b=1"),
            ("Status in Entry", "200|408"),
            ("Size", "512"),
            ("Referrer | Agent", "http://a.example/|curl \\\"8\\\" x"),
        ],
    );
    let errors = lazuli(["filter", "Status >= 500", "samples/server.log"]);
    assert_eq!(errors.output(), "500\n");
}

#[test]
fn system_logs() {
    let log = "Mar  1 09:12:01 gate sshd[412]: error: no key\n\
               2024-03-01T09:12:02.5+00:00 gate kernel: [1.5] up\n";
    assert_names(
        log,
        &[
            ("Timestamp", "Mar  1 09:12:01|2024-03-01T09:12:02.5+00:00"),
            ("Host", "gate|gate"),
            ("Program | ProcessId", "sshd|412|kernel"),
            ("Message", "error: no key|[1.5] up"),
        ],
    );
}

#[test]
fn diffs() {
    let patch = include_str!("../../samples/change.patch").replace('\r', "") + "-- \n2.43.0\n";
    assert_names(
        &patch,
        &[
            ("Added", "+Bread|+Open at nine"),
            ("Removed", "--- today only"),
            ("Unchanged", " Soup| Tea"),
            ("OldPath", "a/menu.txt|/dev/null"),
            ("NewPath in FileDiff contains 'nine'", "b/hours.txt"),
            ("HunkHeader in Hunk contains 'Tea'", "@@ -1,3 +1,3 @@"),
        ],
    );
}

#[test]
fn mailboxes() {
    let mailbox = "From a@a.example Fri Mar  1 09:12:01 2024\nFrom: A <a@a.example>\n\
        To: b@a.example,\n C <c@a.example>\nSubject: Re: tea\nDate: 1 Mar 2024\n\n> Tea?\nSubject: no\n-- \nA\n\n\
        From b@a.example Fri Mar  1 09:13:01 2024\nfrom: b@a.example\nSubject: Cake\n\nYes\n";
    assert_names(
        mailbox,
        &[
            ("Sender", "A <a@a.example>|b@a.example"),
            ("Recipient", "b@a.example|c@a.example"),
            ("Subject", "Re: tea|Cake"),
            ("Sent", "1 Mar 2024"),
            ("Body in Message contains 'Cake'", "Yes"),
            ("last HeaderName", "Subject"),
            ("Quoted | Word in Signature", "> Tea?|A"),
        ],
    );
}

#[test]
fn a_format_is_chosen_by_media_type_then_url_then_extension_then_content() {
    let server = Server::start(|path| {
        let media_type = path.split_once('?').map_or("text/plain", |parts| parts.1);
        Reply::ok(media_type, "diff --git a b\n$4")
    });
    let manifest = "version = 1\nformat = 'csv'\ndefinitions = 'prices.tc'\n[detect]\n\
                    urls = ['127.0.0.1:*/shop/*']\nmedia_types = ['text/prices']";
    let configuration = parsers(&[("prices.toml", manifest), PRICES[1]]);
    for (path, expected) in [
        ("/a", ["Diff"].as_slice()),
        ("/a.java", &["Java"]),
        ("/a.java?application/ld+json", &["JSON"]),
        ("/shop/a.java", &["Prices", "CSV"]),
        ("/shop/a.java?application/json", &["Prices", "JSON"]),
        ("/a.java?text/prices", &["Prices", "CSV"]),
    ] {
        let run = lazuli(["names", "--json", &server.url(path)]);
        let names = run.configured_by(&configuration).run().stdout;
        let mut namespaces = Vec::from_iter(names.lines().map(|line| line.split('"').nth(3)));
        namespaces.dedup();
        let before_text = namespaces
            .into_iter()
            .flatten()
            .take_while(|each| *each != "Text");
        assert_eq!(Vec::from_iter(before_text), expected, "{path}");
    }
}

#[cfg(unix)]
#[test]
fn fenced_code_reaches_built_in_systems_but_no_users_program() {
    let configuration = program("touch ran", 60.0);
    let page = "```diff\n@@ -0,0 +1 @@\n+tea\n```\n\n```tag\ntea\n```\n";
    let run = lazuli(["filter", "Added | Drink", "--as", "markdown"]);
    assert_eq!(
        run.configured_by(&configuration).stdin(page).output(),
        "+tea\n"
    );
    assert!(!configuration.as_ref().join("parsers/ran").exists());
}
