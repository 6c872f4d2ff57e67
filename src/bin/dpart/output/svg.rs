//! The `svg` format: one picture, with a panel for each partition. Each element shows its block's
//! label and blocks are outlined or joined by arcs, so colour only helps.

use std::fmt::Write;

use anyhow::Result;
use dpart::Partition;

use super::Output;
use crate::failure::harmless;
use crate::input::people::elements::Elements;

/// Lengths, in pixels. `LETTER` is the width of one in the picture's font.
const LETTER: usize = 8;
const LINE: usize = 16;
const CELL: usize = 28;
const GAP: usize = 20;
/// Panels stand side by side up to this width, and further once they would be much taller than
/// wide.
const PAGE: usize = 800;
/// A longer name is cut short, and shows whole under the pointer.
const LONGEST_NAME: usize = 40;

/// Every colour is an attribute, as some programs ignore a style sheet. The sheet only serves a
/// dark theme.
const INK: &str = "#1b1b1b";
const DARK_THEME: &str = "@media(prefers-color-scheme:dark){\
    .page{fill:#16181c}.name{fill:#e6e6e6}.arcs,circle{stroke:#e6e6e6}}";

/// The cells of `--connected RxC`.
pub struct Board {
    pub columns: usize,
    /// Row by row. One is empty if its element is left out.
    pub cells: Vec<Option<usize>>,
}

/// `group_names` is empty unless the blocks have names.
pub fn write(
    partitions: &[Partition],
    grid: Option<&Board>,
    elements: &Elements,
    group_names: &[String],
    output: &Output,
) -> Result<()> {
    let panels = Panels::new(partitions, elements);
    let [width, height] =
        grid.map_or_else(|| panels.size_of_row(), |grid| panels.size_of_grid(grid));
    let to_be_square = (partitions.len() * (height + GAP) / (width + GAP)).isqrt();
    let across = (PAGE / (width + GAP)).max(to_be_square).clamp(1, partitions.len().max(1));
    let legend_width = group_names.iter().map(|name| CELL + length(name) + GAP).max().unwrap_or(0);
    let top = GAP + group_names.len() * CELL;
    let all_width = GAP + legend_width.max(across * (width + GAP));
    let all_height = top + partitions.len().div_ceil(across) * (height + GAP);

    let mut svg = format!(
        "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{all_width}\" height=\"{all_height}\" \
         viewBox=\"0 0 {all_width} {all_height}\" font-family=\"monospace\" font-size=\"13\" \
         text-anchor=\"middle\" fill=\"{INK}\">\n<style>{DARK_THEME}</style>\n\
         <rect class=\"page\" width=\"{all_width}\" height=\"{all_height}\" fill=\"#ffffff\"/>\n"
    );
    for (label, name) in group_names.iter().enumerate() {
        let y = GAP + label * CELL;
        panels.dot([GAP + CELL / 2, y], label as u32, &mut svg)?;
        writeln!(
            svg,
            "<text class=\"name\" text-anchor=\"start\" x=\"{}\" y=\"{}\">{}</text>",
            GAP + CELL + 2,
            y + 4,
            text(name)
        )?;
    }
    for (place, partition) in partitions.iter().enumerate() {
        let (x, y) = (GAP + place % across * (width + GAP), top + place / across * (height + GAP));
        writeln!(svg, "<g transform=\"translate({x} {y})\">")?;
        match grid {
            Some(grid) => panels.draw_grid(grid, partition.labels(), &mut svg)?,
            None => panels.draw_row(partition, &mut svg)?,
        }
        svg += "</g>\n";
    }
    // One write, so that an interrupt never leaves half a picture.
    svg += "</svg>\n";
    output.write(svg.as_bytes(), svg.lines().count())
}

/// What all panels have in common.
struct Panels<'a> {
    elements: &'a Elements,
    /// The widths of the longest name and of the longest label.
    name_width: usize,
    label_width: usize,
    /// The most places that an arc spans.
    longest_arc: usize,
}

