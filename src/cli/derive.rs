//! `obligato derive`.

use super::Outcome;
use crate::error::Result;
use crate::eval::DEFAULT_STEPS;
use crate::{derive, sources, terminal};
use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;

const EXAMPLES: &str = r#"Examples:
  obligato derive stlc.rs 'typed(Empty, Lit(1)) -> t'
  obligato derive stlc.rs 'typed(Empty, "(λx: num. plus x 1) 2") -> t'
  obligato derive stlc.rs 'step*(@program.txt) -> v && v is Value'"#;

/// Run a judgment: show its derivation, or why there is none
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A file, a folder, or a bundled calculus's name; `FILE::NAME` picks one calculus of several
    source: PathBuf,

    /// A formula, as in a rule's premise; its lower-case names are the unknowns
    query: String,

    /// How many answers to show at most
    #[arg(long, value_name = "N", default_value = "5")]
    answers: NonZeroUsize,

    #[command(flatten)]
    effort: Effort,
}

/// The limit on the evaluator's steps.
#[derive(clap::Args)]
pub struct Effort {
    /// Multiply the limit on the evaluator's steps
    #[arg(long, value_name = "N", default_value = "1")]
    effort: NonZeroU32,
}

impl Effort {
    pub fn steps(&self) -> u64 {
        DEFAULT_STEPS.saturating_mul(self.effort.get().into())
    }

    pub fn print(&self, text: &str, ran_out_of_steps: bool) -> Result<()> {
        terminal::print(text)?;
        if ran_out_of_steps {
            let more = self.effort.get().saturating_mul(10);
            terminal::print(&format!("`--effort {more}` allows ten times the steps\n"))?;
        }
        Ok(())
    }
}

pub fn run(Args { source, query, answers, effort }: Args) -> Result<Outcome> {
    let (calculus, query) = sources::query(&source, &[("query", &query)])?;
    let report = derive::derive(&calculus, &query, answers.get(), effort.steps());
    effort.print(&report.text, report.ran_out_of_steps)?;
    Ok(Outcome::of(report.is_derived))
}
