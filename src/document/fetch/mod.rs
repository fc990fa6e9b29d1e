//! Documents that a URL names: fetched over HTTP or FTP, or opened from a `file:` URL.

mod address;
mod failure;
mod ftp;
mod http;
mod proxy;
mod transfer;

use std::time::Duration;

use url::Url;

use super::charset::ContentType;
use super::load::Expected;
use super::{Document, LoadError, ReadOptions};
use crate::cancel::Cancel;
use transfer::Transfer;

pub use address::{parse_url, shown_url};
pub use failure::FetchError;

/// When a download is given up.
#[derive(Clone, Copy, Debug)]
pub struct FetchLimits {
    /// The longest wait for an answer, and then for each further piece of it.
    pub timeout: Duration,
    /// In bytes, after unpacking.
    pub size: u64,
}

impl Default for FetchLimits {
    fn default() -> Self {
        Self {
            timeout: Duration::from_secs(30),
            size: 256 << 20,
        }
    }
}

/// Where a fetched document came from.
#[derive(Clone, Debug)]
pub(super) struct Origin {
    /// After redirects. It keeps its password, for the links that stay on the server.
    url: Url,
    public_url: Url,
    media_type: Option<String>,
}

impl Origin {
    fn new(url: Url, media_type: Option<String>) -> Self {
        Self {
            public_url: address::without_password(&url),
            url,
            media_type,
        }
    }
}

impl Document {
    /// Calls `progress` with the bytes so far and the total, if known, several times a second.
    /// The document is named after `url`, even if that redirects.
    pub fn fetch(
        url: &Url,
        options: &ReadOptions,
        cancel: &Cancel,
        progress: &dyn Fn(u64, Option<u64>),
    ) -> Result<Self, LoadError> {
        if url.scheme() == "file" {
            return Self::open_url(url, options);
        }
        let (head, mut transfer) = Transfer::start(url, options.limits, cancel, progress)?;
        let content = ContentType::parse(head.content_type.as_deref().unwrap_or_default());
        let loaded = Self::load(
            &shown_url(url),
            &mut transfer,
            Expected::Size(0),
            &content,
            options,
        );
        let mut document = loaded.map_err(|error| transfer.into_failure().unwrap_or(error))?;
        document.origin = Some(Origin::new(head.url, content.media_type));
        Ok(document)
    }

    fn open_url(url: &Url, options: &ReadOptions) -> Result<Self, LoadError> {
        let mut path = url.to_file_path().map_err(|()| FetchError::OtherMachine)?;
        if path.join("index.html").is_file() {
            path.push("index.html");
        }
        // A link to a pipe or a device would wait for ever.
        if !path.metadata()?.is_file() {
            return Err(FetchError::NotAFile.into());
        }
        let mut document = Self::open(&path, options)?;
        let mut opened = Url::from_file_path(&path).unwrap_or_else(|()| url.clone());
        opened.set_fragment(url.fragment());
        document.origin = Some(Origin::new(opened, None));
        Ok(document)
    }

    /// The URL that the text came from, after redirects and without its password.
    pub fn url(&self) -> Option<&Url> {
        Some(&self.origin.as_ref()?.public_url)
    }

    /// What the server called the content: in small letters, without parameters.
    pub fn media_type(&self) -> Option<&str> {
        self.origin.as_ref()?.media_type.as_deref()
    }

    /// Where a link in this document leads; `base` is from `<base href>`. Only a local file may
    /// lead to another: a piped page may have come from anywhere.
    ///
    /// The result may hold a password, so show it through [`shown_url`].
    pub fn resolve_link(&self, base: Option<&str>, href: &str) -> Result<Url, LoadError> {
        let own = match &self.origin {
            Some(origin) => Some(origin.url.clone()),
            None => (self.path.as_ref())
                .and_then(|path| Url::from_file_path(std::path::absolute(path).ok()?).ok()),
        };
        let join = |from: Option<&Url>, text| Url::options().base_url(from).parse(text);
        let base = base.and_then(|base| join(own.as_ref(), base).ok());
        let target = join(base.as_ref().or(own.as_ref()), href).map_err(FetchError::from)?;
        match target.scheme() {
            "http" | "https" | "ftp" => Ok(target),
            "file" if self.path.is_none() => Err(FetchError::LocalTarget.into()),
            "file" if target.has_host() => Err(FetchError::OtherMachine.into()),
            "file" => Ok(target),
            other => Err(FetchError::Scheme(other.to_owned()).into()),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn remote(url: &str) -> Document {
        let mut document = Document::from_text("page", "");
        document.origin = Some(Origin::new(url.parse().unwrap(), None));
        document
    }

    #[test]
    fn links_resolve_against_the_base_or_the_url() {
        let page = remote("http://ann:secret@example.org/a/b.html");
        let link = |base, href| page.resolve_link(base, href).unwrap().to_string();
        assert_eq!(link(None, "c#d"), "http://ann:secret@example.org/a/c#d");
        assert_eq!(link(None, "//example.net/"), "http://example.net/");
        assert_eq!(
            link(Some("ftp://example.net/x/"), "y"),
            "ftp://example.net/x/y"
        );
        assert_eq!(page.url().unwrap().password(), None);
    }

    #[test]
    fn only_a_local_file_leads_to_a_local_file() {
        let piped = Document::from_text("<stdin>", "");
        for page in [&remote("http://example.org/"), &piped] {
            for (base, href) in [(None, " FILE:///notes"), (Some("file:///"), "notes")] {
                let refusal = page.resolve_link(base, href).unwrap_err();
                assert!(matches!(refusal, LoadError::Fetch(FetchError::LocalTarget)));
            }
        }
        let local = Document::open("Cargo.toml".as_ref(), &ReadOptions::default()).unwrap();
        let target = local.resolve_link(None, "README.md").unwrap();
        assert!(target.to_file_path().unwrap().is_file());
        assert!(local.resolve_link(None, "mailto:a@example.org").is_err());
    }

    #[test]
    fn cancelling_ends_the_wait_for_a_silent_server() {
        let silent = std::net::TcpListener::bind("127.0.0.1:0").unwrap();
        let url = format!("ftp://{}/a", silent.local_addr().unwrap());
        let (cancel, options) = (Cancel::default(), ReadOptions::default());
        let result = Document::fetch(&url.parse().unwrap(), &options, &cancel, &|_, _| {
            cancel.cancel();
        });
        assert!(matches!(result, Err(LoadError::Cancelled(_))));
    }
}
