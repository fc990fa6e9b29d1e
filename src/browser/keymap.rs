//! The keys in force: those of the table of actions, as the user's settings change them.

use std::collections::HashMap;
use std::sync::{Arc, OnceLock};

use super::actions::{self, Action, GROUPS, Scope};
use crate::diagnostic::{Diagnostic, Source};
use crate::settings::{self, Settings};

const NAMED_KEYS: &str = "Space Enter Esc Tab Shift-Tab Backspace Delete Left Right Up Down Home \
                          End PageUp PageDown F1 F2 F3 F4 F5 F6 F7 F8 F9 F10 F11 F12";

/// By action, the keys that replace the table's. Set once, before the first frame.
static REBOUND: OnceLock<HashMap<&str, String>> = OnceLock::new();

/// The action's keys, with spaces between.
pub fn keys(action: &Action) -> &'static str {
    let rebound = REBOUND.get().and_then(|rebound| rebound.get(action.name));
    rebound.map_or(action.default_keys, String::as_str)
}

/// How to run the action called `name`, for a message.
pub fn key(name: &str) -> String {
    actions::key_of(name).map_or_else(|| format!(":{name}"), str::to_owned)
}

fn all() -> impl Iterator<Item = (Scope, &'static Action)> {
    (GROUPS.iter()).flat_map(|group| group.actions.iter().map(|action| (group.scope, action)))
}

pub fn rebind(settings: &Settings, source: &Arc<Source>) -> Result<(), Diagnostic> {
    let mut owners = HashMap::new();
    let mut rebound = HashMap::new();
    let mut lines: Vec<_> = settings.keys.iter().collect();
    lines.sort_by_key(|(name, _)| name.span().start);
    for (name, written) in lines {
        let Some((scope, action)) = all().find(|(_, action)| action.name == name.get_ref()) else {
            let names = all().map(|(_, action)| action.name);
            return Err(settings::unknown(source, "action", name, names));
        };
        let fault = |message: String| Diagnostic::new(source, written.span(), message);
        let mut keys = Vec::new();
        for word in written.get_ref().split_whitespace() {
            let key = spelled(word).ok_or_else(|| {
                fault(format!("no key is called `{word}`"))
                    .with_hint("write keys as in \"x Ctrl-X Alt-Left F2 PageDown\"")
            })?;
            let is_typed = key == "Space" || key.chars().count() == 1;
            if is_typed
                && matches!(
                    scope,
                    Scope::Prompt | Scope::SortPrompt | Scope::Editing | Scope::Everywhere
                )
            {
                return Err(fault(format!("`{key}` could no longer be typed")));
            }
            if let Some(other) = owners.insert((scope, key.clone()), action.name) {
                return Err(fault(format!("`{key}` is already given to `{other}`")));
            }
            keys.push(key);
        }
        rebound.insert(action.name, keys.join(" "));
    }
    for (scope, action) in all() {
        rebound.entry(action.name).or_insert_with(|| {
            let is_free = |key: &&str| !owners.contains_key(&(scope, (*key).to_owned()));
            Vec::from_iter(action.default_keys.split_whitespace().filter(is_free)).join(" ")
        });
    }
    REBOUND.get_or_init(|| rebound);
    Ok(())
}

/// A key's name as the browser spells it.
fn spelled(word: &str) -> Option<String> {
    let has = |prefix: &&str| {
        (word.get(..prefix.len())).is_some_and(|start| start.eq_ignore_ascii_case(prefix))
    };
    let prefix = ["Ctrl-", "Alt-"].into_iter().find(has).unwrap_or("");
    let rest = &word[prefix.len()..];
    match rest.chars().count() {
        1 if prefix.is_empty() => Some(rest.to_owned()),
        1 => Some(format!("{prefix}{}", rest.to_ascii_uppercase())),
        _ => (NAMED_KEYS.split_whitespace())
            .find(|name| name.eq_ignore_ascii_case(rest))
            .map(|name| format!("{prefix}{name}")),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_key_of_the_table_can_be_written_in_the_settings() {
        for key in all().flat_map(|(_, action)| action.keys()) {
            assert_eq!(spelled(key).as_deref(), Some(key));
        }
    }
}
