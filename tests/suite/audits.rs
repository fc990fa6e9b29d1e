//! The cookbook's audits of code, in each language.

use crate::support::lazuli;

fn found(pattern: &str, format: &str, text: &str) -> String {
    let output = lazuli(["filter", pattern, "--as", format])
        .stdin(text)
        .output();
    output.trim_end().replace('\n', " ")
}

#[test]
fn only_what_is_public_and_lacks_documentation_is_found() {
    for (format, text) in [
        (
            "java",
            "/** a */ public class A { /** b */ // c\n @B public void no() {} /* d */ public void y1() {}
               private Runnable no() { return new Runnable() { public void y2() {} }; }
               interface I { void y3(); private void no() {} /** e */ void no(); } }",
        ),
        (
            "rust",
            "//! a\npub fn y1() {}\n/// b\n// c\n#[inline]\npub fn no() {} pub(crate) fn no() {} fn no() {}
             //// d\npub struct y2; #[doc = \"e\"] pub trait no { fn y3(); /** f */ fn no() {} }",
        ),
        (
            "python",
            "def y1():\n  def no(): pass\n@a\nclass y2:\n  @b\n  def no(s): 'c'\n  def _no(s): pass\n  def y3(s): f('d')\n",
        ),
        (
            "javascript",
            "export function y1() {} /** a */ export const no = () => 1; export const y2 = () => 1; function no() {}
             /** b */ export class No { y3() {} #no() {} /** c */ no() {} }",
        ),
        (
            "typescript",
            "export interface y1 {} /** a */ export enum No {} export abstract class y2 {
               private no() {} /** b */ @c() no() {} public y3() {} }",
        ),
    ] {
        assert_eq!(found("(Public but not Documented).name", format, text), "y1 y2 y3", "{format}");
    }
    let go = "package a\n// a\n\nfunc Y1() {}\n// b\nfunc No() {}\nfunc no() {}\ntype Y2 struct{}\n// c\ntype No struct{}\n";
    assert_eq!(found("(Public but not Documented).name", "go", go), "Y1 Y2");
    let cpp = "/// a\nint no() {} // b\nint y1() {} /** c */ template <class T> T no() {}";
    assert_eq!(
        found("(Function but not Documented).name", "cpp", cpp),
        "y1"
    );
}

#[test]
fn a_catch_that_does_nothing_is_found() {
    let pattern = r"/Y\d/ in Catch not contains (Statement but not ('pass' | ';'))";
    for (format, text) in [
        (
            "java",
            "class A {{ try {} catch (Y1 e) { ; } catch (Y0 e) { f(); } catch (Y2 e) {} }}",
        ),
        (
            "python",
            "try: f()\nexcept Y1: pass\nexcept Y0: f()\nexcept Y2:\n  # a\n  pass\n",
        ),
    ] {
        assert_eq!(found(pattern, format, text), "Y1 Y2", "{format}");
    }
    assert_eq!(
        found("Catch.body", "python", "try: f()\nexcept A: g()\n"),
        "g()"
    );
}
