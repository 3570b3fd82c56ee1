//! What the printers of all provers share.

pub mod names;
pub mod namespace;
pub mod substitution;
