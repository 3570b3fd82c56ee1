obligato::calculus! {
    //! Derivations with values that their conclusions do not show.
    name witnesses;

    atom Name;

    enum Type { Unit, Arrow(Type, Type) }
    enum Term { Var(Name), Nil, Lam(Name, Term), App(Term, Term) }

    judgment typed(env: List<(Name, Type)>, e: Term) -> (t: Type) {
        rule Var { env.lookup(x) == Some(t), --- typed(env, Var(x)) -> t }
        rule Nil { typed(env, Nil) -> Unit }
        rule Lam { typed([(x, a), ..env], body) -> b, --- typed(env, Lam(x, body)) -> Arrow(a, b) }
        rule App {
            typed(env, f) -> Arrow(a, b),
            typed(env, e) -> a,
            --------------------------
            typed(env, App(f, e)) -> b
        }
    }

    judgment next(a: Nat) -> (b: Nat) { rule One { next(n) -> n + 1 } rule Two { next(n) -> n + 2 } }

    judgment below(a: Nat, b: Nat) {
        rule Twice { next(a) -> b, next(b) -> c, --- below(a, c) }
    }

    judgment reached(n: Nat) {
        rule Loop { reached(n) || n == 2, --- reached(n) }
    }

    judgment flag(b: bool) { rule Any { flag(b) } }

    judgment other(xs: List<Name>) {
        rule New { fresh(x), !xs.contains(x), --- other(xs) }
    }

    judgment guarded(n: Nat) {
        rule All { forall(|b: bool| flag(b)), exists(|m: Nat| m + m == n), --- guarded(n) }
    }

    judgment unflagged(n: Nat) { rule Not { !guarded(n), --- unflagged(n) } }

    example any_argument_type { typed([], Lam(Name("x"), Nil)) -> _ }
    example hidden_type { typed([], App(Lam(Name("x"), Nil), Lam(Name("y"), Var(Name("y"))))) -> Unit }
    example through_the_middle { below(0, 3) }
    example not_in_a_circle { reached(2) }
    example a_new_name { other([Name("a"), Name("b")]) }
    example under_a_quantifier { guarded(6) }
    example no_evidence { unflagged(1) }
}
