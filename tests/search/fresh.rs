obligato::calculus! {
    //! A fresh name may be any name that is not in use, and no one choice of it decides a question.
    name fresh;

    atom Address;

    enum Job { Allocate, Link, Forget }

    struct State { heap: Map<Address, Option<Address>>, last: Option<Address>, jobs: List<Job> }

    judgment step(s: State) -> (next: State) {
        rule Allocate {
            fresh(a),
            ----------------------------------------------------------------
            step(State(heap, last, [..before, Allocate, ..after]))
                -> State(heap.insert(a, None), Some(a), [..before, ..after])
        }
        rule Link {
            fresh(a),
            ----------------------------------------------------------------
            step(State(heap, last, [..before, Link, ..after]))
                -> State(heap.insert(a, last), Some(a), [..before, ..after])
        }
        rule Forget {
            step(State(heap, last, [Forget, ..rest])) -> State(Map::new(), None, rest)
        }
    }

    /// The same, but each job waits its turn.
    judgment serial(s: State) -> (next: State) {
        rule First {
            step(State(heap, last, [job])) -> State(after, newest, []),
            -----------------------------------------------------------------------
            serial(State(heap, last, [job, ..rest])) -> State(after, newest, rest)
        }
    }

    fn start(jobs: List<Job>) -> State { State(Map::new(), None, jobs) }
    fn p() -> Address { Address("p") }
    fn q() -> Address { Address("q") }
    fn holding_p(jobs: List<Job>) -> State { State(Map::from([(p(), None)]), None, jobs) }

    example any_name_may_be_chosen {
        step*(start([Allocate, Link])) -> State(Map::from([(p(), None), (q(), Some(p()))]), Some(q()), [])
    }

    #[refuted]
    example a_written_name_is_not_ruled_out {
        !exists(|s: State| step*(start([Allocate, Allocate])) -> s && s.heap.contains_key(q()))
    }

    #[refuted]
    example nor_is_it_in_one_step {
        forall(|s: State| step(start([Allocate])) -> s ==> s.last != Some(p()))
    }

    #[refuted]
    example nor_is_it_the_only_choice {
        forall(|s: State| step(start([Allocate])) -> s ==> s.last == Some(p()))
    }

    example a_name_in_use_is_not_fresh {
        !exists(|s: State| step*(holding_p([Allocate, Link])) -> s && s.last == Some(p()))
    }

    example a_forgotten_name_is_fresh_again {
        exists(|s: State| step*(holding_p([Forget, Allocate])) -> s && s.last == Some(p()))
    }

    example two_runs_may_differ_or_agree {
        exists(|s: State, t: State| step(start([Link])) -> s && step(start([Link])) -> t && s != t)
            && exists(|s: State, t: State| step(start([Link])) -> s && step(start([Link])) -> t && s == t)
    }

    example fresh_names_differ {
        forall(|s: State| step*(start([Allocate, Link, Link])) -> s ==> s.heap.len() + s.jobs.len() == 3)
    }

    #[tested]
    lemma serial_runs_are_runs(jobs: List<Job>, s: State) {
        serial*(start(jobs)) -> s,
        --------------------------
        step*(start(jobs)) -> s
    }

    #[refuted]
    lemma all_runs_are_serial(jobs: List<Job>, s: State) {
        step*(start(jobs)) -> s,
        -------------------------
        serial*(start(jobs)) -> s
    }

    /// The rule's `a` is not the lemma's.
    #[refuted]
    lemma variables_of_rules_are_their_own(a: Address, s: State) {
        step(start([Allocate])) -> s,
        -----------------------------
        s.last == Some(a)
    }

    atom Name;

    enum Term {
        #[variable]
        Var(Name),
        #[binds(0 in 1)]
        Lam(Name, Term),
        App(Term, Term),
    }

    judgment expands(e: Term) -> (wrapped: Term) {
        rule Eta {
            fresh(x),
            -------------------------------------
            expands(e) -> Lam(x, App(e, Var(x)))
        }
    }

    #[tested]
    lemma a_fresh_name_is_not_free(e: Term, wrapped: Term) {
        expands(e) -> wrapped,
        ------------------------
        free(wrapped) == free(e)
    }

    #[tested]
    lemma substitution_does_not_capture(e: Term, x: Name, v: Term) {
        is_free(x, e),
        --------------------------------------------------------
        free(subst(e, x, v)) == free(e).remove(x).union(free(v))
    }
}
