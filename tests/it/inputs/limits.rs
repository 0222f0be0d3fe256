//! Small files that ask for too much, under caps on memory and processor time.

#![cfg(target_os = "linux")]

use std::io::Write;
use std::process::Command;

use flate2::write::GzEncoder;

use super::books::{archive, ods, xlsx};
use crate::sandbox::{Outcome, Sandbox};

/// Runs `eulerize` in a shell, after the commands that set its `caps`.
pub fn run_under(sandbox: &Sandbox, caps: &str, arguments: &str) -> Outcome {
    let script = format!("{caps}; exec \"$0\" {arguments}");
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, env!("CARGO_BIN_EXE_eulerize")]).current_dir(sandbox.path(""));
    let output = shell.output().unwrap();
    assert!(output.status.code().is_some(), "{arguments} was killed: {output:?}");
    output.into()
}

#[track_caller]
fn refuses(command: &str, content: impl AsRef<[u8]>, expected: &str) {
    let sandbox = Sandbox::with("input", content);
    let caps = "ulimit -v 1500000; ulimit -t 10";
    let Outcome { code, stderr, .. } = run_under(&sandbox, caps, &format!("{command} input"));
    assert_eq!(code, 2, "{command}: {stderr}");
    assert!(stderr.contains("error: input") && stderr.contains(expected), "{command}: {stderr}");
}

#[test]
fn a_header_that_announces_billions_is_refused() {
    let cases = [
        ("solve", "N\nN\nN\nN\n1\n", "cut off"),
        ("solve", "N\nN\nN\n1\n1\n1,2,3,1\n", "cut off"),
        ("solve", "VERTICES : N\nARISTAS_REQ : N\nARISTAS_NOREQ : N\n", "cut off"),
        ("solve", "DIMENSION: N\nEDGE_WEIGHT_SECTION\n0 1\n", "cut off"),
        ("flowshop", "N N\n0 1 1 2\n", "expected"),
        ("flowshop", "number of jobs\nN N\n1 2\n", "expected"),
        ("reduce sat matching", "p cnf N 1\n1 0\n", "limit"),
        ("reduce sat matching", "p cnf 1 N\n1 0\n", "cut off"),
        ("reduce hamilton postman", "DIMENSION: N\nEDGE_DATA_SECTION\n1 2\n-1\n", "limit"),
        ("reduce setcover switches", "N N\n1 1\n", "cut off"),
        ("reduce setcover switches", "N 1\n1\nN 1\n", "cut off"),
    ];
    for (command, content, expected) in cases {
        for count in ["2000000000", "18446744073709551615"] {
            let words = content.split_inclusive([' ', '\n']);
            let word = |word: &str| word.replace('N', if word.trim() == "N" { count } else { "N" });
            refuses(command, words.map(word).collect::<String>(), expected);
        }
    }
}

#[test]
fn an_archive_that_unpacks_without_end_is_refused() {
    let member = |content: &[u8]| {
        let mut member = GzEncoder::new(Vec::new(), flate2::Compression::best());
        member.write_all(content).unwrap();
        member.finish().unwrap()
    };
    let endless = member(&vec![b'\n'; 1 << 20]).repeat(4096);
    for start in ["", "<osm>", r#"{"type": "FeatureCollection""#] {
        refuses("solve", [&member(start.as_bytes())[..], &endless].concat(), "limit of 512 MiB");
    }
}

