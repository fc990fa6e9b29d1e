//! The encodings: bytes to text, text to bytes, and which bytes each character came from.

use std::str::FromStr;

use encoding_rs::DecoderResult;

/// What stands in the text for bytes that mean nothing in the encoding.
pub(super) const STRAY: char = char::REPLACEMENT_CHARACTER;

/// A way to store text as bytes.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Encoding {
    #[default]
    Utf8,
    Utf16(ByteOrder),
    Utf32(ByteOrder),
    Legacy(&'static encoding_rs::Encoding),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum ByteOrder {
    Little,
    Big,
}

use ByteOrder::{Big, Little};

impl ByteOrder {
    /// The whole code units of `N` bytes.
    pub(super) fn units<const N: usize>(self, bytes: &[u8]) -> impl Iterator<Item = u32> {
        let append = |unit: u32, byte: &u8| unit << 8 | u32::from(*byte);
        (bytes.as_chunks::<N>().0.iter()).map(move |unit| match self {
            Little => unit.iter().rev().fold(0, append),
            Big => unit.iter().fold(0, append),
        })
    }

    fn arrange<const N: usize>(self, mut big_endian: [u8; N]) -> [u8; N] {
        if self == Little {
            big_endian.reverse();
        }
        big_endian
    }
}

#[derive(Debug, thiserror::Error)]
#[error("not a known encoding; try utf-8, utf-16le, windows-1252, koi8-r, shift_jis or gbk")]
pub struct UnknownEncoding;

/// Takes the labels of the WHATWG Encoding Standard, and the spellings of iconv and Python.
impl FromStr for Encoding {
    type Err = UnknownEncoding;

    fn from_str(label: &str) -> Result<Self, UnknownEncoding> {
        let label = label.trim().to_ascii_lowercase();
        let bare = label.replace(['-', '_'], "");
        let alias = match bare.as_str() {
            "utf8" | "utf8sig" => return Ok(Self::Utf8),
            "utf16" | "utf16le" => return Ok(Self::Utf16(Little)),
            "utf16be" => return Ok(Self::Utf16(Big)),
            "utf32" | "utf32le" => return Ok(Self::Utf32(Little)),
            "utf32be" => return Ok(Self::Utf32(Big)),
            "cp874" => "windows-874",
            "cp932" | "shiftjis" => "shift_jis",
            "cp936" => "gbk",
            "cp949" | "euckr" => "euc-kr",
            "cp950" => "big5",
            "eucjp" => "euc-jp",
            "latin9" => "iso-8859-15",
            "macroman" => "macintosh",
            other => other,
        };
        let known = |label: &str| encoding_rs::Encoding::for_label_no_replacement(label.as_bytes());
        let found = [&label, &label.replace('_', "-"), alias];
        match found.into_iter().find_map(known).ok_or(UnknownEncoding)? {
            found if found == encoding_rs::UTF_8 => Ok(Self::Utf8),
            found if found == encoding_rs::UTF_16LE => Ok(Self::Utf16(Little)),
            found if found == encoding_rs::UTF_16BE => Ok(Self::Utf16(Big)),
            found => Ok(Self::Legacy(found)),
        }
    }
}

impl Encoding {
    /// The encoding whose byte-order mark opens `bytes`.
    pub(super) fn marked_in(bytes: &[u8]) -> Option<Self> {
        // UTF-32's little-endian mark begins with UTF-16's.
        let wide = [Little, Big].map(Self::Utf32).into_iter();
        wide.chain([Self::Utf16(Little), Self::Utf16(Big), Self::Utf8])
            .find(|encoding| bytes.starts_with(encoding.mark()))
    }

