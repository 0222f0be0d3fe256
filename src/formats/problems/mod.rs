//! The problems that the reductions connect: matchings, switches, formulas, covers and cycles.
