//! Bounds on the input. They keep every later pass within its stack and its memory.

/// The bytes in one file.
pub const FILE_BYTES: usize = 8 << 20;

/// Brackets, blocks, closures and prefix operators inside one another.
pub const NESTING: usize = 512;

/// The height of a syntax tree, in which each operator of a chain and each member of a list is one
/// more level.
pub const HEIGHT: usize = 4096;

/// The elements of an algebra, and so the rows and the columns of a table.
pub const ELEMENTS: usize = 512;

/// Files that bring in one another through `mod` and `use`.
pub const FILE_NESTING: usize = 64;

/// The items of one calculus, with those that it copies.
pub const ITEMS: usize = 200_000;

/// The cases of an induction on structure: one for each choice of constructors.
pub const CASES: usize = 100_000;

/// The steps that reading one program in a calculus's own notation may take.
pub const PROGRAM_STEPS: usize = 16_000_000;

/// The instances of one generic item that may need one another in a chain.
pub const INSTANCE_DEPTH: usize = 8;

/// The instances of generic items in one calculus.
pub const INSTANCES: usize = 10_000;

/// The bytes of generic items, counted once for each instance.
pub const INSTANCE_BYTES: usize = 4 << 20;

/// The nodes of a closure that is passed to a generic item.
pub const CLOSURE_NODES: usize = 2000;

/// The instances that one name in a `#[using]` may stand for.
pub const USED_INSTANCES: usize = 32;
