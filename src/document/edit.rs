//! Applies edits to a document: as text to show, and as bytes that differ only where they must.

use std::borrow::Cow;

use super::encoding::STRAY;
use super::{Document, Moves, WriteError};
use crate::region::{Locator, Offset, Region};

/// What takes the place of a region. A list of edits is sorted and disjoint.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Edit {
    pub region: Region,
    pub content: Content,
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Content {
    /// New text. Where it quotes the text that it replaces, that keeps its bytes and line ends.
    Text(String),
    /// The document's text from elsewhere, with its bytes.
    Moved(Region),
}

/// A stretch of the edited document.
enum Piece<'a> {
    Kept(Region),
    New { text: Cow<'a, str>, at: Offset },
}

impl Document {
    /// The line end that most of the first lines have; LF if there is none.
    pub fn line_break(&self) -> &'static str {
        let bytes = self.text.as_bytes();
        let mut counts = [("\r", 0), ("\r\n", 0), ("\n", 0)];
        for at in memchr::memchr2_iter(b'\n', b'\r', bytes).take(200) {
            match &bytes[at..] {
                [b'\r', b'\n', ..] => counts[1].1 += 1,
                [b'\r', ..] => counts[0].1 += 1,
                _ if !bytes[..at].ends_with(b"\r") => counts[2].1 += 1,
                _ => {}
            }
        }
        let commonest = counts.into_iter().max_by_key(|&(_, count)| count);
        commonest.map_or("\n", |(line_break, _)| line_break)
    }

    /// The text after the edits. `\n` in new text becomes the document's own line end.
    pub fn edited_text(&self, edits: &[Edit]) -> String {
        self.join(&self.pieces(edits))
    }

    /// The file after the edits: in its own encoding, with its mark, and every other byte as it was.
    pub fn edited_bytes(&self, edits: &[Edit]) -> Result<Vec<u8>, WriteError> {
        let pieces = self.pieces(edits);
        let (mark, encoding) = (self.storage.mark(), self.storage.encoding);
        let text = self.join(&pieces);
        let Some(original) = &self.storage.bytes else {
            return Ok([mark, text.as_bytes()].concat());
        };
        let mut bytes = mark.to_vec();
        self.splice(original, &pieces, &mut bytes)?;
        if encoding.has_modes() {
            // The escapes can only be written afresh, which is safe if that gives the old ones.
            let afresh = |text| {
                let mut bytes = Vec::new();
                encoding.encode(text, &mut bytes).ok().map(|()| bytes)
            };
            if afresh(&self.text).as_ref() == Some(original) {
                bytes = afresh(&text).unwrap_or(bytes);
            }
        }
        // Stray bytes may join their new neighbours into a character that nobody wrote.
        let read_back = encoding.decode(&bytes[mark.len()..]).0;
        if read_back != text {
            let same = text.bytes().zip(read_back.bytes());
            let at = text.floor_char_boundary(same.take_while(|(a, b)| a == b).count());
            return Err(WriteError::Garbled {
                line: Locator::new(&text).locate(at as Offset).line,
                encoding: encoding.name(),
            });
        }
        Ok(bytes)
    }

    /// Where the edits take the text.
    pub(super) fn moves(&self, edits: &[Edit]) -> Moves {
        let (line_break, mut pieces) = (self.line_break(), Vec::new());
        Moves::of(edits.iter().map(|Edit { region, content }| {
            match content {
                Content::Moved(source) => pieces.push(Piece::Kept(*source)),
                Content::Text(text) => self.push_text(text, *region, line_break, &mut pieces),
            }
            let lengths = pieces.drain(..).map(|piece| match piece {
                Piece::Kept(region) => region.len() as usize,
                Piece::New { text, .. } => text.len(),
            });
            (*region, lengths.sum())
        }))
    }

    fn splice(
        &self,
        original: &[u8],
        pieces: &[Piece],
        out: &mut Vec<u8>,
    ) -> Result<(), WriteError> {
        let encoding = self.storage.encoding;
        let mut cuts = Vec::new();
        for piece in pieces {
            if let Piece::Kept(region) = piece {
                cuts.extend([region.start as usize, region.end as usize]);
            }
        }
        cuts.sort_unstable();
        let byte_cuts = encoding.byte_offsets(original, &cuts);
        let in_bytes = |at: Offset| byte_cuts[cuts.partition_point(|&cut| cut < at as usize)];
        for piece in pieces {
            match piece {
                Piece::Kept(region) => {
                    out.extend_from_slice(&original[in_bytes(region.start)..in_bytes(region.end)]);
                }
                Piece::New { text, at } => {
                    (encoding.encode(text, out)).map_err(|character| WriteError::Unencodable {
                        character,
                        line: Locator::new(&self.text).locate(*at).line,
                        encoding: encoding.name(),
                    })?;
                }
            }
        }
        Ok(())
    }

    fn join(&self, pieces: &[Piece]) -> String {
        let mut joined = String::with_capacity(self.text.len());
        joined.extend(pieces.iter().map(|piece| match piece {
            Piece::Kept(region) => self.slice(*region),
            Piece::New { text, .. } => text,
        }));
        joined
    }

    fn pieces<'a>(&self, edits: &'a [Edit]) -> Vec<Piece<'a>> {
        let line_break = self.line_break();
        let mut pieces = Vec::with_capacity(2 * edits.len() + 1);
        let mut done = 0;
        for Edit { region, content } in edits {
            pieces.push(Piece::Kept(Region::new(done, region.start)));
            match content {
                Content::Moved(source) => pieces.push(Piece::Kept(*source)),
                Content::Text(text) => self.push_text(text, *region, line_break, &mut pieces),
            }
            done = region.end;
        }
        pieces.push(Piece::Kept(Region::new(done, self.whole().end)));
        pieces
    }

    /// Parts new text into what it quotes from the `replaced` region and what is really new.
    fn push_text<'a>(
        &self,
        text: &'a str,
        replaced: Region,
        line_break: &str,
        pieces: &mut Vec<Piece<'a>>,
    ) {
        let old = self.slice(replaced);
        let new = |text| Piece::New {
            text: with_line_break(text, line_break),
            at: replaced.start,
        };
        let may_differ = self.storage.bytes.is_some() || old.contains('\n');
        // A quotation that ends in CR could cut a CRLF in two.
        if !may_differ || old.is_empty() || old.ends_with('\r') {
            return pieces.push(new(text));
        }
        for (index, part) in text.split(old).enumerate() {
            if index > 0 {
                pieces.push(Piece::Kept(replaced));
            }
            // A part of the match may be quoted too: its stray bytes are known by their word.
            let mut done = 0;
            while let Some(word) = word_with_stray(part, done) {
                pieces.push(new(&part[done..word.start]));
                done = word.end;
                pieces.push(match old.find(&part[word.clone()]) {
                    Some(at) => {
                        let start = replaced.start as usize + at;
                        Piece::Kept(Region::from(start..start + word.len()))
                    }
                    None => new(&part[word]),
                });
            }
            pieces.push(new(&part[done..]));
        }
    }
}

