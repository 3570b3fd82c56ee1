obligato::calculus! {
    //! System F with subtyping: parts 1A and 2A of the POPLmark challenge (Aydemir and others, 2005).
    name poplmark;

    #[alpha]
    atom TypeName;

    #[alpha]
    atom Name;

    enum Type {
        #[variable]
        #[show("{0}")]
        TVar(TypeName),
        #[show("Top")]
        Top,
        #[show("{0} → {1}", right = 20)]
        Arrow(Type, Type),
        #[binds(0 in 2)]
        #[show("∀{0} <: {1}. {2}", right = 10)]
        All(TypeName, Type, Type),
    }

    enum Term {
        #[variable]
        #[show("{0}")]
        Var(Name),
        #[binds(0 in 2)]
        #[show("λ{0}: {1}. {2}", right = 10)]
        Abs(Name, Type, Term),
        #[show("{0} {1}", left = 50)]
        App(Term, Term),
        #[binds(0 in 2)]
        #[show("λ{0} <: {1}. {2}", right = 10)]
        TAbs(TypeName, Type, Term),
        #[show("{0} [{1}]", left = 50)]
        TApp(Term, Type),
    }

    subset Value: Term = Abs(_, _, _) | TAbs(_, _, _);

    context Eval: Term = hole | App(Eval, _) | App(Value, Eval) | TApp(Eval, _);

    enum Env {
        #[show("∅")]
        Empty,
        #[show("{0}, {1}: {2}", left = 10)]
        Has(Env, Name, Type),
        #[show("{0}, {1} <: {2}", left = 10)]
        Below(Env, TypeName, Type),
    }

    /// The bound of a type variable.
    fn bound(env: Env, a: TypeName) -> Option<Type> {
        match env {
            Empty => None,
            Has(outer, _, _) => bound(outer, a),
            Below(outer, b, t) => if a == b { Some(t) } else { bound(outer, a) },
        }
    }

    fn type_of(env: Env, x: Name) -> Option<Type> {
        match env {
            Empty => None,
            Has(outer, y, t) => if x == y { Some(t) } else { type_of(outer, x) },
            Below(outer, _, _) => type_of(outer, x),
        }
    }

    /// `env` and then the bindings of `later`.
    fn concat(env: Env, later: Env) -> Env {
        match later {
            Empty => env,
            Has(outer, x, t) => Has(concat(env, outer), x, t),
            Below(outer, a, t) => Below(concat(env, outer), a, t),
        }
    }

    /// No type variable is declared twice. The challenge assumes this, and more, of every environment.
    fn is_distinct(env: Env) -> bool {
        match env {
            Empty => true,
            Has(outer, _, _) => is_distinct(outer),
            Below(outer, a, _) => is_distinct(outer) && bound(outer, a) == None,
        }
    }

    #[show("{env} ⊢ {s} <: {t}")]
    judgment sub(env: Env, s: Type, t: Type) {
        rule Top {
            sub(env, s, Top)
        }
        rule ReflTVar {
            sub(env, TVar(a), TVar(a))
        }
        rule TransTVar {
            bound(env, a) == Some(u),
            sub(env, u, t),
            -------------------------
            sub(env, TVar(a), t)
        }
        rule Arrow {
            sub(env, t1, s1),
            sub(env, s2, t2),
            --------------------------------------
            sub(env, Arrow(s1, s2), Arrow(t1, t2))
        }
        rule All {
            sub(env, t1, s1),
            sub(Below(env, a, t1), s2, t2),
            ----------------------------------------
            sub(env, All(a, s1, s2), All(a, t1, t2))
        }
    }

    #[show("{env} ⊢ {e} : {t}")]
    judgment typed(env: Env, e: Term) -> (t: Type) {
        rule Var {
            type_of(env, x) == Some(t),
            ---------------------------
            typed(env, Var(x)) -> t
        }
        rule Abs {
            typed(Has(env, x, t1), e) -> t2,
            ------------------------------------------
            typed(env, Abs(x, t1, e)) -> Arrow(t1, t2)
        }
        rule App {
            typed(env, e1) -> Arrow(t11, t12),
            typed(env, e2) -> t11,
            ----------------------------------
            typed(env, App(e1, e2)) -> t12
        }
        rule TAbs {
            typed(Below(env, a, t1), e) -> t2,
            --------------------------------------------
            typed(env, TAbs(a, t1, e)) -> All(a, t1, t2)
        }
        rule TApp {
            typed(env, e) -> All(a, t11, t12),
            sub(env, t2, t11),
            --------------------------------------------
            typed(env, TApp(e, t2)) -> subst(t12, a, t2)
        }
        rule Sub {
            typed(env, e) -> s,
            sub(env, s, t),
            -------------------
            typed(env, e) -> t
        }
    }

    #[show("{e} ⟶ {next}")]
    judgment step(e: Term) -> (next: Term) {
        rule AppAbs(v: Value) {
            step(App(Abs(x, t11, e), v)) -> subst(e, x, v)
        }
        rule TAppTAbs {
            step(TApp(TAbs(a, t11, e), t2)) -> subst(e, a, t2)
        }
        rule Ctx(ctx: Eval) {
            step(e) -> next,
            -------------------------
            step(ctx[e]) -> ctx[next]
        }
    }

    #[proved(coq)]
    #[induction(t)]
    lemma reflexivity(env: Env, t: Type) {
        sub(env, t, t)
    }

    #[proved(coq)]
    #[induction(size(q))]
    lemma transitivity(env: Env, s: Type, q: Type, t: Type) {
        sub(env, s, q),
        sub(env, q, t),
        ---------------
        sub(env, s, t)
    }

    #[proved(coq)]
    #[using(transitivity)]
    lemma narrowing(env: Env, a: TypeName, p: Type, q: Type, later: Env, m: Type, n: Type) {
        is_distinct(concat(Below(env, a, q), later)),
        sub(concat(Below(env, a, q), later), m, n),
        sub(env, p, q),
        ---------------------------------------------
        sub(concat(Below(env, a, p), later), m, n)
    }

    #[tested]
    lemma preservation(env: Env, e: Term, next: Term, t: Type) {
        typed(env, e) -> t,
        step(e) -> next,
        ---------------------
        typed(env, next) -> t
    }

    #[tested]
    lemma progress(e: Term, t: Type) {
        typed(Empty, e) -> t,
        --------------------------
        e is Value || step(e) -> _
    }
}
