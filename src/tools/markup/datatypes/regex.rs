//! Rewrites the regexes of XML Schema for the `regex` crate.

use regex::{Regex, RegexBuilder};
use unicode_blocks::find_unicode_block;

use crate::tools::markup::name::{NAME_FOLLOWERS, NAME_STARTS};

const DEEPEST_NESTING: usize = 100;
const LARGEST_AUTOMATON: usize = 64 << 20;

const CATEGORIES: &str = "L Lu Ll Lt Lm Lo M Mn Mc Me N Nd Nl No P Pc Pd Ps Pe Pi Pf Po Z Zs Zl Zp \
                          S Sm Sc Sk So C Cc Cf Co Cn";

/// The blocks that Unicode has renamed since XML Schema took their names.
const OLD_BLOCKS: [(&str, &str); 3] = [
    ("Greek", "GreekandCoptic"),
    (
        "CombiningMarksforSymbols",
        "CombiningDiacriticalMarksforSymbols",
    ),
    ("PrivateUse", "PrivateUseArea"),
];

type Parsed<T = String> = Result<T, &'static str>;

pub fn compile(pattern: &str) -> Result<Regex, String> {
    let mut reader = Reader { rest: pattern };
    let body = reader.branches(0).and_then(|body| match reader.rest {
        "" => Ok(body),
        _ => Err("a `)` closes nothing"),
    });
    let body = body.map_err(|cause| format!("the pattern \"{pattern}\" is not valid: {cause}"))?;
    let mut builder = RegexBuilder::new(&format!(r"\A(?:{body})\z"));
    let built = builder
        .size_limit(LARGEST_AUTOMATON)
        .nest_limit(1_000)
        .build();
    built.map_err(|_| format!("the pattern \"{pattern}\" is too large"))
}

struct Reader<'a> {
    rest: &'a str,
}

enum Atom {
    Character(char),
    Class(String),
}

impl Atom {
    fn written(self) -> String {
        match self {
            Self::Character(character) => format!(r"\x{{{:X}}}", u32::from(character)),
            Self::Class(class) => class,
        }
    }
}

impl<'a> Reader<'a> {
    fn take(&mut self, text: &str) -> bool {
        self.rest
            .strip_prefix(text)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn next(&mut self) -> Parsed<char> {
        let character = self.rest.chars().next().ok_or("it ends too soon")?;
        self.rest = &self.rest[character.len_utf8()..];
        Ok(character)
    }

    fn until_brace(&mut self) -> Parsed<&'a str> {
        let inside;
        (inside, self.rest) = self.rest.split_once('}').ok_or("a `{` is never closed")?;
        Ok(inside)
    }

    fn branches(&mut self, depth: usize) -> Parsed {
        let mut out = String::new();
        while !self.rest.is_empty() && !self.rest.starts_with(')') {
            match self.take("|") {
                true => out.push('|'),
                false => out += &(self.atom(depth)? + &self.quantifier()?),
            }
        }
        Ok(out)
    }

    fn atom(&mut self, depth: usize) -> Parsed {
        match self.next()? {
            '(' if depth >= DEEPEST_NESTING => Err("it nests too deep"),
            '(' => {
                let inner = self.branches(depth + 1)?;
                (self.take(")").then(|| format!("(?:{inner})"))).ok_or("a `(` is never closed")
            }
            '[' => self.class(depth),
            '.' => Ok(r"[^\n\r]".to_owned()),
            '\\' => self.escape().map(Atom::written),
            '?' | '*' | '+' | '{' => Err("a repetition follows nothing that it can repeat"),
            ']' | '}' => Err("a bracket closes nothing"),
            other => Ok(Atom::Character(other).written()),
        }
    }

