//! What every collection and every map can do, whichever class it has.

use super::classes::Class;
use super::fault::{Outcome, throw};
use super::key::{Key, pair};
use super::run::Run;
use super::value::{Part, State, Value};
use crate::parsers::rules::store::{Store, Value as Feature};

/// What an entry costs to keep, in steps, so that the step limit bounds memory too.
const STEPS_PER_ENTRY: usize = 8;

pub fn pairs_of(map: &Value, store: &Store) -> Outcome<Vec<(Value, Value)>> {
    if let Value::Features(id) = map {
        let entries = store.map(*id).entries().iter();
        return Ok(Vec::from_iter(
            entries.map(|(key, value)| (key.clone().into(), value.into())),
        ));
    }
    let class = map.class().unwrap_or(Class::Map);
    map.with_table(|table| table.pairs(class))
}

pub fn items_of(collection: &Value, store: &Store) -> Outcome<Vec<Value>> {
    if let Some((map, part)) = collection.peek(view) {
        let item = |(key, value)| match part {
            Part::Keys => key,
            Part::Values => value,
            Part::Entries => Value::object(Class::Entry, State::Entry(key, value)),
        };
        return Ok(pairs_of(&map, store)?.into_iter().map(item).collect());
    }
    if matches!(collection, Value::Only(Class::AnnotationSet)) {
        let mut ids = Vec::from_iter(store.all());
        ids.sort_by_key(|&id| store.get(id).region.start);
        return Ok(ids.into_iter().map(Value::Annotation).collect());
    }
    let class = collection.class().unwrap_or(Class::Collection);
    collection.state(Class::Collection, |state| match state {
        State::List(items) => Some(items.clone()),
        State::Table(table) => Some(table.pairs(class).into_iter().map(|it| it.0).collect()),
        State::Annotations(set) => Some(set.ids.iter().copied().map(Value::Annotation).collect()),
        _ => None,
    })
}

fn view(state: &mut State) -> Option<(Value, Part)> {
    match state {
        State::View(map, part) => Some((map.clone(), *part)),
        _ => None,
    }
}

fn is_table(value: &Value) -> bool {
    value.peek(|state| Some(matches!(state, State::Table(_)))) == Some(true)
}

