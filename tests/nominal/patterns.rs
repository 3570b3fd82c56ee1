obligato::calculus! {
    //! Binders of lists of names, of lists of pairs and of patterns, and a recursive one.
    name patterns;

    #[alpha] atom TypeName;
    #[alpha] atom Name;

    enum Type {
        #[variable] TVar(TypeName),
        Product(List<Type>),
        #[binds(0 in 1)] Scheme(List<TypeName>, Type),
    }

    enum Pattern { Any, Just(Name, Type), Both(Pattern, Pattern), Many(List<Pattern>) }

    enum Term {
        #[variable] Var(Name),
        Tuple(List<Term>),
        #[binds(0 in 1)] Fun(List<(Name, Type)>, Term),
        #[binds(0 in 2)] Let(Pattern, Term, Term),
        #[binds(0 in 0, 1)] Rec(List<(Name, Term)>, Term),
        #[binds(0 in 1)] Maybe(Option<Name>, Term),
        #[binds(0 in 1)] Curry((Name, Name), Term),
    }

    fn declared(p: Pattern) -> List<(Name, Type)> {
        match p {
            Any => [],
            Just(x, t) => [(x, t)],
            Both(a, b) => [..declared(a), ..declared(b)],
            Many(parts) => parts.flat_map(|part| declared(part)),
        }
    }

    fn lets(e: Term) -> Nat {
        match e {
            Let(_, a, b) => 1 + lets(a) + lets(b),
            Fun(_, body) => lets(body),
            _ => 0,
        }
    }

    fn wrapped(e: Term) -> Term {
        match e {
            Let(p, a, b) => Let(p, wrapped(a), Tuple([wrapped(b)])),
            Fun(params, body) => Fun(params, wrapped(body)),
            _ => e,
        }
    }

    judgment typed(env: List<(Name, Type)>, e: Term) -> (t: Type) {
        rule Var { env.lookup(x) == Some(t), --- typed(env, Var(x)) -> t }
        rule Tuple { for e in es, t in ts { typed(env, e) -> t }, --- typed(env, Tuple(es)) -> Product(ts) }
        rule Three { for a in xs, b in ys, t in ts { typed(env, a) -> t, a == b }, --- typed(env, Tuple([..xs, ..ys])) -> Product(ts) }
        rule Fun { typed([..params, ..env], body) -> t, --- typed(env, Fun(params, body)) -> t }
        rule Let {
            typed(env, a) -> s,
            typed([..declared(p), ..env], b) -> t,
            ---
            typed(env, Let(p, a, b)) -> t
        }
    }

    #[open] #[induction(e)]
    lemma same(e: Term, x: Name) { subst(e, x, Var(x)) == e }

    #[open] #[induction(typed)]
    lemma weaker(env: List<(Name, Type)>, more: List<(Name, Type)>, e: Term, t: Type) {
        typed(env, e) -> t, --- typed([..env, ..more], e) -> t
    }

    example one_shape {
        Fun([(Name("x"), Product([]))], Var(Name("x"))) == Fun([(Name("y"), Product([]))], Var(Name("y")))
    }
}
