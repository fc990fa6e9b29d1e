//! Properties of the normalizer on random schemas and documents.

use fastrand::Rng;

use super::{OUTLINE, is_valid, marked, schema};
use crate::tools::markup::Schema;

const NAMES: [&str; 3] = ["a", "b", "c"];

/// A document as tags and texts.
type Pieces = Vec<String>;

fn block(random: &mut Rng, depth: usize, into: &mut Pieces) {
    if depth == 0 || random.u8(..3) > 0 {
        return into.extend(["<p>".into(), format!("w{} ", into.len()), "</p>".into()]);
    }
    let name = ["ol", "ul"][random.usize(..2)];
    into.push(format!("<{name}>"));
    for _ in 0..random.usize(1..4) {
        into.push("<li>".into());
        (0..random.usize(1..3)).for_each(|_| block(random, depth - 1, into));
        into.push("</li>".into());
    }
    into.push(format!("</{name}>"));
}

fn section(random: &mut Rng, name: &str, depth: usize, into: &mut Pieces) {
    into.push(format!("<{name}>"));
    into.extend([
        "<title>".into(),
        format!("t{} ", into.len()),
        "</title>".into(),
    ]);
    (0..random.usize(1..4)).for_each(|_| block(random, 2, into));
    (0..random.usize(..=depth)).for_each(|_| section(random, "section", depth - 1, into));
    into.push(format!("</{name}>"));
}

/// Without about `share` of the elements below the root, and how many those are.
fn stripped(random: &mut Rng, pieces: &Pieces, share: f64) -> (String, usize) {
    let (mut text, mut open, mut count) = (String::new(), Vec::new(), 0);
    for piece in pieces {
        let is_kept = if piece.starts_with("</") {
            open.pop().unwrap()
        } else if piece.starts_with('<') {
            let is_kept = open.is_empty() || random.f64() >= share;
            count += usize::from(!is_kept);
            open.push(is_kept);
            is_kept
        } else {
            true
        };
        text.extend(is_kept.then_some(piece.as_str()));
    }
    (text, count)
}

/// Gives how many elements were inserted.
fn insertions(schema: &mut Schema, input: &str) -> Option<usize> {
    let marked = marked(schema, input, false).ok()?;
    assert!(is_valid(schema, &marked.text), "{}", marked.text);
    let mut rest = marked.text.clone();
    for tag in marked.inserted_tags.iter().rev() {
        rest.replace_range(tag.clone(), "");
    }
    assert_eq!(rest, input);
    assert_eq!(marked.inserted_tags.len(), 2 * marked.inserted_elements);
    Some(marked.inserted_elements)
}

#[test]
fn no_more_tags_are_inserted_than_were_stripped() {
    let (mut random, mut schema) = (Rng::with_seed(10), schema(OUTLINE));
    for _ in 0..200 {
        let (mut pieces, share) = (Vec::new(), random.f64());
        section(&mut random, "document", 3, &mut pieces);
        let (input, count) = stripped(&mut random, &pieces, share);
        let inserted = insertions(&mut schema, &input);
        assert!(
            inserted.is_some_and(|it| it <= count),
            "{inserted:?} for {count} in {input}"
        );
    }
}

fn pattern(random: &mut Rng, depth: usize) -> String {
    let kind = random.u8(if depth == 0 { 0..4 } else { 2..12 });
    let mut part = || pattern(random, depth - 1);
    match kind {
        0..=2 => NAMES[random.usize(..3)].to_owned(),
        3 => ["text", "empty"][random.usize(..2)].to_owned(),
        4..=5 => format!("({}, {})", part(), part()),
        6..=7 => format!("({} | {})", part(), part()),
        8 => format!("({} & {})", part(), part()),
        other => format!("({}){}", part(), ['?', '*', '+'][usize::from(other - 9)]),
    }
}

fn content(random: &mut Rng, depth: usize, into: &mut Pieces) {
    for _ in 0..random.usize(..=depth + 1) {
        if random.u8(..3) > 0 {
            let name = NAMES[random.usize(..3)];
            into.push(format!("<{name}>"));
            if depth > 0 {
                content(random, depth - 1, into);
            }
            into.push(format!("</{name}>"));
        } else if into.last().is_some_and(|it| it != "x") {
            into.push("x".into());
        }
    }
}

/// Whether exactly `more` elements can make it valid. The first starts at `from` or later.
fn can_fit(schema: &mut Schema, pieces: &Pieces, from: usize, more: usize) -> bool {
    if more == 0 {
        return is_valid(schema, &pieces.concat());
    }
    for start in from..pieces.len() {
        let mut depth = 0;
        for end in start..pieces.len() {
            for name in NAMES.iter().filter(|_| depth == 0) {
                let mut tried = pieces.clone();
                tried.insert(end, format!("</{name}>"));
                tried.insert(start, format!("<{name}>"));
                if can_fit(schema, &tried, start + 1, more - 1) {
                    return true;
                }
            }
            match pieces[end].as_bytes() {
                [b'<', b'/', ..] if depth == 0 => break,
                [b'<', b'/', ..] => depth -= 1,
                [b'<', ..] => depth += 1,
                _ => {}
            }
        }
    }
    false
}

#[test]
fn the_count_is_the_least_that_trying_everything_finds() {
    const MOST_TRIED: usize = 2;
    let (mut random, mut counts) = (Rng::with_seed(11), [0; MOST_TRIED + 2]);
    for _ in 0..600 {
        let define = |name| {
            format!(
                "{name} = element {name} {{ {} }}\n",
                pattern(&mut random, 2)
            )
        };
        let defines = NAMES.map(define).concat();
        let text = format!(
            "start = element r {{ {} }}\n{defines}",
            pattern(&mut random, 2)
        );
        let Ok(mut schema) = Schema::read(&crate::diagnostic::Source::file("schema", &*text))
        else {
            continue;
        };
        let mut pieces = vec!["<r>".to_owned()];
        content(&mut random, 1, &mut pieces);
        pieces.push("</r>".into());
        let least = (0..=MOST_TRIED).find(|&more| can_fit(&mut schema, &pieces, 1, more));
        let found = insertions(&mut schema, &pieces.concat()).filter(|&it| it <= MOST_TRIED);
        assert_eq!(found, least, "{text}{}", pieces.concat());
        counts[least.unwrap_or(MOST_TRIED + 1)] += 1;
    }
    assert!(counts.iter().all(|&it| it >= 20), "{counts:?}");
}
