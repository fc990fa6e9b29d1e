//! The preview of `markup`: valid XML for the document, with the inserted tags set apart.

use std::ops::Range;
use std::path::Path;

use super::prompt::Question;
use super::sheets::{Product, Tool};
use super::{App, saving, tools};
use crate::browser::layout::sheet::{Cell, Row, Sheet, Target, wrapped};
use crate::diagnostic::{Diagnostic, Source};
use crate::pattern::{Context, Error, Options};
use crate::plural::counted;
use crate::tools::markup::{Failure, Marked, NOT_FEWEST, Recipe, Request};

static OPTIONS: Question = Question {
    is_pattern: false,
    ..tools::question(
        "markup",
        "--schema FILE --element title='first Line' --start p=Paragraph",
        |app, text| tools::try_out(app, Tool::Markup(text.to_owned())),
    )
};
static SAVE: Question = Question::path("save XML to", save_to);

pub fn ask(app: &mut App) {
    let answer = match app.answers.markup.as_str() {
        "" => "--schema ".to_owned(),
        last => last.to_owned(),
    };
    tools::ask_with_preview(app, &OPTIONS, &answer);
}

pub fn request(text: &str) -> Result<Request, Diagnostic> {
    let mut request = Request::parse(text)?;
    request.schema = saving::typed_path(&request.schema.to_string_lossy());
    // Each key reads it again, which a pipe or a device would not bear.
    if !request.schema.is_file() {
        let message = format!("there is no file {}", request.schema.display());
        return Err(Diagnostic::new(&Source::typed(text), 0..0, message));
    }
    Ok(request)
}

pub fn preview(
    context: &Context,
    text: &str,
    options: &Options,
    width: usize,
) -> Result<(Sheet, Product), Error> {
    let document = context.names.document();
    let outcome = match Recipe::new(&request(text)?, options) {
        Ok(mut recipe) => recipe.apply(document, context),
        Err(fault) => Err(Failure::Schema(fault)),
    };
    let refusal = |summary: &str, faults: &[Diagnostic]| {
        let rows = fault_rows(faults, document.text(), width);
        let sheet = Sheet::new(summary.to_owned(), &[("", false)], rows);
        Ok((sheet, Product::Nothing))
    };
    let marked = match outcome {
        Ok(Some(marked)) => marked,
        Ok(None) => return Ok((Sheet::saying("it is valid already"), Product::Nothing)),
        Err(Failure::Input(faults)) => return refusal("the text does not fit", &faults),
        Err(Failure::Schema(fault)) => return refusal("the options are at fault", &[fault]),
        Err(Failure::Cancelled) => return Err(Error::Cancelled),
    };
    let mut rows = xml_rows(&marked, width);
    rows.extend(fault_rows(&marked.dropped, document.text(), width));
    let mut summary = format!("{} added", counted(marked.inserted_tags.len(), "tag"));
    if !marked.dropped.is_empty() {
        summary += &format!("; {} dropped", counted(marked.dropped.len(), "piece"));
    }
    if marked.may_not_be_fewest {
        summary += &format!("; {NOT_FEWEST}");
    }
    let sheet = Sheet::new(summary, &[("", false)], rows);
    Ok((sheet, Product::Xml(marked.text.into())))
}

fn fault_rows(faults: &[Diagnostic], document: &str, width: usize) -> Vec<Row> {
    let mut rows = Vec::new();
    for fault in faults {
        let (message, target) = match fault.source.text == document {
            true => (fault.summary(), Target::Place(fault.span.clone().into())),
            false => (fault.to_string(), Target::Nothing),
        };
        let row = |line: &String| Row::new(vec![Cell::plain(line)], target.clone());
        rows.extend(wrapped(&message, width).iter().map(row));
    }
    rows
}

fn xml_rows(marked: &Marked, width: usize) -> Vec<Row> {
    let (mut rows, mut start, mut tags) = (Vec::new(), 0, &marked.inserted_tags[..]);
    for line in marked.text.replace(['\t', '\r'], " ").split_inclusive('\n') {
        let mut at = start;
        for text in wrapped(line, width) {
            let end = at + text.len();
            tags = &tags[tags.partition_point(|tag| tag.end <= at)..];
            let within = |tag: &Range<usize>| tag.start.max(at) - at..tag.end.min(end) - at;
            let additions = tags.iter().take_while(|tag| tag.start < end).map(within);
            let cell = Cell {
                additions: additions.collect(),
                text,
                ..Cell::default()
            };
            rows.push(Row::new(vec![cell], Target::Nothing));
            at = end;
        }
        start += line.len();
    }
    rows
}

pub fn save(app: &mut App) {
    let path = saving::suggested_name(app, "document", "xml");
    saving::ask(app, &SAVE, &path);
}

fn save_to(app: &mut App, typed: &str) {
    let xml = match &app.pane.product {
        Some(Product::Xml(xml)) => Ok(xml.clone()),
        Some(_) => Err("there is no new XML"),
        None => Err("the XML is still on its way"),
    };
    let write = |path: &Path| saving::write_bytes(path, xml?.as_bytes());
    if let Some(name) = saving::write_to(app, &SAVE, typed, write) {
        app.tell(format!("saved {name}"));
    }
}
