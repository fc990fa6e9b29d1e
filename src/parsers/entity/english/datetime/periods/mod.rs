//! Stretches of days. A range runs up to its end and leaves that day out: May ends on 1 June.

mod between;
mod counted;
mod named;
mod stretch;
#[cfg(test)]
mod tests;

use super::resolution::{Kind, Resolution};
use crate::parsers::entity::english::Reference;
use crate::parsers::entity::grammar::Found;

pub fn resolve(found: &Found, reference: &Reference) -> Option<Resolution> {
    let today = reference.now.date();
    let readings = match found.text_of("form")? {
        "range" => between::ends(found, reference)?,
        "days" => between::days_of_month(found, reference)?,
        "weekdays" => vec![between::days_of_week(found, reference)?],
        "workdays" => vec![counted::workdays(found, today)?],
        "count" => vec![counted::units(found, today)?],
        "length" | "within" | "beyond" | "lasting" => vec![counted::length(found, reference)?],
        "edge" => counted::edge(found, reference)?,
        "rest" | "so_far" | "to_date" => vec![counted::cut_at_today(found, today)?],
        _ => named::readings(found, reference)?,
    };
    Some(Resolution::new(Kind::DateRange, readings))
}
