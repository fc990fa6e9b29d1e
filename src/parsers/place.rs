//! Patterns for where a document is: path globs and URL patterns.

use std::path::{self, Path};

use globset::{GlobBuilder, GlobMatcher};
use serde::Deserialize;
use url::Url;

/// A glob for the end of a file's full path, or with a leading `/` or `~/`, for all of it.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct PathGlob(GlobMatcher);

impl PathGlob {
    pub fn matches(&self, path: &Path) -> bool {
        // Either spelling will do: the one that was typed, or the one without links and `..`.
        path::absolute(path).is_ok_and(|path| self.0.is_match(path))
            || path.canonicalize().is_ok_and(|path| self.0.is_match(path))
    }
}

impl TryFrom<String> for PathGlob {
    type Error = globset::Error;

    fn try_from(glob: String) -> Result<Self, Self::Error> {
        let whole = match (glob.strip_prefix("~/"), std::env::home_dir()) {
            (Some(rest), Some(home)) => {
                let home = home.to_string_lossy().replace(path::MAIN_SEPARATOR, "/");
                format!("{}/{rest}", globset::escape(home.trim_end_matches('/')))
            }
            _ if Path::new(&glob).has_root() => glob,
            _ => format!("**/{}", glob.trim_start_matches("./")),
        };
        let glob = GlobBuilder::new(&whole).literal_separator(true).build()?;
        Ok(Self(glob.compile_matcher()))
    }
}

/// A glob for a whole URL less its fragment, in which `*` matches slashes too. Without a scheme,
/// it takes any.
#[derive(Deserialize)]
#[serde(try_from = "String")]
pub struct UrlPattern {
    glob: GlobMatcher,
    from: url::Position,
}

impl UrlPattern {
    pub fn matches(&self, url: &Url) -> bool {
        self.glob
            .is_match(&url[self.from..url::Position::AfterQuery])
    }
}

impl TryFrom<String> for UrlPattern {
    type Error = globset::Error;

    fn try_from(pattern: String) -> Result<Self, Self::Error> {
        Ok(Self {
            glob: GlobBuilder::new(&pattern).build()?.compile_matcher(),
            from: if pattern.contains("://") {
                url::Position::BeforeScheme
            } else {
                url::Position::BeforeHost
            },
        })
    }
}
