//! Eulerian Extension and its polynomial cases.
