//! What the browser holds out to the user: patterns to start with, and signs in the gutter.

use ratatui::buffer::Buffer;
use ratatui::layout::Rect;
use ratatui::style::Style;

use super::{put, span, width};
use crate::browser::actions::{self, Scope};
use crate::browser::keymap::key;
use crate::browser::state::{App, picking, suggestions};
use crate::browser::theme::Theme;
use crate::region::Region;

/// Fills the empty line of the pattern.
pub fn invitation(buffer: &mut Buffer, area: Rect, app: &App, theme: &Theme) {
    let quiet = theme.style("quiet");
    let mut spans = vec![span(format!("press {} to type, or", key("pattern")), quiet)];
    if app.scopes().contains(&Scope::Suggesting) {
        let keys = actions::within(&[Scope::Suggesting]).map(|action| action.keys().next());
        for (key, pattern) in keys.zip(suggestions::offered(app)) {
            let offer = [
                span(
                    format!("  {} ", key.unwrap_or_default()),
                    theme.style("accent"),
                ),
                span(pattern, Style::new()),
            ];
            if key.is_some() && width(&spans) + width(&offer) <= area.width.into() {
                spans.extend(offer);
            }
        }
    }
    if spans.len() == 1 {
        spans = vec![span(
            format!("press {} and type a pattern", key("pattern")),
            quiet,
        )];
    }
    put(buffer, area, spans);
}

/// Signs the rows that hold something picked, an example, a wrong match or an outlier.
pub fn marks(buffer: &mut Buffer, app: &App, theme: &Theme) {
    for (row, cells) in app.rows.iter().zip(app.areas.gutter.rows()) {
        let (page, shown) = (app.view.page(), Region::new(row.text.start, row.end));
        let shows = |region: Region| page.shows_any(shown, |source| region.crosses(source));
        let is_picked = |source| picking::marked(app).any(|mark| mark.crosses(source));
        let mark = app.examples.marks().iter().rfind(|it| shows(it.region));
        let (sign, role) = match mark {
            Some(mark) if mark.is_wanted => ("✓", "example"),
            Some(_) => ("✗", "counter-example"),
            None if app.picking.is_some() && page.shows_any(shown, is_picked) => ("●", "accent"),
            None if app.oddities.all().iter().any(|it| shows(it.region)) => ("◆", "outlier"),
            None => continue,
        };
        put(buffer, cells, vec![span(sign, theme.style(role))]);
    }
}
