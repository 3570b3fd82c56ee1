//! Any bytes, as a file, give calculi or mistakes that can be shown.
#![no_main]

use obligato_core::elaborate;
use obligato_core::load::{Loader, Store, decode};

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let files = [("fuzz.rs".into(), bytes)];
    let loader = Loader::new(Store::Memory(&files), Store::Memory(&[]));
    let checked = loader.text("fuzz.rs".as_ref(), decode(bytes)).and_then(|loaded| {
        loaded.units.iter().try_for_each(|unit| elaborate::calculus(unit).map(drop))
    });
    if let Err(mistakes) = checked {
        assert!(!mistakes.render(false).is_empty());
    }
});
