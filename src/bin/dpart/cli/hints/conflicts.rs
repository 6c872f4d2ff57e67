//! Flags that contradict each other, or that lack the flag they modify. None is silently ignored.

use anyhow::Result;
use dpart::{Outline, Part};

use super::slips::Slips;
use crate::cli::syntax::args::{Args, FormatFlag};
use crate::cli::syntax::ranges::Totals;
use crate::failure::{Refusal, refuse};
use crate::output::progress::When;
use crate::request::By;

/// The flags that a table of counts takes.
const WITH_A_RANGE: &str = "elements delta min-size max-size sizes blocks equal groups noncrossing size-factors \
    sheet force count format by zero-based threads effort progress quiet verbose";
const MOST_ROWS: usize = 1_000_000;

fn check_range(args: &Args) -> Result<()> {
    let rows = args.sets.into_iter().chain(args.deltas).map(|one| one.last - one.first + 1);
    if let Some(other) =
        args.given.iter().find(|given| !WITH_A_RANGE.split(' ').any(|flag| flag == *given))
    {
        let other =
            if other == "names" { "names as arguments".into() } else { format!("--{other}") };
        refuse!(
            "{other} cannot be used with a range for -n or -d: a table counts by sizes, and names no element"
        );
    } else if args.by.map_or(!args.counts(), |by| by != By::Blocks) {
        refuse!("a range for -n or -d gives a table of counts, and needs --count or --by blocks");
    } else if args.extreme().is_some() {
        refuse!(
            "-k fewest and -k most cannot be used with a range for -n or -d; --by blocks has their rows"
        );
    } else if rows.fold(1, usize::saturating_mul) > MOST_ROWS {
        refuse!("a table has a limit of {MOST_ROWS} rows");
    }
    Ok(())
}

/// The modes that factors have.
fn check_factors(args: &Args, flag: &str) -> Result<()> {
    let draws = args.sample.is_some() && args.factors.is_none();
    let others = "sample find rounds rank unrank check top candidates shard skip limit".split(' ');
    // Draws can be counted, and taken in parts.
    let is_refused =
        |other: &&str| !(draws && ["sample", "shard", "skip", "limit"].contains(other));
    let other =
        others.filter(is_refused).find(|other| args.given.iter().any(|given| given == other));
    let modes = if args.factors.is_some() {
        "--count or --by blocks"
    } else {
        "--count, --by blocks or --sample"
    };
    if let Some(other) = other {
        refuse!("{flag} cannot be used with --{other}: it is only for {modes}");
    } else if args.by.is_some_and(|by| by != By::Blocks) {
        refuse!("{flag} cannot be used with --by shape or --by pairs: it is only for {modes}");
    } else if args.by.is_none() && !args.counts() && !draws {
        refuse!("{flag} needs {modes}");
    }
    Ok(())
}

