//! The speed of one relation alone, through the library: a document keeps its names, so only the
//! first count pays for finding them.

use std::cell::LazyCell;
use std::time::Instant;

use lazuli::{Document, Pattern};

use crate::table::{Measured, Problem, Row, Section, percentile, time};

/// Four lines and four numbers, which stand to each other in every way.
const BLOCK: &str = "12 ab 34\nab 56\n78\nab\n";
const BLOCKS: usize = 250_000;
/// In both operands together.
const REGIONS: usize = 8 * BLOCKS;
const MILLIONS_A_SECOND: f64 = 50.0;
const ROUNDS: usize = 5;

/// Each pattern, and how many matches it must have.
const CLOSED: &[(&str, usize)] = &[
    ("Number in Line", 4 * BLOCKS),
    ("Line contains Number", 3 * BLOCKS),
    ("Line not contains Number", BLOCKS),
    ("Number strictly in Line", 3 * BLOCKS),
    ("Line strictly contains Number", 2 * BLOCKS),
    ("Number before Line", 4 * BLOCKS),
    ("Number after Line", 4 * BLOCKS - 2),
    ("Number just before Line", 3 * BLOCKS),
    ("Number just after Line", 2 * BLOCKS - 1),
    ("Line starts with Number", 2 * BLOCKS),
    ("Line ends with Number", 3 * BLOCKS),
    ("Number at start of Line", 2 * BLOCKS),
    ("Number at end of Line", 3 * BLOCKS),
    ("Number overlaps Line", 4 * BLOCKS),
    ("Number overlaps start of Line", 2 * BLOCKS),
    ("Number overlaps end of Line", 3 * BLOCKS),
    ("Number equals Line", BLOCKS),
];

const OPEN: &[(&str, usize)] = &[
    ("Number in (in Line)", 4 * BLOCKS),
    ("Line contains (starts with Number)", 3 * BLOCKS),
    ("in Line, contains Number", 3 * BLOCKS),
    ("just after Number, in Line", 4 * BLOCKS),
    ("starts with Number, ends with Number, in Line", 3 * BLOCKS),
];

pub const SECTION: Section = Section {
    name: "relations",
    columns: &["Sets", "Time", "Million regions a second"],
    fill: |_, table| {
        let document = LazyCell::new(with_names);
        for (cases, are_closed) in [(CLOSED, true), (OPEN, false)] {
            for &(pattern, expected) in cases {
                table.add(&format!("`{pattern}`"), || {
                    let document = document.as_ref().map_err(Clone::clone)?;
                    measure(document, pattern, expected, are_closed)
                });
            }
        }
    },
};

fn with_names() -> Result<Document, lazuli::Error> {
    let document = Document::from_text("numbers.txt", &BLOCK.repeat(BLOCKS))?;
    Pattern::new("Line | Number")?.count(&document)?;
    Ok(document)
}

fn measure(document: &Document, pattern: &str, expected: usize, is_closed: bool) -> Measured<Row> {
    let (pattern, mut times) = (Pattern::new(pattern)?, Vec::new());
    for _ in 0..ROUNDS {
        let start = Instant::now();
        let count = pattern.count(document)?;
        times.push(start.elapsed());
        if count != expected {
            return Err(Problem::Failed(format!("{count} matches, not {expected}")));
        }
    }
    let median = percentile(times, 50);
    let rate = REGIONS as f64 / 1e6 / median.as_secs_f64();
    let sets = if is_closed { "closed" } else { "open" };
    Ok(Row {
        cells: vec![sets.into(), time(median), format!("{rate:.1}")],
        target: is_closed.then(|| (MILLIONS_A_SECOND.to_string(), rate >= MILLIONS_A_SECOND)),
    })
}
