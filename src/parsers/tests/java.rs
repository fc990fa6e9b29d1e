//! What each of Java's names, fields and colours picks.

use super::{open, set, texts};
use crate::cancel::Cancel;
use crate::parsers::{Colour, Structure};
use crate::pattern::{Name, Names};
use crate::region::{Offset, Region};

const MEMBERS: &str = r#"package p;
import java.util.List;
/** Doc. */
@Tag("é") public final class A {
    static int a = 1, B_2;
    A(int x, String... rest) { this(x); }
    @Override void f() {}
    record R(long r) { R {} }
    enum E { ON }
    interface I { int K = 0; int g(); }
    @interface N {} // end
}"#;

fn in_method(body: &str) -> Structure {
    open("A.java", &format!("class A {{ void m() {{ {body} }} }}"))
}

fn fields<'a>(structure: &'a Structure, word: &str, key: &str) -> Vec<&'a str> {
    let table = set(structure, word).details.unwrap().field(key);
    table
        .iter()
        .map(|&(_, value)| structure.document().slice(value))
        .collect()
}

#[test]
fn declarations() {
    let java = open("A.java", MEMBERS);
    assert_eq!(
        texts(&java, "Method"),
        ["@Override void f() {}", "int g();"]
    );
    assert_eq!(
        texts(&java, "Field"),
        ["static int a = 1, B_2;", "int K = 0;"]
    );
    assert_eq!(texts(&java, "Import"), ["import java.util.List;"]);
    assert_eq!(texts(&java, "Annotation"), ["@Tag(\"é\")", "@Override"]);
    let attributes = ["@Tag(\"é\")", "public", "final", "static", "@Override"];
    assert_eq!(texts(&java, "Attribute"), attributes);
    assert_eq!(
        texts(&java, "FormalParameter"),
        ["int x", "String... rest", "long r"]
    );
    assert_eq!(texts(&java, "Comment"), ["/** Doc. */", "// end"]);
    assert_eq!(texts(&java, "String"), ["\"é\""]);
    assert_eq!(texts(&java, "Statement"), ["this(x);"]);
    assert!(texts(&java, "SyntaxError").is_empty() && java.notes().is_empty());
}

#[test]
fn declarations_have_a_name() {
    let java = open("A.java", MEMBERS);
    let names = |word| fields(&java, word, "name");
    assert_eq!(names("Function"), ["A", "f", "R", "g"]);
    assert_eq!(names("Constructor"), ["A", "R"]);
    assert_eq!(names("Class"), ["A", "R", "E"]);
    assert_eq!(names("Interface"), ["I", "N"]);
    assert_eq!(names("Field"), ["a", "B_2", "K"]);
    assert_eq!(names("Parameter"), ["x", "rest", "r"]);
    assert_eq!(names("Import"), ["java.util.List"]);
    assert_eq!(names("Annotation"), ["Tag", "Override"]);
}

#[test]
fn calls_and_their_arguments() {
    let java = in_method("a.b(1, /* no */ c()).d(new x.Y<Z>(), new W());");
    assert_eq!(fields(&java, "Call", "name"), ["d", "b", "c", "Y", "W"]);
    assert_eq!(
        fields(&java, "Call", "object"),
        ["a.b(1, /* no */ c())", "a"]
    );
    assert_eq!(
        texts(&java, "Argument"),
        ["1", "c()", "new x.Y<Z>()", "new W()"]
    );
}

#[test]
fn control_flow() {
    let java = in_method(
        "if (a) return; else { for (;;) ; } do {} while (b); \
         try (R r = s) {} catch (E e) { throw e; } switch (c) { case 1 -> f(); }",
    );
    assert_eq!(texts(&java, "If"), ["if (a) return; else { for (;;) ; }"]);
    assert_eq!(fields(&java, "If", "condition"), ["(a)"]);
    assert_eq!(texts(&java, "Loop"), ["for (;;) ;", "do {} while (b);"]);
    assert_eq!(texts(&java, "Return"), ["return;"]);
    assert_eq!(texts(&java, "Throw"), ["throw e;"]);
    assert_eq!(
        texts(&java, "Try"),
        ["try (R r = s) {} catch (E e) { throw e; }"]
    );
    assert_eq!(texts(&java, "Catch"), ["catch (E e) { throw e; }"]);
    let blocks = [
        "{ for (;;) ; }",
        "{}",
        "{}",
        "{ throw e; }",
        "{ case 1 -> f(); }",
    ];
    assert_eq!(texts(&java, "Block")[1..], blocks);
    let statements = texts(&java, "Statement");
    let openings: Vec<_> = statements
        .iter()
        .flat_map(|each| each.split(' ').next())
        .collect();
    let expected = [
        "if", "return;", "for", ";", "do", "try", "throw", "switch", "f();",
    ];
    assert_eq!(openings, expected);
}

