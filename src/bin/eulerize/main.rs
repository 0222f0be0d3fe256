//! The `eulerize` command.

fn main() {}
