//! Advice, then conjoining matching.

use crate::model::{Error, Monitor, Options, Result};
use crate::theory::advice::Advice;
use crate::theory::extension::relaxation::Outcome;
use crate::theory::extension::{Answer, Closure, Instance, shortest_path_closure};

pub(super) const METHOD: &str = "matching";

pub(super) fn solve(instance: &Instance, advice: &Advice, options: &Options) -> Result<Answer> {
    let monitor = Monitor::new(options);
    let closure = shortest_path_closure(instance)?;
    run(&closure, advice, &monitor)?.into_answer(METHOD, instance, &closure, &monitor)
}

pub(super) fn run(_: &Closure, _: &Advice, _: &Monitor) -> Result<Outcome> {
    Err(Error::Unsupported("the matching method is not available yet".into()))
}
