//! How long it takes to travel and to serve each link.

use super::links::Piece;
use crate::maps::access::Passage;
use crate::maps::linework::{Line, Linework};
use crate::maps::{MapOptions, Profile, tuning};
use crate::model::{Error, LinkId, Network, Result};

/// The speeds in km/h that a user may give.
const SENSIBLE: std::ops::RangeInclusive<f64> = 0.01..=1000.0;
const SECONDS_A_METRE_AT_1_KMH: f64 = 3.6;

/// Checks that the linework can be timed, and fills in the speed of service that is assumed.
pub fn settle(linework: &mut Linework, options: &mut MapOptions) -> Result<()> {
    let speeds = [options.speed, options.service_speed];
    let faults = [
        (
            speeds.iter().flatten().any(|speed| !SENSIBLE.contains(speed)),
            "--speed and --service-speed take km/h, from 0.01 to 1000",
        ),
        (
            matches!(speeds, [Some(travel), Some(service)] if service > travel),
            "--service-speed must not be above --speed",
        ),
        (
            linework.crs.is_plain(),
            "times need lengths in metres, and the layer's units are unknown; give --crs EPSG:n",
        ),
        (
            linework.has_own_costs,
            "times come from lengths and speeds, but a property gives the costs; --column cost= \
             sets it aside, and --max-length limits outings in its units",
        ),
    ];
    if let Some((_, fault)) = faults.into_iter().find(|fault| fault.0) {
        return Err(Error::Invalid(fault.into()));
    }
    if options.speed.is_none() {
        let profile = options.profile.unwrap_or(Profile::Car);
        linework.notices.push(format!(
            "speeds are those of the profile {profile} on each kind of street; --speed sets one"
        ));
        let usual = (profile == Profile::Car).then_some(tuning::CAR_SERVICE_SPEED);
        options.service_speed = options.service_speed.or(usual);
    }
    Ok(())
}

/// Makes the costs seconds, and gives a service cost to the links that are served more slowly.
pub fn set(network: &mut Network, linework: &Linework, pieces: &[Piece], options: &MapOptions) {
    let scale = network.scale();
    for (id, piece) in (0..).map(LinkId).zip(pieces) {
        let (line, link) = (piece.line(linework), network.links()[id.index()]);
        let time = |speed: f64| scale.nearest(SECONDS_A_METRE_AT_1_KMH * piece.length / speed);
        let mut speeds = line.street.limits.map(|limit| travel_speed(line, limit.into(), options));
        if !line.directions[0] {
            speeds.reverse();
        }
        let (forth, back) = (speeds[0], link.reverse_cost.map(|_| speeds[1]));
        network.set_costs(id, time(forth), back.map(time));

        let [slower, faster] = [f64::min, f64::max].map(|pick| pick(forth, back.unwrap_or(forth)));
        let service = options.service_speed.filter(|&speed| link.is_required() && speed < faster);
        if let Some(speed) = service {
            network.set_service_cost(id, time(speed.min(slower)));
        }
    }
}

/// In km/h, under a `limit` that is infinite if unknown.
fn travel_speed(line: &Line, limit: f64, options: &MapOptions) -> f64 {
    let by_kind = |speeds: &[(f64, &[&str])], other| {
        let kind = speeds.iter().find(|(_, kinds)| kinds.contains(&line.street.highway.as_str()));
        kind.map_or(other, |&(speed, _)| speed)
    };
    match (options.profile.unwrap_or(Profile::Car), options.speed) {
        _ if line.passage == Passage::Ferry => tuning::FERRY_SPEED,
        (Profile::Foot, speed) => {
            speed.unwrap_or_else(|| by_kind(&tuning::FOOT_SPEEDS, tuning::FOOT_SPEED))
        }
        (_, Some(speed)) => speed.min(limit),
        (Profile::Bike, None) => by_kind(&tuning::BIKE_SPEEDS, tuning::BIKE_SPEED).min(limit),
        (_, None) if limit.is_finite() => {
            (tuning::SHARE_OF_LIMIT * limit).min(tuning::CAR_TOP_SPEED)
        }
        (_, None) => by_kind(&tuning::CAR_SPEEDS, tuning::CAR_SPEED),
    }
}