pub fn check(args: &Args, slips: &Slips) -> Result<()> {
    let flag = |name, given: bool| given.then_some(name);
    let (rank, unrank) = (flag("--rank", args.rank), flag("--unrank", args.unrank));
    let (by, sample) = (flag("--by", args.by.is_some()), flag("--sample", args.sample.is_some()));
    let items = flag("--items", args.items.is_some());
    let count = flag("--count", args.counts());
    let converts = rank.or(unrank);
    let jump = flag("--shard", args.shard.is_some()).or(flag("--skip", args.skip.is_some()));
    let part = jump.or(flag("--limit", args.limit.is_some())).or(sample).or(converts);
    let layout = flag("--format", args.format.is_some_and(|format| format != FormatFlag::Count));
    let bytes = flag("--format bytes", args.format == Some(FormatFlag::Bytes));
    let csv = flag("--format csv", args.format == Some(FormatFlag::Csv));
    let svg = flag("--format svg", args.format == Some(FormatFlag::Svg));
    let names = flag("names as arguments", !args.names.is_empty());
    let stdin = flag("--items -", args.items.as_ref().is_some_and(|path| path == "-"));
    let always = flag("--progress always", args.progress == When::Always);

    if items.and(names).is_some() {
        let advice = slips.advice("; give the names in one place");
        refuse!("--items cannot be used with names as arguments{advice}");
    }
    let rounds = flag("--rounds", args.rounds.is_some());
    let repeats = flag("--repeats", args.repeats);
    let searches = flag("--find", args.find).or(rounds);
    let piped = args.inputs().filter(|&(flag, path)| path == "-" && flag != "--items");
    let piped = Vec::from_iter(piped.map(|(flag, _)| format!("{flag} -")));
    let mut piped = piped.iter().map(String::as_str);
    let check = flag("--check", !args.check.is_empty());
    let teams = flag("--format table", args.format == Some(FormatFlag::Table));
    let groups_file = flag("--groups-file", args.groups_file.is_some());
    let listed_groups = flag("--groups", args.groups.is_some());
    let groups = listed_groups.or(groups_file);
    let (top, weighted) = (flag("--top", args.top.is_some()), flag("--weighted", args.weighted));
    let (values, candidates) =
        (flag("--values", args.values.is_some()), flag("--candidates", args.candidates));
    let by_pairs = flag("--by pairs", args.by == Some(By::Pairs));
    let multiset = flag("--multiset", args.multiset);
    let is_of_labels = matches!(args.format, Some(FormatFlag::Rgs));
    let conflicts = [
        (
            check,
            part.or(by).or(count).or(top).or(candidates).or(weighted).or(flag("--find", args.find)),
            "a check is a mode of its own, and prints what is broken",
        ),
        (check, flag("--seed", args.seed.is_some()), "a check draws nothing at random"),
        (
            check,
            bytes.or(csv).or(svg),
            "a check prints what is broken, and with -f table the blocks",
        ),
        (multiset, candidates.or(by_pairs), "that tells elements apart, and copies are alike"),
        (top, searches, "--top is exact or refused, and a search proves no order"),
        (
            top,
            by.or(sample).or(converts).or(candidates),
            "--top is a mode of its own, and prints the best in order",
        ),
        (
            candidates,
            by.or(sample).or(converts).or(searches).or(weighted),
            "it lists blocks, and no partitions",
        ),
        (
            candidates,
            bytes.or(csv).or(svg).or(teams).or(flag("--format rgs", is_of_labels)),
            "a block is written as blocks or json",
        ),
        (
            weighted.and(flag("--weighted --count", args.counts() && sample.or(top).is_none())),
            part,
            "it adds up the weights of all the partitions",
        ),
        (listed_groups, groups_file, "give the groups in one place"),
        (groups, by.filter(|_| by_pairs.is_none()), "--by counts blocks that have no names"),
        (
            searches,
            part.or(by).or(count),
            "a search is a mode of its own, and prints what it finds",
        ),
        (piped.next(), stdin.or(converts).or(piped.next()), "both read standard input"),
        (rank, unrank, "each undoes the other"),
        (by, part, "--by counts all the partitions"),
        (by, layout, "--by always prints tab-separated rows"),
        (converts, sample.or(jump).or(count), "it answers each line of standard input"),
        (converts, stdin, "both read standard input; put the names in a file"),
        (rank, bytes.or(csv).or(svg).or(teams), "--rank reads lines of rgs, blocks or json"),
        (flag("--quiet", args.quiet), always, "--quiet drops progress"),
    ];
    for conflict in conflicts {
        if let (Some(one), Some(other), reason) = conflict {
            refuse!("{one} cannot be used with {other}: {reason}");
        }
    }
    for (name, all) in [("--sum", &args.sum), ("--mean", &args.mean)] {
        if all.iter().filter(|one| one.column.is_none()).count() > 1 {
            refuse!("{name} RANGE cannot be used twice; give any other its column, as COLUMN:RANGE")
        }
    }
    let factors = flag("--factors", args.factors.is_some());
    if let Some(flag) = factors.or(flag("--size-factors", args.size_factors.is_some())) {
        check_factors(args, flag)?;
    }
    if args.has_range() {
        check_range(args)?;
    }
    let has_history = flag("--avoid", !args.avoid.is_empty());
    let table = if args.column.is_empty() { None } else { items };
    let needs = [
        (repeats, searches.or(check), "--rounds R or --find"),
        (flag("--wishes", !args.wishes.is_empty()), table, "a table: --items FILE --column COLUMN"),
        (
            flag("--choices", !args.choices.is_empty()),
            table,
            "a table: --items FILE --column COLUMN",
        ),
        (
            flag("--avoid-column", !args.avoid_column.is_empty()),
            table.or(has_history),
            "a table, from --avoid or --items",
        ),
        (flag("--spread", !args.spread.is_empty()), table, "a table: --items FILE --column COLUMN"),
        (flag("--within", !args.within.is_empty()), table, "a table: --items FILE --column COLUMN"),
        (
            flag("--seed", args.seed.is_some()),
            sample.or(searches),
            "--sample M, --find or --rounds R",
        ),
        (flag("--column", !args.column.is_empty()), items, "--items FILE"),
        (
            flag("--exclude", !args.exclude.is_empty()),
            items
                .or(names)
                .or(values)
                .or(factors)
                .or(flag("a file of pairs", args.scores.is_some() || args.graph_file().is_some())),
            "names, or --items FILE",
        ),
        (multiset, items.or(names), "names, or --items FILE"),
        (flag("--encoding", args.encoding.is_some()), items, "--items FILE"),
    ];
    for need in needs {
        if let (Some(modifier), None, needed) = need {
            refuse!("{modifier} does nothing without {needed}");
        }
    }
    Ok(())
}

