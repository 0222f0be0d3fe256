//! The formats of GIS. GDAL wrote the samples `streets.*`, but for the two in other JSON, from one
//! one-way street that is required and the way round a block that is not.

use std::fs;
use std::io::{Cursor, Read};
use std::path::Path;

use serde_json::json;

use super::{BLOCK, HARBOUR, layer, metres, osm, solve, solve_in};
use crate::inputs::books::archive;
use crate::sandbox::Sandbox;

const EXTENSIONS: [&str; 10] =
    ["zip", "gpkg", "fgb", "kml", "kmz", "gpx", "csv", "geojsons", "esri.json", "overpass.json"];

fn sample(extension: &str) -> Vec<u8> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/samples/map");
    fs::read(folder.join(format!("streets.{extension}"))).unwrap()
}

/// The shapefiles of the archive.
fn unzipped() -> Sandbox {
    let (sandbox, mut zip) =
        (Sandbox::new(), zip::ZipArchive::new(Cursor::new(sample("zip"))).unwrap());
    for place in 0..zip.len() {
        let (mut file, mut bytes) = (zip.by_index(place).unwrap(), Vec::new());
        file.read_to_end(&mut bytes).unwrap();
        sandbox.write(&file.name().unwrap(), bytes);
    }
    sandbox
}

#[test]
fn every_format_gives_the_same_route_at_the_same_place() {
    for extension in EXTENSIONS {
        let sandbox = Sandbox::with("map", sample(extension));
        let answer = solve_in(&sandbox, "--start 50,9 -o route.geojson");
        // The shapefile is measured on its grid, and the others on a sphere.
        assert!((365..=366).contains(&metres(&answer, "cost")), "{extension}: {answer}");
        assert_eq!(metres(&answer, "required_cost"), 111, "{extension}");
        let route: serde_json::Value = sandbox.read("route.geojson").parse().unwrap();
        let first = &route["features"][0];
        assert_eq!(first["properties"]["name"], "Mühlweg", "{extension}");
        // The grid's datum lies some 150 m from that of the others.
        let start = [0, 1].map(|axis| first["geometry"]["coordinates"][0][axis].as_f64().unwrap());
        assert!((start[0] - 9.0).abs() + (start[1] - 50.0).abs() < 5e-5, "{extension}: {start:?}");
    }
}

#[test]
fn a_file_that_is_cut_off_is_refused() {
    for extension in EXTENSIONS {
        let (whole, name) = (sample(extension), format!("map.{extension}"));
        for length in [whole.len() / 2, whole.len() - 30] {
            let outcome = Sandbox::with(&name, &whole[..length]).run(&format!("solve {name}"));
            assert!(outcome.code == 2 && outcome.stderr.contains(&name), "{length}: {outcome:?}");
        }
    }
    for part in ["streets.shp", "streets.dbf"] {
        let sandbox = unzipped();
        let whole = fs::read(sandbox.path(part)).unwrap();
        sandbox.write(part, &whole[..whole.len() - 100]);
        sandbox.refuses("solve streets.shp", &["streets.shp", "feature"]);
    }
}

#[test]
fn a_shapefile_is_read_with_its_companions() {
    let sandbox = unzipped();
    assert!(sandbox.run("solve streets.shp").stdout.contains("(Mühlweg)"));
    fs::remove_file(sandbox.path("streets.dbf")).unwrap();
    fs::remove_file(sandbox.path("streets.prj")).unwrap();
    let notices = sandbox.run("solve streets.shp").stderr;
    assert!(notices.contains("no .dbf") && notices.contains("--crs"), "{notices}");
}

