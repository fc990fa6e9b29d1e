//! The classes of characters that tokens and the entries of word lists are made of.

use std::sync::LazyLock;

use unicode_properties::{GeneralCategory as Category, UnicodeGeneralCategory};

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub enum Class {
    Upper,
    Lower,
    Caseless,
    Mark,
    Digit,
    /// Fractions, superscripts and the like.
    Numeral,
    Space,
    Control,
    /// With the invisible formatting characters, such as the soft hyphen.
    Dash,
    Opening,
    Closing,
    Punctuation,
    Currency,
    Symbol,
}

impl Class {
    fn of(character: char) -> Self {
        match character.general_category() {
            Category::UppercaseLetter | Category::TitlecaseLetter => Self::Upper,
            Category::LowercaseLetter => Self::Lower,
            Category::OtherLetter | Category::ModifierLetter => Self::Caseless,
            Category::NonspacingMark | Category::SpacingMark => Self::Mark,
            Category::DecimalNumber => Self::Digit,
            Category::OtherNumber | Category::LetterNumber => Self::Numeral,
            Category::SpaceSeparator => Self::Space,
            Category::Control | Category::LineSeparator | Category::ParagraphSeparator => {
                Self::Control
            }
            Category::DashPunctuation | Category::Format => Self::Dash,
            Category::OpenPunctuation | Category::InitialPunctuation => Self::Opening,
            Category::ClosePunctuation | Category::FinalPunctuation => Self::Closing,
            Category::ConnectorPunctuation | Category::OtherPunctuation => Self::Punctuation,
            Category::CurrencySymbol => Self::Currency,
            _ => Self::Symbol,
        }
    }

    pub fn is_letter(self) -> bool {
        matches!(
            self,
            Self::Upper | Self::Lower | Self::Caseless | Self::Mark
        )
    }
}

static ASCII: LazyLock<[Class; 128]> =
    LazyLock::new(|| std::array::from_fn(|code| Class::of(char::from(code as u8))));

/// A text, read class by class.
#[derive(Clone, Copy)]
pub struct Classes<'a> {
    pub text: &'a str,
    ascii: &'static [Class; 128],
}

impl<'a> Classes<'a> {
    pub fn new(text: &'a str) -> Self {
        Self {
            text,
            ascii: &ASCII,
        }
    }

    /// The class of the character at `offset`, and where that character ends.
    #[inline]
    pub fn at(self, offset: usize) -> Option<(Class, usize)> {
        let byte = *self.text.as_bytes().get(offset)?;
        if let Some(&class) = self.ascii.get(usize::from(byte)) {
            return Some((class, offset + 1));
        }
        let character = self.text[offset..].chars().next()?;
        Some((Class::of(character), offset + character.len_utf8()))
    }

    #[inline]
    pub fn is_at(self, offset: usize, wanted: Class) -> bool {
        self.at(offset).is_some_and(|(class, _)| class == wanted)
    }

    /// The end of the run of accepted characters that starts at `offset`.
    #[inline]
    pub fn skip(self, mut offset: usize, mut accepts: impl FnMut(Class) -> bool) -> usize {
        while let Some((class, end)) = self.at(offset)
            && accepts(class)
        {
            offset = end;
        }
        offset
    }
}
