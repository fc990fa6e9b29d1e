//! Java's ways with text, which JAPE's left sides share.

/// What `\s` matches.
const SPACES: [char; 6] = [' ', '\t', '\n', '\x0b', '\x0c', '\r'];

/// As `String.trim`.
pub fn trim(text: &str) -> &str {
    text.trim_matches(|each| each <= ' ')
}

/// As `Utils.cleanString`.
pub fn clean(text: &str) -> String {
    let words = text.split(SPACES).filter(|word| !word.is_empty());
    trim(&Vec::from_iter(words).join(" ")).to_owned()
}

/// Decimals may end in a letter for their type, and words such as "inf" are none.
pub fn parse_double(text: &str) -> Option<f64> {
    let text = trim(text);
    let digits = text.strip_suffix(['d', 'D', 'f', 'F']).unwrap_or(text);
    let has_digit = digits.contains(|each: char| each.is_ascii_digit());
    has_digit.then(|| digits.parse().ok())?
}
