//! Weights that add up to nearly `Cost::LIMIT` give the right answer or a refusal.

use std::time::Duration;

use eulerize::theory::advice::{Advice, Hint};
use eulerize::theory::extension::{Answer, Components, Instance, Weights, check};
use eulerize::theory::methods::{extend, extend_with_advice};
use eulerize::{Cost, Error, Method, Status, VertexId, Way};
use fastrand::Rng;

use super::advice::random_hint;
use super::exhaustive::{optimum, optimum_heeding};
use super::samples::{EXACT, random_instance, using};

/// A random instance, scaled up to nearly this `total` weight, with ties broken in the last digit.
pub fn heavy_instance(seed: u64, total: Cost) -> Instance {
    let (light, mut rng) = (random_instance(seed), Rng::with_seed(seed));
    let before: i64 = light.allowed_arcs().map(|arc| arc.cost.units()).sum();
    let factor = (total.units() - 100) / before.max(1);
    let scale = |arc: Way| {
        Way::new(arc.tail, arc.head, Cost::new(arc.cost.units() * factor + rng.i64(0..2)))
    };
    let weights = Weights::Listed(light.allowed_arcs().map(scale).collect());
    Instance::new(light.vertex_count(), light.arcs().into(), weights).unwrap()
}

/// Tells whether there is an answer. The bound of an LP may stay short of the optimum.
#[track_caller]
fn is_right(instance: &Instance, outcome: Result<Answer, Error>, best: Option<i64>) -> bool {
    let answer = match outcome {
        Err(Error::Overflow) => return false,
        outcome => outcome.unwrap(),
    };
    let best = Cost::new(best.unwrap_or(i64::MAX));
    assert!(answer.lower_bound <= best, "{answer:?} exceeds {best:?}");
    assert_eq!(answer.cost.map(|_| check(instance, &answer.added).unwrap()), answer.cost);
    assert!(answer.status == Status::Feasible || answer.lower_bound == best, "{answer:?}");
    true
}

#[test]
fn every_method_is_right_or_refuses() {
    let mut answers = [0; 6];
    for seed in 0..150 {
        let instance = heavy_instance(seed, Cost::LIMIT);
        let count = Components::new(&instance).count();
        let hints: Vec<_> = (count > 1)
            .then(|| random_hint(&mut Rng::with_seed(seed), count))
            .into_iter()
            .collect();
        let (best, best_heeding) = (optimum(&instance), optimum_heeding(&instance, &hints));
        let advice = Advice::new(hints).unwrap();
        for (method, answers) in EXACT.into_iter().zip(&mut answers) {
            let mut options = using(method);
            options.time_limit = Some(Duration::from_secs(5));
            *answers += u32::from(is_right(&instance, extend(&instance, &options), best));
            is_right(&instance, extend_with_advice(&instance, &advice, &options), best_heeding);
        }
        let undirected = instance.undirected().unwrap();
        is_right(&undirected, extend(&undirected, &using(Method::Auto)), optimum(&undirected));
    }
    assert!(answers.iter().all(|&count| count > 100), "{answers:?}");
}

#[test]
fn a_budget_beyond_all_costs_is_decided() {
    for seed in 0..60 {
        let instance = heavy_instance(seed, Cost::LIMIT);
        let exists = optimum(&instance).is_some();
        for method in EXACT {
            let mut options = using(method);
            options.time_limit = Some(Duration::from_secs(5));
            options.budget = Some(Cost::new(i64::MAX - 1 - seed as i64 % 3));
            match extend(&instance, &options) {
                Err(Error::Overflow) => {}
                outcome => {
                    let Answer { status, cost, .. } = outcome.unwrap();
                    assert_eq!((status != Status::Infeasible, cost.is_some()), (exists, exists));
                }
            }
        }
    }
}

/// Each of the 190 cycles passes the one dear arc, and that is more than 64 bits hold.
#[test]
fn hints_too_heavy_to_add_up_are_refused() {
    let count = 20;
    let weight = |v| if v == 0 { Cost::LIMIT.units() / 2 } else { 0 };
    let step = |v| Way::new(VertexId::new(v), VertexId::new((v + 1) % count), Cost::new(weight(v)));
    let instance =
        Instance::new(count, Vec::new(), Weights::Listed((0..count).map(step).collect()));
    let cycles = (0..count).flat_map(|a| (0..a).map(move |b| Hint::cycle([a, b]).unwrap()));
    let (instance, advice) = (instance.unwrap(), Advice::new(cycles.collect()).unwrap());
    for method in EXACT {
        let outcome = extend_with_advice(&instance, &advice, &using(method));
        assert!(matches!(outcome, Err(Error::Overflow)), "{method:?}");
    }
}
