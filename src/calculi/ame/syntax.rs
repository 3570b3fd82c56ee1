obligato::calculus! {
    //! The language (§1), with the assertions of §3.2.1.
    part of ame;

    atom Name;

    /// A reference location. The paper counts these among the variables, and no λ binds one.
    atom Location;

    /// Figure 1.
    enum Term {
        #[show("unit")]
        Unit,
        #[show("false")]
        False,
        #[show("true")]
        True,
        #[variable]
        #[show("{0}")]
        Var(Name),
        #[show("#{0}")]
        Loc(Location),
        #[binds(0 in 1)]
        #[show("λ{0}. {1}", right = 5)]
        Lam(Name, Term),
        #[show("{0} {1}", left = 50)]
        App(Term, Term),
        #[show("ref {0}", right = 40)]
        Ref(Term),
        #[show("!{0}", right = 60)]
        Deref(Term),
        #[show("{0} := {1}", right = 30)]
        Assign(Term, Term),
        #[show("async {0}", right = 20)]
        Async(Term),
        #[show("blockUntil {0}", right = 20)]
        BlockUntil(Term),
        #[show("unprotected {0}", right = 20)]
        Unprotected(Term),
        /// Asserts that evaluating its body does not yield. Only §3 uses it.
        #[show("⟨{0}⟩")]
        Assert(Term),
    }

    subset Value: Term = Unit | False | True | Var(_) | Loc(_) | Lam(_, _);

    /// What a typing environment can bind.
    enum Variable {
        #[show("{0}")]
        Named(Name),
        #[show("#{0}")]
        Located(Location),
    }

    /// A program with the abbreviations of §1.
    enum Sugared {
        #[show("unit")]
        Unit,
        #[show("false")]
        False,
        #[show("true")]
        True,
        #[show("{0}")]
        Var(Name),
        #[show("#{0}")]
        Loc(Location),
        #[show("λ{0}. {1}", right = 5)]
        Lam(Name, Sugared),
        #[show("{0} {1}", left = 50)]
        App(Sugared, Sugared),
        #[show("ref {0}", right = 40)]
        Ref(Sugared),
        #[show("!{0}", right = 60)]
        Deref(Sugared),
        #[show("{0} := {1}", right = 30)]
        Assign(Sugared, Sugared),
        #[show("async {0}", right = 20)]
        Async(Sugared),
        #[show("blockUntil {0}", right = 20)]
        BlockUntil(Sugared),
        #[show("unprotected {0}", right = 20)]
        Unprotected(Sugared),
        #[show("let {0} = {1} in {2}", right = 5)]
        Let(Name, Sugared, Sugared),
        #[show("{0}; {1}", right = 10)]
        Then(Sugared, Sugared),
        #[show("yield")]
        Yield,
        #[show("atomic {0}", right = 20)]
        Atomic(Sugared),
    }

    /// `first; rest`. It takes the name `_` for itself.
    fn then(first: Term, rest: Term) -> Term {
        App(Lam(Name("_"), rest), first)
    }

    /// Spells the abbreviations out. `atomic` takes the name `_done` for itself.
    fn expand(e: Sugared) -> Term {
        match e {
            Unit => Unit,
            False => False,
            True => True,
            Var(x) => Var(x),
            Loc(r) => Loc(r),
            Lam(x, body) => Lam(x, expand(body)),
            App(f, arg) => App(expand(f), expand(arg)),
            Ref(part) => Ref(expand(part)),
            Deref(part) => Deref(expand(part)),
            Assign(target, source) => Assign(expand(target), expand(source)),
            Async(part) => Async(expand(part)),
            BlockUntil(part) => BlockUntil(expand(part)),
            Unprotected(part) => Unprotected(expand(part)),
            Let(x, bound, body) => App(Lam(x, expand(body)), expand(bound)),
            Then(first, rest) => then(expand(first), expand(rest)),
            Yield => Unprotected(Unit),
            Atomic(body) => {
                let block = Term::Async(then(expand(body), "unprotected _done := true"));
                App(Lam(Name("_done"), then(block, "blockUntil !_done")), Ref(False))
            }
        }
    }
}
