//! Rules under the browser: what the screen tells of them, and saving their files.
#![cfg(unix)]

use crate::rules::{PETS, STORY, grammar};
use crate::support::Folder;
use crate::support::terminal::Terminal;

fn browse(files: &[(&str, &str)], arguments: &str) -> (Folder, Terminal) {
    let folder = Folder::with(files);
    folder.write("story.txt", STORY);
    let terminal = Terminal::script_in(&folder, &format!("$LAZULI {arguments}"));
    (folder, terminal)
}

#[test]
fn the_current_match_shows_its_rule_and_features_and_the_pane_lists_the_types() {
    let (_folder, mut terminal) =
        browse(&[("pets.jape", PETS)], "--rules pets.jape story.txt -e Pet");
    terminal
        .sees("2 matches")
        .sees_in_order(&["Rules", "Pet", "Token", "Text"]);
    terminal
        .press("nn")
        .sees("Pet by rule Dog, phase Pets, pets.jape:6  kind=canine");
}

#[test]
fn saving_an_included_phase_reruns_it_and_an_error_keeps_the_last_result() {
    let files = [
        ("main.jape", "MultiPhase: All\nPhases: pets\n"),
        ("pets.jape", PETS),
    ];
    let (folder, mut terminal) = browse(&files, "--rules main.jape story.txt -e Pet");
    terminal.sees("2 matches").press("nn").sees("2/2 matches");
    let more = format!("{PETS}Rule: Hen\n({{Token.string == \"hen\"}}):it --> :it.Pet = {{}}\n");
    folder.write("pets.jape", &more);
    terminal.sees("2/3 matches");
    folder.write("pets.jape", format!("{more}Rule: Bad\n) -->\n"));
    terminal.sees("pets.jape:11:1: ").sees("2/3 matches");
    terminal
        .press("n")
        .sees("3/3 matches")
        .sees("pets.jape:11:1: ");
    folder.write("pets.jape", PETS.replace(".Pet", ".Beast"));
    terminal.sees("unknown name `Pet`").sees("Beast");
    folder.write("pets.jape", PETS);
    terminal.sees("2 matches").loses("pets.jape:11");
}

#[test]
fn a_run_that_fails_keeps_the_last_result() {
    let (folder, mut terminal) = browse(&[("g.jape", PETS)], "--rules g.jape story.txt -e Pet");
    terminal.sees("2 matches");
    folder.write(
        "g.jape",
        grammar("Token", "({Token}):it --> { String s = null; s.length(); }"),
    );
    terminal
        .sees("g.jape:5:")
        .sees("the last result stays")
        .sees("2 matches");
}

#[test]
fn saving_a_word_list_or_a_dictionary_reruns_the_rules_on_a_whole_project() {
    let files = [
        ("lists.def", "a.lst:animal\n"),
        ("a.lst", "cat\n"),
        (
            "b.rl3",
            "annotation\n    bird=$$\nsearch text\n    {dawg birds}\n",
        ),
        ("birds.lst", "owl\n"),
        ("other.txt", "a dog and a hen"),
    ];
    let arguments = "--gazetteer lists.def --rules b.rl3 story.txt other.txt -e 'Lookup | bird'";
    let (folder, mut terminal) = browse(&files, arguments);
    terminal.sees("1 match");
    folder.write("a.lst", "cat\ndog\n");
    terminal.sees("3 matches");
    folder.write("birds.lst", "owl\nhen\n");
    terminal.sees("5 matches");
}

#[test]
fn warnings_and_printed_text_reach_the_message_line() {
    let nouns = grammar("Token", "({Token.category == NN}):it --> :it.Noun = {}");
    let (_folder, mut terminal) = browse(&[("g.jape", &nouns)], "--rules g.jape story.txt");
    terminal
        .sees("the grammar tests Token.category")
        .press("!")
        .sees("g.jape:5:");
    let printing = "annotation\n    bird=$$\nsearch text\n    hen\nif\n    print $$\n";
    let (_folder, mut terminal) = browse(&[("p.rl3", printing)], "--rules p.rl3 story.txt");
    terminal.sees("printed (! to read): hen");
}
