obligato::calculus! {
    name library;
    type State;
    fn next(s: State) -> State;
    fn twice(s: State) -> State { next(next(s)) }
}

obligato::calculus! { name absent; use nowhere::*; }
obligato::calculus! { name slip; use library::twise; }
obligato::calculus! { name theirs; use library::* with { Stat = Nat }; }
obligato::calculus! { name ours; atom Machine; use library::* with { State = Machin }; }
obligato::calculus! { name case; use library::State as state; }
obligato::calculus! {
    name again;
    use library::twice as on_numbers with { State = Nat };
    use library::twice as on_truths with { State = bool };
}
obligato::calculus! { name hen; use egg::*; }
obligato::calculus! { name egg; use hen::*; }
