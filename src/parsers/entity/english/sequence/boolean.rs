//! Yes and no. An answer scores higher the less else its passage says.

use serde_json::json;

use super::{Found, Meaning, Reference, Sequence};

pub fn read(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    let answer = found.get("match")?;
    let share = words(answer.text) as f64 / words(found.text).max(1) as f64;
    Sequence::new("boolean", answer.has("yes"))
        .with("score", json!(0.4 + 0.6 * share))
        .boxed()
}

/// Each emoji counts as a word, and so does a skin tone.
fn words(text: &str) -> usize {
    let is_emoji =
        |each: &char| matches!(each, '\u{2600}'..='\u{27bf}' | '\u{1f300}'..='\u{1faff}');
    let spelled = text.split(|each: char| !each.is_alphanumeric());
    spelled.filter(|word| !word.is_empty()).count() + text.chars().filter(is_emoji).count()
}
