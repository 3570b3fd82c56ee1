obligato::calculus! {
    //! Lock-set effects: an algebra whose carrier is infinite and whose operations are functions.
    name lock_sets;

    atom Lock;

    /// The locks that code needs its caller to hold, and those that it may take itself.
    struct Locks { needs: Set<Lock>, takes: Set<Lock> }

    algebra Locks: Locks {
        order within;
        join both;
        unit Locks { needs: Set::new(), takes: Set::new() };
        seq both;
        star repeated;
    }

    fn within(a: Locks, b: Locks) -> bool {
        a.needs.is_subset(b.needs) && a.takes.is_subset(b.takes)
    }

    fn both(a: Locks, b: Locks) -> Locks {
        Locks { needs: a.needs.union(b.needs), takes: a.takes.union(b.takes) }
    }

    fn repeated(a: Locks) -> Locks {
        a
    }

    enum Code {
        /// An access to a field that this lock guards.
        Access(Lock),
        Then(Code, Code),
        Loop(Code),
        Sync(Lock, Code),
    }

    fn effect(code: Code) -> Locks {
        match code {
            Access(lock) => Locks { needs: Set::new().insert(lock), takes: Set::new() },
            Then(first, second) => seq(effect(first), effect(second)),
            Loop(body) => star(effect(body)),
            Sync(lock, body) => {
                let inner = effect(body);
                Locks { needs: inner.needs.remove(lock), takes: inner.takes.insert(lock) }
            }
        }
    }

    /// Run with these locks held, the code makes no access without its lock.
    judgment race_free(held: Set<Lock>, code: Code) {
        rule Access {
            held.contains(lock),
            -----------------------------
            race_free(held, Access(lock))
        }
        rule Then {
            race_free(held, first),
            race_free(held, second),
            ------------------------------------
            race_free(held, Then(first, second))
        }
        rule Loop {
            race_free(held, body),
            ---------------------------
            race_free(held, Loop(body))
        }
        rule Sync {
            race_free(held.insert(lock), body),
            -----------------------------------
            race_free(held, Sync(lock, body))
        }
    }

    /// The locks that the effect asks for are enough.
    #[induction(code)]
    lemma effect_is_sound(code: Code, held: Set<Lock>) {
        effect(code).needs.is_subset(held),
        -----------------------------------
        race_free(held, code)
    }

    /// And it asks for none in vain.
    #[induction(race_free)]
    lemma effect_is_least(code: Code, held: Set<Lock>) {
        race_free(held, code),
        ----------------------------------
        effect(code).needs.is_subset(held)
    }

    /// Code may need a lock in one place and take it in another.
    #[refuted]
    lemma never_takes_what_it_needs(code: Code) {
        effect(code).needs.is_disjoint(effect(code).takes)
    }
}
