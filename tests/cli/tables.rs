//! Tables: their separators, quotes, headers and columns.

use crate::{items, run_among};

#[test]
fn a_table_reads_the_same_however_it_was_saved() {
    let tables = [
        ("name", "Id,Name\n1,Ann Lee\n2,\"Zoë\"\n3,Bob\n"),
        (
            "NAME",
            "Class 5b, spring;;\r\n;;\r\nId; Name ;Mark\r\n1;Ann Lee;1,5\r\n;;\r\n2;Zoë;2,0\r\n3;Bob;\r\n",
        ),
        ("Name", "Name\tNote\nAnn Lee\t\"two\nlines\"\nZoë\ta,b;c\nBob\n"),
        ("Name", "Name\nAnn Lee\nZoë\nBob"),
        ("2", "1,Ann Lee\n\n2,Zoë\n3,Bob\n"),
        ("1", "sep=;\nAnn Lee;1,5\nZoë;2,5\nBob;3,5\n"),
    ];
    for (column, table) in tables {
        assert_eq!(
            items(&format!("--column {column}"), table).is_silent().names(),
            "Ann Lee|Zoë|Bob",
            "{table:?}"
        );
    }
    assert_eq!(
        items("--column name", "Name\nLee, Ann\nBob\n").text(),
        "[[\"Lee, Ann\",\"Bob\"]]\n"
    );
    items("--column name", "Id,Name\n1,Ann\n2,\n").doubts("line 3 has no name");
}

#[test]
fn several_columns_join_into_one_name() {
    let table = "Id,First,Last\n1,Ann,Lee\n2, Ann ,Ott\n3,Cher,\n";
    for columns in ["First,Last", "first --column LAST", "First,␣Last"] {
        assert_eq!(
            items(&format!("--column {columns}"), table).is_silent().names(),
            "Ann Lee|Ann Ott|Cher"
        );
    }
    let cases = [
        ("Last,First", "First,Last\nAnn,Lee\n", "Lee Ann"),
        ("First,Last", "First,Last\nAnn,Lee\n", "Ann Lee"),
        ("3,2", "1;Ann;Lee\n2;Bo;Kim\n", "Lee Ann|Kim Bo"),
        ("1,2", "1,2\n3,4\n", "1 2|3 4"),
        ("Name,2024", "Name,2024\nAnn,x\n", "Ann x"),
        // A header that itself reads so comes first.
        ("A,B", "A,B,\"A,B\"\n1,2,Ann\n", "Ann"),
        ("1,2", "x;1,2\na;Ann\n", "Ann"),
        ("Last,␣First", "Last, First\nLee, Ann\n", "Lee, Ann"),
    ];
    for (columns, table, names) in cases {
        assert_eq!(items(&format!("--column {columns}"), table).is_silent().names(), names);
    }
    items("--column First,Lsat", table).says(2, "no column is headed 'Lsat'");
    items("--column First,first", table).says(2, "column 2 twice");
    items("--column First", table).doubts("line 2 and line 3; if that is one person, keep one line, and otherwise make the names differ, or join");
}

#[test]
fn a_stray_quote_never_loses_a_row_in_silence() {
    let refused = [
        ("Name", "Name,Note\nAnn,\"tall\nBob,ok\nCy,\"new\"\nDi,ok\n", "line 2"),
        ("Name", "Name;Note\nAnn;ok\n\"Bob;ok\nCy;5'10\" tall\nDi;ok\n", "line 3"),
        ("Name", "Name\tNote\nAnn\t\"tall\nBob\t\"x\"\n", "line 2"),
        ("1", "Ann,\"tall\nBob,ok\nCy,\"new\"\nDi,ok\n", "line 1"),
        ("Name", "\"Class 7B\nName,Note\nAnn,ok\n", "line 1"),
    ];
    for (column, table, line) in refused {
        items(&format!("--column {column}"), table).says(1, &format!("{line} is never closed"));
    }
    for table in [
        "Name,Note\nAnn,\"\nBob,\"\nCy,ok\n",
        "Name;A;B\nAnn;\";1\nBob;x;2\nCy;\";3\n",
        "A,B,Name\n\",\",Bob\n",
    ] {
        items("--column Name --force", table).says(1, "ditto marks");
    }
    let inches = "Name,Note\nAnn,\"tall\nBob,5'10\"\nCy,ok\n";
    items("--column Name", inches).doubts("lines 2 to 3 are read as one row");
    assert_eq!(items("--column Name --force", inches).names(), "Ann|Cy");
}

#[test]
fn a_quote_that_stays_on_its_line_is_text() {
    let table = "Name,Note\nAnn,5'10\"\nBob,\"a, b\" and c\nBud \"B\" Lee,ok\n";
    assert_eq!(items("--column Name", table).is_silent().names(), "Ann|Bob|Bud \"B\" Lee");
    assert_eq!(items("--column 1", "\"Bud\" Lee,1\n").is_silent().names(), "\"Bud\" Lee");
    assert_eq!(
        items("--column 2", "1, \"Lee, Ann\" \n2, \"Bo\"\n").is_silent().names(),
        "Lee, Ann|Bo"
    );
}

