//! Directions: a cue wherever the street changes or there is a turn to make.

use std::fmt;

use super::facts::{MapReport, Purpose};
use crate::graph::Groups;
use crate::maps::geometry::{Point, cross, dot, norm};
use crate::maps::{Map, build};
use crate::model::Heading;

/// The direction of a street at a junction is taken over about so many metres.
const SIGHT: f64 = 15.0;
/// The angles in degrees up to which a turn is straight on, slight, and not sharp.
const STRAIGHT: f64 = 30.0;
const SLIGHT: f64 = 55.0;
const PLAIN: f64 = 135.0;

pub struct Cue {
    /// Counted from 0.
    pub outing: usize,
    /// The position in the tour of its first pass.
    pub step: usize,
    pub turn: Turn,
    pub street: String,
    pub length: f64,
    /// The parts of the length that are repeated, and that are on streets that need no service.
    pub repeat: f64,
    pub transit: f64,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    Start,
    Straight,
    /// How hard, and whether to the left.
    Aside(&'static str, bool),
    Back,
    /// Leave a roundabout by the exit of this number.
    Exit(usize),
}

impl fmt::Display for Turn {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(&match *self {
            Self::Start => "start".into(),
            Self::Straight => "straight on".into(),
            Self::Aside(how, is_left) => format!("{how}{}", if is_left { "left" } else { "right" }),
            Self::Back => "turn round".into(),
            Self::Exit(number) => format!("exit {number}"),
        })
    }
}

pub fn cues(report: &MapReport) -> Vec<Cue> {
    let map = report.map;
    let junctions = Junctions { map, exits: build::exits(map.network()) };
    let (mut cues, mut step) = (Vec::<Cue>::new(), 0);
    for (outing, passes) in report.route.outings().enumerate() {
        let (mut last, mut exits_passed) = (None, 0);
        for pass in passes {
            let (next, street) = (pass.heading(), map.street(pass.link).title());
            let turn = match last.replace(next) {
                Some(last) => junctions.turn(last, next, &mut exits_passed),
                None => Some(Turn::Start),
            };
            if let Some(turn) = turn {
                cues.push(Cue {
                    outing,
                    step,
                    turn,
                    street,
                    length: 0.0,
                    repeat: 0.0,
                    transit: 0.0,
                });
            }
            let (cue, length) = (cues.last_mut().expect("the start is a cue"), map.length(next));
            cue.length += length;
            match report.purpose(pass) {
                Purpose::Service => {}
                Purpose::Repeat => cue.repeat += length,
                Purpose::Transit => cue.transit += length,
            }
            step += 1;
        }
    }
    cues
}

struct Junctions<'a> {
    map: &'a Map,
    exits: Groups<Heading>,
}

impl Junctions<'_> {
    /// What to say between two moves, if anything. It counts the exits of a roundabout.
    fn turn(&self, last: Heading, next: Heading, exits_passed: &mut usize) -> Option<Turn> {
        let street = |heading: Heading| self.map.street(heading.link);
        let exits = &self.exits[self.map.network().ends(next)[0].0];
        let others = || exits.iter().copied().filter(|&h| h != next && h != last.opposite());
        if next == last.opposite() {
            *exits_passed = 0;
            return Some(Turn::Back);
        }
        if street(last).is_roundabout && street(next).is_roundabout {
            *exits_passed += usize::from(others().any(|other| !street(other).is_roundabout));
            return None;
        }
        if street(last).is_roundabout {
            return Some(Turn::Exit(std::mem::take(exits_passed) + 1));
        }
        let angle = self.angle(last, next);
        // At a fork, only the straightest arm is straight on.
        let rival = others().map(|other| self.angle(last, other)).find(|a| a.abs() < angle.abs());
        let turn = match (angle.abs(), rival) {
            (..STRAIGHT, None) => Turn::Straight,
            (..STRAIGHT, Some(rival)) => Turn::Aside("keep ", angle > rival),
            (..SLIGHT, _) => Turn::Aside("slight ", angle > 0.0),
            (..PLAIN, _) => Turn::Aside("", angle > 0.0),
            _ => Turn::Aside("sharp ", angle > 0.0),
        };
        let is_obvious = turn == Turn::Straight || others().next().is_none();
        let is_same = street(last).title() == street(next).title() && !street(next).is_roundabout;
        (!(is_obvious && is_same)).then_some(turn)
    }

    /// In degrees, to the left.
    fn angle(&self, last: Heading, next: Heading) -> f64 {
        let (arrival, departure) = (self.bearing(last.opposite()).map(|d| -d), self.bearing(next));
        cross(arrival, departure).atan2(dot(arrival, departure)).to_degrees()
    }

    /// Which way a move leads from its start.
    fn bearing(&self, heading: Heading) -> Point {
        let (crs, points) = (&self.map.linework.crs, self.map.points(heading));
        let sight = if crs.is_plain() { f64::MIN_POSITIVE } else { SIGHT };
        let mut offsets = points.iter().map(|&point| crs.offset(points[0], point));
        let end = crs.offset(points[0], points[points.len() - 1]);
        offsets.find(|&offset| norm(offset) >= sight).unwrap_or(end)
    }
}
