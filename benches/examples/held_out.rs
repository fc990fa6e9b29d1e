//! Every third task, kept out of tuning: run these to report a figure, never to improve one.
//! They are model-labelled.

use crate::files::*;
use crate::task::{Task, task};

pub const TASKS: &[Task] = &[
    task("dpkg-action", DPKG_LOG, r"^\S+ \S+ (\w+)"),
    task("dpkg-state", DPKG_LOG, r"^\S+ \S+ status (\S+)"),
    task("apt-start", APT_LOG, r"^Start-Date: (.*\S)"),
    task("server-status", SERVER_LOG, r#"" (\d{3})\s"#),
    task("server-moment", SERVER_LOG, r"\[(.*?)\]"),
    task("service-remark", SERVICES, r"^[^#\s][^#\n]*# *(.*\S)"),
    task("user-home", PASSWD, r"^(?:[^:\n]*:){5}([^:\n]+)"),
    task("protocol-number", PROTOCOLS, r"^[^#\s]+\s+(\d+)"),
    task("package-name", PACKAGES, r"^Package: (.*)"),
    task("package-address", PACKAGES, r"^Maintainer: .*?<(.*?)>"),
    task("change-version", CHANGELOG, r"^apt \((.*?)\)"),
    task("change-bug", CHANGELOG, r"(?i)Closes:\s+#(\d+)"),
    task("lock-name", LOCK, r#"^name = "(.*)""#),
    task("address-street", ADDRESSES, r"^(\d+ .*)"),
    task("fare-destination", FARES, r"^ +\$[\d,]+ +(.*\S)"),
    task("zone-place", ZONES, r"^[A-Z,]+\t(\S+)"),
    task("leap-year", LEAP_SECONDS, r"^Leap\t(\d+)"),
    task("ubuntu-long-term", UBUNTU_RELEASES, r"^[\d.]+ LTS,([^,]+)"),
    task(
        "module-deprecated",
        MODULE_INDEX,
        r#"<code class="xref">([^<]*)</code></a>(?: <em>[^<]*</em>)?</td><td><strong>Deprecated"#,
    ),
    task(
        "library-chapter",
        LIBRARY_PAGE,
        r#"toctree-l1"><a [^>]*>(.*?)</a>"#,
    ),
    task("reading-title", READING, r"(?s)<cite>(.*?)</cite>"),
    task("python-function", SHUTIL, r"^ *def (\w+)"),
    task("python-base-class", ARGPARSE, r"^ *class \w+\((\w+)"),
    task("java-import", FILES, r"^import (?:static )?([\w.]+);"),
    task("java-since", HTTP_CONNECTION, r"@since +(\S+)"),
];
