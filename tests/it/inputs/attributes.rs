//! The same attributes give the same links, whether a table, a layer or a graph holds them.

use serde_json::{Map, Value, json};

use crate::sandbox::Sandbox;

/// The rows under a header, both split by `|`, as the links of a path: in a table, a layer, a table
/// with shapes, and an undirected graph.
fn holders(header: &str, rows: &[&str]) -> [String; 4] {
    let cell = |cell: &str| format!("\"{}\"", cell.replace('"', "\"\""));
    let mut table = format!("from,to,{}\n", header.replace('|', ","));
    let mut shapes = table.replacen("from,to", "WKT", 1);
    let (mut features, mut edges) = (Vec::new(), String::new());
    for (from, row) in rows.iter().enumerate() {
        let (to, cells) = (from + 1, row.split('|').map(cell).collect::<Vec<_>>().join(","));
        table += &format!("{from},{to},{cells}\n");
        shapes += &format!("\"LINESTRING ({from} 0, {to} 0)\",{cells}\n");
        let pairs = || header.split('|').zip(row.split('|'));
        let value = |cell: &str| {
            if cell.is_empty() { Value::Null } else { cell.parse().unwrap_or(json!(cell)) }
        };
        let properties: Map<_, _> =
            pairs().map(|(title, cell)| (title.into(), value(cell))).collect();
        let geometry = json!({"type": "LineString", "coordinates": [[from, 0], [to, 0]]});
        features.push(json!({"type": "Feature", "properties": properties, "geometry": geometry}));
        let data: String =
            pairs().map(|(key, cell)| format!("<data key='{key}'>{cell}</data>")).collect();
        edges += &format!("<edge source='{from}' target='{to}'>{data}</edge>");
    }
    let layer = json!({"type": "FeatureCollection", "features": features}).to_string();
    [
        table,
        layer,
        shapes,
        format!("<graphml><graph edgedefault='undirected'>{edges}</graph></graphml>"),
    ]
}

/// Each link as `>2`, `<2` or `2/3` by its directions and costs, with `?` if it is optional. Also
/// the notices.
fn links(content: &str, flags: &str) -> (String, String) {
    let outcome = Sandbox::with("input", content).run(&format!("convert input {flags}"));
    assert_eq!(outcome.code, 0, "{content}: {outcome:?}");
    let link = |line: &str| {
        let [from, to, cost, back, required, ..] = line.split(',').collect::<Vec<_>>()[..] else {
            panic!("{line}")
        };
        let costs = if back.is_empty() {
            format!("{}{cost}", if from < to { '>' } else { '<' })
        } else {
            format!("{cost}/{back}")
        };
        costs + if required == "1" { "" } else { "?" }
    };
    (outcome.stdout.lines().skip(1).map(link).collect::<Vec<_>>().join(" "), outcome.stderr)
}

#[track_caller]
fn assert_read(holders: &[String], flags: &str, expected: &str, notice: &str) {
    for content in holders {
        let (links, notices) = links(content, flags);
        assert_eq!(links, expected, "{content}");
        assert!(notices.contains(notice), "{content}: no {notice:?} in {notices:?}");
    }
}

