//! Rewrites a Java regular expression for `fancy_regex`. Flags are applied here, atom by atom,
//! since Java's mean other things: `(?i)` folds ASCII only, and `.` stops at five line ends.

/// The bits of `Pattern.CASE_INSENSITIVE` and its fellows.
pub type Flags = i32;

const UNIX_LINES: Flags = 1;
const IGNORE_CASE: Flags = 2;
const COMMENTS: Flags = 4;
const MULTILINE: Flags = 8;
const LITERAL: Flags = 16;
const DOT_ALL: Flags = 32;
const UNICODE_CASE: Flags = 64;
const UNICODE_CLASSES: Flags = 256;

pub fn flag_named(name: &str) -> Option<Flags> {
    Some(match name {
        "UNIX_LINES" => UNIX_LINES,
        "CASE_INSENSITIVE" => IGNORE_CASE,
        "COMMENTS" => COMMENTS,
        "MULTILINE" => MULTILINE,
        "LITERAL" => LITERAL,
        "DOTALL" => DOT_ALL,
        "UNICODE_CASE" => UNICODE_CASE,
        "UNICODE_CHARACTER_CLASS" => UNICODE_CLASSES,
        _ => return None,
    })
}

pub const LINE_ENDS: [char; 5] = ['\n', '\r', '\u{85}', '\u{2028}', '\u{2029}'];
const DEEPEST_CLASS: usize = 40;

/// Each name's members by default, and under `(?U)`.
const POSIX_CLASSES: [(&str, &str, &str); 13] = [
    ("Lower", "a-z", r"\p{Lowercase}"),
    ("Upper", "A-Z", r"\p{Uppercase}"),
    ("ASCII", r"\x00-\x7F", r"\x00-\x7F"),
    ("Alpha", "a-zA-Z", r"\p{Alphabetic}"),
    ("Digit", "0-9", r"\d"),
    ("Alnum", "a-zA-Z0-9", r"\p{Alphabetic}\d"),
    ("Punct", r"\x21-\x2F\x3A-\x40\x5B-\x60\x7B-\x7E", r"\p{P}"),
    ("Graph", r"\x21-\x7E", r"[^\s\p{Cc}\p{Cn}]"),
    ("Print", r"\x20-\x7E", r"[^\p{Cc}\p{Cn}]"),
    ("Blank", r"\x20\t", r"\p{Zs}\t"),
    ("Cntrl", r"\x00-\x1F\x7F", r"\p{Cc}"),
    ("XDigit", "0-9a-fA-F", r"\d\p{Hex_Digit}"),
    ("Space", r"\x20\t-\r", r"\s"),
];

pub struct Translation {
    pub text: String,
    /// Of the groups, from the first.
    pub names: Vec<Option<String>>,
    /// Whether `has_lines` made a difference.
    pub minds_line_ends: bool,
}

enum Atom {
    Character(char),
    Class(String),
}

struct Translator<'a> {
    rest: &'a str,
    flags: Flags,
    has_lines: bool,
    made: Translation,
}

/// Without `has_lines`, the result is right only for texts that have no line end.
pub fn translate(pattern: &str, flags: Flags, has_lines: bool) -> Result<Translation, String> {
    let pattern = if flags & LITERAL == 0 {
        unquoted(pattern)
    } else {
        pattern.chars().map(escaped).collect()
    };
    let made = Translation {
        text: String::new(),
        names: Vec::new(),
        minds_line_ends: false,
    };
    let mut translator = Translator {
        rest: &pattern,
        flags,
        has_lines,
        made,
    };
    let mut outer_flags = Vec::new();
    while let Some(next) = translator.significant() {
        let piece = match next {
            '(' => {
                let before = translator.flags;
                let opening = translator.opening()?;
                outer_flags.extend((!opening.is_empty()).then_some(before));
                opening.to_owned()
            }
            ')' => {
                translator.flags = outer_flags.pop().ok_or("a `)` has no `(`")?;
                ")".to_owned()
            }
            other => translator.piece(other)?,
        };
        translator.made.text += &piece;
    }
    if outer_flags.is_empty() {
        Ok(translator.made)
    } else {
        Err("a `(` is never closed".into())
    }
}

fn escaped(character: char) -> String {
    if character.is_ascii_alphabetic() {
        character.into()
    } else {
        format!(r"\x{{{:X}}}", character as u32)
    }
}

