//! Reading flow shops.

use serde_json::json;

use super::BAKERY;
use crate::sandbox::Sandbox;

const TAILLARD: &str = "\
number of jobs, number of machines, initial seed, upper bound and lower bound :
   3   2   12345   9   9
processing times :
  4  1  3
  1  3  4
";
const OR_LIBRARY: &str = " 3 2\n 0 4 1 1\n 0 1 1 3\n 0 3 1 4\n";

#[test]
fn every_format_gives_the_same_order() {
    for (name, content) in [
        ("shop.csv", BAKERY),
        ("shop.fsp", TAILLARD),
        ("shop.fsp", &TAILLARD.replace('\n', "\r\n")),
        ("shop.txt", OR_LIBRARY),
        ("shop.txt", "Three jobs\n3 2\n1 4 2 1\n1 1 2 3\n1 3 2 4"),
        ("shop.txt", "mix\tbake\n4\t1\n1\t3\n3\t4\n"),
        ("shop.txt", "4\t1\n1\t3\n3\t4\n"),
        ("shop.csv", "4,1\n1,3\n3,4\n"),
        ("shop.csv", "loaf,4,1\nbun,1,3\ntart,3,4\n"),
        ("shop.csv", "job,1,2\n7,4,1\n8,1,3\n9,3,4\n"),
        ("shop.csv", ",mix,bake\n0,4,1\n1,1,3\n2,3,4\n"),
        ("shop.csv", "ID,mix,bake,Name\n7,4,1,loaf\n8,1,3,bun\n9,3,4,tart\n"),
        ("shop.csv", "job,mix,bake,Total,note\na,4,1,5,hot\nb,1,3,4,\nc,3,4,7,\nSum,8,8,16,\n"),
        ("shop.csv", "Monday\n\nWare;mix;bake\nloaf;4,0;1\nbun;1;3\ntart;3;4\n"),
    ] {
        let answer = Sandbox::with(name, content).answer(&format!("flowshop {name}"));
        assert_eq!(
            (&answer["cost"], &answer["order"]),
            (&json!(9), &json!([1, 2, 0])),
            "{content}"
        );
    }
}

#[test]
fn guesses_about_a_table_are_announced() {
    for (content, notice) in [
        ("4,1\n1,3\n", "no header"),
        ("４,1\n1,3\n", "in this order, `M1`, `M2`;"),
        ("NaN,1\n1,3\n", "its first column as the jobs' names"),
        ("lot,mix\n4,1\n", "the first is read as a machine"),
        ("job,mix,note\nbun,1,hot\ntart,2,\n", "the column `note`"),
        ("job,mix\nbun,1\nTotal,1\n", "line 3: `Total,1` holds sums"),
        ("job,mix,due\nbun,1,9\n", "in this order, `mix`, `due`; --machines"),
    ] {
        let outcome = Sandbox::with("shop.csv", content).run("flowshop shop.csv");
        assert!(outcome.code == 0 && outcome.stderr.contains(notice), "{outcome:?}");
    }
}

#[test]
fn a_flag_for_the_other_kind_of_file_is_refused() {
    let sandbox = Sandbox::with("shop.csv", BAKERY);
    sandbox.write("shop.fsp", TAILLARD);
    sandbox.write("shop.txt", OR_LIBRARY);
    sandbox.refuses("flowshop shop.csv --instance 1", &["--instance"]);
    for benchmark in ["shop.fsp", "shop.txt"] {
        sandbox.refuses(&format!("flowshop {benchmark} --machines M1"), &["--machines"]);
        sandbox.refuses(&format!("flowshop {benchmark} --instance 2"), &["no instance `2`"]);
    }
    assert_eq!(sandbox.run("flowshop shop.csv --machines bake,mix").stderr, "");
}

#[test]
fn a_guessed_encoding_is_announced() {
    let outcome = Sandbox::with("shop.csv", b"job,mix\ncr\xeape,1\n").run("flowshop shop.csv");
    assert!(outcome.stdout.contains("crêpe") && outcome.stderr.contains("1252"), "{outcome:?}");
}

#[test]
fn a_short_first_line_is_not_passed_over() {
    for content in ["job,a\nx,1,2\ny,3,4\n", "4,1\n1,3,5\n3,4,6\n"] {
        Sandbox::with("shop.csv", content).refuses("flowshop shop.csv", &["shop.csv, line"]);
    }
}

#[test]
fn machines_are_chosen_and_ordered_by_their_titles() {
    let table = "job,bake,due,mix\nloaf,1,1 May,4\nbun,3,2 June,1\ntart,4,1 May,3\n";
    let sandbox = Sandbox::with("shop.csv", table);
    let answer = sandbox.answer("flowshop shop.csv --machines mix,bake");
    assert_eq!(
        (&answer["order"], &answer["machines"]),
        (&json!([1, 2, 0]), &json!(["mix", "bake"]))
    );
    sandbox.refuses("flowshop shop.csv", &["`1 May`", "`due`"]);
    sandbox.refuses("flowshop shop.csv --machines mix,fry", &["no column `fry`"]);
    sandbox.refuses("flowshop shop.csv --machines mix,mix", &["twice"]);
}

#[test]
fn one_of_several_instances_must_be_chosen() {
    let entry = |name, body| format!(" +++++\n\n instance {name}\n\n +++++\n A 3x2 shop\n{body}");
    let entries = entry("one", "1 2\n0 5 1 6\n") + &entry("two", OR_LIBRARY);
    let sandbox =
        Sandbox::with("named.txt", format!("Two shops.\n{entries} +++ END OF DATA +++\n"));
    sandbox.write("numbered.txt", TAILLARD.replace("1  3  4", "1  3 14") + TAILLARD);
    assert_eq!(sandbox.answer("flowshop named.txt --instance ONE")["cost"], 11);
    assert_eq!(sandbox.answer("flowshop named.txt --instance 2")["cost"], 9);
    assert_eq!(sandbox.answer("flowshop numbered.txt --instance 2")["cost"], 9);
    sandbox.refuses("flowshop named.txt", &["2 instances", "--instance", "`one`"]);
    sandbox.refuses("flowshop numbered.txt --instance 3", &["no instance `3`", "1 to 2"]);
}

#[test]
fn faults_are_named_with_their_line() {
    for (content, line, cause) in [
        ("job,a,b\nx,1,2\ny,3\n", 3, "missing"),
        ("job,a,b\nx,1,-2\n", 2, "negative"),
        ("job,a,b\nx,1,soon\n", 2, "not a number"),
        ("a,b\n1,2\n1O,3\n", 3, "not a number"),
        ("job,a,b\n", 1, "no job"),
        ("job,machine,time\n1,1,5\n", 1, "a column for each machine"),
        (&TAILLARD.replace("  1  3  4\n", ""), 4, "cut off after 1 of 2 machines"),
        (&TAILLARD.replace("4  1  3", "4  1"), 4, "found 2 numbers"),
        (&format!("{TAILLARD}7 7 7\n"), 6, "beyond the 2 machines"),
        (&OR_LIBRARY.replace("0 1 1 3", "1 1 0 3"), 3, "in their order"),
        (&OR_LIBRARY.replace("3 2", "99999999999999 2"), 4, "cut off after 3"),
        (&OR_LIBRARY.replace("3 2", "0 2"), 1, "the number of jobs"),
    ] {
        let place = format!("shop.txt, line {line}:");
        Sandbox::with("shop.txt", content).refuses("flowshop shop.txt", &[&place, cause]);
    }
}
