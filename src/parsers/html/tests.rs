//! Extents and displayed text on sloppy pages, and the whole-document cases of html5lib.

use std::fs;
use std::path::Path;
use std::sync::Arc;

use super::display::rendering;
use super::{Dom, Node};
use crate::cancel::Cancel;
use crate::document::{Displayed, Document};

fn parse(page: &str) -> Dom {
    Dom::parse(page, &Cancel::default()).unwrap()
}

#[track_caller]
fn check(page: &str, tag: &str, expected: &[&str]) {
    let dom = parse(page);
    let elements = dom.elements().filter(|each| each.tag() == Some(tag));
    let found: Vec<_> = elements.map(|each| &page[each.extent().range()]).collect();
    assert_eq!(found, expected);
}

fn shown(page: &str) -> String {
    let document = Arc::new(Document::from_text("page.html", page));
    let dom = parse(page);
    let displayed = Displayed::new(document, move || rendering(&dom));
    assert!(displayed.background().is_flat(), "{page:?}");
    displayed.view().text().to_owned()
}

#[test]
fn elements_end_where_a_browser_closes_them() {
    check("<li>a<p>b<li>c", "li", &["<li>a<p>b", "<li>c"]);
    check("a<br>b<img src=x>c", "br", &["<br>"]);
    check("<div><B>a</div>b", "b", &["<B>a", "b"]);
    check("<b>1<p>2</b>3", "b", &["<b>1", "2</b>"]);
    check("<h1>a</h2>b", "h1", &["<h1>a</h2>"]);
    check(
        "<p>a</i><p>b\r\n</body>\n</html>\n",
        "p",
        &["<p>a</i>", "<p>b\r\n"],
    );
    check("<body>a</body>\n</html>\n", "body", &["<body>a</body>"]);
    check("<table><td>a<td>b</table>", "tr", &["<td>a<td>b"]);
    check("<table><b>a</table>", "table", &["<table><b>a</table>"]);
    check("<textarea><b></textarea>1 < 2", "b", &[]);
    check(
        "<script>a</b></scrip</script>",
        "script",
        &["<script>a</b></scrip</script>"],
    );
    check(
        "<svg><linearGradient/>a</svg>",
        "lineargradient",
        &["<linearGradient/>"],
    );
}

#[test]
fn attributes_are_decoded_and_follow_a_reopened_element() {
    let dom = parse("<p><a x HREF = 'a&amp;b&copy=1' href=c y=/z/>é<p>two");
    let links: Vec<_> = dom
        .elements()
        .filter(|each| each.tag() == Some("a"))
        .collect();
    assert_eq!(links.len(), 2);
    for link in links {
        let values = ["href", "x", "y"].map(|name| link.attribute(name).unwrap());
        assert_eq!(values, ["a&b&copy=1", "", "/z/"]);
    }
}

#[test]
fn the_displayed_text_has_lines_and_cells() {
    assert_eq!(
        shown("<title> T </title><p> a \r\n <b> b</b> <p>c<br> <br>d"),
        "T\na b\nc\n\nd"
    );
    assert_eq!(
        shown("a<script>b</script><!--c--><noscript>d</noscript><img alt=e>"),
        "ad"
    );
    assert_eq!(
        shown("x<table><tr><td><td><p>a</p><td> b <td><tr><td>c</table>y"),
        "x\n\ta\tb\t\nc\ny"
    );
    assert_eq!(shown("a<pre>\n b\r\n\tc\n</pre>d"), "a\n b\n\tc\nd");
    assert_eq!(
        shown("&notit; &#x80;&#0; &x &amp<svg><title>t</title><![CDATA[<&lt;]]>"),
        "¬it; €\u{fffd} &x &<&lt;"
    );
    assert_eq!(shown("a</>b<i c='"), "ab");
}

#[test]
fn scripts_and_styles_are_found_with_their_formats() {
    let page = "<style>a</style><script>b</script><script type=application/ld+json>c</script>\
                <script type=text/template>d</script><script src=e></script>";
    let code = parse(page).code().into_iter();
    let code: Vec<_> = code
        .map(|(inside, format)| (&page[inside.range()], format))
        .collect();
    assert_eq!(code, [("a", "css"), ("b", "javascript"), ("c", "json")]);
}

#[test]
fn deep_nesting_is_cut_off_and_keeps_its_text() {
    for tag in ["div", "b", "svg"] {
        let (open, close) = (
            format!("<{tag}>").repeat(100_000),
            format!("</{tag}>").repeat(100_000),
        );
        let page = format!("{open}deep{close}<p>after");
        assert_eq!(shown(&page), "deep\nafter");
        assert_eq!(parse(&page).elements().count(), 514);
    }
}

