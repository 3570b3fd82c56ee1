//! Runs a judgment on a query.
