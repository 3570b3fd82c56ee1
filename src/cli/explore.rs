//! `obligato explore`.

use super::Outcome;
use crate::error::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  obligato explore --help";

/// Visit every state that a program can reach
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {}

pub fn run(Args {}: Args) -> Result<Outcome> {
    Err(Error::message("`explore` is not built yet"))
}
