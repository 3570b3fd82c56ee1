//! `obligato check`.

mod selection;
mod watch;

use super::Outcome;
use super::provers::{ProverFlags, named};
use crate::check::{self, Options};
use crate::error::{Error, Result};
use crate::provers;
use crate::report::{self, Checked, Format};
use crate::sources::SourceArgs;
use crate::terminal;
use crate::verdict::Ledger;
use clap::builder::PossibleValuesParser;
use indicatif::{ProgressBar, ProgressFinish, ProgressStyle};
use obligato_core::ir::{Calculus, LemmaId};
use rayon::prelude::*;
use selection::Selection;
use std::fs::OpenOptions;
use std::io::Write;
use std::path::PathBuf;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  obligato check                            Every calculus in this folder
  obligato check --bundled                  The bundled calculi
  obligato check cat --only 'star_*'        Some obligations, each in full
  obligato check --coq                      Have Coq check the proofs under proofs/coq
  obligato check --require coq              Count no proof that Coq has not checked
  obligato check --format junit > junit.xml
  obligato check --effort 100 --seed 7 --shard 2/4";

/// Decide the laws, lemmas and examples
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    sources: SourceArgs,

    #[command(flatten)]
    selection: Selection,

    /// The form of the report
    #[arg(long, value_enum, default_value = "human")]
    format: Format,

    #[command(flatten)]
    provers: ProverFlags,

    /// Count a proof or a refutation only if this prover has checked it; may be repeated
    #[arg(long, value_name = "PROVER", value_parser = PossibleValuesParser::new(provers::ids()))]
    require: Vec<String>,

    /// The folder that holds proofs/
    #[arg(long, value_name = "DIR", default_value = ".")]
    out: PathBuf,

    /// The seed of the search for counterexamples
    #[arg(long, value_name = "N", default_value_t = Options::default().seed)]
    seed: u64,

    /// Multiply the limits of the search, Z3 and egg
    #[arg(long, value_name = "N", default_value_t = Options::default().effort)]
    #[arg(value_parser = clap::value_parser!(u32).range(1..=1_000_000))]
    effort: u32,

    /// Neither read nor write the cache in .obligato/
    #[arg(long)]
    no_cache: bool,

    /// Check again whenever a file changes
    #[arg(long)]
    watch: bool,
}

pub fn run(args: Args) -> Result<Outcome> {
    if args.watch {
        return watch::forever(&args);
    }
    // The process is about to end, and freeing the calculi would only delay that.
    args.check(args.sources.calculi()?.leak())
}

impl Args {
    fn check(&self, calculi: &[Calculus]) -> Result<Outcome> {
        let ledgers = self.ledgers(calculi, &self.selection.apply(calculi)?)?;
        let pairs = calculi.iter().zip(&ledgers);
        let checked: Vec<_> =
            pairs.map(|(calculus, ledger)| Checked { calculus, ledger }).collect();
        terminal::print(&report::render(&checked, self.format, self.selection.is_by_name())?)?;
        if self.format == Format::Github {
            append_job_summary(&checked)?;
        }

        let cached: usize = ledgers.iter().map(|it| it.cached).sum();
        if cached > 0 && self.format == Format::Human {
            terminal::note(&format!(
                "{cached} of {} from the cache",
                checked.iter().flat_map(|it| it.entries()).count()
            ));
        }
        Ok(Outcome::of(checked.iter().all(|it| it.is_ok())))
    }

    fn ledgers(&self, calculi: &[Calculus], selected: &[Vec<LemmaId>]) -> Result<Vec<Ledger>> {
        let options = Options {
            seed: self.seed,
            effort: self.effort,
            cache: Options::default().cache.filter(|_| !self.no_cache),
            read_only: false,
            root: self.out.clone(),
            provers: self.provers.and(&self.require),
            required: named(|id| self.require.iter().any(|it| it == id)),
        };
        let progress = progress_bar(selected.iter().map(Vec::len).sum());
        let ledger = |(calculus, selected): (&Calculus, &Vec<LemmaId>)| {
            if selected.is_empty() {
                return Ok(Ledger::default());
            }
            check::ledger_of(calculus, selected, &options, &|lemma| {
                if selected.binary_search(&lemma).is_ok() {
                    progress.set_message(calculus.obligation_id(lemma));
                    progress.inc(1);
                }
            })
        };
        let ledgers: Vec<_> = calculi.par_iter().zip(selected).map(ledger).collect();
        ledgers.into_iter().collect()
    }
}

/// GitHub shows the file that this variable names on the page of the run.
fn append_job_summary(checked: &[Checked<'_>]) -> Result<()> {
    let named = std::env::var_os("GITHUB_STEP_SUMMARY").filter(|it| !it.is_empty());
    let Some(path) = named.map(PathBuf::from) else { return Ok(()) };
    let file = OpenOptions::new().create(true).append(true).open(&path);
    file.and_then(|mut file| file.write_all(report::job_summary(checked).as_bytes()))
        .map_err(|cause| Error::io("write", &path, cause))
}

/// On standard error, if that is a terminal. It goes when it is dropped.
fn progress_bar(total: usize) -> ProgressBar {
    let style = ProgressStyle::with_template("{bar:30} {pos}/{len} {elapsed} {wide_msg}");
    let bar = ProgressBar::new(total as u64)
        .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
        .with_finish(ProgressFinish::AndClear);
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(250));
    }
    bar
}
