//! Markdown, and the formats that documents embed.

use super::data::check;
use super::{open, texts};
use crate::cancel::Cancel;
use crate::parsers::Colour;
use crate::pattern::Names;

#[test]
fn markdown_blocks() {
    let text = "---\nk: v\n---\n# A\n\nOne\n\nB\n--\n- [x] i\n- j\n\n# C\n> q\n\n| h | k |\n|-|-|\n| 1 |  2 |\n\n<!-- c -->\n";
    check(
        "a.md",
        text,
        &[
            ("Heading.text", "A¦B¦C"),
            ("Section[title == 'A']", "# A\n\nOne\n\nB\n--\n- [x] i\n- j"),
            ("Section[level == 2]", "B\n--\n- [x] i\n- j"),
            ("Paragraph", "One¦q"),
            ("Item in List", "- [x] i¦- j"),
            ("Item[checked == 'true'].text", "i"),
            ("2nd Cell in Row in Table", "k¦2"),
            ("Quote | Comment", "> q¦<!-- c -->"),
            ("Pair in FrontMatter", "k: v"),
        ],
    );
}

#[test]
fn markdown_inlines() {
    let text = "**b** *i* ~~s~~ `c` [t](u) [r] [no] ![a](p.png)\n\n    d\n\n[r]: v\n";
    check(
        "a.md",
        text,
        &[
            ("Bold | Italic | Strikethrough", "**b**¦*i*¦~~s~~"),
            ("Code", "`c`¦d"),
            ("Link.href", "u¦v"),
            ("Link[href == 'v'].text", "r"),
            ("Image.alt | Image.src", "a¦p.png"),
        ],
    );
}

#[test]
fn deep_nesting_is_read() {
    let structure = open("a.md", &(">".repeat(5000) + " *a*"));
    assert_eq!(texts(&structure, "Quote").len(), 5000);
    let structure = open("a.xml", &("<item>".repeat(2000) + &"</item>".repeat(2000)));
    assert_eq!(texts(&structure, "StartTag").len(), 2000);
}

#[test]
fn fenced_code_has_its_names_fields_and_colours() {
    let text = "f(0)\n\n> ```java\n> class A { int x = f(1,\n>   2); int }\n> ```\n\n```json\n{\"k\": \"s\"}\n```\n";
    check(
        "a.md",
        text,
        &[
            ("Call[name == 'f']", "f(1,\n>   2)"),
            ("Argument", "1¦2"),
            ("JSON.Key | Java.Class.name", "A¦k"),
            ("(CodeBlock contains Call).language", "java"),
        ],
    );
    let structure = open("a.md", text);
    let document = structure.document();
    let spans = structure
        .colours(document.whole(), &Cancel::default())
        .unwrap();
    assert!(
        spans
            .windows(2)
            .all(|pair| pair[0].0.end <= pair[1].0.start)
    );
    assert!(
        spans
            .iter()
            .any(|&(at, colour)| (document.slice(at), colour) == ("class", Colour::Keyword))
    );
    assert!(structure.notes().is_empty());
}

#[test]
fn doc_comments_are_html() {
    let text = "/** <b>one\n * two</b> {@code <b>no</b>} <a href='u'>l</a>\n * @param <B> x */\nclass A { /* <b>no</b> */ }";
    check(
        "A.java",
        text,
        &[
            ("HTML.Bold in Java.Comment", "<b>one\n * two</b>"),
            ("Link.href", "u"),
            ("<a>", "<a href='u'>l</a>"),
        ],
    );
}

#[test]
fn a_page_has_the_names_of_its_scripts_and_styles() {
    let text = "<style>p { top: 0 }</style><p>x(1)<!--h--><script>x('a') // j\n</script><script>y(</script>";
    check(
        "a.html",
        text,
        &[
            (
                "Script contains Call[name == 'x']",
                "<script>x('a') // j\n</script>",
            ),
            ("String contains 'a'", "'a'"),
            ("Comment", "<!--h-->"),
            ("JavaScript.Comment", "// j"),
            ("Rule.top", "0"),
        ],
    );
}