/// Spells out each `\Q…\E`.
fn unquoted(mut pattern: &str) -> String {
    let mut plain = String::new();
    while let Some((before, after)) = pattern.split_once('\\') {
        plain += before;
        if let Some(after) = after.strip_prefix('Q') {
            let (quoted, rest) = after.split_once(r"\E").unwrap_or((after, ""));
            plain.extend(quoted.chars().map(escaped));
            pattern = rest;
        } else {
            let (one, rest) = after.split_at(after.ceil_char_boundary(1.min(after.len())));
            plain.extend(["\\", one]);
            pattern = rest;
        }
    }
    plain + pattern
}

impl<'a> Translator<'a> {
    fn has(&self, flags: Flags) -> bool {
        self.flags & flags != 0
    }

    fn next(&mut self) -> Option<char> {
        let next = self.rest.chars().next()?;
        self.rest = &self.rest[next.len_utf8()..];
        Some(next)
    }

    fn significant(&mut self) -> Option<char> {
        loop {
            match self.next()? {
                ' ' | '\t'..='\r' if self.has(COMMENTS) => {}
                '#' if self.has(COMMENTS) => {
                    self.rest = self
                        .rest
                        .trim_start_matches(|each| !LINE_ENDS.contains(&each))
                }
                other => return Some(other),
            }
        }
    }

    fn eat(&mut self, prefix: &str) -> bool {
        self.rest
            .strip_prefix(prefix)
            .map(|rest| self.rest = rest)
            .is_some()
    }

