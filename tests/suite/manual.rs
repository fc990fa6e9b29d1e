//! Every `console` block in the README and the manual runs, in a copy of `samples/`, and must print
//! what it shows. `LAZULI_UPDATE=1 cargo test manual` writes the real output into the pages.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
}

fn output_of(command: &str, folder: &Path) -> String {
    let binaries = Path::new(env!("CARGO_BIN_EXE_lazuli")).parent().unwrap();
    let output = Command::new("sh")
        .args(["-c", &format!("exec 2>&1; {command}")])
        .current_dir(folder)
        .env(
            "PATH",
            format!("{}:{}", binaries.display(), std::env::var("PATH").unwrap()),
        )
        .env("HOME", folder)
        .env("LC_ALL", "C")
        .env_remove("LAZULI_CONFIG_DIR")
        .env_remove("XDG_CONFIG_HOME")
        .env_remove("XDG_DATA_HOME")
        .stdin(Stdio::null())
        .output()
        .unwrap();
    let printed = String::from_utf8(output.stdout).unwrap();
    printed
        .lines()
        .map(|line| format!("{}\n", line.trim_end()))
        .collect()
}

/// The page with each command followed by what it prints now. A page's commands share a folder.
fn with_real_output(page: &str) -> String {
    let folder = tempfile::tempdir().unwrap();
    for sample in files_in("samples") {
        fs::write(
            folder.path().join(sample.file_name().unwrap()),
            fs::read(&sample).unwrap(),
        )
        .unwrap();
    }
    let mut real = String::new();
    let mut in_block = false;
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        if let Some(command) = line.strip_prefix("$ ").filter(|_| in_block) {
            let mut command = command.to_owned();
            while command.ends_with('\\') {
                command = format!("{command}\n{}", lines.next().unwrap());
            }
            real += &format!("$ {command}\n{}", output_of(&command, folder.path()));
        } else if !in_block || line == "```" {
            in_block = line == "```console";
            real += &format!("{line}\n");
        }
    }
    real
}

#[test]
fn the_examples_print_what_they_show() {
    let pages = files_in("docs").chain(files_in("."));
    for path in pages.filter(|path| path.extension().is_some_and(|extension| extension == "md")) {
        let page = fs::read_to_string(&path).unwrap();
        let real = with_real_output(&page);
        if real != page && std::env::var_os("LAZULI_UPDATE").is_some() {
            fs::write(&path, real).unwrap();
            continue;
        }
        for (number, (shown, real)) in page.lines().zip(real.lines()).enumerate() {
            assert_eq!(shown, real, "{}:{}", path.display(), number + 1);
        }
        assert_eq!(page, real, "{}", path.display());
    }
}
