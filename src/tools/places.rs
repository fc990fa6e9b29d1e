//! The same place in every record: from a selection in one or a few, a short description that
//! picks its like in the others.
//!
//! Descriptions are guessed from the first example, and each has a cost. The cheapest that fits the
//! examples wins, where leaving records without a place costs too.

use std::cell::OnceCell;

use unicode_segmentation::UnicodeSegmentation;

use crate::cancel::Cancelled;
use crate::parsers::Structure;
use crate::pattern::{Context, Error, Options, Pattern, quote_name};
use crate::region::{Offset, Region};

/// What it costs to find nothing in any other record.
const MISSING: usize = 24;
/// What it costs to describe the two ends apart.
const APART: usize = 2;
/// What it costs to count characters, which suits any place and means little.
const COUNTING: usize = 16;
/// A longer stretch of text is not quoted in a description.
const QUOTED_BYTES: usize = 40;

/// A selection, and the index of the record that it lies in.
pub type Example = (usize, Region);

pub struct Places {
    pub description: String,
    /// For each record.
    pub regions: Vec<Option<Region>>,
    /// How many examples the description does not fit. They hold for their own records alone.
    pub exceptions: usize,
}

/// Which part of what a key finds is the place.
#[derive(Clone, Copy)]
enum Part {
    Whole,
    /// This many characters after its start.
    FromStart(usize),
    FromEnd(usize),
}

struct Guess {
    /// A pattern that is read inside each record. None stands for the record itself.
    key: Option<String>,
    part: Part,
    cost: usize,
    found: OnceCell<Vec<Option<Region>>>,
}

impl Guess {
    fn new(key: Option<String>, part: Part, cost: usize) -> Self {
        Self {
            key,
            part,
            cost,
            found: OnceCell::new(),
        }
    }

    fn words(&self) -> String {
        let key = self.key.as_deref().unwrap_or("the record");
        match self.part {
            Part::Whole => key.to_owned(),
            Part::FromStart(0) => format!("start of {key}"),
            Part::FromEnd(0) => format!("end of {key}"),
            Part::FromStart(count) => format!("{count} after start of {key}"),
            Part::FromEnd(count) => format!("{count} before end of {key}"),
        }
    }
}

/// A description that fits, with its full cost.
struct Fit {
    cost: usize,
    description: String,
    regions: Vec<Option<Region>>,
}

struct Finder<'a> {
    context: &'a Context<'a>,
    options: &'a Options,
    text: &'a str,
    records: &'a [Region],
}

/// `examples` is not empty. Each after the first corrects the description, if one fits it too.
pub fn generalise(
    structure: &Structure,
    context: &Context,
    options: &Options,
    records: &[Region],
    examples: &[Example],
) -> Result<Places, Cancelled> {
    let finder = Finder {
        context,
        options,
        text: structure.shared_document().text(),
        records,
    };
    let (record, place) = (records[examples[0].0], examples[0].1);
    let keys = finder.keys(structure, record, place)?;
    let guesses = [
        finder.wholes(&keys, record, place),
        finder.points(&keys, record, place.start),
        finder.points(&keys, record, place.end),
    ];
    let mut fitted = Vec::new();
    let mut places = Places {
        description: String::new(),
        regions: vec![None; records.len()],
        exceptions: 0,
    };
    for &example in examples {
        fitted.push(example);
        if let Some(fit) = finder.describe(&guesses, &fitted) {
            (places.description, places.regions) = (fit.description, fit.regions);
        } else {
            fitted.pop();
            places.exceptions += 1;
        }
    }
    context.cancel.check()?;
    for &(index, region) in examples {
        places.regions[index] = Some(region);
    }
    Ok(places)
}

/// A pattern, what it should find in the first example's record, and its cost.
type Key = (String, Region, usize);

