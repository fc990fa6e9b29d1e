//! Times, their ranges and timestamps, in sentences where ‹ and › mark the one match.

use serde_json::Value as Json;

use crate::cancel::Cancel;
use crate::parsers::entity::english::cases::recognise;
use crate::parsers::entity::english::{Reference, reader, sources};
use crate::parsers::entity::grammar::Grammar;
use crate::pattern::Value;

/// A Wednesday.
const NOW: &str = "2024-03-06T10:15:00";

/// Checks the match between ‹ and ›, and what `show` makes of its different readings.
fn check(show: fn(&Json) -> String, table: &[(&str, &str)]) {
    for (marked, expected) in table {
        let text = marked.replace(['‹', '›'], "");
        let wanted = marked.split(['‹', '›']).nth(1).unwrap_or(marked);
        let found = recognise("DateTime", &text, NOW);
        let spans = Vec::from_iter(found.iter().map(|(region, _)| &text[region.range()]));
        assert_eq!(spans, [wanted], "{text}");
        let mut shown = Vec::from_iter(found[0].1["values"].as_array().unwrap().iter().map(show));
        shown.dedup();
        assert_eq!(shown.join(" | "), *expected, "{text}");
    }
}

fn timex(reading: &Json) -> String {
    reading["timex"].as_str().unwrap().to_owned()
}

fn points(reading: &Json) -> String {
    let keys = ["Mod", "value", "start", "end"];
    Vec::from_iter(keys.iter().filter_map(|key| reading[key].as_str())).join(" ")
}

#[test]
fn times_of_day() {
    check(
        timex,
        &[
            ("The shop shuts at ‹6:45 p.m.› sharp", "T18:45"),
            ("Ring me at ‹4›.", "T04 | T16"),
            ("It is ‹a quarter to one in the afternoon›", "T12:45"),
            ("We land at ‹nine oh five›", "T09:05 | T21:05"),
            ("The owl called at ‹2 at night›", "T02"),
            ("Doors open at ‹930am›", "T09:30"),
            ("Muster at ‹0630 hours›", "T06:30"),
            ("Come at ‹8p›", "T20"),
            ("It struck ‹midnight›", "T00"),
            ("The train goes at ‹18h20›", "T18:20"),
        ],
    );
}

#[test]
fn each_end_of_a_range_settles_the_other() {
    check(
        timex,
        &[
            ("Open ‹from 10 to 2pm›", "(T10,T14,PT4H)"),
            ("Quiet ‹between 10:30pm and 6›", "(T22:30,T06,PT7H30M)"),
            ("Open ‹9a-5p›", "(T09,T17,PT8H)"),
            ("1:15 - 2", "(T01:15,T02,PT45M) | (T13:15,T14,PT45M)"),
            ("from 3pm for 90 minutes", "(T15,T16:30:00,PT1H30M)"),
            ("tonight from 8 to 11", "(2024-03-06T20,2024-03-06T23,PT3H)"),
            ("today 11pm to 1am", "(2024-03-06T23,2024-03-07T01,PT2H)"),
            (
                "from 6pm today until 9am tomorrow",
                "(2024-03-06T18,2024-03-07T09,PT15H)",
            ),
        ],
    );
}

#[test]
fn times_on_days() {
    check(
        points,
        &[
            ("tomorrow evening at 7", "2024-03-07 19:00:00"),
            (
                "noon on Friday",
                "2024-03-01 12:00:00 | 2024-03-08 12:00:00",
            ),
            ("Monday at 9am next week", "2024-03-11 09:00:00"),
            ("June 3 at 4pm, 2021", "2021-06-03 16:00:00"),
            ("It broke ‹20 minutes ago›", "2024-03-06 09:55:00"),
            ("the end of tomorrow", "2024-03-07 23:59:59"),
            ("tomorrow after 1pm", "after 2024-03-07 13:00:00"),
            (
                "early tomorrow morning",
                "start 2024-03-07 08:00:00 2024-03-07 10:00:00",
            ),
            (
                "Errors in the ‹last two hours›",
                "2024-03-06 08:15:00 2024-03-06 10:15:00",
            ),
        ],
    );
}

#[test]
fn a_timestamp_has_one_reading() {
    let stamps = [
        "2024-03-01T09:08:07Z",
        "2024-03-01T09:08:07.123456-05:00",
        "‹2024-03-01 09:08:07,123› INFO started",
        "‹2024-03-01 09:08:07› - 5 errors",
        "‹2024/03/01 09:08:07› [error] 12#12",
        "20240301T090807Z",
        "‹Mar  1 09:08:07› gate sshd[41]: accepted",
        "[‹01/Mar/2024:09:08:07 +0100›] \"GET /\"",
        "[‹Fri Mar 01 09:08:07.654321 2024›] [core:error]",
        "Date: ‹Fri, 1 Mar 2024 09:08:07 -0800 (PST)›",
        "Fri Mar  1 09:08:07 CET 2024",
        "Date:   ‹Fri Mar 1 09:08:07 2024 +0530›",
        "03/01/2024 09:08:07",
    ];
    check(points, &stamps.map(|stamp| (stamp, "2024-03-01 09:08:07")));
}

#[test]
fn a_timestamp_keeps_its_fraction_and_its_zone() {
    let grammar = Grammar::read(&[], &sources()).unwrap();
    let (piece, read) = (
        grammar.piece("DateTime").unwrap(),
        reader("DateTime").unwrap(),
    );
    let reference = Reference {
        now: NOW.parse().unwrap(),
        is_day_first: false,
    };
    for (text, time, minutes_east) in [
        ("2024-03-01T09:08:07.25Z", "09:08:07.25", Some(0)),
        ("2024-03-01 09:08:07,005", "09:08:07.005", None),
        (
            "2024-03-01T09:08:07.1234567891-03:30",
            "09:08:07.123456789",
            Some(-210),
        ),
        ("20240301T090807+0545", "09:08:07", Some(345)),
        ("2024-03-01 09:08:07+01", "09:08:07", Some(60)),
        ("Fri Mar  1 09:08:07 PST 2024", "09:08:07", Some(-480)),
        ("Fri, 01 Mar 2024 09:08 +0800 (CST)", "09:08", Some(480)),
        ("Fri Mar 01 2024 09:08:07 GMT-0500", "09:08:07", Some(-300)),
    ] {
        let found = grammar.scan(piece, text, &Cancel::default(), |found| {
            read(found, &reference)?.value()
        });
        let start = format!("2024-03-01T{time}").parse().unwrap();
        let expected = Value::Period {
            start,
            end: start,
            offset: minutes_east.map(|minutes| minutes * 60),
        };
        let values = Vec::from_iter(found.unwrap().into_iter().map(|(_, value)| value));
        assert_eq!(values, [expected], "{text}");
    }
}

#[test]
fn a_syslog_line_lies_in_the_past() {
    check(
        points,
        &[
            ("Mar  6 10:14:59", "2024-03-06 10:14:59"),
            ("Mar  6 10:15:01", "2023-03-06 10:15:01"),
            ("Dec 31 23:59:60", "2023-12-31 23:59:59"),
        ],
    );
}

#[test]
fn other_numbers_are_no_times() {
    for text in [
        "She stopped at 7 houses",
        "At one point it rose at 5%",
        "See figure 3a, filmed in 720p",
        "items[10:20]",
        "00:11:22:33:44:55",
        "Rooms for two to four people",
        "Good morning, and thanks for the dinner",
    ] {
        assert_eq!(recognise("DateTime", text, NOW), [], "{text}");
    }
}
