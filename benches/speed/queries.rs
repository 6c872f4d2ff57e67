//! Counts, jumps, ranks and samples, as whole runs of the command.

use std::fs::File;

use dpart::BigUint;

use crate::command::{TEAM_RULES, TEAMS, discard, dpart, output, text};
use crate::{race, table};

fn row(shown: &str, job: &dyn Fn()) {
    let [seconds] = race(3, [job]);
    println!("| {shown} | {seconds:.3} |");
}

fn count(args: &str) -> BigUint {
    text(&format!("{args} --count")).trim().parse().unwrap()
}

/// The count modulo a prime, by the size of the first element's block.
fn count_modulo(n: usize, delta: usize, prime: u64) -> u64 {
    let (mut binomials, mut counts) = (vec![1], vec![1]);
    for r in 1..=n {
        counts.push(
            (delta + 1..=r).map(|size| binomials[size - 1] * counts[r - size] % prime).sum::<u64>()
                % prime,
        );
        let inner = binomials.windows(2).map(|pair| (pair[0] + pair[1]) % prime);
        binomials = [1].into_iter().chain(inner).chain([1]).collect();
    }
    counts[n]
}

pub fn all() {
    const PRIME: u64 = 1_000_000_007;
    table(&["Arguments", "Seconds"]);
    for (n, delta) in [(1000, 0), (5000, 0), (1000, 2), (5000, 2), (10_000, 2)] {
        let (args, expected) = (format!("-n {n} -d {delta}"), count_modulo(n, delta, PRIME));
        row(&format!("`{args} --count`"), &|| assert_eq!(count(&args) % PRIME, expected.into()));
    }
    let args = "-n 1000 -d 3 --max-size 100";
    let others =
        count(args) - count(&format!("{args} -k 0-49")) - count(&format!("{args} -k 201-"));
    row(&format!("`{args} -k 50-200 --count`"), &|| {
        assert_eq!(count(&format!("{args} -k 50-200")), others)
    });
    let classroom = format!("{TEAMS} {TEAM_RULES}");
    row("the classroom, `--count`", &|| assert_eq!(count(&classroom), 108638516663040u64.into()));

    let even = "-n 1000 --sizes even";
    row(&format!("`{even} --count`"), &|| assert_eq!(count(even) % PRIME, 439310821u32.into()));
    let multisets = [
        ("six letters twice each", "a b c d e f ".repeat(2), 198091u32),
        ("eight letters twice each", "a b c d e f g h ".repeat(2), 132315780),
        ("one letter 100 times", "a ".repeat(100), 190569292),
        ("three letters ten times each", "a b c ".repeat(10), 1132328205),
    ];
    for (shown, names, expected) in multisets {
        row(&format!("{shown}, `--count`"), &|| {
            assert_eq!(count(&format!("{names}--multiset")), expected.into())
        });
    }

    let folder = tempfile::tempdir().unwrap();
    let (lines, ranks) = (folder.path().join("lines"), folder.path().join("ranks"));
    // Ranking fails on any line that is not in the family.
    let rank = |family: &str, listed: &str| {
        std::fs::write(&lines, listed).unwrap();
        output(dpart(&format!("{family} --rank")).stdin(File::open(&lines).unwrap()))
    };
    for family in
        ["-n 30 -d 2", "-n 100 -d 2", "--shape 14,13,12,11,10,9,8,7,6,4,3,2,1", "-n 500 -d 2"]
    {
        let jump = format!("{family} --shard 2/3 --limit 1");
        assert_eq!(
            rank(family, &text(&jump)),
            format!("{}\n", count(family) * 2u32 / 3u32).into_bytes()
        );
        row(&format!("`{jump}`"), &|| discard(&mut dpart(&jump)));
    }
    for (family, draws) in
        [("-n 20 -d 2", 1_000_000), ("-n 20 -f blocks", 1_000_000), (&classroom, 50)]
    {
        let args = format!("{family} --sample {draws} --seed 1");
        assert_eq!(rank(family, &text(&args)).iter().filter(|&&byte| byte == b'\n').count(), draws);
        let shown = if draws == 50 {
            "the classroom, `--sample 50`".into()
        } else {
            format!("`{family} --sample {draws}`")
        };
        row(&shown, &|| discard(&mut dpart(&args)));
    }
    for (family, most) in [("-n 1000 -d 2", 333), ("-n 1000 -k 500", 500)] {
        let args = format!("{family} --sample 100");
        let is_label = |label: &str| (1..=most).contains(&label.parse().unwrap());
        row(&format!("`{args}`"), &|| {
            assert_eq!(text(&args).split_whitespace().filter(|l| is_label(l)).count(), 100_000)
        });
    }
    let sample = text("-n 16 --sample 1000000 --seed 1");
    let ranked = rank("-n 16", &sample);
    std::fs::write(&ranks, &ranked).unwrap();
    for (flag, input, expected) in
        [("--rank", &lines, &ranked[..]), ("--unrank", &ranks, sample.as_bytes())]
    {
        let job = || {
            assert!(
                output(dpart(&format!("-n 16 {flag}")).stdin(File::open(input).unwrap()))
                    == expected
            )
        };
        row(&format!("`-n 16 {flag}`, 1,000,000 random lines"), &job);
    }
}