/// The flags that describe the problem. The library says which of them go together.
///
/// Until the file of `--values` has been read, it is not known whether it `has_values`.
pub fn outline(args: &Args, has_values: Option<bool>) -> Result<Outline> {
    let (has_file, is_known) =
        (args.values.is_some(), args.values.is_none() || has_values.is_some());
    let has_range = |all: &[Totals]| all.iter().any(|one| one.column.is_none());
    let outline = Outline::new([
        (Part::Delta, "--delta", args.delta().is_some()),
        (Part::MinSize, "--min-size", args.min_size.is_some()),
        (Part::Sizes, "--sizes", args.size_flag().is_some() || args.equal),
        (Part::Blocks, "-k", args.blocks.is_some()),
        (Part::Shape, "--shape", args.shape.is_some()),
        (Part::Groups, args.groups_flag(), args.groups.is_some() || args.groups_file.is_some()),
        (Part::Multiset, "--multiset", args.multiset),
        (Part::Noncrossing, "--noncrossing", args.noncrossing),
        (Part::Rule, "--together", !args.together.is_empty()),
        (Part::Rule, "--apart", !args.apart.is_empty()),
        (Part::Rule, "--quota", !args.quota.is_empty()),
        (Part::Spread, "--spread", !args.spread.is_empty()),
        (Part::Rule, "--within", !args.within.is_empty()),
        (Part::Weights, "--weights", args.weights.is_some()),
        (Part::Sum, "--sum", !args.sum.is_empty()),
        (Part::Rule, "--mean", !args.mean.is_empty()),
        (Part::Range, "--sum RANGE", has_range(&args.sum)),
        (Part::Range, "--mean RANGE", has_range(&args.mean)),
        (Part::Pin, "--in", !args.inside.is_empty()),
        (Part::Pin, "--not-in", !args.not_in.is_empty()),
        (Part::Rule, "--avoid", !args.avoid.is_empty()),
        (Part::Rule, "--avoid-column", !args.avoid_column.is_empty()),
        (Part::Rule, "--connected", args.connected.is_some()),
        (Part::Scores, "--scores", args.scores.is_some()),
        (Part::Wishes, "--wishes", !args.wishes.is_empty()),
        (Part::Choices, "--choices", !args.choices.is_empty()),
        (Part::Similar, "--similar", !args.similar.is_empty()),
        (Part::Level, "--level", !args.level.is_empty()),
        (Part::List, "--values", has_file),
        (
            Part::Values,
            if has_values == Some(false) { "values in --values" } else { "--values" },
            has_values == Some(true),
        ),
        (Part::Balance, "--balance", args.balance),
        (Part::Weighted, "--weighted", args.weighted && is_known),
        (Part::Factors, "--factors", args.factors.is_some()),
        (Part::SizeFactors, "--size-factors", args.size_factors.is_some()),
        (Part::Top, "--top", args.top.is_some() && is_known),
        (Part::Rounds, "--rounds", args.rounds.is_some()),
        (Part::Repeats, "--repeats", args.repeats),
    ]);
    Ok(outline.map_err(|error| Refusal(error.to_string()))?)
}
