//! Turns terminal events into actions. A key is known by the name that the table and the docs use.

use crossterm::event::{
    Event, KeyCode, KeyEvent, KeyEventKind, KeyModifiers, MouseButton, MouseEvent, MouseEventKind,
};
use ratatui::layout::Position;

use super::actions::{self, Scope};
use super::keymap;
use super::state::editing::{self, pointing, typing};
use super::state::project::list;
use super::state::{App, links, movement, names, pane, prompt, search, selection};

const WHEEL_ROWS: isize = 3;
const WHEEL_COLUMNS: isize = 8;

pub fn handle(app: &mut App, event: Event) {
    match event {
        Event::Key(key) if key.kind != KeyEventKind::Release => press(app, key),
        Event::Mouse(mouse) => point(app, mouse),
        Event::Paste(text) if app.scopes()[0] == Scope::Editing => typing::paste_text(app, &text),
        Event::Paste(text) => prompt::insert(app, &text),
        _ => {}
    }
}

fn press(app: &mut App, key: KeyEvent) {
    app.notice = None;
    let scopes = app.scopes();
    if let Some(editing) = &mut app.editing {
        editing.is_shifted = key.modifiers.contains(KeyModifiers::SHIFT);
    }
    if let Some(action) = key_name(key).and_then(|name| actions::bound_to(&name, &scopes)) {
        (action.run)(app);
    } else if let Some(character) = typed(key) {
        if scopes[0] == Scope::Editing {
            return typing::insert(app, character.encode_utf8(&mut [0; 4]));
        }
        if app.prompt.is_none() && scopes.contains(&Scope::Document) {
            let [pattern, help] = ["pattern", "help"].map(keymap::key);
            app.tell(format!("{pattern} starts a pattern; {help} lists the keys"));
        }
        prompt::insert(app, character.encode_utf8(&mut [0; 4]));
    } else if key.modifiers == KeyModifiers::ALT {
        // Esc and a key in quick succession look like Alt with that key.
        press(app, KeyCode::Esc.into());
        press(app, key.code.into());
    }
}

/// The character that a key types. Windows reports AltGr as Ctrl with Alt.
fn typed(key: KeyEvent) -> Option<char> {
    let held = |modifier| key.modifiers.contains(modifier);
    key.code
        .as_char()
        .filter(|_| held(KeyModifiers::CONTROL) == held(KeyModifiers::ALT))
}

fn key_name(key: KeyEvent) -> Option<String> {
    let prefix = match key.modifiers - KeyModifiers::SHIFT {
        KeyModifiers::CONTROL => "Ctrl-",
        KeyModifiers::ALT => "Alt-",
        _ => "",
    };
    let name = match key.code {
        KeyCode::Char(' ') => "Space",
        KeyCode::Char(letter) if prefix.is_empty() => return Some(letter.to_string()),
        KeyCode::Char(letter) => return Some(format!("{prefix}{}", letter.to_ascii_uppercase())),
        KeyCode::F(number) => return Some(format!("{prefix}F{number}")),
        KeyCode::Enter => "Enter",
        KeyCode::Esc => "Esc",
        KeyCode::Tab => "Tab",
        KeyCode::BackTab => "Shift-Tab",
        KeyCode::Backspace => "Backspace",
        KeyCode::Delete => "Delete",
        KeyCode::Left => "Left",
        KeyCode::Right => "Right",
        KeyCode::Up => "Up",
        KeyCode::Down => "Down",
        KeyCode::Home => "Home",
        KeyCode::End => "End",
        KeyCode::PageUp => "PageUp",
        KeyCode::PageDown => "PageDown",
        _ => return None,
    };
    Some(format!("{prefix}{name}"))
}

fn point(app: &mut App, mouse: MouseEvent) {
    let at = Position::new(mouse.column, mouse.row);
    match mouse.kind {
        MouseEventKind::ScrollDown => wheel(app, at, WHEEL_ROWS),
        MouseEventKind::ScrollUp => wheel(app, at, -WHEEL_ROWS),
        MouseEventKind::ScrollRight => app.view.pan(WHEEL_COLUMNS),
        MouseEventKind::ScrollLeft => app.view.pan(-WHEEL_COLUMNS),
        MouseEventKind::Down(MouseButton::Left) => click(app, at),
        MouseEventKind::Drag(MouseButton::Left) => match app.pressed {
            Some(from) if app.areas.scrollbar.contains(from) => movement::drag_scrollbar(app, at),
            Some(_) if app.editing.is_some() => pointing::drag(app, at),
            Some(from) if app.areas.document.contains(from) => selection::drag(app, at),
            _ => {}
        },
        MouseEventKind::Up(_) => {
            let is_click = app.pressed.take() == Some(at)
                && app.selection.region.is_none()
                && app.editing.is_none();
            if is_click && selection::is_caret_at(app, at) && links::at_caret(app).is_some() {
                links::follow(app);
            }
            selection::stop_extending(app);
        }
        _ => {}
    }
}

fn wheel(app: &mut App, at: Position, rows: isize) {
    if app.help.is_some() {
        app.scroll_help(rows);
    } else if app.areas.names.contains(at) {
        names::step(app, rows);
    } else if app.areas.project_list.contains(at) {
        list::step(app, rows);
    } else if app.areas.tool.contains(at) {
        pane::step(app, rows);
    } else {
        app.view.scroll(rows);
        selection::follow_caret(app);
    }
}

fn click(app: &mut App, at: Position) {
    app.notice = None;
    if app.help.take().is_some() || app.saving.is_asking {
        return;
    }
    app.pressed = Some(at);
    if app.editing.is_some() && app.areas.document.contains(at) && !app.areas.scrollbar.contains(at)
    {
        return pointing::click(app, at);
    } else if !app.areas.scrollbar.contains(at) {
        editing::finish(app);
    }
    if app.areas.names.contains(at) {
        names::click(app, at);
    } else if app.areas.project_list.contains(at) {
        list::click(app, at);
    } else if app.areas.tool.contains(at) {
        pane::click(app, at);
    } else if app.areas.scrollbar.contains(at) {
        movement::drag_scrollbar(app, at);
    } else if app.areas.document.contains(at) {
        selection::click(app, at);
    } else if app.areas.prompt.contains(at) && app.prompt.is_none() {
        search::edit(app);
    }
}
