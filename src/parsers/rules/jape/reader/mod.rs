//! Reads JAPE files into phases. Macros and templates carry on from one file to the next.

mod left;
mod right;
mod scanner;
mod values;

use std::collections::BTreeMap;
use std::sync::Arc;

use self::right::Draft;
use self::scanner::{KEYWORDS, Keyword, Scanner};
use super::automaton::{MOST_PARTS, Pattern};
use super::phase::{Control, Phase, Rule};
use super::{ControllerBlock, Event, Grammar, Place};
use crate::diagnostic::{Diagnostic, Source, did_you_mean};
use crate::document::files::Files;
use crate::parsers::rules::java::{Block, Imports, Snippet};
use crate::parsers::rules::store::{self, Text, Value};

/// How deep brackets, macros, contextual operators and templates may nest.
const DEEPEST: usize = 100;

const CONTROLS: [(&str, Control); 5] = [
    ("appelt", Control::Appelt),
    ("brill", Control::Brill),
    ("all", Control::All),
    ("first", Control::First),
    ("once", Control::Once),
];

#[derive(Clone)]
enum Macro {
    Left(Pattern),
    Right(Vec<Draft>),
}

/// What all the files of a grammar add to.
#[derive(Default)]
struct Shared {
    grammar: Grammar,
    macros: BTreeMap<Text, Macro>,
    templates: BTreeMap<Text, Value>,
    parts: usize,
}

struct Reader<'a> {
    scanner: Scanner<'a>,
    shared: &'a mut Shared,
    imports: Imports,
    /// The one that is being read.
    phase: Option<Phase>,
    depth: usize,
}

pub fn read(source: &Arc<Source>, files: &mut Files) -> Result<Grammar, Diagnostic> {
    let mut shared = Shared::default();
    read_file(
        source,
        &Place {
            source: source.clone(),
            span: 0..0,
        },
        &mut shared,
        files,
    )?;
    if shared.grammar.phases.is_empty() {
        let error = Diagnostic::new(source, 0..0, "this grammar has no phase");
        return Err(error.with_hint("begin it with a line such as `Phase: Main`"));
    }
    Ok(shared.grammar)
}

fn read_file(
    source: &Arc<Source>,
    mention: &Place,
    shared: &mut Shared,
    files: &mut Files,
) -> Result<(), Diagnostic> {
    files.include(source, (&mention.source, mention.span.clone()), |files| {
        let mut reader = Reader {
            scanner: Scanner::new(source),
            shared,
            imports: Imports::default(),
            phase: None,
            depth: 0,
        };
        while !reader.scanner.rest().is_empty() {
            reader.section(files)?;
        }
        reader.end_phase();
        Ok(())
    })
}

fn snippet(place: &Place) -> Snippet<'_> {
    Snippet {
        source: &place.source,
        span: place.span.clone(),
    }
}

fn origin(name: Text, phase: Text, Place { source, span }: Place) -> Arc<store::Rule> {
    Arc::new(store::Rule {
        name,
        phase,
        source,
        span,
    })
}

/// The error for a name that is none of `known`.
fn unknown<'a>(
    place: &Place,
    message: String,
    name: &str,
    known: impl IntoIterator<Item = &'a str>,
) -> Diagnostic {
    Diagnostic {
        hint: did_you_mean(name, known),
        ..place.report(message)
    }
}

impl<'a> Reader<'a> {
    fn section(&mut self, files: &mut Files) -> Result<(), Diagnostic> {
        let start = self.scanner.at;
        let Some(keyword) = self.scanner.keyword() else {
            let mut error = self
                .scanner
                .expected("a keyword such as `Phase:` or `Rule:`");
            let keywords = KEYWORDS.map(|(name, _)| format!("{name}:"));
            let meant = did_you_mean(
                self.scanner.peek_word(),
                keywords.iter().map(String::as_str),
            );
            error.hint = error.hint.or(meant);
            return Err(error);
        };
        let place = self.scanner.place_from(start);
        match keyword {
            Keyword::Imports => self.imports = Imports::read(snippet(&self.scanner.java()?))?,
            Keyword::Controller(event) => self.controller_block(event, place)?,
            Keyword::MultiPhase => drop(self.scanner.name("the grammar's name")?),
            Keyword::Phase => {
                self.end_phase();
                self.phase = Some(Phase::new(self.scanner.name("the phase's name")?));
            }
            Keyword::Template => self.template_definition()?,
            Keyword::Macro => self.macro_definition()?,
            Keyword::Input => self.input(&place)?,
            Keyword::Options => self.options(&place)?,
            Keyword::Rule => self.rule(&place)?,
            Keyword::Phases => self.phase_files(files)?,
            Keyword::Priority => {
                return Err(place.report("a priority belongs right after the name of a rule"));
            }
        }
        Ok(())
    }

    fn end_phase(&mut self) {
        self.shared.grammar.phases.extend(self.phase.take());
    }

    fn phase(&mut self, keyword: &Place) -> Result<&mut Phase, Diagnostic> {
        self.phase.as_mut().ok_or_else(|| {
            let error = keyword.report(format!("`{}` stands outside a phase", keyword.text()));
            error.with_hint("put a line such as `Phase: Main` before it")
        })
    }

    fn phase_files(&mut self, files: &mut Files) -> Result<(), Diagnostic> {
        self.end_phase();
        while !self.scanner.rest().is_empty() && self.scanner.peek_keyword().is_none() {
            let (name, place) = self.placed(Scanner::path)?;
            // Lists from Windows part their folders with backslashes.
            let name = name.trim_end_matches(".jape").replace('\\', "/");
            let path = files.locate(&format!("{name}.jape"), &place.source);
            let source = files.read(&path, (&place.source, place.span.clone()))?;
            read_file(&source, &place, self.shared, files)?;
            self.scanner.eat(",");
        }
        Ok(())
    }

