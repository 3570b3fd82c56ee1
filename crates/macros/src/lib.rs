//! The `calculus!` macro. Use it through the `obligato` crate.
