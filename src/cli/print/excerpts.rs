//! Whole lines with their matches marked, and context around them: output for people.
//! Each line is visited once, however many matches it has.

use std::io::{self, Write};

use anstyle::Style;

use super::listing::Listing;
use super::look::{Look, style};
use crate::document::Document;
use crate::pattern::Matches;
use crate::region::{Locator, Offset, Region, line_after, line_around, line_before};
use crate::tools::extract::on_one_line;
use crate::tools::filter;

/// Under headings, a long unmatched stretch of a line keeps this many characters at each end.
const KEPT_CHARACTERS: usize = 160;

/// How much of a doubtful match is quoted beside the clause that it breaks.
const QUOTED_CHARACTERS: usize = 30;

/// Stands for a match that has no character to colour on its line.
const EMPTY_MARK: &str = "▏";

pub struct Excerpts {
    /// Lines of context.
    pub before: usize,
    pub after: usize,
    /// The path stands once above the lines, not before each.
    pub headed: bool,
}

/// A stretch of matched text. Marks are in order and share no character.
struct Mark {
    region: Region,
    style: Style,
}

impl Excerpts {
    pub fn has_context(&self) -> bool {
        self.before > 0 || self.after > 0
    }

    pub fn file_separator(&self) -> &'static str {
        if self.headed { "\n" } else { "--\n" }
    }

    pub fn print(
        &self,
        out: &mut impl Write,
        document: &Document,
        matches: &Matches,
        look: Look,
    ) -> io::Result<()> {
        let listing = &Listing::new(document, matches);
        let (text, length) = (listing.text, listing.text.len() as Offset);
        let marks = marks(listing);
        let mut printer = LinePrinter::new(self, document, listing, look);
        if self.headed {
            out.write_all(&printer.path)?;
            writeln!(out)?;
        }
        let mut marks = &marks[..];
        let mut line = line_around(text, 0);
        let mut context_due = 0;
        let mut has_printed = false;
        let mut unremarked = listing.doubts.iter().filter(|_| self.headed).peekable();
        loop {
            let next = line_after(text, line);
            // Where the line ends, break and all. The end of the text is on an unbroken last line.
            let limit = next.map_or(length + Offset::from(line.end == length), |next| next.start);
            let (here, _) = split_while(marks, |mark| mark.region.start < limit);
            if !here.is_empty() {
                context_due = self.after;
            } else if context_due > 0 {
                context_due -= 1;
            } else if let Some(mark) = marks.first() {
                let (first, lines_before) = self.context_before(text, mark, line);
                if has_printed && first != line && self.has_context() {
                    look.text(out, style::QUIET, "--")?;
                    writeln!(out)?;
                }
                (line, context_due) = (first, lines_before);
                continue;
            } else {
                return Ok(());
            }
            printer.print(out, line, here)?;
            while let Some(&(region, clause)) = unremarked.next_if(|doubt| doubt.0.start < limit) {
                printer.print_doubt(out, region, clause)?;
            }
            has_printed = true;
            let (finished, _) = split_while(here, |mark| mark.region.end <= limit);
            marks = &marks[finished.len()..];
            line = match next {
                Some(next) => next,
                None if marks.is_empty() => return Ok(()),
                None => Region::empty_at(length),
            };
        }
    }

    /// The first line to show for `mark`, no earlier than `earliest`, and how many lead up to it.
    fn context_before(&self, text: &str, mark: &Mark, earliest: Region) -> (Region, usize) {
        let mut first = line_around(text, mark.region.start);
        let mut count = 0;
        while count < self.before
            && first != earliest
            && let Some(line) = line_before(text, first)
        {
            first = line;
            count += 1;
        }
        (first, count)
    }
}

fn split_while(marks: &[Mark], holds: impl Fn(&Mark) -> bool) -> (&[Mark], &[Mark]) {
    marks.split_at(marks.iter().take_while(|mark| holds(mark)).count())
}

