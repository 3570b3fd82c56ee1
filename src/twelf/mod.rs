//! The Twelf back end.
