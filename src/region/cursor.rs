//! Search in a sorted array from where the last search ended.
//! Nearby targets cost a step, as in a merge; far ones cost a logarithm, as in a binary search.

#[derive(Clone, Copy, Debug, Default)]
pub struct Cursor(usize);

impl Cursor {
    /// The same answer as `items.partition_point(is_before)`.
    #[inline(always)]
    pub fn seek<T>(&mut self, items: &[T], is_before: impl Fn(&T) -> bool) -> usize {
        let at = self.0;
        if items.get(at).is_some_and(&is_before) {
            self.0 = at + 1;
            if items.get(at + 1).is_some_and(&is_before) {
                self.0 = gallop_forward(items, at + 2, is_before);
            }
        } else if at > 0 && !items.get(at - 1).is_some_and(&is_before) {
            self.0 = gallop_back(items, (at - 1).min(items.len()), is_before);
        }
        self.0
    }
}

fn gallop_forward<T>(items: &[T], mut low: usize, is_before: impl Fn(&T) -> bool) -> usize {
    let mut step = 1;
    while items.get(low + step - 1).is_some_and(&is_before) {
        low += step;
        step *= 2;
    }
    low + items[low..(low + step - 1).min(items.len())].partition_point(is_before)
}

fn gallop_back<T>(items: &[T], mut high: usize, is_before: impl Fn(&T) -> bool) -> usize {
    let mut step = 1;
    while high >= step && !is_before(&items[high - step]) {
        high -= step;
        step *= 2;
    }
    let low = (high + 1).saturating_sub(step);
    low + items[low..high].partition_point(is_before)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_binary_search_from_anywhere() {
        let mut random = fastrand::Rng::with_seed(1);
        for length in 0..40 {
            let items: Vec<u32> = (0..length).map(|index| index * 2).collect();
            let mut cursor = Cursor::default();
            for _ in 0..200 {
                let target = random.u32(0..85);
                let expected = items.partition_point(|&item| item < target);
                assert_eq!(cursor.seek(&items, |&item| item < target), expected);
            }
        }
    }
}
