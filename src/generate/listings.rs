//! The generated files as the docs link to them: with their proofs, and the line of each lemma.

use super::{Output, queries};
use crate::doc::Listing;
use crate::error::Result;
use crate::provers::scaffold::{MergedFile, Plan};
use crate::verdict::Ledger;
use obligato_core::ir::Calculus;
use std::path::Path;

/// The files that `gen` would leave in the current folder, or with `only_on_disk` those that it has
/// left. One result for each language, so that a fault in one does not hide the others.
pub fn listings(
    calculus: &Calculus,
    ledger: &Ledger,
    only_on_disk: bool,
) -> Vec<Result<Vec<Listing>>> {
    let list = |output: Output| {
        let path = output.parent(Path::new("")).join(&calculus.info.name);
        if only_on_disk && !path.is_dir() {
            return Ok(Vec::new());
        }
        let folder = output.folder(calculus, Path::new(""))?;
        let (language, documents, places): (_, _, Vec<_>) = match output {
            Output::Smt => {
                let files = queries::files(calculus, ledger, &path, false);
                let documents = files.iter().map(queries::File::document).collect();
                ("SMT-LIB", documents, files.iter().map(queries::File::location).collect())
            }
            Output::Scaffold(prover) => {
                let scaffold = prover.scaffold(calculus, ledger, folder.written())?;
                (prover.name().title, scaffold.documents, scaffold.locations.into_iter().collect())
            }
        };
        let plan = Plan::new(&folder, &documents, false)?;
        let listing = |file: &MergedFile| {
            let text = String::from_utf8_lossy(&file.bytes).into_owned();
            let here = places.iter().filter(|(_, (place, _))| place == Path::new(&file.path));
            let line =
                |start: &str| text.lines().position(|it| it.contains(start)).unwrap_or(0) + 1;
            let statements: Vec<_> =
                here.map(|(lemma, (_, start))| (*lemma, line(start))).collect();
            let path = path.join(&file.path).to_string_lossy().replace('\\', "/");
            (!statements.is_empty()).then_some(Listing { language, path, text, statements })
        };
        Ok(plan
            .merged
            .files
            .iter()
            .filter(|it| it.is_current || !only_on_disk)
            .filter_map(listing)
            .collect())
    };
    Output::all().map(list).collect()
}
