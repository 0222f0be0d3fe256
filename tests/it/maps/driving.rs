//! Routes that a person would drive or walk.

use std::cmp::Reverse;
use std::collections::{BinaryHeap, HashSet};

use eulerize::maps::{Map, MapOptions, Source};
use eulerize::{Heading, LinkId, Options, Status, plan};
use fastrand::Rng;
use serde_json::{Value, json};

use super::{BLOCK, layer, metres, osm, solve, solve_in};
use crate::sandbox::Sandbox;

fn distance(items: &[&str], flags: &str) -> i64 {
    metres(&solve(osm(items), flags), "distance")
}

#[track_caller]
fn assert_noticed(answer: &Value, notice: &str) {
    assert!(
        answer["notices"].to_string().contains(notice),
        "no {notice:?} in {}",
        answer["notices"]
    );
}

/// The same map with blocks that are only 10 m from south to north.
fn flattened(items: &[&str]) -> String {
    (1..10).fold(osm(items), |map, north| {
        let latitude = |blocks: f64| format!(r#"lat="{}""#, blocks * BLOCK);
        map.replace(&latitude(north.into()), &latitude(f64::from(north) / 10.0))
    })
}

#[test]
fn a_car_turns_only_at_a_junction_or_a_dead_end() {
    let (road, side) = ("20 30 40 50 highway=service", "40 41 highway=service");
    assert_eq!(distance(&["10 20", road, side], ""), 600);
    assert_eq!(distance(&["10 20", road, side], "--u-turns allow"), 600);
    assert_eq!(distance(&["10 20", road, side], "--profile bike"), 200);
    assert_eq!(distance(&["10 20 30 40 50", side], &format!("--area 0,-1,{},1", 2.1 * BLOCK)), 600);
    // Not even at a junction in a tunnel.
    assert_eq!(
        distance(&["10 20", &format!("{road} tunnel=yes"), &format!("{side} tunnel=yes")], ""),
        800
    );
    // A road that leads on for good is a dead end.
    assert_eq!(distance(&["10 20", "20 30 highway=service oneway=yes"], "--complete"), 200);
}

#[test]
fn a_hairpin_between_carriageways_is_a_u_turn() {
    let map = flattened(&[
        "11 20 31 oneway=yes",
        "31 22 11 oneway=yes",
        "1 11 highway=service",
        "31 41 highway=service",
    ]);
    let outcome = |flags| {
        let answer = solve(&map, flags);
        ["distance", "penalty", "u_turns"].map(|field| metres(&answer, field))
    };
    // The turn that closes the tour has its penalty, but is not counted as made.
    assert_eq!(outcome(""), [402, 100, 1]);
    assert_eq!(outcome("--u-turns dead-ends")[..2], [802, 0]);
}

/// The cheapest closed route from the first link's start, by a search over all sets of served links.
/// Turning back, or by 125° or more between one-way links, costs 50 m wherever there is another way.
fn cheapest(map: &Map) -> Option<i64> {
    let (network, links) = (map.network(), map.network().links());
    let moves = (0..links.len()).flat_map(|link| [(link, false), (link, true)]);
    let moves: Vec<_> =
        moves.filter(|&(link, back)| !back || links[link].reverse_cost.is_some()).collect();
    let heading = |(link, back)| Heading::new(LinkId::new(link), back);
    let ends = |(link, back): (usize, bool)| {
        if back { [links[link].to, links[link].from] } else { [links[link].from, links[link].to] }
    };
    let bearing = |a: [f64; 2], b: [f64; 2]| (b[1] - a[1]).atan2(b[0] - a[0]).to_degrees();
    let turns_back = |last: (usize, bool), next: (usize, bool)| {
        let (a, b) = (map.shape(heading(last)), map.shape(heading(next)));
        let turn = (bearing(b[0], b[1]) - bearing(a[0], a[1]) + 540.0) % 360.0 - 180.0;
        let is_one_way = [last, next].iter().all(|step| links[step.0].reverse_cost.is_none());
        next == (last.0, !last.1) || (is_one_way && turn.abs() >= 125.0)
    };
    let due: usize =
        (0..links.len()).filter(|&link| links[link].is_required()).map(|link| 1 << link).sum();
    let (start, mut seen) = (links[0].from, HashSet::new());
    let mut waiting = BinaryHeap::from([Reverse((0, 0, None))]);
    while let Some(Reverse((cost, served, last))) = waiting.pop() {
        let here = last.map_or(start, |last| ends(last)[1]);
        if served == due && here == start {
            return Some(cost);
        }
        if !seen.insert((served, last)) {
            continue;
        }
        let is_banned = |next| {
            last.is_some_and(|last| network.bans().any(|ban| ban == [heading(last), heading(next)]))
        };
        let legal: Vec<_> = moves
            .iter()
            .copied()
            .filter(|&next| ends(next)[0] == here && !is_banned(next))
            .collect();
        let is_u_turn = |next| last.is_some_and(|last| turns_back(last, next));
        for &next in &legal {
            let penalty =
                5000 * i64::from(is_u_turn(next) && !legal.iter().copied().all(is_u_turn));
            let cost = cost + penalty + links[next.0].cost.units();
            waiting.push(Reverse((cost, served | (due & 1 << next.0), Some(next))));
        }
    }
    None
}

#[test]
fn routes_with_hairpins_and_places_without_room_to_turn_are_optimal() {
    let mut penalised = 0;
    for seed in 0..600 {
        let mut rng = Rng::with_seed(seed);
        let mut nodes = [10, 11, 20, 22, 31, 40];
        rng.shuffle(&mut nodes);
        let way = |place: usize| {
            let (from, to) = (
                nodes[place % 5],
                nodes[(place + if place < 5 { 1 } else { rng.usize(1..5) }) % 5],
            );
            let kind = if place > 0 && rng.bool() { " highway=service" } else { "" };
            format!("{from} {to}{kind}{}", if rng.u8(..3) > 0 { " oneway=yes" } else { "" })
        };
        let ways: Vec<_> = (0..8).map(way).collect();
        let source =
            Source::from_bytes("map", osm(&ways.iter().map(String::as_str).collect::<Vec<_>>()))
                .unwrap();
        let mut options = MapOptions::default();
        options.start = Some(nodes[0].to_string());
        let map = Map::read(&source, &options).unwrap();
        let request = map.terms().request(map.network()).unwrap();
        let route = plan(map.network(), &request, &Options::default()).unwrap();
        assert_eq!(eulerize::check(map.network(), &request, &route), [""; 0], "{ways:?}");
        let found = route.cost.filter(|_| route.left_out.is_empty()).map(|cost| cost.units());
        assert_eq!((found, route.status), (cheapest(&map), Status::Optimal), "{ways:?}");
        penalised += usize::from(route.penalty.units() > 0);
    }
    assert!(penalised > 50, "{penalised}");
}

#[test]
fn destination_streets_carry_no_through_traffic() {
    let (ends, bypass) = (["10 20", "30 40"], "20 22 32 30 highway=service");
    let shortcut = |tags: &str| format!("20 30 highway=service name=Lane {tags}");
    for tags in ["access=destination", "motor_vehicle=destination", "vehicle=destination;delivery"]
    {
        assert_eq!(distance(&[ends[0], ends[1], &shortcut(tags), bypass], ""), 1400, "{tags}");
        let answer = solve(osm(&[ends[0], ends[1], &shortcut(tags)]), "");
        assert_eq!(metres(&answer, "distance"), 600);
        assert_noticed(&answer, "no other way: `Lane`");
    }
    let map = [ends[0], ends[1], &shortcut("motor_vehicle=destination"), bypass];
    assert_eq!(distance(&map, "--profile bike"), 600);
    assert_eq!(distance(&map, "--require name --require highway=residential"), 600);
    // A way round that makes a banned turn is none.
    let bans = ["rule 1 n20 4 restriction=no_left_turn", "rule 2 n30 4 restriction=no_right_turn"];
    assert_eq!(distance(&[&map[..], &bans].concat(), "--complete"), 600);
}

#[test]
fn an_only_rule_binds_although_its_exit_is_outside_the_extract() {
    let ring = ["10 20 oneway=yes", "20 21 10 oneway=yes", "20 30 highway=busway"];
    let answer = |to| {
        solve(
            osm(&[&ring[..], &[&format!("rule 1 n20 {to} restriction=only_straight_on")]].concat()),
            "--complete",
        )
    };
    assert_eq!(answer(99)["status"], "infeasible");
    assert_noticed(&answer(99), "because of the turn restriction");
    // A rule that sends cars into a closed way is a fault of the map.
    assert_noticed(&answer(3), "missing, closed or not joined");
    assert_eq!(answer(3)["status"], "optimal");
}

#[test]
fn nodes_and_impassable_streets_close_the_way() {
    let served = |item: &str, profile| {
        let items = if item.starts_with("node") { ["10 20 30", item] } else { ["10 20", item] };
        metres(&solve(osm(&items), &format!("--start 10 --profile {profile}")), "required_cost")
    };
    for (item, expected) in [
        ("node 20 access=no", [100, 100, 100]),
        ("node 20 motor_vehicle=private", [100, 200, 200]),
        ("node 20 highway=crossing bicycle=no", [200, 200, 200]),
        ("20 30 impassable=yes", [100, 100, 100]),
        ("20 30 smoothness=impassable", [100, 100, 200]),
        ("20 30 bicycle=optional_sidepath", [200, 200, 200]),
        ("20 30 bicycle=use_sidepath", [200, 100, 200]),
    ] {
        assert_eq!(
            ["car", "bike", "foot"].map(|profile| served(item, profile)),
            expected,
            "{item}"
        );
    }
}

#[test]
fn a_ferry_is_taken_where_there_is_no_other_way() {
    let map = |items: &[&str]| {
        osm(&[&["10 20", "30 40 50"], items].concat())
            .replace(r#"k="highway" v="ferry""#, r#"k="route" v="ferry""#)
    };
    let answer = solve(map(&["20 30 highway=ferry motorcar=yes"]), "");
    assert_eq!([metres(&answer, "required_cost"), metres(&answer, "distance")], [300, 800]);
    assert_noticed(&answer, "ferries that are used");
    assert_eq!(metres(&solve(map(&["20 30 highway=ferry"]), "--profile foot"), "distance"), 800);
    assert_noticed(
        &solve(map(&["20 30 highway=ferry"]), ""),
        "because of ferry (way 3), which is closed",
    );
    let bridged = map(&["20 30 highway=ferry motorcar=yes", "20 21 31 30 highway=service"]);
    assert_eq!(metres(&solve(bridged, ""), "distance"), 1200);
}

#[test]
fn on_foot_a_divided_road_is_one_street() {
    let served = |ways: &[&str], flags| {
        metres(&solve(flattened(ways), &format!("--profile foot {flags}")), "required_cost")
    };
    let divided = [
        "10 20 30 oneway=yes name=A",
        "30 40 oneway=yes name=A",
        "42 22 12 oneway=yes name=A",
        "10 12 highway=service",
    ];
    assert_eq!(served(&divided, ""), 300);
    assert_eq!(served(&divided, "--require name"), 600);
    assert_eq!(served(&divided, "--both-sides"), 1200);
    for other in [
        "42 22 12 oneway=yes name=B",
        "12 22 42 oneway=yes name=A",
        "49 29 19 12 oneway=yes name=A",
        "42 22 12 name=A",
    ] {
        assert!(served(&[divided[0], divided[1], other, divided[3]], "") >= 600, "{other}");
    }
}

#[test]
fn the_notice_names_what_is_in_the_way() {
    let cases: [(&[&str], &str); 7] = [
        (
            &["20 30 40", "node 30 barrier=gate access=private"],
            "the gate with access=private at 0.000000,0.002698 (node 30)",
        ),
        (
            &["20 30 name=Drive access=private", "30 40"],
            "Drive (way 2), which is closed by access=private",
        ),
        (&["20 30 name=Slip highway=service oneway=yes", "30 40"], "the one-way on Slip (way 2)"),
        (&["30 20 name=Slip highway=service oneway=yes", "30 40"], "the one-way on Slip (way 2)"),
        (
            &["20 30 name=Ash", "rule 1 n20 2 restriction=no_straight_on"],
            "the turn restriction from Main into Ash",
        ),
        (&["20 30 surface=sand", "30 40"], "unnamed street (way 2), which is closed by --avoid"),
        (&["30 40"], "a gap"),
    ];
    for (items, cause) in cases {
        let answer =
            solve(osm(&[&["10 20 name=Main"], items].concat()), "--start 10 --avoid surface");
        assert_noticed(&answer, &format!("because of {cause}"));
        assert!(answer["streets_left_out"][0]["cause"].as_str().unwrap().starts_with(cause));
    }
}

#[test]
fn cues_tell_the_arms_of_a_junction_apart() {
    let cue = |arms: &[u32], end| {
        let ways: Vec<_> = arms.iter().map(|arm| format!("53 {arm} highway=service")).collect();
        let ways: Vec<_> = ["50 53"].into_iter().chain(ways.iter().map(String::as_str)).collect();
        let sandbox = Sandbox::with("map", osm(&ways));
        solve_in(&sandbox, &format!("--start 50 --end {end} -o cues.csv"));
        sandbox.read("cues.csv").lines().nth(2).unwrap().split(',').nth(2).unwrap().to_owned()
    };
    let all = |arms: &[u32]| arms.iter().map(|&arm| cue(arms, arm)).collect::<Vec<_>>();
    assert_eq!(all(&[49, 68]), ["keep left", "keep right"]);
    assert_eq!(all(&[48, 58, 68]), ["keep left", "keep middle", "keep right"]);
    assert_eq!(all(&[12, 14, 58, 93]), ["1st left", "2nd left", "straight on", "right"]);
}

#[test]
fn only_the_newest_version_of_an_element_counts() {
    let way = |version, rest| format!(r#"<way id="2" version="{version}" {rest}</way>"#);
    let open = r#"><nd ref="20"/><nd ref="30"/><tag k="highway" v="residential"/>"#;
    let served = |more: String| {
        metres(&solve(osm(&["10 20"]).replace("</osm>", &(more + "</osm>")), ""), "required_cost")
    };
    assert_eq!(served(way(1, open) + &way(2, open)), 200);
    assert_eq!(served(way(1, open) + &way(2, r#"visible="false">"#)), 100);
    assert_eq!(served(way(2, &format!(r#"{open}<tag k="access" v="no"/>"#)) + &way(1, open)), 100);
}

#[test]
fn the_tags_of_a_layer_count_as_those_of_a_way() {
    let served = |tags: Value, flags| {
        let main = (json!([[0, 0], [BLOCK, 0]]), json!({"highway": "residential"}));
        let map = layer(&[main, (json!([[BLOCK, 0], [2.0 * BLOCK, 0]]), tags.clone())]).to_string();
        metres(&solve(map, flags), "required_cost")
    };
    for (tags, expected) in [
        (json!({"highway": "residential", "access": ""}), 200),
        (json!({"HIGHWAY": "footway"}), 100),
        (json!({"highway": "['service', 'residential']"}), 200),
        (json!({"highway": ["residential", "steps"]}), 100),
        (json!({"highway": "residential", "access": "['yes', 'private']"}), 100),
        (json!({"highway": "residential", "other_tags": r#""lit"=>"no","motorcar"=>"no""#}), 100),
        (json!({"highway": "footway", "oneway": "sometimes"}), 100),
        (json!({"fclass": "cycleway"}), 100),
        (json!({"railway": "rail"}), 100),
        (json!({"name": "drawn by hand"}), 200),
    ] {
        assert_eq!(served(tags.clone(), "--profile car"), expected, "{tags}");
    }
    assert_eq!(served(json!({"waterway": "river"}), ""), 100);
    assert_eq!(served(json!({"highway": "primary", "junction": "roundabout"}), ""), 100);
}
