//! The layers that are written for GIS: the passes, the outings, the refills, and the links left out.

use serde_json::{Value, json};

use super::MapReport;
use super::outings::Refill;
use crate::formats::route::{Outing, load};
use crate::model::{Heading, LinkId, Obstacle, Pass};

pub struct Layer<'a> {
    pub name: &'static str,
    /// Whether each feature is one point, and not a line.
    pub has_points: bool,
    /// The title of each property, and its type in SQL.
    pub columns: Vec<(&'static str, &'static str)>,
    pub features: Box<dyn Iterator<Item = Feature> + 'a>,
}

pub struct Feature {
    /// One for each column.
    pub values: Vec<Value>,
    pub points: Vec<[f64; 2]>,
}

/// A title, a type in SQL, and the value for an item.
type Column<'a, T> = (&'static str, &'static str, Box<dyn Fn(&T) -> Value + 'a>);

fn column<'a, T, V: Into<Value>>(
    title: &'static str,
    kind: &'static str,
    value: impl Fn(&T) -> V + 'a,
) -> Column<'a, T> {
    (title, kind, Box::new(move |item| value(item).into()))
}

impl<'a> Layer<'a> {
    fn new<T: 'a>(
        name: &'static str,
        items: impl IntoIterator<Item = T> + 'a,
        columns: Vec<Column<'a, T>>,
        points: impl Fn(&T) -> Vec<[f64; 2]> + 'a,
    ) -> Self {
        let titles = columns.iter().map(|&(title, kind, _)| (title, kind)).collect();
        let features = items.into_iter().map(move |item| Feature {
            values: columns.iter().map(|(.., value)| value(&item)).collect(),
            points: points(&item),
        });
        Self { name, has_points: false, columns: titles, features: Box::new(features) }
    }
}

/// A pass, with its position in the tour and the number of its outing.
struct Step {
    order: usize,
    outing: usize,
    pass: Pass,
}

pub fn passes<'a>(report: &'a MapReport) -> Layer<'a> {
    let network = report.map.network();
    let steps = report.plain.outings().into_iter().flat_map(|outing| {
        outing.steps().map(move |(order, &pass)| Step { order, outing: outing.number, pass })
    });
    let mut columns = vec![
        column("order", "INTEGER", |step: &Step| step.order),
        column("outing", "INTEGER", |step: &Step| step.outing),
        column("service", "BOOLEAN", |step: &Step| step.pass.service),
        column("kind", "TEXT", |step: &Step| json!(report.purpose(&step.pass))),
    ];
    columns.extend(of_links(report, |step: &Step| step.pass.heading()));
    let seconds = |Step { pass, .. }: &Step| {
        network.scale().decimal(network.pass_cost(pass.heading(), pass.service)).to_f64()
    };
    columns.extend(report.map.is_in_seconds().then(|| column("seconds", "DOUBLE", seconds)));
    let load = |step: &Step| load(network, &[step.pass]).to_f64();
    columns.extend(report.plain.has_loads().then(|| column("load", "DOUBLE", load)));
    let refill = column("refill", "BOOLEAN", |step: &Step| step.pass.refill);
    columns.extend((!report.terms.refills.is_empty()).then_some(refill));
    Layer::new("route", steps, columns, |step| report.map.shape(step.pass.heading()))
}

pub fn left_out<'a>(report: &'a MapReport) -> Layer<'a> {
    let heading = |&(link, _): &(LinkId, Obstacle)| Heading::new(link, false);
    let mut columns = vec![column("reason", "TEXT", |(_, why): &(_, Obstacle)| why.to_string())];
    columns.extend(of_links(report, heading));
    let links = report.route.left_out.iter().copied();
    Layer::new("left_out", links, columns, move |link| report.map.shape(heading(link)))
}

/// The layers that only some requests call for.
pub fn of_fleet<'a>(report: &'a MapReport) -> impl Iterator<Item = Layer<'a>> {
    let outings = report.terms.has_outings().then(|| outings(report));
    outings.into_iter().chain((!report.terms.refills.is_empty()).then(|| refills(report)))
}

fn outings<'a>(report: &'a MapReport) -> Layer<'a> {
    let mut columns = vec![
        column("outing", "INTEGER", |outing: &Outing| outing.number),
        column("length", "DOUBLE", |outing: &Outing| report.rounded(report.length(outing.passes))),
    ];
    let seconds = column("seconds", "DOUBLE", |outing: &Outing| report.seconds(outing));
    columns.extend(report.map.is_in_seconds().then_some(seconds));
    if report.plain.has_loads() {
        columns.push(column("load", "DOUBLE", |outing: &Outing| outing.load.to_f64()));
        columns.push(column("refills", "INTEGER", |outing: &Outing| outing.refills));
    }
    Layer::new("outings", report.plain.outings(), columns, |outing| report.line(outing.passes))
}

fn refills<'a>(report: &'a MapReport) -> Layer<'a> {
    let columns = vec![
        column("outing", "INTEGER", |refill: &Refill| refill.outing),
        column("refill", "INTEGER", |refill: &Refill| refill.number),
        column("load", "DOUBLE", |refill: &Refill| refill.load.to_f64()),
    ];
    let layer = Layer::new("refills", report.refills(), columns, |refill| vec![refill.point]);
    Layer { has_points: true, ..layer }
}

/// The columns of anything that lies along a link.
fn of_links<'a, T: 'a>(report: &'a MapReport, heading: fn(&T) -> Heading) -> [Column<'a, T>; 4] {
    let street = move |item: &T| report.map.street(heading(item).link);
    [
        column("link", "INTEGER", move |item| heading(item).link.index()),
        column("way", "TEXT", move |item| json!(*street(item).id)),
        column("name", "TEXT", move |item| json!(*street(item).name)),
        column("length", "DOUBLE", move |item| report.rounded(report.map.length(heading(item)))),
    ]
}
