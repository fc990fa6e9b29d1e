//! The sentence splitter: `Split` and `Sentence`, from the tokens. It is plainer than Lazuli's own
//! `Sentence` on purpose, since grammars were written against GATE's splits.

use std::sync::LazyLock;

use rustc_hash::FxHashSet;

use super::characters::{Class, Classes};
use crate::cancel::{Cancel, Cancelled};
use crate::parsers::rules::store::{FeatureMap, Store};
use crate::region::Region;

/// A longer row of dots is a leader, as in a table of contents.
const MOST_DOTS: usize = 4;

/// Words whose full stop seldom ends a sentence.
const ABBREVIATIONS: &str = "\
    Mr Mrs Ms Messrs Mme Mlle Dr Drs Prof Rev Fr Hon St Sr Jr Esq Ph \
    Adm Brig Capt Cmdr Col Cpl Gen Lt Maj Pvt Sgt Gov Pres Rep Reps Sen Sens Supt Insp \
    Jan Feb Apr Jun Jul Aug Sep Sept Oct Nov Dec Tue Tues Thu Thur Thurs Fri \
    Co Cos Corp Inc Ltd Bros Assn Dept Univ Ave Blvd Rd Mt Ft \
    Ala Ariz Calif Colo Conn Fla Ga Kan Ky Md Mich Minn Neb Nev Okla Tenn Va Vt Wis Wyo \
    Fig Figs Eq Vol Nos Ch Sec al approx ca cf eg etc ie fig pp viz vol v vs";

pub fn add_sentences(store: &mut Store, cancel: &Cancel) -> Result<(), Cancelled> {
    let text = store.text().clone();
    let [token, split, sentence] =
        ["Token", "Split", "Sentence"].map(|name| store.type_named(name));
    let tokens = Vec::from_iter(store.of_type(token).map(|id| store.get(id).region));
    let [internal, external] =
        ["internal", "external"].map(|kind| FeatureMap::from_iter([("kind".into(), kind.into())]));
    let plain = FeatureMap::default();
    let mut add = |kind, region: Region, features: &FeatureMap| {
        let map = store.new_map(features.clone());
        store.add(kind, region, map, None);
    };
    let splitter = Splitter {
        text: &text,
        tokens: &tokens,
    };
    // The tokens since the last split.
    let mut open: Option<Region> = None;
    let (mut index, mut gap_start, mut has_sentence) = (0, 0, false);
    loop {
        cancel.check()?;
        let next = tokens.get(index);
        let gap_end = next.map_or(text.len(), |next| next.start as usize);
        while let Some(blank) = blank_lines(&text, gap_start, gap_end) {
            if let Some(region) = open.take() {
                add(sentence, region, &plain);
                has_sentence = true;
            }
            add(split, blank, &external);
            gap_start = blank.end as usize;
        }
        let Some(first) = next else { break };
        let (count, is_split) = splitter.stop_at(index);
        index += count;
        let end = tokens[index - 1].end;
        let region = Region::new(open.unwrap_or(*first).start, end);
        if is_split {
            add(split, Region::new(first.start, end), &internal);
            add(sentence, region, &plain);
            has_sentence = true;
        }
        open = (!is_split).then_some(region);
        gap_start = end as usize;
    }
    // Where nothing ends a sentence, GATE takes the whole text, white space and all.
    if !has_sentence && !text.is_empty() {
        open = Some((0..text.len()).into());
    }
    if let Some(region) = open {
        add(sentence, region, &plain);
    }
    Ok(())
}

/// The first two line ends in `start..end` with only spaces between, and the like that follow.
fn blank_lines(text: &str, mut start: usize, end: usize) -> Option<Region> {
    let is_blank = |each: char| matches!(each, ' ' | '\u{a0}' | '\t' | '\r' | '\n');
    while start + 1 < end {
        start += text[start..end].find(['\r', '\n'])?;
        let rest = &text[start..end];
        let run = &rest[..rest.find(|each| !is_blank(each)).unwrap_or(rest.len())];
        let after_first = run.strip_prefix("\r\n").unwrap_or(&run[1..]);
        if after_first.contains(['\r', '\n']) {
            return Some((start..start + run.len()).into());
        }
        start += run.len();
    }
    None
}

struct Splitter<'a> {
    text: &'a str,
    tokens: &'a [Region],
}

impl Splitter<'_> {
    fn string(&self, index: usize) -> &str {
        &self.text[self.tokens[index].range()]
    }

    /// Whether the token at `index` follows another with no space.
    fn is_attached(&self, index: usize) -> bool {
        index > 0
            && (self.tokens.get(index))
                .is_some_and(|token| token.start == self.tokens[index - 1].end)
    }

    /// How many tokens to take together at `index`, and whether they end a sentence.
    fn stop_at(&self, index: usize) -> (usize, bool) {
        let run_of = |marks: &[&str]| {
            let continues =
                |&each: &usize| self.is_attached(each) && marks.contains(&self.string(each));
            1 + (index + 1..).take_while(continues).count()
        };
        match self.string(index) {
            "!" | "?" => (run_of(&["!", "?"]), true),
            "." => match run_of(&["."]) {
                1 => (1, !self.is_part_of_word(index)),
                count => (count, count <= MOST_DOTS),
            },
            _ => (1, false),
        }
    }

    /// Whether the dot at `index` lies in a number or a dotted word, or ends an abbreviation.
    fn is_part_of_word(&self, index: usize) -> bool {
        if !self.is_attached(index) {
            return false;
        }
        let classes = Classes::new(self.text);
        let is_alphanumeric = |index: usize| {
            let first = classes.at(self.tokens[index].start as usize);
            first.is_some_and(|(class, _)| class.is_letter() || class == Class::Digit)
        };
        let (before, word) = (index - 1, self.string(index - 1));
        if is_alphanumeric(before) && self.is_attached(index + 1) && is_alphanumeric(index + 1) {
            return true;
        }
        if word.chars().count() == 1 && word.starts_with(char::is_alphabetic) {
            let ends_dotted_word = self.is_attached(before) && self.string(before - 1) == ".";
            if ends_dotted_word || word.starts_with(char::is_uppercase) {
                return true;
            }
        }
        let follows_space = self.tokens[before].start > 0 && !self.is_attached(before);
        follows_space && is_abbreviation(word)
    }
}

fn is_abbreviation(word: &str) -> bool {
    static WORDS: LazyLock<FxHashSet<&str>> = LazyLock::new(|| ABBREVIATIONS.split(' ').collect());
    WORDS.contains(word)
}
