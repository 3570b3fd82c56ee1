//! The part of Coq's syntax that generated text uses, as trees.
//!
//! Nothing here knows about a calculus. A tree becomes text once, through `Display`: `layout` adds
//! the parentheses that Coq's levels call for, and the `pretty` crate breaks the lines.

mod layout;
mod levels;
mod page;
mod sentence;
mod tactic;
mod term;

pub use page::Page;
pub use sentence::{
    Constructors, Ending, Keyword, Notation, Sentence, Signature, Symbol, Unfolding,
};
pub use tactic::{Goals, Intro, Script, Step, Tactic};
pub use term::{Arm, Binder, Operator, Pattern, Quantifier, Term, level};
