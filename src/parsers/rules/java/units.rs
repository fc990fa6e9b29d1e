//! Java counts text in UTF-16 units, and we keep it in UTF-8.

/// Converts between the two kinds of offset in one text.
#[derive(Default)]
pub struct Units {
    /// The byte and the unit at the start and at the end of each character beyond ASCII.
    wide: Vec<[(usize, usize); 2]>,
    pub count: usize,
}

impl Units {
    pub fn of(text: &str) -> Self {
        let (mut wide, mut surplus) = (Vec::new(), 0);
        if !text.is_ascii() {
            for (byte, character) in text.char_indices().filter(|each| !each.1.is_ascii()) {
                let (start, end) = ((byte, byte - surplus), byte + character.len_utf8());
                surplus += character.len_utf8() - character.len_utf16();
                wide.push([start, (end, end - surplus)]);
            }
        }
        let count = text.len() - surplus;
        Self { wide, count }
    }

    pub fn unit_at(&self, byte: usize) -> usize {
        match self.wide[..self.wide.partition_point(|each| each[1].0 <= byte)].last() {
            Some([_, end]) => end.1 + (byte - end.0),
            None => byte,
        }
    }

    /// None outside the text. The middle of a surrogate pair counts as its start.
    pub fn byte_at(&self, unit: i64) -> Option<usize> {
        let unit = usize::try_from(unit).ok().filter(|&it| it <= self.count)?;
        let before = &self.wide[..self.wide.partition_point(|each| each[0].1 <= unit)];
        Some(match before.last() {
            Some([start, end]) if unit < end.1 => start.0,
            Some([_, end]) => end.0 + (unit - end.1),
            None => unit,
        })
    }
}
