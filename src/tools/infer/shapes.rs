//! Small regexes for what no name covers: the form of the examples, the characters they are made
//! of, or the characters that stop them.

use super::spelling::{in_class, in_regex, is_symbol, pieces};
use super::study::{Study, Term};

/// The most runs of like characters in a form.
const LONGEST_FORM: usize = 11;

#[derive(Clone, Copy, PartialEq)]
enum Class {
    Digit,
    Capital,
    Small,
    Other(char),
}

fn runs(text: &str) -> Vec<(Class, usize)> {
    let mut runs: Vec<(Class, usize)> = Vec::new();
    for character in text.chars() {
        let class = match character {
            '0'..='9' => Class::Digit,
            'A'..='Z' => Class::Capital,
            'a'..='z' => Class::Small,
            other => Class::Other(other),
        };
        match runs.last_mut() {
            Some((last, length)) if *last == class => *length += 1,
            _ => runs.push((class, 1)),
        }
    }
    runs
}

/// `\d+:\d+`, or with `counts`, `\d\d:\d\d`.
fn form(text: &str, counts: bool) -> Option<String> {
    let runs = runs(text);
    let has_foreign_letters = text
        .chars()
        .any(|each| each.is_alphanumeric() && !each.is_ascii());
    if runs.len() > LONGEST_FORM || has_foreign_letters {
        return None;
    }
    let part = |&(class, length): &(Class, usize)| {
        let one = match class {
            Class::Digit => r"\d".to_owned(),
            Class::Capital => "[A-Z]".to_owned(),
            Class::Small => return "[a-z]+".to_owned(),
            Class::Other(character) if length == 1 => return in_regex(character),
            Class::Other(character) => return in_regex(character) + "+",
        };
        match (counts, length) {
            (false, _) => one + "+",
            (true, 1) => one,
            (true, 2) if class == Class::Digit => one.repeat(2),
            (true, _) => format!("{one}{{{length}}}"),
        }
    };
    Some(runs.iter().map(part).collect())
}

/// A regex for a text in which the numbers may differ, if it has numbers and more.
pub fn with_any_digits(text: &str) -> Option<String> {
    let mut regex = String::new();
    for character in text.chars() {
        if !character.is_ascii_digit() {
            regex += &in_regex(character);
        } else if !regex.ends_with(r"\d+") {
            regex += r"\d+";
        }
    }
    let has_number = pieces(text)
        .iter()
        .any(|(_, piece)| piece.bytes().all(|each| each.is_ascii_digit()));
    (has_number && regex != r"\d+").then(|| format!("/{regex}/"))
}

pub fn all(study: &Study) -> Vec<Term> {
    let texts = Vec::from_iter(study.wanted.iter().map(|&each| study.text(each)));
    if texts
        .iter()
        .any(|text| text.is_empty() || text.contains(['\n', '\r']))
    {
        return Vec::new();
    }
    let mut regexes = forms(&texts);
    regexes.extend(alphabets(&texts));
    regexes.extend(fields(study, &texts));
    regexes
        .into_iter()
        .map(|(regex, cost)| study.term(format!("/{regex}/"), cost))
        .collect()
}

fn forms(texts: &[&str]) -> Vec<(String, f32)> {
    let shared = |counts| {
        let first = form(texts[0], counts)?;
        texts
            .iter()
            .all(|text| form(text, counts).as_ref() == Some(&first))
            .then_some(first)
    };
    // The form of a number or a code is meant. That of words is an accident.
    let cost_of = |&(class, _): &(Class, usize)| match class {
        Class::Small => 0.9,
        Class::Capital | Class::Other(' ') => 0.4,
        _ => 0.05,
    };
    let runs = runs(texts[0]);
    let cost = 3.0 + runs.iter().map(cost_of).sum::<f32>();
    let loose = shared(false)
        .filter(|_| runs.len() > 1)
        .map(|regex| (regex, cost));
    let is_bounded = !texts[0].starts_with(is_symbol) && !texts[0].ends_with(is_symbol);
    let edge = if is_bounded { r"\b" } else { "" };
    let exact = shared(true).filter(|_| runs.iter().all(|run| run.0 != Class::Small));
    let exact = exact.map(|regex| (format!("{edge}{regex}{edge}"), cost + 0.7));
    loose.into_iter().chain(exact).collect()
}

/// `[\w.-]+`
fn alphabets(texts: &[&str]) -> Vec<(String, f32)> {
    let characters = || texts.iter().flat_map(|text| text.chars());
    let symbols = in_class(characters().filter(|&each| is_symbol(each)));
    if symbols.is_empty() || symbols.len() > 6 || characters().any(char::is_whitespace) {
        return Vec::new();
    }
    let base = if characters().any(char::is_alphabetic) {
        r"\w"
    } else {
        r"\d"
    };
    vec![(
        format!("[{base}{symbols}]+"),
        3.4 + 0.2 * symbols.len() as f32,
    )]
}

/// `[^:\n]+`: all up to a character that stands beside the examples and never in them.
fn fields(study: &Study, texts: &[&str]) -> Vec<(String, f32)> {
    let stops = |character: &char| {
        (is_symbol(*character) || *character == '\t')
            && texts.iter().all(|text| !text.contains(*character))
    };
    let (mut lefts, mut rights) = (Vec::new(), Vec::new());
    for &example in study.wanted.iter() {
        let setting = study.setting(example);
        lefts.extend(
            setting
                .before
                .trim_end_matches(' ')
                .chars()
                .next_back()
                .filter(stops),
        );
        rights.extend(
            setting
                .after
                .trim_start_matches(' ')
                .chars()
                .next()
                .filter(stops),
        );
    }
    let both = [&lefts[..], &rights[..]].concat();
    let mut classes = Vec::from_iter([lefts, rights, both].map(in_class));
    classes.dedup();
    let has_spaces = texts.iter().any(|text| text.contains(char::is_whitespace));
    let mut regexes = Vec::new();
    for class in classes
        .iter()
        .filter(|class| (1..=6).contains(&class.len()))
    {
        let cost = 2.8 + 0.3 * class.replace('\\', "").len() as f32;
        regexes.push((format!(r"[^\n{class}]+"), cost));
        if !has_spaces {
            regexes.push((format!(r"[^\s{class}]+"), cost + 0.1));
        }
    }
    let setting = study.setting(study.first());
    if setting.before.ends_with("  ") || setting.after.starts_with("  ") {
        // A column of a listing: words with single spaces between them.
        regexes.push((r"\S+( \S+)*".to_owned(), 3.8));
    }
    regexes
}
