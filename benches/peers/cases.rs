//! The table of work to compare, and how each program's output is reduced to an answer.

use serde_json::Value;

pub struct Case {
    pub name: &'static str,
    /// A file or folder in the corpus folder. It is each side's last argument.
    pub input: &'static str,
    pub ours: Side,
    pub peer: Side,
}

pub struct Side {
    pub program: &'static str,
    pub arguments: &'static [&'static str],
    /// Turns one line of output into a key that is the same on both sides.
    pub key: fn(&str) -> Option<String>,
}

const LAZULI: &str = env!("CARGO_BIN_EXE_lazuli");

/// A name of the shared vocabulary, beside the kinds that it stands for in one language.
macro_rules! in_language {
    ($language:literal, $glob:literal, $pattern:literal, $rule:literal) => {
        Case {
            name: $pattern,
            input: $language,
            ours: Side {
                program: LAZULI,
                arguments: &["find", "--json", "--glob", $glob, $pattern],
                key: lazuli_place,
            },
            peer: Side {
                program: "ast-grep",
                arguments: &[
                    "scan",
                    "--json=stream",
                    "--globs",
                    $glob,
                    "--inline-rules",
                    concat!("{id: case, language: ", $language, ", rule: ", $rule, "}"),
                ],
                key: ast_grep_place,
            },
        }
    };
}

/// Elements of one page. pup gives no places, so the answers are counts.
macro_rules! in_page {
    ($page:literal, $pattern:literal, $selector:literal) => {
        Case {
            name: $pattern,
            input: $page,
            ours: Side {
                program: LAZULI,
                arguments: &["find", "--count", $pattern],
                key: count,
            },
            peer: Side {
                program: "pup",
                arguments: &["--number", $selector, "--file"],
                key: count,
            },
        }
    };
}

pub const CASES: &[Case] = &[
    in_page!("pages/contents.html", "<a> in <li>", "li a"),
    in_page!("pages/wikipedia.html", "<a> in <li>", "li a"),
    in_page!("pages/wikipedia-4.html", "<a> in <td>", "td a"),
    in_language!("rust", "*.rs", "Rust.If", "{kind: if_expression}"),
    in_language!("python", "*.py", "Python.Call", "{kind: call}"),
    in_language!(
        "javascript",
        "*.js",
        "JavaScript.Throw",
        "{kind: throw_statement}"
    ),
    in_language!(
        "typescript",
        "*.ts",
        "TypeScript.Return",
        "{kind: return_statement}"
    ),
    in_language!("c", "*.c", "C.Function", "{kind: function_definition}"),
    in_language!("cpp", "*.cc", "Cpp.Return", "{kind: return_statement}"),
    in_language!("go", "*.go", "Go.Loop", "{kind: for_statement}"),
    in_language!(
        "bash",
        "*.sh",
        "Bash.Function",
        "{kind: function_definition}"
    ),
    Case {
        name: "Method contains Throw",
        input: "java.base",
        ours: Side {
            program: LAZULI,
            arguments: &["find", "--json", "Method contains Throw"],
            key: lazuli_place,
        },
        peer: Side {
            program: "ast-grep",
            arguments: &[
                "scan",
                "--json=stream",
                "--inline-rules",
                "{id: throws, language: java, rule: \
             {kind: method_declaration, has: {kind: throw_statement, stopBy: end}}}",
            ],
            key: ast_grep_place,
        },
    },
];

fn lazuli_place(line: &str) -> Option<String> {
    place(
        line,
        "/path",
        ["/line", "/column", "/end_line", "/end_column"],
        1,
    )
}

fn ast_grep_place(line: &str) -> Option<String> {
    let numbers = [
        "/range/start/line",
        "/range/start/column",
        "/range/end/line",
        "/range/end/column",
    ];
    place(line, "/file", numbers, 0)
}

/// A JSON match's file and extent. `origin` is the number that the program counts from.
fn place(line: &str, path: &str, numbers: [&str; 4], origin: u64) -> Option<String> {
    let object: Value = serde_json::from_str(line).ok()?;
    let mut key = object.pointer(path)?.as_str()?.to_owned();
    for pointer in numbers {
        key += &format!(":{}", object.pointer(pointer)?.as_u64()? + 1 - origin);
    }
    Some(key)
}

fn count(line: &str) -> Option<String> {
    line.parse::<u64>().ok().map(|count| count.to_string())
}
