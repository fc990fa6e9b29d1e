//! The scrollbar: a map of the page, with the part in sight and a mark wherever there are matches.

use ratatui::buffer::Buffer;

use crate::browser::layout::Spot;
use crate::browser::state::App;
use crate::browser::theme::Theme;
use crate::region::Region;

pub fn draw(buffer: &mut Buffer, app: &App, theme: &Theme) {
    let (area, page) = (app.areas.scrollbar, app.view.page());
    let (Some(first), Some(last), false) = (app.rows.first(), app.rows.last(), area.is_empty())
    else {
        return;
    };
    let height = f64::from(area.height);
    let (top, bottom) = (
        page.fraction(first.start()),
        page.fraction(last.spot(last.end)),
    );
    let all_in_sight = top == 0.0 && last.spot(last.end) == page.spot_at(1.0);
    let thumb = (top * height) as usize..(bottom * height).ceil() as usize;
    let current = app
        .search
        .current_match()
        .map(|current| page.spot(current.start));
    for (index, position) in area.positions().enumerate() {
        let (from, to) = match app.rows.get(index) {
            Some(row) if all_in_sight => (row.start(), row.spot(row.end)),
            None if all_in_sight => break,
            _ => (
                page.spot_at(index as f64 / height),
                page.spot_at((index + 1) as f64 / height),
            ),
        };
        let cell = &mut buffer[position];
        if !all_in_sight && thumb.contains(&index) {
            cell.set_style(theme.style("scrollbar-thumb"));
        }
        if current.is_some_and(|current| (from..to).contains(&current)) {
            cell.set_symbol("▐")
                .set_style(theme.style("scrollbar-current"));
        } else if has_matches(app, from, to) {
            cell.set_symbol("▐")
                .set_style(theme.style("scrollbar-mark"));
        }
    }
}

/// A filtered or sorted page is all matches, so marks would say nothing there.
fn has_matches(app: &App, from: Spot, to: Spot) -> bool {
    let page = app.view.page();
    let found = app.search.found.as_ref().filter(|_| page.is_whole());
    let shown = Region::new(from.offset, to.offset);
    found.is_some_and(|found| page.shows_any(shown, |source| found.shades.touch(source)))
}
