//! Draws times as an SVG bar chart. Each job has its own scale, so the bars show ratios.

use crate::table::{seconds, times};

const WIDTH: usize = 720;
const MARGIN: usize = 16;
const ROW: usize = 20;
const BARS_START: usize = 190;
const LONGEST_BAR: f64 = 400.0;

/// One job: the name and seconds of unsaid, then those of each peer.
pub struct Group {
    pub title: &'static str,
    pub bars: Vec<(&'static str, f64)>,
}

pub fn draw(title: &str, groups: &[Group]) -> String {
    let mut y = MARGIN + 12;
    let heading = format!("{title}. Shorter is better; each job has its own scale.");
    let mut shapes = vec![text(MARGIN, y, r##"fill="#59636e""##, &heading)];
    for group in groups {
        y += ROW + 10;
        shapes.push(text(MARGIN, y, r#"font-weight="bold""#, group.title));
        let slowest = group.bars.iter().map(|&(_, time)| time).fold(0.0, f64::max);
        for (index, &(name, time)) in group.bars.iter().enumerate() {
            y += ROW;
            let length = (time / slowest * LONGEST_BAR).ceil() as usize;
            let (colour, label) = match index {
                0 => ("#0969da", seconds(time)),
                _ => ("#afb8c1", format!("{}, {}", seconds(time), times(time / group.bars[0].1))),
            };
            shapes.extend([
                text(BARS_START - 8, y, r#"text-anchor="end""#, name),
                bar(y - 12, length, colour),
                text(BARS_START + length + 8, y, r##"fill="#59636e""##, &label),
            ]);
        }
    }
    let (height, shapes) = (y + MARGIN + 4, shapes.join("\n"));
    format!(
        r##"<svg xmlns="http://www.w3.org/2000/svg" width="{WIDTH}" height="{height}"
 viewBox="0 0 {WIDTH} {height}" role="img" font-family="sans-serif" font-size="13" fill="#1f2328">
<title>{title}</title>
<rect width="{WIDTH}" height="{height}" rx="6" fill="#fff"/>
{shapes}
</svg>
"##
    )
}

fn text(x: usize, y: usize, style: &str, words: &str) -> String {
    format!(r#"<text x="{x}" y="{y}" {style}>{words}</text>"#)
}

fn bar(y: usize, length: usize, colour: &str) -> String {
    format!(r#"<rect x="{BARS_START}" y="{y}" width="{length}" height="15" fill="{colour}"/>"#)
}
