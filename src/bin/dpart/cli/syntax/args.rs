//! The flags. The help, the manual page and the completions are all made from these.

use std::ops::RangeInclusive;
use std::path::{Path, PathBuf};
use std::sync::LazyLock;

use clap::parser::ValueSource;
use clap::{CommandFactory, FromArgMatches, Parser, ValueEnum, ValueHint};
use dpart::{BigUint, Extreme, Lattice};
use encoding_rs::Encoding;

use super::graph::{self, GraphSource};
use super::groups::{self, GroupList};
use super::ranges::{self, BlockCounts, Quota, Several, SizeList, Totals};
use super::strays::{self, Stray};
use super::values::{self, Shape};
use crate::cli::docs::help;
use crate::output::progress::When;
use crate::request::{By, Shard};

pub const SYNOPSIS: &str = " [OPTIONS] <-n N | --shape SIZES | --items FILE | NAME...>";

const SET: &str = "The set";
const SIZES: &str = "Sizes and number of blocks";
const OUTPUT: &str = "Formats";
const COUNTS: &str = "Counts and exact sums";
const RANDOM: &str = "Samples and searches";
const PART: &str = "Parts of the listing, and ranks";
const TABLES: &str = "Tables";
const CONTENTS: &str = "What each block holds";
const SHAPES: &str = "Blocks with a shape";
const AIMS: &str = "Aims: only the best partitions, and the first aim matters most";
const CHECKS: &str = "Checks and reports";
const RUNNING: &str = "Running";

pub fn parse() -> Result<Args, clap::Error> {
    // Other programs take the word alone as a command.
    let matches = match std::env::args_os().skip(1).eq(["help"]) {
        true => command().try_get_matches_from(["dpart", "--help"])?,
        false => command().try_get_matches()?,
    };
    let is_given = |id: &&str| matches.value_source(id) == Some(ValueSource::CommandLine);
    let aims = ["balance", "scores", "values", "wishes", "choices", "similar", "level"];
    let mut aims = Vec::from_iter(aims.into_iter().filter(is_given));
    aims.sort_by_key(|id| matches.index_of(id));
    let given = matches
        .ids()
        .map(clap::Id::as_str)
        .filter(is_given)
        .map(|id| id.replace('_', "-"))
        .collect();
    Ok(Args { aims, given, strays: strays::find(&matches), ..Args::from_arg_matches(&matches)? })
}

fn version() -> &'static str {
    static VERSION: LazyLock<String> =
        LazyLock::new(|| format!("{}\nkernel: {}", env!("CARGO_PKG_VERSION"), dpart::kernel()));
    &VERSION
}

pub fn command() -> clap::Command {
    let command = Args::command().mut_args(|arg| {
        let has_value = arg.get_action().takes_values();
        // So that `-n -1` is told what is wrong with -1, and shells offer no files for it.
        let is_flag_value = has_value && !arg.is_positional();
        let hint_none = has_value && arg.get_value_hint() == ValueHint::Unknown;
        let arg = arg.hide_short_help(true).allow_negative_numbers(is_flag_value);
        if hint_none { arg.value_hint(ValueHint::Other) } else { arg }
    });
    let summary = help::summary(&command);
    command.after_help(summary).before_long_help(help::opening()).after_long_help(help::ending())
}

/// List, count, rank and sample set partitions with restricted blocks
///
/// dpart lists the ways to split the set 1..N, or some names, into blocks. In a δ-partition every
/// block has more than δ elements. Counts are exact, and include the Bell and Stirling numbers and
/// their associated kinds. Restrictions combine freely, but for --noncrossing and --multiset.
#[derive(Parser)]
#[group(skip)]
#[command(
    name = "dpart",
    version = version(),
    max_term_width = 80,
    disable_help_flag = true,
    disable_version_flag = true,
    override_usage = format!("dpart{SYNOPSIS}"),
    help_template = "{about}\n\n{usage-heading} {usage}{before-help}{all-args}{after-help}"
)]
pub struct Args {
    /// Partition the set 1..N
    ///
    /// It may be left out where --shape or names fix it. With --count or --by blocks, a range such
    /// as 0-20 gives a table with a row for each N.
    #[arg(short = 'n', long = "elements", id = "elements", value_name = "N", value_parser = ranges::one_or_several, help_heading = SET)]
    pub sets: Option<Several>,

