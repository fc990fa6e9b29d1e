//! The manual page and the completions.

use crate::support::lazuli;

#[test]
fn the_manual_page_has_the_commands_with_their_options() {
    let page = lazuli(["man"]).output();
    assert!(page.contains("\n.TH LAZULI 1 "));
    let (_, export) = page.split_once(".SS \"lazuli label export\"").unwrap();
    let (export, _) = export.split_once(".SS").unwrap();
    assert!(export.contains(r"\-\-to <FORMAT>") && export.contains("one of: brat"));
    assert_eq!(page.matches(r"\-\-max\-download").count(), 1);
}

#[test]
fn every_shell_gets_the_commands_and_their_options() {
    for shell in ["bash", "zsh", "fish", "powershell", "elvish"] {
        let script = lazuli(["completions", shell]).output();
        for word in ["outliers", "rearrange", "no-ignore"] {
            assert!(script.contains(word), "{shell} lacks {word}");
        }
    }
    let zsh = lazuli(["completions", "zsh"]).output();
    assert!(
        zsh.contains("_alternative") && !zsh.contains("'::inputs") && !zsh.contains("$line[2]")
    );
    assert!(lazuli(["completions", "dos"]).error().contains("bash"));
}
