//! Conjoining Bipartite Matching.