    /// Partition these names, in the order given
    #[arg(value_name = "NAME", help_heading = SET)]
    pub names: Vec<String>,

    /// Partition the names in FILE: one a line, or a --column
    ///
    /// Use - for standard input. Blank lines, and spaces around names, are dropped.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = SET)]
    pub items: Option<PathBuf>,

    /// Equal names are interchangeable copies, and each partition appears once
    ///
    /// Copies are moved up beside the first of them. A partition's labels are the least that
    /// spell it.
    #[arg(long, help_heading = SET)]
    pub multiset: bool,

    /// Blocks of MORE than D: -d 2 means 3 or more
    ///
    /// This is the δ of a δ-partition. The default is 0, which allows all partitions. It may be a
    /// range, as N may.
    #[arg(short, long = "delta", id = "delta", value_name = "D", value_parser = ranges::one_or_several, help_heading = SIZES)]
    pub deltas: Option<Several>,

    /// Blocks of at least S elements: the same as -d S-1
    #[arg(long, value_name = "S", value_parser = values::number, help_heading = SIZES)]
    pub min_size: Option<usize>,

    /// Blocks of at most S elements
    #[arg(long, value_name = "S", value_parser = values::number, help_heading = SIZES)]
    pub max_size: Option<usize>,

    /// Allowed block sizes, such as 4 or 3,5 or 2-4 or even
    ///
    /// A list may join sizes, ranges, even and odd, and 6- means 6 or more. To say how many blocks
    /// have each size, use --shape.
    #[arg(long, value_name = "LIST", value_parser = ranges::sizes, help_heading = SIZES)]
    pub sizes: Option<SizeList>,

    /// Number of blocks: 3, 2-4, 2-, fewest or most
    ///
    /// 2- means at least 2. The fewest or the most that the restrictions allow are settled before
    /// an aim or --balance.
    #[arg(short = 'k', long, value_name = "K", value_parser = ranges::block_counts, help_heading = SIZES)]
    pub blocks: Option<BlockCounts>,

    /// Exactly these block sizes, such as 4,3,3
    ///
    /// Their order does not matter, as blocks have no labels.
    #[arg(long, value_name = "SIZES", value_parser = values::shape, help_heading = SIZES)]
    pub shape: Option<Shape>,

    /// Block sizes differ by one at most
    ///
    /// Needs a fixed number of blocks, as from -k 7.
    #[arg(long, help_heading = SIZES)]
    pub equal: bool,

    /// Blocks have names, as in Red,Green or Bus:0-8,Car:2-4
    ///
    /// A number such as 3 names them 1, 2 and 3. Swapping two groups gives another partition, and a
    /// label is a group's number. A group is not empty and obeys the size flags, unless it has its
    /// own sizes after a colon, such as 0-8, or 0/3-4 for none, 3 or 4. A name may be a JSON
    /// string.
    #[arg(long, value_name = "GROUPS", value_parser = groups::parse, help_heading = SIZES)]
    pub groups: Option<GroupList>,

    /// rgs, blocks, json, csv, table, svg, bytes or count
    ///
    /// The default is rgs. With --rank or --check, rgs, blocks or json is the format that the input
    /// must have.
    #[arg(short, long, value_name = "FORMAT", help_heading = OUTPUT)]
    pub format: Option<FormatFlag>,

    /// Number labels and elements from 0, in output and input alike
    #[arg(long, help_heading = OUTPUT)]
    pub zero_based: bool,

    /// Print the exact number of lines, without listing
    ///
    /// With only -n this is a Bell number, and with -k too a Stirling number of the second kind.
    #[arg(short, long, help_heading = COUNTS)]
    pub count: bool,

