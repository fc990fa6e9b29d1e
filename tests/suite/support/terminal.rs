//! Runs the real binary on a pseudo-terminal, and waits for what should appear on its screen.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::sync::mpsc::{self, Receiver};
use std::time::{Duration, Instant};

use base64::prelude::{BASE64_STANDARD, Engine};
use portable_pty::{Child, CommandBuilder, MasterPty, PtySize, native_pty_system};
use vt100::{Cell, Screen};

pub const ESC: &str = "\x1b[27u";
pub const UP: &str = "\x1b[A";
pub const LEFT: &str = "\x1b[D";

/// Only a test that fails waits this long.
const PATIENCE: Duration = Duration::from_secs(30);

pub struct Terminal {
    parser: vt100::Parser,
    output: Receiver<Vec<u8>>,
    /// Every byte that the program has sent.
    sent: Vec<u8>,
    keyboard: Box<dyn Write + Send>,
    master: Box<dyn MasterPty + Send>,
    child: Box<dyn Child + Send + Sync>,
}

fn pty_size(columns: u16, rows: u16) -> PtySize {
    PtySize {
        rows,
        cols: columns,
        ..PtySize::default()
    }
}

fn cells(count: u16) -> NonZeroU16 {
    NonZeroU16::new(count).expect("a screen has cells")
}

impl Terminal {
    /// `lazuli ARGUMENTS` in the project's folder, at 80 by 24, once it has drawn a frame.
    pub fn browse(arguments: &[&str]) -> Self {
        Self::browse_at(80, 24, arguments)
    }

    pub fn browse_at(columns: u16, rows: u16, arguments: &[&str]) -> Self {
        let mut command = CommandBuilder::new(env!("CARGO_BIN_EXE_lazuli"));
        command.args(arguments);
        let mut terminal = Self::start(command, columns, rows);
        terminal.until("a frame", |screen| !screen.contents().trim().is_empty());
        terminal
    }

    /// A shell script, in which `$LAZULI` is the binary.
    #[cfg(unix)]
    pub fn script(script: &str) -> Self {
        let mut command = CommandBuilder::new("sh");
        command.args(["-c", script]);
        command.env("LAZULI", env!("CARGO_BIN_EXE_lazuli"));
        Self::start(command, 80, 24)
    }

    /// A script that runs in `folder`, which is also the folder of settings.
    #[cfg(unix)]
    pub fn script_in(folder: impl AsRef<std::path::Path>, script: &str) -> Self {
        let folder = folder.as_ref().display();
        Self::script(&format!(
            "cd '{folder}' || exit; unset VISUAL; export LAZULI_CONFIG_DIR=\"$PWD\"; {script}"
        ))
    }

    fn start(mut command: CommandBuilder, columns: u16, rows: u16) -> Self {
        command.cwd(env!("CARGO_MANIFEST_DIR"));
        command.env("TERM", "xterm-256color");
        command.env("COLORTERM", "truecolor");
        command.env("LAZULI_CONFIG_DIR", super::NO_CONFIGURATION);
        command.env_remove("COLORFGBG");
        command.env_remove("NO_COLOR");
        for name in super::server::PROXY_VARIABLES {
            command.env_remove(name);
        }
        let pty = native_pty_system()
            .openpty(pty_size(columns, rows))
            .expect("a pseudo-terminal");
        let child = pty
            .slave
            .spawn_command(command)
            .expect("the program starts");
        let mut reader = pty.master.try_clone_reader().expect("its output");
        let (sender, output) = mpsc::channel();
        std::thread::spawn(move || {
            let mut chunk = [0; 1 << 14];
            while let Ok(length @ 1..) = reader.read(&mut chunk) {
                if sender.send(chunk[..length].to_vec()).is_err() {
                    break;
                }
            }
        });
        Self {
            parser: vt100::Parser::new(cells(rows), cells(columns), 0),
            output,
            sent: Vec::new(),
            keyboard: pty.master.take_writer().expect("its input"),
            master: pty.master,
            child,
        }
    }

    pub fn screen(&self) -> &Screen {
        self.parser.screen()
    }

    pub fn has_sent(&self, bytes: &str) -> bool {
        String::from_utf8_lossy(&self.sent).contains(bytes)
    }

    /// How many frames have come: each ends by showing or hiding the cursor.
    pub fn frames(&self) -> usize {
        String::from_utf8_lossy(&self.sent)
            .matches("\x1b[?25")
            .count()
    }

    /// Waits until the program has asked the terminal to put `text` on the clipboard.
    #[track_caller]
    pub fn copies(&mut self, text: &str) -> &mut Self {
        let sequence = format!("\x1b]52;c;{}\x07", BASE64_STANDARD.encode(text));
        let deadline = Instant::now() + PATIENCE;
        while !self.has_sent(&sequence) {
            self.receive(&format!("{text:?} copied"), deadline);
        }
        self
    }

