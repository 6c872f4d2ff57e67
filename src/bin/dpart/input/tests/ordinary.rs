//! Tables as people save them give their own names and values, and hardly ever raise a doubt.

use anyhow::Result;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{Rng, SeedableRng};

use crate::input::doubts::{Doubts, Report};
use crate::input::files::file::InputFile;
use crate::input::files::limits::Limits;
use crate::input::files::workbook::SheetFlag;
use crate::input::people::elements::Elements;
use crate::input::people::roster::Roster;
use crate::input::people::suspects;
use crate::input::table::NameColumns;
use crate::input::values::columns::TableColumn;
use crate::input::values::numbers::{self, Signs};

const FIRST: &str = "Ann Anna Bob Cy Di Ed Flo Max Min Mark Zoë Zoe Łukasz José Grace Will May Li \
    Lee Jo Joe Maria Marta Ali Aya Noor Ivan Ines Kim Tom Tim Søren Chloé Oscar Omar Pia Quinn Ravi \
    Sam Uma Vera Xia Yan 明 Αλέξης";
const LAST: &str = "Lee Fox O'Neil Ito Roy Day Nowak García Müller Kim Ng Smith-Jones Best Long";
const CATEGORIES: [&str; 12] = [
    "F|M",
    "female|male|other",
    "A|B|AB|O",
    "A+|A-|B+|O+|O-|AB+",
    "art|chess|drama|music|football|art, music",
    "7A|7B|8A|8B",
    "Year 7|Year 8|Year 9|Year 10",
    "low|mid|high",
    "yes|no",
    "North|South|East|West|Northeast",
    "I|II|III|IV",
    "Austria|Australia|Niger|Nigeria|India|Ireland",
];
const REMARKS: [&str; 8] = [
    "",
    "",
    "",
    "late on Mondays, mostly",
    "5'10\"",
    "said \"no\"; ask again",
    "12 High St,\nLeeds",
    "Flat 2\nMill Lane, York",
];
const TITLES: [&str; 4] =
    ["Class 7A", "Spring term, 2024", "Marks; draft", "Exported 2024-03-01 09:00"];

pub struct Dice(pub ChaCha8Rng);

impl Dice {
    pub fn below(&mut self, end: usize) -> usize {
        self.0.next_u32() as usize % end
    }

    pub fn one_in(&mut self, count: usize) -> bool {
        self.below(count) == 0
    }

    pub fn pick<'a>(&mut self, all: impl IntoIterator<Item = &'a str>) -> &'a str {
        let all = Vec::from_iter(all);
        all[self.below(all.len())]
    }
}

/// What a table says.
#[derive(Debug, PartialEq)]
struct Class {
    names: Vec<String>,
    /// In tenths.
    marks: Vec<i128>,
    /// Empty if it has no such column.
    kinds: Vec<String>,
}

fn class(dice: &mut Dice) -> Class {
    let (count, has_surnames) = (3 + dice.below(33), dice.one_in(2));
    let mut names: Vec<String> = Vec::new();
    while names.len() < count {
        let (first, last) = (dice.pick(FIRST.split(' ')), dice.pick(LAST.split(' ')));
        let name = if has_surnames { format!("{last}, {first}") } else { first.into() };
        names.extend((!names.contains(&name)).then_some(name));
    }
    let (step, range) = [(10, 101), (10, 6), (5, 21)][dice.below(3)];
    let mut marks = Vec::from_iter((0..count).map(|_| step * dice.below(range) as i128));
    if dice.one_in(4) {
        // The last pupil has the mean of the others.
        let others = count as i128 - 1;
        marks[0] += (-marks[..count - 1].iter().sum::<i128>()).rem_euclid(step * others);
        marks[count - 1] = marks[..count - 1].iter().sum::<i128>() / others;
    }
    let values = dice.pick(CATEGORIES);
    let kinds = if dice.one_in(4) { 0 } else { count };
    Class { names, marks, kinds: (0..kinds).map(|_| dice.pick(values.split('|')).into()).collect() }
}

