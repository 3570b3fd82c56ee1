//! Verdicts and their proofs, kept between runs under a digest of all that they depend on.
//!
//! A calculus has one file: a checksum on the first line, then JSON. Whatever is wrong with a file,
//! or with writing it, costs only time.

use super::fingerprint::{Digest, Fingerprints, digest, hex};
use super::store::Store;
use crate::engines::smt;
use crate::proof::Evidence;
use crate::verdict::Verdict;
use obligato_core::ir::{Calculus, Ctor, LemmaId, Type, Value};
use std::collections::BTreeMap;
use std::io::Write;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::SystemTime;

/// Older entries stay, up to this many for each lemma, so that undoing an edit is free.
const KEPT: usize = 4;

/// The verdicts on a group of lemmas, by key.
type Entry = (String, Vec<Kept>);

/// A verdict, and its evidence if it has any. That stays text until a run needs it.
type Kept = (Verdict, Option<String>);

pub struct Cache<'c> {
    calculus: &'c Calculus,
    store: Store<'c>,
    path: PathBuf,
    /// Newest first.
    stored: Vec<Entry>,
    index: BTreeMap<String, usize>,
    used: Mutex<BTreeMap<String, Option<Vec<Kept>>>>,
}

/// What tells this build of the tool, with its Z3, from any other.
pub fn build() -> Option<&'static (u64, SystemTime, String)> {
    static BUILD: OnceLock<Option<(u64, SystemTime, String)>> = OnceLock::new();
    let identify = || {
        // Unlike the program's path, this still names the running one after a new one is installed.
        let running = std::fs::metadata("/proc/self/exe");
        let program = running.or_else(|_| std::env::current_exe()?.metadata()).ok()?;
        let versions = format!("{} {}", env!("CARGO_PKG_VERSION"), smt::version());
        Some((program.len(), program.modified().ok()?, versions))
    };
    BUILD.get_or_init(identify).as_ref()
}

impl<'c> Cache<'c> {
    /// `None` if nothing about this calculus may be cached.
    pub fn open(path: PathBuf, calculus: &'c Calculus) -> Option<Self> {
        let store = Store::new(calculus, Fingerprints::new(calculus)?);
        let stored = read(&path).unwrap_or_default();
        let index = stored.iter().enumerate().map(|(at, entry)| (entry.0.clone(), at)).collect();
        Some(Self { calculus, store, path, stored, index, used: Mutex::default() })
    }

    pub fn fingerprints(&self) -> &Fingerprints<'c> {
        &self.store.fingerprints
    }

    /// The verdicts on `group`, each with its evidence if the caller `needs` that.
    pub fn get(
        &self,
        key: Digest,
        group: &[LemmaId],
        needs: &dyn Fn(&Verdict) -> bool,
    ) -> Option<Vec<Verdict>> {
        let key = hex(key);
        let kept =
            Some(&self.stored[*self.index.get(&key)?].1).filter(|it| it.len() == group.len())?;
        let load = |((verdict, evidence), &lemma): (&Kept, &LemmaId)| {
            let mut verdict = verdict.clone();
            let values = verdict.counterexample.iter_mut().flatten();
            for (value, parameter) in
                values.zip(self.calculus[self.calculus.specimen(lemma)].parameters())
            {
                *value = renumbered(self.calculus, value, &parameter.ty)?;
            }
            if let Some(text) = evidence.as_ref().filter(|_| needs(&verdict)) {
                verdict.evidence = self.store.read(text)?;
            }
            Some(verdict)
        };
        let verdicts = kept.iter().zip(group).map(load).collect::<Option<_>>()?;
        self.used.lock().unwrap_or_else(PoisonError::into_inner).insert(key, None);
        Some(verdicts)
    }

    pub fn put(&self, key: Digest, verdicts: &[Verdict]) {
        let keep = |verdict: &Verdict| {
            let mut verdict = verdict.clone();
            let evidence = std::mem::take(&mut verdict.evidence);
            if evidence == Evidence::default() {
                return Some((verdict, None));
            }
            Some((verdict, Some(self.store.write(&evidence)?)))
        };
        if let Some(kept) = verdicts.iter().map(keep).collect() {
            self.used.lock().unwrap_or_else(PoisonError::into_inner).insert(hex(key), Some(kept));
        }
    }

    pub fn close(self) -> Unsaved {
        let used = self.used.into_inner().unwrap_or_else(PoisonError::into_inner);
        let new = used.iter().filter_map(|(key, it)| Some((key.clone(), it.clone()?)));
        let mut entries: Vec<Entry> = new.collect();
        if entries.is_empty() {
            return Unsaved::default();
        }
        let (hit, older): (Vec<_>, Vec<_>) =
            self.stored.into_iter().partition(|(key, _)| used.contains_key(key));
        entries.extend(hit.into_iter().filter(|(key, _)| used[key].is_none()).chain(older));
        entries.truncate(KEPT * self.calculus.lemmas.len() + 256);
        Unsaved(Some((self.path, entries)))
    }
}

