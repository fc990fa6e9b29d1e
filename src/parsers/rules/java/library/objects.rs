//! What every object can do; comparators; exceptions.

use super::surroundings::print;
use super::{Methods, class_to_make, give};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::Outcome;
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::value::{State, Value};

pub const METHODS: Methods = &[
    (
        "Object.equals(Object) boolean; Objects::equals(Object, Object) boolean",
        |run, args| give(run.are_equal(&args[0], &args[1])?),
    ),
    ("Object.hashCode() int", |run, args| {
        give(run.key(&args[0])?.hash_code())
    }),
    (
        "Object.toString() String; Objects::toString(Object) String;
         Integer::toString(int) String; Long::toString(long) String;
         Double::toString(double) String; Boolean::toString(boolean) String;
         Character::toString(char) String; String::valueOf(Object) String;
         Arrays::toString(Object[]) String",
        |run, args| give(run.string(&args[0])?),
    ),
    // A class is its full name.
    ("Object.getClass() Class", |_, args| {
        give(args[0].class().map(Class::full_name))
    }),
    ("Class.getName() String", super::receiver),
    ("Class.getSimpleName() String", |_, args| {
        give(args[0].text()?.rsplit('.').next())
    }),
    ("Objects::isNull(Object) boolean", |_, args| {
        give(args[0].is_null())
    }),
    ("Objects::nonNull(Object) boolean", |_, args| {
        give(!args[0].is_null())
    }),
    (
        "Comparable.compareTo(Object) int; Integer::compare(int, int) int;
         Long::compare(long, long) int; Double::compare(double, double) int;
         Boolean::compare(boolean, boolean) int",
        |run, args| give(run.compare(&Value::Null, &args[0], &args[1])? as i32),
    ),
    ("Comparator.compare(E, E) int", |run, args| {
        give(run.compare(&args[0], &args[1], &args[2])? as i32)
    }),
    ("OffsetComparator::new()", super::receiver),
    (
        "Comparator.reversed() Comparator<E>; Collections::reverseOrder() Comparator;
         Collections::reverseOrder(Comparator) Comparator; Comparator::reverseOrder() Comparator",
        |_, args| {
            let inner = args.first().cloned().unwrap_or_default();
            Ok(Value::object(Class::Comparator, State::Reversed(inner)))
        },
    ),
    (
        "Predicate.test(E) boolean; Consumer.accept(E); BiConsumer.accept(K, V);
         Function.apply(K) V",
        |run, args| run.apply(&args[0], &args[1..]),
    ),
    (
        "Throwable::new(); Throwable::new(String); Throwable::new(Throwable);
         Throwable::new(String, Throwable)",
        new_exception,
    ),
    (
        "Throwable.getMessage() String; Throwable.getLocalizedMessage() String",
        |_, args| Ok(message_and_cause(&args[0])?.0),
    ),
    ("Throwable.getCause() Throwable", |_, args| {
        Ok(message_and_cause(&args[0])?.1)
    }),
    (
        "Throwable.printStackTrace(); Throwable.printStackTrace(PrintStream)",
        |run, args| print(run, &args[..1], "\n"),
    ),
];

fn new_exception(run: &mut Run, args: &[Value]) -> Outcome {
    let cause = args[1..].iter().find(|each| each.is_a(Class::Throwable));
    let message = match args.get(1) {
        None | Some(Value::Null) => Value::Null,
        Some(first) => run.string(first)?.into(),
    };
    let cause = cause.cloned().unwrap_or_default();
    run.spend(8)?;
    Ok(Value::object(
        class_to_make(args),
        State::Exception { message, cause },
    ))
}

fn message_and_cause(exception: &Value) -> Outcome<(Value, Value)> {
    exception.state(Class::Throwable, |state| match state {
        State::Exception { message, cause } => Some((message.clone(), cause.clone())),
        _ => None,
    })
}
