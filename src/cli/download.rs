//! Fetching a URL for a command: its options, and its progress on a terminal.

use std::cell::OnceCell;
use std::sync::LazyLock;
use std::time::{Duration, Instant};

use clap::Args;
use indicatif::{MultiProgress, ProgressBar, ProgressFinish, ProgressStyle};
use url::Url;

use super::outcome::Error;
use crate::cancel::Cancel;
use crate::document::{Document, FetchLimits, LoadError, ReadOptions, shown_url};

/// A quicker download shows nothing.
const QUIET_TIME: Duration = Duration::from_millis(400);

const LONGEST_TIMEOUT: f64 = 86_400.0;

/// Draws on standard error, and only if that is a terminal.
static BARS: LazyLock<MultiProgress> = LazyLock::new(MultiProgress::new);

#[derive(Args)]
pub struct DownloadOptions {
    /// Give up on a server that is silent for this long [default: 30]
    #[arg(long, value_name = "SECONDS", value_parser = seconds, global = true)]
    timeout: Option<Duration>,
    /// Refuse a download that unpacks to more than this, such as 500K or 1G [default: 256M]
    #[arg(long, value_name = "SIZE", value_parser = size, global = true)]
    max_download: Option<u64>,
}

impl DownloadOptions {
    pub fn limits(&self) -> FetchLimits {
        let usual = FetchLimits::default();
        FetchLimits {
            timeout: self.timeout.unwrap_or(usual.timeout),
            size: self.max_download.unwrap_or(usual.size),
        }
    }
}

fn seconds(text: &str) -> Result<Duration, String> {
    (text.parse().ok())
        .filter(|&seconds| seconds > 0.0 && seconds <= LONGEST_TIMEOUT)
        .map(Duration::from_secs_f64)
        .ok_or_else(|| format!("give a number of seconds, above 0 and up to {LONGEST_TIMEOUT}"))
}

pub fn size(text: &str) -> Result<u64, &'static str> {
    let text = text.to_ascii_uppercase();
    let units = [("K", 10), ("M", 20), ("G", 30), ("", 0)];
    (units.iter())
        .find_map(|(unit, shift)| {
            let count: u64 = text.strip_suffix(unit)?.parse().ok()?;
            count.checked_mul(1 << shift).filter(|&bytes| bytes > 0)
        })
        .ok_or("give a number of bytes above 0, or one with K, M or G")
}

pub fn fetch(url: &Url, options: &ReadOptions, cancel: &Cancel) -> Result<Document, Error> {
    let (start, bar) = (Instant::now(), OnceCell::new());
    let progress = |received, total| {
        if start.elapsed() < QUIET_TIME {
            return;
        }
        let bar = bar.get_or_init(|| new_bar(url));
        if let Some(total) = total
            && bar.length().is_none()
        {
            bar.set_length(total);
            bar.set_style(style("{bar:20} {bytes} of {total_bytes} {wide_msg}"));
        }
        bar.set_position(received);
    };
    Document::fetch(url, options, cancel, &progress).map_err(|error| match error {
        LoadError::Cancelled(_) => Error::Stopped,
        error => Error::input(shown_url(url), error),
    })
}

fn new_bar(url: &Url) -> ProgressBar {
    BARS.add(ProgressBar::no_length())
        .with_style(style("{spinner} {bytes} {wide_msg}"))
        .with_message(shown_url(url))
        .with_finish(ProgressFinish::AndClear)
}

fn style(template: &str) -> ProgressStyle {
    ProgressStyle::with_template(template).expect("the templates are valid")
}
