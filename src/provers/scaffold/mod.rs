//! Generated files that people write proofs into.
//!
//! A back end renders [`Document`]s: generated text around keyed [`Region`]s. A [`Folder`] reads
//! what those regions hold on disk and merges it into the new documents. `gen` commits the
//! resulting [`Plan`], and a prover checks the merged files in a scratch copy.

mod aside;
mod commit;
mod document;
mod edits;
mod folder;
#[cfg(test)]
mod fuzz;
mod marker;
mod parse;
mod plan;
mod render;
#[cfg(test)]
mod tests;

pub use commit::{Lock, commit};
pub use document::{Comment, Document, Region};
pub use folder::{Folder, Written};
pub use plan::{Action, Event, Fate, Merged, Plan};
pub use render::{MergedFile, MergedRegion};
