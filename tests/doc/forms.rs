obligato::calculus! {
    //! Binders up to renaming, predicates, measures, integers and the labels of rules.
    name forms;
    #[alpha] atom Name;
    enum Type { #[show("ι")] Base, #[show("{0} → {1}", right = 10)] Arrow(Type, Type) }
    enum Pattern { One(Name), Both(Pattern, Pattern) }
    enum Term {
        #[variable] #[show("{0}")] Var(Name),
        #[show("{0}")] Lit(Int), Text(String),
        #[binds(0 in 2)] #[show("λ{0}: {1}. {2}", right = 10)] Lam(Name, Type, Term),
        #[binds(0 in 2)] #[show("let {0} = {1} in {2}", right = 10)] Let(Pattern, Term, Term),
        #[show("{0} {1}", left = 50)] App(Term, Term),
    }
    subset Value: Term = Lit(_) | Lam(_, _, _);
    context Eval: Term = hole | App(Eval, _) | App(Value, Eval) | Let(_, Eval, _);
    fn copy(e: Term) -> Term { match e { Lam(x, t, b) => Lam(x, t, copy(b)), Lit(i) if i < 0 => Lit(-i), _ => e } }
    fn eta(t: Type, e: Term) -> Term { let x = fresh(e); Lam(x, t, App(e, Var(x))) }
    #[measure(n)] fn halvings(n: Nat) -> Nat { if n <= 1 { 0 } else { halvings(n / 2) + 1 } }
    #[show("{env} ⊢ {e} : {t}")]
    judgment typed(env: List<(Name, Type)>, e: Term) -> (t: Type) {
        #[show("T-Var")] rule Var { env.lookup(x) == Some(t), --- typed(env, Var(x)) -> t }
        /// Under a binder.
        #[latex(r"\textsc{T-Abs}_\lambda")] rule Lam { typed([(x, s), ..env], e) -> t, --- typed(env, Lam(x, s, e)) -> Arrow(s, t) }
        rule Lit { typed(env, Lit(i)) -> Base }
    }
    judgment step(e: Term) -> (next: Term) { rule Beta(c: Eval, v: Value) { step(c[App(Lam(x, t, e), v)]) -> c[subst(e, x, v)] } }
    /// A logical relation.
    predicate good(t: Type, e: Term) {
        match t { Base => typed([], e) -> Base, Arrow(a, b) => forall(|v: Term| good(a, v) ==> good(b, App(e, v))) }
    }
    example k { typed([], "λx: ι. λy: ι. x") -> "ι → ι → ι" }
    example runs { step*("(λx: ι. λy: ι. x) 1 2") -> "1" }
    example lit { good(Base, Lit(-3)) }
    example untyped { !typed([], "λx: ι. y") -> _ }
    #[refuted] lemma wrong(x: Name, e: Term) { copy(Lam(x, Base, e)) == eta(Base, e) }
}
