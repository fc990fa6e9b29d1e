//! Which matches are sorted together, when sorting stays within the regions of another pattern.

use super::Order;
use crate::pattern::{Context, Error};
use crate::region::{Region, RegionSet};
use crate::tools::homes::homes;

pub(super) struct Groups<'a> {
    text: &'a str,
    /// None: all matches are one group.
    scopes: Option<RegionSet>,
    /// The matches that belong to a group.
    pub members: RegionSet,
}

impl<'a> Groups<'a> {
    pub fn find(context: &Context<'a>, matches: &RegionSet, order: &Order) -> Result<Self, Error> {
        let text = context.names.document().text();
        let Some(within) = &order.within else {
            return Ok(Self {
                text,
                scopes: None,
                members: matches.clone(),
            });
        };
        let scopes = within.find(context)?.regions().clone();
        let homes = homes(text, &scopes, matches);
        // A match that is a whole scope stands aside for the matches inside it.
        let is_member = |&index: &usize| {
            let region = matches[index];
            let holds_more = (matches.get(index + 1)).is_some_and(|&next| region.covers(next));
            homes[index].is_some_and(|home| !(holds_more && region.covers(scopes[home])))
        };
        let members = (0..matches.len()).filter(is_member);
        Ok(Self {
            text,
            members: members.map(|index| matches[index]).collect(),
            scopes: Some(scopes),
        })
    }

    /// A number for the group of each of `regions`, which are in order.
    pub fn of_each(&self, regions: &[Region]) -> Vec<usize> {
        match &self.scopes {
            None => vec![0; regions.len()],
            Some(scopes) => (homes(self.text, scopes, regions).into_iter())
                .map(|home| home.unwrap_or(scopes.len()))
                .collect(),
        }
    }
}
