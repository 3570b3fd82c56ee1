//! Runs tasks in parallel, each after those that it needs.

use crate::error::{Error, Result};
use rayon::ScopeFifo;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicUsize, Ordering};

/// Runs the tasks in `wanted`, and all that they need. A task needs only earlier ones. After an
/// error the tasks that do not need the failed one still run, so that the error returned, the
/// first in order, is the same with any number of threads.
pub fn run(
    needs: &[Vec<usize>],
    wanted: impl IntoIterator<Item = usize>,
    task: &(dyn Fn(usize) -> Result<()> + Sync),
) -> Result<()> {
    let mut is_needed = vec![false; needs.len()];
    wanted.into_iter().for_each(|index| is_needed[index] = true);
    let mut followers = vec![Vec::new(); needs.len()];
    for index in (0..needs.len()).rev() {
        if !is_needed[index] {
            continue;
        }
        for &earlier in &needs[index] {
            if earlier >= index {
                return Err(Error::internal("a lemma comes before one that it leans on"));
            }
            is_needed[earlier] = true;
            followers[earlier].push(index);
        }
    }
    let graph = Graph {
        task,
        followers,
        waiting: needs.iter().map(|it| AtomicUsize::new(it.len())).collect(),
        errors: needs.iter().map(|_| OnceLock::new()).collect(),
    };
    rayon::scope_fifo(|scope| {
        let ready = (0..needs.len()).filter(|&it| is_needed[it] && needs[it].is_empty());
        ready.for_each(|index| graph.start(scope, index));
    });
    graph.errors.into_iter().find_map(OnceLock::into_inner).map_or(Ok(()), Err)
}

struct Graph<'t> {
    task: &'t (dyn Fn(usize) -> Result<()> + Sync),
    followers: Vec<Vec<usize>>,
    /// How many unfinished tasks each one needs.
    waiting: Vec<AtomicUsize>,
    errors: Vec<OnceLock<Error>>,
}

impl Graph<'_> {
    fn start<'s>(&'s self, scope: &ScopeFifo<'s>, index: usize) {
        scope.spawn_fifo(move |scope| match (self.task)(index) {
            Err(error) => drop(self.errors[index].set(error)),
            Ok(()) => {
                let followers = self.followers[index].iter().rev();
                let is_last = |&&it: &&usize| self.waiting[it].fetch_sub(1, Ordering::AcqRel) == 1;
                followers.filter(is_last).for_each(|&it| self.start(scope, it));
            }
        });
    }
}
