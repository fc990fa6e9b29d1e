//! Runs the real binary with its output piped.

use std::ffi::OsStr;
use std::io::Write;
use std::path::Path;
use std::process::{Child, Command, Stdio};

/// A folder that is never made, so that no test sees the configuration of whoever runs it.
pub const NO_CONFIGURATION: &str = concat!(env!("CARGO_TARGET_TMPDIR"), "/no-configuration");

/// `lazuli ARGUMENTS`, about to run in the project's folder, so that `samples/…` is at hand.
pub fn lazuli(arguments: impl IntoIterator<Item = impl AsRef<OsStr>>) -> Invocation {
    let mut command = Command::new(env!("CARGO_BIN_EXE_lazuli"));
    command
        .args(arguments)
        .current_dir(env!("CARGO_MANIFEST_DIR"))
        .env("LAZULI_CONFIG_DIR", NO_CONFIGURATION)
        .env_remove("NO_COLOR")
        .stdin(Stdio::null())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    for name in super::server::PROXY_VARIABLES {
        command.env_remove(name);
    }
    Invocation {
        command,
        input: Vec::new(),
    }
}

pub struct Invocation {
    command: Command,
    input: Vec<u8>,
}

impl Invocation {
    pub fn in_folder(mut self, folder: impl AsRef<Path>) -> Self {
        self.command.current_dir(folder);
        self
    }

    pub fn configured_by(mut self, folder: impl AsRef<Path>) -> Self {
        self.command.env("LAZULI_CONFIG_DIR", folder.as_ref());
        self
    }

    pub fn variable(mut self, name: &str, value: &str) -> Self {
        self.command.env(name, value);
        self
    }

    pub fn stdin(mut self, input: impl Into<Vec<u8>>) -> Self {
        self.command.stdin(Stdio::piped());
        self.input = input.into();
        self
    }

    /// Starts the program, for a test that deals with the pipes itself.
    pub fn spawn(&mut self) -> Child {
        self.command.spawn().expect("the binary starts")
    }

    pub fn run(mut self) -> Outcome {
        let mut child = self.spawn();
        let pipe = child.stdin.take();
        let output = std::thread::scope(|scope| {
            // The program may rightly stop before it has read everything.
            scope.spawn(|| pipe.map(|mut pipe| pipe.write_all(&self.input)));
            child.wait_with_output().expect("the binary ends")
        });
        Outcome {
            status: output.status.code().expect("no signal ends it"),
            stdout: String::from_utf8(output.stdout).expect("output is UTF-8"),
            stderr: String::from_utf8(output.stderr).expect("messages are UTF-8"),
        }
    }

    /// The output of a run that must succeed without a message.
    #[track_caller]
    pub fn output(self) -> String {
        let outcome = self.run();
        assert_eq!((outcome.status, outcome.stderr.as_str()), (0, ""));
        outcome.stdout
    }

    /// The objects that such a run prints, one a line.
    #[track_caller]
    pub fn objects(self) -> Vec<serde_json::Value> {
        self.output()
            .lines()
            .map(|line| serde_json::from_str(line).expect("each line is JSON"))
            .collect()
    }

    /// The message of a run that must fail without output.
    #[track_caller]
    pub fn error(self) -> String {
        let outcome = self.run();
        assert_eq!((outcome.status, outcome.stdout.as_str()), (2, ""));
        outcome.stderr
    }
}

#[derive(Debug)]
pub struct Outcome {
    pub status: i32,
    pub stdout: String,
    pub stderr: String,
}
