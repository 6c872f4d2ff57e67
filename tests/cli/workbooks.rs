//! A workbook gives what its CSV would.

mod writers;

use crate::{Run, run_with};
use writers::{Sheet, Value, ods, ods_of, xls, xlsx, zipped};

use Value::{Date, Empty, Number, Text};

type Writer = fn(&[Sheet]) -> Vec<u8>;
const WRITERS: [Writer; 3] = [xlsx, xls, ods];

fn sheet(name: &'static str, rows: &[&[Value]]) -> Sheet {
    Sheet { name, rows: rows.iter().map(|row| row.to_vec()).collect(), ..Sheet::default() }
}

fn names(name: &'static str, names: &[&'static str]) -> Sheet {
    let rows = ["Name"].iter().chain(names).map(|name| vec![Text(name)]);
    Sheet { name, rows: rows.collect(), ..Sheet::default() }
}

fn read(book: &[u8], flags: &str) -> Run {
    run_with(&[("book", book)], &format!("--items book {flags}"))
}

#[test]
fn values_read_as_a_user_would_expect() {
    let table = [sheet(
        "Class",
        &[
            &[Text("Class 7A")],
            &[],
            &[Text("Id"), Text("Name"), Text("Share"), Text("Born"), Text("Slot")],
            &[Number(1001.0), Text("Lee, Ann"), Number(0.1), Date(45352.0), Date(0.375)],
            &[
                Number(1234567890123456.0),
                Text("Zoë\nFox"),
                Number(0.1 + 0.2),
                Date(45352.75),
                Empty,
            ],
        ],
    )];
    let csv = "\u{feff}Id,Name,Share,Born,Slot,Group\n1001,\"Lee, Ann\",0.1,2024-03-01,09:00,1\n\
        1234567890123456,\"Zoë\nFox\",0.3,2024-03-01 18:00,,1\n";
    for write in WRITERS {
        assert_eq!(read(&write(&table), "--column Id --sum Share:0.4 -f csv").text(), csv);
        read(&write(&table), "--column Id --sum Name:1").says(1, "line 4 is no number");
        read(&write(&table), "").says(2, "a table needs --column");
    }
}

#[test]
fn the_one_sheet_that_has_the_columns_is_read_unless_another_is_named() {
    for write in WRITERS {
        let book = write(&[sheet("Blank", &[]), names("7A", &["Ann"]), names("Year 8", &["Bob"])]);
        let flags = "--column Name -f json";
        read(&book, flags)
            .doubts("the sheets '7A', 'Year 8' could each be meant; name one with --sheet");
        let with_notes = write(&[sheet("Notes", &[&[Text("Spring")]]), names("7A", &["Ann"])]);
        assert_eq!(read(&with_notes, flags).says(0, "read the sheet '7A'").names(), "Ann");
        assert_eq!(read(&book, &format!("{flags} --sheet year␣8")).is_silent().names(), "Bob");
        read(&book, &format!("{flags} --sheet 9"))
            .says(2, "no sheet '9'; it has 'Blank', '7A', 'Year 8'");
        let only = write(&[names("7A", &["Ann"]), sheet("Blank", &[])]);
        assert_eq!(read(&only, flags).is_silent().names(), "Ann");
        read(&write(&[sheet("Blank", &[])]), flags).says(1, "no visible sheet has any cells");
    }
    read(b"Ann", "--sheet 1").says(2, "--sheet does nothing without a workbook");
}

#[test]
fn a_merged_cell_counts_for_every_row_that_it_covers() {
    let rows: [&[Value]; 5] = [
        &[Text("Group"), Text("Name")],
        &[Number(1.0), Text("Ann")],
        &[Empty, Text("Bob")],
        &[Number(2.0), Text("Cy")],
        &[Empty, Text("Di")],
    ];
    for write in WRITERS {
        let book = write(&[Sheet { merged: vec![(1, 2, 0), (3, 4, 0)], ..sheet("Teams", &rows) }]);
        assert_eq!(
            read(&book, "--column Name --sizes 2 --avoid book -f rgs").text(),
            "1 2 1 2\n1 2 2 1\n"
        );
    }
    let rows: [&[Value]; 3] = [
        &[Text("Name"), Text("Marks"), Empty],
        &[Empty, Text("Art"), Text("Maths")],
        &[Text("Ann"), Number(1.0), Number(2.0)],
    ];
    let two_headers = xlsx(&[Sheet { merged: vec![(0, 1, 0)], ..sheet("Marks", &rows) }]);
    assert_eq!(read(&two_headers, "--column Name -f json").is_silent().names(), "Ann");
}

#[test]
fn an_error_gives_the_sheets_own_row() {
    let rows: [&[Value]; 6] = [
        &[],
        &[Text("Marks\nof the\nspring term")],
        &[],
        &[Text("Name"), Text("Partner"), Text("Score")],
        &[Text("Ann\nLee"), Text("Bob"), Number(1.0)],
        &[Text("Cy"), Text("Bob"), Text("x")],
    ];
    for write in WRITERS {
        let book = write(&[sheet("Marks", &rows)]);
        read(&book, "--column Name --sum Score:1").says(1, "line 6 is no number");
        run_with(&[("book", &book)], "--scores book").says(1, "line 6: 'x' is no number");
    }
}

