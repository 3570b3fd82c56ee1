//! The Coq back end.
