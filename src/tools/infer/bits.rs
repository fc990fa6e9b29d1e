//! Subsets of one list of regions, as bits, so that trying a clause is one pass over a few words.

use crate::region::{Cursor, Region};

#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Bits(Vec<u64>);

impl Bits {
    /// Those of `all` that are among `members`. Both are sorted.
    pub fn of(all: &[Region], members: &[Region]) -> Self {
        let mut words = vec![0; all.len().div_ceil(64)];
        let mut cursor = Cursor::default();
        for member in members {
            let index = cursor.seek(all, |each| each < member);
            if all.get(index) == Some(member) {
                words[index / 64] |= 1 << (index % 64);
            }
        }
        Self(words)
    }

    /// Those that are in `other`, or with `is_denied`, those that are not.
    pub fn narrowed(&self, other: &Self, is_denied: bool) -> Self {
        let flip = if is_denied { u64::MAX } else { 0 };
        Self(
            self.0
                .iter()
                .zip(&other.0)
                .map(|(a, b)| a & (b ^ flip))
                .collect(),
        )
    }

    pub fn has(&self, index: usize) -> bool {
        self.0[index / 64] >> (index % 64) & 1 == 1
    }

    /// Stands for the set in a table. A rare collision only loses a candidate.
    pub fn fingerprint(&self) -> u64 {
        let mix = |hash: u64, word: &u64| {
            (hash ^ word)
                .wrapping_mul(0x9e37_79b9_7f4a_7c15)
                .rotate_left(29)
        };
        self.0.iter().fold(1, mix)
    }

    pub fn for_each(&self, mut visit: impl FnMut(usize)) {
        for (index, &word) in self.0.iter().enumerate() {
            let mut rest = word;
            while rest != 0 {
                visit(index * 64 + rest.trailing_zeros() as usize);
                rest &= rest - 1;
            }
        }
    }
}
