//! A program on a pseudo-terminal, and the time from a key to the screen that answers it.

use std::io::{Read, Write};
use std::num::NonZeroU16;
use std::process::Command;
use std::sync::mpsc::{self, Receiver};
use std::thread;
use std::time::{Duration, Instant};

use portable_pty::{Child, CommandBuilder, PtySize, native_pty_system};

use crate::setting::PATIENCE;
use crate::table::{Measured, Problem};

const ROWS: NonZeroU16 = NonZeroU16::new(40).unwrap();
const COLUMNS: NonZeroU16 = NonZeroU16::new(120).unwrap();

/// The pause between keys, as when one is held down.
const KEY_GAP: Duration = Duration::from_millis(30);

pub struct Terminal {
    parser: vt100::Parser,
    /// Stamped on arrival, so that reading the screen is not charged to the program.
    output: Receiver<(Instant, Vec<u8>)>,
    keyboard: Box<dyn Write + Send>,
    child: Box<dyn Child + Send + Sync>,
    /// When the program was started, or last sent a key.
    asked: Instant,
    answered: Instant,
}

fn failed(error: impl ToString) -> Problem {
    Problem::Failed(error.to_string())
}

impl Terminal {
    pub fn start(command: &Command) -> Measured<Self> {
        let mut builder = CommandBuilder::new(command.get_program());
        builder.args(command.get_args());
        builder.cwd(command.get_current_dir().unwrap_or(".".as_ref()));
        for (name, value) in command.get_envs() {
            match value {
                Some(value) => builder.env(name, value),
                None => builder.env_remove(name),
            }
        }
        builder.env("TERM", "xterm-256color");
        builder.env("COLORTERM", "truecolor");
        let size = PtySize {
            rows: ROWS.get(),
            cols: COLUMNS.get(),
            ..PtySize::default()
        };
        let pty = native_pty_system().openpty(size).map_err(failed)?;
        let mut reader = pty.master.try_clone_reader().map_err(failed)?;
        let keyboard = pty.master.take_writer().map_err(failed)?;
        let (sender, output) = mpsc::channel();
        thread::spawn(move || {
            let mut chunk = [0; 1 << 14];
            while let Ok(length @ 1..) = reader.read(&mut chunk) {
                if sender
                    .send((Instant::now(), chunk[..length].to_vec()))
                    .is_err()
                {
                    break;
                }
            }
        });
        let asked = Instant::now();
        Ok(Self {
            child: pty.slave.spawn_command(builder).map_err(failed)?,
            parser: vt100::Parser::new(ROWS, COLUMNS, 0),
            output,
            keyboard,
            asked,
            answered: asked,
        })
    }

    pub fn press(&mut self, keys: &str) -> Measured<&mut Self> {
        thread::sleep(KEY_GAP);
        while self.receive(Duration::ZERO) {}
        self.asked = Instant::now();
        self.keyboard.write_all(keys.as_bytes())?;
        Ok(self)
    }

    /// Text that arrives whole, so that no part of it is run as a pattern.
    pub fn paste(&mut self, text: &str) -> Measured<&mut Self> {
        self.press(&format!("\x1b[200~{text}\x1b[201~"))
    }

    pub fn rows(&self) -> Vec<String> {
        self.parser.screen().rows(0, COLUMNS.get()).collect()
    }

    /// The time from the last key, or the start, until the screen's rows pass a test.
    pub fn until(&mut self, what: &str, holds: impl Fn(&[String]) -> bool) -> Measured<Duration> {
        while !holds(&self.rows()) {
            if !self.receive(PATIENCE.saturating_sub(self.asked.elapsed())) {
                let last = self.rows().pop().unwrap_or_default();
                return Err(failed(format!(
                    "never saw {what}; the last row is {last:?}"
                )));
            }
        }
        Ok(self.answered.saturating_duration_since(self.asked))
    }

    fn receive(&mut self, patience: Duration) -> bool {
        let Ok((arrival, chunk)) = self.output.recv_timeout(patience) else {
            return false;
        };
        self.answered = arrival;
        self.parser.process(&chunk);
        true
    }
}

impl Drop for Terminal {
    fn drop(&mut self) {
        let _ = self.child.kill();
        let _ = self.child.wait();
    }
}
