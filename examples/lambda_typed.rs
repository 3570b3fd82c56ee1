obligato::calculus! {
    //! The simply typed λ-calculus, called by value, and Tait's proof that a well-typed program halts.
    name lambda_typed;

    #[alpha]
    atom Name;

    enum Type {
        #[show("Unit")]
        Unit,
        #[show("{0} → {1}", right = 10)]
        Arrow(Type, Type),
    }

    enum Term {
        #[variable]
        #[show("{0}")]
        Var(Name),
        #[show("unit")]
        Trivial,
        #[binds(0 in 2)]
        #[show("λ{0}: {1}. {2}", right = 10)]
        Lam(Name, Type, Term),
        #[show("{0} {1}", left = 50)]
        App(Term, Term),
    }

    enum Env {
        #[show("∅")]
        Empty,
        #[show("{0}, {1}: {2}", left = 10)]
        Bind(Env, Name, Type),
    }

    subset Value: Term = Trivial | Lam(_, _, _);

    context Eval: Term = hole | App(Eval, _) | App(Value, Eval);

    fn lookup(env: Env, x: Name) -> Option<Type> {
        match env {
            Empty => None,
            Bind(outer, y, t) => if x == y { Some(t) } else { lookup(outer, x) },
        }
    }

    #[show("{env} ⊢ {e} : {t}")]
    judgment typed(env: Env, e: Term) -> (t: Type) {
        rule Var {
            lookup(env, x) == Some(t),
            --------------------------
            typed(env, Var(x)) -> t
        }
        rule Trivial {
            typed(env, Trivial) -> Unit
        }
        rule Lam {
            typed(Bind(env, x, s), body) -> t,
            ------------------------------------------
            typed(env, Lam(x, s, body)) -> Arrow(s, t)
        }
        rule App {
            typed(env, f) -> Arrow(s, t),
            typed(env, arg) -> s,
            -----------------------------
            typed(env, App(f, arg)) -> t
        }
    }

    /// A redex, and what it becomes.
    #[show("{e} ↦ {next}")]
    judgment contracts(e: Term) -> (next: Term) {
        rule Beta(v: Value) {
            contracts(App(Lam(x, t, body), v)) -> subst(body, x, v)
        }
    }

    #[show("{e} ⟶ {next}")]
    judgment step(e: Term) -> (next: Term) {
        rule Inside(ctx: Eval) {
            contracts(redex) -> result,
            -------------------------------
            step(ctx[redex]) -> ctx[result]
        }
    }

    /// The values that behave as their type says: the logical relation.
    predicate good(t: Type, v: Term) {
        match t {
            Unit => true,
            Arrow(from, to) => forall(|arg: Value| good(from, arg) ==> reducible(to, App(v, arg))),
        }
    }

    /// The terms that reach such a value.
    predicate reducible(t: Type, e: Term) {
        exists(|v: Value| step*(e) -> v && good(t, v))
    }

    /// A substitution of a good value for each variable of an environment.
    predicate closes(env: Env, values: List<(Name, Term)>) {
        forall(|x: Name, t: Type| {
            lookup(env, x) == Some(t) ==> exists(|v: Value| values.lookup(x) == Some(v) && good(t, v))
        })
    }

    #[proved(coq)]
    #[induction(outer)]
    lemma contexts_compose(outer: Eval, inner: Eval) {
        exists(|both: Eval| forall(|e: Term| both[e] == outer[inner[e]]))
    }

    #[proved(coq)]
    #[induction(step*)]
    #[using(contexts_compose)]
    lemma steps_in_context(ctx: Eval, e: Term, v: Term) {
        step*(e) -> v,
        -----------------------
        step*(ctx[e]) -> ctx[v]
    }

    #[proved(coq)]
    #[induction(step*)]
    lemma reducible_before(t: Type, e: Term, later: Term) {
        step*(e) -> later,
        reducible(t, later),
        --------------------
        reducible(t, e)
    }

    /// To show a term reducible, evaluate the part that comes next.
    #[proved(coq)]
    #[using(steps_in_context, reducible_before)]
    lemma reducible_in_context(ctx: Eval, s: Type, e: Term, t: Type) {
        reducible(s, e),
        forall(|v: Value| good(s, v) ==> reducible(t, ctx[v])),
        -------------------------------------------------------
        reducible(t, ctx[e])
    }

    #[proved(coq)]
    #[induction(typed)]
    #[using(reducible_before, reducible_in_context)]
    lemma fundamental(env: Env, e: Term, t: Type, values: List<(Name, Term)>) {
        typed(env, e) -> t,
        closes(env, values),
        ----------------------------------
        reducible(t, subst_all(e, values))
    }

    #[proved(coq)]
    #[using(fundamental)]
    lemma normalisation(e: Term, t: Type) {
        typed(Empty, e) -> t,
        --------------------------------
        exists(|v: Value| step*(e) -> v)
    }

    example bound_names_do_not_matter {
        Lam(Name("x"), Unit, Var(Name("x"))) == Lam(Name("y"), Unit, Var(Name("y")))
    }

    example identity_applied {
        step*("(λf: Unit → Unit. f unit) (λx: Unit. x)") -> Trivial
    }
}
