//! Runs of one class of characters.
//!
//! A loop over bytes mispredicts a branch at both ends of every run. This one turns 64 bytes at a
//! time into a bit mask, in code that the compiler vectorises, and reads the ends off the mask.

use super::characters::{is_digit, is_punctuation};
use crate::region::Region;

const BLOCK: usize = u64::BITS as usize;

pub fn whitespace(text: &str) -> Vec<Region> {
    collect(text, is_white, char::is_whitespace)
}

pub fn tokens(text: &str) -> Vec<Region> {
    let mut tokens = Vec::new();
    for_each_token(text, |token| tokens.push(token));
    tokens
}

pub fn for_each_token(text: &str, visit: impl FnMut(Region)) {
    for_each_run(
        text,
        |byte| !is_white(byte),
        |wide| !wide.is_whitespace(),
        visit,
    );
}

pub fn spaces(text: &str) -> Vec<Region> {
    collect(text, |byte| matches!(byte, b' ' | b'\t'), |_| false)
}

pub fn digits(text: &str) -> Vec<Region> {
    collect(text, |byte| byte.is_ascii_digit(), is_digit)
}

pub fn punctuation(text: &str) -> Vec<Region> {
    let mut marks = Vec::new();
    let is_ascii_mark = |byte: u8| byte.is_ascii_punctuation();
    for_each_run(text, is_ascii_mark, is_punctuation, |run| {
        marks.extend(text[run.range()].char_indices().map(|(at, mark)| {
            let start = run.start as usize + at;
            Region::from(start..start + mark.len_utf8())
        }));
    });
    marks
}

/// Unlike `is_ascii_whitespace`, this agrees with Unicode about the vertical tab.
fn is_white(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t'..=b'\r')
}

fn collect(text: &str, ascii: impl Fn(u8) -> bool, wide: impl Fn(char) -> bool) -> Vec<Region> {
    let mut runs = Vec::new();
    for_each_run(text, ascii, wide, |run| runs.push(run));
    runs
}

/// Visits each longest run of a class. `ascii` decides for ASCII characters, `wide` for the rest.
pub fn for_each_run(
    text: &str,
    ascii: impl Fn(u8) -> bool,
    wide: impl Fn(char) -> bool,
    mut visit: impl FnMut(Region),
) {
    let mut open: Option<usize> = None;
    for (index, block) in text.as_bytes().chunks(BLOCK).enumerate() {
        let base = index * BLOCK;
        let members = match block.try_into() {
            Ok(whole) if block.is_ascii() => byte_mask(whole, &ascii),
            _ => mixed_mask(text, base, &ascii, &wide),
        };
        let shifted = members << 1 | u64::from(open.is_some());
        let (mut starts, mut ends) = (members & !shifted, !members & shifted);
        while ends != 0 {
            let start = open
                .take()
                .unwrap_or_else(|| base + pop_lowest(&mut starts));
            visit(Region::from(start..base + pop_lowest(&mut ends)));
        }
        if starts != 0 {
            open = Some(base + pop_lowest(&mut starts));
        }
    }
    if let Some(start) = open {
        visit(Region::from(start..text.len()));
    }
}

/// Visits the offset of each byte that passes. For bytes as common as line breaks, this beats
/// a search that starts afresh after each.
pub fn for_each_byte(text: &str, passes: impl Fn(u8) -> bool, mut visit: impl FnMut(usize)) {
    let (blocks, rest) = text.as_bytes().as_chunks();
    for (index, block) in blocks.iter().enumerate() {
        let mut found = byte_mask(block, &passes);
        while found != 0 {
            visit(index * BLOCK + pop_lowest(&mut found));
        }
    }
    let last = text.len() - rest.len()..text.len();
    last.filter(|&at| passes(text.as_bytes()[at]))
        .for_each(visit);
}

#[inline]
fn pop_lowest(bits: &mut u64) -> usize {
    let lowest = bits.trailing_zeros();
    *bits &= bits.wrapping_sub(1);
    lowest as usize
}

#[inline]
fn byte_mask(block: &[u8; BLOCK], passes: impl Fn(u8) -> bool) -> u64 {
    /// Multiplying by this gathers the low bits of eight bytes in the top byte.
    const GATHER: u64 = 0x0102_0408_1020_4080;
    let mut flags = [0; BLOCK];
    for (flag, &byte) in flags.iter_mut().zip(block) {
        *flag = u8::from(passes(byte));
    }
    let (groups, _) = flags.as_chunks();
    groups.iter().rev().fold(0, |mask, &group| {
        mask << 8 | u64::from_le_bytes(group).wrapping_mul(GATHER) >> 56
    })
}

/// The mask of a short block, or one with wide characters, which may reach over its edges.
fn mixed_mask(
    text: &str,
    base: usize,
    ascii: impl Fn(u8) -> bool,
    wide: impl Fn(char) -> bool,
) -> u64 {
    let first = text.floor_char_boundary(base);
    let mut mask = 0;
    for (at, character) in text[first..text.ceil_char_boundary(base + BLOCK)].char_indices() {
        let is_member = if character.is_ascii() {
            ascii(character as u8)
        } else {
            wide(character)
        };
        if is_member {
            let (start, ones) = (first + at, (1u64 << character.len_utf8()) - 1);
            mask |= ones >> base.saturating_sub(start) << start.saturating_sub(base);
        }
    }
    mask
}
