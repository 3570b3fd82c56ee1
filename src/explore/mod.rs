//! The states that a step judgment reaches.
