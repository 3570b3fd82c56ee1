//! `obligato gen`.

use super::Outcome;
use crate::error::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  obligato gen --bundled";

/// Write SMT-LIB, Coq and Twelf, keeping the proofs written into them
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {}

pub fn run(Args {}: Args) -> Result<Outcome> {
    Err(Error::message("`gen` is not built yet"))
}
