obligato::calculus! {
    //! Lemmas whose cases the tactic `obligato` proves.
    name automatic;

    #[alpha] atom Name;
    enum Type { Unit, Arrow(Type, Type) }
    enum Term { #[variable] Var(Name), #[binds(0 in 2)] Lam(Name, Type, Term), App(Term, Term) }
    enum Env { Empty, Bind(Env, Name, Type) }
    fn lookup(env: Env, x: Name) -> Option<Type> { match env { Empty => None, Bind(o, y, t) => if x == y { Some(t) } else { lookup(o, x) } } }
    fn depth(e: Term) -> Nat { match e { Var(_) => 0, Lam(_, _, b) => 1 + depth(b), App(a, b) => depth(a) + depth(b) } }
    judgment typed(env: Env, e: Term) -> (t: Type) {
        rule Var { lookup(env, x) == Some(t), --- typed(env, Var(x)) -> t }
        rule Lam { typed(Bind(env, x, s), b) -> t, --- typed(env, Lam(x, s, b)) -> Arrow(s, t) }
        rule App { typed(env, f) -> Arrow(s, t), typed(env, a) -> s, --- typed(env, App(f, a)) -> t }
    }

    #[induction(e)] lemma untouched(e: Term, x: Name, v: Term) { !is_free(x, e), --- subst(e, x, v) == e }
    #[induction(e)] lemma same_depth(e: Term, x: Name, y: Name) { depth(subst(e, x, Var(y))) == depth(e) }
    #[induction(typed)] lemma declared(env: Env, e: Term, t: Type, x: Name) { typed(env, e) -> t, is_free(x, e), --- lookup(env, x) != None }
    #[induction(e)] lemma gone(e: Term, x: Name, v: Term) { !is_free(x, v), --- !is_free(x, subst(e, x, v)) }
    example typing { typed(Empty, Lam(Name("x"), Unit, Var(Name("x")))) -> Arrow(Unit, Unit) }
    #[refuted] lemma wrong(e: Term, x: Name) { subst(e, x, Var(Name("y"))) == e }
}
