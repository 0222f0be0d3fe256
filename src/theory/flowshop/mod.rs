//! No-wait flow shop sequencing.
