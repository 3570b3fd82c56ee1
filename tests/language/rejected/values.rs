obligato::calculus! {
    name values;

    atom Name;
    enum Stream { More(Nat, Stream) }
    enum Nest { Sets(Set<Nest>) }
    enum Term { #[binds(0 in 1)] Lam(Name, Term), #[show("{1}")] Unit, #[show("neg")] Neg(Term) }
    context Eval: Term = hole | Neg(_);
}
