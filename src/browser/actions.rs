//! The one table of actions. The keys, the `:` line, the help screen and `docs/keys.md` all read it.

use super::keymap;
use super::state::editing::{self, cursors::Motion, pointing, typing};
use super::state::editor::Editor;
use super::state::labels::{details, listing, marking, review};
use super::state::project::{list, picker, travel};
use super::state::visits::Way;
use super::state::{
    App, Focus, Request, arrangement, command, definitions, display, links, movement, names, pane,
    prompt, saving, search, selection, tools, undo, visits,
};
use super::state::{examples, markup, oddities};
use super::state::{handover, picking, sharing, suggestions, tutor};

/// Where a key applies. [`App::scopes`] says which are in force, the narrowest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Scope {
    Everywhere,
    Document,
    Names,
    List,
    Tool,
    Preview,
    Review,
    Examples,
    Editing,
    Quitting,
    Prompt,
    SortPrompt,
    Help,
    Suggesting,
    Picking,
    Tutor,
}

pub struct Action {
    pub name: &'static str,
    /// Key names, with spaces between.
    pub default_keys: &'static str,
    pub help: &'static str,
    pub run: fn(&mut App),
}

pub struct Group {
    pub title: &'static str,
    pub scope: Scope,
    pub actions: &'static [Action],
}

macro_rules! table {
    ($($title:literal in $scope:ident { $($name:literal, $keys:literal, $help:literal, $run:expr;)* })*) => {
        &[$(Group {
            title: $title,
            scope: Scope::$scope,
            actions: &[$(Action { name: $name, default_keys: $keys, help: $help, run: $run }),*],
        }),*]
    };
}

