obligato::calculus! {
    //! System F with subtyping, records and patterns: parts 1B and 2B of the POPLmark challenge
    //! (Aydemir and others, 2005).
    name records;

    #[alpha]
    atom TypeName;
    #[alpha]
    atom Name;
    atom Label;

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
        #[show("{{{0:, }}}")]
        Record(List<(Label, Type)>),
    }

    enum Pattern {
        #[show("{0}: {1}", prec = 10)]
        Bind(Name, Type),
        #[show("{{{0:, }}}")]
        Fields(List<(Label, Pattern)>),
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
        #[show("{{{0:, }}}")]
        Rcd(List<(Label, Term)>),
        #[show("{0}.{1}", left = 60)]
        Proj(Term, Label),
        #[binds(0 in 2)]
        #[show("let {0} = {1} in {2}", right = 10)]
        Let(Pattern, Term, Term),
    }

    enum Binding {
        #[show("{0}: {1}")]
        Has(Name, Type),
        #[show("{0} <: {1}")]
        Below(TypeName, Type),
    }

    /// The newest binding comes first.
    type Env = List<Binding>;

    fn bound(env: Env, a: TypeName) -> Option<Type> {
        match env {
            [] => None,
            [Below(b, t), ..] if a == b => Some(t),
            [_, ..outer] => bound(outer, a),
        }
    }

    fn type_of(env: Env, x: Name) -> Option<Type> {
        match env {
            [] => None,
            [Has(y, t), ..] if x == y => Some(t),
            [_, ..outer] => type_of(outer, x),
        }
    }

    fn distinct(labels: List<Label>) -> bool {
        match labels {
            [] => true,
            [first, ..rest] => !rest.contains(first) && distinct(rest),
        }
    }

    /// The challenge takes this for granted: a type's variables are declared, and its labels differ.
    #[show("{env} ⊢ {t}")]
    judgment scoped(env: Env, t: Type) {
        rule TVar {
            bound(env, a) == Some(_),
            -------------------------
            scoped(env, TVar(a))
        }
        rule Top {
            scoped(env, Top)
        }
        rule Arrow {
            scoped(env, s),
            scoped(env, t),
            ------------------------
            scoped(env, Arrow(s, t))
        }
        rule All {
            scoped(env, s),
            scoped([Below(a, s), ..env], t),
            --------------------------------
            scoped(env, All(a, s, t))
        }
        rule Record {
            distinct(fields.map(|(l, _)| l)),
            for (_, t) in fields { scoped(env, t) },
            ----------------------------------------
            scoped(env, Record(fields))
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
            sub([Below(a, t1), ..env], s2, t2),
            ----------------------------------------
            sub(env, All(a, s1, s2), All(a, t1, t2))
        }
        rule Rcd {
            for (l, t) in wanted { given.lookup(l) == Some(s), sub(env, s, t) },
            --------------------------------------------------------------------
            sub(env, Record(given), Record(wanted))
        }
    }

    #[show("⊢ {p} : {t} ⇒ {delta}")]
    judgment pattern(p: Pattern) -> (t: Type, delta: Env) {
        rule Var {
            pattern(Bind(x, t)) -> (t, [Has(x, t)])
        }
        rule Rcd {
            for (l, p) in fields, field in types, delta in deltas {
                pattern(p) -> (t, delta),
                field == (l, t),
            },
            -----------------------------------------------------------------
            pattern(Fields(fields)) -> (Record(types), deltas.flat_map(|d| d))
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
            scoped(env, t1),
            typed([Has(x, t1), ..env], e) -> t2,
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
            scoped(env, t1),
            typed([Below(a, t1), ..env], e) -> t2,
            --------------------------------------------
            typed(env, TAbs(a, t1, e)) -> All(a, t1, t2)
        }
        rule TApp {
            typed(env, e) -> All(a, t11, t12),
            scoped(env, t2),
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
        rule Let {
            typed(env, e1) -> t1,
            pattern(p) -> (t1, delta),
            scoped(env, t1),
            typed([..delta, ..env], e2) -> t2,
            ----------------------------------
            typed(env, Let(p, e1, e2)) -> t2
        }
        rule Rcd {
            distinct(fields.map(|(l, _)| l)),
            for (l, e) in fields, field in types { typed(env, e) -> t, field == (l, t) },
            -----------------------------------------------------------------------------
            typed(env, Rcd(fields)) -> Record(types)
        }
        rule Proj {
            typed(env, e) -> Record(types),
            types.lookup(l) == Some(t),
            -------------------------------
            typed(env, Proj(e, l)) -> t
        }
    }

    /// The least supertype that is no variable.
    #[show("{env} ⊢ {t} ⇑ {u}")]
    judgment exposes(env: Env, t: Type) -> (u: Type) {
        rule Promote {
            bound(env, a) == Some(t),
            exposes(env, t) -> u,
            --------------------------
            exposes(env, TVar(a)) -> u
        }
        rule Other {
            !(t is TVar(_)),
            --------------------
            exposes(env, t) -> t
        }
    }

    /// The least type of a term, as in chapter 28 of Pierce's *Types and Programming Languages*. It
    /// needs no subsumption, so the search decides it on far more terms than it does `typed`.
    #[show("{env} ⊢ {e} ⇒ {t}")]
    judgment least(env: Env, e: Term) -> (t: Type) {
        rule Var {
            type_of(env, x) == Some(t),
            ---------------------------
            least(env, Var(x)) -> t
        }
        rule Abs {
            scoped(env, t1),
            least([Has(x, t1), ..env], e) -> t2,
            ------------------------------------------
            least(env, Abs(x, t1, e)) -> Arrow(t1, t2)
        }
        rule App {
            least(env, e1) -> t1,
            exposes(env, t1) -> Arrow(t11, t12),
            least(env, e2) -> t2,
            sub(env, t2, t11),
            ------------------------------------
            least(env, App(e1, e2)) -> t12
        }
        rule TAbs {
            scoped(env, t1),
            least([Below(a, t1), ..env], e) -> t2,
            --------------------------------------------
            least(env, TAbs(a, t1, e)) -> All(a, t1, t2)
        }
        rule TApp {
            least(env, e) -> t1,
            exposes(env, t1) -> All(a, t11, t12),
            scoped(env, t2),
            sub(env, t2, t11),
            --------------------------------------------
            least(env, TApp(e, t2)) -> subst(t12, a, t2)
        }
        rule Let {
            least(env, e1) -> t1,
            pattern(p) -> (t, delta),
            scoped(env, t),
            sub(env, t1, t),
            least([..delta, ..env], e2) -> t2,
            ----------------------------------
            least(env, Let(p, e1, e2)) -> t2
        }
        rule Rcd {
            distinct(fields.map(|(l, _)| l)),
            for (l, e) in fields, field in types { least(env, e) -> t, field == (l, t) },
            -----------------------------------------------------------------------------
            least(env, Rcd(fields)) -> Record(types)
        }
        rule Proj {
            least(env, e) -> t1,
            exposes(env, t1) -> Record(types),
            types.lookup(l) == Some(t),
            ----------------------------------
            least(env, Proj(e, l)) -> t
        }
    }

    subset Value: Term = Abs(_, _, _) | TAbs(_, _, _) | Rcd([..(_, Value)]);

    context Eval: Term =
        | hole
        | App(Eval, _)
        | App(Value, Eval)
        | TApp(Eval, _)
        | Proj(Eval, _)
        | Rcd([..(_, Value), (_, Eval), ..])
        | Let(_, Eval, _);

    #[show("match({p}, {v}) = {sigma}")]
    judgment matches(p: Pattern, v: Term) -> (sigma: List<(Name, Term)>) {
        rule Var {
            matches(Bind(x, t), v) -> [(x, v)]
        }
        rule Rcd {
            for (l, p) in fields, sigma in sigmas {
                values.lookup(l) == Some(v),
                matches(p, v) -> sigma,
            },
            --------------------------------------------------------------
            matches(Fields(fields), Rcd(values)) -> sigmas.flat_map(|s| s)
        }
    }

    #[show("{e} ⟶ {next}")]
    judgment step(e: Term) -> (next: Term) {
        rule AppAbs(ctx: Eval, v: Value) {
            step(ctx[App(Abs(x, t, e), v)]) -> ctx[subst(e, x, v)]
        }
        rule TAppTAbs(ctx: Eval) {
            step(ctx[TApp(TAbs(a, t1, e), t2)]) -> ctx[subst(e, a, t2)]
        }
        rule LetV(ctx: Eval, v: Value) {
            matches(p, v) -> sigma,
            ----------------------------------------------------
            step(ctx[Let(p, v, e)]) -> ctx[subst_all(e, sigma)]
        }
        rule ProjRcd(ctx: Eval) {
            Rcd(fields) is Value,
            fields.lookup(l) == Some(v),
            -----------------------------------------
            step(ctx[Proj(Rcd(fields), l)]) -> ctx[v]
        }
    }

    /// Each binding declares a new name, over those before it.
    #[show("⊢ {env}")]
    judgment ok(env: Env) {
        rule Empty {
            ok([])
        }
        rule Has {
            ok(env),
            scoped(env, t),
            fresh(x, env),
            ----------------------
            ok([Has(x, t), ..env])
        }
        rule Below {
            ok(env),
            scoped(env, t),
            fresh(a, env),
            ------------------------
            ok([Below(a, t), ..env])
        }
    }

    #[tested]
    lemma transitivity(env: Env, s: Type, q: Type, t: Type) {
        ok(env),
        sub(env, s, q),
        sub(env, q, t),
        ---------------
        sub(env, s, t)
    }

    #[tested]
    lemma narrowing(delta: Env, a: TypeName, p: Type, q: Type, env: Env, m: Type, n: Type) {
        ok([..delta, Below(a, q), ..env]),
        scoped(env, p),
        sub([..delta, Below(a, q), ..env], m, n),
        sub(env, p, q),
        -----------------------------------------
        sub([..delta, Below(a, p), ..env], m, n)
    }

    #[tested]
    lemma progress(e: Term, t: Type) {
        typed([], e) -> t,
        --------------------------
        e is Value || step(e) -> _
    }

    #[tested]
    lemma preservation(e: Term, next: Term, t: Type) {
        typed([], e) -> t,
        step(e) -> next,
        --------------------
        typed([], next) -> t
    }

    #[tested]
    lemma least_progress(e: Term, t: Type) {
        least([], e) -> t,
        --------------------------
        e is Value || step(e) -> _
    }

    #[tested]
    lemma least_preservation(e: Term, next: Term, t: Type) {
        least([], e) -> t,
        step(e) -> next,
        -----------------------------------------------------------
        exists(|s: Type| least([], next) -> s && sub([], s, t))
    }

    example a_pattern_takes_a_record_apart {
        step*("let {(l, f: Top → Top), (k, y: Top)} = {(k, {}), (l, λx: Top. x)} in f y") -> "{}"
    }
}
