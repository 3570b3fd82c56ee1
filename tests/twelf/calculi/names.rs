obligato::calculus! {
    //! Names and comments that mean something to Twelf. %. }% %{
    name names;

    /// %. ends a file, }% ends a comment, and %trustme %total {} (x). is none of them.
    enum Type { Type, S, Z, Void, Éclair, Ω(Nat), Is, Refl }
    enum Void { Nothing }
    enum Bool { True, False }
    atom Écrin;

    /// %{
    fn r#type(r#type: Type, é: Nat, _x: bool, x1: Nat, x: Nat) -> Nat { if r#type == S { é } else { x1 + x } }
    fn s(z: Nat) -> Nat { z + 1 }
    fn z() -> Void { Nothing }
    fn nat(bool: Bool) -> Bool { bool }
    fn _hidden(λ: Écrin) -> bool { λ == Écrin("%. }%\n\u{4} \"x\"") || λ == Écrin("at") || λ == Écrin("") }

    judgment void(d1: Type, goal1: Type, h1: Nat) {
        /// %.
        rule Type { void(d1, d1, s(h1)) }
        rule Ω { void(d1, goal1, h1), --- void(goal1, Ω(h1), h1) }
    }

    #[open]
    #[induction(void)]
    lemma void(d1: Type, goal1: Type, h2: Nat) { void(d1, goal1, h2), --- h2 > 0 }

    #[open]
    #[induction(t)]
    lemma helpers(t: Type, n: Nat) { r#type(t, n, true, n, 0) == n }

    lemma r#true(x1: Bool, found: Void) { nat(x1) == x1 && z() == found }

    example écrin { _hidden(Écrin("at")) && !_hidden(Écrin("a t")) }
}
