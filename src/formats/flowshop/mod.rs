//! Flow shops from Taillard, OR-Library and CSV files, and their schedules as JSON, CSV and SVG.

mod benchmark;
mod file;
mod gantt;
mod raw;
mod report;
mod table;

pub use file::{FlowShopFile, Selection};
pub use report::ScheduleReport;
