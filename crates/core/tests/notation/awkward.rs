obligato::calculus! {
    //! Every kind of notation at once, with clashes that precedence cannot settle.
    name awkward;

    atom Name;
    atom Address;

    algebra Mover { elements B, L, #[show("⊤")] Top; order B < L < Top; }
    algebra Pair = (Mover, Mover);

    enum Type {
        #[show("num")] Num,
        #[show("{0} → {1}", right = 10)] Arrow(Type, Type),
        #[show("{0} × {1}", left = 20)] Times(Type, Type),
        #[show("{0}<{1:, }>")] Class(Name, List<Type>),
        #[show("{1} ! {0}", prec = 15)] Effect(Pair, Type),
    }

    enum Term {
        #[show("{0}")] Var(Name),
        #[show("{0}")] Lit(Nat),
        #[show("ρ{0}")] Loc(Address),
        #[show("t{0}")] Thread(Nat),
        #[show("λ{0}: {1}. {2}", right = 10)] Lam(Name, Type, Term),
        #[show("{0} {1}", left = 50)] App(Term, Term),
        #[show("{0}; {1}", right = 12)] Seq(Term, Term),
        #[show("{0} + {1}", left = 30)] Add(Term, Term),
        #[show("{0} :: {1}", right = 30)] Cons(Term, Term),
        #[show("{0} == {1}", prec = 20)] Equal(Term, Term),
        #[show("!{0}", prec = 60)] Read(Term),
        #[show("{0}?", left = 15)] Try(Term),
        #[show("{0}.{1}", left = 70)] Field(Term, Name),
        #[show("ref {0}")] Ref(Term),
        #[show("{0} % {1}")] Mod(Term, Term),
        #[show("if {0} then {1}", right = 14)] When(Term, Term),
        #[show("if {0} then {1} else {2}", right = 14)] If(Term, Term, Term),
        #[show("begin {0:; } end")] Block(List<Term>),
        #[show("{0:, } ⇒ {1}", right = 11)] Guard(List<Term>, Term),
        Plain(Term, Mover),
        Record { first: Term, flag: bool },
    }

    /// Nothing tells its two kinds of name apart.
    enum Reference {
        #[show("{0}")] Local(Name),
        #[show("{0}")] Global(Address),
        #[show("{0}")] Element(Mover),
    }

    struct State {
        heap: Map<Address, (Term, Option<Nat>)>,
        locks: Set<Reference>,
        threads: List<Term>,
    }

    enum Machine {
        #[show("⟨{0:, } ∣ {1: ∥ }⟩")] Running(Map<Name, Type>, List<Term>),
    }
}
