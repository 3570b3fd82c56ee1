obligato::calculus! {
    //! A calculus that is hard to lay out: *wide* rules, big tables, deep derivations and many
    //! symbols. Nobody claims that it is sound.
    //!
    //! - Its rules have up to a dozen premises.
    //!   1. Lists nest,
    //!   2. and `code` stays code.
    //! - Accents survive: naïve Łukasiewicz, § 4 – “quoted”.
    name wide;

    /// A partial algebra.
    algebra Mover {
        elements F, Y, M, R, L, N;
        order F < M < R < N, Y < M < L < N;
        unit F;
        seq {
               F  Y  M  R  L  N;
            F: F  Y  M  R  L  N;
            Y: Y  Y  Y  Y  L  L;
            M: M  Y  M  R  L  N;
            R: R  R  R  R  N  N;
            L: L  Y  L  -  L  -;
            N: N  R  N  -  N  -;
        }
        star { F: F, Y: M, M: M, R: R, L: L, N: - }
    }

    /// The pentagon has an edge that skips a rank.
    #[lattice]
    algebra Pentagon {
        elements #[show("⊥")] Bottom, Lower, Upper, Beside, #[show("⊤")] Top;
        order Bottom < Lower < Upper < Top, Bottom < Beside < Top;
    }

    algebra Level { elements Low, Middle, High; order Low < Middle < High; }

    algebra Large = (Level, Mover);

    /// A loop over a choice is not a choice of loops.
    #[refuted]
    lemma star_keeps_yields(kappa1: Mover, kappa2: Mover) {
        kappa1 <= kappa2,
        -----------------------------------------------------------------
        seq(star(join(kappa1, kappa2)), kappa1) == seq(kappa2, kappa1)
    }

    atom Name;
    atom Class;
    atom Field;
    atom Address;

    enum Term {
        #[variable]
        #[show("{0}")]
        Var(Name),
        #[show("null")]
        Null,
        /// Only at run time.
        #[show("@{0}")]
        Object(Address),
        #[show("new {0}({1:, })")]
        #[latex(r"\mathbf{new}\;{0}\langle{1:;\,}\rangle")]
        New(Class, List<Term>),
        #[show("{0}.{1}", left = 60)]
        Read(Term, Field),
        /// A call. Its receiver and its arguments are evaluated from left to right, and then the
        /// body of the method runs with the locks that the caller holds.
        #[show("{receiver}.{method}({arguments:, })", left = 60)]
        Call { receiver: Term, method: Field, arguments: List<Term> },
        #[binds(0 in 2)]
        #[show("let {0} = {1} in {2}", right = 10)]
        Let(Name, Term, Term),
        #[show("{0} sync {1}", right = 20)]
        Sync(Term, Term),
    }

    enum Effect {
        #[show("{0}")]
        Base(Mover),
        #[show("{0} ? {1} : {2}", right = 10)]
        If(Term, Effect, Effect),
    }

    struct Method { parameters: List<(Name, Class)>, result: Class, effect: Effect, body: Term }

    type Program = Map<(Class, Field), Method>;

    #[show("⟨{heap} ∥ {threads: ⋅ }⟩")]
    struct State { heap: Map<Address, List<Term>>, threads: List<Term> }

    subset Value: Term = Null | Object(_);

    context Eval: Term = hole | New(_, [..Value, Eval, ..]) | Read(Eval, _) | Call(Eval, _, _)
        | Call(Value, _, [..Value, Eval, ..]) | Let(_, Eval, _) | Sync(Eval, _) | Sync(Value, Eval);

    /// One effect after another.
    #[show("{a} ▷ {b}", left = 30)]
    fn then(a: Effect, b: Effect) -> Effect {
        match (a, b) {
            (Base(kappa1), Base(kappa2)) => Base(seq(kappa1, kappa2)),
            (If(ell, a1, a2), _) => If(ell, then(a1, b), then(a2, b)),
            (Base(_), If(ell, b1, b2)) => If(ell, then(a, b1), then(a, b2)),
        }
    }

    #[show("𝒮⟦{ell}, {a}⟧")]
    fn synchronized(ell: Term, a: Effect) -> Effect {
        match a {
            Base(kappa) => If(ell, Base(kappa), Base(seq(R, kappa, L))),
            If(other, held, not_held) => if other == ell {
                synchronized(ell, held)
            } else {
                If(other, synchronized(ell, held), synchronized(ell, not_held))
            },
        }
    }

    fn every_argument_is_a_lock_or_else_no_effect_mentions_it(arguments: List<Term>, effects: List<Effect>, locks: Set<Term>) -> bool {
        let unlocked = arguments.filter(|argument| !locks.contains(argument) && !(argument is Read(Value, _)));
        unlocked.all(|argument| effects.all(|effect| !(effect is If(_, _, _)) || free(argument).is_disjoint(free(effect))))
    }

    #[show("{big_p}; {big_gamma} ⊢ {e} : {c} ⋅ {a}")]
    judgment typed(big_p: Program, big_gamma: Map<Name, Class>, e: Term) -> (c: Class, a: Effect) {
        rule Null { typed(big_p, big_gamma, Null) -> (Class("Object"), Base(F)) }
        rule Var {
            big_gamma.get(x) == Some(c),
            ----------------------------------------------
            typed(big_p, big_gamma, Var(x)) -> (c, Base(F))
        }
        /// The lock is taken only if it is not held already, so the effect tests it.
        rule Sync {
            typed(big_p, big_gamma, ell) -> (_, Base(F)),
            typed(big_p, big_gamma, e) -> (c, a),
            ------------------------------------------------------------------
            typed(big_p, big_gamma, Sync(ell, e)) -> (c, synchronized(ell, a))
        }
        rule Let {
            typed(big_p, big_gamma, e1) -> (c1, a1),
            typed(big_p, big_gamma.insert(x, c1), e2) -> (c2, a2),
            ------------------------------------------------------------
            typed(big_p, big_gamma, Let(x, e1, e2)) -> (c2, then(a1, a2))
        }
        rule InvokeAMethodWithManyPremises(locks: Set<Term>, classes: List<Class>, effects: List<Effect>) {
            typed(big_p, big_gamma, receiver) -> (receiver_class, receiver_effect),
            big_p.get((receiver_class, m)) == Some(Method(parameters, result_class, declared_effect, body)),
            classes == parameters.map(|(_, c)| c),
            for argument in arguments, c in classes, a in effects { typed(big_p, big_gamma, argument) -> (c, a) },
            arguments.len() == parameters.len(),
            locks == Set::from(arguments).insert(receiver),
            every_argument_is_a_lock_or_else_no_effect_mentions_it(arguments, effects, locks),
            instantiated == subst_all(declared_effect, [(Name("this"), receiver), ..parameters.map(|(x, _)| x).zip(arguments)]),
            for (x, _) in parameters { !is_free(x, receiver), !big_gamma.contains_key(x) },
            if receiver is Value { instantiated != Base(N) } else { instantiated == declared_effect || receiver_effect == Base(F) },
            !is_free(Name("this"), instantiated),
            big_gamma.all(|(x, c)| c != result_class || !is_free(x, body)),
            ---------------------------------------------------------------------------------------
            typed(big_p, big_gamma, Call(receiver, m, arguments)) -> (result_class, then(then(effects.fold(receiver_effect, |sum, a| then(sum, a)), synchronized(receiver, instantiated)), If(receiver, synchronized(Read(receiver, m), declared_effect), then(declared_effect, instantiated))))
        }
    }

    #[show("{sigma} ⟶ {sigma_prime}")]
    judgment step(sigma: State) -> (sigma_prime: State) {
        rule New(big_e: Eval) {
            fresh(rho),
            values.all(|v| v is Value),
            ----------------------------------------------------------------
            step(State(heap, [..big_t, big_e[New(c, values)], ..big_t_prime]))
                -> State(heap.insert(rho, values), [..big_t, big_e[Object(rho)], ..big_t_prime])
        }
        rule Let(big_e: Eval, v: Value) {
            step(State(heap, [..big_t, big_e[Let(x, v, e)], ..big_t_prime]))
                -> State(heap, [..big_t, big_e[subst(e, x, v)], ..big_t_prime])
        }
    }

    #[show("{n} ↓ ⊨ ℕ ⇝ ⌈𝔸⌉ ⊎ x̄ ≼ ⨝")]
    judgment counts(n: Nat) {
        rule Zero { counts(0) }
        rule More {
            counts(n),
            -------------
            counts(n + 1)
        }
    }

    fn nested(n: Nat) -> Term {
        match n {
            0 => Var(Name("counter")),
            m + 1 => Let(Name("counter"), Sync(Null, Null), Sync(Var(Name("counter")), nested(m))),
        }
    }

    fn allocations(n: Nat) -> Term {
        match n {
            0 => Null,
            m + 1 => Let(Name("node"), New(Class("Node"), [Null, Null]), allocations(m)),
        }
    }

    example small_derivation {
        typed(Map::new(), Map::new(), Let(Name("x"), Null, Var(Name("x")))) -> _
    }

    example wide_derivation {
        typed(Map::new(), Map::from([(Name("first"), Class("Object")), (Name("second"), Class("Account"))]), nested(3)) -> _
    }

    example tall_derivation { counts(12) }

    example unbound_variable {
        !typed(Map::new(), Map::new(), Let(Name("x"), Null, Sync(Null, Var(Name("y"))))) -> _
    }

    example long_trace {
        step*(State(Map::new(), [allocations(4), Null])) -> State(_, [Null, Null])
    }

    type Cost;
    fn after(a: Cost, b: Cost) -> Cost;

    assume after_associates(a: Cost, b: Cost, c: Cost) {
        after(after(a, b), c) == after(a, after(b, c))
    }

    #[using(after_associates)]
    lemma regrouping(a: Cost, b: Cost, c: Cost, d: Cost) {
        after(after(after(a, b), c), d) == after(a, after(b, after(c, d)))
    }

    lemma units_vanish(a: Locks, b: Locks) {
        equiv(seq(seq(a, unit()), seq(unit(), b)), seq(a, b))
    }

    algebra Locks: Set<Address> {
        order within;
        join both;
        unit Set::new();
        seq both;
    }

    fn within(a: Set<Address>, b: Set<Address>) -> bool { a.is_subset(b) }
    fn both(a: Set<Address>, b: Set<Address>) -> Set<Address> { a.union(b) }

    #[tested]
    lemma threads_are_kept(sigma: State, sigma_prime: State) {
        step(sigma) -> sigma_prime,
        ------------------------------------------------
        sigma.threads.len() == sigma_prime.threads.len()
    }
}
