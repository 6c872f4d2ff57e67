//! The cost of a line, as the command writes it.

use std::hint::black_box;
use std::io::Read;
use std::process::{Command, Stdio};

use dpart::{Family, Format, Style};

use crate::command::{TEAM_RULES, TEAMS, discard, dpart, lines, output, text};
use crate::{race, race_all, table};

/// The plain path: every line formatted afresh.
fn plain(family: &Family, format: Format, lines: usize, mut take: impl FnMut(&[u8])) {
    let (style, mut line) = (Style::new(format), Vec::new());
    for partition in family.iter().take(lines) {
        line.clear();
        style.write(&partition, &mut line).unwrap();
        take(&line);
    }
}

pub fn against_plain() {
    const PLAIN_LINES: usize = 500_000;
    // dpart takes its best kernel in place of one that the processor lacks.
    let is_here = |name: &&str| {
        output(dpart("--version").env("DPART_KERNEL", name)).trim_ascii().ends_with(name.as_bytes())
    };
    let kernels = Vec::from_iter(["portable", "avx2", "avx512"].into_iter().filter(is_here));
    table(&[&["Arguments", "Plain, ns a line"], &kernels[..], &["Plain ÷ best"]].concat());
    for (format, name) in [(Format::Rgs, "rgs"), (Format::Blocks, "blocks"), (Format::Json, "json")]
    {
        let sets = [(14, 0), (16, 2), (20, 5), (40, 3), (100, 9)];
        for (n, delta) in sets.into_iter().filter(|&(n, _)| format != Format::Json || n == 16) {
            let (family, args) = (
                Family::builder(n).delta(delta).build().unwrap(),
                format!("-n {n} -d {delta} -f {name}"),
            );
            let kernel = |kernel: &str, limit: usize| {
                let mut command = dpart(&format!("{args} -j 1 --limit {limit}"));
                command.env("DPART_KERNEL", kernel);
                command
            };
            let mut expected = Vec::new();
            plain(&family, format, PLAIN_LINES, |line| expected.extend(line));
            assert!(kernels.iter().all(|name| output(&mut kernel(name, PLAIN_LINES)) == expected));

            let limit = 1_200_000_000 / n;
            let by_plain = || plain(&family, format, PLAIN_LINES, |line| _ = black_box(line));
            let by_kernel = |name| move || discard(&mut kernel(name, limit));
            let by_kernels = Vec::from_iter(kernels.iter().copied().map(by_kernel));
            let mut jobs: Vec<&dyn Fn()> = vec![&by_plain];
            jobs.extend(by_kernels.iter().map(|job| job as &dyn Fn()));
            let times = race_all(5, &jobs);
            let plain = times[0] / PLAIN_LINES as f64 * 1e9;
            let times = times[1..].iter().map(|seconds| seconds / limit as f64 * 1e9);
            let ratio = plain / times.clone().fold(f64::INFINITY, f64::min);
            let cells = String::from_iter(times.map(|time| format!(" {time:.1} |")));
            println!("| `{args}` | {plain:.0} |{cells} {ratio:.0}× |");
        }
    }
}

/// The listing's last line must be the one that unranking gives.
fn check_last_line(args: &str, lines: f64) {
    let mut child =
        dpart(&format!("{args} --limit {lines}")).stdout(Stdio::piped()).spawn().unwrap();
    let (mut stdout, mut chunk, mut end) =
        (child.stdout.take().unwrap(), vec![0; 1 << 18], Vec::new());
    while let read @ 1.. = stdout.read(&mut chunk).unwrap() {
        end.drain(..end.len().saturating_sub(1000));
        end.extend(&chunk[read.saturating_sub(1000)..read]);
    }
    assert!(child.wait().unwrap().success());
    assert!(
        end.ends_with(text(&format!("{args} --skip {} --limit 1", lines - 1.0)).as_bytes()),
        "{args}"
    );
}

pub fn restrictions() {
    let base = "-n 16 -d 2";
    let cases = [
        ("-n 20 --min-size 2 --max-size 2", "", base),
        ("-n 16 -k 4", "", base),
        ("--shape 5,4,4,3,2", "", base),
        (base, "--apart 1,2 --apart 15,16", base),
        ("-n 18 -d 2", "--apart 1,18 --together 2,17 --apart 3,16", "-n 18 -d 2"),
        (TEAMS, TEAM_RULES, TEAMS),
        ("-n 18 -d 2", "--apart 9,18 --together 10,17 --apart 11,16", "-n 18 -d 2"),
        ("-n 24 --sizes 3", "--quota 1-12:1-2", "-n 24 --sizes 3"),
        ("-n 18 -d 2", "--quota 2,4,6,8,10,12,14,16,18:0-2", "-n 18 -d 2"),
    ];
    table(&["Arguments", "Compared with", "rgs", "blocks"]);
    for (family, rules, base) in cases {
        let ratios = ["rgs", "blocks"].map(|format| {
            let args =
                [format!("{family} {rules} -f {format} -j 1"), format!("{base} -f {format} -j 1")];
            let counts = args.each_ref().map(|args| lines(args).min(5e7));
            check_last_line(&args[0], counts[0]);
            let job = |i: usize| discard(&mut dpart(&format!("{} --limit {}", args[i], counts[i])));
            let times = race(5, [&|| job(0), &|| job(1)]);
            format!("{:.1}×", (times[0] / counts[0]) / (times[1] / counts[1]))
        });
        let shown = if rules == TEAM_RULES {
            "the classroom".into()
        } else {
            format!("`{}`", [family, rules].join(" ").trim())
        };
        println!("| {shown} | `{base}` | {} |", ratios.join(" | "));
    }
}

