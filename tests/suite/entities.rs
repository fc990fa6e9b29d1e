//! The `Entity` names in use: features, comparisons, sorting, figures and the user's own pieces.

use serde_json::json;

use crate::support::terminal::Terminal;
use crate::support::{Folder, lazuli};

const EXPENSES: &str = include_str!("../../samples/expenses.txt");
const ORDERS: &str = include_str!("../../samples/orders.pieces");

/// The lines that a command prints for `text`, joined by bars.
#[track_caller]
fn printed(arguments: &[&str], text: &str) -> String {
    let now = ["--now", "2024-03-06"];
    let output = lazuli(arguments.iter().chain(&now)).stdin(text).output();
    Vec::from_iter(output.lines()).join("|")
}

#[track_caller]
fn found(pattern: &str, text: &str) -> String {
    printed(&["find", pattern, "--format", "{}"], text)
}

#[test]
fn a_duration_has_its_span_and_features() {
    let text = "it happened when the baby was only ten months old";
    let object = &lazuli(["find", "Duration", "--json"]).stdin(text).objects()[0];
    assert_eq!([&object["start"], &object["end"]], [35, 45]);
    let values = json!([{"timex": "P10M", "type": "duration", "value": "25920000"}]);
    assert_eq!(
        object["features"],
        json!({"type": "datetimeV2.duration", "values": values})
    );
    let single = ["find", "Duration", "--format", "{.timex} {.value}"];
    assert_eq!(printed(&single, text), "P10M 25920000");
    assert_eq!(
        found("Sentence contains Duration", "We left. It took two hours."),
        "It took two hours."
    );
}

#[test]
fn an_entity_stays_in_its_cell() {
    let table = "day,paid,note\n2023-12-01,5 USD,\"$1,250\"\nMay 3,2024,€7\n";
    let values = |name, format| printed(&["find", name, "--as", "csv", "--format", format], table);
    assert_eq!(values("Currency", "{.value}"), "5|1250|7");
    assert_eq!(values("Date", "{}"), "2023-12-01|May 3");
}

#[test]
fn colour_codes_are_not_entities() {
    let log = "\x1b[1;32m3 km\x1b[0m done";
    assert_eq!(found("Dimension", log), "3 km");
}

#[test]
fn entities_are_looked_up_last() {
    assert_eq!(found("Number", "twelve and 13"), "13");
    assert_eq!(found("Entity.Number", "twelve and 13"), "twelve|13");
    let dates = |name, text| printed(&["find", name, "--as", "md", "--format", "{}"], text);
    let fenced = "Due 3 May 2024.\n\n```toml\nday = 1999-01-02\n```\n";
    assert_eq!(dates("Date", "Due 3 May 2024.\n"), "3 May 2024");
    assert_eq!(dates("Date", fenced), "1999-01-02");
    assert_eq!(dates("Entity.Date", fenced), "3 May 2024|1999-01-02");
}

#[test]
fn a_page_is_read_as_it_is_displayed() {
    let page = "<p title='$9000'>&euro;<b>2</b> million, or $5</p>";
    let pattern = "Currency > 1000";
    let arguments = ["find", pattern, "--as", "html", "--format", "{} {.value}"];
    assert_eq!(printed(&arguments, page), "€2 million 2000000");
}

