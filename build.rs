//! Rebuilds the crate when a bundled calculus is added, changed or removed.

fn main() {
    println!("cargo::rerun-if-changed=src/calculi");
}
