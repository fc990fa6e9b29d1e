//! Colours, from the TOML files in `themes/` and the user's own. Drawing asks for a style by the
//! name of its role.

use std::collections::{BTreeMap, HashMap};
use std::path::PathBuf;
use std::sync::Arc;
use std::{env, fs};

use ratatui::buffer::Buffer;
use ratatui::style::{Color, Style};
use serde::Deserialize;
use toml::Spanned;

use super::palette::{fits, parse_style};
use crate::diagnostic::{Diagnostic, Source};
use crate::folders;
use crate::parsers::Colour;
use crate::settings::{self, Colours};

const BUILT_IN: &[(&str, &str)] = &[
    ("default", include_str!("../../themes/default.toml")),
    ("dark", include_str!("../../themes/dark.toml")),
    ("light", include_str!("../../themes/light.toml")),
    (
        "high-contrast",
        include_str!("../../themes/high-contrast.toml"),
    ),
    ("terminal", include_str!("../../themes/terminal.toml")),
    ("monochrome", include_str!("../../themes/monochrome.toml")),
];
/// The built-in theme that names every role and inherits none.
const ROOT: &str = "dark";

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error("no theme is called {0:?}; choose from {names}", names = names().join(", "))]
    Unknown(String),
    #[error(transparent)]
    File(#[from] settings::Error),
}

impl From<Diagnostic> for Error {
    fn from(diagnostic: Diagnostic) -> Self {
        Self::File(diagnostic.into())
    }
}

impl Error {
    /// Points at where an unknown theme was named.
    pub fn named_at(self, source: &Arc<Source>, name: &Spanned<String>) -> Self {
        match self {
            Self::Unknown(_) => Diagnostic::new(source, name.span(), self.to_string()).into(),
            Self::File(_) => self,
        }
    }
}

fn users_folder() -> Option<PathBuf> {
    Some(folders::configuration().ok()??.join("themes"))
}

fn names() -> Vec<String> {
    let entries = users_folder().and_then(|folder| fs::read_dir(folder).ok());
    let mut own: Vec<String> = (entries.into_iter().flatten().flatten())
        .filter_map(|entry| {
            Some(
                entry
                    .file_name()
                    .to_str()?
                    .strip_suffix(".toml")?
                    .to_owned(),
            )
        })
        .filter(|name| built_in(name).is_none())
        .collect();
    own.sort();
    let built_in = BUILT_IN.iter().map(|(name, _)| (*name).to_owned());
    built_in.chain(own).collect()
}

fn built_in(name: &str) -> Option<Arc<Source>> {
    let (_, text) = BUILT_IN.iter().find(|(known, _)| *known == name)?;
    Some(Source::file(name, *text))
}

type Roles = BTreeMap<Spanned<String>, Spanned<String>>;

#[derive(Default, Deserialize)]
#[serde(default, deny_unknown_fields)]
struct File {
    #[serde(rename = "version")]
    _version: u32,
    inherits: Option<Spanned<String>>,
    labels: Option<Vec<Spanned<String>>>,
    interface: Roles,
    syntax: Roles,
    #[serde(rename = "bare-syntax")]
    bare_syntax: Roles,
}

#[derive(Default)]
pub struct Theme {
    /// The colours of labels, in turn.
    pub labels: Vec<Style>,
    interface: HashMap<String, Style>,
    syntax: HashMap<String, Style>,
    /// Takes the place of `syntax` on the terminal's own background.
    bare_syntax: HashMap<String, Style>,
}

impl Theme {
    /// The theme of that name, or one to suit what the terminal says of its background. Where it
    /// needs more colours than there are, a plainer theme fills in.
    pub fn choose(name: Option<&str>, colours: Colours) -> Result<Self, Error> {
        let background = env::var("COLORFGBG").unwrap_or_default();
        let suited = match background.rsplit(';').next() {
            Some("7" | "15") => "light",
            _ => "default",
        };
        let theme = Self::load(name.unwrap_or(suited), colours, Some(&[]))?;
        let plainer = match colours {
            Colours::None => "monochrome",
            Colours::Basic => "terminal",
            Colours::Indexed | Colours::Full => return Ok(theme),
        };
        Ok(theme.within(colours, Self::load(plainer, colours, None)?))
    }

