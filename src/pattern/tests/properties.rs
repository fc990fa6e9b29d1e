//! Random patterns on random texts, against the brute-force model.
//! `LAZULI_ROUNDS` multiplies the number of seeds, for a longer hunt.

use super::generator::Generator;
use super::model::{Model, Term};
use super::offsets;

fn seeds(count: u64) -> std::ops::Range<u64> {
    0..count * std::env::var("LAZULI_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap())
}

fn assert_agrees(model: &Model, definitions: &str, term: &Term, text: &str) {
    let pattern = format!("{definitions}{term}");
    let got = offsets(&pattern, text).unwrap_or_else(|error| panic!("{error}"));
    assert_eq!(got, model.listing(term), "{pattern} on {text:?}");
}

#[test]
fn random_patterns_agree_with_the_model() {
    for seed in seeds(2500) {
        let mut generator = Generator::new(seed, 12);
        let term = generator.term(1 + seed as usize % 3);
        assert_agrees(&Model::new(&generator.text), "", &term, &generator.text);
    }
}

/// Long enough for trees of several levels.
#[test]
fn longer_texts_agree_with_the_model() {
    for seed in seeds(40) {
        let mut generator = Generator::new(seed, 70);
        let term = generator.term(2);
        assert_agrees(&Model::new(&generator.text), "", &term, &generator.text);
    }
}

/// A listing hides most of an open set, so here each is intersected with every region.
#[test]
fn every_member_of_an_open_set_agrees_with_the_model() {
    const EVERY_REGION: &str = "Char = /./s; Empty = start of Char | end of Document; X = Empty | Char then X ignoring nothing; ";
    for seed in seeds(1500) {
        let mut generator = Generator::new(seed, 8);
        let open = std::iter::repeat_with(|| generator.term(2))
            .find(|term| !term.is_closed())
            .unwrap();
        let length = generator.text.chars().count();
        let all = (0..=length).flat_map(|start| (start..=length).map(move |end| (start, end)));
        // `then` with an empty region changes nothing, but makes the engine build the rectangles.
        let built = format!("(({open} ignoring Whitespace) then Empty ignoring nothing)");
        let model = Model::new(&generator.text);
        let term = Term::Binary(
            ",",
            Box::new(Term::Given("X".into(), all.collect())),
            Box::new(open),
        );
        assert_agrees(&model, EVERY_REGION, &term, &generator.text);
        let pattern = format!("{EVERY_REGION}X, {built}");
        assert_eq!(
            offsets(&pattern, &generator.text).unwrap(),
            model.listing(&term),
            "{pattern} on {:?}",
            generator.text
        );
    }
}

#[test]
fn recursive_definitions_reach_the_least_fixed_point() {
    for seed in seeds(800) {
        let mut generator = Generator::new(seed, 12);
        let body = generator.recursive(1 + seed as usize % 3);
        let mut model = Model::new(&generator.text);
        model.define(&body);
        assert_agrees(
            &model,
            &format!("X = {body}; "),
            &Term::Defined,
            &generator.text,
        );
    }
}
