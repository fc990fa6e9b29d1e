//! The text that excerpts are cut from, with the matches placed in it: what a page displays, or
//! the source if some match displays nothing.

use crate::document::{Document, View};
use crate::pattern::Matches;
use crate::region::{Offset, Region, RegionSet};

pub struct Listing<'a> {
    pub text: &'a str,
    pub regions: RegionSet,
    /// Each doubtful match with a clause that it breaks, in order.
    pub doubts: Vec<(Region, &'a str)>,
    view: Option<&'a View>,
}

impl<'a> Listing<'a> {
    pub fn new(document: &'a Document, matches: &'a Matches) -> Self {
        let (found, wording) = (matches.regions(), matches.wording());
        let displayed = wording
            .displayed()
            .filter(|_| found.iter().all(|&region| wording.is_displayed(region)));
        let place = |region| displayed.map_or(region, |displayed| displayed.shown(region));
        let doubts = found.iter().flat_map(|&region| {
            matches
                .doubts(region)
                .map(move |clause| (place(region), clause))
        });
        let mut doubts = Vec::from_iter(doubts);
        doubts.sort_by_key(|doubt| doubt.0);
        let view = displayed.map(|displayed| displayed.view());
        Self {
            text: view.map_or(document.text(), View::text),
            regions: view.map_or_else(
                || found.clone(),
                |_| found.iter().copied().map(place).collect(),
            ),
            doubts,
            view,
        }
    }

    pub fn is_doubtful(&self, region: Region) -> bool {
        self.doubts
            .binary_search_by_key(&region, |doubt| doubt.0)
            .is_ok()
    }

    /// Where a position of the text lies in the file, since line numbers are the file's.
    pub fn source_of(&self, offset: Offset) -> Offset {
        self.view.map_or(offset, |view| {
            view.to_source(Region::empty_at(offset)).start
        })
    }
}