#[test]
fn a_failed_formula_is_no_name() {
    let rows = r#"<row><c t="inlineStr"><is><t>Name</t></is></c></row>
        <row><c t="e"><f>NA()</f><v>#N/A</v></c></row><row><c><v>7</v></c></row>"#;
    let book = writers::xlsx_of(&[("a", rows.into())], "");
    read(&book, "--column Name").says(1, "line 2: '#N/A' is a spreadsheet's error and no name");
    assert_eq!(read(&book, "--column Name --exclude #N/A -f json").is_silent().names(), "7");
    read(b"First,Last\nAnn,#REF!\n", "--column First,Last").says(1, "line 2: '#REF!'");
    read(b"Ann\n#N/A\n", "-c").says(1, "line 2: '#N/A'");
}

#[test]
fn a_hidden_row_is_a_doubt_and_a_formula_without_a_result_an_error_if_it_is_needed() {
    let cell = |text| {
        format!(
            "<table:table-cell office:value-type=\"string\"><text:p>{text}</text:p></table:table-cell>"
        )
    };
    let open = ods_of(&format!(
        r#"<table:table table:name="a"><table:table-row>{}</table:table-row>
        <table:table-row table:visibility="filter">{}<table:table-cell table:formula="of:=1"/></table:table-row>
        <table:table-row table:visibility="collapse" table:number-rows-repeated="9999"/></table:table>"#,
        cell("Ann"),
        cell("Bob"),
    ));
    read(&open, "--column 1 -c")
        .doubts("row 2 is hidden or filtered out; show it, or add --exclude Bob");
    assert_eq!(read(&open, "--column 1 -c --force").text(), "2\n");
    assert_eq!(read(&open, "--column 1 -c --exclude Bob").text(), "1\n");
    for flags in ["--spread 2 -k 1", "-f csv", "-f csv --exclude Bob"] {
        read(&open, &format!("--column 1 --force {flags}"))
            .says(1, "the formula in B2 was saved without its result");
    }
    let rows = r#"<row><c><v>1</v></c></row><row hidden="1"><c><v>2</v></c></row>
        <row r="3" hidden="true"><c r="A3"><f>1-1</f><v>0</v></c></row><row hidden="1"/>"#;
    // Nothing says that this 0 is not the formula's result.
    read(&writers::xlsx_of(&[("a", rows.into())], ""), "--column 1 -c")
        .doubts("row 2 is hidden")
        .doubts("row 3 is hidden");
    let blank = r#"<row><c><v>1</v></c><c t="str"><f>""</f><v></v></c></row>"#;
    assert_eq!(
        read(&writers::xlsx_of(&[("a", blank.into())], ""), "--column 1 -f csv").text(),
        "Name,Group\n1,1\n"
    );
    let hiding = Sheet { hidden: vec![2], ..names("7A", &["Ann", "Bob"]) };
    read(&xls(&[sheet("Blank", &[]), hiding]), "--column Name -c").doubts("row 3 is hidden");
}

#[test]
fn a_header_of_two_rows_names_each_column() {
    let flags = "--column Name --sum Maths:11 --mean Age:9-12 -f csv";
    let table = "Name,Marks [Art],Marks [Maths],Age,Group\nAnn,1,5,10,1\nBob,2,6,11,1\n";
    for header in ["Name,Marks,,Age\n,Art,Maths,\n", "Name,Marks,,Age\nName,Art,Maths,years\n"] {
        let file = format!("{header}Ann,1,5,10\nBob,2,6,11\n");
        assert_eq!(read(file.as_bytes(), flags).text(), table);
        read(file.as_bytes(), "--column Name --sum Marks:3")
            .says(2, "'Marks [Art]', 'Marks [Maths]'");
    }
    read(b"Name,,Age\nFirst,Last,\nAnn,Lee,9\n", "--column Name -c")
        .doubts("'First' on line 2 may be a header");
}

#[test]
fn a_web_page_is_no_workbook() {
    for (file, kind) in [
        ("<html><body><TABLE>\n<tr><td>Name</td></tr>\n</TABLE>", "a web page (HTML)"),
        ("\n<table><tr><th>Name", "a web page (HTML)"),
        ("<?xml version=\"1.0\"?>\n<Workbook>", "a spreadsheet in XML"),
    ] {
        for flags in ["--items a.xls", "--items a.xls --column Name", "--scores a.xls"] {
            run_with(&[("a.xls", file.as_bytes())], flags)
                .says(1, kind)
                .says(1, "save it as xlsx or CSV");
        }
    }
}

