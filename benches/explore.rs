//! `obligato explore` beside Redex's `apply-reduction-relation*`, on two threads that share a lock.
#![allow(clippy::unwrap_used, reason = "a benchmark that cannot run should stop")]

mod common;

use common::{Measurement, heading, measure, median, obligato, peer, repository, row, seconds};
use std::process::Command;

/// How often each thread takes the lock. The states grow with the square of this.
const BESIDE_REDEX: [u32; 2] = [10, 30];
const MILLION_STATES: u32 = 145;

fn explore(rounds: u32) -> Measurement {
    let query = format!("step(counters({rounds})) -> s");
    let args = ["explore", "locks.rs", &query, "--max-states", "2000000"];
    let run = measure(&mut obligato(&repository("benches/models"), &args), &[0]);
    assert!(run.stdout.contains("\n1 final state\n"), "{}", run.stdout);
    run
}

/// The number that a run's output has as its word with this index.
fn figure(run: &Measurement, index: usize) -> f64 {
    run.stdout.split_whitespace().nth(index).unwrap().parse().unwrap()
}

fn main() {
    if let Some(racket) = peer("racket", "racket") {
        heading(&["States", "`explore`, with start-up", "Redex, without", "Redex / `explore`"]);
        for rounds in BESIDE_REDEX {
            let ours = median(5, || explore(rounds));
            let model = repository("benches/models/locks.rkt");
            let redex = measure(Command::new(&racket).arg(model).arg(rounds.to_string()), &[0]);
            let (states, time) = (figure(&redex, 0), figure(&redex, 1));
            assert_eq!(figure(&ours, 0), states, "the two models differ");
            let ratio = format!("{:.0}", time / ours.wall);
            row(&[states.to_string(), seconds(ours.wall), seconds(time), ratio]);
        }
    }
    heading(&["States", "Time", "CPU", "Peak memory, in bytes a state"]);
    let run = explore(MILLION_STATES);
    let states = figure(&run, 0);
    let bytes = format!("{:.0}", run.peak as f64 / states);
    row(&[states.to_string(), seconds(run.wall), seconds(run.cpu), bytes]);
}
