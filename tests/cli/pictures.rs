//! `-f svg`, read back by an XML parser.

use std::collections::BTreeSet;

use quick_xml::events::Event;

use crate::{run, text};

/// The tags that it has, and what each text element holds. It must be well formed.
fn parse(svg: &str) -> (BTreeSet<String>, Vec<String>) {
    let (mut reader, mut tags, mut texts) =
        (quick_xml::Reader::from_str(svg), BTreeSet::new(), Vec::new());
    loop {
        match reader.read_event().unwrap() {
            Event::Start(tag) if tag.name().as_ref() == "text" => {
                let inner = reader.read_text(tag.name()).unwrap();
                texts.push(quick_xml::escape::unescape(&inner).unwrap().into_owned());
            }
            Event::Start(tag) | Event::Empty(tag) => {
                _ = tags.insert(tag.name().as_ref().to_owned())
            }
            Event::Eof => return (tags, texts),
            _ => {}
        }
    }
}

#[test]
fn a_grid_shows_each_cells_label_in_any_mode() {
    for (mode, input) in
        [("", ""), ("--sample 3 --seed 1", ""), ("--find --seed 1", ""), ("--unrank", "7\n2\n")]
    {
        let args = format!("--connected 3x3 --sizes 3 {mode}");
        let (lines, svg) = (run(&args, input).text(), run(&format!("{args} -f svg"), input).text());
        assert_eq!(parse(&svg).1, Vec::from_iter(lines.split_whitespace()), "{mode}");
    }
}

#[test]
fn blocks_of_a_grid_are_outlined_once() {
    let svg = text("--connected 2x2 --sizes 2 --limit 1 -f svg");
    let outline = svg.split("class=\"edge\" d=\"M").nth(1).unwrap().split('"').next().unwrap();
    let mut sides = Vec::from_iter(outline.split('M'));
    sides.sort_unstable();
    let expected = [
        "0 0h28", "0 0v28", "0 28h28", "0 28v28", "0 56h28", "28 0h28", "28 28h28", "28 56h28",
        "56 0v28", "56 28v28",
    ];
    assert_eq!(sides, expected);
}

#[test]
fn a_row_has_an_arc_from_each_element_to_the_next_of_its_block() {
    let svg =
        run("-n 5 --unrank -f svg", "0\n").text() + &run("-n 5 -k 3 --unrank -f svg", "9\n").text();
    let arcs = svg
        .split("<path d=\"")
        .skip(1)
        .map(|path| path.split('"').next().unwrap().matches('a').count());
    assert!(arcs.eq([4, 2]));
}

#[test]
fn names_stay_text() {
    let names = ["<script>alert(1)</script>", "a&b \"c\"", "]]>--><!--", "Zoë 李"];
    let plain = parse(&text("a b c d --groups A,B --limit 1 -f svg")).0;
    for shape in ["", "--connected 2x2"] {
        let svg =
            run(&format!("--items - --groups <A>,B&; --limit 1 -f svg {shape}"), names.join("\n"))
                .text();
        let (tags, texts) = parse(&svg);
        assert!(tags.is_subset(&plain), "{tags:?}");
        assert!(
            names.iter().chain(&["<A>", "B&;"]).all(|name| texts.iter().any(|text| text == name)),
            "{texts:?}"
        );
    }
    let svg =
        run("--items - -k 1 -f svg", format!("a\u{1}b\u{ffff}\n{}", "long ".repeat(20))).text();
    assert!(
        !svg.contains(['\u{1}', '\u{ffff}'])
            && svg.contains(&format!("<title>{}</title>", "long ".repeat(20).trim()))
    );
}

#[test]
fn too_many_partitions_are_refused_before_anything_is_written() {
    assert!(run("-n 9 -f svg", "").says(2, "limit of 1000 partitions").stdout.is_empty());
    run("-n 5000 --sample 300 -k 2 -f svg", "").says(2, "limit of 200 partitions of 5000 elements");
    assert!(run("-n 3 -k 4 -f svg", "").says(0, "nothing to list").stdout.is_empty());
    assert_eq!(parse(&text("-n 0 -f svg")).1, [""; 0]);
}
