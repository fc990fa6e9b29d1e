//! Sentences of our own for the entities with units.

use crate::parsers::entity::english::cases::recognise;

/// Each row is a text, and its matches as `text = value unit`, joined by semicolons.
fn check(entity: &str, rows: &[(&str, &str)]) {
    let shown = |text: &str| {
        let matches = recognise(entity, text, "2024-03-01T00:00:00").into_iter();
        let each = matches.map(|(region, features)| {
            let part = |key: &str| features[key].as_str().unwrap_or("no");
            format!(
                "{} = {} {}",
                &text[region.range()],
                part("value"),
                part("unit")
            )
        });
        Vec::from_iter(each).join("; ")
    };
    let found = rows
        .iter()
        .map(|&(text, wanted)| (text, wanted, shown(text)));
    let wrong = Vec::from_iter(found.filter(|(_, wanted, got)| wanted != got));
    assert!(wrong.is_empty(), "{wrong:#?}");
}

#[test]
fn money_has_its_sum_and_currency() {
    check(
        "Currency",
        &[
            (
                "raised $4.1m, then £2bn",
                "$4.1m = 4100000 Dollar; £2bn = 2000000000 Pound",
            ),
            (
                "a loss of -$5 or €-3.50",
                "-$5 = -5 Dollar; €-3.50 = -3.5 Euro",
            ),
            ("from $5-$10", "$5 = 5 Dollar; $10 = 10 Dollar"),
            (
                "3 dollars and 50 cents",
                "3 dollars and 50 cents = 3.5 Dollar",
            ),
            (
                "2 Kuwaiti dinars 250 fils",
                "2 Kuwaiti dinars 250 fils = 2.25 Kuwaiti dinar",
            ),
            (
                "5 euros and 20 pence",
                "5 euros = 5 Euro; 20 pence = 20 Pence",
            ),
            ("5 dollars and 3 apples", "5 dollars = 5 Dollar"),
            (
                "she gave us $5, not US$6",
                "$5 = 5 Dollar; US$6 = 6 United States dollar",
            ),
            (
                "a $4 fee, or A$7",
                "$4 = 4 Dollar; A$7 = 7 Australian dollar",
            ),
            (
                "Rs. 500 or 300 baht",
                "Rs. 500 = 500 Rupee; 300 baht = 300 Thai baht",
            ),
            ("PHP 1,200 for PHP 8", "PHP 1,200 = 1200 Philippine peso"),
            ("0xCD, kwd1 and RS232", ""),
            (
                "the last command of that list prints the number 3\n$ ls",
                "",
            ),
            (
                "in 2019 USD 500 was paid",
                "USD 500 = 500 United States dollar",
            ),
            ("EUR -5", "EUR -5 = -5 Euro"),
            ("250 kEUR", "250 kEUR = 250000 Euro"),
            ("$20 USD", "$20 USD = 20 United States dollar"),
            ("900 German marks", "900 German marks = 900 German mark"),
            ("the yen fell", "yen = no Japanese yen"),
            ("3 real problems, the TOP 100, a BSD licence, 9600 baud", ""),
        ],
    );
}

#[test]
fn dimensions_have_their_units() {
    check(
        "Dimension",
        &[
            (
                "40 sq. ft and 12 m³",
                "40 sq. ft = 40 Square foot; 12 m³ = 12 Cubic meter",
            ),
            ("he is 5'6\" tall", "5'6\" = 5.5 Foot"),
            ("7 lb 8 oz", "7 lb 8 oz = 7.5 Pound"),
            ("5kg-10kg", "5kg = 5 Kilogram; 10kg = 10 Kilogram"),
            ("python 3.11 -m venv", ""),
            ("at 10 MB/s", "10 MB/s = 10 Megabyte per second"),
            ("half a mile", "half a mile = 0.5 Mile"),
            ("a 10x20cm tile", "20cm = 20 Centimeter"),
            ("5 ft. 3 in.", "5 ft. 3 in = 5.25 Foot"),
            ("9 ft/s", "9 ft/s = 9 Foot per second"),
            ("4 GB or 8 Mb", "4 GB = 4 Gigabyte; 8 Mb = 8 Megabit"),
            ("a 5 in x 7in card", "5 in = 5 Inch; 7in = 7 Inch"),
            (
                "at 5 in the morning or 3 pm, $5m, 5G, 20 degrees Celsius",
                "",
            ),
            ("x = 0L; width=\"10\" title=\"Part 2\" hidden", ""),
        ],
    );
}

#[test]
fn temperatures_have_their_scales() {
    check(
        "Temperature",
        &[
            ("-5°C or 300 K", "-5°C = -5 C; 300 K = 300 K"),
            ("it was 25C", "25C = 25 C"),
            ("20-25 °F", "25 °F = 25 F"),
            (
                "ten degrees below zero",
                "ten degrees below zero = -10 Degree",
            ),
            ("given in Celsius", "Celsius = no C"),
            ("seat 14C, a 45 degree angle, x = 1.5f, two C types", ""),
        ],
    );
}

#[test]
fn ages_have_their_units() {
    check(
        "Age",
        &[
            ("a 28-year-old", "28-year-old = 28 Year"),
            (
                "aged 40, or aged 6 months",
                "aged 40 = 40 Age; aged 6 months = 6 Month",
            ),
            (
                "2 years and 6 months old",
                "2 years and 6 months old = 2.5 Year",
            ),
            ("for ten years, max-age 300", ""),
        ],
    );
}
