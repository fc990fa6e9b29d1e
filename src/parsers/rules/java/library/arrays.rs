//! Arrays.

use super::{Methods, spread};
use crate::parsers::rules::java::classes::Class;
use crate::parsers::rules::java::fault::{Outcome, position, throw};
use crate::parsers::rules::java::run::Run;
use crate::parsers::rules::java::value::Value;

const OUT_OF_BOUNDS: Class = Class::ArrayIndexOutOfBoundsException;

pub const METHODS: Methods = &[
    (
        "Arrays::asList(Object...) List<E>; List::of(Object...) List<E>",
        |run, args| Ok(Value::list(spread(run, args)?)),
    ),
    (
        "Collection.toArray() Object[]; Collection.toArray(Object[]) E[]; Array.clone() E[]",
        |run, args| Ok(Value::array(run.items(&args[0])?)),
    ),
];

pub fn of_items(run: &mut Run, args: &[Value]) -> Outcome {
    run.spend(args.len())?;
    Ok(Value::array(args.to_vec()))
}

/// `args` are the value that fills it, and the size of each dimension.
pub fn of_sizes(run: &mut Run, args: &[Value]) -> Outcome {
    filled(run, &args[0], &args[1..])
}

fn filled(run: &mut Run, filling: &Value, sizes: &[Value]) -> Outcome {
    let Some((size, inner)) = sizes.split_first() else {
        return Ok(filling.clone());
    };
    let size = size.int()?;
    if size < 0 {
        return Err(throw(Class::NegativeArraySizeException, size.to_string()));
    }
    run.spend(4 + size as usize)?;
    let items = (0..size).map(|_| filled(run, filling, inner));
    Ok(Value::array(items.collect::<Outcome<_>>()?))
}

pub fn element(_: &mut Run, args: &[Value]) -> Outcome {
    let index = args[1].int()?;
    args[0].with_list(|items| Ok(items[position(OUT_OF_BOUNDS, index, items.len())?].clone()))?
}

pub fn set_element(_: &mut Run, args: &[Value]) -> Outcome {
    let index = args[1].int()?;
    args[0].with_list(|items| {
        let place = position(OUT_OF_BOUNDS, index, items.len())?;
        items[place] = args[2].clone();
        Ok(args[2].clone())
    })?
}
