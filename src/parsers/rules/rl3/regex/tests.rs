//! Compares the matcher, with all its shortcuts, to another engine on random patterns.

use fastrand::Rng;

use super::*;
use crate::cancel::Cancel;

struct NoFacts(Session);

impl Host for NoFacts {
    fn session(&mut self) -> &mut Session {
        &mut self.0
    }

    fn condition(&mut self, _: ConditionId, _: &Match) -> Result<bool, RunError> {
        Ok(true)
    }

    fn annotation_ends(&mut self, _: &str, _: usize, _: &mut Vec<usize>) {}

    fn fact_values(&mut self, _: &str) -> Arc<Dictionary> {
        Arc::new(Dictionary::new(Vec::new()))
    }
}

fn pick(rng: &mut Rng, choices: &[&'static str]) -> &'static str {
    choices[rng.usize(..choices.len())]
}

/// Never matches the empty text, since engines differ on repeating that.
fn random_pattern(rng: &mut Rng, depth: usize) -> String {
    const ATOMS: [&str; 11] = [
        "a", "b", "ab", "abé", "é", "A", ".", "[ab]", "[^a]", r"\w", r"\s",
    ];
    const TESTS: [&str; 6] = [r"\b", r"\B", r"\A", r"\z", "(?<=a|bé)", "(?<!b)"];
    if depth == 0 {
        return pick(rng, &ATOMS).to_owned();
    }
    let [one, other] = [0, 1].map(|_| {
        let depth = rng.usize(..depth);
        random_pattern(rng, depth)
    });
    match rng.usize(..10) {
        0 => one + &other,
        1 => format!("(?:{one}|{other})"),
        2 => format!("({one}|{other}|b)"),
        3 => format!(
            "(?:{one}){}",
            pick(rng, &["+", "+?", "{2}", "{1,2}", "{1,3}?"])
        ),
        4 | 5 => format!(
            "(?:{one}){}{other}",
            pick(rng, &["*", "*?", "?", "??", "{0,2}"])
        ),
        6 => format!("{}{one}){other}", pick(rng, &["(?>", "(?=", "(?!", "(?i:"])),
        7 => one + pick(rng, &TESTS),
        8 => pick(rng, &TESTS).to_owned() + &one,
        _ => format!(".*{one}"),
    }
}

#[test]
fn random_patterns_match_as_in_another_engine() {
    let mut rng = Rng::with_seed(9);
    let mut host = NoFacts(Session::new(&Cancel::default()));
    for _ in 0..400 {
        let written = random_pattern(&mut rng, 4);
        let source = Source::typed(&written);
        let place = (&source, 0..written.len());
        let ours = Library::new(&source)
            .compile(place, &[], &mut Files::default())
            .unwrap();
        // The look-ahead keeps it from handing the pattern to an engine that does not backtrack.
        let theirs = fancy_regex::Regex::new(&format!("(?:{written})(?!#)")).unwrap();
        let whole = fancy_regex::Regex::new(&format!(r"\A(?:{written})(?!.)")).unwrap();
        for _ in 0..20 {
            let letters =
                (0..rng.usize(..9)).map(|_| pick(&mut rng, &["a", "a", "b", "é", "É", " "]));
            let text = String::from_iter(letters);
            let found = ours
                .find_at(&text, 0, &mut host)
                .unwrap()
                .map(|each| each.range);
            let expected = theirs.find(&text).unwrap().map(|each| each.range());
            assert_eq!(found, expected, "{written} in {text:?}");
            let is_whole = ours.matches_whole(&text, &mut host).unwrap().is_some();
            assert_eq!(
                is_whole,
                whole.is_match(&text).unwrap(),
                "{written} on {text:?}"
            );
        }
    }
}
