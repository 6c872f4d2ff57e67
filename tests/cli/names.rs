//! Names from arguments and lists, their encodings, and files that are refused.

use crate::{items, run, run_among, text};

const CLASS: &str = "[[\"Ann Lee\",\"Zoë\",\"Bob\"]]\n";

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
    assert_eq!(run("--items - -k 1 -f blocks --force", names).text(), format!("{line}\n"));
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
    ];
    for list in lists {
        assert_eq!(items("", list).text(), CLASS);
    }
}

#[test]
fn other_bytes_are_an_error_unless_the_encoding_is_given() {
    let polish = b"Ann\n\xa3ukasz\nMa\xb3gorzata\n";
    items("--force", polish).says(1, "line 2 is not valid UTF-8").says(1, "--encoding");
    assert_eq!(
        items("--encoding windows-1250", polish).is_silent().names(),
        "Ann|Łukasz|Małgorzata"
    );
    assert_eq!(items("--encoding macintosh", b"Ann Lee\nZo\x91\nBob\n").text(), CLASS);
    assert_eq!(items("--encoding Shift_JIS", b"\x8e\x52").is_silent().names(), "山");
    items("--encoding shift_jis", b"a\n\x8e").says(1, "line 2 is not valid Shift_JIS");
    items("", b"Zo\xc3\xab\r\nRen\xe9\r\n").says(1, "line 2 is not valid UTF-8");
    items("--encoding klingon", "Ann").says(2, "expected an encoding");
    for flag in ["--scores", "--values", "-n 2 --avoid", "-n 2 --check", "-n 2 --groups-file"] {
        run(&format!("{flag} -"), polish).says(1, "line 2 is not valid UTF-8 text; save the file");
    }
}

#[test]
fn a_file_that_cannot_be_trusted_is_refused() {
    let files: [(&str, &[u8], i32, &str); 13] = [
        ("", b"Ann\n\nBob\n Ann\n", 1, "'Ann' is on both line 1 and line 4"),
        ("--column n", b"N,x\r\n\r\nAnn\r\n\"B\r\nob\",y\r\n\r\nAnn\r\n", 1, "line 3 and line 7"),
        ("", b" \n\n", 1, "no names"),
        ("--column n", b"N\n", 1, "no names"),
        ("", b"PK\x03\x04abc", 1, "workbook"),
        ("", b"Ann\0Bob\0", 1, "binary"),
        ("", b"\x89PNG\r\n\x1a\n\x01\x02", 1, "line 1 is not valid UTF-8"),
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
    items("", vec![b'a'; (16 << 20) + 1]).says(2, "limit of 16 MiB for a line");
    items("", "a\n".repeat(1_000_101)).says(2, "limit of 1000100 lines");
    run("--items no-such-file", "").says(1, "cannot read no-such-file");
}

#[test]
fn a_header_never_becomes_a_student() {
    let file = ("Class.CSV", "Id,Name\n1,Ann\n");
    run_among(file, "--items Class.CSV").says(2, "its first row is 'Id,Name'");
    run_among(file, "Class.CSV").says(2, "use --items");
}

#[test]
fn utf16_needs_its_mark_or_its_name_and_a_mark_outranks_a_name() {
    for (order, label) in
        [(u16::to_le_bytes as fn(u16) -> _, "utf-16le"), (u16::to_be_bytes, "utf-16be")]
    {
        items("", utf16("Ann\nBob\n", order)).says(1, "--encoding utf-16le");
        assert_eq!(
            items(&format!("--encoding {label}"), utf16("Ann Lee\nZoë\nBob", order)).text(),
            CLASS
        );
        assert_eq!(
            items("--encoding latin1", utf16("\u{feff}Ann Lee\nZoë\nBob", order)).text(),
            CLASS
        );
    }
}
