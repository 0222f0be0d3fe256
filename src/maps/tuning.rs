//! What is assumed of travel where a map does not say. Speeds are in km/h.

/// A car on each kind of street without a known limit, with the delays at its junctions.
pub const CAR_SPEEDS: [(f64, &[&str]); 8] = [
    (90.0, &["motorway"]),
    (70.0, &["trunk"]),
    (50.0, &["primary", "motorway_link"]),
    (45.0, &["secondary"]),
    (40.0, &["tertiary", "trunk_link"]),
    (35.0, &["unclassified", "primary_link", "secondary_link", "tertiary_link"]),
    (15.0, &["service", "track"]),
    (10.0, &["living_street", "pedestrian"]),
];
/// On any other kind, of which residential streets are the most.
pub const CAR_SPEED: f64 = 25.0;
/// Where the limit is known, junctions and traffic leave a car this share of it.
pub const SHARE_OF_LIMIT: f64 = 0.8;
/// A working vehicle goes no faster on average, whatever the limit.
pub const CAR_TOP_SPEED: f64 = 90.0;
/// A car at work, as when it grits or ploughs. Cyclists and walkers serve as fast as they travel.
pub const CAR_SERVICE_SPEED: f64 = 20.0;

/// A bicycle is slower on rough ways and among walkers.
pub const BIKE_SPEEDS: [(f64, &[&str]); 3] =
    [(12.0, &["track", "path", "bridleway"]), (8.0, &["footway", "pedestrian"]), (2.0, &["steps"])];
pub const BIKE_SPEED: f64 = 15.0;

pub const FOOT_SPEEDS: [(f64, &[&str]); 1] = [(2.5, &["steps"])];
pub const FOOT_SPEED: f64 = 5.0;

/// A ferry, with the wait for it.
pub const FERRY_SPEED: f64 = 10.0;

/// What a car's U-turn away from a dead end counts as, in metres, and in seconds.
pub const U_TURN_METRES: u32 = 50;
pub const U_TURN_SECONDS: u32 = 30;

/// A change of direction by fewer degrees is no left or right turn.
pub const LEAST_TURN: f64 = 45.0;
