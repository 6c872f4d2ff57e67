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
fn a_file_that_cannot_be_trusted_is_refused() {
    let files: [(&str, &[u8], i32, &str); 13] = [
        ("", b"Ann\n\nBob\n Ann\n", 1, "'Ann' is on both line 1 and line 4"),
        ("--column n", b"N,x\r\n\r\nAnn\r\n\"B\r\nob\",y\r\n\r\nAnn\r\n", 1, "line 3 and line 7"),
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
fn encodings_are_known_by_their_common_spellings() {
    let spellings: [(&str, &[u8], &str); 7] = [
        ("cp932 932 ms932 Shift-JIS sjis", b"\x8e\x52", "山"),
        ("macroman mac_roman MacRoman cp10000", b"\x91", "ë"),
        ("cp936 gb-2312 windows-936", b"\xd5\xc5", "张"),
        ("cp949 euc_kr euckr", b"\xb1\xe8", "김"),
        ("cp1250 win1250 windows_1250 1250", b"\xa3", "Ł"),
        ("latin-2 iso8859_2 ISO_8859-2", b"\xa3", "Ł"),
        ("utf8 utf_8 utf-8-sig cp65001", b"\xc3\xab", "ë"),
    ];
    for (labels, bytes, name) in spellings {
        for label in labels.split(' ') {
            assert_eq!(
                items(&format!("--encoding {label}"), bytes).text(),
                format!("[[\"{name}\"]]\n")
            );
        }
    }
}

#[test]
fn utf16_has_either_byte_order_unless_one_is_declared() {
    for order in [u16::to_le_bytes, u16::to_be_bytes] {
        for label in ["utf-16", "utf16", "UTF_16", "ucs-2", "unicode"] {
            for file in ["Ann Lee\nZoë\nBob", "\u{feff}Ann Lee\r\nZoë\r\nBob"] {
                assert_eq!(items(&format!("--encoding {label}"), utf16(file, order)).text(), CLASS);
            }
        }
        assert_eq!(items("--encoding utf-16", utf16("Łukasz", order)).text(), "[[\"Łukasz\"]]\n");
    }
}

#[test]
fn an_encoding_that_the_bytes_contradict_is_never_silent() {
    items("--encoding utf-16le", utf16("Ann\nBob\n", u16::to_be_bytes)).says(1, "is UTF-16BE");
    items("--encoding latin1", utf16("Ann\nBob\n", u16::to_le_bytes)).says(1, "is UTF-16LE");
    items("--encoding utf-16", "Ann\nBob\n").says(1, "is UTF-8");
    assert_eq!(
        items("--encoding cp1252", "Zoë\n").says(0, "like UTF-8").stdout,
        "[[\"ZoÃ«\"]]\n".as_bytes()
    );
}
