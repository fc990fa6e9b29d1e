//! Colour, and text made safe for a terminal. A pipe gets the text exactly as it is.

use std::io::{self, Write};

use anstyle::Style;

use crate::diagnostic::printable;
use crate::document::Document;

/// Only the terminal's own palette, which its user has made readable.
pub mod style {
    use anstyle::{AnsiColor, Style};

    pub const PLAIN: Style = Style::new();
    pub const QUIET: Style = Style::new().dimmed();
    pub const NAME: Style = Style::new().bold();
    pub const PATH: Style = AnsiColor::Magenta.on_default();
    pub const LINE_NUMBER: Style = AnsiColor::Green.on_default();
    pub const MATCH: Style = AnsiColor::Red.on_default().bold();
    /// A match that touches the one before it.
    pub const NEIGHBOUR: Style = AnsiColor::Blue.on_default().bold();
    /// A match that breaks a `usually` or `rarely` clause.
    pub const DOUBTFUL: Style = AnsiColor::Yellow.on_default().bold();
    pub const REMOVED: Style = AnsiColor::Red.on_default();
    pub const ADDED: Style = AnsiColor::Green.on_default();
}

#[derive(Clone, Copy)]
pub struct Look {
    pub terminal: bool,
    pub coloured: bool,
}

impl Look {
    /// Coloured output is bound for a terminal, even through a pipe.
    pub fn is_for_people(self) -> bool {
        self.terminal || self.coloured
    }

    pub fn uncoloured(self) -> Self {
        Self {
            coloured: false,
            ..self
        }
    }

    /// Writes text of any number of lines. A terminal gets LF for every kind of break.
    pub fn lines(self, out: &mut impl Write, style: Style, text: &str) -> io::Result<()> {
        if !self.is_for_people() {
            return out.write_all(text.as_bytes());
        }
        let lines = text.split("\r\n").flat_map(|part| part.split(['\n', '\r']));
        for (index, line) in lines.enumerate() {
            if index > 0 {
                writeln!(out)?;
            }
            self.text(out, style, line)?;
        }
        Ok(())
    }

    /// Writes text that has no line break.
    pub fn text(self, out: &mut impl Write, style: Style, text: &str) -> io::Result<()> {
        if !self.is_for_people() {
            return out.write_all(text.as_bytes());
        }
        self.styled(out, style, |out| {
            for (index, part) in text.split('\t').enumerate() {
                let tab = if index > 0 { "\t" } else { "" };
                write!(out, "{tab}{}", printable(part))?;
            }
            Ok(())
        })
    }

    /// Writes a number, right-aligned in `width` cells.
    pub fn number(
        self,
        out: &mut impl Write,
        style: Style,
        number: usize,
        width: usize,
    ) -> io::Result<()> {
        self.styled(out, style, |out| write!(out, "{number:width$}"))
    }

    /// A document's name, ready to be written many times.
    pub fn path(self, document: &Document) -> Vec<u8> {
        let shown = printable(document.name());
        match document.path() {
            _ if self.coloured => format!("{0}{shown}{0:#}", style::PATH).into_bytes(),
            // The next program must be able to open a name that is not Unicode.
            Some(path) if !self.terminal && shown == document.name() => {
                path.as_os_str().as_encoded_bytes().to_vec()
            }
            _ => shown.into_owned().into_bytes(),
        }
    }

    fn styled<W: Write>(
        self,
        out: &mut W,
        style: Style,
        content: impl FnOnce(&mut W) -> io::Result<()>,
    ) -> io::Result<()> {
        if !self.coloured {
            return content(out);
        }
        write!(out, "{style}")?;
        content(out)?;
        write!(out, "{style:#}")
    }
}
