//! From the features of any layer to linework.

mod drawing;
mod streets;
mod system;

use super::features::{Feature, Features};
use super::filter::StreetFilter;
use crate::formats::attributes::{GivenTitles, Holder, Layout, Record, Role};
use crate::maps::MapOptions;
use crate::maps::linework::{Line, Linework, Street};
use crate::maps::tags::Tags;
use crate::model::{Result, Service};
use drawing::Drawing;
use streets::{Judge, Judgement};

pub fn read(features: &Features, filter: &StreetFilter, options: &MapOptions) -> Result<Linework> {
    let lines = with_lines(features)?;
    let given = GivenTitles::new(&options.columns, &Role::OF_LAYER, "property")?;
    let survey =
        Box::new(|column, test: &dyn Fn(&str) -> bool| lines.clone().any(|f| test(f.text(column))));
    let layout =
        Layout::find(Holder::Layer, (features.titles(), &[]), &given, options.edition, survey);
    let mut layout = layout.map_err(|cause| features.error(cause))?;
    let unread =
        layout.audit(&options.needed, |audit| lines.clone().try_for_each(|f| audit.check(f)))?;
    let judge = Judge::new(features, &layout, filter);
    let mut drawing = Drawing::new(features, &layout);
    let (mut closed, mut others) = (0, 0);
    for feature in lines.clone() {
        match judge.judge(feature)? {
            Judgement::Open { line, may_have_twin } => drawing.add(feature, line, may_have_twin)?,
            Judgement::Closed { closure, is_wanted } => {
                closed += usize::from(is_wanted);
                closure.into_iter().for_each(|closure| drawing.add_closure(feature, closure));
            }
            Judgement::NoStreet => others += 1,
        }
    }
    let mut linework = drawing.finish();
    if linework.lines.is_empty() {
        return Err(features.error("no line is left to travel on; check --profile and --avoid"));
    }
    linework.is_openstreetmap = judge.is_openstreetmap();
    linework.notices.extend(layout.notices(judge.length.as_slice()).into_iter().chain(unread));
    linework.note(
        features.iter().len() - lines.clone().count(),
        "features that are not lines, and are skipped",
    );
    linework
        .note(others, "lines that are no streets, such as railways and rivers, and are skipped");
    linework.note(closed, "lines not served, as they are closed");
    let has_tags = filter.traveller.is_some() && judge.has_highways;
    linework.provenance = Some(layout.provenance([
        if judge.length.is_some() { "from `length`" } else { "measured" },
        if has_tags { "by the profile" } else { "two-way" },
        match options.require.is_empty() {
            false => "by --require",
            true if has_tags => "by the profile",
            true => "all",
        },
    ]));
    system::settle(&mut linework, features, options).map_err(|cause| features.error(cause))?;
    Ok(linework)
}

/// A line for each feature, which joins up its parts. A feature without any has no points.
pub fn shapes(features: &Features, options: &MapOptions) -> Result<Linework> {
    _ = with_lines(features)?;
    let mut linework = Linework::new(features.format);
    for feature in features.iter() {
        let tags: Vec<_> = feature.tags().collect();
        linework.is_openstreetmap |= streets::is_openstreetmap(Tags(&tags));
        let street = Street::new(&feature.id(), Tags(&tags));
        let first = linework.points.len() as u32;
        linework.points.extend(feature.shape().lines.iter().flatten());
        let line = Line::new(street, [true; 2], Service::Required, feature.number);
        linework
            .lines
            .push(Line { nodes: (first..linework.points.len() as u32).collect(), ..line });
    }
    system::settle(&mut linework, features, options).map_err(|cause| features.error(cause))?;
    Ok(linework)
}

/// The features that have lines, of which there must be some.
fn with_lines(features: &Features) -> Result<impl Iterator<Item = Feature<'_>> + Clone> {
    let lines = features.iter().filter(|feature| !feature.shape().lines.is_empty());
    let advice = "export the streets as LineStrings, and give a polygon to --area";
    match (features.iter().len(), lines.clone().next()) {
        (0, _) => Err(features.error(format!("the layer is empty; {advice}"))),
        (_, None) => Err(features
            .error(format!("the layer has only points or polygons, and no lines; {advice}"))),
        _ => Ok(lines),
    }
}
