//! What is asked and what is answered. Nothing here searches.

mod answer;
mod cost;
mod decimal;
mod error;
mod fleet;
mod ids;
pub(crate) mod log;
mod monitor;
mod names;
mod network;
mod options;
mod problem;
mod route;
mod scale;
mod solution;
mod spelling;
mod turns;

pub use answer::Status;
pub(crate) use answer::{Conclusion, answer};
pub use cost::{Cost, Load};
pub use decimal::Decimal;
pub use error::{Error, Result};
pub use fleet::{Bases, Fleet};
pub use ids::{ArcId, LinkId, TaskId, VertexId};
pub(crate) use monitor::{Monitor, Relation};
pub use names::Names;
pub(crate) use names::Strings;
pub use network::{Link, Network, Service};
pub use options::{Method, Options, Progress};
pub use problem::{Problem, Task, Way};
pub use route::{End, Obstacle, Pass, Request, Route};
pub use scale::Scale;
pub(crate) use scale::Tally;
pub use solution::{Solution, Step};
pub(crate) use spelling::canonical;
pub use turns::{Heading, UTurns};
