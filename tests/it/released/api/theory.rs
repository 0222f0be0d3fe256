//! `eulerize::theory` as it was released.

mod advice {
    use std::fmt::Debug;
    use std::fmt::Display;
    use std::hash::Hash;
    use std::ops::ControlFlow;

    use eulerize::theory::advice::*;
    use eulerize::{Cost, Options, Result, VertexId, Way, theory};

    traits! {
        (Advice) [Clone + Debug + Default + PartialEq + Eq + Hash + Send + Sync];
        (CycleFree) [Clone + Debug + Send + Sync];
        (Hint) [Clone + Debug + PartialEq + Eq + PartialOrd + Ord + Hash + Send + Sync + Display];
        (Structure) [Clone + Debug + Send + Sync];
    }

    fields! {
        CycleFree { advice: Advice, cycles: Vec<theory::extension::Trail>, cost: Cost } ..;
        Structure { advice: Advice, realizations: Vec<theory::extension::Trail>,
            arcs: Vec<(VertexId, VertexId)> } ..;
    }

    functions! {
        fn Advice::new(a: Vec<Hint>) -> Result<Advice>;
        fn Advice::hints(a: &Advice) -> &[Hint];
        fn Advice::is_cycle_free(a: &Advice) -> bool;
        fn Advice::is_connecting(a: &Advice, b: usize) -> bool;
        fn Advice::is_minimal_connecting(a: &Advice, b: usize) -> bool;
        fn Hint::path(a: impl IntoIterator<Item = usize>) -> Result<Hint>;
        fn Hint::cycle(a: impl IntoIterator<Item = usize>) -> Result<Hint>;
        fn Hint::of(a: &theory::extension::Trail, b: &theory::extension::Components) ->
            Result<Hint>;
        fn Hint::components(a: &Hint) -> &[usize];
        fn Hint::is_cycle(a: &Hint) -> bool;
        fn check_heeded(a: &theory::extension::Closure, b: &Advice, c: &[theory::extension::Trail],
            d: &[Way]) -> Result<()>;
        fn determine_cycle(a: &theory::extension::Closure, b: &Hint) ->
            Result<Option<theory::extension::Trail>>;
        fn for_each_minimal_connecting_advice[B](a: usize, b: impl FnMut(&Advice) ->
            ControlFlow<B>) -> ControlFlow<B>;
        fn min_path(a: &theory::extension::Closure, b: &Hint, c: VertexId, d: VertexId) ->
            Result<Option<theory::extension::Trail>>;
        fn min_paths(a: &theory::extension::Closure, b: &Hint, c: VertexId) ->
            Result<Vec<theory::extension::Trail>>;
        fn remove_cycle_hints(a: &theory::extension::Closure, b: &Advice) ->
            Result<Option<CycleFree>>;
        fn solve_ee(a: &theory::extension::Instance, b: &Options) ->
            Result<theory::extension::Answer>;
        fn solve_ee0ca(a: &theory::extension::Instance, b: &Advice, c: &Options) ->
            Result<theory::extension::Answer>;
        fn solve_eea(a: &theory::extension::Instance, b: &Advice, c: &Options) ->
            Result<theory::extension::Answer>;
        fn structure(a: &theory::extension::Instance, b: &[Way]) -> Result<Structure>;
    }
}

mod extension {
    use std::fmt::Debug;

    use eulerize::theory::extension::*;
    use eulerize::{Cost, Options, Result, Status, VertexId, Way};

    traits! {
        (Answer) [Clone + Debug + PartialEq + Eq + Send + Sync];
        (Closure) [Clone + Debug + Send + Sync];
        (Components) [Clone + Debug + Send + Sync];
        (Instance) [Clone + Debug + PartialEq + Eq + Send + Sync];
        (Points) [Clone + Debug + PartialEq + Eq + Send + Sync];
        (Split) [Clone + Debug + Send + Sync];
        (Trail) [Clone + Debug + PartialEq + Eq + Send + Sync];
        (Weights) [Clone + Debug + PartialEq + Eq + Send + Sync];
    }

    fields! {
        Answer { status: Status, method: &'static str, cost: Option<Cost>, lower_bound: Cost,
            added: Vec<Way>, realizations: Vec<Trail>, reason: Option<String> } ..;
        Split { instance: Instance, origins: Vec<VertexId> } ..;
        Trail { vertices: Vec<VertexId>, cost: Cost } ..;
    }

