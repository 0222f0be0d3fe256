//! One of the layers of a GeoPackage or an archive.

use crate::formats::titles::words;
use crate::formats::{listed, quote};

/// The kind of shape that a file is read for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wanted {
    Lines,
    Polygons,
}

/// The position of the layer that was `asked` for. Otherwise it is the only one that `fits`, or the
/// only one of those whose name speaks of streets, with a notice.
pub fn choose(
    file: &str,
    layers: &[(String, bool)],
    asked: Option<&str>,
    wanted: Wanted,
) -> Result<(usize, Option<String>), String> {
    const STREETS: [&str; 9] =
        ["road", "roads", "street", "streets", "edges", "lines", "ways", "centerlines", "route"];
    let names = |places: &[usize]| listed(places.iter().map(|&place| &layers[place].0));
    let all: Vec<_> = (0..layers.len()).collect();
    if let Some(asked) = asked {
        let place = layers
            .iter()
            .position(|(name, _)| spellings(name).any(|s| s.eq_ignore_ascii_case(asked)));
        let missing = || format!("there is no layer {}, only {}", quote(asked), names(&all));
        return Ok((place.ok_or_else(missing)?, None));
    }
    let kind = if wanted == Wanted::Lines { "lines" } else { "polygons" };
    let fitting: Vec<_> = all.iter().copied().filter(|&place| layers[place].1).collect();
    let is_of_streets = |place: &usize| {
        let name = spellings(&layers[*place].0).last().unwrap_or_default();
        wanted == Wanted::Lines && words(name).iter().any(|word| STREETS.contains(&word.as_str()))
    };
    let (likely, others): (Vec<_>, Vec<_>) = fitting.iter().copied().partition(is_of_streets);
    match (&fitting[..], &likely[..]) {
        ([], _) if all.is_empty() => Err("there is no layer of features".into()),
        ([], _) => Err(format!("there is no layer of {kind} among {}", names(&all))),
        (&[only], _) => Ok((only, None)),
        (_, &[only]) => {
            let (name, others) = (names(&likely), names(&others));
            Ok((
                only,
                Some(format!("the layer {name} is read, not {others}; {file}#LAYER picks another")),
            ))
        }
        _ => Err(format!(
            "there are several layers of {kind}: {}; {file}#LAYER picks one",
            names(&fitting)
        )),
    }
}

/// A layer's name in full, without its folders, and without its extension too.
fn spellings(name: &str) -> impl Iterator<Item = &str> {
    let base = name.rsplit('/').next().unwrap_or(name);
    [name, base, base.rsplit_once('.').map_or(base, |(stem, _)| stem)].into_iter()
}
