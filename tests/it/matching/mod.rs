//! Conjoining matching and switches.
