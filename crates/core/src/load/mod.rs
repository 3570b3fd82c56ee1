//! From files to whole calculi, as written.
