//! On a rendered page, a selection looks the same as any element that displays just its text, and
//! the user may mean either. Each reading gets its offers.

use crate::cancel::{Cancel, Cancelled};
use crate::document::Displayed;
use crate::parsers::Structure;
use crate::pattern::{Name, Names, Options};
use crate::region::Region;
use crate::tools::infer::{Examples, Offer, infer};

const OFFERS_PER_READING: usize = 4;

/// The offers for whatever the examples may mean, best first.
pub fn offers(
    structure: &Structure,
    options: &Options,
    examples: &Examples,
    cancel: &Cancel,
) -> Result<Vec<Offer>, Cancelled> {
    let Some(page) = structure.displayed(cancel)? else {
        return infer(structure, options, examples, cancel);
    };
    let elements = structure
        .lookup(&Name::within("HTML", "Element"), cancel)?
        .regions;
    // The elements that look like `region`, the outermost first, and last its bare text.
    let lookalikes = |region: Region| {
        let look = seen(&page, region);
        if look.is_empty() {
            return vec![region];
        }
        let near = elements.iter().copied().filter(|it| it.crosses(region));
        let mut alike: Vec<Region> = near.filter(|&it| seen(&page, it) == look).collect();
        alike.sort_by_key(|it| std::cmp::Reverse(it.len()));
        alike.push(page.view().to_source(look));
        alike
    };
    let unwanted = examples.unwanted.iter();
    let unwanted: Vec<Region> = unwanted
        .flat_map(|&it| [lookalikes(it), vec![it]].concat())
        .collect();
    let alike: Vec<Vec<Region>> = examples.wanted.iter().map(|&it| lookalikes(it)).collect();
    let reading = |pick: fn(usize) -> usize| alike.iter().map(|it| it[pick(it.len())]).collect();
    let readings: [Vec<Region>; 4] = [
        reading(|count| count.saturating_sub(2)),
        reading(|_| 0),
        reading(|count| count - 1),
        examples.wanted.clone(),
    ];

    let mut lists = Vec::new();
    for (index, wanted) in readings.iter().enumerate() {
        if !readings[..index].contains(wanted) {
            let (wanted, unwanted) = (wanted.clone(), unwanted.clone());
            lists.push(infer(
                structure,
                options,
                &Examples { wanted, unwanted },
                cancel,
            )?);
        }
    }
    // The reading with the simplest account is the likeliest.
    lists.sort_by_key(|list| list.first().map(|best| best.pattern.len()));
    let look = |offer: &Offer| Vec::from_iter(offer.matches.iter().map(|&it| seen(&page, it)));
    let (mut offers, mut looks) = (Vec::new(), Vec::new());
    for offer in lists
        .into_iter()
        .flat_map(|list| list.into_iter().take(OFFERS_PER_READING))
    {
        let look = look(&offer);
        if !looks.contains(&look) {
            looks.push(look);
            offers.push(offer);
        }
    }
    Ok(offers)
}

/// Where `region` is in the displayed text, without the blanks at its ends.
fn seen(page: &Displayed, region: Region) -> Region {
    let shown = page.view().shown(region).range();
    let text = page.view().text()[shown.clone()].trim_start();
    let start = shown.end - text.len();
    Region::from(start..start + text.trim_end().len())
}