    variants! {
        Weights { Unit, Listed(Vec<Way>), Points(Points) } ..;
    }

    functions! {
        fn Closure::components(a: &Closure) -> &Components;
        fn Closure::weights_from(a: &Closure, b: VertexId) -> Vec<Option<Cost>>;
        fn Closure::arcs(a: &Closure) -> Result<Vec<Way>>;
        fn Closure::expand(a: &Closure, b: impl IntoIterator<Item = (VertexId, VertexId)>) ->
            Vec<Way>;
        fn Components::new(a: &Instance) -> Components;
        fn Components::count(a: &Components) -> usize;
        fn Components::imbalance(a: &Components) -> usize;
        fn Components::balanced_count(a: &Components) -> usize;
        fn Components::of(a: &Components, b: VertexId) -> usize;
        fn Components::members(a: &Components, b: usize) -> &[VertexId];
        fn Components::balances(a: &Components) -> &[i64];
        fn Components::plus(a: &Components, b: usize) -> impl Iterator<Item = VertexId> + Clone;
        fn Components::minus(a: &Components, b: usize) -> impl Iterator<Item = VertexId> + Clone;
        fn Instance::new(a: usize, b: Vec<(VertexId, VertexId)>, c: Weights) -> Result<Instance>;
        fn Instance::undirected(a: Instance) -> Result<Instance>;
        fn Instance::simple(a: Instance) -> Result<Instance>;
        fn Instance::vertex_count(a: &Instance) -> usize;
        fn Instance::arcs(a: &Instance) -> &[(VertexId, VertexId)];
        fn Instance::weights(a: &Instance) -> &Weights;
        fn Instance::is_directed(a: &Instance) -> bool;
        fn Instance::is_simple(a: &Instance) -> bool;
        fn Instance::weight(a: &Instance, b: VertexId, c: VertexId) -> Option<Cost>;
        fn Instance::allowed_arcs(a: &Instance) -> impl Iterator<Item = Way> + Clone;
        fn Instance::balances(a: &Instance) -> Vec<i64>;
        fn Points::new(a: usize, b: Vec<i64>) -> Result<Points>;
        fn Points::dimensions(a: &Points) -> usize;
        fn Points::of(a: &Points, b: VertexId) -> &[i64];
        fn Split::lift(a: &Split, b: &[Way]) -> Vec<Way>;
        fn Trail::is_cycle(a: &Trail) -> bool;
        fn Trail::arcs(a: &Trail) -> impl Iterator<Item = (VertexId, VertexId)> + Clone;
        fn check(a: &Instance, b: &[Way]) -> Result<Cost>;
        fn euler_tour(a: &Instance, b: &[Way]) -> Option<Vec<(usize, VertexId)>>;
        fn shortcut(a: &Closure, b: &[Vec<VertexId>], c: impl FnMut(usize, VertexId) -> bool) ->
            Result<Vec<Trail>>;
        fn shortest_path_closure(a: &Instance) -> Result<Closure>;
        fn solve_connected(a: &Instance, b: &Options) -> Result<Answer>;
        fn solve_unweighted_multigraph(a: &Instance, b: &Options) -> Result<Answer>;
        fn solve_unweighted_simple(a: &Instance, b: &Options) -> Result<Answer>;
        fn split_vertices(a: &Instance) -> Result<Split>;
        fn unreachable_pair(a: &Instance) -> Result<Option<(VertexId, VertexId)>>;
    }
}

mod flowshop {
    use std::fmt::Debug;
    use std::ops::Range;

    use eulerize::theory::flowshop::*;
    use eulerize::{Cost, Options, Result, Status};

    traits! {
        (FlowShop) [Clone + Debug + PartialEq + Eq + Send + Sync];
        (Schedule) [Clone + Debug + PartialEq + Eq + Send + Sync];
    }

    fields! {
        Schedule { status: Status, method: &'static str, makespan: Option<Cost>, lower_bound: Cost,
            order: Vec<usize>, starts: Vec<Cost>, reason: Option<String> } ..;
    }

