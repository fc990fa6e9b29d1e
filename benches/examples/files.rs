//! The files that the tasks read, and where each is found.

use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};

use flate2::read::GzDecoder;

use Place::{Corpus, Project, System};

const MOST_BYTES: usize = 100_000;

#[derive(Clone, Copy)]
pub enum Place {
    /// Where Debian installs it.
    System(&'static str),
    /// From the manifest's folder.
    Project(&'static str),
    /// In the JDK's `java.base`.
    Corpus(&'static str),
}

pub const ALTERNATIVES_LOG: Place = System("/var/log/alternatives.log");
pub const APT_LOG: Place = System("/var/log/apt/history.log");
pub const DPKG_LOG: Place = System("/var/log/dpkg.log");
pub const SERVER_LOG: Place = Project("samples/server.log");

pub const CHECKSUMS: Place = System("/var/lib/dpkg/info/coreutils.md5sums");
pub const MEDIA_TYPES: Place = System("/etc/mime.types");
pub const PASSWD: Place = System("/etc/passwd");
pub const PROTOCOLS: Place = System("/etc/protocols");
pub const SERVICES: Place = System("/etc/services");

pub const ADDRESSES: Place = Project("samples/addresses.txt");
pub const CHANGELOG: Place = System("/usr/share/doc/apt/changelog.gz");
pub const FARES: Place = Project("samples/fares.txt");
pub const LOCK: Place = Project("Cargo.lock");
pub const PACKAGES: Place = System("/var/lib/dpkg/status");

pub const COUNTRIES: Place = System("/usr/share/zoneinfo/iso3166.tab");
pub const DEBIAN_RELEASES: Place = System("/usr/share/distro-info/debian.csv");
pub const LEAP_SECONDS: Place = System("/usr/share/zoneinfo/leapseconds");
pub const UBUNTU_RELEASES: Place = System("/usr/share/distro-info/ubuntu.csv");
pub const UNICODE_BLOCKS: Place = System("/usr/share/perl/5.36/unicore/Blocks.txt");
pub const ZONES: Place = System("/usr/share/zoneinfo/zone1970.tab");

pub const HTTP_PAGE: Place = System("/usr/share/doc/python3.11/html/library/http.html");
pub const LIBRARY_PAGE: Place = System("/usr/share/doc/python3.11/html/library/index.html");
pub const MATH_PAGE: Place = System("/usr/share/doc/python3.11/html/library/math.html");
pub const MODULE_INDEX: Place = System("/usr/share/doc/python3.11/html/py-modindex.html");
pub const READING: Place = Project("samples/reading.html");
pub const TOOLKITS: Place = Project("samples/toolkits.html");
pub const WIKIPEDIA: Place = Project("../shared/data/html/pages/wikipedia.html");

pub const ARGPARSE: Place = System("/usr/lib/python3.11/argparse.py");
pub const ARRAY_LIST: Place = Corpus("java/util/ArrayList.java");
pub const ERRNO_HEADER: Place = System("/usr/include/asm-generic/errno.h");
pub const FILES: Place = Corpus("java/nio/file/Files.java");
pub const HTTP_CONNECTION: Place = Corpus("java/net/HttpURLConnection.java");
pub const SHUTIL: Place = System("/usr/lib/python3.11/shutil.py");

impl Place {
    /// The file's name, by which its format is chosen.
    pub fn name(self) -> &'static str {
        let (System(path) | Project(path) | Corpus(path)) = self;
        let name = path.rsplit('/').next().unwrap_or(path);
        name.trim_end_matches(".gz")
    }

    /// As many whole lines as fit in 100 KB.
    pub fn read(self, corpus: Option<&Path>) -> io::Result<String> {
        let path = match self {
            System(path) => PathBuf::from(path),
            Project(path) => Path::new(env!("CARGO_MANIFEST_DIR")).join(path),
            Corpus(path) => corpus.ok_or(io::Error::other("no --corpus"))?.join(path),
        };
        let file = File::open(&path)?;
        let reader: Box<dyn Read> = match path.extension() {
            Some(extension) if extension == "gz" => Box::new(GzDecoder::new(file)),
            _ => Box::new(file),
        };
        let mut bytes = Vec::new();
        reader.take(MOST_BYTES as u64).read_to_end(&mut bytes)?;
        if bytes.len() == MOST_BYTES {
            bytes.truncate(memchr::memrchr(b'\n', &bytes).map_or(0, |at| at + 1));
        }
        String::from_utf8(bytes).map_err(io::Error::other)
    }
}
