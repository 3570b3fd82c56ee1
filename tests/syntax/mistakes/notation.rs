obligato::calculus! {
    name notation;

    atom Name;

    enum Term {
        #[show("{0}")]
        Var(Name),
        #[show("{0} + {1}")]
        Add(Term, Term),
        #[show("λ{0}. {1}", right = 10)]
        Lam(Name, Term),
        #[show("let {0} = {1} in {2}", right = 10)]
        Let(Name, Term, Term),
        #[show("{0} @ {1} {2}", left = 50)]
        Send(Term, Name, Term),
    }

    fn ambiguous() -> Term { "let z = a + b + c in z" }
    fn unfinished() -> Term { "λx." }
    fn after_an_escape() -> Term { "\\x. \\y y" }
    fn keyword() -> Term { "λin. x" }
    fn slip() -> Term { "let x = y im x" }
    fn pasted() -> Term { "x ⊕ y" }
    fn loose() -> Term { "x @ m λy. y" }
}
