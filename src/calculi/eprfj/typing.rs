obligato::calculus! {
    //! The types of expressions, classes and programs.
    part of eprfj;

    /// By Lemma 1 one use of [EXP SUB] after each other rule is enough, so it is a judgment apart.
    /// It also makes every type well formed, which keeps a term that is not final out of an owner.
    #[show("{classes}; {env}; {ls} ⊢ {e} : {t}")]
    judgment typed(classes: Classes, env: Env, ls: List<Owner>, e: Term) -> (t: Type) {
        rule ExpSub {
            typed_exactly(classes, env, ls, e) -> exact,
            subtype(classes, env, exact) -> t,
            --------------------------------------------
            typed(classes, env, ls, e) -> t
        }
        /// From the calculus that the paper extends.
        rule ExpNull {
            is_type(classes, env, Class(name, owners)),
            ---------------------------------------------------
            typed(classes, env, ls, Null) -> Class(name, owners)
        }
    }

    /// What a call of `run` gives each owner parameter: a new thread's environment has no other owner.
    fn all_self(method: Method) -> List<Owner> {
        method.formals.map(|_| Itself)
    }

    #[show("{classes}; {env}; {ls} ⊢! {e} : {t}")]
    judgment typed_exactly(classes: Classes, env: Env, ls: List<Owner>, e: Term) -> (t: Type) {
        /// [EXP VAR], [EXP ADDRESS] and the constants.
        rule ExpFinal {
            is_final(env, e) -> t,
            --------------------------------------
            typed_exactly(classes, env, ls, e) -> t
        }
        rule ExpNew {
            c is Class(_, _),
            is_type(classes, env, c),
            -------------------------------------------
            typed_exactly(classes, env, ls, New(c)) -> c
        }
        rule ExpSync {
            lock == Null || is_final(env, lock) -> Class(_, _),
            typed(classes, env, [Final(lock), ..ls], body) -> t,
            -----------------------------------------------------
            typed_exactly(classes, env, ls, Sync(lock, body)) -> t
        }
        rule ExpInSync {
            is_final(env, At(p)) -> c,
            typed(classes, env, [Final(At(p)), ..ls], body) -> t,
            ----------------------------------------------------
            typed_exactly(classes, env, ls, InSync(p, body)) -> t
        }
        rule ExpRefFinal {
            typed(classes, env, ls, e) -> c,
            fields_of(classes, c, e).contains(Constant(t, f, _)),
            -----------------------------------------------------
            typed_exactly(classes, env, ls, Get(e, f)) -> t
        }
        rule ExpRefGuard {
            typed(classes, env, ls, e) -> c,
            fields_of(classes, c, e).contains(Guarded(t, f, _, read_lock)),
            ls.contains(read_lock),
            -----------------------------------------------
            typed_exactly(classes, env, ls, Get(e, f)) -> t
        }
        rule ExpAssignGuard {
            typed(classes, env, ls, e) -> c,
            fields_of(classes, c, e).contains(Guarded(t, f, _, write_lock)),
            ls.contains(write_lock),
            typed(classes, env, ls, value) -> t,
            ---------------------------------------------------------
            typed_exactly(classes, env, ls, Assign(e, f, value)) -> t
        }
        rule ExpInvoke {
            typed(classes, env, ls, e) -> c,
            instantiates(classes, env, owners, c, m) -> (method, theta),
            for it in method.arguments, arg in [e, ..args] { typed(classes, env, ls, arg) -> type_at(it.ty, theta) },
            needed == subst_all(method.locks, method.arguments.map(|it| it.name).zip([e, ..args])),
            owners_at(needed, theta).all(|l| ls.contains(l)),
            --------------------------------------------------------------------------------------------
            typed_exactly(classes, env, ls, Invoke(e, m, owners, args)) -> type_at(method.result, theta)
        }
        rule ExpFork {
            typed(classes, env, ls, e) -> c,
            is_type(classes, [], c),
            method_of(classes, c, MethodName("run")) == Some(run),
            typed(classes, [Variable(c, this())], [], Invoke(Var(this()), run.name, all_self(run), [])) -> Int,
            ----------------------------------------------
            typed_exactly(classes, env, ls, Fork(e)) -> Int
        }
        rule ExpLet {
            extends_env(classes, env, [Variable(t, x)]),
            typed(classes, env, ls, value) -> t,
            typed(classes, [..env, Variable(t, x)], ls, body) -> result,
            -----------------------------------------------------------------------------------
            typed_exactly(classes, env, ls, Let(t, x, value, body)) -> subst(result, x, value)
        }
    }

    fn has_special_owner(t: Type) -> bool {
        match t {
            Class(_, owners) => owners.contains(Itself),
            _ => false,
        }
    }

    #[show("{classes}; {env} ⊢field {field}")]
    judgment typed_field(classes: Classes, env: Env, field: Field) {
        rule FieldInit(v: Value) {
            typed(classes, env, [], v) -> t,
            !has_special_owner(t),
            is_lock(env, l),
            -----------------------------------------------
            typed_field(classes, env, Guarded(t, name, v, l))
        }
        rule FinalFieldInit(v: Value) {
            typed(classes, env, [], v) -> t,
            !has_special_owner(t),
            ---------------------------------------------
            typed_field(classes, env, Constant(t, name, v))
        }
    }

    fn formals_env(formals: List<Formal>) -> Env {
        formals.map(|f| OwnerFormal(f))
    }

    /// A call puts no terms into the types of the arguments or of the result, so these mention none.
    #[show("{classes}; {env} ⊢method {method}")]
    judgment typed_method(classes: Classes, env: Env, method: Method) {
        rule Method {
            arguments == [Argument(_, this()), .._],
            formals.all(|f| occurs(f, arguments)),
            extends_env(classes, env, formals_env(formals)),
            outer == [..env, ..formals_env(formals)],
            for t in [result, ..arguments.map(|it| it.ty)] { is_type(classes, outer, t) },
            bound == arguments.map(|it| Variable(it.ty, it.name)),
            extends_env(classes, outer, bound),
            is_lock_set([..outer, ..bound], locks),
            typed(classes, [..outer, ..bound], locks, body) -> result,
            ---------------------------------------------------------------------------
            typed_method(classes, env, Method(result, name, formals, arguments, locks, body))
        }
    }

    fn own_type(it: Definition) -> Type {
        Class(it.name, it.formals.map(|f| Parameter(f)))
    }

    #[show("{classes} ⊢class {it}")]
    judgment typed_class(classes: Classes, it: Definition) {
        rule Class {
            env == formals_env(it.formals),
            extends_env(classes, [], env),
            it.parent is Class(_, _),
            is_type(classes, env, it.parent),
            for field in it.fields { typed_field(classes, [..env, Variable(own_type(it), this())], field) },
            for method in it.methods { typed_method(classes, [], method) },
            ------------------------
            typed_class(classes, it)
        }
    }

    fn class_once(classes: Classes) -> bool {
        Set::from([ClassName("Object"), ..classes.map(|it| it.name)]).len() == classes.len() + 1
    }

    /// Each class reaches `Object`.
    fn well_founded(classes: Classes) -> bool {
        classes.all(|it| ancestry(classes, classes, own_type(it)).any(|t| match t {
            Class(name, _) => name == ClassName("Object"),
            _ => false,
        }))
    }

    fn fields_once(classes: Classes) -> bool {
        classes.all(|it| {
            let names = lineage(classes, own_type(it)).flat_map(|(above, _)| above.fields.map(|f| field_name(f)));
            Set::from(names).len() == names.len()
        })
    }

    fn methods_once_per_class(classes: Classes) -> bool {
        classes.all(|it| Set::from(it.methods.map(|method| method.name)).len() == it.methods.len())
    }

    /// The same signature, but for the class of `this`, and no more locks.
    fn may_override(it: Definition, new: Method, above: Definition, old: Method) -> bool {
        match (new.arguments, old.arguments) {
            ([Argument(Class(own, owners), _), ..rest], [Argument(Class(other, old_owners), _), ..old_rest]) => {
                own == it.name && other == above.name && owners == old_owners && rest == old_rest
                    && new.result == old.result && new.formals == old.formals
                    && new.locks.all(|l| old.locks.contains(l))
            }
            _ => false,
        }
    }

    /// "The same owner parameters" for `this` is read to mean that the subclass hands its own on
    /// unchanged. Otherwise the two methods would speak of different locks by one name.
    fn overrides_ok(classes: Classes) -> bool {
        classes.all(|it| lineage(classes, it.parent).all(|(above, theta)| {
            it.methods.all(|new| above.methods.all(|old| {
                new.name != old.name
                    || may_override(it, new, above, old) && Class(it.name, theta.map(|(_, o)| o)) == own_type(it)
            }))
        }))
    }

    #[show("⊢ {classes}")]
    judgment typed_classes(classes: Classes) {
        rule Classes {
            class_once(classes) && well_founded(classes) && fields_once(classes),
            methods_once_per_class(classes) && overrides_ok(classes),
            for it in classes { typed_class(classes, it) },
            ----------------------
            typed_classes(classes)
        }
    }

    #[show("⊢ {program} : {t}")]
    judgment typed_program(program: Program) -> (t: Type) {
        rule Prog {
            typed(classes, [], [], main) -> t,
            typed_classes(classes),
            -----------------------------------------
            typed_program(Program(classes, main)) -> t
        }
    }
}
