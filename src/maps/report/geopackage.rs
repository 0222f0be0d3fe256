//! GeoPackage 1.3, with the layers `route` and, if anything is left out, `left_out`.

use std::io::{self, Write};

use geozero::wkb::{WkbDialect, WkbWriter};
use geozero::{CoordDimensions, GeomProcessor};
use rusqlite::types::Value as Cell;
use rusqlite::{Connection, MAIN_DB, params, params_from_iter};
use serde_json::Value;

use super::MapReport;
use super::steps::{self, Feature};
use crate::maps::geometry::bounds;

type Fallible<T = ()> = Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// The tables and rows that the standard asks of every GeoPackage with features.
const SCHEMA: &str = r#"
    PRAGMA application_id = 0x47504B47;
    PRAGMA user_version = 10300;
    CREATE TABLE gpkg_spatial_ref_sys (
        srs_name TEXT NOT NULL, srs_id INTEGER NOT NULL PRIMARY KEY, organization TEXT NOT NULL,
        organization_coordsys_id INTEGER NOT NULL, definition TEXT NOT NULL, description TEXT);
    INSERT INTO gpkg_spatial_ref_sys VALUES
        ('Undefined Cartesian SRS', -1, 'NONE', -1, 'undefined', NULL),
        ('Undefined geographic SRS', 0, 'NONE', 0, 'undefined', NULL),
        ('WGS 84', 4326, 'EPSG', 4326, 'GEOGCS["WGS 84",DATUM["WGS_1984",'
            || 'SPHEROID["WGS 84",6378137,298.257223563]],PRIMEM["Greenwich",0],'
            || 'UNIT["degree",0.0174532925199433],AUTHORITY["EPSG","4326"]]', NULL);
    CREATE TABLE gpkg_contents (
        table_name TEXT NOT NULL PRIMARY KEY, data_type TEXT NOT NULL, identifier TEXT UNIQUE,
        description TEXT DEFAULT '',
        last_change DATETIME NOT NULL DEFAULT (strftime('%Y-%m-%dT%H:%M:%fZ','now')),
        min_x DOUBLE, min_y DOUBLE, max_x DOUBLE, max_y DOUBLE,
        srs_id INTEGER REFERENCES gpkg_spatial_ref_sys (srs_id));
    CREATE TABLE gpkg_geometry_columns (
        table_name TEXT NOT NULL UNIQUE REFERENCES gpkg_contents (table_name),
        column_name TEXT NOT NULL, geometry_type_name TEXT NOT NULL,
        srs_id INTEGER NOT NULL REFERENCES gpkg_spatial_ref_sys (srs_id),
        z TINYINT NOT NULL, m TINYINT NOT NULL, PRIMARY KEY (table_name, column_name));
"#;
const OF_PASSES: [(&str, &str); 4] =
    [("order", "INTEGER"), ("outing", "INTEGER"), ("service", "BOOLEAN"), ("kind", "TEXT")];
const OF_LINKS: [(&str, &str); 4] =
    [("link", "INTEGER"), ("way", "TEXT"), ("name", "TEXT"), ("length", "DOUBLE")];

pub fn write(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    let database = database(report).map_err(io::Error::other)?;
    out.write_all(&database.serialize(MAIN_DB).map_err(io::Error::other)?)
}

fn database(report: &MapReport) -> Fallible<Connection> {
    let database = Connection::open_in_memory()?;
    database.execute_batch(SCHEMA)?;
    database.execute_batch("BEGIN")?;
    add_layer(&database, report, ("route", &OF_PASSES), steps::passes(report).collect())?;
    if !report.route.left_out.is_empty() {
        add_layer(
            &database,
            report,
            ("left_out", &[("reason", "TEXT")]),
            steps::left_out(report).collect(),
        )?;
    }
    database.execute_batch("COMMIT")?;
    Ok(database)
}

fn add_layer(
    database: &Connection,
    report: &MapReport,
    (name, own): (&str, &[(&str, &str)]),
    features: Vec<Feature>,
) -> Fallible {
    let (columns, system) =
        ([own, &OF_LINKS].concat(), if report.map.linework.crs.is_plain() { -1 } else { 4326 });
    let declared: String =
        columns.iter().map(|(title, kind)| format!(r#", "{title}" {kind}"#)).collect();
    database.execute_batch(&format!(
        "CREATE TABLE {name} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom LINESTRING{declared})"
    ))?;
    let extent =
        bounds(features.iter().flat_map(|feature| &feature.points).map(|&point| point.into()));
    let (low, high, credit) = (extent.min(), extent.max(), report.credit().unwrap_or_default());
    database.execute(
        "INSERT INTO gpkg_contents (table_name, data_type, identifier, description, min_x, min_y, \
         max_x, max_y, srs_id) VALUES (?1, 'features', ?1, ?2, ?3, ?4, ?5, ?6, ?7)",
        params![name, credit, low.x, low.y, high.x, high.y, system],
    )?;
    database.execute(
        "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', 'LINESTRING', ?, 0, 0)",
        params![name, system],
    )?;
    let mut insert = database
        .prepare(&format!("INSERT INTO {name} VALUES (NULL, ?{})", ", ?".repeat(columns.len())))?;
    for Feature { properties, points } in features {
        let cells = columns.iter().map(|(title, _)| cell(&properties[*title]));
        insert.execute(params_from_iter(
            [Cell::Blob(geometry(&points, system)?)].into_iter().chain(cells),
        ))?;
    }
    Ok(())
}

fn geometry(points: &[[f64; 2]], system: i32) -> Fallible<Vec<u8>> {
    let (mut bytes, flat) = (Vec::new(), CoordDimensions::xy());
    let mut writer =
        WkbWriter::with_opts(&mut bytes, WkbDialect::Geopackage, flat, Some(system), Vec::new());
    writer.linestring_begin(true, points.len(), 0)?;
    points.iter().enumerate().try_for_each(|(place, &[x, y])| writer.xy(x, y, place))?;
    writer.linestring_end(true, 0)?;
    Ok(bytes)
}

fn cell(value: &Value) -> Cell {
    match value {
        Value::Bool(flag) => (*flag).into(),
        Value::String(text) => text.clone().into(),
        number => number.as_i64().map_or(number.as_f64().into(), Cell::Integer),
    }
}
