obligato::calculus! {
    name names;

    enum Term { Lit(Nat), App(Term, Trem), Lit(Nat) }
    type Loop = List<Loop>;
    fn size(term: Term) -> Nat { sise(term) }
    fn other(term: Term) -> Term { Ap(term, trem) }
    fn seq(term: Term) -> Vec<Term> { [term] }
    #[using(missing)]
    #[induction(trm)]
    lemma sized(term: Term) { size(term) == size(term, term) }
}
