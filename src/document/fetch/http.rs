//! One HTTP request. Redirects are handed back, so that each hop is checked and finds its own proxy.

use std::io::{self, Read};
use std::sync::Arc;
use std::time::Duration;

use flate2::read::{MultiGzDecoder, ZlibDecoder};
use ureq::tls::{RootCerts, TlsConfig};
use ureq::{Agent, Proxy};
use url::Url;

use super::transfer::{Answer, Head};
use super::{FetchError, proxy};

pub(super) fn request(url: &Url, patience: Duration) -> Result<Answer, FetchError> {
    let mut target = url.clone();
    target.set_fragment(None);
    let (variable, proxy) = proxy::for_url(url)?.unzip();
    let host = (proxy.as_ref().map(Proxy::host).or(url.host_str())).unwrap_or_default();
    let response = agent(proxy.clone(), patience).get(target.as_str()).call();
    let response = response.map_err(|error| match (failure(error, host), variable) {
        (failure, None) => failure,
        (failure, Some(variable)) => FetchError::Proxied {
            variable,
            failure: Box::new(failure),
        },
    })?;
    let header = |name| {
        let value = response.headers().get(name)?;
        Some(String::from_utf8_lossy(value.as_bytes()).into_owned())
    };
    let status = response.status();
    if matches!(status.as_u16(), 301..=303 | 307 | 308) {
        let location = header("location").ok_or(FetchError::RedirectTarget)?;
        return redirect(url, &location).map(Answer::Redirect);
    } else if !status.is_success() {
        let reason = status.canonical_reason().unwrap_or_default();
        let words = format!("{} {reason}", status.as_u16());
        return Err(FetchError::Status(words.trim_end().to_owned()));
    }
    let mut head = Head {
        url: url.clone(),
        content_type: header("content-type"),
        size: response.body().content_length(),
    };
    let packing = header("content-encoding").unwrap_or_default();
    let body = response.into_body().into_reader();
    let body: Box<dyn Read> = match packing.to_ascii_lowercase().as_str() {
        // The client has unpacked this spelling of gzip.
        _ if packing == "gzip" => Box::new(body),
        "gzip" | "x-gzip" => Box::new(MultiGzDecoder::new(body)),
        "deflate" => Box::new(ZlibDecoder::new(body)),
        "br" | "zstd" | "compress" => return Err(FetchError::Packing(packing)),
        // Servers put `identity`, `none` and even charsets here.
        _ => return Ok(Answer::Content(head, Box::new(body))),
    };
    head.size = None;
    Ok(Answer::Content(head, body))
}

fn agent(proxy: Option<Proxy>, patience: Duration) -> Agent {
    let tls = TlsConfig::builder()
        .root_certs(RootCerts::PlatformVerifier)
        .unversioned_rustls_crypto_provider(
            Arc::new(rustls::crypto::aws_lc_rs::default_provider()),
        );
    Agent::config_builder()
        .user_agent(concat!("lazuli/", env!("CARGO_PKG_VERSION")))
        .http_status_as_error(false)
        .max_redirects(0)
        .proxy(proxy)
        .tls_config(tls.build())
        .timeout_connect(Some(patience))
        .timeout_per_read(Some(patience))
        .timeout_per_write(Some(patience))
        .build()
        .new_agent()
}

fn redirect(from: &Url, location: &str) -> Result<Url, FetchError> {
    let mut target = (from.join(location)).map_err(|_| FetchError::RedirectTarget)?;
    if !matches!(target.scheme(), "http" | "https" | "ftp") {
        return Err(FetchError::RedirectScheme(target.scheme().to_owned()));
    }
    if target.fragment().is_none() {
        target.set_fragment(from.fragment());
    }
    // A login follows only to the same scheme, host and port. URLs with a host always take one.
    if target.origin() == from.origin() && target.username().is_empty() {
        let _ = target.set_username(from.username());
        let _ = target.set_password(from.password());
    }
    Ok(target)
}

/// `host` is the one that was looked up.
fn failure(error: ureq::Error, host: &str) -> FetchError {
    use ureq::Error;

    match error {
        Error::HostNotFound => FetchError::UnknownHost(host.to_owned()),
        // The standard library gives a failed look-up no kind of its own.
        Error::Io(error) if error.to_string().starts_with("failed to lookup") => {
            FetchError::UnknownHost(host.to_owned())
        }
        Error::Io(error) => error.into(),
        Error::Rustls(error) => (&error).into(),
        Error::Protocol(_) | Error::LargeResponseHeader(..) => FetchError::Garbled("HTTP"),
        Error::Decompress(..) => FetchError::Garbled("gzip"),
        Error::ConnectionFailed => FetchError::Other("cannot connect".into()),
        Error::ConnectProxyFailed(why) => FetchError::Other(format!("no tunnel: {why}")),
        // Their own words may quote the URL, password and all.
        Error::BadUri(_) | Error::Http(_) => {
            FetchError::Other("the URL is too long, or has characters that HTTP forbids".into())
        }
        other => FetchError::Other(other.to_string()),
    }
}

/// The client wraps its own errors when they come from reading.
pub(super) fn body_failure(error: io::Error) -> FetchError {
    failure(error.into(), "")
}
