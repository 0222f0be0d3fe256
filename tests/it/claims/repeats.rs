//! One thread and one seed give one answer, however the run is held up.

use std::ops::ControlFlow;
use std::sync::Once;
use std::time::Duration;

use eulerize::maps::{Map, MapOptions, Profile, Source};
use eulerize::{Cost, Link, Network, Options, Request, UTurns, plan};
use fastrand::Rng;

const LIMIT: Duration = Duration::from_secs(600);

/// Plans twice, once with a pause.
#[track_caller]
fn assert_repeats(network: &Network, request: &Request) {
    let mut options = Options::default();
    (options.threads, options.seed, options.time_limit) = (1, 7, Some(LIMIT));
    let first = plan(network, request, &options).unwrap();
    let pause = Once::new();
    options.on_progress(move |_| {
        pause.call_once(|| std::thread::sleep(Duration::from_millis(200)));
        ControlFlow::Continue(())
    });
    assert_eq!(plan(network, request, &options).unwrap(), first);
}

#[test]
fn routes_and_outings_on_a_map() {
    let source =
        Source::open(concat!(env!("CARGO_MANIFEST_DIR"), "/examples/harbour.osm")).unwrap();
    for (profile, limit) in
        [(Profile::Car, None), (Profile::Foot, None), (Profile::Car, Some(6000))]
    {
        let mut options = MapOptions::default();
        options.profile = Some(profile);
        let map = Map::read(&source, &options).unwrap();
        let mut terms = map.terms();
        terms.max_length = limit.map(Into::into);
        assert_repeats(map.network(), &terms.request(map.network()).unwrap());
    }
}

#[test]
fn a_grid_with_penalties() {
    let (mut rng, mut network) = (Rng::with_seed(1), Network::default());
    let vertices: Vec<_> = (0..36).map(|number| network.vertex(&number.to_string())).collect();
    for (from, to) in (0..36).flat_map(|v| [(v, v + 1), (v, v + 6)]).filter(|link| link.1 < 36) {
        let [forth, back] = [(); 2].map(|()| Cost::new(rng.i64(10..99)));
        network.add_link(Link::two_way(vertices[from], vertices[to], forth, back));
    }
    let mut request = Request::default();
    request.u_turns = UTurns::Penalty(Cost::new(40));
    assert_repeats(&network, &request);
}
