//! Which region of one set each region of another lies in.

use crate::region::Region;

/// The innermost scope around each region; both are in order.
/// As with `in`, spaces at its ends may stick out.
pub fn homes(text: &str, scopes: &[Region], regions: &[Region]) -> Vec<Option<usize>> {
    let mut coming = (0..scopes.len()).peekable();
    let mut open: Vec<usize> = Vec::new();
    let home = |&region: &Region| {
        let core = trimmed(text, region);
        open.extend(std::iter::from_fn(|| {
            coming.next_if(|&scope| scopes[scope].start <= core.start)
        }));
        while open
            .pop_if(|scope| scopes[*scope].end < core.start)
            .is_some()
        {}
        let mut around = open.iter().rev().copied();
        around.find(|&scope| scopes[scope].covers(core))
    };
    regions.iter().map(home).collect()
}

fn trimmed(text: &str, region: Region) -> Region {
    let from_core = text[region.range()].trim_start();
    if from_core.is_empty() {
        return region;
    }
    let start = region.end as usize - from_core.len();
    Region::from(start..start + from_core.trim_end().len())
}
