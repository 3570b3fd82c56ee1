obligato::calculus! {
    //! Numbers and conditionals. Preservation is proved in Twelf, in `proofs/twelf/arithmetic`.
    name arithmetic;

    enum Type { Number, Truth }

    enum Term {
        Lit(Nat),
        Flag(bool),
        IsZero(Term),
        If(Term, Term, Term),
    }

    #[show("⊢ {e} : {t}")]
    judgment typed(e: Term) -> (t: Type) {
        rule Lit {
            typed(Lit(n)) -> Number
        }
        rule Flag {
            typed(Flag(b)) -> Truth
        }
        rule IsZero {
            typed(e) -> Number,
            -------------------------
            typed(IsZero(e)) -> Truth
        }
        rule If {
            typed(test) -> Truth,
            typed(yes) -> t,
            typed(no) -> t,
            -----------------------------
            typed(If(test, yes, no)) -> t
        }
    }

    #[show("{e} ⟶ {next}")]
    judgment step(e: Term) -> (next: Term) {
        rule IsZero {
            step(IsZero(Lit(n))) -> Flag(n == 0)
        }
        rule Then {
            step(If(Flag(true), yes, no)) -> yes
        }
        rule Else {
            step(If(Flag(false), yes, no)) -> no
        }
        rule InIsZero {
            step(e) -> next,
            ---------------------------------
            step(IsZero(e)) -> IsZero(next)
        }
        rule InIf {
            step(test) -> next,
            ----------------------------------------------
            step(If(test, yes, no)) -> If(next, yes, no)
        }
    }

    #[proved(twelf)]
    #[induction(step)]
    lemma preservation(e: Term, next: Term, t: Type) {
        step(e) -> next,
        typed(e) -> t,
        -----------------
        typed(next) -> t
    }
}
