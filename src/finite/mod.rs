//! Decides statements over finite types.
