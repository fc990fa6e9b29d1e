//! Adds up a sum of money from its amount, its scale and its coins.

use super::{Quantity, number, signed, unit_of};
use crate::parsers::entity::grammar::Found;

/// How many of a coin make one unit, unless its tag says otherwise.
const USUAL_COINS: f64 = 100.0;

pub fn read(found: &Found) -> Option<Quantity> {
    let tags = unit_of(found)?;
    let (name, code) = (tags.text_of("unit")?, tags.text_of("iso"));
    // Without a sum, most codes are some other abbreviation.
    if found.has("not_code") && code.is_some_and(|code| code.eq_ignore_ascii_case(tags.text)) {
        return None;
    }
    let amount = match found.get("amount") {
        Some(amount) => {
            let whole = scaled(number::value(amount)?, scale(found, tags))?;
            Some(signed(found, with_coins(whole, found, tags)?)?)
        }
        None => None,
    };
    Some(Quantity {
        type_name: "currency",
        amount,
        is_compound: found.has("coins"),
        unit: name.to_owned(),
        label: code.map_or_else(|| name.to_lowercase(), str::to_owned),
        detail: code.map(|code| ("isoCurrency", code.to_owned())),
    })
}

/// The power of ten that the m of $5m or the M of MUSD stands for.
fn scale(found: &Found, tags: &Found) -> i32 {
    let of_unit = match tags.text.chars().next().filter(|_| tags.has("multiple")) {
        None => 0,
        Some('m' | 'M') => 6,
        Some('b' | 'B') => 9,
        Some(_) => 3,
    };
    let written = found
        .all("scale")
        .filter_map(|tag| tag.text.parse::<i32>().ok());
    of_unit + written.sum::<i32>()
}

/// Moves the decimal point, since multiplying would turn 4.1m into 4099999.9999999995.
fn scaled(amount: f64, power: i32) -> Option<f64> {
    match power {
        0 => Some(amount),
        _ => format!("{amount}e{power}").parse().ok(),
    }
}

/// How many of `coin` make one of the currency, if it is one of its coins.
fn coins_in_one(tags: &Found, coin: &str) -> Option<f64> {
    tags.all("minor")
        .find_map(|minor| match minor.text.strip_prefix(coin)? {
            "" => Some(USUAL_COINS),
            rest => rest.strip_prefix('/')?.parse().ok(),
        })
}

/// Adds the coins that follow. Each must be smaller than the last, and less than one of it.
fn with_coins(whole: f64, found: &Found, tags: &Found) -> Option<f64> {
    let named = found.all("coins").map(|coins| {
        let per = coins_in_one(tags, coins.get("unit")?.text_of("unit")?)?;
        Some((number::value(coins.get("amount")?)?, per))
    });
    let odd = found.all("odd").map(|odd| {
        let has_coins = tags.has("minor") && !found.has("scale");
        Some((number::value(odd)?, USUAL_COINS)).filter(|_| has_coins)
    });
    let (mut count, mut per_unit) = (whole, 1.0);
    for part in named.chain(odd) {
        let (coins, per) = part?;
        let step = per / per_unit;
        if count.fract() != 0.0 || step <= 1.0 || coins >= step {
            return None;
        }
        (count, per_unit) = (count * step + coins, per);
    }
    Some(count / per_unit)
}
