//! What is handed to the drivers, and the layers for the office.

use serde_json::{Value, json};

use super::{of_outings, unit_demands};
use crate::maps::osm;
use crate::sandbox::Sandbox;

/// One outing serves Ash Street. The other serves Oak and Elm, and refills at their corner in between.
/// All of it is driven at 10 m/s, and served at 5 m/s.
const FLAGS: &str = "--start 10 --max-time 200s --speed 36 --service-speed 18 --capacity 0.31 \
                     --refill 20 --refill-cost 10s";

/// Writes some files of that plan. Returns the answer too, and the number of the outing that refills.
fn plan(outputs: &str) -> (Sandbox, Value, usize) {
    let streets = ["10 20 highway=service", "20 22 name=Oak", "20 50 name=Elm", "10 13 name=Ash"];
    let sandbox = Sandbox::with("map", osm(&streets));
    let answer = sandbox.answer(&format!("solve map {FLAGS} {outputs}"));
    let refills = of_outings(&answer, "refills");
    assert!(refills == json!([0, 1]) || refills == json!([1, 0]), "{answer}");
    let number = if refills[0] == 1 { 1 } else { 2 };
    (sandbox, answer, number)
}

/// The text of each element with this name, within one of the `parent`'s name.
fn texts(xml: &str, parent: &str, name: &str) -> Vec<String> {
    let document = roxmltree::Document::parse(xml).unwrap();
    let parents = document.descendants().filter(|node| node.has_tag_name(parent));
    let elements = parents.flat_map(|node| node.children()).filter(|node| node.has_tag_name(name));
    elements.map(|node| node.text().unwrap().into()).collect()
}

#[test]
fn the_answer_and_the_summary_have_time_distance_and_load() {
    let (sandbox, answer, number) = plan("-o plan.txt -o plan.json");
    let figure = |field: &str| answer["outings"][number - 1][field].as_f64().unwrap();
    assert_eq!([figure("length").round(), (figure("load") * 1000.0).round()], [1200.0, 500.0]);
    // Serving takes 100 s, travel 70 s and the refill 10 s.
    assert_eq!(figure("seconds"), 180.0);
    let line = format!("outing {number}     ");
    let summary = sandbox.read("plan.txt");
    let line = summary.lines().find(|text| text.starts_with(&line)).unwrap();
    assert!(line.ends_with(" 3 min, 1.20 km, load 0.50 km, 1 refill"), "{summary}");
    assert_eq!(sandbox.answer("check map plan.json")["faults"], json!([]));
}

#[test]
fn each_driver_gets_a_track_with_the_refills() {
    let (sandbox, _, number) = plan("-o all.gpx -o shift-{outing}.gpx");
    let [all, own, other] =
        ["all".into(), format!("shift-{number}"), format!("shift-{}", 3 - number)]
            .map(|name: String| sandbox.read(&format!("{name}.gpx")));
    assert_eq!(texts(&all, "trk", "name"), ["map 1", "map 2"]);
    assert_eq!(texts(&own, "trk", "name"), [format!("map {number}")]);
    for gpx in [&all, &own] {
        assert_eq!(texts(gpx, "wpt", "name"), [format!("Refill 1 of outing {number}")]);
    }
    assert_eq!(texts(&other, "wpt", "name"), [""; 0]);
    assert!(own.lines().chain(other.lines()).all(|line| all.contains(line)));
    assert!(!sandbox.path("shift-3.gpx").exists());
}

