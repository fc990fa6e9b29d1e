//! Where the programs run: away from the user's configuration, and under a time limit.

use std::ffi::OsStr;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{self, Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::mpsc;
use std::time::{Duration, Instant};
use std::{env, thread};

use tempfile::TempDir;

use crate::table::{Measured, Problem, percentile};

/// Only something quadratic, or stuck, takes this long.
pub const PATIENCE: Duration = Duration::from_secs(30);

/// A race has more than its fewest rounds only while it has taken less than this.
const RACE_TIME: Duration = Duration::from_secs(1);
const FEWEST_ROUNDS: usize = 3;

#[derive(Clone, Copy)]
pub enum Program {
    Lazuli,
    /// A command, and where to get it.
    Peer(&'static str, &'static str),
}

pub const AST_GREP: Program = Program::Peer("ast-grep", "`pip install ast-grep-cli`");
pub const LESS: Program = Program::Peer("less", "the package `less`");
pub const PUP: Program = Program::Peer("pup", "the package `pup`");
pub const RIPGREP: Program = Program::Peer("rg", "the package `ripgrep`");
pub const SGREP: Program = Program::Peer("sgrep", "the package `sgrep`");
pub const TIME: Program = Program::Peer(
    if cfg!(target_os = "linux") {
        "time"
    } else {
        "gtime"
    },
    "GNU time, the package `time`",
);

impl Program {
    pub fn name(self) -> &'static str {
        match self {
            Self::Lazuli => "lazuli",
            Self::Peer(name, _) => name,
        }
    }

    pub fn path(self) -> Measured<PathBuf> {
        let Self::Peer(name, source) = self else {
            let other = env::var_os("LAZULI_BINARY");
            return Ok(path::absolute(
                other.unwrap_or(env!("CARGO_BIN_EXE_lazuli").into()),
            )?);
        };
        env::split_paths(&env::var_os("PATH").unwrap_or_default())
            .map(|folder| folder.join(format!("{name}{}", env::consts::EXE_SUFFIX)))
            .find(|file| file.is_file())
            .ok_or_else(|| Problem::Missing(format!("{name}, from {source}")))
    }
}

pub struct Setting {
    pub corpus: PathBuf,
    scratch: TempDir,
}

impl Setting {
    pub fn new(corpus: &Path) -> io::Result<Self> {
        fs::read_dir(corpus)?;
        Ok(Self {
            corpus: path::absolute(corpus)?,
            scratch: tempfile::tempdir()?,
        })
    }

    /// The temporary folder: every program's current folder, and the home of derived inputs.
    pub fn scratch(&self) -> &Path {
        self.scratch.path()
    }

    pub fn command(&self, program: Program, arguments: &[impl AsRef<OsStr>]) -> Measured<Command> {
        let mut command = Command::new(program.path()?);
        command.args(arguments).current_dir(self.scratch());
        for name in ["LAZULI_CONFIG_DIR", "XDG_CONFIG_HOME", "XDG_DATA_HOME"] {
            command.env(name, self.scratch().join("configuration"));
        }
        for name in [
            "RIPGREP_CONFIG_PATH",
            "SGREPOPT",
            "LESS",
            "LESSOPEN",
            "NO_COLOR",
        ] {
            command.env_remove(name);
        }
        command.env("LESSHISTFILE", "-");
        Ok(command)
    }

    /// What a command prints, and the time from its start to its end.
    pub fn run(&self, command: &mut Command) -> Measured<(String, Duration)> {
        let name = command.get_program().display().to_string();
        let messages = self.scratch().join("messages");
        command.stdin(Stdio::null()).stdout(Stdio::piped());
        command.stderr(File::create(&messages)?);

        let start = Instant::now();
        let mut child = command.spawn()?;
        let mut pipe = child.stdout.take().expect("it is piped");
        let (sender, receiver) = mpsc::channel();
        thread::spawn(move || {
            let mut output = Vec::new();
            let _ = sender.send(pipe.read_to_end(&mut output).map(|_| output));
        });
        let output = receiver.recv_timeout(PATIENCE);
        if output.is_err() {
            child.kill()?;
        }
        let status = child.wait()?;
        let elapsed = start.elapsed();

        let output =
            output.map_err(|_| Problem::Failed(format!("{name} took over {PATIENCE:?}")))??;
        let messages = fs::read_to_string(messages)?;
        // Status 1 without a message says only that nothing matched.
        if !(status.success() || (status.code() == Some(1) && messages.is_empty())) {
            return Err(Problem::Failed(format!("{name}: {status}: {messages}")));
        }
        Ok((String::from_utf8_lossy(&output).into_owned(), elapsed))
    }
}

/// The median times of sides 0 and 1. They take turns, so that a change of load falls on both.
pub fn in_turns(mut time: impl FnMut(usize) -> Measured<Duration>) -> Measured<[Duration; 2]> {
    let (start, mut times) = (Instant::now(), [Vec::new(), Vec::new()]);
    while times[0].len() < FEWEST_ROUNDS || start.elapsed() < RACE_TIME {
        for (side, times) in times.iter_mut().enumerate() {
            times.push(time(side)?);
        }
    }
    Ok(times.map(|times| percentile(times, 50)))
}
