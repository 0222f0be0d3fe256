//! From the properties of a feature to a line.

use crate::formats::quote;
use crate::formats::role::{GivenTitles, Role, service};
use crate::formats::values::{directions, is_among, yes_or_no};
use crate::maps::crs::Crs;
use crate::maps::geometry::{Point, bounds};
use crate::maps::linework::{Line, Linework, Street};
use crate::maps::read::filter::StreetFilter;
use crate::maps::tags::Tags;
use crate::maps::{MapOptions, Profile};
use crate::model::{Result, Service};

/// Reads the properties of one line after another.
pub struct Layer<'a> {
    filter: &'a StreetFilter,
    options: &'a MapOptions,
    pub linework: Linework,
    given: GivenTitles<'a>,
    /// The roles with a given title that no line has had so far.
    unseen: Vec<Role>,
    closed: usize,
}

impl<'a> Layer<'a> {
    pub fn new(
        format: &'static str,
        filter: &'a StreetFilter,
        options: &'a MapOptions,
    ) -> Result<Self> {
        let given = GivenTitles::new(&options.columns, &Role::OF_LAYER, "property")?;
        let unseen = given.iter().map(|(role, _)| role).collect();
        Ok(Self { filter, options, linework: Linework::new(format), given, unseen, closed: 0 })
    }

    /// The title and value of the property that has a role.
    pub fn property<'t>(&mut self, tags: Tags<'t>, role: Role) -> Option<(&'t str, &'t str)> {
        let title = self.given.of(role).unwrap_or(role.name());
        let &(key, value) = tags.0.iter().find(|tag| tag.0.eq_ignore_ascii_case(title))?;
        self.unseen.retain(|&unseen| unseen != role);
        Some((key, value.trim())).filter(|(_, value)| !value.is_empty())
    }

    fn number(&mut self, tags: Tags, role: Role) -> Result<Option<f64>, String> {
        let Some((key, value)) = self.property(tags, role) else { return Ok(None) };
        match number(key, value)? {
            ..0.0 if role == Role::Cost => Err(format!("`{key}` is negative")),
            number => Ok(Some(number)),
        }
    }

    fn flag(&mut self, tags: Tags, role: Role) -> Result<Option<bool>, String> {
        let Some((key, value)) = self.property(tags, role) else { return Ok(None) };
        let unclear = || format!("`{key}` is {}; write true or false", quote(value));
        yes_or_no(value).map(Some).ok_or_else(unclear)
    }

    /// The directions that a feature's own `oneway` leaves open. In a layer, `T` and `F` may be
    /// true and false or towards and forwards, so neither is taken.
    pub fn one_way(&mut self, tags: Tags) -> Result<[bool; 2], String> {
        let Some((key, value)) = self.property(tags, Role::OneWay) else { return Ok([true; 2]) };
        let open = directions(value).filter(|_| !is_among(value, &["t", "f"]));
        open.ok_or_else(|| format!("`{key}` is {}; write yes, no or -1", quote(value)))
    }

    /// A line, as yet without its points, or `None` if it is not to be used. It is open in the
    /// `drawn` directions, unless the profile knows better.
    pub fn line(
        &mut self,
        id: String,
        tags: Tags,
        drawn: [bool; 2],
    ) -> Result<Option<Line>, String> {
        if self.filter.avoids(tags) {
            return Ok(None);
        }
        let mut directions = match self.filter.profile {
            Some(profile) if tags.get("highway").is_some() => {
                let said = match drawn {
                    [true, true] => self.property(tags, Role::OneWay).map(|_| ("oneway", "no")),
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
        let (cost, back) = (self.number(tags, Role::Cost)?, self.number(tags, Role::ReverseCost)?);
        directions[1] &= back.is_none_or(|back| back >= 0.0);
        let stated = self.flag(tags, Role::Required)?;
        let both_sides = self.flag(tags, Role::BothSides)?;
        let service = service(self.filter.requires(tags, stated), both_sides);
        if directions == [false; 2] {
            self.closed += usize::from(service != Service::Optional);
            return Ok(None);
        }
        if !self.linework.lines.is_empty() && cost.is_some() != self.linework.has_own_costs {
            return Err("some lines have a cost and some have none; give all or none one".into());
        }
        self.linework.has_own_costs = cost.is_some();
        let costs = cost.map(|cost| [cost, back.filter(|&back| back >= 0.0).unwrap_or(cost)]);
        let mut street = Street::new(id, tags);
        if let Some((_, name)) = self.property(tags, Role::Name) {
            street.name = name.into();
        }
        Ok(Some(Line { nodes: Vec::new(), street, directions, service, costs, feature: 0 }))
    }

    /// Settles the coordinate system, which the file may have `declared`.
    pub fn finish(self, declared: Option<&str>) -> Result<Linework, String> {
        let Self { mut linework, options, .. } = self;
        if linework.lines.is_empty() {
            return Err("no line is left to travel on; check --profile and --avoid".into());
        }
        if let Some(title) = self.unseen.first().and_then(|&role| self.given.of(role)) {
            return Err(format!("no line has the property {}", quote(title)));
        }
        linework.note(self.closed, "lines not served, as they are closed");
        linework.crs = match (&options.crs, declared) {
            (Some(name), _) => Crs::named(name)?,
            (None, Some(name)) => Crs::named(name).unwrap_or_else(Crs::Plain),
            (None, None) => Crs::Degrees,
        };
        if let Crs::Degrees = linework.crs {
            linework.crs = Crs::guessed(&linework.points)?;
        }
        if let Crs::Plain(why) = &linework.crs {
            let advice = "lengths are in the layer's units; --crs EPSG:n names its system";
            linework.notices.push(format!("{why}: {advice}"));
        }
        let unproject = |&[x, y]: &Point| {
            let outside = || format!("[{x}, {y}] lies outside its coordinate system; check --crs");
            linework.crs.unproject([x, y]).ok_or_else(outside)
        };
        let degrees = linework.points.iter().map(unproject).collect::<Result<_, _>>()?;
        if !bounds(linework.points.iter().copied())
            .iter()
            .all(|&p| linework.crs.is_true_to_scale(p))
        {
            linework.points = degrees;
            linework.original = Some(std::mem::replace(&mut linework.crs, Crs::Degrees));
        }
        Ok(linework)
    }
}

/// The value of a property as a finite number.
pub fn number(key: &str, value: &str) -> Result<f64, String> {
    let number = value.parse().ok().filter(|number: &f64| number.is_finite());
    number.ok_or_else(|| format!("`{key}` is {}, which is no number", quote(value)))
}
