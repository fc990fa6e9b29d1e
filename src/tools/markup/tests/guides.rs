use super::normalized;

const BOXES: &str = "start = element top { any }
    any = (text | element a { attribute n { text }?, any } | element b { any })*";

/// `[…]` stands for `<?derivative.…?>`.
fn guided(schema: &str, body: &str) -> String {
    let body = body.replace('[', "<?derivative.").replace(']', "?>");
    let output = normalized(schema, &format!("<top>{body}</top>"));
    output.replace("<top>", "").replace("</top>", "")
}

#[test]
fn start_anew_ends_its_namesake_or_its_depth_and_those_below() {
    assert_eq!(
        guided(
            BOXES,
            "[start-anew <a n='1'>]x[start-anew <b>]y[start-anew <a>]z"
        ),
        "<a n='1'>x<b>y</b></a><a>z</a>"
    );
    assert_eq!(
        guided(
            BOXES,
            "[start-anew h:1 <a>]1[start-anew h:2 <a>]2[start-anew h:2 <b>]3[start-anew h:1 <b>]4"
        ),
        "<a>1<a>2</a><b>3</b></a><b>4</b>"
    );
}

#[test]
fn depths_of_different_regions_do_not_meet() {
    assert_eq!(
        guided(BOXES, "[start-anew h:2 <a>]1[start-anew list:1 <a>]2"),
        "<a>1<a>2</a></a>"
    );
}

#[test]
fn start_nested_ends_only_what_is_deeper() {
    assert_eq!(
        guided(BOXES, "[start-nested <a>]1[start-nested <a>]2"),
        "<a>1<a>2</a></a>"
    );
    assert_eq!(
        guided(
            BOXES,
            "[start-nested h:1 <a>]1[start-nested h:2 <b>]2[start-nested h:1 <a>]3"
        ),
        "<a>1<b>2</b><a>3</a></a>"
    );
}

#[test]
fn proceed_with_keeps_what_is_open_at_its_depth() {
    assert_eq!(
        guided(BOXES, "[proceed-with <a>]1[proceed-with <a>]2"),
        "<a>12</a>"
    );
    assert_eq!(
        guided(
            BOXES,
            "[proceed-with h:1 <a>]1[proceed-with h:2 <a>]2[proceed-with h:1 <a>]3"
        ),
        "<a>1<a>2</a>3</a>"
    );
}

#[test]
fn ensure_inside_and_outside_choose_among_the_ways() {
    let schema = "element top { (element a { text } | element b { text })* }";
    assert_eq!(guided(schema, "x"), "<a>x</a>");
    assert_eq!(guided(schema, "[ensure-inside b]x"), "<b>x</b>");
    assert_eq!(guided(schema, "x[ensure-inside b]y"), "<b>xy</b>");
    assert_eq!(guided(schema, "x[ensure-outside a]y"), "<b>xy</b>");
    assert_eq!(
        guided(BOXES, "[start-anew <a>]x[ensure-outside a]y"),
        "<a>x</a>y"
    );
}

#[test]
fn a_guide_inside_an_element_of_the_input_speaks_of_those_around_it() {
    let schema = "start = element top { element a { c } | element b { c } } c = element c { text }";
    assert_eq!(
        guided(schema, "<c>x[ensure-inside b]</c>"),
        "<b><c>x</c></b>"
    );
    assert_eq!(
        guided(schema, "<c>x[ensure-outside a]</c>"),
        "<b><c>x</c></b>"
    );
}

#[test]
fn a_faulty_guide_is_refused() {
    for (guide, message) in [
        (
            "[start-new <a>]",
            "there is no instruction derivative.start-new",
        ),
        ("[start-anew a]", "this instruction needs a start tag"),
        ("[start-anew 2 <a>]", "a depth is written as in"),
        (
            "[start-anew <x:a>]",
            "this is not one well-formed start tag",
        ),
        (
            "[start-anew <c>]",
            "this instruction does not fit here; expected",
        ),
    ] {
        let output = guided(BOXES, guide);
        assert!(output.starts_with(message), "{output}");
    }
}
