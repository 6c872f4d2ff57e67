//! Draws `docs/delta.svg`: time against δ, on a logarithmic scale.

use crate::delta::N;

const PATH: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/docs/delta.svg");
const DECADES: [&str; 7] = ["1 µs", "10 µs", "100 µs", "1 ms", "10 ms", "100 ms", "1 s"];
const SERIES: [(&str, &str); 2] = [("dpart", "#0969da"), ("generate and test", "#bc4c00")];

pub fn write(seconds: &[[f64; 2]]) {
    let x = |delta: usize| 80 + 44 * delta;
    let y = |seconds: f64| (50.0 - 42.0 * seconds.log10()).round();
    let label = |x: usize, y: f64, anchor: &str, colour: &str, text: &str| {
        format!(r#"<text x="{x}" y="{y}" text-anchor="{anchor}" fill="{colour}">{text}</text>"#)
    };
    let mut svg = vec![
        r#"<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 640 360" font-family="sans-serif" font-size="13">"#.into(),
        r#"<rect width="640" height="360" fill="white"/>"#.into(),
        label(320, 26.0, "middle", "#222", &format!("Time to visit every δ-partition of {N} elements")),
        label(x(N / 2), 346.0, "middle", "#222", "δ: every block has more than δ elements"),
    ];
    for (decade, name) in (-6..).zip(DECADES) {
        let y = y(10f64.powi(decade));
        svg.push(format!(r##"<path d="M{} {y}H{}" stroke="#ddd"/>"##, x(0), x(N - 1)));
        svg.push(label(x(0) - 12, y + 4.0, "end", "#555", name));
    }
    svg.extend((0..N).map(|delta| label(x(delta), 324.0, "middle", "#555", &delta.to_string())));
    for (series, (name, colour)) in SERIES.into_iter().enumerate() {
        let points = seconds
            .iter()
            .enumerate()
            .map(|(delta, row)| format!("{},{}", x(delta), y(row[series])));
        let points = points.collect::<Vec<_>>().join(" ");
        svg.push(format!(
            r#"<polyline points="{points}" fill="none" stroke="{colour}" stroke-width="2.5"/>"#
        ));
        svg.push(label(x(N - 1), y(seconds[N - 1][series]) - 10.0, "end", colour, name));
    }
    std::fs::write(PATH, svg.join("\n") + "\n</svg>\n").unwrap();
}
