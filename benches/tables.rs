//! The `tables` benchmark.

fn main() {}
