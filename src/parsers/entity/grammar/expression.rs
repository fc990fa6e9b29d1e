//! A regular expression inside a piece, for what is spelled by characters and not by words.

use std::ops::Range;
use std::sync::OnceLock;

use regex_automata::meta::Regex;
use regex_automata::{Anchored, Input, PatternID};
use regex_syntax::hir::{Class, Hir, HirKind};

/// How many bytes an expression can match, which keeps time linear.
pub const REACH: usize = 4096;

/// Parts a group's own name from the number that makes it unique.
const MARK: &str = "__";

pub struct Expression {
    /// As written, with the pieces that it names put in.
    pub text: String,
    tree: Hir,
    /// Compiled when first tried: most texts never reach most expressions.
    compiled: OnceLock<Option<Regex>>,
}

impl Expression {
    pub fn new(text: String) -> Result<Self, String> {
        let tree =
            regex_syntax::parse(&with_unique_groups(&text)).map_err(|error| match error {
                regex_syntax::Error::Parse(error) => error.kind().to_string(),
                regex_syntax::Error::Translate(error) => error.kind().to_string(),
                other => other.to_string(),
            })?;
        if tree.properties().minimum_len() == Some(0) {
            return Err("it can match no text at all".to_owned());
        }
        Ok(Self {
            text,
            tree,
            compiled: OnceLock::new(),
        })
    }

    /// Marks each byte that a match can start with.
    pub fn first_bytes(&self, bytes: &mut [bool; 256]) {
        first_bytes(&self.tree, bytes);
    }

    fn regex(&self) -> Option<&Regex> {
        let settings = Regex::config().auto_prefilter(false).dfa(false);
        let compile = || {
            Regex::builder()
                .configure(settings)
                .build_from_hir(&self.tree)
                .ok()
        };
        self.compiled.get_or_init(compile).as_ref()
    }

    pub fn is_too_large(&self) -> bool {
        self.regex().is_none()
    }

    fn input(text: &str, start: usize) -> Input<'_> {
        let end = text.len().min(start + REACH);
        Input::new(text).range(start..end).anchored(Anchored::Yes)
    }

    /// The end of the match that starts at `start`.
    pub fn end(&self, text: &str, start: usize) -> Option<usize> {
        Some(
            self.regex()?
                .search_half(&Self::input(text, start))?
                .offset(),
        )
    }

    /// The named groups of the match that starts at `start`, under the names that were written.
    pub fn groups(&self, text: &str, start: usize) -> Vec<(&str, Range<usize>)> {
        let has_groups = self.tree.properties().explicit_captures_len() > 0;
        let Some(regex) = self.regex().filter(|_| has_groups) else {
            return Vec::new();
        };
        let mut captures = regex.create_captures();
        regex.search_captures(&Self::input(text, start), &mut captures);
        let names = regex.group_info().pattern_names(PatternID::ZERO);
        let groups = names.enumerate().filter_map(|(index, name)| {
            Some((
                name?.rsplit_once(MARK)?.0,
                captures.get_group(index)?.range(),
            ))
        });
        groups.collect()
    }
}

/// A piece that is put in twice brings its groups twice, and a regex allows each name once.
fn with_unique_groups(text: &str) -> String {
    let text = text.replace("(?P<", "(?<");
    let mut parts = text.split("(?<");
    let mut unique = parts.next().unwrap_or_default().to_owned();
    for (index, part) in parts.enumerate() {
        unique += "(?<";
        unique += &part.replacen('>', &format!("{MARK}{index}>"), 1);
    }
    unique
}

fn first_bytes(tree: &Hir, bytes: &mut [bool; 256]) {
    let mut mark = |low: u32, high: u32| {
        (low..=high.min(0x7f)).for_each(|byte| bytes[byte as usize] = true);
        if high > 0x7f {
            bytes[0x80..].fill(true);
        }
    };
    match tree.kind() {
        HirKind::Empty | HirKind::Look(_) => {}
        HirKind::Literal(literal) => bytes[literal.0[0] as usize] = true,
        HirKind::Class(Class::Unicode(class)) => {
            class
                .iter()
                .for_each(|range| mark(range.start().into(), range.end().into()));
        }
        HirKind::Class(Class::Bytes(class)) => {
            class
                .iter()
                .for_each(|range| mark(range.start().into(), range.end().into()));
        }
        HirKind::Repetition(repetition) => first_bytes(&repetition.sub, bytes),
        HirKind::Capture(capture) => first_bytes(&capture.sub, bytes),
        HirKind::Alternation(choices) => choices.iter().for_each(|each| first_bytes(each, bytes)),
        HirKind::Concat(parts) => {
            for part in parts {
                first_bytes(part, bytes);
                if part.properties().minimum_len() != Some(0) {
                    break;
                }
            }
        }
    }
}
