//! How large a set may grow, and whether anybody still wants it.

use crate::cancel::Cancel;

/// Every set may hold this many rectangles or pairs, and `PER_BYTE` more for each byte of text.
const BASE: usize = 1_000_000;
const PER_BYTE: usize = 2;

/// Why an operation stopped early.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Halt {
    Cancelled,
    TooLarge,
}

#[derive(Clone)]
pub struct Budget {
    pub limit: usize,
    cancel: Cancel,
}

impl Budget {
    pub fn for_text(length: usize, cancel: Cancel) -> Self {
        Self {
            limit: BASE + PER_BYTE * length,
            cancel,
        }
    }

    /// Lets the work go on with `count` items so far.
    #[inline]
    pub fn allow(&self, count: usize) -> Result<(), Halt> {
        if self.cancel.is_cancelled() {
            Err(Halt::Cancelled)
        } else if count > self.limit {
            Err(Halt::TooLarge)
        } else {
            Ok(())
        }
    }

    /// Refuses at once when a sample of `items` shows that their yields must pass the limit.
    /// `yields_more(item, most)` stops counting at `most`, so sampling costs little.
    pub fn forecast<T>(
        &self,
        items: &[T],
        mut yields_more: impl FnMut(&T, usize) -> bool,
    ) -> Result<(), Halt> {
        const SAMPLES: usize = 32;
        if items.len() < SAMPLES * SAMPLES {
            return Ok(());
        }
        // If half of the items yield four times their share, the whole is twice the limit.
        let most = 4 * self.limit / items.len() + 8;
        let step = items.len() / SAMPLES;
        let samples = items.iter().skip(step / 2).step_by(step);
        let heavy = samples.filter(|item| yields_more(item, most)).count();
        if heavy > SAMPLES / 2 {
            Err(Halt::TooLarge)
        } else {
            Ok(())
        }
    }
}
