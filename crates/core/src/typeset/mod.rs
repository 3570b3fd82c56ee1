//! The core, written out for people to read.
