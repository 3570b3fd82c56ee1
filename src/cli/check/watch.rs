//! `--watch`. It polls, which also works on network drives and in containers.

use super::{Args, Outcome};
use crate::error::Result;
use crate::{provers, terminal};
use ignore::WalkBuilder;
use std::collections::{BTreeMap, BTreeSet};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

const PAUSE: Duration = Duration::from_millis(200);
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";
/// How far below the folder of `cat.rs` a part may lie: `cat/typing/mod.rs`.
const PART_DEPTH: usize = 3;

/// The size and the time of change of each file.
type Stamps = BTreeMap<PathBuf, (u64, SystemTime)>;

/// Ends only when nobody reads the reports any more.
pub fn forever(args: &Args) -> Result<Outcome> {
    let mut roots: BTreeSet<PathBuf> = args.sources.sources.iter().cloned().collect();
    if roots.is_empty() && !args.sources.bundled {
        roots.insert(PathBuf::from("."));
    }
    if !args.provers.and(&args.require).is_empty() {
        roots.insert(args.out.join("proofs"));
    }
    loop {
        let mut before = stamps(&roots, None);
        if std::io::stdout().is_terminal() {
            terminal::print(CLEAR_SCREEN)?;
        }
        let calculi = args.sources.calculi();
        let read: Vec<PathBuf> = match &calculi {
            Ok(calculi) => {
                let files = calculi.iter().flat_map(|it| &it.sources.files);
                files.map(|file| file.path.clone()).collect()
            }
            Err(error) => error.files(),
        };
        // The mistake may be that a `mod` or a `use` finds no file, and the cure a new one.
        let beside = |file: &PathBuf| Path::new(".").join(file).with_file_name("");
        let folders = read.iter().filter(|_| calculi.is_err()).map(beside).collect();
        // What a `mod` or a `use` brought in may lie outside the sources named.
        let new = read.into_iter().filter(|it| roots.insert(it.clone())).collect();
        let with_neighbours = |roots: &BTreeSet<PathBuf>| {
            stamps(&folders, Some(PART_DEPTH)).into_iter().chain(stamps(roots, None))
        };
        with_neighbours(&new).for_each(|(path, stamp)| _ = before.entry(path).or_insert(stamp));
        match calculi.and_then(|calculi| args.check(&calculi)) {
            Ok(outcome) if terminal::is_closed() => return Ok(outcome),
            Ok(_) => {}
            Err(error) => terminal::note(&error.render(true)),
        }
        terminal::note("Watching for changes; Ctrl-C stops.");
        while with_neighbours(&roots).collect::<Stamps>() == before {
            std::thread::sleep(PAUSE);
        }
        // An editor may save in several steps.
        std::thread::sleep(PAUSE / 4);
    }
}

fn stamps(roots: &BTreeSet<PathBuf>, depth: Option<usize>) -> Stamps {
    let stamp = |path: &Path| {
        let mut extensions = provers::ALL.iter().map(|it| it.extension()).chain(["rs"]);
        let is_source = extensions.any(|it| path.extension() == Some(it.as_ref()));
        let file = (is_source || roots.contains(path)).then(|| path.metadata().ok())??;
        file.is_file().then_some((path.to_owned(), (file.len(), file.modified().ok()?)))
    };
    let entries =
        roots.iter().flat_map(|it| WalkBuilder::new(it).max_depth(depth).build()).flatten();
    entries.filter_map(|entry| stamp(entry.path())).collect()
}
