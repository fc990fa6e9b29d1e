use serde_json::Value as Json;

use crate::cancel::Cancel;
use crate::parsers::entity::english::cases::recognise;
use crate::parsers::entity::english::{Reference, reader, sources};
use crate::parsers::entity::grammar::Grammar;

/// A Wednesday.
const NOW: &str = "2024-03-13T10:00:00";

/// Each match of a kind as `text = timex value value`, without the values that repeat the timex.
fn outline(kind: &str, text: &str) -> String {
    let mut lines = Vec::new();
    for (region, features) in recognise("DateTime", text, NOW) {
        let readings = features["values"].as_array().unwrap();
        if readings[0]["type"] != kind {
            continue;
        }
        let mut words = vec![&readings[0]["timex"]];
        for reading in readings {
            words.extend(["value", "Mod", "times"].map(|key| &reading[key]));
        }
        words.dedup();
        let words = words.into_iter().filter_map(Json::as_str);
        let words = Vec::from_iter(words.filter(|&word| kind != "set" || word != "not resolved"));
        lines.push(format!("{} = {}", &text[region.range()], words.join(" ")));
    }
    lines.join("; ")
}

/// Each row is `phrase = value`, and the phrase must be one whole match.
fn check(kind: &str, rows: &[&str]) {
    for row in rows {
        let (phrase, _) = row.split_once(" = ").unwrap();
        assert_eq!(outline(kind, &format!("Note: {phrase}.")), *row);
    }
}

#[test]
fn dates_are_read_in_words_and_in_figures() {
    check(
        "date",
        &[
            "Tue, 05 Mar 2019 = 2019-03-05",
            "the 3rd of Sept. 1752 = 1752-09-03",
            "June twenty-first, nineteen oh six = 1906-06-21",
            "23-Sep-20 = 2020-09-23",
            "5 May '99 = 1999-05-05",
            "2021/Aug/09 = 2021-08-09",
            "31.12.1999 = 1999-12-31",
            "19991231 = 1999-12-31",
            "7/4/33 = XX33-07-04 1933-07-04 2033-07-04",
            "May the 4th = XXXX-05-04 2023-05-04 2024-05-04",
            "29 February = XXXX-02-29 2024-02-29 2028-02-29",
            "31 April 2020 = 2020-04-31 not resolved",
            "the last day of February 2023 = 2023-02-28",
        ],
    );
}

#[test]
fn relative_dates_count_from_now() {
    check(
        "date",
        &[
            "the day before yesterday = 2024-03-11",
            "Friday = XXXX-WXX-5 2024-03-08 2024-03-15",
            "next Friday = 2024-03-22",
            "this coming Friday = 2024-03-15",
            "Monday of last week = 2024-03-04",
            "Friday 13th = XXXX-WXX-5 2023-10-13 2024-09-13",
            "Friday the 22nd = 2024-03-22",
            "the 2nd of next month = 2024-04-02",
            "the last Friday of May = XXXX-05-WXX-5-#5 2023-05-26 2024-05-31",
            "a year and a half ago = 2022-09-13",
            "in 3 working days = 2024-03-18",
            "10 business days ago = 2024-02-28",
            "a week from Friday = 2024-03-22",
            "the day after Christmas = 2024-12-26",
            "three Mondays ago = 2024-02-26",
        ],
    );
}

#[test]
fn holidays_follow_their_calendars() {
    check(
        "date",
        &[
            "Boxing Day = XXXX-12-26 2023-12-26 2024-12-26",
            "Thanksgiving next year = 2025-11-WXX-4-4 2025-11-27",
            "last Halloween = 2023-10-31",
            "Easter 2038 = 2038-04-25",
            "Easter 1981 = 1981-04-19",
            "Good Friday 2008 = 2008-03-21",
            "Eid al-Fitr 2023 = 2023-04-21",
            "Passover 2024 = 2024-04-23",
            "Yom Kippur 2023 = 2023-09-25",
            "Hanukkah 2024 = 2024-12-26",
            "Chinese New Year 2023 = 2023-01-22",
            "Diwali 2022 = 2022-10-24",
        ],
    );
}

#[test]
fn durations_keep_their_units() {
    check(
        "duration",
        &[
            "ten months = P10M 25920000",
            "1.1 hours = PT1.1H 3960",
            "three quarters of an hour = PT0.75H 2700",
            "2 days, 3 hours and 5 minutes = P2DT3H5M 183900",
            "1h30m = PT1H30M 5400",
            "250ms = PT0.25S 0.25",
            "a couple of fortnights = P4W 2419200",
            "less than a decade = P10Y 315360000 less",
        ],
    );
    assert_eq!(
        outline("duration", "Pick an hour, a day or 2 weeks and 3 weeks"),
        "an hour = PT1H 3600; a day = P1D 86400; 2 weeks = P2W 1209600; 3 weeks = P3W 1814400"
    );
}

#[test]
fn recurrences_have_a_timex() {
    check(
        "set",
        &[
            "every 15 minutes = PT15M",
            "every third week = P3W",
            "twice a month = P1M 2",
            "semi-annually = P0.5Y",
            "daily at 6:30 pm = T18:30",
            "every Thursday evening at 8 = XXXX-WXX-4T20",
            "Saturday nights = XXXX-WXX-6TNI",
            "every 5 May = XXXX-05-05",
        ],
    );
}

#[test]
fn a_bare_day_needs_its_preposition_and_no_noun() {
    assert_eq!(
        outline(
            "date",
            "We met on the 3rd floor on the 3rd, for the second time."
        ),
        "the 3rd = XXXX-XX-03 2024-03-03 2024-04-03"
    );
}

#[test]
fn look_alikes_are_left_alone() {
    for text in [
        "We sat in the sun. Sun Microsystems did not.",
        "You may first try it, though 1 may be enough.",
        "Python 3.10.12 on 10.0.0.1 is open 24/7 on 2-3 servers",
        "Add 1/2 cup for a second helping of Easter eggs",
        "printf(\"%3d\") draws a 2d plot of the ISO 8601 week",
    ] {
        assert_eq!(outline("date", text) + &outline("duration", text), "");
    }
}

#[test]
fn days_beyond_the_calendar_are_no_dates() {
    for text in [
        "in 99999999999 years",
        "3000 years ago",
        "in 900000000000000 business days",
        "9999999999999999999999999999999999999999 days ago",
    ] {
        assert_eq!(outline("date", text), "");
    }
}

#[test]
fn figures_follow_the_date_order_where_both_make_a_date() {
    let grammar = Grammar::read(&[], &sources()).unwrap();
    let (piece, read) = (grammar.piece("DateTime"), reader("DateTime").unwrap());
    let dates = |is_day_first| {
        let now = NOW.parse().unwrap();
        let reference = Reference { now, is_day_first };
        let text = "03/04/2024; 03/25/2024; 25/03/2024; 2024-03-04";
        let found = grammar.scan(piece.unwrap(), text, &Cancel::default(), |found| {
            Some(read(found, &reference)?.summary())
        });
        Vec::from_iter(found.unwrap().into_iter().map(|(_, date)| date)).join(" ")
    };
    assert_eq!(dates(false), "2024-03-04 2024-03-25 2024-03-25 2024-03-04");
    assert_eq!(dates(true), "2024-04-03 2024-03-25 2024-03-25 2024-03-04");
}
