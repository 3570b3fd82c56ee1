//! Proves the cases of a goal with Z3. Each case is a stand-alone SMT-LIB script, and Z3 is given
//! that very text, so another solver can check it.
//!
//! A script asserts the definitions that the goal needs, the facts that it may use, the case's
//! hypotheses and the negated conclusion. It is built in four steps:
//!
//! 1. `query` picks a style. A statement with no recursion, no judgment and nothing abstract gets
//!    plain definitions, and then a model is a counterexample. Any other gets quantified axioms.
//! 2. A `Writer` turns expressions and formulas into the typed terms of `syntax`, and notes each
//!    sort, function and judgment that they mention.
//! 3. `theory` gathers those declarations and all that they need. A recursive function becomes one
//!    equation for each constructor, a judgment its rules and their inversion, a predicate its
//!    unfolding, and an operation on lists, sets or maps the axioms in
//!    `library`. `laws` adds what only an induction could show of the generated functions.
//! 4. `solve` asks Z3: first by E-matching alone, on the patterns that `triggers` chose, and then
//!    with model-based instantiation. `model` reads a candidate counterexample back.
//!
//! `unsat` can be trusted for one reason. Read each sort as the values of its type, and each symbol
//! as what it names: then every assertion but the negated goal is true. Only an SMT `Int` has
//! more values than a `Nat` that it stands for, so each such variable is guarded.

mod arithmetic;
mod expression;
mod formula;
mod function;
mod inference;
mod judgment;
mod laws;
mod library;
mod model;
mod predicate;
mod query;
mod script;
mod size;
mod solve;
mod summary;
mod symbols;
mod syntax;
mod theory;
mod triggers;
mod unit;
mod witnesses;
mod writer;

pub use laws::has_measures;
pub use script::Queries;
#[cfg(test)]
pub use solve::TEST_CLOCK;
pub use solve::{Answer, QUICK_RLIMIT, RLIMIT, version};
pub use theory::Encoder;
