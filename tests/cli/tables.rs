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
    items("--column name", "Id,Name\n1,Ann\n2,\n").says(0, "left out line 3");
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
    items("--column First", table).says(1, "line 2 and line 3; if that is one person, delete one of the two lines, and otherwise make the names differ, or join");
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
    // These are valid, and so are read as they stand.
    for table in ["Name,Note\nAnn,\"\nBob,\"\nCy,ok\n", "Name,Note\nAnn,\"a\nBob,b\"\nCy,ok\n"] {
        assert_eq!(items("--column Name", table).says(0, "lines 2 to 3").names(), "Ann|Cy");
    }
}

#[test]
fn a_quote_that_stays_on_its_line_is_text() {
    let table = "Name,Note\nAnn,5'10\"\nBob,\"a, b\" and c\nBud \"B\" Lee,ok\n";
    assert_eq!(items("--column Name", table).is_silent().names(), "Ann|Bob|Bud \"B\" Lee");
    assert_eq!(items("--column 1", "\"Bud\" Lee,1\n").says(0, "line 1").names(), "\"Bud\" Lee");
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
        ("1", "\"Lee, Ann\";5\nBo\nCy\n", "Lee, Ann|Bo|Cy"),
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
    assert_eq!(
        tsv("Id,Name\n1,Ann\n", "Name").says(0, "split by tabs but has none").names(),
        "Ann"
    );
}

#[test]
fn a_doubtful_separator_gets_a_note() {
    assert_eq!(items("--column 2", "1,Lee; Ann\n2,Kim; Bo\n").says(0, "sep=,").names(), "Ann|Bo");
    items("--column 2", "1,Lee, Ann\n2,Bob\n3,Cy\n").says(0, "line 1 has more cells");
    items("--column 1", "Lee, Ann\nBob\nCy\n").says(0, "line 1 has more cells");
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
        items("--column Name", table).says(1, lines);
    }
    let echo = items("--column Field", "Field,Type\nid,int\nkind,field\n");
    assert_eq!(echo.says(0, "line 1 and line 3").names(), "id|kind");
}

#[test]
fn the_header_of_a_form_is_not_taken_for_a_pupil_in_silence() {
    for header in ["When,Your first name?,Your last name?", "Zeit,Wie heißt du?,Und weiter?"] {
        for first_cells in
            [["9:00", "9:01"], ["2024/03/01 9:00:12 AM", "2024-03-02"], ["early", "late"]]
        {
            let form =
                format!("{header}\n{},Ann,Lee\n{},Bob,Fox\n", first_cells[0], first_cells[1]);
            items("--column 2", &form).says(0, "if it is a header");
            items("--column 2,3", &form).says(0, "if it is a header");
        }
    }
}

#[test]
fn a_form_that_was_sent_twice_may_lose_a_line() {
    items("--column Name", "Name\nAnn\nBob\nAnn\n").says(1, "delete one of the two lines");
}

#[test]
fn a_name_in_a_table_of_one_column_keeps_its_last_mark() {
    assert_eq!(items("--column Name", "Name\nA;\nB,\nC\n").is_silent().names(), "A;|B,|C");
    items("--column 1", "A;\nB\n").says(0, "the ';' on line 1 is read as a separator");
}

#[test]
fn a_formula_that_another_separator_would_bring_out_gets_a_note() {
    let written = crate::run("--items - --column Name -f csv", "Name,Id\nx;=1+1;y,1");
    assert_eq!(
        written.says(0, "with ',' as its only separator").stdout,
        b"Name,Id,Group\n\"x;=1+1;y\",1,1\n"
    );
}
