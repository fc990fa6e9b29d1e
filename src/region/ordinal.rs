//! Counting: the nth outermost member in, after or before each region of another set.
//! Nested members are jumped over, so deep nesting costs nothing.

use super::Blank::Padding;
use super::{Cursor, Region, RegionSet, Space};

/// `2nd` or `2nd last`. `count` starts at 1.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Ordinal {
    pub count: u32,
    pub from_last: bool,
}

/// Where members are counted, relative to each scope.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Side {
    In,
    After,
    Before,
}

impl Ordinal {
    /// The nth of the outermost members.
    pub fn of(self, members: &RegionSet) -> RegionSet {
        self.pick(&members.outermost()).into_iter().collect()
    }

    pub fn for_each(
        self,
        members: &RegionSet,
        side: Side,
        scopes: &[Region],
        space: Space,
    ) -> RegionSet {
        let picks = self.picks(members, side, scopes, space);
        picks.into_iter().flatten().collect()
    }

    /// The nth member for each scope, in the order of `scopes`.
    pub fn picks(
        self,
        members: &RegionSet,
        side: Side,
        scopes: &[Region],
        space: Space,
    ) -> Vec<Option<Region>> {
        if side == Side::In && members.is_flat() {
            return self.picks_in_flat(members, scopes, space);
        }
        let backwards = side == Side::Before || (side == Side::In && self.from_last);
        if !backwards {
            return self.picks_forwards(members, side, scopes.iter().copied(), space);
        }
        let length = space.length();
        let members = members
            .iter()
            .rev()
            .map(|member| member.mirrored(length))
            .collect();
        let scopes = scopes.iter().map(|scope| scope.mirrored(length));
        let side = if side == Side::Before {
            Side::After
        } else {
            side
        };
        let forwards = Self {
            from_last: false,
            ..self
        };
        let mut picks = forwards.picks_forwards(&members, side, scopes, space.mirrored());
        picks
            .iter_mut()
            .flatten()
            .for_each(|pick| *pick = pick.mirrored(length));
        picks
    }

    /// Members that never nest lie in a scope side by side, and can be counted from either end.
    fn picks_in_flat(
        self,
        members: &[Region],
        scopes: &[Region],
        space: Space,
    ) -> Vec<Option<Region>> {
        let (mut first, mut last) = (Cursor::default(), Cursor::default());
        let skipped = self.count as usize - 1;
        let pick = |&scope: &Region| {
            let (from, to) = (
                space.run_start(Padding, scope.start),
                space.run_end(Padding, scope.end),
            );
            // What is all padding never reaches outside a scope, however long the run.
            let (text_start, text_end) = (
                space.run_end(Padding, scope.start),
                space.run_start(Padding, scope.end),
            );
            let from = first.seek(members, |member| {
                member.start < from || member.start < scope.start && member.end <= text_start
            });
            let to = last.seek(members, |member| {
                member.end <= scope.end || member.end <= to && member.start < text_end
            });
            let near = &members[from..to.max(from)];
            let mut others = near
                .iter()
                .copied()
                .filter(|&member| is_counted(member, scope, space));
            let picked = if self.from_last {
                others.nth_back(skipped)
            } else {
                others.nth(skipped)
            };
            picked.or_else(|| (skipped == 0 && near.contains(&scope)).then_some(scope))
        };
        scopes.iter().map(pick).collect()
    }

    fn picks_forwards(
        self,
        members: &RegionSet,
        side: Side,
        scopes: impl Iterator<Item = Region>,
        space: Space,
    ) -> Vec<Option<Region>> {
        let mut walk = Walk::new(members);
        if side == Side::In {
            return scopes
                .map(|scope| walk.nth_in(self.count, scope, space))
                .collect();
        }
        let from_last = self.from_last.then(|| walk.nth_from_last(self.count));
        scopes
            .map(|scope| {
                let mut first = walk.cursor.seek(members, |member| member.start < scope.end);
                first +=
                    usize::from(members.get(first) == Some(&scope) && first + 1 < members.len());
                match &from_last {
                    Some(answers) => answers.get(first).copied().flatten(),
                    None => walk.nth_from(first, self.count),
                }
            })
            .collect()
    }

    fn pick(self, members: &[Region]) -> Option<Region> {
        let index = self.count as usize - 1;
        if self.from_last {
            members.iter().nth_back(index)
        } else {
            members.get(index)
        }
        .copied()
    }
}

/// Whether a member is in a scope, and is not the scope itself.
fn is_counted(member: Region, scope: Region, space: Space) -> bool {
    member != scope && (scope.covers(member) || scope.covers(space.unpadded(member)))
}

struct Walk<'a> {
    members: &'a [Region],
    /// For each member, the next one that it does not cover. Empty if none covers another.
    next_outside: Vec<u32>,
    cursor: Cursor,
}

impl<'a> Walk<'a> {
    fn new(members: &'a RegionSet) -> Self {
        let mut next_outside = Vec::new();
        if !members.is_flat() {
            next_outside = vec![members.len() as u32; members.len()];
            let mut open: Vec<usize> = Vec::new();
            for (index, member) in members.iter().enumerate() {
                while let Some(closed) = open.pop_if(|last| members[*last].end < member.end) {
                    next_outside[closed] = index as u32;
                }
                open.push(index);
            }
        }
        Self {
            members,
            next_outside,
            cursor: Cursor::default(),
        }
    }

    fn after(&self, index: usize) -> usize {
        self.next_outside
            .get(index)
            .map_or(index + 1, |&next| next as usize)
    }

    fn nth_from(&self, mut index: usize, count: u32) -> Option<Region> {
        if self.next_outside.is_empty() {
            return self.members.get(index + count as usize - 1).copied();
        }
        for _ in 1..count {
            self.members.get(index)?;
            index = self.after(index);
        }
        self.members.get(index).copied()
    }

    /// For each member, the nth last of the outermost members from there on.
    fn nth_from_last(&self, count: u32) -> Vec<Option<Region>> {
        let mut remaining = vec![0; self.members.len() + 1];
        let mut answers = vec![None; self.members.len() + 1];
        for (index, &member) in self.members.iter().enumerate().rev() {
            let next = self.after(index);
            remaining[index] = remaining[next] + 1;
            answers[index] = if remaining[index] == count {
                Some(member)
            } else {
                answers[next]
            };
        }
        answers
    }

    fn nth_in(&mut self, count: u32, scope: Region, space: Space) -> Option<Region> {
        let members = self.members;
        let first_start = space.run_start(Padding, scope.start);
        let last_end = space.run_end(Padding, scope.end);
        let mut index = self
            .cursor
            .seek(members, |member| member.start < first_start);
        let (mut counted, mut is_member) = (0, false);
        while let Some(&member) = members
            .get(index)
            .filter(|member| member.start <= scope.end)
        {
            if member.end > last_end {
                let first_fit = Region::new(member.start, last_end);
                index += Cursor::default().seek(&members[index..], |each| *each < first_fit);
            } else if !is_counted(member, scope, space) {
                is_member |= member == scope;
                index += 1;
            } else {
                counted += 1;
                if counted == count {
                    return Some(member);
                }
                index = self.after(index);
            }
        }
        (is_member && counted == 0 && count == 1).then_some(scope)
    }
}
