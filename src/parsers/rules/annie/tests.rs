use std::fs;

use serde_json::json;

use super::*;
use crate::cancel::Cancel;
use crate::diagnostic::Diagnostic;
use crate::document::files::Files;
use crate::parsers::rules::store::{Store, Value};

fn annotated(text: &str) -> Store {
    let mut store = Store::new(text);
    add_tokens(&mut store, &Cancel::default()).unwrap();
    add_sentences(&mut store, &Cancel::default()).unwrap();
    store
}

/// The annotations of a type, parted by `|`: each one's text, and the values that it has of `keys`.
fn listing(store: &Store, kind: &str, keys: &[&str]) -> String {
    let describe = |id| {
        let values = keys
            .iter()
            .filter_map(|key| store.features_of(id).get(key)?.as_text());
        let text = store.text()[store.get(id).region.range()].to_owned();
        values.fold(text, |text, value| format!("{text}/{value}"))
    };
    Vec::from_iter(store.of_type(store.find_type(kind).unwrap()).map(describe)).join("|")
}

#[test]
fn words_are_cut_and_classed_by_their_case() {
    for (text, expected) in [
        (
            "A Tin tin TIN",
            "A/upperInitial|Tin/upperInitial|tin/lowercase|TIN/allCaps",
        ),
        (
            "McKay iPod CDs PhD",
            "McKay/mixedCaps|iPod/mixedCaps|CDs/mixedCaps|PhD/mixedCaps",
        ),
        (
            "well-made X-ray",
            "well-made/lowercase|X-/allCaps|ray/lowercase",
        ),
        ("Anglo-Saxon", "Anglo-/upperInitial|Saxon/upperInitial"),
        (
            "E\u{301}te\u{301} 東京",
            "E\u{301}te\u{301}/upperInitial|東京/other",
        ),
        (
            "can't cannot",
            "ca/lowercase|n't/lowercase|can/lowercase|not/lowercase",
        ),
        (
            "Jo's 'sun'",
            "Jo/upperInitial|'s/apostrophe|'|sun/lowercase|'",
        ),
        ("2nd '90s 3.50", "2nd|'|90|s/lowercase|3|.|50"),
    ] {
        assert_eq!(
            listing(&annotated(text), "Token", &["orth", "type"]),
            expected
        );
    }
}

#[test]
fn other_characters_are_tokens_of_their_own() {
    let store = annotated("($5+)  %_\t–\r\n");
    assert_eq!(
        listing(
            &store,
            "Token",
            &["kind", "position", "symbolkind", "subkind"]
        ),
        "(/punctuation/startpunct|$/symbol/currency|5/number|+/symbol|)/punctuation/endpunct|\
         %/punctuation|_/punctuation|–/punctuation/dashpunct"
    );
    assert_eq!(
        listing(&store, "SpaceToken", &["kind"]),
        " /space| /space|\t/control|\r\n/control"
    );
}

#[test]
fn lengths_are_strings_except_on_ordinals() {
    let store = annotated("café 2nd");
    let expected = json!({"string": "café", "length": "4", "kind": "word", "orth": "lowercase"});
    assert_eq!(json!(store.features_as_json(0)), expected);
    assert!(matches!(
        store.features_of(2).get("length"),
        Some(Value::Integer(3))
    ));
}

#[test]
fn equal_tokens_share_features_until_one_changes() {
    let mut store = annotated("tin tin");
    assert_eq!(
        store.features_of(0).identity(),
        store.features_of(2).identity()
    );
    store
        .map_mut(store.get(0).map)
        .put("kind".into(), "metal".into());
    assert_eq!(listing(&store, "Token", &["kind"]), "tin/metal|tin/word");
}

#[test]
fn tokens_cover_any_text_once() {
    let parts = [
        "a", "n", "'", "t", "s", "Z", "-", "1", "th", ".", "?", " ", "\r", "\n", "\u{301}", "é",
        "語", "😀", "cannot",
    ];
    let mut random = fastrand::Rng::with_seed(9);
    for _ in 0..2000 {
        let text = String::from_iter((0..12).map(|_| parts[random.usize(..parts.len())]));
        let store = annotated(&text);
        let strings = store
            .all()
            .filter_map(|id| store.features_of(id).get("string")?.as_text());
        assert_eq!(String::from_iter(strings.map(|each| &**each)), text);
        assert!(
            store.all().all(|id| !store.get(id).region.is_empty()),
            "{text:?}"
        );
    }
}

