obligato::calculus! {
    //! Ways to a proof that must stay shut.
    name trust;

    fn double(n: Nat) -> Nat { match n { 0 => 0, m + 1 => double(m) + 2 } }

    #[refuted]
    lemma false_fact(n: Nat) { double(n) == n }

    #[refuted]
    #[using(false_fact)]
    lemma false_through_a_refuted_lemma(n: Nat) { double(n + 1) == n + 1 }

    /// True as far as any search goes.
    #[open]
    lemma false_but_tested(n: Nat) { double(n) != 2000000 }

    #[open]
    #[using(false_but_tested)]
    lemma false_through_a_tested_lemma(n: Nat) { double(n) + 1 != 2000001 }

    /// A law that fails is not at hand.
    #[refuted(join_lub)]
    algebra Usage {
        elements Zero, One, Many;
        order Zero < Many, One < Many;
        join { Zero One Many; Zero: Zero One Many; One: One One Many; Many: Many Many Many; }
    }

    fn most(uses: List<Usage>) -> Usage {
        match uses { [] => Zero, [first, ..rest] => join(first, most(rest)) }
    }

    #[refuted]
    lemma false_through_a_refuted_law(first: Usage, rest: List<Usage>) { first <= most([first, ..rest]) }

    /// Only a derivation that never ends has this.
    judgment spins(n: Nat) {
        rule Again { spins(n), --- spins(n) }
    }

    #[refuted]
    lemma false_by_an_endless_derivation(n: Nat) { spins(n) }

    #[induction(spins)]
    lemma the_least_relation(n: Nat) { spins(n), --- false }

    judgment even(n: Nat) {
        rule Zero { even(0) }
        rule Next { odd(n), --- even(n + 1) }
    }
    judgment odd(n: Nat) {
        rule Next { even(n), --- odd(n + 1) }
    }

    /// Each case of this follows from its partner, which fails a long way out.
    #[open]
    #[induction(even)]
    #[together(false_partner)]
    lemma leans_on_its_partner(n: Nat) { even(n), --- n != 1000002 }

    #[open]
    #[induction(odd)]
    #[together(leans_on_its_partner)]
    lemma false_partner(n: Nat) { odd(n), --- n != 1000001 }

    /// The rule's `n` is not the lemma's.
    #[refuted]
    #[induction(even)]
    lemma false_by_capture(m: Nat, n: Nat) { even(m), --- m <= n + 1 }

    /// Nor is the hint's `n` the quantifier's.
    #[open]
    #[hint(m = n)]
    lemma false_by_a_captured_hint(n: Nat) { exists(|m: Nat| forall(|n: Nat| m == n)) }

    type State;
    fn next(s: State) -> State;
    judgment safe(s: State);

    assume next_is_safe(s: State) { safe(s), --- safe(next(s)) }

    lemma twice_is_safe(s: State) { safe(s), --- safe(next(next(s))) }

    #[using(twice_is_safe)]
    lemma four_times_is_safe(s: State) { safe(s), --- safe(next(next(next(next(s))))) }

    #[open]
    lemma false_an_abstract_judgment_is_empty(s: State) { !safe(s) }

    judgment moves(m: Nat) -> (n: Nat);

    #[open]
    example false_an_abstract_step_goes_nowhere { !moves*(0) -> 1 }

    #[open]
    lemma false_an_abstract_type_has_two_values(s: State) { exists(|t: State| s != t) }
}
