//! Whether any two blocks cross.

/// Two elements of one block, and two of another that crosses it. The labels are in order of first use.
pub fn crossing(labels: &[u32], blocks: usize) -> Option<[usize; 4]> {
    // By block: its first and its last element.
    let mut ends = vec![[usize::MAX, 0]; blocks];
    for (element, &label) in labels.iter().enumerate() {
        let [first, last] = &mut ends[label as usize];
        (*first, *last) = (element.min(*first), element);
    }
    // The blocks that have begun and not ended. Only the latest can go on.
    let mut unfinished = Vec::new();
    for (element, &label) in labels.iter().enumerate() {
        let [first, last] = ends[label as usize];
        if element == first {
            unfinished.push(label);
        }
        let latest = *unfinished.last()?;
        if latest != label {
            let [b, d] = ends[latest as usize];
            return Some([first, element, b, d]);
        }
        if element == last {
            unfinished.pop();
        }
    }
    None
}
