obligato::calculus! {
    name several;

    atom Lock
    enum Term { Unit, App(Term Term), Lit(Nat), Pair { left Term } }
    fn size(e: Term) { 1 }
    lema twice(e: Term) { e == e }
    pub struct State { heap: [Term] }
    judgment typed(e: Term) -> Type;
    theorem last { true }
}
