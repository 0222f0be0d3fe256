//! What people write round and between the rows of a table.

use serde_json::Value;

use crate::sandbox::Sandbox;

const LINKS: &str = "from,to,cost,street\nA,B,1.5,Mill Road\nB,A,2,Quay\n";
const GRAPH: &str = "from,to\na,b\nb,c\nMill Road,\n";
const JOBS: &str = "job,cut,weld\nA,3,1\nB,1,4\nC,2,2\n";

/// The cost, and the notices.
fn run(command: &str, content: &str) -> (Value, String) {
    let sandbox = Sandbox::with("in.csv", content);
    sandbox.write("graph.csv", "from,to\na,b\n");
    let outcome = sandbox.run(&format!("{command} in.csv --format json"));
    (outcome.json()["cost"].take(), outcome.stderr)
}

#[test]
fn rows_that_are_no_data_are_named_and_not_read() {
    let points = "vertex,x,y\na,1,2\nb,2,3\n";
    for (command, clean) in [
        ("solve", LINKS),
        ("extend", GRAPH),
        ("flowshop", JOBS),
        ("extend graph.csv --points", points),
    ] {
        let (header, rows) = clean.split_once('\n').unwrap();
        let (blanks, rule) =
            (",".repeat(header.matches(',').count()), header.replace(char::is_alphabetic, "-"));
        for (content, notice) in [
            (format!("{clean}\nSource: survey 2024\n"), "is a footer"),
            (
                format!("{clean}{blanks}\nSource: survey{blanks}\n© Town hall{blanks}\n"),
                "is a footer",
            ),
            (format!("{clean}(3 rows)"), "is a footer"),
            (format!("{header}\n# checked in May\n{rows}"), "is a comment"),
            (
                clean.replacen('\n', &format!("\n\u{feff}{}\n", header.to_uppercase()), 2),
                "repeats the header",
            ),
            (format!("{header}\n{blanks}(min)\n{rows}"), "holds units"),
            (format!("{header}\n{rule}\n{rows}"), "holds units"),
            (format!("```csv\n{clean}```\n"), ""),
        ] {
            let (cost, notices) = run(command, &content);
            assert_eq!(cost, run(command, clean).0, "{content}");
            assert!(notices.contains(notice), "{content}: {notices}");
        }
    }
}

#[test]
fn sums_are_neither_links_nor_jobs_nor_machines() {
    for sums in ["Total,,3.5,", ",,3.5,Sum:", ",,3.5,", "Total,-,3.5,", "SUM,SUM,3.5,"] {
        let (cost, notices) = run("solve", &format!("{LINKS}{sums}\n"));
        assert!(cost == 3.5 && notices.contains("line 4"), "{sums}: {notices}");
    }
    for sums in ["Total:,6,7", ",6,7", "Sum of all,6,7", "Subtotal (min),1,1", "Average,2,2.3"] {
        assert_eq!(run("flowshop", &format!("{JOBS}{sums}\n")).0, 9, "{sums}");
    }
    for title in ["Total (min)", "total time"] {
        assert_eq!(
            run("flowshop", &format!("job,cut,weld,{title}\nA,3,1,4\nB,1,4,5\nC,2,2,4\n")).0,
            9
        );
    }
    let (cost, notices) = run("flowshop", &format!("{JOBS}D,6,7\n"));
    assert!(cost != 9 && notices.contains("job `D` are the sums"), "{notices}");
    Sandbox::with("in", format!("{LINKS},,9,\n"))
        .refuses("solve in", &["line 4", "`from` is missing"]);
}

#[test]
fn rows_that_only_look_like_asides_are_read() {
    assert_eq!(run("solve", &format!("{LINKS}\nB,Total,1\nTotal,B,1,note: new\n")).0, 5.5);
    assert_eq!(run("solve", "from,to,cost,street\nA,Mill Road,1,x\n\nMill Road,A,2\n").0, 3);
    assert_eq!(run("solve", "from,to,cost\nA,B,1\nB,Total,1\nTotal,A,2\n").0, 4);
    assert_eq!(run("extend", "u,v\nu,v\nv,w\n").0, 1);
    assert_eq!(run("extend", "from,to\nm,s\n1,2\n2,1\n3,\nsum,\n").0, 4);
}

#[test]
fn a_stray_quotation_mark_swallows_no_rows_in_silence() {
    let sandbox =
        Sandbox::with("in", "from,to,cost,street\nA,B,1,\"Mill\nB,C,2,x\nC,A,2,\"Quay\"\n");
    sandbox.refuses("solve in", &["line 2", "quotation mark is never closed"]);
    let (_, notices) = run("solve", "from,to,cost,street\nA,A,1,\"Mill\nA,A,2,5\"\n");
    assert!(notices.contains("makes one row of several lines"), "{notices}");
    assert!(!run("solve", "from,to,cost,street\nA,A,1,\"Mill\nRoad\"\n").1.contains("quotation"));
}

#[test]
fn names_that_look_the_same_are_one_and_keep_their_first_spelling() {
    for [first, second] in
        [["Cafe\u{301}", "Caf\u{e9}"], ["Mill Road", "Mill\u{a0}Road"], ["Ａ１", "A1"]]
    {
        let sandbox = Sandbox::with("in", format!("from,to,cost\n{first},b,1\nb,{second},２\n"));
        let outcome =
            sandbox.command("solve in --format json --start").arg(second).output().unwrap();
        let answer: Value = serde_json::from_slice(&outcome.stdout).unwrap();
        assert_eq!((&answer["cost"], &answer["tour"][1]["to"]), (&3.into(), &first.into()));
        assert_eq!(sandbox.answer("extend in")["cost"], 0);
    }
    for other in ["MARKET", "Market."] {
        let (_, notices) = run("solve", &format!("from,to,cost\nMarket,b,1\nb,{other},1\n"));
        assert!(notices.contains(&format!("`Market` and `{other}` are read as two")), "{notices}");
    }
}

#[test]
fn a_table_has_one_decimal_mark() {
    assert_eq!(run("solve", "from,to,cost,reverse_cost\na,b,\"1.200,5\",1.200\n").0, 2400.5);
    assert_eq!(run("solve", "from;to;cost;latitude\na;a;1.200;50.12345\n").0, 1.2);
    assert_eq!(run("solve", "from;to;cost;latitude\na;a;1.200;50,12345\n").0, 1200);
}

#[test]
fn json_may_have_comments_and_trailing_commas() {
    let line = r#"{"type": "LineString", /* "a" */ "coordinates": [["0", 0], [0.001, 0],], }"#;
    assert_eq!(run("solve", &format!("```json\n// a street\n{line}\n```")).0, 222.4);
    let broken = format!("/* two\nlines */\n{}", line.replace("0.001", "NaN"));
    Sandbox::with("in", broken).refuses("solve in", &["line 3", "two or more numbers"]);
}

#[test]
fn an_edge_list_may_name_its_ends_in_a_comment() {
    assert_eq!(run("solve", "# Nodes: 3\n# FromNodeId\tToNodeId\n0\t1\n1\t2\n2\t0\n").0, 3);
}
