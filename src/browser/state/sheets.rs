//! Runs a tool, on the commands' own code, and sets out its result as a sheet.

use std::collections::HashMap;
use std::sync::{Arc, LazyLock};

use regex::Regex;

use super::labels::listing;
use super::{App, markup};
use crate::browser::layout::sheet::{Cell, Row, Sheet, Target, wrapped};
use crate::diagnostic::{Diagnostic, Source};
use crate::document::{Content, Displayed, Edit};
use crate::labels::Labels;
use crate::pattern::{self, Context, Error, Matches, Names, Options, Pattern, TokenClass};
use crate::plural::counted;
use crate::region::{Locator, Region};
use crate::tools::change::Change;
use crate::tools::extract::{self, Field, Table};
use crate::tools::key::Key;
use crate::tools::stats::{self, Heading, Stats, Summary};
use crate::tools::template::Template;
use crate::tools::{explain, omit, replace, sort};

/// How much of its line a preview shows to either side of a change.
const CONTEXT_BYTES: usize = 60;

/// A tool, with what was typed for it.
#[derive(Clone)]
pub enum Tool {
    Extract(String),
    Stats(String),
    Explain,
    Warnings,
    Labels,
    /// Its sheet comes from the examples, not from the matches.
    Offers,
    Replace(String),
    Omit,
    Rearrange,
    Markup(String),
}

pub enum Product {
    Nothing,
    Table(Arc<Table>),
    Xml(Arc<str>),
    /// With the verb that reports it done.
    Change(Change, &'static str),
}

/// What a tool takes from the browser to its thread.
pub struct Subject {
    pattern: Option<Pattern>,
    matches: Option<Arc<Matches>>,
    options: Options,
    order: sort::Order,
    labels: Arc<Labels>,
    warnings: Vec<String>,
    width: usize,
}

impl Subject {
    pub fn new(app: &App) -> Self {
        let search = &app.search;
        let warnings = search.failure.iter().chain(search.all_warnings());
        Self {
            pattern: search.pattern.clone(),
            matches: search.found.as_ref().map(|found| found.answer.clone()),
            options: app.options.clone(),
            order: app.arrangement.order(),
            labels: app.labelling.labels.clone(),
            warnings: warnings
                .map(Diagnostic::to_string)
                .chain(app.rules.iter().flat_map(|rules| rules.messages()))
                .chain(app.notes.clone())
                .collect(),
            width: usize::from(app.areas.body.width).saturating_sub(3),
        }
    }
}

impl Tool {
    pub fn title(&self) -> &'static str {
        match self {
            Self::Extract(_) => "Table",
            Self::Stats(_) => "Stats",
            Self::Explain => "Explain",
            Self::Warnings => "Warnings",
            Self::Labels => "Labels",
            Self::Offers => "Offers",
            Self::Replace(_) => "Replace",
            Self::Omit => "Omit",
            Self::Rearrange => "Rearrange",
            Self::Markup(_) => "Markup",
        }
    }

    /// Whether its sheet is made for one width.
    pub fn wraps(&self) -> bool {
        matches!(self, Self::Warnings | Self::Markup(_))
    }

    pub fn changes_the_document(&self) -> bool {
        matches!(self, Self::Replace(_) | Self::Omit | Self::Rearrange)
    }

    /// Says what is wrong with what was typed. Reads no text.
    pub fn check(&self, options: &Options, names: &dyn Names) -> Result<(), Diagnostic> {
        match self {
            Self::Extract(text) => fields(text, options, names).map(drop),
            Self::Stats(text) => key(text, options, names).map(drop),
            Self::Replace(text) => Template::parse(text, options)?.check(names).map(drop),
            Self::Markup(text) => markup::request(text).map(drop),
            _ => Ok(()),
        }
    }

