//! An external program as a parser: it reads the text, and prints regions as JSON lines.

use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::{Child, Command, Stdio};
use std::sync::Arc;
use std::thread::{self, JoinHandle};
use std::time::{Duration, Instant};

use crate::cancel::Cancel;
use crate::document::Document;
use crate::parsers::labelled::{Failure, Labelled, read_json_lines};

pub const DEFAULT_TIME_LIMIT: Duration = Duration::from_secs(30);
const OUTPUT_LIMIT: usize = 256 << 20;
/// How much of the end of its standard error is kept.
const COMPLAINT_LIMIT: usize = 4096;
const COMPLAINT_WIDTH: usize = 200;
const POLL: Duration = Duration::from_millis(1);

pub struct Program {
    pub program: String,
    pub arguments: Vec<String>,
    /// The manifest's folder. It runs there, so that nothing beside a document is taken for code.
    pub folder: PathBuf,
    pub time_limit: Duration,
}

/// Ends the program on every way out.
struct Running(Child);

impl Drop for Running {
    fn drop(&mut self) {
        // Both fail only if it has ended already.
        let _ = self.0.kill();
        let _ = self.0.wait();
    }
}

impl Program {
    pub fn run(&self, document: &Arc<Document>, cancel: &Cancel) -> Result<Vec<Labelled>, Failure> {
        read_json_lines(&self.output(document, cancel)?, document)
            .map_err(|error| self.failure(format!("printed a bad region on {error}")))
    }

    fn failure(&self, what: String) -> Failure {
        Failure::Told(format!("`{}` {what}", self.program))
    }

    fn start(&self) -> io::Result<Running> {
        let program = Path::new(&self.program);
        let is_path = program.components().count() > 1;
        let mut command = Command::new(if is_path {
            self.folder.join(program)
        } else {
            program.to_owned()
        });
        command.args(&self.arguments).current_dir(&self.folder);
        command.stdin(Stdio::piped()).stdout(Stdio::piped());
        command.stderr(Stdio::piped()).spawn().map(Running)
    }

    fn output(&self, document: &Arc<Document>, cancel: &Cancel) -> Result<Vec<u8>, Failure> {
        let started = Instant::now();
        let broken = |error: io::Error| self.failure(format!("could not be run: {}", error.kind()));
        let mut running = self.start().map_err(broken)?;
        let child = &mut running.0;
        let pipes = (child.stdin.take(), child.stdout.take(), child.stderr.take());
        let (Some(mut input), Some(output), Some(errors)) = pipes else {
            unreachable!("all three are piped");
        };
        // These threads are not waited for: the program's own children may keep a pipe open.
        let document = Arc::clone(document);
        thread::spawn(move || input.write_all(document.text().as_bytes()));
        let complaint = thread::spawn(move || last_line(errors));
        let output = thread::spawn(move || {
            let mut bytes = Vec::new();
            let mut limited = output.take(OUTPUT_LIMIT as u64 + 1);
            limited.read_to_end(&mut bytes).map(|_| bytes)
        });

        let pause = || {
            cancel.check()?;
            if started.elapsed() > self.time_limit {
                let seconds = self.time_limit.as_secs_f64();
                return Err(self.failure(format!("ran past its `time_limit` of {seconds} s")));
            }
            thread::sleep(POLL);
            Ok(())
        };
        let bytes = result_of(output, pause)?.map_err(broken)?;
        if bytes.len() > OUTPUT_LIMIT {
            let limit = OUTPUT_LIMIT >> 20;
            return Err(self.failure(format!("printed more than the limit of {limit} MiB")));
        }
        let status = loop {
            match child.try_wait().map_err(broken)? {
                Some(status) => break status,
                None => pause()?,
            }
        };
        if status.success() {
            return Ok(bytes);
        }
        let said = result_of(complaint, pause)?.map(|line| format!(": {line}"));
        Err(self.failure(format!("ended with {status}{}", said.unwrap_or_default())))
    }
}

fn result_of<T>(
    thread: JoinHandle<T>,
    pause: impl Fn() -> Result<(), Failure>,
) -> Result<T, Failure> {
    while !thread.is_finished() {
        pause()?;
    }
    Ok(thread.join().expect("reading a pipe does not panic"))
}

/// The last thing that a program said, which is where most put the cause.
fn last_line(mut errors: impl Read) -> Option<String> {
    let (mut tail, mut chunk) = (Vec::new(), [0; COMPLAINT_LIMIT]);
    while let Ok(length @ 1..) = errors.read(&mut chunk) {
        tail.extend_from_slice(&chunk[..length]);
        tail.drain(..tail.len().saturating_sub(COMPLAINT_LIMIT));
    }
    let text = String::from_utf8_lossy(&tail);
    let line = text.lines().map(str::trim).rfind(|line| !line.is_empty())?;
    Some(line.chars().take(COMPLAINT_WIDTH).collect())
}

#[cfg(all(test, unix))]
mod tests {
    use super::*;

    #[test]
    fn cancelling_ends_the_program() {
        let folder = tempfile::tempdir().unwrap();
        let script = "echo $$ > new; mv new id; exec sleep 600";
        let program = Program {
            program: "sh".into(),
            arguments: vec!["-c".into(), script.into()],
            folder: folder.path().to_owned(),
            time_limit: DEFAULT_TIME_LIMIT,
        };
        let (document, cancel) = (Arc::new(Document::from_text("", "")), Cancel::default());
        let id = folder.path().join("id");
        thread::scope(|scope| {
            let run = scope.spawn(|| program.run(&document, &cancel));
            while !id.exists() && !run.is_finished() {
                thread::sleep(POLL);
            }
            cancel.cancel();
            assert!(matches!(run.join().unwrap(), Err(Failure::Cancelled)));
        });
        let probe = format!("kill -0 {}", std::fs::read_to_string(id).unwrap());
        let alive = Command::new("sh").args(["-c", &probe]).output().unwrap();
        assert!(!alive.status.success());
    }
}