/// The first run of letters, digits and stray bytes after `from` that has a stray byte.
fn word_with_stray(text: &str, from: usize) -> Option<std::ops::Range<usize>> {
    let stray = from + text[from..].find(STRAY)?;
    let in_word = |c: char| c == STRAY || c.is_alphanumeric();
    let start = from + text[from..stray].trim_end_matches(in_word).len();
    Some(start..text.len() - text[stray..].trim_start_matches(in_word).len())
}

fn with_line_break<'a>(text: &'a str, line_break: &str) -> Cow<'a, str> {
    if line_break == "\n" || !text.contains('\n') {
        return text.into();
    }
    text.replace("\r\n", "\n").replace('\n', line_break).into()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::document::ReadOptions;

    fn read(label: &str, bytes: &[u8]) -> Document {
        let options = ReadOptions {
            binary_as_text: true,
            encoding: label.parse().ok(),
            ..ReadOptions::default()
        };
        Document::read("test", bytes, &options).unwrap()
    }

    fn replace(document: &Document, old: &str, new: &str) -> Result<Vec<u8>, WriteError> {
        let start = document.text().find(old).unwrap();
        document.edited_bytes(&[Edit {
            region: Region::from(start..start + old.len()),
            content: Content::Text(new.into()),
        }])
    }

    #[test]
    fn bytes_outside_an_edit_stay() {
        let cases: [(&str, &[u8], &[u8]); 6] = [
            (
                "utf8",
                b"\xef\xbb\xbf\xffx\xc3\r",
                b"\xef\xbb\xbf\xffy\r\xc3\r",
            ),
            ("utf16be", b"\xd8\0\0x\0", b"\xd8\0\0y\0\n\0"),
            ("cp1253", b"\xaa\xe1x\r\n", b"\xaa\xe1y\r\n\r\n"),
            // Two spellings of one character, of which an encoder writes only the second.
            ("sjis", b"\x87\x90x\x81\xe0", b"\x87\x90y\n\x81\xe0"),
            ("gb18030", b"\x81\x30 x\x80", b"\x81\x30 y\n\x80"),
            ("iso-2022-jp", b"\x1b$B$\"\x1b(Bx", b"\x1b$B$\"\x1b(By\n"),
        ];
        for (label, before, after) in cases {
            let edited = replace(&read(label, before), "x", "y\n");
            assert_eq!(edited.unwrap(), after, "{label}");
        }
    }

    #[test]
    fn quoted_text_keeps_its_bytes_and_line_ends() {
        let document = read("utf8", b"a\xff b\xfe\nc\r\n\r\n");
        let old = "a\u{fffd} b\u{fffd}\nc";
        let edited = |new: &str| replace(&document, old, new).unwrap();
        assert_eq!(edited(&format!("\n{old}")), b"\r\na\xff b\xfe\nc\r\n\r\n");
        assert_eq!(edited("b\u{fffd}, a\u{fffd}"), b"b\xfe, a\xff\r\n\r\n");
    }

    #[test]
    fn moved_text_keeps_its_bytes() {
        let (first, second) = (Region::new(0, 4), Region::new(5, 9));
        let swap = [(first, second), (second, first)].map(|(region, source)| Edit {
            region,
            content: Content::Moved(source),
        });
        let edited = read("utf8", b"a\xff b\xfe").edited_bytes(&swap);
        assert_eq!(edited.unwrap(), b"b\xfe a\xff");
    }

    #[test]
    fn refuses_text_that_would_not_read_back() {
        let message = |label, bytes: &[u8], new| {
            let error = replace(&read(label, bytes), "x", new).unwrap_err();
            error.to_string()
        };
        assert!(message("cp1252", b"\nx", "é→").contains("'→' (U+2192), at line 2"));
        assert!(message("sjis", b"x", "¥").contains("U+00A5"));
        assert!(message("utf8", b"\n\xc3x\xa9", "").contains("line 2"));
    }
}
