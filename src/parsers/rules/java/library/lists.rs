//! Lists.

use super::collections::present;
use super::{Methods, class_to_make, found, give};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::{Outcome, position};
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::value::{State, Value};

pub const METHODS: Methods = &[
    ("List::new(); List::new(int)", |_, args| {
        Ok(Value::object(class_to_make(args), State::List(Vec::new())))
    }),
    ("List::new(Collection)", |run, args| {
        Ok(Value::object(
            class_to_make(args),
            State::List(run.items(&args[1])?),
        ))
    }),
    (
        "Collections::emptyList() List; Collections::singletonList(Object) List",
        |_, args| Ok(Value::list(args.to_vec())),
    ),
    ("List.get(int) E; List.elementAt(int) E", |_, args| {
        args[0].with_list(|items| Ok(items[place(&args[1], items.len())?].clone()))?
    }),
    ("List.set(int, E) E", |_, args| {
        args[0].with_list(|items| {
            let index = place(&args[1], items.len())?;
            Ok(std::mem::replace(&mut items[index], args[2].clone()))
        })?
    }),
    ("List.add(int, E)", |run, args| {
        insert(run, &args[0], &args[1], vec![args[2].clone()])
    }),
    ("List.addFirst(E)", |run, args| {
        insert(run, &args[0], &0.into(), vec![args[1].clone()])
    }),
    ("List.addAll(int, Collection) boolean", |run, args| {
        let more = run.items(&args[2])?;
        insert(run, &args[0], &args[1], more)
    }),
    ("List.remove(int) E", remove_at),
    ("List.removeFirst() E", |run, args| {
        remove_at(run, &[args[0].clone(), 0.into()])
    }),
    ("List.removeLast() E", |_, args| {
        present(args[0].with_list(Vec::pop)?)
    }),
    ("List.indexOf(Object) int", |run, args| {
        let items = run.items(&args[0])?;
        found(run.index_of(&items, &args[1])?)
    }),
    ("List.lastIndexOf(Object) int", |run, args| {
        let items = Vec::from_iter(run.items(&args[0])?.into_iter().rev());
        found(
            run.index_of(&items, &args[1])?
                .map(|back| items.len() - 1 - back),
        )
    }),
    ("List.subList(int, int) List<E>", |run, args| {
        let items = run.items(&args[0])?;
        let end = place(&args[2], items.len() + 1)?;
        Ok(Value::list(items[place(&args[1], end + 1)?..end].to_vec()))
    }),
    (
        "List.sort(Comparator<E>); Collections::sort(List);
         Collections::sort(List, Comparator<E>); Arrays::sort(Object[]);
         Arrays::sort(Object[], Comparator<E>)",
        |run, args| {
            let items = run.items(&args[0])?;
            let sorted = run.sorted(items, args.get(1).unwrap_or(&Value::Null))?;
            give(args[0].with_list(|items| *items = sorted)?)
        },
    ),
    ("Collections::reverse(List)", |run, args| {
        let length = args[0].with_list(|items| {
            items.reverse();
            items.len()
        })?;
        give(run.spend(length / 8)?)
    }),
];

fn place(index: &Value, length: usize) -> Outcome<usize> {
    position(Class::IndexOutOfBoundsException, index.int()?, length)
}

fn insert(run: &mut Run, list: &Value, index: &Value, more: Vec<Value>) -> Outcome {
    let (length, changes) = (run.size(list)?, !more.is_empty());
    let index = place(index, length + 1)?;
    run.spend_on_shifting(128 + length - index)?;
    list.with_list(|items| drop(items.splice(index..index, more)))?;
    give(changes)
}

pub fn remove_at(run: &mut Run, args: &[Value]) -> Outcome {
    let length = run.size(&args[0])?;
    let index = place(&args[1], length)?;
    run.spend_on_shifting(length - index)?;
    args[0].with_list(|items| items.remove(index))
}