    fn controller_block(&mut self, event: Event, keyword: Place) -> Result<(), Diagnostic> {
        let block = Block::compile_controller(snippet(&self.scanner.java()?), &self.imports)?;
        let origin = origin(
            keyword.text().trim_end_matches(':').into(),
            "".into(),
            keyword,
        );
        self.shared.grammar.controller_blocks.push(ControllerBlock {
            event,
            block,
            origin,
        });
        Ok(())
    }

    fn input(&mut self, keyword: &Place) -> Result<(), Diagnostic> {
        while self.scanner.sees_name() {
            let (name, place) = self.name("a type")?;
            let kind = self.shared.grammar.vocabulary.kind_named(&name);
            self.phase(keyword)?.input.push(kind);
            self.shared.grammar.inputs.push((name, place));
            self.scanner.eat(",");
        }
        Ok(())
    }

    /// GATE passes over what it does not know here, so that is only a warning.
    fn options(&mut self, keyword: &Place) -> Result<(), Diagnostic> {
        while self.scanner.sees_name() {
            let (name, name_place) = self.name("an option")?;
            self.scanner.expect("=")?;
            let (value, value_place) = self.name("the option's value")?;
            self.scanner.eat(",");
            let is_any_of =
                |words: [&str; 3]| words.iter().any(|word| word.eq_ignore_ascii_case(&value));
            let phase = self.phase(keyword)?;
            let mut warning = None;
            match name.to_ascii_lowercase().as_str() {
                "control" => match CONTROLS
                    .iter()
                    .find(|(each, _)| each.eq_ignore_ascii_case(&value))
                {
                    Some((_, control)) => phase.control = *control,
                    None => {
                        let message =
                            format!("there is no control style `{value}`, so it is ignored");
                        warning = Some(unknown(
                            &value_place,
                            message,
                            &value,
                            CONTROLS.map(|each| each.0),
                        ));
                    }
                },
                "matchgroup" => phase.fires_ties = is_any_of(["true", "yes", "y"]),
                "negationgrouping" => phase.groups_negations = !is_any_of(["false", "no", "n"]),
                "debug" => {}
                _ => {
                    let message = format!("there is no option `{name}`, so it is ignored");
                    let known = ["control", "matchGroup", "negationGrouping", "debug"];
                    warning = Some(unknown(&name_place, message, &name, known));
                }
            }
            self.shared.grammar.warnings.extend(warning);
        }
        Ok(())
    }

    fn macro_definition(&mut self) -> Result<(), Diagnostic> {
        let name = self.scanner.name("the macro's name")?;
        let body = match self.sees_action() {
            true => Macro::Right(self.macro_actions()?),
            false => Macro::Left(self.left_side()?),
        };
        self.shared.macros.insert(name, body);
        Ok(())
    }

    fn macro_use(&mut self) -> Result<(Macro, Place), Diagnostic> {
        let (name, place) = self.name("a macro")?;
        let macros = &self.shared.macros;
        let Some(body) = macros.get(&name) else {
            let message = format!("no macro `{name}` is defined before this place");
            return Err(unknown(
                &place,
                message,
                &name,
                macros.keys().map(|each| &**each),
            ));
        };
        Ok((body.clone(), place))
    }

    fn rule(&mut self, keyword: &Place) -> Result<(), Diagnostic> {
        let phase_name = self.phase(keyword)?.name.clone();
        let (name, place) = self.name("the rule's name")?;
        let mut priority = 0;
        if self.scanner.peek_keyword() == Some(Keyword::Priority) {
            self.scanner.keyword();
            priority = self.whole_number()?;
        }
        let pattern = self.left_side()?;
        self.scanner.expect("-->")?;
        let drafts = self.right_side()?;

        let (mut parts, phase) = (self.shared.parts, self.phase(keyword)?);
        let labels = phase.automaton.add_rule(&pattern, phase.rules.len(), &mut parts).map_err(|_| {
            place.report(format!("with macros and ranges written out, the grammar has more than {MOST_PARTS} parts"))
        })?;
        self.shared.parts = parts;
        let actions = right::compile(drafts, &name, &labels, &self.imports)?;
        let origin = origin(name, phase_name, place);
        self.phase(keyword)?.rules.push(Rule {
            origin,
            priority,
            labels,
            actions,
        });
        Ok(())
    }

    /// Reads something that can hold more of its kind.
    fn nested<T>(
        &mut self,
        read: impl FnOnce(&mut Self) -> Result<T, Diagnostic>,
    ) -> Result<T, Diagnostic> {
        if self.depth >= DEEPEST {
            return Err(self.too_deep(self.scanner.at));
        }
        self.depth += 1;
        let result = read(self);
        self.depth -= 1;
        result
    }

    fn too_deep(&self, start: usize) -> Diagnostic {
        self.scanner
            .place_from(start)
            .report(format!("this nests more than {DEEPEST} deep"))
    }

    fn name(&mut self, wanted: &str) -> Result<(Text, Place), Diagnostic> {
        self.placed(|scanner| scanner.name(wanted))
    }

    fn placed<T>(
        &mut self,
        read: impl FnOnce(&mut Scanner<'a>) -> Result<T, Diagnostic>,
    ) -> Result<(T, Place), Diagnostic> {
        let start = self.scanner.at;
        Ok((read(&mut self.scanner)?, self.scanner.place_from(start)))
    }
}
