//! The exact methods for Eulerian Extension.