impl<'a> Panels<'a> {
    fn new(partitions: &[Partition], elements: &'a Elements) -> Self {
        let last_label =
            partitions.iter().flat_map(Partition::labels).max().map_or(0, |&last| last as usize);
        let last_number = (elements.count + elements.base).saturating_sub(1).to_string();
        Self {
            elements,
            name_width: elements.names().map(length).max().unwrap_or(length(&last_number)),
            label_width: length(&(last_label + elements.base).to_string()),
            longest_arc: partitions
                .iter()
                .flat_map(arcs)
                .map(|[from, to]| to - from)
                .max()
                .unwrap_or(0),
        }
    }

    /// A cell has its label, under its name if it has one.
    fn cell(&self) -> [usize; 2] {
        let side = CELL.max(self.label_width + LETTER);
        match self.elements.roster {
            Some(_) => [(side + LINE).max(self.name_width + LETTER), side + LINE],
            None => [side; 2],
        }
    }

    fn size_of_grid(&self, grid: &Board) -> [usize; 2] {
        let [width, height] = self.cell();
        [grid.columns * width, grid.cells.len() / grid.columns * height]
    }

    fn draw_grid(&self, grid: &Board, labels: &[u32], svg: &mut String) -> Result<()> {
        let ([width, height], mut outline) = (self.cell(), String::new());
        let label_at = |cell: Option<usize>| Some(labels[(*grid.cells.get(cell?)?)?]);
        for (cell, element) in grid.cells.iter().enumerate() {
            let Some(element) = *element else { continue };
            let (column, label) = (cell % grid.columns, labels[element]);
            let (x, y) = (column * width, cell / grid.columns * height);
            write!(
                svg,
                "<rect x=\"{x}\" y=\"{y}\" width=\"{width}\" height=\"{height}\" fill=\"{}\" \
                 stroke=\"#000000\" stroke-opacity=\"0.13\"/>",
                colour(label)
            )?;
            let (middle, mut baseline) = (x + width / 2, y + height / 2 + 4);
            if let Some(name) = self.elements.name(element) {
                write!(
                    svg,
                    "<text x=\"{middle}\" y=\"{}\">{}</text>",
                    baseline - LINE / 2,
                    text(name)
                )?;
                baseline += LINE / 2;
            }
            writeln!(
                svg,
                "<text x=\"{middle}\" y=\"{baseline}\">{}</text>",
                label as usize + self.elements.base
            )?;
            let sides = [
                (cell.checked_sub(grid.columns), x, y, 'h', width),
                (Some(cell + grid.columns), x, y + height, 'h', width),
                ((column > 0).then(|| cell - 1), x, y, 'v', height),
                ((column + 1 < grid.columns).then_some(cell + 1), x + width, y, 'v', height),
            ];
            // Of two blocks, the later draws the side between them.
            for (_, x, y, way, length) in
                sides.iter().filter(|(next, ..)| label_at(*next) < Some(label))
            {
                write!(outline, "M{x} {y}{way}{length}")?;
            }
        }
        Ok(writeln!(svg, "<path class=\"edge\" d=\"{outline}\" {}/>", stroke(3))?)
    }

    /// From one dot to the next.
    fn pitch(&self) -> usize {
        CELL.max(self.label_width + 2 * LETTER)
    }

    /// Names that do not fit under their dots run downwards.
    fn are_names_turned(&self) -> bool {
        self.name_width >= self.pitch()
    }

    /// It grows as the root of the span, so that arcs cross only where blocks do.
    fn height_of_arc(&self, span: usize) -> usize {
        (span * self.pitch() * self.pitch() / 2).isqrt()
    }

    fn size_of_row(&self) -> [usize; 2] {
        let names = if self.are_names_turned() { self.name_width } else { LINE };
        [
            self.elements.count * self.pitch(),
            self.height_of_arc(self.longest_arc) + self.pitch() + names,
        ]
    }

