obligato::calculus! {
    name rules;

    enum Term { Lit(Nat), Neg(Term) }
    judgment step(e: Term) -> (next: Term) {
        rule Other { done(e) }
        rule NoOutput { step(Neg(e)) }
        rule Vague { a == b, --- step(e) -> e }
    }
    judgment done(e: Term) {
        #[tested]
        rule Lit { done(Lit(_)) }
    }
    fn is_done(e: Term) -> bool { done(e) }
    assume wishful(n: Nat) { n == 0 }
    #[induction(done)]
    lemma no_such_premise(e: Term) { done*(e) -> e }
}
