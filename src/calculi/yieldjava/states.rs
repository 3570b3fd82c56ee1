obligato::calculus! {
    //! The types of run-time states (Figure 12).
    part of yieldjava;

    fn final_slots(p: Program, it: Instance) -> Map<Slot, Term> {
        let finals = fields_of(p, it.class).filter(|field| field.kind == Final).map(|field| Named(field.name));
        it.slots.filter(|(slot, _)| finals.contains(slot))
    }

    fn classes_in(heap: Heap) -> Map<Address, Type> {
        heap.map_values(|it| it.class)
    }

    /// The environment of a state's objects.
    #[show("E[{r}]({p}, {heap})")]
    fn env_of(r: Reading, p: Program, heap: Heap) -> Env {
        let finals = if r == Repaired { heap.map_values(|it| final_slots(p, it)) } else { Map::new() };
        Env(classes_in(heap), finals, [])
    }

    #[show("{p}; {env} ⊢[{r}] {thread}")]
    judgment typed_thread(r: Reading, p: Program, env: Env, thread: ThreadState) {
        rule ThreadOk {
            typed(r, p, env, e) -> (c, a),
            can_run(r, a),
            -----------------------------------
            typed_thread(r, p, env, Running(e))
        }
        rule ThreadReady {
            typed(r, p, env, e) -> (c, a),
            can_run(r, a),
            ---------------------------------
            typed_thread(r, p, env, Ready(e))
        }
        rule ThreadWrong { typed_thread(r, p, env, Wrong) }
    }

    #[show("{p}; {env} ⊢[{r}] {it}")]
    judgment typed_object(r: Reading, p: Program, env: Env, it: Instance) {
        rule Object {
            slots.len() == fields_of(p, Class(c)).len(),
            for field in fields_of(p, Class(c)) {
                slots.get(Named(field.name)) == Some(v),
                v is Value,
                typed(r, p, env, v) -> (field.ty, a),
            },
            ----------------------------------------------------------
            typed_object(r, p, env, Instance(Class(c), slots, holder))
        }
        /// Not in the paper.
        rule Array {
            slots.all(|(slot, v)| slot is Element(_) && v is Value),
            for (slot, v) in slots { typed(r, p, env, v) -> (Class(c), a) },
            ----------------------------------------------------------------
            typed_object(r, p, env, Instance(Array(c), slots, holder))
        }
    }

    #[show("{p} ⊢[{r}] {s}")]
    judgment typed_state(r: Reading, p: Program, s: State) {
        rule State {
            env == env_of(r, p, heap),
            is_env(p, env),
            for (t, thread) in threads { typed_thread(r, p, env, thread) },
            for (rho, it) in heap { typed_object(r, p, env, it) },
            typed_program(r, p),
            ---------------------------------------------------------------
            typed_state(r, p, State(heap, threads))
        }
    }
}
