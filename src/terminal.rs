//! Standard output and standard error. Colour is stripped where it is not wanted.

use crate::error::{Error, Result};
use std::io::{ErrorKind, Write};
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

static IS_CLOSED: AtomicBool = AtomicBool::new(false);

/// Writes `text` to standard output. A reader that has gone away is no error.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = anstream::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Ok(()) => {}
        Err(cause) if cause.kind() == ErrorKind::BrokenPipe => IS_CLOSED.store(true, Relaxed),
        Err(cause) => {
            return Err(Error::message(format!("cannot write to standard output: {cause}")));
        }
    }
    Ok(())
}

/// Whether [`print`] has found that its reader has gone away.
pub fn is_closed() -> bool {
    IS_CLOSED.load(Relaxed)
}

/// Writes a line to standard error.
pub fn note(line: &str) {
    // There is nowhere left to report a failure.
    let _ = writeln!(anstream::stderr().lock(), "{line}");
}

/// As in "1 law" and "2 laws".
pub fn count(number: impl TryInto<u64> + std::fmt::Display + Copy, noun: &str) -> String {
    let ending = if number.try_into().is_ok_and(|it| it == 1) { "" } else { "s" };
    format!("{number} {noun}{ending}")
}
