//! How likely a set is to be the one that was meant, whatever its pattern. A likely set recurs,
//! once in each record; its members look like the examples; and it starts where they do, since
//! people tend to point at the first of what they want.

use super::spelling::is_word;
use super::study::{Study, Term};
use super::vocabulary::Vocabulary;
use crate::region::{Cursor, Offset, Region, RegionSet};

// The weights are in the unit of a term's cost.
const UNLIKENESS: f32 = 8.0;
/// Even a few members that are plainly different suggest that a clause is missing.
const STRAYS: f32 = 3.0;
const CROWDING: f32 = 2.5;
const REGULARITY: f32 = 2.0;
/// For each doubling of the lines with a match.
const RECURRENCE: f32 = 0.55;
const EARLIER_MATCHES: f32 = 3.5;
const ONLY_THE_EXAMPLES: f32 = 3.5;

/// From this distance on, a member is a stray.
const STRAY_DISTANCE: f32 = 0.35;
/// Lines, and two guesses at larger records.
const RECORD_KINDS: usize = 3;
/// A sample is made of stretches of this many bytes, so that it has whole records.
const STRETCH: Offset = 1024;

/// How a region and its neighbours look.
#[derive(Clone, Copy)]
struct Look {
    /// A bit for each class of character in it.
    classes: u8,
    first: u8,
    length: u32,
    /// The byte on each side, and the nearest that is not a space.
    sides: [u8; 4],
    /// How its line starts.
    opening: u8,
}

/// A byte's class: a symbol is its own, and letters, digits and line breaks have one each.
fn class_of(byte: u8) -> u8 {
    match byte {
        b'0'..=b'9' => b'0',
        b'A'..=b'Z' => b'A',
        b'\r' => b'\n',
        b'\t' => b' ',
        _ if !byte.is_ascii() || is_word(byte.into()) => b'a',
        _ => byte,
    }
}

impl Look {
    fn of(text: &[u8], region: Region, line_start: Offset) -> Self {
        let (before, after) = (&text[..region.start as usize], &text[region.end as usize..]);
        let class = |byte: Option<&u8>| byte.map_or(b'\n', |&byte| class_of(byte));
        let is_ink = |byte: &&u8| !matches!(byte, b' ' | b'\t');
        let neighbour = |byte| {
            Some(class(byte))
                .filter(|class| !class.is_ascii_alphanumeric())
                .unwrap_or(b'a')
        };
        let bit = |&byte: &u8| match class_of(byte) {
            b'0' => 1,
            b'a' | b'A' => 2,
            b' ' => 4,
            b'\n' => 8,
            _ => 16,
        };
        let own = &text[region.range()];
        Self {
            classes: own.iter().take(48).fold(0, |bits, byte| bits | bit(byte)),
            first: class(own.first()),
            length: region.len().max(1),
            sides: [
                neighbour(before.last()),
                neighbour(after.first()),
                neighbour(before.iter().rev().take(40).find(is_ink)),
                neighbour(after.iter().take(40).find(is_ink)),
            ],
            opening: class(text.get(line_start as usize)),
        }
    }

    /// From 0, for the same look, to 1.
    fn distance(&self, other: &Self) -> f32 {
        let differs = |a: u8, b: u8, weight: f32| if a == b { 0.0 } else { weight };
        let ratio = self.length.max(other.length) / self.length.min(other.length);
        let sides = self
            .sides
            .iter()
            .zip(other.sides)
            .zip([0.16, 0.14, 0.09, 0.06]);
        sides
            .map(|((&a, b), weight)| differs(a, b, weight))
            .sum::<f32>()
            + differs(self.first, other.first, 0.17)
            + differs(self.opening, other.opening, 0.12)
            + 0.06 * (self.classes ^ other.classes).count_ones().min(3) as f32
            + if ratio >= 4 { 0.08 } else { 0.0 }
    }
}

/// What the judge knows of one region.
pub struct Profile {
    unlikeness: f32,
    is_stray: bool,
    is_early: bool,
    /// For each kind of record, the one it starts in, counted from 1; or 0.
    records: [u32; RECORD_KINDS],
}

/// The sum of the profiles of a set, in order.
#[derive(Default)]
pub struct Tally {
    count: u32,
    strays: u32,
    early: u32,
    unlikeness: f32,
    last_records: [u32; RECORD_KINDS],
    records: [u32; RECORD_KINDS],
}

impl Tally {
    #[inline]
    pub fn add(&mut self, profile: &Profile) {
        self.count += 1;
        self.strays += u32::from(profile.is_stray);
        self.early += u32::from(profile.is_early);
        self.unlikeness += profile.unlikeness;
        for kind in 0..RECORD_KINDS {
            self.records[kind] += u32::from(profile.records[kind] > self.last_records[kind]);
            self.last_records[kind] = self.last_records[kind].max(profile.records[kind]);
        }
    }
}

pub struct Judge<'a> {
    study: &'a Study<'a>,
    /// The lines come first.
    records: Vec<RegionSet>,
    line_starts: Vec<Offset>,
    looks: Vec<Look>,
    unwanted_looks: Vec<Look>,
    /// Whether a line may well have several matches.
    expects_crowds: bool,
}

