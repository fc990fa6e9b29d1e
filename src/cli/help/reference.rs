//! The commands and their options, read off their definitions.

use clap::{Arg, Command};

pub struct Section {
    pub title: String,
    pub about: String,
    pub usage: Vec<String>,
    /// Each argument as it is typed, and what it means.
    pub entries: Vec<(String, String)>,
    pub examples: Vec<&'static str>,
}

/// The browser first, then the options that all commands share, and then each command.
pub fn sections(mut root: Command) -> Vec<Section> {
    root = root.disable_help_subcommand(true);
    root.build();
    let shared = root.get_arguments().filter(|it| it.is_global_set());
    let shared = Section {
        title: "Options for every command".to_owned(),
        about: String::new(),
        usage: Vec::new(),
        entries: shared.map(entry).collect(),
        examples: Vec::new(),
    };
    let mut sections = Vec::new();
    describe(&mut root, "lazuli", &mut sections);
    sections.insert(1, shared);
    sections
}

fn describe(command: &mut Command, path: &str, sections: &mut Vec<Section>) {
    let usage = command.render_usage().to_string();
    let usage = usage.trim_start_matches("Usage:").lines();
    let is_own = |it: &&Arg| !it.is_global_set() && it.get_id() != "help";
    let mut own = Vec::from_iter(command.get_arguments().filter(is_own));
    own.sort_by_key(|it| !it.is_positional());
    sections.push(Section {
        title: path.to_owned(),
        about: format!("{}.", command.get_about().unwrap_or_default()),
        usage: usage.map(|line| line.trim().to_owned()).collect(),
        entries: own.into_iter().map(entry).collect(),
        examples: super::examples_of(path).collect(),
    });
    for inner in command.get_subcommands_mut() {
        describe(inner, &format!("{path} {}", inner.get_name()), sections);
    }
}

fn entry(argument: &Arg) -> (String, String) {
    let short = argument
        .get_short()
        .filter(|_| argument.get_long().is_some());
    let short = short.map(|it| format!("-{it}, ")).unwrap_or_default();
    let mut help = argument.get_help().unwrap_or_default().to_string();
    if argument.get_action().takes_values() {
        let values = argument.get_possible_values();
        if !values.is_empty() {
            let names = Vec::from_iter(values.iter().map(|it| it.get_name()));
            help += &format!(" [one of: {}]", names.join(", "));
        }
        if let [default] = argument.get_default_values() {
            help += &format!(" [default: {}]", default.display());
        }
    }
    (format!("{short}{argument}"), help)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn markdown(section: &Section) -> String {
        let block = |kind: &str, lines: String| format!("\n```{kind}\n{lines}\n```\n");
        let mut text = format!("\n## {}\n", section.title);
        if !section.usage.is_empty() {
            text += &format!("\n{}\n", section.about);
            text += &block("text", section.usage.join("\n"));
        }
        if !section.entries.is_empty() {
            text += "\n| Argument | Meaning |\n|---|---|\n";
        }
        for (name, help) in &section.entries {
            text += &format!("| `{name}` | {} |\n", help.replace('\\', "\\\\"));
        }
        if !section.examples.is_empty() {
            text += &block("sh", section.examples.join("\n"));
        }
        text
    }

    #[test]
    fn the_page_of_commands_is_current() {
        let page = String::from_iter(sections(crate::cli::command()).iter().map(markdown));
        crate::generated::check_page("reference.md", &page);
    }

    #[test]
    fn every_command_has_an_example_and_every_argument_has_help() {
        for section in sections(crate::cli::command()) {
            let is_shown = section
                .examples
                .iter()
                .any(|it| it.contains(&section.title));
            assert!(is_shown || section.usage.is_empty(), "{}", section.title);
            for (name, help) in &section.entries {
                assert!(help.starts_with(char::is_uppercase), "{name}: {help}");
            }
        }
    }
}