    functions! {
        fn FlowShop::new(a: &[impl AsRef<[Cost]>]) -> Result<FlowShop>;
        fn FlowShop::job_count(a: &FlowShop) -> usize;
        fn FlowShop::machine_count(a: &FlowShop) -> usize;
        fn FlowShop::operations(a: &FlowShop, b: usize) -> impl Iterator<Item = Range<Cost>>;
        fn FlowShop::duration(a: &FlowShop, b: usize) -> Cost;
        fn FlowShop::delay(a: &FlowShop, b: usize, c: usize) -> Cost;
        fn schedule(a: &FlowShop, b: &Options) -> Result<Schedule>;
    }
}

mod matching {
    use std::fmt::Debug;
    use std::fmt::Display;
    use std::hash::Hash;

    use eulerize::theory::matching::*;
    use eulerize::{Cost, Options, Result, Status};

    traits! {
        (Algorithm) [Clone + Copy + Debug + Default + PartialEq + Eq + Hash + Send + Sync];
        (Answer) [Clone + Debug + PartialEq + Eq + Send + Sync];
        (ConjoiningMatching) [Clone + Debug + Default + PartialEq + Eq + Send + Sync];
        (Edge) [Clone + Copy + Debug + PartialEq + Eq + Send + Sync];
        (Obstacle) [Clone + Copy + Debug + PartialEq + Eq + Send + Sync + Display];
        (Reduced) [Clone + Debug + Send + Sync];
    }

    fields! {
        Answer { status: Status, method: &'static str, cost: Option<Cost>, lower_bound: Cost,
            edges: Vec<usize>, reason: Option<String>, obstacle: Option<Obstacle> } ..;
        Edge { left: usize, right: usize, weight: Cost } ..;
        Reduced { instance: ConjoiningMatching, weight: Cost, obstacle: Option<Obstacle> } ..;
    }

    variants! {
        Algorithm { Auto, Forest, DegreeTwo, Guess, BranchAndBound } ..;
        Obstacle { UnequalSides(usize, usize), LeftUnmatched(usize), RightUnmatched(usize),
            NoPerfectMatching, Unjoinable(usize, usize) } ..;
    }

    functions! {
        [const] fn Algorithm::name(a: Algorithm) -> &'static str;
        fn ConjoiningMatching::new() -> ConjoiningMatching;
        fn ConjoiningMatching::with_cells(a: usize) -> ConjoiningMatching;
        fn ConjoiningMatching::add_cell(a: &mut ConjoiningMatching) -> usize;
        fn ConjoiningMatching::add_left(a: &mut ConjoiningMatching, b: usize) -> usize;
        fn ConjoiningMatching::add_right(a: &mut ConjoiningMatching, b: usize) -> usize;
        fn ConjoiningMatching::add_edge(a: &mut ConjoiningMatching, b: usize, c: usize, d: Cost) ->
            usize;
        fn ConjoiningMatching::add_join(a: &mut ConjoiningMatching, b: usize, c: usize);
        fn ConjoiningMatching::cell_count(a: &ConjoiningMatching) -> usize;
        fn ConjoiningMatching::left_cells(a: &ConjoiningMatching) -> &[usize];
        fn ConjoiningMatching::right_cells(a: &ConjoiningMatching) -> &[usize];
        fn ConjoiningMatching::vertex_count(a: &ConjoiningMatching) -> usize;
        fn ConjoiningMatching::edges(a: &ConjoiningMatching) -> &[Edge];
        fn ConjoiningMatching::joins(a: &ConjoiningMatching) -> &[[usize; 2]];
        fn ConjoiningMatching::check(a: &ConjoiningMatching, b: &[usize]) -> Result<Cost>;
        fn Reduced::lift(a: &Reduced, b: &[usize]) -> Result<Vec<usize>>;
        fn apply_rules(a: &ConjoiningMatching) -> Result<Reduced>;
        fn component_in_cell_rule(a: &ConjoiningMatching) -> Result<Reduced>;
        fn degree_one_rule(a: &ConjoiningMatching) -> Result<Reduced>;
        fn signature_rule(a: &ConjoiningMatching) -> Result<Reduced>;
        fn solve(a: &ConjoiningMatching, b: Algorithm, c: &Options) -> Result<Answer>;
    }
}

