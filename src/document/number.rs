//! Numbers as people write them in text: `-2.5`, `1,049`.
//! `Text.Number`, comparisons and numeric sorting share this scanner, so they always agree.

use crate::region::Region;

/// Each number in `text` that is not glued to a letter or digit before it, with its value.
pub fn numbers(text: &str) -> impl Iterator<Item = (Region, f64)> {
    number_regions(text).map(|region| (region, value_of(&text[region.range()])))
}

/// Where [`numbers`] finds them, without the cost of reading their values.
pub fn number_regions(text: &str) -> impl Iterator<Item = Region> {
    let bytes = text.as_bytes();
    let mut from = 0;
    std::iter::from_fn(move || {
        loop {
            let digit = from + bytes[from..].iter().position(u8::is_ascii_digit)?;
            from = end_of_digits(bytes, digit);
            if is_glued(&text[..digit]) {
                continue;
            }
            let mut start = digit;
            if has_bare_point(&text[..digit]) {
                start -= 1;
            } else {
                from = end_of_fraction(bytes, end_of_thousands(bytes, digit, from));
            }
            let unsigned = text[..start]
                .strip_suffix(['-', '−'])
                .filter(|rest| !is_glued(rest));
            return Some(Region::from(unsigned.map_or(start, str::len)..from));
        }
    })
}

fn is_glued(before: &str) -> bool {
    before.ends_with(char::is_alphanumeric)
}

/// The point of `.5` belongs to the number; that of `v1.5` or `f().5` does not.
fn has_bare_point(before: &str) -> bool {
    before.strip_suffix('.').is_some_and(|rest| {
        rest.is_empty() || rest.ends_with(|c: char| c.is_whitespace() || "$€£([=<>-−".contains(c))
    })
}

fn end_of_digits(bytes: &[u8], from: usize) -> usize {
    from + bytes[from..]
        .iter()
        .take_while(|byte| byte.is_ascii_digit())
        .count()
}

fn end_of_thousands(bytes: &[u8], start: usize, mut end: usize) -> usize {
    if end - start <= 3 {
        while bytes.get(end) == Some(&b',') && end_of_digits(bytes, end + 1) == end + 4 {
            end += 4;
        }
    }
    end
}

fn end_of_fraction(bytes: &[u8], end: usize) -> usize {
    match bytes.get(end..end + 2) {
        Some([b'.', b'0'..=b'9']) => end_of_digits(bytes, end + 1),
        _ => end,
    }
}

fn value_of(number: &str) -> f64 {
    number
        .parse()
        .or_else(|_| number.replace(',', "").replace('−', "-").parse())
        .unwrap_or(f64::NAN)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn read(text: &str) -> Vec<(&str, f64)> {
        numbers(text)
            .map(|(region, value)| (&text[region.range()], value))
            .collect()
    }

    #[test]
    fn reads_signs_thousands_and_decimals() {
        assert_eq!(
            read("$1,049.50 x86 −2 .5"),
            [("1,049.50", 1049.5), ("−2", -2.0), (".5", 0.5)]
        );
        assert_eq!(
            read("960-1200 12px"),
            [("960", 960.0), ("1200", 1200.0), ("12", 12.0)]
        );
    }

    #[test]
    fn a_comma_that_groups_no_thousands_separates() {
        assert_eq!(
            read("1,2345,678"),
            [("1", 1.0), ("2345", 2345.0), ("678", 678.0)]
        );
        assert_eq!(read("3."), [("3", 3.0)]);
    }
}
