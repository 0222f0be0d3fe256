//! The constants that decide only the speed.

pub struct Tuning {
    /// The first core frees so many variables, and one in `first_core_share` more: few enough to
    /// be searched in about the time of the root LP.
    pub first_core: usize,
    pub first_core_share: usize,
    /// The nodes that a core gets if it cannot give a proof, and so only serves to find solutions.
    pub core_nodes: u64,
    /// A variable in a clause enters a core at so many times the reduced cost of another. Such
    /// variables are the real decisions, and the others only make room for them.
    pub clause_discount: i64,
    /// Strong branching tries so many variables without pseudocosts at a node, at two LPs each.
    pub strong_branchings: usize,
    /// Presolve repeats while a round removes more than one variable in so many, which bounds all
    /// rounds together by that many times the first.
    pub presolve_share: usize,
    /// Without costs, a row weighs so much less for each free literal. The shortest rows decide, as
    /// in look-ahead SAT solvers.
    pub row_decay: f64,
    /// The weight of the product of a variable's two sides over their sum, which only breaks ties.
    pub product_weight: f64,
}

pub const TUNING: Tuning = Tuning {
    first_core: 16,
    first_core_share: 64,
    core_nodes: 100,
    clause_discount: 16,
    strong_branchings: 4,
    presolve_share: 20,
    row_decay: 0.2,
    product_weight: 1024.0,
};
