//! The manual's pictures, drawn cell for cell from the screen of the real binary.
//! `LAZULI_UPDATE=1 cargo test` writes them.

use vt100::{Cell, Color, Screen};

use crate::support::terminal::Terminal;

const CELL_WIDTH: u32 = 9;
const CELL_HEIGHT: u32 = 19;
const MARGIN: u32 = 12;
const INK: &str = "#d5dcea";
const PAPER: &str = "#10141f";

fn hex(colour: Color) -> Option<String> {
    match colour {
        Color::Rgb(red, green, blue) => Some(format!("#{red:02x}{green:02x}{blue:02x}")),
        _ => None,
    }
}

fn look(cell: &Cell) -> (Color, Color, bool, bool) {
    (cell.fgcolor(), cell.bgcolor(), cell.bold(), cell.italic())
}

/// Fonts draw these short of a cell's height, so they are shapes: the offset and width in a cell.
fn bar(cell: &Cell) -> Option<(u32, u32)> {
    match cell.contents() {
        "│" => Some((4, 1)),
        "▐" => Some((4, 5)),
        "▎" => Some((1, 3)),
        _ => None,
    }
}

fn rectangle(x: u32, y: u32, width: u32, fill: &str) -> String {
    format!(
        "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{CELL_HEIGHT}\" fill=\"{fill}\"/>\n"
    )
}

/// Cells of one look. Each character is placed, so that the picture holds in any font.
fn run(cells: &[&Cell], x: u32, y: u32) -> String {
    let (ink, paper, bold, italic) = look(cells[0]);
    let ink = hex(ink).unwrap_or(INK.into());
    let width = cells.len() as u32 * CELL_WIDTH;
    let mut svg = hex(paper)
        .map(|paper| rectangle(x, y, width, &paper))
        .unwrap_or_default();
    let (mut places, mut text) = (Vec::new(), String::new());
    for (x, cell) in (x..).step_by(CELL_WIDTH as usize).zip(cells) {
        if let Some((offset, width)) = bar(cell) {
            svg += &rectangle(x + offset, y, width, &ink);
        } else if !cell.contents().trim().is_empty() {
            places.push(x.to_string());
            text += &cell
                .contents()
                .replace('&', "&amp;")
                .replace('<', "&lt;")
                .replace('>', "&gt;");
        }
    }
    if !text.is_empty() {
        let weight = if bold { " font-weight=\"bold\"" } else { "" };
        let slant = if italic { " font-style=\"italic\"" } else { "" };
        let (places, baseline) = (places.join(" "), y + 14);
        svg += &format!(
            "<text x=\"{places}\" y=\"{baseline}\" fill=\"{ink}\"{weight}{slant}>{text}</text>\n"
        );
    }
    svg
}

fn picture(screen: &Screen) -> String {
    let (rows, columns) = (screen.size().0.get(), screen.size().1.get());
    let width = u32::from(columns) * CELL_WIDTH + 2 * MARGIN;
    let height = u32::from(rows) * CELL_HEIGHT + 2 * MARGIN;
    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" viewBox=\"0 0 {width} {height}\" width=\"{width}\" \
         font-family=\"ui-monospace, Menlo, Consolas, 'DejaVu Sans Mono', monospace\" font-size=\"15\">\n\
         <rect width=\"{width}\" height=\"{height}\" rx=\"8\" fill=\"{PAPER}\"/>\n\
         <g shape-rendering=\"crispEdges\">\n"
    );
    for row in 0..rows {
        let cells: Vec<&Cell> = (0..columns)
            .filter_map(|column| screen.cell(row, column))
            .collect();
        let mut x = MARGIN;
        for cells in cells.chunk_by(|one, other| look(one) == look(other)) {
            svg += &run(cells, x, MARGIN + u32::from(row) * CELL_HEIGHT);
            x += cells.len() as u32 * CELL_WIDTH;
        }
    }
    svg + "</g>\n</svg>\n"
}

/// The picture of `screen`, which an update saves under `name`.
pub fn publish(name: &str, screen: &Screen) -> String {
    let svg = picture(screen);
    if std::env::var_os("LAZULI_UPDATE").is_some() {
        let path = format!("{}/docs/pictures/{name}.svg", env!("CARGO_MANIFEST_DIR"));
        std::fs::write(path, &svg).unwrap();
    }
    svg
}

#[test]
fn the_picture_shows_the_real_screen() {
    let mut terminal = Terminal::browse_at(
        96,
        29,
        &[
            "samples/Shelf.java",
            "--theme",
            "dark",
            "-f",
            "samples/javadoc.tc",
        ],
    );
    terminal
        .press("/Call in Method contains \"titles\"\rnn")
        .sees("2/4 matches")
        .sees("? help");
    terminal.sees_cell("public class", |cell| cell.fgcolor() != Color::Default);
    terminal.until("a count for every name", |screen| {
        let mut names = screen.rows(73, 23).skip(1).take(26);
        names.all(|row| row.contains('▾') || row.trim_end().ends_with(|c: char| c.is_ascii_digit()))
    });
    let svg = publish("browser", terminal.screen());
    assert!(svg.contains(">2/4matches<") && svg.contains("fill=\"#ffc94d\""));
}
