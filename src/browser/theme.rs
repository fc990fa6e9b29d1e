//! Colours, from the TOML files in `themes/`. Drawing asks for a style by the name of its role.

use std::collections::HashMap;
use std::env;

use ratatui::style::{Color, Modifier, Style};
use serde::Deserialize;

use crate::parsers::Colour;

const BUILT_IN: &[(&str, &str)] = &[
    ("default", include_str!("../../themes/default.toml")),
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
];

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("no theme is called {0:?}; choose from {names}", names = names().join(", "))]
    Unknown(String),
    #[error("in theme {theme}: {problem}")]
    Invalid { theme: String, problem: String },
}

fn names() -> Vec<&'static str> {
    BUILT_IN.iter().map(|(name, _)| *name).collect()
}

#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
struct File {
    inherits: Option<String>,
    #[serde(default)]
    interface: HashMap<String, String>,
    #[serde(default)]
    syntax: HashMap<String, String>,
    #[serde(default, rename = "bare-syntax")]
    bare_syntax: HashMap<String, String>,
}

#[derive(Default)]
pub struct Theme {
    interface: HashMap<String, Style>,
    syntax: HashMap<String, Style>,
    /// Takes the place of `syntax` on the terminal's own background.
    bare_syntax: HashMap<String, Style>,
}

impl Theme {
    /// The theme of that name, or one to suit what the terminal says of its background.
    pub fn choose(name: Option<&str>) -> Result<Self, Error> {
        let colours = env::var("COLORFGBG").unwrap_or_default();
        let suited = match colours.rsplit(';').next() {
            Some("7" | "15") => "light",
            _ => "default",
        };
        let true_colour = env::var("COLORTERM").is_ok_and(|is| is == "truecolor" || is == "24bit");
        Self::load(name.unwrap_or(suited), true_colour)
    }

    fn load(name: &str, true_colour: bool) -> Result<Self, Error> {
        let found = BUILT_IN.iter().find(|(known, _)| *known == name);
        let (_, source) = found.ok_or_else(|| Error::Unknown(name.to_owned()))?;
        let invalid = |problem: String| Error::Invalid {
            theme: name.to_owned(),
            problem,
        };
        let file: File = toml::from_str(source).map_err(|error| invalid(error.to_string()))?;
        let mut theme = match &file.inherits {
            Some(parent) => Self::load(parent, true_colour)?,
            None => Self::default(),
        };
        for (styles, written) in [
            (&mut theme.interface, file.interface),
            (&mut theme.syntax, file.syntax),
            (&mut theme.bare_syntax, file.bare_syntax),
        ] {
            for (role, words) in written {
                let style = parse_style(&words, true_colour)
                    .ok_or_else(|| invalid(format!("cannot read {role} = {words:?}")))?;
                styles.insert(role, style);
            }
        }
        Ok(theme)
    }

    pub fn style(&self, role: &str) -> Style {
        debug_assert!(self.interface.contains_key(role), "no style for {role}");
        self.interface.get(role).copied().unwrap_or_default()
    }

    /// The style of a token on a highlight.
    pub fn lit_syntax(&self, colour: Colour) -> Style {
        self.syntax.get(role(colour)).copied().unwrap_or_default()
    }

    /// The style of a token on the plain background.
    pub fn syntax(&self, colour: Colour) -> Style {
        let bare = self.bare_syntax.get(role(colour)).copied();
        bare.unwrap_or_else(|| self.lit_syntax(colour))
    }
}

fn role(colour: Colour) -> &'static str {
    match colour {
        Colour::Keyword => "keyword",
        Colour::String => "string",
        Colour::Escape => "escape",
        Colour::Comment => "comment",
        Colour::Number => "number",
        Colour::Constant => "constant",
        Colour::Type => "type",
        Colour::Function => "function",
        Colour::Property => "property",
        Colour::Annotation => "annotation",
        Colour::Operator => "operator",
        Colour::Punctuation => "punctuation",
        Colour::Tag => "tag",
        Colour::Heading => "heading",
        Colour::Emphasis => "emphasis",
        Colour::Strong => "strong",
        Colour::Link => "link",
    }
}

/// Reads words such as `bold 255 on #1d3b5c/24`. A colour after `/` is for 256-colour terminals.
fn parse_style(words: &str, true_colour: bool) -> Option<Style> {
    let colour = |word: &str| {
        let (exact, fallback) = word.split_once('/').unwrap_or((word, word));
        if true_colour { exact } else { fallback }
            .parse::<Color>()
            .ok()
    };
    let mut style = Style::new();
    let mut words = words.split_whitespace();
    while let Some(word) = words.next() {
        style = match word {
            "bold" => style.add_modifier(Modifier::BOLD),
            "italic" => style.add_modifier(Modifier::ITALIC),
            "underline" => style.add_modifier(Modifier::UNDERLINED),
            "reverse" => style.add_modifier(Modifier::REVERSED),
            "on" => style.bg(colour(words.next()?)?),
            _ => style.fg(colour(word)?),
        };
    }
    Some(style)
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use super::*;

    #[test]
    fn every_theme_fills_every_role() {
        let roles = |name, true_colour| {
            let theme = Theme::load(name, true_colour).unwrap();
            let roles = theme.interface.into_keys().chain(theme.syntax.into_keys());
            roles.collect::<BTreeSet<_>>()
        };
        for name in names() {
            assert_eq!(roles(name, true), roles("dark", false), "{name}");
            assert_eq!(roles(name, false), roles("dark", true), "{name}");
        }
    }

    #[test]
    fn the_default_never_puts_the_terminals_text_colour_on_a_background_of_its_own() {
        for (role, style) in Theme::load("default", false).unwrap().interface {
            assert!(style.bg.is_none() || style.fg.is_some(), "{role}");
        }
    }
}
