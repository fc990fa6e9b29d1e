//! `Pattern`, `Matcher`, and the methods of `String` that take a regex.

use std::ops::Range;
use std::sync::Arc;

use super::{Methods, found, give};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::dialect::Flags;
use crate::parsers::rules::java::fault::{Outcome, limit, position, throw};
use crate::parsers::rules::java::regex::JavaRegex;
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::value::{Matcher, State, Value};
use crate::parsers::rules::store::Text;

const STEPS_TO_COMPILE: usize = 2_000;
const STEPS_TO_SEARCH: usize = 4;
const MOST_KEPT_REGEXES: usize = 1_000;

pub const METHODS: Methods = &[
    (
        "Pattern::compile(String) Pattern; Pattern::compile(String, int) Pattern",
        |run, args| {
            let flags = args.get(1).map_or(Ok(0), Value::int)?;
            let regex = compile(run, args[0].text()?, flags)?;
            Ok(Value::object(Class::Pattern, State::Pattern(regex)))
        },
    ),
    ("Pattern::quote(String) String", |run, args| {
        run.spend_on_writing(args[0].text()?.len())?;
        give(format!(
            r"\Q{}\E",
            args[0].text()?.replace(r"\E", r"\E\\E\Q")
        ))
    }),
    ("Matcher::quoteReplacement(String) String", |run, args| {
        run.spend_on_writing(args[0].text()?.len())?;
        give(args[0].text()?.replace('\\', r"\\").replace('$', r"\$"))
    }),
    ("Pattern.pattern() String", |run, args| {
        give(run.string(&args[0])?)
    }),
    ("Pattern.matcher(CharSequence) Matcher", |run, args| {
        let matcher = new_matcher(run, &args[0], &args[1])?;
        Ok(Value::object(Class::Matcher, State::Matcher(matcher)))
    }),
    ("String.matches(String) boolean", |run, args| {
        matches(run, &args[1], &args[0])
    }),
    (
        "Pattern::matches(String, CharSequence) boolean",
        |run, args| matches(run, &args[0], &args[1]),
    ),
    (
        "String.split(String) String[]; String.split(String, int) String[]",
        |run, args| split(run, &args[1], &args[0], args.get(2)),
    ),
    (
        "Pattern.split(CharSequence) String[]; Pattern.split(CharSequence, int) String[]",
        |run, args| split(run, &args[0], &args[1], args.get(2)),
    ),
    ("String.replaceAll(String, String) String", |run, args| {
        new_matcher(run, &args[1], &args[0])?.replace(run, &args[2], usize::MAX)
    }),
    ("String.replaceFirst(String, String) String", |run, args| {
        new_matcher(run, &args[1], &args[0])?.replace(run, &args[2], 1)
    }),
    ("Matcher.replaceAll(String) String", |run, args| {
        using(&args[0], |it| it.replace(run, &args[1], usize::MAX))
    }),
    ("Matcher.replaceFirst(String) String", |run, args| {
        using(&args[0], |it| it.replace(run, &args[1], 1))
    }),
    ("Matcher.find() boolean", |run, args| {
        using(&args[0], |it| give(it.find(run, false)?.is_some()))
    }),
    ("Matcher.find(int) boolean", |run, args| {
        using(&args[0], |it| {
            it.next = run.bytes(&it.text, args[1].int()?, None)?.start;
            give(it.find(run, false)?.is_some())
        })
    }),
    ("Matcher.matches() boolean", |run, args| {
        using(&args[0], |it| {
            it.next = 0;
            give(it.find(run, true)?.is_some())
        })
    }),
    ("Matcher.lookingAt() boolean", |run, args| {
        using(&args[0], |it| {
            it.next = 0;
            give(it.find(run, false)?.is_some_and(|span| span.start == 0))
        })
    }),
    ("Matcher.reset() Matcher", |_, args| {
        using(&args[0], |it| {
            (it.next, it.groups) = (0, None);
            Ok(args[0].clone())
        })
    }),
    ("Matcher.groupCount() int", |_, args| {
        using(&args[0], |it| give(it.regex.group_count()))
    }),
    (
        "Matcher.group() String; Matcher.group(int) String; Matcher.group(String) String",
        |run, args| {
            using(&args[0], |it| {
                let text = it.group(args.get(1))?.map(|span| &it.text[span]);
                run.spend_on_writing(text.map_or(0, str::len))?;
                give(text)
            })
        },
    ),
    (
        "Matcher.start() int; Matcher.start(int) int; Matcher.start(String) int",
        |run, args| edge(run, args, |span| span.start),
    ),
    (
        "Matcher.end() int; Matcher.end(int) int; Matcher.end(String) int",
        |run, args| edge(run, args, |span| span.end),
    ),
];

fn compile(run: &mut Run, pattern: &Text, flags: Flags) -> Outcome<Arc<JavaRegex>> {
    run.spend_on_reading(pattern)?;
    let key = (pattern.clone(), flags);
    if let Some(regex) = run.machine.regexes.get(&key) {
        return Ok(regex.clone());
    }
    run.spend(STEPS_TO_COMPILE + 20 * pattern.len())?;
    let regex = JavaRegex::with_flags(pattern, flags);
    let regex = Arc::new(regex.map_err(|cause| throw(Class::PatternSyntaxException, cause))?);
    if run.machine.regexes.len() >= MOST_KEPT_REGEXES {
        run.machine.regexes.clear();
    }
    run.machine.regexes.insert(key, regex.clone());
    Ok(regex)
}

