obligato::calculus! {
    //! Rules whose types must be inferred, and formulas of each form.
    name rules;

    atom Address;

    algebra Level { elements Low, High; order Low < High; }
    algebra Side { elements Low, Left, Right; order Low < Left, Low < Right; }
    algebra Both = (Level, Side) without (High, Low);

    enum Term { Lit(Nat), Sum(List<Term>), New, Ref(Address) }

    subset Value: Term = Lit(_) | Ref(_);
    context Eval: Term = hole | Sum([..Value, Eval, ..]);
    context Pool: List<Term> = [.., Eval, ..];

    judgment evaluates(e: Term) -> (n: Nat) {
        rule Lit { evaluates(Lit(n)) -> n }
        rule Sum {
            for e in terms, n in numbers { evaluates(e) -> n },
            ---
            evaluates(Sum(terms)) -> numbers.fold(0, |sum, n| sum + n)
        }
    }

    judgment all_evaluate(terms: List<Term>) {
        rule Each {
            for e in terms { evaluates(e) -> result },
            ---
            all_evaluate(terms)
        }
    }

    judgment step(threads: List<Term>) -> (next: List<Term>) {
        rule Empty(pool: Pool) { step(pool[Sum([])]) -> pool[Lit(0)] }
        rule New(pool: Pool) {
            fresh(a),
            ---
            step(pool[New]) -> pool[Ref(a)]
        }
    }

    judgment counted(e: Option<Term>) -> (n: Nat) {
        rule Cases {
            match e { Some(Lit(_)) => n == 100, Some(inner) => evaluates(inner) -> n, None => n == 0 },
            ---
            counted(e) -> n
        }
    }

    type Frame = Eval;

    judgment allocates(e: Term) {
        rule Aliased(frame: Frame) { allocates(frame[New]) }
    }

    fn filled(frames: List<Eval>) -> List<Term> { frames.map(|frame| frame[New]) }

    judgment all_allocate(terms: List<Term>) {
        rule Inferred { all_allocate(filled(frames)) }
    }

    example an_alias_keeps_the_grammar {
        allocates(Sum([Lit(1), New])) && !allocates(Sum([Sum([]), New]))
    }
    example sums { evaluates(Sum([Lit(1), Sum([Lit(2), Lit(3)])])) -> 6 }
    example local_to_each { all_evaluate([Lit(1), Lit(2)]) && !all_evaluate([Lit(1), New]) }
    example any_thread { step*([Sum([]), Sum([Lit(1), Sum([])])]) -> [Lit(0), Sum([Lit(1), Lit(0)])] }
    example left_to_right { !step([Sum([New, Sum([])])]) -> [Sum([New, Lit(0)])] }
    example name_is_fresh { !step([Ref(Address("a")), New]) -> [_, Ref(Address("a"))] }
    example first_arm_wins { counted(Some(Lit(1))) -> 100 && !counted(Some(Lit(1))) -> 1 }
    example later_arm { counted(Some(Sum([Lit(1)]))) -> 1 && counted(None) -> 0 }
    example shapes { Sum([Lit(1), New]) is Sum([Value, ..]) && !(Sum([Lit(1), New]) is Sum([..Value])) }
    example products { (Low, Left) <= (High, Left) && !defined(join((Low, Left), (Low, Right))) }

    lemma components_rebuild(both: Both) {
        defined(both),
        ---
        both == (both.0, both.1)
    }

    #[refuted]
    lemma subset_confines(v: Value) { v is Lit(_) }
    lemma values_are_not_sums(v: Value) { !(v is Sum(_)) }
}
