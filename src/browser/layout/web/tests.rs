use super::*;

fn set(html: &str, pieces: &[&str], width: usize) -> (String, Rendering) {
    let cancel = Cancel::default();
    let find = |piece: &&str| {
        html.find(piece)
            .map(|at| Region::from(at..at + piece.len()))
    };
    let pieces: Vec<Region> = pieces.iter().map(|piece| find(piece).unwrap()).collect();
    let dom = Dom::parse(html, &cancel).unwrap();
    let measure = Measure {
        width,
        must_fit: true,
    };
    render(
        (&dom, html),
        (!pieces.is_empty()).then_some(&pieces),
        measure,
        &cancel,
    )
    .unwrap()
}

#[track_caller]
fn check(html: &str, pieces: &[&str], width: usize, rows: &[&str]) {
    assert_eq!(set(html, pieces, width).0.lines().collect::<Vec<_>>(), rows);
}

#[test]
fn sets_headings_quotations_and_preformatted_text() {
    let html =
        "<h1>R&amp;D</h1><blockquote>one <b>two</b>\n three four</blockquote><pre>a\tb\n\n c</pre>";
    let rows = [
        "R&D",
        "═══",
        "",
        "  │ one two three",
        "  │ four",
        "",
        "  a       b",
        "",
        "   c",
    ];
    check(html, &[], 20, &rows);
}

#[test]
fn sets_lists_within_lists() {
    let html =
        "<ol start=9><li>a<ul><li>b</ul><li>c</ol><dl><dt>d<dd>e</dl><ol type=I start=14><li>f";
    let rows = [
        "   9. a",
        "      ◦ b",
        "  10. c",
        "",
        "d",
        "    e",
        "",
        "  XIV. f",
    ];
    check(html, &[], 40, &rows);
}

#[test]
fn draws_images_and_fields() {
    let html = "<img alt='A cat'><img alt=''> <input size=4 value=x> <input type=checkbox checked>";
    check(html, &[], 40, &["[A cat] [x___] [x]"]);
}

#[test]
fn wide_text_wraps_between_characters_but_not_before_a_stop() {
    check("日本語。日本語", &[], 6, &["日本", "語。日", "本語"]);
}

#[test]
fn cells_span_rows_and_columns() {
    let html =
        "<table><tr><th>a<th colspan=2>b<tr><td rowspan=2>c<td>日本<td>e<tr><td>f<td>g</table>";
    check(
        html,
        &[],
        40,
        &["a │ b", "──┼──────┬──", "c │ 日本 │ e", "  │ f    │ g"],
    );
}

#[test]
fn a_narrow_window_wraps_cells_and_then_stacks_them() {
    let html = "<table><tr><td>first<td>some more words<tr><td>next<td>end</table>";
    check(
        html,
        &[],
        16,
        &["first  some more", "       words", "next   end"],
    );
    check(
        html,
        &[],
        9,
        &["first", "some more", "words", "", "next", "end"],
    );
}

#[test]
fn pieces_are_still_a_table_or_a_list() {
    let html = "<table><tr><td>a<td>1</tr><tr><td>long<td>2</tr></table><ol><li>x<li>y</ol><a href=u>v</a>";
    check(
        html,
        &["<tr><td>long<td>2</tr>", "a<td>1"],
        40,
        &["long  2", "a     1"],
    );
    check(html, &["<li>y", "<li>x"], 40, &["  1. y", "  2. x"]);
    check(html, &["ong", "href=u"], 40, &["ong", "href=u"]);
}

#[test]
fn every_letter_of_any_page_is_drawn_once_within_the_width_and_maps_back() {
    let parts = "<table border>|</table>|<tr>|<td>|<th colspan=2>|<td rowspan=3>|<ul>|<li>|</ul>|<p>|<br>|<b>|<pre>|\
                 </pre>|<blockquote>|<h2>|<hr>|<center>|<a href=#>| |\n|Ж|ЖЖЖ |ЖЖЖЖЖЖЖЖЖЖЖЖЖЖ|日本|&lt;";
    let parts: Vec<&str> = parts.split('|').collect();
    let mut random = fastrand::Rng::with_seed(4);
    for _ in 0..400 {
        let html: String = (0..40)
            .map(|_| parts[random.usize(..parts.len())])
            .collect();
        let width = random.usize(8..60);
        let (text, map) = set(&html, &[], width);
        let fits = |line: &str| boxes::Span::ornament(line).width <= width;
        assert!(text.lines().all(fits), "{width} {html:?}\n{text}");
        assert_eq!(
            text.matches('Ж').count(),
            html.matches('Ж').count(),
            "{html:?}"
        );
        for (at, letter) in html.match_indices('Ж') {
            let shown = map.position_of(at as u32) as usize;
            assert!(text[shown..].starts_with(letter), "{html:?}");
            assert_eq!(map.source_of((shown..shown + 2).into()).range(), at..at + 2);
        }
        let start = html.ceil_char_boundary(random.usize(..html.len()));
        let piece = &html[start..html.ceil_char_boundary(start + 60)];
        let excerpt = set(&html, &[piece], width).0;
        assert_eq!(
            excerpt.matches('Ж').count(),
            piece.matches('Ж').count(),
            "{html:?} {piece:?}"
        );
    }
}