#[test]
fn a_workbook_that_unfolds_without_end_is_refused() {
    let row = |rows: u32, columns: u32, content: &str| {
        format!(
            r#"<table:table-row table:number-rows-repeated="{rows}"><table:table-cell
            table:number-columns-repeated="{columns}" office:value-type="string"
            ><text:p>{content}</text:p></table:table-cell></table:table-row>"#
        )
    };
    let corners =
        (1..2000).map(|row| format!(r#"<row r="{row}"><c r="XFD{row}"><v>1</v></c></row>"#));
    let corners = format!("<row><c><v>1</v></c></row>{}", String::from_iter(corners));
    let shared = format!("<sst><si><t>{}</t></si></sst>", "x".repeat(1 << 20));
    let books = [
        ods(&row(1_000_000, 16_000, "x")),
        ods(&row(1, 16_000, "x").repeat(5000)),
        ods(&row(1000, 100, &"x".repeat(100_000))),
        ods(&row(1, 1, r#"<text:s text:c="2000000000"/>"#)),
        xlsx(&[("A", &corners)], ""),
        xlsx(&[("A", "")], r#"<sst uniqueCount="4000000000"/>"#),
        xlsx(&[("A", &r#"<row><c t="s"><v>0</v></c></row>"#.repeat(5000))], &shared),
    ];
    books.iter().for_each(|book| refuses("solve", book, "limit"));
}

#[test]
fn deep_nesting_is_refused() {
    let deep = |open: &str, close: &str| open.repeat(100_000) + &close.repeat(100_000);
    refuses("solve", format!("digraph {}", deep("{", "}")), "64 levels");
    refuses("solve", format!("digraph {{ a [label={}] }}", deep("<", ">")), "64 levels");
    refuses("solve", format!(r#"{{"models": {}}}"#, deep("[", "]")), "expected an object");
    let collections = deep(r#"{"type": "GeometryCollection", "geometries": ["#, "]}");
    refuses(
        "solve",
        format!(r#"{{"type": "FeatureCollection", "features": [{collections}]}}"#),
        "16 levels",
    );
    refuses("match", deep("[", "]"), "expected an object");
    refuses("cover", format!(r#"{{"colours": {}, "switches": []}}"#, deep("[", "]")), "a name");
}

#[test]
fn a_drawing_that_squares_its_size_is_refused() {
    let nodes: String = (0..50_000).map(|node| format!("{node} ")).collect();
    refuses("solve", format!("digraph {{ {{{nodes}}} -> {{{nodes}}} }}"), "limit");
}

#[test]
fn a_junction_with_too_many_turns_is_refused() {
    let star: String = (0..50_000).map(|leaf| format!("hub,{leaf},1\n")).collect();
    let sandbox = Sandbox::with("input", format!("node1,node2,distance\n{star}"));
    let outcome = run_under(&sandbox, "ulimit -v 1500000; ulimit -t 10", "solve input --u-turns 5");
    assert!(outcome.code == 2 && outcome.stderr.contains("limit of 20000000"), "{outcome:?}");
}

#[test]
fn a_drawing_past_the_limit_is_refused_before_it_is_parsed() {
    refuses(
        "solve",
        format!("digraph {{ {} }}", "a->b;".repeat(8_000_000)),
        "limit of 2000000 edges",
    );
    refuses(
        "solve",
        format!("digraph {{ {{ {} }} }}", "a;".repeat(16_000_000)),
        "6000000 mentions",
    );
}

#[test]
fn deep_shapes_and_elements_are_refused() {
    let deep = |open: &str, inside: &str, close: &str| {
        open.repeat(100_000) + inside + &close.repeat(100_000)
    };
    refuses(
        "solve",
        format!("WKT\n\"{}\"\n", deep("GEOMETRYCOLLECTION(", "LINESTRING(0 0,1 1)", ")")),
        "16 levels",
    );
    let collection = "010700000001000000";
    let line = "01020000000200000000000000000000000000000000000000000000000000F03F0000000000000000";
    refuses("solve", format!("geom\n{line}\n{}\n", deep(collection, line, "")), "16 levels");
    refuses("solve", format!("<kml>{}</kml>", deep("<Folder>", "", "</Folder>")), "256 levels");
}

#[test]
fn an_archive_past_the_limits_is_refused() {
    let names: Vec<_> = (0..10_001).map(|number| format!("{number}.kml")).collect();
    refuses(
        "solve",
        archive(&names.iter().map(|name| (name.as_str(), "")).collect::<Vec<_>>()),
        "10000 files",
    );
    // The directory at the end has the size of each file, 24 bytes into its entry.
    let mut bomb = archive(&[("map.geojson", "{}")]);
    let entry = bomb.windows(4).position(|bytes| bytes == b"PK\x01\x02").unwrap();
    bomb[entry + 27] = 0x40;
    refuses("solve", bomb, "limit of 512 MiB");
}
