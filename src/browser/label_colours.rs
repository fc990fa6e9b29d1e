//! How labels look, all derived from the theme's list of colours.

use ratatui::style::{Color, Modifier, Style};

use super::theme::Theme;

const BLACK: Color = Color::Indexed(16);
const WHITE: Color = Color::Indexed(231);

/// None where there are no colours.
fn colour(theme: &Theme, number: usize) -> Option<Color> {
    let style = theme.labels.get(number.checked_rem(theme.labels.len())?)?;
    style.fg.filter(|&colour| colour != Color::Reset)
}

/// Black or white, whichever reads better on `background`.
fn ink_for(background: Color) -> Color {
    let ink = |red: u8, green: u8, blue: u8| {
        let luma = 299 * u32::from(red) + 587 * u32::from(green) + 114 * u32::from(blue);
        if luma > 135_000 { BLACK } else { WHITE }
    };
    match background {
        Color::Rgb(red, green, blue) => ink(red, green, blue),
        Color::Indexed(step @ 232..) => {
            let grey = 8 + 10 * (step - 232);
            ink(grey, grey, grey)
        }
        Color::Indexed(cube @ 16..) => {
            let level = |unit: u8| [0, 95, 135, 175, 215, 255][usize::from((cube - 16) / unit % 6)];
            ink(level(36), level(6), level(1))
        }
        Color::Indexed(0 | 1 | 4 | 5 | 8)
        | Color::Black
        | Color::Red
        | Color::Blue
        | Color::Magenta
        | Color::DarkGray => Color::White,
        _ => Color::Black,
    }
}

/// A label's colour as a background.
pub fn block(theme: &Theme, number: usize) -> Style {
    colour(theme, number).map_or(Style::new(), |it| Style::new().bg(it).fg(ink_for(it)))
}

/// A label's colour as that of text on a match.
pub fn on_match(theme: &Theme, number: usize, highlight: Style) -> Style {
    let reads = |it: &Color| highlight.bg.is_some_and(|bg| ink_for(bg) != ink_for(*it));
    let colour = colour(theme, number).filter(reads);
    colour.map_or(highlight, |it| highlight.fg(it))
}

/// What tells labelled text apart in any colours, or in none.
pub fn marks(is_first: bool, is_shared: bool) -> Modifier {
    let mut marks = Modifier::UNDERLINED;
    marks.set(Modifier::BOLD, is_first || is_shared);
    marks.set(Modifier::ITALIC, is_shared);
    marks
}
