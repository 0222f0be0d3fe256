//! Switch Set Cover (SSC, section 3.1).

mod instance;

pub use instance::{Position, SwitchSetCover};
