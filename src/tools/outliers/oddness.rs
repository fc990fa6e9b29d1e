//! Turns features into scores and reasons, one feature at a time.

use std::cmp::Reverse;
use std::collections::HashMap;
use std::hash::Hash;

use crate::cancel::{Cancel, Cancelled};

const MOST_REASONS: usize = 3;
/// A reason that weighs less than this share of the first is not worth reading.
const LEAST_REASON: f32 = 0.3;
/// Commoner values would add next to nothing, and in a large set take much memory to word.
const LEAST_RARITY: f32 = 0.2;
/// What the other features of an aspect count for, beside the weightiest.
const ECHO: f32 = 0.2;

/// What a feature is about. Features of one aspect tend to tell the same fact.
#[derive(Clone, Copy)]
pub enum Aspect {
    Before,
    After,
    Place,
    Content,
    Length,
}

const ASPECTS: usize = Aspect::Length as usize + 1;

/// What is odd about one aspect of one match.
#[derive(Clone, Copy, Default)]
struct Evidence {
    weightiest: f32,
    total: f32,
    /// The weightiest feature's place in `Oddness::reasons`.
    reason: u32,
}

impl Evidence {
    fn add(&mut self, weight: f32, reason: u32) {
        self.total += weight;
        if weight > self.weightiest {
            (self.weightiest, self.reason) = (weight, reason);
        }
    }

    fn score(self) -> f32 {
        self.weightiest + self.weightiest.min(ECHO * (self.total - self.weightiest))
    }
}

/// The matches that share a value of a feature.
struct Group<V> {
    value: V,
    size: usize,
}

pub struct Oddness<'a> {
    evidence: Vec<[Evidence; ASPECTS]>,
    reasons: Vec<String>,
    cancel: &'a Cancel,
}

impl<'a> Oddness<'a> {
    pub fn new(matches: usize, cancel: &'a Cancel) -> Self {
        Self {
            evidence: vec![Default::default(); matches],
            reasons: Vec::new(),
            cancel,
        }
    }

    /// Takes in a feature that each match has or lacks. `phrase` says that it has.
    pub fn flag(
        &mut self,
        aspect: Aspect,
        weight: f32,
        flags: impl Iterator<Item = bool>,
        phrase: &str,
    ) -> Result<(), Cancelled> {
        self.cancel.check()?;
        let members: Vec<u32> = flags.map(u32::from).collect();
        let having = members.iter().filter(|&&group| group == 1).count();
        let groups = [(false, members.len() - having), (true, having)];
        let groups = groups.map(|(value, size)| Group { value, size });
        self.weigh(aspect, weight, &groups, &members, |&has| {
            has.then(|| phrase.to_owned())
        });
        Ok(())
    }

    /// Takes in a feature with a value for each match. `phrase` has words for all values but one.
    pub fn feature<V: Hash + Eq + Clone>(
        &mut self,
        aspect: Aspect,
        weight: f32,
        values: impl Iterator<Item = V>,
        phrase: impl Fn(&V) -> Option<String>,
    ) -> Result<(), Cancelled> {
        let mut places = HashMap::new();
        let mut groups = Vec::new();
        let mut members = Vec::with_capacity(self.evidence.len());
        for value in values {
            self.cancel.check()?;
            let place = *places.entry(value).or_insert_with_key(|value: &V| {
                let value = value.clone();
                groups.push(Group { value, size: 0 });
                groups.len() - 1
            });
            groups[place].size += 1;
            members.push(place as u32);
        }
        self.weigh(aspect, weight, &groups, &members, phrase);
        Ok(())
    }

    /// A group is as rare as the share of matches in groups no larger. So where every match has
    /// a value of its own, none is odd for it.
    fn weigh<V>(
        &mut self,
        aspect: Aspect,
        weight: f32,
        groups: &[Group<V>],
        members: &[u32],
        phrase: impl Fn(&V) -> Option<String>,
    ) {
        let all = members.len();
        let mut order: Vec<usize> = (0..groups.len())
            .filter(|&at| groups[at].size > 0)
            .collect();
        order.sort_by_key(|&at| (groups[at].size, Reverse(at)));
        let Some((&typical, others @ [_, ..])) = order.split_last() else {
            return;
        };
        let untypical = all - groups[typical].size;
        let usual = phrase(&groups[typical].value);
        let mut verdicts = vec![None; groups.len()];
        let mut as_rare = 0;
        for peers in others.chunk_by(|&a, &b| groups[a].size == groups[b].size) {
            let size = groups[peers[0]].size;
            as_rare += size * peers.len();
            let rarity = 1.0 - (as_rare as f32).ln() / (all as f32).ln();
            if as_rare * 3 > all || rarity < LEAST_RARITY || size == groups[typical].size {
                break;
            }
            for &group in peers {
                // To lack what all the others share says more than to have something else.
                let lacking = usual
                    .as_ref()
                    .map(|usual| (untypical, format!("not {usual}")));
                let own = phrase(&groups[group].value).map(|own| (size, own));
                let (said, clarity) = if as_rare == untypical {
                    (lacking.or(own), 1.0)
                } else {
                    (own, 0.7)
                };
                let Some((count, words)) = said else { continue };
                let weight = weight * clarity * rarity * rarity;
                verdicts[group] = Some((weight, self.reasons.len() as u32));
                self.reasons.push(match count {
                    1 => format!("the only one {words}"),
                    _ => format!("one of {count} {words}"),
                });
            }
        }
        for (evidence, &group) in self.evidence.iter_mut().zip(members) {
            if let Some((weight, reason)) = verdicts[group as usize] {
                evidence[aspect as usize].add(weight, reason);
            }
        }
    }

    pub fn scores(&self) -> impl Iterator<Item = f64> {
        // Among a few matches, any may be alone in something by chance.
        let trust = 1.0 - 1.0 / self.evidence.len() as f64;
        let scores = self.evidence.iter().map(|all| all.map(Evidence::score));
        scores.map(move |parts| trust * f64::from(parts.iter().sum::<f32>()))
    }

    pub fn reasons(&self, index: usize) -> Vec<String> {
        let mut aspects = self.evidence[index];
        aspects.sort_by(|a, b| b.weightiest.total_cmp(&a.weightiest));
        let least = LEAST_REASON * aspects[0].weightiest;
        let telling = aspects.iter().filter(|each| each.weightiest > least);
        (telling.take(MOST_REASONS))
            .map(|each| self.reasons[each.reason as usize].clone())
            .collect()
    }
}
