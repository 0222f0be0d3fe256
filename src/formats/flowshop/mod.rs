//! Flow shop instances and schedules.
