//! LF as trees. The rest of the back end builds these, and only `print` makes text of them.
//!
//! All terms are first-order: a constant applied to terms, or a variable. A declaration is put
//! together in a [`Scope`], where a variable can still be given a value. Closing the scope puts
//! those values in and gives each remaining variable a name of its own.

mod declaration;
pub mod names;
mod print;
mod scope;
mod term;

pub use declaration::*;
pub use print::{print, print_after};
pub use scope::{Closer, Scope};
pub use term::{Name, Term};
