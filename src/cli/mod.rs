//! The command line. Each command is a module with its `Args` and its `run`.

mod check;
mod completions;
mod derive;
mod doc;
mod explore;
mod generate;
mod init;
mod provers;

use crate::error::{Error, Result};
use crate::{terminal, threads};
use clap::{Parser, Subcommand};
use std::process::ExitCode;

const EXAMPLES: &str = "\
Examples:
  obligato init my-calculus       Start a project
  obligato check                  Decide every law and lemma in this folder
  obligato check --bundled        The same for the bundled calculi
  obligato gen                    Write SMT-LIB, and a scaffold for each prover
  obligato doc --out site         Typeset the rules

Exit codes:
  0  All is as wanted
  1  A verdict falls short, a proof has an error, output is stale, or a query has no derivation
  2  A mistake in the input, the call or the set-up";

/// A metatheory harness for type-and-effect systems
#[derive(Parser)]
#[command(name = "obligato", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,

    /// How many threads to use [default: one for each core]
    #[arg(short, long, global = true, value_name = "N", display_order = 100)]
    #[arg(value_parser = clap::value_parser!(u16).range(1..=1024))]
    jobs: Option<u16>,
}

#[derive(Subcommand)]
enum Command {
    Check(check::Args),
    Gen(generate::Args),
    Doc(doc::Args),
    Derive(derive::Args),
    Explore(explore::Args),
    Init(init::Args),
    Completions(completions::Args),
}

/// How a command ended, when it could do its job.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Outcome {
    AsWanted,
    /// A verdict falls short, output is stale, or a query has no derivation.
    FallsShort,
}

impl Outcome {
    fn of(as_wanted: bool) -> Self {
        if as_wanted { Self::AsWanted } else { Self::FallsShort }
    }
}

/// Runs the command in the process's arguments.
pub fn main() -> ExitCode {
    let Cli { command, jobs } = Cli::parse();
    let work = || threads::pool(jobs.map(usize::from))?.install(|| run(command));
    let outcome = std::panic::catch_unwind(std::panic::AssertUnwindSafe(work))
        .unwrap_or_else(|_| Err(Error::internal("the command panicked")));
    match outcome {
        Ok(Outcome::AsWanted) => ExitCode::SUCCESS,
        Ok(Outcome::FallsShort) => ExitCode::from(1),
        Err(error) => {
            terminal::note(&error.render(true));
            ExitCode::from(2)
        }
    }
}

fn run(command: Command) -> Result<Outcome> {
    match command {
        Command::Check(args) => check::run(args),
        Command::Gen(args) => generate::run(args),
        Command::Doc(args) => doc::run(args),
        Command::Derive(args) => derive::run(args),
        Command::Explore(args) => explore::run(args),
        Command::Init(args) => init::run(args),
        Command::Completions(args) => completions::run(args),
    }
}
