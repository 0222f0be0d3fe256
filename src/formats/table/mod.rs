//! Tables as people and spreadsheets save them. Every table of every command is read here.

mod asides;
mod cells;
mod edge_list;
mod header;
mod reader;
mod roles;
mod row;
mod write;

pub(crate) use asides::{is_sum_of, is_total};
pub(crate) use reader::{Table, is_table};
pub(crate) use roles::Roles;
pub(crate) use row::Row;
pub(crate) use write::TableWriter;
