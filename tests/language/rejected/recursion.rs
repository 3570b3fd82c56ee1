obligato::calculus! {
    name recursion;

    enum Term { Lit(Nat), Add(Term, Term) }
    subset Strange: Term = Lit(_) | Strange;
    fn forever(n: Nat) -> Nat { forever(n) + 1 }
    fn swap(m: Nat, n: Nat) -> Nat { match m { 0 => 0, p + 1 => swap(n + 1, p) } }
    fn ping(e: Term) -> bool { pong(e) }
    fn pong(e: Term) -> bool { match e { Lit(_) => ping(e), Add(a, _) => ping(a) } }
    fn grows(e: Term) -> bool { [e].all(|part| grows(part)) }
    judgment liar(e: Term) {
        rule Lie { !liar(e), --- liar(e) }
    }
    #[using(second)]
    lemma first(n: Nat) { n == 0 }
    #[using(first)]
    lemma second(n: Nat) { n == 0 }
}