#[test]
fn a_layer_can_be_chosen() {
    let sandbox = Sandbox::with("map", sample("gpkg"));
    assert!(sandbox.run("solve map").stderr.contains("the layer `streets` is read, not `canals`"));
    assert_eq!(metres(&sandbox.answer("solve map#Canals"), "required_cost"), 254);
    sandbox.refuses("solve map#rails", &["no layer `rails`", "`streets`"]);
    let line = layer(&[(json!([[0, 0], [BLOCK, 0]]), json!({}))]).to_string();
    sandbox.write(
        "two.zip",
        archive(&[("a/east.geojson", &line), ("a/west.geojson", &line), ("__MACOSX/._x.kml", "")]),
    );
    sandbox.refuses("solve two.zip", &["several layers", "two.zip#LAYER"]);
    assert_eq!(sandbox.answer("solve two.zip#west")["cost"], 200);
    sandbox.write("table.zip", archive(&[("links.csv", "from,to,cost\nA,A,7\n")]));
    assert_eq!(sandbox.answer("solve table.zip")["cost"], 7);
}

#[test]
fn an_area_may_be_in_any_format() {
    let sandbox = unzipped();
    sandbox.write("map", osm(&["11 21 31 41 51 61"]));
    sandbox.write("all.zip", sample("zip"));
    sandbox.write("all.gpkg", sample("gpkg"));
    let outer = [[0.0008, 0.0], [0.0008, 0.002], [0.0046, 0.002], [0.0046, 0.0], [0.0008, 0.0]];
    let hole =
        [[0.0018, 0.0004], [0.0036, 0.0004], [0.0036, 0.0014], [0.0018, 0.0014], [0.0018, 0.0004]];
    let spelt = |ring: [[f64; 2]; 5], within, between| {
        ring.map(|[x, y]| format!("{x}{within}{y}")).join(between)
    };
    let wkt = format!("POLYGON (({}), ({}))", spelt(outer, " ", ", "), spelt(hole, " ", ", "));
    sandbox.write("area.csv", format!("name;WKT\nOld town;{wkt}\n"));
    sandbox.write("area.wkt", wkt);
    sandbox.write("area.json", json!({"rings": [hole, outer]}).to_string());
    let ring = |side, ring| {
        format!(
            "<{side}BoundaryIs><LinearRing><coordinates>{}</coordinates></LinearRing></{side}BoundaryIs>",
            spelt(ring, ",", " ")
        )
    };
    sandbox.write(
        "area.kml",
        format!(
            "<kml><Placemark><Polygon>{}{}</Polygon></Placemark></kml>",
            ring("inner", hole),
            ring("outer", outer)
        ),
    );
    let member = |id, role, points: &[[f64; 2]]| {
        let geometry: Vec<_> =
            points.iter().map(|[lon, lat]| json!({"lat": lat, "lon": lon})).collect();
        json!({"type": "way", "ref": id, "role": role, "geometry": geometry})
    };
    let members = [
        member(1, "outer", &outer[..3]),
        member(2, "outer", &outer[2..]),
        member(3, "inner", &hole),
    ];
    let relation =
        json!({"type": "relation", "id": 1, "members": members, "tags": {"type": "boundary"}});
    sandbox.write("overpass.json", json!({"version": 0.6, "elements": [relation]}).to_string());
    for area in [
        "area.shp",
        "all.zip",
        "all.gpkg",
        "area.csv",
        "area.wkt",
        "area.json",
        "area.kml",
        "overpass.json",
    ] {
        let answer = solve_in(&sandbox, &format!("--profile foot --area {area}"));
        assert_eq!(metres(&answer, "required_cost"), 200, "{area}");
    }
    sandbox.refuses("solve map --area streets.shp", &["no polygon"]);
    sandbox.refuses("solve map --area map", &["map of streets"]);
}

