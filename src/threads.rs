//! Threads with stacks big enough for the deepest terms.

use crate::error::{Error, Result};
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};
use std::sync::mpsc;

/// Address space only: a page costs memory once it is touched.
const STACK: usize = 256 << 20;
/// Where that cannot be had, the stack is halved, down to this.
const LEAST_STACK: usize = 16 << 20;
/// Under a cap on memory, stacks take one part in so many. The rest is for the heap and for Z3.
const STACKS_SHARE: usize = 4;

/// A pool of `jobs` threads, or of one for each core. Under a cap on memory it may have fewer.
pub fn pool(jobs: Option<usize>) -> Result<ThreadPool> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    let room = memory_cap().unwrap_or(usize::MAX) / STACKS_SHARE;
    ThreadPoolBuilder::new()
        .num_threads(jobs.unwrap_or_else(cores).min(room / STACK).max(1))
        .spawn_handler(|worker| spawn(worker, room.clamp(LEAST_STACK, STACK)))
        .build()
        .map_err(|cause| Error::message(format!("cannot start a thread: {cause}; try `--jobs 1`")))
}

/// In bytes, the lower of `ulimit -v` and `ulimit -d`, where Linux tells of one.
pub fn memory_cap() -> Option<usize> {
    let limits = std::fs::read_to_string("/proc/self/limits").ok()?;
    let cap = |name| limits.split_once(name)?.1.split_whitespace().next()?.parse().ok();
    ["Max address space", "Max data size"].into_iter().filter_map(cap).min()
}

fn spawn(worker: ThreadBuilder, mut stack: usize) -> std::io::Result<()> {
    loop {
        // A failed spawn drops its closure, so the worker is handed over afterwards.
        let (sender, receiver) = mpsc::channel::<ThreadBuilder>();
        let run = move || receiver.recv().map(ThreadBuilder::run);
        match std::thread::Builder::new().stack_size(stack).spawn(run) {
            Ok(_) => return sender.send(worker).map_err(|_| std::io::ErrorKind::BrokenPipe.into()),
            Err(_) if stack > LEAST_STACK => stack /= 2,
            Err(cause) => return Err(cause),
        }
    }
}
