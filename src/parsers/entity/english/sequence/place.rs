//! States and ZIP codes.

use serde_json::json;

use super::{Found, Meaning, Reference, Sequence};

pub const STATES: [(&str, &str); 52] = [
    ("AL", "Alabama"),
    ("AK", "Alaska"),
    ("AZ", "Arizona"),
    ("AR", "Arkansas"),
    ("CA", "California"),
    ("CO", "Colorado"),
    ("CT", "Connecticut"),
    ("DE", "Delaware"),
    ("DC", "District of Columbia"),
    ("FL", "Florida"),
    ("GA", "Georgia"),
    ("HI", "Hawaii"),
    ("ID", "Idaho"),
    ("IL", "Illinois"),
    ("IN", "Indiana"),
    ("IA", "Iowa"),
    ("KS", "Kansas"),
    ("KY", "Kentucky"),
    ("LA", "Louisiana"),
    ("ME", "Maine"),
    ("MD", "Maryland"),
    ("MA", "Massachusetts"),
    ("MI", "Michigan"),
    ("MN", "Minnesota"),
    ("MS", "Mississippi"),
    ("MO", "Missouri"),
    ("MT", "Montana"),
    ("NE", "Nebraska"),
    ("NV", "Nevada"),
    ("NH", "New Hampshire"),
    ("NJ", "New Jersey"),
    ("NM", "New Mexico"),
    ("NY", "New York"),
    ("NC", "North Carolina"),
    ("ND", "North Dakota"),
    ("OH", "Ohio"),
    ("OK", "Oklahoma"),
    ("OR", "Oregon"),
    ("PA", "Pennsylvania"),
    ("PR", "Puerto Rico"),
    ("RI", "Rhode Island"),
    ("SC", "South Carolina"),
    ("SD", "South Dakota"),
    ("TN", "Tennessee"),
    ("TX", "Texas"),
    ("UT", "Utah"),
    ("VT", "Vermont"),
    ("VA", "Virginia"),
    ("WA", "Washington"),
    ("WV", "West Virginia"),
    ("WI", "Wisconsin"),
    ("WY", "Wyoming"),
];

/// No code is lower than this one.
const FIRST_ZIP_CODE: f64 = 501.0;

pub fn state(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    let words = Vec::from_iter(found.text.split_whitespace());
    let written = words.join(" ").replace('.', "");
    let is_written = |spelling: &str| spelling.eq_ignore_ascii_case(&written);
    let (code, name) = STATES
        .iter()
        .find(|(code, name)| is_written(code) || is_written(name))?;
    Sequence::new("state", *name)
        .with("name", json!(name))
        .with("abbreviation", json!(code))
        .boxed()
}

pub fn zip_code(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    let text = found.text_of("match")?;
    // As a fraction, the last four digits sort within their code.
    let rank: f64 = text.replace('-', ".").parse().ok()?;
    if rank < FIRST_ZIP_CODE {
        return None;
    }
    Sequence::new("zipcode", text).ranked(rank).boxed()
}
