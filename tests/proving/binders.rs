obligato::calculus! {
    //! What a textbook takes for granted about bound names, and lemmas of type safety.
    name binders;

    #[alpha]
    atom Name;

    enum Type { Unit, Arrow(Type, Type) }

    enum Term {
        #[variable] Var(Name),
        Nothing,
        #[binds(0 in 2)] Lam(Name, Type, Term),
        App(Term, Term),
    }

    lemma identities(x: Name, y: Name, t: Type) { Lam(x, t, Var(x)) == Lam(y, t, Var(y)) }

    lemma projections(x: Name, y: Name, t: Type) {
        x != y, --- Lam(x, t, Lam(y, t, Var(x))) == Lam(y, t, Lam(x, t, Var(y)))
    }

    lemma injective(x: Name, s: Type, t: Type, a: Term, b: Term) {
        Lam(x, s, a) == Lam(x, t, b), --- s == t && a == b
    }

    lemma renaming(x: Name, y: Name, t: Type, e: Term) {
        !is_free(y, e), --- Lam(x, t, e) == Lam(y, t, subst(e, x, Var(y)))
    }

    lemma free_at_each(x: Name, y: Name, t: Type, a: Term, b: Term) {
        is_free(y, Var(x)) == (x == y)
            && is_free(y, App(a, b)) == (is_free(y, a) || is_free(y, b))
            && is_free(y, Lam(x, t, a)) == (x != y && is_free(y, a))
    }

    lemma free_set(x: Name, t: Type, e: Term) { free(Lam(x, t, e)) == free(e).remove(x) }

    lemma subst_at_each(x: Name, y: Name, t: Type, a: Term, b: Term, v: Term) {
        subst(Var(y), x, v) == (if x == y { v } else { Var(y) })
            && subst(App(a, b), x, v) == App(subst(a, x, v), subst(b, x, v))
            && subst(Lam(x, t, a), x, v) == Lam(x, t, a)
    }

    lemma subst_beneath(x: Name, y: Name, t: Type, e: Term, v: Term) {
        x != y, !is_free(y, v), --- subst(Lam(y, t, e), x, v) == Lam(y, t, subst(e, x, v))
    }

    #[induction(e)]
    lemma substitutions_commute(e: Term, x: Name, y: Name, u: Term, v: Term) {
        x != y, !is_free(x, v),
        ---
        subst(subst(e, x, u), y, v) == subst(subst(e, y, v), x, subst(u, y, v))
    }

    fn depth(e: Term) -> Nat {
        match e { Lam(_, _, body) => depth(body) + 1, App(f, _) => depth(f), _ => 0 }
    }

    #[induction(e)]
    lemma renaming_keeps_depth(e: Term, x: Name, y: Name) { depth(subst(e, x, Var(y))) == depth(e) }

    #[measure(size(e))]
    fn erased(e: Term) -> Term { match e { Lam(x, _, body) => erased(subst(body, x, Nothing)), _ => e } }

    fn copy(e: Term) -> Term {
        match e { Lam(x, t, body) => Lam(x, t, copy(body)), App(f, a) => App(copy(f), copy(a)), _ => e }
    }

    #[induction(e)]
    lemma copy_is_the_same(e: Term) { copy(e) == e }

    #[refuted]
    lemma false_any_name(x: Name, y: Name, t: Type, e: Term) { Lam(x, t, e) == Lam(y, t, e) }

    #[refuted]
    lemma false_injective(x: Name, y: Name, t: Type, a: Term, b: Term) {
        Lam(x, t, a) == Lam(y, t, b), --- a == b
    }

    #[refuted]
    lemma false_capture(x: Name, y: Name, t: Type, e: Term, v: Term) {
        x != y, --- subst(Lam(y, t, e), x, v) == Lam(y, t, subst(e, x, v))
    }

    enum Env { Empty, Bind(Env, Name, Type) }

    fn lookup(env: Env, x: Name) -> Option<Type> {
        match env { Empty => None, Bind(outer, y, t) => if x == y { Some(t) } else { lookup(outer, x) } }
    }

    subset Value: Term = Nothing | Lam(_, _, _);

    judgment typed(env: Env, e: Term) -> (t: Type) {
        rule Var { lookup(env, x) == Some(t), --- typed(env, Var(x)) -> t }
        rule Nothing { typed(env, Nothing) -> Unit }
        rule Lam { typed(Bind(env, x, s), e) -> t, --- typed(env, Lam(x, s, e)) -> Arrow(s, t) }
        rule App { typed(env, f) -> Arrow(s, t), typed(env, a) -> s, --- typed(env, App(f, a)) -> t }
    }

    judgment step(e: Term) -> (next: Term) {
        rule Beta(v: Value) { step(App(Lam(x, t, e), v)) -> subst(e, x, v) }
        rule Left { step(f) -> g, --- step(App(f, a)) -> App(g, a) }
        rule Right(f: Value) { step(a) -> b, --- step(App(f, a)) -> App(f, b) }
    }

    #[induction(typed)]
    lemma progress(e: Term, t: Type) { typed(Empty, e) -> t, --- e is Value || step(e) -> _ }

    #[induction(typed)]
    lemma one_type(env: Env, e: Term, s: Type, t: Type) { typed(env, e) -> s, typed(env, e) -> t, --- s == t }

    lemma beta_has_a_typed_body(x: Name, s: Type, e: Term, v: Term, t: Type) {
        typed(Empty, App(Lam(x, s, e), v)) -> t,
        ---
        typed(Bind(Empty, x, s), e) -> t && typed(Empty, v) -> s
    }

    #[refuted]
    lemma false_everything_steps(e: Term, t: Type) { typed(Empty, e) -> t, --- step(e) -> _ }
}
