//! Cuts the text of a number into its terms.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Term {
    /// "seven", "twenty", or digits.
    Count(f64),
    /// "hundred", "dozen", "k".
    Scale(f64),
    /// "fifth", "fifths", "half".
    Part(f64),
    /// "¾".
    Fraction(f64),
    /// "a", "an".
    Article,
    And,
    Point,
    /// "/".
    Slash,
    /// "over", "out of", "in".
    Over,
    Minus,
    /// The "e" of 1e10.
    Exponent,
    /// "^".
    Raised,
    Times,
}

/// A whole number's name, its ordinal, and its value.
const NAMES: [(&str, &str, f64); 33] = [
    ("zero", "zeroth", 0.0),
    ("one", "first", 1.0),
    ("two", "second", 2.0),
    ("three", "third", 3.0),
    ("four", "fourth", 4.0),
    ("five", "fifth", 5.0),
    ("six", "sixth", 6.0),
    ("seven", "seventh", 7.0),
    ("eight", "eighth", 8.0),
    ("nine", "ninth", 9.0),
    ("ten", "tenth", 10.0),
    ("eleven", "eleventh", 11.0),
    ("twelve", "twelfth", 12.0),
    ("thirteen", "thirteenth", 13.0),
    ("fourteen", "fourteenth", 14.0),
    ("fifteen", "fifteenth", 15.0),
    ("sixteen", "sixteenth", 16.0),
    ("seventeen", "seventeenth", 17.0),
    ("eighteen", "eighteenth", 18.0),
    ("nineteen", "nineteenth", 19.0),
    ("twenty", "twentieth", 20.0),
    ("thirty", "thirtieth", 30.0),
    ("forty", "fortieth", 40.0),
    ("fifty", "fiftieth", 50.0),
    ("sixty", "sixtieth", 60.0),
    ("seventy", "seventieth", 70.0),
    ("eighty", "eightieth", 80.0),
    ("ninety", "ninetieth", 90.0),
    ("hundred", "hundredth", 1e2),
    ("thousand", "thousandth", 1e3),
    ("million", "millionth", 1e6),
    ("billion", "billionth", 1e9),
    ("trillion", "trillionth", 1e12),
];

/// The terms of a number. Hyphens, "of" and the endings of 21st say nothing, and are left out.
pub fn terms(text: &str) -> Option<Vec<Term>> {
    let text = text.to_lowercase();
    let (mut terms, mut rest) = (Vec::new(), text.trim_start());
    while let Some(first) = rest.chars().next() {
        let length = if let Some(digit) = first.to_digit(10)
            && terms.contains(&Term::Point)
        {
            // One by one, or "3 point 05" would lose its zero.
            terms.push(Term::Count(digit.into()));
            1
        } else if first.is_ascii_digit() || first == '.' {
            let length = numeral_length(rest);
            terms.push(Term::Count(numeral(&rest[..length])?));
            length
        } else if first.is_ascii_alphabetic() {
            let end = rest.find(|each: char| !each.is_ascii_alphabetic());
            let word = &rest[..end.unwrap_or(rest.len())];
            if !matches!(word, "of" | "st" | "nd" | "rd" | "th") {
                terms.push(word_term(word)?);
            }
            word.len()
        } else {
            let takes_sign = matches!(terms.last(), None | Some(Term::Exponent | Term::Raised));
            match first {
                '-' | '‐' | '‑' | '−' if takes_sign => terms.push(Term::Minus),
                '-' | '‐' | '‑' | '−' | '+' => {}
                _ => terms.push(symbol_term(first)?),
            }
            first.len_utf8()
        };
        rest = rest[length..].trim_start();
    }
    Some(terms)
}

/// The length of the digits that `text` starts with, with their separators.
fn numeral_length(text: &str) -> usize {
    let run = |text: &str| {
        let is_inside = |byte: &u8| byte.is_ascii_digit() || b".,".contains(byte);
        text.bytes().take_while(is_inside).count()
    };
    let mut length = run(text);
    loop {
        let next = text[length..].trim_start();
        let digits = next.bytes().take_while(u8::is_ascii_digit).count();
        if digits != 3 || next[digits..].starts_with(['/', '⁄']) {
            return length;
        }
        length = text.len() - next.len() + run(next);
    }
}

/// A last comma marks decimals, unless it sets off three digits in a number without points.
fn numeral(text: &str) -> Option<f64> {
    let has_decimal_comma = text.rsplit_once(',').is_some_and(|(whole, rest)| {
        !rest.contains('.') && (rest.len() != 3 || whole.contains('.'))
    });
    let mark = if has_decimal_comma { ',' } else { '.' };
    let plain = text.chars().filter_map(|each| match each {
        '0'..='9' => Some(each),
        _ => (each == mark).then_some('.'),
    });
    plain.collect::<String>().parse().ok()
}

fn word_term(word: &str) -> Option<Term> {
    Some(match word {
        "a" | "an" => Term::Article,
        "and" => Term::And,
        "point" => Term::Point,
        "over" | "out" | "in" => Term::Over,
        "minus" | "negative" => Term::Minus,
        "e" => Term::Exponent,
        "x" => Term::Times,
        "nought" | "naught" | "oh" => Term::Count(0.0),
        "fourty" => Term::Count(40.0),
        "half" | "halves" => Term::Part(2.0),
        "quarter" => Term::Part(4.0),
        "nineth" => Term::Part(9.0),
        "twelveth" => Term::Part(12.0),
        "dozen" | "doz" | "dz" => Term::Scale(12.0),
        "k" => Term::Scale(1e3),
        "lakh" => Term::Scale(1e5),
        "m" | "mm" | "mn" | "mil" | "mln" => Term::Scale(1e6),
        "crore" => Term::Scale(1e7),
        "b" | "g" | "bn" | "bln" => Term::Scale(1e9),
        "t" | "tn" | "tln" => Term::Scale(1e12),
        "quadrillion" => Term::Scale(1e15),
        "quintillion" => Term::Scale(1e18),
        _ => match NAMES.iter().find(|each| word == each.0 || word == each.1) {
            Some(&(_, ordinal, value)) if word == ordinal => Term::Part(value),
            Some(&(.., value)) if value >= 100.0 => Term::Scale(value),
            Some(&(.., value)) => Term::Count(value),
            None => word_term(word.strip_suffix('s')?)?,
        },
    })
}

fn symbol_term(symbol: char) -> Option<Term> {
    let (above, below) = match symbol {
        '/' | '⁄' => return Some(Term::Slash),
        '^' => return Some(Term::Raised),
        '×' | '*' => return Some(Term::Times),
        '½' => (1, 2),
        '⅓' => (1, 3),
        '⅔' => (2, 3),
        '¼' => (1, 4),
        '¾' => (3, 4),
        '⅕' => (1, 5),
        '⅖' => (2, 5),
        '⅗' => (3, 5),
        '⅘' => (4, 5),
        '⅙' => (1, 6),
        '⅚' => (5, 6),
        '⅐' => (1, 7),
        '⅛' => (1, 8),
        '⅜' => (3, 8),
        '⅝' => (5, 8),
        '⅞' => (7, 8),
        '⅑' => (1, 9),
        '⅒' => (1, 10),
        _ => return None,
    };
    Some(Term::Fraction(f64::from(above) / f64::from(below)))
}
