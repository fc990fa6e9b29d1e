//! Lines, and the positions that users see. LF, CRLF and CR each end a line.
//! There is no index: a search visits few places, in order, and pays only for the text between.

use memchr::{memchr_iter, memchr2, memrchr2};

use super::{Offset, Region};

/// A place as users count it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// Characters before the place.
    pub character: usize,
    /// From 1.
    pub line: usize,
    /// In characters, from 1.
    pub column: usize,
}

impl Default for Position {
    fn default() -> Self {
        Self {
            character: 0,
            line: 1,
            column: 1,
        }
    }
}

/// The byte offset of each character offset, in any order. None for one past the end of the text.
pub fn byte_offsets(text: &str, characters: &[usize]) -> Vec<Option<Offset>> {
    let mut order = Vec::from_iter(0..characters.len());
    order.sort_unstable_by_key(|&index| characters[index]);
    let mut offsets = vec![None; characters.len()];
    let (mut rest, mut passed) = (text.chars(), 0);
    for index in order {
        if characters[index] > passed && rest.nth(characters[index] - passed - 1).is_none() {
            break;
        }
        passed = characters[index];
        offsets[index] = Some((text.len() - rest.as_str().len()) as Offset);
    }
    offsets
}

/// Finds positions by moving from its last answer, either way, so cost follows distance.
#[derive(Clone, Debug)]
pub struct Locator<'a> {
    text: &'a str,
    offset: usize,
    position: Position,
}

impl<'a> Locator<'a> {
    pub fn new(text: &'a str) -> Self {
        Self::resume(text, 0, Position::default())
    }

    /// From an earlier answer for the same text.
    pub fn resume(text: &'a str, offset: Offset, position: Position) -> Self {
        Self {
            text,
            offset: offset as usize,
            position,
        }
    }

    pub fn locate(&mut self, offset: Offset) -> Position {
        let offset = offset as usize;
        let (low, high) = (offset.min(self.offset), offset.max(self.offset));
        let characters = self.text[low..high].chars().count();
        let breaks = count_breaks(self.text.as_bytes(), low, high);
        let step = |value: usize, by: usize| {
            if offset == high {
                value + by
            } else {
                value - by
            }
        };
        self.position = Position {
            character: step(self.position.character, characters),
            line: step(self.position.line, breaks),
            column: if breaks == 0 {
                step(self.position.column, characters)
            } else {
                let start = line_start(self.text.as_bytes(), offset);
                self.text[start..offset].chars().count() + 1
            },
        };
        self.offset = offset;
        self.position
    }
}

/// The line that `offset` is on, without its break.
pub fn line_around(text: &str, offset: Offset) -> Region {
    let bytes = text.as_bytes();
    let offset = outside_crlf(bytes, offset as usize);
    let end = memchr2(b'\n', b'\r', &bytes[offset..]).map_or(bytes.len(), |at| offset + at);
    Region::from(line_start(bytes, offset)..end)
}

/// The line that follows `line`. There is none after a final break.
pub fn line_after(text: &str, line: Region) -> Option<Region> {
    let is_crlf = text[line.end as usize..].starts_with("\r\n");
    let start = line.end + 1 + Offset::from(is_crlf);
    ((start as usize) < text.len()).then(|| line_around(text, start))
}

pub fn line_before(text: &str, line: Region) -> Option<Region> {
    Some(line_around(text, line.start.checked_sub(1)?))
}

fn line_start(bytes: &[u8], offset: usize) -> usize {
    memrchr2(b'\n', b'\r', &bytes[..outside_crlf(bytes, offset)]).map_or(0, |at| at + 1)
}

/// The middle of a CRLF still belongs to the line that it ends.
fn outside_crlf(bytes: &[u8], offset: usize) -> usize {
    let inside = bytes[..offset].ends_with(b"\r") && bytes[offset..].starts_with(b"\n");
    offset - usize::from(inside)
}

/// How many line breaks have their last byte in `low..high`.
fn count_breaks(bytes: &[u8], low: usize, high: usize) -> usize {
    let stretch = &bytes[low..high];
    let lone_returns =
        memchr_iter(b'\r', stretch).filter(|at| bytes.get(low + at + 1) != Some(&b'\n'));
    memchr_iter(b'\n', stretch).count() + lone_returns.count()
}

#[cfg(test)]
mod tests {
    use super::*;

    fn every_position(text: &str) -> Vec<(Offset, Position)> {
        let mut position = Locator::new(text).position;
        let mut all = vec![(0, position)];
        for (at, character) in text.char_indices() {
            let next = at + character.len_utf8();
            position.character += 1;
            position.column += 1;
            if character == '\n' || (character == '\r' && !text[next..].starts_with('\n')) {
                position.line += 1;
                position.column = 1;
            }
            all.push((next as Offset, position));
        }
        all
    }

    #[test]
    fn locates_in_any_order() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..200 {
            let text: String = (0..30)
                .map(|_| random.choice(['a', 'é', '🙂', '\r', '\n']).unwrap())
                .collect();
            let mut expected = every_position(&text);
            random.shuffle(&mut expected);
            let mut locator = Locator::new(&text);
            for (offset, position) in expected {
                assert_eq!(locator.locate(offset), position, "{text:?} at {offset}");
            }
        }
    }

    #[test]
    fn steps_through_lines_with_every_kind_of_break() {
        let text = "a\r\n\nb\rc\r\n";
        let walk = |from, step: fn(&str, Region) -> Option<Region>| -> Vec<&str> {
            std::iter::successors(Some(line_around(text, from)), |&line| step(text, line))
                .map(|line| &text[line.range()])
                .collect()
        };
        assert_eq!(walk(2, line_after), ["a", "", "b", "c"]);
        assert_eq!(walk(6, line_before), ["c", "b", "", "a"]);
    }
}
