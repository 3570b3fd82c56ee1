//! Compiles a scaffold in a scratch folder, reusing what an earlier run compiled from the same text.

use super::checks;
use super::repair::{Blame, Source};
use super::toolchain::{Compiled, Failure, Toolchain};
use crate::error::{Error, Result};
use crate::provers::findings::Findings;
use crate::provers::reading::Rejection;
use crate::provers::store::{Key, Store};
use std::fs;
use std::path::{Path, PathBuf};

/// How often one file is compiled again to get round its errors. What lies below is then left out.
const RETRIES: usize = 64;

pub struct Build<'a> {
    pub coq: &'a Toolchain<'a>,
    pub store: &'a mut Store,
    /// The scaffold's own folder, for messages.
    pub folder: &'a Path,
    /// Stands for Coq and all that has been compiled so far.
    pub key: Key,
    /// The paths in it are within the folder.
    pub findings: Findings,
    /// Whether a clock stopped Coq, so that another run may end otherwise.
    pub timed_out: bool,
}

impl Build<'_> {
    /// Compiles a file with no region.
    pub fn generated(&mut self, file: &str, text: &[u8]) -> Result<()> {
        self.reusing(file, text, |this| match this.coq.compile(file)? {
            Ok(_) => Ok(()),
            Err(failure) => Err(this.not_the_users_fault(file, &failure)),
        })
    }

    /// Compiles a file of the user's own.
    pub fn own(&mut self, file: &str, text: &[u8]) -> Result<()> {
        self.reusing(file, text, |this| this.repaired(file, Source::own(text.to_vec())).map(drop))
    }

    /// Restores the compiled file, or else has `compile` make it. It is kept before any other text
    /// runs, and only if Coq had nothing against it.
    fn reusing(
        &mut self,
        file: &str,
        text: &[u8],
        compile: impl FnOnce(&mut Self) -> Result<()>,
    ) -> Result<()> {
        self.key = self.key.and(file).and(text);
        let compiled = Path::new(file).with_extension("vo");
        if let Some(bytes) =
            self.store.get(self.key).filter(|_| self.findings.rejections.is_empty())
        {
            return self.coq.scratch.write(compiled, bytes);
        }
        compile(self)?;
        if self.findings.rejections.is_empty()
            && let Ok(bytes) = fs::read(self.coq.scratch.path().join(compiled))
        {
            self.store.put(self.key, bytes);
        }
        Ok(())
    }

    /// Compiles `source` with what is broken in it put aside. Gives what Coq printed, unless some
    /// error cannot be got round.
    pub fn repaired(&mut self, file: &str, mut source: Source) -> Result<Option<String>> {
        let mut compiled = self.compile(file, &source)?;
        let mut retries = 0;
        'errors: while let Err(failure) = compiled {
            let repairs =
                if failure.timed_out { Vec::new() } else { source.repairs(failure.place) };
            if repairs.is_empty() && !failure.timed_out && self.findings.rejections.is_empty() {
                return Err(self.not_the_users_fault(file, &failure));
            }
            for repair in &repairs {
                if retries == RETRIES {
                    break;
                }
                retries += 1;
                let repaired = source.with(repair);
                compiled = self.compile(file, &repaired)?;
                if has_helped(repair.blame, &failure, &compiled) {
                    self.reject(file, &source, &failure, repair.region.clone(), repair.blame);
                    source = repaired;
                    continue 'errors;
                }
            }
            let region = repairs.first().and_then(|it| it.region.clone());
            self.reject(file, &source, &failure, region, Blame::Here);
            if failure.timed_out {
                return Ok(None);
            }
            self.findings.skipped.extend(source.open_from(failure.place));
            return Ok(self.compile(file, &source)?.ok());
        }
        Ok(compiled.ok())
    }

    fn compile(&mut self, file: &str, source: &Source) -> Result<Compiled> {
        self.coq.scratch.write(file, source.text())?;
        let compiled = self.coq.compile(file)?;
        self.timed_out |= compiled.as_ref().is_err_and(|it| it.timed_out);
        Ok(compiled)
    }

    fn reject(
        &mut self,
        file: &str,
        source: &Source,
        failure: &Failure,
        region: Option<String>,
        blame: Blame,
    ) {
        let (text, said) = (source.text(), &failure.message);
        let last = text.iter().filter(|byte| **byte == b'\n').count().max(1);
        let (line, message) = match (blame, failure.line().unwrap_or(last)) {
            (Blame::Unfinished(start), _) => {
                (start, format!("What starts here does not end. Further down, Coq says: {said}"))
            }
            (_, line) if checks::is_refused(&text, line) => (line, checks::REFUSAL.to_owned()),
            (Blame::Here, line) => (line, said.clone()),
            (Blame::Above, line) => (line, format!("{said} (The cause is above this line.)")),
        };
        self.findings.rejections.push(Rejection {
            file: PathBuf::from(file),
            line,
            region,
            message,
        });
    }

    fn not_the_users_fault(&self, file: &str, failure: &Failure) -> Error {
        let (program, said) = (self.coq.program.path().display(), &failure.message);
        if failure.is_missing_library() {
            return Error::message(format!(
                "`{program}` cannot find its standard library, which is a package apart: install \
                 `rocq-stdlib` with opam, or `libcoq-stdlib` on Debian\nIt says: {said}"
            ));
        }
        let line = failure.line().map(|line| format!(":{line}")).unwrap_or_default();
        let path = self.folder.join(file);
        Error::message(format!("Coq rejects generated text at {}{line}: {said}", path.display()))
    }
}

/// Putting aside text that is not to blame may break what uses it, so such a guess must get further.
fn has_helped(blame: Blame, before: &Failure, after: &Compiled) -> bool {
    let reach = |failure: &Failure| failure.line().unwrap_or(usize::MAX);
    match (blame, after) {
        (_, Ok(_)) => true,
        (Blame::Above, Err(after)) => reach(after) > reach(before),
        (_, Err(after)) => after != before,
    }
}
