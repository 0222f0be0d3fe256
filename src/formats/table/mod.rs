//! Tables as people and spreadsheets save them. Every table of every command is read here.

mod cells;
mod header;
mod reader;
mod roles;
mod row;
mod write;

pub(crate) use header::{COST, FROM, TO, Titles};
pub(crate) use reader::Table;
pub(crate) use roles::Roles;
pub(crate) use row::Row;
pub(crate) use write::TableWriter;
