//! Layers of lines whose properties may give costs, directions and service.

pub mod geojson;
pub mod graphml;

use super::frame::{Frame, Point, bounds};
use super::sketch::{Choice, Line, Sketch, Street};
use super::tags::Tags;
use super::{MapOptions, Profile};
use crate::formats::quote;
use crate::model::{Error, Result, Service};

const ROLES: [&str; 6] = ["cost", "reverse_cost", "oneway", "required", "both_sides", "name"];

/// Reads the properties of one line after another.
struct Layer<'a> {
    choice: &'a Choice,
    options: &'a MapOptions,
    sketch: Sketch,
    /// Which of the properties that the user named have been seen.
    seen: Vec<bool>,
    closed: usize,
}

impl<'a> Layer<'a> {
    fn new(format: &'static str, choice: &'a Choice, options: &'a MapOptions) -> Result<Self> {
        if let Some((role, _)) = options.columns.iter().find(|c| !ROLES.contains(&c.0.as_str())) {
            let (role, roles) = (quote(role), ROLES.join(", "));
            return Err(Error::Invalid(format!("no property has the role {role}; try {roles}")));
        }
        let seen = vec![false; options.columns.len()];
        Ok(Self { choice, options, sketch: Sketch::new(format), seen, closed: 0 })
    }

    /// The title and value of the property that has a role.
    fn property<'t>(&mut self, tags: Tags<'t>, role: &str) -> Option<(&'t str, &'t str)> {
        let named = self.options.columns.iter().position(|column| column.0 == role);
        let title = named.map_or(role, |place| &self.options.columns[place].1);
        let &(key, value) = tags.0.iter().find(|tag| tag.0.eq_ignore_ascii_case(title))?;
        named.inspect(|&place| self.seen[place] = true);
        Some((key, value.trim())).filter(|(_, value)| !value.is_empty())
    }

    fn number(&mut self, tags: Tags, role: &str) -> Result<Option<f64>, String> {
        let Some((key, value)) = self.property(tags, role) else { return Ok(None) };
        match value.parse::<f64>() {
            Ok(number) if number < 0.0 && role == "cost" => Err(format!("`{key}` is negative")),
            Ok(number) if number.is_finite() => Ok(Some(number)),
            _ => Err(format!("`{key}` is {}, which is no number", quote(value))),
        }
    }

    fn flag(&mut self, tags: Tags, role: &str) -> Result<Option<bool>, String> {
        let Some((key, value)) = self.property(tags, role) else { return Ok(None) };
        let unclear = || format!("`{key}` is {}; write true or false", quote(value));
        yes_or_no(value).map(Some).ok_or_else(unclear)
    }

    /// The directions that a feature's own `oneway` leaves open.
    fn one_way(&mut self, tags: Tags) -> Result<[bool; 2], String> {
        let Some((key, value)) = self.property(tags, "oneway") else { return Ok([true; 2]) };
        match (value.to_lowercase().as_str(), yes_or_no(value)) {
            ("-1" | "-1.0" | "reverse" | "tf", _) => Ok([false, true]),
            ("ft", _) | (_, Some(true)) => Ok([true, false]),
            ("b" | "both" | "alternating", _) | (_, Some(false)) => Ok([true; 2]),
            ("reversible", _) => Ok([false; 2]),
            _ => Err(format!("`{key}` is {}; write yes, no or -1", quote(value))),
        }
    }

    /// A line, as yet without its points, or `None` if it is not to be used. It is open in the
    /// `drawn` directions, unless the profile knows better.
    fn line(&mut self, id: String, tags: Tags, drawn: [bool; 2]) -> Result<Option<Line>, String> {
        if self.choice.avoids(tags) {
            return Ok(None);
        }
        let mut directions = match self.choice.profile {
            Some(profile) if tags.get("highway").is_some() => {
                let said = match drawn {
                    [true, true] => self.property(tags, "oneway").map(|_| ("oneway", "no")),
                    [true, false] => Some(("oneway", "yes")),
                    [false, true] => Some(("oneway", "-1")),
                    [false, false] => Some(("oneway", "reversible")),
                };
                let tags: Vec<_> = said.into_iter().chain(tags.0.iter().copied()).collect();
                profile.directions(Tags(&tags)).unwrap_or_default()
            }
            Some(Profile::Foot) => [true; 2],
            _ => drawn,
        };
        let (cost, back) = (self.number(tags, "cost")?, self.number(tags, "reverse_cost")?);
        directions[1] &= back.is_none_or(|back| back >= 0.0);
        let stated = self.flag(tags, "required")?;
        let service = match (self.choice.requires(tags, stated), self.flag(tags, "both_sides")?) {
            (true, Some(true)) => Service::BothSides,
            (true, _) => Service::Required,
            (false, _) => Service::Optional,
        };
        if directions == [false; 2] {
            self.closed += usize::from(service != Service::Optional);
            return Ok(None);
        }
        if !self.sketch.lines.is_empty() && cost.is_some() != self.sketch.has_own_costs {
            return Err("some lines have a cost and some have none; give all or none one".into());
        }
        self.sketch.has_own_costs = cost.is_some();
        let costs = cost.map(|cost| [cost, back.filter(|&back| back >= 0.0).unwrap_or(cost)]);
        let mut street = Street::new(id, tags);
        if let Some((_, name)) = self.property(tags, "name") {
            street.name = name.into();
        }
        Ok(Some(Line { nodes: Vec::new(), street, directions, service, costs, feature: 0 }))
    }

    /// Settles the coordinate system, which the file may have `declared`.
    fn finish(self, declared: Option<&str>) -> Result<Sketch, String> {
        let Self { mut sketch, options, .. } = self;
        if sketch.lines.is_empty() {
            return Err("no line is left to travel on; check --profile and --avoid".into());
        }
        if let Some(place) = self.seen.iter().position(|seen| !seen) {
            return Err(format!("no line has the property {}", quote(&options.columns[place].1)));
        }
        sketch.note(self.closed, "lines not served, as they are closed");
        sketch.frame = match (&options.crs, declared) {
            (Some(name), _) => Frame::named(name)?,
            (None, Some(name)) => Frame::named(name).unwrap_or_else(Frame::Plain),
            (None, None) => Frame::Degrees,
        };
        if let Frame::Degrees = sketch.frame {
            sketch.frame = Frame::guessed(&sketch.points)?;
        }
        if let Frame::Plain(why) = &sketch.frame {
            let advice = "lengths are in the layer's units; --crs EPSG:n names its system";
            sketch.notices.push(format!("{why}: {advice}"));
        }
        let unproject = |&[x, y]: &Point| {
            let outside = || format!("[{x}, {y}] lies outside its coordinate system; check --crs");
            sketch.frame.unproject([x, y]).ok_or_else(outside)
        };
        let degrees = sketch.points.iter().map(unproject).collect::<Result<_, _>>()?;
        if !bounds(sketch.points.iter().copied()).iter().all(|&p| sketch.frame.is_true_to_scale(p))
        {
            sketch.points = degrees;
            sketch.original = Some(std::mem::replace(&mut sketch.frame, Frame::Degrees));
        }
        Ok(sketch)
    }
}

fn yes_or_no(value: &str) -> Option<bool> {
    match value.to_lowercase().as_str() {
        "true" | "yes" | "y" | "1" | "1.0" => Some(true),
        "false" | "no" | "n" | "0" | "0.0" => Some(false),
        _ => None,
    }
}
