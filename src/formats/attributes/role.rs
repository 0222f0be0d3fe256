//! What a column of a link table or a property of a layer can say about a link.

use crate::formats::quote;
use crate::formats::titles::{COST, FROM, TO, Titles};
use crate::model::{Error, Result, Service};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    From,
    To,
    Cost,
    ReverseCost,
    OneWay,
    Required,
    BothSides,
    Demand,
    ServiceCost,
    /// The name of the street.
    Name,
    /// The shape of a row, which makes a table a layer.
    Geometry,
}

impl Role {
    /// The roles in a link table.
    pub const OF_TABLE: [Self; 9] = [
        Self::From,
        Self::To,
        Self::Cost,
        Self::ReverseCost,
        Self::OneWay,
        Self::Required,
        Self::BothSides,
        Self::Demand,
        Self::ServiceCost,
    ];

    /// The roles in a layer, whose geometry gives the ends.
    pub const OF_LAYER: [Self; 9] = [
        Self::Cost,
        Self::ReverseCost,
        Self::OneWay,
        Self::Required,
        Self::BothSides,
        Self::Demand,
        Self::ServiceCost,
        Self::Name,
        Self::Geometry,
    ];

    /// What `--column` calls the role.
    pub fn name(self) -> &'static str {
        self.titles()[0]
    }

    /// Whether the role of this [`name`](Self::name) is that of the demands or the service costs.
    pub fn is_of_amounts(name: &str) -> bool {
        [Self::Demand, Self::ServiceCost].iter().any(|role| role.name() == name)
    }

    /// The titles that it goes by.
    pub fn titles(self) -> Titles<'static> {
        #[rustfmt::skip]
        const REVERSE_COST: Titles = &[
            "reverse_cost", "cost_reverse", "rev_cost", "rcost", "back_cost", "cost_back",
            "reverse_weight", "reverse_length", "reverse_distance",
        ];
        match self {
            Self::From => FROM,
            Self::To => TO,
            Self::Cost => COST,
            Self::ReverseCost => REVERSE_COST,
            Self::OneWay => &["oneway", "is_oneway"],
            Self::Required => &["required", "is_required", "req", "mandatory"],
            Self::BothSides => &["both_sides"],
            Self::Demand => &["demand"],
            // A shapefile cuts titles to ten letters.
            Self::ServiceCost => &["service_cost", "serv_cost", "service_co"],
            Self::Name => &["name", "street_name", "road_name", "full_name", "st_name", "street"],
            Self::Geometry => &[
                "geometry",
                "wkt",
                "geom",
                "the_geom",
                "wkb_geometry",
                "wkt_geom",
                "geometry_wkt",
                "geo_shape",
                "shape",
            ],
        }
    }
}

/// The titles that a user has given to some roles. Of two for one role, the later counts.
#[derive(Clone, Debug)]
pub struct GivenTitles<'a>(Vec<(Role, &'a str)>);

impl<'a> GivenTitles<'a> {
    /// Takes pairs of a role's name and a title; an empty title says that none has the role. Fails
    /// unless the roles are among those `known` to the `holder`, which is `column` or `property`.
    pub fn new(pairs: &'a [(String, String)], known: &[Role], holder: &str) -> Result<Self> {
        let mut given = Vec::new();
        for (name, title) in pairs {
            let Some(&role) = known.iter().find(|role| role.name() == name) else {
                let roles: Vec<_> = known.iter().map(|role| role.name()).collect();
                let (name, roles) = (quote(name), roles.join(", "));
                return Err(Error::Invalid(format!(
                    "no {holder} has the role {name}; try {roles}"
                )));
            };
            given.retain(|&(earlier, _)| earlier != role);
            given.push((role, title.as_str()));
        }
        Ok(Self(given))
    }

    pub fn of(&self, role: Role) -> Option<&'a str> {
        self.0.iter().find(|given| given.0 == role).map(|given| given.1)
    }

    /// The given title of a role, or else its usual ones.
    pub fn titles(&self, role: Role) -> Vec<&'a str> {
        self.of(role).map_or(role.titles().to_vec(), |title| vec![title])
    }
}

/// What a route owes to a link, by its `required` and its `both_sides`.
pub fn service(is_required: bool, both_sides: Option<bool>) -> Service {
    match (is_required, both_sides) {
        (true, Some(true)) => Service::BothSides,
        (true, _) => Service::Required,
        (false, _) => Service::Optional,
    }
}
