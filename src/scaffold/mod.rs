//! Regenerates files that hold people's proofs.
