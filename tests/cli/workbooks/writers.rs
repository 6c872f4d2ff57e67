//! The least that makes a workbook in each of the three formats.

use std::io::{Cursor, Write};

#[derive(Clone, Copy)]
pub enum Value {
    Empty,
    Text(&'static str),
    Number(f64),
    /// In days, as a spreadsheet keeps it. Day 45352 is 1 March 2024.
    Date(f64),
}

#[derive(Default)]
pub struct Sheet {
    pub name: &'static str,
    pub rows: Vec<Vec<Value>>,
    /// The first and last row, and the column, all from 0.
    pub merged: Vec<(usize, usize, usize)>,
    /// Rows from 0. Only xls has them written.
    pub hidden: Vec<usize>,
    pub hidden_column: Option<usize>,
}

impl Sheet {
    /// Wraps each row of what `cell` makes of a row, a column and a value.
    fn markup(&self, tag: &str, cell: impl Fn(usize, usize, Value) -> String) -> String {
        let row = |(row, values): (usize, &Vec<Value>)| {
            let cells = values.iter().enumerate().map(|(column, &value)| cell(row, column, value));
            format!("<{tag}>{}</{tag}>", String::from_iter(cells))
        };
        self.rows.iter().enumerate().map(row).collect()
    }
}

pub fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn xlsx(sheets: &[Sheet]) -> Vec<u8> {
    let at = |row: usize, column: usize| format!("{}{}", char::from(b'A' + column as u8), row + 1);
    let rows = |sheet: &Sheet| {
        let rows = sheet.markup("row", |row, column, value| match (at(row, column), value) {
            (_, Value::Empty) => String::new(),
            (at, Value::Text(text)) => {
                format!(r#"<c r="{at}" t="inlineStr"><is><t>{text}</t></is></c>"#)
            }
            (at, Value::Number(number)) => format!(r#"<c r="{at}"><v>{number}</v></c>"#),
            (at, Value::Date(days)) => format!(r#"<c r="{at}" s="1"><v>{days}</v></c>"#),
        });
        let merged = sheet.merged.iter().map(|&(top, bottom, column)| {
            format!(r#"<mergeCell ref="{}:{}"/>"#, at(top, column), at(bottom, column))
        });
        let hidden = sheet
            .hidden_column
            .map(|at| format!(r#"<cols><col min="{0}" max="{0}" hidden="1"/></cols>"#, at + 1));
        let hidden = hidden.unwrap_or_default();
        (
            sheet.name,
            format!(
                "{rows}</sheetData>{hidden}<mergeCells>{}</mergeCells><sheetData>",
                String::from_iter(merged)
            ),
        )
    };
    xlsx_of(&Vec::from_iter(sheets.iter().map(rows)), "")
}

/// Takes each sheet's name and rows, and the one shared string.
pub fn xlsx_of(sheets: &[(&str, String)], shared: &str) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut list, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, rows)) in (1..).zip(sheets) {
        list += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="s{id}"/>"#);
        links += &format!(
            r#"<Relationship Id="s{id}" Type="{RELATIONS}/worksheet" Target="worksheets/{id}.xml"/>"#
        );
        parts.push((
            format!("xl/worksheets/{id}.xml"),
            format!("<worksheet><sheetData>{rows}</sheetData></worksheet>"),
        ));
    }
    let root = format!(
        r#"<Relationship Id="w" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    parts.extend([
        ("_rels/.rels", format!("<Relationships>{root}</Relationships>")),
        ("xl/workbook.xml", format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{list}</sheets></workbook>"#)),
        ("xl/_rels/workbook.xml.rels", format!("<Relationships>{links}</Relationships>")),
        ("xl/styles.xml", r#"<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="22"/></cellXfs></styleSheet>"#.into()),
        ("xl/sharedStrings.xml", format!("<sst><si><t>{shared}</t></si></sst>")),
    ].map(|(name, text)| (name.to_owned(), text)));
    zipped(&Vec::from_iter(parts.iter().map(|(name, text)| (name.as_str(), text.as_str()))))
}

pub fn ods(sheets: &[Sheet]) -> Vec<u8> {
    let table = |sheet: &Sheet| {
        let rows = sheet.markup("table:table-row", |row, column, value| {
            let merged = sheet.merged.iter().find(|merged| (merged.0, merged.2) == (row, column));
            let rows = merged.map_or(1, |(top, bottom, _)| bottom - top + 1);
            let hour = |days: f64| 24.0 * days.fract();
            let (kind, text) = match value {
                Value::Empty => return "<table:table-cell/>".into(),
                Value::Text(text) => (r#""string""#.into(), text),
                Value::Number(number) => (format!(r#""float" office:value="{number}""#), ""),
                Value::Date(days @ ..1.0) => {
                    (format!(r#""time" office:time-value="PT{:02}H00M00S""#, hour(days)), "")
                }
                Value::Date(days) => {
                    let day = days.floor() - 45351.0;
                    (
                        format!(
                            r#""date" office:date-value="2024-03-{day:02}T{:02}:00:00""#,
                            hour(days)
                        ),
                        "",
                    )
                }
            };
            let attributes =
                format!(r#"table:number-rows-spanned="{rows}" office:value-type={kind}"#);
            format!("<table:table-cell {attributes}><text:p>{text}</text:p></table:table-cell>")
        });
        let hidden = sheet.hidden_column.map(|at| {
            "<table:table-column/>".repeat(at)
                + r#"<table:table-column table:visibility="collapse"/>"#
        });
        format!(
            r#"<table:table table:name="{}">{}{rows}</table:table>"#,
            sheet.name,
            hidden.unwrap_or_default()
        )
    };
    ods_of(&String::from_iter(sheets.iter().map(table)))
}

pub fn ods_of(tables: &str) -> Vec<u8> {
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &format!("<office:spreadsheet>{tables}</office:spreadsheet>")),
    ])
}

pub fn compound(stream: &str, bytes: &[u8]) -> Vec<u8> {
    let mut file = cfb::CompoundFile::create(Cursor::new(Vec::new())).unwrap();
    file.create_stream(stream).unwrap().write_all(bytes).unwrap();
    file.into_inner().into_inner()
}

fn words(words: &[usize]) -> Vec<u8> {
    words.iter().flat_map(|&word| (word as u16).to_le_bytes()).collect()
}

/// The kinds and layouts of records are those of Microsoft's [MS-XLS].
fn record(kind: usize, parts: &[&[u8]]) -> Vec<u8> {
    [words(&[kind, parts.concat().len()]), parts.concat()].concat()
}

fn begin(kind: usize) -> Vec<u8> {
    record(0x809, &[&words(&[0x600, kind, 0, 0, 0, 0, 0, 0])])
}

pub fn encrypted_xls() -> Vec<u8> {
    compound("Workbook", &[begin(5), record(0x2f, &[&words(&[1, 1, 1])])].concat())
}

pub fn xls(sheets: &[Sheet]) -> Vec<u8> {
    let wide = |text: &str| Vec::from_iter(text.encode_utf16().flat_map(u16::to_le_bytes));
    let end = record(0x0a, &[]);
    let body = |sheet: &Sheet| {
        let mut bytes = begin(0x10);
        if let Some(column) = sheet.hidden_column {
            bytes.extend(record(0x7d, &[&words(&[column, column, 2000, 0, 1, 0])]));
        }
        for &row in &sheet.hidden {
            bytes.extend(record(0x208, &[&words(&[row, 0, 1, 255, 0, 0, 0x120, 0])]));
        }
        for (row, values) in sheet.rows.iter().enumerate() {
            for (column, value) in values.iter().enumerate() {
                bytes.extend(match *value {
                    Value::Empty => Vec::new(),
                    Value::Text(text) => record(
                        0x204,
                        &[&words(&[row, column, 0, wide(text).len() / 2]), &[1], &wide(text)],
                    ),
                    Value::Number(number) => {
                        record(0x203, &[&words(&[row, column, 0]), &number.to_le_bytes()])
                    }
                    Value::Date(days) => {
                        record(0x203, &[&words(&[row, column, 1]), &days.to_le_bytes()])
                    }
                });
            }
        }
        for &(top, bottom, column) in &sheet.merged {
            bytes.extend(record(0xe5, &[&words(&[1, top, bottom, column, column])]));
        }
        [bytes, end.clone()].concat()
    };
    let format = |number| record(0xe0, &[&words(&[0, number, 0, 0, 0, 0, 0, 0, 0, 0])]);
    let entry = |sheet: &Sheet, offset: usize| {
        record(0x85, &[&words(&[offset, 0, 0]), &[sheet.name.len() as u8, 1], &wide(sheet.name)])
    };
    let mut bytes = [begin(5), record(0x42, &[&words(&[1200])]), format(0), format(22)].concat();
    let mut offset =
        bytes.len() + sheets.iter().map(|sheet| entry(sheet, 0).len()).sum::<usize>() + end.len();
    for sheet in sheets {
        bytes.extend(entry(sheet, offset));
        offset += body(sheet).len();
    }
    bytes.extend(&end);
    bytes.extend(sheets.iter().flat_map(body));
    compound("Workbook", &bytes)
}