    fn quantifier(&mut self) -> Parsed {
        if !self.take("{") {
            let sign = ["?", "*", "+"].into_iter().find(|sign| self.take(sign));
            return Ok(sign.unwrap_or_default().to_owned());
        }
        let inside = self.until_brace()?;
        let number = |digits: &str| {
            digits
                .parse::<u32>()
                .ok()
                .filter(|_| !digits.starts_with('+'))
        };
        let is_sound = match inside.split_once(',').unwrap_or((inside, "")) {
            (least, "") => number(least).is_some(),
            (least, most) => number(least).is_some_and(|least| Some(least) <= number(most)),
        };
        (is_sound.then(|| format!("{{{inside}}}"))).ok_or("braces hold a count, or two in order")
    }

    /// After the `[`.
    fn class(&mut self, depth: usize) -> Parsed {
        if depth >= DEEPEST_NESTING {
            return Err("it nests too deep");
        }
        let mut members = String::from(if self.take("^") { "^" } else { "" });
        loop {
            let first = self.member()?;
            members += &match first {
                Atom::Character(low)
                    if !self.rest.starts_with("-]")
                        && !self.rest.starts_with("-[")
                        && self.take("-") =>
                {
                    match self.member()? {
                        Atom::Character(high) if low <= high => {
                            format!("{}-{}", first.written(), Atom::Character(high).written())
                        }
                        _ => return Err("a range needs two characters, in order"),
                    }
                }
                _ => first.written(),
            };
            if self.take("]") {
                return Ok(format!("[{members}]"));
            }
            if self.take("-[") {
                let taken = self.class(depth + 1)?;
                let difference = self.take("]").then(|| format!("[[{members}]--{taken}]"));
                return difference.ok_or("a subtraction comes last in its class");
            }
        }
    }

    fn member(&mut self) -> Parsed<Atom> {
        match self.next()? {
            '\\' => self.escape(),
            '[' | ']' => Err("a square bracket in a class needs a backslash"),
            other => Ok(Atom::Character(other)),
        }
    }

    /// After the backslash.
    fn escape(&mut self) -> Parsed<Atom> {
        let letter = self.next()?;
        let members = match letter {
            'n' => return Ok(Atom::Character('\n')),
            'r' => return Ok(Atom::Character('\r')),
            't' => return Ok(Atom::Character('\t')),
            _ if r"\|.?*+(){}-[]^".contains(letter) => return Ok(Atom::Character(letter)),
            's' | 'S' => r"\x20\t\n\r".to_owned(),
            'd' | 'D' => r"\p{Nd}".to_owned(),
            'w' | 'W' => r"[^\p{P}\p{Z}\p{C}]".to_owned(),
            'i' | 'I' => format!(r"\x3A{NAME_STARTS}"),
            'c' | 'C' => format!(r"\x3A{NAME_STARTS}{NAME_FOLLOWERS}"),
            'p' | 'P' if self.take("{") => {
                property(self.until_brace()?).ok_or("it names an unknown category or block")?
            }
            _ => return Err("it has an unknown escape"),
        };
        let negation = if letter.is_ascii_uppercase() { "^" } else { "" };
        Ok(Atom::Class(format!("[{negation}{members}]")))
    }
}

fn property(name: &str) -> Option<String> {
    let Some(wanted) = name.strip_prefix("Is") else {
        return CATEGORIES
            .split(' ')
            .any(|it| it == name)
            .then(|| format!(r"\p{{{name}}}"));
    };
    let renamed = OLD_BLOCKS.iter().find(|each| each.0 == wanted);
    let wanted = renamed.map_or(wanted, |each| each.1);
    // Every block starts at a multiple of 16.
    let starts = (0..=u32::from(char::MAX)).step_by(16);
    let blocks = starts.filter_map(|start| {
        find_unicode_block(char::from_u32(start)?).filter(|it| it.start() == start)
    });
    let block = { blocks }.find(|block| block.name().replace(' ', "") == wanted)?;
    Some(format!(
        r"\x{{{:X}}}-\x{{{:X}}}",
        block.start(),
        block.end()
    ))
}
