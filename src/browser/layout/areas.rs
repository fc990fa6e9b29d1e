//! How the screen is shared out. As it shrinks, the parts that matter least go first.

use ratatui::layout::Rect;

const NAMES_WIDTH: u16 = 24;
const WIDE_NAMES_WIDTH: u16 = 30;
const WIDE_SCREEN: u16 = 140;
/// Line numbers and the scrollbar give way rather than leave the text fewer columns.
const LEAST_TEXT_WIDTH: u16 = 12;
/// The most that the tool pane takes of the body.
const TOOL_FIFTHS: usize = 3;

/// On a narrower screen, a project's list goes under the document.
const LIST_BESIDE_FROM: u16 = 100;
const MOST_LIST_WIDTH: u16 = 60;

/// How much of the document's place a project's list takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum ListRoom {
    None,
    Some,
    All,
}

impl ListRoom {
    /// The columns of a screen that a list beside the document leaves.
    pub fn width_left(self, width: u16) -> u16 {
        match self {
            Self::Some if width >= LIST_BESIDE_FROM => width - (width / 3).min(MOST_LIST_WIDTH),
            _ => width,
        }
    }
}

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
    pub project_list: Rect,
    /// Between that list and the document.
    pub project_rule: Rect,
    /// The tool pane, under the document and the names.
    pub tool: Rect,
    /// What rules or the tutor have to say, under the tool pane.
    pub strip: Rect,
    pub prompt: Rect,
    pub status: Rect,
}

impl Areas {
    pub fn new(
        screen: Rect,
        gutter_width: u16,
        with_names: bool,
        list: ListRoom,
        tool_height: usize,
        strip_height: u16,
    ) -> Self {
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
        let strip = cut_bottom(&mut document, strip_height.min(body.height));
        let tool_height = tool_height.min(usize::from(document.height) * TOOL_FIFTHS / 5);
        let tool = cut_bottom(&mut document, tool_height as u16);
        let names_width = match screen.width {
            _ if !with_names => 0,
            WIDE_SCREEN.. => WIDE_NAMES_WIDTH,
            _ => NAMES_WIDTH,
        };
        let names = cut_right(&mut document, names_width);
        let (project_list, project_rule) = cut_list(&mut document, list, screen.width);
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
            project_list,
            project_rule,
            tool,
            strip,
            prompt,
            status,
        }
    }
}

/// The list, and the rule that parts it from the document.
fn cut_list(document: &mut Rect, room: ListRoom, screen_width: u16) -> (Rect, Rect) {
    let beside = screen_width - room.width_left(screen_width);
    match room {
        ListRoom::None => Default::default(),
        ListRoom::All => (cut_bottom(document, document.height), Rect::default()),
        ListRoom::Some if beside > 0 => {
            let mut list = *document;
            *document = cut_right(&mut list, document.width.saturating_sub(beside));
            let rule = cut_right(&mut list, 1);
            (list, rule)
        }
        ListRoom::Some => {
            let list = cut_bottom(document, document.height * 2 / 5);
            (list, cut_bottom(document, list.height.min(1)))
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
