//! How many colours the terminal has, and how a theme's words become styles within them.

use std::env;

use ratatui::style::{Color, Modifier, Style};

use crate::settings::Colours;

/// Terminals whose names don't say that they have 256 colours.
const COLOURFUL: &[&str] = &[
    "256",
    "direct",
    "kitty",
    "alacritty",
    "ghostty",
    "wezterm",
    "foot",
];
const CUBE_LEVELS: [u8; 6] = [0, 95, 135, 175, 215, 255];

/// What the environment says of the terminal.
pub fn detect() -> Colours {
    match (env::var("COLORTERM").as_deref(), env::var("TERM")) {
        (Ok("truecolor" | "24bit"), _) => Colours::Full,
        (_, Ok(name)) if !COLOURFUL.iter().any(|sign| name.contains(sign)) => Colours::Basic,
        _ => Colours::Indexed,
    }
}

/// Reads words such as `bold 255 on #1d3b5c/24`, or gives the one at fault. A colour after `/` is
/// for terminals without full colour.
pub fn parse_style(words: &str, colours: Colours) -> Result<Style, &str> {
    let colour = |word: &str| {
        let (exact, fallback) = word.split_once('/').unwrap_or((word, word));
        Some(match (exact.parse().ok()?, fallback.parse().ok()?) {
            (exact, _) if colours == Colours::Full => exact,
            (_, Color::Rgb(red, green, blue)) => Color::Indexed(nearest([red, green, blue])),
            (_, fallback) => fallback,
        })
    };
    let mut style = Style::new();
    let mut words = words.split_whitespace();
    while let Some(word) = words.next() {
        style = match word {
            "bold" => style.add_modifier(Modifier::BOLD),
            "dim" => style.add_modifier(Modifier::DIM),
            "italic" => style.add_modifier(Modifier::ITALIC),
            "underline" => style.add_modifier(Modifier::UNDERLINED),
            "reverse" => style.add_modifier(Modifier::REVERSED),
            "on" => {
                let word = words.next().ok_or(word)?;
                style.bg(colour(word).ok_or(word)?)
            }
            _ => style.fg(colour(word).ok_or(word)?),
        };
    }
    Ok(style)
}

/// Whether a terminal can show a style that was read for it.
pub fn fits(style: Style, colours: Colours) -> bool {
    let mut used = style.fg.into_iter().chain(style.bg);
    match colours {
        Colours::None => used.next().is_none(),
        Colours::Basic => !used.any(|colour| matches!(colour, Color::Indexed(16..))),
        Colours::Indexed | Colours::Full => true,
    }
}

/// The nearest of the 240 colours that are the same on every terminal.
fn nearest(wanted: [u8; 3]) -> u8 {
    let distance = |index: &u8| -> u32 {
        let levels = match index - 16 {
            cube @ ..216 => [cube / 36, cube / 6 % 6, cube % 6].map(|at| CUBE_LEVELS[at as usize]),
            grey => [8 + 10 * (grey - 216); 3],
        };
        let gaps = levels.into_iter().zip(wanted).map(|(a, b)| a.abs_diff(b));
        gaps.map(|gap| u32::from(gap).pow(2)).sum()
    };
    (16..=255).min_by_key(distance).unwrap_or_default()
}
