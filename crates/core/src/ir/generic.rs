//! What is left in the core of generic items.

/// Which items are instances of generic ones.
#[derive(Clone, Debug, Default)]
pub struct Generics {}
