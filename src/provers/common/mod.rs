//! What the printers of all provers share: decisions about a calculus that involve no syntax.
//!
//! | Module | Decides |
//! | --- | --- |
//! | `namespace` | an identifier that is legal and hides no other, given the reserved words |
//! | `names` | which item of a calculus gets which identifier |
//! | `recursion` | how a group of functions becomes structural recursion, or that it needs fuel |
//! | `matching` | whether the decision tree of a `match` is too large for a prover to build |
//! | `induction` | where a strong induction principle has hypotheses, and when one is needed |
//! | `substitution` | which substitutions get their basic lemmas |
//! | `statements` | the form of a lemma under which each of its cases is an instance of it |

pub mod induction;
pub mod matching;
pub mod names;
pub mod namespace;
pub mod recursion;
pub mod statements;
pub mod substitution;
