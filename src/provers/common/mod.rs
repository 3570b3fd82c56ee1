//! What the printers of all provers share: decisions about a calculus that involve no syntax.
//!
//! | Module | Decides |
//! | --- | --- |
//! | `namespace` | an identifier that is legal and hides no other, given the reserved words |
//! | `names` | which item of a calculus gets which identifier |
//! | `builtins` | which types and functions a prover has its own for |
//! | `recursion` | how a group of functions becomes structural recursion, or that it needs fuel |
//! | `inversion` | which formulas of a predicate are a `match` |
//! | `matching` | whether the decision tree of a `match` is too large for a prover to build |
//! | `induction` | where a strong induction principle has hypotheses, and when one is needed |
//! | `substitution` | which substitutions get their basic lemmas |
//! | `statements` | the form of a lemma under which each of its cases is an instance of it |

pub mod builtins;
pub mod induction;
pub mod inversion;
pub mod matching;
pub mod names;
pub mod namespace;
pub mod recursion;
pub mod statements;
pub mod substitution;
