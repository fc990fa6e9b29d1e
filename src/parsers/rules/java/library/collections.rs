//! What lists and sets have in common, and `Collections`.

use std::cmp::Ordering;

use super::{Methods, class_to_make, give, receiver, spread};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::{Outcome, throw};
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::table::Table;
use crate::parsers::rules::java::value::{State, Value};

pub const METHODS: Methods = &[
    (
        "HashSet::new(); HashSet::new(int); TreeSet::new()",
        |_, args| Ok(new_table(class_to_make(args))),
    ),
    (
        "HashSet::new(Collection); TreeSet::new(Collection)",
        |run, args| {
            let items = run.items(&args[1])?;
            set_of(run, class_to_make(args), &items)
        },
    ),
    ("TreeSet::new(OffsetComparator)", |_, _| {
        let set = new_table(Class::TreeSet);
        set.with_table(|table| table.is_by_offset = true)?;
        Ok(set)
    }),
    (
        "Set::of(Object...) Set<E>; Collections::singleton(Object) Set;
         Collections::emptySet() Set",
        |run, args| {
            let items = spread(run, args)?;
            set_of(run, Class::LinkedHashSet, &items)
        },
    ),
    ("Collection.size() int; Map.size() int", size),
    (
        "Collection.isEmpty() boolean; Map.isEmpty() boolean",
        |run, args| give(run.size(&args[0])? == 0),
    ),
    ("Collection.contains(Object) boolean", |run, args| {
        give(run.contains(&args[0], &args[1])?)
    }),
    ("Collection.containsAll(Collection) boolean", |run, args| {
        let items = run.items(&args[1])?;
        give(count(&items, |item| run.contains(&args[0], item))? == items.len())
    }),
    (
        "Collections::disjoint(Collection, Collection) boolean",
        |run, args| give(count(&run.items(&args[1])?, |item| run.contains(&args[0], item))? == 0),
    ),
    (
        "Collections::frequency(Collection, Object) int",
        |run, args| {
            give(count(&run.items(&args[0])?, |item| {
                run.are_equal(&args[1], item)
            })?)
        },
    ),
    ("Collection.add(E) boolean; List.addLast(E)", |run, args| {
        give(run.add(&args[0], &args[1])?)
    }),
    ("Collection.addAll(Collection) boolean", |run, args| {
        give(count(&run.items(&args[1])?, |item| run.add(&args[0], item))? > 0)
    }),
    (
        "Collections::addAll(Collection, Object...) boolean",
        |run, args| give(count(&spread(run, &args[1..])?, |item| run.add(&args[0], item))? > 0),
    ),
    ("Collection.remove(Object) boolean", |run, args| {
        give(run.remove(&args[0], &args[1])?)
    }),
    (
        "Collection.removeAll(Collection) boolean",
        |run, args| match args[0].is_a(Class::Set) {
            true => give(count(&run.items(&args[1])?, |item| run.remove(&args[0], item))? > 0),
            false => give(run.remove_where(&args[0], |run, item| run.contains(&args[1], item))?),
        },
    ),
    ("Collection.retainAll(Collection) boolean", |run, args| {
        give(run.remove_where(&args[0], |run, item| Ok(!run.contains(&args[1], item)?))?)
    }),
    ("Collection.removeIf(Predicate<E>) boolean", |run, args| {
        let is_unwanted = |run: &mut Run, item: &Value| {
            run.apply(&args[1], std::slice::from_ref(item))?.boolean()
        };
        give(run.remove_where(&args[0], is_unwanted)?)
    }),
    ("Collection.clear()", |run, args| {
        give(run.remove_where(&args[0], |_, _| Ok(true))?)
    }),
    ("SortedSet.first() E; List.getFirst() E", |run, args| {
        present(run.items(&args[0])?.into_iter().next())
    }),
    ("SortedSet.last() E; List.getLast() E", |run, args| {
        present(run.items(&args[0])?.pop())
    }),
    (
        "Collections::max(Collection) E; Collections::max(Collection, Comparator<E>) E",
        |run, args| extreme(run, args, Ordering::Greater),
    ),
    (
        "Collections::min(Collection) E; Collections::min(Collection, Comparator<E>) E",
        |run, args| extreme(run, args, Ordering::Less),
    ),
    (
        "Collections::unmodifiableList(List) List<E>; Collections::unmodifiableSet(Set) Set<E>",
        receiver,
    ),
];

pub fn size(run: &mut Run, args: &[Value]) -> Outcome {
    give(run.size(&args[0])?)
}

pub fn new_table(class: Class) -> Value {
    Value::object(class, State::Table(Table::default()))
}

fn set_of(run: &mut Run, class: Class, items: &[Value]) -> Outcome {
    let set = new_table(class);
    count(items, |item| run.add(&set, item))?;
    Ok(set)
}

/// Does `work` on each item, and counts those for which it answers yes.
fn count(items: &[Value], mut work: impl FnMut(&Value) -> Outcome<bool>) -> Outcome<usize> {
    items.iter().map(|item| work(item).map(usize::from)).sum()
}

pub fn present(item: Option<Value>) -> Outcome {
    item.ok_or_else(|| throw(Class::NoSuchElementException, "it is empty"))
}

fn extreme(run: &mut Run, args: &[Value], side: Ordering) -> Outcome {
    let comparator = args.get(1).cloned().unwrap_or_default();
    let mut items = run.items(&args[0])?.into_iter();
    let mut best = present(items.next())?;
    for item in items {
        if run.compare(&comparator, &item, &best)? == side {
            best = item;
        }
    }
    Ok(best)
}
