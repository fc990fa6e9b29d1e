//! The tokens of the compact syntax.

use std::ops::Range;
use std::sync::Arc;

use crate::diagnostic::{Diagnostic, Source};
use crate::document::xml::fits_xml;
use crate::tools::markup::name::{is_name_part, is_name_start};

const KEYWORDS: [&str; 19] = [
    "attribute",
    "default",
    "datatypes",
    "div",
    "element",
    "empty",
    "external",
    "grammar",
    "include",
    "inherit",
    "list",
    "mixed",
    "namespace",
    "notAllowed",
    "parent",
    "start",
    "string",
    "text",
    "token",
];

/// The longer first.
const SIGNS: [&str; 18] = [
    "|=", "&=", ">>", "=", "{", "}", "(", ")", "[", "]", ",", "|", "&", "?", "*", "+", "-", "~",
];

/// A line end as the file has it. An escaped one is a character like any other.
const LINE_END: char = '\0';

#[derive(Clone, Debug, PartialEq)]
pub enum Token {
    Keyword(&'static str),
    Sign(&'static str),
    Identifier(String),
    Prefixed(String, String),
    /// `prefix:*`
    AnyIn(String),
    Literal(String),
    /// A line that starts with `##`.
    Documentation,
    End,
}

pub fn tokens(source: &Arc<Source>) -> Result<Vec<(Token, Range<usize>)>, Diagnostic> {
    let (text, offsets) = unescaped(source)?;
    let (mut tokens, mut at) = (Vec::new(), 0);
    loop {
        let rest = text[at..].trim_start_matches([' ', '\t', LINE_END]);
        let start = text.len() - rest.len();
        let span = |length: usize| offsets[start]..offsets[text.len().min(start + length)];
        let (token, length) =
            first_token(rest).map_err(|it| Diagnostic::new(source, span(1), it))?;
        tokens.extend(token.map(|token| (token, span(length))));
        if rest.is_empty() {
            return Ok(tokens);
        }
        at = start + length;
    }
}

/// The text with each `\x{…}` replaced, and where each of its bytes lies in the file.
fn unescaped(source: &Arc<Source>) -> Result<(String, Vec<usize>), Diagnostic> {
    let (mut text, mut offsets, mut at) = (String::new(), Vec::new(), 0);
    while let Some(first) = source.text[at..].chars().next() {
        let rest = &source.text[at..];
        let escape = rest
            .strip_prefix(r"\x")
            .and_then(|it| it.trim_start_matches('x').strip_prefix('{'));
        let (character, length) = match (escape, first) {
            (Some(inside), _) => {
                let count = inside.bytes().take_while(u8::is_ascii_hexdigit).count();
                let number = u32::from_str_radix(&inside[..count], 16).ok();
                let character = number
                    .filter(|_| inside[count..].starts_with('}'))
                    .and_then(char::from_u32);
                (
                    character.filter(|it| fits_xml(*it)),
                    rest.len() - inside.len() + count + 1,
                )
            }
            (_, '\r' | '\n') => (Some(LINE_END), 1 + usize::from(rest.starts_with("\r\n"))),
            _ => (fits_xml(first).then_some(first), first.len_utf8()),
        };
        let refuse = || Diagnostic::new(source, at..at + length, "this is not a character of XML");
        text.push(character.ok_or_else(refuse)?);
        offsets.resize(text.len(), at);
        at += length;
    }
    offsets.push(at);
    Ok((text, offsets))
}

fn name(text: &str) -> Option<&str> {
    let end = text.find(|it| !is_name_part(it)).unwrap_or(text.len());
    text.starts_with(is_name_start).then(|| &text[..end])
}

/// With its length. A comment is no token.
fn first_token(text: &str) -> Result<(Option<Token>, usize), &'static str> {
    if text.starts_with('#') {
        let token = text.starts_with("##").then_some(Token::Documentation);
        return Ok((token, text.find(LINE_END).unwrap_or(text.len())));
    }
    let quote = ["\"\"\"", "'''", "\"", "'"]
        .into_iter()
        .find(|it| text.starts_with(it));
    let (token, length) = if text.is_empty() {
        (Token::End, 0)
    } else if let Some(quote) = quote {
        let inside = text[quote.len()..].split_once(quote).map(|it| it.0);
        let inside = inside.filter(|it| quote.len() == 3 || !it.contains(LINE_END));
        let inside = inside.ok_or("this string is never closed")?;
        (
            Token::Literal(inside.replace(LINE_END, "\n")),
            inside.len() + 2 * quote.len(),
        )
    } else if let Some(word) = text.strip_prefix('\\').and_then(name) {
        (Token::Identifier(word.to_owned()), word.len() + 1)
    } else if let Some(word) = name(text) {
        let after = text[word.len()..].strip_prefix(':').unwrap_or_default();
        match (name(after), KEYWORDS.iter().find(|it| **it == word)) {
            (Some(local), _) => (
                Token::Prefixed(word.into(), local.into()),
                word.len() + 1 + local.len(),
            ),
            _ if after.starts_with('*') => (Token::AnyIn(word.into()), word.len() + 2),
            (_, Some(keyword)) => (Token::Keyword(keyword), word.len()),
            _ => (Token::Identifier(word.into()), word.len()),
        }
    } else {
        let sign = SIGNS.iter().find(|it| text.starts_with(**it));
        let sign = sign.ok_or("this character has no meaning in a schema")?;
        (Token::Sign(sign), sign.len())
    };
    Ok((Some(token), length))
}
