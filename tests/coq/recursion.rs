obligato::calculus! {
    //! Every shape of recursion. Coq works out each example, so it must agree with the evaluator.
    name recursion;

    atom Name;

    enum Term {
        #[variable]
        Var(Name),
        Lit(Nat),
        #[binds(0 in 1)]
        Lam(Name, Term),
        Call(Term, List<Term>),
        #[binds(names in body)]
        Let { names: List<Name>, values: List<Term>, body: Term },
        Record(List<(Name, bool, Term)>),
        Block(Statement, Option<Term>),
        Grid(List<List<Term>>),
    }

    struct Statement { locks: Set<Name>, body: Term }

    fn size(e: Term) -> Nat {
        match e {
            Var(_) | Lit(_) => 1,
            Lam(_, body) => 1 + size(body),
            Call(f, args) => size(f) + sizes(args),
            Let { values, body, .. } => values.fold(size(body), |sum, value| sum + size(value)),
            Record(fields) => fields.map(|field| size(field.2)).fold(0, |sum, n| sum + n),
            Block(statement, None) => size(statement.body),
            Block(statement, Some(rest)) => size(statement.body) + size(rest),
            Grid(rows) => rows.fold(0, |sum, row| sum + sizes(row)),
        }
    }

    fn sizes(terms: List<Term>) -> Nat {
        match terms { [] => 0, [first, ..rest] => size(first) + sizes(rest) }
    }

    example nested {
        size(Call(Lit(1), [Grid([[Lit(1)], [Lit(2), Lit(3)]]), Record([(Name("x"), true, Lit(0))])])) == 5
    }

    fn is_pure(e: Term) -> bool { is_constant(e) || is_pure_call(e) }
    fn is_constant(e: Term) -> bool { match e { Lit(_) => true, Lam(_, body) => is_pure(body), _ => false } }
    fn is_pure_call(e: Term) -> bool {
        match e { Call(f, args) => is_pure_call(f) || args.all(|it| is_pure(it)), _ => false }
    }

    example passed_whole { is_pure(Call(Lit(0), [Lam(Name("x"), Lit(1))])) && !is_pure(Var(Name("x"))) }

    fn ackermann(m: Nat, n: Nat) -> Nat {
        match (m, n) {
            (0, _) => n + 1,
            (k + 1, 0) => ackermann(k, 1),
            (k + 1, j + 1) => ackermann(k, ackermann(m, j)),
        }
    }

    fn merge(limit: Nat, left: List<Nat>, right: List<Nat>) -> List<Nat> {
        match (left, right) {
            ([], _) => right,
            (_, []) => left,
            ([a, ..more], [b, ..others]) => {
                if a <= b { [a, ..merge(limit, more, right)] } else { [b, ..merge(limit, left, others)] }
            }
        }
    }

    example lexicographic { ackermann(2, 3) == 9 && merge(0, [1, 4], [2, 3]) == [1, 2, 3, 4] }

    fn even(n: Nat) -> bool { match n { 0 => true, m + 1 => odd(m) } }
    fn odd(n: Nat) -> bool { match n { 0 => false, m + 1 => even(m) } }

    example mutual { even(10) && odd(7) }

    /// From one list to another inside a member, which no `fix` on lists can follow.
    fn leaves(terms: List<Term>) -> Nat {
        match terms {
            [] => 0,
            [Call(_, args), ..rest] => leaves(args) + leaves(rest),
            [_, ..rest] => 1 + leaves(rest),
        }
    }

    fn common(left: List<Term>, right: List<Term>) -> Nat {
        match (left, right) {
            ([Call(_, args), ..], _) => 1 + common(args, right),
            (_, [Call(_, args), ..]) => 2 + common(left, args),
            _ => 0,
        }
    }

    example fuelled {
        leaves([Call(Lit(0), [Call(Lit(0), [Lit(1), Lit(2)])]), Lit(3)]) == 3
            && common([Call(Lit(0), [])], [Call(Lit(0), [Call(Lit(0), [])])]) == 5
    }

    example capture_is_avoided {
        subst(Lam(Name("y"), Call(Var(Name("x")), [Var(Name("y"))])), Name("x"), Var(Name("y")))
            == Lam(Name("y'"), Call(Var(Name("y")), [Var(Name("y'"))]))
    }

    example several_binders {
        free(subst(Let([Name("y"), Name("z")], [], Var(Name("x"))), Name("x"), Var(Name("z")))) == Set::from([Name("z")])
    }

    example sets_are_extensional {
        Block(Statement(Set::from([Name("a"), Name("b"), Name("a")]), Lit(0)), None)
            == Block(Statement(Set::from([Name("b"), Name("c")]).insert(Name("a")).remove(Name("c")), Lit(0)), None)
            && Set::from([Set::from([1, 2]), Set::from([2, 1])]).len() == 1
            && Set::from([1, 2, 3]).map(|n| n - n).union(Set::from([4])).difference(Set::from([4])).len() == 1
    }

    example maps_are_extensional {
        Map::from([(1, true), (2, false), (1, false)]) == Map::new().insert(2, false).insert(1, true)
            && Map::from([(1, 2), (3, 3)]).filter(|(k, v)| k == v).map_values(|v| v + 1).get(3) == Some(4)
            && Map::from([(1, 2)]).remove(1).keys().is_empty()
    }

    example lists {
        [1, 2, 1].remove(1).zip([true, false]).lookup(2) == Some(true)
            && [1, 2].flat_map(|n| [n, n]).reverse().get(1) == Some(2)
            && [1, 2].filter(|n| n > 1).any(|n| [2].contains(n))
    }

    enum Switch { Off, On(bool, Option<bool>) }

    lemma finite_collections(s: Set<bool>, m: Map<bool, Switch>, it: Switch) {
        s.len() <= 2 && exists(|k: bool| m.insert(k, it).get(true) == Some(it))
    }

    #[refuted]
    lemma every_term_is_small(e: Term) { size(e) < 2 }
}
