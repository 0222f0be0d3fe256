//! The coordinate system of a layer.

use crate::maps::crs::Crs;
use crate::maps::geometry::{Point, bounds};
use crate::maps::linework::Linework;
use crate::maps::read::features::Features;
use crate::maps::{MapOptions, prj};

/// Settles the system, and converts the points to degrees if it is not true to scale.
pub fn settle(
    linework: &mut Linework,
    features: &Features,
    options: &MapOptions,
) -> Result<(), String> {
    linework.crs = match (&options.crs, &features.crs) {
        (Some(name), _) => Crs::named(name)?,
        (None, Some(name)) => Crs::named(name).unwrap_or_else(Crs::Plain),
        (None, None) => Crs::Degrees,
    };
    if let Crs::Degrees = linework.crs {
        linework.crs = Crs::guessed(&linework.points)?;
    }
    linework.notices.extend(match &linework.crs {
        Crs::Plain(why) => {
            Some(format!("{why}: lengths are in the layer's units; --crs EPSG:n names its system"))
        }
        _ => options.crs.as_deref().or(features.crs.as_deref()).and_then(prj::caveat),
    });
    let unproject = |&Point { x, y }: &Point| {
        let outside = || format!("[{x}, {y}] lies outside its coordinate system; check --crs");
        linework.crs.unproject(Point { x, y }).ok_or_else(outside)
    };
    let degrees = linework.points.iter().map(unproject).collect::<Result<_, _>>()?;
    let extent = bounds(linework.points.iter().copied());
    if ![extent.min(), extent.max()].into_iter().all(|point| linework.crs.is_true_to_scale(point)) {
        linework.points = degrees;
        linework.original = Some(std::mem::replace(&mut linework.crs, Crs::Degrees));
    }
    Ok(())
}