/// Matches that touch differ in colour, and what lies in more than one is underlined.
fn marks(listing: &Listing) -> Vec<Mark> {
    let (text, matches) = (listing.text, &listing.regions);
    let mut reach = 0;
    let shared = matches.iter().filter_map(|region| {
        let end = region.end.min(reach);
        reach = reach.max(region.end);
        (region.start < end).then(|| Region::new(region.start, end))
    });
    let mut shared = filter::pieces(&shared.collect()).into_iter().peekable();

    let mut marks = Vec::new();
    let mut last_end = None;
    let mut colour = style::MATCH;
    for piece in filter::pieces(matches) {
        let alternates = last_end == Some(piece.start) && colour == style::MATCH;
        colour = [style::MATCH, style::NEIGHBOUR][usize::from(alternates)];
        last_end = Some(piece.end);
        let is_blank = !piece.is_empty() && text[piece.range()].trim_start().is_empty();
        let hue = if listing.is_doubtful(piece) {
            style::DOUBTFUL
        } else {
            colour
        };
        let style = if is_blank { hue.invert() } else { hue };
        let mut mark = |start, end, style| {
            if start < end || piece.is_empty() {
                let region = Region::new(start, end);
                marks.push(Mark { region, style });
            }
        };
        let mut at = piece.start;
        while let Some(inner) = shared.next_if(|&inner| piece.covers(inner)) {
            mark(at, inner.start, style);
            mark(inner.start, inner.end, style.underline());
            at = inner.end;
        }
        mark(at, piece.end, style);
    }
    marks
}

struct LinePrinter<'a> {
    text: &'a str,
    listing: &'a Listing<'a>,
    path: Vec<u8>,
    locator: Locator<'a>,
    look: Look,
    headed: bool,
    number_width: usize,
}

impl<'a> LinePrinter<'a> {
    fn new(
        excerpts: &Excerpts,
        document: &'a Document,
        listing: &'a Listing<'a>,
        look: Look,
    ) -> Self {
        let text = document.text();
        let number_width = match listing.regions.iter().map(|region| region.end).max() {
            Some(end) if excerpts.headed => {
                let lines_to = |offset| Locator::new(text).locate(offset).line;
                let with_context = lines_to(listing.source_of(end)).saturating_add(excerpts.after);
                let last_shown = with_context.min(lines_to(document.whole().end));
                last_shown.to_string().len()
            }
            _ => 0,
        };
        Self {
            text: listing.text,
            listing,
            path: look.path(document),
            locator: Locator::new(text),
            look,
            headed: excerpts.headed,
            number_width,
        }
    }

    fn print(&mut self, out: &mut impl Write, line: Region, marks: &[Mark]) -> io::Result<()> {
        let separator = if marks.is_empty() { b"-" } else { b":" };
        if !self.headed {
            out.write_all(&self.path)?;
            out.write_all(separator)?;
        }
        let number = self.locator.locate(self.listing.source_of(line.start)).line;
        (self.look).number(out, style::LINE_NUMBER, number, self.number_width)?;
        out.write_all(separator)?;
        let mut at = line.start as usize;
        for mark in marks {
            let clamp = |offset: Offset| offset.clamp(line.start, line.end) as usize;
            let (start, end) = (clamp(mark.region.start), clamp(mark.region.end));
            self.print_unmatched(out, &self.text[at..start])?;
            if start < end {
                self.look.text(out, mark.style, &self.text[start..end])?;
            } else if self.look.coloured && mark.region.start >= line.start {
                self.look.text(out, mark.style, EMPTY_MARK)?;
            }
            at = end;
        }
        self.print_unmatched(out, &self.text[at..line.end as usize])?;
        writeln!(out)
    }

    fn print_doubt(&self, out: &mut impl Write, region: Region, clause: &str) -> io::Result<()> {
        let text = self.text[region.range()].trim();
        let quoted = match text.char_indices().nth(QUOTED_CHARACTERS) {
            Some((cut, _)) => format!("{}…", &text[..cut]),
            None => text.to_owned(),
        };
        write!(out, "{:1$}", "", self.number_width)?;
        self.look.text(out, style::DOUBTFUL, "? ")?;
        let remark = on_one_line(&format!("“{quoted}” breaks `{clause}`"));
        self.look.text(out, style::QUIET, &remark)?;
        writeln!(out)
    }

    fn print_unmatched(&self, out: &mut impl Write, text: &str) -> io::Result<()> {
        let mut starts = text.char_indices().map(|(at, _)| at);
        if self.headed
            && let Some(head_end) = starts.nth(KEPT_CHARACTERS)
            && let Some(tail_start) = starts.nth_back(KEPT_CHARACTERS - 1)
        {
            self.look.text(out, style::PLAIN, &text[..head_end])?;
            self.look.text(out, style::QUIET, " … ")?;
            return self.look.text(out, style::PLAIN, &text[tail_start..]);
        }
        self.look.text(out, style::PLAIN, text)
    }
}
