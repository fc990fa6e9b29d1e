//! What is drawn for things that have no text: the items of lists, images and the fields of forms.

use crate::parsers::html::Node;

const BULLETS: [&str; 3] = ["•", "◦", "▪"];
const FIELD_WIDTH: usize = 20;

/// Hands out the markers of one list.
#[derive(Default)]
pub struct Counter {
    /// The `type` of a numbered list.
    style: Option<char>,
    next: i64,
    step: i64,
    width: usize,
    /// How many lists are open.
    pub depth: usize,
}

impl Counter {
    /// For `list`, of which `count` items are shown.
    pub fn new(list: Node, count: usize, depth: usize) -> Self {
        let kind = list.attribute("type").and_then(|kind| kind.chars().next());
        let is_reversed = list.attribute("reversed").is_some();
        let first = if is_reversed { count as i64 } else { 1 };
        let mut counter = Self {
            style: (list.tag() == Some("ol")).then(|| kind.unwrap_or('1')),
            next: number(list, "start").map_or(first, |start: i32| start.into()),
            step: if is_reversed { -1 } else { 1 },
            width: 0,
            depth,
        };
        let labels =
            (0..count as i64).map(|index| counter.label(counter.next + index * counter.step));
        counter.width = labels.map(|label| label.chars().count()).max().unwrap_or(0);
        counter
    }

    pub fn marker(&mut self, item: Node) -> String {
        let value = number(item, "value").map_or(self.next, |value: i32| value.into());
        self.next = value + self.step;
        let indent = if self.depth > 1 { "" } else { "  " };
        format!("{indent}{:>1$} ", self.label(value), self.width)
    }

    fn label(&self, value: i64) -> String {
        match (self.style, value) {
            (None, _) => BULLETS[self.depth.saturating_sub(1) % BULLETS.len()].to_owned(),
            (Some('a'), 1..) => letters(value) + ".",
            (Some('A'), 1..) => letters(value).to_uppercase() + ".",
            (Some('i'), 1..4000) => roman(value) + ".",
            (Some('I'), 1..4000) => roman(value).to_uppercase() + ".",
            _ => format!("{value}."),
        }
    }
}

pub fn number<N: std::str::FromStr>(node: Node, attribute: &str) -> Option<N> {
    node.attribute(attribute)?.trim().parse().ok()
}

fn letters(value: i64) -> String {
    let (rest, last) = (
        (value - 1) / 26,
        char::from(b'a' + ((value - 1) % 26) as u8),
    );
    let head = if rest > 0 {
        letters(rest)
    } else {
        String::new()
    };
    format!("{head}{last}")
}

fn roman(mut value: i64) -> String {
    let signs = "m cm d cd c xc l xl x ix v iv i".split(' ');
    let mut numeral = String::new();
    for (sign, worth) in signs.zip([1000, 900, 500, 400, 100, 90, 50, 40, 10, 9, 5, 4, 1]) {
        numeral += &sign.repeat((value / worth) as usize);
        value %= worth;
    }
    numeral
}

/// The first of these attributes that says something.
pub fn wording(node: Node, attributes: &[&str]) -> Option<String> {
    let mut values = attributes.iter().filter_map(|name| node.attribute(name));
    let value = values.find(|value| !value.trim().is_empty())?;
    Some(value.trim().to_owned())
}

/// None for an image whose empty `alt` says that it is decoration.
pub fn image(node: Node) -> Option<String> {
    let file = || {
        let source = node
            .attribute("src")
            .filter(|source| !source.starts_with("data:"))?;
        let name = source.split(['?', '#']).next()?.rsplit('/').next()?;
        (!name.is_empty()).then(|| name.to_owned())
    };
    let text = match wording(node, &["alt", "title"]) {
        None if node.attribute("alt").is_some() => return None,
        text => text.or_else(file),
    };
    Some(format!("[{}]", text.as_deref().unwrap_or("image")))
}

pub fn field(node: Node) -> Option<String> {
    let kind = node
        .attribute("type")
        .unwrap_or_default()
        .to_ascii_lowercase();
    let is_checked = node.attribute("checked").is_some();
    Some(match kind.as_str() {
        "hidden" => return None,
        "checkbox" => if is_checked { "[x]" } else { "[\u{a0}]" }.to_owned(),
        "radio" => if is_checked { "(•)" } else { "(\u{a0})" }.to_owned(),
        "submit" | "reset" | "button" | "image" | "file" => {
            format!("[{}]", wording(node, &["value", "alt"]).unwrap_or(kind))
        }
        _ => {
            let value = match wording(node, &["value"]) {
                Some(secret) if kind == "password" => "*".repeat(secret.chars().count()),
                value => value
                    .or_else(|| wording(node, &["placeholder"]))
                    .unwrap_or_default(),
            };
            let width = number(node, "size")
                .unwrap_or(FIELD_WIDTH)
                .min(2 * FIELD_WIDTH);
            format!("[{value:_<width$}]")
        }
    })
}
