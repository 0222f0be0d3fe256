//! Searches that are stopped, that panic, or that are slowed down.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;
use std::thread;
use std::time::Duration;

use eulerize::theory::advice::{Advice, Hint};
use eulerize::theory::extension::{Answer, Instance, Points, Weights, check};
use eulerize::theory::methods::{extend, extend_with_advice};
use eulerize::{Cost, Error, Method, Options, Status, VertexId, Way};
use fastrand::Rng;

use super::samples::{EXACT, random_simple, using};

/// A grid of allowed arcs. Each row is a component, with an arc back along all but one of its
/// steps.
fn rows(height: usize, width: usize) -> Instance {
    let (mut rng, id) = (Rng::with_seed(1), VertexId::new);
    let (mut given, mut allowed) = (Vec::new(), Vec::new());
    for row in 0..height {
        let one_way = row * width + rng.usize(..width - 1);
        for v in row * width..(row + 1) * width {
            let right = Some(v + 1).filter(|right| right % width > 0);
            given.extend(right.map(|right| (id(v), id(right))));
            given.extend(right.filter(|_| v != one_way).map(|right| (id(right), id(v))));
            for w in right.into_iter().chain((row + 1 < height).then_some(v + width)) {
                let weigh = |(u, v)| Way::new(id(u), id(v), Cost::new(rng.i64(50..150)));
                allowed.extend([(v, w), (w, v)].map(weigh));
            }
        }
    }
    Instance::new(height * width, given, Weights::Listed(allowed)).unwrap()
}

fn without_time(method: Method) -> Options {
    let mut options = using(method);
    options.time_limit = Some(Duration::ZERO);
    options
}

#[track_caller]
fn assert_unknown(answer: &Answer, optimum: Cost) {
    assert_eq!((answer.status, answer.cost), (Status::Unknown, None));
    assert!(answer.added.is_empty() && answer.lower_bound <= optimum, "{answer:?}");
    assert!(answer.reason.as_ref().unwrap().contains("stopped"), "{answer:?}");
}

#[test]
fn preprocessing_that_is_stopped_claims_nothing() {
    let instance = rows(3, 10_000);
    let advice = [Hint::path([0, 1, 2]), Hint::cycle([0, 1, 2])];
    let advice = advice.map(|hint| Advice::new(vec![hint.unwrap()]).unwrap());
    for advice in advice.iter().chain([&Advice::default()]) {
        let best = extend_with_advice(&instance, advice, &using(Method::Advice)).unwrap();
        for &method in &EXACT[2..] {
            let answer = extend_with_advice(&instance, advice, &without_time(method)).unwrap();
            assert_unknown(&answer, best.cost.unwrap());
        }
    }
}

#[test]
fn linking_points_can_be_stopped() {
    // Each arc rises in all dimensions, and so does one from the lowest point to the highest.
    let (mut rng, count) = (Rng::with_seed(2), 20_000);
    let mut coordinates = vec![0, 0, 0, 2000, 2000, 2000];
    for _ in 1..count {
        let low = [(); 3].map(|()| rng.i64(0..1000));
        coordinates.extend(low.into_iter().chain(low.map(|x| x + 1)));
    }
    let arcs = (0..count).map(|arc| (VertexId::new(2 * arc), VertexId::new(2 * arc + 1)));
    let points = Weights::Points(Points::new(3, coordinates).unwrap());
    let instance = Instance::new(2 * count, arcs.collect(), points).unwrap();
    for method in EXACT {
        assert_unknown(&extend(&instance, &without_time(method)).unwrap(), Cost::new(count as i64));
    }
}

#[test]
fn a_search_of_the_complement_can_be_stopped() {
    for directed in [true, false] {
        let instance = random_simple(&mut Rng::with_seed(3), 400, directed, 0.97, Weights::Unit);
        let best = extend(&instance, &using(Method::Auto)).unwrap().lower_bound;
        assert_unknown(&extend(&instance, &without_time(Method::Auto)).unwrap(), best);
    }
}

#[test]
fn an_interrupted_search_keeps_its_first_extension() {
    let instance = rows(40, 100);
    for &method in &EXACT[2..] {
        let mut options = using(method);
        options.on_progress(|progress| match progress.cost {
            Some(_) => ControlFlow::Break(()),
            None => ControlFlow::Continue(()),
        });
        let answer = extend(&instance, &options).unwrap();
        assert_eq!(answer.status, Status::Feasible, "{method:?}");
        assert_eq!(check(&instance, &answer.added).ok(), answer.cost, "{method:?}");
    }
}

/// The search would run for years, so the test ends only if the other workers are stopped too.
#[test]
fn a_panic_in_one_worker_is_an_internal_error() {
    for method in [Method::Advice, Method::Matching] {
        let (caller, has_panicked) = (thread::current().id(), AtomicBool::new(false));
        let mut options = using(method);
        options.threads = 3;
        options.on_progress(move |_| {
            if thread::current().id() != caller && !has_panicked.swap(true, Relaxed) {
                panic!("a worker is at fault");
            }
            ControlFlow::Continue(())
        });
        let outcome = extend(&rows(60, 30), &options);
        let is_named = matches!(&outcome, Err(Error::Internal(text)) if text.contains("at fault"));
        assert!(is_named, "{outcome:?}");
    }
}

#[test]
fn one_thread_gives_the_same_answer_however_slowly_it_runs() {
    let instance = rows(5, 8);
    for method in EXACT {
        let mut options = using(method);
        options.time_limit = Some(Duration::from_secs(3600));
        let quick = extend(&instance, &options).unwrap();
        options.on_progress(|_| {
            thread::sleep(Duration::from_millis(2));
            ControlFlow::Continue(())
        });
        assert_eq!(extend(&instance, &options).unwrap(), quick, "{method:?}");
    }
}
