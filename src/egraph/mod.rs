//! Equational proofs, by egg.