    /// `heirs` are the user's themes that led here. With none, only built-in themes count.
    fn load(name: &str, colours: Colours, heirs: Option<&[&str]>) -> Result<Self, Error> {
        // A user's `dark` may inherit the built-in one.
        let may_be_own = heirs.is_some_and(|heirs| !heirs.contains(&name));
        let own = match users_folder().filter(|_| may_be_own) {
            Some(folder) => settings::read_if_present(&folder.join(format!("{name}.toml")))?,
            None => None,
        };
        let heirs = (heirs.filter(|_| own.is_some())).map(|heirs| [heirs, &[name]].concat());
        let source = (own.or_else(|| built_in(name))).ok_or(Error::Unknown(name.to_owned()))?;
        let file: File = settings::parse(&source)?;
        let is_root = name == ROOT && heirs.is_none();
        let mut theme = match &file.inherits {
            Some(parent) => {
                let wanted = parent.get_ref().as_str();
                let is_heir = heirs.as_ref().is_some_and(|heirs| heirs.contains(&wanted));
                if is_heir && built_in(wanted).is_none() {
                    let message = format!("`{wanted}` would inherit from itself");
                    return Err(Diagnostic::new(&source, parent.span(), message).into());
                }
                Self::load(wanted, colours, heirs.as_deref())
                    .map_err(|error| error.named_at(&source, parent))?
            }
            None if is_root => Self::default(),
            None => Self::load("default", colours, None)?,
        };
        if let Some(labels) = &file.labels {
            let styles = labels.iter().map(|it| read_style(&source, it, colours));
            theme.labels = styles.collect::<Result<_, _>>()?;
        }
        let read = |written: Roles, known: &HashMap<String, Style>| {
            let entry = |(role, words): (Spanned<String>, Spanned<String>)| {
                if !is_root && !known.contains_key(role.get_ref()) {
                    let roles = known.keys().map(String::as_str);
                    return Err(settings::unknown(&source, "role", &role, roles));
                }
                Ok((role.into_inner(), read_style(&source, &words, colours)?))
            };
            written
                .into_iter()
                .map(entry)
                .collect::<Result<Vec<_>, _>>()
        };
        theme
            .interface
            .extend(read(file.interface, &theme.interface)?);
        for (role, style) in read(file.syntax, &theme.syntax)? {
            theme.bare_syntax.remove(&role);
            theme.syntax.insert(role, style);
        }
        theme
            .bare_syntax
            .extend(read(file.bare_syntax, &theme.syntax)?);
        Ok(theme)
    }

    /// `plainer`, with each of this theme's styles that the terminal can show.
    fn within(self, colours: Colours, mut plainer: Self) -> Self {
        if self.labels.iter().all(|style| fits(*style, colours)) {
            plainer.labels = self.labels;
        }
        let shown = |(_, style): &(String, Style)| fits(*style, colours);
        plainer
            .interface
            .extend(self.interface.into_iter().filter(shown));
        // A token's colour was chosen for this theme's highlights, so it stays off the others.
        let syntax = self.syntax.into_iter().chain(self.bare_syntax);
        plainer.bare_syntax.extend(syntax.filter(shown));
        plainer
    }

    /// Gives the theme's own ink and paper, if it has them, to whatever was drawn without any.
    pub fn fill(&self, buffer: &mut Buffer) {
        let page = self.style("page");
        for cell in &mut buffer.content {
            for (colour, own) in [(&mut cell.fg, page.fg), (&mut cell.bg, page.bg)] {
                *colour = own.filter(|_| *colour == Color::Reset).unwrap_or(*colour);
            }
        }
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

fn read_style(
    source: &Arc<Source>,
    words: &Spanned<String>,
    colours: Colours,
) -> Result<Style, Diagnostic> {
    parse_style(words.get_ref(), colours).map_err(|word| {
        Diagnostic::new(
            source,
            words.span(),
            format!("cannot read `{word}` in this style"),
        )
        .with_hint("write a style as in \"bold white on #1c3d6e\"")
    })
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn no_theme_puts_the_terminals_text_colour_on_a_background_of_its_own() {
        for (name, _) in BUILT_IN {
            for (role, style) in Theme::load(name, Colours::Indexed, None).unwrap().interface {
                assert!(style.bg.is_none() || style.fg.is_some(), "{name}: {role}");
            }
        }
    }

    #[test]
    fn the_plainer_themes_keep_within_their_colours() {
        for (name, colours) in [("terminal", Colours::Basic), ("monochrome", Colours::None)] {
            let theme = Theme::load(name, colours, None).unwrap();
            for (role, style) in [theme.interface, theme.syntax, theme.bare_syntax]
                .iter()
                .flatten()
            {
                assert!(fits(*style, colours), "{name}: {role}");
            }
        }
    }
}
