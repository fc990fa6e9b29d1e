//! What the program says of itself: examples in `--help`, the manual page, and completions. All of
//! it comes from the definitions of the arguments and from `examples.txt`.

mod page;
mod reference;

use std::io::{self, Write};
use std::process;

use clap::Command;
use clap_complete::Shell;

use super::options::Options;
use super::outcome::{Error, Status};

const EXAMPLES: &str = include_str!("examples.txt");

const STATUSES: &str = "0 if something matched, 1 if nothing did, 2 on an error";

/// The lines under `[path]`.
fn examples_of(path: &str) -> impl Iterator<Item = &'static str> {
    let heading = format!("[{path}]");
    let section = EXAMPLES.lines().skip_while(move |line| *line != heading);
    section.skip(1).take_while(|line| !line.is_empty())
}

/// `path` is how the command is typed, as in `lazuli label add`.
pub fn with_examples(command: Command, path: &str) -> Command {
    let header = *command.get_styles().get_header();
    let mut text = format!("{header}Examples:{header:#}");
    text.extend(examples_of(path).flat_map(|line| ["\n  ", line]));
    if !path.contains(' ') {
        text += &format!("\n\n{header}Exit status:{header:#} {STATUSES}.");
    }
    command.after_help(text).mut_subcommands(|inner| {
        let path = format!("{path} {}", inner.get_name());
        with_examples(inner, &path)
    })
}

pub fn completions(mut root: Command, shell: Shell) -> Result<Status, Error> {
    // The generator panics if it cannot write, as into a closed pipe.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut root, "lazuli", &mut script);
    if shell == Shell::Zsh {
        script = with_command_or_file(&String::from_utf8_lossy(&script)).into_bytes();
    }
    io::stdout().write_all(&script)?;
    Ok(Status::Success)
}

/// The generated script wants an input and then a command, where our first word is either.
fn with_command_or_file(script: &str) -> String {
    let lines = script.split_inclusive('\n');
    String::from_iter(lines.filter(|line| !line.starts_with("'::inputs ")))
        .replace(
            "case $line[2] in",
            "[[ -e $line[1] ]] && _files && ret=0\n        case $line[1] in",
        )
        .replace("$line[2]", "$line[1]")
        .replace(
            "\":: :_lazuli_commands\"",
            "':: : _alternative \"commands: :_lazuli_commands\" files:file:_files'",
        )
}

pub fn man(root: Command, options: &Options) -> Result<Status, Error> {
    let source = page::roff(&reference::sections(root));
    if !options.look().terminal {
        io::stdout().write_all(source.as_bytes())?;
        return Ok(Status::Success);
    }
    // Every `man` takes a path, and only some take a pipe.
    let mut file = tempfile::Builder::new().suffix(".1").tempfile()?;
    file.write_all(source.as_bytes())?;
    match process::Command::new("man").arg(file.path()).status() {
        Ok(status) if status.success() => Ok(Status::Success),
        _ => Err(Error::Usage(
            "`man` could not show the page; `lazuli help COMMAND` says the same".into(),
        )),
    }
}
