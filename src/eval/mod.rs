//! Runs functions and judgments.
