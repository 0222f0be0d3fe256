//! What holds for the files and streams of every command.

mod amounts;
mod asides;
mod attributes;
pub mod books;
mod carp;
mod help;
mod limits;
mod mutations;
mod readers;
mod streams;
mod tables;
mod workbooks;
