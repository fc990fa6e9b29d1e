//! The document: line numbers, and each character in its syntax colour on its highlight.

use std::collections::HashSet;

use ratatui::buffer::Buffer;
use ratatui::layout::{Position, Rect};
use ratatui::style::{Modifier, Style};

use super::{labels, put, put_right, span};
use crate::browser::keymap;
use crate::browser::label_colours;
use crate::browser::layout::{Glyph, Look, Row, Shade};
use crate::browser::state::App;
use crate::browser::state::editing::cursors::Mark;
use crate::browser::state::labels::index::Cover;
use crate::browser::state::labels::review;
use crate::browser::theme::Theme;
use crate::parsers::Colour;
use crate::region::{Offset, Region};

const OUTER: [&str; 2] = ["match-0", "match-1"];
const NESTED: [&str; 4] = ["nested-0", "nested-1", "nested-2", "nested-3"];
const OVERLAP: [&str; 2] = ["overlap-0", "overlap-1"];
const DOUBTFUL: [&str; 2] = ["doubtful-0", "doubtful-1"];
/// A longer current match is tinted and keeps its syntax colours, rather than glaring.
const SHORT_MATCH_BYTES: u32 = 200;

/// Draws the rows in sight, and says where the caret is.
pub fn draw(buffer: &mut Buffer, app: &App, theme: &Theme) -> Option<Position> {
    let area = app.areas.text;
    if app.rows.is_empty() {
        let message = format!(
            "Nothing matches. {} shows the whole document.",
            keymap::key("back")
        );
        put(buffer, area, vec![span(message, theme.style("quiet"))]);
    }
    let painter = Painter::new(app, theme);
    let caret_row = app.view.row_of(app.view.caret());
    let mut named = HashSet::new();
    for (index, (row, cells)) in app.rows.iter().zip(area.rows()).enumerate() {
        let gutter = Rect {
            y: cells.y,
            height: 1,
            ..app.areas.gutter
        };
        painter.gutter(buffer, gutter, row, caret_row == Some(index));
        let (taken, mut met) = painter.row(buffer, cells, row);
        met.retain(|&region| named.insert(region));
        let names = met
            .into_iter()
            .flat_map(|it| app.labelling.index.names_on(it));
        labels::margin(buffer, cells, taken, &names.collect::<Vec<_>>(), theme);
    }
    let column = app
        .view
        .column_of(app.view.caret())
        .checked_sub(app.view.left())?;
    let caret = Position::new(
        area.x.checked_add(column.try_into().ok()?)?,
        area.y + caret_row? as u16,
    );
    area.contains(caret).then_some(caret)
}

struct Painter<'a> {
    app: &'a App,
    theme: &'a Theme,
    current: Option<Region>,
    current_is_short: bool,
    /// Where a current match that displays nothing is marked, on a rendered page.
    unseen_at: Option<Offset>,
    /// The link at the caret.
    link: Option<u32>,
}

impl<'a> Painter<'a> {
    fn new(app: &'a App, theme: &'a Theme) -> Self {
        let current = review::current(app).or(app.search.current_match());
        let is_short = |region: Region| {
            region.len() <= SHORT_MATCH_BYTES
                && !app
                    .document()
                    .slice(region)
                    .trim_end()
                    .contains(['\n', '\r'])
        };
        let rendering = app.view.page().rendering();
        let unseen_at = rendering.zip(current).and_then(|(map, current)| {
            let at = map.position_of(current.start);
            (map.source_of(Region::empty_at(at)).start >= current.end).then_some(at)
        });
        Self {
            unseen_at,
            link: rendering.and_then(|map| map.run_at(app.view.caret().offset)?.look.link),
            app,
            theme,
            current,
            current_is_short: current.is_some_and(is_short),
        }
    }

