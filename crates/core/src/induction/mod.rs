//! The cases of a proof by induction.
