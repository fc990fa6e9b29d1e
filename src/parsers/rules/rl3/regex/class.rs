//! Sets of characters, and the zero-width tests that rest on them.

use std::sync::LazyLock;

use unicode_properties::{GeneralCategory, GeneralCategoryGroup, UnicodeGeneralCategory};

/// What `[:name:]` and escapes such as `\d` stand for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Family {
    Alnum,
    Alpha,
    Blank,
    Control,
    Digit,
    Graph,
    Lower,
    Newline,
    Print,
    Punct,
    Space,
    Upper,
    HexDigit,
}

pub const FAMILIES: [(&str, Family); 16] = [
    ("alnum", Family::Alnum),
    ("alpha", Family::Alpha),
    ("blank", Family::Blank),
    ("cntrl", Family::Control),
    ("d", Family::Digit),
    ("digit", Family::Digit),
    ("graph", Family::Graph),
    ("lower", Family::Lower),
    ("newline", Family::Newline),
    ("print", Family::Print),
    ("punct", Family::Punct),
    ("s", Family::Space),
    ("space", Family::Space),
    ("upper", Family::Upper),
    ("w", Family::Alnum),
    ("xdigit", Family::HexDigit),
];

impl Family {
    fn contains(self, c: char) -> bool {
        match self {
            Self::Alnum => is_word(c),
            Self::Alpha => is_word(c) && !is_digit(c),
            Self::Blank => c.is_whitespace() && !is_newline(c) && c != '\x0b',
            Self::Control => c.is_control(),
            Self::Digit => is_digit(c),
            Self::Graph => !c.is_control() && !c.is_whitespace(),
            Self::Lower => c.is_lowercase(),
            Self::Newline => is_newline(c),
            Self::Print => !c.is_control(),
            Self::Punct => matches!(
                c.general_category_group(),
                GeneralCategoryGroup::Punctuation | GeneralCategoryGroup::Symbol
            ),
            Self::Space => c.is_whitespace(),
            Self::Upper => c.is_uppercase(),
            Self::HexDigit => c.is_ascii_hexdigit(),
        }
    }
}

fn is_digit(c: char) -> bool {
    match c < '\u{660}' {
        true => c.is_ascii_digit(),
        false => c.general_category() == GeneralCategory::DecimalNumber,
    }
}

fn is_newline(c: char) -> bool {
    matches!(c, '\n' | '\r' | '\x0c' | '\u{85}' | '\u{2028}' | '\u{2029}')
}

/// Unicode's tables are slow, so the answers for the alphabets of Europe and the Near East are kept.
const COMMON: std::ops::Range<char> = '\0'..'\u{800}';

fn is_word(c: char) -> bool {
    fn look_up(c: char) -> bool {
        c.is_alphabetic() || is_digit(c)
    }
    static KNOWN: LazyLock<Vec<bool>> = LazyLock::new(|| COMMON.map(look_up).collect());
    match c.is_ascii() {
        true => c.is_ascii_alphanumeric(),
        false => KNOWN.get(c as usize).copied().unwrap_or_else(|| look_up(c)),
    }
}

fn only(mut characters: impl Iterator<Item = char>) -> Option<char> {
    characters.next().filter(|_| characters.next().is_none())
}

fn upper(c: char) -> char {
    only(c.to_uppercase()).unwrap_or(c)
}

/// The same character for every case of a letter.
pub fn fold(c: char) -> char {
    fn look_up(c: char) -> char {
        upper(c).to_lowercase().next().unwrap_or(c)
    }
    static KNOWN: LazyLock<Vec<char>> = LazyLock::new(|| COMMON.map(look_up).collect());
    match c.is_ascii() {
        true => c.to_ascii_lowercase(),
        false => KNOWN.get(c as usize).copied().unwrap_or_else(|| look_up(c)),
    }
}

/// A set as it is written.
#[derive(Clone, Default)]
pub struct Set {
    pub ranges: Vec<(char, char)>,
    /// Each with whether it is wanted, or everything else.
    pub families: Vec<(Family, bool)>,
    pub is_negated: bool,
}

impl Set {
    pub fn of(family: Family, is_wanted: bool) -> Self {
        Self {
            families: vec![(family, is_wanted)],
            ..Self::default()
        }
    }

    pub fn anything() -> Self {
        Self {
            is_negated: true,
            ..Self::default()
        }
    }

    fn contains(&self, c: char, is_icase: bool) -> bool {
        let lists = |c: char| {
            self.ranges
                .iter()
                .any(|&(low, high)| (low..=high).contains(&c))
                || self
                    .families
                    .iter()
                    .any(|&(family, is_wanted)| family.contains(c) == is_wanted)
        };
        (lists(c) || is_icase && (lists(fold(c)) || lists(upper(c)))) != self.is_negated
    }
}

/// A set that is ready for matching.
pub struct Class {
    /// By byte; false for all that is not ASCII.
    pub ascii: [bool; 256],
    pub is_ascii_only: bool,
    pub is_anything: bool,
    set: Set,
    is_icase: bool,
}

impl Class {
    pub fn new(set: Set, is_icase: bool) -> Self {
        let has_no_family = set.families.is_empty();
        Self {
            ascii: std::array::from_fn(|byte| {
                byte < 128 && set.contains(byte as u8 as char, is_icase)
            }),
            is_ascii_only: !set.is_negated
                && has_no_family
                && set.ranges.iter().all(|range| range.1.is_ascii()),
            is_anything: set.is_negated && has_no_family && set.ranges.is_empty(),
            set,
            is_icase,
        }
    }

    /// Where the character at `at` ends, if it is a member.
    #[inline]
    pub fn step(&self, text: &str, at: usize) -> Option<usize> {
        let byte = *text.as_bytes().get(at)?;
        if self.ascii[byte as usize] {
            Some(at + 1)
        } else if byte.is_ascii() || self.is_ascii_only {
            None
        } else {
            self.step_beyond_ascii(text, at)
        }
    }

    fn step_beyond_ascii(&self, text: &str, at: usize) -> Option<usize> {
        let c = text[at..].chars().next()?;
        self.set
            .contains(c, self.is_icase)
            .then(|| at + c.len_utf8())
    }

    /// Where a run of at most `most` members ends.
    #[inline]
    pub fn run(&self, text: &str, mut at: usize, mut most: usize) -> usize {
        if self.is_anything && most >= text.len() {
            return text.len();
        }
        while most > 0
            && let Some(next) = self.step(text, at)
        {
            at = next;
            most -= 1;
        }
        at
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Anchor {
    TextStart,
    TextEnd,
    LineStart,
    LineEnd,
    WordStart,
    WordEnd,
    Boundary,
    NoBoundary,
}

impl Anchor {
    #[inline]
    pub fn holds(self, text: &str, at: usize) -> bool {
        let before = || text[..at].chars().next_back();
        let after = || text[at..].chars().next();
        let word_before = || before().is_some_and(is_word);
        let word_after = || after().is_some_and(is_word);
        let splits_break = || before() == Some('\r') && after() == Some('\n');
        match self {
            Self::TextStart => at == 0,
            Self::TextEnd => at == text.len(),
            Self::LineStart => before().is_none_or(is_newline) && !splits_break(),
            Self::LineEnd => after().is_none_or(is_newline) && !splits_break(),
            Self::WordStart => !word_before() && word_after(),
            Self::WordEnd => word_before() && !word_after(),
            Self::Boundary => word_before() != word_after(),
            Self::NoBoundary => word_before() == word_after(),
        }
    }
}
