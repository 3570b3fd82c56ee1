//! `--watch`. It polls, which also works on network drives and in containers.

use super::{Args, Outcome};
use crate::error::Result;
use crate::terminal;
use std::collections::{BTreeMap, BTreeSet};
use std::io::IsTerminal;
use std::path::{Path, PathBuf};
use std::time::{Duration, SystemTime};

const PAUSE: Duration = Duration::from_millis(200);
const CLEAR_SCREEN: &str = "\x1b[2J\x1b[H";
/// Calculi, and the files of Coq and Twelf.
const EXTENSIONS: [&str; 3] = ["rs", "v", "elf"];

/// The size and the time of change of each file.
type Stamps = BTreeMap<PathBuf, (u64, SystemTime)>;

/// Ends only if the report cannot be written.
pub fn forever(args: &Args) -> Result<Outcome> {
    let mut roots: BTreeSet<PathBuf> = args.sources.sources.iter().cloned().collect();
    if roots.is_empty() && !args.sources.bundled {
        roots.insert(PathBuf::from("."));
    }
    if args.coq || args.twelf {
        roots.insert(args.out.join("proofs"));
    }
    loop {
        let mut before = stamps(&roots);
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
        // What a `mod` or a `use` brought in may lie outside the sources named.
        let new = read.into_iter().filter(|it| roots.insert(it.clone())).collect();
        stamps(&new).into_iter().for_each(|(path, stamp)| _ = before.entry(path).or_insert(stamp));
        if let Err(error) = calculi.and_then(|calculi| args.check(&calculi)) {
            terminal::note(&error.render(true));
        }
        terminal::note("Watching for changes; Ctrl-C stops.");
        while stamps(&roots) == before {
            std::thread::sleep(PAUSE);
        }
        // An editor may save in several steps.
        std::thread::sleep(PAUSE / 4);
    }
}

fn stamps(roots: &BTreeSet<PathBuf>) -> Stamps {
    let stamp = |path: &Path| {
        let is_source = EXTENSIONS.iter().any(|it| path.extension() == Some(it.as_ref()));
        let file = (is_source || roots.contains(path)).then(|| path.metadata().ok())??;
        file.is_file().then_some((path.to_owned(), (file.len(), file.modified().ok()?)))
    };
    let entries = roots.iter().flat_map(ignore::Walk::new).flatten();
    entries.filter_map(|entry| stamp(entry.path())).collect()
}
