//! From the SOURCE arguments of a command to checked calculi.

pub mod bundled;
mod folder;
mod memory;

pub use memory::embedded;

use crate::error::{Error, Result};
use crate::provers;
use obligato_core::diagnostic::{Diagnostic, Diagnostics, closest};
use obligato_core::elaborate;
use obligato_core::ir::{Calculus, Query};
use obligato_core::load::{self, Loaded, Loader, Location, Store};
use obligato_core::source::Span;
use obligato_core::syntax::ast::Unit;
use rayon::prelude::*;
use rustc_hash::{FxHashMap, FxHashSet};
use std::path::{Path, PathBuf};

/// The calculi that a command works on.
#[derive(Clone, Debug, Default)]
#[cfg_attr(feature = "cli", derive(clap::Args))]
pub struct SourceArgs {
    /// A file, a folder, or the name of a bundled calculus [default: the current folder]
    #[cfg_attr(feature = "cli", arg(value_name = "SOURCE"))]
    pub sources: Vec<PathBuf>,

    /// Take every bundled calculus
    #[cfg_attr(feature = "cli", arg(long))]
    pub bundled: bool,
}

impl SourceArgs {
    /// The calculi, checked, in the order of the arguments. There is at least one.
    /// Call it on a thread with a big stack.
    pub fn calculi(&self) -> Result<Vec<Calculus>> {
        let (units, mut mistakes) = self.load()?;
        let mut calculi = Vec::new();
        for checked in
            units.into_par_iter().map(|unit| elaborate::calculus(&unit)).collect::<Vec<_>>()
        {
            match checked {
                Ok(calculus) => calculi.push(calculus),
                Err(errors) => mistakes.push(errors),
            }
        }
        if mistakes.is_empty() { Ok(calculi) } else { Err(input_error(mistakes)) }
    }

    /// The calculi that could be parsed, and the mistakes in the others.
    fn load(&self) -> Result<(Vec<Unit>, Vec<Diagnostics>)> {
        let groups = self.groups()?;
        let mut seen = FxHashSet::default();
        let files: Vec<&Location> = groups
            .iter()
            .flat_map(|(_, files)| files)
            .filter(|file| seen.insert(identity(file)))
            .collect();
        let loaded = files.par_iter().map(|file| read(file)).collect::<Result<Vec<_>>>()?;

        let (mut units, mut mistakes, mut parts) = (Vec::new(), Vec::new(), Vec::new());
        let (mut included, mut empty) = (FxHashSet::default(), FxHashSet::default());
        for (file, loaded) in files.into_iter().zip(loaded) {
            match loaded {
                Ok(loaded) if loaded.units.is_empty() && loaded.parts.is_empty() => {
                    empty.extend([identity(file)])
                }
                Ok(loaded) => {
                    units.extend(loaded.units);
                    included.extend(loaded.included.iter().map(identity));
                    parts.extend(loaded.parts.into_iter().map(|part| (identity(file), part)));
                }
                Err(errors) => mistakes.push(errors),
            }
        }
        let is_empty =
            |files: &[Location]| files.iter().all(|file| empty.contains(&identity(file)));
        if let Some((source, _)) = groups.iter().find(|(_, files)| is_empty(files)) {
            return Err(Error::message(format!(
                "there is no calculus in {source}\nhelp: a calculus is an `obligato::calculus! {{ … }}` in a `.rs` file; `obligato init` writes one"
            )));
        }
        if mistakes.is_empty() {
            // The lemmas of a part that nothing brings in would pass by never being checked.
            mistakes.extend(
                parts
                    .into_iter()
                    .filter(|(file, _)| !included.contains(file))
                    .map(|(_, orphan)| orphan),
            );
        }
        mistakes.extend(namesakes(&units));
        Ok((units, mistakes))
    }

    /// Each source, in words, with its files.
    fn groups(&self) -> Result<Vec<(String, Vec<Location>)>> {
        let mut groups = Vec::new();
        if self.bundled {
            groups.push((
                "the bundle".to_owned(),
                bundled::all().into_iter().map(|(_, file)| file).collect(),
            ));
        } else if self.sources.is_empty() {
            groups.push(("the current folder".to_owned(), files(Path::new("."))?));
        }
        for source in &self.sources {
            groups.push((format!("`{}`", source.display()), files(source)?));
        }
        Ok(groups)
    }
}

/// The one calculus in `source`, and `formulas` about it, each with a label for its mistakes.
/// `FILE::NAME` picks one calculus of several.
pub fn query(source: &Path, formulas: &[(&str, &str)]) -> Result<(Calculus, Query)> {
    let mut unit = only_unit(source)?;
    let parsed = formulas.iter().map(|(label, text)| Ok(load::query(&mut unit, label, text)?));
    let parsed = parsed.collect::<Result<Vec<_>>>()?;
    Ok(elaborate::query(&unit, &parsed)?)
}

