//! Whatever is typed into a scaffold, merging refuses it or loses none of it.
//!
//! The merger is private to the library, which is slow to build, so its sources are included here.
#![no_main]
#![allow(dead_code)]

#[path = "../../src/error.rs"]
mod error;

/// The merger needs one key of the plan, which would bring in the whole library.
mod provers {
    pub mod plan {
        pub const FILES_KEY: &str = "project.files";
    }
}

#[path = "../../src/provers/scaffold"]
mod scaffold {
    mod aside;
    mod comment;
    mod document;
    mod edits;
    mod folder;
    pub mod fuzz;
    mod inherited;
    mod marker;
    mod parse;
    mod plan;
    mod render;

    use comment::Comment;
    use document::{Document, Region};
    use folder::Folder;
    use plan::{Action, Plan};
    use render::MergedFile;
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| scaffold::fuzz::fuzz(bytes));
