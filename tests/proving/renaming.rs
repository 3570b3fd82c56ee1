obligato::calculus! {
    //! Definitions that tell some names apart, of which the laws of binders must not be taken.
    name renaming;

    #[alpha]
    atom Name;

    enum Term {
        #[variable] Var(Name),
        Address(Name),
        #[binds(0 in 1)] Lam(Name, Term),
        App(Term, Term),
    }

    fn is_this(e: Term) -> bool { e == Var(Name("this")) }

    judgment avoids_this(e: Term) {
        rule Var { !is_this(Var(x)), --- avoids_this(Var(x)) }
        rule Lam { avoids_this(body), --- avoids_this(Lam(x, body)) }
    }

    judgment closed(names: Set<Name>, e: Term) {
        rule Var { names.contains(x), --- closed(names, Var(x)) }
        rule Lam { closed(names.insert(x), body), --- closed(names, Lam(x, body)) }
    }

    judgment distinct(x: Name, e: Term) {
        rule Var { x != y, --- distinct(x, Var(y)) }
        rule Lam { distinct(x, body), --- distinct(x, Lam(y, body)) }
    }

    fn wrap(e: Term, v: Term) -> Term { match e { Lam(x, body) => Lam(x, App(body, v)), _ => e } }

    lemma inverted(x: Name, y: Name, body: Term) {
        x != y, distinct(x, Lam(y, body)), --- distinct(x, body)
    }

    #[refuted]
    lemma false_inverted_at_a_free_name(x: Name, body: Term) {
        distinct(x, Lam(x, body)), --- distinct(x, body)
    }

    #[refuted]
    lemma false_inverted_at_a_written_name(x: Name, body: Term) {
        avoids_this(Lam(x, body)), --- avoids_this(body)
    }

    #[refuted]
    lemma false_introduced_at_any_name(x: Name, body: Term) {
        closed(Set::from([x]), Lam(x, body)), --- closed(Set::new(), body)
    }

    #[refuted]
    lemma false_arm_at_any_name(x: Name, body: Term, v: Term) {
        wrap(Lam(x, body), v) == Lam(x, App(body, v))
    }

    #[refuted]
    lemma false_substitution_removes_the_name(e: Term, x: Name, v: Term) {
        !is_free(x, v), --- !is_free(x, subst(e, x, v))
    }

    #[refuted]
    lemma false_substitution_renames(e: Term, x: Name, y: Name) {
        !is_free(y, e), --- Lam(x, e) == Lam(y, subst(e, x, Var(y)))
    }
}
