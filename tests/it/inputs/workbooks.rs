use super::books::{archive, ods, ods_rows, xlsx, xlsx_rows};
use crate::sandbox::Sandbox;

fn book(sheets: &[(&str, &str)]) -> Sandbox {
    let rows: Vec<_> = sheets.iter().map(|(_, table)| xlsx_rows(table)).collect();
    let sheets: Vec<_> = sheets.iter().zip(&rows).map(|(sheet, rows)| (sheet.0, &**rows)).collect();
    Sandbox::with("b.xlsx", xlsx(&sheets, ""))
}

#[test]
fn a_sheet_is_picked_after_a_hash() {
    let sandbox = book(&[
        ("Empty", ""),
        ("Notes", "Read me"),
        ("Graph", "from|to\nA|B"),
        ("Tolls", "from|to|cost\nB|A|4"),
    ]);
    assert_eq!(sandbox.answer("extend b.xlsx#graph --weights b.xlsx#Tolls")["cost"], 4);
    assert_eq!(sandbox.answer("extend b.xlsx")["cost"], 1);
    sandbox.refuses("solve b.xlsx", &["b.xlsx#Graph", "not `Notes`, `Tolls`", "b.xlsx#SHEET"]);
    sandbox.refuses("extend b.xlsx#Roads", &["no sheet `Roads`", "`Graph`"]);
    sandbox.write("g#1.csv", "from,to\nA,B\n");
    assert_eq!(sandbox.answer("extend g#1.csv")["cost"], 1);
    sandbox.refuses("extend g#1.csv#Graph", &["no workbook"]);
}

#[test]
fn numbers_are_read_as_the_sheet_shows_them() {
    let cost = |table| book(&[("Roads", table)]).answer("solve b.xlsx")["cost"].take();
    assert_eq!(cost("from|to|cost\nA|A|0.30000000000000004"), 0.3);
    assert_eq!(cost("from|to|cost\nA|A|1.234\nA|A|2,5"), 3.734);
    assert_eq!(cost("from|to|cost|required\nA|A|1|x\nA|A|2|"), 1);
    assert_eq!(cost("from|to|cost\nA|A|1||a remark beside the table"), 1);
}

#[test]
fn a_fault_names_the_sheet_and_the_row() {
    let table = "\nfrom|to|cost\n\nA|B|soon";
    book(&[("Roads", table)]).refuses("solve b.xlsx", &["b.xlsx#Roads, line 4", "`soon`"]);
    Sandbox::with("b.ods", ods(&ods_rows(table))).refuses("solve b.ods", &["#Sheet1, line 4"]);
}

#[test]
fn what_is_not_a_whole_workbook_is_refused() {
    let whole = ods(&ods_rows("from|to|cost\nA|A|1"));
    let cases = [
        (whole[..whole.len() / 2].to_vec(), "damaged or cut off"),
        (archive(&[("content.xml", "<table:table><table:table-row>")]), "damaged or cut off"),
        (archive(&[("links.doc", "from,to,cost")]), "unknown format"),
        (b"\xd0\xcf\x11\xe0\xa1\xb1\x1a\xe1".to_vec(), "save it as plain .xlsx"),
    ];
    for (bytes, expected) in cases {
        Sandbox::with("b", bytes).refuses("solve b", &[expected]);
    }
}
