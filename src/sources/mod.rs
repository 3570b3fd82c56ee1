//! Finds the calculi that the arguments name.
