//! Works out what the terms of a number come to.

use super::words::Term::{self, *};

/// The value of any number but an ordinal.
pub fn amount(terms: &[Term]) -> Option<f64> {
    let value = match terms {
        [Minus, rest @ ..] => -amount(rest)?,
        [Count(base), Raised, power @ ..] => base.powf(amount(power)?),
        [Count(factor), Exponent, power @ ..] | [Count(factor), Times, _, Raised, power @ ..] => {
            factor * 10f64.powf(amount(power)?)
        }
        _ => {
            if let Some((above, below)) = split(terms, Over) {
                whole(above)? / whole(below)?
            } else if let Some((before, after)) = split(terms, Point) {
                spoken_decimal(before, after)?
            } else if let Some(last) = terms.iter().rposition(is_fractional) {
                let end = last + 1 + usize::from(terms[last] == Slash);
                let (fraction, scales) = terms.split_at_checked(end)?;
                scaled_fraction(fraction, scales)?
            } else {
                whole(terms)?
            }
        }
    };
    value.is_finite().then_some(value)
}

/// The value of "twenty-first" or "21st".
pub fn rank(terms: &[Term]) -> Option<f64> {
    let counted = terms.iter().map(|&term| match term {
        Part(value) if value >= 100.0 => Scale(value),
        Part(value) => Count(value),
        _ => term,
    });
    whole(&Vec::from_iter(counted))
}

pub fn is_fractional(term: &Term) -> bool {
    matches!(term, Part(_) | Fraction(_) | Slash | Over)
}

fn split(terms: &[Term], separator: Term) -> Option<(&[Term], &[Term])> {
    let at = terms.iter().rposition(|&term| term == separator)?;
    Some((&terms[..at], &terms[at + 1..]))
}

/// The largest scale multiplies what is before it, and what is after it is added.
fn whole(terms: &[Term]) -> Option<f64> {
    let scales = terms
        .iter()
        .enumerate()
        .filter_map(|(at, term)| match term {
            Scale(scale) => Some((at, *scale)),
            _ => None,
        });
    let value = match (scales.max_by(|one, other| one.1.total_cmp(&other.1)), terms) {
        (Some((at, scale)), _) => {
            let count = if at == 0 { 1.0 } else { whole(&terms[..at])? };
            let rest = match &terms[at + 1..] {
                [] => 0.0,
                [And, rest @ ..] | rest => whole(rest)?,
            };
            count * scale + rest
        }
        (None, [Article]) => 1.0,
        (None, &[Count(count)]) => count,
        (None, &[Count(tens), Count(ones)]) if tens >= 20.0 && ones < 10.0 => tens + ones,
        _ => return None,
    };
    value.is_finite().then_some(value)
}

/// The product of the scales among the terms.
fn scale(terms: &[Term]) -> f64 {
    let factor = |term: &Term| if let Scale(scale) = term { *scale } else { 1.0 };
    terms.iter().map(factor).product()
}

/// "two point zero three million".
fn spoken_decimal(before: &[Term], after: &[Term]) -> Option<f64> {
    let mut digits = String::from("0.");
    for (at, term) in after.iter().enumerate() {
        match (term, after.get(at + 1)) {
            (Count(tens), Some(Count(_))) if *tens >= 20.0 => digits += &(tens / 10.0).to_string(),
            (Count(count), _) => digits += &count.to_string(),
            _ => {}
        }
    }
    let units = if before.is_empty() {
        0.0
    } else {
        whole(before)?
    };
    Some((units + digits.parse::<f64>().ok()?) * scale(after))
}

/// A fraction, perhaps after a whole number, and the scales that follow it.
fn scaled_fraction(terms: &[Term], scales: &[Term]) -> Option<f64> {
    let factor = scale(scales);
    let mixed = match terms {
        // The "and" of "one one hundred and fifth" is inside the denominator.
        [.., And, Part(below)] if *below != 2.0 => None,
        &[Count(tens), And, Count(ones), And, ref part @ ..] => {
            return Some((tens + ones + fraction(part)?) * factor);
        }
        [units @ .., Count(_), Slash, _] | [units @ .., Fraction(_)] if !units.is_empty() => {
            let part = &terms[units.len()..];
            Some((units.strip_suffix(&[And]).unwrap_or(units), part))
        }
        // "One hundred and thirty-two fifths" has no whole part.
        _ => split(terms, And).filter(|(_, part)| fraction(part).is_some_and(|part| part < 1.0)),
    };
    let Some((units, part)) = mixed else {
        return Some(fraction(terms)? * factor);
    };
    let (count, part) = (whole(units)?, fraction(part)?);
    Some(match units.last() {
        // "One billion and a half million".
        Some(&Scale(last)) if factor > 1.0 && last > factor => count + part * factor,
        // "Three million and a half" is half a million more.
        Some(&Scale(last)) if factor == 1.0 && last != 100.0 => count + part * last,
        _ => (count + part) * factor,
    })
}

/// The denominator is the shortest that leaves a numerator, but "thirty-fifths" stays whole.
fn fraction(terms: &[Term]) -> Option<f64> {
    let shortest = match *terms {
        [Fraction(value)] => return Some(value),
        [Count(above), Slash, Count(below)] => return Some(above / below),
        [Part(below)] => return Some(1.0 / below),
        [.., before, Count(tens), Part(ones)]
            if before != And && tens >= 20.0 && tens % 10.0 == 0.0 && ones < 10.0 =>
        {
            2
        }
        _ => 1,
    };
    (1..=terms.len().checked_sub(shortest)?)
        .rev()
        .find_map(|at| Some(whole(&terms[..at])? / rank(&terms[at..])?))
}
