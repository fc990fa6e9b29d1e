//! Decimals of any length.

use std::cmp::Ordering;

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    is_negative: bool,
    /// Without zeros in front.
    pub whole: String,
    /// Without zeros behind.
    pub fraction: String,
}

impl Decimal {
    pub fn read(text: &str) -> Option<Self> {
        let digits = text.strip_prefix(['+', '-']).unwrap_or(text);
        let (whole, fraction) = digits.split_once('.').unwrap_or((digits, ""));
        let all = || whole.bytes().chain(fraction.bytes());
        (all().next().is_some() && all().all(|byte| byte.is_ascii_digit())).then(|| Self {
            is_negative: text.starts_with('-') && all().any(|byte| byte != b'0'),
            whole: whole.trim_start_matches('0').to_owned(),
            fraction: fraction.trim_end_matches('0').to_owned(),
        })
    }

    /// The whole part, or the nearest that fits.
    pub fn saturated(&self) -> i128 {
        let size = match self.whole.as_str() {
            "" => 0,
            digits => digits.parse().unwrap_or(i128::MAX),
        };
        if self.is_negative { -size } else { size }
    }

    pub fn compare(&self, other: &Self) -> Ordering {
        let [one, two] = [self, other].map(|it| (it.whole.len(), &it.whole, &it.fraction));
        let by_size = if self.is_negative {
            two.cmp(&one)
        } else {
            one.cmp(&two)
        };
        other.is_negative.cmp(&self.is_negative).then(by_size)
    }
}
