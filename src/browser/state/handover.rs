//! Handing the file to the user's own editor, at the place where they are.

use std::env;
use std::ffi::OsString;
use std::path::{self, Path};
use std::process::Command;

use super::{App, Request, selection, visits};
use crate::browser::keymap::key;
use crate::region::{Locator, Position};

const USUAL_EDITOR: &str = if cfg!(windows) { "notepad" } else { "vi" };

pub fn open(app: &mut App) {
    if app.saving.path.is_none() {
        app.tell(format!(
            "an editor needs a file; {} makes one",
            key("write-as")
        ));
    } else if visits::may_leave(app) {
        // A selection would hold back the edited text.
        selection::clear(app);
        app.request = Some(Request::Edit);
    }
}

/// The editor's command. Stepping to a match puts the caret on it, so the caret is the place.
pub fn command(app: &App) -> Result<Command, String> {
    let mut chosen = ["VISUAL", "EDITOR"]
        .into_iter()
        .filter_map(|name| env::var(name).ok());
    let editor = chosen.find(|value| !value.trim().is_empty());
    let editor = editor.unwrap_or_else(|| USUAL_EDITOR.to_owned());
    let words = if Path::new(&editor).is_absolute() && Path::new(&editor).is_file() {
        vec![editor.clone()]
    } else {
        shell_words::split(&editor).unwrap_or_default()
    };
    let (program, options) = (words.split_first())
        .ok_or_else(|| format!("cannot read the editor's command: {editor}"))?;
    // No editor takes an absolute path for an option, or for a `+` command.
    let file = app
        .saving
        .path
        .as_deref()
        .and_then(|file| path::absolute(file).ok());
    let file = file.ok_or("cannot find the file")?;
    let place = Locator::new(app.document().text()).locate(app.view.offset());
    let mut command = Command::new(program);
    command.args(options).args(arguments(program, &file, place));
    Ok(command)
}

fn arguments(program: &str, file: &Path, Position { line, column, .. }: Position) -> Vec<OsString> {
    let name = Path::new(program).file_stem().unwrap_or_default();
    let mut placed = OsString::from(file);
    placed.push(format!(":{line}:{column}"));
    let after = |option: String| vec![option.into(), file.into()];
    match name.to_string_lossy().to_lowercase().as_str() {
        "code" | "code-insiders" | "codium" | "cursor" => vec!["--goto".into(), placed],
        "subl" | "sublime_text" | "zed" | "hx" | "helix" => vec![placed],
        "idea" | "pycharm" | "clion" | "goland" | "rustrover" | "webstorm" | "kate" | "mate" => {
            vec!["--line".into(), line.to_string().into(), file.into()]
        }
        "emacs" | "emacsclient" | "kak" | "micro" | "gedit" => after(format!("+{line}:{column}")),
        "nano" => after(format!("+{line},{column}")),
        "notepad++" => after(format!("-n{line}")),
        "notepad" | "ed" | "open" | "xdg-open" => vec![file.into()],
        _ => after(format!("+{line}")),
    }
}
