//! The published formats of capacitated arc routing.

use serde_json::{Value, json};

use crate::sandbox::Sandbox;

const VALENCIA: &str = include_str!("../../samples/network/carp-valencia.dat");
const ROWS: &str = include_str!("../../samples/network/carp-rows.txt");
const MIXED: &str = include_str!("../../samples/network/carp-mixed.txt");

#[track_caller]
fn solve(content: &str, flags: &str) -> Value {
    let sandbox = Sandbox::with("input", content);
    let answer = sandbox.answer(&format!("solve input {flags} -o answer.json"));
    assert_eq!(sandbox.answer("check input answer.json")["valid"], true);
    answer
}

#[test]
fn each_dialect_gives_its_depot_and_capacity() {
    let english = [
        ("VERTICES", "NODES"),
        ("LISTA_ARISTAS_REQ :", "EDGE_REQ_LIST :"),
        ("LISTA_ARISTAS_NOREQ :", "----\nEDGE_NOREQ_LIST :"),
        ("CAPACIDAD", "CAPACITY"),
        ("coste", "cost"),
        ("demanda", "demand"),
        ("DEPOSITO", "DEPOT"),
    ];
    let english = english.iter().fold(VALENCIA.to_owned(), |text, (a, b)| text.replace(a, b));
    for content in [VALENCIA, ROWS, &english, &ROWS.replace('\n', "\r\n")] {
        let answer = solve(content, "");
        assert_eq!((&answer["cost"], &answer["notices"]), (&json!(64), &Value::Null), "{content}");
    }
}

#[test]
fn flags_take_the_place_of_what_the_file_states() {
    for (flags, cost) in [("--capacity 3", 44), ("--start 1", 24), ("--outing-cost 1", 66)] {
        assert_eq!(solve(VALENCIA, flags)["cost"], cost, "{flags}");
    }
    Sandbox::with("input", VALENCIA).refuses("solve input --open", &["a file with a depot"]);
}

#[test]
fn an_answer_without_a_request_is_held_to_the_fleet_of_the_file() {
    for (flags, kinds) in [("", json!([])), ("--capacity 3", json!(["overloaded"]))] {
        let (sandbox, mut answer) = (Sandbox::with("input", VALENCIA), solve(VALENCIA, flags));
        answer.as_object_mut().unwrap().remove("request");
        sandbox.write("answer.json", answer.to_string());
        let finding = sandbox.run("check input answer.json --format json").json();
        let faults = finding["named_faults"].as_array().unwrap().iter();
        assert_eq!(faults.map(|fault| fault["kind"].clone()).collect::<Value>(), kinds);
    }
}

#[test]
fn dumping_is_charged_at_the_sites_or_else_for_each_outing() {
    // One street and the site beside the depot, then the other street and the site at its end.
    let answer = solve(MIXED, "");
    assert_eq!(answer["cost"], (20 + 2 + 1) + 100 + (1 + 2 + 30) + 100 + 4);
    assert_eq!(answer["request"]["max_length"], 500);

    let answer = solve(&MIXED.replace("DUMPING_SITES : -4,3\n", ""), "");
    assert_eq!(answer["cost"], (20 + 2 + 100) + (2 + 30 + 4 + 100));
    assert_eq!(answer["request"]["max_length"], Value::Null);
}

#[test]
fn info_and_convert_carry_the_amounts_and_tell_the_fleet() {
    let sandbox = Sandbox::with("input", MIXED);
    let flags = "--start 1 --capacity 10 --max-length 500 --refill-cost 100 --refill -4 --refill 3 \
                 --final-refill";
    let info = sandbox.answer("info input");
    assert_eq!([&info["demand"], &info["required_cost"]], [12, 50]);
    assert_eq!(info["fleet"], flags);
    let converted = sandbox.run("convert input");
    assert!(converted.stderr.contains(flags), "{converted:?}");
    let table = "from,to,cost,reverse_cost,required,demand,service_cost\n\
                 1,2,2,2,1,6,20\n1,'-4,1,1,0,0,\n2,3,3,,1,6,30\n3,1,4,,0,0,\n";
    assert_eq!(converted.stdout, table);
    assert_eq!(solve(table, flags)["cost"], solve(MIXED, "")["cost"]);
}

#[test]
fn a_fault_is_named_with_its_line() {
    #[rustfmt::skip]
    let faults = [
        (VALENCIA, "4 demanda 1", "4 demanda -1", "line 12: the demand -1 is negative"),
        (VALENCIA, "4 demanda 1", "4", "line 12: the demand of a required link is missing"),
        (VALENCIA, "4 demanda 1", "4 7 demanda 1", "line 12: expected `cost`"),
        (VALENCIA, "coste 10", "coste 10 demanda 1", "line 15: a link with a demand is listed"),
        (VALENCIA, "CAPACIDAD : 2", "CAPACIDAD : 0", "line 7: the capacity must be above zero"),
        (VALENCIA, "VEHICULOS", "CAPACIDAD", "line 7: `CAPACIDAD` is given twice"),
        (VALENCIA, ":   5", ": 6", "line 16: no link ends at vertex 6"),
        (VALENCIA, " DEPOSITO :   5", "", "line 15: the depot is missing"),
        (ROWS, "1\t4\t5\t1\nEND", "", "line 12: the file is cut off"),
        (ROWS, "5\t1\n", "5\n", "line 13: cut off: expected a demand"),
        (MIXED, "-4,3", "-4,9", "line 20: no link ends at vertex 9"),
        (MIXED, "COST : 100", "COST : -1", "line 9: the dumping cost is negative"),
    ];
    for (content, right, wrong, message) in faults {
        let sandbox = Sandbox::with("input", content.replace(right, wrong));
        sandbox.refuses("info input", &[&format!("input, {message}")]);
    }
}

#[test]
fn a_miscount_and_an_unknown_key_get_notices() {
    let content = ROWS.replace("EDGES: 3", "EDGES: 4\nSHIFT: 8");
    let notices = Sandbox::with("input", content).run("info input").stderr;
    assert!(notices.contains("announces 4 required edges and has 3"), "{notices}");
    assert!(notices.contains("`SHIFT` is not read"), "{notices}");
}
