//! Work on a large text, shared among the cores. The text is cut at line ends.

use std::ops::Range;

use rayon::prelude::*;

use crate::region::Region;

/// Less than this is scanned sooner than another thread could start. Tests cut far finer, so that
/// every property test also checks the seams.
const STRETCH: usize = if cfg!(test) { 16 } else { 2 << 20 };

/// What `scan` finds in each stretch of `text`, in order.
pub fn collect(
    text: &str,
    scan: impl Fn(Range<usize>) -> Vec<Region> + Send + Sync,
) -> Vec<Region> {
    if text.len() < 2 * STRETCH {
        return scan(0..text.len());
    }
    let parts: Vec<Vec<Region>> = Vec::from_iter(cuts(text))
        .into_par_iter()
        .map(scan)
        .collect();
    let mut all = Vec::with_capacity(parts.iter().map(Vec::len).sum());
    parts.into_iter().for_each(|part| all.extend(part));
    all
}

fn cuts(text: &str) -> impl Iterator<Item = Range<usize>> {
    let mut start = 0;
    std::iter::from_fn(move || {
        let least = (start + STRETCH).min(text.len());
        let end = memchr::memchr(b'\n', &text.as_bytes()[least..])
            .map_or(text.len(), |at| least + at + 1);
        (start < text.len()).then(|| std::mem::replace(&mut start, end)..end)
    })
}
