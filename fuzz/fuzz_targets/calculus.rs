//! Any bytes, as a file, give well-formed calculi that can be typeset, or mistakes that can be shown.
#![no_main]

use obligato_core::elaborate;
use obligato_core::ir::{Calculus, FnId, FnOrigin};
use obligato_core::load::{Loader, Store, decode};
use obligato_core::typeset::{self, Style};

fn typeset_all(calculus: Calculus) {
    assert_eq!(obligato_core::validate::validate(&calculus), Ok(()));
    if let Some(nameless) = obligato_core::up_to_renaming(&calculus) {
        assert_eq!(obligato_core::validate::validate(&nameless), Ok(()));
    }
    for style in [Style::Dsl, Style::Notation] {
        for id in calculus.lemma_ids() {
            assert!(!typeset::lemma(&calculus, style, id).to_string().is_empty());
        }
        for id in calculus.judgment_ids() {
            for rule in calculus[id].rules().unwrap_or_default() {
                assert!(!typeset::rule(&calculus, style, id, rule).to_string().is_empty());
            }
        }
    }
    let is_written = |id: &FnId| matches!(calculus[*id].origin, FnOrigin::Written);
    for id in calculus.function_ids().filter(is_written) {
        typeset::equations(&calculus, id);
    }
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    let files = [("fuzz.rs".into(), bytes)];
    let loader = Loader::new(Store::Memory(&files), Store::Memory(&[])).with_provers(["coq"]);
    let checked = loader.text("fuzz.rs".as_ref(), decode(bytes)).and_then(|loaded| {
        loaded.units.iter().try_for_each(|unit| elaborate::calculus(unit).map(typeset_all))
    });
    if let Err(mistakes) = checked {
        assert!(!mistakes.render(false).is_empty());
    }
});
