//! Names, ready to print: quoted where they could be misread.

use std::fmt::Write as _;

/// One text for all, as a `String` each would take several times the memory.
#[derive(Debug)]
pub struct Names {
    text: String,
    /// Where each starts, and then the end of the last.
    starts: Vec<usize>,
}

impl Names {
    pub fn new<S: AsRef<str>>(
        names: impl IntoIterator<Item = S>,
        always_quoted: impl Fn(&str) -> bool,
    ) -> Self {
        let mut all = Self { text: String::new(), starts: vec![0] };
        for name in names {
            all.text += &quote(name.as_ref(), always_quoted(name.as_ref()));
            all.starts.push(all.text.len());
        }
        all
    }

    /// The places of two that are the same.
    pub fn repeat(&self) -> Option<[usize; 2]> {
        let mut sorted: Vec<usize> = (0..self.len()).collect();
        sorted.sort_by_key(|&place| self.get(place));
        sorted.array_windows().copied().find(|&[a, b]| self.get(a) == self.get(b))
    }

    /// Of all the names together.
    pub fn bytes(&self) -> usize {
        self.text.len()
    }

    pub fn len(&self) -> usize {
        self.starts.len() - 1
    }

    pub fn get(&self, element: usize) -> &str {
        &self.text[self.starts[element]..self.starts[element + 1]]
    }
}

/// A name as a JSON string, or bare where that is allowed and cannot be misread.
fn quote(name: &str, always: bool) -> String {
    // Besides control characters: those that break a line or reverse text on a terminal.
    let hidden =
        |c: char| c.is_control() || matches!(c, '\u{2028}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    let special = |c: char| hidden(c) || c.is_whitespace() || ",{}\"'\\".contains(c);
    if !always && !name.is_empty() && !name.contains(special) {
        return name.to_owned();
    }
    let mut quoted = String::from('"');
    for c in name.chars() {
        match c {
            '"' | '\\' => quoted.extend(['\\', c]),
            '\n' => quoted.push_str("\\n"),
            '\r' => quoted.push_str("\\r"),
            '\t' => quoted.push_str("\\t"),
            _ if hidden(c) => _ = write!(quoted, "\\u{:04x}", c as u32),
            _ => quoted.push(c),
        }
    }
    quoted + "\""
}
