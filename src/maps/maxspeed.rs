//! Speed limits, as OpenStreetMap's tags give them.

use super::tags::{Tags, parts};

const MILE: f32 = 1.609_344;
const UNITS: [(&str, f32); 6] =
    [("", 1.0), ("km/h", 1.0), ("kmh", 1.0), ("kph", 1.0), ("mph", MILE), ("knots", 1.852)];
/// The countries whose zones are in miles an hour.
const IMPERIAL: [&str; 3] = ["GB", "UK", "US"];
/// The usual limit of each kind of zone. Countries differ by less than a plan's times do.
const ZONES: [(f32, &[&str]); 8] = [
    (7.0, &["walk", "living_street"]),
    (30.0, &["bicycle_road"]),
    (30.0 * MILE, &["nsl_restricted"]),
    (50.0, &["urban"]),
    (90.0, &["rural"]),
    (60.0 * MILE, &["nsl_single"]),
    (70.0 * MILE, &["nsl_dual"]),
    (130.0, &["motorway", "none"]),
];
/// The keys that hold a limit or name its zone, the most telling first.
const KEYS: [&str; 5] =
    ["maxspeed", "maxspeed:type", "zone:maxspeed", "source:maxspeed", "zone:traffic"];

/// The limits of a way in km/h, forwards and backwards; infinite where none is known.
pub fn limits(tags: Tags) -> [f32; 2] {
    let lowest = |value| parts(value).filter_map(limit).reduce(f32::min);
    let both = KEYS.iter().find_map(|key| lowest(tags.get(key)?)).unwrap_or(f32::INFINITY);
    ["maxspeed:forward", "maxspeed:backward"]
        .map(|key| tags.get(key).and_then(lowest).unwrap_or(both))
}

/// Reads `50`, `30 mph`, `walk`, `DE:urban` or `GB:zone20`. Layers write 0 for an unknown limit.
fn limit(value: &str) -> Option<f32> {
    let (country, value) = value.split_once(':').unwrap_or(("", value));
    if let Some(&(limit, _)) = ZONES.iter().find(|zone| zone.1.contains(&value)) {
        return Some(limit);
    }
    let value = value.trim_start_matches("zone").trim_start_matches(':');
    let (number, unit) = value.split_at(value.find(char::is_alphabetic).unwrap_or(value.len()));
    let unit = if IMPERIAL.contains(&country) { "mph" } else { unit };
    let (_, size) = UNITS.iter().find(|known| known.0.eq_ignore_ascii_case(unit))?;
    number.trim().parse().ok().filter(|&number: &f32| number >= 1.0).map(|number| number * size)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn limits_are_read_in_each_spelling() {
        #[rustfmt::skip]
        let spellings = [
            ("50", 50.0), ("50.0", 50.0), ("50 km/h", 50.0), ("30 mph", 48.0), ("20mph", 32.0),
            ("5 knots", 9.0), ("walk", 7.0), ("none", 130.0), ("70; 30", 30.0), ("DE:urban", 50.0),
            ("DE:zone30", 30.0), ("DE:zone:20", 20.0), ("DE:30", 30.0), ("GB:zone20", 32.0),
            ("GB:nsl_single", 97.0),
        ];
        for (value, limit) in spellings {
            assert_eq!(limits(Tags(&[("maxspeed", value)])).map(f32::round), [limit; 2], "{value}");
        }
        for value in ["", "0", "-5", "signals", "variable", "NaN", "50 furlongs", "DE:", "é"] {
            assert_eq!(limits(Tags(&[("maxspeed", value)])), [f32::INFINITY; 2], "{value}");
        }
    }

    #[test]
    fn the_most_specific_key_counts() {
        let tags =
            [("maxspeed:type", "AT:rural"), ("maxspeed", "sign"), ("maxspeed:backward", "70")];
        assert_eq!(limits(Tags(&tags)), [90.0, 70.0]);
    }
}