/// Their lines differ in length, so they are compared by the byte, over as many as 2·10⁸ lines.
pub fn other_families() {
    let eight_twice = format!("{}--multiset", "a b c d e f g h ".repeat(2));
    let one_letter = format!("{}--multiset", "a ".repeat(90));
    let cases = [
        ("`-n 18 --sizes 2,3,5`", "-n 18 --sizes 2,3,5"),
        ("`-n 18 --groups 3`", "-n 18 --groups 3"),
        ("eight letters twice each", &eight_twice),
        ("one letter 90 times", &one_letter),
        ("`-n 18 --noncrossing`", "-n 18 --noncrossing"),
        ("`-n 28 --connected line`", "-n 28 --connected line"),
        ("`--connected 5x5 -k 5`", "--connected 5x5 -k 5"),
    ];
    table(&["A byte, against `-n 16 -d 2`", "rgs", "blocks"]);
    for (shown, family) in cases {
        let ratios = ["rgs", "blocks"].map(|format| {
            let args = [family, "-n 16 -d 2"].map(|family| format!("{family} -f {format} -j 1"));
            check_last_line(&args[0], lines(&args[0]).min(5e7));
            let args = args.map(|args| args + " --limit 200000000");
            let times =
                race(5, [&|| discard(&mut dpart(&args[0])), &|| discard(&mut dpart(&args[1]))]);
            format!("{:.1}×", (times[0] / bytes(&args[0])) / (times[1] / bytes(&args[1])))
        });
        println!("| {shown} | {} |", ratios.join(" | "));
    }
}

fn bytes(args: &str) -> f64 {
    let mut child = dpart(args).stdout(Stdio::piped()).spawn().unwrap();
    let bytes = std::io::copy(child.stdout.as_mut().unwrap(), &mut std::io::sink()).unwrap();
    assert!(child.wait().unwrap().success());
    bytes as f64
}

fn into_cat(command: &mut Command) {
    let mut child = command.stdout(Stdio::piped()).spawn().unwrap();
    discard(Command::new("cat").stdin(child.stdout.take().unwrap()));
    assert!(child.wait().unwrap().success());
}

pub fn pipes_and_threads() {
    table(&["Into `cat`", "`write`, GB/s", "Pages", "Pages ÷ `write`"]);
    for format in ["rgs", "blocks"] {
        let args = format!("-n 16 -d 2 -f {format} --limit 50000000");
        check_last_line(&format!("-n 16 -d 2 -f {format}"), 5e7);
        let bytes = bytes(&args);
        let times = race(
            9,
            [&|| into_cat(dpart(&args).env("DPART_OUTPUT", "write")), &|| {
                into_cat(&mut dpart(&args))
            }],
        );
        let [write, pages] = times.map(|seconds| bytes / seconds / 1e9);
        println!("| `{args}` | {write:.1} | {pages:.1} | {:.1}× |", pages / write);
    }
    let args = "-n 17 -d 2 -f blocks";
    check_last_line(&format!("{args} -j 2"), 1e8);
    let job = |threads: &str| discard(&mut dpart(&format!("{args} {threads}")));
    let [one, two, default] = race(5, [&|| job("-j 1"), &|| job("-j 2"), &|| job("")]);
    println!(
        "\n`{args}`: {one:.2} s with `-j 1`; {:.2}× as fast with `-j 2`, {:.2}× by default",
        one / two,
        one / default
    );
}

/// Every δ in every format. Short listings are left out, as starting up is all they cost.
pub fn sweep() {
    const BYTES: f64 = 4e8;
    let styles = [
        ("rgs", false),
        ("bytes", false),
        ("blocks", false),
        ("json", false),
        ("blocks", true),
        ("json", true),
    ];
    table(&["n", "rgs", "bytes", "blocks", "json", "blocks, names", "json, names"]);
    for n in [16, 24, 40, 100, 1000] {
        let names: Vec<_> =
            (0..n).map(|i| format!("{}{i}", &"Abcdefghij"[..3 + i * 5 % 8])).collect();
        let cells = styles.map(|(format, named)| {
            let set = if named { names.join(" ") } else { format!("-n {n}") };
            let cost = |delta: usize| {
                let args = format!(
                    "{set} -d {delta} -f {format} -j 1 {}",
                    if format == "bytes" { "-k 1-255" } else { "" }
                );
                let line = output(&mut dpart(&format!("{args} --limit 1"))).len() as f64;
                let count = lines(&format!("{args} --limit {:.0}", BYTES / line));
                let time = || {
                    race(
                        if n < 1000 { 3 } else { 2 },
                        [&|| discard(&mut dpart(&format!("{args} --limit {count}")))],
                    )[0]
                };
                (count * line > BYTES / 4.0).then(|| (time() / (count * line) * 1e12, delta))
            };
            let mut costs: Vec<_> = (0..n).filter_map(cost).collect();
            costs.sort_by(|a, b| a.0.total_cmp(&b.0));
            let (median, (worst, delta)) = (costs[costs.len() / 2].0, costs[costs.len() - 1]);
            format!("{median:.0} / {worst:.0} (δ={delta})")
        });
        println!("| {n} | {} |", cells.join(" | "));
    }
}
