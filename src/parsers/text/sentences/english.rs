//! The word lists of `parsers/text/english.txt`.

use std::collections::HashMap;
use std::sync::LazyLock;

const LISTS: &str = include_str!("../../../../parsers/text/english.txt");

/// No word in the lists has more bytes.
const LONGEST_WORD: usize = 16;

/// The lists, in the order of the file, which says what each is for.
#[derive(Clone, Copy)]
pub enum List {
    Leading,
    Abbreviations,
    Numbered,
    Openers,
    Prepositions,
    Speech,
}

/// The lists that a word is in.
#[derive(Clone, Copy, Default)]
pub struct Entry(u8);

/// For a word in small letters: its entry without a capital, and with one.
static WORDS: LazyLock<HashMap<Vec<u8>, [Entry; 2]>> = LazyLock::new(|| {
    let mut words: HashMap<_, [Entry; 2]> = HashMap::new();
    for (index, list) in LISTS.split("\n[").skip(1).enumerate() {
        let lines = list.lines().skip(1).filter(|line| !line.starts_with('#'));
        for word in lines.flat_map(str::split_whitespace) {
            let entries = words.entry(word.to_ascii_lowercase().into()).or_default();
            for entry in &mut entries[usize::from(is_capitalized(word))..] {
                entry.0 |= 1 << index;
            }
        }
    }
    words
});

impl Entry {
    pub fn of(word: &str) -> Self {
        let mut buffer = [0; LONGEST_WORD];
        let Some(key) = buffer.get_mut(..word.len()) else {
            return Self::default();
        };
        key.copy_from_slice(word.as_bytes());
        key.make_ascii_lowercase();
        let entries = WORDS.get(&*key).copied().unwrap_or_default();
        entries[usize::from(is_capitalized(word))]
    }

    pub fn is_in(self, list: List) -> bool {
        self.0 & 1 << list as u8 != 0
    }

    pub fn is_opener(self) -> bool {
        self.is_in(List::Openers) || self.is_in(List::Prepositions)
    }
}

pub fn is_capitalized(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}
