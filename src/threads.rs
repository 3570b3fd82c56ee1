//! Threads with stacks big enough for the deepest terms.

use crate::error::{Error, Result};
use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};
use std::sync::mpsc;

/// Address space only: a page costs memory once it is touched.
const STACK: usize = 256 << 20;
/// Under a cap on address space the stack is halved, down to this.
const LEAST_STACK: usize = 16 << 20;

/// A pool of `jobs` threads, or of one for each core.
pub fn pool(jobs: Option<usize>) -> Result<ThreadPool> {
    let cores = || std::thread::available_parallelism().map_or(1, usize::from);
    ThreadPoolBuilder::new()
        .num_threads(jobs.unwrap_or_else(cores))
        .spawn_handler(spawn)
        .build()
        .map_err(|cause| Error::message(format!("cannot start a thread: {cause}; try `--jobs 1`")))
}

fn spawn(worker: ThreadBuilder) -> std::io::Result<()> {
    let mut stack = STACK;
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
