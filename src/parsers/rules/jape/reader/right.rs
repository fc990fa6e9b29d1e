//! Reads the right side of a rule. A macro's actions are checked and compiled in each rule that
//! uses it, since the labels are the rule's.

use super::{Macro, Reader, snippet, unknown};
use crate::diagnostic::Diagnostic;
use crate::parsers::rules::jape::Place;
use crate::parsers::rules::jape::actions::{Action, Assignment, Declaration, Selection};
use crate::parsers::rules::jape::comparison::Accessor;
use crate::parsers::rules::java::{Block, Imports};
use crate::parsers::rules::store::{FeatureMap, Text};

/// How many actions a rule may have, since macros can multiply them.
const MOST_ACTIONS: usize = 1_000;

/// The labels that an action uses, and where.
type Mentions = Vec<(Text, Place)>;

/// An action as it is written.
#[derive(Clone)]
pub struct Draft {
    /// Its own label comes first.
    mentions: Mentions,
    body: Body,
}

#[derive(Clone)]
enum Body {
    Declaration(Declaration),
    Java { label: Option<Text>, code: Place },
}

pub fn compile(
    drafts: Vec<Draft>,
    rule: &str,
    labels: &[Text],
    imports: &Imports,
) -> Result<Vec<Action>, Diagnostic> {
    let (mut actions, mut earlier_labels) = (Vec::new(), Vec::new());
    for Draft { mentions, body } in drafts {
        if let Some((label, place)) = mentions.iter().find(|(label, _)| !labels.contains(label)) {
            let message = format!("the left side of rule {rule} has no label `{label}`");
            return Err(unknown(
                place,
                message,
                label,
                labels.iter().map(|each| &**each),
            ));
        }
        let label = match body {
            Body::Declaration(declaration) => {
                let label = declaration.label.clone();
                actions.push(Action::Declare(declaration));
                Some(label)
            }
            Body::Java { label, code } if code.text().trim().is_empty() => label,
            Body::Java { label, code } => {
                let block =
                    Block::compile(snippet(&code), label.as_deref(), &earlier_labels, imports)?;
                actions.push(Action::Java {
                    label: label.clone(),
                    block: Box::new(block),
                });
                label
            }
        };
        let label = label.map(|label| label.to_string());
        earlier_labels.extend(label.filter(|label| !earlier_labels.contains(label)));
    }
    Ok(actions)
}

