//! Calculi that a program holds as text.

use super::{bundled, input_error};
use crate::error::{Error, Result};
use crate::provers;
use obligato_core::elaborate;
use obligato_core::ir::Calculus;
use obligato_core::load::{Loader, Store, decode};
use obligato_core::syntax::limits::FILE_BYTES;
use std::path::{Path, PathBuf};

/// The one calculus in `text`, checked, as if that stood in the file at `path`. Its `mod`s and
/// `use`s find `files`, each with its path, and the bundled calculi.
pub fn embedded(path: &str, text: &str, files: &[(&str, &[u8])]) -> Result<Calculus> {
    if text.len() > FILE_BYTES {
        return Err(Error::message(format!(
            "`{path}` is larger than the limit of {FILE_BYTES} bytes"
        )));
    }
    let files: Vec<_> = files.iter().map(|(path, bytes)| (PathBuf::from(path), *bytes)).collect();
    let loader = Loader::new(Store::Memory(&files), bundled::store()).with_provers(provers::ids());
    let loaded = loader.text(Path::new(path), decode(text.as_bytes()))?;
    match &loaded.units[..] {
        [unit] => Ok(elaborate::calculus(unit)?),
        [] if !loaded.parts.is_empty() => Err(input_error(loaded.parts)),
        units => Err(Error::message(format!(
            "`{path}` must hold one `calculus! {{ … }}`, and holds {}",
            units.len()
        ))),
    }
}
