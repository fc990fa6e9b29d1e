//! The shapes in which commands print. Everything that came from a file passes through [`Look`]
//! or [`json_line`], which keep it from being obeyed by a terminal.

mod diff;
mod excerpts;
mod json;
mod listing;
mod look;
mod records;
mod table;

use std::io::{self, BufWriter, StdoutLock, Write};

pub use diff::diff;
pub use excerpts::Excerpts;
pub use json::{MatchObject, json_line, objects};
pub use look::{Look, style};
pub use records::{on_one_line, records};
pub use table::table;

use super::outcome::{Error, Status};

/// Prints what had to wait for the last input. A failure to print can only raise `status`.
pub fn finally(
    status: Status,
    print: impl FnOnce(&mut BufWriter<StdoutLock<'static>>) -> io::Result<()>,
) -> Status {
    let mut out = BufWriter::with_capacity(64 << 10, io::stdout().lock());
    match print(&mut out).and_then(|()| out.flush()) {
        Ok(()) => status,
        Err(error) => status.max(Error::from(error).report()),
    }
}
