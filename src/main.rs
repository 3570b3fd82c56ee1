//! The `obligato` command.

/// A quarter of a run from the cache went to the system's allocator.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> std::process::ExitCode {
    obligato::cli::main()
}
