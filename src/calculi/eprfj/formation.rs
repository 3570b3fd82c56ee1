obligato::calculus! {
    //! Well-formed owners, types and environments; subtyping; and the members of a class.
    //!
    //! The paper checks the environment and the lock set again at each leaf of a derivation. Here a
    //! rule checks what it adds to them, and a lemma has their good form as a premise.
    part of eprfj;

    enum Binding {
        #[show("owner_formal '{0}")]
        OwnerFormal(Formal),
        #[show("{0} {1}")]
        Variable(Type, Name),
        #[show("{0} @{1}")]
        Object(Type, Address),
    }

    type Env = List<Binding>;

    fn type_of_variable(env: Env, x: Name) -> Option<Type> {
        match env {
            [] => None,
            [Variable(t, y), ..rest] => if x == y { Some(t) } else { type_of_variable(rest, x) },
            [_, ..rest] => type_of_variable(rest, x),
        }
    }

    fn type_of_address(env: Env, p: Address) -> Option<Type> {
        match env {
            [] => None,
            [Object(c, q), ..rest] => if p == q { Some(c) } else { type_of_address(rest, p) },
            [_, ..rest] => type_of_address(rest, p),
        }
    }

    fn definition_of(classes: Classes, name: ClassName) -> Option<Definition> {
        match classes {
            [] => None,
            [first, ..rest] => if first.name == name { Some(first) } else { definition_of(rest, name) },
        }
    }

    /// The paper has no rule for constants. They are final, or Lemma 5 would fail for `let int x = 0`.
    #[show("{env} ⊢final {e} : {t}")]
    judgment is_final(env: Env, e: Term) -> (t: Type) {
        rule FinalVar {
            type_of_variable(env, x) == Some(t),
            ------------------------------------
            is_final(env, Var(x)) -> t
        }
        rule FinalAddress {
            type_of_address(env, p) == Some(c),
            -----------------------------------
            is_final(env, At(p)) -> c
        }
        rule FinalInt { is_final(env, IntValue(n)) -> Int }
        rule FinalLong { is_final(env, LongValue(n)) -> Long }
        rule FinalBool { is_final(env, BoolValue(b)) -> Bool }
    }

    #[show("{env} ⊢lock {l}")]
    judgment is_lock(env: Env, l: Owner) {
        rule LockFinal {
            is_final(env, e) -> t,
            ----------------------
            is_lock(env, Final(e))
        }
        rule LockFormal {
            env.contains(OwnerFormal(f)),
            is_final(env, e) -> Class(name, owners),
            owners.contains(Parameter(f)),
            ----------------------------------------
            is_lock(env, Through(f, e))
        }
        /// `null` is final at every class type. No thread ever holds it.
        rule LockNull { is_lock(env, Final(Null)) }
        rule LockFormalNull {
            env.contains(OwnerFormal(f)),
            -----------------------------
            is_lock(env, Through(f, Null))
        }
    }

    #[show("{env} ⊢owner {o}")]
    judgment is_owner(env: Env, o: Owner) {
        rule OwnerSelf { is_owner(env, Itself) }
        rule OwnerFormal {
            env.contains(OwnerFormal(f)),
            -----------------------------
            is_owner(env, Parameter(f))
        }
        rule OwnerLock {
            is_lock(env, l),
            ----------------
            is_owner(env, l)
        }
    }

    #[show("{env} ⊢locks {ls}")]
    judgment is_lock_set(env: Env, ls: List<Owner>) {
        rule LockSetEmpty { is_lock_set(env, []) }
        rule LockSet {
            is_lock(env, l),
            is_lock_set(env, ls),
            ---------------------------
            is_lock_set(env, [l, ..ls])
        }
    }

    #[show("{classes}; {env} ⊢ {t}")]
    judgment is_type(classes: Classes, env: Env, t: Type) {
        rule TypeInt { is_type(classes, env, Int) }
        rule TypeLong { is_type(classes, env, Long) }
        rule TypeBool { is_type(classes, env, Bool) }
        rule TypeObject {
            is_owner(env, o),
            ----------------------------------------------------
            is_type(classes, env, Class(ClassName("Object"), [o]))
        }
        rule TypeC {
            classes.contains(Definition(name, formals, _, _, _)),
            for _ in formals, o in owners { is_owner(env, o) },
            -----------------------------------------------------
            is_type(classes, env, Class(name, owners))
        }
    }

    /// `rest` may follow `env`.
    #[show("{classes} ⊢ {env}, {rest}")]
    judgment extends_env(classes: Classes, env: Env, rest: Env) {
        rule EnvEmpty { extends_env(classes, env, []) }
        rule EnvOwnerFormal {
            !env.contains(OwnerFormal(f)),
            extends_env(classes, [..env, OwnerFormal(f)], rest),
            ----------------------------------------------------
            extends_env(classes, env, [OwnerFormal(f), ..rest])
        }
        rule EnvVar {
            is_type(classes, env, t),
            type_of_variable(env, x) == None,
            extends_env(classes, [..env, Variable(t, x)], rest),
            ----------------------------------------------------
            extends_env(classes, env, [Variable(t, x), ..rest])
        }
        rule EnvAddress {
            c is Class(_, _),
            is_type(classes, env, c),
            type_of_address(env, p) == None,
            extends_env(classes, [..env, Object(c, p)], rest),
            --------------------------------------------------
            extends_env(classes, env, [Object(c, p), ..rest])
        }
    }

    /// `t` and its ancestors, nearest first. Each step uses up one of `fuel`, so a cycle ends too.
    fn ancestry(fuel: Classes, classes: Classes, t: Type) -> List<Type> {
        match (fuel, t) {
            ([_, ..less], Class(name, owners)) => match definition_of(classes, name) {
                Some(it) => [t, ..ancestry(less, classes, type_at(it.parent, it.formals.zip(owners)))],
                None => [t],
            },
            _ => [t],
        }
    }

    /// [SUBTYPE REFL], then [SUBTYPE CLASS] any number of times.
    #[show("{classes}; {env} ⊢ {t} <: {above}")]
    judgment subtype(classes: Classes, env: Env, t: Type) -> (above: Type) {
        rule Subtype {
            is_type(classes, env, t),
            ancestry(classes, classes, t).contains(above),
            ----------------------------------------------
            subtype(classes, env, t) -> above
        }
    }

    /// The definitions that `c` inherits from, nearest first, each with its owners.
    fn lineage(classes: Classes, c: Type) -> List<(Definition, Instantiation)> {
        ancestry(classes, classes, c).flat_map(|t| match t {
            Class(name, owners) => match definition_of(classes, name) {
                Some(it) => [(it, it.formals.zip(owners))],
                None => [],
            },
            _ => [],
        })
    }

    /// The owners go in after `e`, so that a `this` among them is still the caller's.
    fn field_at(field: Field, e: Term, theta: Instantiation) -> Field {
        match subst(field, this(), e) {
            Guarded(t, name, first, lock) => Guarded(type_at(t, theta), name, first, owner_at(lock, theta)),
            Constant(t, name, first) => Constant(type_at(t, theta), name, first),
        }
    }

    /// [FIELD INSTANTIATE] for each field of `c`, with `e` for `this`.
    fn fields_of(classes: Classes, c: Type, e: Term) -> List<Field> {
        lineage(classes, c).flat_map(|(it, theta)| it.fields.map(|field| field_at(field, e, theta)))
    }

    /// [METHOD DECL/INHER]: the nearest method of that name.
    fn method_of(classes: Classes, c: Type, name: MethodName) -> Option<Method> {
        lineage(classes, c).flat_map(|(it, _)| it.methods.filter(|method| method.name == name)).get(0)
    }

    #[show("{classes}; {env}; ⟨{owners}, {c}⟩ ⊢inst {name} : {method}, {theta}")]
    judgment instantiates(classes: Classes, env: Env, owners: List<Owner>, c: Type, name: MethodName)
        -> (method: Method, theta: Instantiation)
    {
        rule MethodInstantiate {
            method_of(classes, c, name) == Some(method),
            for _ in method.formals, o in owners { is_owner(env, o) },
            ---------------------------------------------------------------------------------
            instantiates(classes, env, owners, c, name) -> (method, method.formals.zip(owners))
        }
    }
}
