//! Labels under random edits, and changes taken back.

use fastrand::Rng;

use super::{Change, Label, Labels, Store};
use crate::document::Document;
use crate::region::Region;

fn store() -> (tempfile::TempDir, Store) {
    let folder = tempfile::tempdir().unwrap();
    let store = Store::at(folder.path().join("a.labels.json"));
    (folder, store)
}

/// A label on each line's `Bob`, named after the line.
fn expected(lines: &[(usize, String)], end: &str) -> (Document, Vec<Label>) {
    let (mut text, mut labels) = (String::new(), Vec::new());
    for (id, line) in lines {
        if let Some(at) = line.find("Bob").filter(|_| id % 2 == 0) {
            let start = text.len() + at;
            labels.push(Label::new(id.to_string(), Region::from(start..start + 3)));
        }
        text.extend([line, end]);
    }
    (Document::from_text("a", text), labels)
}

fn placed(labels: &Labels) -> Vec<Label> {
    labels.iter().cloned().collect()
}

#[test]
fn labels_follow_random_edits_never_stray_and_return() {
    for seed in 0..60 {
        let mut random = Rng::with_seed(seed);
        let line = |id, random: &mut Rng| {
            let mut word = || String::from_iter((0..12).map(|_| random.lowercase()));
            (id, format!("{} 😀 Bob and {}", word(), word()))
        };
        let original = Vec::from_iter((0..30).map(|id| line(id, &mut random)));
        let (document, labels) = expected(&original, "\n");
        let (_folder, store) = store();
        let add = Change::Add(labels.clone());
        store.apply(&document, vec![add]).unwrap();
        let mut lines = original.clone();
        for _ in 0..8 {
            let (from, to) = (random.usize(..lines.len()), random.usize(..lines.len()));
            match random.u8(..3) {
                0 => drop(lines.remove(from)),
                1 => lines.insert(from, line(1, &mut random)),
                _ => lines.swap(from, to),
            }
        }
        let (edited, left) = expected(&lines, ["\n", "\r\n"][random.usize(..2)]);
        let save = Change::Carry {
            format: "brat".into(),
            value: 1.into(),
        };
        let (found, _) = store.apply(&edited, vec![save]).unwrap();
        assert_eq!(placed(&found), left, "seed {seed}");
        assert_eq!(found.stale().count(), labels.len() - left.len());
        let back = store.load(&document).unwrap();
        assert_eq!(placed(&back), labels, "seed {seed}");
    }
}

#[test]
fn a_receipt_reverts_only_its_own_change() {
    let (document, (_folder, store)) = (Document::from_text("a", "one two three"), store());
    let apply = |change| store.apply(&document, vec![change]).unwrap();
    let label = |name, start, end| Label::new(name, Region::new(start, end));
    apply(Change::Add(vec![label("A", 0, 13)]));
    let (_, receipt) = apply(Change::Unlabel {
        name: "A".into(),
        regions: vec![Region::new(3, 8)],
    });
    let (split, _) = apply(Change::Add(vec![label("B", 4, 7)]));
    let pieces = [label("A", 0, 3), label("B", 4, 7), label("A", 8, 13)];
    assert_eq!(placed(&split), pieces);
    let (whole, redo) = apply(Change::Revert(receipt));
    assert_eq!(placed(&whole), [label("A", 0, 13), label("B", 4, 7)]);
    assert_eq!(placed(&apply(Change::Revert(redo)).0), pieces);
}
