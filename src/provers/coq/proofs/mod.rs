//! Prints the lemmas of a [`Plan`](crate::provers::plan::Plan): their statements, and their proofs.
//!
//! Nothing here looks for a proof. Each kind of [`Proof`](crate::proof::Proof) has one way to be
//! printed:
//!
//! | Proof | Printed by | As |
//! | --- | --- | --- |
//! | an induction | `induction` | a lemma for each case, and a script that puts them together |
//! | chains of rewrites | `chain` | an `assert` for each chain, with a step for each law applied |
//! | any other | `tactic` | one tactic, under `attempt` where Coq may fail to follow it |

mod chain;
pub mod files;
mod induction;
pub mod statement;
mod tactic;
