//! Any text, as a program, gives a mistake that can be shown, or a value that prints and reads back.
#![no_main]

use obligato_core::ir::{Calculus, Type};
use obligato_core::load::{Loader, Store};
use obligato_core::source::{SourceFile, Sources, Span};
use obligato_core::{elaborate, notation};
use std::cell::RefCell;
use std::sync::LazyLock;

static CALCULUS: LazyLock<Calculus> = LazyLock::new(|| {
    let text = include_str!("../../crates/core/tests/notation/awkward.rs");
    let loader = Loader::new(Store::Memory(&[]), Store::Memory(&[]));
    elaborate::calculus(&loader.text("awkward.rs".as_ref(), text.into()).unwrap().units[0]).unwrap()
});

thread_local! {
    /// Building a grammar takes far longer than reading a short text.
    static NOTATION: RefCell<notation::Notation> = RefCell::default();
}

libfuzzer_sys::fuzz_target!(|text: &str| {
    let span = Span { file: 0, start: 0, end: text.len() as u32 };
    let mut sources = Sources::default();
    sources.add(SourceFile::new("program".into(), text.into()));
    let parse =
        |ty: &Type, text: &str| NOTATION.with_borrow_mut(|it| it.parse(&CALCULUS, ty, text, span));
    for ty in CALCULUS.data_ids().map(Type::Data) {
        match parse(&ty, text) {
            Ok(value) => {
                let shown = notation::show(&CALCULUS, &ty, &value);
                assert_eq!(parse(&ty, &shown), Ok(value), "{shown}");
            }
            Err(mistake) => assert!(!mistake.render(&sources, false).is_empty()),
        }
    }
});
