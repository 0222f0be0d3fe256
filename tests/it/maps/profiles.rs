//! Who may go where.

use eulerize::maps::{Map, MapOptions, Profile, Source};

use super::{metres, osm, solve};
use crate::sandbox::Sandbox;

fn read(items: &[&str], profile: Profile) -> Map {
    let mut options = MapOptions::default();
    options.profile = Some(profile);
    Map::read(&Source::from_bytes("map", osm(items)).unwrap(), &options).unwrap()
}

/// For car, bike and foot: `=` both ways, `>` forwards, `<` backwards or `x` closed, and then `!`
/// if the way is served.
fn access(tags: &str) -> String {
    let describe = |profile| {
        let map = read(&["80 90", &format!("10 20 {tags}")], profile);
        let Some(link) = map.network().links().get(1) else { return "x".into() };
        let sign = match (link.reverse_cost, map.network().name(link.from)) {
            (Some(_), _) => "=",
            (None, "10") => ">",
            _ => "<",
        };
        format!("{sign}{}", if link.is_required() { "!" } else { "" })
    };
    [Profile::Car, Profile::Bike, Profile::Foot].map(describe).join(" ")
}

#[test]
fn tags_decide_access_direction_and_service() {
    for (tags, expected) in [
        ("highway=residential", "=! =! =!"),
        ("highway=motorway", "> x x"),
        ("highway=motorway oneway=no", "= x x"),
        ("highway=trunk motorroad=yes", "= x x"),
        ("highway=service service=driveway", "= = ="),
        ("highway=footway footway=sidewalk", "x x ="),
        ("highway=footway bicycle=yes", "x = ="),
        ("highway=footway access=yes", "x x ="),
        ("highway=cycleway", "x = x"),
        ("highway=steps", "x x ="),
        ("highway=pedestrian", "x x =!"),
        ("highway=pedestrian area=yes", "x x ="),
        ("highway=construction", "x x x"),
        ("oneway=yes", ">! >! =!"),
        ("oneway=-1", "<! <! =!"),
        ("oneway=reversible", "x x =!"),
        ("junction=roundabout", ">! >! =!"),
        ("oneway=yes oneway:bicycle=no", ">! =! =!"),
        ("oneway=yes cycleway=opposite_lane", ">! =! =!"),
        ("oneway=yes cycleway:left=lane cycleway:left:oneway=-1", ">! =! =!"),
        ("oneway=yes cycleway:right=lane", ">! >! =!"),
        ("oneway:foot=yes", "=! =! >!"),
        ("access=private", "x x x"),
        ("access=destination", "=! =! =!"),
        ("access=no foot=yes", "x x =!"),
        ("vehicle=no", "x x =!"),
        ("vehicle=no bicycle=yes", "x =! =!"),
        ("motor_vehicle=no motorcar=yes", "=! =! =!"),
        ("motor_vehicle:backward=no", ">! =! =!"),
        ("bicycle=dismount", "=! x =!"),
    ] {
        assert_eq!(access(tags), expected, "{tags}");
    }
}

#[test]
fn a_barrier_parts_a_street_for_those_that_it_stops() {
    for (tags, stopped) in [
        ("barrier=bollard", [true, false, false]),
        ("barrier=bollard motorcar=yes", [false; 3]),
        ("barrier=gate", [false; 3]),
        ("barrier=gate access=private foot=yes", [true, true, false]),
        ("barrier=stile", [true, true, false]),
        ("barrier=fence", [true; 3]),
    ] {
        let map = osm(&["10 20 30 40", &format!("node 30 {tags}")]);
        for (profile, is_stopped) in ["car", "bike", "foot"].into_iter().zip(stopped) {
            let answer = solve(&map, &format!("--profile {profile}"));
            assert_eq!(
                metres(&answer, "cost"),
                if is_stopped { 400 } else { 600 },
                "{tags} {profile}"
            );
            assert_eq!(
                answer["streets_left_out"].as_array().unwrap().len(),
                usize::from(is_stopped)
            );
        }
    }
}

#[test]
fn require_and_avoid_choose_streets_by_their_tags() {
    let map = osm(&[
        "10 20",
        "20 30 highway=service",
        "30 50 surface=gravel",
        "20 21 31 30 highway=service",
    ]);
    let lengths = |flags| {
        let answer = solve(&map, &format!("--profile bike {flags}"));
        [metres(&answer, "required_cost"), metres(&answer, "cost")]
    };
    assert_eq!(lengths(""), [300, 800]);
    assert_eq!(lengths("--require highway=service"), [400, 400]);
    assert_eq!(lengths("--require highway=service,residential --avoid surface=gravel"), [500, 600]);
    assert_eq!(lengths("--require surface"), [200, 400]);
}

#[test]
fn tags_that_are_not_honoured_are_counted() {
    let map = osm(&["10 20 access:conditional=no", "20 30 access:conditional=no maxheight=3"]);
    let notices = Sandbox::with("map", map).run("info map").stderr;
    assert!(notices.contains("not honoured: access:conditional (2), maxheight (1)"), "{notices}");
}
