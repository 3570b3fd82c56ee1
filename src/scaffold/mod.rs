//! Generated files that people write proofs into.
//!
//! A back end renders [`Document`]s: generated text around keyed [`Region`]s. A [`Folder`] reads
//! what those regions hold on disk and merges it into the new documents. `gen` writes the result,
//! and a [`Prover`] checks it in a scratch copy.

mod document;
mod folder;
mod prover;

pub use document::{Comment, Document, Region};
pub use folder::{Folder, Merged, MergedFile, MergedRegion, Written};
pub use prover::{Answer, Prover, Scratch};
