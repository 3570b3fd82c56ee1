obligato::calculus! {
    //! Three ways to say that a program is unsafe (§6).
    part of write_keys;

    #[show("{e} is about to access {o}.{f}, writing: {writes}")]
    judgment about_to_access(e: Term) -> (o: Object, f: FieldName, writes: bool) {
        rule Read(ctx: Eval) {
            about_to_access(ctx[Read(Ref(o), Normal(f))]) -> (o, f, false)
        }
        rule Write(ctx: Eval) {
            about_to_access(ctx[Write(Ref(o), Normal(f), Ref(value))]) -> (o, f, true)
        }
    }

    #[show("a thread of {s} lacks a key")]
    judgment lacks_key(s: State) {
        rule Lacks {
            s.threads.get(p) == Some(e),
            about_to_access(e) -> (o, f, _),
            s.memory.get((o, Normal(f))) == Some((last, _)),
            !last.is_subset(known_to(s, p)),
            --------------------------------
            lacks_key(s)
        }
    }

    /// Definition 6.2.
    #[show("{g} has a write-key error with {keys} keys")]
    judgment key_error(keys: Keys, g: Program) {
        rule KeyError {
            step*(keys, g, initial()) -> s,
            lacks_key(s),
            -------------------------------
            key_error(keys, g)
        }
    }

    /// Definition 6.3, for two threads; and whether the field exists.
    #[show("two threads of {s} conflict on a field that exists: {allocated}")]
    judgment conflict(s: State) -> (allocated: bool) {
        rule Conflict {
            s.threads.get(p1) == Some(e1),
            about_to_access(e1) -> (o, f, true),
            s.threads.get(p2) == Some(e2),
            p1 != p2,
            about_to_access(e2) -> (o, f, _),
            -------------------------------------------------
            conflict(s) -> s.memory.contains_key((o, Normal(f)))
        }
    }

    /// Definition 6.4, for a field that exists.
    #[show("{g} has a race with {keys} keys")]
    judgment race(keys: Keys, g: Program) {
        rule Race {
            step*(keys, g, initial()) -> s,
            conflict(s) -> true,
            -------------------------------
            race(keys, g)
        }
    }

    /// A read or a write of a normal field: the one that thread `by` made after `earlier` others.
    struct Action { by: Object, earlier: Nat, place: (Object, Field), writes: bool }

    /// Happens-before (Definition 6.6), kept as an execution goes on. It makes no use of keys.
    struct History {
        actions: Set<Action>,
        /// What happens before the next step of each thread.
        before_thread: Map<Object, Set<Action>>,
        /// What happens before a write to each volatile field, or a release of each lock.
        before_place: Map<(Object, Field), Set<Action>>,
    }

    fn past_of(history: History, p: Object) -> Set<Action> {
        history.before_thread.get(p).unwrap_or(Set::new())
    }

    fn left_at(history: History, place: (Object, Field)) -> Set<Action> {
        history.before_place.get(place).unwrap_or(Set::new())
    }

    /// `history`, where `actions` also happen before all that `p` does from now on.
    fn ordering(history: History, actions: Set<Action>, p: Object) -> History {
        History { before_thread: history.before_thread.insert(p, past_of(history, p).union(actions)), ..history }
    }

    fn record(history: History, p: Object, event: Event) -> History {
        match event {
            Silent => history,
            Access { place, writes } => {
                let earlier = history.actions.filter(|it| it.by == p).len();
                let action = Action { by: p, earlier, place, writes };
                ordering(History { actions: history.actions.insert(action), ..history }, Set::from([action]), p)
            }
            Publish(place) => {
                let known = left_at(history, place).union(past_of(history, p));
                History { before_place: history.before_place.insert(place, known), ..history }
            }
            Receive(place) => ordering(history, left_at(history, place), p),
            Forked(child) => ordering(history, past_of(history, p), child),
            Joined(child) => ordering(history, past_of(history, child), p),
        }
    }

    /// A state, and the execution that led to it.
    #[show("{state} after {history}")]
    struct Execution { state: State, history: History }

    judgment extends(keys: Keys, g: Program, run: Execution) -> (longer: Execution) {
        rule Step {
            thread_step(keys, g, s) -> (p, event, next),
            -----------------------------------------------------------------------------------
            extends(keys, g, Execution(s, history)) -> Execution(next, record(history, p, event))
        }
    }

    /// A way to read Definition 6.7.
    enum Reading {
        /// A write must be ordered with each other access to that field of that object.
        #[show("intended")]
        Intended,
        /// As printed, it must also be ordered with itself.
        #[show("reflexive")]
        WithItself,
        /// As printed, also with accesses to that field of other objects.
        #[show("across_objects")]
        AnyObject,
    }

    /// Whether the access in `event`, which `p` makes after `history`, should be ordered with
    /// another and is not.
    fn is_unordered(reading: Reading, history: History, p: Object, event: Event) -> bool {
        match event {
            Access { place, writes } => {
                (reading == WithItself && writes)
                    || history.actions.difference(past_of(history, p)).any(|other| {
                        (writes || other.writes)
                            && other.place.1 == place.1
                            && (other.place.0 == place.0 || reading == AnyObject)
                    })
            }
            _ => false,
        }
    }

    /// The negation of Definition 6.7.
    #[show("{g} is incorrectly synchronized with {keys} keys, in the {reading} reading")]
    judgment unsynchronized(reading: Reading, keys: Keys, g: Program) {
        rule Unordered {
            extends*(keys, g, Execution(initial(), History(Set::new(), Map::new(), Map::new()))) -> run,
            thread_step(keys, g, run.state) -> (p, event, _),
            is_unordered(reading, run.history, p, event),
            ---------------------------------------------
            unsynchronized(reading, keys, g)
        }
    }
}