/// `pattern` is a string or a `Pattern`.
fn new_matcher(run: &mut Run, pattern: &Value, text: &Value) -> Outcome<Matcher> {
    let compiled = pattern.peek(|state| match state {
        State::Pattern(regex) => Some(regex.clone()),
        _ => None,
    });
    Ok(Matcher {
        regex: compiled.map_or_else(|| compile(run, pattern.text()?, 0), Ok)?,
        text: run.chars(text)?,
        groups: None,
        next: 0,
    })
}

/// `work` must look into no object.
fn using(matcher: &Value, work: impl FnOnce(&mut Matcher) -> Outcome) -> Outcome {
    matcher.state(Class::Matcher, |state| match state {
        State::Matcher(matcher) => Some(work(matcher)),
        _ => None,
    })?
}

fn matches(run: &mut Run, pattern: &Value, text: &Value) -> Outcome {
    let Matcher { regex, text, .. } = new_matcher(run, pattern, text)?;
    run.spend(STEPS_TO_SEARCH + text.len() / 8)?;
    give(regex.matches(&text).map_err(limit)?)
}

fn edge(run: &mut Run, args: &[Value], side: fn(Range<usize>) -> usize) -> Outcome {
    using(&args[0], |matcher| {
        let units = run.units(&matcher.text)?;
        found(
            matcher
                .group(args.get(1))?
                .map(|span| units.unit_at(side(span))),
        )
    })
}

fn split(run: &mut Run, pattern: &Value, text: &Value, most: Option<&Value>) -> Outcome {
    let most = most.map_or(Ok(0), Value::int)?;
    let mut matcher = new_matcher(run, pattern, text)?;
    let (text, mut parts, mut start) = (matcher.text.clone(), Vec::new(), 0);
    while (most <= 0 || parts.len() + 1 < most as usize)
        && let Some(span) = matcher.find(run, false)?
    {
        if span.end > 0 {
            parts.push(&text[start..span.start]);
            start = span.end;
        }
    }
    parts.push(&text[start..]);
    while most == 0 && start > 0 && parts.last() == Some(&"") {
        parts.pop();
    }
    Ok(Value::array(parts.into_iter().map(Value::from).collect()))
}

impl Matcher {
    fn find(&mut self, run: &mut Run, is_whole: bool) -> Outcome<Option<Range<usize>>> {
        self.groups = match self.next > self.text.len() {
            true => None,
            false => (self.regex.search(&self.text, self.next, is_whole)).map_err(limit)?,
        };
        let span = self.groups.as_ref().and_then(|groups| groups[0].clone());
        let end = span.as_ref().map_or(self.text.len(), |span| span.end);
        run.spend(STEPS_TO_SEARCH + end.saturating_sub(self.next) / 8)?;
        self.next = match &span {
            Some(span) if !span.is_empty() => end,
            None if is_whole => 0,
            _ => end + self.text[end..].chars().next().map_or(1, char::len_utf8),
        };
        Ok(span)
    }

    /// By its number or its name; the whole match without either.
    fn group(&self, which: Option<&Value>) -> Outcome<Option<Range<usize>>> {
        let groups = self.groups.as_ref();
        let groups =
            groups.ok_or_else(|| throw(Class::IllegalStateException, "nothing matched"))?;
        let index = match which {
            None => 0,
            Some(Value::Text(name)) => self.regex.group_named(name).ok_or_else(|| {
                throw(
                    Class::IllegalArgumentException,
                    format!("no group is named {name}"),
                )
            })?,
            Some(number) => position(
                Class::IndexOutOfBoundsException,
                number.int()?,
                groups.len(),
            )?,
        };
        Ok(groups[index].clone())
    }

    fn replace(&mut self, run: &mut Run, template: &Value, most: usize) -> Outcome {
        let (mut text, mut copied) = (String::new(), 0);
        self.next = 0;
        for _ in 0..most {
            let Some(span) = self.find(run, false)? else {
                break;
            };
            text += &self.text[copied..span.start];
            self.expand(run, template.text()?, &mut text)?;
            copied = span.end;
        }
        run.spend_on_writing(self.text.len())?;
        give(text + &self.text[copied..])
    }

    fn expand(&self, run: &mut Run, mut template: &str, out: &mut String) -> Outcome<()> {
        let malformed = || {
            throw(
                Class::IllegalArgumentException,
                "a `$` or `\\` stands alone",
            )
        };
        run.spend_on_writing(template.len())?;
        while let Some(at) = template.find(['$', '\\']) {
            *out += &template[..at];
            let rest = &template[at + 1..];
            let first = rest.chars().next().ok_or_else(malformed)?;
            let (group, length) = match first {
                _ if template.as_bytes()[at] == b'\\' => {
                    out.push(first);
                    template = &rest[first.len_utf8()..];
                    continue;
                }
                '{' => {
                    let end = rest.find('}').ok_or_else(malformed)?;
                    (Value::from(&rest[1..end]), end + 1)
                }
                '0'..='9' => {
                    let pair = rest
                        .get(..2)
                        .and_then(|digits| digits.parse::<usize>().ok());
                    match pair.filter(|&number| number <= self.regex.group_count()) {
                        Some(number) => (number.into(), 2),
                        None => ((first as i32 - '0' as i32).into(), 1),
                    }
                }
                _ => return Err(malformed()),
            };
            let span = self.group(Some(&group))?.unwrap_or_default();
            run.spend_on_writing(span.len())?;
            *out += &self.text[span];
            template = &rest[length..];
        }
        *out += template;
        Ok(())
    }
}
