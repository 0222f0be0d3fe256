//! `eulerize` as it was released.

use std::fmt::Debug;
use std::fmt::Display;
use std::hash::Hash;
use std::iter::Sum;
use std::ops::Add;
use std::ops::AddAssign;
use std::ops::ControlFlow;
use std::ops::Sub;
use std::str::FromStr;
use std::time::Duration;

use eulerize::*;
use serde::Deserialize;
use serde::Serialize;

traits! {
    (ArcId) [Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Send + Sync];
    (Cost) [Clone + Copy + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash + Send +
        Sync + Add + AddAssign + Sub + Sum];
    (Decimal) [Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Send + Sync + Display +
        FromStr + Serialize + for<'de> Deserialize<'de> + From<i64>];
    (End) [Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Send + Sync];
    (Error) [Debug + Send + Sync + Display + std::error::Error];
    (Heading) [Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Send + Sync];
    (Link) [Clone + Copy + Debug + PartialEq + Eq + Send + Sync];
    (LinkId) [Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Send + Sync];
    (Method) [Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Send + Sync];
    (Names) [Clone + Debug + Default + Send + Sync];
    (Network) [Clone + Debug + Default + Send + Sync];
    (Obstacle) [Clone + Copy + Debug + PartialEq + Eq + Hash + Send + Sync + Display];
    (Options) [Clone + Debug + Default + Send + Sync];
    (Pass) [Clone + Copy + Debug + PartialEq + Eq + Send + Sync];
    (Problem) [Clone + Debug + Default + PartialEq + Eq + Send + Sync];
    (Progress) [Clone + Copy + Debug + Send + Sync];
    (Request) [Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync];
    (Route) [Clone + Debug + PartialEq + Eq + Send + Sync];
    (Scale) [Clone + Copy + Debug + Default + PartialEq + Eq + Send + Sync];
    (Service) [Clone + Copy + Debug + PartialEq + Eq + Hash + Send + Sync];
    (Solution) [Clone + Debug + PartialEq + Eq + Send + Sync];
    (Status) [Clone + Copy + Debug + PartialEq + Eq + Hash + Send + Sync + Display];
    (Step) [Clone + Copy + Debug + PartialEq + Eq + Hash + Send + Sync];
    (Survey) [Clone + Debug + Default + PartialEq + Eq + Send + Sync];
    (Task) [Clone + Copy + Debug + PartialEq + Eq + Send + Sync];
    (TaskId) [Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Send + Sync];
    (UTurns) [Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Send + Sync];
    (VertexId) [Clone + Copy + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Send + Sync];
    (Way) [Clone + Copy + Debug + PartialEq + Eq + Hash + Send + Sync];
}

fields! {
    Heading { link: LinkId, reversed: bool };
    Link { from: VertexId, to: VertexId, cost: Cost, reverse_cost: Option<Cost>,
        service: Service } ..;
    Options { method: Method, time_limit: Option<Duration>, gap_percent: f64,
        budget: Option<Cost>, threads: usize, seed: u64 } ..;
    Pass { link: LinkId, from: VertexId, to: VertexId, reversed: bool, service: bool } ..;
    Progress { cost: Option<Cost>, lower_bound: Cost, elapsed: Duration } ..;
    Request { start: Option<VertexId>, end: End, partial: bool, both_sides: bool,
        u_turns: UTurns, max_length: Option<Cost> } ..;
    Route { status: Status, method: &'static str, cost: Option<Cost>, penalty: Cost,
        lower_bound: Cost, tour: Vec<Pass>, breaks: Vec<usize>, left_out: Vec<(LinkId,
        Obstacle)>, reason: Option<String> } ..;
    Solution { status: Status, method: &'static str, cost: Option<Cost>, lower_bound: Cost,
        tour: Vec<Step>, reason: Option<String> } ..;
    Survey { two_way_links: usize, required_links: usize, required_cost: Cost,
        strong_components: usize, required_components: usize, imbalance: usize,
        odd_vertices: usize, left_out: usize } ..;
    Way { tail: VertexId, head: VertexId, cost: Cost };
}

variants! {
    End { Start, At(VertexId), Anywhere } ..;
    Error { Invalid(String), Unsupported(String), Overflow, File { file: String,
        line: Option<usize>, cause: String } } ..;
    Method { Auto, BranchAndCut, Advice, Matching, Dynamic, SpanningTree } ..;
    Obstacle { Unreachable, NoWayOut, Conflict, Turns, TooFar } ..;
    Service { Optional, Required, BothSides, ExactlyOnce } ..;
    Status { Optimal, Feasible, Infeasible, Unknown } ..;
    Step { Travel(ArcId), Serve { task: TaskId, way: u8 } } ..;
    UTurns { Allow, DeadEnds, Penalty(Cost) } ..;
}