#[test]
fn a_link_table_with_shapes_stays_one_and_can_be_drawn() {
    // From 0,0 to 0.001,0 in the binary form of PostGIS, with the code of WGS 84.
    let line = "0102000020E61000000200000000000000000000000000000000000000FCA9F1D24D62503F0000000000000000";
    let sandbox = Sandbox::with(
        "map",
        format!("source,target,cost,reverse_cost,the_geom\nA,B,-1,4,{line}\n"),
    );
    assert_eq!(solve_in(&sandbox, "--open -o route.gpx")["tour"][0]["from"], "B");
    let track = sandbox.read("route.gpx");
    assert!(track.find(r#"lon="0.001""#).unwrap() < track.find(r#"lon="0""#).unwrap(), "{track}");
}

#[test]
fn routes_are_written_as_kml_and_geopackage() {
    let sandbox = Sandbox::with("map", HARBOUR.replace("Quay", "&lt;b&gt;Quay"));
    let answer = solve_in(&sandbox, "-o route.kml -o route.gpkg");
    let kml = sandbox.read("route.kml");
    let document = roxmltree::Document::parse(&kml).unwrap();
    let named =
        |tag: &'static str| document.descendants().filter(move |node| node.has_tag_name(tag));
    assert_eq!(
        named("Placemark").count(),
        1 + answer["streets_left_out"].as_array().unwrap().len()
    );
    assert_eq!(named("b").count(), 0);

    let database = rusqlite::Connection::open(sandbox.path("route.gpkg")).unwrap();
    let number =
        |query| database.query_row(query, [], |row| row.get::<_, f64>(0)).unwrap().round() as i64;
    assert_eq!(number("SELECT sum(length) FROM route"), metres(&answer, "distance"));
    assert_eq!(
        number("SELECT count(*) FROM left_out") as usize,
        answer["left_out"].as_array().unwrap().len()
    );
    // Read as a network, the passes add up to the route.
    let passes = sandbox.answer("info route.gpkg#route");
    assert!(
        (metres(&passes, "required_cost") - metres(&answer, "distance")).abs() <= 1,
        "{passes}"
    );
}

#[test]
fn a_servers_mark_of_a_partial_layer_gets_a_notice() {
    let whole = layer(&[(json!([[0, 0], [1, 0]]), json!({}))]);
    let notices = |key: &str, value| {
        let mut map = whole.clone();
        map[key] = value;
        solve(map.to_string(), "")["notices"].to_string()
    };
    for (key, value) in [
        ("exceededTransferLimit", json!(true)),
        ("properties", json!({"exceededTransferLimit": true})),
        ("numberMatched", json!(2)),
        ("links", json!([{"rel": "next"}])),
    ] {
        assert!(notices(key, value).contains("cut off"), "{key}");
    }
    assert_eq!(notices("numberMatched", json!(1)), "null");
    let esri = String::from_utf8(sample("esri.json")).unwrap().replacen(
        '{',
        r#"{"exceededTransferLimit": true, "#,
        1,
    );
    assert!(solve(esri, "")["notices"].to_string().contains("cut off"));
    let overpass = r#"{"version": 0.6, "elements": [], "remark": "runtime error: timed out"}"#;
    Sandbox::with("map", overpass).refuses("solve map", &["broke off"]);
}

#[test]
fn an_unknown_format_is_called_that() {
    let files: [&[u8]; 5] = [
        b"<?xml version=\"1.0\"?>\n<gml:FeatureCollection a=\"1,2\">\n<b c=\"3,4\"/>",
        b"{\"type\": \"Topology\", \"arcs\": [[[0, 0], [1, 1]]]}",
        b"%PDF-1.7\n\0\0\x01\x02",
        b"Dear all,\nthe map follows.\n",
        &archive(&[("roads.gdb/a00000001.gdbtable", "")]),
    ];
    for file in files {
        Sandbox::with("map", file)
            .refuses("solve map", &["unknown format", "GeoPackage", "link tables"]);
    }
    Sandbox::with("map", archive(&[("inner.zip", "")]))
        .refuses("solve map", &["limit of one level"]);
}

#[test]
fn numbers_and_totals_may_have_passed_through_other_tools() {
    for (extension, plain, changed) in [
        ("esri.json", "4326", "4326.0"),
        ("esri.json", "4326", "\"4326\""),
        ("overpass.json", "[2, 3, 4, 1]", "[2.0, \"3\", 4, 1]"),
        ("overpass.json", "50.001", "\"50.001\""),
        ("csv", "\"1\"", "1.00E+00"),
        ("csv", "Kai,,", "Kai,,\nTotal,,,7"),
    ] {
        let text = String::from_utf8(sample(extension)).unwrap();
        assert!(text.contains(plain));
        let answer = solve(text.replace(plain, changed), "");
        assert_eq!(metres(&answer, "required_cost"), 111, "{changed}");
    }
}
