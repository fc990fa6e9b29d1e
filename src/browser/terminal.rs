//! The real terminal: taking it over, giving it back however the program ends, and the event loop.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::mpsc::{Receiver, Sender};
use std::sync::{Arc, Mutex};
use std::time::{Duration, Instant};
use std::{panic, process, thread};

use base64::prelude::{BASE64_STANDARD, Engine};
use crossterm::event::{
    self, DisableBracketedPaste, DisableMouseCapture, EnableBracketedPaste, EnableMouseCapture,
};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute};
use ratatui::Terminal;
use ratatui::backend::CrosstermBackend;
use signal_hook::consts::{SIGTERM, TERM_SIGNALS};

use super::output::{self, Output};
use super::state::waiting;
use super::state::{App, Request, handover};
use super::tasks::Message;
use super::theme::Theme;
use super::{draw, input};
use crate::settings::Colours;

/// How long the reader waits for a key before it looks for signals.
const SIGNAL_INTERVAL: Duration = Duration::from_millis(100);
/// A burst of messages shares one frame, but puts it off no longer than this.
const FRAME_INTERVAL: Duration = Duration::from_millis(16);
/// The status that Rust gives a panic on the main thread.
const PANIC_STATUS: i32 = 101;

/// The terminal, taken over until this is dropped.
struct Screen(Terminal<CrosstermBackend<Output>>);

