//! What the cases read: parts of the corpus, and files that are made in the temporary folder.

use std::fs;
use std::path::PathBuf;

use ignore::WalkBuilder;

use crate::setting::Setting;
use crate::table::{Measured, Problem};

pub const MEGABYTE: usize = 1_000_000;

#[derive(Clone, Copy)]
pub enum Input {
    /// A file or folder of the corpus, and what to put there.
    Corpus(&'static str, &'static str),
    /// A file that is made when a case first needs it.
    Made(&'static str, fn(&Setting) -> Measured<String>),
}

pub const JAVA_BASE: Input = Input::Corpus("java.base", "from the JDK's `src.zip`");
pub const BASE_TEXT: Input = Input::Made("base.txt", |setting| java(setting, "", usize::MAX));
pub const LARGE_JAVA: Input =
    Input::Made("Large.java", |setting| java(setting, "java/util", MEGABYTE));
pub const SMALL_TEXT: Input = Input::Made("small.txt", |_| Ok(log(4000)));
pub const LARGE_LOG: Input = Input::Made("large.log", |_| Ok(log(100 * MEGABYTE)));
/// Its words are numbered, so that a screen shows how far it has scrolled.
pub const LONG_LINE: Input = Input::Made("line.txt", |_| {
    let words: Vec<_> = (0..MEGABYTE)
        .map(|number| format!("w{number:06}"))
        .collect();
    Ok(words.join(" ") + "\n")
});

impl Input {
    pub fn name(self) -> &'static str {
        let (Self::Corpus(name, _) | Self::Made(name, _)) = self;
        name
    }

    pub fn path(self, setting: &Setting) -> Measured<PathBuf> {
        match self {
            Self::Corpus(name, source) => Some(setting.corpus.join(name))
                .filter(|path| path.exists())
                .ok_or_else(|| Problem::Missing(format!("`{name}` in the corpus, {source}"))),
            Self::Made(name, make) => {
                let path = setting.scratch().join(name);
                if !path.exists() {
                    fs::write(&path, make(setting)?)?;
                }
                Ok(path)
            }
        }
    }
}

/// Whole Java files from a folder of `java.base`, joined in order until they reach `size`.
pub fn java(setting: &Setting, folder: &str, size: usize) -> Measured<String> {
    let mut walk = WalkBuilder::new(JAVA_BASE.path(setting)?.join(folder));
    let mut text = String::new();
    for entry in walk
        .standard_filters(false)
        .sort_by_file_name(Ord::cmp)
        .build()
    {
        let entry = entry.map_err(|error| Problem::Failed(error.to_string()))?;
        if entry.path().extension().is_some_and(|end| end == "java") {
            text += &fs::read_to_string(entry.path())?;
        }
        if text.len() >= size {
            break;
        }
    }
    Ok(text)
}

fn log(size: usize) -> String {
    let (mut random, mut text) = (fastrand::Rng::with_seed(1), String::new());
    for tick in 0.. {
        if text.len() >= size {
            break;
        }
        let (hour, minute, second) = (tick / 72_000 % 24, tick / 1200 % 60, tick / 20 % 60);
        let (level, status) = if tick % 17 == 16 {
            ("ERROR", 500)
        } else {
            ("INFO", 200)
        };
        let (item, taken) = (random.u32(..100_000), random.u32(1..900));
        text += &format!(
            "2024-03-01T{hour:02}:{minute:02}:{second:02}Z {level} GET /items/{item} {status} {taken} ms\n"
        );
    }
    text
}
