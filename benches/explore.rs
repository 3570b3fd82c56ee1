//! The `explore` benchmark.

fn main() {}
