//! `obligato doc`.

use super::Outcome;
use super::provers::ProverFlags;
use crate::check::{self, Options};
use crate::doc::{self, File, Listing, Subject};
use crate::error::{Error, Result};
use crate::sources::SourceArgs;
use crate::verdict::Rejection;
use crate::{generate, terminal};
use obligato_core::ir::Calculus;
use rayon::prelude::*;
use std::fs;
use std::io::ErrorKind;
use std::path::{Component, Path, PathBuf};

const EXAMPLES: &str = "\
Examples:
  obligato doc --out site                             Then open site/index.html
  obligato doc cat --out paper --format latex         Writes paper/cat.tex
  obligato doc --out docs --format markdown --check   Fails if the pages are stale";

/// Typeset the rules as HTML, Markdown or LaTeX
#[derive(clap::Args)]
#[command(after_help = EXAMPLES)]
pub struct Args {
    #[command(flatten)]
    sources: SourceArgs,

    /// The folder to write to
    #[arg(long, value_name = "DIR")]
    out: PathBuf,

    /// What to write
    #[arg(long, value_enum, default_value = "html")]
    format: Format,

    /// Write nothing, and fail if the files are stale
    #[arg(long)]
    check: bool,

    #[command(flatten)]
    provers: ProverFlags,
}

#[derive(Clone, Copy, PartialEq, clap::ValueEnum)]
enum Format {
    /// A site that opens from disk, at index.html
    Html,
    /// NAME.md for each calculus, and index.md
    Markdown,
    /// NAME.tex, to compile alone or to \input in a paper
    Latex,
}

pub fn run(args: Args) -> Result<Outcome> {
    let calculi = args.sources.calculi()?;
    let subjects: Vec<_> = calculi.par_iter().map(|calculus| args.subject(calculus)).collect();
    let subjects = subjects.into_iter().collect::<Result<Vec<Subject>>>()?;
    let files = match args.format {
        Format::Html => doc::html(&subjects)?,
        Format::Markdown => doc::markdown(&subjects, &way_back(&args.out)?)?,
        Format::Latex => doc::latex(&subjects)?,
    };
    let stale = stale(&args.out, &files)?;
    if args.check {
        let lines = stale.iter().map(|(path, _)| format!("stale: {}\n", path.display()));
        let advice = if stale.is_empty() {
            "The docs are fresh.\n"
        } else {
            "Run this again without `--check`.\n"
        };
        terminal::print(&(lines.collect::<String>() + advice))?;
        return Ok(Outcome::of(stale.is_empty()));
    }
    for (path, file) in stale {
        let folder = path.parent().map_or(Ok(()), fs::create_dir_all);
        folder
            .and_then(|()| fs::write(&path, &file.text))
            .map_err(|cause| Error::io("write", &path, cause))?;
    }
    let is_entrance = |file: &&File| args.format != Format::Html || file.path == "index.html";
    let lines = files
        .iter()
        .filter(is_entrance)
        .map(|it| format!("Wrote {}\n", args.out.join(&it.path).display()));
    terminal::print(&lines.collect::<String>())?;
    Ok(Outcome::AsWanted)
}

impl Args {
    fn subject<'a>(&self, calculus: &'a Calculus) -> Result<Subject<'a>> {
        let options =
            Options { provers: self.provers.and(&[]), read_only: self.check, ..Options::default() };
        let ledger = check::ledger(calculus, &options)?;
        for (prover, Rejection { file, line, message, .. }) in &ledger.rejections {
            let (prover, file) = (prover.title, file.display());
            terminal::note(&format!("warning: {prover} rejects {file}:{line}: {message}"));
        }
        Ok(Subject { calculus, ledger, listings: self.listings(calculus, &options)? })
    }

    /// A site takes copies. Markdown links to the project's own files, so they must be there.
    fn listings(&self, calculus: &Calculus, options: &Options) -> Result<Vec<Listing>> {
        let mut listings = Vec::new();
        if self.format != Format::Latex {
            let ledger = check::for_generation(calculus, options)?;
            for found in generate::listings(calculus, &ledger, self.format == Format::Markdown) {
                match found {
                    Ok(found) => listings.extend(found),
                    Err(error) => terminal::note(&format!(
                        "warning: some links are left out, after this {error}"
                    )),
                }
            }
        }
        Ok(listings)
    }
}

/// The files that differ from those in `folder`. It is an error if one there is somebody's own.
fn stale<'a>(folder: &Path, files: &'a [File]) -> Result<Vec<(PathBuf, &'a File)>> {
    let mut stale = Vec::new();
    for file in files {
        let path = folder.join(&file.path);
        let old = match fs::read(&path) {
            Ok(bytes) => String::from_utf8_lossy(&bytes).replace("\r\n", "\n"),
            Err(cause) if cause.kind() == ErrorKind::NotFound => String::new(),
            Err(cause) => return Err(Error::io("read", &path, cause)),
        };
        if !old.is_empty() && !old.lines().take(2).any(|line| line.contains(doc::NOTICE)) {
            let cause = "`obligato doc` did not write it; move it, or choose another `--out`";
            return Err(Error::io("replace", &path, cause));
        }
        if old != file.text.replace("\r\n", "\n") {
            stale.push((path, file));
        }
    }
    Ok(stale)
}

/// The way from `folder` to the current folder, as the start of a link.
fn way_back(folder: &Path) -> Result<String> {
    let steps = |path: &Path| {
        let mut steps = Vec::new();
        for part in
            std::path::absolute(path).map_err(|cause| Error::io("find", path, cause))?.components()
        {
            match part {
                Component::ParentDir => drop(steps.pop()),
                part => steps.push(part.as_os_str().to_string_lossy().into_owned()),
            }
        }
        Ok::<_, Error>(steps)
    };
    let (from, to) = (steps(folder)?, steps(Path::new("."))?);
    let shared = from.iter().zip(&to).take_while(|(a, b)| a == b).count();
    Ok("../".repeat(from.len() - shared)
        + &to[shared..].iter().map(|step| format!("{step}/")).collect::<String>())
}
