//! Takes each obligation through the engines.
