//! Tells the `calculus!` macro where the bundled calculi are, and rebuilds when they change.

use std::env::var;
use std::error::Error;
use std::path::Path;

fn main() -> Result<(), Box<dyn Error>> {
    println!("cargo::rerun-if-changed=src/calculi");
    // An `env!` in the macro would be expanded in the user's crate, and name that crate's folder.
    let home = var("CARGO_MANIFEST_DIR")?;
    let forward = format!(
        "#[doc(hidden)]
        #[macro_export]
        macro_rules! __forward {{
            ($($tokens:tt)*) => {{ $crate::__expand! {{ $crate {home:?} $($tokens)* }} }};
        }}"
    );
    Ok(std::fs::write(Path::new(&var("OUT_DIR")?).join("forward.rs"), forward)?)
}
