obligato::calculus! {
    //! Binders up to renaming, of one name and of patterns.
    name nameless;

    #[alpha] atom Name;

    enum Type { Unit, Arrow(Type, Type) }
    enum Pattern { One(Name), Both(Pattern, Pattern) }
    enum Term {
        #[variable] Var(Name),
        #[binds(0 in 2)] Lam(Name, Type, Term),
        #[binds(0 in 2)] Let(Pattern, Term, Term),
        App(Term, Term),
    }

    fn x() -> Name { Name("x") }
    fn y() -> Name { Name("y") }
    fn identity(n: Name) -> Term { Lam(n, Unit, Var(n)) }

    judgment typed(env: List<(Name, Type)>, e: Term) -> (t: Type) {
        rule Var { env.lookup(n) == Some(t), --- typed(env, Var(n)) -> t }
        rule Lam { typed([(n, s), ..env], e) -> t, --- typed(env, Lam(n, s, e)) -> Arrow(s, t) }
        rule App { typed(env, f) -> Arrow(s, t), typed(env, a) -> s, --- typed(env, App(f, a)) -> t }
    }

    judgment step(e: Term) -> (next: Term) {
        rule Beta { step(App(Lam(n, t, e), v)) -> subst(e, n, v) }
        rule Left { step(f) -> g, --- step(App(f, a)) -> App(g, a) }
        rule Unpack { step(Let(One(n), v, e)) -> subst(e, n, v) }
    }

    example renamed { identity(x()) == identity(y()) }
    example renamed_pattern {
        Let(Both(One(x()), One(y())), Var(x()), Var(y())) == Let(Both(One(y()), One(x())), Var(x()), Var(x()))
    }
    example shadowing { typed([], Lam(x(), Unit, identity(x()))) -> Arrow(Unit, Arrow(Unit, Unit)) }
    example no_capture {
        step(App(Lam(x(), Unit, Lam(y(), Unit, Var(x()))), Var(y()))) -> Lam(x(), Unit, Var(y()))
    }
    example unpacks { step(Let(One(x()), Var(y()), Var(x()))) -> Var(y()) }
    example stuck { !step(Var(x())) -> Var(y()) }

    #[refuted] example captures { Lam(x(), Unit, Var(y())) == identity(y()) }

    #[open]
    #[brief]
    #[induction(step)]
    lemma preservation(e: Term, next: Term, t: Type) {
        step(e) -> next, typed([], e) -> t, --- typed([], next) -> t
    }
}
