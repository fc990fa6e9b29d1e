//! Tells from the bytes alone what a file is, when neither a mark nor the user says.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};

use super::encoding::{ByteOrder, Encoding};

/// So many stray bytes are an accident, and no sign of another encoding.
const FEW_STRAYS: usize = 8;

/// How much of the lines with high bytes is studied to choose a code page.
const SAMPLE_BYTES: usize = 64 << 10;

/// `€…‘’“”•–—™`, the no-break space and `£§©«®°±·»¼½`, in Windows-1252.
const WESTERN_SIGNS: &[u8] =
    b"\x80\x85\x91\x92\x93\x94\x95\x96\x97\x99\xa0\xa3\xa7\xa9\xab\xae\xb0\xb1\xb7\xbb\xbc\xbd";

/// Whether the opening bytes of a file hold a NUL character.
pub(super) fn holds_nul(head: &[u8], encoding: Encoding) -> bool {
    match encoding {
        Encoding::Utf16(order) => order.units::<2>(head).any(|unit| unit == 0),
        Encoding::Utf32(order) => order.units::<4>(head).any(|unit| unit == 0),
        Encoding::Utf8 | Encoding::Legacy(_) => memchr::memchr(0, head).is_some(),
    }
}

/// Whether bytes that are not UTF-8 have more control codes than text in any code page.
pub(super) fn is_noise(head: &[u8]) -> bool {
    let controls = head.iter().filter(|&&byte| is_odd_control(byte.into()));
    controls.count() > FEW_STRAYS.max(head.len() / 16)
}

/// UTF-16 without a mark, if the opening bytes read as text that way.
pub(super) fn unmarked_utf16(head: &[u8]) -> Option<Encoding> {
    if head.len() < 4 || !head.len().is_multiple_of(2) || memchr::memchr(0, head).is_none() {
        return None;
    }
    // Words with NULs between them, as `find -print0` writes, would pass for Chinese.
    let is_narrow_text = str::from_utf8(head).is_ok()
        && !(head.iter()).any(|&byte| byte != 0 && is_odd_control(byte.into()));
    let evidence = |order: ByteOrder| {
        let units = || order.units::<2>(head);
        let ascii = units().filter(|&unit| unit < 0x80).count();
        let is_mostly_ascii = ascii * 3 > units().count() * 2;
        let is_other_script = || {
            let characters = char::decode_utf16(units().map(|unit| unit as u16));
            // The last unit may be half of a pair that the head cut.
            !is_narrow_text
                && units().any(|unit| matches!(unit, 0x0a | 0x0d | 0x20))
                && characters.filter(Result::is_err).count() <= 1
        };
        let is_clean = !units().any(|unit| is_odd_control(unit) || unit >= 0xfffe);
        (is_clean && (is_mostly_ascii || is_other_script())).then_some((ascii, order))
    };
    let orders = [ByteOrder::Big, ByteOrder::Little].into_iter();
    let (_, order) = orders.filter_map(evidence).max_by_key(|found| found.0)?;
    Some(Encoding::Utf16(order))
}

