//! Subjects that have no name or shape, described by their two ends.
//!
//! Listing an open set takes the engine too long to do for every pair, so the listing is estimated
//! here from the positions of the marks. The offers that come of it are run in earnest.

use super::judge::Judge;
use super::marks::{heads, shared};
use super::study::{Study, Term, distinct};
use super::vocabulary::Vocabulary;
use crate::cancel::Cancelled;
use crate::pattern::relation_words;
use crate::region::{Blank, Cursor, Offset, Region, RegionSet, Relation, from_to};

const MOST_MARKS: usize = 7;
const MOST_SUBJECTS: usize = 12;

/// One description of an end.
struct End {
    /// None for the end of the scope itself.
    mark: Option<(Relation, Term)>,
    /// Where regions may start, or end, in order. Each has its mark.
    places: Vec<(Offset, Region)>,
}

pub fn all(study: &Study, vocabulary: &Vocabulary, judge: &Judge) -> Result<Vec<Term>, Cancelled> {
    let whole = RegionSet::single(Region::new(0, study.space.length()));
    let document = Term::simple("Document", whole, 0.0);
    let scopes = [&vocabulary.lines, &vocabulary.paragraphs];
    let scope = scopes
        .into_iter()
        .find(|scope| study.holders(&scope.set).is_some());
    let is_one_line = study.holders(&vocabulary.lines.set).is_some();
    let mut terms = Vec::new();
    for scope in scope.into_iter().chain((!is_one_line).then_some(&document)) {
        let starts = describe(
            study,
            vocabulary,
            scope,
            [Relation::JustAfter, Relation::StartsWith],
        );
        let ends = describe(
            study,
            vocabulary,
            scope,
            [Relation::JustBefore, Relation::EndsWith],
        );
        for start in &starts {
            study.cancel.check()?;
            for end in &ends {
                terms.extend(between(study, start, end, scope));
                terms.extend(span(study, start, end));
            }
            terms.extend(until_next(study, start).filter(|_| !is_one_line));
        }
    }
    terms.retain(|term| study.is_covered_by(&term.set));
    Ok(judge.best(distinct(terms), MOST_SUBJECTS))
}

/// The descriptions of the examples' starts, or of their ends.
fn describe(
    study: &Study,
    vocabulary: &Vocabulary,
    scope: &Term,
    edges: [Relation; 2],
) -> Vec<End> {
    let (space, is_start) = (study.space, edges[0] == Relation::JustAfter);
    let own_end = |region: Region| if is_start { region.start } else { region.end };
    let mut ends = Vec::new();
    for (edge, most) in edges.into_iter().zip([MOST_MARKS, 3]) {
        let mut marks = shared(study, vocabulary, &study.wanted, edge);
        if edge == edges[1] && study.holders(&vocabulary.lines.set).is_none() {
            marks.extend(outer_line(study, vocabulary, is_start));
            marks.sort_by(|a, b| a.cost.total_cmp(&b.cost));
        }
        for mark in marks.into_iter().take(most + 1) {
            let place = |&member: &Region| match edge {
                Relation::JustAfter => (space.run_end(Blank::Background, member.end), member),
                Relation::JustBefore => (space.run_start(Blank::Background, member.start), member),
                _ => (own_end(space.core(member)), member),
            };
            let mut places = Vec::from_iter(mark.set.iter().map(place));
            places.sort_by_key(|place| place.0);
            ends.push(End {
                mark: Some((edge, mark)),
                places,
            });
        }
    }
    let places = scope
        .set
        .iter()
        .map(|&each| (own_end(space.core(each)), each))
        .collect();
    ends.push(End { mark: None, places });
    ends.retain(|end| {
        let has = |at| {
            end.places
                .binary_search_by_key(&at, |place| place.0)
                .is_ok()
        };
        study.wanted.iter().all(|&each| has(own_end(each)))
    });
    ends
}

/// The first or last line of a record, by how it starts.
fn outer_line(study: &Study, vocabulary: &Vocabulary, is_start: bool) -> Option<Term> {
    let mut lines = study.text(study.first()).lines();
    let line = if is_start {
        lines.next()
    } else {
        lines.next_back()
    }?;
    let word = study.words(heads(line, 1).first()?);
    Some(study.chain(&vocabulary.lines, Relation::StartsWith, &word, 0.2))
}

