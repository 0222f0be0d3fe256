//! Eulerian extension: every method against exhaustive search, worked examples, and the command.

mod advice;
mod command;
mod examples;
mod exhaustive;
mod methods;
mod polynomial;
mod preprocessing;
mod samples;