impl Finder<'_> {
    /// The keys for the named regions and the bits of text at either end of `place`.
    fn keys(
        &self,
        structure: &Structure,
        record: Region,
        place: Region,
    ) -> Result<Vec<Key>, Cancelled> {
        let is_near = |region: Region| {
            [place.start, place.end]
                .iter()
                .any(|end| (region.start..=region.end).contains(end))
        };
        let mut keys = Vec::new();
        for (name, cost) in names(structure, self.options) {
            let pattern = Pattern::compile(&name, self.options).map_err(Error::from);
            let members = match pattern.and_then(|pattern| pattern.find(self.context)) {
                Ok(matches) => matches.regions().filtered(|each| record.covers(each)),
                Err(Error::Cancelled) => return Err(Cancelled),
                Err(Error::Invalid(_)) => continue,
            };
            let members = members.outermost();
            for (index, &member) in members.iter().enumerate().filter(|it| is_near(*it.1)) {
                keys.extend(counted(&name, member, index, members.len(), cost));
                let sides = [
                    ("after", self.token_before(record, member.start)),
                    ("before", self.token_after(record, member.end)),
                ];
                for (side, token) in sides {
                    if let Some(token) = token.map(|token| self.text[token.range()].trim()) {
                        let key = format!("{name} just {side} {}", quoted(token));
                        keys.push((key, member, cost + 2 + wordiness(token)));
                    }
                }
            }
        }
        let around = [place.start, place.end].map(|end| {
            [
                self.token_before(record, end),
                self.token_after(record, end),
            ]
        });
        let itself = Some(place).filter(|it| (1..=QUOTED_BYTES).contains(&it.range().len()));
        for bit in around.into_iter().flatten().chain([itself]).flatten() {
            let words = &self.text[bit.range()];
            let count = |start: Offset, end: Offset| {
                (self.text[start as usize..end as usize].matches(words)).count()
            };
            let (before, after) = (count(record.start, bit.start), count(bit.end, record.end));
            let cost = 2 + wordiness(words);
            keys.extend(counted(
                &quoted(words),
                bit,
                before,
                before + 1 + after,
                cost,
            ));
        }
        Ok(keys)
    }

    /// The word or the mark before `at`, with any space between.
    fn token_before(&self, record: Region, at: Offset) -> Option<Region> {
        let head = self.text[record.start as usize..at as usize].trim_end();
        let token = head.split_word_bounds().next_back()?;
        let start = record.start + (head.len() - token.len()) as Offset;
        Some(Region::new(start, at)).filter(|it| it.range().len() <= QUOTED_BYTES)
    }

    fn token_after(&self, record: Region, at: Offset) -> Option<Region> {
        let tail = self.text[at as usize..record.end as usize].trim_start();
        let token = tail.split_word_bounds().next()?;
        let end = record.end - (tail.len() - token.len()) as Offset;
        Some(Region::new(at, end)).filter(|it| it.range().len() <= QUOTED_BYTES)
    }

    fn wholes(&self, keys: &[Key], record: Region, place: Region) -> Vec<Guess> {
        let mut guesses =
            Vec::from_iter((place == record).then(|| Guess::new(None, Part::Whole, 0)));
        for (key, _, cost) in keys.iter().filter(|key| key.1 == place) {
            guesses.push(Guess::new(Some(key.clone()), Part::Whole, *cost));
        }
        guesses.sort_by_key(|guess| guess.cost);
        guesses
    }

    fn points(&self, keys: &[Key], record: Region, at: Offset) -> Vec<Guess> {
        let keys = keys.iter().map(|key| (Some(&key.0), key.1, key.2 + 1));
        let mut guesses = Vec::new();
        for (key, region, cost) in [(None, record, 0)].into_iter().chain(keys) {
            if !(region.start..=region.end).contains(&at) {
                continue;
            }
            let count = |start: Offset, end: Offset| {
                (self.text[start as usize..end as usize].graphemes(true)).count()
            };
            let (before, after) = (count(region.start, at), count(at, region.end));
            for (part, count) in [
                (Part::FromStart(before), before),
                (Part::FromEnd(after), after),
            ] {
                let counting = if count == 0 { 0 } else { COUNTING + count };
                guesses.push(Guess::new(key.cloned(), part, cost + counting));
            }
        }
        guesses.sort_by_key(|guess| guess.cost);
        guesses
    }

    /// What a guess gives in each record. A key that fails gives nothing.
    fn found<'g>(&self, guess: &'g Guess) -> &'g [Option<Region>] {
        guess.found.get_or_init(|| {
            let read = |key: &String| {
                let pattern = Pattern::compile(key, self.options).ok()?;
                Some(pattern.first_in_each(self.context, self.records).ok()?.0)
            };
            let regions = match &guess.key {
                None => self.records.iter().copied().map(Some).collect(),
                Some(key) => read(key).unwrap_or_else(|| vec![None; self.records.len()]),
            };
            let part = |(region, record): (Option<Region>, &Region)| {
                self.part(region?, guess.part)
                    .filter(|it| record.covers(*it))
            };
            regions.into_iter().zip(self.records).map(part).collect()
        })
    }

    fn part(&self, region: Region, part: Part) -> Option<Region> {
        let text = &self.text[region.range()];
        let starts = text.grapheme_indices(true).map(|(at, _)| at);
        let mut edges = starts.chain([text.len()]);
        let at = match part {
            Part::Whole => return Some(region),
            Part::FromStart(count) => edges.nth(count)?,
            Part::FromEnd(count) => edges.nth_back(count)?,
        };
        Some(Region::empty_at(region.start + at as Offset))
    }

    /// The best guess that gives `side` of every example. They are tried only while one could win.
    fn best(
        &self,
        guesses: &[Guess],
        examples: &[Example],
        side: fn(Region) -> Region,
    ) -> Option<Fit> {
        let mut best: Option<(usize, &Guess)> = None;
        for guess in guesses {
            if best.is_some_and(|(cost, _)| cost <= guess.cost) {
                break;
            }
            let found = self.found(guess);
            let missing = found.iter().filter(|region| region.is_none()).count();
            let cost = guess.cost + (MISSING * missing).div_ceil(found.len());
            if (examples.iter()).all(|&(index, region)| found[index] == Some(side(region)))
                && best.is_none_or(|(least, _)| cost < least)
            {
                best = Some((cost, guess));
            }
        }
        best.map(|(cost, guess)| Fit {
            cost,
            description: guess.words(),
            regions: self.found(guess).to_vec(),
        })
    }

    fn describe(
        &self,
        [wholes, starts, ends]: &[Vec<Guess>; 3],
        examples: &[Example],
    ) -> Option<Fit> {
        let start = self.best(starts, examples, |region| Region::empty_at(region.start));
        if examples.iter().all(|(_, region)| region.is_empty()) {
            return start;
        }
        let end = self.best(ends, examples, |region| Region::empty_at(region.end));
        let apart = start.zip(end).map(|(start, end)| {
            let between = |(start, end): (Option<Region>, Option<Region>)| {
                let (start, end) = (start?.start, end?.end);
                (start <= end).then(|| Region::new(start, end))
            };
            Fit {
                cost: start.cost + end.cost + APART,
                description: format!("from {} to {}", start.description, end.description),
                regions: (start.regions.into_iter().zip(end.regions).map(between)).collect(),
            }
        });
        let whole = self.best(wholes, examples, |region| region);
        whole.into_iter().chain(apart).min_by_key(|fit| fit.cost)
    }
}

