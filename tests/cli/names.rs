//! Names from arguments, lists and tables, and rules that use them.

use crate::{Run, command, run, text};

const CLASS: &str = "[[\"Ann Lee\",\"Zoë\",\"Bob\"]]\n";

fn items(flags: &str, file: impl AsRef<[u8]>) -> Run {
    run(&format!("--items - -k 1 -f json {flags}"), file)
}

fn utf16(text: &str, order: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(order).collect()
}

#[test]
fn names_work_in_every_mode() {
    let set = "Ann Bob Cy Di␣Lee -d 1";
    assert_eq!(
        text(&format!("{set} -f blocks --apart Ann,Bob --together Bob,4")),
        "{Ann,Cy} {Bob,\"Di Lee\"}\n"
    );
    assert_eq!(text(&format!("{set} --together \"Di␣Lee\",␣Ann -k 2")), "1 2 2 1\n");
    assert_eq!(text(&format!("{set} --apart 0,Di␣Lee --zero-based --count")), "2\n");
    assert_eq!(
        text(&format!("{set} -k 1 --sample 1 -f json")),
        "[[\"Ann\",\"Bob\",\"Cy\",\"Di Lee\"]]\n"
    );
    assert_eq!(run(&format!("{set} --rank"), "{\"Di Lee\",Bob} {Cy,Ann}\n").text(), "2\n");
    assert_eq!(
        run(&format!("{set} --unrank -f blocks"), "1\n").text(),
        "{Ann,Bob} {Cy,\"Di Lee\"}\n"
    );
}

#[test]
fn names_stay_text() {
    let names = "a,b\n{c}\nd\"e\nO'Neil\nf\\g\n\x1b[31m\n\u{9b}x\u{202e}y\n007\n";
    let line = r#"{"a,b","{c}","d\"e","O'Neil","f\\g","\u001b[31m","\u009bx\u202ey",007}"#;
    assert_eq!(run("--items - -k 1 -f blocks", names).text(), format!("{line}\n"));
    assert!(!items("", "\x1b[1m\n\x1b[1m\n").says(1, "line 2").stderr.contains('\x1b'));
}

#[test]
fn a_list_reads_the_same_however_it_was_saved() {
    let lists = [
        "Ann Lee\nZoë\nBob".into(),
        "\u{feff}Ann Lee\r\nZoë\r\nBob\r\n\x1a".into(),
        "Ann Lee\rZoë\rBob\r".into(),
        "\n \u{a0}Ann Lee\t\n\n\u{feff}Zoë\u{a0}\n\u{a0}\nBob\n\n".into(),
        utf16("\u{feff}Ann Lee\r\nZoë\r\nBob\r\n", u16::to_le_bytes),
        utf16("\u{feff}Ann Lee\nZoë\nBob", u16::to_be_bytes),
        utf16("Ann Lee\nZoë\nBob", u16::to_le_bytes),
        utf16("Ann Lee\nZoë\nBob", u16::to_be_bytes),
    ];
    for list in lists {
        assert_eq!(items("", list).text(), CLASS);
    }
}

#[test]
fn other_bytes_are_windows_1252_unless_the_encoding_is_given() {
    assert_eq!(items("", b"Ann Lee\nZo\xeb\nBob\n").says(0, "--encoding").stdout, CLASS.as_bytes());
    assert_eq!(items("--encoding macintosh", b"Ann Lee\nZo\x91\nBob\n").text(), CLASS);
    assert_eq!(items("-q", b"Zo\xc3\xab\nRen\xe9\n").text(), "[[\"Zoë\",\"René\"]]\n");
    assert_eq!(
        items("-q", b"JOS\xc9\xa0\nRen\xe9e\nZo\xeb\n").text(),
        "[[\"JOSÉ\",\"Renée\",\"Zoë\"]]\n"
    );
    items("--encoding utf-8", b"Ann\nZo\xeb\n").says(1, "line 2 is not valid UTF-8");
    items("--encoding latin-1", "\u{feff}Ann\n").says(0, "byte-order mark");
}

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
        assert_eq!(items(&format!("--column {column}"), table).text(), CLASS, "{table:?}");
    }
    assert_eq!(
        items("--column name", "Name\nLee, Ann\nBob\n").text(),
        "[[\"Lee, Ann\",\"Bob\"]]\n"
    );
    items("--column name", "Id,Name\n1,Ann\n2,\n").says(0, "left out line 3");
}

#[test]
fn a_file_that_cannot_be_trusted_is_refused() {
    let files: [(&str, &[u8], i32, &str); 13] = [
        ("", b"Ann\n\nBob\n Ann\n", 1, "'Ann' is on both line 1 and line 4"),
        ("--column n", b"N\r\n\r\nAnn\r\n\"B\r\nob\"\r\n\r\nAnn\r\n", 1, "line 3 and line 7"),
        ("", b" \n\n", 1, "no names"),
        ("--column n", b"N\n", 1, "no names"),
        ("", b"PK\x03\x04abc", 1, "workbook"),
        ("", b"Ann\0Bob\0", 1, "binary"),
        ("", b"\x89PNG\r\n\x1a\n\x01\x02", 1, "binary"),
        ("--column x", b"Id,Name\n1,Ann\n", 2, "line 1 has 'Id', 'Name'"),
        ("--column 3", b"1,Ann\n", 2, "no column 3"),
        ("--column name", b"Name,name\na,b\n", 2, "several columns"),
        ("--column name", b"Id,Name\n1,Lee, Ann\n", 1, "line 2 has more cells"),
        ("--column name", b"Name,Note\nAnn,\"oops\nBob,x\n", 1, "line 2 is never closed"),
        ("--column name", b"Name\nAnn\nName\nBob\n", 1, "line 1 and line 3"),
    ];
    for (flags, file, status, reason) in files {
        assert_eq!(items(flags, file).says(status, reason).stdout, b"");
    }
    items("", vec![b'a'; (16 << 20) + 1]).says(2, "limit of 16 MiB");
    items("", "a\n".repeat(1_000_001)).says(2, "limit of 1000000 lines");
    run("--items no-such-file", "").says(1, "cannot read no-such-file");
}

#[test]
fn a_header_never_becomes_a_student() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("Class.CSV"), "Id,Name\n1,Ann\n").unwrap();
    for (args, advice) in
        [("--items Class.CSV", "its first row is 'Id,Name'"), ("Class.CSV", "use --items")]
    {
        let output = command(args).current_dir(&folder).output().unwrap();
        assert_eq!(output.status.code(), Some(2));
        assert!(String::from_utf8_lossy(&output.stderr).contains(advice));
    }
}

#[test]
fn rules_find_names_or_suggest_the_nearest() {
    run("Anna Bob Cy --apart Bob,Ana", "")
        .says(2, "'Ana' is not one of the names; did you mean 'Anna'?");
    run("Ann␣Lee Dan Cy --apart ann,Cy", "").says(2, "did you mean 'Ann Lee'?");
    run("Lee,␣Ann Bob --apart Lee,␣Ann", "").says(2, "double quotes");
    assert_eq!(run("--items - --apart Ann␣Lee,Bob", "Ann\u{a0}Lee\nBob\n").text(), "1 2\n");
    // Where names are numbers, a number is never a position.
    assert_eq!(text("30 20 1 -k 2 --together 1,20 -f blocks"), "{30} {20,1}\n");
    run("30 20 1 --together 1,2", "").says(2, "'2' is not one of the names");
}