#[test]
fn sentences_end_at_stops_and_blank_lines() {
    for (text, expected) in [
        (" One. Two?! Three... four", "One.|Two?!|Three...|four"),
        ("Title\r\n \r\nOne\r\nline.\n\n", "Title|One\r\nline."),
        (
            "It is 3.50 at a.example. Go.",
            "It is 3.50 at a.example.|Go.",
        ),
        (
            "Ask Dr. J. Oak, i.e. me. Go.",
            "Ask Dr. J. Oak, i.e. me.|Go.",
        ),
        ("Dr. Oak", "Dr.|Oak"),
        ("Index...... 4", "Index...... 4"),
        (" No stop\n", " No stop\n"),
        ("Stop. No stop\n", "Stop.|No stop"),
        ("", ""),
    ] {
        assert_eq!(listing(&annotated(text), "Sentence", &[]), expected);
    }
    assert_eq!(
        listing(&annotated("A b?!\n\nC d."), "Split", &["kind"]),
        "?!/internal|\n\n/external|./internal"
    );
}

fn look_up(index: &str, lists: [&str; 2], text: &str) -> Result<Store, Diagnostic> {
    let folder = tempfile::tempdir().unwrap();
    for (name, content) in [
        ("lists.def", index),
        ("a.lst", lists[0]),
        ("b.lst", lists[1]),
    ] {
        fs::write(folder.path().join(name), content).unwrap();
    }
    let gazetteer = Gazetteer::load(&folder.path().join("lists.def"), &mut Files::default())?;
    let mut store = Store::new(text);
    gazetteer
        .add_lookups(&mut store, &Cancel::default())
        .unwrap();
    Ok(store)
}

#[test]
fn the_longest_whole_entry_at_each_start_is_found() {
    let lists = [
        "\u{feff}New\r\nNew York\r\n\r\nYork\r\nYork\r\nth\r\nU.S.",
        "York\nhttp://\n",
    ];
    let text = "New \n York, york, Yorker, 5th, with U.S.A U.S. http://1";
    let store = look_up("a.lst:place:town\nb.lst:other", lists, text).unwrap();
    assert_eq!(
        listing(&store, "Lookup", &["majorType", "minorType"]),
        "New \n York/place/town|York/place/town|York/other|th/place/town|U.S./place/town|http:///other"
    );
}

#[test]
fn entries_have_features_and_lists_have_types() {
    let lists = [
        "tin: sign = Sn :minorType=soft:none=\niron",
        "10:30\tsign=a:b",
    ];
    let store = look_up(
        "a.lst:metal:hard:en\nb.lst:time:::Clock",
        lists,
        "tin iron 10:30",
    )
    .unwrap();
    let keys = ["minorType", "language", "sign", "none"];
    assert_eq!(
        listing(&store, "Lookup", &keys),
        "tin/soft/en/Sn|iron/hard/en"
    );
    assert_eq!(listing(&store, "Clock", &keys), "10:30/a:b");
}

#[test]
fn the_sign_before_the_first_feature_parts_them_all() {
    let lists = ["AT&T&a=1&b=x:y\nR&D:a=2", "10:30|a=3\nE=mc"];
    let store = look_up("a.lst:x\nb.lst:y", lists, "AT&T R&D 10:30 E=mc").unwrap();
    assert_eq!(
        listing(&store, "Lookup", &["a", "b"]),
        "AT&T/1/x:y|R&D/2|10:30/3|E=mc"
    );
}

#[test]
fn a_bad_gazetteer_is_refused_at_the_place() {
    for (index, list, message, place) in [
        ("a.lst:x\nb.lst", "", "major type", (2, 1)),
        ("# none\n", "", "names no list", (1, 1)),
        ("\n c.lst:x", "", "cannot read", (2, 2)),
        ("a.lst:x", "tin\nore:a=1:oops", "name=value", (2, 9)),
        ("a.lst:x", &"a ".repeat(600), "longer than", (1, 1)),
    ] {
        let error = look_up(index, [list, ""], "").err().unwrap();
        assert!(error.message.contains(message), "{error}");
        assert_eq!(error.line_and_column(), place);
    }
}
