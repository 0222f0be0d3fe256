//! Makes small workbooks.

use std::io::{Cursor, Write};

use zip::ZipWriter;
use zip::write::SimpleFileOptions;

pub fn archive(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in parts {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// An `.xlsx` file of sheets, each given by its name and the XML of its rows.
pub fn xlsx(sheets: &[(&str, &str)], shared_strings: &str) -> Vec<u8> {
    const RELATIONS: &str = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";
    let (mut list, mut links, mut parts) = (String::new(), String::new(), Vec::new());
    for (id, (name, rows)) in (1..).zip(sheets) {
        list += &format!(r#"<sheet name="{name}" sheetId="{id}" r:id="r{id}"/>"#);
        links += &format!(
            r#"<Relationship Id="r{id}" Type="{RELATIONS}/worksheet" Target="worksheets/{id}.xml"/>"#
        );
        let sheet = format!("<worksheet><sheetData>{rows}</sheetData></worksheet>");
        parts.push((format!("xl/worksheets/{id}.xml"), sheet));
    }
    let book = format!(r#"<workbook xmlns:r="{RELATIONS}"><sheets>{list}</sheets></workbook>"#);
    let root = format!(
        r#"<Relationship Id="r" Type="{RELATIONS}/officeDocument" Target="xl/workbook.xml"/>"#
    );
    let [root, links] = [root, links].map(|all| format!("<Relationships>{all}</Relationships>"));
    let fixed = [
        ("_rels/.rels", &*root),
        ("xl/workbook.xml", &book),
        ("xl/_rels/workbook.xml.rels", &links),
        ("xl/sharedStrings.xml", shared_strings),
    ];
    let sheets = parts.iter().map(|(name, content)| (&**name, &**content));
    archive(&sheets.chain(fixed.into_iter().filter(|part| !part.1.is_empty())).collect::<Vec<_>>())
}

/// The rows of an `.xlsx` sheet, from lines whose cells `|` separates.
pub fn xlsx_rows(table: &str) -> String {
    rows(table, "row", |cell| match cell {
        "" => "<c/>".into(),
        "TRUE" | "FALSE" => format!(r#"<c t="b"><v>{}</v></c>"#, u8::from(cell == "TRUE")),
        _ if is_number(cell) => format!("<c><v>{cell}</v></c>"),
        _ => format!(r#"<c t="inlineStr"><is><t>{cell}</t></is></c>"#),
    })
}

/// An `.ods` file of one sheet.
pub fn ods(rows: &str) -> Vec<u8> {
    let content = format!(
        "<office:document-content><office:body><office:spreadsheet>\
         <table:table table:name=\"Sheet1\">{rows}</table:table>\
         </office:spreadsheet></office:body></office:document-content>"
    );
    archive(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ])
}

pub fn ods_rows(table: &str) -> String {
    rows(table, "table:table-row", |cell| {
        let (attributes, content) = match cell {
            "" => return "<table:table-cell/>".into(),
            "TRUE" | "FALSE" => (format!(r#""boolean" office:boolean-value="{cell}""#), ""),
            _ if is_number(cell) => (format!(r#""float" office:value="{cell}""#), ""),
            _ => (r#""string""#.into(), cell),
        };
        format!(
            "<table:table-cell office:value-type={attributes}><text:p>{content}</text:p>\
             </table:table-cell>"
        )
    })
}

fn rows(table: &str, tag: &str, cell: impl Fn(&str) -> String) -> String {
    let row =
        |line: &str| format!("<{tag}>{}</{tag}>", String::from_iter(line.split('|').map(&cell)));
    table.lines().map(row).collect()
}

/// `01` stays text, as in a cell that is formatted so.
fn is_number(cell: &str) -> bool {
    cell.parse::<f64>().is_ok_and(|number| number.to_string() == cell)
}
