//! URLs as users type them and see them. A password is never shown.

use url::Url;

use super::FetchError;

/// None if `text` does not begin as a URL does. An error comes with the text, fit to be shown.
pub fn parse_url(text: &str) -> Option<Result<Url, (String, FetchError)>> {
    let (scheme, rest) = text.split_once(':')?;
    // One letter is a drive, on Windows.
    let is_scheme = scheme.len() > 1 && scheme.bytes().all(|byte| byte.is_ascii_alphanumeric());
    let opening = if scheme == "file" { "/" } else { "//" };
    if !is_scheme || !rest.starts_with(opening) {
        return None;
    }
    Some(Url::parse(text).map_err(|error| {
        let shown = match rest.rsplit_once('@') {
            Some((_, place)) => format!("{scheme}://{place}"),
            None => text.to_owned(),
        };
        (shown, error.into())
    }))
}

/// The URL as it may be printed.
pub fn shown_url(url: &Url) -> String {
    without_password(url).into()
}

pub(super) fn without_password(url: &Url) -> Url {
    let mut url = url.clone();
    // This fails only for a URL that can't have a password.
    let _ = url.set_password(None);
    url
}
