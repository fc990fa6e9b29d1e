//! One text, in the ways that people save it.

/// The name and bytes of each encoding, with each line end. The text must fit Latin-1.
pub fn saved_forms(text: &str) -> Vec<(String, Vec<u8>)> {
    type Encode = fn(&str) -> Vec<u8>;
    let encodings: [(&str, Encode); 6] = [
        ("UTF-8", |text| text.into()),
        ("UTF-16LE", |text| {
            text.encode_utf16().flat_map(u16::to_le_bytes).collect()
        }),
        ("UTF-16BE", |text| {
            text.encode_utf16().flat_map(u16::to_be_bytes).collect()
        }),
        ("UTF-32LE", |text| {
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_le_bytes)
                .collect()
        }),
        ("UTF-32BE", |text| {
            text.chars()
                .map(u32::from)
                .flat_map(u32::to_be_bytes)
                .collect()
        }),
        ("Latin-1", |text| {
            text.chars()
                .map(|c| u8::try_from(c).expect("Latin-1"))
                .collect()
        }),
    ];
    let mut forms = Vec::new();
    for (name, encode) in encodings {
        let marks: &[&str] = match name {
            "Latin-1" => &[""],
            "UTF-32LE" | "UTF-32BE" => &["\u{feff}"],
            _ => &["", "\u{feff}"],
        };
        for mark in marks {
            for line_end in ["\n", "\r\n", "\r"] {
                let bytes = encode(&format!("{mark}{}", text.replace('\n', line_end)));
                forms.push((format!("{name} {mark:?} {line_end:?}"), bytes));
            }
        }
    }
    forms
}
