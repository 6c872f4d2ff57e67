//! The text of a prefix, kept up to date as the search moves.

use super::style::{Layout, Style};
use crate::enumerate::AllowedSizes;

/// A line is its parts joined, then the line's end. Later elements only ever add to
/// the end of a part or start a new one. Where blocks are listed, each block is a part,
/// together with the punctuation before it; a line of labels is a single part. Named groups
/// all have their parts from the start.
#[derive(Clone)]
pub struct Head {
    style: Style,
    end: &'static [u8],
    /// The parts past `used` are empty, and kept for their capacity.
    parts: Vec<Vec<u8>>,
    used: usize,
    /// For each named group, the length of its part while it is empty.
    group_starts: Vec<usize>,
    /// For each element in the text: its part, and that part's length before it.
    shown: Vec<(usize, usize)>,
    /// How many of those still have the label that they are shown with.
    current: usize,
}

impl Head {
    pub fn new(style: Style, sizes: &AllowedSizes) -> Self {
        let end = style.line_end(sizes.bounds.n, sizes.group_count());
        let (mut parts, mut group_starts) = (vec![Vec::new()], Vec::new());
        if let (Layout::Blocks(marks), Some(groups)) = (style.layout, sizes.group_count()) {
            parts.resize(groups, Vec::new());
            for (group, part) in parts.iter_mut().enumerate() {
                style.write_group_start(marks, group, part).expect("a Vec takes any write");
                group_starts.push(part.len());
            }
        }
        Self { style, end, used: parts.len(), parts, group_starts, shown: Vec::new(), current: 0 }
    }

    /// Must be told of every prefix that the search visits. Its last label is then the
    /// only one that can be new, and the text need not be touched until it is wanted.
    pub fn visited(&mut self, len: usize) {
        self.current = self.current.min(len.saturating_sub(1));
    }

    /// The parts for `labels`: at least one.
    pub fn parts(&mut self, labels: &[u32]) -> &[Vec<u8>] {
        for (part, len) in self.shown.drain(self.current..).rev() {
            self.parts[part].truncate(len);
            self.used -= usize::from(len == 0 && part > 0);
        }
        for (element, &label) in labels.iter().enumerate().skip(self.current) {
            self.push(element, label);
        }
        self.current = labels.len();
        &self.parts[..self.used]
    }

    pub fn end(&self) -> &'static [u8] {
        self.end
    }

    fn push(&mut self, element: usize, label: u32) {
        let part = if matches!(self.style.layout, Layout::Blocks(_)) { label as usize } else { 0 };
        if part == self.parts.len() {
            self.parts.push(Vec::new());
        }
        self.used = self.used.max(part + 1);
        let text = &mut self.parts[part];
        self.shown.push((part, text.len()));
        let written = if let Layout::Blocks(marks) = self.style.layout {
            match (text.is_empty(), part) {
                _ if self.group_starts.get(part) == Some(&text.len()) => {}
                (false, _) => text.push(b','),
                (true, 0) => text.extend(marks.start),
                (true, _) => text.extend(marks.between),
            }
            self.style.write_element(element, text)
        } else {
            self.style.write_label(element, label, text)
        };
        written.expect("a Vec takes any write");
    }
}