#[test]
fn each_makers_codes_give_directions() {
    let cases: [(&str, &[&str], &str); 10] = [
        ("cost|oneway", &["1|yes", "1|-1", "1|no", "1|"], ">1 <1 1/1 1/1"),
        ("cost|One_Way", &["1|1.0", "1|-1.0", "1|0.0", "1|nan"], ">1 <1 1/1 1/1"),
        ("cost|oneway", &["1|F", "1|T", "1|B"], ">1 <1 1/1"),
        ("cost|oneway", &["1|t", "1|f"], ">1 1/1"),
        ("cost|ONEWAY", &["1|FT", "1|TF", "1|N"], ">1 <1 1/1"),
        (
            "cost|one_way|oneway",
            &["1|1|YES", "1|-1|REVERSED", "1|2|NO", "1|0|UNKNOWN"],
            ">1 <1 1/1 1/1",
        ),
        ("cost|oneway", &["1|[true, false]", "1|['no', 'no']", "1|yes;no"], ">1 1/1 >1"),
        ("weight|two_way", &["1|yes", "1|no"], "1/1 >1"),
        ("cost|Dir", &["1|forward", "1|backward", "1|both"], ">1 <1 1/1"),
        (
            "cost|other_tags",
            &[r#"1|"oneway"=>"-1""#, r#"1|"junction"=>"roundabout""#, "1|"],
            "<1 >1 1/1",
        ),
    ];
    for (header, rows, expected) in cases {
        assert_read(&holders(header, rows), "", expected, "");
    }
    assert_read(
        &holders("cost|oneway", &["1|FT", "1|", "1|N"]),
        "",
        ">1 1/1",
        "`N` in `oneway` closes",
    );
    assert_read(&holders("cost|oneway", &["1|T", "1|F"]), "", ">1 1/1", "read as true and false");
}

#[test]
fn a_negative_cost_closes_its_direction_as_in_pgrouting() {
    assert_read(
        &holders("cost|reverse_cost", &["1|2", "1|-1", "-1|2", "-1|-1"]),
        "",
        "1/2 >1 <2",
        "closed",
    );
    // In an undirected graph alone, an edge is two-way until it says otherwise.
    assert_read(&holders("cost|reverse_cost", &["1|2", "1|"])[..3], "", "1/2 >1", "");
    let mixed = holders(
        "metres|cost|reverse_cost|cost_s|reverse_cost_s",
        &["50|1|1|4|5", "60|1|-1|4|-4", "70|-1|1|-4|6"],
    );
    assert_read(&mixed, "--column cost=metres", "50/50 >60 <70", "`reverse_cost` goes with `cost`");
    assert_read(&mixed, "--column cost=cost_s", "4/5 >4 <6", "");
}

#[test]
fn blanks_among_yeses_are_noes() {
    assert_read(&holders("cost|oneway|Required", &["1|no|x", "1|no|"])[..3], "", "1/1 1/1?", "");
    assert_read(&holders("cost|oneway|optional", &["1|no|no", "1|no|yes"]), "", "1/1 1/1?", "");
    assert_read(&holders("cost|oneway|required", &["1|no|0"]), "--column required=", "1/1", "");
}

#[test]
fn a_title_that_looks_as_if_it_had_a_role_is_named() {
    let all = holders("cost|oneway|Direction|Plough|TravelMinutes", &["1|no|-1|0|7", "2|no|1|1|8"]);
    for notice in [
        "`Direction` may give directions",
        "`Plough` may give what to serve",
        "not from `TravelMinutes`",
    ] {
        assert_read(&all, "", "1/1 2/2", notice);
    }
    let flags = "--column oneway=direction --column required=plough --column cost=TravelMinutes";
    assert_read(&all, flags, "<7? >8", "");
    for content in all {
        let sandbox = Sandbox::with("input", content);
        let summary = sandbox.run(&format!("solve input --partial {flags}")).stdout;
        let line = "cost from `TravelMinutes`; direction from `Direction`; required from `Plough`";
        assert!(summary.contains(line), "{summary}");
        assert_eq!(
            sandbox.answer("solve input")["columns"],
            json!({"cost": "cost", "oneway": "oneway"})
        );
        sandbox.refuses("solve input --column cost=hours", &["`hours`"]);
    }
}

#[test]
fn the_only_title_that_can_be_a_cost_is_it() {
    assert_eq!(links("START_NODE,END_NODE,SEGMENT_LENGTH\n1,2,5\n", "").0, ">5");
    let sandbox = Sandbox::with("input", "from,to,seg_length,drive_minutes\n1,2,5,6\n");
    sandbox.refuses("solve input", &["`seg_length`, `drive_minutes`", "--column cost="]);
}

#[test]
fn directions_that_contradict_each_other_are_refused() {
    for content in holders("cost|one_way|oneway", &["1|1|NO"]) {
        Sandbox::with("input", content).refuses("solve input", &["line", "contradicts"]);
    }
}

#[test]
fn the_two_rows_of_an_osmnx_street_are_one_link() {
    let rows = "1,2,0,\"[7, 8]\",False,3\n2,1,0,\"[8, 7]\",False,4\n2,1,1,9,True,5\n";
    assert_read(&[format!("u,v,key,osmid,oneway,length\n{rows}")], "", "3/4 <5", "served once");
    // Any other table means what it says.
    assert_read(&[format!("from,to,a,b,oneway,length\n{rows}")], "", "3/3 4/4 <5", "");
    let line = |points: Value| {
        let properties = json!({"osmid": 7, "oneway": false, "cost": 3});
        json!({"type": "Feature", "properties": properties, "geometry": {"type": "LineString", "coordinates": points}})
    };
    let layer = format!(
        "{}\n{}",
        line(json!([[0, 0], [1, 1], [2, 0]])),
        line(json!([[2, 0], [1, 1], [0, 0]]))
    );
    assert_read(&[layer], "", "3/3", "served once");
}

#[test]
fn an_edge_list_needs_no_header() {
    let lists = [
        "a b 2\nb c 3\n",
        "# from to\na\tb\t2\n\nb\tc\t3\n",
        "a,b,2\nb,c,3\n",
        "a b {'weight': 2, 'name': 'Mill, Road'}\nb c {'weight': 3.0}\n",
    ];
    assert_read(&lists.map(String::from), "", ">2 >3", "no header");
    assert_read(
        &["1 2\n3 4\n".into(), "a,b\nb,c\n".into()],
        "--undirected",
        "1/1 1/1",
        "each costs 1",
    );
    Sandbox::with("input", "a b 2\nb c 3 4\n")
        .refuses("solve input", &["line 2", "expected an edge"]);
    Sandbox::with("input", "von,nach\nA,B\n").refuses("extend input", &["no column `from`"]);
}

#[test]
fn graphml_has_defaults_and_edges_of_both_kinds() {
    let graph = include_str!("../../samples/network/plain.graphml");
    assert_read(&[graph.into()], "", "1.5/1.5 >2 4/4", "");
}
