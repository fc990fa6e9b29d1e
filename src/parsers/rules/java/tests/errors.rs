use super::run;

#[track_caller]
fn fails(java: &str, parts: &[&str]) {
    let error = run("import java.net.URL; import java.awt.List;", java).err();
    let error = error.unwrap_or_else(|| panic!("{java} ran"));
    assert!(parts.iter().all(|part| error.contains(part)), "{error}");
}

#[test]
fn what_is_lacking_is_refused_even_where_it_never_runs() {
    for (java, place, message) in [
        ("new File(\"x\");", "2:5", "no class File"),
        ("URL u;", "2:1", "no class java.net.URL"),
        ("List l;", "2:1", "no class java.awt.List"),
        (
            "Runtime.getRuntime().exec(\"ls\");",
            "2:1",
            "no class Runtime",
        ),
        ("System.exit(1);", "2:8", "no method System.exit(int)"),
        (
            "doc.getAnnotations(\"Key\");",
            "2:5",
            "it has getAnnotations()",
        ),
        ("\"a\".lenght();", "2:5", "did you mean `length`?"),
        ("stringFor(doc, xAnnots);", "2:1", "import static"),
        ("annotations.clear();", "2:1", "write `outputAS`"),
        ("Object o = yAnnots;", "2:12", "did you mean `xAnnots`?"),
        (
            "int n = \"a\";",
            "2:9",
            "this is String, where int is needed",
        ),
        ("int n = 1", "2:10", "`;` is missing"),
        ("String s = \"\\d\";", "2:12", "an escape that Java lacks"),
        ("class A {}", "2:1", "no class declaration"),
        ("break;", "2:1", "no such loop"),
    ] {
        let place = format!("a.jape:{place}");
        fails(&format!("if (false) {{\n{java}\n}}"), &[&place, message]);
    }
}

#[test]
fn an_uncaught_exception_names_the_rule_and_the_place() {
    let parts = [
        "a.jape:2:21",
        "Pay threw",
        "`size` was called on null",
        "line 1 of the text",
    ];
    fails("int n;\nn=bindings.get(\"y\").size();", &parts);
    fails(
        "Object o = 1; Long n = (Long) o;",
        &["Integer cannot be cast to Long"],
    );
    fails(
        "outputAS.add(5L, 99L, \"A\", null);",
        &["InvalidOffsetException"],
    );
    fails(
        "inputAS.get(\"Token\").clear();",
        &["UnsupportedOperationException"],
    );
}

#[test]
fn a_runaway_is_stopped_and_cannot_catch_that() {
    for java in [
        "while (true) try { for (;;) {} } catch (Throwable t) {} finally { continue; }",
        "String s = \"x\"; while (true) s += s;",
        "int[][] a = new int[2000000000][2000000000];",
        "\"x\".repeat(2000000000);",
    ] {
        fails(java, &["Pay was stopped", "steps in one firing"]);
    }
    fails(
        "ArrayList l = new ArrayList(); l.add(l); l.toString();",
        &["100 deep"],
    );
}

#[test]
fn deep_nesting_runs_or_is_refused() {
    let nested = |depth| format!("int n = {}1{};", "-(".repeat(depth), ")".repeat(depth));
    assert!(run("", &nested(490)).is_ok());
    fails(&nested(20_000), &["nests more than 1000 deep"]);
}