pub const GROUPS: &[Group] = table! {
    "Patterns" in Document {
        "pattern", "/", "Edit the pattern", search::edit;
        "new-pattern", "c", "Type a new pattern", search::edit_afresh;
        "next-match", "n", "Go to the next match", search::next;
        "previous-match", "N", "Go to the previous match", search::previous;
        "example", "M", "Find more like the selection: make it an example", examples::want;
        "next-outlier", "z", "Go to the next match that stands out, and say why", |app| oddities::step(app, true);
        "previous-outlier", "Z", "Go to the previous one", |app| oddities::step(app, false);
        "ignore-case", "i", "Ignore case, or heed it again", search::toggle_case;
        "save-definitions", "S", "Save your names to a .tc file", definitions::save;
    }
    "Filter and sort" in Document {
        "filter", "f", "Show only the matches, or everything again", arrangement::toggle_filter;
        "sort", "s", "Sort the matches, by a key pattern if you give one", arrangement::edit_sort;
        "sort-numeric", "#", "Sort by number, or by letter again", arrangement::toggle_numeric;
        "sort-reverse", "r", "Reverse the order", arrangement::toggle_reverse;
        "sort-unique", "~", "Keep one match for each key, or all again", arrangement::toggle_unique;
        "back", "Esc", "Stop a fetch, drop the selection, or leave a tool or view", App::back;
    }
    "Changing the text" in Document {
        "edit", "e", "Type over every match at once, or else at the cursor", editing::begin;
        "edit-by-example", "I", "Edit the same place in every match, by showing it in one", editing::begin_by_example;
        "replace", "R", "Replace the matches by a template, after a preview", tools::replace;
        "omit", "D", "Take the matches out, after a preview", tools::omit;
        "rearrange", "A", "Put the matches in sorted order, after a preview", tools::rearrange;
        "undo", "u", "Undo the last change", undo::undo;
        "redo", "Ctrl-R", "Redo what was undone", undo::redo;
        "write", "Ctrl-S", "Save the document", saving::save;
        "write-as", "", "Save the document under another name", saving::save_as;
    }
    "Tools" in Document {
        "extract", "x", "Make a table of the matches, with fields NAME=KEY", tools::extract;
        "markup", "B", "Make valid XML for a schema, with the options of `lazuli markup`", markup::ask;
        "save-result", "o", "Save the table as CSV, TSV or JSON, or the XML", tools::save_result;
        "stats", "%", "Count and sum the matches, by a key if you give one", tools::stats;
        "explain", "E", "Show how the pattern was read, and where it ran out", tools::explain;
        "warnings", "!", "Read the warnings in full", tools::warnings;
    }
    "Selection" in Document {
        "select", "v", "Start selecting at the cursor, or stop", selection::toggle;
        "select-match", "m", "Select the current match", selection::take_match;
        "grow-selection", "+ =", "Grow the selection to the region around it", |app| selection::climb(app, 1);
        "shrink-selection", "-", "Shrink the selection", |app| selection::climb(app, -1);
        "snap-to-words", "X", "Select exact characters, or whole words again", selection::toggle_snapping;
    }
    "Taking text out" in Document {
        "copy", "y", "Copy the selection, or the current match", sharing::copy;
        "copy-matches", "Y", "Copy all the matches", sharing::copy_matches;
        "save-view", "V", "Save the matches, as filtered or sorted", sharing::save_view;
        "editor", "Ctrl-E", "Open the file in your editor, at this line", handover::open;
    }
    "Labelling" in Document {
        "label", "L", "Label the selection, the current match or the word", marking::label;
        "unlabel", "U", "Take a label off the selection or the current match", marking::unlabel;
        "label-all", "a", "Label every match", marking::label_all;
        "unlabel-all", "", "Take a label off every match", marking::unlabel_all;
        "review", "C", "Accept, reject or skip the matches one by one", review::start;
        "label-features", "@", "Edit the features of the label at the cursor", details::edit_features;
        "label-note", ";", "Edit the note on the label at the cursor", details::edit_note;
        "list-labels", "*", "List the labels, the stale ones first", listing::open;
        "forget-stale", "", "Forget the labels whose text is gone", listing::forget_stale;
        "label-1", "1", "Label with name 1 of the legend", |app| review::press_number(app, 1);
        "label-2", "2", "Label with name 2 of the legend", |app| review::press_number(app, 2);
        "label-3", "3", "Label with name 3 of the legend", |app| review::press_number(app, 3);
        "label-4", "4", "Label with name 4 of the legend", |app| review::press_number(app, 4);
        "label-5", "5", "Label with name 5 of the legend", |app| review::press_number(app, 5);
        "label-6", "6", "Label with name 6 of the legend", |app| review::press_number(app, 6);
        "label-7", "7", "Label with name 7 of the legend", |app| review::press_number(app, 7);
        "label-8", "8", "Label with name 8 of the legend", |app| review::press_number(app, 8);
        "label-9", "9", "Label with name 9 of the legend", |app| review::press_number(app, 9);
    }
    "Pages and links" in Document {
        "toggle-view", "t", "Show a web page's source, or render it again", display::toggle;
        "next-link", "]", "Go to the next link", |app| links::step(app, true);
        "previous-link", "[", "Go to the previous link", |app| links::step(app, false);
        "follow-link", "Enter", "Follow the link at the cursor", links::follow;
        "go-back", "< Backspace Alt-Left", "Back to where you came from", |app| visits::retrace(app, Way::Back);
        "go-forward", "> Alt-Right", "Forward again", |app| visits::retrace(app, Way::Forward);
        "open", "O", "Open a URL or a file", links::ask;
        "reload", "F5", "Read the document again", links::reload;
    }
    "Projects" in Document {
        "find-file", "Ctrl-P", "Open a file by some letters of its path", picker::ask;
        "next-file", "}", "Go to the next file with a match", |app| travel::skip_file(app, true);
        "previous-file", "{", "Go to the previous file with a match", |app| travel::skip_file(app, false);
        "results", "P", "Show or hide the list of files and matches", list::toggle;
        "unreadable", "", "List the files that could not be searched", picker::show_failures;
    }
    "Moving" in Document {
        "down", "j Down", "Down a row", |app| movement::rows(app, 1);
        "up", "k Up", "Up a row", |app| movement::rows(app, -1);
        "left", "h Left", "Left a character", movement::left;
        "right", "l Right", "Right a character", movement::right;
        "next-word", "w", "To the next word", movement::next_word;
        "previous-word", "b", "To the previous word", movement::previous_word;
        "word-end", "Ctrl-Right", "To the end of the word", movement::word_end;
        "line-start", "0 ^", "To the start of the line", movement::line_start;
        "line-end", "$", "To the end of the line", movement::line_end;
        "page-down", "PageDown Space Ctrl-F", "Down a screen", |app| movement::half_screens(app, 2);
        "page-up", "PageUp Ctrl-B", "Up a screen", |app| movement::half_screens(app, -2);
        "half-page-down", "Ctrl-D", "Down half a screen", |app| movement::half_screens(app, 1);
        "half-page-up", "Ctrl-U", "Up half a screen", |app| movement::half_screens(app, -1);
        "top", "g Home", "To the top", movement::top;
        "bottom", "G End", "To the bottom", movement::bottom;
    }
    "The screen" in Document {
        "switch-pane", "Tab", "Move to the next pane", |app| app.switch_pane(1);
        "previous-pane", "Shift-Tab", "Move to the previous pane", |app| app.switch_pane(-1);
        "names", "p", "Show or hide the pane of names", names::toggle_pane;
        "wrap", "W", "Wrap long lines, or stop", App::toggle_wrap;
        "line-numbers", "", "Show or hide line numbers", |app| app.line_numbers ^= true;
        "command", ":", "Run an action by name, or go to a line by number", command::open;
        "help", "? F1", "Show the keys", |app| app.help = Some(0);
        "quit", "q", "Quit, asking first if anything is unsaved", saving::quit;
    }
    "In the pane of names" in Names {
        "next-name", "j Down", "Down a name", |app| names::step(app, 1);
        "previous-name", "k Up", "Up a name", |app| names::step(app, -1);
        "names-page-down", "PageDown", "Down a screen", |app| names::screens(app, 1);
        "names-page-up", "PageUp", "Up a screen", |app| names::screens(app, -1);
        "first-name", "g Home", "To the first", |app| names::step(app, isize::MIN);
        "last-name", "G End", "To the last", |app| names::step(app, isize::MAX);
        "show-name", "Enter Space", "Show the name's regions; fold or unfold a heading", names::choose;
        "edit-name", "e", "Edit a name of your own", definitions::edit;
        "forget-name", "d Delete", "Forget a name of your own", definitions::forget;
        "leave-names", "Esc", "Back to the document", |app| app.focus = Focus::Document;
    }
    "In a project's list" in List {
        "next-result", "j Down", "Down a file or a match", |app| list::step(app, 1);
        "previous-result", "k Up", "Up a file or a match", |app| list::step(app, -1);
        "results-page-down", "PageDown Space", "Down a screen", |app| list::screens(app, 1);
        "results-page-up", "PageUp", "Up a screen", |app| list::screens(app, -1);
        "first-result", "g Home", "To the first", |app| list::step(app, isize::MIN);
        "last-result", "G End", "To the last", |app| list::step(app, isize::MAX);
        "open-result", "Enter", "Open the file there", list::choose;
        "leave-list", "Esc", "Back to the document", list::leave;
    }
    "In a tool's pane" in Tool {
        "next-row", "j Down", "Down a row; the document follows", |app| pane::step(app, 1);
        "previous-row", "k Up", "Up a row", |app| pane::step(app, -1);
        "next-column", "l Right", "Right a column", |app| pane::pan(app, 1);
        "previous-column", "h Left", "Left a column", |app| pane::pan(app, -1);
        "tool-page-down", "PageDown Space", "Down a screen", |app| pane::screens(app, 1);
        "tool-page-up", "PageUp", "Up a screen", |app| pane::screens(app, -1);
        "first-row", "g Home", "To the first", |app| pane::step(app, isize::MIN);
        "last-row", "G End", "To the last", |app| pane::step(app, isize::MAX);
        "choose-row", "Enter", "Go to what the row stands for", pane::choose;
        "close-tool", "Esc q", "Close the pane", pane::close;
    }
    "With no pattern yet" in Suggesting {
        "suggestion-1", "1", "Try the first pattern on offer", |app| suggestions::take(app, 0);
        "suggestion-2", "2", "Try the second", |app| suggestions::take(app, 1);
        "suggestion-3", "3", "Try the third", |app| suggestions::take(app, 2);
        "suggestion-4", "4", "Try the fourth", |app| suggestions::take(app, 3);
    }
    "With --pick" in Picking {
        "mark", "Space", "Mark or unmark the match or selection, and go on", picking::mark;
        "pick", "Enter", "Quit, and print the marked, or else this match", picking::pick;
    }
    "In the tutor" in Tutor {
        "next-lesson", "Ctrl-N", "Go to the next lesson", tutor::next;
        "previous-lesson", "Ctrl-P", "Start this lesson again, or go to the one before", tutor::previous;
    }
    "While giving examples" in Examples {
        "counter-example", "x", "Mark the match or the selection as wrong", examples::rule_out;
        "take-back-example", "u", "Take back the last mark", examples::take_back;
        "next-offer", "J", "Show the next offer", |app| examples::step(app, 1);
        "previous-offer", "K", "Show the previous offer", |app| examples::step(app, -1);
        "keep-offer", "Enter", "Keep the offer as the pattern", examples::keep;
        "edit-offer", "/", "Keep the offer, and edit it", examples::edit;
        "drop-examples", "Esc", "Drop the selection, or else the examples", examples::back;
    }
    "In a review" in Review {
        "accept-match", "y Enter", "Label the match, or the selection in its place", review::accept;
        "reject-match", "n", "Rule the match out", review::reject;
        "skip-match", "s Space", "Leave it undecided", |app| review::step(app, 1);
        "review-back", "N Backspace", "Go back one", |app| review::step(app, -1);
        "end-review", "Esc q", "End the review", review::finish;
    }
    "While editing" in Editing {
        "end-editing", "Esc", "End the editing; the changes stay", editing::finish;
        "by-example", "Ctrl-T", "Show a place in one record, or move all alike again", pointing::toggle;
        "all-left", "Left", "Left a character; with Shift, any move selects", |app| editing::go(app, Motion::Left);
        "all-right", "Right", "Right a character", |app| editing::go(app, Motion::Right);
        "all-word-left", "Ctrl-Left Alt-Left", "Left a word", |app| editing::go(app, Motion::WordLeft);
        "all-word-right", "Ctrl-Right Alt-Right", "Right a word", |app| editing::go(app, Motion::WordRight);
        "all-start", "Home", "To the start of the record", |app| editing::go(app, Motion::Start);
        "all-end", "End Ctrl-E", "To the end of the record", |app| editing::go(app, Motion::End);
        "select-records", "Ctrl-A", "Select the whole of every record", editing::select_records;
        "skip-record", "Ctrl-K", "Leave this record alone, or edit it again", editing::skip;
        "next-cursor", "Down", "To the next record; a lone cursor goes down a row", |app| editing::step(app, 1);
        "previous-cursor", "Up", "To the previous record, or up a row", |app| editing::step(app, -1);
        "cursors-page-down", "PageDown", "On by a screen of records", |app| editing::step(app, app.areas.text.height as isize);
        "cursors-page-up", "PageUp", "Back by a screen of records", |app| editing::step(app, -(app.areas.text.height as isize));
        "new-line", "Enter Ctrl-J", "Break the line", |app| typing::insert(app, "\n");
        "type-tab", "Tab", "Type a tab", |app| typing::insert(app, "\t");
        "erase-back", "Backspace Ctrl-H", "Delete the selection, or the character before", |app| typing::delete(app, Motion::Left);
        "erase", "Delete Ctrl-D", "Delete the selection, or the character after", |app| typing::delete(app, Motion::Right);
        "erase-word", "Ctrl-W Alt-Backspace", "Delete the word before", |app| typing::delete(app, Motion::WordLeft);
        "cut-each", "Ctrl-X", "Cut, each cursor to its own clipboard", typing::cut;
        "copy-each", "Ctrl-C", "Copy likewise", typing::copy;
        "paste-each", "Ctrl-V", "Paste what each cursor cut or copied", typing::paste;
        "undo-edit", "Ctrl-Z", "Undo the last step, everywhere", undo::undo;
        "redo-edit", "Ctrl-Y Ctrl-R", "Redo it", undo::redo;
        "write-edits", "Ctrl-S", "Save the document", saving::save;
        "editing-help", "F1", "Show the keys", |app| app.help = Some(0);
    }
    "In a preview" in Preview {
        "apply", "Enter", "Make the change", tools::apply;
    }
    "When asked whether to quit" in Quitting {
        "abandon", "y", "Quit, and lose what is unsaved", saving::quit;
        "save-and-quit", "s", "Save, then quit", saving::save_and_quit;
        "stay", "n Esc", "Stay", picking::stay;
    }
    "While typing" in Prompt {
        "accept", "Enter Ctrl-J", "Keep what you typed", prompt::accept;
        "cancel", "Esc", "Restore what was there", prompt::cancel;
        "complete", "Tab", "Complete a name or an operator; again for the next", |app| prompt::complete(app, 1);
        "complete-back", "Shift-Tab", "The previous completion", |app| prompt::complete(app, -1);
        "earlier", "Up Ctrl-P", "An earlier entry", |app| prompt::recall(app, -1);
        "later", "Down Ctrl-N", "A later entry", |app| prompt::recall(app, 1);
        "cursor-left", "Left Ctrl-B", "Left a character", |app| prompt::go(app, Editor::before);
        "cursor-right", "Right Ctrl-F", "Right a character", |app| prompt::go(app, Editor::after);
        "cursor-word-left", "Ctrl-Left Alt-Left Alt-B", "Left a word", |app| prompt::go(app, Editor::word_before);
        "cursor-word-right", "Ctrl-Right Alt-Right Alt-F", "Right a word", |app| prompt::go(app, Editor::word_after);
        "cursor-start", "Home Ctrl-A", "To the start", |app| prompt::go(app, |_| 0);
        "cursor-end", "End Ctrl-E", "To the end", |app| prompt::go(app, Editor::end);
        "delete-back", "Backspace Ctrl-H", "Delete the character before", |app| prompt::delete(app, Editor::before);
        "delete", "Delete Ctrl-D", "Delete the character after", |app| prompt::delete(app, Editor::after);
        "delete-word", "Ctrl-W Alt-Backspace", "Delete the word before", |app| prompt::delete(app, Editor::word_before);
        "delete-to-start", "Ctrl-U", "Delete to the start", |app| prompt::delete(app, |_| 0);
        "delete-to-end", "Ctrl-K", "Delete to the end", |app| prompt::delete(app, Editor::end);
    }
    "While typing a sort key" in SortPrompt {
        "key-numeric", "Ctrl-N", "Sort by number, or by letter again", arrangement::toggle_numeric;
        "key-unique", "Ctrl-O", "Keep one match for each key, or all again", arrangement::toggle_unique;
        "key-reverse", "Ctrl-R", "Reverse the order", arrangement::toggle_reverse;
    }
    "In the help" in Help {
        "help-down", "j Down", "Down a row", |app| app.scroll_help(1);
        "help-up", "k Up", "Up a row", |app| app.scroll_help(-1);
        "help-page-down", "PageDown Space", "Down a screen", |app| app.scroll_help(app.areas.body.height as isize - 2);
        "help-page-up", "PageUp b", "Up a screen", |app| app.scroll_help(2 - app.areas.body.height as isize);
        "close-help", "Esc q ? Enter", "Close the help", |app| app.help = None;
    }
    "Everywhere" in Everywhere {
        "interrupt", "Ctrl-C", "Quit; twice, even if something is unsaved", picking::interrupt;
        "suspend", "Ctrl-Z", "Suspend to the shell", |app| app.request = Some(Request::Suspend);
        "redraw", "Ctrl-L", "Draw the screen afresh", |app| app.request = Some(Request::Redraw);
    }
};

