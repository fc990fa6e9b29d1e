//! Sentences in rows, with what is to be typed set apart.

use unicode_width::UnicodeWidthStr;

use super::sheet::wrapped;

/// Some of a row, and whether it is to be typed.
pub type Run = (String, bool);

/// `text` has backquotes around what is typed, which stays on one row if it can.
pub fn rows(text: &str, room: usize) -> Vec<Vec<Run>> {
    let mut words: Vec<Vec<Run>> = vec![Vec::new()];
    for (index, part) in text.split('`').enumerate() {
        let is_typed = index % 2 == 1;
        let pieces = match is_typed {
            true => wrapped(part, room.saturating_sub(1)),
            false => part.split_inclusive(' ').map(str::to_owned).collect(),
        };
        for piece in pieces {
            let ends_word = piece.ends_with(' ');
            if let Some(word) = words.last_mut() {
                word.push((piece, is_typed));
            }
            words.extend(ends_word.then(Vec::new));
        }
    }
    let width = |runs: &[Run]| runs.iter().map(|run| run.0.width()).sum::<usize>();
    let mut rows: Vec<Vec<Run>> = Vec::new();
    for word in words {
        match rows.last_mut() {
            Some(row) if width(row) + width(&word) <= room => row.extend(word),
            _ => rows.push(word),
        }
    }
    rows
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_typed_stays_together_with_its_full_stop() {
        let shown = |row: Vec<Run>| String::from_iter(row.into_iter().map(|run| run.0));
        let rows = rows("Now type `a in b`. Go on", 12).into_iter().map(shown);
        assert_eq!(Vec::from_iter(rows), ["Now type ", "a in b. Go ", "on"]);
    }
}
