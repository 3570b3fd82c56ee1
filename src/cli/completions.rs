//! `obligato completions`.

use super::{Cli, Outcome};
use crate::error::Result;
use crate::terminal;
use clap::CommandFactory;

const EXAMPLES: &str = "\
Examples:
  obligato completions bash > ~/.local/share/bash-completion/completions/obligato
  obligato completions zsh > ~/.zfunc/_obligato
  obligato completions fish > ~/.config/fish/completions/obligato.fish";

/// Print a script that completes commands in a shell
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The shell
    shell: clap_complete::Shell,
}

pub fn run(args: Args) -> Result<Outcome> {
    let mut script = Vec::new();
    clap_complete::generate(args.shell, &mut Cli::command(), "obligato", &mut script);
    terminal::print(&String::from_utf8_lossy(&script))?;
    Ok(Outcome::AsWanted)
}
