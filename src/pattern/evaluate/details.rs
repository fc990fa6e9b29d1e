//! Fields, tests and qualifiers: what is known of members beyond where they are.

use std::ops::Range;

use serde_json::Value as Json;

use super::{Evaluator, Outcome};
use crate::diagnostic::Diagnostic;
use crate::pattern::matches::unknown_key;
use crate::pattern::matches::{Matches, Origin, Qualifier};
use crate::pattern::names::{FieldTable, feature_text, fields_of};
use crate::pattern::plan::NodeId;
use crate::pattern::search::Haystack;
use crate::pattern::syntax::{Test, Verdict, role_words};
use crate::region::{Region, RegionSet};

impl Evaluator<'_> {
    pub fn matches(mut self) -> Outcome<Matches> {
        let regions = self.listing(self.plan.root)?;
        let qualifiers = self.qualifiers(&regions)?;
        let is_scored = self
            .plan
            .nodes
            .iter()
            .flat_map(|node| node.clauses())
            .any(|(_, role)| role.is_soft());
        Ok(Matches {
            regions,
            wording: self.wording(self.plan.root)?,
            origins: self.origins(self.plan.root),
            qualifiers,
            is_scored,
            warnings: self.warnings,
        })
    }

    /// The named sets, among those looked up, that a node's members may have come from.
    pub(super) fn origins(&self, id: NodeId) -> Vec<Origin> {
        let named = self
            .plan
            .subjects(id)
            .into_iter()
            .filter_map(|id| self.memos[id].named.clone());
        named
            .filter_map(|set| {
                Some(Origin {
                    details: set.details?,
                    members: set.regions,
                })
            })
            .collect()
    }

    fn qualifiers(&mut self, matches: &RegionSet) -> Outcome<Vec<Qualifier>> {
        let plan = self.plan;
        let mut qualifiers = Vec::new();
        for id in plan.subjects(plan.root) {
            for (clause, role) in plan[id].clauses().filter(|(_, role)| role.is_soft()) {
                // A listed match of an open set is cut to its core, and may no longer be a member.
                let listed = self.memos[id]
                    .listing
                    .clone()
                    .unwrap_or_default()
                    .intersection(matches);
                let applies_to =
                    listed.union(&self.select(&matches.difference(&listed), id, true)?);
                let broken_by = self.select(&applies_to, clause, !role.is_positive())?;
                let text = format!("{}{}", role_words(role), plan[clause].text());
                qualifiers.push(Qualifier {
                    text,
                    applies_to,
                    broken_by,
                });
            }
        }
        Ok(qualifiers)
    }

    pub(super) fn field(&mut self, id: NodeId, key: &str) -> Outcome<RegionSet> {
        let node = &self.plan[id];
        let members = self.listing(node.args[0])?;
        let origins = self.origins(node.args[0]);
        let mut fields = Vec::new();
        for table in self.field_tables(id, &origins, key, node.span.clone()) {
            fields.extend(members.iter().flat_map(|&member| fields_of(&table, member)));
        }
        Ok(fields.into())
    }

    /// Each origin's table for `key`. Warns if none of them could have such a key.
    fn field_tables(
        &mut self,
        id: NodeId,
        origins: &[Origin],
        key: &str,
        span: Range<usize>,
    ) -> Vec<FieldTable> {
        let node = &self.plan[id];
        let has_members = self.memos[node.args[0]]
            .listing
            .as_ref()
            .is_some_and(|members| !members.is_empty());
        if has_members {
            let subject = format!("`{}`", self.plan[node.args[0]].text());
            let source = &node.statement.source;
            self.warnings
                .extend(unknown_key(origins, key, &subject, source, span));
        }
        origins
            .iter()
            .map(|origin| origin.details.field(key))
            .collect()
    }

    pub(super) fn tested(&mut self, id: NodeId, tests: &[Test]) -> Outcome<RegionSet> {
        let subject = self.plan[id].args[0];
        let mut members = self.listing(subject)?;
        let origins = self.origins(subject);
        for test in tests {
            let tables = self.field_tables(id, &origins, &test.key, test.key_span.clone());
            let mut fault = None;
            let mut passes = |text: &str| {
                self.passes(id, &test.verdict, text)
                    .map_err(|error| fault = Some(error))
                    .unwrap_or(false)
            };
            members = members.filtered(|member| {
                origins
                    .iter()
                    .zip(&tables)
                    .filter(|(origin, _)| origin.members.has(member))
                    .any(
                        |(origin, table)| match origin.details.feature(member, &test.key) {
                            Some(Json::Array(values)) => {
                                values.iter().any(|value| passes(&feature_text(value)))
                            }
                            Some(value) => passes(&feature_text(&value)),
                            None => fields_of(table, member)
                                .any(|field| passes(&self.text[field.range()])),
                        },
                    )
            });
            self.context.cancel.check()?;
            fault.map_or(Ok(()), Err)?;
        }
        Ok(members)
    }

    fn passes(&self, id: NodeId, verdict: &Verdict, text: &str) -> Result<bool, Diagnostic> {
        match verdict {
            Verdict::Exists => Ok(true),
            Verdict::Compares(comparison) => Ok(self.compares(comparison, text)),
            Verdict::Matches(search) => {
                let background = |at| whitespace_around(text, at as usize);
                let haystack = Haystack {
                    text,
                    background: &background,
                    cancel: &self.context.cancel,
                };
                let found = search.find(&haystack, self.plan.ignore_case);
                found
                    .map(|found| !found.is_empty())
                    .map_err(|fault| self.plan[id].diagnostic(fault.message))
            }
        }
    }
}

fn whitespace_around(text: &str, at: usize) -> Region {
    Region::from(text[..at].trim_end().len()..text.len() - text[at..].trim_start().len())
}
