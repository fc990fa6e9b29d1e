//! URLs as inputs, against servers on loopback.

use std::io::{BufRead, BufReader, Write};
use std::net::{SocketAddr, TcpListener};
use std::sync::Arc;

use flate2::{Compression, write::GzEncoder};
use rustls::pki_types::{CertificateDer, PrivateKeyDer, pem::PemObject};

use crate::support::server::{Reply, Server, listen, read_head};
use crate::support::terminal::Terminal;
use crate::support::{Folder, lazuli};

fn gzipped(body: &[u8]) -> Reply {
    let mut encoder = GzEncoder::new(Vec::new(), Compression::fast());
    encoder.write_all(body).unwrap();
    Reply::new(200, &["Content-Encoding: gzip"], encoder.finish().unwrap())
}

fn site() -> Server {
    let unfinished = || Reply::raw("HTTP/1.1 200 OK\r\nContent-Length: 99\r\n\r\nsome");
    Server::start(move |path| match path {
        "/plain" => Reply::ok("text/plain", "hello"),
        "/moved" => Reply::redirect("packed"),
        "/packed" => gzipped(b"hello"),
        "/header" => Reply::ok(
            "text/html; Charset=\"KOI8-R\"",
            b"<meta charset=latin1>\xc4\xc1",
        ),
        "/meta" => Reply::ok("text/html", b"<p><meta charset=koi8-r>\xc4\xc1"),
        "/loop" => Reply::redirect("/loop"),
        "/local" => Reply::redirect(concat!("file://", env!("CARGO_MANIFEST_DIR"), "/README.md")),
        "/large" => gzipped(&[b'a'; 200_000]),
        "/corrupt" => Reply::new(200, &["Content-Encoding: gzip"], "this was never packed"),
        "/image" => Reply::ok("image/png", b"\x89PNG\0\0\0\x01\x02"),
        "/short" => unfinished(),
        "/stalled" => unfinished().then_stall(),
        "/silent" => Reply::raw("").then_stall(),
        "/garbled" => Reply::raw("hello there\r\n\r\n"),
        _ => Reply::new(404, &[], "gone"),
    })
}

fn words(url: &str) -> String {
    lazuli(["filter", "Word", url]).output()
}

#[track_caller]
fn fails(url: &str, options: &[&str], expected: &str) {
    let message = lazuli(["find", "Word", url].iter().chain(options)).error();
    assert!(message.contains(expected), "{url}: {message}");
    assert!(!message.contains("secret"), "{message}");
}

#[test]
fn follows_redirects_and_unpacks() {
    let url = site().url("/moved");
    assert_eq!(
        lazuli(["find", "Word", &url]).output(),
        format!("{url}:1:1:hello\n")
    );
}

#[test]
fn the_option_outranks_the_header_and_the_header_the_meta() {
    let site = site();
    assert!(words(&site.url("/header")).ends_with("да\n"));
    assert!(words(&site.url("/meta")).ends_with("да\n"));
    let forced = lazuli(["filter", "Word", "-E", "latin1", &site.url("/header")]);
    assert!(forced.output().ends_with("ÄÁ\n"));
}

#[test]
fn each_failure_has_its_message() {
    let site = site();
    let url = |path| site.url(path).replace("//", "//ann:secret@");
    fails(&url("/nothing"), &[], "404 Not Found");
    fails(&url("/loop"), &[], "too many redirects");
    fails(&url("/local"), &[], "refused a redirect to a file: URL");
    fails(&url("/large"), &["--max-download=100K"], "limit of 100 KiB");
    fails(&url("/corrupt"), &[], "not valid gzip");
    fails(&url("/image"), &[], "binary data");
    fails(&url("/short"), &[], "closed before");
    fails(&url("/garbled"), &[], "not valid HTTP");
    fails(&url("/silent"), &["--timeout=0.2"], "no answer in 0.2 s");
    fails(&url("/stalled"), &["--timeout=2"], "nothing more came");
    fails(
        &url("/").replace("http", "gopher"),
        &[],
        "cannot open gopher:",
    );
    fails("http://ann:secret@127.0.0.1:99999/", &[], "not a valid URL");
}

#[test]
fn a_failure_leaves_the_other_inputs() {
    let site = site();
    let outcome = lazuli(["filter", "Word", &site.url("/no"), &site.url("/plain")]).run();
    assert_eq!((outcome.status, outcome.stdout.as_str()), (2, "hello\n"));
}

#[test]
fn a_login_stays_with_its_server() {
    let other = site();
    let target = other.url("/plain");
    let first = Server::start(move |_| Reply::redirect(&target));
    let url = first.url("/").replace("//", "//ann:secret@");
    assert!(
        !lazuli(["find", "--json", "Word", &url])
            .output()
            .contains("secret")
    );
    assert!(first.requests()[0].contains("Basic YW5uOnNlY3JldA=="));
    assert!(!other.requests()[0].contains("Basic"));
}

