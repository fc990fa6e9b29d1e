//! What the editing tools share: which matches they take, and the edits that they hand back.

use crate::document::{Content, Displayed, Edit};
use crate::pattern::{Context, Error};
use crate::plural::counted;
use crate::region::{Region, RegionSet};

/// The matches that can all be edited at once.
pub struct Targets {
    /// In order and disjoint.
    pub regions: Vec<Region>,
    pub passed_over: usize,
}

impl Targets {
    /// Of matches that nest, the outermost; of those that overlap, the earliest.
    pub fn among(matches: &RegionSet) -> Self {
        let mut regions: Vec<Region> = Vec::new();
        for &region in matches.outermost().iter() {
            if regions.last().is_none_or(|last| last.end <= region.start) {
                regions.push(region);
            }
        }
        Self {
            passed_over: matches.len() - regions.len(),
            regions,
        }
    }
}

/// The work of an editing tool, not yet applied.
#[derive(Default)]
pub struct Change {
    /// In order and disjoint. A match may have several. Empty if the text would stay as it is.
    pub edits: Vec<Edit>,
    /// How many matches were taken.
    pub taken: usize,
    /// How many were left because they nest in or overlap another.
    pub passed_over: usize,
    /// How many of those taken lack one of the template's keys.
    pub incomplete: usize,
}

impl Change {
    /// Every tool's edits pass through here. Those that would change nothing are dropped.
    pub(super) fn new(
        context: &Context,
        targets: &Targets,
        mut edits: Vec<Edit>,
    ) -> Result<Self, Error> {
        context.cancel.check()?;
        let document = context.names.document();
        if let Some(displayed) = context.names.displayed(&context.cancel)? {
            edits = around_markup(&edits, &displayed);
        }
        edits.retain(|edit| match &edit.content {
            Content::Moved(from) => *from != edit.region,
            Content::Text(text) => {
                text != document.slice(edit.region) || text.contains(['\n', '\u{fffd}'])
            }
        });
        Ok(Self {
            edits,
            taken: targets.regions.len(),
            passed_over: targets.passed_over,
            incomplete: 0,
        })
    }

    /// What the user should be told besides the result.
    pub fn notes(&self) -> Vec<String> {
        let mut notes = Vec::new();
        if self.passed_over > 0 {
            let count = counted(self.passed_over, "match");
            notes.push(format!("passed over {count} inside or overlapping another"));
        }
        if self.incomplete > 0 {
            let count = counted(self.incomplete, "match");
            notes.push(format!("a key of the template found nothing in {count}"));
        }
        notes
    }
}

/// The same edits for the rendered view: new text is escaped, and no markup is cut or orphaned.
fn around_markup(edits: &[Edit], displayed: &Displayed) -> Vec<Edit> {
    let mut safe = Vec::new();
    // The edits of one match are a replacement, and insertions at its end.
    for group in edits.chunk_by(|edit, next| next.region == Region::empty_at(edit.region.end)) {
        let target = group[0].region;
        if matches!(group, [Edit { content: Content::Moved(from), .. }] if *from == target) {
            continue;
        }
        let mut contents = group.iter().flat_map(|edit| match &edit.content {
            Content::Text(text) => {
                vec![Content::Text(displayed.escaped(text, target).into_owned())]
            }
            Content::Moved(from) => displayed
                .removable(*from)
                .into_iter()
                .map(Content::Moved)
                .collect(),
        });
        for region in displayed.removable(target) {
            safe.push(Edit {
                region,
                content: contents.next().unwrap_or(Content::Text(String::new())),
            });
            let region = Region::empty_at(region.end);
            safe.extend(contents.by_ref().map(|content| Edit { region, content }));
        }
    }
    safe
}
