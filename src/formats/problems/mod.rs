//! The files of the problems that the thesis relates to Eulerian extension, and their answers.

mod dimacs;
mod hamilton;
mod matching;
mod postman;
mod report;
mod set_cover;
mod switches;

pub use dimacs::read_dimacs;
pub use hamilton::HamiltonFile;
pub use matching::MatchingFile;
pub(crate) use postman::PostmanFile;
pub use report::Report;
pub use set_cover::SetCoverFile;
pub use switches::SwitchesFile;
