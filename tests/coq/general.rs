obligato::calculus! {
    //! Abstract items and assumptions.
    name general;

    type State;
    fn next(s: State) -> State;
    judgment safe(s: State);

    enum Trace { Start(Set<State>), Then(State, List<Trace>) }

    fn last(trace: Trace, default: State) -> State {
        match trace { Start(_) => default, Then(s, _) => s }
    }

    judgment step(s: State) -> (t: State) {
        rule Next { step(s) -> next(s) }
    }

    assume next_is_safe(s: State) { safe(s), ------- safe(next(s)) }
    assume next_moves(s: State) { next(s) != s }

    lemma twice_is_safe(s: State) { safe(s), ------- safe(next(next(s))) }

    lemma needs_nothing(s: State, t: State) { last(Then(s, []), t) == s }

    #[open] #[induction(step*)]
    lemma stays_safe(s: State, t: State) { safe(s), step*(s) -> t, ------- safe(t) }

    #[open]
    lemma moves_on(s: State) { next(next(s)) != s }

    #[open] #[induction(trace)]
    lemma on_traces(trace: Trace, s: State) { last(trace, s) == last(trace, s) }
}
