//! The regex dialect.

use super::check_matches;

#[test]
fn sequences_alternatives_and_repetition() {
    check_matches(
        "",
        &[
            ("a.b", "a-b a\nb aéb ab", "a-b|a\nb|aéb"),
            ("a b", "ab a b", "a b"),
            ("a|ab|c", "abc", "a|c"),
            ("(a|ab)c", "abc ac", "abc|ac"),
            ("ba*", "b baa", "b|baa"),
            ("ba+", "b baa", "baa"),
            ("ba?", "b baa", "b|ba"),
            ("a{2,3}", "a aa aaaa", "aa|aaa"),
            ("a{2}b{1,}", "aaabb", "aabb"),
            ("x(ab){0,5}", "x xabab", "x|xabab"),
            ("a.{0}b", "a-b ab", "ab"),
            ("<.*?>", "<><a>", "<>|<a>"),
            ("<.+?>", "<><a>", "<><a>"),
            ("ba??", "ba", "b"),
            ("a{2,3}?", "aaaaa", "aa|aa"),
            ("(a*)*b", "aab", "aab"),
            ("a++a|b", "aab", "b"),
        ],
    );
}

#[test]
fn anchors() {
    check_matches(
        "",
        &[
            (r"^\w", "ab\ncd\r\nef", "a|c|e"),
            (r"\w$", "ab\ncd\r\nef", "b|d|f"),
            (r"\A\w", "ab\ncd", "a"),
            (r"\w\Z", "ab\ncd", "d"),
            (r"\<\w", "ab éd_e", "a|é|e"),
            (r"\w\>", "ab cé", "b|é"),
            (r"\ba\b", "a ab ba", "a"),
            (r"\B\w", "ab c", "b"),
        ],
    );
}

#[test]
fn escapes() {
    check_matches(
        "",
        &[
            (r"\w+", "aé1_Ж", "aé1|Ж"),
            (r"\W+", "a_-b", "_-"),
            (r"\d+", "a12", "12"),
            (r"\D+", "a12", "a"),
            (r"\s+", "a \t\nb", " \t\n"),
            (r"\S+", "a b", "a|b"),
            (
                r"\n\f\t\v\e\a\cA[\b]",
                "\n\x0c\t\x0b\x1b\x07\x01\x08",
                "\n\x0c\t\x0b\x1b\x07\x01\x08",
            ),
            (r"\u00e9\x41\x{20AC}[\u0410-\u042F]", "éA€Ж", "éA€Ж"),
            (r"\uD83D\uDE00", "a😀", "😀"),
            (r"\{a\}\.\#\ ", "{a}.# ", "{a}.# "),
        ],
    );
}

#[test]
fn classes() {
    let text = "aÉ7f \t\n-";
    check_matches(
        "",
        &[
            ("[[:alnum:]]+", text, "aÉ7f"),
            ("[[:alpha:]]+", text, "aÉ|f"),
            ("[[:blank:]]+", text, " \t"),
            ("[[:cntrl:]]+", text, "\t\n"),
            ("[[:digit:]]+", text, "7"),
            ("[[:graph:]]+", text, "aÉ7f|-"),
            ("[[:lower:]]+", text, "a|f"),
            ("[[:print:]]+", text, "aÉ7f |-"),
            ("[[:punct:]]+", text, "-"),
            ("[[:space:]]+", text, " \t\n"),
            ("[[:upper:]]+", text, "É"),
            ("[[:xdigit:]]+", text, "a|7f"),
            ("[^[:alnum:]]+", text, " \t\n-"),
            ("[2-7]+", "1278", "27"),
            ("[b-e]+", "abef", "be"),
            ("[0-9abc]+", "d1ad", "1a"),
            ("[^abc]+", "axéb", "xé"),
            (r"[\s\d{}-]+", "a 1{-}b", " 1{-}"),
            ("[[=e=]]+", "aeéèb", "eéè"),
            ("[[.hyphen.][.ch.]]+", "c-chh", "-ch"),
        ],
    );
}

#[test]
fn groups() {
    check_matches(
        "",
        &[
            ("(?i:é[a-c])d", "ÉBd ÉBD", "ÉBd"),
            ("(?>a+)a|(?>b|bc)d", "aaa bcd bd", "bd"),
            (r"\d(?=a)", "1a 2b", "1"),
            (r"\d(?!a)", "1a 2b", "2"),
            (r"(?<=é)\d", "é1 b2", "1"),
            (r"(?<!é)\d", "é1 b2", "2"),
            (r"(?<=no\.\s+)\d", "no.  1 at 2", "1"),
            (r"(?P<c>\w)(?P=c)", "abbc", "bb"),
            (r"(\w)(\w)\2\1", "xabbay", "abba"),
            ("a(?#so it says)b", "ab", "ab"),
            (r"\(([^()]|(?R))*\)", "(a(b)c) (()", "(a(b)c)|()"),
            (r"(?$n=\d+)(?$n)-(?$n)", "1-22 3", "1-22"),
            (r"(?$[n]=\d+)(?$[n])-(?$[n])", "1-22 3", "1-22"),
            (r"(?$n=)<(?$n)*>|x", "<<>x> <", "<<>x>"),
        ],
    );
}

#[test]
fn what_other_dialects_lend() {
    check_matches(
        "",
        &[
            (r"(?<c>\w)\k<c>", "abbc", "bb"),
            (r"\Q(a+)\E+", "a (a+)(a+)", "(a+)(a+)"),
            ("a(?i)b", "aB AB", "aB"),
            ("(?-s:a.)", "a\nab", "ab"),
            (r"(?-m:^\w)", "a\nb", "a"),
            ("(?x: a b )", "a b ab", "ab"),
            ("ba{,2}", "baaa", "baa"),
        ],
    );
}

#[test]
fn a_body_spans_lines_without_its_indentation_and_comments() {
    let pattern = "(\n      new york|\n# a comment\n      # another\n\n\tlos #1\n  )\n  !";
    check_matches(
        "",
        &[(pattern, "new york! newyork! los #1!", "new york!|los #1!")],
    );
}
