//! Closed sets that have every example as a member: names and shapes, as they are, counted in
//! records, trimmed, or joined to a symbol.

use super::judge::Judge;
use super::marks::{heads, tails};
use super::shapes;
use super::spelling::{is_symbol, pieces};
use super::study::{Study, Term, distinct};
use super::vocabulary::Vocabulary;
use crate::cancel::Cancelled;
use crate::region::{Ordinal, Region, RegionSet, Side, trim};

/// How many counted subjects go on to the search.
const MOST_COUNTED: usize = 20;

pub fn all(study: &Study, vocabulary: &Vocabulary, judge: &Judge) -> Result<Vec<Term>, Cancelled> {
    let mut atoms = vocabulary.terms.clone();
    atoms.extend(shapes::all(study));
    atoms.extend(joined(study, vocabulary));
    let scopes = scopes(study, vocabulary);
    let labels = labels(study);
    let (mut plain, mut counted) = (Vec::from_iter(same_text(study)), Vec::new());
    for atom in distinct(atoms) {
        study.cancel.check()?;
        let (members, margin) = if study.is_covered_by(&atom.set) {
            (study.wanted.to_vec(), None)
        } else if let Some(members) = study.holders(&atom.set)
            && let Some(margin) = margin(study, &members)
        {
            (members, Some(margin))
        } else {
            continue;
        };
        let finished = |term: Term| match &margin {
            Some(margin) => trimmed(study, &term, margin),
            None => term,
        };
        if margin.as_ref().is_none_or(|margin| margin.cost < 2.0) {
            for (scope, extra) in &scopes {
                counted.extend(
                    study
                        .counted(&atom, &members, scope, *extra)
                        .into_iter()
                        .map(finished),
                );
            }
        }
        if margin.is_none() {
            counted.extend(
                labels
                    .iter()
                    .filter_map(|label| first_after(study, &atom, label)),
            );
        }
        plain.push(finished(atom));
    }
    let mut subjects = distinct(plain);
    subjects.extend(judge.best(distinct(counted), MOST_COUNTED));
    Ok(subjects)
}

/// What members may be counted in, and at what cost: the records, and the nearest named things.
fn scopes(study: &Study, vocabulary: &Vocabulary) -> Vec<(Term, f32)> {
    let records = vocabulary.records(study);
    let mut others = Vec::from_iter(vocabulary.landmarks().filter_map(|term| {
        let around = study.holders(&term.set)?[0];
        let is_new = records.iter().all(|record| record.text != term.text);
        (is_new && study.space.core(around) != study.first()).then_some((around.len(), term))
    }));
    others.sort_by_key(|(length, _)| *length);
    let others = others
        .into_iter()
        .take(4)
        .map(|(_, term)| (term.clone(), term.cost));
    let records = records.iter().map(|term| (term.clone(), term.cost - 1.0));
    records.chain(others).collect()
}

/// The words earlier on the first example's line, which may introduce it from a distance.
fn labels(study: &Study) -> Vec<Term> {
    let mut words = pieces(study.setting(study.first()).before);
    words.retain(|(_, word)| word.len() > 1 && word.chars().all(char::is_alphabetic));
    words.drain(words.len().min(1)..words.len().saturating_sub(2).max(words.len().min(1)));
    words
        .into_iter()
        .map(|(_, word)| study.words(word))
        .collect()
}

fn first_after(study: &Study, members: &Term, label: &Term) -> Option<Term> {
    let first = Ordinal {
        count: 1,
        from_last: false,
    };
    let set = first.for_each(&members.set, Side::After, &label.set, study.space);
    let text = format!("first {} after {}", members.enclosed(), label.text);
    (study.is_covered_by(&set)).then(|| Term::compound(text, set, members.cost + label.cost + 1.6))
}

/// The examples' text, if they all have the same and it occurs again. It is likely only when there are several.
fn same_text(study: &Study) -> Option<Term> {
    let text = study.text(study.first());
    let is_shared = study.wanted.iter().all(|&each| study.text(each) == text);
    if !is_shared || text.is_empty() || text.len() > 60 || text.contains(['\n', '\r']) {
        return None;
    }
    let cost = if study.wanted.len() > 1 { 1.5 } else { 8.5 };
    let terms = [study.words(text), study.literal(text)];
    let term = terms
        .into_iter()
        .find(|term| study.is_covered_by(&term.set))?;
    (term.set.len() > study.wanted.len()).then_some(Term { cost, ..term })
}

/// `"$" then Number` and `Number then "%"`.
fn joined(study: &Study, vocabulary: &Vocabulary) -> Vec<Term> {
    let (first, text) = (study.first(), study.text(study.first()));
    let mut terms = Vec::new();
    for (ends, leads) in [(heads(text, 1), true), (tails(text, 1), false)] {
        let Some(&end) = ends
            .first()
            .filter(|end| **end != text && (!leads || end.starts_with(is_symbol)))
        else {
            continue;
        };
        let mark = study.literal(end);
        let core = study.space.core(first);
        let rest =
            mark.set
                .iter()
                .filter(|&&each| core.covers(each))
                .find_map(|each| match leads {
                    true => (each.start == core.start).then(|| Region::new(each.end, core.end)),
                    false => (each.end == core.end).then(|| Region::new(core.start, each.start)),
                });
        let Some(rest) = rest.map(|rest| study.space.core(rest)) else {
            continue;
        };
        for name in vocabulary
            .terms
            .iter()
            .filter(|name| name.set.has(rest))
            .take(2)
        {
            let (left, right) = if leads { (&mark, name) } else { (name, &mark) };
            let term = study.term(
                format!("{} then {}", left.text, right.text),
                name.cost + mark.cost - 1.0,
            );
            terms.push(Term {
                is_simple: false,
                ..term
            });
        }
    }
    terms
}

/// What to trim from `members` to leave the examples, if it is little.
fn margin(study: &Study, members: &[Region]) -> Option<Term> {
    let mut extras = Vec::new();
    for (member, example) in members.iter().zip(study.wanted.iter()) {
        let sides = [
            Region::new(member.start, example.start),
            Region::new(example.end, member.end),
        ];
        extras.extend(sides.map(|side| study.text(side).trim()));
    }
    extras.retain(|extra| !extra.is_empty());
    extras.sort_unstable();
    extras.dedup();
    let is_short =
        |extra: &&str| extra.len() <= 24 && pieces(extra).len() <= 3 && !extra.contains('\n');
    if !extras.iter().all(is_short) {
        return None;
    }
    let are_symbols = extras.iter().all(|extra| extra.chars().all(is_symbol));
    let extra_cost = if are_symbols { 1.0 } else { 3.5 };
    let margin = match extras[..] {
        [] if study.structure.can_render() => Term::simple("Whitespace", RegionSet::default(), 0.1),
        [] => Term::simple("Whitespace", RegionSet::default(), 0.5),
        [only] => Term {
            cost: extra_cost,
            ..study.literal(only)
        },
        [left, right] if are_symbols => {
            let text = format!(
                "({} | {})",
                study.literal(left).text,
                study.literal(right).text
            );
            study.term(text, extra_cost + 0.2)
        }
        _ if are_symbols => study.term("Punctuation".into(), 1.5),
        _ => return None,
    };
    let left = trim(&members.iter().copied().collect(), &margin.set, study.space);
    (left == study.wanted).then_some(margin)
}

fn trimmed(study: &Study, term: &Term, margin: &Term) -> Term {
    let text = format!("{} trim {}", term.enclosed(), margin.text);
    Term::compound(
        text,
        trim(&term.set, &margin.set, study.space),
        term.cost + margin.cost,
    )
}