/// A file of the cache with new verdicts in it, not yet written.
#[derive(Default)]
pub struct Unsaved(Option<(PathBuf, Vec<Entry>)>);

impl Unsaved {
    pub fn save(self) {
        if let Some((path, entries)) = self.0 {
            // A folder that cannot be written to is checked without a cache.
            let _ = write(&path, &entries);
        }
    }
}

fn read(path: &Path) -> Option<Vec<Entry>> {
    let text = path.is_file().then(|| std::fs::read_to_string(path))?.ok()?;
    let (checksum, json) = text.split_once('\n')?;
    (checksum == hex(digest(json.as_bytes()))).then_some(())?;
    // Each entry is parsed apart, so that one too deeply nested to read loses only itself.
    Some(json.lines().filter_map(|line| serde_json::from_str(line).ok()).collect())
}

fn write(path: &Path, entries: &[Entry]) -> std::io::Result<()> {
    let folder = path.parent().unwrap_or(Path::new("."));
    std::fs::create_dir_all(folder)?;
    let ignore = folder.join(".gitignore");
    if !ignore.exists() {
        std::fs::write(ignore, "*\n")?;
    }
    let lines: Vec<String> = entries.iter().map(serde_json::to_string).collect::<Result<_, _>>()?;
    let json = lines.join("\n");
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(format!("{}\n{json}", hex(digest(json.as_bytes()))).as_bytes())?;
    file.persist(path)?;
    Ok(())
}

/// A stored value of type `ty`, with the ids that its types have now.
fn renumbered(calculus: &Calculus, value: &Value, ty: &Type) -> Option<Value> {
    let arguments = ty.arguments();
    let part = |value, index: usize| renumbered(calculus, value, arguments.get(index)?);
    Some(match value {
        Value::Nat(_) | Value::Atom(_) => value.clone(),
        Value::Make(ctor, fields) => {
            let ctor = match (*ctor, ty) {
                (Ctor::Data(_, index), Type::Data(data)) => Ctor::Data(*data, index),
                (ctor, _) => ctor,
            };
            let typed = fields.iter().zip(calculus.field_types(ctor, ty));
            let fields = typed.map(|(field, ty)| renumbered(calculus, field, &ty));
            Value::Make(ctor, fields.collect::<Option<_>>()?)
        }
        Value::List(all) => Value::List(all.iter().map(|it| part(it, 0)).collect::<Option<_>>()?),
        Value::Set(all) => Value::Set(all.iter().map(|it| part(it, 0)).collect::<Option<_>>()?),
        Value::Map(entries) => {
            let entries = entries.iter().map(|(key, value)| Some((part(key, 0)?, part(value, 1)?)));
            Value::Map(entries.collect::<Option<_>>()?)
        }
    })
}
