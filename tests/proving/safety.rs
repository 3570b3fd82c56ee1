obligato::calculus! {
    //! The usual lemmas about a small typed language, with no lemmas to help.
    name safety;

    atom Lock;

    algebra Cost {
        elements Free, Cheap, Dear;
        order Free < Cheap < Dear;
        unit Free;
        seq { Free Cheap Dear; Free: Free Cheap Dear; Cheap: Cheap Dear Dear; Dear: Dear Dear Dear; }
    }

    enum Type { Num, Truth }
    enum Term { Lit(Nat), Flag(bool), Add(Term, Term), IsZero(Term), If(Term, Term, Term), Sync(Lock, Term) }

    subset Value: Term = Lit(_) | Flag(_);

    judgment typed(e: Term) -> (t: Type, cost: Cost) {
        rule Lit { typed(Lit(n)) -> (Num, Free) }
        rule Flag { typed(Flag(b)) -> (Truth, Free) }
        rule Add { typed(l) -> (Num, a), typed(r) -> (Num, b), --- typed(Add(l, r)) -> (Num, seq(a, b)) }
        rule IsZero { typed(e) -> (Num, a), --- typed(IsZero(e)) -> (Truth, a) }
        rule If {
            typed(test) -> (Truth, a), typed(yes) -> (t, b), typed(no) -> (t, c),
            ---
            typed(If(test, yes, no)) -> (t, seq(a, join(b, c)))
        }
        rule Sync { typed(e) -> (t, a), --- typed(Sync(lock, e)) -> (t, seq(Cheap, a)) }
    }

    judgment step(e: Term) -> (next: Term) {
        rule Add { step(Add(Lit(m), Lit(n))) -> Lit(m + n) }
        rule AddLeft { step(l) -> next, --- step(Add(l, r)) -> Add(next, r) }
        rule AddRight(l: Value) { step(r) -> next, --- step(Add(l, r)) -> Add(l, next) }
        rule IsZero { step(IsZero(Lit(n))) -> Flag(n == 0) }
        rule IsZeroInside { step(e) -> next, --- step(IsZero(e)) -> IsZero(next) }
        rule If { step(If(Flag(b), yes, no)) -> if b { yes } else { no } }
        rule IfTest { step(test) -> next, --- step(If(test, yes, no)) -> If(next, yes, no) }
        rule Sync { step(Sync(lock, e)) -> e }
    }

    #[induction(typed)]
    lemma progress(e: Term, t: Type, cost: Cost) {
        typed(e) -> (t, cost), --- e is Value || step(e) -> _
    }

    #[induction(step)]
    #[hint(less = Free)]
    lemma preservation(e: Term, next: Term, t: Type, cost: Cost) {
        step(e) -> next, typed(e) -> (t, cost),
        ---
        exists(|less: Cost| typed(next) -> (t, less) && less <= cost)
    }

    #[induction(step)]
    lemma determinism(e: Term, one: Term, other: Term) { step(e) -> one, step(e) -> other, --- one == other }

    #[induction(e)]
    lemma one_type(e: Term, s: Type, t: Type, a: Cost, b: Cost) {
        typed(e) -> (s, a), typed(e) -> (t, b), --- s == t && a == b
    }

    #[refuted]
    #[induction(step)]
    lemma false_cost_is_kept(e: Term, next: Term, t: Type, cost: Cost) {
        step(e) -> next, typed(e) -> (t, cost), --- typed(next) -> (t, cost)
    }
}
