//! Writes the rule files that the benchmark runs: `main.jape` with its phases, `lists.def` with its
//! lists, and `annotators.rl3`.
//!
//! The grammar finds named entities with 200 rules in 20 phases, and two fifths of its right sides
//! are Java. In full it is some 2,000 lines, so it is kept as `outline.txt`. There a phase starts
//! with `Phase NAME CONTROL INPUT…`, and each rule is one line, `Name: LEFT => Type action`:
//!
//! - `'x'` is a token with that string, and `<major>` or `<major/minor>` is a `Lookup`;
//! - what stands before `>>` is context, which is matched but not annotated;
//! - the action names one of the right sides in [`right_side`].

use std::path::Path;
use std::{fs, io};

use regex::Regex;

pub fn write_into(folder: &Path) -> io::Result<()> {
    fs::create_dir_all(folder)?;
    fs::write(
        folder.join("annotators.rl3"),
        include_str!("annotators.rl3"),
    )?;
    write_lists(folder)?;
    write_grammar(folder)
}

fn write_lists(folder: &Path) -> io::Result<()> {
    let mut index = String::new();
    for (types, entries) in include_str!("lists.txt")
        .lines()
        .filter_map(|line| line.split_once(" = "))
    {
        let name = format!("{}.lst", types.replace(':', "-"));
        fs::write(folder.join(&name), entries.replace(", ", "\n"))?;
        index += &format!("{name}:{types}\n");
    }
    fs::write(folder.join("lists.def"), index)
}

fn write_grammar(folder: &Path) -> io::Result<()> {
    let shorthands = [
        ("'([^']+)'", r#"{Token.string == "$1"}"#),
        (r"<(\w+)>", "{Lookup.majorType == $1}"),
        (
            r"<(\w+)/(\w+)>",
            "{Lookup.majorType == $1, Lookup.minorType == $2}",
        ),
    ];
    let shorthands =
        shorthands.map(|(short, long)| (Regex::new(short).expect("it is valid"), long));
    let mut outline = include_str!("outline.txt").to_owned();
    for (short, long) in shorthands {
        outline = short.replace_all(&outline, long).into_owned();
    }
    let mut main = "MultiPhase: entities\nPhases:\n".to_owned();
    let mut macros = include_str!("macros.jape");
    for phase in outline.split("Phase ").skip(1) {
        let (head, rules) = phase.split_once('\n').expect("a phase has rules");
        let (name, head) = head.split_once(' ').expect("a phase has a control style");
        let (control, input) = head.split_once(' ').expect("a phase has input");
        let rules = rules.lines().filter(|line| !line.is_empty());
        let rules: String = rules
            .enumerate()
            .map(|(index, line)| rule(index, line).expect(line))
            .collect();
        let head = format!("Phase: {name}\nInput: {input}\nOptions: control = {control}\n");
        // Macros carry into the later phases.
        let text = format!("{head}\n{}{rules}", std::mem::take(&mut macros));
        fs::write(folder.join(format!("{name}.jape")), text)?;
        main += &format!("  {name}\n");
    }
    fs::write(folder.join("main.jape"), main)
}

/// The earlier a rule stands in its phase, the higher its priority.
fn rule(index: usize, line: &str) -> Option<String> {
    let (name, line) = line.split_once(": ")?;
    let (left, right) = line.split_once(" => ")?;
    let (context, left) = left.split_once(">> ").unwrap_or(("", left));
    let (kind, action) = right.split_once(' ')?;
    let right = right_side(action)?
        .replace("TYPE", kind)
        .replace("RULE", name);
    let priority = 100 - index;
    Some(format!(
        "\nRule: {name}\nPriority: {priority}\n{context}({left}):found\n-->\n{right}\n"
    ))
}

fn right_side(action: &str) -> Option<&'static str> {
    Some(match action {
        "plain" => r#":found.TYPE = {kind = "TYPE", rule = "RULE"}"#,
        "copy" => {
            r#":found.TYPE = {kind = :found.Lookup.majorType, text = :found@cleanString, rule = "RULE"}"#
        }
        "span" => SPAN,
        "lookup" => LOOKUP,
        "parts" => PARTS,
        "promote" => PROMOTE,
        "remove" => REMOVE,
        _ => return None,
    })
}

const SPAN: &str = r#"{
  AnnotationSet found = bindings.get("found");
  String text = gate.Utils.cleanStringFor(doc, found);
  FeatureMap features = Factory.newFeatureMap();
  features.put("text", text);
  if (text.length() > 12 || text.matches(".*[0-9].*")) features.put("shape", "complex");
  else features.put("shape", "simple");
  features.put("rule", "RULE");
  outputAS.add(found.firstNode(), found.lastNode(), "TYPE", features);
}"#;

const LOOKUP: &str = r#":found {
  FeatureMap features = Factory.newFeatureMap();
  AnnotationSet lookups = foundAnnots.get("Lookup");
  if (lookups != null && lookups.size() > 0) {
    Annotation lookup = (Annotation) lookups.iterator().next();
    features.put("kind", lookup.getFeatures().get("majorType"));
    Object minor = lookup.getFeatures().get("minorType");
    if (minor != null) features.put("subkind", minor.toString());
  }
  features.put("rule", "RULE");
  outputAS.add(foundAnnots.firstNode(), foundAnnots.lastNode(), "TYPE", features);
}"#;

const PARTS: &str = r#"{
  gate.AnnotationSet found = (gate.AnnotationSet) bindings.get("found");
  gate.FeatureMap features = Factory.newFeatureMap();
  List<Annotation> tokens =
      gate.Utils.inDocumentOrder(gate.Utils.getContainedAnnotations(inputAS, found, "Token"));
  if (!tokens.isEmpty()) {
    features.put("first", gate.Utils.stringFor(doc, tokens.get(0)));
    features.put("last", gate.Utils.stringFor(doc, tokens.get(tokens.size() - 1)));
  }
  AnnotationSet names = inputAS.get("First", gate.Utils.start(found), gate.Utils.end(found));
  if (names.size() > 0) {
    features.put("gender", names.iterator().next().getFeatures().get("subkind"));
  }
  features.put("rule", "RULE");
  gate.Utils.addAnn(outputAS, found, "TYPE", features);
}"#;

const PROMOTE: &str = r#"{
  AnnotationSet found = bindings.get("found");
  FeatureMap features = Factory.newFeatureMap();
  Iterator parts = gate.Utils.inDocumentOrder(found).iterator();
  while (parts.hasNext()) {
    Annotation part = (Annotation) parts.next();
    if (!part.getType().equals("Token")) features.putAll(part.getFeatures());
  }
  features.put("firstRule", features.remove("rule"));
  features.put("rule", "RULE");
  outputAS.add(found.firstNode(), found.lastNode(), "TYPE", features);
}"#;

const REMOVE: &str = r#"{
  AnnotationSet found = bindings.get("found");
  outputAS.removeAll(found);
}"#;