impl Action {
    pub fn keys(&self) -> impl Iterator<Item = &'static str> {
        keymap::keys(self).split_whitespace()
    }
}

pub fn within(scopes: &[Scope]) -> impl Iterator<Item = &'static Action> {
    scopes.iter().flat_map(|&scope| {
        let groups = GROUPS.iter().filter(move |group| group.scope == scope);
        groups.flat_map(|group| group.actions)
    })
}

pub fn bound_to(key: &str, scopes: &[Scope]) -> Option<&'static Action> {
    within(scopes).find(|action| action.keys().any(|bound| bound == key))
}

/// The first key of the action called `name`, for hints.
pub fn key_of(name: &str) -> Option<&'static str> {
    let mut actions = GROUPS.iter().flat_map(|group| group.actions);
    actions.find(|action| action.name == name)?.keys().next()
}

#[cfg(test)]
mod tests {
    use std::collections::HashSet;

    use super::*;

    fn reference() -> String {
        let mut page = String::new();
        for group in GROUPS {
            page += &format!("\n## {}\n\n", group.title);
            page += "| Keys | Action | Does |\n|---|---|---|\n";
            for action in group.actions {
                let keys: Vec<_> = action.keys().map(|key| format!("`{key}`")).collect();
                let Action { name, help, .. } = action;
                page += &format!("| {} | `{name}` | {help} |\n", keys.join(", "));
            }
        }
        page
    }

    #[test]
    fn the_page_of_keys_is_current() {
        crate::generated::check_page("keys.md", &reference());
    }

    #[test]
    fn no_name_or_key_means_two_things() {
        let (mut names, mut keys) = (HashSet::new(), HashSet::new());
        for group in GROUPS {
            for action in group.actions {
                assert!(names.insert(action.name), "{}", action.name);
                for key in action.keys() {
                    assert!(keys.insert((group.scope, key)), "{key}");
                }
            }
        }
    }
}
