//! Switch Set Cover (SSC, section 3.1): choose one position of each switch, so that every colour
//! is in a chosen position.
//!
//! ```
//! use eulerize::Options;
//! use eulerize::theory::switches::{Position, SwitchSetCover, solve};
//!
//! let mut instance = SwitchSetCover::new(3);
//! instance.add_switch([Position::new([0]), Position::new([1, 2])]);
//! instance.add_switch([Position::new([0]), Position::new([1])]);
//!
//! assert_eq!(solve(&instance, &Options::default())?.positions, [1, 0]);
//! # Ok::<(), eulerize::Error>(())
//! ```

mod classes;
mod instance;
mod local;
mod search;
mod tuning;

pub use instance::{Position, SwitchSetCover};
pub use search::{Answer, solve};
