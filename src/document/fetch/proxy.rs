//! Which proxy the environment names for a URL, read as curl reads it.

use std::net::IpAddr;

use ureq::Proxy;
use url::Url;

use super::FetchError;

/// The proxy, and the variable that names it.
pub(super) fn for_url(url: &Url) -> Result<Option<(String, Proxy)>, FetchError> {
    let own = setting(&format!("{}_proxy", url.scheme()));
    let Some((variable, address)) = own.or_else(|| setting("all_proxy")) else {
        return Ok(None);
    };
    if setting("no_proxy").is_some_and(|(_, list)| is_exempt(url, &list)) {
        return Ok(None);
    }
    match Proxy::new(address.trim()) {
        Ok(proxy) => Ok(Some((variable, proxy))),
        Err(_) => Err(FetchError::ProxySetting(variable)),
    }
}

fn setting(name: &str) -> Option<(String, String)> {
    let spellings = [name.to_owned(), name.to_ascii_uppercase()];
    spellings.into_iter().find_map(|name| {
        let value = std::env::var(&name).ok()?;
        (!value.is_empty()).then_some((name, value))
    })
}

fn is_exempt(url: &Url, list: &str) -> bool {
    let host = url.host_str().unwrap_or_default();
    let host = host.trim_matches(['[', ']', '.']);
    let port = format!(":{}", url.port_or_known_default().unwrap_or_default());
    let covers = |entry: &str| {
        let entry = entry.strip_suffix(&port).unwrap_or(entry);
        let entry = (entry.trim_matches(['[', ']', '*', '.'])).to_ascii_lowercase();
        match host.parse() {
            Ok(address) => is_in_network(address, &entry).unwrap_or(false),
            Err(_) => host == entry || host.ends_with(&format!(".{entry}")),
        }
    };
    (list.split([',', ' '])).any(|entry| entry == "*" || covers(entry))
}

/// `network` is an address, with or without `/BITS`. None if it is neither.
fn is_in_network(address: IpAddr, network: &str) -> Option<bool> {
    let (base, bits) = network.split_once('/').unwrap_or((network, "128"));
    let shared_bits = match (address, base.parse().ok()?) {
        (address, base) if address == base => return Some(true),
        (IpAddr::V4(a), IpAddr::V4(b)) => (a.to_bits() ^ b.to_bits()).leading_zeros(),
        (IpAddr::V6(a), IpAddr::V6(b)) => (a.to_bits() ^ b.to_bits()).leading_zeros(),
        _ => return None,
    };
    Some(shared_bits >= bits.parse().ok()?)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn exemptions_cover_subdomains_ports_and_networks() {
        for (host, list, expected) in [
            ("example.org", "*", true),
            ("www.example.org", "localhost, Example.org", true),
            ("example.org", ".example.org", true),
            ("badexample.org", "example.org,", false),
            ("example.org:81", "example.org:81", true),
            ("example.org", "example.org:81", false),
            ("192.0.2.7", "192.0.2.0/24", true),
            ("192.0.2.7", "192.0.2.8,2.7,192.0.3.0/24", false),
            ("[::1]", "::1", true),
        ] {
            let url = format!("http://{host}/").parse().unwrap();
            assert_eq!(is_exempt(&url, list), expected, "{host} in {list}");
        }
    }
}
