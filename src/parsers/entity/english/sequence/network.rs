//! Email addresses, URLs and IP addresses: the checks that are plainer in code than in pieces.

use std::net::{Ipv4Addr, Ipv6Addr};

use serde_json::json;

use super::{Found, Meaning, Reference, Sequence, folded};

pub fn email(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    let (_, ending) = found.text_of("host")?.rsplit_once('.')?;
    is_top_level(ending)
        .then(|| folded("email", found))?
        .boxed()
}

pub fn url(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    let is_valid = match found.text_of("host") {
        Some(host) if found.has("bare") => is_bare_host(host),
        Some(host) => is_host(host),
        None => true,
    };
    is_valid.then(|| folded("url", found))?.boxed()
}

fn is_top_level(label: &str) -> bool {
    label.starts_with("xn--")
        || (label.len() > 1 && label.bytes().all(|byte| byte.is_ascii_alphabetic()))
}

/// Whether it is one letter over and over, as people write for "something goes here".
fn is_placeholder(label: &str) -> bool {
    label.len() > 2 && label.as_bytes().windows(2).all(|pair| pair[0] == pair[1])
}

fn is_host(host: &str) -> bool {
    if let Some(inner) = host.strip_prefix('[') {
        return inner.trim_end_matches(']').parse::<Ipv6Addr>().is_ok();
    }
    match host.rsplit_once('.') {
        Some((_, ending)) if is_top_level(ending) => !is_placeholder(ending),
        Some(_) => version_four(host).is_some(),
        None => {
            host.starts_with(|first: char| first.is_ascii_alphabetic()) && !is_placeholder(host)
        }
    }
}

/// With no scheme, "the end.It" is a missing space, "System.IO" is code and "10.ms" is a measure.
fn is_bare_host(host: &str) -> bool {
    let has = |text: &str, test: fn(&u8) -> bool| text.as_bytes().iter().any(test);
    host.rsplit_once('.').is_some_and(|(name, ending)| {
        let is_mixed = has(ending, u8::is_ascii_uppercase) && has(host, u8::is_ascii_lowercase);
        let is_slight = name.len() == 1 || !has(name, u8::is_ascii_alphabetic);
        !is_mixed && (!is_slight || ending.len() > 2 || ending == "co")
    })
}

pub fn ip_address(found: &Found, _: &Reference) -> Option<Box<dyn Meaning>> {
    if let Some(text) = found.text_of("v4") {
        let address = version_four(text)?;
        return Sequence::new("ip", address.to_string())
            .with("subtype", json!("ipv4"))
            .ranked(address.to_bits().into())
            .boxed();
    }
    let text = found.text_of("v6")?;
    text.parse::<Ipv6Addr>().ok()?;
    // With few parts and no digit it is a name in code, such as Face::add.
    let parts = text.split(':').filter(|part| !part.is_empty()).count();
    if (1..=2).contains(&parts) && !text.contains(|each: char| each.is_ascii_digit()) {
        return None;
    }
    let short = Vec::from_iter(text.split(':').map(without_leading_zeros));
    Sequence::new("ip", short.join(":"))
        .with("subtype", json!("ipv6"))
        .boxed()
}

/// Unlike the standard parser, this allows zeros that pad a part.
fn version_four(text: &str) -> Option<Ipv4Addr> {
    let parts: Option<Vec<u8>> = text
        .split('.')
        .map(|part| part.parse::<u8>().ok())
        .collect();
    Some(<[u8; 4]>::try_from(parts?).ok()?.into())
}

fn without_leading_zeros(mut part: &str) -> &str {
    while part.starts_with('0') && part.as_bytes().get(1).is_some_and(u8::is_ascii_hexdigit) {
        part = &part[1..];
    }
    part
}
