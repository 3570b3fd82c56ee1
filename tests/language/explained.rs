obligato::calculus! {
    name explained;

    atom Name;
    enum Term { Zero, One, Var(Name), App(Term, Term) }
    subset Value: Term = Zero | One;
    struct State { term: Term, halted: bool }

    fn start() -> State { State(App(Zero, Var(Name("x"))), false) }

    lemma field(s: State) { s == start(), --- s.term is Zero || s.term is One }
    lemma alternatives(s: State) { s == start(), --- s.term is Zero | One }
    lemma variable(e: Term) { e == start().term, --- e is Var(_) }
    lemma within(e: Term) { e == start().term, --- e is App(Value, Value) }
    lemma flag(s: State) { s == start(), --- s.halted }
    lemma plain(b: bool) { b }
    lemma named(n: Nat) { n == 2, --- { let m = n + 1; m * m < 9 } }
    lemma arm(n: Nat) { n == 2, --- match n { 0 => true, m + 1 => if m < 3 { m == 0 } else { true } } }
}
