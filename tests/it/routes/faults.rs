//! Each kind of fault is named, with its place, when a valid answer is spoiled in that way.

use eulerize::{
    Cost, End, FaultKind, Heading, Link, LinkId, Network, Options, Request, Route, Status, UTurns,
    VertexId, check, faults, plan,
};
use serde_json::json;

use super::table;
use crate::sandbox::Sandbox;

struct Case {
    network: Network,
    request: Request,
    route: Route,
}

/// A triangle A, B, C, a dead end from A to D, and a one-way street out of D. The route serves all
/// but the last, in two outings from A: round the triangle, and to D and back.
fn valid() -> Case {
    let mut network = Network::default();
    let [a, b, c, d, e] = ["A", "B", "C", "D", "E"].map(|name| network.vertex(name));
    let two = Cost::new(2);
    for (from, to) in [(a, b), (b, c), (c, a), (a, d)] {
        network.add_link(Link::two_way(from, to, two, two));
    }
    network.add_link(Link::one_way(d, e, two));
    let mut request = Request::default();
    (request.start, request.partial, request.max_length) = (Some(a), true, Some(Cost::new(6)));
    let route = plan(&network, &request, &Options::default()).unwrap();
    assert_eq!((route.cost, &route.breaks[..]), (Some(Cost::new(10)), &[3][..]));
    assert_eq!(faults(&network, &request, &route), []);
    Case { network, request, route }
}

/// A fault's step, link and outing.
type Place = [Option<usize>; 3];

#[track_caller]
fn refused(kind: FaultKind, place: Place, spoil: impl FnOnce(&mut Case)) {
    let mut case = valid();
    spoil(&mut case);
    let found = faults(&case.network, &case.request, &case.route);
    let mut places = found.iter().map(|f| (f.kind, [f.step, f.link.map(LinkId::index), f.outing]));
    assert!(places.any(|found| found == (kind, place)), "{found:#?}");
    let sentences: Vec<_> = found.iter().map(ToString::to_string).collect();
    assert_eq!(check(&case.network, &case.request, &case.route), sentences);
}

const WHOLE: Place = [None; 3];
/// The dead end is link 3, and steps 3 and 4 go along it and back.
const WAY_BACK: Place = [Some(4), Some(3), None];
const DEAD_END: Place = [None, Some(3), None];

#[test]
fn faults_of_the_question_and_the_totals() {
    refused(FaultKind::NoRoute, WHOLE, |case| case.route.status = Status::Infeasible);
    refused(FaultKind::InvalidQuestion, WHOLE, |case| case.request.start = Some(VertexId::new(9)));
    refused(FaultKind::WrongCost, WHOLE, |case| case.route.cost = Some(Cost::new(9)));
    refused(FaultKind::WrongBound, WHOLE, |case| case.route.lower_bound = Cost::new(11));
    refused(FaultKind::WrongPenalty, WHOLE, |case| case.route.penalty = Cost::new(1));
}

#[test]
fn faults_of_the_walk() {
    let step = |step| [Some(step), None, None];
    refused(FaultKind::UnknownLink, step(4), |case| case.route.tour[4].link = LinkId::new(9));
    refused(FaultKind::IllegalPass, WAY_BACK, |case| case.route.tour[4].reversed = false);
    refused(FaultKind::Jump, WAY_BACK, |case| case.route.tour[4] = case.route.tour[3]);
    refused(FaultKind::WrongStart, step(0), |case| case.request.start = Some(VertexId::new(1)));
    refused(FaultKind::WrongEnd, step(4), |case| case.request.end = End::At(VertexId::new(1)));
}

#[test]
fn faults_of_turns() {
    let out_and_back = [false, true].map(|reversed| Heading::new(LinkId::new(3), reversed));
    refused(FaultKind::BannedTurn, WAY_BACK, |case| case.network.ban(out_and_back));
    let third = [Some(2), Some(valid().route.tour[2].link.index()), None];
    refused(FaultKind::BannedTurn, third, |case| {
        case.network.ban(case.route.tour[..3].iter().map(|pass| pass.heading()));
    });
    // The street out of D makes it no dead end.
    refused(FaultKind::BannedUTurn, WAY_BACK, |case| case.request.u_turns = UTurns::DeadEnds);
    refused(FaultKind::WrongPenalty, WHOLE, |case| {
        case.request.u_turns = UTurns::Penalty(Cost::new(i64::MAX));
    });
}

#[test]
fn faults_of_outings() {
    let outing = |step, outing| [Some(step), None, Some(outing)];
    refused(FaultKind::TooLong, outing(0, 0), |case| case.request.max_length = Some(Cost::new(5)));
    refused(FaultKind::TooLong, outing(0, 0), |case| case.route.breaks.clear());
    refused(FaultKind::TooLong, outing(3, 1), |case| {
        case.request.u_turns = UTurns::Penalty(Cost::new(3));
    });
    refused(FaultKind::AwayFromBase, outing(4, 2), |case| case.route.breaks.push(4));
    refused(FaultKind::WrongOutings, WHOLE, |case| case.request.max_length = None);
    refused(FaultKind::WrongOutings, WHOLE, |case| case.route.breaks.push(5));
}

#[test]
fn faults_of_service() {
    let excuse = |case: &mut Case| case.route.left_out[0].0 = LinkId::new(3);
    refused(FaultKind::NotServed, DEAD_END, |case| case.route.tour[3].service = false);
    refused(FaultKind::NotServed, DEAD_END, |case| case.request.both_sides = true);
    refused(FaultKind::Overserved, DEAD_END, |case| case.route.tour[4].service = true);
    refused(FaultKind::WrongOmission, DEAD_END, excuse);
    refused(FaultKind::WrongOmission, WHOLE, |case| case.request.partial = false);
    refused(FaultKind::NeedlessOmission, DEAD_END, |case| {
        case.route.tour[3].service = false;
        excuse(case);
    });
}

#[test]
fn the_command_names_faults_beside_their_sentences() {
    let sandbox = Sandbox::with("links.csv", table("A-B 2"));
    let mut answer = sandbox.answer("solve links.csv");
    answer["tour"][1]["to"] = json!("Z");
    sandbox.write("answer.json", answer.to_string());
    let finding = sandbox.run("check links.csv answer.json --format json").json();
    let message = &finding["faults"][0];
    let named = json!([{"kind": "unknown-vertex", "step": 1, "message": message}]);
    assert_eq!(finding["named_faults"], named);
}

#[test]
fn an_answer_of_a_later_format_is_refused_as_that() {
    let sandbox = Sandbox::with("links.csv", table("A-B 2"));
    let mut answer = sandbox.answer("solve links.csv");
    assert_eq!(answer["format_version"], 1);
    answer["format_version"] = json!(2);
    for tour in [answer["tour"].clone(), json!("another shape")] {
        answer["tour"] = tour;
        sandbox.write("answer.json", answer.to_string());
        sandbox.refuses("check links.csv answer.json", &["answer.json", "format version 2"]);
    }
}
