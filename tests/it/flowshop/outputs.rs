//! Writing schedules.

use roxmltree::Document;
use serde_json::json;

use super::BAKERY;
use crate::sandbox::Sandbox;

#[test]
fn every_output_has_the_start_times() {
    let sandbox = Sandbox::with("shop.csv", BAKERY);
    let answer = sandbox.answer("flowshop shop.csv -o starts.csv -o summary.txt");
    let tart = json!({"job": 2, "name": "tart", "start": 1, "end": 8, "starts": [1, 4]});
    assert_eq!((&answer["status"], &answer["schedule"][1]), (&json!("optimal"), &tart));
    assert_eq!(
        sandbox.read("starts.csv"),
        "job,name,start,end,start on mix,start on bake\n1,bun,0,4,0,1\n2,tart,1,8,1,4\n0,loaf,4,9,4,8\n"
    );
    assert!(sandbox.read("summary.txt").ends_with("    1      8  tart\n    4      9  loaf\n"));
}

#[test]
fn decimal_times_add_up_exactly() {
    let answer = Sandbox::with("shop.csv", "job,a,b\nx,0.1,0.2\n").answer("flowshop shop.csv");
    assert_eq!(
        (&answer["cost"], &answer["schedule"][0]["starts"]),
        (&json!(0.3), &json!([0, 0.1]))
    );
}

#[test]
fn a_budget_is_decided() {
    let sandbox = Sandbox::with("shop.csv", BAKERY);
    assert_eq!(sandbox.answer("flowshop shop.csv --budget 9")["cost"], 9);
    assert_eq!(sandbox.answer("flowshop shop.csv --budget 8 -o gantt.svg")["status"], "infeasible");
    assert!(sandbox.read("gantt.svg").contains("budget"));
}

#[test]
fn the_chart_draws_each_operation_to_scale() {
    let chart = Sandbox::with("shop.csv", BAKERY).run("flowshop shop.csv --format svg").stdout;
    let chart = Document::parse(&chart).unwrap();
    let bar = |tooltip: &str| {
        let title = chart.descendants().find(|node| node.text() == Some(tooltip)).expect(tooltip);
        let bar = title.parent().unwrap();
        ["x", "width", "y"].map(|name| bar.attribute(name).unwrap().parse::<f64>().unwrap())
    };
    let [origin, _, first_row] = bar("bun on mix: 0 to 1");
    let unit = (bar("loaf on bake: 8 to 9")[0] - origin) / 8.0;
    for (job, machine, start, end) in [
        ("tart", "mix", 1, 4),
        ("loaf", "mix", 4, 8),
        ("bun", "bake", 1, 4),
        ("tart", "bake", 4, 8),
    ] {
        let [x, width, y] = bar(&format!("{job} on {machine}: {start} to {end}"));
        assert!((x - origin - unit * f64::from(start)).abs() < 1.0);
        assert!((width - unit * f64::from(end - start)).abs() < 1.0);
        assert_eq!(y > first_row, machine == "bake");
    }
}

#[test]
fn names_stay_text() {
    let table = "job,<b>&amp;\n</text><script>,2\n=1+1,3\na\u{1b}[0m\u{ffff},0\n";
    let sandbox = Sandbox::with("shop.csv", table);
    let outcome = sandbox.run("flowshop shop.csv -o gantt.svg -o starts.csv");
    assert!(outcome.code == 0 && !outcome.stdout.contains('\u{1b}'), "{outcome:?}");
    assert!(sandbox.read("starts.csv").contains(",'=1+1,"));
    let chart = sandbox.read("gantt.svg");
    let chart = Document::parse(&chart).unwrap();
    for name in ["<b>&amp;", "</text><script>"] {
        assert!(chart.descendants().any(|node| node.text() == Some(name)), "{name}");
    }
}
