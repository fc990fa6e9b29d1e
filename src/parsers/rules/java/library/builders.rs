//! `StringBuilder` and `StringBuffer`.

use super::Methods;
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::Outcome;
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::value::{State, Value};

pub const METHODS: Methods = &[
    ("StringBuilder::new(); StringBuilder::new(int)", |_, _| {
        Ok(new_builder())
    }),
    ("StringBuilder::new(CharSequence)", |run, args| {
        append(run, &[new_builder(), args[1].clone()])
    }),
    ("StringBuilder.append(Object) StringBuilder", append),
    (
        "StringBuilder.insert(int, Object) StringBuilder",
        |run, args| splice(run, &args[0], [args[1].int()?; 2], &args[2]),
    ),
    (
        "StringBuilder.replace(int, int, String) StringBuilder;
         StringBuilder.delete(int, int) StringBuilder",
        |run, args| {
            let text = run.string(&args[0])?;
            let end = args[2].int()?.min(run.units(&text)?.count as i32);
            splice(
                run,
                &args[0],
                [args[1].int()?, end],
                args.get(3).unwrap_or(&"".into()),
            )
        },
    ),
    (
        "StringBuilder.deleteCharAt(int) StringBuilder; StringBuilder.setCharAt(int, char)",
        |run, args| {
            let span = [args[1].int()?, args[1].int()?.saturating_add(1)];
            splice(run, &args[0], span, args.get(2).unwrap_or(&"".into()))
        },
    ),
    ("StringBuilder.setLength(int)", |run, args| {
        let text = run.string(&args[0])?;
        let end = run.bytes(&text, 0, Some(args[1].int()?))?.end;
        edit(&args[0], |text| text.truncate(end))
    }),
    ("StringBuilder.reverse() StringBuilder", |run, args| {
        let old = run.string(&args[0])?;
        edit(&args[0], |text| *text = old.chars().rev().collect())
    }),
];

fn new_builder() -> Value {
    Value::object(Class::StringBuilder, State::Text(String::new()))
}

/// Gives the builder back.
fn edit(builder: &Value, work: impl FnOnce(&mut String)) -> Outcome {
    builder.state(Class::StringBuilder, |state| {
        let State::Text(text) = state else {
            return None;
        };
        work(text);
        Some(builder.clone())
    })
}

fn append(run: &mut Run, args: &[Value]) -> Outcome {
    let more = run.string(&args[1])?;
    run.spend_on_writing(more.len())?;
    edit(&args[0], |text| text.push_str(&more))
}

fn splice(run: &mut Run, builder: &Value, [start, end]: [i32; 2], new: &Value) -> Outcome {
    let (old, new) = (run.string(builder)?, run.string(new)?);
    run.spend_on_writing(new.len())?;
    let bytes = run.bytes(&old, start, Some(end))?;
    edit(builder, |text| text.replace_range(bytes, &new))
}
