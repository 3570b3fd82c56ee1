//! `obligato explore`.

use super::Outcome;
use super::derive::Effort;
use crate::error::{Error, Result};
use crate::{explore, sources};
use indicatif::{ProgressBar, ProgressStyle};
use std::io::Read;
use std::num::NonZeroU32;
use std::path::{Path, PathBuf};
use std::time::Duration;

const EXAMPLES: &str = r#"Examples:
  obligato explore stlc.rs 'step("plus 1 (head nil)") -> e' --final 'e is Value'
  obligato explore locks.rs 'step(start()) -> s' --until 'racy(s)'
  obligato explore locks.rs 'step(start()) -> s' --dot states.dot"#;

/// A shorter run shows no progress bar.
const LONG_RUN: Duration = Duration::from_millis(500);

/// Visit every state that a step judgment reaches
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// A file, a folder, or a bundled calculus's name; `FILE::NAME` picks one calculus of several
    source: PathBuf,

    /// The first step, as in `step(start()) -> s`; conditions then call each state `s`
    query: String,

    /// Stop at the nearest state that meets this, and show the way there
    #[arg(long, value_name = "CONDITION")]
    until: Option<String>,

    /// A state with no step is stuck unless it meets this
    #[arg(long = "final", value_name = "CONDITION")]
    is_final: Option<String>,

    /// Write the graph for Graphviz
    #[arg(long, value_name = "FILE")]
    dot: Option<PathBuf>,

    /// How many final states, and how many stuck ones, to list
    #[arg(long, value_name = "N", default_value_t = 10)]
    list: usize,

    /// How many states to find at most
    #[arg(long, value_name = "N", default_value = "1000000")]
    max_states: NonZeroU32,

    #[command(flatten)]
    effort: Effort,
}

pub fn run(args: Args) -> Result<Outcome> {
    args.dot.as_deref().map_or(Ok(()), may_replace)?;
    let mut texts = vec![("query", args.query.as_str())];
    let conditions = [("--until", &args.until), ("--final", &args.is_final)];
    let [until, is_final] = conditions.map(|(flag, condition)| {
        texts.push((flag, condition.as_deref()?));
        Some(texts.len() - 1)
    });
    let (calculus, query) = sources::query(&args.source, &texts)?;
    let options = explore::Options {
        until,
        is_final,
        most_states: args.max_states.get() as usize,
        listed: args.list,
        steps: args.effort.steps(),
        wants_dot: args.dot.is_some(),
    };
    let bar = progress_bar();
    let report = explore::explore(&calculus, &query, &options, &|visited, found| {
        if bar.elapsed() > LONG_RUN {
            bar.set_length(found as u64);
            bar.set_position(visited as u64);
        }
    });
    bar.finish_and_clear();
    let report = report?;
    args.effort.print(&report.text, report.ran_out_of_steps)?;
    if let Some((path, dot)) = args.dot.zip(report.dot) {
        std::fs::write(&path, dot).map_err(|cause| Error::io("write", &path, cause))?;
    }
    Ok(Outcome::of(report.succeeded))
}

/// Refuses to write over a file that is no graph, which a mistyped `--dot` could name.
fn may_replace(path: &Path) -> Result<()> {
    const GRAPH: &[u8] = b"digraph";
    let mut start = Vec::new();
    if path.is_file() {
        std::fs::File::open(path)
            .and_then(|file| file.take(GRAPH.len() as u64).read_to_end(&mut start))
            .map_err(|cause| Error::io("read", path, cause))?;
    }
    if start.is_empty() || start == GRAPH {
        return Ok(());
    }
    Err(Error::io("replace", path, "it holds no graph; move it, or choose another `--dot`"))
}

/// Drawn on standard error, if that is a terminal.
fn progress_bar() -> ProgressBar {
    let template = "{elapsed} {wide_bar} {human_pos} of {human_len} states found so far";
    let style = ProgressStyle::with_template(template);
    ProgressBar::no_length().with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
}