    pub fn press(&mut self, keys: &str) -> &mut Self {
        self.keyboard
            .write_all(keys.as_bytes())
            .expect("the keys are sent");
        self
    }

    /// Drags the mouse between two cells, each a row and a column.
    pub fn drag(&mut self, from: (u16, u16), to: (u16, u16)) -> &mut Self {
        let [from, to] = [from, to].map(|(row, column)| format!("{};{}", column + 1, row + 1));
        self.press(&format!("\x1b[<0;{from}M\x1b[<32;{to}M\x1b[<0;{to}m"))
    }

    pub fn resize(&mut self, columns: u16, rows: u16) -> &mut Self {
        self.parser
            .screen_mut()
            .set_size(cells(rows), cells(columns));
        self.master
            .resize(pty_size(columns, rows))
            .expect("the size changes");
        self
    }

    #[track_caller]
    pub fn until(&mut self, what: &str, holds: impl Fn(&Screen) -> bool) -> &mut Self {
        let deadline = Instant::now() + PATIENCE;
        while !holds(self.screen()) {
            self.receive(what, deadline);
        }
        self
    }

    #[track_caller]
    fn receive(&mut self, what: &str, deadline: Instant) {
        match self
            .output
            .recv_timeout(deadline.saturating_duration_since(Instant::now()))
        {
            Ok(chunk) => {
                self.parser.process(&chunk);
                self.sent.extend(chunk);
            }
            Err(error) => panic!(
                "never saw {what} ({error}):\n{}",
                rows(self.screen()).join("\n")
            ),
        }
    }

    #[track_caller]
    pub fn sees(&mut self, text: &str) -> &mut Self {
        self.until(&format!("{text:?}"), |screen| {
            locate(screen, text).is_some()
        })
    }

    #[track_caller]
    pub fn loses(&mut self, text: &str) -> &mut Self {
        self.until(&format!("{text:?} go"), |screen| {
            locate(screen, text).is_none()
        })
    }

    /// Waits until each of `texts` is on a row below the one before.
    #[track_caller]
    pub fn sees_in_order(&mut self, texts: &[&str]) -> &mut Self {
        self.until(&format!("{texts:?} in order"), |screen| {
            let mut rows = rows(screen).into_iter();
            texts.iter().all(|text| rows.any(|row| row.contains(text)))
        })
    }

    /// Waits until the first cell of `text` passes a test.
    #[track_caller]
    pub fn sees_cell(&mut self, text: &str, holds: impl Fn(&Cell) -> bool) -> &mut Self {
        self.until(&format!("{text:?} in its colours"), |screen| {
            locate(screen, text)
                .and_then(|(row, column)| screen.cell(row, column))
                .is_some_and(&holds)
        })
    }

    /// Asks for a redraw and waits for it, so that the keys so far are taken and drawn at any size.
    #[track_caller]
    pub fn catches_up(&mut self) -> &mut Self {
        let (start, deadline) = (self.sent.len(), Instant::now() + PATIENCE);
        self.press("\x0c");
        while !String::from_utf8_lossy(&self.sent[start..]).contains("\x1b[?2004h") {
            self.receive("a redraw", deadline);
        }
        self
    }

    /// The row and column of `text`, once it is on the screen.
    #[track_caller]
    pub fn find(&mut self, text: &str) -> (u16, u16) {
        locate(self.sees(text).screen(), text).expect("it was just seen")
    }

    /// Waits until the program has given the terminal back, and then for its status.
    #[track_caller]
    pub fn ends(&mut self) -> u32 {
        self.until("the terminal given back", is_sound);
        self.child.wait().expect("the program ends").exit_code()
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        if let Ok(None) = self.child.try_wait() {
            let _ = self.child.kill();
        }
    }
}

/// Whether the terminal is as a shell expects it.
pub fn is_sound(screen: &Screen) -> bool {
    let has_mouse = screen.mouse_protocol_mode() != vt100::MouseProtocolMode::None;
    !(screen.alternate_screen() || screen.hide_cursor() || screen.bracketed_paste() || has_mouse)
}

fn rows(screen: &Screen) -> Vec<String> {
    let width = screen.size().1.get();
    let padding = " ".repeat(width.into());
    screen.rows(0, width).map(|row| row + &padding).collect()
}

fn locate(screen: &Screen, text: &str) -> Option<(u16, u16)> {
    (0..).zip(rows(screen)).find_map(|(number, row)| {
        let before = &row[..row.find(text)?];
        Some((number, unicode_width::UnicodeWidthStr::width(before) as u16))
    })
}
