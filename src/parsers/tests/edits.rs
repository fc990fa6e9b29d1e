//! A document that is parsed edit by edit has the regions of one that is parsed afresh.

use super::*;
use crate::document::{Content, Edit};
use crate::region::{Region, RegionSet};

const FILES: &[(&str, &str)] = &[
    ("Shelf.java", include_str!("../../../samples/Shelf.java")),
    (
        "a.py",
        "def f(a, b):\n    if a:\n        return g(b, 'é')  # so\n    return 12\n\nclass C:\n    x = [1, 2]\n",
    ),
    (
        "a.rs",
        "/// Doc.\r\nfn main() {\r\n    let s = r#\"a b\"#;\r\n    for i in 0..3 { go(i, s); }\r\n}\r\n",
    ),
    (
        "a.js",
        "const a = `x ${b + 1} y`\nfunction f(c) { return c / 2 }\nf(a)\n",
    ),
    (
        "a.json",
        "{\"one\": [1, 22, {\"two\": \"three\"}],\n \"four\": null}\n",
    ),
    ("a.yaml", "one:\n  - two\n  - three: 4\nfive: six seven\n"),
    ("a.go", "package a\r// one\rfunc f() { g(1) }\r"),
];
/// Most leave code sound, since only a sound tree is taken from an incremental parse.
const TYPED: &[&str] = &[
    "x", "x", "x", "é", "1", "", "", " ", "\n", "(", "\"", "//", "}",
];

fn regions(structure: &Structure) -> Vec<(String, RegionSet)> {
    let mut offers = structure.offer();
    offers.retain(|offer| offer.namespace != "Text" || offer.name == "Line");
    let names = Vec::from_iter(
        offers
            .iter()
            .map(|it| Name::within(&it.namespace, &it.name)),
    );
    structure.prepare(&names);
    let find = |name: &Name| structure.lookup(name, &Cancel::default()).unwrap().regions;
    names.iter().map(|it| (it.word.clone(), find(it))).collect()
}

#[test]
fn the_regions_after_random_edits_are_those_of_a_fresh_parse() {
    let mut random = fastrand::Rng::with_seed(7);
    let mut reused = 0;
    for (name, text) in FILES.iter().cycle().take(FILES.len() * 20) {
        let mut structure = open(name, text);
        regions(&structure);
        let mut sound = structure.clone();
        for _ in 0..10 {
            let text = structure.document().text();
            let mut starts = [0; 3].map(|_| text.floor_char_boundary(random.usize(..=text.len())));
            starts.sort_unstable();
            let edits = Vec::from_iter(starts.windows(2).map(|pair| {
                let end = text.floor_char_boundary(pair[0] + random.usize(..3) / 2);
                Edit {
                    region: Region::from(pair[0]..end.min(pair[1])),
                    content: Content::Text((*random.choice(TYPED).unwrap()).to_owned()),
                }
            }));
            let revision = structure.document().edited(&edits).unwrap();
            structure = structure.revised(revision.document, &revision.moves);
            // Fast typing leaves some versions unparsed.
            if random.u8(..3) > 0 {
                let is_seeded = structure.sources.iter().any(|it| it.seed().is_some());
                let text = structure.document().text();
                assert!(regions(&structure) == regions(&open(name, text)), "{text}");
                if structure.notes().is_empty() {
                    (sound, reused) = (structure.clone(), reused + usize::from(is_seeded));
                } else if random.u8(..4) > 0 {
                    structure = sound.clone();
                }
            }
        }
    }
    assert!(reused > 100, "only {reused} parses were incremental");
}
