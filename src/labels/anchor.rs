//! Finds a label's text again in a document that has changed.
//!
//! A quote alone can't tell a label from a look-alike, and neither can its context once the label
//! is deleted: the best place left is then the wrong one. So an anchor also records how well the
//! look-alikes fitted when it was made, and a place is taken only if it fits better than they did.
//!
//! One pass finds every quote. The places of each are sorted by what precedes and by what follows,
//! so a label costs a binary search however common its text is.

use std::cell::OnceCell;
use std::cmp::Ordering;
use std::collections::HashMap;

use aho_corasick::{AhoCorasick, AhoCorasickKind};
use serde::{Deserialize, Serialize};

use super::file::Unknown;
use crate::document::View;
use crate::region::Region;

/// The context that is kept on each side, in bytes.
const NEAR: usize = 40;
/// The context that is kept as a digest, to tell twins apart.
const FAR: usize = 400;
/// By how many bytes one side must beat the look-alikes, unless all of it fits.
const MARGIN: usize = 4;
/// How many bytes of context must be left in all, or half of it if that is less.
const LEAST_FIT: usize = 10;
/// A quote this long that stands once in the text needs no context.
const TELLING: usize = 24;

/// What surrounded a quote, with LF for every line end. Pairs are (before, after).
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub(super) struct Anchor {
    pub before: String,
    pub after: String,
    /// The most bytes of context that another place with this quote shared. None without one.
    #[serde(skip_serializing_if = "Option::is_none")]
    rivals: Option<[usize; 2]>,
    /// Which this was, from 0, of the places with the same quote and context; and how many others
    /// there were.
    #[serde(skip_serializing_if = "is_alone")]
    pub twin: (usize, usize),
    /// Digests of the wider context, each unless a twin shared it.
    far: [Option<u32>; 2],
    #[serde(flatten)]
    unknown: Unknown,
}

fn is_alone(twin: &(usize, usize)) -> bool {
    twin.1 == 0
}

impl Anchor {
    /// As in a record that another program wrote.
    pub fn is_missing(&self) -> bool {
        *self == Self::default()
    }
}

pub(super) struct Sought<'a> {
    pub quote: &'a str,
    pub anchor: &'a Anchor,
    /// The recorded offsets, if the quote stands there.
    pub unmoved: Option<Region>,
}

/// FNV-1a. It is written to files, so it must never change.
pub(super) fn digest(bytes: &[u8]) -> u64 {
    let step = |hash: u64, &byte: &u8| (hash ^ u64::from(byte)).wrapping_mul(0x100_0000_01b3);
    bytes.iter().fold(0xcbf2_9ce4_8422_2325, step)
}

/// An anchor for each region.
pub(super) fn describe(text: &str, regions: &[Region]) -> Vec<Anchor> {
    if regions.is_empty() {
        return Vec::new();
    }
    let plain = View::with_unix_line_breaks(text);
    let spans = Vec::from_iter(
        regions
            .iter()
            .map(|it| Region::new(plain.position_of(it.start), plain.position_of(it.end))),
    );
    let quotes = Vec::from_iter(spans.iter().map(|span| &plain.text()[span.range()]));
    let index = index(plain.text(), &quotes);
    let anchor = |(span, quote): (&Region, &&str)| index[quote].describe(span.start as usize);
    spans.iter().zip(&quotes).map(anchor).collect()
}

/// Where each is now, if that is beyond doubt.
pub(super) fn find(text: &str, sought: &[Sought]) -> Vec<Option<Region>> {
    if sought.is_empty() {
        return Vec::new();
    }
    let plain = View::with_unix_line_breaks(text);
    let quotes = Vec::from_iter(sought.iter().map(|each| {
        // A quote that ends inside a CRLF leaves the line end to its context.
        let is_split = each.anchor.after.starts_with('\n');
        let quote = each.quote.strip_suffix('\r').filter(|_| is_split);
        View::with_unix_line_breaks(quote.unwrap_or(each.quote))
    }));
    let quotes = Vec::from_iter(quotes.iter().map(View::text));
    let index = index(plain.text(), &quotes);
    let place = |(each, quote): (&Sought, &&str)| {
        if each.anchor.is_missing() && each.unmoved.is_some() {
            return each.unmoved;
        }
        let unmoved = (each.unmoved).map(|region| plain.position_of(region.start) as usize);
        let start = index[quote].find(each.anchor, unmoved)?;
        let found = || plain.to_source(Region::from(start..start + quote.len()));
        (each.unmoved.filter(|_| unmoved == Some(start))).or_else(|| Some(found()))
    };
    sought.iter().zip(&quotes).map(place).collect()
}