/// The names worth trying, each with its cost: the more a name says, the less.
fn names(structure: &Structure, options: &Options) -> Vec<(String, usize)> {
    let own = options.definitions.iter();
    let own = own.map(|(name, _)| (quote_name(name).into_owned(), 0));
    let offers = structure.offer().into_iter().filter(|offer| !offer.raw);
    let offered = offers.map(|offer| {
        let cost = match (offer.namespace.as_str(), offer.name.as_str()) {
            ("Text", "Word" | "Line") => 1,
            ("Text", name) if name != "Number" => 4,
            _ => 0,
        };
        (quote_name(&offer.name).into_owned(), cost)
    });
    own.chain(offered).collect()
}

/// The keys for the member at `index` of `count`, counted from either end.
fn counted(what: &str, member: Region, index: usize, count: usize, cost: usize) -> [Key; 2] {
    let back = count - index;
    let forwards = match index {
        0 => (format!("first {what}"), 1),
        _ => (format!("{} {what}", ordinal(index + 1)), 2 + index / 2),
    };
    let backwards = match back {
        1 => (format!("last {what}"), 1),
        _ => (format!("{} last {what}", ordinal(back)), 3 + back / 2),
    };
    [forwards, backwards].map(|(key, counting)| (key, member, cost + counting.min(COUNTING / 2)))
}

