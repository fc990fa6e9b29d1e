//! Every `console` block in the README and the manual runs, in a copy of `samples/`, and must print
//! what it shows; the examples of `--help` must succeed there.
//! `LAZULI_UPDATE=1 cargo test manual` writes the real output into the pages.
#![cfg(unix)]

use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};

use crate::support::{Folder, lazuli};

fn files_in(folder: &str) -> impl Iterator<Item = PathBuf> {
    let entries = fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join(folder)).unwrap();
    entries
        .map(|entry| entry.unwrap().path())
        .filter(|path| path.is_file())
}

fn pages() -> impl Iterator<Item = PathBuf> {
    let files = files_in("docs").chain(files_in("."));
    files.filter(|path| path.extension().is_some_and(|extension| extension == "md"))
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
    let folder = Folder::of_samples();
    let mut real = String::new();
    let mut in_block = false;
    let mut lines = page.lines();
    while let Some(line) = lines.next() {
        if let Some(command) = line.strip_prefix("$ ").filter(|_| in_block) {
            let mut command = command.to_owned();
            while command.ends_with('\\') {
                command = format!("{command}\n{}", lines.next().unwrap());
            }
            real += &format!("$ {command}\n{}", output_of(&command, folder.as_ref()));
        } else if !in_block || line == "```" {
            in_block = line == "```console";
            real += &format!("{line}\n");
        }
    }
    real
}

#[test]
fn the_examples_print_what_they_show() {
    for path in pages() {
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

#[test]
fn the_examples_in_the_help_succeed() {
    let (folder, mut count) = (Folder::of_samples(), 0);
    let reference = include_str!("../../docs/reference.md");
    for command in reference
        .lines()
        .filter_map(|it| it.strip_prefix("## lazuli"))
    {
        let help = lazuli(command.split_whitespace().chain(["--help"])).output();
        let (_, examples) = help.split_once("Examples:\n").expect(command);
        let examples = examples.lines().map_while(|line| line.strip_prefix("  "));
        for example in examples.filter(|line| !line.starts_with('#')) {
            let output = output_of(&format!("{example} && echo done"), folder.as_ref());
            let opens_the_browser = output.contains("the browser needs a terminal");
            let messages = output.replace("lazuli: labels imported: ", "");
            let is_clean = output.ends_with("done\n") && !messages.contains("lazuli: ");
            assert!(is_clean || opens_the_browser, "{example}\n{output}");
            count += 1;
        }
    }
    assert!(count >= 40, "only {count} examples ran");
}

#[test]
fn the_readme_lists_every_page_and_every_link_leads_somewhere() {
    let link = regex::Regex::new(r"\]\(([\w./-]*\.(?:md|svg|toml))?(?:#([\w-]+))?\)").unwrap();
    let anchor = |heading: &str| {
        let kept = |it: &char| it.is_alphanumeric() || " -_".contains(*it);
        let words = heading.trim_start_matches('#').trim().to_lowercase();
        String::from_iter(words.chars().filter(kept)).replace(' ', "-")
    };
    for path in pages() {
        let name = path.file_name().unwrap().to_str().unwrap();
        let is_listed = include_str!("../../README.md").contains(&format!("(docs/{name}) |"));
        assert!(is_listed || name == "README.md", "the README lacks {name}");
        for found in link.captures_iter(&fs::read_to_string(&path).unwrap()) {
            let target = path.with_file_name(found.get(1).map_or(name, |it| it.as_str()));
            let text =
                fs::read_to_string(target).unwrap_or_else(|_| panic!("{name}: {}", &found[0]));
            let mut anchors = text.lines().filter(|it| it.starts_with('#')).map(anchor);
            let is_there = found
                .get(2)
                .is_none_or(|it| anchors.any(|each| each == it.as_str()));
            assert!(is_there, "{name}: {}", &found[0]);
        }
    }
}

#[test]
fn the_recipe_for_docbook_gives_sections_of_paragraphs_and_lists() {
    let (_, recipe) = include_str!("../../docs/markup.md")
        .split_once("```sh\n")
        .unwrap();
    let (recipe, _) = recipe.split_once("```").unwrap();
    if !Path::new(recipe.split(' ').nth(3).unwrap()).exists() {
        return eprintln!("skipped: DocBook's schema is absent");
    }
    let output = output_of(recipe, Folder::of_samples().as_ref());
    let tag = regex::Regex::new(r"</?(?:section|title|para|itemizedlist)>").unwrap();
    assert_eq!(
        String::from_iter(tag.find_iter(&output).map(|it| it.as_str())),
        "<title></title><para></para><section><title></title><para></para>\
         <itemizedlist><para></para><para></para></itemizedlist></section>\
         <section><title></title><para></para></section>"
    );
}
