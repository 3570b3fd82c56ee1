obligato::calculus! {
    //! The operational semantics (Figures 7 and 8).
    part of write_keys;

    atom KeyName;

    enum Key {
        /// The key of a field's first value, which every thread knows.
        #[show("0")]
        Initial,
        #[show("{0}")]
        Issued(KeyName),
    }

    /// μ: the keys and the value of each field of each object.
    type Memory = Map<(Object, Field), (Set<Key>, Object)>;

    /// κ: the keys that each thread knows.
    type Knowledge = Map<Object, Set<Key>>;

    #[show("({memory}; {threads}; {knowledge})")]
    struct State { memory: Memory, threads: Map<Object, Term>, knowledge: Knowledge }

    subset Reference: Term = Ref(_);

    /// The paper's `T`. It prints no context for `join`, without which only a literal could be joined.
    context Eval: Term =
        | hole
        | Read(Eval, _)
        | Write(Eval, _, _)
        | Write(Reference, _, Eval)
        | Call(_, [..Reference, Eval, ..])
        | Let(_, Eval, _)
        | Then(Eval, _)
        | If(Eval, _, _)
        | Join(Eval)
        | Synch(Eval, _)
        | Hold(_, Eval)
        | And(Eval, _)
        | Not(Eval)
        | Equal(Eval, _)
        | Equal(Reference, Eval);

    /// Which rule a step used, as far as happens-before cares.
    enum Event {
        Silent,
        Access { place: (Object, Field), writes: bool },
        /// A volatile write, or a release.
        Publish((Object, Field)),
        /// A volatile read, or an acquire.
        Receive((Object, Field)),
        Forked(Object),
        Joined(Object),
    }

    /// How a write picks its key.
    enum Keys {
        /// Any key, as in the paper.
        #[show("any")]
        Arbitrary,
        /// Always a new one, which leaves far fewer states and hides no fault of a program that has
        /// no key error: see `new_keys_suffice`.
        #[show("unique")]
        AlwaysNew,
    }

    /// Each key is new, or is known to the thread that first used it.
    #[show("{w} is a choice of {keys} key in {s}")]
    judgment picks(keys: Keys, s: State) -> (w: Key) {
        rule New(name: KeyName) {
            fresh(name),
            ------------------------------
            picks(keys, s) -> Issued(name)
        }
        rule Old {
            s.knowledge.get(p) == Some(known),
            known.contains(w),
            ----------------------------------
            picks(Arbitrary, s) -> w
        }
    }

    #[show("{s}.κ({p})")]
    fn known_to(s: State, p: Object) -> Set<Key> {
        s.knowledge.get(p).unwrap_or(Set::new())
    }

    #[show("{s}[{p} ↦∪ {keys}]")]
    fn learn(s: State, p: Object, keys: Set<Key>) -> State {
        State { knowledge: s.knowledge.insert(p, known_to(s, p).union(keys)), ..s }
    }

    #[show("{s}[({o}, {f}) ↦ ({keys}, {value})]")]
    fn store(s: State, o: Object, f: Field, keys: Set<Key>, value: Object) -> State {
        State { memory: s.memory.insert((o, f), (keys, value)), ..s }
    }

    fn allocate(s: State, o: Object, fields: List<Field>) -> State {
        fields.fold(s, |so_far, f| store(so_far, o, f, Set::from([Initial]), Null))
    }

    fn distinct(fields: List<Field>) -> bool {
        match fields {
            [] => true,
            [first, ..rest] => !rest.contains(first) && distinct(rest),
        }
    }

    /// Figure 7: the steps that leave the state alone.
    #[show("{t} →[{g}] {next}")]
    #[latex("{t} \\xrightarrow{{g}} {next}")]
    judgment simplifies(g: Program, t: Term) -> (next: Term) {
        rule ECall(args: List<Reference>) {
            g.contains(Procedure(m, names, body)),
            names.len() == args.len(),
            ------------------------------------------------------------
            simplifies(g, Call(m, args)) -> subst_all(body, names.zip(args))
        }
        rule ELet {
            simplifies(g, Let(x, Ref(o), e)) -> subst(e, x, Ref(o))
        }
        /// `ELet`, for an unused name.
        rule EThen {
            simplifies(g, Then(Ref(o), e)) -> e
        }
        rule EIfTrue {
            simplifies(g, If(True, yes, no)) -> yes
        }
        rule EIfFalse {
            simplifies(g, If(Not(True), yes, no)) -> no
        }
        rule EWhile {
            simplifies(g, While(c, e)) -> If(c, Then(e, While(c, e)), Ref(Null))
        }
        rule ENotNotTrue {
            simplifies(g, Not(Not(True))) -> True
        }
        rule EAndTrue {
            simplifies(g, And(True, c)) -> c
        }
        rule EAndFalse {
            simplifies(g, And(Not(True), c)) -> Not(True)
        }
        rule EEqualTrue {
            simplifies(g, Equal(Ref(o), Ref(o))) -> True
        }
        rule EEqualFalse {
            o1 != o2,
            -------------------------------------------------
            simplifies(g, Equal(Ref(o1), Ref(o2))) -> Not(True)
        }
    }

    /// Figure 8: an action of thread `p`.
    #[show("{keys}, {g} ⊢ ({s}; {t}) →[{p}, {event}] ({after}; {next})")]
    judgment acts(keys: Keys, g: Program, s: State, p: Object, t: Term) -> (event: Event, after: State, next: Term) {
        rule EPure {
            simplifies(g, t) -> next,
            -------------------------------------------
            acts(keys, g, s, p, t) -> (Silent, s, next)
        }
        rule ENew(a: Address) {
            fresh(a),
            distinct([Lock, ..fields]),
            ----------------------------------------------------------------------------------------
            acts(keys, g, s, p, New(fields)) -> (Silent, allocate(s, At(a), [Lock, ..fields]), Ref(At(a)))
        }
        rule ERead {
            s.memory.get((o, Normal(f))) == Some((last, value)),
            last.is_subset(known_to(s, p)),
            ----------------------------------------------------------------------------------------
            acts(keys, g, s, p, Read(Ref(o), Normal(f))) -> (Access((o, Normal(f)), false), s, Ref(value))
        }
        rule EWrite {
            s.memory.get((o, Normal(f))) == Some((last, _)),
            last.is_subset(known_to(s, p)),
            picks(keys, s) -> w,
            after == learn(store(s, o, Normal(f), Set::from([w]), value), p, Set::from([w])),
            ----------------------------------------------------------------------------------------
            acts(keys, g, s, p, Write(Ref(o), Normal(f), Ref(value))) -> (Access((o, Normal(f)), true), after, Ref(value))
        }
        rule EReadV {
            s.memory.get((o, Volatile(f))) == Some((published, value)),
            ----------------------------------------------------------------------------------------
            acts(keys, g, s, p, Read(Ref(o), Volatile(f))) -> (Receive((o, Volatile(f))), learn(s, p, published), Ref(value))
        }
        rule EWriteV {
            s.memory.get((o, Volatile(f))) == Some((published, _)),
            after == store(s, o, Volatile(f), published.union(known_to(s, p)), value),
            ----------------------------------------------------------------------------------------
            acts(keys, g, s, p, Write(Ref(o), Volatile(f), Ref(value))) -> (Publish((o, Volatile(f))), after, Ref(value))
        }
        rule EFork(a: Address) {
            fresh(a),
            started == State { threads: s.threads.insert(At(a), e), ..allocate(s, At(a), [Lock]) },
            ----------------------------------------------------------------------------------------
            acts(keys, g, s, p, Fork(e)) -> (Forked(At(a)), learn(started, At(a), known_to(s, p)), Ref(At(a)))
        }
        rule EJoin {
            s.threads.get(q) == Some(Ref(o)),
            ----------------------------------------------------------------------------------
            acts(keys, g, s, p, Join(Ref(q))) -> (Joined(q), learn(s, p, known_to(s, q)), Ref(o))
        }
        rule EReEnter {
            s.memory.get((o, Lock)) == Some((Set::new(), p)),
            ------------------------------------------------------
            acts(keys, g, s, p, Synch(Ref(o), e)) -> (Silent, s, e)
        }
        rule EAcquire {
            s.memory.get((o, Lock)) == Some((released, Null)),
            !released.is_empty(),
            after == learn(store(s, o, Lock, Set::new(), p), p, released),
            ----------------------------------------------------------------------------
            acts(keys, g, s, p, Synch(Ref(o), e)) -> (Receive((o, Lock)), after, Hold(o, e))
        }
        rule ERelease {
            s.memory.get((o, Lock)) == Some((Set::new(), p)),
            after == store(s, o, Lock, known_to(s, p), Null),
            ----------------------------------------------------------------------------------
            acts(keys, g, s, p, Hold(o, Ref(value))) -> (Publish((o, Lock)), after, Ref(value))
        }
    }

    /// A step, with the thread that took it and what it did.
    #[show("{keys}, {g} ⊢ {s} →[{p}, {event}] {next}")]
    judgment thread_step(keys: Keys, g: Program, s: State) -> (p: Object, event: Event, next: State) {
        rule Eval(ctx: Eval) {
            s.threads.get(p) == Some(ctx[t]),
            acts(keys, g, s, p, t) -> (event, after, t2),
            ---------------------------------------------------------------------------------------------
            thread_step(keys, g, s) -> (p, event, State { threads: after.threads.insert(p, ctx[t2]), ..after })
        }
    }

    #[show("{keys}, {g} ⊢ {s} → {next}")]
    judgment step(keys: Keys, g: Program, s: State) -> (next: State) {
        rule Step {
            thread_step(keys, g, s) -> (p, event, next),
            --------------------------------------------
            step(keys, g, s) -> next
        }
    }

    /// §5: null is the one object and the one thread, and it calls `main`.
    #[show("I")]
    fn initial() -> State {
        "({(null, Lock) ↦ ({0}, null)}; {null ↦ main()}; {null ↦ {0}})"
    }
}