    /// Print a count for each number of blocks, shape or pair
    ///
    /// A row is a key, a tab and a count, and there is no header. Under pairs the key is two
    /// elements with a tab between them, and the count is of the partitions in which they share a
    /// block. No other row has a count of 0.
    #[arg(long, value_name = "KEY", help_heading = COUNTS)]
    pub by: Option<By>,

    /// A factor for each block: --count and --by blocks add up the partitions' products, exactly
    ///
    /// FILE has either form of --values, for up to 26 elements, and a block that is not listed has 0. A
    /// factor is an integer, a decimal or a fraction such as -2/3.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = COUNTS)]
    pub factors: Option<PathBuf>,

    /// The same, with a factor for each size of block
    ///
    /// FILE has one to a line from size 1, and later sizes have 0. If none is negative, --sample draws in
    /// exact proportion to the products. It takes up to 2,000 elements, with the flags for sizes and -k.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = COUNTS)]
    pub size_factors: Option<PathBuf>,

    /// Draw M partitions at random, exactly uniformly
    ///
    /// The draws are independent, so one may repeat. --shard, --skip and --limit select
    /// among the M draws.
    #[arg(long, value_name = "M", value_parser = values::long_number, help_heading = RANDOM)]
    pub sample: Option<u64>,

    /// Find one partition by a random search; not uniform
    ///
    /// It takes up to 1,000,000 elements, and gives up after about half a minute, or later in a
    /// very large set. With an aim it prints the best that it has found, and so does Ctrl-C.
    #[arg(long, help_heading = RANDOM)]
    pub find: bool,

    /// Find R partitions in which nobody meets twice, by the same search
    #[arg(long, value_name = "R", value_parser = values::rounds, help_heading = RANDOM)]
    pub rounds: Option<usize>,

    /// Let pairs meet again, as seldom as possible
    ///
    /// With --rounds or --find. Meetings in --avoid count too, and --apart still holds. A note says
    /// how many pairs meet how often.
    #[arg(long, help_heading = RANDOM)]
    pub repeats: bool,

    /// Make --sample, --find and --rounds repeatable
    ///
    /// One seed gives one output everywhere.
    #[arg(long, value_name = "S", value_parser = values::long_number, help_heading = RANDOM)]
    pub seed: Option<u64>,

    /// Only part I of N equal parts, from 0
    ///
    /// Of T lines in all, these are the ranks from floor(I*T/N) up to, but not including,
    /// floor((I+1)*T/N). The parts, joined, are the whole listing.
    #[arg(long, value_name = "I/N", value_parser = values::shard, help_heading = PART)]
    pub shard: Option<Shard>,

    /// Jump over the first R lines (of the shard, if there is one)
    ///
    /// The lines are in the lexicographic order of their rgs. A partition's rank is its place in
    /// that order, from 0.
    #[arg(long, value_name = "R", value_parser = values::big_number, help_heading = PART)]
    pub skip: Option<BigUint>,

    /// Stop after M lines
    #[arg(long, value_name = "M", value_parser = values::big_number, help_heading = PART)]
    pub limit: Option<BigUint>,

    /// Print the rank of each partition on standard input
    ///
    /// A line may be in rgs, blocks or json, with blocks and members in any order, or in a
    /// common notation such as 1,2,1,2 or {{1, 3}, {2, 4}} or 13|24.
    #[arg(long, help_heading = PART)]
    pub rank: bool,

    /// Read ranks from standard input, one a line, and print their partitions
    #[arg(long, help_heading = PART)]
    pub unrank: bool,

    /// Read --items as a table, with the names in this column
    ///
    /// A table is CSV, or an xlsx, xls or ods workbook. Give the column's header, in any letter
    /// case, or its number from 1 if the table has no header. With several columns, as in
    /// --column First,Last, a name is their cells joined by a space.
    #[arg(long, value_name = "COLUMN", value_parser = values::column, help_heading = TABLES)]
    pub column: Vec<String>,

    /// The sheet of a workbook to read
    ///
    /// Without this it is the one visible sheet that has the columns. It holds for --items, or else
    /// for the first workbook that is read.
    #[arg(long, value_name = "NAME", help_heading = TABLES)]
    pub sheet: Option<String>,