#[test]
fn a_damaged_workbook_is_an_error_and_never_a_panic() {
    for write in WRITERS {
        let book = write(&[names("7A", &["Ann", "Bob"])]);
        read(&book[..book.len() / 3], "--column Name").says(1, "damaged");
        for place in (8..book.len()).step_by(book.len() / 60) {
            let mut changed = book.clone();
            changed[place] ^= 0xa5;
            let run = read(&changed, "--column Name -c");
            assert!(matches!(run.status, Some(0..=2)) && !run.stderr.contains("panic"), "{run:?}");
        }
    }
    read(&zipped(&[("word/document.xml", "<a/>")]), "--column 1")
        .says(1, "no xlsx or ods workbook");
}

#[test]
fn an_encrypted_workbook_says_so() {
    let manifest = "<manifest:file-entry><manifest:encryption-data/></manifest:file-entry>";
    for book in [
        writers::compound("EncryptedPackage", b"noise"),
        writers::encrypted_xls(),
        zipped(&[("content.xml", "noise"), ("META-INF/manifest.xml", manifest)]),
        zipped(&[("encrypted-package", "noise")]),
    ] {
        read(&book, "--column 1").says(1, "this workbook is encrypted");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn what_unpacks_to_too_much_is_refused_under_a_cap_on_memory() {
    let repeated = |rows: u32, columns: u32, text: &str| {
        ods_of(&format!(
            r#"<table:table table:name="a"><table:table-row table:number-rows-repeated="{rows}">
        <table:table-cell office:value-type="string" table:number-columns-repeated="{columns}">
        <text:p>{text}</text:p></table:table-cell></table:table-row></table:table>"#
        ))
    };
    let far_corner = r#"<row><c r="A1"><v>1</v></c></row>"#.to_owned()
        + &String::from_iter(
            (2..2000).map(|row| format!(r#"<row><c r="XFD{row}"><v>1</v></c></row>"#)),
        );
    let capped = |kilobytes: u32, args: &str, book| {
        let mut shell = std::process::Command::new("sh");
        shell.args(["-c", &format!("ulimit -v {kilobytes}; exec \"$0\" {args}"), crate::DPART]);
        crate::finish(shell, book)
    };
    let long = "a".repeat(30_000);
    let shared = r#"<row><c t="s"><v>0</v></c></row>"#.repeat(100_000);
    for (book, limit) in [
        (repeated(1_000_000, 90, "a"), "1500000 cells"),
        (repeated(1_000_000, 1, &long), "16 MiB"),
        (writers::xlsx_of(&[("a", far_corner)], ""), "16 MiB"),
        (writers::xlsx_of(&[("a", shared)], &long), "16 MiB"),
        (writers::xlsx_of(&[("a", String::new())], &long.repeat(1200)), "16 MiB"),
    ] {
        capped(200_000, "-n 4 --groups-file -", book).says(2, limit);
    }
    // One reader serves both flags, and a table of names may be larger.
    capped(1_200_000, "--items - --column 1", repeated(1_000_000, 1, &long)).says(2, "256 MiB");
}

#[test]
fn a_hidden_column_is_written_only_if_a_flag_names_it() {
    let rows: [&[Value]; 3] = [
        &[Text("Name"), Text("Age"), Text("Medical"), Text("Mark")],
        &[Text("Ann"), Number(9.0), Text("asthma"), Number(1.0)],
        &[Text("Bob"), Number(8.0), Text("none"), Number(2.0)],
    ];
    for write in WRITERS {
        let book = write(&[Sheet { hidden_column: Some(2), ..sheet("7A", &rows) }]);
        let written =
            |flags: &str| read(&book, &format!("--column Name -k 1 -f csv -q {flags}")).text();
        for flags in ["", "--force", "--similar Age..Mark"] {
            assert_eq!(written(flags), "Name,Age,Mark,Group\nAnn,9,1,1\nBob,8,2,1\n");
        }
        assert!(
            written("--spread Medical").starts_with("Name,Age,Medical,Mark,Group\nAnn,9,asthma,")
        );
    }
}

#[test]
fn one_workbook_may_have_the_people_their_groups_and_their_pairs() {
    let groups: [&[Value]; 3] =
        [&[Text("Van"), Text("Size")], &[Text("A"), Number(1.0)], &[Text("B"), Number(2.0)]];
    let pairs: [&[Value]; 1] = [&[Text("Ann"), Text("Cy"), Number(5.0)]];
    for write in WRITERS {
        let people = || names("People", &["Ann", "Bob", "Cy"]);
        for flag in ["", "--sheet People"] {
            let book = write(&[sheet("Vans", &groups), people()]);
            assert_eq!(
                read(&book, &format!("--column Name --groups-file book -c -q {flag}")).text(),
                "3\n"
            );
            let book = write(&[people(), sheet("Likes", &pairs)]);
            assert_eq!(
                read(&book, &format!("--column Name --scores book -k 2 -q {flag}")).text(),
                "1 2 1\n"
            );
        }
    }
}
