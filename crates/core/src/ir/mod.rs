//! The typed core: types, total functions, inductive judgments and lemmas.
//!
//! Algebras, subsets, contexts, binders, closures and loops are lowered to those four. What they
//! were stays attached as an *origin*. An engine or an output may use an origin to be faster or to
//! read better, and is still right if it ignores them all.

mod algebra;
mod binders;
mod build;
mod builtin;
mod calculus;
mod dependencies;
mod expr;
mod extension;
mod formula;
mod function;
mod generic;
mod grammar;
mod judgment;
mod lemma;
mod measure;
mod nominal;
mod query;
mod show;
mod types;
mod value;

pub use algebra::*;
pub use build::*;
pub use builtin::*;
pub use calculus::*;
pub use dependencies::*;
pub use expr::*;
pub use extension::*;
pub use formula::*;
pub use function::*;
pub use generic::*;
pub use grammar::*;
pub use judgment::*;
pub use lemma::*;
pub use nominal::*;
pub use query::*;
pub use show::*;
pub use types::*;
pub use value::*;