fn only_unit(source: &Path) -> Result<Unit> {
    let picked =
        source.to_str().filter(|_| !source.exists()).and_then(|text| text.rsplit_once("::"));
    let source = picked.map_or(source, |(source, _)| Path::new(source));
    let (mut units, mistakes) =
        SourceArgs { sources: vec![source.to_owned()], bundled: false }.load()?;
    if !mistakes.is_empty() {
        return Err(input_error(mistakes));
    }
    let names: Vec<String> =
        units.iter().map(|unit| format!("`{}::{}`", source.display(), unit.name.text)).collect();
    units.retain(|unit| picked.is_none_or(|(_, name)| unit.name.text == name));
    match <[Unit; 1]>::try_from(units) {
        Ok([unit]) => Ok(unit),
        Err(_) => Err(Error::message(format!(
            "this command takes one calculus: choose from {}",
            names.join(", ")
        ))),
    }
}

fn files(source: &Path) -> Result<Vec<Location>> {
    let on_disk = |path: PathBuf| Location { path, is_bundled: false };
    let bundled = bundled::all();
    let namesake = bundled
        .iter()
        .find(|(name, _)| source.as_os_str() == *name)
        .map(|(_, file)| vec![file.clone()]);
    match (source.metadata(), namesake) {
        (Ok(found), namesake) if found.is_dir() => {
            let files = folder::rust_files(source)?;
            // A folder of output may well be named after the calculus that it came from.
            Ok(namesake
                .filter(|_| files.is_empty())
                .unwrap_or_else(|| files.into_iter().map(on_disk).collect()))
        }
        (Ok(_), _) => Ok(vec![on_disk(source.to_owned())]),
        (Err(_), Some(namesake)) => Ok(namesake),
        (Err(cause), None) if cause.kind() != std::io::ErrorKind::NotFound => {
            Err(Error::io("read", source, cause))
        }
        (Err(_), None) => {
            let names: Vec<&str> = bundled.iter().map(|(name, _)| *name).collect();
            let file = source.with_extension("rs");
            let help = match closest(&source.to_string_lossy(), names.iter().copied()) {
                _ if file.is_file() => format!("did you mean `{}`?", file.display()),
                Some(name) => format!("did you mean `{name}`?"),
                None => format!("the bundled calculi are {}", names.join(", ")),
            };
            Err(Error::message(format!(
                "there is no file, folder or bundled calculus `{}`\nhelp: {help}",
                source.display()
            )))
        }
    }
}

fn read(file: &Location) -> Result<std::result::Result<Loaded, Diagnostics>> {
    let loader =
        Loader::new(Store::Disk(Path::new("")), bundled::store()).with_provers(provers::ids());
    loader.file(file).map_err(|cause| Error::io("read", &file.path, cause))
}

/// The same for every path to one file.
fn identity(file: &Location) -> Location {
    let real =
        Some(&file.path).filter(|_| !file.is_bundled).and_then(|path| path.canonicalize().ok());
    Location { path: real.unwrap_or_else(|| file.path.clone()), is_bundled: file.is_bundled }
}

/// Ids and generated files go by a calculus's name, so no two may share one.
fn namesakes(units: &[Unit]) -> Vec<Diagnostics> {
    let mut first: FxHashMap<&str, &Unit> = FxHashMap::default();
    let mut mistakes = Vec::new();
    for unit in units {
        let earlier = *first.entry(&unit.name.text).or_insert(unit);
        if !std::ptr::eq(earlier, unit) {
            let mut sources = unit.sources.clone();
            let place = Span {
                file: sources.files.len() as u32 + earlier.name.span.file,
                ..earlier.name.span
            };
            sources.files.extend(earlier.sources.files.iter().cloned());
            let error = Diagnostic::new(
                unit.name.span,
                format!("two calculi are named `{}`", unit.name.text),
            );
            mistakes
                .push(Diagnostics::new(sources, vec![error.related(place, "the other is here")]));
        }
    }
    mistakes
}

/// A mistake in a file that several calculi bring in is told once.
fn input_error(mut mistakes: Vec<Diagnostics>) -> Error {
    let mut seen = FxHashSet::default();
    for Diagnostics { sources, errors } in &mut mistakes {
        errors.retain(|error| {
            seen.insert((
                sources.file(error.span).path.clone(),
                error.span.range(),
                error.message.clone(),
            ))
        });
    }
    mistakes.retain(|file| !file.errors.is_empty());
    Error::input(mistakes)
}
