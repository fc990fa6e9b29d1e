//! Servers on loopback, for the tests that fetch.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::{SocketAddr, TcpListener, TcpStream};
use std::sync::{Arc, Mutex};
use std::thread;

/// To be cleared wherever the binary starts, so that requests stay on this machine.
pub const PROXY_VARIABLES: [&str; 8] = [
    "http_proxy",
    "HTTP_PROXY",
    "https_proxy",
    "HTTPS_PROXY",
    "all_proxy",
    "ALL_PROXY",
    "no_proxy",
    "NO_PROXY",
];

/// Hands each connection to `talk`, on a thread of its own, until the tests end.
pub fn listen(talk: impl Fn(TcpStream) + Send + Sync + 'static) -> SocketAddr {
    let listener = TcpListener::bind("127.0.0.1:0").expect("a port is free");
    let address = listener.local_addr().expect("it is bound");
    let talk = Arc::new(talk);
    thread::spawn(move || {
        for stream in listener.incoming().flatten() {
            let talk = Arc::clone(&talk);
            thread::spawn(move || talk(stream));
        }
    });
    address
}

/// The bytes of an HTTP answer.
pub struct Reply {
    bytes: Vec<u8>,
    stalls: bool,
}

impl Reply {
    pub fn new(status: u16, headers: &[&str], body: impl AsRef<[u8]>) -> Self {
        let body = body.as_ref();
        let headers: String = headers.iter().map(|line| format!("{line}\r\n")).collect();
        let length = format!("Content-Length: {}", body.len());
        let head = format!("HTTP/1.1 {status} \r\n{headers}{length}\r\nConnection: close\r\n\r\n");
        Self::raw([head.as_bytes(), body].concat())
    }

    pub fn ok(content_type: &str, body: impl AsRef<[u8]>) -> Self {
        Self::new(200, &[&format!("Content-Type: {content_type}")], body)
    }

    pub fn redirect(location: &str) -> Self {
        Self::new(302, &[&format!("Location: {location}")], "")
    }

    pub fn raw(bytes: impl Into<Vec<u8>>) -> Self {
        Self {
            bytes: bytes.into(),
            stalls: false,
        }
    }

    /// After these bytes, says nothing until the client leaves.
    pub fn then_stall(self) -> Self {
        Self {
            stalls: true,
            ..self
        }
    }
}

/// An HTTP server.
pub struct Server {
    pub address: SocketAddr,
    requests: Arc<Mutex<Vec<String>>>,
}

impl Server {
    /// `answer` is given the path that was asked for.
    pub fn start(answer: impl Fn(&str) -> Reply + Send + Sync + 'static) -> Self {
        let requests = Arc::new(Mutex::new(Vec::new()));
        let log = Arc::clone(&requests);
        let address = listen(move |mut stream| {
            let mut head = read_head(&stream);
            // As a proxy, it stands in for the far end of the tunnel too.
            if head.starts_with("CONNECT") {
                let _ = stream.write_all(b"HTTP/1.1 200 OK\r\n\r\n");
                head = read_head(&stream);
            }
            let reply = answer(head.split(' ').nth(1).unwrap_or_default());
            log.lock().unwrap().push(head);
            // The client may rightly leave early.
            let _ = stream.write_all(&reply.bytes);
            if reply.stalls {
                let _ = stream.read(&mut [0]);
            }
        });
        Self { address, requests }
    }

    pub fn url(&self, path: &str) -> String {
        format!("http://{}{path}", self.address)
    }

    /// The request line and headers of each request so far.
    pub fn requests(&self) -> Vec<String> {
        self.requests.lock().unwrap().clone()
    }
}

/// The lines up to the first empty one.
pub fn read_head(stream: impl Read) -> String {
    let lines = BufReader::new(stream).lines().map_while(Result::ok);
    let lines: Vec<_> = lines.take_while(|line| !line.is_empty()).collect();
    lines.join("\n")
}
