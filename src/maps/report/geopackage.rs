//! GeoPackage 1.3, with the layer `route`, those of a fleet, and `left_out` if anything is.

use std::io::{self, Write};

use geozero::wkb::{WkbDialect, WkbWriter};
use geozero::{CoordDimensions, GeomProcessor};
use rusqlite::types::Value as Cell;
use rusqlite::{Connection, MAIN_DB, params, params_from_iter};
use serde_json::Value;

use super::MapReport;
use super::layers::{self, Feature, Layer};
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

pub fn write(report: &MapReport, out: &mut impl Write) -> io::Result<()> {
    let database = database(report).map_err(io::Error::other)?;
    out.write_all(&database.serialize(MAIN_DB).map_err(io::Error::other)?)
}

fn database(report: &MapReport) -> Fallible<Connection> {
    let database = Connection::open_in_memory()?;
    database.execute_batch(SCHEMA)?;
    database.execute_batch("BEGIN")?;
    let left_out = (!report.route.left_out.is_empty()).then(|| layers::left_out(report));
    for layer in
        [layers::passes(report)].into_iter().chain(layers::of_fleet(report)).chain(left_out)
    {
        add_layer(&database, report, layer)?;
    }
    database.execute_batch("COMMIT")?;
    Ok(database)
}

fn add_layer(database: &Connection, report: &MapReport, layer: Layer) -> Fallible {
    let Layer { name, has_points, columns, features } = layer;
    let (features, shape) =
        (Vec::from_iter(features), if has_points { "POINT" } else { "LINESTRING" });
    let system = if report.map.linework.crs.is_plain() { -1 } else { 4326 };
    let declared: String =
        columns.iter().map(|(title, kind)| format!(r#", "{title}" {kind}"#)).collect();
    database.execute_batch(&format!(
        "CREATE TABLE {name} (fid INTEGER PRIMARY KEY AUTOINCREMENT NOT NULL, geom {shape}{declared})"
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
        "INSERT INTO gpkg_geometry_columns VALUES (?, 'geom', ?, ?, 0, 0)",
        params![name, shape, system],
    )?;
    let mut insert = database
        .prepare(&format!("INSERT INTO {name} VALUES (NULL, ?{})", ", ?".repeat(columns.len())))?;
    for Feature { values, points } in features {
        let cells = values.iter().map(cell);
        insert.execute(params_from_iter(
            [Cell::Blob(geometry(&points, has_points, system)?)].into_iter().chain(cells),
        ))?;
    }
    Ok(())
}

fn geometry(points: &[[f64; 2]], is_point: bool, system: i32) -> Fallible<Vec<u8>> {
    let (mut bytes, flat) = (Vec::new(), CoordDimensions::xy());
    let mut writer =
        WkbWriter::with_opts(&mut bytes, WkbDialect::Geopackage, flat, Some(system), Vec::new());
    if is_point { writer.point_begin(0) } else { writer.linestring_begin(true, points.len(), 0) }?;
    points.iter().enumerate().try_for_each(|(place, &[x, y])| writer.xy(x, y, place))?;
    if is_point { writer.point_end(0) } else { writer.linestring_end(true, 0) }?;
    Ok(bytes)
}

fn cell(value: &Value) -> Cell {
    match value {
        Value::Bool(flag) => (*flag).into(),
        Value::String(text) => text.clone().into(),
        number => number.as_i64().map_or(number.as_f64().into(), Cell::Integer),
    }
}