    fn gutter(&self, buffer: &mut Buffer, area: Rect, row: &Row, has_caret: bool) {
        let (app, start) = (self.app, row.text.start);
        let page = app.view.page();
        let starts_line = page.pieces()[row.piece].start == start
            || matches!(page.text().as_bytes()[start as usize - 1], b'\n' | b'\r');
        let is_numbered = starts_line && page.rendering().is_none();
        let number = is_numbered.then(|| app.lines.number(start)).flatten();
        let number = number.map(|number| number.to_string()).unwrap_or_default();
        let in_current = self.current.is_some_and(|current| {
            page.shows_any(Region::new(start, row.end), |source| {
                current.crosses(source)
            })
        });
        let style = self.theme.style(if has_caret { "accent" } else { "quiet" });
        let mark = if in_current {
            span("▎", self.theme.style("scrollbar-current"))
        } else if let Some(label) = self.label_across(row) {
            let style = labels::block(app, self.theme, label.name);
            span("┊", style.unwrap_or_default())
        } else {
            span(" ", Style::new())
        };
        put_right(buffer, area, vec![span(number, style), mark]);
    }

    /// The label on a character of the page.
    fn label_on(&self, shown: Region) -> Option<(Cover<'a>, Region)> {
        let source = self.app.view.page().source_of(shown);
        let cover = self.app.labelling.index.cover(source)?;
        (!source.is_empty()).then_some((cover, source))
    }

