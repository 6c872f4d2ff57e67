//! Formats for graphs that are not read. Each is named, with what to do.

use anyhow::{Result, bail};

use crate::input::text::filled_lines;

/// How one of the first lines starts, in small letters, and what that shows the file to be.
const FORMATS: [(&str, &str); 10] = [
    ("<graphml", "GraphML"),
    ("<gexf", "GEXF"),
    ("graph [", "GML"),
    ("graph {", "Graphviz's DOT"),
    ("digraph {", "Graphviz's DOT"),
    ("strict graph ", "Graphviz's DOT"),
    ("*vertices ", "Pajek's format"),
    ("edge_weight_type", "TSPLIB's format"),
    ("{\"directed\"", "JSON"),
    ("# gmt ", "an adjacency list of networkx"),
];

pub fn check(text: &str) -> Result<()> {
    for (_, line) in first_lines(text) {
        let start = line[..line.floor_char_boundary(80)].to_lowercase();
        let is_dot = start.ends_with('{')
            && ["graph ", "digraph "].iter().any(|word| start.starts_with(word));
        let known = FORMATS.iter().find(|(mark, _)| start.starts_with(mark)).map(|(_, name)| *name);
        // The mark of an adjacency list is only a comment, which a list of pairs may have too.
        let is_list = line.starts_with('#') && !has_lone_name(text);
        if let Some(name) = known.or(is_dot.then_some("Graphviz's DOT"))
            && !is_list
        {
            bail!(
                "this is {name}, which dpart does not read; save it as a list of pairs, \
                 as write_weighted_edgelist does in networkx"
            );
        }
    }
    Ok(())
}

/// The last vertex of an adjacency list has no neighbours left to name.
fn has_lone_name(text: &str) -> bool {
    let last = text.trim_end().lines().next_back().unwrap_or_default();
    !last.contains([' ', '\t', ',', ';', '|']) || last.ends_with(" 0")
}

/// Those in which a format announces itself, even under a title.
pub fn first_lines(text: &str) -> impl Iterator<Item = (u32, &str)> {
    filled_lines(text).take(8)
}