fn saved(class: &Class, dice: &mut Dice) -> Vec<u8> {
    let separator = dice.pick([",", ",", ";", "\t"]);
    let (point, quotes_all) =
        (if separator != "," && dice.one_in(2) { "," } else { "." }, dice.one_in(6));
    let mark = |tenths: i128| match tenths % 10 {
        0 => (tenths / 10).to_string(),
        rest => format!("{}{point}{rest}", tenths / 10),
    };
    let count = class.names.len();
    let mut columns = vec![
        ("Name", class.names.clone()),
        ("Mark", class.marks.iter().map(|&tenths| mark(tenths)).collect()),
        ("Kind", class.kinds.clone()),
    ];
    columns.retain(|(_, cells)| !cells.is_empty());
    let first_id = [1, 1001][dice.below(2)];
    let test =
        |dice: &mut Dice| if dice.one_in(20) { String::new() } else { dice.below(21).to_string() };
    let extras: [(_, Vec<String>); 4] = [
        ("ID", (first_id..first_id + count).map(|id| id.to_string()).collect()),
        ("Test", (0..count).map(|_| test(dice)).collect()),
        (
            "Born",
            (0..count)
                .map(|_| format!("2015-0{}-1{}", 1 + dice.below(9), dice.below(10)))
                .collect(),
        ),
        ("Remark", (0..count).map(|_| dice.pick(REMARKS).into()).collect()),
    ];
    for extra in extras {
        if dice.one_in(2) {
            columns.insert(dice.below(columns.len() + 1), extra);
        }
    }
    let padding = dice.pick(["", "", "", separator]);
    let line = |cells: Vec<&str>| {
        let quoted =
            |cell: &str| match quotes_all || cell.contains(['"', '\n']) || cell.contains(separator)
            {
                true => format!("\"{}\"", cell.replace('"', "\"\"")),
                false => cell.into(),
            };
        Vec::from_iter(cells.into_iter().map(quoted)).join(separator) + padding + "\n"
    };
    let empty = dice.pick(["\n", &line(vec![""; columns.len()])]).to_owned();
    let mut text = String::new();
    if dice.one_in(3) {
        text += &(line(vec![dice.pick(TITLES)]) + dice.pick(["", &empty]));
    }
    text += &line(columns.iter().map(|(heading, _)| *heading).collect());
    let has_gaps = dice.one_in(4);
    for row in 0..count {
        text += if has_gaps && dice.one_in(8) { &empty } else { "" };
        text += &line(columns.iter().map(|(_, cells)| cells[row].as_str()).collect());
    }
    text += &empty.repeat(dice.below(3));
    let text = text.replace('\n', dice.pick(["\n", "\r\n"]));
    match dice.below(4) {
        0 => format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect(),
        1 => format!("\u{feff}{text}").into(),
        _ => text.into(),
    }
}

/// As `--column Name --level Mark --spread Kind` reads it.
fn read(bytes: Vec<u8>, report: &Report) -> Result<Class> {
    let source = InputFile {
        path: "-".as_ref(),
        encoding: None,
        sheet: &SheetFlag::default(),
        limits: Limits::OF_NAMES,
    };
    let content = source.content(bytes, &|_| true, report)?;
    let roster = Roster::of_file(content, "csv", Some(&NameColumns(vec!["Name".into()])), report)?;
    let mut elements = Elements::named(roster, 1);
    elements.exclude(Vec::new());
    suspects::check(&elements, report)?;
    let marks = numbers::in_column(&TableColumn::find("Mark", &elements)?, Signs::Any)?;
    let kinds = TableColumn::headed("Kind", &elements)?.pop();
    let (classes, values) =
        kinds.map_or(Ok(Default::default()), |kinds| kinds.categories(report))?;
    let kind = |element| {
        values[classes.iter().position(|class| class.contains(&element)).unwrap()].clone()
    };
    Ok(Class {
        names: elements.names().map(String::from).collect(),
        marks: marks.iter().map(|mark| mark.rounded(1)).collect(),
        kinds: (0..classes.concat().len()).map(kind).collect(),
    })
}

#[test]
fn ordinary_tables_read_without_a_flag() {
    const TABLES: usize = 5_000;
    let (mut dice, mut doubted) = (Dice(ChaCha8Rng::seed_from_u64(1)), Vec::new());
    for _ in 0..TABLES {
        let (class, doubts) = (class(&mut dice), Doubts::default());
        let bytes = saved(&class, &mut dice);
        let found = read(bytes.clone(), &Report::new(&doubts, &|_| ()));
        // Even where there is a doubt, `--force` must give what the table says.
        assert_eq!(
            found.as_ref().ok(),
            Some(&class),
            "{found:?} {}",
            String::from_utf8_lossy(&bytes)
        );
        doubted.extend(doubts.settle(found, false).err().map(|error| error.to_string()));
    }
    println!("{} of {TABLES} tables raise a doubt", doubted.len());
    assert!(doubted.len() * 200 < TABLES, "{}: {doubted:#?}", doubted.len());
}
