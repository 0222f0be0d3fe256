//! Every table of every command, in every form that a spreadsheet saves.

use serde_json::{Value, json};

use super::books::{ods, ods_rows, xlsx, xlsx_rows};
use crate::sandbox::Sandbox;

const LINKS: &str = "Source|Target|Length (m)|One Way|Required\n\
                     Süd|1|2.5|TRUE|yes\n1|01|3|FALSE|1\n01|Süd|6.25|no|FALSE\n";
const GRAPH: &str = "U|V\nSüd|1\n01|\n";
const WEIGHTS: &str = "from|to|Weight\n1|01|1.5\n01|Süd|2\n1|Süd|9\n";
const POINTS: &str = "Vertex|x\nSüd|0.5\n1|2\n01|1.5\n";
const JOBS: &str = "Job|Cut|Weld\nSüd|1.5|4\n01|3|1\n";
const CYCLE: &str = "from|to\nSüd|1\n1|01\n01|Süd\n";

/// The ways to save a table whose cells `|` separates.
fn forms(table: &str) -> Vec<(&'static str, Vec<u8>)> {
    let (plain, german) = (table.replace('|', ","), table.replace('|', ";").replace('.', ","));
    let tabs = format!("\u{feff}{}", table.replace('|', "\t").replace('\n', "\r\n"));
    let titled = format!("Winter plan\n\n{}", table.replace('\n', "\n|\n"));
    let indented: String = table.lines().map(|line| format!("||{line}\n")).collect();
    vec![
        ("byte-order mark", format!("\u{feff}{plain}").into()),
        ("carriage returns", plain.replace('\n', "\r").into()),
        ("Windows-1252", german.chars().map(|c| c as u8).collect()),
        ("UTF-16LE", tabs.encode_utf16().flat_map(u16::to_le_bytes).collect()),
        ("UTF-16BE", tabs.encode_utf16().flat_map(u16::to_be_bytes).collect()),
        ("sep=", format!("sep=;\r\n{german}").into()),
        ("title and empty rows", titled.replace('|', ",").into()),
        ("xlsx", xlsx(&[("Plan", &xlsx_rows(table))], "")),
        ("xlsx with a title", xlsx(&[("Plan", &xlsx_rows(&titled))], "")),
        ("xlsx from column C", xlsx(&[("Plan", &xlsx_rows(&indented))], "")),
        ("xlsx of text", xlsx(&[("Plan", &xlsx_rows(&table.replace('.', ",")))], "")),
        ("ods", ods(&ods_rows(table))),
        ("ods with a title", ods(&ods_rows(&titled))),
    ]
}

fn without_remarks(mut answer: Value) -> Value {
    answer["seconds"].take();
    answer["notices"].take();
    answer
}

#[test]
fn every_form_gives_the_same_answer() {
    let cases = [
        ("solve input", LINKS, json!(11.75)),
        ("extend input", GRAPH, json!(2)),
        ("extend graph.csv --weights input", WEIGHTS, json!(3.5)),
        ("extend graph.csv --points input", POINTS, json!(2)),
        ("flowshop input", JOBS, json!(6.5)),
        ("reduce hamilton postman input --solve", CYCLE, Value::Null),
    ];
    let sandbox = Sandbox::with("graph.csv", GRAPH.replace('|', ","));
    for (command, table, cost) in cases {
        let answer = || without_remarks(sandbox.answer(&format!("{command} --threads 1")));
        sandbox.write("input", table.replace('|', ","));
        let expected = answer();
        assert_eq!(expected["cost"], cost, "{command}");
        assert!(expected.to_string().contains("\"Süd\""), "{expected}");
        for (form, bytes) in forms(table) {
            sandbox.write("input", bytes);
            assert_eq!(answer(), expected, "{command}: {form}");
        }
    }
}

#[test]
fn flags_name_the_columns_of_every_table() {
    let sandbox = Sandbox::with("graph.csv", "von,nach,km\nA,B,1\n");
    sandbox.write("weights.csv", "from,to,cost,toll\nB,A,1,7\n");
    sandbox.write("points.csv", "Ort,x\nA,1\nB,2\n");
    sandbox.write("ring.csv", "von,nach,km\nA,B,1\nB,A,2\n");
    let ends = "--column from=von --column to=nach";
    let cost = |command: &str| sandbox.answer(&format!("{command} {ends}"))["cost"].take();
    assert_eq!(cost("extend graph.csv --weights weights.csv --column cost=toll"), 7);
    assert_eq!(cost("extend graph.csv --points points.csv --column vertex=Ort"), 1);
    assert_eq!(cost("reduce extension postman graph.csv --solve"), 1);
    assert_eq!(cost("reduce postman extension ring.csv --solve"), 3);
    let cycle = sandbox.answer(&format!("reduce hamilton postman ring.csv --solve {ends}"));
    assert_eq!(cycle["status"], "feasible");

    let misspelt = format!("extend graph.csv --weights weights.csv {ends} --column cost=tol");
    sandbox.refuses(&misspelt, &["no table has a column `tol`"]);
    sandbox.refuses("extend graph.csv --column size=km", &["role `size`"]);
    sandbox.refuses("extend graph.csv --column from=von --column to=von", &["two roles"]);
}
