//! Whatever is typed into a scaffold, merging refuses it or loses none of it.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| obligato::fuzz_scaffold(bytes));
