obligato::calculus! {
    //! Rules that are no algorithm. Each `!` needs a search that is complete.
    name declarative;

    atom Name;

    algebra Effect {
        elements Pure, Reads, Writes;
        order Pure < Reads < Writes;
    }

    enum Class { Object, Animal, Cat, Stone }
    enum Type { Ref(Class), Arrow(Type, Type) }

    enum Term {
        #[variable]
        Var(Name),
        #[binds(0 in 1)]
        Lam(Name, Term),
        App(Term, Term),
        Null,
        New(Class),
        Feed(Term),
    }

    judgment below(s: Class, t: Class) {
        rule Trans {
            below(a, b), below(b, c),
            -------------------------
            below(a, c)
        }
        rule Refl { below(a, a) }
        rule Cat { below(Cat, Animal) }
        rule Animal { below(Animal, Object) }
        rule Stone { below(Stone, Object) }
    }

    judgment typed(env: Map<Name, Type>, e: Term) -> (t: Type, effect: Effect) {
        rule Widen {
            typed(env, e) -> (Ref(c), a), below(c, d),
            ------------------------------------------
            typed(env, e) -> (Ref(d), a)
        }
        rule Weaken {
            typed(env, e) -> (t, a), a <= b,
            --------------------------------
            typed(env, e) -> (t, b)
        }
        rule Var {
            env.get(x) == Some(t),
            ---------------------------------
            typed(env, Var(x)) -> (t, Pure)
        }
        rule Lam {
            typed(env.insert(x, s), body) -> (t, Pure),
            -----------------------------------------------
            typed(env, Lam(x, body)) -> (Arrow(s, t), Pure)
        }
        rule App {
            typed(env, f) -> (Arrow(s, t), a), typed(env, arg) -> (s, b),
            -------------------------------------------------------------
            typed(env, App(f, arg)) -> (t, join(a, b))
        }
        rule Null { typed(env, Null) -> (t, Pure) }
        rule New { typed(env, New(c)) -> (Ref(c), Pure) }
        rule Feed {
            typed(env, e) -> (Ref(Animal), a),
            --------------------------------------------
            typed(env, Feed(e)) -> (Ref(Object), Writes)
        }
    }

    fn identity() -> Term { Lam(Name("x"), Var(Name("x"))) }

    example transitivity_is_followed { below(Cat, Object) }
    example transitivity_ends { !below(Stone, Animal) }
    example subsumption_is_used { typed(Map::new(), Feed(New(Cat))) -> (Ref(Object), Writes) }
    example subsumption_ends { !typed(Map::new(), Feed(New(Stone))) -> (_, _) }
    example effects_do_not_shrink { !typed(Map::new(), Feed(Null)) -> (_, Reads) }
    example null_has_any_type { typed(Map::new(), App(Null, App(Null, Null))) -> (Ref(Cat), Pure) }
    example parameters_are_inferred {
        typed(Map::new(), Feed(App(App(identity(), identity()), New(Cat)))) -> (_, _)
    }
    example no_type_contains_itself {
        !typed(Map::new(), Lam(Name("x"), App(Var(Name("x")), Var(Name("x"))))) -> (_, _)
    }
    example terms_are_found {
        exists(|e: Term| e is Lam(_, Var(_)) && typed(Map::new(), e) -> (Arrow(Ref(Cat), Ref(Animal)), Pure))
    }

    #[refuted]
    lemma types_are_unique(e: Term, s: Type, t: Type) {
        typed(Map::new(), e) -> (s, Pure),
        typed(Map::new(), e) -> (t, Pure),
        ----------------------------------
        s == t
    }

    /// Only the last rule leads anywhere, and the first two lead on for ever.
    judgment wanders(n: Nat, way: List<bool>) {
        rule Left {
            wanders(n, [true, ..way]),
            --------------------------
            wanders(n, way)
        }
        rule Right {
            wanders(n, [false, ..way]),
            ---------------------------
            wanders(n, way)
        }
        rule Arrive { wanders(3, [false, true, false]) }
    }

    example the_search_is_fair { wanders(3, []) }

    #[open]
    example an_endless_search_is_no_refusal { !wanders(4, []) }

    judgment even(n: Nat) {
        rule Zero { even(0) }
        rule Next {
            odd(n),
            -----------
            even(n + 1)
        }
    }

    judgment odd(n: Nat) {
        rule Next {
            even(n),
            ----------
            odd(n + 1)
        }
    }

    example recursion_goes_deep { even(1000) && !even(999) }
    example sums_run_backwards { forall(|m: Nat, n: Nat| m + n == 5 ==> even(m) || even(n)) }

    judgment edge(from: Nat) -> (to: Nat) {
        rule Round {
            [(0, 1), (1, 2), (2, 0), (2, 3), (4, 0)].contains((from, to)),
            --------------------------------------------------------------
            edge(from) -> to
        }
    }

    judgment path(from: Nat) -> (to: Nat) {
        rule Join {
            path(a) -> b, path(b) -> c,
            ---------------------------
            path(a) -> c
        }
        rule Edge {
            edge(a) -> b,
            -------------
            path(a) -> b
        }
    }

    example circles_are_closed {
        [0, 1, 2, 3].all(|n| n < 4) && forall(|n: Nat| n < 4 ==> path(1) -> n) && !path(1) -> 4
    }
    example closures_agree { forall(|n: Nat| path(4) -> n ==> edge*(4) -> n) }

    example lists_are_cut_everywhere {
        forall(|a: List<Nat>, b: List<Nat>, x: Nat| [..a, x, ..b] == [1, 2, 3] ==> a.len() + 1 == x)
    }
    example each_member_counts { !for n in [0, 2, 3] { even(n) } }
    example lists_must_be_equally_long { !for m in [0], n in [0, 0] { m == n } }

    #[refuted]
    example one_value_does_not_stand_for_all { forall(|t: Type| t is Ref(_)) }

    #[open]
    example numbers_do_not_wrap { 18446744073709551615 + 1 == 0 }
}
