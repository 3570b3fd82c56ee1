//! `obligato doc`.

use super::Outcome;
use crate::error::{Error, Result};

const EXAMPLES: &str = "\
Examples:
  obligato doc --out site";

/// Typeset the rules as HTML, Markdown or LaTeX
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {}

pub fn run(Args {}: Args) -> Result<Outcome> {
    Err(Error::message("`doc` is not built yet"))
}