impl Screen {
    fn take(colours: Colours) -> io::Result<Self> {
        let output = Output::open(colours == Colours::Basic)?;
        // The theme heeds NO_COLOR. Crossterm's way would wipe out bold and reverse too.
        crossterm::style::force_color_output(true);
        let mut screen = Self(Terminal::new(CrosstermBackend::new(output))?);
        terminal::enable_raw_mode()?;
        execute!(
            screen.0.backend_mut(),
            EnterAlternateScreen,
            Clear(ClearType::All),
            EnableMouseCapture
        )?;
        // Older Windows consoles lack it, and a paste then arrives as keys.
        let _ = execute!(screen.0.backend_mut(), EnableBracketedPaste);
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
    if let Ok(mut output) = Output::open(false) {
        let _ = execute!(output, DisableBracketedPaste);
        let _ = execute!(
            output,
            DisableMouseCapture,
            LeaveAlternateScreen,
            cursor::Show
        );
    }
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

/// The thread that passes on keys and signals. When standard input is a pipe, crossterm reads the
/// terminal itself.
#[derive(Default)]
struct Keyboard {
    is_lent: AtomicBool,
    /// Held while the thread may read.
    reading: Mutex<()>,
    /// By a key, which an editor's user may press for the editor alone.
    interrupted: Arc<AtomicBool>,
    terminated: Arc<AtomicBool>,
}

impl Keyboard {
    fn start(messages: Sender<Message>) -> io::Result<Arc<Self>> {
        let keyboard = Arc::new(Self::default());
        for &signal in TERM_SIGNALS {
            let flag = if signal == SIGTERM {
                &keyboard.terminated
            } else {
                &keyboard.interrupted
            };
            signal_hook::flag::register(signal, flag.clone())?;
        }
        // A window that closes must not leave temporary files behind.
        #[cfg(unix)]
        signal_hook::flag::register(signal_hook::consts::SIGHUP, keyboard.terminated.clone())?;
        let shared = keyboard.clone();
        thread::Builder::new().name("input".into()).spawn(move || {
            loop {
                let Some(message) = shared.next() else {
                    continue;
                };
                let failed = matches!(message, Message::Input(Err(_)));
                if messages.send(message).is_err() || failed {
                    return;
                }
            }
        })?;
        Ok(keyboard)
    }

    fn next(&self) -> Option<Message> {
        if self.is_lent.load(Ordering::SeqCst) {
            thread::sleep(FRAME_INTERVAL);
            return None;
        }
        let _reading = self.reading.lock();
        let ready = event::poll(SIGNAL_INTERVAL);
        let mut signals = [&self.interrupted, &self.terminated].into_iter();
        match ready {
            _ if signals.any(|flag| flag.swap(false, Ordering::SeqCst)) => Some(Message::Terminate),
            Ok(false) => None,
            Ok(true) => Some(Message::Input(event::read())),
            Err(error) => Some(Message::Input(Err(error))),
        }
    }

    /// Reads no key while `work` runs.
    fn lend<T>(&self, work: impl FnOnce() -> T) -> T {
        self.is_lent.store(true, Ordering::SeqCst);
        let _reading = self.reading.lock();
        let outcome = work();
        self.interrupted.store(false, Ordering::SeqCst);
        self.is_lent.store(false, Ordering::SeqCst);
        outcome
    }
}

/// Runs the user's editor on the terminal, even from the middle of a pipeline.
fn edit(app: &App) -> Result<(), String> {
    let mut command = handover::command(app)?;
    if let Some(device) = output::device()
        .ok()
        .filter(|_| cfg!(unix) && !io::stdin().is_terminal())
    {
        command.stdin(device);
    }
    if let Some(device) = output::device()
        .ok()
        .filter(|_| !io::stdout().is_terminal())
    {
        command.stdout(device);
    }
    let name = command.get_program().display().to_string();
    match command.status() {
        Ok(status) if status.success() => Ok(()),
        Ok(status) => Err(format!("{name} failed ({status})")),
        Err(error) => Err(format!("cannot run {name}: {}; set EDITOR", error.kind())),
    }
}

#[derive(PartialEq, Eq)]
pub enum Exit {
    Asked,
    Signalled,
    Failed(String),
}

/// Stops the process, as Ctrl-Z does in a shell; returns when it is continued.
fn suspend() -> io::Result<()> {
    #[cfg(unix)]
    signal_hook::low_level::raise(signal_hook::consts::SIGTSTP)?;
    Ok(())
}

pub fn run(
    app: &mut App,
    theme: &Theme,
    colours: Colours,
    sender: Sender<Message>,
    messages: &Receiver<Message>,
) -> io::Result<Exit> {
    give_back_on_panic();
    let mut screen = Screen::take(colours)?;
    let keyboard = Keyboard::start(sender)?;
    loop {
        screen.0.draw(|frame| {
            app.arrange(frame.area());
            draw::screen(frame, app, theme);
        })?;
        let Ok(first) = messages.recv() else {
            return Ok(Exit::Signalled);
        };
        let woken = Instant::now();
        for message in std::iter::once(first).chain(messages.try_iter()) {
            match message {
                Message::Input(event) => {
                    if let Some(event) = waiting::admit(app, event?) {
                        input::handle(app, event);
                    }
                }
                Message::Report(report) => report.apply(app),
                Message::Terminate => return Ok(Exit::Signalled),
            }
            app.settle();
            while let Some(event) = waiting::release(app) {
                input::handle(app, event);
                app.settle();
            }
            if app.request.is_some() || woken.elapsed() > FRAME_INTERVAL {
                break;
            }
        }
        match app.request.take() {
            None => {}
            Some(Request::Quit) => return Ok(Exit::Asked),
            Some(Request::Fail(problem)) => return Ok(Exit::Failed(problem)),
            Some(Request::Copy(text)) => {
                let output = screen.0.backend_mut();
                write!(output, "\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text))?;
                output.flush()?;
            }
            Some(Request::Edit) => {
                let outcome = keyboard.lend(|| {
                    drop(screen);
                    edit(app)
                });
                screen = Screen::take(colours)?;
                if let Err(problem) = outcome {
                    app.complain(problem);
                }
            }
            Some(request @ (Request::Suspend | Request::Redraw)) => {
                drop(screen);
                if matches!(request, Request::Suspend) {
                    suspend()?;
                }
                screen = Screen::take(colours)?;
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
            let _screen = Screen::take(Colours::Full).unwrap();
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
