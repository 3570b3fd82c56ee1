//! `obligato gen`.

use super::Outcome;
use crate::error::{Error, Result};
use crate::generate::Generation;
use crate::sources::SourceArgs;
use crate::{check, terminal};
use rayon::prelude::*;
use std::path::PathBuf;

const EXAMPLES: &str = "\
Examples:
  obligato gen                    For every calculus in this folder
  obligato gen cat --out scratch  For one bundled calculus, under `scratch/`
  obligato gen --check            In CI: fail if the files are stale";

/// Write SMT-LIB and a scaffold for each prover, keeping the proofs written there
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    sources: SourceArgs,

    /// The folder to hold `obligations/` and `proofs/` [default: the current folder]
    #[arg(long, value_name = "DIR")]
    out: Option<PathBuf>,

    /// Write nothing, and fail if the files are stale
    #[arg(long)]
    check: bool,

    /// Regenerate a file whose generated text was edited, and keep a copy as `FILE.edited`
    #[arg(long, conflicts_with = "check")]
    force: bool,

    /// Also write the SMT-LIB queries that no verdict rests on
    #[arg(long)]
    all_queries: bool,
}

pub fn run(Args { sources, out, check, force, all_queries }: Args) -> Result<Outcome> {
    let root = out.unwrap_or_default();
    let calculi = sources.calculi()?;
    let options = check::Options::default();
    let ledgers = calculi.par_iter().map(|it| check::for_generation_unsaved(it, &options));
    let (ledgers, unsaved): (Vec<_>, Vec<_>) = ledgers.collect::<Result<_>>()?;
    let judged: Vec<_> = calculi.iter().zip(ledgers).collect();
    if !check {
        // The folder must exist before it can be locked.
        std::fs::create_dir_all(&root).map_err(|cause| Error::io("create", &root, cause))?;
    }
    let generation = Generation::plan(&root, &judged, force, all_queries)?;
    if !check {
        generation.write()?;
        // The cache is saved last, so that a run that fails changes no file.
        unsaved.into_iter().for_each(|cache| cache.save());
    }
    let mut text = String::new();
    // Only a run over the whole project can tell that a calculus is gone.
    if sources.sources.is_empty() && !sources.bundled {
        for folder in generation.strays(&root) {
            text +=
                &format!("{}: left as it is: no calculus here has this name\n", folder.display());
        }
    }
    text += &if check { generation.staleness() } else { generation.summary() };
    let outcome = Outcome::of(!check || generation.is_fresh());
    // Release the lock before printing, so that a slow pipe does not hold up other runs.
    drop(generation);
    terminal::print(&text)?;
    Ok(outcome)
}
