//! Typeset documentation.
