//! Puts the back ends together for `gen`.
