//! The most memory that a search holds at once.

use std::fs;
use std::path::Path;

use crate::inputs::{BASE_TEXT, Input};
use crate::setting::{Program, Setting, TIME};
use crate::table::{Measured, Problem, Row, Section, megabytes};

/// A pattern, its input, and how many times the input's size it may take.
const CASES: &[(&str, Input, f64)] = &[("last Word in Line", BASE_TEXT, 5.0)];

pub const SECTION: Section = Section {
    name: "memory",
    columns: &["File", "Peak", "Times the file"],
    fill: |setting, table| {
        for &(pattern, input, most) in CASES {
            table.add(&format!("`{pattern}`, {}", input.name()), || {
                let path = input.path(setting)?;
                let (size, peak) = (path.metadata()?.len(), peak(setting, pattern, &path)?);
                let ratio = peak as f64 / size as f64;
                Ok(Row {
                    cells: vec![megabytes(size), megabytes(peak), format!("{ratio:.1}")],
                    target: Some((format!("{most} times"), ratio <= most)),
                })
            });
        }
    },
};

/// The peak resident size of `find --count`, in bytes. GNU time starts it, because a child of
/// this process would be charged with this process's peak.
pub fn peak(setting: &Setting, pattern: &str, input: &Path) -> Measured<u64> {
    let report = setting.scratch().join("peak");
    let mut command = setting.command(TIME, &["--quiet", "--format=%M", "--output"])?;
    command.arg(&report).arg(Program::Lazuli.path()?);
    setting.run(command.args(["find", "--count", pattern]).arg(input))?;
    let report = fs::read_to_string(report)?;
    match report.trim().parse::<u64>() {
        Ok(kibibytes) => Ok(kibibytes << 10),
        Err(_) => Err(Problem::Failed(format!("time reported {report:?}"))),
    }
}
