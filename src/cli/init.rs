//! `obligato init`.

use super::Outcome;
use crate::error::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  obligato init my-calculus";

/// Start a project that passes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {}

pub fn run(Args {}: Args) -> Result<Outcome> {
    Err(Error::message("`init` is not built yet"))
}
