obligato::calculus! {
    //! The programs of Figures 1 to 4, translated by Figure 6. The language has no numbers, so
    //! `count` only walks its list; and the constructors are written out where they are used.
    part of write_keys;

    /// Figure 1, and the harness of Figure 2.
    fn nodes_and(class: Program) -> Program {
        let nodes: Program = "[
            node(n) = let this = new(next) in this.next := n; this,
            count(this) = if this == null then null else count(this.next),
            copy(this) = if this == null then null else node(copy(this.next)),
            nap(this, n) = if this == null then n else (this.next := nap(this.next, n); this),
            add1(this) = nap(this, node(null)),
            main() = let t = make() in (fork (inc(t); get(t))); inc(t); get(t)
        ]";
        [..nodes, ..class]
    }

    /// Figure 2.
    fn unprotected() -> Program {
        nodes_and("[
            make() = new(nodes),
            get(this) = count(this.nodes),
            inc(this) = this.nodes := add1(this.nodes)
        ]")
    }

    /// Figure 3.
    fn traditional() -> Program {
        nodes_and("[
            make() = new(nodes),
            get(this) = synch this do count(this.nodes),
            inc(this) = synch this do this.nodes := add1(this.nodes)
        ]")
    }

    /// Figure 4.
    fn using_volatile() -> Program {
        nodes_and("[
            make() = new(^nodes),
            get(this) = count(this.^nodes),
            inc(this) = synch this do this.^nodes := add1(copy(this.^nodes))
        ]")
    }

    example programs_are_valid { valid(unprotected()) && valid(traditional()) && valid(using_volatile()) }

    example race_has_a_race { race(AlwaysNew, unprotected()) }
    example race_has_a_key_error { key_error(AlwaysNew, unprotected()) }
    example race_is_unsynchronized { unsynchronized(Intended, AlwaysNew, unprotected()) }

    example traditional_has_no_race { !race(AlwaysNew, traditional()) }
    example traditional_has_no_key_error { !key_error(AlwaysNew, traditional()) }
    example traditional_is_synchronized { !unsynchronized(Intended, AlwaysNew, traditional()) }

    example using_volatile_has_no_race { !race(AlwaysNew, using_volatile()) }
    example using_volatile_has_no_key_error { !key_error(AlwaysNew, using_volatile()) }
    example using_volatile_is_synchronized { !unsynchronized(Intended, AlwaysNew, using_volatile()) }

    /// Nothing is safe here merely because it is stuck.
    example both_run_to_the_end {
        for g in [traditional(), using_volatile()] {
            exists(|s: State| step*(AlwaysNew, g, initial()) -> s
                && s.threads.len() == 2
                && s.threads.all(|(_, e)| e is Reference))
        }
    }
}
