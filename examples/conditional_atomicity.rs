obligato::calculus! {
    //! CAT's atomicities, conditional on locks. The second `use` brings the algebra `Effect`, and
    //! checks its laws over `Atomicity`.
    name conditional_atomicity;

    use cat::Atomicity;
    use conditional_effects::* with { Base = Atomicity };

    /// An access to a field that `lock` guards. Without the lock it is a race.
    fn guarded(lock: Lock) -> Effect {
        If(lock, Basic(B), Basic(Top))
    }

    /// A block that takes a re-entrant lock around its body.
    fn synchronized(lock: Lock, body: Effect) -> Effect {
        match body {
            Basic(k) => If(lock, body, Basic(seq(R, k, L))),
            If(tested, yes, no) => {
                if tested == lock {
                    synchronized(lock, yes)
                } else {
                    If(tested, synchronized(lock, yes), synchronized(lock, no))
                }
            }
        }
    }

    /// A read and a write under their lock are atomic, and a both-mover to a caller who holds it.
    lemma increment_is_atomic(lock: Lock) {
        synchronized(lock, seq(guarded(lock), guarded(lock))) == If(lock, Basic(B), Basic(A))
    }

    /// Two atomic blocks in a row are not atomic.
    #[refuted]
    lemma two_blocks_are_atomic(lock: Lock) {
        seq(synchronized(lock, guarded(lock)), synchronized(lock, guarded(lock))) <= Basic(A)
    }

    /// To take a lock that is held costs nothing.
    #[induction(body)]
    lemma reentry_is_free(lock: Lock, body: Effect, state: Set<Lock>) {
        state.contains(lock),
        ------------------------------------------------------------
        under(synchronized(lock, body), state) == under(body, state)
    }
}