fn ordinal(number: usize) -> String {
    let ending = match (number % 100, number % 10) {
        (11..=13, _) => "th",
        (_, 1) => "st",
        (_, 2) => "nd",
        (_, 3) => "rd",
        _ => "th",
    };
    format!("{number}{ending}")
}

/// A mark is likelier than a word to be in every record by design.
fn wordiness(text: &str) -> usize {
    2 * usize::from(text.contains(char::is_alphanumeric))
}

fn quoted(text: &str) -> String {
    let text = text.replace('\\', "\\\\").replace('"', "\\\"");
    let text = text.replace("\r\n", "\n").replace(['\r', '\n'], "\\n");
    format!("\"{}\"", text.replace('\t', "\\t"))
}

#[cfg(test)]
mod tests {
    use std::sync::Arc;

    use super::*;
    use crate::document::Document;
    use crate::parsers::Catalogue;

    /// The description, and the lines with their places in brackets, from some that have them.
    fn spread(marked: &[&str]) -> (String, Vec<String>) {
        let (mut text, mut records, mut examples) = (String::new(), Vec::new(), Vec::new());
        for (index, line) in marked.iter().enumerate() {
            let start = text.len();
            if let Some((open, close)) = line.find('[').zip(line.find(']')) {
                examples.push((index, Region::from(start + open..start + close - 1)));
            }
            text += &line.replace(['[', ']'], "");
            records.push(Region::from(start..text.len()));
            text += "\n";
        }
        let document = Arc::new(Document::from_text("list.txt", &text));
        let structure = Catalogue::built_in().open(document, None);
        let (context, options) = (Context::new(&structure), Options::default());
        let places = generalise(&structure, &context, &options, &records, &examples).unwrap();
        let lines = records.iter().zip(places.regions).map(|(record, place)| {
            let mut line = text[record.range()].to_owned();
            if let Some(place) = place {
                line.insert((place.end - record.start) as usize, ']');
                line.insert((place.start - record.start) as usize, '[');
            }
            line
        });
        (places.description, lines.collect())
    }

    #[test]
    fn the_last_record_gets_the_place_that_the_examples_mean() {
        let cases: [(&[&str], &str, &str); 9] = [
            (&["a [b] c", "dd ee ff gg"], "2nd Word", "dd [ee] ff gg"),
            (&["a [b]", "c [d] e", "f g h i"], "2nd Word", "f [g] h i"),
            (
                &["1 2 3 for $[45] or 6 7", "only $8"],
                "Number just after \"$\"",
                "only $[8]",
            ),
            (&["ab[] cd ef", "g hi"], "end of first Word", "g[] hi"),
            (&["[]ab", "cd"], "start of the record", "[]cd"),
            (
                &["a: [b c]", "d e: [f g]", "h i j: k l m"],
                "from start of Word just after \":\" to end of the record",
                "h i j: [k l m]",
            ),
            (
                &["q[]xyz", "e\u{301}b"],
                "1 after start of the record",
                "e\u{301}[]b",
            ),
            (&["a [1] x", "b 2 y", "none"], "first Number", "none"),
            // No description fits the second example too, so it stands alone.
            (&["[a] b c", "d e[e e]e f", "g h"], "first Word", "[g] h"),
        ];
        for (marked, description, last) in cases {
            let (said, lines) = spread(marked);
            assert_eq!((&*said, &**lines.last().unwrap()), (description, last));
            let mut given = marked.iter().zip(&lines).filter(|it| it.0.contains('['));
            assert!(given.all(|(example, line)| example == line));
        }
    }
}
