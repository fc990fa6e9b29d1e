//! Works out the weights of facts.

use super::evaluate::BYTES_PER_STEP;
use super::model::{Division, Path, Weight};
use super::run::Run;
use crate::parsers::rules::error::RunError;

impl Run<'_> {
    /// An annotator weighs every match, so what does not depend on the match is worked out once.
    pub fn weigh(&mut self, weight: &Weight) -> Result<f64, RunError> {
        let path = match weight {
            Weight::Constant(number) => return Ok(*number),
            Weight::Quotient(first, divisors) => {
                let mut result = self.weigh(first)?;
                for (division, divisor) in divisors {
                    result = divide(result, *division, self.weigh(divisor)?);
                }
                return Ok(result);
            }
            Weight::Size(path) => path,
            Weight::Count(search) | Weight::Coverage(search) | Weight::LargestMatch(search) => {
                &search.path
            }
        };
        let key = std::ptr::from_ref(weight).addr();
        if let Some(known) = self.measures.get(&key) {
            return Ok(*known);
        }
        let reads = self.reads_of_scope;
        let measure = self.measure(weight, path)? as f64;
        if reads == self.reads_of_scope && self.scope.facts(&path.0[0]).is_none() {
            self.measures.insert(key, measure);
        }
        Ok(measure)
    }

    fn measure(&mut self, function: &Weight, path: &Path) -> Result<usize, RunError> {
        let sizes = match function {
            Weight::Count(search) | Weight::Coverage(search) | Weight::LargestMatch(search) => {
                self.sizes(search, usize::MAX)?
            }
            _ => {
                let facts = self.facts(path)?;
                let bytes: usize = facts.iter().map(|fact| fact.value.range().len()).sum();
                self.spend(bytes / BYTES_PER_STEP)?;
                Vec::from_iter(facts.iter().map(|fact| fact.value.text().chars().count()))
            }
        };
        Ok(match function {
            Weight::Count(_) => sizes.len(),
            Weight::LargestMatch(_) => sizes.into_iter().max().unwrap_or(0),
            _ => sizes.into_iter().sum(),
        })
    }
}

/// A quotient that is no number, as when an empty fact's size is the divisor, counts as 0.
fn divide(dividend: f64, division: Division, divisor: f64) -> f64 {
    match (division, dividend / divisor) {
        (Division::AtMostOne, quotient) if quotient >= 1.0 => 1.0,
        (_, quotient) if quotient.is_finite() => quotient,
        _ => 0.0,
    }
}
