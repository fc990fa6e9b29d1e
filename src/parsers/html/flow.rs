//! How each element takes part in the displayed text, when no style sheet has a say.

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Flow {
    /// Nothing inside it is displayed.
    Hidden,
    Inline,
    Block,
    /// A block that keeps its white space.
    Preformatted,
    Row,
    Cell,
    /// `<br>`.
    Break,
}

impl Flow {
    pub(super) fn of(tag: &str, is_foreign: bool) -> Self {
        match tag {
            "script" | "style" => Self::Hidden,
            "title" | "desc" | "metadata" | "annotation" | "annotation-xml" if is_foreign => {
                Self::Hidden
            }
            _ if is_foreign => Self::Inline,
            "template" | "iframe" | "noembed" | "noframes" | "datalist" => Self::Hidden,
            "pre" | "listing" | "xmp" | "plaintext" | "textarea" => Self::Preformatted,
            "tr" => Self::Row,
            "td" | "th" => Self::Cell,
            "br" => Self::Break,
            "address" | "article" | "aside" | "blockquote" | "body" | "caption" | "center"
            | "col" | "colgroup" | "dd" | "details" | "dialog" | "dir" | "div" | "dl" | "dt"
            | "fieldset" | "figcaption" | "figure" | "footer" | "form" | "frame" | "frameset"
            | "h1" | "h2" | "h3" | "h4" | "h5" | "h6" | "head" | "header" | "hgroup" | "hr"
            | "html" | "legend" | "li" | "main" | "menu" | "nav" | "ol" | "optgroup" | "option"
            | "p" | "search" | "section" | "summary" | "table" | "tbody" | "tfoot" | "thead"
            | "title" | "ul" => Self::Block,
            _ => Self::Inline,
        }
    }
}