impl Run<'_> {
    pub fn items(&mut self, collection: &Value) -> Outcome<Vec<Value>> {
        let items = items_of(collection, self.store)?;
        self.spend(items.len())?;
        Ok(items)
    }

    pub fn pairs(&mut self, map: &Value) -> Outcome<Vec<(Value, Value)>> {
        let pairs = pairs_of(map, self.store)?;
        self.spend(pairs.len())?;
        Ok(pairs)
    }

    /// Of a collection or a map.
    pub fn size(&mut self, container: &Value) -> Outcome<usize> {
        let known = container.peek(|state| match state {
            State::List(items) => Some(items.len()),
            State::Table(table) => Some(table.len()),
            State::Annotations(set) => Some(set.ids.len()),
            _ => None,
        });
        match (container, known) {
            (_, Some(size)) => Ok(size),
            (Value::Features(id), _) => Ok(self.store.map(*id).entries().len()),
            _ => Ok(self.items(container)?.len()),
        }
    }

    pub fn index_of(&mut self, items: &[Value], wanted: &Value) -> Outcome<Option<usize>> {
        let wanted = self.key(wanted)?;
        for (index, item) in items.iter().enumerate() {
            if self.key(item)? == wanted {
                return Ok(Some(index));
            }
        }
        Ok(None)
    }

    pub fn contains(&mut self, collection: &Value, item: &Value) -> Outcome<bool> {
        match (collection.peek(view), item) {
            (Some((map, Part::Keys)), _) => Ok(self.look_up(&map, item)?.is_some()),
            _ if is_table(collection) => Ok(self.look_up(collection, item)?.is_some()),
            (_, Value::Annotation(id)) if collection.is_a(Class::AnnotationSet) => {
                self.has_member(collection, *id)
            }
            _ => {
                let items = self.items(collection)?;
                Ok(self.index_of(&items, item)?.is_some())
            }
        }
    }

    /// Whether that changed the collection.
    pub fn add(&mut self, collection: &Value, item: &Value) -> Outcome<bool> {
        if collection.is_a(Class::AnnotationSet) {
            self.set_membership(collection, item.annotation()?, true)
        } else if is_table(collection) {
            Ok(self.put(collection, item, &Value::Null)?.is_none())
        } else if collection.peek(view).is_some() {
            let message = "add to the map itself";
            Err(throw(Class::UnsupportedOperationException, message))
        } else {
            self.spend(2)?;
            collection.with_list(|items| items.push(item.clone()))?;
            Ok(true)
        }
    }

    /// Removes the first that equals `item`, and tells whether there was one.
    pub fn remove(&mut self, collection: &Value, item: &Value) -> Outcome<bool> {
        if collection.is_a(Class::AnnotationSet) {
            return match item {
                Value::Annotation(id) => self.set_membership(collection, *id, false),
                _ => Ok(false),
            };
        }
        let (map, key) = match collection.peek(view) {
            Some((map, Part::Keys)) => (map, Some(item.clone())),
            Some((map, Part::Entries)) => (map, item.peek(pair).map(|pair| pair.0)),
            Some((map, Part::Values)) => {
                let (mut keys, values): (Vec<_>, Vec<_>) = self.pairs(&map)?.into_iter().unzip();
                let index = self.index_of(&values, item)?;
                (map, index.map(|index| keys.swap_remove(index)))
            }
            None if is_table(collection) => (collection.clone(), Some(item.clone())),
            None => {
                let items = self.items(collection)?;
                let index = self.index_of(&items, item)?;
                let removed = collection.with_list(|items| index.map(|it| items.remove(it)))?;
                return Ok(removed.is_some());
            }
        };
        match key {
            Some(key) => Ok(self.take(&map, &key)?.is_some()),
            None => Ok(false),
        }
    }

    /// Removes the items that `is_unwanted` picks, and tells whether there were any.
    pub fn remove_where(
        &mut self,
        collection: &Value,
        mut is_unwanted: impl FnMut(&mut Self, &Value) -> Outcome<bool>,
    ) -> Outcome<bool> {
        let (mut kept, mut unwanted) = (Vec::new(), Vec::new());
        for item in self.items(collection)? {
            match is_unwanted(self, &item)? {
                true => unwanted.push(item),
                false => kept.push(item),
            }
        }
        if collection.is_a(Class::List) {
            collection.with_list(|items| *items = kept)?;
        } else {
            for item in &unwanted {
                self.remove(collection, item)?;
            }
        }
        Ok(!unwanted.is_empty())
    }

    fn key_in(&mut self, table: &Value, key: &Value) -> Outcome<Key> {
        if !table.with_table(|table| table.is_by_offset)? {
            return self.key(key);
        }
        let region = self.store.get(key.annotation()?).region;
        let ends = [region.start, region.end].map(|end| Key::Scalar(Class::Node, end.into()));
        Ok(Key::List(ends.into()))
    }

    pub fn look_up(&mut self, map: &Value, key: &Value) -> Outcome<Option<Value>> {
        let Value::Features(id) = map else {
            let key = self.key_in(map, key)?;
            return map.with_table(|table| table.get(&key));
        };
        let name = self.string(key)?;
        self.spend_on_shifting(self.store.map(*id).entries().len() * 16)?;
        let feature = self.store.map(*id).get(&name);
        let value = feature.map(Value::from);
        // A list from the input becomes Java's, so that a change to it shows in the feature.
        if let (Some(Feature::Json(_)), Some(value)) = (feature, &value) {
            self.store.map_mut(*id).put(name, value.to_feature());
        }
        Ok(value)
    }

    /// Returns the value that the key had.
    pub fn put(&mut self, map: &Value, key: &Value, value: &Value) -> Outcome<Option<Value>> {
        self.spend(STEPS_PER_ENTRY)?;
        let Value::Features(id) = map else {
            let identity = self.key_in(map, key)?;
            return map.with_table(|table| table.put(identity, key.clone(), value.clone()));
        };
        let name = self.string(key)?;
        self.spend_on_shifting(self.store.map(*id).entries().len() * 16)?;
        let old = self.store.map_mut(*id).put(name, value.to_feature());
        Ok(old.as_ref().map(Value::from))
    }

    pub fn put_all(&mut self, map: &Value, from: &Value) -> Outcome<()> {
        for (key, value) in self.pairs(from)? {
            self.put(map, &key, &value)?;
        }
        Ok(())
    }

    /// Removes a key, and returns the value that it had.
    pub fn take(&mut self, map: &Value, key: &Value) -> Outcome<Option<Value>> {
        let Value::Features(id) = map else {
            let key = self.key_in(map, key)?;
            return map.with_table(|table| table.remove(&key));
        };
        let name = self.string(key)?;
        self.spend_on_shifting(self.store.map(*id).entries().len() * 16)?;
        let old = self.store.map_mut(*id).remove(&name);
        Ok(old.as_ref().map(Value::from))
    }

    /// Whether `map` has every key of `part`, with an equal value.
    pub fn subsumes(&mut self, map: &Value, part: &Value) -> Outcome<bool> {
        if part.is_null() {
            return Ok(true);
        }
        for (key, wanted) in self.pairs(part)? {
            let found = self.look_up(map, &key)?.unwrap_or_default();
            if !self.are_equal(&found, &wanted)? {
                return Ok(false);
            }
        }
        Ok(true)
    }
}
