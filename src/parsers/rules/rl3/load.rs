//! Gathers a program's modules with what they include and import, and reads their declarations.

use std::iter::Peekable;
use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::vec::IntoIter;

use rustc_hash::FxHashSet;

use super::conditions::{Compiler, Context, Guard, Predicate};
use super::cursor::Cursor;
use super::format::Format;
use super::model::{Search, Step, Transformer};
use super::outline::{self, Line};
use super::regex::{Definition, Library, inline_end};
use super::{Program, locate};
use crate::diagnostic::{Diagnostic, Source, did_you_mean};
use crate::document::files::{Files, identity};
use crate::parsers::rules::store::Rule;

/// How many bytes a template or a pattern may have once its variables are filled in.
const LONGEST_FILLED: usize = 1 << 24;

const KEYWORDS: [&str; 8] = [
    "annotation",
    "import",
    "include",
    "module",
    "pattern",
    "predicate",
    "rule",
    "transform",
];

/// A file, and the values that it was imported with.
type Instance = (PathBuf, Vec<(String, String)>);

type Lines = Peekable<IntoIter<Line>>;

/// What waits until all the definitions of its module are known.
enum Pending {
    Transformer(Cursor, Cursor),
    Step {
        keyword: Cursor,
        actions: Line,
        search: Option<(Line, bool)>,
        conditions: Vec<Line>,
    },
}

/// Patterns and predicates are a module's own. Facts are the whole program's.
struct Module {
    included: FxHashSet<Instance>,
    library: Library,
    predicates: Vec<Predicate>,
    guards: Vec<Guard>,
    pending: Vec<Pending>,
}

struct Loader {
    /// The file that the user named.
    root: Arc<Source>,
    program: Program,
    /// The files whose rules are in the program: they run once, however many modules include them.
    running: FxHashSet<Instance>,
}

pub fn program(path: &Path, files: &mut Files) -> Result<Program, Diagnostic> {
    let source = files.open(path)?;
    let mut loader = Loader {
        root: source.clone(),
        program: Program::default(),
        running: FxHashSet::default(),
    };
    loader.module(&source, &Cursor::new(&source, 0..0), files)?;
    Ok(loader.program)
}

impl Loader {
    fn module(
        &mut self,
        source: &Arc<Source>,
        name: &Cursor,
        files: &mut Files,
    ) -> Result<(), Diagnostic> {
        let mut module = Module {
            included: FxHashSet::default(),
            library: Library::new(&self.root),
            predicates: Vec::new(),
            guards: Vec::new(),
            pending: Vec::new(),
        };
        self.file(&mut module, source, Vec::new(), name, files)?;
        let (library, blocks) = (&mut module.library, &mut self.program.blocks);
        let mut compiler = Compiler::new(library, &module.predicates, blocks, files);
        for pending in module.pending {
            match pending {
                Pending::Transformer(keyword, rest) => {
                    let transformer = transformer(&mut compiler, &keyword, rest)?;
                    self.program.transformers.push(transformer);
                }
                Pending::Step {
                    keyword,
                    actions,
                    search,
                    conditions,
                } => {
                    let step = step(&mut compiler, &keyword, &actions, search, &conditions)?;
                    self.program.steps.push(step);
                }
            }
        }
        compiler.finish(module.guards, source)?;
        let labels = module.library.annotation_labels();
        self.program.annotation_labels.extend(labels);
        Ok(())
    }

    fn file(
        &mut self,
        module: &mut Module,
        source: &Arc<Source>,
        values: Vec<(String, String)>,
        name: &Cursor,
        files: &mut Files,
    ) -> Result<(), Diagnostic> {
        let instance = (identity(source), values);
        if module.included.contains(&instance) {
            return Ok(());
        }
        let source = match instance.1.is_empty() {
            true => source.clone(),
            false => fill_in(&Cursor::new(source, 0..source.text.len()), &instance.1)?.source,
        };
        let is_new = self.running.insert(instance.clone());
        files.include(&source, name.mention(), |files| {
            let mut lines = outline::read(&source)?.into_iter().peekable();
            while let Some(line) = lines.next() {
                let pending = self.declaration(module, line, &mut lines, files)?;
                module.pending.extend(pending.filter(|_| is_new));
            }
            Ok(())
        })?;
        module.included.insert(instance);
        Ok(())
    }

