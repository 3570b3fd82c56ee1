//! SMT-LIB, and Z3's answers to it.
