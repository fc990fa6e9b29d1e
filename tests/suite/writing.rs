//! What `--write` promises about the file.

use std::fs;

use crate::support::{Folder, lazuli, saved_forms};

/// Replaces each `x` in the file `f`, and gives the status, the messages and the file.
fn replace(folder: &Folder, template: &str) -> (i32, String, Vec<u8>) {
    let replace = lazuli(["replace", "--write", "'x'", template, "f"]);
    let outcome = replace.in_folder(folder).run();
    let bytes = fs::read(folder.as_ref().join("f")).unwrap();
    (outcome.status, outcome.stderr, bytes)
}

#[test]
fn keeps_the_encoding_the_mark_and_the_line_ends() {
    let folder = Folder::with(&[]);
    let expected = saved_forms("café é\ny\nand é\ny");
    for ((form, before), (_, after)) in saved_forms("café x\nand x").into_iter().zip(expected) {
        folder.write("f", before);
        let (status, _, bytes) = replace(&folder, "é\ny");
        assert_eq!((status, bytes), (0, after), "{form}");
    }
}

#[test]
fn stray_bytes_survive_every_tool() {
    let folder = Folder::with(&[]);
    let cases: [(&[&str], &[u8]); 4] = [
        (
            &["replace", "'b'", "→"],
            b"\xe2\x86\x92 \xff\na \xc3\xa9\xfe\n",
        ),
        (
            &["replace", "/.+/", "<{}>"],
            b"<b \xff>\n<a \xc3\xa9\xfe>\n",
        ),
        (&["omit", "'b '"], b"\xff\na \xc3\xa9\xfe\n"),
        (
            &["sort", "--rearrange", "/.+/"],
            b"a \xc3\xa9\xfe\nb \xff\n",
        ),
    ];
    for (arguments, expected) in cases {
        let path = folder.write("f", b"b \xff\na \xc3\xa9\xfe\n");
        let tool = lazuli(arguments.iter().chain(&["--write", "f"]));
        assert_eq!(tool.in_folder(&folder).run().status, 0);
        assert_eq!(fs::read(path).unwrap(), expected, "{arguments:?}");
    }
}

#[test]
fn refuses_text_that_the_encoding_cannot_hold() {
    let folder = Folder::with(&[]);
    folder.write("f", b"caf\xe9\nx");
    let (status, message, bytes) = replace(&folder, "→");
    assert_eq!((status, &bytes[..]), (2, &b"caf\xe9\nx"[..]));
    let expected = "windows-1252 cannot hold '→' (U+2192), at line 2";
    assert!(message.contains(expected), "{message}");
}

#[test]
fn refuses_a_read_only_file() {
    let folder = Folder::with(&[]);
    let path = folder.write("f", "x");
    let mut permissions = path.metadata().unwrap().permissions();
    permissions.set_readonly(true);
    fs::set_permissions(path, permissions).unwrap();
    let (status, message, bytes) = replace(&folder, "y");
    assert_eq!((status, &bytes[..]), (2, &b"x"[..]));
    assert!(message.contains("read-only"), "{message}");
}

#[cfg(unix)]
#[test]
fn writes_through_a_symlink_and_keeps_permissions() {
    use std::os::unix::fs::{PermissionsExt, symlink};

    let folder = Folder::with(&[]);
    let target = folder.write("real/script", "x");
    fs::set_permissions(&target, PermissionsExt::from_mode(0o751)).unwrap();
    symlink("real/script", folder.as_ref().join("f")).unwrap();
    fs::hard_link(&target, folder.as_ref().join("backup")).unwrap();
    assert_eq!(replace(&folder, "y").0, 0);
    assert!(folder.as_ref().join("f").is_symlink());
    assert_eq!(fs::read(&target).unwrap(), b"y");
    assert_eq!(
        target.metadata().unwrap().permissions().mode() & 0o7777,
        0o751
    );
    assert_eq!(fs::read(folder.as_ref().join("backup")).unwrap(), b"x");
}

#[cfg(unix)]
#[test]
fn a_write_that_runs_out_of_room_leaves_the_file_whole_and_nothing_else() {
    let text = "x\n".repeat(5000);
    let folder = Folder::with(&[("f", &text)]);
    let output = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -f 2; exec "$0" replace --write '"x"' y f"#])
        .arg(env!("CARGO_BIN_EXE_lazuli"))
        .env("LAZULI_CONFIG_DIR", crate::support::NO_CONFIGURATION)
        .current_dir(&folder)
        .output()
        .unwrap();
    assert_eq!(output.status.code(), Some(2));
    assert!(String::from_utf8_lossy(&output.stderr).contains("not written"));
    assert_eq!(fs::read_to_string(folder.as_ref().join("f")).unwrap(), text);
    assert_eq!(fs::read_dir(&folder).unwrap().count(), 1);
}