#[test]
fn a_reading_that_breaks_the_standard_loses() {
    let cases = [
        ("2", "1,\"Lee; Ann\"\n2,\"Kim; Bo\"\n", "Lee; Ann|Kim; Bo"),
        ("2", "1,\"Lee; Ann\",5'10\"\n2,\"Kim; Bo\",6'\n", "Lee; Ann|Kim; Bo"),
        ("2", "1;\"Lee\tAnn\"\n2;\"Kim\tBo\"\n", "Lee\tAnn|Kim\tBo"),
        ("1", "\"Lee, Ann\";5\nBo;6\nCy\n", "Lee, Ann|Bo|Cy"),
    ];
    for (column, table, names) in cases {
        assert_eq!(items(&format!("--column {column}"), table).names(), names);
    }
}

#[test]
fn a_declared_separator_is_obeyed() {
    for hint in ["sep=;", "SEP=;", "\"sep=;\"", "sep=;;;", "\u{feff}sep=;\r", "sep=\t"] {
        let table = format!("{hint}\nLee, Ann\nKim, Bo\n");
        assert_eq!(items("--column 1", table).is_silent().names(), "Lee, Ann|Kim, Bo");
    }
    assert_eq!(items("--column 2", "sep=,\n1,Lee; Ann\n").is_silent().names(), "Lee; Ann");
    assert_eq!(items("--column b", "sep=:\na:b\n1:Ann\n").is_silent().names(), "Ann");
    assert_eq!(items("--column b", "a|b\n1|Ann\n").is_silent().names(), "Ann");
    let tsv = |text, column| {
        run_among(("a.TSV", text), &format!("--items a.TSV --column {column} -k 1 -f json"))
    };
    assert_eq!(tsv("Lee, Ann\nKim, Bo\n", "1").is_silent().names(), "Lee, Ann|Kim, Bo");
    tsv("a,b,c\t1\n", "3").says(2, "no column 3");
    assert_eq!(tsv("Id,Name\n1,Ann\n", "Name").is_silent().names(), "Ann");
}

#[test]
fn a_separator_that_may_be_part_of_a_cell_is_never_silent() {
    items("--column 2 --force", "1,Lee; Ann\n2,Kim; Bo\n").says(1, "add a first line sep=,");
    items("--column 2", "1,Lee, Ann\n2,Bob\n3,Cy\n").doubts("line 1 has more cells");
    assert_eq!(items("--column 1", "Lee, Ann\nBob\nCy\n").is_silent().names(), "Lee, Ann|Bob|Cy");
    items("--column Name", "Name,Score,\nLee, Ann,7\nBob,8,\n")
        .doubts("on line 2, '7' is under no heading");
    items("--column Name --force --sum Score:0-", "Name,Score,\nAnn,7,5\nBob,8,\n")
        .says(1, "'5' is under no heading");
    for ordinary in ["Lee, Ann;1,5\nKim, Bo;2,5\n", "Lee, Ann\ta;b\nKim, Bo\tc;d\n"] {
        assert_eq!(items("--column 1", ordinary).is_silent().names(), "Lee, Ann|Kim, Bo");
    }
}

#[test]
fn a_title_is_not_taken_for_the_header() {
    let titled = [
        ("Name,7B\n\nId,Name\n1,Ann\n2,Bob\n", "line 1 and line 3"),
        ("Name,7B\nId,Name\n1,Ann\n2,Bob\n", "line 1 and line 2"),
        ("Name;7B\n;\nClub;Name\nart;Ann\n", "line 1 and line 3"),
        ("Name\n\nId;Name\n1;Ann\n", "line 1 and line 3"),
        ("Name,7B\nClub,Name,Level\nart,Ann,low\n", "line 1 and line 2"),
    ];
    for (table, lines) in titled {
        let refused = items("--column Name", table);
        assert!(refused.status == Some(1) && refused.stderr.contains(lines), "{refused:?}");
    }
    let echo = "Field,Type\nid,int\nkind,field\n";
    items("--column Field", echo).doubts("line 1 and line 3");
    assert_eq!(items("--column Field --force", echo).names(), "id|kind");
}

#[test]
fn the_header_of_a_form_is_not_taken_for_a_pupil_in_silence() {
    for header in ["When,Your first name?,Your last name?", "Zeit,Wie heißt du?,Und weiter?"] {
        for first_cells in
            [["9:00", "9:01"], ["2024/03/01 9:00:12 AM", "2024-03-02"], ["early", "late"]]
        {
            let form =
                format!("{header}\n{},Ann,Lee\n{},Bob,Fox\n", first_cells[0], first_cells[1]);
            items("--column 2", &form).doubts("may be a header");
            items("--column 2,3", &form).doubts("may be a header");
        }
    }
}

#[test]
fn every_name_that_stands_twice_is_a_doubt() {
    let form = "Name\nAnn Lee\nBob\nann  lee\nZoë\nBob\nZoe\u{308}\nBob\n";
    let doubted = items("--column Name", form);
    doubted
        .doubts("'Ann Lee' is on both line 2 and line 4")
        .doubts("'Bob' is on lines 3, 6, 8")
        .doubts("'Zoë' is on both");
    assert!(!doubted.stderr.contains("--multiset"));
    assert_eq!(items("--column Name --force", form).names().split('|').count(), 7);
    assert_eq!(items("", "a\nA\n").is_silent().names(), "a|A");
    items("", "2\n2\n3\n").doubts("add --multiset");
    items("--multiset", "red\nred\nRed\n").doubts("spell them alike");
}

#[test]
fn a_name_in_a_table_of_one_column_keeps_its_last_mark() {
    items("--column Name", "Name\nA;\nB,\nC\n").doubts("'A;' on line 2 may be a row");
    assert_eq!(items("--column Name --force", "Name\nA;\nB,\nC\n").is_silent().names(), "A;|B,|C");
}
