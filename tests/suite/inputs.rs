//! Which files are read, in what order, and what happens when one is bad.

use std::io::{BufRead, BufReader};

use crate::support::{Folder, lazuli};

fn files(folder: &Folder, arguments: &[&str]) -> Vec<String> {
    let find = lazuli(["find", "-l", "'x'"].iter().chain(arguments));
    let output = find.in_folder(folder).output();
    output.lines().map(|path| path.replace('\\', "/")).collect()
}

#[test]
fn results_follow_the_arguments_then_the_paths() {
    let folder = Folder::with(&[("z", "x")]);
    let mut expected = vec!["z".to_owned()];
    for number in 0..300 {
        let name = format!("d/{}/{number:03}", number / 100);
        // Early files are slow, so that later ones overtake them.
        folder.write(&name, "x".repeat(if number % 50 == 0 { 50_000 } else { 1 }));
        expected.push(name);
    }
    for threads in ["-j1", "-j8"] {
        assert_eq!(files(&folder, &[threads, "z", "d"]), expected);
    }
}

#[test]
fn folders_leave_out_what_ripgrep_would() {
    let folder = Folder::with(&[
        (".gitignore", "built.*\n"),
        (".hidden", "x"),
        ("a.java", "x"),
        ("binary", "x\0"),
        ("built.java", "x"),
        ("sub/b.txt", "x"),
    ]);
    assert_eq!(files(&folder, &[]), ["a.java", "sub/b.txt"]);
    assert_eq!(files(&folder, &["-g", "*.java"]), ["a.java"]);
    assert_eq!(files(&folder, &["-g", "!sub"]), ["a.java"]);
    assert_eq!(files(&folder, &["-g", "sub/*"]), ["sub/b.txt"]);
    assert_eq!(files(&folder, &["--hidden"])[0], ".hidden");
    assert_eq!(files(&folder, &["--no-ignore"])[1], "built.java");
    assert_eq!(files(&folder, &["--text"])[1], "binary");
    assert_eq!(files(&folder, &["built.java"]), ["built.java"]);
}

#[test]
fn a_gitignore_above_a_repository_does_not_reach_into_it() {
    let folder = Folder::with(&[
        (".gitignore", "*.txt"),
        ("r/.git/HEAD", ""),
        ("r/a.txt", "x"),
    ]);
    assert_eq!(files(&folder, &["r"]), ["r/a.txt"]);
}

#[test]
fn a_bad_file_is_reported_and_the_rest_go_on() {
    let folder = Folder::with(&[("binary", "x\0"), ("good", "x")]);
    let find = lazuli(["find", "'x'", "absent", "binary", "good", "-"]);
    let outcome = find.in_folder(&folder).stdin("x").run();
    assert_eq!(outcome.status, 2);
    assert_eq!(outcome.stdout, "good:1:1:x\n<stdin>:1:1:x\n");
    let messages: Vec<&str> = outcome.stderr.lines().collect();
    assert_eq!(messages.len(), 2);
    assert!(messages[0].starts_with("lazuli: absent: "));
    assert!(messages[1].starts_with("lazuli: binary: binary data"));
}

#[test]
fn nothing_to_search_is_no_match() {
    let empty = Folder::with(&[]);
    for outcome in [
        lazuli(["find", "Line"]).stdin("").run(),
        lazuli(["find", "Line"]).in_folder(&empty).run(),
    ] {
        assert_eq!(
            (outcome.status, outcome.stdout + &outcome.stderr),
            (1, String::new())
        );
    }
}

#[cfg(unix)]
#[test]
fn links_and_odd_names_do_no_harm() {
    let folder = Folder::with(&[("two\nlines\x1b", "x")]);
    std::os::unix::fs::symlink(&folder, folder.as_ref().join("loop")).unwrap();
    assert_eq!(files(&folder, &[]), ["two␊lines␛"]);
}

#[test]
fn a_closed_pipe_ends_the_work_quietly() {
    let folder = Folder::with(&[("big", &"word ".repeat(200_000))]);
    // The last input would be an error, if the work got that far.
    let mut child = lazuli(["find", "Word", "big", "big", "absent"])
        .in_folder(&folder)
        .spawn();
    let first = BufReader::new(child.stdout.take().unwrap()).lines().next();
    assert_eq!(first.unwrap().unwrap(), "big:1:1:word");
    let output = child.wait_with_output().unwrap();
    assert_eq!(
        (output.status.code(), &output.stderr[..]),
        (Some(0), &b""[..])
    );
}

