//! Switch Set Cover.