    /// Leave these names out; repeatable
    ///
    /// Such as someone who is absent. Under -f csv their rows come back with an empty Group.
    #[arg(long, value_name = "WHO", help_heading = TABLES)]
    pub exclude: Vec<String>,

    /// The encoding of --items, such as windows-1250
    ///
    /// Without this, a file must be UTF-8 or start with a byte-order mark. A label is one of those
    /// that web browsers know.
    #[arg(long, value_name = "LABEL", value_parser = values::encoding, help_heading = TABLES)]
    pub encoding: Option<&'static Encoding>,

    /// Read the groups from a table with a row for each
    ///
    /// Its first column has their names. A column Size has sizes as --groups takes them. Or Min has
    /// the least, and Max or Capacity the most; without a least, a group may be empty. Min Pop and
    /// Max Pop give its range for the sum of the column Pop of --items. FILE is CSV or a workbook.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = TABLES)]
    pub groups_file: Option<PathBuf>,

    /// Go on in spite of doubts about the input
    ///
    /// Input that can be read as it stands, but is probably not meant so, ends the run with status 1.
    /// With this flag every row in doubt is a member, every spelling is a value of its own, a
    /// repeated pair is added, and whatever names nobody in the set is passed over.
    #[arg(long, help_heading = TABLES)]
    pub force: bool,

    /// These share a block, as in Ann,Bob; repeatable
    ///
    /// Given a column, each row is with everyone whom its cell names.
    #[arg(long, value_name = "WHO", help_heading = CONTENTS)]
    pub together: Vec<String>,

    /// No two of these share a block; repeatable
    ///
    /// Given a column, each row is apart from everyone whom its cell names.
    #[arg(long, value_name = "WHO", help_heading = CONTENTS)]
    pub apart: Vec<String>,

    /// These are in one of these groups, as in Ann,Bob:Early,Mid; repeatable
    ///
    /// Given a column, each row is in the group that its cell names. An empty cell leaves it free.
    #[arg(long = "in", id = "in", value_name = "WHO:GROUPS", help_heading = CONTENTS)]
    pub inside: Vec<String>,

    /// These are in none of these groups; repeatable
    #[arg(long, value_name = "WHO:GROUPS", help_heading = CONTENTS)]
    pub not_in: Vec<String>,

    /// Keep apart any two who share a block in FILE; repeatable
    ///
    /// FILE holds what dpart has printed as blocks, json, rgs or csv, or a pair to a line, or a
    /// matrix. Names that are not in the set are passed over, and --together overrides it.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = CONTENTS)]
    pub avoid: Vec<PathBuf>,

    /// This column is a past round, in place of the Group columns; repeatable
    ///
    /// It is read from each table of --avoid, or with none from --items.
    #[arg(long, value_name = "COLUMN", value_parser = values::column, help_heading = CONTENTS)]
    pub avoid_column: Vec<String>,

    /// Each block has so many of these, as in Role=lead:1 or 1-12:1-2; repeatable
    ///
    /// The range may be a list: with 0,2- nobody is the only one of their kind.
    #[arg(long, value_name = "WHO:RANGE", value_parser = ranges::quota, help_heading = CONTENTS)]
    pub quota: Vec<Quota>,

    /// Share each value of this column evenly; repeatable
    ///
    /// Needs a fixed number of blocks. An empty cell leaves that element free.
    #[arg(long, value_name = "COLUMN", value_parser = values::column, help_heading = CONTENTS)]
    pub spread: Vec<String>,

    /// No block has two different values of this column; repeatable
    ///
    /// An empty cell leaves that element free.
    #[arg(long, value_name = "COLUMN", value_parser = values::column, help_heading = CONTENTS)]
    pub within: Vec<String>,

    /// A number for each element: a column, or a list such as 3,7,2.5
    ///
    /// Weights are exact decimals. A list fixes N. Needs --sum or --balance, which take no negative
    /// weights, or --mean.
    #[arg(long, value_name = "WEIGHTS", allow_hyphen_values = true, help_heading = CONTENTS)]
    pub weights: Option<String>,