fn index<'a>(text: &'a str, quotes: &[&'a str]) -> HashMap<&'a str, Places<'a>> {
    let mut distinct = quotes.to_vec();
    distinct.sort_unstable();
    distinct.dedup();
    let mut starts = vec![Vec::new(); distinct.len()];
    let mut builder = AhoCorasick::builder();
    // The other kinds take longer to build than one pass saves.
    builder.kind(Some(AhoCorasickKind::NoncontiguousNFA));
    match builder.build(&distinct) {
        Ok(searcher) => {
            for found in searcher.find_overlapping_iter(text) {
                starts[found.pattern().as_usize()].push(found.start());
            }
        }
        // Gigabytes of quotes are too many for one automaton.
        Err(_) => {
            for (quote, starts) in distinct.iter().zip(&mut starts) {
                starts.extend(text.match_indices(quote).map(|found| found.0));
            }
        }
    }
    let places = |(quote, mut starts): (&'a str, Vec<usize>)| {
        // An empty quote is found inside characters too.
        starts.retain(|&start| text.is_char_boundary(start));
        starts.dedup();
        (quote, Places::new(text, quote, starts))
    };
    distinct.into_iter().zip(starts).map(places).collect()
}

const BEFORE: usize = 0;
const AFTER: usize = 1;

/// Orders two contexts as they read away from the quote.
fn compare(side: usize, a: &str, b: &str) -> Ordering {
    match side {
        BEFORE => a.bytes().rev().cmp(b.bytes().rev()),
        _ => a.cmp(b),
    }
}

/// How many bytes two contexts share next to the quote.
fn shared(side: usize, a: &str, b: &str) -> usize {
    let same = |pair: &(u8, u8)| pair.0 == pair.1;
    match side {
        BEFORE => (a.bytes().rev().zip(b.bytes().rev()).take_while(same)).count(),
        _ => a.bytes().zip(b.bytes()).take_while(same).count(),
    }
}

/// The places with one quote and one context, in the order of the text.
#[derive(Default)]
struct Twins {
    starts: Vec<usize>,
    /// The place with each side's digest, or none if several have it.
    by_digest: OnceCell<HashMap<(usize, u32), Option<usize>>>,
}

/// Everywhere that one quote stands.
struct Places<'a> {
    text: &'a str,
    quote: &'a str,
    /// Starts, by the context on each side.
    sorted: [Vec<usize>; 2],
    twins: HashMap<[&'a str; 2], Twins>,
}

impl<'a> Places<'a> {
    fn new(text: &'a str, quote: &'a str, starts: Vec<usize>) -> Self {
        let mut places = Self {
            text,
            quote,
            sorted: Default::default(),
            twins: HashMap::new(),
        };
        for &start in &starts {
            let context = [BEFORE, AFTER].map(|side| places.near(side, start));
            places.twins.entry(context).or_default().starts.push(start);
        }
        places.sorted = [BEFORE, AFTER].map(|side| {
            let mut sorted = Vec::from_iter(starts.iter().map(|&at| (places.near(side, at), at)));
            sorted.sort_unstable_by(|a, b| compare(side, a.0, b.0));
            sorted.into_iter().map(|each| each.1).collect()
        });
        places
    }

