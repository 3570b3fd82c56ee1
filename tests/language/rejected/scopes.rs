obligato::calculus! {
    name scopes;

    atom Name;
    enum Term { #[variable] Var(Name), #[binds(0 in 1)] Lam(Name, Term) }
    context Under: Term = hole | Lam(_, Under);

    fn loose(ctx: Under) -> Set<Name> { free(ctx) }
    fn replaced(ctx: Under, x: Name, e: Term) -> Under { subst(ctx, x, e) }

    judgment step(e: Term) -> (next: Term) {
        rule Open { step(Lam(x, e)) -> e }
    }
    judgment stuck(e: Term) {
        rule Some { !step(e) -> next, --- stuck(e) }
        rule Declared(next: Term) { !step(e) -> next, --- stuck(e) }
        rule Every { !step(e) -> _, --- stuck(e) }
    }
}
