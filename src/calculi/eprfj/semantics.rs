obligato::calculus! {
    //! Reduction, and the types of states. The rules that the paper takes over unchanged from Abadi,
    //! Flanagan and Freund's *Types for Safe Locking* are reconstructed from the proof of Lemma 13.
    part of eprfj;

    /// An object. Thread `holder` has entered its lock `depth` times; both are 0 if it is free.
    #[show("{fields}^({holder}, {depth}) {class}")]
    struct Instance { fields: Map<FieldName, Term>, holder: Nat, depth: Nat, class: Type }

    type Store = Map<Address, Instance>;

    #[show("⟨{store}, {threads: ∥ }⟩")]
    struct State { store: Store, threads: List<Term> }

    context Eval: Term =
        | hole
        | Get(Eval, _)
        | Assign(Eval, _, _)
        | Assign(Value, _, Eval)
        | Let(_, _, Eval, _)
        | Invoke(Eval, _, _, _)
        | Invoke(Value, _, _, [..Value, Eval, ..])
        | Fork(Eval)
        | InSync(_, Eval);

    /// [INIT OBJECT].
    fn first_values(classes: Classes, c: Type) -> Map<FieldName, Term> {
        Map::from(fields_of(classes, c, Null).map(|field| match field {
            Guarded { name, first, .. } | Constant { name, first, .. } => (name, first),
        }))
    }

    /// Thread `k` reduces a redex, and perhaps starts a thread.
    #[show("{classes} ⊢ ⟨{store}, {e}⟩ →[{k}] ⟨{after}, {next}, {started}⟩")]
    judgment reduces(classes: Classes, k: Nat, store: Store, e: Term) -> (after: Store, next: Term, started: List<Term>) {
        rule RedNew(p: Address) {
            fresh(p),
            ------------------------------------------------------------------------------------------------
            reduces(classes, k, store, New(c)) -> (store.insert(p, Instance(first_values(classes, c), 0, 0, c)), At(p), [])
        }
        rule RedRead {
            store.get(p) == Some(Instance(fields, _, _, _)),
            fields.get(f) == Some(v),
            ------------------------------------------------------
            reduces(classes, k, store, Get(At(p), f)) -> (store, v, [])
        }
        rule RedAssign(v: Value) {
            store.get(p) == Some(Instance(fields, i, j, c)),
            ------------------------------------------------------------------------------------------------
            reduces(classes, k, store, Assign(At(p), f, v)) -> (store.insert(p, Instance(fields.insert(f, v), i, j, c)), v, [])
        }
        rule RedLet(v: Value) {
            reduces(classes, k, store, Let(t, x, v, body)) -> (store, subst(body, x, v), [])
        }
        rule RedInvoke(args: List<Value>) {
            store.get(p) == Some(Instance(_, _, _, c)),
            method_of(classes, c, m) == Some(method),
            method.arguments.len() == args.len() + 1,
            body == subst_all(method.body, method.arguments.map(|it| it.name).zip([At(p), ..args])),
            ------------------------------------------------------------------------------------------------
            reduces(classes, k, store, Invoke(At(p), m, owners, args)) -> (store, term_at(body, method.formals.zip(owners)), [])
        }
        rule RedSync {
            store.get(p) == Some(Instance(fields, i, j, c)),
            i == 0 || i == k,
            ------------------------------------------------------------------------------------------------
            reduces(classes, k, store, Sync(At(p), e)) -> (store.insert(p, Instance(fields, k, j + 1, c)), InSync(p, e), [])
        }
        rule RedInSync(v: Value) {
            store.get(p) == Some(Instance(fields, k, 1, c)),
            ------------------------------------------------------------------------------------------------
            reduces(classes, k, store, InSync(p, v)) -> (store.insert(p, Instance(fields, 0, 0, c)), v, [])
        }
        rule RedInSyncNested(v: Value) {
            store.get(p) == Some(Instance(fields, k, j, c)),
            j > 1,
            ------------------------------------------------------------------------------------------------
            reduces(classes, k, store, InSync(p, v)) -> (store.insert(p, Instance(fields, k, j - 1, c)), v, [])
        }
        rule RedFork {
            store.get(p) == Some(Instance(_, _, _, c)),
            method_of(classes, c, MethodName("run")) == Some(run),
            ------------------------------------------------------------------------------------------------
            reduces(classes, k, store, Fork(At(p))) -> (store, IntValue(0), [Invoke(At(p), run.name, all_self(run), [])])
        }
    }

    #[show("{classes} ⊢ {s} → {next}")]
    judgment step(classes: Classes, s: State) -> (next: State) {
        rule Step(ctx: Eval) {
            reduces(classes, before.len() + 1, store, e) -> (store2, e2, started),
            ------------------------------------------------------------------------------------------------
            step(classes, State(store, [..before, ctx[e], ..after])) -> State(store2, [..before, ctx[e2], ..after, ..started])
        }
    }

    fn start(program: Program) -> State {
        State(Map::new(), [program.main])
    }

    #[show("{e} accesses @{p}.{f}, writing: {writes}")]
    judgment accesses(e: Term) -> (p: Address, f: FieldName, writes: bool) {
        rule Read(ctx: Eval) { accesses(ctx[Get(At(p), f)]) -> (p, f, false) }
        rule Write(ctx: Eval, v: Value) { accesses(ctx[Assign(At(p), f, v)]) -> (p, f, true) }
    }

    #[show("{s} has conflicting accesses")]
    judgment conflicts(s: State) {
        rule Conflict {
            accesses(e1) -> (p, f, writes1),
            accesses(e2) -> (p, f, writes2),
            writes1 || writes2,
            --------------------------------------------------------------
            conflicts(State(store, [..before, e1, ..between, e2, ..after]))
        }
    }

    #[show("{program} has a race")]
    judgment has_race(program: Program) {
        rule Race {
            step*(program.classes, start(program)) -> s,
            conflicts(s),
            -----------------
            has_race(program)
        }
    }

    /// The environment that lists the objects of `store`, in some order.
    #[show("{env} lists {store}")]
    judgment lists(store: Store) -> (env: Env) {
        rule Empty {
            store.is_empty(),
            ------------------
            lists(store) -> []
        }
        /// An object comes after those that its class mentions.
        rule Object {
            store.get(p) == Some(it),
            rest == store.remove(p),
            rest.all(|(_, other)| !occurs(p, other.class)),
            lists(rest) -> env,
            --------------------------------------------
            lists(store) -> [..env, Object(it.class, p)]
        }
    }

    /// [VAL OBJECT] and [VAL SUBCLASS].
    #[show("{classes}; {env}; {p} ⊢ {it}")]
    judgment typed_instance(classes: Classes, env: Env, p: Address, it: Instance) {
        rule ValSubclass {
            declared == fields_of(classes, c, At(p)),
            fields.keys() == Set::from(declared.map(|field| field_name(field))),
            for field in declared {
                field == Guarded(t, f, _, _) || field == Constant(t, f, _),
                fields.get(f) == Some(v),
                v is Value,
                typed(classes, env, [], v) -> t,
            },
            -------------------------------------------------------
            typed_instance(classes, env, p, Instance(fields, i, j, c))
        }
    }

    #[show("{classes} ⊢ {store} : {env}")]
    judgment typed_store(classes: Classes, store: Store) -> (env: Env) {
        rule Store {
            typed_classes(classes),
            lists(store) -> env,
            extends_env(classes, [], env),
            for (p, it) in store { typed_instance(classes, env, p, it) },
            ------------------------------------------------------------
            typed_store(classes, store) -> env
        }
    }

    #[show("{classes} ⊢ {s} : {env}")]
    judgment typed_state(classes: Classes, s: State) -> (env: Env) {
        rule State {
            !threads.is_empty(),
            typed_store(classes, store) -> env,
            for e in threads { typed(classes, env, [], e) -> t },
            ----------------------------------------------------
            typed_state(classes, State(store, threads)) -> env
        }
    }

    #[show("{e} is in the critical section of @{p}")]
    judgment critical(e: Term) -> (p: Address) {
        rule InSync(ctx: Eval) { critical(ctx[InSync(p, body)]) -> p }
    }

    /// The paper's `⊢cs`, for threads numbered from `k`: each is inside a lock just as often as the
    /// store says.
    fn locks_agree(store: Store, threads: List<Term>, k: Nat) -> bool {
        match threads {
            [] => true,
            [e, ..rest] => {
                sections(e).all(|p| store.contains_key(p))
                    && store.all(|(p, it)| {
                        (it.holder == 0) == (it.depth == 0)
                            && sections(e).filter(|q| q == p).len() == if it.holder == k { it.depth } else { 0 }
                    })
                    && locks_agree(store, rest, k + 1)
            }
        }
    }

    #[show("⊢cs {s}")]
    fn excludes(s: State) -> bool {
        locks_agree(s.store, s.threads, 1) && s.store.all(|(_, it)| it.holder <= s.threads.len())
    }
}
