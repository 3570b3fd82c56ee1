//! Generated files that people write proofs into.
//!
//! A prover's printer renders [`Document`]s: generated text around keyed [`Region`]s. A [`Folder`] reads
//! what those regions hold on disk and merges it into the new documents. `gen` commits the
//! resulting [`Plan`], and a prover checks the merged files in a scratch copy.
//!
//! A region lies between two marker comments, which carry its key and checksums. The checksums tell
//! a region that someone has typed in from one that holds its default, a statement that has changed,
//! and generated text that was edited. Typed text is matched to the new regions by key; what has no
//! region any more waits in `set-aside.txt` until its key returns. A region in which nothing was
//! typed inherits the text of the same region in the folder of a calculus that this one extends.

mod aside;
mod comment;
mod commit;
mod document;
mod edits;
mod folder;
#[cfg(test)]
mod fuzz;
mod inherited;
mod marker;
mod parse;
mod plan;
mod render;
#[cfg(test)]
mod tests;

pub use comment::Comment;
pub use commit::{Lock, commit};
pub use document::{Document, Region};
pub use folder::{Folder, Written};
pub use plan::{Action, Event, Fate, Merged, Plan};
pub use render::{MergedFile, MergedRegion};
