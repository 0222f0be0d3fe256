//! No-wait flow shops.
