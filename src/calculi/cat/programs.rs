obligato::calculus! {
    //! The bank account of §1.1, and the methods of `Vector` in §5.
    part of cat;

    /// Each function claims to be atomic.
    fn all_atomic() -> Env {
        "{deposit ↦ A, read_balance ↦ A, withdraw ↦ A,
          search ↦ A, last_index_of ↦ A, size ↦ A, remove_last ↦ A, add ↦ A}"
    }

    fn deposit() -> Term {
        "fn deposit(amount) acquire(#m); balance° := +(balance°, amount°); release(#m)"
    }

    fn read_balance() -> Term {
        "fn read_balance() acquire(#m); let t = balance° in release(#m); t°"
    }

    /// It has no race, but acts on a balance that it read before it took the lock again.
    fn withdraw() -> Term {
        "fn withdraw(amount)
            let t = read°@{read_balance}() in
            acquire(#m);
            (if -(t°, amount°) then (balance° := -(balance°, amount°); t° := amount°) else balance° := 0);
            release(#m);
            t°"
    }

    example deposit_is_atomic { typed(all_atomic(), deposit()) -> B }
    example read_balance_is_atomic { typed(all_atomic(), read_balance()) -> B }
    example withdraw_is_rejected { !typed(all_atomic(), withdraw()) -> _ }

    /// A withdrawal of 10 beside a deposit of 10, from a balance of 10.
    fn two_customers() -> State {
        State {
            heap: Map::from([(Name("balance"), Const(10)), (Name("read"), read_balance())]),
            locks: "{m ↦ 0}",
            threads: [
                Run(Atomic(Call(withdraw(), [FunctionName("withdraw")], [Const(10)]))),
                Run(Atomic(Call(deposit(), [FunctionName("deposit")], [Const(10)]))),
            ],
        }
    }

    fn ends_with_balance(p: State, balance: Nat) -> bool {
        p.threads.all(|thread| thread is Run(Value)) && p.heap.get(Name("balance")) == Some(Const(balance))
    }

    example the_bank_has_no_race { correct_tags(two_customers()) }
    example a_schedule_loses_the_deposit {
        exists(|q: State| fine*(two_customers()) -> q && ends_with_balance(q, 0))
    }
    example no_serial_schedule_does {
        !exists(|q: State| coarse*(two_customers()) -> q && ends_with_balance(q, 0))
    }

    /// `lastIndexOf` as JDK 1.1 has it: it reads the count with no lock, then calls a search that
    /// is atomic by itself.
    example unsynchronized_count_is_rejected {
        !typed(all_atomic(), "fn last_index_of(item) find°@{search}(item°, -(count•, 1))") -> _
    }

    /// Reading the count under the lock ends the race, but the count may still go stale.
    example briefly_synchronized_count_is_rejected {
        !typed(all_atomic(), "fn last_index_of(item)
            let c = (acquire(#this); let n = count° in release(#this); n°) in
            find°@{search}(item°, -(c°, 1))") -> _
    }

    example synchronized_last_index_of_is_atomic {
        typed(all_atomic(), "fn last_index_of(item)
            acquire(#this);
            let found = find°@{search}(item°, -(count°, 1)) in
            release(#this); found°") -> B
    }

    /// A race need not spoil atomicity.
    example size_is_atomic { typed(all_atomic(), "fn size() count•") -> B }

    /// The write races with `size`, and is the one action that does not move.
    example remove_last_is_atomic {
        typed(all_atomic(), "fn remove_last() acquire(#this); count• := -(count°, 1); release(#this)") -> B
    }

    /// `size` and `capacity` can watch its two writes happen one at a time.
    example add_is_rejected {
        !typed(all_atomic(), "fn add(item)
            acquire(#this);
            (if -(capacity°, count°) then 0 else capacity• := +(capacity°, capacity°));
            count• := +(count°, 1);
            release(#this)") -> _
    }
}
