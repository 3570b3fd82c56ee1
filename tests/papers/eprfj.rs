//! `eprfj`.
