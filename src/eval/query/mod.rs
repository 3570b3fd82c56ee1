//! Questions in terms of the core's values, for the rest of Obligato.
//!
//! Each method that this folder adds to `Program` makes a store of its own, imports its arguments,
//! runs the interpreter or the solver under a limit on steps, and exports the result. So no answer
//! depends on an earlier question. A [`Space`] keeps its solver, to visit many states.

mod blame;
mod explain;
mod solve;
mod space;

pub use space::{Condition, Rules, Space, State, Step};
