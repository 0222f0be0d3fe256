//! The ratio test of the dual simplex method, with long steps and Harris's tolerance.

use super::tuning::FEASIBLE;

/// A variable whose reduced cost falls towards zero as the duals move.
#[derive(Clone, Copy, Debug)]
pub struct Breakpoint {
    pub variable: u32,
    /// How fast it falls, and how far it has to go.
    pub rate: f64,
    pub room: f64,
    /// How far the variable is from its other bound.
    pub span: f64,
}

/// A pivot should be at least this share of the largest that is to be had, or of 1.
const STABLE_SHARE: f64 = 0.05;

/// Chooses the entering variable for a row that is infeasible by `slope`. A step passes the
/// breakpoints whose variables can move to their other bounds without making the row feasible, and
/// these are left in `breakpoints`. Returns `None` if nothing can make the row feasible.
pub fn choose(
    breakpoints: &mut Vec<Breakpoint>,
    mut slope: f64,
    tolerance: f64,
) -> Option<Breakpoint> {
    let limit_of = |point: &Breakpoint| (point.room + tolerance) / point.rate;
    let walls = breakpoints.iter().filter(|point| point.rate * point.span >= slope);
    let wall = walls.map(limit_of).fold(f64::INFINITY, f64::min);
    breakpoints.retain(|point| point.room <= wall * point.rate);
    breakpoints.sort_unstable_by(|a, b| (a.room / a.rate).total_cmp(&(b.room / b.rate)));
    let passed = breakpoints.iter().position(|point| {
        slope -= point.rate * point.span;
        slope <= FEASIBLE
    })?;
    let limit = breakpoints[passed..].iter().map(limit_of).fold(f64::INFINITY, f64::min);
    let within =
        (passed..breakpoints.len()).filter(|&k| breakpoints[k].room <= limit * breakpoints[k].rate);
    let mut chosen = within
        .max_by(|&a, &b| breakpoints[a].rate.total_cmp(&breakpoints[b].rate))
        .unwrap_or(passed);
    let largest = breakpoints[..passed].iter().map(|point| point.rate).fold(0.0, f64::max);
    let stable = STABLE_SHARE * largest.min(1.0);
    if breakpoints[chosen].rate < stable {
        chosen = breakpoints[..passed].iter().rposition(|point| point.rate >= stable)?;
    }
    let entering = breakpoints[chosen];
    breakpoints.truncate(chosen.min(passed));
    Some(entering)
}