#[test]
fn each_driver_gets_a_page_of_cues_with_the_refills() {
    let (sandbox, _, number) = plan("-o all.txt -o shift-{outing}.txt -o shift-{outing}.csv");
    let (all, own) = (sandbox.read("all.txt"), sandbox.read(&format!("shift-{number}.txt")));
    let pages: Vec<_> = all.split("\x0c\n").collect();
    assert_eq!((pages.len(), pages[number]), (3, &*own));
    assert!(
        own.starts_with(&format!("Outing {number} of 2\nbase         0.000000,0.000899")),
        "{own}"
    );
    assert!(own.contains("1.20 km, load 0.50 km, 1 refill") && own.contains("/copyright"), "{own}");
    assert_eq!((own.matches("REFILL").count(), own.matches("(travel only)").count()), (1, 4));
    let refills = [
        "500 m  REFILL 1      after a load of 0.20 km",
        "700 m  REFILL 1      after a load of 0.30 km",
    ];
    assert!(refills.iter().any(|line| own.contains(line)), "{own}");

    let table = sandbox.read(&format!("shift-{number}.csv"));
    let cells = |column| table.lines().map(move |row| row.split(',').nth(column).unwrap());
    assert!(cells(0).skip(1).all(|outing| outing == number.to_string()), "{table}");
    assert_eq!(cells(8).filter(|&cell| cell != "0").collect::<Vec<_>>(), ["refill", "1"]);
}

#[test]
fn the_layers_have_the_outings_and_the_refills() {
    let (sandbox, answer, number) = plan("-o plan.geojson -o plan.gpkg -o plan.kml");
    let layers: Value = serde_json::from_str(&sandbox.read("plan.geojson")).unwrap();
    let values = |layer: &Value, key: &str| -> Vec<Value> {
        layer["features"].as_array().unwrap().iter().map(|f| f["properties"][key].clone()).collect()
    };
    let numbers = |values: &[Value]| Vec::from_iter(values.iter().map(Value::as_f64));
    for key in ["length", "seconds", "load", "refills"] {
        let stated = of_outings(&answer, key);
        assert_eq!(numbers(&values(&layers["outings"], key)), numbers(stated.as_array().unwrap()));
    }
    assert_eq!(values(&layers["refills"], "outing"), [number]);
    let step = values(&layers, "refill").iter().position(|refill| refill == true).unwrap();
    let line = layers["features"][step]["geometry"]["coordinates"].as_array().unwrap();
    assert_eq!(line.last(), Some(&layers["refills"]["features"][0]["geometry"]["coordinates"]));

    let database = rusqlite::Connection::open(sandbox.path("plan.gpkg")).unwrap();
    let ask = |query| database.query_row(query, [], |row| row.get::<_, f64>(0)).unwrap().round();
    assert_eq!(ask("SELECT sum(length) FROM outings"), 1800.0);
    assert_eq!(ask("SELECT sum(seconds) FROM route WHERE service"), 160.0);
    assert_eq!(ask("SELECT 1000 * sum(load) FROM route"), 800.0);
    assert_eq!(ask("SELECT outing FROM refills"), number as f64);

    let kml = sandbox.read("plan.kml");
    assert_eq!(texts(&kml, "Placemark", "styleUrl"), ["#route-0", "#route-1"]);
    assert!(texts(&kml, "Placemark", "description")[number - 1].ends_with("0.50 km, 1 refill"));
    assert_eq!(texts(&kml, "Point", "coordinates").len(), 1);
}

#[test]
fn each_outing_on_a_link_table_gets_its_steps() {
    let sandbox = Sandbox::with("links.csv", unit_demands("A>B 1, B>A 2"));
    sandbox.answer("solve links.csv --start A --capacity 1 --refill B -o {outing}.csv");
    let table = "step,from,to,link,service,cost,total,outing,load,refill,demand\n\
                 0,A,B,0,1,1,1,1,1,1,1\n1,B,A,1,1,2,3,1,1,0,1\n";
    assert_eq!(sandbox.read("1.csv"), table);
}

#[test]
fn no_outing_is_written_unless_all_can_be() {
    let sandbox = Sandbox::with("2.csv", unit_demands("A-B 1, A-C 1"));
    let solve = "solve 2.csv --start A --capacity 1 -o";
    sandbox.refuses(&format!("{solve} {{outing}}.json"), &["holds all outings"]);
    sandbox.refuses(&format!("{solve} nowhere/{{outing}}.csv"), &["nowhere/1.csv"]);
    let outcome = sandbox.run(&format!("{solve} {{outing}}.csv"));
    assert!(outcome.code == 2 && outcome.stderr.contains("it is the input"), "{outcome:?}");
    assert!(!sandbox.path("1.csv").exists());
}