    /// A label that comes into `row` from above, or goes on below it.
    fn label_across(&self, row: &Row) -> Option<Cover<'a>> {
        let mut glyphs = self.app.view.glyphs(row).map(|glyph| glyph.region);
        let line_break = Region::new(row.text.end, row.end);
        let first = glyphs.next().unwrap_or(line_break);
        let text = &self.app.view.page().text()[row.text.range()];
        let last = text
            .char_indices()
            .next_back()
            .map_or(line_break, |(at, _)| {
                Region::new(row.text.start + at as Offset, row.text.end)
            });
        let above = self
            .label_on(first)
            .filter(|(it, at)| it.region.start < at.start);
        let below = || {
            self.label_on(last)
                .filter(|(it, at)| it.region.end > at.end)
        };
        Some(above.or_else(below)?.0)
    }

    /// Gives the columns that the text takes, and the regions of the labels on it.
    fn row(&self, buffer: &mut Buffer, area: Rect, row: &Row) -> (usize, Vec<Region>) {
        let mut met = Vec::new();
        let view = &self.app.view;
        let sight = view.left()..view.left() + usize::from(area.width);
        let mut paint = |glyph: &Glyph| {
            let cells = glyph.column..glyph.column + glyph.width;
            let label = self.label_on(glyph.region);
            met.extend(label.map(|(cover, _)| cover.region));
            // A wide character that an edge cuts in two shows as blank.
            let is_whole = sight.start <= cells.start && cells.end <= sight.end;
            for column in cells.clone().filter(|column| sight.contains(column)) {
                let cell = &mut buffer[(area.x + (column - sight.start) as u16, area.y)];
                cell.set_style(self.style(glyph, label));
                if is_whole && column == cells.start {
                    cell.set_symbol(&glyph.symbol);
                }
            }
        };
        let mut column = row.indent;
        for glyph in view.glyphs(row) {
            column = glyph.column + glyph.width;
            paint(&glyph);
            if column > sight.end {
                break;
            }
        }
        // The line break takes a cell, so that a match on it shows.
        let is_last = row.end == view.page().pieces()[row.piece].end;
        if row.end > row.text.end || is_last {
            paint(&Glyph {
                region: Region::new(row.text.end, row.end),
                symbol: " ".into(),
                column,
                width: 1,
                stand_in: false,
            });
        }
        if column > sight.end {
            put_right(buffer, area, vec![span("›", self.theme.style("accent"))]);
        }
        (column.saturating_sub(sight.start), met)
    }

    /// A label colours the background; on a match, which has the background, it colours the text.
    fn labelled(&self, under: Style, cover: Cover, source: Region) -> Style {
        let number = self.app.labelling.legend.colour_of(cover.name).unwrap_or(0);
        let style = match self.highlight(source) {
            None => label_colours::block(self.theme, number),
            Some((role, true)) => {
                label_colours::on_match(self.theme, number, self.theme.style(role))
            }
            Some((_, false)) => under,
        };
        let is_first = source.start <= cover.region.start;
        style.add_modifier(label_colours::marks(is_first, cover.is_shared))
    }

    fn style(&self, glyph: &Glyph, label: Option<(Cover, Region)>) -> Style {
        let (at, is_ink) = (glyph.region.start, !glyph.region.is_empty());
        let style = match self.app.view.page().rendering().map(|map| map.run_at(at)) {
            None => {
                let colour = self.app.colours.at(at).filter(|_| is_ink);
                self.lit(self.highlight(glyph.region), colour)
            }
            Some(_) if self.unseen_at == Some(at) => self.theme.style("current"),
            Some(Some(run)) => self.dressed(self.highlight(run.source_of(glyph.region)), run.look),
            Some(None) => self.theme.style("quiet"),
        };
        let style = label.map_or(style, |(cover, source)| self.labelled(style, cover, source));
        if glyph.stand_in {
            style.patch(self.theme.style("stand-in"))
        } else {
            style
        }
    }

    fn dressed(&self, highlight: Option<(&'static str, bool)>, look: Look) -> Style {
        let colour = match look {
            Look { link: Some(_), .. } => Some(Colour::Link),
            Look { heading: true, .. } => Some(Colour::Heading),
            Look { code: true, .. } => Some(Colour::String),
            _ => None,
        };
        let mut style = match highlight {
            None if look.link.is_some() && look.link == self.link => self.theme.style("chosen"),
            None if look.faint && colour.is_none() => self.theme.style("quiet"),
            _ => self.lit(highlight, colour),
        };
        for (is_on, modifier) in [
            (look.bold || look.heading, Modifier::BOLD),
            (look.italic, Modifier::ITALIC),
            (look.underlined, Modifier::UNDERLINED),
            (look.struck, Modifier::CROSSED_OUT),
        ] {
            if is_on {
                style = style.add_modifier(modifier);
            }
        }
        style
    }

    fn lit(&self, highlight: Option<(&'static str, bool)>, colour: Option<Colour>) -> Style {
        match (highlight, colour) {
            (Some((role, true)), Some(colour)) => {
                self.theme.style(role).patch(self.theme.lit_syntax(colour))
            }
            (Some((role, _)), _) => self.theme.style(role),
            (None, Some(colour)) => self.theme.syntax(colour),
            (None, None) => Style::new(),
        }
    }

    /// The role of the highlight on `region`, and whether syntax colours show through it.
    fn highlight(&self, region: Region) -> Option<(&'static str, bool)> {
        if let Some(editing) = &self.app.editing {
            return Some(match editing.cursors.mark(region)? {
                Mark::Caret => ("current", false),
                Mark::Selected => ("selection", false),
                Mark::Record(index) => (OUTER[index % 2], true),
            });
        }
        let found = self.app.search.found.as_ref();
        let shades = found.map(|found| &found.shades);
        let shade = shades
            .filter(|_| !region.is_empty())
            .and_then(|shades| shades.first_in(region));
        let holds = |outer: &Region| !region.is_empty() && outer.crosses(region);
        if self.app.selection.region.as_ref().is_some_and(holds) {
            return Some((
                if shade.is_some() {
                    "selected-match"
                } else {
                    "selection"
                },
                false,
            ));
        }
        if let Some(mark) = self.app.examples.mark_on(region)
            && !region.is_empty()
            && !self.current.as_ref().is_some_and(holds)
        {
            let role = if mark.is_wanted {
                "example"
            } else {
                "counter-example"
            };
            return Some((role, false));
        }
        if self.current == Some(Region::empty_at(region.start)) {
            return Some(("current", false));
        }
        // A verdict may have changed the matches since the review began.
        if shade.is_none() && self.current.as_ref().is_some_and(holds) {
            return Some(("current", false));
        }
        if shades?.has_point(region) {
            return Some(("empty-match", false));
        }
        let (shade, owner) = shade?;
        let role = match (self.current.filter(holds), shade) {
            // Matches inside the current one keep their own shade.
            (Some(current), _) if current == owner || !current.covers(owner) => {
                return Some(if self.current_is_short {
                    ("current", false)
                } else {
                    ("current-block", true)
                });
            }
            _ if self.app.oddities.rank(owner).is_some() => return Some(("outlier", false)),
            (_, Shade::Outer(tone) | Shade::Nested(tone)) if found?.is_doubtful(owner) => {
                DOUBTFUL[usize::from(tone % 2)]
            }
            (_, Shade::Outer(tone)) => OUTER[usize::from(tone)],
            (_, Shade::Nested(tone)) => NESTED[usize::from(tone)],
            (_, Shade::Overlap(tone)) => OVERLAP[usize::from(tone)],
        };
        Some((role, true))
    }
}
