//! The `recheck` benchmark.

fn main() {}
