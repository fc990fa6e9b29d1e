//! `A then B`: from the start of an A to the end of a B that follows it across background.

use super::Blank::Background;
use super::tandem::Cutter;
use super::{Budget, Cursor, Halt, Rect, RectSet, Region, RegionSet, Space};

impl RegionSet {
    pub fn then(&self, next: &Self, space: Space, budget: &Budget) -> Result<Self, Halt> {
        let mut cursor = Cursor::default();
        let mut followers = |y: Region| {
            let first = cursor.seek(next, |z| z.start < y.end);
            let last_start = space.run_end(Background, y.end);
            &next[first..cursor.seek(next, |z| z.start <= last_start)]
        };
        budget.forecast(self, |&y, most| followers(y).len() > most)?;
        let mut joined = Vec::new();
        for &y in self.iter() {
            joined.extend(followers(y).iter().map(|z| Region::new(y.start, z.end)));
            budget.allow(joined.len())?;
        }
        Ok(joined.into())
    }
}

impl RectSet {
    pub fn then(&self, next: &Self, space: Space, budget: &Budget) -> Result<Self, Halt> {
        // The side that pins the joint more narrowly leads: it meets fewer rectangles of the other.
        let ends: u64 = self.rects().iter().map(|y| y.end_count()).sum();
        let starts: u64 = next.rects().iter().map(|z| z.start_count()).sum();
        if ends <= starts {
            return self.followed_by(next, space, budget);
        }
        let mirror = |set: &Self| {
            Self::from(Vec::from_iter(
                set.rects().iter().map(|rect| rect.mirrored(space.length())),
            ))
        };
        Ok(mirror(&mirror(next).followed_by(
            &mirror(self),
            space.mirrored(),
            budget,
        )?))
    }

    fn followed_by(&self, next: &Self, space: Space, budget: &Budget) -> Result<Self, Halt> {
        let followers = |y: Rect| {
            let starts = y.first_end..=space.run_end(Background, y.last_end);
            Rect::new(starts, y.first_end..=space.length())
        };
        let mut cutter = Cutter::new(next, true, space);
        budget.forecast(self.rects(), |&y, most| {
            cutter.yields_more(followers(y), most)
        })?;
        let (mut joined, mut pieces) = (Vec::new(), Vec::new());
        for &y in self.rects() {
            cutter.cut(followers(y), budget, &mut pieces)?;
            joined.extend(pieces.drain(..).filter_map(|z| {
                let starts = y.first_start..=y.last_start.min(z.last_start);
                Rect::new(starts, z.first_end..=z.last_end).tightened()
            }));
            budget.allow(joined.len())?;
        }
        Ok(joined.into())
    }
}
