obligato::calculus! {
    //! Environments, valid locks, and what it takes for an effect to be defined (Figures 4 and 12).
    part of yieldjava;

    /// A rule applies only if the effect that it computes is defined. The paper does not say what
    /// that asks of a conditional effect with an undefined branch, so the judgments take a reading.
    enum Reading {
        /// Each branch of each term's effect is defined, even a branch that cannot be taken. Then a
        /// block gains little from its lock: its body must also do without it.
        #[show("every_branch")]
        EveryBranch,
        /// The effect of a method, a thread or a forked term is defined in every lock state. A branch
        /// that tests a lock both ways, or that `S` drops, does not count. This is the usual reading here.
        #[show("every_state")]
        EveryState,
        /// The same, but a thread or a forked term counts only as it starts, with no lock held.
        #[show("at_start")]
        AtStart,
        /// `EveryState`, with two changes to Figure 12 that make Theorem 1 hold: `ρ.f` with `f` final is
        /// the same lock as the object in that field, and an `in_sync` releases its lock only if the lock
        /// was free before. Source programs have the same types as under `EveryState`.
        #[show("repaired")]
        Repaired,
    }

    fn every_branch_defined(a: Effect) -> bool {
        match a {
            Basic(k) => defined(k),
            If(_, yes, no) => every_branch_defined(yes) && every_branch_defined(no),
        }
    }

    /// Whether a whole thread may have this effect. `CN` is the greatest effect that is defined.
    fn can_run(r: Reading, a: Effect) -> bool {
        if r == AtStart { defined(under(a, Set::new())) } else { a <= Basic(CN) }
    }

    /// The addresses come before the variables, in no order. `finals` has the values of final
    /// fields, and is empty unless the reading is `Repaired`.
    #[show("{objects}, {finals}, [{variables:, }]")]
    struct Env {
        objects: Map<Address, Type>,
        finals: Map<Address, Map<Slot, Term>>,
        variables: List<Binding>,
    }

    #[show("ε")]
    fn no_env() -> Env { Env(Map::new(), Map::new(), []) }

    #[show("{env}, {more}")]
    fn extended(env: Env, more: List<Binding>) -> Env {
        Env { variables: [..env.variables, ..more], ..env }
    }

    /// Every type but `int`.
    fn reference_types(p: Program) -> List<Type> {
        class_names(p).flat_map(|name| [Class(name), Array(name)])
    }

    #[show("{p} ⊢ {c}")]
    judgment is_type(p: Program, c: Type) {
        rule ClassName {
            c == Int || reference_types(p).contains(c),
            -------------------------------------------
            is_type(p, c)
        }
    }

    #[show("{p} ⊢ {env}")]
    judgment is_env(p: Program, env: Env) {
        /// [ENV EMPTY], and then [ENV ADDR] for each address.
        rule EnvAddr {
            for (rho, c) in objects { c != Int, is_type(p, c) },
            ----------------------------------------------------
            is_env(p, Env(objects, finals, []))
        }
        rule EnvX {
            is_env(p, Env(objects, finals, earlier)),
            is_type(p, c),
            earlier.all(|it| it.name != x),
            -----------------------------------------------------------
            is_env(p, Env(objects, finals, [..earlier, Binding(c, x)]))
        }
    }

    /// An expression as a lock. The paper lets any functional expression be one. Here a lock is a
    /// path: a variable or a value, then reads of fields. A functional `let`, `if` or call is `Other`.
    fn lock_of(e: Term) -> Lock {
        match e {
            Var(x) => Var(x),
            Null => Null,
            At(rho) => Object(rho),
            Get(object, NoYield, f, None) => Read(lock_of(object), f),
            _ => Other,
        }
    }

    /// The types that a path has with the effect `AF`.
    fn path_types(p: Program, env: Env, lock: Lock) -> List<Type> {
        match lock {
            Var(x) => env.variables.filter(|it| it.name == x).map(|it| it.ty),
            Null => reference_types(p),
            Object(rho) => match env.objects.get(rho) { Some(c) => [c], None => [] },
            Read(object, f) => path_types(p, env, object)
                .flat_map(|c| fields_of(p, c).filter(|it| it.name == f && it.kind == Final).map(|it| it.ty)),
            Other => [],
        }
    }

    /// [LOCK EXP] again, as a function, since [LIFT BAD LOCK] negates it in the middle of a derivation.
    #[show("{p}; {env} ⊢lock {lock}")]
    fn is_valid(p: Program, env: Env, lock: Lock) -> bool {
        path_types(p, env, lock).any(|c| c != Int)
    }

    fn valid_locks(p: Program, env: Env, a: Effect) -> Set<Lock> {
        match a {
            Basic(_) => Set::new(),
            If(lock, yes, no) => {
                let inner = valid_locks(p, env, yes).union(valid_locks(p, env, no));
                if is_valid(p, env, lock) { inner.insert(lock) } else { inner }
            }
        }
    }

    /// [AT BASE] and [AT COND].
    #[show("{p}; {env} ⊢ {a}")]
    fn is_effect(p: Program, env: Env, a: Effect) -> bool {
        well_formed(a, valid_locks(p, env, a))
    }

    /// A lock with each final field that `env` knows replaced by its value.
    fn resolve(env: Env, lock: Lock) -> Lock {
        match lock {
            Read(object, f) => match resolve(env, object) {
                Object(rho) => match env.finals.get(rho).unwrap_or(Map::new()).get(Named(f)) {
                    Some(v) => lock_of(v),
                    None => Read(Object(rho), f),
                },
                other => Read(other, f),
            },
            _ => lock,
        }
    }

    fn resolve_effect(env: Env, a: Effect) -> Effect {
        match a {
            Basic(_) => a,
            If(lock, yes, no) => If(resolve(env, lock), resolve_effect(env, yes), resolve_effect(env, no)),
        }
    }

    /// The lifting judgment of Figure 4.
    #[show("{p}; {env} ⊢ {a} ↑")]
    fn lifted(p: Program, env: Env, a: Effect) -> Effect {
        let resolved = resolve_effect(env, a);
        lift(resolved, valid_locks(p, env, resolved))
    }

    /// `a` with expressions put for variables, and then lifted.
    #[show("{p}; {env} ⊢ ({a})[{xs:, } := {es:, }] ↑")]
    fn instance(p: Program, env: Env, a: Effect, xs: List<Name>, es: List<Term>) -> Effect {
        if a is Basic(_) { a } else { lifted(p, env, subst_effect(a, xs.zip(es.map(|e| lock_of(e))))) }
    }
}