    pub fn run(&self, context: &Context, subject: &Subject) -> Result<(Sheet, Product), Error> {
        let (options, names) = (&subject.options, context.names);
        let sheet = match (self, &subject.pattern, &subject.matches) {
            (Self::Warnings, ..) => warnings(subject),
            (Self::Markup(text), ..) => {
                return markup::preview(context, text, options, subject.width);
            }
            (Self::Labels, ..) => {
                let displayed = names.displayed(&context.cancel)?;
                listing::sheet(&subject.labels, names.document(), displayed.as_deref())
            }
            (Self::Explain, Some(pattern), _) => explanation(context, pattern)?,
            (Self::Explain | Self::Offers, ..) | (_, _, None) => Sheet::saying("no matches"),
            (Self::Stats(text), _, Some(matches)) => {
                figures(context, matches, key(text, options, names)?.as_ref())?
            }
            (Self::Extract(text), _, Some(matches)) => {
                let table = extract::extract(context, matches, &fields(text, options, names)?)?;
                return Ok((rows_of(context, &table)?, Product::Table(Arc::new(table))));
            }
            (Self::Replace(text), _, Some(matches)) => {
                let change = replace::replace(context, matches, &Template::parse(text, options)?)?;
                return preview(context, matches, change, ["replace", "replaced"]);
            }
            (Self::Omit, _, Some(matches)) => {
                return preview(
                    context,
                    matches,
                    omit::omit(context, matches)?,
                    ["omit", "omitted"],
                );
            }
            (Self::Rearrange, _, Some(matches)) => {
                let change = sort::rearrange(context, matches, &subject.order)?;
                return preview(context, matches, change, ["rearrange", "rearranged"]);
            }
        };
        Ok((sheet, Product::Nothing))
    }
}

/// A typed key; none if nothing is typed.
pub fn key(text: &str, options: &Options, names: &dyn Names) -> Result<Option<Key>, Diagnostic> {
    let key = Key::parse(text, options)?;
    key.check(names)?;
    Ok((!text.trim().is_empty()).then_some(key))
}

/// The fields on one line. A pattern may hold commas, so a field ends at `;` or at the next `NAME=`.
fn fields(text: &str, options: &Options, names: &dyn Names) -> Result<Vec<Field>, Diagnostic> {
    static BREAK: LazyLock<Regex> = LazyLock::new(|| {
        Regex::new(r"(;\s*|[,\s]+)(?:[\w-]+\s*=(?:[^=]|$)|$)|;").expect("the regex is valid")
    });
    let mut quoted = Vec::from_iter(pattern::classify(text));
    quoted.retain(|(_, class)| matches!(class, TokenClass::Literal | TokenClass::Regex));
    let breaks = BREAK
        .captures_iter(text)
        .filter_map(|found| found.get(1).or(found.get(0)));
    let breaks = breaks.map(|found| found.range());
    let breaks = breaks.filter(|gap| !quoted.iter().any(|(span, _)| span.contains(&gap.start)));
    let (mut fields, mut start) = (Vec::new(), 0);
    for gap in breaks.chain(std::iter::once(text.len()..text.len())) {
        let part = &text[start..gap.start];
        let in_line = |mut fault: Diagnostic| {
            if fault.source.text == part {
                fault.span = start + fault.span.start..start + fault.span.end;
                fault.source = Source::typed(text);
            }
            fault
        };
        if !part.trim().is_empty() {
            let field = Field::parse(part, options).map_err(in_line)?;
            field.key.check(names).map_err(in_line)?;
            fields.push(field);
        }
        start = gap.end;
    }
    Ok(fields)
}

fn line_number(locator: &mut Locator, region: Region) -> Cell {
    Cell::styled(&locator.locate(region.start).line.to_string(), "quiet")
}

