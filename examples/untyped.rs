obligato::calculus! {
    //! The untyped λ-calculus, and the steps of Tait and Martin-Löf's proof that it is confluent.
    name untyped;

    #[alpha]
    atom Name;

    enum Term {
        #[variable]
        #[show("{0}")]
        Var(Name),
        #[binds(0 in 1)]
        #[show("λ{0}. {1}", right = 10)]
        Lam(Name, Term),
        #[show("{0} {1}", left = 50)]
        App(Term, Term),
    }

    context Any: Term = hole | App(Any, _) | App(_, Any) | Lam(_, Any);

    #[show("{m} ⟶ {n}")]
    judgment step(m: Term) -> (n: Term) {
        rule Beta(c: Any) {
            step(c[App(Lam(x, m), n)]) -> c[subst(m, x, n)]
        }
    }

    /// Parallel reduction, which contracts any of a term's redexes at once.
    #[show("{m} ⇛ {n}")]
    judgment parallel(m: Term) -> (n: Term) {
        rule Var {
            parallel(Var(x)) -> Var(x)
        }
        rule Lam {
            parallel(m) -> m2,
            -----------------------------------
            parallel(Lam(x, m)) -> Lam(x, m2)
        }
        rule App {
            parallel(m) -> m2,
            parallel(n) -> n2,
            -----------------------------------
            parallel(App(m, n)) -> App(m2, n2)
        }
        rule Beta {
            parallel(m) -> m2,
            parallel(n) -> n2,
            ------------------------------------------------
            parallel(App(Lam(x, m), n)) -> subst(m2, x, n2)
        }
    }

    /// Takahashi's complete development, which contracts them all.
    #[show("{m}*")]
    fn develop(m: Term) -> Term {
        match m {
            Var(x) => Var(x),
            Lam(x, body) => Lam(x, develop(body)),
            App(Lam(x, body), n) => subst(develop(body), x, develop(n)),
            App(f, n) => App(develop(f), develop(n)),
        }
    }

    example bound_names_do_not_matter {
        Lam(Name("x"), Var(Name("x"))) == "λy. y"
    }

    example substitution_does_not_capture {
        step("(λx. λy. x y) y") -> "λz. y z"
    }

    /// Lemma 2.1.16 of Barendregt's *The Lambda Calculus*.
    #[tested]
    lemma substitution(m: Term, x: Name, y: Name, n: Term, l: Term) {
        x != y,
        !is_free(x, l),
        -----------------------------------------------------------------------
        subst(subst(m, x, n), y, l) == subst(subst(m, y, l), x, subst(n, y, l))
    }

    #[tested]
    lemma step_is_parallel(m: Term, n: Term) {
        step(m) -> n,
        ----------------
        parallel(m) -> n
    }

    #[tested]
    lemma parallel_is_steps(m: Term, n: Term) {
        parallel(m) -> n,
        -----------------
        step*(m) -> n
    }

    #[tested]
    lemma triangle(m: Term, n: Term) {
        parallel(m) -> n,
        -------------------------
        parallel(n) -> develop(m)
    }

    #[tested]
    lemma church_rosser(m: Term, n1: Term, n2: Term) {
        step*(m) -> n1,
        step*(m) -> n2,
        ---------------------------------------------------
        exists(|l: Term| step*(n1) -> l && step*(n2) -> l)
    }

    /// One step on each side is not enough, since a step can copy a redex.
    #[refuted]
    lemma diamond(m: Term, n1: Term, n2: Term) {
        step(m) -> n1,
        step(m) -> n2,
        n1 != n2,
        -------------------------------------------------
        exists(|l: Term| step(n1) -> l && step(n2) -> l)
    }
}