    fn until(&mut self, end: char) -> Result<&'a str, String> {
        let (inside, rest) = self
            .rest
            .split_once(end)
            .ok_or_else(|| format!("a `{end}` is missing"))?;
        self.rest = rest;
        Ok(inside)
    }

    /// After `(`. Empty if it only sets flags.
    fn opening(&mut self) -> Result<&'static str, String> {
        if let Some(opening) = ["(?=", "(?!", "(?<=", "(?<!", "(?>"]
            .into_iter()
            .find(|each| self.eat(&each[1..]))
        {
            return Ok(opening);
        }
        let name = if self.eat("?<") {
            Some(self.until('>')?.to_owned())
        } else {
            None
        };
        if name.is_some() || !self.eat("?") {
            self.made.names.push(name);
            return Ok("(");
        }
        let mut turns_on = true;
        loop {
            let flag = match self.next() {
                Some(')') => return Ok(""),
                Some(':') => return Ok("(?:"),
                Some('-') => {
                    turns_on = false;
                    0
                }
                Some('d') => UNIX_LINES,
                Some('i') => IGNORE_CASE,
                Some('x') => COMMENTS,
                Some('m') => MULTILINE,
                Some('s') => DOT_ALL,
                Some('u') => UNICODE_CASE,
                Some('U') => UNICODE_CLASSES,
                _ => return Err("`(?` is followed by an unknown flag".into()),
            };
            self.flags = if turns_on {
                self.flags | flag
            } else {
                self.flags & !flag
            };
        }
    }

    fn piece(&mut self, first: char) -> Result<String, String> {
        let ends = if self.has(UNIX_LINES) {
            r"\n"
        } else {
            r"\n\r\x{85}\x{2028}\x{2029}"
        };
        let atom = match first {
            '*' | '+' | '?' | '{'
                if self.made.text.is_empty() || self.made.text.ends_with(['(', '|']) =>
            {
                return Err(format!("`{first}` has nothing to repeat"));
            }
            '*' | '+' | '?' | '|' => return Ok(first.into()),
            '{' => {
                let counts = self.until('}')?;
                let (least, most) = counts.split_once(',').unwrap_or((counts, ""));
                let is_valid = least.parse::<u32>().is_ok()
                    && (most.is_empty() || most.parse::<u32>().is_ok());
                return if is_valid {
                    Ok(format!("{{{counts}}}"))
                } else {
                    Err("`{` must begin a count".into())
                };
            }
            '.' if self.has(DOT_ALL) => return Ok("(?s:.)".into()),
            '.' => return Ok(format!("[^{ends}]")),
            '^' if self.has(MULTILINE) => {
                return Ok(self.anchor(r"\A", format!(r"(?:\A|(?<=[{ends}])(?!\z)(?!(?<=\r)\n))")));
            }
            '^' => return Ok(r"\A".into()),
            '$' if self.has(MULTILINE) => {
                return Ok(self.anchor(r"\z", format!(r"(?=[{ends}]|\z)(?!(?<=\r)\n)")));
            }
            '$' | '\\' if first == '$' || self.eat("Z") => {
                return Ok(self.anchor(r"\z", format!(r"(?=(?:\r\n|[{ends}])?\z)(?!(?<=\r)\n)")));
            }
            '[' => Atom::Class(self.class(0)?),
            '\\' => match self.assertion()? {
                Some(assertion) => return Ok(assertion),
                None => self.escape()?,
            },
            other => Atom::Character(other),
        };
        let folds_all = self.has(IGNORE_CASE) && self.has(UNICODE_CASE | UNICODE_CLASSES);
        let text = match atom {
            Atom::Character(letter) if self.has(IGNORE_CASE) => {
                format!("[{}]", self.range(letter, letter))
            }
            Atom::Character(other) => escaped(other),
            Atom::Class(class) => class,
        };
        Ok(if folds_all {
            format!("(?i:{text})")
        } else {
            text
        })
    }

    fn anchor(&mut self, simple: &str, full: String) -> String {
        self.made.minds_line_ends = true;
        if self.has_lines { full } else { simple.into() }
    }

    /// The escapes that cannot stand in a class.
    fn assertion(&mut self) -> Result<Option<String>, String> {
        if let Some(letter) = ["b", "B", "A", "z", "G"]
            .into_iter()
            .find(|each| self.eat(each))
        {
            return Ok(Some(format!(r"\{letter}")));
        }
        let group = if self.eat("R") {
            return Ok(Some(r"(?:\r\n|[\n-\r\x{85}\x{2028}\x{2029}])".into()));
        } else if self.eat("k<") {
            let name = self.until('>')?;
            let index = self
                .made
                .names
                .iter()
                .position(|each| each.as_deref() == Some(name));
            index.ok_or_else(|| format!("no group is named {name}"))? as u32 + 1
        } else if self.rest.starts_with(|next| matches!(next, '1'..='9')) {
            self.number(10, 9, (self.made.names.len() as u32).max(9))?
        } else {
            return Ok(None);
        };
        Ok(Some(format!(
            r"(?{}:\{group})",
            if self.has(IGNORE_CASE) { "i" } else { "" }
        )))
    }

    fn number(&mut self, radix: u32, most_digits: usize, greatest: u32) -> Result<u32, String> {
        let longest = (1..=most_digits).rev().find_map(|length| {
            let value = u32::from_str_radix(self.rest.get(..length)?, radix).ok()?;
            (value <= greatest).then_some((length, value))
        });
        let (length, value) = longest.ok_or("an escape lacks its digits")?;
        self.rest = &self.rest[length..];
        Ok(value)
    }

    fn escape(&mut self) -> Result<Atom, String> {
        let letter = self.next().ok_or("it ends with a backslash")?;
        let is_wide = self.has(UNICODE_CLASSES);
        let class = |members: &str| {
            Ok(Atom::Class(format!(
                "[{}{members}]",
                if letter.is_uppercase() { "^" } else { "" }
            )))
        };
        let code = match letter {
            'd' | 'D' => return class(if is_wide { r"\d" } else { "0-9" }),
            'w' | 'W' => return class(if is_wide { r"\w" } else { "0-9A-Za-z_" }),
            's' | 'S' => return class(if is_wide { r"\s" } else { r"\x20\t-\r" }),
            'h' | 'H' => return class(r"\t\p{Zs}\x{180E}"),
            'v' | 'V' => return class(r"\n-\r\x{85}\x{2028}\x{2029}"),
            'p' | 'P' => {
                let name = if self.eat("{") {
                    self.until('}')?.into()
                } else {
                    String::from_iter(self.next())
                };
                return class(&self.property(&name)?);
            }
            't' => 9,
            'n' => 10,
            'f' => 12,
            'r' => 13,
            'a' => 7,
            'e' => 27,
            'c' => self.next().ok_or(r"`\c` lacks its letter")? as u32 ^ 64,
            '0' => self.number(8, 3, 255)?,
            'x' if self.eat("{") => {
                u32::from_str_radix(self.until('}')?, 16).map_err(|_| r"`\x` lacks its digits")?
            }
            'x' => self.number(16, 2, 255)?,
            'u' => match self.number(16, 4, 0xFFFF)? {
                high @ 0xD800..0xDC00 if self.eat(r"\u") => {
                    0x10000 + ((high & 0x3FF) << 10 | self.number(16, 4, 0xFFFF)? & 0x3FF)
                }
                code => code,
            },
            _ if letter.is_ascii_alphanumeric() => {
                return Err(format!(r"`\{letter}` is not an escape"));
            }
            _ => letter as u32,
        };
        char::from_u32(code)
            .map(Atom::Character)
            .ok_or_else(|| format!("U+{code:X} is not a character"))
    }

    /// The members of `\p{name}`.
    fn property(&self, name: &str) -> Result<String, String> {
        let bare = name.strip_prefix("Is").unwrap_or(name);
        let folded = match bare {
            "Lower" | "Upper" if self.has(IGNORE_CASE) => "Alpha",
            "Lu" | "Ll" | "Lt" if self.has(IGNORE_CASE) => "LC",
            other => other,
        };
        if let Some((_, narrow, wide)) = POSIX_CLASSES.iter().find(|class| class.0 == folded) {
            return Ok((if self.has(UNICODE_CLASSES) || bare != name {
                *wide
            } else {
                *narrow
            })
            .into());
        }
        Ok(match folded {
            "javaLowerCase" => r"\p{Lowercase}",
            "javaUpperCase" => r"\p{Uppercase}",
            "javaLetter" => r"\p{L}",
            "javaDigit" => r"\d",
            "javaLetterOrDigit" | "LD" => r"\p{L}\d",
            "javaSpaceChar" => r"\p{Z}",
            "javaWhitespace" => r"[\s\x1C-\x1F&&[^\x{85}\x{A0}\x{2007}\x{202F}]]",
            "InBasicLatin" => r"\x00-\x7F",
            "InLatin1Supplement" | "InLatin-1Supplement" => r"\x{80}-\x{FF}",
            "InCombiningDiacriticalMarks" => r"\x{300}-\x{36F}",
            "InGreek" => r"\x{370}-\x{3FF}",
            "InCyrillic" => r"\x{400}-\x{4FF}",
            "InHebrew" => r"\x{590}-\x{5FF}",
            "InArabic" => r"\x{600}-\x{6FF}",
            "InDevanagari" => r"\x{900}-\x{97F}",
            "InHiragana" => r"\x{3040}-\x{309F}",
            "InKatakana" => r"\x{30A0}-\x{30FF}",
            "InCJKUnifiedIdeographs" => r"\x{4E00}-\x{9FFF}",
            other => {
                let members = format!(r"\p{{{other}}}");
                return regex_syntax::parse(&members)
                    .map(|_| members)
                    .map_err(|_| format!("the class {name} is unknown"));
            }
        }
        .into())
    }

    /// After `[`.
    fn class(&mut self, depth: usize) -> Result<String, String> {
        if depth > DEEPEST_CLASS {
            return Err(format!("classes nest more than {DEEPEST_CLASS} deep"));
        }
        let (opening, mut members) = (if self.eat("^") { "[^" } else { "[" }, String::new());
        loop {
            let atom = match self.significant().ok_or("a `[` is never closed")? {
                ']' if !members.is_empty() => return Ok(format!("{opening}{members}]")),
                '[' => Atom::Class(self.class(depth + 1)?),
                '&' if self.eat("&") => Atom::Class("&&".into()),
                '\\' => self.escape()?,
                other => Atom::Character(other),
            };
            members += &match atom {
                Atom::Class(class) => class,
                Atom::Character(low)
                    if !self.rest.starts_with("-]")
                        && !self.rest.starts_with("-[")
                        && self.eat("-") =>
                {
                    let high = if self.eat("\\") {
                        Some(self.escape()?)
                    } else {
                        self.next().map(Atom::Character)
                    };
                    match high {
                        Some(Atom::Character(high)) if low <= high => self.range(low, high),
                        _ => return Err(format!("the range from `{low}` has no proper end")),
                    }
                }
                Atom::Character(only) => self.range(only, only),
            };
        }
    }

    fn range(&self, low: char, high: char) -> String {
        let mut members = if low == high {
            escaped(low)
        } else {
            format!("{}-{}", escaped(low), escaped(high))
        };
        if self.has(IGNORE_CASE) {
            let letters = (low..=high.min('z')).filter(char::is_ascii_alphabetic);
            members.extend(letters.map(|letter| char::from(letter as u8 ^ 32)));
        }
        members
    }
}