mod methods {
    use std::fmt::Debug;
    use std::hash::Hash;

    use eulerize::theory::methods::*;
    use eulerize::{Options, Result, theory};

    traits! {
        (Island) [Clone + Copy + Debug + PartialEq + Eq + Hash + Send + Sync];
    }

    variants! {
        Island { Forest, DegreeTwo } ..;
    }

    functions! {
        fn Island::of(a: &theory::extension::Instance) -> Option<Island>;
        fn dynamic_program(a: &theory::extension::Instance, b: &Options) ->
            Result<theory::extension::Answer>;
        fn extend(a: &theory::extension::Instance, b: &Options) ->
            Result<theory::extension::Answer>;
        fn extend_with_advice(a: &theory::extension::Instance, b: &theory::advice::Advice,
            c: &Options) -> Result<theory::extension::Answer>;
        fn frederickson(a: &theory::extension::Instance, b: &Options) ->
            Result<theory::extension::Answer>;
        fn solve_by_matching(a: &theory::extension::Instance, b: &Options) ->
            Result<theory::extension::Answer>;
        fn solve_on_island(a: &theory::extension::Instance, b: &Options) ->
            Result<theory::extension::Answer>;
    }
}

mod reductions {
    use std::borrow::Borrow;
    use std::fmt::Debug;

    use eulerize::theory::reductions::*;
    use eulerize::{Cost, Problem, Result, Step, Way, theory};

    traits! {
        (Advised) [Clone + Debug + PartialEq + Eq + Send + Sync];
        (Formula) [Clone + Debug + PartialEq + Eq + Send + Sync];
        (Graph) [Clone + Debug + PartialEq + Eq + Send + Sync];
        (Heeding) [Clone + Debug + Default + PartialEq + Eq + Send + Sync +
            From<theory::extension::Answer>];
        for[To: Target + Debug + Send + Sync, Back] (Reduction<To, Back>) [Debug + Send + Sync];
        (SetCover) [Clone + Debug + PartialEq + Eq + Send + Sync];
        (theory::matching::ConjoiningMatching) [Target<Solution = [usize]>];
        (theory::switches::SwitchSetCover) [Target<Solution = [usize]>];
        (theory::extension::Instance) [Target<Solution = [Way]>];
        (Advised) [Target<Solution = Heeding>];
        (Problem) [Target<Solution = [Step]>];
        (Heeding) [From<theory::extension::Answer>];
    }

    fields! {
        Advised { instance: theory::extension::Instance, advice: theory::advice::Advice } ..;
        Heeding { added: Vec<Way>, realizations: Vec<theory::extension::Trail> } ..;
        Reduction[To: Target, Back] { instance: To, offset: Cost, budget: Option<Cost>,
            obstacle: Option<String> } ..;
    }

