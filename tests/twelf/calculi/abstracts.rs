obligato::calculus! {
    //! Abstract items, which Twelf can load but prove nothing about.
    name abstracts;

    type State;
    fn next(s: State) -> State;
    judgment safe(s: State);

    fn after(s: State, steps: Nat) -> State { match steps { 0 => s, n + 1 => next(after(s, n)) } }

    assume next_is_safe(s: State) { safe(s), --- safe(next(s)) }

    #[induction(steps)]
    lemma always_safe(s: State, steps: Nat) { safe(s), --- safe(after(s, steps)) }

    #[open]
    lemma safe_is_rare(s: State, t: State) { safe(s), safe(t), --- s == t }
}