fn rows_of(context: &Context, table: &Table) -> Result<Sheet, Error> {
    let mut locator = Locator::new(context.names.document().text());
    let mut rows = Vec::new();
    for (&region, row) in table.places.iter().zip(&table.rows) {
        context.cancel.check()?;
        let mut cells = vec![line_number(&mut locator, region)];
        cells.extend(
            row.iter()
                .map(|cell| Cell::plain(cell.as_deref().unwrap_or("").trim())),
        );
        rows.push(Row::new(cells, Target::Place(region)));
    }
    let is_numeric = |column: usize| {
        let mut cells = table.rows.iter().filter_map(|row| row[column].as_deref());
        cells.all(|cell| cell.bytes().all(|byte| b"0123456789,.+-%$".contains(&byte)))
    };
    let mut columns = vec![("", true)];
    let headings = table.header.iter().enumerate();
    columns.extend(headings.map(|(column, name)| (name.as_str(), is_numeric(column))));
    Ok(Sheet::new(counted(rows.len(), "row"), &columns, rows))
}

fn figures(context: &Context, matches: &Matches, by: Option<&Key>) -> Result<Sheet, Error> {
    let summaries = Stats::of(context, matches, by)?.summaries();
    if by.is_none() && summaries.len() < 2 {
        let total = summaries.into_iter().next().unwrap_or_default();
        let figures = total.named();
        let figures = figures.filter_map(|(name, figure)| Some((name, figure?.for_people())));
        let lines = total.unit.iter().map(|unit| ("unit", unit.clone()));
        let rows = lines.chain(figures).map(|(name, text)| {
            Row::new(vec![Cell::plain(name), Cell::plain(&text)], Target::Nothing)
        });
        let columns = [("", false), ("", true)];
        return Ok(Sheet::new(String::new(), &columns, rows.collect()));
    }

    let mut members: HashMap<Heading, Vec<Region>> = HashMap::new();
    let keys = by.map(|by| by.texts(context, matches, matches.regions()));
    let mut keys = keys.transpose()?.into_iter().flatten();
    for &region in matches.regions().iter() {
        let (key, value) = (keys.next().flatten(), matches.value(region));
        let heading = stats::heading(key.as_deref(), value.as_ref());
        members.entry(heading).or_default().push(region);
    }
    let greatest = summaries.iter().map(|each| each.count).max().unwrap_or(1);
    let has_units = summaries.iter().any(|each| each.unit.is_some());
    let shown = match summaries.iter().any(Summary::has_figures) {
        true => usize::MAX,
        false => 2,
    };
    let row = |summary: &Summary| {
        let named = |name: &Option<String>| {
            (name.as_deref()).map_or_else(|| Cell::styled("(none)", "quiet"), Cell::plain)
        };
        let mut cells = Vec::from_iter(by.map(|_| named(&summary.key)));
        cells.extend(has_units.then(|| named(&summary.unit)));
        let after_count = cells.len() + 1;
        cells.extend(summary.named().take(shown).map(|(_, figure)| {
            Cell::plain(&figure.map(|each| each.for_people()).unwrap_or_default())
        }));
        cells.insert(after_count, Cell::bar(summary.count, greatest));
        let regions = members.remove(&(summary.key.clone(), summary.unit.clone()));
        Row::new(cells, Target::Regions(regions.unwrap_or_default().into()))
    };
    let rows: Vec<Row> = summaries.iter().map(row).collect();
    let mut columns = Vec::from_iter(by.map(|_| ("key", false)));
    columns.extend(has_units.then_some(("unit", false)));
    let after_count = columns.len() + 1;
    let blank = Summary::default();
    columns.extend(blank.named().take(shown).map(|(name, _)| (name, true)));
    columns.insert(after_count, ("", false));
    Ok(Sheet::new(counted(rows.len(), "group"), &columns, rows))
}

fn explanation(context: &Context, pattern: &Pattern) -> Result<Sheet, Error> {
    let steps = pattern.explain(context)?;
    let culprit = explain::ran_out(&steps);
    let branches = explain::branches(&steps);
    let rows = steps
        .iter()
        .zip(branches)
        .enumerate()
        .map(|(index, (step, branch))| {
            let (count, label) = (explain::count_text(step), branch + &step.label);
            let cells = if culprit == Some(index) {
                [count, label + "  ← ran out here"].map(|text| Cell::styled(&text, "ran-out"))
            } else {
                [Cell::styled(&count, "quiet"), Cell::plain(&label)]
            };
            Row::new(cells.into(), Target::Regions(step.regions.clone()))
        });
    let summary = culprit.map(|index| format!("nothing from {}", steps[index].label));
    let mut sheet = Sheet::new(
        summary.unwrap_or_default(),
        &[("", true), ("", false)],
        rows.collect(),
    );
    sheet.salient = culprit;
    Ok(sheet)
}

