obligato::calculus! {
    //! Predicates by recursion, in each shape that Coq must be helped to accept.
    name predicates;

    enum Ty { Unit, Num, Arrow(Ty, Ty), Tuple(List<Ty>), Boxed(Ty) }
    enum Term { Nil, Lit(Nat), App(Term, Term), Parts(List<Term>), Wrap(Term) }

    judgment step(e: Term) -> (next: Term) {
        rule Unwrap { step(Wrap(e)) -> e }
    }

    predicate halts(e: Term) { exists(|v: Term| step*(e) -> v && !(step(v) -> _)) }

    predicate reducible(t: Ty, e: Term) {
        halts(e) && match t {
            Unit | Num => true,
            Arrow(a, b) => forall(|x: Term| reducible(a, x) ==> reducible(b, App(e, x))),
            Tuple(ts) => for part in ts { reducible(part, e) },
            _ => false,
        }
    }

    predicate value(t: Ty, v: Term) {
        match (t, v) {
            (Unit, Nil) => true,
            (Num, Lit(_)) => true,
            (Arrow(a, b), _) => forall(|x: Term| value(a, x) ==> program(b, App(v, x))),
            (Tuple(ts), Parts(vs)) => for w in vs, part in ts { value(part, w) },
            (Boxed(Boxed(a)), _) => !value(a, v),
            _ => false,
        }
    }

    predicate program(t: Ty, e: Term) { exists(|v: Term| step*(e) -> v && value(t, v)) }

    predicate simple(t: Ty) {
        match t { Tuple(ts) => all_simple(ts), Arrow(_, _) => false, _ => true }
    }

    predicate all_simple(ts: List<Ty>) {
        match ts { [] => true, [t, ..rest] => simple(t) && all_simple(rest) }
    }

    predicate lasts(n: Nat, e: Term) {
        match n { 0 => true, m + 1 => exists(|next: Term| step(e) -> next && lasts(m, next)) }
    }

    judgment good(e: Term) {
        rule At { reducible(t, e), --- good(e) }
    }

    example flat { simple(Tuple([Unit, Num])) && !simple(Tuple([Unit, Arrow(Num, Num)])) }

    lemma reducible_halts(e: Term) { reducible(Unit, e), --- halts(e) }

    lemma applied(a: Ty, b: Ty, f: Term, x: Term) {
        reducible(Arrow(a, b), f), reducible(a, x), --- reducible(b, App(f, x))
    }

    lemma numbers_are_values(n: Nat) { value(Num, Lit(n)) }

    #[proved(coq)]
    lemma always_halts(t: Ty, e: Term) { reducible(t, e), --- halts(e) }
}