    fn declaration(
        &mut self,
        module: &mut Module,
        mut line: Line,
        lines: &mut Lines,
        files: &mut Files,
    ) -> Result<Option<Pending>, Diagnostic> {
        let keyword = line
            .head
            .name("a declaration, such as `pattern` or `annotation`")?;
        match keyword.text() {
            "module" => {
                let (source, name) = named_file(&mut line.head, false, &self.root, files)?;
                line.finish()?;
                self.module(&source, &name, files)?;
            }
            "include" | "import" => {
                let (source, name) = named_file(&mut line.head, true, &self.root, files)?;
                let values = match line.head.eat_word("with") {
                    true => line.block().into_iter().map(template_value).collect(),
                    false => line.finish().map(|()| Vec::new()),
                };
                self.file(module, &source, values?, &name, files)?;
            }
            "pattern" => {
                let conditions = conditions_after(&mut line, lines);
                self.pattern(module, line, conditions)?;
            }
            "predicate" => module.predicates.push(Predicate::read(line)?),
            "transform" => return Ok(Some(Pending::Transformer(keyword, line.with_children()))),
            "rule" | "annotation" => {
                let mut search = match keyword.text() {
                    "rule" => None,
                    _ => Some(search_after(&keyword, lines)?),
                };
                let last = search.as_mut().map_or(&mut line, |search| &mut search.0);
                let conditions = conditions_after(last, lines);
                return Ok(Some(Pending::Step {
                    keyword,
                    actions: line,
                    search,
                    conditions,
                }));
            }
            _ => return Err(unknown_declaration(&keyword)),
        }
        Ok(None)
    }

    fn pattern(
        &mut self,
        module: &mut Module,
        mut line: Line,
        conditions: Vec<Line>,
    ) -> Result<(), Diagnostic> {
        let name = line.head.name("the pattern's name")?;
        let parameters = line.head.parameters()?;
        let has_body_below = !line.children.is_empty();
        let mut is_icase = has_body_below && line.head.text() == "icase" && line.head.eat("icase");
        while line.head.eat("[") {
            while !line.head.eat("]") {
                match line.head.eat_word("icase") {
                    true => is_icase = true,
                    false if line.head.eat_word("inline") => {}
                    false => return Err(line.head.expected("`icase`, `inline` or `]`")),
                }
                line.head.eat(",");
            }
        }
        if line.children.is_empty() && line.head.is_done() {
            return Err(name.error("this pattern has no body; indent one under it"));
        }
        let condition = (!conditions.is_empty()).then(|| {
            let block = self.program.blocks.len();
            self.program.blocks.push(Vec::new());
            module.guards.push(Guard {
                block,
                parameters: parameters.clone(),
                lines: conditions,
            });
            block
        });
        let Cursor { source, span } = body(&line);
        module.library.define(Definition {
            name: name.text().to_owned(),
            parameters,
            is_icase,
            source,
            body: span,
            condition,
        })
    }
}

/// The pattern that starts on what is left of a line, or under it.
fn body(line: &Line) -> Cursor {
    let all = line.with_children();
    match line.children.first() {
        Some(first) if line.head.is_done() => all.part(first.head.span.start..all.span.end),
        _ => all,
    }
}

fn unknown_declaration(keyword: &Cursor) -> Diagnostic {
    let word = keyword.text();
    let hint = match word {
        "if" => "`if` follows a rule, a pattern or an annotator's `search`".to_owned(),
        "search" => "`search` follows `annotation`; as a condition, it is indented".to_owned(),
        _ => did_you_mean(word, KEYWORDS)
            .unwrap_or_else(|| "the lines of a block are indented".to_owned()),
    };
    let error = keyword.error(format!("no declaration starts with `{word}`"));
    error.with_hint(hint)
}

/// Takes the next line if it starts with `keyword`.
fn section(lines: &mut Lines, keyword: &str) -> Option<Line> {
    let is_there = lines.peek_mut()?.head.eat_word(keyword);
    lines.next_if(|_| is_there)
}

fn search_after(keyword: &Cursor, lines: &mut Lines) -> Result<(Line, bool), Diagnostic> {
    let search = section(lines, "search").map(|line| (line, false));
    search
        .or_else(|| section(lines, "match").map(|line| (line, true)))
        .ok_or_else(|| keyword.error("this annotator needs `search text` and a pattern after it"))
}

/// The `if` block that follows `last`, or is indented at its end.
fn conditions_after(last: &mut Line, lines: &mut Lines) -> Vec<Line> {
    // A line of a pattern may be the word `if` too, but has no predicate under it.
    let is_block = |line: &mut Line| {
        line.head.text() == "if" && line.children.first().is_some_and(Compiler::is_built_in)
    };
    match section(lines, "if") {
        None => (last.children.pop_if(is_block)).map_or(Vec::new(), |line| line.children),
        Some(line) if line.head.is_done() => line.children,
        // `if disjunction` owns the lines under it.
        Some(line) if Compiler::opens_block(&line) => vec![line],
        Some(line) => line.block(),
    }
}

