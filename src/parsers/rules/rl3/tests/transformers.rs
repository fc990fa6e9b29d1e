//! Transformers, and the way back to the original text.

use super::{annotator, described, facts, run};

#[test]
fn formats() {
    for (transformer, expected) in [
        (r"(b)(C) to $2$1", "aCbd"),
        (r"(b)(C) to \2\1", "aCbd"),
        (r"(?P<n>b){m=C} to \g<m>\g<n>", "aCbd"),
        (r"bC to [$&]", "a[bC]d"),
        (r"bC to $'$`", "adad"),
        (r"bC to $$ 1", "a$ 1d"),
        (r"(b)(C) to \u$1\l$2", "aBcd"),
        (r"bC to \U$&x\E$&\L$&", "aBCXbCbcd"),
        (r"bC to \a\e\f\n\r\t\v", "aa\x1b\x0c\n\r\t\x0bd"),
        (r"bC to \x41\x{20AC}\cJ", "aA€\nd"),
        (r"bC to \s", "a d"),
        (r"[bd] to", "aC"),
        (r"x to y", "abCd"),
    ] {
        let rules = format!("transform text {transformer}\nrule\n seen=text");
        let store = run(&[("main.rl3", &rules)], "abCd", &[]);
        assert_eq!(
            store.features_as_json(0)["value"],
            expected,
            "{transformer}"
        );
    }
}

#[test]
fn transformers_run_first_and_in_order() {
    let rules = annotator("c") + "transform text a to b\ntransform text b to c";
    assert_eq!(facts(&rules, "-a-"), ["x[a] value=c"]);
}

#[test]
fn one_transformer_rewrites_several_facts() {
    let rules = "transform text, title \\s+ to _\nrule\n seen=text [title=title, other=other]";
    let store = run(
        &[("main.rl3", rules)],
        "a b",
        &[("title", "c  d"), ("other", "e f")],
    );
    assert_eq!(
        described(&store),
        ["seen[a b] other=e f title=c_d value=a_b"]
    );
}

#[test]
fn offsets_point_into_the_original() {
    let transformers = r"
transform text <[^>]*> to
transform text &eacute; to é
transform text \s+ to \s
transform text (\w+)'m to $1 am
transform text [[:upper:]]+ to \L$&
";
    let text = "<p>İ  SAY:  I'm at the\n <b>Caf&eacute;</b>  Noir</p>";
    assert_eq!(
        facts(
            &(transformers.to_owned() + &annotator("say|i am|café noir")),
            text
        ),
        [
            "x[SAY] value=say",
            "x[I'm] value=i am",
            "x[Caf&eacute;</b>  Noir] value=café noir",
        ]
    );
}