#[test]
fn amounts_compare_by_value_through_definitions_and_unions() {
    for pattern in [
        "Currency > 1000",
        "Money = Currency in Line; Money > 1000",
        "(Currency | Percentage) > 1000",
        "Currency[value > 1000]",
    ] {
        assert_eq!(found(pattern, EXPENSES), "$1,250|$1.5 million", "{pattern}");
    }
    let lines = ["find", "-c", "Line contains Currency > 1000"];
    assert_eq!(printed(&lines, EXPENSES), "2");
    assert_eq!(found(r#"Currency[unit == "Euro"]"#, EXPENSES), "€85.50");
}

#[test]
fn dates_and_times_compare_to_the_precision_of_the_limit() {
    let text = "29 February 2024\nMarch 1, 2024 at 11pm\n2024-03-02\n5:30 pm\n9:15 am\n";
    for (pattern, expected) in [
        ("Date == 2024-03-01", "March 1, 2024 at 11pm"),
        ("Date < 2024-03-01", "29 February 2024"),
        ("Date >= 2024-03-01", "March 1, 2024 at 11pm|2024-03-02"),
        ("Date > 2024-03-01T23:00", "2024-03-02"),
        ("Date > 17:00", "March 1, 2024 at 11pm"),
        ("Time > 17:00", "5:30 pm"),
        ("Time == 9:15", "9:15 am"),
    ] {
        assert_eq!(found(pattern, text), expected, "{pattern}");
    }
    let misfit = lazuli(["find", "Date > 2023"]).stdin(text).run();
    assert_eq!(misfit.status, 1);
    assert!(misfit.stderr.contains("a date cannot be compared with a n"));
    let error = lazuli(["find", "Date > 2023-02-30"]).stdin(text).error();
    assert!(error.contains("no such date"), "{error}");
}

#[test]
fn dates_are_read_as_the_user_asks() {
    let value = ["find", "Date", "--format", "{.value}"];
    for now in [
        "2024-02-28",
        "2024-02-28 23:30",
        "2024-02-28T23:30:00Z",
        "2024-02-28T23:30:00-08:00",
    ] {
        let run = lazuli(value.iter().chain(&["--now", now]));
        assert_eq!(run.stdin("tomorrow").output(), "2024-02-29\n", "{now}");
    }
    assert!(
        lazuli(["find", "Date", "--now", "soon"])
            .error()
            .contains("write a date")
    );

    let day_first = Folder::with(&[("settings.toml", "version = 1\ndate_order = 'dmy'")]);
    let with = |more: &[&str]| lazuli(value.iter().chain(more)).stdin("03/04/2024");
    assert_eq!(with(&[]).output(), "2024-03-04\n");
    assert_eq!(with(&["--date-order", "dmy"]).output(), "2024-04-03\n");
    assert_eq!(with(&[]).configured_by(&day_first).output(), "2024-04-03\n");
    let overruled = with(&["--date-order", "mdy"]).configured_by(&day_first);
    assert_eq!(overruled.output(), "2024-03-04\n");
}

#[test]
fn dates_sort_by_time_and_amounts_by_value() {
    let log = "c 2024-03-01T09:00:00-05:00\nd none\nb 2024-03-01T12:00:00Z\na 9 May 2023\n";
    for flags in [&[][..], &["-n"]] {
        let sorted = printed(&[&["sort", "Line", "--by", "Date"], flags].concat(), log);
        assert_eq!(
            String::from_iter(sorted.split('|').map(|line| &line[..1])),
            "abcd"
        );
    }
    let sorted = printed(&["sort", "-n", "Currency"], "$2 million, $30, five dollars");
    assert_eq!(sorted, "five dollars|$30|$2 million");
    let mixed = lazuli(["sort", "-n", "Currency"]).stdin("€7 or $3").run();
    assert_eq!((mixed.status, &*mixed.stdout), (0, "$3\n€7\n"));
    assert!(mixed.stderr.contains("mixed units") && mixed.stderr.contains("EUR, dollar"));
}

#[test]
fn figures_keep_units_apart() {
    let rows = lazuli(["stats", "Currency", "--json"])
        .stdin(EXPENSES)
        .objects();
    let sums = Vec::from_iter(rows.iter().map(|row| json!([row["unit"], row["sum"]])));
    assert_eq!(sums, [json!(["dollar", 1_501_550]), json!(["EUR", 85.5])]);
    assert!(printed(&["stats", "Currency"], EXPENSES).starts_with("unit\tcount\t"));
    assert_eq!(
        printed(&["stats", "Date"], EXPENSES),
        "unit\tdate|count\t4|distinct\t4|min\t2024-01-09|max\t2024-03-05"
    );
}

#[test]
fn the_users_entities_have_fields_features_and_values() {
    let with = |pattern, format| {
        let file = "samples/orders.pieces";
        printed(&["find", "-f", file, pattern, "--format", format], EXPENSES)
    };
    assert_eq!(
        with("Load > 10", "{.value} {.unit} {.goods}"),
        "12 crate paper"
    );
    assert_eq!(with("Entity.Invoice.serial", "{}"), "2041|2057");

    let more = "month |= \"mars\" {month=3}\nentity Due = \"due\" value:date";
    let folder = Folder::with(&[("parsers/a.pieces", ORDERS), ("parsers/b.pieces", more)]);
    let find = |pattern| {
        let run = lazuli(["find", pattern, "--format", "{.value}"]).configured_by(&folder);
        run.stdin("2 crates, due 5 mars 2024").output()
    };
    assert_eq!(find("Load"), "2\n");
    assert_eq!(find("Date"), "2024-03-05\n");
    assert_eq!(find("Due > 2024-03-01"), "2024-03-05\n");
    let opened = lazuli(["find", "Load", "."]).in_folder(&folder).error();
    assert!(opened.contains("unknown name `Load`"), "{opened}");
}

#[test]
fn a_fault_in_pieces_names_its_place_and_spares_the_rest() {
    let folder = Folder::with(&[("parsers/bad.pieces", "# mine\nentity Bad = nmber \"x\"\n")]);
    let given = lazuli(["find", "Word", "-f", "parsers/bad.pieces"]);
    let error = given.in_folder(&folder).error();
    assert!(error.contains("bad.pieces:2:14"), "{error}");

    let find = |name| {
        lazuli(["find", "-c", name])
            .configured_by(&folder)
            .stdin("$5 x")
    };
    assert_eq!(find("Word").output(), "2\n");
    for (name, status) in [("Currency", 0), ("Bad", 2)] {
        let outcome = find(name).run();
        assert_eq!(outcome.status, status);
        assert!(outcome.stderr.contains("bad.pieces:2:14"), "{outcome:?}");
    }

    folder.write("parsers/bad.pieces", "number |= number \"ish\"\n");
    let outcome = find("Currency").run();
    assert_eq!(outcome.stdout, "1\n");
    assert!(outcome.stderr.contains("bad.pieces:1:"), "{outcome:?}");
}

#[test]
fn names_and_inference_know_the_entities() {
    let rows = lazuli(["names", "--json"]).stdin(EXPENSES).objects();
    let row = rows.iter().find(|row| row["name"] == "Currency").unwrap();
    assert_eq!(
        json!([row["namespace"], row["count"]]),
        json!(["Entity", 4])
    );
    let examples = ["--example", "3..15", "--example", "110..120"];
    let offers = lazuli(["infer", "samples/expenses.txt"].iter().chain(&examples)).output();
    assert!(offers.lines().next().unwrap().contains("Date"), "{offers}");
}

#[test]
fn much_text_is_not_scanned_to_count_entities() {
    let text = format!("$5{}", " ".repeat(3 << 20));
    let rows = lazuli(["names", "--json"]).stdin(text).objects();
    let count = |name| &rows.iter().find(|row| row["name"] == name).unwrap()["count"];
    assert_eq!(
        json!([count("Digits"), count("Currency")]),
        json!([1, null])
    );
}

#[test]
fn the_browser_shows_values_and_sorts_by_time() {
    let mut terminal =
        Terminal::browse(&["samples/expenses.txt", "--now", "2024-03-06", "-e", "Date"]);
    terminal
        .sees("4 matches")
        .press("n")
        .sees("matches · 2024-0");
    terminal.press("s\r").sees("sorted");
    terminal.sees_in_order(&["January 9th", "02/12/2024", "3 March", "yesterday"]);
}
