//! The JSON records of a file, whether one a line, spread over lines or in one array.

use serde_json::{Deserializer, Value};

use super::Fault;

/// Each record, with the line that it starts on.
pub fn records(source: &str) -> Result<Vec<(usize, Value)>, Fault> {
    // The whole is checked first, so that errors have their true line.
    for value in Deserializer::from_str(source).into_iter::<Value>() {
        value.map_err(|error| Fault::new(error.line(), format!("not valid JSON: {error}")))?;
    }
    let (mut records, mut rest, mut line) = (Vec::new(), source, 1);
    let mut in_list = false;
    while let Some(first) = rest.chars().next() {
        // An array that opens with a string is a record: spaCy's pair of a text and its labels.
        let opens_list = first == '[' && !in_list && !rest[1..].trim_start().starts_with('"');
        let mut length = first.len_utf8();
        if opens_list || first == ']' {
            in_list = opens_list;
        } else if first != ',' && !first.is_whitespace() {
            let mut stream = Deserializer::from_str(rest).into_iter();
            let Some(Ok(value)) = stream.next() else {
                return Err(Fault::new(line, "expected a JSON object"));
            };
            records.push((line, value));
            length = stream.byte_offset();
        }
        line += rest[..length].matches('\n').count();
        rest = &rest[length..];
    }
    Ok(records)
}

/// The items of an array; none for anything else.
pub fn items(value: &Value) -> &[Value] {
    value.as_array().map_or(&[], Vec::as_slice)
}

/// An object's members; none for anything else.
pub fn members(value: &Value) -> serde_json::Map<String, Value> {
    value.as_object().cloned().unwrap_or_default()
}
