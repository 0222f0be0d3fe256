//! One layer of a GeoPackage, which is an SQLite database.

use geozero::wkb::GpkgWkb;
use rusqlite::limits::Limit;
use rusqlite::types::ValueRef;
use rusqlite::{Connection, MAIN_DB, OpenFlags};

use super::shape::Shape;
use super::store::Features;
use crate::formats::MAX_BYTES;
use crate::maps::prj;
use crate::maps::read::choice::{Wanted, choose};
use crate::maps::read::source::Source;
use crate::model::Result;

/// Views are left out, as one could compute without end.
const LAYERS: &str = "
    SELECT g.table_name, g.column_name, upper(g.geometry_type_name), g.srs_id,
           upper(s.organization), s.organization_coordsys_id, s.definition
    FROM gpkg_geometry_columns g
    JOIN sqlite_master m ON m.name = g.table_name COLLATE NOCASE AND m.type = 'table'
    LEFT JOIN gpkg_spatial_ref_sys s ON s.srs_id = g.srs_id";
const IS_GEOPACKAGE: &str = "
    SELECT count(*) = 2 FROM sqlite_master
    WHERE type = 'table' AND name IN ('gpkg_geometry_columns', 'gpkg_spatial_ref_sys')";

struct Layer {
    table: String,
    column: String,
    kind: String,
    crs: Option<String>,
}

pub fn read(source: &Source, wanted: Wanted, features: &mut Features) -> Result<&'static str> {
    let damaged = |cause: rusqlite::Error| {
        source.error(format!("the GeoPackage is damaged or cut off: {cause}"))
    };
    let database = match source.path().and_then(open_file) {
        Some(database) => database,
        None => open_bytes(source.bytes()?).map_err(damaged)?,
    };
    database.set_limit(Limit::SQLITE_LIMIT_LENGTH, MAX_BYTES as i32).map_err(damaged)?;
    if !database.query_row(IS_GEOPACKAGE, [], |row| row.get::<_, bool>(0)).map_err(damaged)? {
        return Err(source.error("this database is no GeoPackage, or has no layer of features"));
    }
    let layers = layers(&database).map_err(damaged)?;
    let names = layers.iter().map(|layer| (layer.table.clone(), layer.may_hold(&database, wanted)));
    let chosen = choose(source.name(), &names.collect::<Vec<_>>(), source.part.as_deref(), wanted);
    let (place, notice) = chosen.map_err(|cause| source.error(cause))?;
    let layer = &layers[place];
    features.notices.extend(notice);
    features.crs.clone_from(&layer.crs);

    let mut query =
        database.prepare(&format!("SELECT * FROM {}", quoted(&layer.table))).map_err(damaged)?;
    let titles: Vec<String> = query.column_names().into_iter().map(Into::into).collect();
    let mut rows = query.query([]).map_err(damaged)?;
    while let Some(row) = rows.next().map_err(damaged)? {
        let (mut shape, mut id) = (Shape::default(), None);
        for (column, title) in titles.iter().enumerate() {
            match row.get_ref(column).map_err(damaged)? {
                ValueRef::Blob(bytes) if title.eq_ignore_ascii_case(&layer.column) => {
                    shape = Shape::of(&GpkgWkb(bytes))
                        .map_err(|cause| features.error_in_next(cause))?
                        .0;
                }
                ValueRef::Null | ValueRef::Blob(_) => features.set(title, None),
                ValueRef::Integer(number) => {
                    id = id
                        .or_else(|| title.eq_ignore_ascii_case("fid").then(|| number.to_string()));
                    features.set(title, Some(itoa::Buffer::new().format(number)));
                }
                ValueRef::Real(number) => features.set(title, Some(&number.to_string())),
                ValueRef::Text(text) => features.set(title, Some(&String::from_utf8_lossy(text))),
            }
        }
        features.push(None, id, shape);
    }
    Ok("GeoPackage")
}

/// A file is read in place, so that it may be large, and so that edits in its log count.
fn open_file(path: &std::path::Path) -> Option<Connection> {
    let path = path.canonicalize().ok()?;
    let database = Connection::open_with_flags(path, OpenFlags::SQLITE_OPEN_READ_ONLY).ok()?;
    database.query_row(IS_GEOPACKAGE, [], |_| Ok(())).ok()?;
    Some(database)
}

fn open_bytes(mut bytes: Vec<u8>) -> rusqlite::Result<Connection> {
    // These bytes of the header ask for a log, which a database in memory cannot have.
    bytes.iter_mut().skip(18).take(2).for_each(|version| *version = 1);
    let mut database = Connection::open_in_memory()?;
    database.deserialize_read_exact(MAIN_DB, &bytes[..], bytes.len(), true)?;
    Ok(database)
}

fn layers(database: &Connection) -> rusqlite::Result<Vec<Layer>> {
    let mut query = database.prepare(LAYERS)?;
    let layers = query.query_map([], |row| {
        let is_epsg = row.get::<_, Option<String>>(4)?.is_some_and(|maker| maker == "EPSG");
        let code =
            row.get::<_, u32>(5).ok().filter(|&code| is_epsg && prj::definition(code).is_some());
        let crs = code.map(|code| format!("EPSG:{code}")).or(row.get(6)?);
        let crs = crs.filter(|crs| crs != "undefined" && !crs.contains("Undefined"));
        Ok(Layer { table: row.get(0)?, column: row.get(1)?, kind: row.get(2)?, crs })
    });
    layers?.collect()
}

impl Layer {
    /// A layer of any kind of shape is judged by its first few, and an empty one holds nothing.
    fn may_hold(&self, database: &Connection, wanted: Wanted) -> bool {
        let (column, table) = (quoted(&self.column), quoted(&self.table));
        let fits = |row: &rusqlite::Row| {
            let shape = Shape::of(&GpkgWkb(row.get_ref(0)?.as_blob()?)).map(|(shape, _)| shape);
            // What cannot be read is refused by its name, and not passed over.
            Ok(shape.map_or(!self.kind.contains("POINT"), |shape| match wanted {
                Wanted::Lines => !shape.lines.is_empty(),
                Wanted::Polygons => !shape.polygons.is_empty(),
            }))
        };
        let query = database
            .prepare(&format!("SELECT {column} FROM {table} WHERE {column} NOT NULL LIMIT 100"));
        let any = query
            .and_then(|mut query| Ok(query.query_map([], fits)?.any(|fits| fits.unwrap_or(true))));
        any.unwrap_or(true)
    }
}

fn quoted(name: &str) -> String {
    format!("\"{}\"", name.replace('"', "\"\""))
}