    /// Each block's weights add up to this: 15, 9.5-12, or 10- for at least 10
    ///
    /// As COLUMN:RANGE it is about that column, needs no --weights, and may be repeated.
    #[arg(long, value_name = "RANGE", value_parser = ranges::sums, help_heading = CONTENTS)]
    pub sum: Vec<Totals>,

    /// Each block's mean weight lies in this range, such as 70-75 or -3..2.5
    ///
    /// As COLUMN:RANGE it is about that column, and may be repeated. An empty group passes, and an
    /// empty cell has no part in the mean.
    #[arg(long, value_name = "RANGE", value_parser = ranges::means, allow_hyphen_values = true, help_heading = CONTENTS)]
    pub mean: Vec<Totals>,

    /// Each block is connected in this graph: a file, a grid such as 5x8, line or ring
    ///
    /// A file has an edge to a line, as in Ann,Bob or 1 2, or a matrix, or is in the format of
    /// Matrix Market, DIMACS, METIS or GAL. It gives the set if nothing else does. A grid has 5
    /// rows of 8, numbered row by row, and fixes N. line gives runs of neighbours, and ring runs
    /// around a circle. For a file of such a name, write ./line.
    #[arg(long, value_name = "GRAPH", value_parser = graph::parser(), value_hint = ValueHint::FilePath, help_heading = SHAPES)]
    pub connected: Option<GraphSource>,

    /// No a < b < c < d has a and c in one block, and b and d in another
    ///
    /// It combines with sizes, -k, --shape, --equal and --values only.
    #[arg(long, help_heading = SHAPES)]
    pub noncrossing: bool,

    /// Only the partitions with the least gap between the heaviest and lightest block
    ///
    /// It is the least among the partitions that meet the restrictions, and are best by any earlier
    /// aim. Each later aim only breaks the ties of those before it.
    #[arg(long, help_heading = AIMS)]
    pub balance: bool,

    /// The greatest total over the pairs that share a block
    ///
    /// FILE has a pair and its score to a line, as in Ann,Bob,2.5, or a matrix, and a note says how
    /// it was read. Scores may be negative. With no other set given, FILE gives it. Every aim is
    /// exact or refused, unless you add --find, which gives the best that it can reach.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = AIMS)]
    pub scores: Option<PathBuf>,

    /// The greatest total of the blocks' values
    ///
    /// FILE has a block and its value to a line, as in {Ann,Bob} 4.5, and no other block is allowed.
    /// Without values it is only a restriction, whose partitions are the exact covers. Or it is a
    /// column with a number for every subset, in the order of their bits, where -inf rules a block
    /// out. With no other set given, FILE gives it. Use - for standard input.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = AIMS)]
    pub values: Option<PathBuf>,

    /// The most rows with a wish met, and then the most wishes met
    ///
    /// The cells name people, with commas, semicolons or line breaks between them.
    #[arg(long, value_name = "COLUMNS", value_parser = values::column, help_heading = AIMS)]
    pub wishes: Vec<String>,

    /// The fewest rows in a group that they did not choose, and then the best ranks
    ///
    /// Give a column for each rank, whose cells name groups, or one for each group, whose cells are
    /// ranks from 1. A row with no choice is free.
    #[arg(long, value_name = "COLUMNS", value_parser = values::column, help_heading = AIMS)]
    pub choices: Vec<String>,

    /// Like with like: the least sum of squares about the blocks' means
    ///
    /// Each column is divided by its standard deviation, and a column of categories weighs as much
    /// as one of numbers. FIRST..LAST is a span of columns. A list of numbers may stand for a
    /// column, and fixes N. With -d this is microaggregation.
    #[arg(long, value_name = "COLUMNS", allow_hyphen_values = true, help_heading = AIMS)]
    pub similar: Vec<String>,

