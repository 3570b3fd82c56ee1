obligato::calculus! {
    name rules;

    judgment step(a: Nat) -> (b: Nat) {
        rule MissingComma {
            step(a) -> b
            step(b) -> c,
            ------------
            step(a) -> c
        }
        rule E-App { step(a) -> a }
        rule Assign { a = b, --- step(a) -> b }
        rule Primed { step(e) -> e' }
        rule NoConclusion { step(a) -> b, --- }
        rule Chained { a < b < c, --- step(a) -> c }
        rule Bound { let c = a; c == b, --- step(a) -> c }
        rule Keyword(in: Nat) { step(1) -> 1 }
    }
}
