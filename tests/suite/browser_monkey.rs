//! Random keys, mouse events, pastes and resizes. The browser must stay up, and answer.
//! `LAZULI_ROUNDS` multiplies the number of seeds, for a longer hunt.
#![cfg(unix)]

use fastrand::Rng;

use crate::support::Folder;
use crate::support::terminal::{ESC, Terminal};

/// These end the run, or take a path or a URL, which must not be left to chance.
const UNBOUND: &str =
    "quit interrupt suspend editor open command save-definitions save-view save-result markup";

const INPUTS: [&str; 10] = [
    "Shelf.java",
    "odd.txt",
    "stock.html",
    "odd.html",
    ".",
    "fares.txt -f fares.tc -e Flight",
    "expenses.txt --rules invoices.jape",
    "empty.txt",
    "tutor",
    "addresses.txt -e Paragraph",
];

const ODD_TEXT: &str =
    "\u{feff}naïve 日本語 e\u{301}\u{301} 👩‍👩‍👧\r\n\r\n\tx\x1b[31m שלום\rlast $5, 7 May 2020";
const ODD_PAGE: &str = "<h1>é&amp;日本</h1><table><td rowspan=3><ul><li>a<li><pre>\tb\n c</pre></table>\
                        <a href=#x>👩‍👩‍👧<img alt=é></a><hr><p id=x><b><i>y</b>z</i><!-- c --><a href=stock.html>s";

const PATTERNS: [&str; 14] = [
    "Word",
    "Line",
    "Number",
    "/./",
    "start of Word",
    "Paragraph",
    "Word then Word",
    "Element",
    "Selection",
    "A = Word; A",
    "Row | Call",
    "Document",
    "Linebreak",
    "Line, usually contains Number",
];

/// What follows `ESC [` for the keys that have no character.
const SEQUENCES: [&str; 18] = [
    "A", "B", "C", "D", "H", "F", "Z", "3~", "5~", "6~", "15~", "1;2C", "1;2D", "1;5C", "1;5D",
    "1;6C", "1;3D", "1;2F",
];

fn event(random: &mut Rng, (columns, rows): (u16, u16)) -> String {
    let place =
        |random: &mut Rng| format!("{};{}", random.u16(1..columns + 3), random.u16(1..rows + 3));
    let pattern = PATTERNS[random.usize(..PATTERNS.len())];
    match random.u8(..20) {
        0 | 1 => ESC.to_owned(),
        2 | 3 => "\r".to_owned(),
        4 => format!("{ESC}c{pattern}\r"),
        5 => format!(
            "\x1b[200~{}\x1b[201~",
            [pattern, "é\n日\n", "{}{}"][random.usize(..3)]
        ),
        6 => {
            let [from, to] = [place(random), place(random)];
            format!("\x1b[<0;{from}M\x1b[<32;{to}M\x1b[<0;{to}m")
        }
        7 => {
            let button = [0, 0, 2, 32, 64, 65, 66, 67][random.usize(..8)];
            format!(
                "\x1b[<{button};{}{}",
                place(random),
                ["M", "m"][random.usize(..2)]
            )
        }
        8..=10 => format!("\x1b[{}", SEQUENCES[random.usize(..SEQUENCES.len())]),
        11 | 12 => random
            .char('\x01'..='\x1a')
            .to_string()
            .replace('\x0c', "\x7f"),
        13 => ["n", "e", "I", "m", "M", "u", "é", "語", "L", "f"][random.usize(..10)].to_owned(),
        _ => random.char(' '..='~').to_string(),
    }
}

#[test]
fn no_run_of_events_brings_the_browser_down() {
    let rounds = std::env::var("LAZULI_ROUNDS").map_or(1, |rounds| rounds.parse().unwrap());
    for seed in 0..INPUTS.len() * rounds {
        let (mut random, folder) = (Rng::with_seed(seed as u64), Folder::of_samples());
        let unbound = UNBOUND.split(' ').map(|action| format!("{action} = ''\n"));
        folder.write(
            "settings.toml",
            format!("version = 1\n[keys]\n{}", String::from_iter(unbound)),
        );
        folder.write("odd.txt", ODD_TEXT);
        folder.write("odd.html", ODD_PAGE);
        folder.write("empty.txt", "");
        let input = INPUTS[seed % INPUTS.len()];
        let script = format!("TMPDIR=\"$PWD\" exec \"$LAZULI\" {input}");
        let (mut terminal, mut size) = (Terminal::script_in(&folder, &script), (80, 24));
        terminal.sees("help");
        println!("seed {seed}, on {input}");
        for _ in 0..50 {
            let events = String::from_iter((0..random.u8(1..8)).map(|_| event(&mut random, size)));
            print!("{events:?} ");
            terminal.press(&events).catches_up();
            if random.u8(..8) == 0 {
                let most = [(12, 6), (200, 50), (200, 50)][random.usize(..3)];
                size = (random.u16(2..most.0), random.u16(2..most.1));
                print!("{size:?} ");
                terminal.resize(size.0, size.1);
            }
        }
        terminal.resize(200, 24).catches_up().sees("UTF-8");
    }
}