    /// Blocks whose means are as close as they can be
    ///
    /// It takes what --similar does, and makes the same sum of squares greatest. sd(COLUMN) is a
    /// column's squared distances from its mean, so Age,sd(Age) evens the spread of ages too.
    #[arg(long, value_name = "COLUMNS", allow_hyphen_values = true, help_heading = AIMS)]
    pub level: Vec<String>,

    /// The K best partitions by an aim, best first
    ///
    /// Those that tie come in the usual order, and a note gives the scores. It is exact or refused.
    #[arg(long, value_name = "K", value_parser = values::places, help_heading = AIMS)]
    pub top: Option<usize>,

    /// Give each partition the weight e to the power of its --values or --scores
    ///
    /// Nothing is narrowed. --sample draws in proportion to the weights, --count gives the natural
    /// logarithm of their total, and --by gives probabilities.
    #[arg(long, help_heading = AIMS)]
    pub weighted: bool,

    /// List the blocks that need a value for --values, one to a line
    ///
    /// They are every block of every partition, and none whose size or members are ruled out.
    #[arg(long, help_heading = AIMS)]
    pub candidates: bool,

    /// Say which restrictions these partitions break: a file, or a column of --items
    ///
    /// A file has lines in any format, or is a table that -f csv wrote. A column may have any labels.
    /// Each broken restriction gets a line, and the status is then 3. With --rounds, the partitions
    /// are a schedule, and pairs that meet again are named too. It may be repeated.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = CHECKS)]
    pub check: Vec<PathBuf>,

    /// Also write one JSON object about the result to FILE
    ///
    /// Where they apply, it has the seed, the score, its bound, whether it is proved, the blocks with
    /// their tallies, what is broken, the restrictions that clash, and the notes.
    #[arg(long, value_name = "FILE", value_hint = ValueHint::FilePath, help_heading = CHECKS)]
    pub summary: Option<PathBuf>,

    /// Use at most N threads; the output never depends on it
    ///
    /// By default listings, samples, searches and large counts use as many of the cores as make
    /// them faster. Ranks take one thread.
    #[arg(short = 'j', long, value_name = "N", value_parser = values::threads, help_heading = RUNNING)]
    pub threads: Option<usize>,

    /// Multiply every budget of work and memory by X, from 0.01 to 1000
    ///
    /// More lets a hard count or proof finish, and a search go on for longer. Less gives up sooner.
    /// Work is counted in steps, so the result never depends on the clock.
    #[arg(long, value_name = "X", value_parser = values::effort, default_value = "1", help_heading = RUNNING)]
    pub effort: f64,

    /// When to show progress on standard error
    #[arg(long, value_name = "WHEN", default_value = "auto", help_heading = RUNNING)]
    pub progress: When,

    /// Drop progress and notes
    #[arg(short, long, help_heading = RUNNING)]
    pub quiet: bool,

    /// At the end, say which methods ran, the steps that each spent, and what came of it
    #[arg(short, long, help_heading = RUNNING)]
    pub verbose: bool,

    /// Print the manual page or a shell's completions
    #[arg(long, value_name = "WHAT", exclusive = true, help_heading = RUNNING)]
    pub generate: Option<Generated>,

    /// Print help: a summary with -h, and all of it with --help
    #[arg(short, long, action = clap::ArgAction::Help, help_heading = RUNNING)]
    help: Option<bool>,

    /// Print the version, and the kernel that writes the lines
    #[arg(short = 'V', long, action = clap::ArgAction::Version, help_heading = RUNNING)]
    version: Option<bool>,

    #[arg(skip)]
    pub strays: Vec<Stray>,

    /// The flags of the aims, without their dashes, in the order in which they were given.
    #[arg(skip)]
    pub aims: Vec<&'static str>,

    /// All the flags that were given, without their dashes, and `names` if there are any.
    #[arg(skip)]
    pub given: Vec<String>,
}

impl Args {
    /// Of a range, the largest.
    pub fn elements(&self) -> Option<usize> {
        self.sets.map(|sets| sets.last)
    }

    /// Of a range, the least.
    pub fn delta(&self) -> Option<usize> {
        self.deltas.map(|deltas| deltas.first)
    }

