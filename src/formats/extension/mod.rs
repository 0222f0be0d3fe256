//! Graphs to extend, with their weights, points and advice.
