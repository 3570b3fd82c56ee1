//! The `obligato` command.

fn main() -> std::process::ExitCode {
    obligato::cli::main()
}