    pub fn has_range(&self) -> bool {
        self.sets.into_iter().chain(self.deltas).any(|several| several.is_range)
    }

    pub fn counts(&self) -> bool {
        self.count || self.format == Some(FormatFlag::Count)
    }

    /// The least and the most elements that the size flags allow in a block, apart from a list
    /// with gaps.
    pub fn size_bounds(&self) -> (Option<usize>, Option<usize>) {
        let range = self.sizes.as_ref().and_then(SizeList::as_range);
        let (from, to) = range.map(RangeInclusive::into_inner).unzip();
        let least = self.min_size.or(self.delta().map(|delta| delta.saturating_add(1)));
        (least.max(from), self.max_size.into_iter().chain(to).min())
    }

    /// The first flag that bounds the size of every block.
    pub fn size_flag(&self) -> Option<&'static str> {
        let flags = [
            ("-d", self.deltas.is_some()),
            ("--min-size", self.min_size.is_some()),
            ("--max-size", self.max_size.is_some()),
            ("--sizes", self.sizes.is_some()),
        ];
        flags.into_iter().find(|(_, is_given)| *is_given).map(|(flag, _)| flag)
    }

    pub fn groups_flag(&self) -> &'static str {
        if self.groups_file.is_some() { "--groups-file" } else { "--groups" }
    }

    /// Each file that is read, with its flag. One of `--check` may turn out to be a column.
    pub fn inputs(&self) -> impl Iterator<Item = (&'static str, &Path)> {
        let single = [
            ("--items", self.items.as_ref()),
            ("--scores", self.scores.as_ref()),
            ("--values", self.values.as_ref()),
            ("--factors", self.factors.as_ref()),
            ("--size-factors", self.size_factors.as_ref()),
            ("--connected", self.graph_file()),
            ("--groups-file", self.groups_file.as_ref()),
        ];
        let single = single.into_iter().filter_map(|(flag, path)| Some((flag, path?)));
        let avoided = self.avoid.iter().map(|path| ("--avoid", path));
        let checked = self.check.iter().map(|path| ("--check", path));
        avoided.chain(checked).chain(single).map(|(flag, path)| (flag, path.as_path()))
    }

    pub fn graph_file(&self) -> Option<&PathBuf> {
        if let Some(GraphSource::File(path)) = &self.connected { Some(path) } else { None }
    }

    /// Its rows and columns.
    pub fn grid(&self) -> Option<[usize; 2]> {
        if let Some(GraphSource::Named(Lattice::Grid(sides))) = self.connected {
            Some(sides)
        } else {
            None
        }
    }

    pub fn block_range(&self) -> Option<RangeInclusive<usize>> {
        if let Some(BlockCounts::Range(range)) = &self.blocks { Some(range.clone()) } else { None }
    }

    pub fn extreme(&self) -> Option<Extreme> {
        if let Some(BlockCounts::Extreme(extreme)) = self.blocks { Some(extreme) } else { None }
    }

    /// Whether the size flags allow a block of this size, in a group without sizes of its own.
    pub fn allows_size(&self, size: usize) -> bool {
        let (least, most) = self.size_bounds();
        (least.unwrap_or(1)..=most.unwrap_or(usize::MAX)).contains(&size)
            && self.sizes.as_ref().is_none_or(|list| list.contains(size))
    }

    /// The number of the first element and of the first label.
    pub fn base(&self) -> usize {
        usize::from(!self.zero_based)
    }
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum FormatFlag {
    /// The block of each element, as in 1 2 1 2
    Rgs,
    /// As in {1,3} {2,4}
    Blocks,
    /// One array of blocks a line, or an object for named groups
    Json,
    /// The table of --items, with a Group column added
    Csv,
    /// For people: a row for each block
    Table,
    /// One picture, of a grid or of a row with arcs
    Svg,
    /// The labels of rgs, a byte each, with no separators
    Bytes,
    /// The same as --count
    Count,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Generated {
    Man,
    Bash,
    Zsh,
    Fish,
    Powershell,
}
