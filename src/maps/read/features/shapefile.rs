//! A shapefile: shapes in the `.shp`, properties in the `.dbf`, their encoding in the `.cpg`, and
//! the coordinate system in the `.prj`.

use std::io::Cursor;

use encoding_rs::{Encoding, UTF_8, WINDOWS_1252};
use shapefile::dbase::encoding::{DynEncoding, EncodingRs};
use shapefile::dbase::{self, FieldValue};
use shapefile::record::traits::HasXY;
use shapefile::{PolygonRing, ShapeReader};

use super::shape::{Shape, point};
use super::store::Features;
use crate::formats::quote;
use crate::maps::geometry::Point;
use crate::maps::read::source::Source;
use crate::model::Result;

const DAMAGED: &str = "the shapefile is damaged or cut off";

pub fn read(source: &Source, features: &mut Features) -> Result<&'static str> {
    let damaged = |cause: &dyn std::fmt::Display| source.error(format!("{DAMAGED}: {cause}"));
    let text = |extension| -> Result<_> {
        let text =
            source.companion(extension)?.map(|bytes| UTF_8.decode(&bytes).0.trim().to_owned());
        Ok(text.filter(|text| !text.is_empty()))
    };
    features.crs = text("prj")?;
    let bytes = Cursor::new(source.bytes()?);
    let shapes = match source.companion("shx")? {
        Some(index) => ShapeReader::with_shx(bytes, Cursor::new(index)),
        None => ShapeReader::new(bytes),
    };
    let mut shapes = shapes.map_err(|cause| damaged(&cause))?;

    let table = source.companion("dbf")?;
    if table.is_none() {
        features
            .notices
            .push("there is no .dbf beside the .shp, so the lines have no properties".into());
    }
    let code_page = text("cpg")?;
    let open = |bytes| Records::open(bytes, code_page.as_deref(), &mut features.notices);
    let mut records = table.as_deref().map(open).transpose().map_err(|cause| damaged(&cause))?;
    for (number, shape) in shapes.iter_shapes().enumerate() {
        let shape = shape.map_err(|cause| features.error_in_next(format!("{DAMAGED}: {cause}")))?;
        let is_live = records.as_mut().map_or(Ok(true), |records| records.set(number, features));
        if is_live.map_err(|cause| features.error_in_next(format!("in the .dbf: {cause}")))? {
            let shape = convert(shape)
                .ok_or_else(|| features.error_in_next("a coordinate is no number"))?;
            features.push(None, Some(number.to_string()), shape);
        }
    }
    Ok("shapefile")
}

fn convert(shape: shapefile::Shape) -> Option<Shape> {
    use shapefile::Shape::{Polygon, PolygonM, PolygonZ, Polyline, PolylineM, PolylineZ};
    fn points(part: &[impl HasXY]) -> Option<Vec<Point>> {
        part.iter().map(|p| point(p.x(), p.y())).collect()
    }
    fn lines(parts: &[Vec<impl HasXY>]) -> Option<Shape> {
        let lines = parts.iter().map(|part| points(part)).collect::<Option<_>>()?;
        Some(Shape { lines, ..Shape::default() })
    }
    fn polygons(rings: &[PolygonRing<impl HasXY>]) -> Option<Shape> {
        let mut shape = Shape::default();
        shape.add_rings(rings.iter().map(|ring| points(ring.points())).collect::<Option<_>>()?);
        Some(shape)
    }
    match shape {
        Polyline(shape) => lines(shape.parts()),
        PolylineM(shape) => lines(shape.parts()),
        PolylineZ(shape) => lines(shape.parts()),
        Polygon(shape) => polygons(shape.rings()),
        PolygonM(shape) => polygons(shape.rings()),
        PolygonZ(shape) => polygons(shape.rings()),
        _ => Some(Shape::default()),
    }
}

/// The rows of a `.dbf`, which belong to the shapes by their positions.
struct Records<'a>(dbase::File<Cursor<&'a [u8]>>);

impl<'a> Records<'a> {
    fn open(
        bytes: &'a [u8],
        code_page: Option<&str>,
        notices: &mut Vec<String>,
    ) -> Result<Self, dbase::Error> {
        let named = code_page.and_then(encoding);
        notices.extend(code_page.filter(|_| named.is_none()).map(|name| {
            format!(
                "the encoding {} of the .cpg is not known, so names may be misspelt",
                quote(name)
            )
        }));
        // Without a `.cpg`, the header may name a code page. 0x57 stands for the writer's own.
        let body = bytes
            .get(8..10)
            .and_then(|at| bytes.get(usize::from(at[0]) + 256 * usize::from(at[1])..));
        let is_utf8 = body.is_some_and(|body| str::from_utf8(body).is_ok());
        let marked = || dbase::File::open(Cursor::new(bytes)).ok();
        if let Some(file) =
            (named.is_none() && !is_utf8 && !matches!(bytes.get(29), Some(0 | 0x57)))
                .then(marked)
                .flatten()
        {
            return Ok(Self(file));
        }
        let encoding = named.unwrap_or(if is_utf8 { UTF_8 } else { WINDOWS_1252 });
        let encoding = match encoding == UTF_8 {
            // A name that was cut to its field may end in half a letter.
            true => DynEncoding::from(dbase::UnicodeLossy),
            false => EncodingRs::from(encoding).into(),
        };
        dbase::File::open_with_encoding(Cursor::new(bytes), encoding).map(Self)
    }

    /// Gives a row's values to the next feature, and tells whether the row is not deleted.
    fn set(&mut self, number: usize, features: &mut Features) -> Result<bool, String> {
        let mut record = self.0.record(number).ok_or("there are fewer rows than shapes")?;
        if record.is_deleted().map_err(|cause| cause.to_string())? {
            return Ok(false);
        }
        for column in 0..self.0.fields().len() {
            let field = &self.0.fields()[column];
            let title = field.name().to_owned();
            let is_needless = matches!(
                field.field_type(),
                dbase::FieldType::Date | dbase::FieldType::DateTime | dbase::FieldType::Memo
            );
            let Some(mut record) = self.0.record(number).filter(|_| !is_needless) else { continue };
            let value =
                record.read_field(dbase::FieldIndex(column)).map_err(|cause| cause.to_string())?;
            features.set(&title, text(value).as_deref());
        }
        Ok(true)
    }
}

fn text(value: FieldValue) -> Option<String> {
    match value {
        FieldValue::Character(text) => text,
        FieldValue::Numeric(number) => number.map(|number| number.to_string()),
        FieldValue::Float(number) => number.map(|number| number.to_string()),
        FieldValue::Logical(flag) => flag.map(|flag| flag.to_string()),
        FieldValue::Integer(number) => Some(number.to_string()),
        FieldValue::Currency(number) | FieldValue::Double(number) => Some(number.to_string()),
        _ => None,
    }
}

/// The encoding that a `.cpg` names, as `UTF-8`, `1252`, `ANSI 1251` or `88591`.
fn encoding(name: &str) -> Option<&'static Encoding> {
    let digits: String = name.chars().filter(char::is_ascii_digit).collect();
    let label = match digits.as_str() {
        "65001" => "utf-8".into(),
        "866" => "ibm866".into(),
        "932" => "shift_jis".into(),
        "936" => "gbk".into(),
        "949" => "euc-kr".into(),
        "950" => "big5".into(),
        code => code
            .strip_prefix("8859")
            .map_or(format!("windows-{code}"), |part| format!("iso-8859-{part}")),
    };
    [name, &label].into_iter().find_map(|label| Encoding::for_label(label.as_bytes()))
}
