//! `obligato derive`.

use super::Outcome;
use crate::error::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  obligato derive stlc.rs 'typed(Empty, Lit(1)) -> t'";

/// Run a judgment: show its derivation, or why there is none
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {}

pub fn run(Args {}: Args) -> Result<Outcome> {
    Err(Error::message("`derive` is not built yet"))
}
