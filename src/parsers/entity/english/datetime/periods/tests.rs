//! Ranges of days and bounded phrases, read on Wednesday 13 March 2024.

use crate::parsers::entity::english::cases::recognise;

/// Each match as `text: start..end`, with its modifier, and `or` between its readings.
fn read(text: &str) -> String {
    let matches = recognise("DateTime", text, "2024-03-13T10:00:00");
    let shown = matches.iter().map(|(region, features)| {
        let readings = features["values"].as_array().unwrap().iter().map(|each| {
            let part = |key| each[key].as_str().unwrap_or_default();
            let days = match part("value") {
                "" => format!("{}..{}", part("start"), part("end")),
                _ => part("timex").to_owned(),
            };
            format!("{days} {}", part("Mod")).trim().to_owned()
        });
        let readings = Vec::from_iter(readings).join(" or ");
        format!("{}: {readings}", &text[region.range()])
    });
    Vec::from_iter(shown).join("; ")
}

/// Each row is a phrase and its value; the phrase is found whole inside a sentence.
fn check(rows: &str) {
    for row in rows.lines().map(str::trim) {
        let (phrase, _) = row.split_once(": ").unwrap();
        assert_eq!(read(&format!("The shop closes {phrase}, I hear.")), row);
    }
}

#[test]
fn named_stretches_have_their_days() {
    check(
        "June 2021: 2021-06-01..2021-07-01
        October: 2023-10-01..2023-11-01 or 2024-10-01..2024-11-01
        next weekend: 2024-03-23..2024-03-25
        the month after next: 2024-05-01..2024-06-01
        2022-Q4: 2022-10-01..2023-01-01
        the second half of next year: 2025-07-01..2026-01-01
        week 1 of 2025: 2024-12-30..2025-01-06
        the last week of February 2024: 2024-02-26..2024-03-04
        the eighteen nineties: 1890-01-01..1900-01-01
        Thanksgiving weekend 2020: 2020-11-26..2020-11-30
        late next month: 2024-04-16..2024-05-01 end
        winter '19: 2019-WI
        FY25: FY2025",
    );
}

#[test]
fn counted_stretches_start_from_today_or_a_named_day() {
    check(
        "next 10 days: 2024-03-14..2024-03-24
        past 2 quarters: 2023-07-01..2024-01-01
        next 3 business days: 2024-03-14..2024-03-19
        within a week: 2024-03-13..2024-03-20
        more than 3 days ago: ..2024-03-10 before
        5 days starting tomorrow: 2024-03-14..2024-03-19
        the last two months of 2020: 2020-11-01..2021-01-01
        year to date: 2024-01-01..2024-03-13",
    );
}

#[test]
fn one_end_of_a_range_lends_the_other_its_month_or_year() {
    check(
        "from the 3rd to the 9th of May 2020: 2020-05-03..2020-05-09
        from December 28 to January 3, 2021: 2020-12-28..2021-01-03
        from November 2016 to February: 2016-11-01..2017-02-01
        from January to June: 2024-01-01..2024-06-01
        between February 2 and now: 2024-02-02..2024-03-13
        next week from Tuesday to Friday: 2024-03-19..2024-03-22
        11/2014-10/2015: 2014-11-01..2015-10-01
        1914-1918: 1914-01-01..1918-01-01",
    );
}

#[test]
fn a_bound_keeps_one_end() {
    check(
        "before 1999: ..1999-01-01 before
        after 1999: 2000-01-01.. after
        1999 or earlier: ..2000-01-01 until
        on or after tomorrow: 2024-03-14.. since
        by the end of next year: ..2026-01-01 before-end
        since around 4pm: 16:00:00.. since-approx
        around noon: T12 approx",
    );
}

#[test]
fn other_numbers_and_words_are_left_alone() {
    for text in [
        "They may march on, or fall back.",
        "This may upset them.",
        "It costs $1999 and holds 2048 bytes for 2000 users.",
        "See RFC 2045, or ring 555-867-2019.",
        "Pi is not 3.2015, nor 2015.75.",
        "Keep it up to date.",
        "the 0th century, week 99, the 99999999999999999999999th quarter",
    ] {
        assert_eq!(read(text), "", "{text}");
    }
}
