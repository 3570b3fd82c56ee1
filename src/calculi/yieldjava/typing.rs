obligato::calculus! {
    //! The type rules: Figure 4, Figure 5 (§6), and the rules of Figure 12 for expressions.
    part of yieldjava;

    /// A class and those that it extends (§6).
    fn supertypes(p: Program, c: Type) -> List<Type> {
        match lineage(p, c) {
            [] => [c],
            classes => classes.map(|it| Class(it.name)),
        }
    }

    fn in_turn(effects: List<Effect>) -> Effect {
        effects.fold(Basic(AF), |sum, a| seq(sum, a))
    }

    #[show("⟦{gamma}⟧")]
    fn marked(gamma: OptYield) -> Effect { Basic(yield_effect(gamma)) }

    /// `this`, then the parameters.
    fn bound_names(method: Method) -> List<Name> {
        [this(), ..method.parameters.map(|it| it.name)]
    }

    /// `SI`, or under `Repaired` a function that treats a lock that was already held as `S` does.
    fn rest_of_block(r: Reading, lock: Lock, a: Effect) -> Effect {
        if r == Repaired {
            If(lock, holding(Set::from([lock]), a), in_sync_effect(lock, a))
        } else {
            in_sync_effect(lock, a)
        }
    }

    #[show("{p}; {env} ⊢[{r}] {e} : {c} · {a}")]
    judgment typed(r: Reading, p: Program, env: Env, e: Term) -> (c: Type, a: Effect) {
        /// One of the rules below, and then subsumption (§6).
        rule ExpSub {
            typed_exactly(r, p, env, e) -> (d, a),
            r != EveryBranch || every_branch_defined(a),
            supertypes(p, d).contains(c),
            --------------------------------------------
            typed(r, p, env, e) -> (c, a)
        }
    }

    #[show("{p}; {env} ⊢[{r}] {e} :: {c} · {a}")]
    judgment typed_exactly(r: Reading, p: Program, env: Env, e: Term) -> (c: Type, a: Effect) {
        rule ExpVar {
            is_env(p, env),
            env.variables.contains(Binding(c, x)),
            --------------------------------------------------
            typed_exactly(r, p, env, Var(x)) -> (c, Basic(AF))
        }
        rule ExpNull {
            is_env(p, env),
            reference_types(p).contains(c),
            ------------------------------------------------
            typed_exactly(r, p, env, Null) -> (c, Basic(AF))
        }
        rule ExpIf {
            typed(r, p, env, e1) -> (d, a1),
            typed(r, p, env, e2) -> (c, a2),
            typed(r, p, env, e3) -> (c, a3),
            ----------------------------------------------------------------------
            typed_exactly(r, p, env, If(e1, e2, e3)) -> (c, seq(a1, join(a2, a3)))
        }
        rule ExpWhile {
            typed(r, p, env, e1) -> (c1, a1),
            typed(r, p, env, e2) -> (c2, a2),
            ------------------------------------------------------------------------------------
            typed_exactly(r, p, env, While(e1, e2)) -> (unit_type(), seq(a1, star(seq(a2, a1))))
        }
        rule ExpRef {
            typed(r, p, env, e) -> (c, a),
            field_of(p, c, f) == Some(Field(kind, d, f)),
            kind == Normal && k == AM || kind == Final && k == AF,
            ---------------------------------------------------------------------------
            typed_exactly(r, p, env, Get(e, NoYield, f, None)) -> (d, seq(a, Basic(k)))
        }
        rule ExpRefRace {
            typed(r, p, env, e) -> (c, a),
            field_of(p, c, f) == Some(Field(Volatile, d, f)),
            ---------------------------------------------------------------------------------------
            typed_exactly(r, p, env, Get(e, gamma, f, None)) -> (d, seq(a, marked(gamma), Basic(AN)))
        }
        rule ExpAssign {
            typed(r, p, env, e1) -> (c, a1),
            field_of(p, c, f) == Some(Field(Normal, d, f)),
            typed(r, p, env, e2) -> (d, a2),
            -----------------------------------------------------------------------------------------
            typed_exactly(r, p, env, Assign(e1, NoYield, f, None, e2)) -> (d, seq(a1, a2, Basic(AM)))
        }
        rule ExpAssignRace {
            typed(r, p, env, e1) -> (c, a1),
            field_of(p, c, f) == Some(Field(Volatile, d, f)),
            typed(r, p, env, e2) -> (d, a2),
            --------------------------------------------------------------------------------------------------
            typed_exactly(r, p, env, Assign(e1, gamma, f, None, e2)) -> (d, seq(a1, a2, marked(gamma), Basic(AN)))
        }
        rule ExpNew {
            class_names(p).contains(c),
            for e in args, field in fields_of(p, Class(c)), a in effects {
                typed(r, p, env, e) -> (field.ty, a),
            },
            --------------------------------------------------------------------------------------------------
            typed_exactly(r, p, env, New(Class(c), args)) -> (Class(c), seq(in_turn(effects), Basic(AM)))
        }
        rule ExpSync {
            is_lock(r, p, env, l),
            typed(r, p, env, e) -> (c, a),
            -------------------------------------------------------------------------------------------------
            typed_exactly(r, p, env, Sync(l, gamma, e)) -> (c, sync_effect(resolve(env, lock_of(l)), gamma, a))
        }
        rule ExpInvokeAtomic {
            typed_call(r, p, env, e, m, args) -> (c, operands, a),
            a <= Basic(AN),
            -----------------------------------------------------------------------------------------------
            typed_exactly(r, p, env, Invoke(e, gamma, m, None, args)) -> (c, seq(operands, marked(gamma), a))
        }
        rule ExpInvokeCompound {
            typed_call(r, p, env, e, m, args) -> (c, operands, a),
            --------------------------------------------------------------------------------------------------
            typed_exactly(r, p, env, Invoke(e, gamma, m, Some(Sharp), args))
                -> (c, seq(operands, marked(gamma), a))
        }
        rule ExpFork {
            typed(r, p, env, e) -> (c, a),
            can_run(r, a),
            -------------------------------------------------------------
            typed_exactly(r, p, env, Fork(e)) -> (unit_type(), Basic(AL))
        }
        rule ExpLet {
            typed(r, p, env, e1) -> (c1, a1),
            typed(r, p, extended(env, [Binding(c1, x)]), e2) -> (c2, a2),
            ------------------------------------------------------------------------------------------
            typed_exactly(r, p, env, Let(x, e1, e2)) -> (c2, seq(a1, instance(p, env, a2, [x], [e1])))
        }
        /// [EXP LET], where the variable is not used.
        rule ExpThen {
            typed(r, p, env, e1) -> (c1, a1),
            typed(r, p, env, e2) -> (c2, a2),
            -----------------------------------------------------------
            typed_exactly(r, p, env, Then(e1, e2)) -> (c2, seq(a1, a2))
        }

        rule ExpAddr {
            is_env(p, env),
            env.objects.get(rho) == Some(c),
            ---------------------------------------------------
            typed_exactly(r, p, env, At(rho)) -> (c, Basic(AF))
        }
        rule ExpInSync {
            is_lock(r, p, env, At(rho)),
            typed(r, p, env, e) -> (c, a),
            ---------------------------------------------------------------------------------
            typed_exactly(r, p, env, InSync(rho, e)) -> (c, rest_of_block(r, Object(rho), a))
        }

        /// From here on the rules are built from the rows of Figure 5, which gives only their effects.
        rule RacyRead {
            typed(r, p, env, e) -> (c, a),
            field_of(p, c, f) == Some(Field(Racy, d, f)),
            ---------------------------------------------------------------------------------
            typed_exactly(r, p, env, Get(e, Yield, f, Some(Sharp))) -> (d, seq(a, Basic(CL)))
        }
        rule RacyWrite {
            typed(r, p, env, e1) -> (c, a1),
            field_of(p, c, f) == Some(Field(Racy, d, f)),
            typed(r, p, env, e2) -> (d, a2),
            ----------------------------------------------------------------------------------------------
            typed_exactly(r, p, env, Assign(e1, Yield, f, Some(Sharp), e2)) -> (d, seq(a1, a2, Basic(CL)))
        }
        /// Both rows for a read. It may have a yield mark, as in Figure 1.
        rule WriteGuardedRead {
            typed(r, p, env, e) -> (c, a),
            field_of(p, c, f) == Some(Field(WriteGuarded(guard), d, f)),
            access == instance(p, env, If(guard, Basic(AM), Basic(AN)), [this()], [e]),
            ------------------------------------------------------------------------------------
            typed_exactly(r, p, env, Get(e, gamma, f, None)) -> (d, seq(a, marked(gamma), access))
        }
        /// There is no row for a write without the lock, so that branch is undefined.
        rule WriteGuardedWrite {
            typed(r, p, env, e1) -> (c, a1),
            field_of(p, c, f) == Some(Field(WriteGuarded(guard), d, f)),
            typed(r, p, env, e2) -> (d, a2),
            access == instance(p, env, If(guard, Basic(AN), Basic(Undefined)), [this()], [e1]),
            -------------------------------------------------------------------------------------------------
            typed_exactly(r, p, env, Assign(e1, gamma, f, None, e2)) -> (d, seq(a1, a2, marked(gamma), access))
        }
        /// Both rows: race-free and racy.
        rule ArrayRead {
            typed(r, p, env, e1) -> (Array(c), a1),
            typed(r, p, env, e2) -> (Int, a2),
            ------------------------------------------------------------------------------------------------
            typed_exactly(r, p, env, Index(e1, e2, sharp)) -> (Class(c), seq(a1, a2, element_effect(sharp)))
        }
        rule ArrayWrite {
            typed(r, p, env, e1) -> (Array(c), a1),
            typed(r, p, env, e2) -> (Int, a2),
            typed(r, p, env, e3) -> (Class(c), a3),
            a == seq(a1, a2, a3, element_effect(sharp)),
            -------------------------------------------------------------------------
            typed_exactly(r, p, env, AssignIndex(e1, e2, sharp, e3)) -> (Class(c), a)
        }
        /// The paper has no rule for this or the next. It follows [EXP NEW].
        rule ArrayNew {
            class_names(p).contains(c),
            for e in args, a in effects { typed(r, p, env, e) -> (Class(c), a) },
            ---------------------------------------------------------------------------------------------
            typed_exactly(r, p, env, New(Array(c), args)) -> (Array(c), seq(in_turn(effects), Basic(AM)))
        }
        rule Number {
            is_env(p, env),
            ----------------------------------------------------
            typed_exactly(r, p, env, Num(n)) -> (Int, Basic(AF))
        }
    }

    #[show("{p}; {env} ⊢lock[{r}] {e}")]
    judgment is_lock(r: Reading, p: Program, env: Env, e: Term) {
        /// The last premise adds only that `e` is a path and no number.
        rule LockExp {
            typed(r, p, env, e) -> (c, Basic(AF)),
            is_valid(p, env, lock_of(e)),
            --------------------------------------
            is_lock(r, p, env, e)
        }
    }

    fn element_effect(sharp: Option<Sharp>) -> Effect {
        if sharp.is_some() { Basic(CL) } else { Basic(AM) }
    }

    /// The premises that both rules for calls have: the effect of the operands, and that of the method.
    #[show("{p}; {env} ⊢[{r}] {e}.{m}({args:, }) : {c} · {operands} then {a}")]
    judgment typed_call(r: Reading, p: Program, env: Env, e: Term, m: MethodName, args: List<Term>)
        -> (c: Type, operands: Effect, a: Effect)
    {
        rule Call {
            typed(r, p, env, e) -> (c, first),
            method_of(p, c, m) == Some(method),
            for arg in args, x in method.parameters, ai in effects { typed(r, p, env, arg) -> (x.ty, ai) },
            a == instance(p, env, declared_effect(method), bound_names(method), [e, ..args]),
            -----------------------------------------------------------------------------------------------
            typed_call(r, p, env, e, m, args) -> (method.result, in_turn([first, ..effects]), a)
        }
    }

    #[show("{p}; {env} ⊢[{r}] {method}")]
    judgment typed_method(r: Reading, p: Program, env: Env, method: Method) {
        rule Method {
            inner == extended(env, method.parameters),
            is_env(p, inner),
            typed(r, p, inner, method.body) -> (method.result, a),
            is_effect(p, inner, declared_effect(method)),
            every_branch_defined(declared_effect(method)),
            a <= declared_effect(method),
            ------------------------------------------------------
            typed_method(r, p, env, method)
        }
    }

    /// §6: a method has the types of the one that it overrides, and no greater an effect.
    fn overrides(method: Method, inherited: Method) -> bool {
        let renaming = bound_names(method).zip(bound_names(inherited).map(|x| Lock::Var(x)));
        method.result == inherited.result
            && method.parameters.map(|it| it.ty) == inherited.parameters.map(|it| it.ty)
            && subst_effect(declared_effect(method), renaming) <= declared_effect(inherited)
    }

    fn fits_parent(p: Program, it: Definition) -> bool {
        match lineage(p, Class(it.name)) {
            [_, parent, .._] => it.methods.all(|method| match method_of(p, Class(parent.name), method.name) {
                Some(inherited) => overrides(method, inherited),
                None => true,
            }),
            _ => it.parent.is_none(),
        }
    }

    #[show("{p} ⊢[{r}] {it}")]
    judgment typed_class(r: Reading, p: Program, it: Definition) {
        rule Class {
            env == extended(no_env(), [Binding(Class(it.name), this())]),
            for field in it.fields { is_type(p, field.ty) },
            it.fields.all(|field| match field.kind {
                WriteGuarded(guard) => is_valid(p, env, guard),
                _ => true,
            }),
            fits_parent(p, it),
            for method in it.methods { typed_method(r, p, env, method) },
            --------------------------------------------------------------------------------------------------
            typed_class(r, p, it)
        }
    }

    fn classes_once(p: Program) -> bool {
        Set::from(class_names(p)).len() == class_names(p).len()
    }

    fn fields_once(p: Program) -> bool {
        p.classes.all(|it| {
            let fields = fields_of(p, Class(it.name));
            Set::from(fields.map(|field| field.name)).len() == fields.len()
        })
    }

    fn methods_once(p: Program) -> bool {
        p.classes.all(|it| Set::from(it.methods.map(|method| method.name)).len() == it.methods.len())
    }

    fn kinds_agree(p: Program) -> bool {
        let fields = p.classes.flat_map(|it| it.fields);
        fields.all(|one| fields.all(|other| one.name == other.name ==> one.kind == other.kind))
    }

    #[show("{p} ⊢[{r}] OK")]
    judgment typed_program(r: Reading, p: Program) {
        rule Program {
            classes_once(p) && fields_once(p) && methods_once(p) && kinds_agree(p),
            for it in p.classes { typed_class(r, p, it) },
            -----------------------------------------------------------------------
            typed_program(r, p)
        }
    }
}
