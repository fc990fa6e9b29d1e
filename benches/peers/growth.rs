//! What ten times the text costs, for every operator and for patterns that invite a quadratic plan.

use std::fs;
use std::path::PathBuf;
use std::time::Duration;

use crate::inputs::{MEGABYTE, java};
use crate::memory::peak;
use crate::setting::{Program, Setting};
use crate::table::{Measured, Row, Section, megabytes, time};

const SCALES: [usize; 2] = [1, 10];
const MOST_GROWTH: f64 = 12.0;
const ROUNDS: usize = 3;

/// A kind of text, and the patterns to run on it.
struct Family {
    file: &'static str,
    make: fn(&Setting, usize) -> Measured<String>,
    patterns: &'static [&'static str],
}

const FAMILIES: &[Family] = &[
    Family {
        file: "code.txt",
        // Copies, so that the larger text is no different in kind.
        make: |setting, scale| Ok(java(setting, "java/util", 2 * MEGABYTE)?.repeat(scale)),
        patterns: &[
            r#""e""#,
            r"/[a-z]+\(/",
            "Word in Line",
            "Line contains Word",
            "Word strictly in Line",
            "Line strictly contains Word",
            "Word before Word",
            "Word after Word",
            "Word just before Word",
            "Word just after Word",
            "Line starts with Word",
            "Line ends with Word",
            "Word at start of Line",
            "Word at end of Line",
            "Word overlaps Line",
            "Word overlaps start of Line",
            "Word overlaps end of Line",
            "Word equals Word",
            "Word not in Line contains Number",
            "Word then Word",
            "Word, Number",
            "Word | Line",
            "Word but not Number",
            "Word just after Word ignoring Punctuation",
            "last Word in Line",
            "2nd Word after Number",
            "2nd Word before Number",
            "Number < 100",
            r#"from "/**" to "*/""#,
            r#"balanced from "{" to "}""#,
            "Line trim Word",
            "outermost (Word | Line)",
            "innermost (Word | Line)",
            "merged (Word then Word)",
            "start of Word | end of Word",
            "Line, usually contains Word",
            r#"just after delimiter "(", just before delimiter ")""#,
            "starts with Word, ends with Word, Line",
            r#"Word in (after "public", before "return")"#,
            r#"in Line, but not contains "(""#,
            r#"List = Word | Word then "," then List; List"#,
        ],
    },
    Family {
        file: "Code.java",
        make: |setting, scale| Ok(java(setting, "java/util", MEGABYTE / 4)?.repeat(scale)),
        patterns: &[r#"Call[name == "get"] in Method"#],
    },
    Family {
        file: "nested.txt",
        make: |_, scale| Ok("(a ".repeat(20_000 * scale) + &")".repeat(20_000 * scale)),
        patterns: &[
            r#"B = balanced from "(" to ")"; B strictly in B"#,
            r#"B = balanced from "(" to ")"; B contains Word"#,
            r#"B = balanced from "(" to ")"; last Word in B"#,
            r#"innermost balanced from "(" to ")""#,
            r#"B = "(a" then ")" | "(a" then B then ")"; B"#,
        ],
    },
    Family {
        file: "Nested.java",
        make: |_, scale| {
            let (open, close) = ("f(".repeat(5000 * scale), ")".repeat(5000 * scale));
            Ok(format!("class A {{ int a = {open}{close}; }}"))
        },
        patterns: &["Call strictly contains Call"],
    },
];

pub const SECTION: Section = Section {
    name: "growth",
    columns: &["Time", "Grows", "Memory", "Grows"],
    fill: |setting, table| {
        for family in FAMILIES {
            for pattern in family.patterns {
                let work = format!("`{pattern}`, {}", family.file);
                table.add(&work, || measure(setting, family, pattern));
            }
        }
    },
};

impl Family {
    fn path(&self, setting: &Setting, scale: usize) -> Measured<PathBuf> {
        let path = setting.scratch().join(format!("{scale}-{}", self.file));
        if !path.exists() {
            fs::write(&path, (self.make)(setting, scale)?)?;
        }
        Ok(path)
    }
}

fn measure(setting: &Setting, family: &Family, pattern: &str) -> Measured<Row> {
    let [small, large] = SCALES.map(|scale| family.path(setting, scale));
    let paths = [small?, large?];
    // The best of each: a disturbance is likelier in the longer run, and would pass for growth.
    let mut times = [Duration::MAX; 2];
    for _ in 0..ROUNDS {
        for (path, best) in paths.iter().zip(&mut times) {
            let mut command = setting.command(Program::Lazuli, &["find", "--count", pattern])?;
            *best = setting.run(command.arg(path))?.1.min(*best);
        }
    }
    let [small, large] = paths.map(|path| peak(setting, pattern, &path));
    let peaks = [small?, large?];
    let slower = times[1].div_duration_f64(times[0]);
    let larger = peaks[1] as f64 / peaks[0] as f64;
    Ok(Row {
        cells: vec![
            times.map(time).join(" → "),
            format!("{slower:.1}"),
            peaks.map(megabytes).join(" → "),
            format!("{larger:.1}"),
        ],
        target: Some((MOST_GROWTH.to_string(), slower.max(larger) <= MOST_GROWTH)),
    })
}
