//! What a reader gathers before the unit of time is known.

use crate::model::{Decimal, Tally};

#[derive(Default)]
pub(super) struct RawShop {
    pub times: Vec<Vec<Decimal>>,
    pub tally: Tally,
    /// Names that are empty or left off are made up.
    pub jobs: Vec<String>,
    pub machines: Vec<String>,
    pub notices: Vec<String>,
}