    fn draw_row(&self, partition: &Partition, svg: &mut String) -> Result<()> {
        let pitch = self.pitch();
        let (x, y) = (
            |element| element * pitch + pitch / 2,
            self.height_of_arc(self.longest_arc) + pitch / 2,
        );
        *svg += "<path d=\"";
        for [from, to] in arcs(partition) {
            let (span, height) = (x(to) - x(from), self.height_of_arc(to - from));
            write!(svg, "M{} {}a{} {height} 0 0 1 {span} 0", x(from), y - pitch / 4, span / 2)?;
        }
        writeln!(svg, "\" class=\"arcs\" {}/>", stroke(2))?;
        for (element, &label) in partition.labels().iter().enumerate() {
            self.dot([x(element), y], label, svg)?;
            let name = self
                .elements
                .name(element)
                .map_or((element + self.elements.base).to_string(), text);
            let (x, y) = (x(element), y + pitch / 2);
            if self.are_names_turned() {
                writeln!(
                    svg,
                    "<text class=\"name\" text-anchor=\"start\" transform=\"translate({} {y}) rotate(90)\">{name}</text>",
                    x - 4
                )?;
            } else {
                writeln!(
                    svg,
                    "<text class=\"name\" x=\"{x}\" y=\"{}\">{name}</text>",
                    y + LINE - 4
                )?;
            }
        }
        Ok(())
    }

    fn dot(&self, [x, y]: [usize; 2], label: u32, svg: &mut String) -> Result<()> {
        let (radius, number) = (self.pitch() / 2 - 4, label as usize + self.elements.base);
        write!(
            svg,
            "<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" fill=\"{}\" stroke=\"{INK}\"/>",
            colour(label)
        )?;
        Ok(write!(svg, "<text x=\"{x}\" y=\"{}\">{number}</text>", y + 4)?)
    }
}

/// The attributes of a line of this width.
fn stroke(width: usize) -> String {
    format!("fill=\"none\" stroke=\"{INK}\" stroke-width=\"{width}\" stroke-linecap=\"round\"")
}

/// From each element to the next of its block.
fn arcs(partition: &Partition) -> Vec<[usize; 2]> {
    partition
        .blocks()
        .iter()
        .flat_map(|block| block.windows(2).map(|pair| [pair[0], pair[1]]))
        .collect()
}

/// Hues a golden angle apart stay distinct for as long as any can. All are light, as the text on
/// them is dark.
fn colour(label: u32) -> String {
    const SATURATION: f64 = 0.65;
    let hue = ((205 + u64::from(label) * 137) % 360) as f64;
    let lightness = [0.78, 0.70, 0.85][label as usize % 3];
    // From HSL, which many programs outside a browser lack. A channel is at its brightest within 60
    // degrees of its own hue, and at its darkest beyond 120.
    let channel = |own_hue: f64| {
        let distance = 180.0 - ((hue - own_hue).abs() - 180.0).abs();
        let strength = ((90.0 - distance) / 30.0).clamp(-1.0, 1.0);
        (255.0 * (lightness + SATURATION * (1.0 - lightness) * strength)).round() as u8
    };
    format!("#{:02x}{:02x}{:02x}", channel(0.0), channel(120.0), channel(240.0))
}

/// What is shown of a name.
fn shown(name: &str) -> String {
    let name = harmless(name);
    match name.char_indices().nth(LONGEST_NAME) {
        Some((end, _)) => format!("{}…", &name[..end]),
        None => name,
    }
}

/// No font is at hand, so the letters of East Asia and all after them count twice.
fn length(name: &str) -> usize {
    shown(name).chars().map(|letter| if letter < '\u{1100}' { LETTER } else { 2 * LETTER }).sum()
}

/// A name as the content of a text element.
fn text(name: &str) -> String {
    let escaped =
        |text: &str| quick_xml::escape::escape(text).replace(['\u{fffe}', '\u{ffff}'], "\u{fffd}");
    match (shown(name), harmless(name)) {
        (shown, whole) if shown == whole => escaped(&whole),
        (shown, whole) => format!("<title>{}</title>{}", escaped(&whole), escaped(&shown)),
    }
}
