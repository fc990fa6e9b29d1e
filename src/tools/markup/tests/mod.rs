mod conformance;
mod guides;
mod limits;
mod minimum;
mod normalizing;
mod validating;

use super::normalize::Options;
use super::{Failure, Marked, Schema, check, make_valid};
use crate::cancel::Cancel;
use crate::diagnostic::Source;
use crate::document::xml::Xml;

/// Documents of titles, paragraphs, lists and nested sections.
const OUTLINE: &str = include_str!("../../../../samples/outline.rnc");

fn schema(text: &str) -> Schema {
    Schema::read(&Source::file("schema", text)).unwrap_or_else(|error| panic!("{error}"))
}

fn is_valid(schema: &mut Schema, xml: &str) -> bool {
    check(schema, &Source::file("input", xml)).is_ok()
}

fn messages(failure: Failure) -> Vec<String> {
    match failure {
        Failure::Input(faults) => faults.into_iter().map(|fault| fault.message).collect(),
        other => panic!("{other:?}"),
    }
}

fn marked(schema: &mut Schema, input: &str, may_drop: bool) -> Result<Marked, Failure> {
    let xml = Xml::read(&Source::file("input", input)).map_err(Failure::input)?;
    let options = Options {
        may_drop,
        is_fragment: false,
    };
    let unchanged = || Marked {
        text: input.to_owned(),
        ..Marked::default()
    };
    Ok(make_valid(schema, &xml, options, &Cancel::default())?.unwrap_or_else(unchanged))
}

/// The output, or else the error's message.
fn normalized(schema_text: &str, input: &str) -> String {
    match marked(&mut schema(schema_text), input, false) {
        Ok(marked) => {
            assert!(!marked.may_not_be_fewest);
            marked.text
        }
        Err(failure) => messages(failure).join("\n"),
    }
}
