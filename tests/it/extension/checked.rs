//! Random instances on the path of the commands, where every answer has to pass its check.

use std::ops::ControlFlow;
use std::sync::Arc;

use eulerize::formats::extension::ExtensionFile;
use eulerize::job::{Input, Limits, METHODS, Observer, Report, Search, extend, reduce};
use eulerize::theory::advice::Advice;
use eulerize::theory::extension::{Components, Instance};
use eulerize::{Cost, Error, Progress, Scale};
use fastrand::Rng;
use serde_json::{Value, json};

use super::advice::random_hint;
use super::exhaustive::optimum_heeding;
use super::heavy::heavy_instance;
use super::samples::random_instance;

struct Silent;

impl Observer for Silent {
    fn notice(&self, _: &str) {}

    fn progress(&self, _: &Progress, _: Scale) -> ControlFlow<()> {
        ControlFlow::Continue(())
    }
}

fn search() -> Search {
    Search::new(Limits { threads: Some(1), ..Limits::default() }, Arc::new(Silent))
}

/// The graph, the weights and a random advice as inputs, and the optimum.
fn inputs(instance: Instance, seed: u64) -> ([Input; 3], Option<i64>) {
    let (count, mut rng) = (Components::new(&instance).count(), Rng::with_seed(seed));
    let hints = (0..seed % 3).filter(|_| count > 1).map(|_| random_hint(&mut rng, count));
    let advice = Advice::new(hints.collect()).unwrap_or_default();
    let best = optimum_heeding(&instance, advice.hints());
    let file = ExtensionFile::numbered(instance, Scale::default());
    let [mut graph, mut weights, mut hints] = [const { Vec::new() }; 3];
    file.write_graph(&mut graph).unwrap();
    file.write_weights(&mut weights).unwrap();
    file.write_advice(&advice, &mut hints).unwrap();
    ([graph, weights, hints].map(|bytes| Input::Bytes("input".into(), bytes)), best)
}

fn json_of(report: &dyn Report) -> Value {
    let mut bytes = Vec::new();
    report.write("json", &mut bytes).unwrap();
    serde_json::from_slice(&bytes).unwrap()
}

#[test]
fn every_method_passes_the_check_and_explains_itself_by_its_own_arcs() {
    let mut trails = 0;
    for seed in 0..150 {
        let ([graph, weights, advice], best) = inputs(random_instance(seed), seed);
        let (weights, advice, columns) = (Some(weights), Some(advice), Vec::new());
        let (points, undirected, simple) = (None, false, false);
        let inputs = extend::Inputs { graph, weights, points, advice, undirected, simple, columns };
        for (_, method, _) in METHODS.0 {
            let answer = json_of(&extend::run(&inputs, method, true, &search()).unwrap());
            assert_eq!(answer["cost"], json!(best), "seed {seed}, {method}");
            let mut added = answer["added"].as_array().unwrap().clone();
            for hint in answer["hints"].as_array().unwrap() {
                let take = |step: &[Value]| {
                    let place =
                        added.iter().position(|a| [&a["from"], &a["to"]] == [&step[0], &step[1]]);
                    added.swap_remove(place.expect("the arc is added"))["cost"].as_i64().unwrap()
                };
                let cost: i64 = hint["trail"].as_array().unwrap().windows(2).map(take).sum();
                assert_eq!(hint["cost"], cost, "seed {seed}, {method}");
                trails += 1;
            }
        }
    }
    assert!(trails > 300, "{trails}");
}

#[test]
fn what_is_carried_back_passes_the_check_also_when_it_is_heavy() {
    let mut answers = 0;
    for seed in 0..200 {
        // Files may hold a part of the limit.
        let total = Cost::new(Cost::LIMIT.units() / [3, 300][seed as usize / 2 % 2]);
        let instance =
            if seed % 2 == 0 { random_instance(seed) } else { heavy_instance(seed, total) };
        let ([graph, weights, advice], best) = inputs(instance, seed);
        let (files, weights, advice) = (vec![graph], Some(weights), Some(advice));
        let inputs = reduce::Inputs { files, weights, advice, ..Default::default() };
        // The route solver may search a heavy problem without a tour until its time is up.
        let targets = ["postman", "extension", "matching", "kernel", "rules"];
        for to in targets.into_iter().skip(usize::from(seed % 2 == 1 && best.is_none())) {
            let goal =
                reduce::Goal { from: "advice", to, solve: true, method: "auto", folders: &[] };
            let answer = match reduce::run(&inputs, &goal, &search()) {
                // Only a connecting advice reduces to matching.
                Err(Error::Overflow | Error::Unsupported(_)) => continue,
                outcome => json_of(&outcome.unwrap()),
            };
            assert_eq!(answer["cost"], json!(best), "seed {seed}, to {to}");
            answers += 1;
        }
    }
    assert!(answers > 300, "{answers}");
}
