obligato::calculus! {
    //! Names that a solver has a use for, or that differ only in their namespace.
    name names;

    atom Real;
    enum Int { Int, Bool(bool), Array(Int, Real), Größe { assert: Nat, r#let: Int } }
    enum Array { Int, Array(Int) }
    enum String { Nil, Cons(List<String>) }

    fn select(store: Int) -> Nat {
        match store {
            Int::Int | Bool(_) => 0,
            Int::Array(ite, _) => select(ite),
            Größe { assert, r#let } => assert + select(r#let),
        }
    }
    fn größe(and: Int) -> Nat { select(and) + 1 }
    fn gr_e(not: Int) -> Nat { select(not) }

    #[induction(distinct)]
    lemma push(distinct: Int, or: Array, xor: String) { größe(distinct) > gr_e(distinct) && or == or && xor == xor }

    lemma odd_literals() { Real("a|b\\") != Real("a;b\n(assert false)") && Real("é") != Real("%e9%") }

    #[refuted]
    lemma false_two_names_are_one(é: Int) { größe(é) == gr_e(é) }

    #[refuted]
    lemma false_an_outer_name(x: Nat) { { let y = x; let x = x + 1; x == y } }
}
