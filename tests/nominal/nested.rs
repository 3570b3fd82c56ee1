obligato::calculus! {
    //! Two sorts bound at once, mutual and nested types, sets and maps, and functions that open binders.
    name nested;

    #[alpha] atom Region;
    #[alpha] atom Name;
    atom Label;

    enum Type {
        Base,
        #[variable] At(Region),
        Latent(Type, Set<Region>, Type),
        Row(List<(Label, Type)>),
        #[binds(0 in 1)] Exists(Region, Type),
    }

    enum Term {
        #[variable] Var(Name),
        Lit(Nat),
        #[binds(name in body)] Lam { name: Name, ty: Option<Type>, body: Term },
        Call(Term, List<Term>),
        #[binds(0 in 3)] #[binds(1 in 3)] Unpack(Region, Name, Term, Term),
        #[binds(0 in 3)] #[binds(1 in 3)] Split(Name, Name, Term, Term),
        Do(Block),
    }

    enum Block {
        Done(Term),
        #[binds(0 in 2)] Then(Name, Term, Block),
    }

    struct State { heap: Map<Name, Term>, term: Term, count: Nat }

    fn depth(e: Term) -> Nat {
        match e {
            Lam(_, _, body) => 1 + depth(body),
            Call(f, args) => args.fold(depth(f), |sum, arg| sum + depth(arg)),
            Unpack(_, _, a, b) | Split(_, _, a, b) => depth(a) + depth(b),
            _ => 0,
        }
    }

    fn untyped(e: Term) -> Term {
        match e {
            Lam(x, _, body) => Lam(x, None, untyped(body)),
            Call(f, args) => Call(untyped(f), args.map(|arg| untyped(arg))),
            Split(x, y, a, b) => Split(y, x, untyped(a), untyped(b)),
            other => other,
        }
    }

    fn uses(y: Name, e: Term) -> Nat {
        match e {
            Var(x) => if x == y { 1 } else { 0 },
            Lam(_, _, body) => uses(y, body),
            Unpack(_, _, a, b) => uses(y, a) + uses(y, b),
            _ => 0,
        }
    }

    fn eta(e: Term) -> Term {
        let x: Name = fresh(e);
        Lam(x, None, Call(e, [Var(x)]))
    }

    fn live(s: State) -> Set<Name> {
        s.heap.keys().union(free(s.term)).filter(|x| !s.heap.contains_key(x) || s.count > 0)
    }

    judgment typed(env: Map<Name, Type>, e: Term) -> (t: Type) {
        rule Var { env.get(x) == Some(t), --- typed(env, Var(x)) -> t }
        rule Lit { typed(env, Lit(n)) -> Base }
        rule Lam {
            typed(env.insert(x, s), body) -> t,
            ---
            typed(env, Lam(x, Some(s), body)) -> Latent(s, Set::new(), t)
        }
        rule Call {
            typed(env, f) -> Latent(s, effect, t),
            for arg in args { typed(env, arg) -> s },
            ---
            typed(env, Call(f, args)) -> t
        }
        rule Unpack {
            typed(env, a) -> Exists(r, s),
            typed(env.insert(x, s), b) -> t,
            !is_free(r, t),
            ---
            typed(env, Unpack(r, x, a, b)) -> t
        }
        rule Do { runs(env, block) -> t, --- typed(env, Do(block)) -> t }
    }

    judgment runs(env: Map<Name, Type>, block: Block) -> (t: Type) {
        rule Done { typed(env, e) -> t, --- runs(env, Done(e)) -> t }
        rule Then {
            typed(env, e) -> s,
            runs(env.insert(x, s), rest) -> t,
            ---
            runs(env, Then(x, e, rest)) -> t
        }
    }

    judgment step(s: State) -> (next: State) {
        rule Beta {
            step(State(heap, Call(Lam(x, t, body), [v]), n)) -> State(heap, subst(body, x, v), n + 1)
        }
        rule Main {
            heap.get(Name("main")) == Some(e),
            !exists(|t: Type| typed(Map::new(), e) -> t),
            ---
            step(State(heap, Lit(0), n)) -> State(heap.remove(Name("main")), e, n)
        }
    }

    #[open] #[induction(typed)] #[together(runs_anywhere)]
    lemma typed_anywhere(env: Map<Name, Type>, e: Term, t: Type, y: Name, s: Type) {
        typed(env, e) -> t, !env.contains_key(y), --- typed(env.insert(y, s), e) -> t
    }

    #[open] #[induction(runs)] #[together(typed_anywhere)]
    lemma runs_anywhere(env: Map<Name, Type>, block: Block, t: Type, y: Name, s: Type) {
        runs(env, block) -> t, !env.contains_key(y), --- runs(env.insert(y, s), block) -> t
    }

    #[open] #[induction(e)]
    lemma unused(e: Term, y: Name) { !is_free(y, e), --- uses(y, e) == 0 }

    #[open] #[induction(t, n)]
    lemma two_at_once(n: Nat, t: Type, r: Region) { size(subst(t, r, At(r))) + n == n + size(t) }
}
