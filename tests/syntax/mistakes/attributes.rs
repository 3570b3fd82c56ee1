obligato::calculus! {
    name attributes;

    #[refutd]
    lemma slip { true }

    #[derive(Debug)]
    enum Term {
        #[show("{0}", lft = 10)]
        Var(Nat),
        #[show(“unit”)]
        Unit,
        #[binds(0, 1)]
        Lam(Nat, Term),
    }

    #[using(1 + 1)]
    #[induction()]
    lemma other { true }
}
