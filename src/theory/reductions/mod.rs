//! The constructions that turn one problem into another.
