//! Standard output and standard error. Colour is stripped where it is not wanted.

use crate::error::{Error, Result};
use std::io::{ErrorKind, Write};

/// Writes `text` to standard output. A reader that has gone away is no error.
pub fn print(text: &str) -> Result<()> {
    let mut stdout = anstream::stdout().lock();
    match stdout.write_all(text.as_bytes()).and_then(|()| stdout.flush()) {
        Err(cause) if cause.kind() != ErrorKind::BrokenPipe => {
            Err(Error::message(format!("cannot write to standard output: {cause}")))
        }
        _ => Ok(()),
    }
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
