//! How the screen is shared out. As it shrinks, the parts that matter least go first.

use ratatui::layout::Rect;

const NAMES_WIDTH: u16 = 24;
const WIDE_NAMES_WIDTH: u16 = 30;
const WIDE_SCREEN: u16 = 140;
/// Line numbers and the scrollbar give way rather than leave the text fewer columns.
const LEAST_TEXT_WIDTH: u16 = 12;
/// The most that the tool pane takes of the body.
const TOOL_FIFTHS: usize = 3;

#[derive(Clone, Copy, Default)]
pub struct Areas {
    pub title: Rect,
    /// Everything between the title and the prompt.
    pub body: Rect,
    /// The gutter and the text.
    pub document: Rect,
    pub gutter: Rect,
    pub text: Rect,
    pub scrollbar: Rect,
    pub names: Rect,
    /// The tool pane, under the document and the names.
    pub tool: Rect,
    pub prompt: Rect,
    pub status: Rect,
}

impl Areas {
    pub fn new(screen: Rect, gutter_width: u16, with_names: bool, tool_height: usize) -> Self {
        let mut body = screen;
        let status = cut_bottom(&mut body, u16::from(screen.height >= 3));
        let prompt = cut_bottom(&mut body, u16::from(screen.height >= 2));
        let title = Rect {
            height: u16::from(screen.height >= 6),
            ..body
        };
        body.y += title.height;
        body.height -= title.height;

        let mut document = body;
        let tool_height = tool_height.min(usize::from(body.height) * TOOL_FIFTHS / 5);
        let tool = cut_bottom(&mut document, tool_height as u16);
        let names_width = match screen.width {
            _ if !with_names => 0,
            WIDE_SCREEN.. => WIDE_NAMES_WIDTH,
            _ => NAMES_WIDTH,
        };
        let names = cut_right(&mut document, names_width);
        let roomy = document.width > LEAST_TEXT_WIDTH;
        let scrollbar = cut_right(&mut document, u16::from(roomy));
        let mut gutter = document;
        let text_width = match document.width.checked_sub(gutter_width) {
            Some(width @ LEAST_TEXT_WIDTH..) => width,
            _ => document.width,
        };
        let text = cut_right(&mut gutter, text_width);
        Self {
            title,
            body,
            document,
            gutter,
            text,
            scrollbar,
            names,
            tool,
            prompt,
            status,
        }
    }
}

fn cut_bottom(area: &mut Rect, height: u16) -> Rect {
    area.height -= height;
    Rect::new(area.x, area.bottom(), area.width, height)
}

fn cut_right(area: &mut Rect, width: u16) -> Rect {
    let width = width.min(area.width);
    area.width -= width;
    Rect::new(area.right(), area.y, width, area.height)
}
