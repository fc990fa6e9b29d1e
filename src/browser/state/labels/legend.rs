//! The names in use, each with its colour, its number key and its count. A name keeps its colour
//! and its key from one document to the next, so that fingers can learn them.

use std::collections::BTreeMap;

use ratatui::layout::Rect;
use unicode_width::UnicodeWidthStr;

use crate::browser::state::App;
use crate::labels::Labels;

const KEYS: usize = 9;
const MOST_ROWS: usize = 3;
/// The legend takes one row for each so many of the document.
const ROWS_FOR_ONE: usize = 6;

pub struct Entry {
    pub name: String,
    pub key: Option<usize>,
    /// In this document.
    pub count: usize,
    /// Higher for a name that was used later; 0 if it never was.
    used: usize,
}

impl Entry {
    /// What is shown in the name's colour, and what follows it.
    pub fn caption(&self) -> [String; 2] {
        let key = self.key.map(|key| format!(" {key}")).unwrap_or_default();
        [
            format!("{key} {} ", self.name),
            format!(" {}  ", self.count),
        ]
    }
}

#[derive(Default)]
pub struct Legend {
    /// In the order that they were met, which gives each its colour.
    entries: Vec<Entry>,
    pub stale: usize,
    pub area: Rect,
}

impl Legend {
    pub fn colour_of(&self, name: &str) -> Option<usize> {
        self.entries.iter().position(|entry| entry.name == name)
    }

    pub fn name_for(&self, key: usize) -> Option<&str> {
        let entry = self.entries.iter().find(|entry| entry.key == Some(key))?;
        Some(&entry.name)
    }

    /// Every name, the one used last first.
    pub fn by_recency(&self) -> Vec<&Entry> {
        let mut entries: Vec<_> = self.entries.iter().collect();
        entries.sort_by_key(|entry| std::cmp::Reverse(entry.used));
        entries
    }

    pub fn last_used(&self) -> Option<&str> {
        let entry = self.entries.iter().max_by_key(|entry| entry.used)?;
        (entry.used > 0).then_some(&entry.name)
    }

    /// The names in this document and those that were used, in the order of their keys.
    pub fn shown(&self) -> Vec<&Entry> {
        let mut shown: Vec<_> = self.entries.iter().collect();
        shown.retain(|entry| entry.count > 0 || (entry.used > 0 && entry.key.is_some()));
        shown.sort_by_key(|entry| entry.key.unwrap_or(usize::MAX));
        shown
    }

    pub fn stale_caption(&self) -> Option<String> {
        (self.stale > 0).then(|| format!("{} stale ", self.stale))
    }

    fn meet(&mut self, name: &str) -> usize {
        self.colour_of(name).unwrap_or_else(|| {
            let place = self.entries.len();
            self.entries.push(Entry {
                name: name.to_owned(),
                key: (place < KEYS).then_some(place + 1),
                count: 0,
                used: 0,
            });
            place
        })
    }

    pub(super) fn count(&mut self, labels: &Labels) {
        let mut counts = BTreeMap::new();
        for label in labels.iter() {
            *counts.entry(label.name.as_str()).or_default() += 1;
        }
        self.entries.iter_mut().for_each(|entry| entry.count = 0);
        for (name, count) in counts {
            let place = self.meet(name);
            self.entries[place].count = count;
        }
        self.stale = labels.stale().count();
    }

    /// Notes a use of `name`. If it has no key, it takes the one that has been idle longest.
    pub(super) fn note_use(&mut self, name: &str) {
        let place = self.meet(name);
        let latest = self.entries.iter().map(|entry| entry.used).max();
        self.entries[place].used = latest.unwrap_or(0) + 1;
        if self.entries[place].key.is_none() {
            let keyed = self.entries.iter_mut().filter(|entry| entry.key.is_some());
            let idlest = keyed.rev().min_by_key(|entry| entry.used);
            self.entries[place].key = idlest.and_then(|entry| entry.key.take());
        }
    }

    /// The entries on each row, in a legend of that width.
    pub fn rows(&self, width: u16) -> Vec<Vec<&Entry>> {
        let stale = self.stale_caption().map(|caption| caption.width());
        let room = usize::from(width).saturating_sub(1 + stale.unwrap_or(0));
        let mut rows: Vec<Vec<&Entry>> = stale.iter().map(|_| Vec::new()).collect();
        let mut taken = 0;
        for entry in self.shown() {
            let width = entry.caption().concat().width();
            taken += width;
            match rows.last_mut() {
                Some(row) if taken <= room || row.is_empty() => row.push(entry),
                _ => {
                    rows.push(vec![entry]);
                    taken = width;
                }
            }
        }
        rows
    }
}

/// Takes the legend's rows from the foot of the document.
pub fn make_room(app: &mut App) {
    let (areas, legend) = (&mut app.areas, &mut app.labelling.legend);
    let whole = areas.document.union(areas.scrollbar);
    let most = (usize::from(whole.height) / ROWS_FOR_ONE).min(MOST_ROWS);
    let height = legend.rows(whole.width).len().min(most) as u16;
    for area in [
        &mut areas.document,
        &mut areas.gutter,
        &mut areas.text,
        &mut areas.scrollbar,
    ] {
        area.height = area.height.saturating_sub(height);
    }
    legend.area = Rect::new(whole.x, whole.bottom() - height, whole.width, height);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_tenth_name_takes_the_idlest_key_and_the_others_keep_theirs() {
        let mut legend = Legend::default();
        for name in "a b c d e f g h i a j".split(' ') {
            legend.note_use(name);
        }
        let names: String = (1..=KEYS).filter_map(|key| legend.name_for(key)).collect();
        assert_eq!(names, "ajcdefghi");
        assert_eq!(legend.last_used(), Some("j"));
    }
}
