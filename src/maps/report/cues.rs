//! Directions: a cue wherever the street changes, there is a turn to make, or a driver has something
//! else to do.

use std::fmt;

use super::facts::{MapReport, Purpose};
use super::outings::Refill;
use crate::formats::route::Outing;
use crate::graph::Groups;
use crate::maps::geometry::angle;
use crate::maps::{Map, build};
use crate::model::{Heading, Pass};

/// The angles in degrees up to which a turn is straight on, slight, and not sharp.
const STRAIGHT: f64 = 30.0;
const SLIGHT: f64 = 55.0;
const PLAIN: f64 = 135.0;
/// Arms ahead that are at most so many degrees apart make a fork.
const FORK: f64 = 35.0;

pub struct Cue {
    /// The position in the tour of its first pass.
    pub step: usize,
    pub turn: Turn,
    pub street: String,
    pub length: f64,
    /// The parts of the length that are repeated, and that are on streets that need no service.
    pub repeat: f64,
    pub transit: f64,
    /// The stop at its end.
    pub refill: Option<Refill>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Turn {
    Start,
    Straight,
    /// How hard, and whether to the left.
    Aside(&'static str, bool),
    /// The arm of a fork that has others on both sides.
    Middle,
    /// Where several arms are the same kind of turn: which one from 1, and whether to the left.
    Counted(usize, bool),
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
            Self::Middle => "keep middle".into(),
            Self::Counted(number, is_left) => {
                let ending = ["st", "nd", "rd"].get(number - 1).unwrap_or(&"th");
                format!("{number}{ending} {}", if is_left { "left" } else { "right" })
            }
            Self::Back => "turn round".into(),
            Self::Exit(number) => format!("exit {number}"),
        })
    }
}

/// Each outing with its cues.
pub fn cues<'a>(report: &MapReport<'a>) -> Vec<(Outing<'a>, Vec<Cue>)> {
    let map = report.map;
    let junctions = Junctions { map, exits: build::exits(map.network()) };
    let mut refills = report.refills().into_iter().peekable();
    let with_cues = |outing: Outing<'a>| {
        let (mut cues, mut last, mut exits_passed) = (Vec::<Cue>::new(), None, 0);
        for (step, pass) in outing.steps() {
            let turn = match last.replace(pass) {
                None => Some(Turn::Start),
                Some(last) => {
                    let turn = junctions.turn(last.heading(), pass.heading(), &mut exits_passed);
                    turn.or(has_task_between(report, last, pass).then_some(Turn::Straight))
                }
            };
            if let Some(turn) = turn {
                let street = map.street(pass.link).title();
                let (length, repeat, transit, refill) = Default::default();
                cues.push(Cue { step, turn, street, length, repeat, transit, refill });
            }
            let cue = cues.last_mut().expect("the start is a cue");
            let length = map.length(pass.heading());
            cue.length += length;
            match report.purpose(pass) {
                Purpose::Service => {}
                Purpose::Repeat => cue.repeat += length,
                Purpose::Transit => cue.transit += length,
            }
            cue.refill = refills.next_if(|refill| refill.step == step);
        }
        (outing, cues)
    };
    report.plain.outings().into_iter().map(with_cues).collect()
}

/// Whether a driver has to refill, or to begin or end service. A roundabout stays one cue, so that its
/// exits can be counted.
fn has_task_between(report: &MapReport, last: &Pass, next: &Pass) -> bool {
    let is_switch = report.is_service_work() && last.service != next.service;
    last.refill || (is_switch && !report.map.street(next.link).is_roundabout)
}

impl Cue {
    /// What part of it serves nothing, such as `repeat` or `40 m transit`.
    pub fn mark(&self, report: &MapReport) -> String {
        let parts = match report.is_service_work() {
            true => vec![("travel only", self.repeat + self.transit)],
            false => vec![("repeat", self.repeat), ("transit", self.transit)],
        };
        let show = |(word, length): (&str, f64)| match report.rounded(self.length - length) > 0.0 {
            true => format!("{} {word}", report.show(length)),
            false => word.into(),
        };
        parts.into_iter().filter(|part| part.1 > 0.0).map(show).collect::<Vec<_>>().join(", ")
    }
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
        if next == last.opposite() || self.map.network().is_u_turn(last, next) {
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
        let rivals: Vec<_> = others().map(|other| self.angle(last, other)).collect();
        let turn = Turn::among(self.angle(last, next), &rivals);
        let is_obvious = turn == Turn::Straight || others().next().is_none();
        let is_same = street(last).title() == street(next).title() && !street(next).is_roundabout;
        (!(is_obvious && is_same)).then_some(turn)
    }

    /// In degrees, to the left.
    fn angle(&self, last: Heading, next: Heading) -> f64 {
        let bearing = |heading| self.map.linework.bearing(self.map.nodes(heading));
        angle(-bearing(last.opposite()), bearing(next))
    }
}

impl Turn {
    /// The words for a turn by so many degrees to the left.
    fn by(angle: f64) -> Self {
        match angle.abs() {
            ..STRAIGHT => Self::Straight,
            ..SLIGHT => Self::Aside("slight ", angle > 0.0),
            ..PLAIN => Self::Aside("", angle > 0.0),
            _ => Self::Aside("sharp ", angle > 0.0),
        }
    }

    /// The same in words that fit none of the other arms, which are at the angles of the `rivals`.
    fn among(angle: f64, rivals: &[f64]) -> Self {
        let own = Self::by(angle);
        let is_ahead = |angle: f64| angle.abs() < SLIGHT;
        let forks = |&&rival: &&f64| {
            let is_close = (rival - angle).abs() <= FORK || Self::by(rival) == own;
            is_ahead(angle) && is_ahead(rival) && is_close
        };
        let has_fork = |to_left: bool| rivals.iter().filter(forks).any(|&r| (r > angle) == to_left);
        match (has_fork(true), has_fork(false)) {
            (true, true) => Self::Middle,
            (true, false) => Self::Aside("keep ", false),
            (false, true) => Self::Aside("keep ", true),
            // The sharpest turn to a side is the first that one comes to.
            _ if rivals.iter().any(|&rival| Self::by(rival) == own) => {
                let sharper = rivals.iter().filter(|&&r| r * angle > 0.0 && r.abs() > angle.abs());
                Self::Counted(sharper.count() + 1, angle > 0.0)
            }
            _ => own,
        }
    }
}
