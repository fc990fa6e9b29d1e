//! The strip under the document in which the tutor speaks.

use ratatui::buffer::Buffer;
use ratatui::style::Modifier;

use super::{past, put, put_right, span, width};
use crate::browser::actions::Scope;
use crate::browser::keymap;
use crate::browser::layout::prose::Run;
use crate::browser::state::App;
use crate::browser::state::tutor::Tutor;
use crate::browser::theme::Theme;

pub fn draw(buffer: &mut Buffer, app: &App, tutor: &Tutor, theme: &Theme) {
    let area = app.areas.strip;
    let [plain, key, quiet] = ["popup", "popup-key", "popup-quiet"].map(|role| theme.style(role));
    buffer.set_style(area, plain);
    let (done, all) = tutor.progress();
    let heading = vec![
        span(
            format!(" {}  ", tutor.title()),
            plain.add_modifier(Modifier::BOLD),
        ),
        span("●".repeat(done), key),
        span("○".repeat(all - done), quiet),
    ];
    let keys = vec![
        span(keymap::key("previous-lesson"), key),
        span(" back  ", quiet),
        span(keymap::key("next-lesson"), key),
        span(" next ", quiet),
    ];
    if app.scopes().contains(&Scope::Tutor) {
        put_right(buffer, past(area, width(&heading) + 1), keys);
    }
    put(buffer, area, heading);
    for (row, area) in tutor.rows(area.width).into_iter().zip(area.rows().skip(1)) {
        let styled = |(text, is_typed): Run| span(text, if is_typed { key } else { plain });
        put(buffer, past(area, 1), row.into_iter().map(styled).collect());
    }
}
