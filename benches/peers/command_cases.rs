//! The work to compare on the command line.

use crate::answers::{ast_grep_place, count, lazuli_place};
use crate::commands::{Case, Side};
use crate::inputs::{BASE_TEXT, Input, JAVA_BASE, SMALL_TEXT};
use crate::setting::{AST_GREP, PUP, Program, RIPGREP, SGREP};

pub const SLEEPS: &str = r#"Method contains "Thread.sleep""#;
pub const SLEEPS_RULE: &str = r"{kind: method_declaration, regex: 'Thread\.sleep'}";
pub const THROWS: &str = "Method contains Throw";
pub const THROWS_RULE: &str =
    "{kind: method_declaration, has: {kind: throw_statement, stopBy: end}}";

const CONTENTS: Input = Input::Corpus("pages/contents.html", "from the package `python3.11-doc`");
const ARTICLE: Input = Input::Corpus("pages/wikipedia.html", "a Wikipedia article");
const TABLES: Input = Input::Corpus("pages/wikipedia-4.html", "a Wikipedia article with tables");

/// A folder of the corpus, its files' extension, a pattern, and the kind of node that it means.
const LANGUAGES: &[[&str; 4]] = &[
    ["rust", "rs", "Rust.If", "if_expression"],
    ["python", "py", "Python.Call", "call"],
    ["javascript", "js", "JavaScript.Throw", "throw_statement"],
    ["typescript", "ts", "TypeScript.Return", "return_statement"],
    ["c", "c", "C.Function", "function_definition"],
    ["cpp", "cc", "Cpp.Return", "return_statement"],
    ["go", "go", "Go.Loop", "for_statement"],
    ["bash", "sh", "Bash.Function", "function_definition"],
];

pub fn all() -> Vec<Case> {
    let sgrep = |query| Side::new(SGREP, &["-c", query], count);
    let ripgrep = |word| Side::new(RIPGREP, &["--count", word], count);
    let pup = |selector| Side::new(PUP, &["--number", selector, "--file"], count);
    let mut cases = vec![
        in_code(SLEEPS, JAVA_BASE, "java", "java", SLEEPS_RULE).at_least(15.0),
        in_code(THROWS, JAVA_BASE, "java", "java", THROWS_RULE).at_least(1.3),
        counted(
            r#"from "/**" to "*/" contains "@deprecated""#,
            BASE_TEXT,
            sgrep(r#""/**" .. "*/" containing "@deprecated""#),
        )
        .at_least(2.0),
        counted(
            r#"balanced from "{" to "}" contains "synchronized""#,
            BASE_TEXT,
            sgrep(r#""{" .. "}" containing "synchronized""#),
        )
        .at_least(2.0),
        counted(
            r#"Line contains "synchronized""#,
            BASE_TEXT,
            ripgrep("synchronized"),
        )
        .at_least(1.0 / 3.0),
        counted(r#"Line contains "ERROR""#, SMALL_TEXT, ripgrep("ERROR")).at_least(1.0 / 3.0),
        counted("<a> in <li>", CONTENTS, pup("li a")).at_least(1.5),
        counted("<a> in <li>", ARTICLE, pup("li a")),
        counted("<a> in <td>", TABLES, pup("td a")),
    ];
    cases.extend(
        LANGUAGES
            .iter()
            .map(|&[language, extension, pattern, kind]| {
                let input = Input::Corpus(language, "a folder of any such code");
                in_code(
                    pattern,
                    input,
                    language,
                    extension,
                    &format!("{{kind: {kind}}}"),
                )
            }),
    );
    cases
}

pub fn ast_grep(language: &str, extension: &str, rule: &str) -> Side {
    let glob = format!("*.{extension}");
    let rule = format!("{{id: case, language: {language}, rule: {rule}}}");
    let arguments = [
        "scan",
        "--json=stream",
        "--globs",
        &glob,
        "--inline-rules",
        &rule,
    ];
    Side::new(AST_GREP, &arguments, ast_grep_place)
}

fn in_code(
    pattern: &'static str,
    input: Input,
    language: &str,
    extension: &str,
    rule: &str,
) -> Case {
    let arguments = [
        "find",
        "--json",
        "--glob",
        &format!("*.{extension}"),
        pattern,
    ];
    Case {
        pattern,
        input,
        ours: Side::new(Program::Lazuli, &arguments, lazuli_place),
        peer: ast_grep(language, extension, rule),
        target: None,
    }
}

fn counted(pattern: &'static str, input: Input, peer: Side) -> Case {
    Case {
        pattern,
        input,
        ours: Side::new(Program::Lazuli, &["find", "--count", pattern], count),
        peer,
        target: None,
    }
}