/// `just after "From", just before delimiter "To", in Line`, with and without each `delimiter`.
fn between(study: &Study, start: &End, end: &End, scope: &Term) -> Vec<Term> {
    let variants: &[(bool, bool, f32)] = match (&start.mark, &end.mark) {
        (None, None) => &[],
        (Some(_), None) => &[(false, false, 2.2), (true, false, 2.9)],
        (None, Some(_)) => &[(false, false, 2.6), (false, true, 2.5)],
        (Some(_), Some(_)) => &[(false, true, 1.9), (true, true, 2.1), (false, false, 2.2)],
    };
    let Some(around) = study.holders(&scope.set).map(RegionSet::from) else {
        return Vec::new();
    };
    let mut terms = Vec::new();
    for &(start_delimits, end_delimits, mut cost) in variants {
        let listing =
            |scopes: &[Region]| listing((start, start_delimits), (end, end_delimits), scopes);
        if terms.len() == 2 || !study.is_covered_by(&listing(&around)) {
            continue;
        }
        let mut clauses = Vec::new();
        for (mark, delimits) in [(&start.mark, start_delimits), (&end.mark, end_delimits)] {
            if let Some((edge, mark)) = mark {
                let delimiter = if delimits { " delimiter" } else { "" };
                clauses.push(format!(
                    "{}{delimiter} {}",
                    relation_words(*edge),
                    mark.enclosed()
                ));
                let is_inside = matches!(edge, Relation::StartsWith | Relation::EndsWith);
                cost += mark.cost + if is_inside { 0.8 } else { 0.0 };
            }
        }
        match (&start.mark, &end.mark) {
            (None, _) if end_delimits => clauses.insert(0, format!("at start of {}", scope.text)),
            (_, None) if start_delimits => clauses.push(format!("at end of {}", scope.text)),
            _ if scope.text == "Document" => {}
            _ => clauses.push(format!("in {}", scope.text)),
        }
        terms.push(Term::compound(
            clauses.join(", "),
            listing(&scope.set),
            cost,
        ));
    }
    terms
}

/// The outermost regions in a scope with these ends. An end that delimits is never passed over.
fn listing(start: (&End, bool), end: (&End, bool), scopes: &[Region]) -> RegionSet {
    let (starts, ends) = (&start.0.places, &end.0.places);
    let (mut in_starts, mut in_ends) = (Cursor::default(), Cursor::default());
    let mut regions = Vec::new();
    for scope in scopes {
        let mut floor = scope.start;
        let first = in_ends.seek(ends, |place| place.0 <= scope.start);
        for &(to, mark) in ends[first..]
            .iter()
            .take_while(|place| place.0 <= scope.end)
        {
            let index = if start.1 {
                in_starts.seek(starts, |place| place.0 < to).checked_sub(1)
            } else {
                Some(in_starts.seek(starts, |place| place.0 < floor))
            };
            let from = index
                .and_then(|index| starts.get(index))
                .map(|place| place.0);
            regions.extend(
                from.filter(|from| (floor..to).contains(from))
                    .map(|from| Region::new(from, to)),
            );
            if end.1 {
                floor = mark.end;
            }
        }
    }
    RegionSet::from(regions).outermost()
}

/// `from "/*" to "*/"`
fn span(study: &Study, start: &End, end: &End) -> Option<Term> {
    let (Some((Relation::StartsWith, opener)), Some((Relation::EndsWith, closer))) =
        (&start.mark, &end.mark)
    else {
        return None;
    };
    let set = from_to(&opener.set, &closer.set);
    let text = format!("from {} to {}", opener.enclosed(), closer.enclosed());
    (study.is_covered_by(&set)).then(|| Term::compound(text, set, opener.cost + closer.cost + 1.0))
}

/// A record that runs from its mark to the next.
fn until_next(study: &Study, start: &End) -> Option<Term> {
    let (edge, mark) = start.mark.as_ref()?;
    let nexts = start.places.iter().skip(1).map(|place| place.1.start);
    let pairs = start.places.iter().zip(nexts.chain([study.space.length()]));
    let set = pairs.filter(|(place, next)| place.0 < *next);
    let set = set
        .map(|(place, next)| study.space.core(Region::new(place.0, next)))
        .collect();
    let text = format!("{} delimiter {}", relation_words(*edge), mark.enclosed());
    Some(Term::compound(text, set, mark.cost + 1.5))
}
