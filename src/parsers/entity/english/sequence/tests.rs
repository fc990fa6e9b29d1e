//! Each table gives a text and its matches, joined by `|`.

use serde_json::{Value as Json, json};

use super::super::cases::recognise;
use super::place::STATES;

const NOW: &str = "2024-03-01T10:00:00";

fn check(entity: &str, table: &[(&str, &str)]) {
    let wrong = table.iter().filter_map(|&(text, expected)| {
        let found = recognise(entity, text, NOW);
        let found = Vec::from_iter(found.iter().map(|(at, _)| &text[at.range()])).join("|");
        (found != expected).then(|| format!("{text:?} gave {found:?}"))
    });
    assert_eq!(Vec::from_iter(wrong), Vec::<String>::new());
}

fn feature(entity: &str, text: &str, key: &str) -> Json {
    recognise(entity, text, NOW)[0].1[key].clone()
}

#[test]
fn phone_numbers_are_told_from_other_digits() {
    check(
        "PhoneNumber",
        &[
            ("Ring +44 (0)20 7946 0321.", "+44 (0)20 7946 0321"),
            ("open 212-555-0147 24 hours", "212-555-0147"),
            ("212-555-0147 212-555-0148", "212-555-0147|212-555-0148"),
            ("Ann,212-555-0147,212-555-0148", "212-555-0147|212-555-0148"),
            ("2024-03-01 10:30 (212) 555-0147 x12", "(212) 555-0147 x12"),
            ("Paris: 01.99.00.12.34", "01.99.00.12.34"),
            ("Tel. 20 12 34 56", "20 12 34 56"),
            ("MI 48604 (989) 555-0147", "(989) 555-0147"),
            ("Try 1-800-FLOWERS", "1-800-FLOWERS"),
            ("scores 20 12 34 56", ""),
            ("1999-2004, 01.03.2024, 3.14159265, 192.168.100.200", ""),
            ("4111 1111 1111 1111 or 3782 822463 10005", ""),
            ("order no. 55501473, 078-05-1120, $5550147, -5550147", ""),
            (
                "2147483647, 9999999, 80202-1234, 20240301, CVE-2008-5983",
                "",
            ),
        ],
    );
}

#[test]
fn a_phone_number_scores_by_its_shape() {
    let scores = [
        ("+1 212 555 0147", "1"),
        ("212-555-0147", "0.9"),
        ("2125550147", "0.5"),
        ("2125557777", "0.3"),
    ];
    for (text, score) in scores {
        assert_eq!(feature("PhoneNumber", text, "score"), score, "{text}");
    }
}

#[test]
fn email_addresses_are_whole() {
    check(
        "Email",
        &[
            (
                "<o'neil+news@mail.example.org>.",
                "o'neil+news@mail.example.org",
            ),
            (
                "'a@example.com', mailto:b@example.com",
                "a@example.com|b@example.com",
            ),
            ("x..y@example.com, x.@example.com, left@1.2.3, me@home", ""),
        ],
    );
}

#[test]
fn urls_leave_out_the_sentence_around_them() {
    check(
        "URL",
        &[
            (
                "(see https://example.org/a_(b)).",
                "https://example.org/a_(b)",
            ),
            ("Is it http://localhost:3000?", "http://localhost:3000"),
            ("<a href=\"http://[::1]/x?y=1\">", "http://[::1]/x?y=1"),
            (
                "example.com, example.rs/x and example.co.in.",
                "example.com|example.rs/x|example.co.in",
            ),
            (
                "main.rs, setup.py, user.id, log.info(x), System.IO at 7.am",
                "",
            ),
            ("python3.11-dev, www.foo", ""),
            ("jo.de@example.com and a@mail.example.com", ""),
        ],
    );
}

#[test]
fn ip_addresses_are_valid_ones() {
    check(
        "IpAddress",
        &[
            ("from 192.0.2.7:8080 to 192.0.2.9.", "192.0.2.7|192.0.2.9"),
            (
                "[2001:db8::1]:80, ::1, fe80::%eth0",
                "2001:db8::1|::1|fe80::",
            ),
            ("2002::/16 as in step 2::", "2002::"),
            ("::ffff:192.0.2.1", "::ffff:192.0.2.1"),
            ("1.3.6.1.4.1, 300.1.1.1, 10:30:15, 00:1a:2b:3c:4d:5e", ""),
            (
                "items[::2], std::f64, Face::add, f :: Int, 1:2:3:4:5:6:7:8:9",
                "",
            ),
        ],
    );
    assert_eq!(
        feature("IpAddress", "192.000.002.010", "value"),
        "192.0.2.10"
    );
    assert_eq!(
        feature("IpAddress", "2001:0DB8::0001", "value"),
        "2001:DB8::1"
    );
}

#[test]
fn identifiers_and_tags_are_found() {
    let guid = "{0F8FAD5B-D9CB-469F-A165-70867728950E}";
    check("GUID", &[(guid, guid), (&"a1".repeat(20), "")]);
    assert_eq!(feature("GUID", guid, "value"), guid.to_lowercase());
    check(
        "Hashtag",
        &[
            ("#café (#v2_0), F# and a#b", "#café|#v2_0"),
            ("#include <a.h>", ""),
        ],
    );
    check(
        "Mention",
        &[("cc @ann_b. Not a@my-host.org or {@code x}", "@ann_b")],
    );
}

#[test]
fn answers_are_true_or_false() {
    check(
        "Boolean",
        &[
            ("Yep, fine by me, ok?\nNo thanks.", "Yep|No"),
            ("Make sure there is no time lost.", ""),
            ("I am not sure.", ""),
            ("{\"a\": true, \"b\": false}", "true|false"),
        ],
    );
    assert_eq!(feature("Boolean", "That is not ok", "value"), false);
    assert_eq!(feature("Boolean", "👍", "value"), true);
    assert_eq!(feature("Boolean", "yes I do", "score"), json!(0.6));
}

#[test]
fn an_abbreviation_is_a_state_only_in_an_address() {
    check(
        "State",
        &[
            ("From PORTLAND, OR To\n  $94  HONOLULU, HI", "OR|HI"),
            ("Gary IN 46402; NY, NJ and CT", "IN|NY|NJ|CT"),
            ("WEST VIRGINIA and new mexico", "WEST VIRGINIA|new mexico"),
            ("Kansas City, Missouri; Washington, D.C.", "Missouri|D.C."),
            (
                "ANY CLAIM, OR OTHER LOSS, IN NO EVENT. User ID 12345. OK",
                "",
            ),
        ],
    );
}

#[test]
fn every_state_has_a_name_and_an_abbreviation() {
    for (code, name) in STATES {
        assert_eq!(feature("State", name, "abbreviation"), code);
        assert_eq!(feature("State", &format!("Salem, {code}"), "name"), name);
    }
}

#[test]
fn five_digits_are_a_zip_code_only_in_an_address() {
    check(
        "ZipCode",
        &[
            (
                "Boston, MA 02134-1001 or Austin, Texas 78701.",
                "02134-1001|78701",
            ),
            ("Ann,12 Elm St,Salem,OR,97301,40000", "97301"),
            ("12 Elm Street, Springfield    62704", "62704"),
            ("Salem\t97301\nzip: 10001\n60601", "97301|10001|60601"),
            ("We sold 12345 units in 54321 shops. Process ID 12345", ""),
        ],
    );
}
