//! One line for a set whose numbers have two digits at most, with no branch on its labels.
//!
//! Samples and unranked lines are random, so the plain writer's branches are mispredicted.

use super::marks::Marks;

/// With this many elements, no number passes 99.
pub const MOST_ELEMENTS: usize = 99;

/// Two digits and the widest mark for each element.
pub type ShortLine = [u8; 512];

/// A number's first digit, its last, and how many it has.
fn digits(number: usize) -> (u8, u8, usize) {
    let (tens, ones) = (b'0' + (number / 10) as u8, b'0' + (number % 10) as u8);
    if number < 10 { (ones, ones, 1) } else { (tens, ones, 2) }
}

/// Writes a number at `place`, and returns the place after it and its separator.
fn put(number: usize, line: &mut ShortLine, place: usize) -> usize {
    let (first, last, width) = digits(number);
    line[place] = first;
    line[place + width - 1] = last;
    place + width + 1
}

/// Returns the line's length. There must be a label.
pub fn rgs(labels: &[u32], base: usize, line: &mut ShortLine) -> usize {
    if labels.iter().all(|&label| label as usize + base < 10) {
        for (pair, &label) in line.as_chunks_mut().0.iter_mut().zip(labels) {
            *pair = [b'0' + label as u8 + base as u8, b' '];
        }
        line[2 * labels.len() - 1] = b'\n';
        return 2 * labels.len();
    }
    line[..3 * labels.len()].fill(b' ');
    let mut end = 0;
    for &label in labels {
        end = put(label as usize + base, line, end);
    }
    line[end - 1] = b'\n';
    end
}

/// Likewise. Each block's width gives the next one its place, and the elements then fill in.
pub fn blocks(labels: &[u32], base: usize, marks: &Marks, line: &mut ShortLine) -> usize {
    let mut places = [0u16; MOST_ELEMENTS];
    for (element, &label) in labels.iter().enumerate() {
        places[label as usize] += digits(element + base).2 as u16 + 1;
    }
    line[..5 * labels.len()].fill(b',');
    let (mut end, mut mark) = (0, marks.start);
    for place in places.iter_mut().take_while(|width| **width > 0) {
        let start = put_mark(mark, line, end);
        // The last member has no comma.
        end = start + usize::from(*place) - 1;
        *place = start as u16;
        mark = marks.between;
    }
    for (element, &label) in labels.iter().enumerate() {
        let place = &mut places[label as usize];
        *place = put(element + base, line, usize::from(*place)) as u16;
    }
    put_mark(marks.end, line, end)
}

/// Marks have one to three bytes, so this copies all of one without a call.
fn put_mark(mark: &[u8], line: &mut ShortLine, place: usize) -> usize {
    for i in [0, mark.len() / 2, mark.len() - 1] {
        line[place + i] = mark[i];
    }
    place + mark.len()
}
