//! Each construction keeps the optimum, keeps its size bound, and lifts to a valid solution.

mod advice;
mod command;
mod covers;
mod logic;
mod postman;
mod samples;