/// Reads the file that is named next. A bare name ends with the line, or else at a space.
fn named_file(
    head: &mut Cursor,
    ends_at_space: bool,
    root: &Source,
    files: &mut Files,
) -> Result<(Arc<Source>, Cursor), Diagnostic> {
    let is_in_library = head.text().starts_with('<');
    let name = if head.eat("<") || head.eat("\"") {
        let close = if is_in_library { ">" } else { "\"" };
        let name = head.take_while(|each| !close.contains(each));
        head.expect(close)?;
        name
    } else {
        head.take_while(|each| each != '#' && !(ends_at_space && each.is_whitespace()))
    };
    if name.span.is_empty() {
        return Err(name.expected("the name of a file"));
    }
    let path = locate(files, &name.text().replace('\\', "/"), &name.source, root);
    match files.read(&path, name.mention()) {
        Err(error) if is_in_library => {
            Err(error.with_hint("name the folder that holds it with --rules-path"))
        }
        result => Ok((result?, name)),
    }
}

fn template_value(mut line: Line) -> Result<(String, String), Diagnostic> {
    let name = line.head.name("the name of a variable")?;
    line.head.expect("=")?;
    // One line, so that errors in the template keep their line numbers.
    let mut value = String::new();
    for row in line.with_children().text().split(['\n', '\r']) {
        if value.is_empty() || !row.trim().starts_with('#') {
            value += row.trim();
        }
    }
    Ok((name.text().to_owned(), value))
}

/// The same place in a copy of the file, with each `{name}` in it replaced by its value.
pub fn fill_in(place: &Cursor, values: &[(String, String)]) -> Result<Cursor, Diagnostic> {
    let mut text = place.source.text[..place.span.start].to_owned();
    let mut parts = place.text().split('{');
    text.extend(parts.next());
    for part in parts {
        let filled = values.iter().rev().find_map(|(name, value)| {
            let after = part.strip_prefix(name.as_str())?.strip_prefix('}')?;
            Some([value.as_str(), after])
        });
        text.extend(filled.unwrap_or(["{", part]));
        if text.len() > LONGEST_FILLED {
            let message = format!("filled in, this is longer than {LONGEST_FILLED} bytes");
            return Err(place.error(message));
        }
    }
    let (name, span) = (place.source.name.clone(), place.span.start..text.len());
    Ok(Cursor::new(&Source::new(name, text), span))
}

fn rule_at(keyword: &Cursor, name: &str) -> Rule {
    Rule {
        name: name.into(),
        phase: "".into(),
        source: keyword.source.clone(),
        span: keyword.span.clone(),
    }
}

fn transformer(
    compiler: &mut Compiler,
    keyword: &Cursor,
    mut rest: Cursor,
) -> Result<Transformer, Diagnostic> {
    let mut labels = Vec::new();
    loop {
        let label = rest.take_while(|each| each != ',' && !each.is_whitespace());
        if label.span.is_empty() {
            return Err(rest.expected("the label of a fact"));
        }
        labels.push(label.text().into());
        // A comma after a space starts the pattern, unless a label and a pattern follow it.
        let mut words = rest.text().split_whitespace();
        let is_pattern = rest.span.start > label.span.end && words.nth(1) == Some("to");
        if is_pattern || !rest.eat(",") {
            break;
        }
    }
    let pattern = rest.take(inline_end(rest.text()));
    let pattern = compiler.pattern(&pattern, Context::default())?;
    rest.expect_word("to")
        .map_err(|error| error.with_hint(r"write a space in the pattern as \s"))?;
    Ok(Transformer {
        place: rule_at(keyword, "transform"),
        labels,
        format: Format::read(&rest, &pattern)?,
        pattern,
    })
}

fn step(
    compiler: &mut Compiler,
    keyword: &Cursor,
    actions: &Line,
    search: Option<(Line, bool)>,
    conditions: &[Line],
) -> Result<Step, Diagnostic> {
    let search = search.map(|(mut line, is_whole)| {
        let path = line.head.path()?;
        if line.head.text().starts_with(',') && !line.children.is_empty() {
            let error = line.head.error("an annotator searches one label");
            return Err(error.with_hint("write an annotator for each"));
        }
        Ok(Search {
            path,
            pattern: compiler.pattern(&body(&line), Context::default())?,
            is_whole,
        })
    });
    let search = search.transpose()?;
    let conditions = compiler.block(conditions, Context::default())?;
    let mut read = Vec::new();
    for line in actions.block() {
        compiler.actions(line.with_children(), search.as_ref(), &mut read)?;
    }
    let Some(first) = read.first() else {
        return Err(keyword.error("this asserts nothing; indent `label=value` under it"));
    };
    let name = format!("{} {}", keyword.text(), first.label);
    Ok(Step {
        rule: Arc::new(rule_at(keyword, &name)),
        actions: read,
        search,
        conditions,
    })
}
