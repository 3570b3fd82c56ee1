//! The time to find each bug of the `stlc` and `list-machine` models, beside PLT Redex.
//!
//! `REDEX_SECONDS` is the time that each of Redex's two generators gets for each bug; 0 skips them.

#[path = "models/bugs.rs"]
mod bugs;
mod common;

use bugs::{BUGS, Bug};
use common::{heading, measure, peer, repository, row};
use std::path::Path;
use std::process::Command;

const SEEDS: u64 = 20;
const DEFAULT_SECONDS: f64 = 20.0;

/// The mean seconds to a counterexample with one generator of Redex, if it finds any.
fn redex(racket: &Path, bug: &Bug, generator: &str, seconds: f64) -> Option<f64> {
    let folder = if bug.model == "stlc" { "stlc+lists" } else { bug.model };
    let module = format!("redex/benchmark/models/{folder}/{}-{}.rkt", bug.model, bug.number);
    let mut command = Command::new(racket);
    command.arg(repository("benches/search.rkt")).args([&module, generator, &seconds.to_string()]);
    let printed = measure(&mut command, &[0]).stdout;
    let (found, milliseconds) = printed.lines().last()?.split_once(' ')?;
    let (found, milliseconds): (f64, f64) = (found.parse().ok()?, milliseconds.parse().ok()?);
    (found > 0.0).then(|| milliseconds / found / 1e3)
}

fn milliseconds(seconds: f64) -> String {
    format!("{:.2} ms", seconds * 1e3)
}

fn main() -> Result<(), obligato::Error> {
    let seconds = std::env::var("REDEX_SECONDS").ok().and_then(|it| it.parse().ok());
    let seconds = seconds.unwrap_or(DEFAULT_SECONDS);
    let racket = if seconds > 0.0 { peer("racket", "racket") } else { None };
    heading(&["Bug", "Fault", "Found", "Obligato", "Redex, grammar", "Redex, rules", "Ratio"]);
    let mut logarithms = Vec::new();
    for bug in &BUGS {
        let trials = obligato::__search_trials(&bug.source(), "sound", 0..SEEDS)?;
        let found = trials.iter().filter(|trial| trial.counterexample.is_some()).count();
        let ours = trials.iter().map(|trial| trial.time.as_secs_f64()).sum::<f64>() / found as f64;
        // Its generators run side by side, one on each core.
        let theirs = std::thread::scope(|scope| {
            let racket = racket.as_deref();
            let run = |generator| scope.spawn(move || redex(racket?, bug, generator, seconds));
            ["adhoc-mod", "typed-mod"]
                .map(run)
                .map(|it| it.join().unwrap_or_else(|cause| std::panic::resume_unwind(cause)))
        });
        let ratio = theirs.into_iter().flatten().reduce(f64::min).map(|best| best / ours);
        logarithms.extend(ratio.map(f64::ln));
        let missing = if racket.is_some() { "not found" } else { "not run" };
        let [grammar, rules] = theirs.map(|time| time.map_or(missing.to_owned(), milliseconds));
        row(&[
            format!("{} {}", bug.model, bug.number),
            bug.fault.to_owned(),
            format!("{found}/{SEEDS}"),
            milliseconds(ours),
            grammar,
            rules,
            ratio.map_or(String::new(), |ratio| format!("{ratio:.0}")),
        ]);
    }
    if !logarithms.is_empty() {
        let mean = (logarithms.iter().sum::<f64>() / logarithms.len() as f64).exp();
        println!(
            "\nGeometric mean over the {} bugs that Redex found in {seconds} s: {mean:.0}",
            logarithms.len()
        );
    }
    Ok(())
}
