//! Hints, advice, and the algorithm that tries every advice.
