//! Iterators, which `for` uses too.

use super::{Methods, give};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::{Outcome, throw};
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::value::{Cursor, State, Value};

pub const METHODS: Methods = &[
    ("Iterable.iterator() Iterator<E>", over),
    ("Iterator.hasNext() boolean", has_next),
    ("Iterator.next() E", next),
    ("Iterator.remove()", remove),
    ("Iterable.forEach(Consumer<E>)", |run, args| {
        for item in run.items(&args[0])? {
            run.apply(&args[1], &[item])?;
        }
        give(())
    }),
];

pub fn over(run: &mut Run, args: &[Value]) -> Outcome {
    let cursor = Cursor {
        collection: args[0].clone(),
        items: run.items(&args[0])?,
        taken: 0,
        removed: 0,
        can_remove: false,
    };
    Ok(Value::object(Class::Iterator, State::Iterator(cursor)))
}

fn using<T>(iterator: &Value, work: impl FnOnce(&mut Cursor) -> T) -> Outcome<T> {
    iterator.state(Class::Iterator, |state| match state {
        State::Iterator(cursor) => Some(work(cursor)),
        _ => None,
    })
}

pub fn has_next(_: &mut Run, args: &[Value]) -> Outcome {
    using(&args[0], |cursor| {
        (cursor.taken < cursor.items.len()).into()
    })
}

pub fn next(_: &mut Run, args: &[Value]) -> Outcome {
    let item = using(&args[0], |cursor| {
        let item = cursor.items.get(cursor.taken)?.clone();
        (cursor.taken, cursor.can_remove) = (cursor.taken + 1, true);
        Some(item)
    })?;
    item.ok_or_else(|| throw(Class::NoSuchElementException, "nothing is left"))
}

fn remove(run: &mut Run, args: &[Value]) -> Outcome {
    let last = using(&args[0], |cursor| {
        std::mem::take(&mut cursor.can_remove).then(|| {
            cursor.removed += 1;
            let item = cursor.items[cursor.taken - 1].clone();
            (
                cursor.collection.clone(),
                cursor.taken - cursor.removed,
                item,
            )
        })
    })?;
    let (collection, index, item) =
        last.ok_or_else(|| throw(Class::IllegalStateException, "`next` must come first"))?;
    match collection.is_a(Class::List) {
        true => super::lists::remove_at(run, &[collection, index.into()]),
        false => give(run.remove(&collection, &item)?),
    }
}