#[test]
fn a_file_with_only_a_mark_is_empty() {
    for mark in [&b""[..], b"\xef\xbb\xbf", b"\xff\xfe", b"\0\0\xfe\xff"] {
        let folder = Folder::with(&[]);
        folder.write("f", mark);
        let outcome = lazuli(["find", "/./", "f"]).in_folder(&folder).run();
        let printed = outcome.stdout + &outcome.stderr;
        assert_eq!((outcome.status, &*printed), (1, ""));
    }
}

#[test]
fn a_single_line_of_eight_megabytes_has_its_columns() {
    let line = "é".repeat(4_000_000) + " end";
    let output = lazuli(["find", "'end'"]).stdin(line).output();
    assert_eq!(output, "<stdin>:1:4000002:end\n");
}

#[test]
fn a_name_may_start_with_a_dash() {
    let folder = Folder::with(&[("-", "x"), ("-n", "x")]);
    assert_eq!(files(&folder, &[]), ["-", "-n"]);
    assert_eq!(files(&folder, &["./-", "--", "-n"]), ["./-", "-n"]);
}

#[cfg(target_os = "linux")]
#[test]
fn a_name_need_not_be_utf8() {
    use std::os::unix::ffi::OsStrExt;

    let folder = Folder::with(&[]);
    let name = std::ffi::OsStr::from_bytes(b"caf\xe9");
    std::fs::write(folder.as_ref().join(name), "x").unwrap();
    for input in [name, ".".as_ref()] {
        let find = lazuli(["find".as_ref(), "-l".as_ref(), "'x'".as_ref(), input]);
        let output = find.in_folder(&folder).spawn().wait_with_output().unwrap();
        assert!(output.stdout.ends_with(b"caf\xe9\n"), "{output:?}");
    }
}

#[cfg(unix)]
#[test]
fn following_links_reports_each_bad_one_and_passes_over_devices() {
    let folder = Folder::with(&[("d/a", "x"), ("e/b", "x")]);
    for (link, target) in [
        ("d/broken", "absent"),
        ("d/device", "/dev/zero"),
        ("d/loop", "."),
        ("d/other", "../e"),
        ("d/self", "self"),
    ] {
        std::os::unix::fs::symlink(target, folder.as_ref().join(link)).unwrap();
    }
    let mut make_fifo = std::process::Command::new("mkfifo");
    make_fifo.arg(folder.as_ref().join("d/fifo"));
    assert!(make_fifo.status().unwrap().success());
    assert_eq!(files(&folder, &["d"]), ["d/a"]);

    let outcome = lazuli(["find", "-lL", "'x'", "d"]).in_folder(&folder).run();
    assert_eq!((outcome.status, &*outcome.stdout), (2, "d/a\nd/other/b\n"));
    let messages: Vec<&str> = outcome.stderr.lines().collect();
    assert_eq!(messages.len(), 3, "{messages:?}");
    assert_eq!(messages[0], "lazuli: d/broken: No such file or directory");
    assert_eq!(
        messages[1],
        "lazuli: d/loop: a link back to d, not followed"
    );
    assert!(messages[2].starts_with("lazuli: d/self: Too many levels"));
}

#[cfg(unix)]
#[test]
fn an_unreadable_file_is_one_line() {
    use std::os::unix::fs::PermissionsExt;

    let folder = Folder::with(&[("open", "x")]);
    let locked = folder.write("locked", "x");
    std::fs::set_permissions(&locked, PermissionsExt::from_mode(0o000)).unwrap();
    if std::fs::read(locked).is_ok() {
        return eprintln!("skipped: this user can read any file");
    }
    let outcome = lazuli(["find", "-l", "'x'"]).in_folder(&folder).run();
    assert_eq!((outcome.status, &*outcome.stdout), (2, "open\n"));
    assert_eq!(outcome.stderr, "lazuli: locked: Permission denied\n");
}
