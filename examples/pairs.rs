obligato::calculus! {
    //! The simply typed λ-calculus of `lambda_typed.rs`, with pairs. Its lemmas are checked again,
    //! and its Coq proofs carry over: only the cases for the new forms are proved here.
    name pairs;

    extend lambda_typed;

    extend enum Type {
        #[show("{0} × {1}", left = 20)]
        Product(Type, Type),
    }

    extend enum Term {
        #[show("⟨{0}, {1}⟩")]
        Pair(Term, Term),
        #[show("{0}.1", left = 60)]
        First(Term),
        #[show("{0}.2", left = 60)]
        Second(Term),
    }

    extend subset Value = Pair(Value, Value);

    extend context Eval = Pair(Eval, _) | Pair(Value, Eval) | First(Eval) | Second(Eval);

    extend judgment typed {
        rule Pair {
            typed(env, a) -> s,
            typed(env, b) -> t,
            ---------------------------------------
            typed(env, Pair(a, b)) -> Product(s, t)
        }
        rule First {
            typed(env, p) -> Product(s, t),
            -------------------------------
            typed(env, First(p)) -> s
        }
        rule Second {
            typed(env, p) -> Product(s, t),
            -------------------------------
            typed(env, Second(p)) -> t
        }
    }

    extend judgment contracts {
        rule First(a: Value, b: Value) {
            contracts(First(Pair(a, b))) -> a
        }
        rule Second(a: Value, b: Value) {
            contracts(Second(Pair(a, b))) -> b
        }
    }

    extend predicate good {
        Product(s1, s2) => exists(|a: Value, b: Value| v == Pair(a, b) && good(s1, a) && good(s2, b)),
    }

    example swapped {
        step*("(λp: Unit × (Unit → Unit). ⟨p.2, p.1⟩) ⟨unit, λx: Unit. x⟩") -> "⟨λy: Unit. y, unit⟩"
    }
}
