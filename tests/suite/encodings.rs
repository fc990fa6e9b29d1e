//! A file gives the clean file's results, however it was saved.

use crate::support::{Folder, lazuli, saved_forms};

const LETTER: &str = "id café\nZoë paid £5 to the end\n\nÀ bientôt, the end\n";

#[test]
fn every_saved_form_gives_the_same_matches_lines_and_columns() {
    let folder = Folder::with(&[]);
    let pattern = r#"/^id/ or /end$/ or "café" or "£""#;
    for (form, bytes) in saved_forms(LETTER) {
        folder.write("f", &bytes);
        let expected = "f:1:1:id\nf:1:4:café\nf:2:10:£\nf:2:20:end\nf:4:16:end\n";
        let found = lazuli(["find", pattern]).in_folder(&folder).run();
        assert_eq!((found.status, &*found.stdout), (0, expected), "{form}");
        let piped = lazuli(["find", pattern]).stdin(bytes).run();
        assert_eq!(piped.stdout, expected.replace("f:", "<stdin>:"), "{form}");
    }
}

#[test]
fn definitions_load_in_every_saved_form() {
    let folder = Folder::with(&[("f", LETTER)]);
    for (form, bytes) in saved_forms("Drink = \"café\";\n# a price\nPrice = /£\\d/\n") {
        folder.write("d.tc", bytes);
        let find = lazuli(["find", "-f", "d.tc", "Drink or Price", "f"]);
        let output = find.in_folder(&folder).output();
        assert_eq!(output, "f:1:4:café\nf:2:10:£5\n", "{form}");
    }
}

#[test]
fn offsets_count_characters_after_the_mark() {
    let utf16 = "\u{feff}🙂 Ann".encode_utf16().flat_map(u16::to_le_bytes);
    for bytes in [Vec::from("\u{feff}🙂 Ann"), utf16.collect()] {
        let found = lazuli(["find", "--json", "'Ann'"]).stdin(bytes).objects();
        assert_eq!([&found[0]["start"], &found[0]["column"]], [2, 3]);
    }
}

#[test]
fn a_guess_is_told_and_the_option_decides() {
    let find = |options: &[&str], bytes: &[u8]| {
        lazuli(["find", "Line"].iter().chain(options)).stdin(bytes)
    };
    let guessed = find(&[], b"caf\xe9").run();
    assert_eq!(guessed.stdout, "<stdin>:1:1:café\n");
    assert!(guessed.stderr.contains("read as windows-1252"));
    let cyrillic = ["--encoding", "cp1251"];
    assert_eq!(find(&cyrillic, b"caf\xe9").output(), "<stdin>:1:1:cafй\n");
    let marked = "\u{feff}é".as_bytes();
    assert_eq!(find(&cyrillic, marked).output(), "<stdin>:1:1:é\n");
    let unknown = find(&["--encoding", "klingon"], b"").error();
    assert!(unknown.contains("'klingon'") && unknown.contains("not a known encoding"));
}

#[test]
fn stray_bytes_leave_a_file_utf8() {
    let bytes = b"caf\xc3\xa9\n\xff \xe9 \x80 caf\xc3\xa9\n";
    let found = lazuli(["find", "'café'"]).stdin(bytes).run();
    assert_eq!(found.stdout, "<stdin>:1:1:café\n<stdin>:2:7:café\n");
    assert!(found.stderr.ends_with("the first at line 2\n"));
}

#[test]
fn a_composed_accent_finds_the_decomposed_spelling() {
    let count = lazuli(["find", "-c", "'café'"]).stdin("café cafe\u{301} cafe");
    assert_eq!(count.output(), "2\n");
}

#[test]
fn binary_data_is_not_taken_for_an_encoding() {
    let mut random = fastrand::Rng::with_seed(1);
    let noise: Vec<u8> = (0..500).map(|_| random.u8(1..)).collect();
    for bytes in [&noise[..], b"\xff\xfe\x90\x64\0\0\0\0", b"one\0two\0"] {
        let message = lazuli(["find", "Line"]).stdin(bytes).error();
        assert!(message.contains("binary data"), "{message}");
    }
}