    fn context(&self, side: usize, start: usize, bytes: usize) -> &'a str {
        let (text, end) = (self.text, start + self.quote.len());
        match side {
            BEFORE => &text[text.ceil_char_boundary(start.saturating_sub(bytes))..start],
            _ => &text[end..text.floor_char_boundary(end + bytes)],
        }
    }

    fn near(&self, side: usize, start: usize) -> &'a str {
        self.context(side, start, NEAR)
    }

    fn far(&self, side: usize, start: usize) -> u32 {
        digest(self.context(side, start, FAR).as_bytes()) as u32
    }

    fn twin_with(&self, twins: &Twins, side: usize, digest: u32) -> Option<usize> {
        let by_digest = twins.by_digest.get_or_init(|| {
            let mut table = HashMap::new();
            for (&start, side) in (twins.starts.iter()).flat_map(|at| [(at, BEFORE), (at, AFTER)]) {
                let entry = table.entry((side, self.far(side, start)));
                entry.and_modify(|only| *only = None).or_insert(Some(start));
            }
            table
        });
        *by_digest.get(&(side, digest))?
    }

    /// The places that share most of `context`, best first, each with how much: at least two, if
    /// there are two.
    fn closest(&self, side: usize, context: &str) -> Vec<(usize, usize)> {
        let sorted = &self.sorted[side];
        let at =
            sorted.partition_point(|&each| compare(side, self.near(side, each), context).is_lt());
        let around = &sorted[at.saturating_sub(2)..sorted.len().min(at + 2)];
        let fit = |&start: &usize| (shared(side, self.near(side, start), context), start);
        let mut fits = Vec::from_iter(around.iter().map(fit));
        fits.sort_unstable_by(|a, b| b.cmp(a));
        fits
    }

    fn describe(&self, start: usize) -> Anchor {
        let context = [BEFORE, AFTER].map(|side| self.near(side, start));
        let rival = |side: usize| Some(self.closest(side, context[side]).get(1)?.0);
        let alone = Twins::default();
        let twins = self.twins.get(&context).unwrap_or(&alone);
        let others = twins.starts.len().saturating_sub(1);
        let far = |side| {
            let digest = self.far(side, start);
            (others == 0 || self.twin_with(twins, side, digest).is_some()).then_some(digest)
        };
        Anchor {
            before: context[BEFORE].to_owned(),
            after: context[AFTER].to_owned(),
            rivals: rival(BEFORE).zip(rival(AFTER)).map(Into::into),
            twin: (twins.starts.partition_point(|&each| each < start), others),
            far: [BEFORE, AFTER].map(far),
            unknown: Unknown::new(),
        }
    }

    fn find(&self, anchor: &Anchor, unmoved: Option<usize>) -> Option<usize> {
        match self.twins.get(&[&*anchor.before, &*anchor.after]) {
            Some(twins) => self.among_twins(twins, anchor, unmoved),
            None => self.by_what_is_left(anchor),
        }
    }

    fn among_twins(&self, twins: &Twins, anchor: &Anchor, unmoved: Option<usize>) -> Option<usize> {
        let ((nth, others), now) = (anchor.twin, twins.starts.len() - 1);
        if others == 0 && now == 0 {
            return Some(twins.starts[0]);
        }
        let by_far = |side: usize| self.twin_with(twins, side, anchor.far[side]?);
        match (by_far(BEFORE), by_far(AFTER)) {
            (Some(one), Some(other)) if one == other => Some(one),
            _ if now == others => twins.starts.get(nth).copied(),
            (Some(one), None) | (None, Some(one)) => Some(one),
            // With a twin gone, another may have slid into its place.
            _ => unmoved.filter(|at| now > others && twins.starts.get(nth) == Some(at)),
        }
    }

    /// The one place that a side of the context still singles out.
    fn by_what_is_left(&self, anchor: &Anchor) -> Option<usize> {
        let context = [&*anchor.before, &*anchor.after];
        if let ([only], None) = (&self.sorted[BEFORE][..], anchor.rivals)
            && self.quote.len() >= TELLING
        {
            return Some(*only);
        }
        let fit = |start| [BEFORE, AFTER].map(|at| shared(at, self.near(at, start), context[at]));
        let least = LEAST_FIT.min((context[BEFORE].len() + context[AFTER].len()).div_ceil(2));
        let singled_out = |side: usize| {
            let closest = self.closest(side, context[side]);
            let &(best, start) = closest.first()?;
            let beats =
                |rival: usize| best > rival && best >= (rival + MARGIN).min(context[side].len());
            let is_clear = closest.get(1).is_none_or(|next| next.0 < best)
                && anchor.rivals.is_none_or(|rivals| beats(rivals[side]));
            let total: usize = fit(start).iter().sum();
            (is_clear && total >= least && !self.has_grown(start, context))
                .then_some((total, start))
        };
        match (singled_out(BEFORE), singled_out(AFTER)) {
            (Some(one), Some(other)) if one.1 != other.1 && one.0.abs_diff(other.0) < LEAST_FIT => {
                None
            }
            (one, other) => one.max(other).map(|best| best.1),
        }
    }

    /// Whether a whole word has become part of another, as `109` of `1090`.
    fn has_grown(&self, start: usize, [before, after]: [&str; 2]) -> bool {
        // The scripts from here on put no spaces between words.
        let is_letter = |each: Option<char>| {
            each.is_some_and(|each| each.is_alphanumeric() && each < '\u{2e80}')
        };
        let (first, last) = (
            |text: &str| text.chars().next(),
            |text: &str| text.chars().next_back(),
        );
        let joins = |own, old, new| is_letter(own) && !is_letter(old) && is_letter(new);
        joins(
            first(self.quote),
            last(before),
            last(self.near(BEFORE, start)),
        ) || joins(
            last(self.quote),
            first(after),
            first(self.near(AFTER, start)),
        )
    }
}
