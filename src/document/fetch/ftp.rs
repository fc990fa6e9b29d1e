//! One file, or a folder's listing, over passive FTP.

use std::io::{self, Read};
use std::net::{SocketAddr, TcpStream};
use std::time::Duration;

use percent_encoding::percent_decode_str;
use suppaftp::types::FileType;
use suppaftp::{FtpError, FtpResult, FtpStream, Mode, Status};
use url::Url;

use super::FetchError;
use super::transfer::{Answer, Head};

pub(super) fn request(url: &Url, patience: Duration) -> Result<Answer, FetchError> {
    // The path starts in the login's own folder; `%2F` starts it at the root.
    let path = url.path().strip_prefix('/').unwrap_or_default();
    // The transfer type of RFC 1738 is no part of the name. Every file comes as it is.
    let typed = path.rsplit_once(";type=");
    let path = argument(typed.filter(|it| it.1.len() == 1).map_or(path, |it| it.0))?;
    let (user, password) = match (url.username(), url.password()) {
        ("", None) => ("anonymous".to_owned(), "lazuli@".to_owned()),
        (user, password) => (argument(user)?, argument(password.unwrap_or_default())?),
    };
    let mut session = open_session(url, patience)?;
    session
        .login(&user, &password)
        .map_err(|error| match error {
            // The reply's own words might repeat the password.
            FtpError::UnexpectedResponse(reply) => {
                FetchError::Status(format!("{}: the login was refused", reply.status.code()))
            }
            other => other.into(),
        })?;
    session.transfer_type(FileType::Binary)?;
    let size = session.size(&path).ok().map(|size| size as u64);
    let is_folder = path.is_empty() || (size.is_none() && session.cwd(&path).is_ok());
    let data = if is_folder {
        let opening = [Status::AboutToSend, Status::AlreadyOpen];
        session.custom_data_command("LIST", &opening)?.1
    } else {
        session.retr_as_stream(&path)?
    };
    let head = Head {
        url: url.clone(),
        content_type: is_folder.then(|| "text/plain".to_owned()),
        size: size.filter(|_| !is_folder),
    };
    let body = Confirmed {
        data: Some(data),
        finish: |data| data.finish(),
        _session: session,
    };
    Ok(Answer::Content(head, Box::new(body)))
}

/// A part of the URL, decoded. A line break in it would start a second command.
fn argument(part: &str) -> Result<String, FetchError> {
    let text = percent_decode_str(part).decode_utf8_lossy();
    if text.contains(['\r', '\n', '\0']) {
        return Err(FetchError::LineBreak);
    }
    Ok(text.into_owned())
}

fn open_session(url: &Url, patience: Duration) -> Result<FtpStream, FetchError> {
    let unknown = || FetchError::UnknownHost(url.host_str().unwrap_or_default().to_owned());
    let addresses = url.socket_addrs(|| None).map_err(|_| unknown())?;
    let mut control = Err(unknown());
    for &address in &addresses {
        let wait = patience / addresses.len() as u32;
        control = connect(address, wait, patience).map_err(FetchError::from);
        if control.is_ok() {
            break;
        }
    }
    let control = control?;
    let server = control.peer_addr()?.ip();
    // Only the port of a PASV reply counts: its address could point at any machine.
    let open_data = move |offered: SocketAddr| {
        let address = SocketAddr::new(server, offered.port());
        connect(address, patience, patience).map_err(FtpError::ConnectionError)
    };
    let mut session = FtpStream::connect_with_stream(control)?.passive_stream_builder(open_data);
    if server.is_ipv6() {
        session.set_mode(Mode::ExtendedPassive);
    }
    Ok(session)
}

fn connect(address: SocketAddr, wait: Duration, patience: Duration) -> io::Result<TcpStream> {
    let stream = TcpStream::connect_timeout(&address, wait)?;
    stream.set_read_timeout(Some(patience))?;
    stream.set_write_timeout(Some(patience))?;
    Ok(stream)
}

/// Data whose end counts only once the server says that it sent everything.
struct Confirmed<D> {
    data: Option<D>,
    finish: fn(D) -> FtpResult<()>,
    _session: FtpStream,
}

impl<D: Read> Read for Confirmed<D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let size = self.data.as_mut().map_or(Ok(0), |data| data.read(buffer))?;
        if let Some(data) = self.data.take_if(|_| size == 0) {
            (self.finish)(data).map_err(|_| io::ErrorKind::UnexpectedEof)?;
        }
        Ok(size)
    }
}

impl From<FtpError> for FetchError {
    fn from(error: FtpError) -> Self {
        match error {
            FtpError::ConnectionError(error) => error.into(),
            FtpError::UnexpectedResponse(reply) => {
                let words = String::from_utf8_lossy(&reply.body);
                let last_line = words.trim().lines().last().unwrap_or_default();
                Self::Status(last_line.chars().take(200).collect())
            }
            _ => Self::Garbled("FTP"),
        }
    }
}