functions! {
    fn ArcId::new(a: usize) -> ArcId;
    [const] fn ArcId::index(a: ArcId) -> usize;
    [const] fn Cost::new(a: i64) -> Cost;
    [const] fn Cost::units(a: Cost) -> i64;
    [const] fn Decimal::is_negative(a: Decimal) -> bool;
    fn Decimal::to_f64(a: Decimal) -> f64;
    [const] fn Heading::new(a: LinkId, b: bool) -> Heading;
    [const] fn Link::one_way(a: VertexId, b: VertexId, c: Cost) -> Link;
    [const] fn Link::two_way(a: VertexId, b: VertexId, c: Cost, d: Cost) -> Link;
    [const] fn Link::with_service(a: Link, b: Service) -> Link;
    fn Link::is_required(a: &Link) -> bool;
    fn LinkId::new(a: usize) -> LinkId;
    [const] fn LinkId::index(a: LinkId) -> usize;
    fn Names::intern(a: &mut Names, b: &str) -> usize;
    fn Names::find(a: &Names, b: &str) -> Option<usize>;
    fn Names::get(a: &Names, b: usize) -> &str;
    fn Names::len(a: &Names) -> usize;
    fn Names::is_empty(a: &Names) -> bool;
    fn Network::new(a: Scale) -> Network;
    fn Network::vertex(a: &mut Network, b: &str) -> VertexId;
    fn Network::add_link(a: &mut Network, b: Link) -> LinkId;
    fn Network::ban(a: &mut Network, b: impl IntoIterator<Item = Heading>);
    fn Network::bans(a: &Network) -> impl ExactSizeIterator<Item = &[Heading]> + Clone;
    fn Network::find(a: &Network, b: &str) -> Option<VertexId>;
    fn Network::name(a: &Network, b: VertexId) -> &str;
    fn Network::vertex_count(a: &Network) -> usize;
    fn Network::links(a: &Network) -> &[Link];
    fn Network::scale(a: &Network) -> Scale;
    fn Options::on_progress(a: &mut Options, b: impl Fn(&Progress) -> ControlFlow<()> + Send +
        Sync + 'static);
    [const] fn Pass::heading(a: &Pass) -> Heading;
    fn Problem::new() -> Problem;
    fn Problem::with_vertices(a: usize) -> Problem;
    fn Problem::add_vertex(a: &mut Problem) -> VertexId;
    fn Problem::add_arc(a: &mut Problem, b: Way) -> ArcId;
    fn Problem::add_task(a: &mut Problem, b: Way) -> TaskId;
    fn Problem::add_two_way_task(a: &mut Problem, b: Way, c: Way) -> TaskId;
    fn Problem::vertex_count(a: &Problem) -> usize;
    fn Problem::arcs(a: &Problem) -> &[Way];
    fn Problem::tasks(a: &Problem) -> &[Task];
    fn Route::outings(a: &Route) -> impl Iterator<Item = &[Pass]> + Clone;
    fn Route::is_closed(a: &Route) -> bool;
    [const] fn Scale::new(a: u16) -> Scale;
    fn Scale::cost(a: Scale, b: Decimal) -> Cost;
    fn Scale::floor(a: Scale, b: Decimal) -> Cost;
    fn Scale::decimal(a: Scale, b: Cost) -> Decimal;
    fn Task::ways(a: &Task) -> &[Way];
    fn TaskId::new(a: usize) -> TaskId;
    [const] fn TaskId::index(a: TaskId) -> usize;
    fn VertexId::new(a: usize) -> VertexId;
    [const] fn VertexId::index(a: VertexId) -> usize;
    [const] fn Way::new(a: VertexId, b: VertexId, c: Cost) -> Way;
    fn check(a: &Network, b: &Request, c: &Route) -> Vec<String>;
    fn plan(a: &Network, b: &Request, c: &Options) -> Result<Route>;
    fn solve(a: &Problem, b: &Options) -> Result<Solution>;
    fn survey(a: &Network) -> Result<Survey>;
}

const _: Cost = Cost::ZERO;
const _: Cost = Cost::LIMIT;
const _: Result<(), u8> = Ok(());