    functions! {
        fn Advised::new(a: theory::extension::Instance, b: theory::advice::Advice) -> Advised;
        fn Advised::check(a: &Advised, b: &Heeding) -> Result<Cost>;
        fn Formula::new(a: usize, b: Vec<Vec<i32>>) -> Result<Formula>;
        fn Formula::variable_count(a: &Formula) -> usize;
        fn Formula::clauses(a: &Formula) -> &[Vec<i32>];
        fn Formula::is_satisfied_by(a: &Formula, b: &[bool]) -> bool;
        fn Graph::directed(a: usize, b: Vec<(usize, usize)>) -> Result<Graph>;
        fn Graph::undirected(a: usize, b: Vec<(usize, usize)>) -> Result<Graph>;
        fn Graph::vertex_count(a: &Graph) -> usize;
        fn Graph::arcs(a: &Graph) -> &[(usize, usize)];
        fn Graph::is_hamiltonian_cycle(a: &Graph, b: &[usize]) -> bool;
        fn Reduction::lift[To: Target + 'static, Back: 'static](a: &Reduction<To, Back>,
            b: &To::Solution) -> Result<Back>;
        fn Reduction::then[To: Target + Send + Sync + 'static, Back: 'static, Next: Target +
            'static, Between: Borrow<To::Solution> + 'static](a: Reduction<To, Back>,
            b: impl FnOnce(&To) -> Result<Reduction<Next, Between>>) -> Result<Reduction<Next,
            Back>>;
        fn SetCover::new(a: usize, b: Vec<(Vec<usize>, Cost)>) -> Result<SetCover>;
        fn SetCover::element_count(a: &SetCover) -> usize;
        fn SetCover::sets(a: &SetCover) -> &[(Vec<usize>, Cost)];
        fn SetCover::cost_of(a: &SetCover, b: &[usize]) -> Option<Cost>;
        fn advice_to_extension(a: &Advised) -> Result<Reduction<theory::extension::Instance,
            Heeding>>;
        fn advice_to_matching(a: &Advised) ->
            Result<Reduction<theory::matching::ConjoiningMatching, Heeding>>;
        fn extension_to_postman(a: &theory::extension::Instance) -> Result<Reduction<Problem,
            Vec<Way>>>;
        fn hamilton_to_extension(a: &Graph) -> Result<Reduction<theory::extension::Instance,
            Vec<usize>>>;
        fn kernel(a: &Advised) -> Result<Reduction<Advised, Heeding>>;
        fn matching_to_advice(a: &theory::matching::ConjoiningMatching) ->
            Result<Reduction<Advised, Vec<usize>>>;
        fn or_composition(a: &[theory::switches::SwitchSetCover]) ->
            Result<Reduction<theory::switches::SwitchSetCover, (usize, Vec<usize>)>>;
        fn pad_cells(a: &theory::matching::ConjoiningMatching) ->
            Result<Reduction<theory::matching::ConjoiningMatching, Vec<usize>>>;
        fn points_to_extension(a: &theory::extension::Instance) ->
            Result<Reduction<theory::extension::Instance, Vec<Way>>>;
        fn postman_to_extension(a: &Problem) -> Result<Reduction<theory::extension::Instance,
            Vec<Step>>>;
        fn sat_to_matching(a: &Formula) -> Result<Reduction<theory::matching::ConjoiningMatching,
            Vec<bool>>>;
        fn set_cover_to_switches(a: &SetCover, b: usize) ->
            Result<Reduction<theory::switches::SwitchSetCover, Vec<usize>>>;
        fn switches_to_points(a: &theory::switches::SwitchSetCover) ->
            Result<Reduction<theory::extension::Instance, Vec<usize>>>;
        fn weighted_set_cover_to_switches(a: &SetCover) ->
            Reduction<theory::switches::SwitchSetCover, Vec<usize>>;
        fn Target::cost_of[T: Target](a: &T, b: &T::Solution) -> Result<Cost>;
    }
}

mod switches {
    use std::fmt::Debug;
    use std::hash::Hash;

    use eulerize::theory::switches::*;
    use eulerize::{Cost, Options, Result, Status};

    traits! {
        (Answer) [Clone + Debug + PartialEq + Eq + Send + Sync];
        (Position) [Clone + Debug + Default + PartialEq + Eq + PartialOrd + Ord + Hash + Send +
            Sync];
        (SwitchSetCover) [Clone + Debug + Default + PartialEq + Eq + Send + Sync];
    }

    fields! {
        Answer { status: Status, method: &'static str, cost: Option<Cost>, lower_bound: Cost,
            positions: Vec<usize>, reason: Option<String> } ..;
    }

    functions! {
        fn Position::new(a: impl IntoIterator<Item = usize>) -> Position;
        fn Position::with_cost(a: Position, b: Cost) -> Position;
        fn Position::colours(a: &Position) -> &[usize];
        fn Position::cost(a: &Position) -> Cost;
        fn SwitchSetCover::new(a: usize) -> SwitchSetCover;
        fn SwitchSetCover::add_switch(a: &mut SwitchSetCover,
            b: impl IntoIterator<Item = Position>) -> usize;
        fn SwitchSetCover::colour_count(a: &SwitchSetCover) -> usize;
        fn SwitchSetCover::switches(a: &SwitchSetCover) -> &[Vec<Position>];
        fn SwitchSetCover::has_costs(a: &SwitchSetCover) -> bool;
        fn SwitchSetCover::check(a: &SwitchSetCover, b: &[usize]) -> Result<Cost>;
        fn SwitchSetCover::missing_colour(a: &SwitchSetCover) -> Option<usize>;
        fn solve(a: &SwitchSetCover, b: &Options) -> Result<Answer>;
    }
}
