obligato::calculus! {
    name matches;

    enum Term { Lit(Nat), Add(Term, Term) }
    fn incomplete(e: Term) -> Nat { match e { Lit(n) => n, Add(Lit(_), _) => 0 } }
    fn unreachable(e: Term) -> Nat { match e { _ => 0, Lit(n) => n } }
    fn twice(e: Term) -> bool { match e { Add(a, a) => true, _ => false } }
    fn uneven(e: Term) -> Nat { match e { Lit(n) | Add(_, _) => 0 } }
    fn refutable(list: List<Nat>) -> Nat { let [first, ..] = list; first }
}