fn warnings(subject: &Subject) -> Sheet {
    if subject.warnings.is_empty() {
        return Sheet::saying("none");
    }
    let lines = wrapped(&subject.warnings.join("\n\n"), subject.width);
    let rows = lines
        .iter()
        .map(|line| Row::new(vec![Cell::plain(line)], Target::Nothing));
    Sheet::new(String::new(), &[("", false)], rows.collect())
}

/// The old and the new text of each change, in its line.
fn preview(
    context: &Context,
    matches: &Matches,
    change: Change,
    [verb, done]: [&'static str; 2],
) -> Result<(Sheet, Product), Error> {
    let document = context.names.document();
    let (text, mut rows) = (document.text(), Vec::new());
    let mut locator = Locator::new(text);
    let wording = matches.wording();
    let view = wording.displayed().map(Displayed::view);
    let goes_on = |a: &Edit, b: &Edit| b.region == Region::empty_at(a.region.end);
    for edits in change.edits.chunk_by(goes_on) {
        context.cancel.check()?;
        let region = edits[0].region;
        let new = edits.iter().map(|edit| match &edit.content {
            Content::Text(text) => text,
            Content::Moved(from) => wording.text_for_people(document, *from),
        });
        let (text, shown) = view.map_or((text, region), |view| (view.text(), view.shown(region)));
        let (start, end) = (shown.start as usize, shown.end as usize);
        let before = &text[text.floor_char_boundary(start.saturating_sub(CONTEXT_BYTES))..start];
        let before = before
            .rsplit(['\n', '\r'])
            .next()
            .unwrap_or("")
            .trim_start();
        let after = &text[end..text.floor_char_boundary(end + CONTEXT_BYTES)];
        let old = wording.text_for_people(document, region);
        let after = after
            .split(['\n', '\r'])
            .next()
            .filter(|_| !old.ends_with(['\n', '\r']));
        let cell = |text: &str, role| Cell::styled(text, role).between(before, after.unwrap_or(""));
        let new: String = new.collect();
        // Indentation that stays would only take room.
        let alike = old.bytes().zip(new.bytes());
        let indent = alike
            .take_while(|(a, b)| a == b && b" \t".contains(a))
            .count();
        let cells = vec![
            line_number(&mut locator, region),
            cell(&old[indent..], "old-text"),
            cell(&new[indent..], "new-text"),
        ];
        rows.push(Row::new(cells, Target::Place(region)));
    }
    let mut summary = vec![if rows.is_empty() {
        "nothing would change".to_owned()
    } else {
        format!("{} to {verb}", counted(change.taken, "match"))
    }];
    summary.extend(change.notes());
    let columns = [("", true), ("old", false), ("new", false)];
    Ok((
        Sheet::new(summary.join("; "), &columns, rows),
        Product::Change(change, done),
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::Document;
    use crate::parsers::Catalogue;

    #[test]
    fn fields_end_at_the_next_name_or_a_semicolon() {
        let structure = Catalogue::built_in().open(Arc::new(Document::from_text("", "")), None);
        for (text, names) in [
            ("a=Word b = Number, c=Line, contains \"x\"", "a|b|c"),
            ("a=\"x, b=\"; Number >= 5; .name, ", "a|Number >= 5|name"),
            ("", ""),
        ] {
            let fields = fields(text, &Options::default(), &structure).unwrap();
            assert_eq!(
                Vec::from_iter(fields.into_iter().map(|each| each.name)).join("|"),
                names
            );
        }
    }
}
