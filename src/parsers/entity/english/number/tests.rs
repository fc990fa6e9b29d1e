use super::super::cases::recognise;
use super::spelled;

/// Each row is a text, and its matches as `text = value`, joined by `; `.
fn check(entity: &str, rows: &[(&str, &str)]) {
    for (text, expected) in rows {
        let found = recognise(entity, text, "2024-03-01T00:00:00");
        let shown = found.iter().map(|(region, features)| {
            format!(
                "{} = {}",
                &text[region.range()],
                features["value"].as_str().unwrap()
            )
        });
        assert_eq!(Vec::from_iter(shown).join("; "), *expected, "in {text:?}");
    }
}

/// Each text is one whole match with this value.
fn check_whole(entity: &str, rows: &[(&str, &str)]) {
    for (text, value) in rows {
        check(entity, &[(text, &format!("{text} = {value}"))]);
    }
}

#[test]
fn whole_numbers_are_read_in_words_and_digits() {
    check_whole(
        "Number",
        &[
            ("Seven hundred and forty-two", "742"),
            ("six million eighty thousand and nine", "6080009"),
            ("twelve hundred", "1200"),
            ("two lakh fifty thousand", "250000"),
            ("4 thousand crore", "40000000000"),
            ("half a dozen", "6"),
            ("two hundred and three dozen", "236"),
            ("7,654,321", "7654321"),
            ("7 654 321", "7654321"),
            ("minus eighteen", "-18"),
            ("−40", "-40"),
            ("35k", "35000"),
        ],
    );
}

#[test]
fn decimals_and_powers_are_read() {
    check_whole(
        "Number",
        &[
            ("-.25", "-0.25"),
            ("9.876,5", "9876.5"),
            ("six point oh two", "6.02"),
            ("3 point 05", "3.05"),
            ("one point twenty-five million", "1250000"),
            ("4.5bn", "4500000000"),
            ("2^10", "1024"),
            ("3 x 10^8", "300000000"),
            ("1.6E-19", "1.6E-19"),
        ],
    );
}

#[test]
fn fractions_are_read() {
    check_whole(
        "Number",
        &[
            ("seven eighths", "0.875"),
            ("3½", "3.5"),
            ("1-1/2", "1.5"),
            ("two-and-a-half", "2.5"),
            ("five twenty-fifths", "0.2"),
            ("one one hundred and twenty-fifth", "0.008"),
            ("one one thousand and tenth", "0.00099009900990099"),
            ("a quarter of a billion", "250000000"),
            ("six million and a half", "6500000"),
            ("two and a half dozen", "30"),
            ("nine out of ten", "0.9"),
            ("1 in 4", "0.25"),
        ],
    );
}

#[test]
fn neighbours_are_kept_apart() {
    check(
        "Number",
        &[
            (
                "four hundred and six hundred",
                "four hundred = 400; six hundred = 600",
            ),
            (
                "1 million and 2.5 million",
                "1 million = 1000000; 2.5 million = 2500000",
            ),
            ("GET / 200 512", "200 = 200; 512 = 512"),
            ("on 6/7/2021", "6 = 6; 7 = 7; 2021 = 2021"),
            ("pages 8-9", "8 = 8; 9 = 9"),
            ("at (4,5)", "4 = 4; 5 = 5"),
            ("it rose 3 in 2019", "3 = 3; 2019 = 2019"),
            (
                "no one wants the one with 2.5kg of v1.2 on the twenty-first",
                "",
            ),
        ],
    );
}

#[test]
fn a_number_too_large_to_hold_is_no_match() {
    check("Number", &[(&"9".repeat(400), ""), ("1e999", "")]);
}

#[test]
fn ordinals_count_from_the_start_the_end_or_here() {
    check_whole(
        "Ordinal",
        &[
            ("forty-second", "42"),
            ("three hundred and first", "301"),
            ("1,000th", "1000"),
            ("the third from last", "end-2"),
            ("last but one", "end-1"),
            ("next-to-last", "end-1"),
            ("previous one", "current-1"),
        ],
    );
    check(
        "Ordinal",
        &[
            ("a 30-second clip at 24 frames per second", ""),
            ("from first to last", "first = 1; last = end+0"),
        ],
    );
}

#[test]
fn percentages_are_told_from_other_uses_of_the_sign() {
    check_whole(
        "Percentage",
        &[("-2.5 %", "-2.5%"), ("twelve and a half per cent", "12.5%")],
    );
    check(
        "Percentage",
        &[
            ("10%-20%", "10% = 10%; 20% = 20%"),
            ("7 % 2, 5 %d, /3%C3%A9/4%20", ""),
        ],
    );
}

#[test]
fn ranges_are_intervals() {
    check_whole(
        "NumberRange",
        &[
            ("between six and nine", "[6,9)"),
            ("from -5 to 5", "[-5,5)"),
            ("5-10 million", "[5000000,10000000)"),
            ("no fewer than 12", "[12,)"),
            ("18 and under", "(,18]"),
            ("65+", "[65,)"),
            ("≤ 0.5", "(,0.5]"),
            ("over 3 but not more than 8", "(3,8]"),
            ("higher than the third and lower than the ninth", "(3,9)"),
        ],
    );
    check(
        "NumberRange",
        &[
            ("over 9 and under 2", "over 9 = (9,); under 2 = (,2)"),
            ("sixty-four won 3-2 on 2024-03-01, call 555-0100", ""),
            ("<td>5</td> x -> 3, size=4, over the first hill", ""),
        ],
    );
}

#[test]
fn values_are_spelled_with_fifteen_digits() {
    let values = [0.1 + 0.2, -0.0, 1e-4, 1e-5, 999e12, 1e15];
    let expected = ["0.3", "0", "0.0001", "1E-05", "999000000000000", "1E+15"];
    assert_eq!(values.map(spelled), expected);
}