#[test]
fn variables_and_lambdas() {
    let java = in_method("int a, b; for (T c : l) if (c instanceof U d) f(x -> x, (y, z) -> y);");
    assert_eq!(fields(&java, "Variable", "name"), ["a", "b", "c", "d"]);
    assert_eq!(texts(&java, "Lambda"), ["x -> x", "(y, z) -> y"]);
    assert_eq!(fields(&java, "Parameter", "name"), ["x", "y", "z"]);
}

#[test]
fn only_an_identifier_that_has_a_value_is_an_expression() {
    let java = in_method("List<int[]> v = o.f(n); w = K::g;");
    assert_eq!(
        texts(&java, "Expression"),
        ["o.f(n)", "o", "n", "w = K::g", "w", "K::g", "K"]
    );
    assert_eq!(
        texts(&java, "Type"),
        ["void", "List<int[]>", "List", "int[]", "int"]
    );
    let identifiers = ["A", "m", "List", "v", "o", "f", "n", "w", "K", "g"];
    assert_eq!(texts(&java, "Identifier"), identifiers);
}

#[test]
fn raw_kinds_and_supertypes() {
    let java = in_method("return -1 + x;");
    assert_eq!(texts(&java, "unary_expression"), ["-1"]);
    assert_eq!(fields(&java, "binary_expression", "operator"), ["+"]);
    assert_eq!(texts(&java, "statement")[1..], ["return -1 + x;"]);
    assert_eq!(texts(&java, "primary_expression"), ["1", "x"]);
    assert_eq!(texts(&java, "_literal"), ["1"]);
    assert_eq!(texts(&java, "_simple_type"), ["void"]);
}

#[test]
fn one_walk_for_many_names_finds_what_a_walk_for_each_does() {
    let (together, apart) = (open("A.java", MEMBERS), open("A.java", MEMBERS));
    let names: Vec<Name> = apart
        .offer()
        .into_iter()
        .map(|each| Name::bare(each.name))
        .collect();
    together.prepare(&names);
    for name in names {
        assert_eq!(
            texts(&together, &name.word),
            texts(&apart, &name.word),
            "{name}"
        );
    }
}

#[test]
fn broken_code_gives_what_can_be_parsed() {
    let java = open(
        "A.java",
        "class A {\n int f() { return 1 }\n void h() {}\n void i() { ### }\n}",
    );
    assert_eq!(fields(&java, "Method", "name"), ["f", "h", "i"]);
    assert_eq!(texts(&java, "SyntaxError"), ["", "###"]);
    assert_eq!(texts(&java, "ERROR")[0], "###");
    assert_eq!(java.notes(), ["2 syntax errors, the first at line 2"]);
}

#[test]
fn any_line_break_ends_a_comment() {
    for linebreak in ["\n", "\r\n", "\r"] {
        let java = open("A.java", &format!("// c{linebreak}class A {{}}"));
        assert_eq!(texts(&java, "Comment"), ["// c"], "{linebreak:?}");
        assert_eq!(texts(&java, "Class"), ["class A {}"], "{linebreak:?}");
    }
}

#[test]
fn deep_nesting_needs_no_deep_stack() {
    let depth = 50_000;
    let java = in_method(&format!("{}1{};", "f(".repeat(depth), ")".repeat(depth)));
    assert_eq!(fields(&java, "Call", "name").len(), depth);
    assert_eq!(set(&java, "Expression").regions.len(), depth + 1);
}

#[test]
fn inner_colours_show_over_outer_ones() {
    use Colour::*;
    let text = r#"@T class A { int f() { return g("a\nb", MAX, o.p + 1); } } // c"#;
    let java = open("A.java", text);
    let spans = java
        .colours(java.document().whole(), &Cancel::default())
        .unwrap();
    let spans = spans.iter().filter(|(_, colour)| *colour != Punctuation);
    let shown: Vec<_> = spans
        .map(|&(span, colour)| (&text[span.range()], colour))
        .collect();
    let expected = [
        ("@", Annotation),
        ("T", Annotation),
        ("class", Keyword),
        ("A", Type),
        ("int", Type),
        ("f", Function),
        ("return", Keyword),
        ("g", Function),
        ("\"a", String),
        ("\\n", Escape),
        ("b\"", String),
        ("MAX", Constant),
        ("p", Property),
        ("+", Operator),
        ("1", Number),
        ("// c", Comment),
    ];
    assert_eq!(shown, expected);
}

#[test]
fn a_window_has_the_colours_of_the_whole() {
    let (java, cancel) = (open("A.java", MEMBERS), Cancel::default());
    let whole = java.colours(java.document().whole(), &cancel).unwrap();
    for start in 0..MEMBERS.len() as Offset {
        let window = Region::new(start, start + 17);
        let expected: Vec<_> = whole
            .iter()
            .filter(|(span, _)| span.crosses(window))
            .map(|&(span, colour)| {
                (
                    Region::new(span.start.max(start), span.end.min(window.end)),
                    colour,
                )
            })
            .collect();
        assert_eq!(
            java.colours(window, &cancel).unwrap(),
            expected,
            "{window:?}"
        );
    }
}
