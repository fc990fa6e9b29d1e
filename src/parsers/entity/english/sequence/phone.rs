//! Tells telephone numbers from other runs of digits by their shape, and scores how sure that is.

use super::{Found, Meaning, Reference, Sequence};

pub fn read(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    let number = found.get("match")?;
    let is_number = match number.text_of("digits").map(Shape::of) {
        Some(shape) => shape.can_be_dialled() && (found.has("cued") || shape.speaks_for_itself()),
        None => found.has("spelled") && number.text.contains(char::is_alphabetic),
    };
    let score = is_number.then(|| Shape::of(number.text).score())?;
    Sequence::new("phonenumber", number.text)
        .scored(score)
        .boxed()
}

struct Shape<'a> {
    text: &'a str,
    groups: Vec<&'a str>,
    /// The length of each group.
    sizes: Vec<usize>,
    /// The spaces and punctuation that part groups. Brackets do not count.
    gaps: Vec<&'a str>,
    digits: usize,
}

impl<'a> Shape<'a> {
    fn of(text: &'a str) -> Self {
        let runs = |belongs: fn(char) -> bool| -> Vec<&str> {
            let runs = text.split(|each| !belongs(each));
            runs.filter(|run| !run.is_empty()).collect()
        };
        let groups = runs(|each| each.is_ascii_digit());
        let sizes = Vec::from_iter(groups.iter().map(|group| group.len()));
        Self {
            text,
            gaps: runs(|each| !each.is_alphanumeric() && !"()+".contains(each)),
            digits: sizes.iter().sum(),
            groups,
            sizes,
        }
    }

    fn has_plus(&self) -> bool {
        self.text.contains('+')
    }

    fn has_country(&self) -> bool {
        let after_zeros = self.text.trim_start_matches('(').strip_prefix("00");
        self.has_plus() || after_zeros.is_some_and(|rest| !rest.starts_with('0'))
    }

    fn has_brackets(&self) -> bool {
        self.text.contains('(')
    }

    fn is_parted_by(&self, gap: &str) -> bool {
        !self.gaps.is_empty() && self.gaps.iter().all(|each| *each == gap)
    }

    /// Whether it has the length of a number, and is nothing else that is well known.
    fn can_be_dialled(&self) -> bool {
        let longest = if self.has_country() && self.groups.len() > 1 {
            19
        } else {
            15
        };
        let is_social_security = self.sizes == [3, 2, 4] && self.is_parted_by("-");
        let is_card = matches!(self.sizes[..], [4, 6, 4 | 5]) && self.text.starts_with('3');
        let is_subtraction = self.text.starts_with('+')
            && self.is_parted_by("-")
            && self.sizes.iter().all(|&size| size <= 2);
        (7..=longest).contains(&self.digits)
            && !(is_social_security || is_card || is_subtraction || self.is_date())
    }

    /// 2024-03-01, 20240301, 01.03.2024 or 2009/2010.
    fn is_date(&self) -> bool {
        let is_year = |group: &str| matches!(group.parse(), Ok(1800..=2099)) && group.len() == 4;
        let is_day = |group: &str| matches!(group.parse(), Ok(1..=31)) && group.len() <= 2;
        let is_month = |group: &str| matches!(group.parse(), Ok(1..=12));
        match self.groups[..] {
            _ if self.has_plus() => false,
            [only] => {
                only.len() == 8
                    && is_year(&only[..4])
                    && is_month(&only[4..6])
                    && is_day(&only[6..])
            }
            [first, second, third, ..] if !self.is_parted_by(" ") => {
                is_day(second)
                    && (is_year(first) && is_day(third) || is_day(first) && is_year(third))
            }
            _ => self.groups.iter().all(|group| is_year(group)),
        }
    }

    /// Whether it looks like a number even with no word such as "phone" before it.
    fn speaks_for_itself(&self) -> bool {
        let dots = self.gaps.iter().filter(|gap| **gap == ".").count();
        let singles = self.sizes.iter().skip(1).filter(|&&size| size == 1).count();
        let has_trunk = self.text.starts_with('0') && !self.text.starts_with("00");
        let is_decimal = dots == 1 && !(self.has_plus() && self.digits > 10 && self.sizes[0] <= 3);
        if is_decimal || singles > 1 || self.text.starts_with("000") && self.groups.len() < 3 {
            return false;
        }
        match self.sizes[..] {
            _ if self.has_brackets() => self.digits >= 8,
            _ if self.has_country() => self.digits >= 9 && self.groups.len() <= 7,
            [_] => self.digits <= 12 && !self.is_quantity(),
            [3, 4] => self.is_parted_by("-") && !self.text.ends_with("000"),
            [3, 3, 4] | [1, 3, 3, 4] => true,
            // A ZIP code, or an IP address.
            [5, 4] => false,
            [_, _, _, _] if dots > 0 => false,
            _ if has_trunk => (9..=12).contains(&self.digits),
            [4, 4] => self.gaps != ["/"] && !self.groups.iter().any(|group| group.ends_with("00")),
            [.., last] => {
                (9..=13).contains(&self.digits)
                    && dots + singles == 0
                    && (last >= 4 || self.is_parted_by("-") && last == 3)
            }
            [] => false,
        }
    }

    /// A round number or a power of two, or one less.
    fn is_quantity(&self) -> bool {
        let is_binary = |number: u64| number.is_power_of_two() || (number + 1).is_power_of_two();
        !self.text.starts_with('0')
            && (self.text.ends_with("0000")
                || self.text.ends_with("99999")
                || self.text.parse().is_ok_and(is_binary))
    }

    /// In percent. Length, codes and grouping speak for a number; repetition and odd
    /// punctuation speak against it.
    fn score(&self) -> i32 {
        let count = |number: usize| i32::try_from(number).unwrap_or(0);
        let when = |holds: bool, points: i32| if holds { points } else { 0 };
        let last = self.groups.last().copied().unwrap_or_default();
        let repeated = last
            .bytes()
            .rev()
            .take_while(|byte| last.as_bytes().last() == Some(byte));
        let long_groups = self.sizes.iter().filter(|&&size| size > 4).count();
        let is_local = self.sizes == [3, 4] && !self.text.starts_with(['0', '1']);
        let is_bare = self.text.len() == self.digits;
        10 * (count(self.digits.min(11)) - 5)
            + 20 * count(self.gaps.len().min(3))
            + when(self.has_country(), 40)
            + when(self.has_brackets() && !self.has_country(), 30)
            + when(is_local, 15)
            - 10 * count(repeated.count().saturating_sub(2))
            - 10 * count(long_groups.saturating_sub(1))
            - when(is_bare, 10 * count(self.digits.saturating_sub(11)))
            - when(self.gaps.iter().any(|gap| gap.chars().count() > 1), 20)
            - when(self.text.contains(")."), 40)
    }
}