impl<'a> Judge<'a> {
    pub fn new(study: &'a Study<'a>, vocabulary: &Vocabulary) -> Self {
        let lines = vocabulary
            .lines
            .set
            .filtered(|line| !study.space.core(line).is_empty());
        let larger = vocabulary.records(study).into_iter().rev();
        let larger =
            larger.filter(|record| record.text != vocabulary.lines.text && record.set.len() > 2);
        let breaks = memchr::memchr2_iter(b'\n', b'\r', study.seen.as_bytes());
        let mut judge = Self {
            study,
            expects_crowds: lines.len() < 3,
            records: [lines]
                .into_iter()
                .chain(larger.map(|record| record.set.innermost()))
                .take(RECORD_KINDS)
                .collect(),
            line_starts: [0]
                .into_iter()
                .chain(breaks.map(|at| at as Offset + 1))
                .collect(),
            looks: Vec::new(),
            unwanted_looks: Vec::new(),
        };
        let mut cursor = Cursor::default();
        let mut looks = |set: &RegionSet| {
            set.iter()
                .take(8)
                .map(|&each| judge.look(each, &mut cursor))
                .collect()
        };
        (judge.looks, judge.unwanted_looks) = (looks(&study.wanted), looks(&study.unwanted));
        let examples = judge.tally(&study.wanted);
        judge.expects_crowds |= examples.records[0] < examples.count;
        judge
    }

    fn look(&self, region: Region, cursor: &mut Cursor) -> Look {
        let shown = self.study.shown(region);
        let line = cursor.seek(&self.line_starts, |&start| start <= shown.start) - 1;
        Look::of(self.study.seen.as_bytes(), shown, self.line_starts[line])
    }

    pub fn profiles(&self, regions: &[Region]) -> Vec<Profile> {
        let mut in_lines = Cursor::default();
        let mut cursors: [Cursor; RECORD_KINDS] = Default::default();
        let profile = |&region: &Region| {
            let look = self.look(region, &mut in_lines);
            let mut records = [0; RECORD_KINDS];
            for (kind, set) in self.records.iter().enumerate() {
                let index = cursors[kind].seek(set, |record| record.end <= region.start);
                if set
                    .get(index)
                    .is_some_and(|record| record.start <= region.end)
                {
                    records[kind] = index as u32 + 1;
                }
            }
            let nearest = |looks: &[Look]| {
                looks
                    .iter()
                    .map(|each| each.distance(&look))
                    .fold(1.0, f32::min)
            };
            let unlikeness = nearest(&self.looks);
            Profile {
                unlikeness,
                is_stray: unlikeness >= STRAY_DISTANCE
                    || nearest(&self.unwanted_looks) < unlikeness,
                is_early: region.start < self.study.first().start,
                records,
            }
        };
        regions.iter().map(profile).collect()
    }

    fn tally(&self, regions: &[Region]) -> Tally {
        let mut tally = Tally::default();
        self.profiles(regions)
            .iter()
            .for_each(|profile| tally.add(profile));
        tally
    }

    /// About `most` members, with those near the examples, and how many each stands for.
    pub fn sample(&self, set: &RegionSet, most: usize) -> (RegionSet, f32) {
        if set.len() <= most {
            return (set.clone(), 1.0);
        }
        let stride = set.len().div_ceil(most) as Offset;
        let examples = self.study.wanted.iter().chain(self.study.unwanted.iter());
        let mut near = Vec::from_iter(examples.map(|each| each.start / STRETCH));
        near.sort_unstable();
        let sample = set.filtered(|region| {
            let stretch = region.start / STRETCH;
            stretch.is_multiple_of(stride) || near.binary_search(&stretch).is_ok()
        });
        let scale = set.len() as f32 / sample.len().max(1) as f32;
        (sample, scale)
    }

    /// The lower, the likelier. Each member that was tallied stands for `scale`.
    pub fn oddness(&self, tally: &Tally, scale: f32) -> f32 {
        let count = tally.count.max(1) as f32;
        let lines = if self.expects_crowds {
            count
        } else {
            tally.records[0].max(1) as f32
        };
        let regularity = self
            .records
            .iter()
            .zip(tally.records)
            .map(|(set, occupied)| {
                let occupied = occupied as f32;
                (scale * occupied / set.len().max(1) as f32).min(1.0) * occupied / count
            });
        let earliness = match tally.early {
            0 => 0.0,
            early => EARLIER_MATCHES + 0.4 * (early as f32).log2().min(5.0),
        };
        let is_bare = tally.count as usize <= self.study.wanted.len();
        UNLIKENESS * tally.unlikeness / count + CROWDING * (1.0 - lines / count)
            - REGULARITY * regularity.fold(0.0, f32::max)
            - RECURRENCE * (lines * scale).log2()
            + STRAYS * (tally.strays as f32 / count).powf(0.25)
            + earliness
            + if is_bare { ONLY_THE_EXAMPLES } else { 0.0 }
    }

    pub fn oddness_of(&self, set: &RegionSet) -> f32 {
        self.estimate(set, 4000)
    }

    fn estimate(&self, set: &RegionSet, most: usize) -> f32 {
        let (sample, scale) = self.sample(set, most);
        self.oddness(&self.tally(&sample), scale)
    }

    /// The `most` terms that are best as they stand.
    pub fn best(&self, terms: Vec<Term>, most: usize) -> Vec<Term> {
        let scored = terms.into_iter().map(|term| {
            let misfits = self
                .study
                .unwanted
                .iter()
                .filter(|&&each| term.set.has(each))
                .count();
            (
                term.cost + self.estimate(&term.set, 300) + misfits as f32,
                term,
            )
        });
        let mut scored = Vec::from_iter(scored);
        scored.sort_by(|a, b| a.0.total_cmp(&b.0));
        scored
            .into_iter()
            .take(most)
            .map(|(_, term)| term)
            .collect()
    }
}
