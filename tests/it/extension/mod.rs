//! Eulerian extension and its methods.