#[test]
fn proxies_come_from_the_environment() {
    let (site, proxy) = (
        site(),
        Server::start(|_| Reply::ok("text/plain", "proxied")),
    );
    let with =
        |name| lazuli(["filter", "Word", &site.url("/plain")]).variable(name, &proxy.url(""));
    assert_eq!(with("http_proxy").output(), "proxied\n");
    assert_eq!(with("ALL_PROXY").output(), "proxied\n");
    assert_eq!(with("https_proxy").output(), "hello\n");
    assert_eq!(
        with("http_proxy")
            .variable("NO_PROXY", "127.0.0.1")
            .output(),
        "hello\n"
    );
}

#[test]
fn write_is_refused_before_anything_is_fetched() {
    let site = site();
    let message = lazuli(["omit", "Word", "--write", &site.url("/plain")]).error();
    assert!(message.contains("--write cannot change a URL"));
    assert!(site.requests().is_empty());
}

#[test]
fn file_urls_name_files_and_folders() {
    let folder = Folder::with(&[]);
    let path = folder.write("a b.txt", "hello");
    for path in [&path, path.parent().unwrap()] {
        assert_eq!(
            words(url::Url::from_file_path(path).unwrap().as_str()),
            "hello\n"
        );
    }
}

#[cfg(unix)]
#[test]
fn a_terminal_shows_progress() {
    let url = site().url("/stalled");
    Terminal::script(&format!("exec \"$LAZULI\" find Word {url}")).sees("4 B of 99 B");
}

#[test]
fn https_needs_a_trusted_certificate() {
    // Self-signed, for 127.0.0.1. The key guards nothing.
    let path = "tests/suite/support/tls/certificate.pem";
    let key = PrivateKeyDer::try_from(&include_bytes!("support/tls/key.der")[..]).unwrap();
    let config = rustls::ServerConfig::builder_with_provider(Arc::new(
        rustls::crypto::aws_lc_rs::default_provider(),
    ))
    .with_safe_default_protocol_versions()
    .unwrap()
    .with_no_client_auth()
    .with_single_cert(vec![CertificateDer::from_pem_file(path).unwrap()], key);
    let config = Arc::new(config.unwrap());
    let address = listen(move |socket| {
        let connection = rustls::ServerConnection::new(Arc::clone(&config)).unwrap();
        let mut stream = rustls::StreamOwned::new(connection, socket);
        read_head(&mut stream);
        let _ = stream.write_all(b"HTTP/1.1 200 OK\r\nContent-Length: 5\r\n\r\nhello");
    });
    let url = format!("https://{address}/");
    fails(&url, &[], "certificate is not trusted");
    if cfg!(target_os = "linux") {
        let trusting = lazuli(["filter", "Word", &url]).variable("SSL_CERT_FILE", path);
        assert_eq!(trusting.output(), "hello\n");
    }
}

/// Its PASV replies give a wrong address, as those of a server behind a router do.
fn ftp_server() -> SocketAddr {
    listen(|mut control| {
        let data = TcpListener::bind("127.0.0.1:0").unwrap();
        let [high, low] = data.local_addr().unwrap().port().to_be_bytes();
        let passive = format!("227 Passive (127,0,0,2,{high},{low})");
        let send = |text: &str| data.accept().unwrap().0.write_all(text.as_bytes()).unwrap();
        let commands = BufReader::new(control.try_clone().unwrap()).lines();
        let mut say = |line: &str| drop(write!(control, "{line}\r\n"));
        say("220 Ready");
        for command in commands.map_while(Result::ok) {
            let (text, end) = match command.as_str() {
                "RETR pub/a b.txt" => ("hello", "226 Done"),
                "RETR broken" => ("hel", "426 Aborted"),
                "LIST" => ("listing", "226 Done"),
                other => {
                    say(match other {
                        "USER anonymous" | "USER ann" => "331 Password",
                        "PASS secret" => "530 Not secret",
                        _ if other.starts_with("PASS") => "230 Welcome",
                        "TYPE I" => "200 Binary",
                        "CWD pub" => "250 There",
                        "PASV" => &passive,
                        _ => "550 No such file",
                    });
                    continue;
                }
            };
            say("150 Sending");
            send(text);
            say(end);
        }
    })
}

#[test]
fn ftp_gives_files_and_listings() {
    let server = ftp_server();
    assert_eq!(words(&format!("ftp://{server}/pub/a%20b.txt")), "hello\n");
    assert_eq!(
        words(&format!("ftp://{server}/pub/a%20b.txt;type=i")),
        "hello\n"
    );
    assert_eq!(words(&format!("ftp://{server}/pub")), "listing\n");
    fails(&format!("ftp://{server}/nothing"), &[], "550 No such file");
    fails(&format!("ftp://{server}/broken"), &[], "closed before");
    fails(&format!("ftp://{server}/a%0D%0ANOOP"), &[], "line break");
    fails(
        &format!("ftp://ann:secret@{server}/"),
        &[],
        "login was refused",
    );
}