    pub(super) fn mark(self) -> &'static [u8] {
        match self {
            Self::Utf8 => b"\xef\xbb\xbf",
            Self::Utf16(Little) => b"\xff\xfe",
            Self::Utf16(Big) => b"\xfe\xff",
            Self::Utf32(Little) => b"\xff\xfe\0\0",
            Self::Utf32(Big) => b"\0\0\xfe\xff",
            Self::Legacy(_) => b"",
        }
    }

    pub fn name(self) -> &'static str {
        match self {
            Self::Utf8 => "UTF-8",
            Self::Utf16(Little) => "UTF-16LE",
            Self::Utf16(Big) => "UTF-16BE",
            Self::Utf32(Little) => "UTF-32LE",
            Self::Utf32(Big) => "UTF-32BE",
            Self::Legacy(page) => page.name(),
        }
    }

    /// Whether what a byte means depends on escapes before it, so that bytes can't be spliced.
    pub(super) fn has_modes(self) -> bool {
        self == Self::Legacy(encoding_rs::ISO_2022_JP)
    }

    /// The text, and where in it the first stray bytes stand.
    pub(super) fn decode(self, bytes: &[u8]) -> (String, Option<usize>) {
        if let Self::Legacy(page) = self {
            let (text, has_strays) = page.decode_without_bom_handling(bytes);
            let first_stray = has_strays.then(|| text.find(STRAY)).flatten();
            return (text.into_owned(), first_stray);
        }
        let mut text = String::with_capacity(bytes.len());
        let mut first_stray = None;
        self.each_piece(bytes, |piece, _| match piece {
            Some(piece) => text.push_str(piece),
            None => {
                first_stray.get_or_insert(text.len());
                text.push(STRAY);
            }
        });
        (text, first_stray)
    }

    /// Appends `text`, or gives the first character that would not read back as itself.
    pub(super) fn encode(self, text: &str, out: &mut Vec<u8>) -> Result<(), char> {
        match self {
            Self::Utf8 => out.extend_from_slice(text.as_bytes()),
            Self::Utf16(order) => {
                out.extend((text.encode_utf16()).flat_map(|unit| order.arrange(unit.to_be_bytes())))
            }
            Self::Utf32(order) => {
                out.extend((text.chars()).flat_map(|c| order.arrange(u32::from(c).to_be_bytes())))
            }
            Self::Legacy(page) => {
                // Encoders substitute: `¥` becomes `\` in Shift_JIS, and the unknown `&#…;`.
                let bytes = page.encode(text).0;
                let read_back = page.decode_without_bom_handling(&bytes).0;
                let mut read_back = read_back.chars();
                if let Some(lost) = text.chars().find(|&c| read_back.next() != Some(c)) {
                    return Err(lost);
                }
                out.extend_from_slice(&bytes);
            }
        }
        Ok(())
    }

    /// For each of the ascending `offsets` into the decoded text, its offset in `bytes`.
    pub(super) fn byte_offsets(self, bytes: &[u8], offsets: &[usize]) -> Vec<usize> {
        let mut found = Vec::with_capacity(offsets.len());
        let (mut in_text, mut in_bytes) = (0, 0);
        self.each_piece(bytes, |piece, size| {
            let end = in_text + piece.map_or(STRAY.len_utf8(), str::len);
            while let Some(offset) = offsets.get(found.len()).filter(|&&offset| offset < end) {
                found.push(in_bytes + (offset - in_text).min(size));
            }
            (in_text, in_bytes) = (end, in_bytes + size);
        });
        found.resize(offsets.len(), bytes.len());
        found
    }

    /// Visits the text in order, with the size of each piece's bytes. A piece is one character, or
    /// a stretch that is stored as UTF-8 would store it, or none for stray bytes.
    fn each_piece(self, bytes: &[u8], mut visit: impl FnMut(Option<&str>, usize)) {
        let mut buffer = [0; 4];
        let unit_size = match self {
            Self::Utf8 => {
                for chunk in bytes.utf8_chunks() {
                    visit(Some(chunk.valid()), chunk.valid().len());
                    if !chunk.invalid().is_empty() {
                        visit(None, chunk.invalid().len());
                    }
                }
                1
            }
            Self::Utf16(order) => {
                for read in char::decode_utf16(order.units::<2>(bytes).map(|unit| unit as u16)) {
                    match read {
                        Ok(c) => visit(Some(c.encode_utf8(&mut buffer)), 2 * c.len_utf16()),
                        Err(_) => visit(None, 2),
                    }
                }
                2
            }
            Self::Utf32(order) => {
                for read in order.units::<4>(bytes).map(char::from_u32) {
                    visit(read.map(|c| &*c.encode_utf8(&mut buffer)), 4);
                }
                4
            }
            Self::Legacy(page) => return each_legacy_piece(page, bytes, visit),
        };
        if !bytes.len().is_multiple_of(unit_size) {
            visit(None, bytes.len() % unit_size);
        }
    }
}

fn each_legacy_piece(
    page: &'static encoding_rs::Encoding,
    mut bytes: &[u8],
    mut visit: impl FnMut(Option<&str>, usize),
) {
    let mut text = String::with_capacity(16);
    while !bytes.is_empty() {
        let mut size = encoding_rs::Encoding::ascii_valid_up_to(bytes);
        if size > 0 {
            visit(str::from_utf8(&bytes[..size]).ok(), size);
        } else {
            // Only the decoder knows how long a character is, so it is fed a byte at a time.
            let mut decoder = page.new_decoder_without_bom_handling();
            text.clear();
            while text.is_empty() && size < bytes.len() {
                let (byte, is_last) = (&bytes[size..=size], size + 1 == bytes.len());
                let read = decoder.decode_to_string_without_replacement(byte, &mut text, is_last);
                size += 1;
                if let DecoderResult::Malformed(length, _) = read.0 {
                    size = usize::from(length);
                    break;
                }
            }
            visit(Some(text.as_str()).filter(|text| !text.is_empty()), size);
        }
        bytes = &bytes[size..];
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn knows_the_usual_spellings() {
        for (label, name) in [
            ("UTF8", "UTF-8"),
            ("utf-16-be", "UTF-16BE"),
            ("ucs-2", "UTF-16LE"),
            ("Latin-1", "windows-1252"),
            ("cp1251", "windows-1251"),
            ("koi8_r", "KOI8-R"),
            ("cp932", "Shift_JIS"),
        ] {
            assert_eq!(label.parse::<Encoding>().unwrap().name(), name);
        }
        assert!("klingon".parse::<Encoding>().is_err());
    }

    #[test]
    fn pieces_add_up_to_the_text_and_the_bytes() {
        let mut random = fastrand::Rng::with_seed(3);
        let labels = "utf8 utf16le utf16be utf32be cp1252 cp1253 sjis eucjp euckr big5 gb18030";
        for label in labels.split(' ') {
            let encoding: Encoding = label.parse().unwrap();
            for _ in 0..2000 {
                let bytes: Vec<u8> = (0..random.usize(..12)).map(|_| random.u8(..)).collect();
                let (mut text, mut total) = (String::new(), 0);
                encoding.each_piece(&bytes, |piece, size| {
                    text.push_str(piece.unwrap_or("\u{fffd}"));
                    total += size;
                });
                let expected = (encoding.decode(&bytes).0, bytes.len());
                assert_eq!((text, total), expected, "{label} {bytes:x?}");
            }
        }
    }
}
