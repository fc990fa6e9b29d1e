//! The real terminal: taking it over, giving it back however the program ends, and the event loop.

use std::io::{self, BufWriter, Stdout};
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender};
use std::time::{Duration, Instant};
use std::{panic, process, thread};

use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use signal_hook::consts::TERM_SIGNALS;

use super::state::{App, Request};
use super::tasks::Message;
use super::theme::Theme;
use super::{draw, input};

/// How long the reader waits for a key before it looks for signals.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);
/// A burst of messages shares one frame, but puts it off no longer than this.
const FRAME_INTERVAL: Duration = Duration::from_millis(16);
/// The status that Rust gives a panic on the main thread.
const PANIC_STATUS: i32 = 101;

/// The terminal, taken over until this is dropped.
struct Screen(Terminal<CrosstermBackend<BufWriter<Stdout>>>);

impl Screen {
    fn take() -> io::Result<Self> {
        let output = BufWriter::with_capacity(1 << 16, io::stdout());
        let screen = Self(Terminal::new(CrosstermBackend::new(output))?);
        terminal::enable_raw_mode()?;
        execute!(
            io::stdout(),
            EnterAlternateScreen,
            Clear(ClearType::All),
            EnableMouseCapture
        )?;
        // Older Windows consoles lack it, and a paste then arrives as keys.
        let _ = execute!(io::stdout(), EnableBracketedPaste);
        Ok(screen)
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        give_back();
    }
}

/// Tries every step, since any that works leaves the user better off.
fn give_back() {
    let _ = execute!(io::stdout(), DisableBracketedPaste);
    let _ = execute!(
        io::stdout(),
        DisableMouseCapture,
        LeaveAlternateScreen,
        cursor::Show
    );
    let _ = terminal::disable_raw_mode();
}

/// A panic on any thread ends the program, with its message on a sound terminal.
fn give_back_on_panic() {
    let explain = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        give_back();
        explain(panic);
        process::exit(PANIC_STATUS);
    }));
}

/// Passes on keys and signals. When standard input is a pipe, crossterm reads the terminal itself.
fn forward_input(messages: Sender<Message>) -> io::Result<()> {
    let signalled = Arc::new(AtomicBool::new(false));
    for &signal in TERM_SIGNALS {
        signal_hook::flag::register(signal, signalled.clone())?;
    }
    thread::Builder::new().name("input".into()).spawn(move || {
        loop {
            let message = match event::poll(SIGNAL_INTERVAL) {
                _ if signalled.swap(false, Ordering::Relaxed) => Message::Terminate,
                Ok(false) => continue,
                Ok(true) => Message::Input(event::read()),
                Err(error) => Message::Input(Err(error)),
            };
            let failed = matches!(message, Message::Input(Err(_)));
            if messages.send(message).is_err() || failed {
                return;
            }
        }
    })?;
    Ok(())
}

/// Stops the process, as Ctrl-Z does in a shell; returns when it is continued.
fn suspend() -> io::Result<()> {
    #[cfg(unix)]
    signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
    Ok(())
}

pub fn run(
    mut app: App,
    theme: &Theme,
    sender: Sender<Message>,
    messages: &Receiver<Message>,
) -> io::Result<()> {
    give_back_on_panic();
    let mut screen = Screen::take()?;
    forward_input(sender)?;
    loop {
        screen.0.draw(|frame| {
            app.arrange(frame.area());
            draw::screen(frame, &app, theme);
        })?;
        let Ok(first) = messages.recv() else {
            return Ok(());
        };
        let woken = Instant::now();
        for message in std::iter::once(first).chain(messages.try_iter()) {
            match message {
                Message::Input(event) => input::handle(&mut app, event?),
                Message::Report(report) => report.apply(&mut app),
                Message::Terminate => return Ok(()),
            }
            app.settle();
            if app.request.is_some() || woken.elapsed() > FRAME_INTERVAL {
                break;
            }
        }
        match app.request.take() {
            None => {}
            Some(Request::Quit) => return Ok(()),
            Some(request @ (Request::Suspend | Request::Redraw)) => {
                drop(screen);
                if request == Request::Suspend {
                    suspend()?;
                }
                screen = Screen::take()?;
            }
        }
    }
}

#[cfg(all(test, unix))]
mod tests {
    use std::io::Read;

    use portable_pty::{CommandBuilder, PtySize, native_pty_system};

    use super::*;

    const AS_CHILD: &str = "LAZULI_TEST_PANIC";

    /// The program has no panic to order, so this test runs itself on a pseudo-terminal.
    #[test]
    fn a_panic_in_a_task_is_shown_on_a_sound_terminal() {
        if std::env::var_os(AS_CHILD).is_some() {
            give_back_on_panic();
            let _screen = Screen::take().unwrap();
            let _ = thread::spawn(|| panic!("on purpose")).join();
            process::abort();
        }
        let pty = native_pty_system().openpty(PtySize::default()).unwrap();
        let mut command = CommandBuilder::new(std::env::current_exe().unwrap());
        command.args(["a_panic_in_a_task", "--nocapture"]);
        command.env(AS_CHILD, "1");
        let mut child = pty.slave.spawn_command(command).unwrap();
        drop(pty.slave);
        let mut output = String::new();
        pty.master
            .try_clone_reader()
            .unwrap()
            .read_to_string(&mut output)
            .unwrap();
        assert_eq!(child.wait().unwrap().exit_code(), PANIC_STATUS as u32);
        // Only out of raw mode does a line feed gain its carriage return.
        let (_, after_leaving) = output.rsplit_once("\x1b[?1049l").unwrap();
        assert!(after_leaving.contains("on purpose\r\n"), "{output:?}");
    }
}
