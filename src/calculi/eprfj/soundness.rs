obligato::calculus! {
    //! The lemmas of the soundness proof. Where the paper states one for every kind of judgment, it
    //! is stated here for the typing of expressions, which rests on all the others.
    part of eprfj;

    /// `env` and `ls` are well formed, for classes that are.
    judgment setting(classes: Classes, env: Env, ls: List<Owner>) {
        rule Setting {
            typed_classes(classes),
            extends_env(classes, [], env),
            is_lock_set(env, ls),
            -------------------------
            setting(classes, env, ls)
        }
    }

    /// Lemma 1, as what it leaves to be shown here: a second use of [EXP SUB] gives nothing new.
    #[tested]
    #[brief]
    #[sample(open_term() -> (classes, env, ls, e))]
    lemma subsumption_once(classes: Classes, env: Env, ls: List<Owner>, e: Term, t: Type, above: Type) {
        setting(classes, env, ls),
        typed(classes, env, ls, e) -> t,
        subtype(classes, env, t) -> above,
        ------------------------------------
        typed(classes, env, ls, e) -> above
    }

    /// The locks of the critical sections around a hole, and `ls`.
    fn locks_at(ctx: Eval, ls: List<Owner>) -> List<Owner> {
        match ctx {
            Hole => ls,
            InSync(p, inner) => locks_at(inner, [Final(At(p)), ..ls]),
            Get(inner, _) | Assign1(inner, _, _) | Assign2(_, _, inner) | Let(_, _, inner, _) | Fork(inner)
            | Invoke1(inner, _, _, _) | Invoke2(_, _, _, _, inner, _) => locks_at(inner, ls),
        }
    }

    /// Lemmas 2 and 3: what is in the hole has a type, under the locks held there.
    #[tested]
    #[sample(running() -> (classes, s), lists(s.store) -> env, s.threads.contains(ctx[e]), ls == [])]
    lemma context_subexpression(classes: Classes, env: Env, ls: List<Owner>, ctx: Eval, e: Term) {
        setting(classes, env, ls),
        typed(classes, env, ls, ctx[e]) -> _,
        -----------------------------------------------------------------------
        e == Null || typed_exactly(classes, env, locks_at(ctx, ls), e) -> _
    }

    /// Lemma 4. The paper asks for the type that `e1` has in the deduction; here `e2` has all of `e1`'s.
    #[tested]
    #[sample(
        running() -> (classes, s), lists(s.store) -> env, s.threads.contains(ctx[e1]), ls == [],
        reduces(classes, 1, s.store, e1) -> (_, e2, _),
    )]
    lemma context_replacement(classes: Classes, env: Env, ls: List<Owner>, ctx: Eval, e1: Term, e2: Term, t: Type) {
        setting(classes, env, ls),
        !(e1 is Value | Var(_)),
        typed(classes, env, ls, ctx[e1]) -> t,
        forall(|part: Type| typed(classes, env, locks_at(ctx, ls), e1) -> part
            ==> typed(classes, env, locks_at(ctx, ls), e2) -> part),
        ---------------------------------------
        typed(classes, env, ls, ctx[e2]) -> t
    }

    /// Lemma 5.
    #[tested]
    #[brief]
    #[sample(
        open_term() -> (classes, [Variable(s, x), ..after], ls, e),
        ["[Cell<self> @p]", "[Counter<self> @p]"].contains(before), ["@p", Null].contains(v),
    )]
    lemma substitution(
        classes: Classes, before: Env, s: Type, x: Name, after: Env, ls: List<Owner>, e: Term, t: Type, v: Value,
    ) {
        setting(classes, [..before, Variable(s, x), ..after], ls),
        typed(classes, before, [], v) -> s,
        typed(classes, [..before, Variable(s, x), ..after], ls, e) -> t,
        ------------------------------------------------------------------------------------------------
        typed(classes, [..before, ..subst(after, x, v)], subst(ls, x, v), subst(e, x, v)) -> subst(t, x, v)
    }

    #[show("{env}[{theta}]")]
    fn env_at(env: Env, theta: Instantiation) -> Env {
        env.map(|binding| match binding {
            OwnerFormal(_) => binding,
            Variable(t, x) => Variable(type_at(t, theta), x),
            Object(c, p) => Object(type_at(c, theta), p),
        })
    }

    /// Lemma 6: any owner may replace a formal one, in a term and in each lock and owner.
    #[tested]
    #[sample(
        open_term() -> (classes, [first, OwnerFormal(f), ..after], ls, e),
        before == [first, "owner_formal 'g", "Cell<'g> w"],
    )]
    lemma owner_substitution(
        classes: Classes, before: Env, f: Formal, after: Env, ls: List<Owner>, e: Term, t: Type, o: Owner,
    ) {
        setting(classes, [..before, OwnerFormal(f), ..after], ls),
        is_owner(before, o),
        typed(classes, [..before, OwnerFormal(f), ..after], ls, e) -> t,
        ------------------------------------------------------------------------------------------------
        {
            let theta = [(f, o)];
            let env = [..before, ..env_at(after, theta)];
            extends_env(classes, [], env)
                && is_lock_set(env, owners_at(ls, theta))
                && typed(classes, env, owners_at(ls, theta), term_at(e, theta)) -> type_at(t, theta)
        }
    }

    /// Lemma 7: one more formal owner does no harm.
    #[tested]
    #[brief]
    #[sample(open_term() -> (classes, [..before, ..after], ls, e), f == Formal("g"))]
    lemma environment_strengthening(
        classes: Classes, before: Env, f: Formal, after: Env, ls: List<Owner>, e: Term, t: Type,
    ) {
        setting(classes, [..before, OwnerFormal(f), ..after], ls),
        typed(classes, [..before, ..after], ls, e) -> t,
        ---------------------------------------------------------------
        typed(classes, [..before, OwnerFormal(f), ..after], ls, e) -> t
    }

    /// Lemma 8.
    #[tested]
    #[brief]
    #[sample(running() -> (classes, s), lists(s.store) -> env, s.store.contains_key(p))]
    lemma class_instantiation(classes: Classes, env: Env, p: Address, c: Type) {
        setting(classes, env, []),
        typed(classes, env, [], At(p)) -> c,
        ------------------------------------
        is_type(classes, env, c)
    }

    /// Lemma 9.1 as printed. A field's type may not have `self` in it, yet a class's owner may be `self`.
    #[refuted]
    #[sample(
        classes == "[class Box<f> extends Object<'f> { Object<'f> item = null guarded_by this; }]",
        ["[Box<self> @p]", "[Object<self> @q, Box<@q> @p]"].contains(env), p == Address("p"),
    )]
    lemma field_instantiation_as_printed(classes: Classes, env: Env, p: Address, c: Type, field: Field) {
        setting(classes, env, []),
        typed(classes, env, [], At(p)) -> c,
        fields_of(classes, c, At(p)).contains(field),
        ---------------------------------------------
        typed_field(classes, env, field)
    }

    /// Lemma 9.1, less the ban on `self`. That is all that the proof of Lemma 13 takes from it.
    #[tested]
    #[brief]
    #[sample(running() -> (classes, s), lists(s.store) -> env, s.store.contains_key(p))]
    lemma field_instantiation(classes: Classes, env: Env, p: Address, c: Type, field: Field) {
        setting(classes, env, []),
        typed(classes, env, [], At(p)) -> c,
        fields_of(classes, c, At(p)).contains(field),
        ---------------------------------------------
        match field {
            Guarded(t, _, first, lock) => typed(classes, env, [], first) -> t && is_lock(env, lock),
            Constant(t, _, first) => typed(classes, env, [], first) -> t,
        }
    }

    /// Lemma 9.2.
    #[tested]
    #[sample(
        running() -> (classes, s), lists(s.store) -> env, s.store.contains_key(p),
        [MethodName("bump"), MethodName("take"), MethodName("run")].contains(m),
    )]
    lemma method_instantiation(
        classes: Classes, env: Env, p: Address, c: Type, m: MethodName, owners: List<Owner>, it: Method,
        theta: Instantiation,
    ) {
        setting(classes, env, []),
        env.all(|binding| binding is Object(_, _)),
        typed(classes, env, [], At(p)) -> c,
        instantiates(classes, env, owners, c, m) -> (it, theta),
        ------------------------------------------------------------------------------------------------
        typed_method(classes, env, Method {
            result: type_at(it.result, theta),
            name: m,
            formals: [],
            arguments: it.arguments.map(|argument| Argument(type_at(argument.ty, theta), argument.name)),
            locks: owners_at(it.locks, theta),
            body: term_at(it.body, theta),
        })
    }

    /// Lemma 10: an address's type is above its object's class.
    #[tested]
    #[brief]
    #[sample(running() -> (classes, State(store, _)), store.contains_key(p), ls == [])]
    lemma exact_types(classes: Classes, store: Store, env: Env, ls: List<Owner>, p: Address, c: Type) {
        typed_store(classes, store) -> env,
        typed(classes, env, ls, At(p)) -> c,
        ------------------------------------------------------------------------------------------------
        typed(classes, env, [], At(p)) -> c && exists(|it: Instance| store.get(p) == Some(it)
            && type_of_address(env, p) == Some(it.class) && subtype(classes, env, it.class) -> c)
    }

    /// Lemma 11.
    #[tested]
    #[brief]
    #[sample(running() -> (classes, State(store, _)))]
    lemma fields_are_typed(classes: Classes, store: Store, env: Env, p: Address, it: Instance, field: Field, v: Term) {
        typed_store(classes, store) -> env,
        store.get(p) == Some(it),
        fields_of(classes, it.class, At(p)).contains(field),
        it.fields.get(field_name(field)) == Some(v),
        ------------------------------------------------------------------------------------------------
        typed(classes, env, [], v) -> match field { Guarded { ty, .. } | Constant { ty, .. } => ty }
    }

    /// Lemma 12, for any term and not only a value.
    #[tested]
    #[brief]
    #[sample(open_term() -> (classes, env, ls, e), is_lock(env, l), more == [l, ..ls])]
    lemma lock_set_strengthening(classes: Classes, env: Env, ls: List<Owner>, more: List<Owner>, e: Term, t: Type) {
        setting(classes, env, more),
        ls.all(|l| more.contains(l)),
        typed(classes, env, ls, e) -> t,
        ----------------------------------
        typed(classes, env, more, e) -> t
    }

    /// Lemma 13.
    #[tested]
    #[sample(running() -> (classes, s))]
    lemma subject_reduction(classes: Classes, s: State, next: State) {
        typed_state(classes, s) -> _,
        step(classes, s) -> next,
        --------------------------------
        typed_state(classes, next) -> _
    }

    /// Lemma 14.
    #[tested]
    #[brief]
    lemma critical_section_is_counted(e: Term, p: Address) {
        critical(e) -> p,
        -----------------------
        sections(e).contains(p)
    }

    /// No method has an `in_sync` in it.
    fn are_source(classes: Classes) -> bool {
        classes.all(|it| it.methods.all(|method| sections(method.body).is_empty()))
    }

    /// Lemma 15.
    #[tested]
    #[sample(running() -> (classes, s))]
    lemma exclusion_is_kept(classes: Classes, s: State, next: State) {
        are_source(classes),
        typed_state(classes, s) -> _,
        excludes(s),
        step(classes, s) -> next,
        -------------------------
        excludes(next)
    }

    /// Lemma 16: a field is accessed only inside its lock, unless it is final.
    #[tested]
    #[sample(running() -> (classes, s), lists(s.store) -> env, s.threads.contains(e))]
    lemma field_access(classes: Classes, env: Env, e: Term, p: Address, f: FieldName) {
        setting(classes, env, []),
        accesses(e) -> (p, f, _),
        typed(classes, env, [], e) -> _,
        ------------------------------------------------------------------------------------------------
        exists(|c: Type| typed(classes, env, [], At(p)) -> c && (
            fields_of(classes, c, At(p)).contains(Constant(_, f, _))
                || exists(|lock: Address| critical(e) -> lock
                    && fields_of(classes, c, At(p)).contains(Guarded(_, f, _, Final(At(lock)))))
        ))
    }

    /// Theorem 17.
    #[tested]
    #[sample(running() -> (classes, s))]
    lemma no_conflicting_accesses(classes: Classes, s: State) {
        typed_state(classes, s) -> _,
        excludes(s),
        -------------
        !conflicts(s)
    }

    /// Theorem 18.
    #[tested]
    #[sample(two_threads() -> program)]
    lemma race_freedom(program: Program) {
        are_source(program.classes) && sections(program.main).is_empty(),
        typed_program(program) -> _,
        ------------------
        !has_race(program)
    }
}
