//! Where the screen is drawn: on standard output, or past it when that is a pipe.

use std::fs::File;
use std::io::{self, IsTerminal, Write};
use std::sync::LazyLock;

use regex::bytes::{Captures, Regex};

const DEVICE: &str = if cfg!(windows) { "CONOUT$" } else { "/dev/tty" };

/// One of the first 16 colours, in the notation for 256. A document can't send an escape.
static LOW_COLOUR: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"(?-u)\b([34])8;5;(\d+)").expect("the regex is valid"));
static STYLE: LazyLock<Regex> =
    LazyLock::new(|| Regex::new(r"\x1b\[[0-9;]*m").expect("the regex is valid"));

/// The terminal itself, whatever the standard streams are.
pub fn device() -> io::Result<File> {
    File::options().read(true).write(true).open(DEVICE)
}

/// Gathers a frame, and sends it in one piece.
pub struct Output {
    terminal: Box<dyn Write>,
    frame: Vec<u8>,
    /// Whether the terminal knows only the original codes for its 16 colours.
    is_basic: bool,
}

impl Output {
    pub fn open(is_basic: bool) -> io::Result<Self> {
        let terminal: Box<dyn Write> = if io::stdout().is_terminal() {
            Box::new(io::stdout())
        } else {
            Box::new(device()?)
        };
        Ok(Self {
            terminal,
            frame: Vec::new(),
            is_basic,
        })
    }
}

impl Write for Output {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.frame.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        let mut frame = std::mem::take(&mut self.frame);
        if self.is_basic {
            let restyle = |style: &Captures| LOW_COLOUR.replace_all(&style[0], basic).into_owned();
            frame = STYLE.replace_all(&frame, restyle).into_owned();
        }
        self.terminal.write_all(&frame)?;
        self.terminal.flush()
    }
}

fn basic(colour: &Captures) -> String {
    let ground = if &colour[1] == b"3" { 30 } else { 40 };
    match String::from_utf8_lossy(&colour[2]).parse::<u8>() {
        Ok(index @ ..8) => ground + index,
        Ok(index @ ..16) => ground + 60 + index - 8,
        _ => ground + 9,
    }
    .to_string()
}
