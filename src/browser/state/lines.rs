//! Line numbers. They come from the document's rope, which for a large file is built off the
//! drawing thread: the text shows at once, and the numbers follow.

use std::sync::Arc;
use std::sync::mpsc::Sender;

use crate::browser::tasks::{Lane, Message};
use crate::document::Document;
use crate::region::Offset;

/// The rope of a text this long takes about a millisecond to build.
const QUICK_BYTES: usize = 1 << 20;
/// A guess at the length of a line, to size the gutter before the lines are counted.
const USUAL_LINE_BYTES: usize = 60;

pub struct Lines {
    document: Arc<Document>,
    /// Present until the rope is ready.
    building: Option<Lane>,
    /// The length of the file, while the document is only its start.
    pub coming_bytes: usize,
}

impl Lines {
    pub fn new(document: Arc<Document>, messages: &Sender<Message>) -> Self {
        let building = (document.text().len() > QUICK_BYTES && !document.has_rope()).then(|| {
            let (mut lane, document) = (Lane::new("lines", messages), document.clone());
            lane.start(move |task| {
                document.rope();
                task.report(|app| app.lines.building = None);
                Ok(())
            });
            lane
        });
        Self {
            document,
            building,
            coming_bytes: 0,
        }
    }

    fn rope(&self) -> Option<&ropey::Rope> {
        self.building.is_none().then(|| self.document.rope())
    }

    /// The number of the line that holds `offset`, from 1.
    pub fn number(&self, offset: Offset) -> Option<usize> {
        Some(self.rope()?.byte_to_line(offset as usize) + 1)
    }

    /// The column of `offset` in characters, from 1.
    pub fn column(&self, offset: Offset) -> Option<usize> {
        let rope = self.rope()?;
        let character = rope.byte_to_char(offset as usize);
        Some(character - rope.line_to_char(rope.char_to_line(character)) + 1)
    }

    /// Where line `number` starts; past the last line, where that one does.
    pub fn start(&self, number: usize) -> Option<Offset> {
        Some(self.rope()?.line_to_byte(number.clamp(1, self.count()) - 1) as Offset)
    }

    fn count(&self) -> usize {
        let length = self.document.text().len();
        let last = length.saturating_sub(1) as Offset;
        self.number(last).unwrap_or(length / USUAL_LINE_BYTES)
    }

    pub fn digits(&self) -> u16 {
        self.count()
            .max(self.coming_bytes / USUAL_LINE_BYTES)
            .max(1)
            .ilog10() as u16
            + 1
    }
}
