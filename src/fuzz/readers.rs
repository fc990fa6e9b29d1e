//! The readers of documents. They refuse nothing, and every region must lie on characters.

use super::{fuzz, open, read};
use crate::pattern::{Context, Options, Pattern};

fn fuzz_names(trials: u64, file: &str, seeds: &[String], namespaces: &[&str]) {
    let offers = open(file, &seeds[0]).offer();
    let own = offers
        .iter()
        .filter(|it| !it.raw && namespaces.contains(&&*it.namespace));
    let compile = |name: String| Pattern::compile(&name, &Options::default()).unwrap();
    let patterns = Vec::from_iter(own.map(|it| compile(format!("{}.{}", it.namespace, it.name))));
    assert!(!patterns.is_empty(), "{file} has no names");
    fuzz(trials, seeds, |text| {
        let structure = open(file, text).in_view(true);
        for pattern in &patterns {
            let matches = pattern.find(&Context::new(&structure)).unwrap();
            for &region in matches.regions().iter() {
                assert!(text.get(region.range()).is_some(), "{}", pattern.text());
                matches.wording().text(structure.shared_document(), region);
                matches.features(region);
            }
        }
        Ok(())
    });
}

#[test]
fn prose_and_entities() {
    let lines = [
        "samples/expenses.txt",
        "samples/server.log",
        "samples/addresses.txt",
    ]
    .map(read)
    .concat();
    let mut seeds = Vec::from_iter(lines.lines().map(str::to_owned));
    seeds.extend(
        [
            "every 2 weeks from 9:30pm to 11 on the 3rd Friday of next May, 5 days before Easter 2024",
            "the last 10 business days, Q3 of 2020, in 3 and a half hours, week 27, the 1990s, 2 years ago",
            "two hundred and 3/4 million, 1.5e10, 12%, between 5 and 7 km, 5 feet 2 inches, -4°C, +1 (555) 010-9999",
        ]
        .map(String::from),
    );
    fuzz_names(400, "a.txt", &seeds, &["Text", "Entity"]);
}

#[test]
fn pages() {
    let mut seeds = ["stock", "reading", "toolkits"]
        .map(|it| read(&format!("samples/{it}.html")))
        .to_vec();
    seeds.push("<svg><![CDATA[a]]><title>b</svg><template><td>c</template><pre>\r\n&notit;&#x80;</pre><script>f(1)</script><select><option>d<textarea>\ne</textarea><b><p>f</b>g<table>h<tr><frameset><plaintext>".into());
    fuzz_names(300, "a.html", &seeds, &["HTML"]);
}

#[test]
fn markdown() {
    let seed = "---\na: 1\n---\n# é *b* `c`\n\n> - [x] [d](e \"f\")\n>   1. ![g][h]\n\n|a|b|\n|-|-|\n|1|\n\n```py\nf(1)\n```\n<b>i</b>[^1]\n\n[h]: j\n[^1]: k\nl\n==\n";
    fuzz_names(300, "a.md", &[seed.to_owned()], &["Markdown"]);
}

#[test]
fn delimited_tables() {
    let seeds = [
        "a,b,é\r\n1,\"x,\"\"y\n\",\n\n 2 ,3\n",
        "sep=;\ntitle\na;b\n1.234,5;\"2\"\n",
    ];
    fuzz_names(300, "a.csv", &seeds.map(String::from), &["CSV"]);
}
