//! What the tutor says. Backquotes mark what is typed, and `{action}` stands for its key.

use self::Goal::{Finds, Holds};
use crate::browser::state::{App, Tool, saving};
use crate::pattern::Names;

pub struct Lesson {
    pub title: &'static str,
    /// Its file name, and its text.
    pub sample: (&'static str, &'static str),
    pub steps: &'static [(&'static str, Goal)],
    pub ending: &'static str,
}

pub enum Goal {
    /// The matches are those of this pattern, however the user wrote it.
    Finds(&'static str),
    Holds(fn(&App) -> bool),
}

macro_rules! sample {
    ($name:literal) => {
        (
            $name,
            include_str!(concat!(env!("CARGO_MANIFEST_DIR"), "/samples/", $name)),
        )
    };
}

pub const LESSONS: &[Lesson] = &[
    Lesson {
        title: "Patterns",
        sample: sample!("fares.txt"),
        steps: &[
            (
                "Welcome. Each lesson has a scratch copy of a sample, and {quit} quits at any time. \
                 Press {pattern}, type `\"PITTSBURGH\"` with its quotes, and press {accept}.",
                Finds("\"PITTSBURGH\""),
            ),
            (
                "The matches lit up as you typed. Press {next-match} to step to one.",
                Holds(|app| app.search.current.is_some()),
            ),
            (
                "A word without quotes is a name, which stands for a kind of region. \
                 Press {new-pattern} for a new pattern, and enter `Number`.",
                Finds("Number"),
            ),
            (
                "Relations narrow a name down. Press {new-pattern}, and enter `Line contains \"BALTIMORE\"`. \
                 {complete} completes a word, and {cancel} cancels.",
                Finds("Line contains \"BALTIMORE\""),
            ),
            (
                "Prices, dates and measures have values. Enter `Line contains Currency < 80`.",
                Finds("Line contains Currency < 80"),
            ),
        ],
        ending: "Other relations are `in`, `before`, `just after` and `starts with`. {switch-pane} \
                 moves to the list of names, and back. Press {next-lesson} for the next lesson.",
    },
    Lesson {
        title: "Code",
        sample: sample!("Shelf.java"),
        steps: &[
            (
                "Code has names of its own. First, search as grep would: press {new-pattern}, and \
                 enter `\"exit\"`.",
                Finds("\"exit\""),
            ),
            (
                "One of the two is only in a comment. Ask for a call, and for the method around it: \
                 `Method contains Call[name == \"exit\"]`.",
                Finds("Method contains Call[name == \"exit\"]"),
            ),
            (
                "`not` turns a relation round. Find the methods that lack documentation: \
                 `Method not just after DocComment`.",
                Finds("Method not just after DocComment"),
            ),
            (
                "When a pattern surprises you, {explain} shows how it was read. Press it now.",
                Holds(|app| matches!(app.pane.tool, Some(Tool::Explain))),
            ),
        ],
        ending: "{back} closes the pane. `Function`, `Call` and `Comment` mean the same in every \
                 language. Press {next-lesson} to go on.",
    },
    Lesson {
        title: "Filtering and sorting",
        sample: sample!("fares.txt"),
        steps: &[
            (
                "Find the flights: press {new-pattern}, and enter `Line starts with \"$\"`.",
                Finds("Line starts with \"$\""),
            ),
            (
                "Press {filter} to see only the matches.",
                Holds(|app| app.arrangement.filtered || app.arrangement.sorted),
            ),
            (
                "Press {sort} to sort them, and enter `Number` as the key: the part of each that counts.",
                Holds(|app| app.arrangement.sorted),
            ),
            (
                "They are in the order of a dictionary. Press {sort-numeric} to sort by number.",
                Holds(|app| app.arrangement.sorted && app.arrangement.numeric),
            ),
        ],
        ending: "The cheapest is first. This is only a view: {back} leaves it, and {rearrange} would \
                 put the text itself in this order. Press {next-lesson} to go on.",
    },
    Lesson {
        title: "Web pages and tables",
        sample: sample!("toolkits.html"),
        steps: &[
            (
                "Patterns see a page as it is displayed. Press {new-pattern}, and enter \
                 `Paragraph contains \"Windows\"`.",
                Finds("Paragraph contains \"Windows\""),
            ),
            (
                "Press {toggle-view} to see the source.",
                Holds(|app| !app.structure.is_rendered()),
            ),
            (
                "And {toggle-view} again for the page.",
                Holds(|app| app.structure.is_rendered()),
            ),
            (
                "Press {extract} to make a table of the matches, and enter its columns: \
                 `name=Bold, price=Currency`.",
                Holds(|app| matches!(app.pane.tool, Some(Tool::Extract(_)))),
            ),
        ],
        ending: "{save-result} would save the table as CSV. Press {next-lesson} to go on.",
    },
    Lesson {
        title: "Patterns by example",
        sample: sample!("server.log"),
        steps: &[
            (
                "You can point at what you cannot describe. Drag the mouse over the first `/index.html`. \
                 Or enter the pattern `\"/index.html\"`, and press {next-match} and {select-match}.",
                Holds(|app| app.selection.region.is_some() && app.pressed.is_none()),
            ),
            (
                "Press {example}, for more like it.",
                Holds(|app| app.examples.has_offers()),
            ),
            (
                "These patterns fit your example. {next-offer} and {previous-offer} try them, and \
                 {counter-example} marks a match as wrong. Press {keep-offer} to keep one.",
                Holds(|app| !app.examples.is_active()),
            ),
        ],
        ending: "It is a pattern like any other, and {pattern} edits it. Press {next-lesson} to go on.",
    },
    Lesson {
        title: "Changing the text",
        sample: sample!("Shelf.java"),
        steps: &[
            (
                "To rename a field, but leave the comments alone, press {new-pattern} and enter \
                 `Identifier equals \"titles\"`.",
                Finds("Identifier equals \"titles\""),
            ),
            (
                "Press {edit} for a cursor on every match. Type `books`, and press {end-editing}.",
                Holds(|app| app.editing.is_none() && saving::is_edited(app)),
            ),
            (
                "{write} would save the file. Press {undo} to undo the change instead.",
                Holds(|app| !saving::is_edited(app)),
            ),
        ],
        ending: "{replace} replaces by a template, and {omit} deletes; both show a preview first. \
                 Press {next-lesson} to go on.",
    },
    Lesson {
        title: "Labels",
        sample: sample!("fares.txt"),
        steps: &[
            (
                "What no pattern finds, you can label. Press {new-pattern}, and enter `\"DENVER\"`.",
                Finds("\"DENVER\""),
            ),
            (
                "Press {next-match} to go there, then {label}, and enter the name `Wanted`. \
                 A selection can be labelled too.",
                Holds(|app| app.labelling.labels.iter().next().is_some()),
            ),
            (
                "Labels are saved beside the file, and are names like any other. Enter \
                 `Line contains Wanted`, with the name that you gave.",
                Holds(|app| {
                    let names = app.labelling.labels.names();
                    names.iter().any(|name| app.search.text().contains(name))
                }),
            ),
        ],
        ending: "That is all. {help} lists every key, and {quit} quits. Next, try `lazuli .` on a \
                 folder of your own, or a pattern in a script: `lazuli find Function .`",
    },
];
