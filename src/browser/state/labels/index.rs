//! The labels in the order of the text, so that drawing a cell is a binary search.

use crate::browser::layout::{Shade, Shades};
use crate::cancel::Cancel;
use crate::labels::Labels;
use crate::region::Region;

#[derive(Default)]
pub struct Index {
    named: Vec<(Region, String)>,
    shades: Shades,
}

/// The label that shows on a character: of several, the last to open.
#[derive(Clone, Copy)]
pub struct Cover<'a> {
    pub name: &'a str,
    pub region: Region,
    /// Whether another label has the character too.
    pub is_shared: bool,
}

impl Index {
    pub fn new(labels: &Labels) -> Self {
        let mut named: Vec<_> = labels
            .iter()
            .map(|label| (label.region, label.name.clone()))
            .collect();
        named.sort_unstable();
        let regions = named.iter().map(|(region, _)| *region).collect();
        Self {
            shades: Shades::new(&regions, &Cancel::default()).unwrap_or_default(),
            named,
        }
    }

    /// The names of the labels on exactly this region.
    pub fn names_on(&self, region: Region) -> impl Iterator<Item = &str> {
        let first = self.named.partition_point(|(each, _)| *each < region);
        self.named[first..]
            .iter()
            .take_while(move |(each, _)| *each == region)
            .map(|(_, name)| name.as_str())
    }

    pub fn has(&self, name: &str, region: Region) -> bool {
        self.names_on(region).any(|each| each == name)
    }

    pub fn cover(&self, character: Region) -> Option<Cover<'_>> {
        let (shade, region) = self.shades.first_in(character)?;
        let mut names = self.names_on(region);
        Some(Cover {
            name: names.next()?,
            region,
            is_shared: !matches!(shade, Shade::Outer(_)) || names.next().is_some(),
        })
    }
}
