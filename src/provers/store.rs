//! Keeps a prover's work between runs, under digests of all that it was made from.
//!
//! A compiled file is trusted by the kernel that loads it, so one that is stale or planted could
//! prove anything. Against stale ones, a store lists the installed files that its contents depend
//! on, and is void once any of them changes. Against planted ones, it is signed with a secret that
//! is kept outside the project. Whatever is wrong with a store costs only time.

use hmac::{Hmac, Mac};
use serde::{Deserialize, Serialize};
use sha2::{Digest, Sha256};
use std::collections::BTreeSet;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::time::SystemTime;
use std::{env, fs};

/// Entries that a run did not use stay, up to this many bytes, so that undoing an edit is free.
const SPARE_BYTES: usize = 1 << 20;
const SIGNATURE_BYTES: usize = 32;

/// The digest of all that an entry was made from.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub struct Key([u8; 32]);

impl Key {
    /// The key of what depends on all that this one does, and on `bytes`.
    pub fn and(self, bytes: impl AsRef<[u8]>) -> Key {
        Key(Sha256::new().chain_update(self.0).chain_update(bytes).finalize().into())
    }
}

/// An installed file or folder, as it was at some time.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Stamp {
    path: PathBuf,
    size_and_time: Option<(u64, SystemTime)>,
}

impl Stamp {
    pub fn of(path: &Path) -> Stamp {
        let size_and_time = path.metadata().and_then(|it| Ok((it.len(), it.modified()?))).ok();
        Stamp { path: path.to_owned(), size_and_time }
    }
}

/// The first line of the file. The entries follow it, and the signature comes last.
#[derive(Serialize, Deserialize)]
struct Header {
    installed: BTreeSet<Stamp>,
    lengths: Vec<(Key, usize)>,
}

struct Entry {
    key: Key,
    bytes: Vec<u8>,
    is_used: bool,
}

#[derive(Default)]
pub struct Store {
    installed: BTreeSet<Stamp>,
    /// Newest first.
    entries: Vec<Entry>,
}

impl Store {
    /// Empty, unless the file is whole, is this user's, and is current.
    pub fn open(path: &Path) -> Store {
        Self::read(path).unwrap_or_default()
    }

    fn read(path: &Path) -> Option<Store> {
        let file = path.is_file().then(|| fs::read(path))?.ok()?;
        let (signed, signature) = file.split_last_chunk::<SIGNATURE_BYTES>()?;
        signer(&secret_path()?)?.chain_update(signed).verify_slice(signature).ok()?;
        let (header, mut rest) = signed.split_at(signed.iter().position(|it| *it == b'\n')? + 1);
        let Header { installed, lengths } = serde_json::from_slice(header).ok()?;
        installed.iter().all(|it| Stamp::of(&it.path) == *it).then_some(())?;
        let entry = |(key, length)| {
            Some(Entry { key, bytes: rest.split_off(..length)?.to_vec(), is_used: false })
        };
        Some(Store { installed, entries: lengths.into_iter().map(entry).collect::<Option<_>>()? })
    }

    pub fn get(&mut self, key: Key) -> Option<&[u8]> {
        let entry = self.entries.iter_mut().find(|it| it.key == key)?;
        entry.is_used = true;
        Some(&entry.bytes)
    }

    pub fn put(&mut self, key: Key, bytes: Vec<u8>) {
        self.entries.retain(|it| it.key != key);
        self.entries.insert(0, Entry { key, bytes, is_used: true });
    }

    /// `installed` is what this run's entries depend on besides their keys.
    pub fn save(mut self, path: &Path, installed: Vec<Stamp>) -> io::Result<()> {
        let signer = own_signer()?;
        let mut spare = 0;
        self.entries.retain(|it| {
            spare += if it.is_used { 0 } else { it.bytes.len() };
            it.is_used || spare <= SPARE_BYTES
        });
        self.installed.extend(installed);
        let lengths = self.entries.iter().map(|it| (it.key, it.bytes.len())).collect();
        let mut bytes = serde_json::to_vec(&Header { installed: self.installed, lengths })?;
        bytes.push(b'\n');
        self.entries.iter().for_each(|it| bytes.extend(&it.bytes));
        bytes.extend(signer.chain_update(&bytes).finalize().into_bytes());
        staged(path, &bytes)?.persist(path)?;
        Ok(())
    }
}

fn secret_path() -> Option<PathBuf> {
    let named = ["XDG_CACHE_HOME", "LOCALAPPDATA"].into_iter().filter_map(env::var_os);
    let mut folders = named.map(PathBuf::from).chain(env::home_dir().map(|it| it.join(".cache")));
    Some(folders.find(|it| it.is_absolute())?.join("obligato").join("secret"))
}

fn signer(secret: &Path) -> Option<Hmac<Sha256>> {
    let secret: [u8; 32] = fs::read(secret).ok()?.try_into().ok()?;
    Hmac::new_from_slice(&secret).ok()
}

/// Makes the secret if there is none.
fn own_signer() -> io::Result<Hmac<Sha256>> {
    let path = secret_path().ok_or(io::ErrorKind::NotFound)?;
    if signer(&path).is_none() {
        let mut secret = [0; 32];
        getrandom::fill(&mut secret).map_err(|cause| io::Error::other(cause.to_string()))?;
        let file = staged(&path, &secret)?;
        // Of two runs that start together, the second takes the first one's secret.
        if file.persist_noclobber(&path).is_err() && signer(&path).is_none() {
            staged(&path, &secret)?.persist(&path)?;
        }
    }
    Ok(signer(&path).ok_or(io::ErrorKind::InvalidData)?)
}

/// A file beside `path` that only its owner can read.
fn staged(path: &Path, bytes: &[u8]) -> io::Result<tempfile::NamedTempFile> {
    let folder = path.parent().unwrap_or(Path::new("."));
    fs::create_dir_all(folder)?;
    let mut file = tempfile::NamedTempFile::new_in(folder)?;
    file.write_all(bytes)?;
    Ok(file)
}
