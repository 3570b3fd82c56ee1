//! The built-in operations that lowering defines as ordinary functions.

/// What a function with [`FnOrigin::Builtin`](super::FnOrigin::Builtin) computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    /// `(value) -> Nat`: more than the size of each of its proper parts, and the same for values
    /// that differ only in their names.
    Size,
}