impl Reader<'_> {
    /// Whether a macro's body is an action rather than a pattern.
    pub(super) fn sees_action(&self) -> bool {
        let mut ahead = self.scanner.clone();
        if !ahead.eat("{") {
            let named = self.shared.macros.get(ahead.peek_word());
            return ahead.sees(":") || matches!(named, Some(Macro::Right(_)));
        }
        // Java is empty, or has a semicolon outside its strings; a pattern never does.
        let (is_empty, mut depth) = (ahead.sees("}"), 1);
        while let Some(next) = ahead.rest().chars().next().filter(|_| depth > 0) {
            match next {
                ';' | '(' => return true,
                '\'' if ahead.sees("'\"'") || ahead.sees("'}'") => return true,
                '{' => depth += 1,
                '}' => depth -= 1,
                _ => {}
            }
            if ahead.name("").is_err() {
                // The pattern's reader says what is wrong with this string.
                if next == '"' {
                    return false;
                }
                ahead.eat(next.encode_utf8(&mut [0; 4]));
            }
        }
        is_empty
    }

    /// A macro may copy from labels that only some of its rules have.
    pub(super) fn macro_actions(&mut self) -> Result<Vec<Draft>, Diagnostic> {
        let mut drafts = self.right_side()?;
        for draft in &mut drafts {
            draft.mentions.truncate(1);
        }
        Ok(drafts)
    }

    pub(super) fn right_side(&mut self) -> Result<Vec<Draft>, Diagnostic> {
        let (start, mut drafts) = (self.scanner.at, Vec::new());
        loop {
            if self.scanner.sees_name() {
                match self.macro_use()? {
                    (Macro::Right(more), _) => drafts.extend(more),
                    (Macro::Left(_), place) => {
                        return Err(
                            place.report("this macro is a pattern, and belongs before `-->`")
                        );
                    }
                }
            } else {
                drafts.push(self.action()?);
            }
            if drafts.len() > MOST_ACTIONS {
                return Err(self
                    .scanner
                    .place_from(start)
                    .report(format!("this is more than {MOST_ACTIONS} actions")));
            }
            let has_comma = self.scanner.eat(",");
            if !(self.scanner.sees(":")
                || self.scanner.sees("{")
                || has_comma && self.scanner.sees_name())
            {
                return Ok(drafts);
            }
        }
    }

    fn action(&mut self) -> Result<Draft, Diagnostic> {
        let mut mentions = Mentions::new();
        let body = if self.scanner.sees("{") {
            Body::Java {
                label: None,
                code: self.scanner.java()?,
            }
        } else if self.scanner.sees(":") {
            match self.selection(&mut mentions)? {
                Selection {
                    label,
                    kind: Some(kind),
                } => Body::Declaration(self.declaration(label, kind, &mut mentions)?),
                Selection { label, .. } if self.scanner.sees("{") => Body::Java {
                    label: Some(label),
                    code: self.scanner.java()?,
                },
                Selection { .. } => {
                    return Err(self.scanner.expected("`.` and a type, or a block of Java"));
                }
            }
        } else {
            return Err(self
                .scanner
                .expected("an action such as `:label.Type = {}`"));
        };
        Ok(Draft { mentions, body })
    }

    /// `:label` or `:label.Type`
    fn selection(&mut self, mentions: &mut Mentions) -> Result<Selection, Diagnostic> {
        self.scanner.expect(":")?;
        let (label, place) = self.name("a label")?;
        mentions.push((label.clone(), place));
        let kind = self
            .scanner
            .eat(".")
            .then(|| self.scanner.name("the type of an annotation"));
        Ok(Selection {
            label,
            kind: kind.transpose()?,
        })
    }

    fn declaration(
        &mut self,
        label: Text,
        kind: Text,
        mentions: &mut Mentions,
    ) -> Result<Declaration, Diagnostic> {
        self.scanner.expect("=")?;
        self.scanner.expect("{")?;
        let (mut fixed, mut assignments) = (FeatureMap::default(), Vec::new());
        while !self.scanner.eat("}") {
            match self.assignment(mentions)? {
                Assignment::Literal(name, value) if assignments.is_empty() => {
                    drop(fixed.put(name, value))
                }
                assignment => assignments.push(assignment),
            }
            self.scanner.eat(",");
        }
        Ok(Declaration {
            label,
            kind,
            fixed,
            assignments,
        })
    }

    fn assignment(&mut self, mentions: &mut Mentions) -> Result<Assignment, Diagnostic> {
        if self.scanner.sees(":") {
            return Ok(Assignment::CopyAll(self.selection(mentions)?));
        }
        let name = self.scanner.name("the name of a feature, or `}`")?;
        self.scanner.expect("=")?;
        if !self.scanner.sees(":") {
            return Ok(Assignment::Literal(name, self.value()?));
        }
        let from = self.selection(mentions)?;
        if self.scanner.eat("@") {
            let meta = self.meta_property()?;
            Ok(match from.kind {
                Some(_) => Assignment::Copy(name, from, Accessor::Meta(meta)),
                None => Assignment::Span(name, from, meta),
            })
        } else if self.scanner.eat(".") {
            let feature = self.scanner.name("the name of a feature")?;
            Ok(Assignment::Copy(name, from, Accessor::Feature(feature)))
        } else {
            let error = self.scanner.expected("`.` or `@`");
            Err(error.with_hint("copy a value with `:label.Type.feature` or `:label@string`"))
        }
    }
}