/// The encoding of bytes that are not valid UTF-8: a code page, or UTF-8 all the same.
pub(super) fn guess(bytes: &[u8]) -> Encoding {
    if is_damaged_utf8(bytes) {
        return Encoding::Utf8;
    }
    let mut sample = Vec::new();
    let lines = bytes.split_inclusive(|&byte| byte == b'\n' || byte == b'\r');
    for line in lines.filter(|line| !line.is_ascii()) {
        let start = encoding_rs::Encoding::ascii_valid_up_to(line).saturating_sub(80);
        sample.extend(line[start..].iter().take(SAMPLE_BYTES - sample.len()));
        if sample.len() == SAMPLE_BYTES {
            break;
        }
    }
    // The detector weighs letters, and would take signs that stand alone for another script's.
    for run in sample.split_mut(u8::is_ascii) {
        if run.iter().all(|byte| WESTERN_SIGNS.contains(byte)) {
            run.fill(b' ');
        }
    }
    if is_too_little_to_judge(&sample) {
        return Encoding::Legacy(encoding_rs::WINDOWS_1252);
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(&sample, sample.len() < SAMPLE_BYTES);
    Encoding::Legacy(detector.guess(None, Utf8Detection::Deny))
}

/// Text in a code page forms UTF-8 characters only by chance, and seldom a whole word of them.
fn is_damaged_utf8(bytes: &[u8]) -> bool {
    let (mut characters, mut strays, mut sound_runs, mut broken_runs) = (0, 0, 0, 0);
    let mut could_be_letters = false;
    for run in bytes.split(u8::is_ascii).filter(|run| !run.is_empty()) {
        // `ß«` and `É”` in Windows-1252 are valid UTF-8, for letters that never stand alone.
        if matches!(
            run,
            [
                0xc8..=0xca | 0xdc..=0xdf,
                0x85 | 0x92..=0x94 | 0xa0 | 0xab | 0xbb,
            ]
        ) {
            continue;
        }
        let strays_before = strays;
        for chunk in run.utf8_chunks() {
            characters += chunk.valid().chars().count();
            strays += usize::from(!chunk.invalid().is_empty());
            could_be_letters |= (chunk.invalid().iter())
                .any(|byte| !matches!(byte, 0x81 | 0x8d | 0x8f | 0x90 | 0x9d | 0xfe | 0xff));
        }
        if strays == strays_before {
            sound_runs += 1;
        } else {
            broken_runs += 1;
        }
    }
    characters > 2 * strays
        || (sound_runs > 0 && (characters >= strays || sound_runs >= broken_runs))
        || (strays <= FEW_STRAYS && (sound_runs > 0 || !could_be_letters))
}

/// An accent here and there fits many code pages, and the Western one is by far the commonest.
fn is_too_little_to_judge(sample: &[u8]) -> bool {
    let mut high: Vec<u8> = sample.iter().copied().filter(|b| !b.is_ascii()).collect();
    high.sort_unstable();
    high.dedup();
    high.len() <= 3 && sample.split(u8::is_ascii).all(|run| run.len() <= 1)
}

/// A control code that text does not hold: not white space, a terminal's, or the DOS end of file.
fn is_odd_control(unit: u32) -> bool {
    matches!(unit, 0..=0x06 | 0x0e..=0x19 | 0x1c..=0x1f)
}

#[cfg(test)]
mod tests {
    use super::*;

    fn encoded(label: &str, text: &str) -> (Encoding, Vec<u8>) {
        let (encoding, mut bytes) = (label.parse::<Encoding>().unwrap(), Vec::new());
        encoding.encode(text, &mut bytes).unwrap();
        (encoding, bytes)
    }

    #[test]
    fn short_texts_in_code_pages_read_right() {
        for (label, text) in [
            ("cp1252", "café"),
            ("cp1252", "crème\n"),
            ("cp1252", "Muñoz, naïve, £5\n"),
            ("cp1252", "it’s “so” – 5 €\n"),
            ("cp1252", "Größe und Maß für Jürgen\n"),
            ("cp1252", "São Paulo, informação, você\n"),
            ("cp1252", "Åse bor på Ærø\n"),
            ("cp1252", "20 °C ± 2, ½ µm, © Zoë\n"),
            ("cp1252", "Er sagte: »Fuß« und ging über die Brücke.\n"),
            ("cp1252", "“CAFÉ”\n"),
            ("cp1252", "prix: 5\u{a0}€\n"),
            ("cp1252", "«\u{a0}oui\u{a0}»\n"),
            ("cp1252", "§§ 3, ©® ¼½\n"),
            ("cp1250", "Zażółć gęślą jaźń\n"),
            ("sjis", "東京都\n"),
            ("cp1250", "Příliš žluťoučký kůň úpěl ďábelské ódy\n"),
            ("cp1251", "Привет, как твои дела сегодня?\n"),
            ("koi8-r", "Привет, как твои дела сегодня?\n"),
            ("cp1253", "Καλημέρα σε όλο τον κόσμο\n"),
            ("sjis", "これは日本語の文章です。\n"),
            ("eucjp", "これは日本語の文章です。\n"),
            ("gbk", "这是一个简体中文的句子，用来测试。\n"),
            ("euckr", "안녕하세요, 이것은 한국어 문장입니다.\n"),
        ] {
            let (_, bytes) = encoded(label, text);
            assert_eq!(guess(&bytes).decode(&bytes).0, text, "{label}");
        }
    }

    #[test]
    fn stray_bytes_leave_utf8_as_it_is() {
        for bytes in [
            &b"caf\xc3\xa9 \xe9"[..],
            b"caf\xc3\xa9 \xff\xfe \x80 \xe9 \xc3",
            b"plain \xff text",
            b"\xe6\x97\xa5\xe6\x9c\xac\xe8\xaa\x9e\xe6\x97",
        ] {
            assert_eq!(guess(bytes), Encoding::Utf8, "{bytes:x?}");
        }
    }

    #[test]
    fn tells_unmarked_utf16_from_binary_data() {
        for text in ["id", "a 🙂 b\r\n", "Привет мир", "日本語の文章\n"] {
            for (encoding, bytes) in ["utf16le", "utf16be"].map(|label| encoded(label, text)) {
                assert_eq!(unmarked_utf16(&bytes), Some(encoding), "{text}");
            }
        }
        for bytes in [
            &b"hello\0world\0"[..],
            b"line\n\0more",
            b"\x7fELF\x02\x01\x01\0\0\0",
            b"\x01\0\x02\0\x03\0",
        ] {
            assert_eq!(unmarked_utf16(bytes), None, "{bytes:x?}");
        }
    }
}
