//! Why a URL gave no document, in plain words.

use std::io::{self, ErrorKind};
use std::time::Duration;

/// The caller knows which URL it was, and says so.
#[derive(Debug, thiserror::Error)]
pub enum FetchError {
    #[error("not a valid URL: {0}")]
    Invalid(#[from] url::ParseError),
    #[error("cannot open {0}: URLs, only http, https, ftp and file")]
    Scheme(String),
    #[error("a page from elsewhere may not open a local file")]
    LocalTarget,
    #[error("a file URL cannot name another machine; a local one starts with file:///")]
    OtherMachine,
    #[error("not a regular file")]
    NotAFile,
    #[error("cannot find the host {0}")]
    UnknownHost(String),
    #[error("the connection was refused")]
    Refused,
    #[error("the connection closed before the whole document had come")]
    CutShort,
    #[error("timed out: no answer in {} s (--timeout waits longer)", .0.as_secs_f64())]
    NoAnswer(Duration),
    #[error("timed out: nothing more came for {} s (--timeout waits longer)", .0.as_secs_f64())]
    Stalled(Duration),
    #[error("larger than the download limit of {} (--max-download raises it)", size(*.0))]
    TooLarge(u64),
    #[error("the server answered {0}")]
    Status(String),
    #[error("the server's answer is not valid {0}")]
    Garbled(&'static str),
    #[error("the server packed its answer as {0}, which cannot be unpacked")]
    Packing(String),
    #[error("too many redirects: more than {0}")]
    Redirects(usize),
    #[error("refused a redirect to a {0}: URL")]
    RedirectScheme(String),
    #[error("the server redirects, but not to a valid URL")]
    RedirectTarget,
    #[error("the server's certificate {0}")]
    Certificate(&'static str),
    #[error("no secure connection: {0}")]
    Tls(String),
    #[error("an FTP path or login cannot hold a line break or a NUL")]
    LineBreak,
    #[error("{0} does not hold a valid proxy URL")]
    ProxySetting(String),
    #[error("{failure} (through the proxy in {variable})")]
    Proxied {
        variable: String,
        failure: Box<FetchError>,
    },
    #[error("{0}")]
    Other(String),
}

fn size(bytes: u64) -> String {
    let units = [(30, "GiB"), (20, "MiB"), (10, "KiB")];
    match units.iter().find(|unit| bytes.is_multiple_of(1 << unit.0)) {
        Some((shift, unit)) => format!("{} {unit}", bytes >> shift),
        None => format!("{bytes} bytes"),
    }
}

impl From<io::Error> for FetchError {
    fn from(error: io::Error) -> Self {
        if let Some(tls) = error
            .get_ref()
            .and_then(|inner| inner.downcast_ref::<rustls::Error>())
        {
            return tls.into();
        }
        match error.kind() {
            ErrorKind::ConnectionRefused => Self::Refused,
            ErrorKind::UnexpectedEof
            | ErrorKind::ConnectionReset
            | ErrorKind::ConnectionAborted
            | ErrorKind::BrokenPipe => Self::CutShort,
            _ => Self::Other(crate::document::cause(&error)),
        }
    }
}

impl From<&rustls::Error> for FetchError {
    fn from(error: &rustls::Error) -> Self {
        use rustls::CertificateError as Fault;

        match error {
            rustls::Error::InvalidCertificate(fault) => Self::Certificate(match fault {
                Fault::Expired | Fault::ExpiredContext { .. } => "has expired",
                Fault::NotValidYet | Fault::NotValidYetContext { .. } => "is not valid yet",
                Fault::NotValidForName | Fault::NotValidForNameContext { .. } => {
                    "is for another host"
                }
                Fault::Revoked => "was revoked",
                _ => "is not trusted",
            }),
            rustls::Error::InvalidMessage(_) => Self::Tls("the server does not speak TLS".into()),
            other => Self::Tls(other.to_string()),
        }
    }
}
