//! A transformer's format: how it is read, and how it writes each replacement while keeping track
//! of where the new text came from.

use std::ops::Range;

use super::cursor::Cursor;
use super::regex::{Match, Pattern};
use super::text::Segment;
use crate::diagnostic::Diagnostic;

#[derive(Clone, Copy)]
enum Case {
    Lower,
    Upper,
}

enum Part {
    Literal(char),
    /// 0 is the whole match.
    Group(usize),
    Named(String),
    Prefix,
    Suffix,
    NextCase(Case),
    /// Until it is set again.
    Case(Option<Case>),
}

pub struct Format(Vec<Part>);

impl Format {
    pub fn read(place: &Cursor, pattern: &Pattern) -> Result<Self, Diagnostic> {
        let (mut rest, mut parts) = (place.text(), Vec::new());
        while let Some(first) = next(&mut rest) {
            let start = place.span.end - rest.len() - first.len_utf8();
            let part = match first {
                '$' => Ok(after_dollar(&mut rest)),
                '\\' => after_backslash(&mut rest),
                '\n' | '\r' => {
                    rest = rest.trim_start();
                    continue;
                }
                _ => Ok(Part::Literal(first)),
            };
            let written = place.part(start..place.span.end - rest.len());
            match part.map_err(|wanted| written.error(format!("expected {wanted}")))? {
                Part::Named(name) if !pattern.has_capture(&name) => {
                    return Err(written.error(format!("the pattern captures no `{name}`")));
                }
                part => parts.push(part),
            }
        }
        Ok(Self(parts))
    }
}

fn next(rest: &mut &str) -> Option<char> {
    let first = rest.chars().next()?;
    *rest = &rest[first.len_utf8()..];
    Some(first)
}

fn enclosed<'a>(rest: &mut &'a str, open: char, close: char) -> Option<&'a str> {
    let (inside, after) = rest.strip_prefix(open)?.split_once(close)?;
    *rest = after;
    Some(inside)
}

fn group(name: &str) -> Part {
    name.parse()
        .map_or_else(|_| Part::Named(name.to_owned()), Part::Group)
}

fn after_dollar(rest: &mut &str) -> Part {
    let digits = rest.bytes().take(2).take_while(u8::is_ascii_digit).count();
    let (part, length) = match rest.chars().next() {
        Some('&') => (Part::Group(0), 1),
        Some('`') => (Part::Prefix, 1),
        Some('\'') => (Part::Suffix, 1),
        Some('$') => (Part::Literal('$'), 1),
        _ if digits > 0 => (group(&rest[..digits]), digits),
        _ => (Part::Literal('$'), 0),
    };
    *rest = &rest[length..];
    part
}

/// Fails with what should have come.
fn after_backslash(rest: &mut &str) -> Result<Part, &'static str> {
    Ok(match next(rest).unwrap_or('\\') {
        digit @ '0'..='9' => Part::Group(digit as usize - '0' as usize),
        'g' => group(enclosed(rest, '<', '>').ok_or(r"a name, as in \g<name>")?),
        'l' => Part::NextCase(Case::Lower),
        'u' => Part::NextCase(Case::Upper),
        'L' => Part::Case(Some(Case::Lower)),
        'U' => Part::Case(Some(Case::Upper)),
        'E' => Part::Case(None),
        'e' => Part::Literal('\x1b'),
        'f' => Part::Literal('\x0c'),
        'n' => Part::Literal('\n'),
        'r' => Part::Literal('\r'),
        's' => Part::Literal(' '),
        't' => Part::Literal('\t'),
        'v' => Part::Literal('\x0b'),
        'x' => Part::Literal(by_code(rest).ok_or(r"a character's code, as in \x41 or \x{20AC}")?),
        'c' => {
            let letter = next(rest).filter(char::is_ascii);
            Part::Literal(char::from(letter.ok_or(r"a letter, as in \cJ")? as u8 % 32))
        }
        other => Part::Literal(other),
    })
}

fn by_code(rest: &mut &str) -> Option<char> {
    let digits = enclosed(rest, '{', '}').or_else(|| {
        let (digits, after) = rest.split_at_checked(2)?;
        *rest = after;
        Some(digits)
    })?;
    char::from_u32(u32::from_str_radix(digits, 16).ok()?)
}

