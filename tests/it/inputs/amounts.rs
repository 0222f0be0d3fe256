//! The columns `demand` and `service_cost`.

use serde_json::json;

use crate::sandbox::Sandbox;

/// A ring of two one-way streets, which costs 7, with a further column.
fn ring(title: &str, [first, second]: [&str; 2]) -> Sandbox {
    Sandbox::with("input", format!("from,to,cost,{title}\nA,B,3,{first}\nB,A,4,{second}\n"))
}

#[test]
fn demands_add_up_exactly_and_a_blank_is_none() {
    let sandbox = ring("Demand (t)", ["0.1", "0.2"]);
    let outings = sandbox.answer("solve input --start A --capacity 0.3")["outings"].take();
    assert_eq!((&outings[0]["load"], &outings[1]), (&json!(0.3), &json!(null)));
    assert_eq!(sandbox.answer("solve input --start A --capacity 0.29")["cost"], 14);
    assert_eq!(ring("demand", ["", "2"]).answer("info input")["demand"], 2);
}

#[test]
fn a_capacity_below_the_unit_of_the_demands_still_serves_those_of_none() {
    let sandbox = ring("demand", ["0", "1"]);
    let answer = sandbox.answer("solve input --start A --capacity 0.5 --partial");
    assert_eq!((&answer["cost"], &answer["left_out"]), (&json!(7), &json!([1])));
}

#[test]
fn a_service_cost_may_be_finer_than_the_costs_and_a_blank_is_that_of_travel() {
    let sandbox = ring("service_cost", ["5.25", ""]);
    assert_eq!(sandbox.answer("solve input")["cost"], 9.25);
    assert_eq!(sandbox.answer("solve input --column service_cost=")["cost"], 7);
}

#[test]
fn an_odd_column_is_a_notice_until_it_is_needed() {
    for (title, flag) in [("demand", "--capacity 1"), ("service_cost", "--vehicles 1")] {
        for (value, fault) in [("high", "not a number"), ("-1", "negative"), ("1e30", "too large")]
        {
            let sandbox = ring(title, ["1", value]);
            let answer = sandbox.answer("solve input --max-length 7 --start A -o steps.csv");
            assert_eq!(answer["cost"], 7);
            assert!(answer["notices"].to_string().contains(fault), "{answer}");
            assert!(sandbox.read("steps.csv").contains(value));
            for flags in [flag, &format!("--column {title}={title}")] {
                sandbox.refuses(&format!("solve input {flags}"), &["input, line 3", title, fault]);
            }
        }
    }
    let twice = ring("demand (kg),demand (l)", ["1,2", "3,4"]);
    assert_eq!(twice.answer("solve input")["cost"], 7);
    twice.refuses("solve input --capacity 9", &["mean the same"]);
}

#[test]
fn the_only_costs_of_a_table_are_those_of_travel() {
    let sandbox = Sandbox::with("input", "from,to,service_cost\nA,B,3\nB,A,4\n");
    let table = "from,to,cost,reverse_cost,required\nA,B,3,,1\nB,A,4,,1\n";
    assert_eq!(sandbox.run("convert input").stdout, table);
}

#[test]
fn an_answer_from_before_service_costs_passes_its_check() {
    let sandbox = ring("service_cost", ["5", "6"]);
    let mut answer = sandbox.answer("solve input --column service_cost=");
    for (edition, code) in [(2, 0), (3, 1)] {
        answer["request"]["edition"] = json!(edition);
        sandbox.write("answer.json", answer.to_string());
        assert_eq!(sandbox.run("check input answer.json").code, code);
    }
}

#[test]
fn convert_writes_the_amounts_once_under_their_usual_titles() {
    let sandbox = ring("tons,street,Service Cost", ["0.5,High,", ",Low,6"]);
    let table = "from,to,cost,reverse_cost,required,demand,service_cost,street\n\
                 A,B,3,,1,0.5,,High\nB,A,4,,1,0,6,Low\n";
    assert_eq!(sandbox.run("convert input --column demand=tons").stdout, table);
    assert_eq!(Sandbox::with("input", table).run("convert input").stdout, table);
}

#[test]
fn the_two_rows_of_a_street_from_osmnx_load_once() {
    let table = "u,v,key,osmid,oneway,length,demand\n1,2,0,9,False,5,2\n2,1,0,9,False,5,2\n";
    assert_eq!(Sandbox::with("input", table).answer("info input")["demand"], 2);
}
