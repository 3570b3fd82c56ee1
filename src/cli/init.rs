//! `obligato init`.

mod origin;

use super::Outcome;
use crate::error::{Error, Result};
use crate::{provers, terminal};
use askama::Template;
use obligato_core::notation::identifier;
use std::fs::{self, OpenOptions};
use std::io::{self, Write};
use std::path::{Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  obligato init my-calculus    In a new folder
  obligato init                In this one";

/// Start a project that passes
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    /// The project's folder, which also names its calculus
    #[arg(value_name = "DIR", default_value = ".")]
    folder: PathBuf,
}

#[derive(Template)]
#[template(path = "init/calculus.txt", escape = "none")]
struct Starter {
    name: String,
}

#[derive(Template)]
#[template(path = "init/workflow.yml", escape = "none")]
struct Workflow<'a> {
    source: &'a str,
}

pub fn run(Args { folder }: Args) -> Result<Outcome> {
    let name = calculus_name(&folder);
    let here = folder == Path::new(".");
    let within = |path: &str| if here { PathBuf::from(path) } else { folder.join(path) };
    let (workflow, source) = (within(".github/workflows/obligato.yml"), origin::arguments());
    let files = [
        (within(&format!("{name}.rs")), Starter { name: identifier(&name) }.to_string()),
        (workflow.clone(), Workflow { source: source.as_deref().unwrap_or_default() }.to_string()),
    ];
    if let Some((path, _)) = files.iter().find(|(path, _)| path.symlink_metadata().is_ok()) {
        return Err(Error::message(format!(
            "`{}` exists already, so nothing was written",
            path.display()
        )));
    }
    for (path, text) in &files {
        create(path, text).map_err(|cause| Error::io("write", path, cause))?;
        terminal::print(&format!("Wrote {}\n", path.display()))?;
    }
    let gitignore = within(".gitignore");
    extend_gitignore(&gitignore).map_err(|cause| Error::io("write", &gitignore, cause))?;
    let place = if here { String::new() } else { format!(" in `{}`", folder.display()) };
    terminal::print(&format!(
        "Wrote {}\n\nNext, run `obligato check`{place}.\n",
        gitignore.display()
    ))?;
    if source.is_none() {
        terminal::note(&format!(
            "note: CI cannot reach the sources of this `obligato`, so set OBLIGATO_SOURCE in {}",
            workflow.display()
        ));
    }
    Ok(Outcome::AsWanted)
}

/// The folder's name in snake case, if that makes a name.
fn calculus_name(folder: &Path) -> String {
    let folder = folder.canonicalize().unwrap_or_else(|_| folder.to_owned());
    let lower = folder.file_name().unwrap_or_default().to_string_lossy().to_lowercase();
    let words: Vec<&str> = lower
        .split(|next: char| !next.is_ascii_alphanumeric())
        .filter(|word| !word.is_empty())
        .collect();
    let name = words.join("_");
    // Cargo would run a `build.rs`, and a `mod.rs` belongs to its folder.
    let is_taken = ["build", "mod"].contains(&name.as_str());
    if name.starts_with(|first: char| first.is_ascii_alphabetic()) && !is_taken {
        name
    } else {
        "effects".into()
    }
}

fn create(path: &Path, text: &str) -> io::Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all)?;
    fs::File::create_new(path)?.write_all(text.as_bytes())
}

/// Has git ignore the cache and what the provers build.
fn extend_gitignore(path: &Path) -> io::Result<()> {
    let mut file = OpenOptions::new().create(true).append(true).open(path)?;
    let known = String::from_utf8_lossy(&fs::read(path)?).into_owned();
    let unfinished = (!known.is_empty() && !known.ends_with('\n')).then_some("");
    let by_products = provers::ALL.iter().flat_map(|it| it.by_products()).copied();
    let missing = [".obligato/"]
        .into_iter()
        .chain(by_products)
        .filter(|pattern| !known.lines().any(|line| line == *pattern));
    unfinished.into_iter().chain(missing).try_for_each(|line| writeln!(file, "{line}"))
}