/// Builds a transformer's output from its matches in `old`, which arrive in order.
pub struct Rewriter<'a> {
    old: &'a str,
    /// How much of `old` has been dealt with.
    done: usize,
    new: String,
    segments: Vec<Segment>,
    case: Option<Case>,
    next_case: Option<Case>,
}

impl<'a> Rewriter<'a> {
    pub fn new(old: &'a str) -> Self {
        Self {
            old,
            done: 0,
            new: String::new(),
            segments: Vec::new(),
            case: None,
            next_case: None,
        }
    }

    /// Fails when the output grows past `longest` bytes.
    pub fn replace(&mut self, found: &Match, format: &Format, longest: usize) -> Option<()> {
        self.copy(self.done..found.range.start);
        let first = self.segments.len();
        for part in &format.0 {
            match part {
                Part::Literal(character) => self.literal(*character, first, &found.range),
                Part::Group(0) => self.copy(found.range.clone()),
                Part::Group(number) => {
                    let group = found.groups.get(number - 1).cloned().flatten();
                    self.copy(group.unwrap_or_default());
                }
                Part::Named(name) => {
                    let capture = found.captures.iter().rfind(|each| *each.name == **name);
                    self.copy(capture.map_or(0..0, |each| each.range.clone()));
                }
                // These stand for the match, as a literal does, since their text is also kept.
                Part::Prefix | Part::Suffix => {
                    let text = match part {
                        Part::Prefix => &self.old[..found.range.start],
                        _ => &self.old[found.range.end..],
                    };
                    text.chars()
                        .for_each(|each| self.literal(each, first, &found.range));
                }
                Part::NextCase(case) => self.next_case = Some(*case),
                Part::Case(case) => self.case = *case,
            }
            if self.new.len() > longest {
                return None;
            }
        }
        self.narrow_literals(first, &found.range);
        (self.done, self.case, self.next_case) = (found.range.end, None, None);
        Some(())
    }

    pub fn finish(mut self) -> (String, Vec<Segment>) {
        self.copy(self.done..self.old.len());
        (self.new, self.segments)
    }

    /// New text between two copied groups stands for what lay between them.
    fn narrow_literals(&mut self, first: usize, matched: &Range<usize>) {
        let segments = &mut self.segments[first..];
        for index in 0..segments.len() {
            let earlier = segments[..index].last();
            let start = earlier.map_or(matched.start, |each| each.old.end);
            let later = segments.get(index + 1);
            let end = later.map_or(matched.end, |each| each.old.start);
            let segment = &mut segments[index];
            if !segment.is_copy && segment.old == *matched && start <= end {
                segment.old = start..end;
            }
        }
    }

    fn push(&mut self, character: char) -> Range<usize> {
        let start = self.new.len();
        match self.next_case.take().or(self.case) {
            None => self.new.push(character),
            Some(Case::Lower) => self.new.extend(character.to_lowercase()),
            Some(Case::Upper) => self.new.extend(character.to_uppercase()),
        }
        start..self.new.len()
    }

    /// `first` is the first segment of this replacement.
    fn literal(&mut self, character: char, first: usize, matched: &Range<usize>) {
        let (new, old, is_copy) = (self.push(character), matched.clone(), false);
        match self.segments[first..].last_mut() {
            Some(last) if !last.is_copy && last.old == old => last.new.end = new.end,
            _ => self.segments.push(Segment { new, old, is_copy }),
        }
    }

    fn copy(&mut self, old: Range<usize>) {
        let (first, mut at) = (self.segments.len(), old.start);
        while at < old.end {
            let (text, start) = (&self.old[at..old.end], self.new.len());
            let (length, is_copy) = match text.chars().next() {
                Some(character) if self.next_case.or(self.case).is_some() => {
                    let length = self.push(character).len();
                    let is_one = self.new[start..].chars().count() == 1;
                    (
                        character.len_utf8(),
                        is_one && length == character.len_utf8(),
                    )
                }
                _ => {
                    self.new += text;
                    (text.len(), true)
                }
            };
            let (new, old) = (start..self.new.len(), at..at + length);
            at = old.end;
            match self.segments[first..].last_mut() {
                Some(last) if last.is_copy && is_copy => {
                    (last.new.end, last.old.end) = (new.end, old.end);
                }
                _ => self.segments.push(Segment { new, old, is_copy }),
            }
        }
    }
}
