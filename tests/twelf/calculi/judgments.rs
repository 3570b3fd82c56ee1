obligato::calculus! {
    //! Every kind of rule, premise and lemma, in awkward combinations.
    name judgments;

    atom Name;
    atom Address;

    enum Colour { Red, Green, Blue }

    enum Term {
        #[variable]
        Var(Name),
        Lit(Nat),
        At(Address),
        #[binds(0 in 1)]
        Lam(Name, Term),
        #[binds(names in body)]
        Let { names: List<Name>, values: List<Term>, body: Term },
        Call(Term, List<Term>),
        New(Term),
    }

    struct State { heap: Map<Address, Term>, threads: List<Term> }

    subset Value: Term = Lit(_) | At(_) | Lam(_, _);
    context Eval: Term = hole | New(Eval) | Call(Eval, _) | Call(Value, [..Value, Eval, ..]);
    context Pool: List<Term> = [.., Eval, ..];

    judgment reduces(e: Term) -> (next: Term) {
        rule Beta(ctx: Eval, v: Value) {
            reduces(ctx[Call(Lam(x, body), [v])]) -> ctx[subst(body, x, v)]
        }
        rule Let {
            for v in values { v is Value },
            ---------------------------------------------------------------------
            reduces(Let(names, values, body)) -> subst_all(body, names.zip(values))
        }
    }

    judgment step(s: State) -> (next: State) {
        rule Pure {
            reduces(e) -> done,
            ------------------------------------------------------------------------------------------
            step(State(heap, [..before, e, ..after])) -> State(heap, [..before, done, ..after])
        }
        rule New(pool: Pool, v: Value) {
            fresh(a),
            ----------------------------------------------------------------------------
            step(State(heap, pool[New(v)])) -> State(heap.insert(a, v), pool[At(a)])
        }
    }

    judgment closed(bound: Set<Name>, e: Term) {
        rule Var { bound.contains(x), --- closed(bound, Var(x)) }
        rule Leaf { e is Lit(_) || e is At(_), --- closed(bound, e) }
        rule Lam { closed(bound.insert(x), body), --- closed(bound, Lam(x, body)) }
        rule Call { closed(bound, f), all_closed(bound, args), --- closed(bound, Call(f, args)) }
    }

    judgment all_closed(bound: Set<Name>, terms: List<Term>) {
        rule Each { for e in terms { closed(bound, e) }, --- all_closed(bound, terms) }
    }

    judgment same(a: Set<Nat>, b: Set<Nat>) {
        rule Refl { same(s, s) }
    }

    judgment brighter(a: Colour) -> (b: Colour) {
        rule First { brighter(Red) -> Green }
        rule Second { brighter(Green) -> Blue }
    }

    judgment stuck(e: Term) {
        rule Stuck { !(e is Value), !reduces(e) -> _, --- stuck(e) }
    }

    judgment odd_ones(xs: List<Colour>, ys: List<Colour>) {
        rule Pairs { for x in xs, y in ys { brighter(x) -> y || x == y }, --- odd_ones(xs, ys) }
        rule Unequal { !(for x in xs, y in ys { x != y }), --- odd_ones(xs, ys) }
        rule Finite {
            forall(|c: Colour| xs.contains(c) ==> brighter*(Red) -> c),
            if ys.is_empty() { xs.len() == 3 } else { exists(|c: Colour| brighter(c) -> _ && ys == [c]) },
            -------------------------------------------------------------------------------------------
            odd_ones(xs, ys)
        }
    }

    example renames { subst(Lam(Name("y"), Var(Name("x"))), Name("x"), Var(Name("y"))) == Lam(Name("y'"), Var(Name("y"))) }
    example free_names { free(Let([Name("x")], [Var(Name("x"))], Var(Name("y")))) == Set::from([Name("x"), Name("y")]) }
    example reduces_inside { reduces*(New(Call(Lam(Name("x"), Var(Name("x"))), [Lit(1)]))) -> New(Lit(1)) }
    example is_closed { closed(Set::new(), Lam(Name("x"), Call(Var(Name("x")), [Lit(1)]))) }
    example is_not_closed { !closed(Set::new(), Var(Name("x"))) }
    example rules_ignore_order { same(Set::from([1, 2]), Set::from([2, 1, 1])) }
    example allocates { step(State(Map::new(), [Lit(0), New(Lit(1))])) -> _ }
    example lengths_differ { odd_ones([Blue], [Red, Red]) }

    lemma blue_is_last(c: Colour) { brighter*(c) -> Blue }
    lemma brighter_differs(a: Colour, b: Colour) { brighter(a) -> b, --- a != b }
    lemma reaches_no_red(a: Colour) { brighter*(a) -> Red, --- a == Red }
    lemma pairs(p: (bool, Option<Colour>)) { p.0 || !p.0 || p.1.is_some() }

    #[refuted]
    lemma all_get_brighter(c: Colour) { brighter(c) -> _ }

    #[open]
    #[induction(closed)]
    #[together(lists_weaken)]
    lemma terms_weaken(bound: Set<Name>, e: Term, x: Name) { closed(bound, e), --- closed(bound.insert(x), e) }

    #[open]
    #[induction(all_closed)]
    lemma lists_weaken(bound: Set<Name>, terms: List<Term>, x: Name) {
        all_closed(bound, terms), --- all_closed(bound.insert(x), terms)
    }

    #[open]
    #[induction(closed)]
    lemma variables_are_bound(bound: Set<Name>, x: Name) { closed(bound, Var(x)), --- bound.contains(x) }

    #[open]
    #[induction(step*)]
    lemma threads_stay(s: State, t: State) { step*(s) -> t, --- s.threads.len() == t.threads.len() }

    #[open]
    #[induction(stuck)]
    lemma stuck_is_no_value(e: Term) { stuck(e), --- !(e is Value) }

    #[open]
    lemma trichotomy(e: Term) { e is Value || stuck(e) || reduces(e) -> _ }

    #[open]
    lemma values_rest(v: Value) { forall(|e: Term| !reduces(v) -> e) }
}