#[test]
fn any_soup_of_tags_has_its_text_inside_its_elements() {
    let parts: Vec<_> = "<a href=x>|</a>|<b>|</b>|<p>|</p>|<table>|</table>|<tr>|<td>|</td>|<svg>|</svg>|\
        <![CDATA[|]]>|<!--|-->|<script>|</script>|<title>|</title>|<select>|<template>|</template>|<pre>|\
        </body>|<frameset>|</br>|<form>|</form>|<!doctype>|<|</|<?|>|&|&lt|&#|é|\0|\r|\n| |x|='"
        .split('|')
        .collect();
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..5000 {
        let page: String = (0..14)
            .map(|_| parts[random.usize(..parts.len())])
            .collect();
        shown(&page);
        assert!(parse(&page).elements().all(covers_its_text), "{page:?}");
    }
}

fn text_of(element: Node<'_>) -> String {
    let runs = element.descendants().flat_map(Node::runs);
    runs.map(|run| run.0).collect()
}

fn covers_its_text(element: Node<'_>) -> bool {
    let mut runs = element.descendants().flat_map(Node::runs);
    runs.all(|(text, source)| element.extent().covers(source) || text.trim_ascii().is_empty())
}

/// The text of the whole page that lies in an element's stretch of source, whoever holds it.
fn text_in_extent(dom: &Dom, element: Node<'_>) -> String {
    let mut runs: Vec<_> = dom.root().descendants().flat_map(Node::runs).collect();
    runs.retain(|run| element.extent().covers(run.1));
    runs.sort_by_key(|run| run.1);
    runs.into_iter().map(|run| run.0).collect()
}

/// The tag and text of each element in html5lib's notation for a tree.
fn expected_elements(tree: &str) -> Vec<(String, String)> {
    let mut elements: Vec<(String, String)> = Vec::new();
    let mut open: Vec<(usize, usize)> = Vec::new();
    for line in tree.trim_end().split("\n| ").skip(1) {
        let node = line.trim_start_matches(' ');
        let depth = line.len() - node.len();
        open.retain(|outer| outer.0 < depth);
        if let Some(text) = node
            .strip_prefix('"')
            .and_then(|rest| rest.strip_suffix('"'))
        {
            open.iter().for_each(|outer| elements[outer.1].1 += text);
        } else if let Some(name) = node
            .strip_prefix('<')
            .and_then(|rest| rest.strip_suffix('>'))
            && !name.starts_with(['!', '?'])
        {
            open.push((depth, elements.len()));
            elements.push((
                name.rsplit(' ').next().unwrap().to_ascii_lowercase(),
                String::new(),
            ));
        }
    }
    elements
}

#[test]
fn html5lib_trees_have_the_same_text_in_each_element() {
    let data = Path::new(env!("CARGO_MANIFEST_DIR")).join("../shared/data");
    let Ok(files) = fs::read_dir(data.join("html/html5lib/tree-construction")) else {
        return eprintln!("skipped: ../shared/data is absent");
    };
    let (mut cases, mut wrong, mut with_other_text) = (0, Vec::new(), Vec::new());
    for path in files.map(|file| file.unwrap().path()) {
        let file = format!("\n{}", fs::read_to_string(&path).unwrap());
        let is_data = path.extension().is_some_and(|extension| extension == "dat");
        for case in file.split("\n#data").skip(1).filter(|_| is_data) {
            if case.contains("\n#document-fragment") || case.contains("\n#script-on") {
                continue;
            }
            let page = case
                .split("\n#errors")
                .next()
                .unwrap()
                .get(1..)
                .unwrap_or("");
            let expected = expected_elements(case.split_once("\n#document").unwrap().1);
            let dom = parse(page);
            shown(page);
            let pairs = || {
                dom.elements()
                    .zip(&expected)
                    .filter(|pair| pair.0.start_tag().is_some())
            };
            let holds = |(element, (tag, text)): (Node<'_>, &(String, String))| {
                element.tag() == Some(tag) && text_of(element) == *text && covers_its_text(element)
            };
            cases += 1;
            if dom.elements().count() != expected.len() || !pairs().all(holds) {
                wrong.push(page.to_owned());
            } else if pairs()
                .any(|(each, (_, text))| text_in_extent(&dom, each).trim() != text.trim())
            {
                with_other_text.push(page.to_owned());
            }
        }
    }
    eprintln!("{cases} cases; {} wrong: {wrong:#?}", wrong.len());
    eprintln!(
        "{} with other text too: {with_other_text:#?}",
        with_other_text.len()
    );
    assert!(cases > 1000 && wrong.len() * 50 <= cases);
    assert!(with_other_text.iter().all(|page| page.contains("<table>")));
}
