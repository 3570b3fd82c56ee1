obligato::calculus! {
    name types;

    enum Term { Lit(Nat), Neg(Term) }
    struct Point { x: Nat, y: Nat }
    subset Value: Term = Lit(_);
    fn literal() -> Term { Lit(true) }
    fn confined(v: Value) -> bool { v is Value }
    fn length(terms: List<Term>) -> Nat { terms.lenn() }
    fn origin() -> Point { Point { x: 0 } }
    fn ordered(a: Term, b: Term) -> bool { a <= b }
    fn field(p: Point) -> Nat { p.z }
}
