//! `yieldjava`.
