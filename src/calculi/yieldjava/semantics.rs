obligato::calculus! {
    //! The preemptive and the cooperative semantics (§A.1 and Figure 11). The program never changes,
    //! so it stands beside the state. The paper has no reductions for §6; those here are the obvious ones.
    part of yieldjava;

    atom Thread;

    /// A field of an object, or a place in an array.
    enum Slot {
        #[show("{0}")]
        Named(FieldName),
        #[show("{0}")]
        Element(Nat),
    }

    /// An object has its class, which the paper reads off its address, and the thread that holds its lock.
    #[show("{class} {slots}^({holder:})")]
    struct Instance { class: Type, slots: Map<Slot, Term>, holder: Option<Thread> }

    type Heap = Map<Address, Instance>;

    enum ThreadState {
        #[show("{0}")]
        Running(Term),
        #[show("ready {0}")]
        Ready(Term),
        #[show("wrong")]
        Wrong,
    }

    #[show("⟨{heap}, {threads}⟩")]
    struct State { heap: Heap, threads: Map<Thread, ThreadState> }

    context Eval: Term =
        | hole
        | New(_, [..Value, Eval, ..])
        | Get(Eval, _, _, _)
        | Assign(Eval, _, _, _, _)
        | Assign(Value, _, _, _, Eval)
        | Invoke(Eval, _, _, _, _)
        | Invoke(Value, _, _, _, [..Value, Eval, ..])
        | Let(_, Eval, _)
        | Then(Eval, _)
        | If(Eval, _, _)
        | Sync(Eval, _, _)
        | InSync(_, Eval)
        | Index(Eval, _, _)
        | Index(Value, Eval, _)
        | AssignIndex(Eval, _, _, _)
        | AssignIndex(Value, Eval, _, _)
        | AssignIndex(Value, Value, _, Eval);

    /// The locks that are held at the hole.
    #[show("locks({ctx})")]
    fn locks_at(ctx: Eval) -> Set<Lock> {
        match ctx {
            Hole => Set::new(),
            InSync(rho, inner) => locks_at(inner).insert(Object(rho)),
            New(_, _, inner, _) | Get(inner, _, _, _) | Assign1(inner, _, _, _, _) | Assign2(_, _, _, _, inner)
            | Invoke1(inner, _, _, _, _) | Invoke2(_, _, _, _, _, inner, _) | Let(_, inner, _) | Then(inner, _)
            | If(inner, _, _) | Sync(inner, _, _) | Index1(inner, _, _) | Index2(_, inner, _)
            | AssignIndex1(inner, _, _, _) | AssignIndex2(_, inner, _, _)
            | AssignIndex3(_, _, _, inner) => locks_at(inner),
        }
    }

    fn elements(values: List<Term>, from: Nat) -> List<(Slot, Term)> {
        match values {
            [] => [],
            [v, ..rest] => [(Element(from), v), ..elements(rest, from + 1)],
        }
    }

    fn allocate(p: Program, c: Type, values: List<Term>) -> Instance {
        let slots = match c {
            Array(_) => elements(values, 0),
            _ => fields_of(p, c).map(|field| Named(field.name)).zip(values),
        };
        Instance(c, Map::from(slots), None)
    }

    fn written(it: Instance, slot: Slot, v: Term) -> Instance {
        Instance { slots: it.slots.insert(slot, v), ..it }
    }

    /// The rules of Figure 11 that replace a redex of thread `t`, without their context.
    #[show("{p} ⊢ ⟨{heap}, {e}⟩ →[{t}] ⟨{after}, {next}⟩")]
    judgment reduces(p: Program, t: Thread, heap: Heap, e: Term) -> (after: Heap, next: Term) {
        rule RedRead {
            heap.get(rho) == Some(Instance(_, slots, _)),
            slots.get(Named(f)) == Some(v),
            --------------------------------------------------------------
            reduces(p, t, heap, Get(At(rho), gamma, f, sharp)) -> (heap, v)
        }
        rule RedWrite(v: Value) {
            heap.get(rho) == Some(it),
            after == heap.insert(rho, written(it, Named(f), v)),
            ---------------------------------------------------------------------
            reduces(p, t, heap, Assign(At(rho), gamma, f, sharp, v)) -> (after, v)
        }
        /// With a `#`, this is [RED INVOKE COMPOUND].
        rule RedInvoke(args: List<Value>) {
            heap.get(rho) == Some(Instance(c, _, _)),
            method_of(p, c, m) == Some(method),
            method.parameters.len() == args.len(),
            body == subst_all(method.body, bound_names(method).zip([At(rho), ..args])),
            ---------------------------------------------------------------------------
            reduces(p, t, heap, Invoke(At(rho), gamma, m, sharp, args)) -> (heap, body)
        }
        rule RedNew(rho: Address, args: List<Value>) {
            c is Array(_) || fields_of(p, c).len() == args.len(),
            fresh(rho),
            --------------------------------------------------------------------------------------
            reduces(p, t, heap, New(c, args)) -> (heap.insert(rho, allocate(p, c, args)), At(rho))
        }
        rule RedSync {
            heap.get(rho) == Some(Instance(c, slots, None)),
            after == heap.insert(rho, Instance(c, slots, Some(t))),
            ----------------------------------------------------------------------
            reduces(p, t, heap, Sync(At(rho), gamma, e)) -> (after, InSync(rho, e))
        }
        rule RedSyncReentrant {
            heap.get(rho) == Some(Instance(_, _, Some(t))),
            --------------------------------------------------------
            reduces(p, t, heap, Sync(At(rho), gamma, e)) -> (heap, e)
        }
        rule RedInSync(v: Value) {
            heap.get(rho) == Some(Instance(c, slots, Some(t))),
            --------------------------------------------------------------------------------------
            reduces(p, t, heap, InSync(rho, v)) -> (heap.insert(rho, Instance(c, slots, None)), v)
        }
        rule RedLet(v: Value) { reduces(p, t, heap, Let(x, v, e)) -> (heap, subst(e, x, v)) }
        rule RedThen(v: Value) { reduces(p, t, heap, Then(v, e)) -> (heap, e) }
        rule RedIfNonNull(v: Value) {
            v != Null,
            ------------------------------------------------
            reduces(p, t, heap, If(v, e2, e3)) -> (heap, e2)
        }
        rule RedIfNull { reduces(p, t, heap, If(Null, e2, e3)) -> (heap, e3) }
        rule RedWhile { reduces(p, t, heap, While(e1, e2)) -> (heap, If(e1, Then(e2, While(e1, e2)), Null)) }
        rule RedArrayRead {
            heap.get(rho) == Some(Instance(_, slots, _)),
            slots.get(Element(n)) == Some(v),
            ---------------------------------------------------------------
            reduces(p, t, heap, Index(At(rho), Num(n), sharp)) -> (heap, v)
        }
        rule RedArrayWrite(v: Value) {
            heap.get(rho) == Some(it),
            it.slots.contains_key(Element(n)),
            after == heap.insert(rho, written(it, Element(n), v)),
            -------------------------------------------------------------------------
            reduces(p, t, heap, AssignIndex(At(rho), Num(n), sharp, v)) -> (after, v)
        }
    }

    subset NullUse: Term =
        | Get(Null, _, _, _)
        | Assign(Null, _, _, _, Value)
        | Invoke(Null, _, _, _, [..Value])
        | Sync(Null, _, _)
        | Index(Null, Value, _)
        | AssignIndex(Null, Value, _, Value);

    /// A use of `null`, or of an index out of bounds.
    fn is_error(heap: Heap, e: Term) -> bool {
        match e {
            Index(At(rho), Num(n), _) | AssignIndex(At(rho), Num(n), _, At(_) | Null) => match heap.get(rho) {
                Some(it) => !it.slots.contains_key(Element(n)),
                None => false,
            },
            _ => e is NullUse,
        }
    }

    /// The forms that a rule can reduce.
    subset Redex: Term =
        | Get(Value, _, _, _) | Assign(Value, _, _, _, Value) | Invoke(Value, _, _, _, [..Value])
        | New(_, [..Value]) | Sync(Value, _, _) | InSync(_, Value) | Fork(_)
        | Let(_, Value, _) | Then(Value, _) | If(Value, _, _) | While(_, _)
        | Index(Value, Value, _) | AssignIndex(Value, Value, _, Value);

    #[show("{whole} = {ctx}[{e}]")]
    judgment splits(whole: Term) -> (ctx: Eval, e: Term) {
        rule Split(ctx: Eval, e: Redex) { splits(ctx[e]) -> (ctx, e) }
    }

    #[show("{p} ⊢ {s} →[{t}] {next}")]
    judgment thread_step(p: Program, s: State) -> (t: Thread, next: State) {
        rule Red {
            threads.get(t) == Some(Running(whole)),
            splits(whole) -> (ctx, e),
            reduces(p, t, heap, e) -> (after, next),
            ------------------------------------------------------------------------------------------------
            thread_step(p, State(heap, threads)) -> (t, State(after, threads.insert(t, Running(ctx[next]))))
        }
        /// The new thread's name is not even that of a lock's holder, as the proof of Theorem 2 assumes.
        rule RedFork(child: Thread) {
            threads.get(t) == Some(Running(whole)),
            splits(whole) -> (ctx, Fork(e)),
            fresh(child),
            after == threads.insert(t, Running(ctx[Null])).insert(child, Ready(e)),
            -----------------------------------------------------------------------
            thread_step(p, State(heap, threads)) -> (t, State(heap, after))
        }
        rule RedReady {
            threads.get(t) == Some(Ready(e)),
            ---------------------------------------------------------------------------------------
            thread_step(p, State(heap, threads)) -> (t, State(heap, threads.insert(t, Running(e))))
        }
        rule RedWrong {
            threads.get(t) == Some(Running(whole)),
            splits(whole) -> (ctx, e),
            is_error(heap, e),
            ----------------------------------------------------------------------------------
            thread_step(p, State(heap, threads)) -> (t, State(heap, threads.insert(t, Wrong)))
        }
    }

    /// An operation that has a yield mark and is about to be done.
    subset YieldPoint: Term =
        | Get(At(_), Yield, _, _)
        | Assign(At(_), Yield, _, _, Value)
        | Sync(At(_), Yield, _)
        | Invoke(At(_), Yield, _, _, [..Value])
        | Index(At(_), Value, Some(_))
        | AssignIndex(At(_), Value, Some(_), Value);

    #[show("{thread} is yielding")]
    judgment yielding(thread: ThreadState) {
        rule NotStarted { yielding(Ready(e)) }
        rule Finished(v: Value) { yielding(Running(v)) }
        rule GoneWrong { yielding(Wrong) }
        rule AtMark(ctx: Eval, e: YieldPoint) { yielding(Running(ctx[e])) }
    }

    #[show("{p} ⊢ {s} → {next}")]
    judgment preemptive(p: Program, s: State) -> (next: State) {
        rule Preemptive {
            thread_step(p, s) -> (t, next),
            -------------------------------
            preemptive(p, s) -> next
        }
    }

    #[show("{p} ⊢ {s} →c {next}")]
    judgment cooperative(p: Program, s: State) -> (next: State) {
        rule Cooperative {
            thread_step(p, s) -> (t, next),
            for (other, thread) in s.threads.remove(t) { yielding(thread) },
            ----------------------------------------------------------------
            cooperative(p, s) -> next
        }
    }

    /// One thread, about to run `main`.
    fn start(main: Term) -> State {
        State(Map::new(), Map::from([(Thread("main"), Ready(main))]))
    }
}
