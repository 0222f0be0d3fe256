use serde_json::{Value, json};

use super::{read, transitions};
use crate::sandbox::Sandbox;

fn edge(id: &str, source: &str, target: &str) -> Value {
    json!({"id": id, "name": format!("e_{id}"), "sourceVertexId": source, "targetVertexId": target})
}

/// A shop and its till, which share the basket. Both use the ids `n0` and `n1`.
fn shop() -> Value {
    json!({"models": [
        {"name": "Till",
         "vertices": [{"id": "n0", "name": "v_Basket", "sharedState": "basket"},
                      {"id": "n1", "name": "v_Page"}],
         "edges": [edge("pay", "n0", "n1"), edge("back", "n1", "n0")]},
        {"name": "Shop", "startElementId": "open",
         "vertices": [{"id": "n0", "name": "v_Page"}, {"id": "n1", "sharedState": "basket"}],
         "edges": [{"id": "open", "targetVertexId": "n0", "properties": []}, edge("add", "n0", "n1")]},
    ]})
}

#[test]
fn shared_states_join_models_and_equal_names_do_not() {
    let expected = [
        "v_Basket>v_Page:e_pay",
        "v_Page>v_Basket:e_back",
        "(start)>v_Page (n0):open",
        "v_Page (n0)>v_Basket:e_add",
    ];
    assert_eq!(transitions(&shop().to_string()), expected);
    let answer = Sandbox::with("m.json", shop().to_string()).answer("solve m.json");
    assert_eq!(answer["tests"], json!([["open", "e_add", "e_pay", "e_back"]]));
    let step = &answer["tour"][2];
    assert_eq!((&step["id"], &step["model"]), (&json!("pay"), &json!("Till")));
}

#[test]
fn a_guard_gets_a_notice_and_a_cost_counts() {
    let mut model = shop();
    assert_eq!(read(&model.to_string()).unwrap().notices, [""; 0]);
    model["models"][0]["edges"][0]["guard"] = json!("items > 0");
    model["models"][0]["edges"][0]["properties"] = json!({"cost": 2.5});
    let outcome = Sandbox::with("m.json", model.to_string()).run("solve m.json --format json");
    assert!(outcome.stderr.contains("guards are not evaluated"), "{outcome:?}");
    assert_eq!(outcome.json()["cost"], 5.5);
}

#[test]
fn loose_references_are_refused() {
    let cases = [
        ("/models/0/edges/1/targetVertexId", json!("n9"), "no vertex `n9`"),
        ("/models/0/edges/1/targetVertexId", json!(null), "`targetVertexId` is missing"),
        ("/models/0/vertices/1/id", json!("n0"), "`n0` is there twice"),
        ("/models/1/startElementId", json!("x"), "start element `x`"),
        ("/models/1/edges", json!(3), "a list of edges"),
    ];
    for (place, value, expected) in cases {
        let mut model = shop();
        *model.pointer_mut(place).unwrap() = value;
        Sandbox::with("m.json", format!("{model:#}")).refuses("solve m.json", &["line", expected]);
    }
}

#[test]
fn blocked_elements_are_left_out() {
    let blocking = |place: &str, value: Value| {
        let mut model = shop();
        model.pointer_mut(place).unwrap()["properties"] = json!({"blocked": value});
        format!("/* licence */\n{model:#} // end")
    };
    assert_eq!(transitions(&blocking("/models/0/edges/0", json!(false))).len(), 4);
    assert_eq!(transitions(&blocking("/models/0/edges/0", json!(true))).len(), 3);
    let file = read(&blocking("/models/0/vertices/1", json!(true))).unwrap();
    assert_eq!(file.network.links().len(), 2);
    assert!(file.notices[0].contains("`e_pay`, `e_back`"), "{:?}", file.notices);
    assert!(
        read(&blocking("/models/1/edges/0", json!(true)))
            .unwrap_err()
            .to_string()
            .contains("blocked")
    );
}

#[test]
fn one_start_is_enough_and_an_unknown_source_is_none() {
    let mut model = shop();
    model["models"][0]["startElementId"] = json!("open");
    model["models"][1]["edges"][0]["sourceVertexId"] = json!("Start");
    assert_eq!(transitions(&model.to_string()), transitions(&shop().to_string()));
    assert_eq!(Sandbox::with("m.json", model.to_string()).answer("solve m.json")["cost"], 4);
}

#[test]
fn a_drawing_from_yed_is_a_model_and_models_may_be_in_several_files() {
    let drawing = include_str!("../../samples/network/yed.graphml");
    assert_eq!(transitions(drawing), ["(start)>v_Off:e_Plug", "v_Off>v_On:e_On"]);
    assert!(read(drawing).unwrap().notices.concat().contains("1 of the transitions"));

    let sandbox = Sandbox::with("lamp.graphml", drawing);
    let dimmer = json!({"vertices": [{"id": "n0", "sharedState": "ON"}], "edges": [edge("dim", "n0", "n0")]});
    sandbox.write("dimmer.json", json!({"models": [dimmer]}).to_string());
    let answer = sandbox.answer("solve dimmer.json lamp.graphml -o tests.json");
    assert_eq!(answer["tests"], json!([["e_Plug", "e_On", "e_dim"]]));
    assert_eq!(sandbox.answer("check dimmer.json lamp.graphml tests.json")["valid"], true);
    sandbox.write("links.csv", "from,to,cost\nA,A,1\n");
    sandbox.refuses("solve dimmer.json links.csv", &["links.csv", "several files"]);
}
