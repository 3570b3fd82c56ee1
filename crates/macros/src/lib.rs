//! The `calculus!` macro. Use it through the `obligato` crate.

mod expansion;
mod transcript;

use obligato_core::diagnostic::Diagnostics;
use obligato_core::elaborate;
use obligato_core::load::{Loaded, Loader, Store};
use proc_macro::{Span, TokenStream, TokenTree};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;
use transcript::Transcript;

/// The checker recurses as deep as the input nests, and the compiler's own stack is small.
const STACK: usize = 256 << 20;

/// What `obligato::calculus!` forwards to. The input is the path of the `obligato` crate, the folder
/// of its sources as a string, and then the user's tokens.
#[proc_macro]
pub fn calculus(input: TokenStream) -> TokenStream {
    let mut input = input.into_iter();
    let (Some(library), Some(TokenTree::Literal(home))) = (input.next(), input.next()) else {
        return expansion::error(Span::call_site(), "write `obligato::calculus! { … }`");
    };
    let Some(home) = obligato_core::syntax::string_value(&home.to_string()).map(PathBuf::from)
    else {
        return expansion::error(home.span(), "expected the folder of the `obligato` crate");
    };
    let transcript = Transcript::of(input.collect());
    let (path, text) = (transcript.path.as_path(), transcript.text.as_str());
    let checked = std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(STACK)
            .spawn_scoped(scope, || check(&home, path, text));
        thread.ok()?.join().ok()
    });
    match checked {
        Some(Ok(Some(calculus))) => expansion::module(library, &transcript, &calculus),
        // A part is checked with the calculus that it belongs to.
        Some(Ok(None)) => TokenStream::new(),
        Some(Err(mistakes)) => expansion::errors(&transcript, &mistakes),
        None => expansion::error(
            Span::call_site(),
            "internal error: Obligato could not check this calculus",
        ),
    }
}

/// A calculus with no mistake.
struct Checked {
    name: String,
    /// The user's files that it brings in.
    files: Vec<PathBuf>,
}

/// The library's provers, known by their folders: each has one under `src/provers` and one of the
/// same name under `templates`.
fn provers(home: &Path) -> &'static [String] {
    static NAMES: OnceLock<Vec<String>> = OnceLock::new();
    NAMES.get_or_init(|| {
        let folders = home.join("src/provers").read_dir().into_iter().flatten().flatten();
        let names = folders.filter_map(|folder| folder.file_name().into_string().ok());
        names.filter(|name| home.join("templates").join(name).is_dir()).collect()
    })
}

fn check(home: &Path, path: &Path, text: &str) -> Result<Option<Checked>, Diagnostics> {
    let loader = Loader::new(Store::Disk(Path::new("")), Store::Disk(home))
        .with_provers(provers(home).iter().map(String::as_str));
    let Loaded { units, read, .. } = loader.text(path, text.to_owned())?;
    let Some(unit) = units.first() else { return Ok(None) };
    elaborate::calculus(unit)?;
    let mut files: Vec<PathBuf> =
        read.into_iter().filter(|file| !file.is_bundled).map(|file| file.path).collect();
    files.sort();
    Ok(Some(Checked { name: unit.name.text.clone(), files }))
}
