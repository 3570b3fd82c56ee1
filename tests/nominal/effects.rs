obligato::calculus! {
    //! Literal names, measures, contexts that bind, and premises with quantifiers.
    name effects;
    #[alpha] atom Var;
    #[alpha] atom Loc;
    atom Tag;
    enum Ty { Num, Ref(Ty), Fun(Ty, Set<Tag>, Ty) }
    enum Expr {
        #[variable] V(Var), L(Loc), I(Int), S(String),
        #[binds(0 in 1)] Fn(Var, Expr), Ap(Expr, Expr),
        #[binds(0 in 2)] Let(Var, Expr, Expr),
        #[binds(0 in 2)] New(Loc, Expr, Expr),
        #[binds(0 in 2)] #[binds(1 in 2)] Fix(Var, Var, Expr),
        #[binds(1 in 2)] #[binds(3 in 4)] Case(Expr, Var, Expr, Var, Expr),
        Rec(List<(Tag, Expr)>),
    }
    subset Val: Expr = I(_) | L(_) | Fn(_, _);
    context K: Expr = hole | Ap(K, _) | Ap(Val, K) | Let(_, K, _) | Rec([.., (_, K), ..]);
    context C: Expr = hole | Fn(_, C) | Ap(C, _);
    fn omega() -> Expr { Fn(Var("x"), Ap(V(Var("x")), V(Var("x")))) }
    fn desugar(e: Expr) -> Expr {
        match e {
            Let(x, a, b) => Ap(Fn(x, desugar(b)), desugar(a)),
            Fn(x, b) => Fn(x, desugar(b)),
            Ap(Fn(x, b), a) => subst(b, x, desugar(a)),
            Rec(fs) => Rec(fs.map(|(l, f)| (l, desugar(f)))),
            _ => e,
        }
    }
    fn is_eta(e: Expr) -> bool {
        match e { Fn(x, Ap(f, V(y))) => x == y && !is_free(x, f), _ => false }
    }
    #[measure(n)]
    fn iterate(n: Nat, f: Expr, e: Expr) -> Expr { if n == 0 { e } else { iterate(n - 1, f, Ap(f, e)) } }
    fn same(a: Expr, b: Expr) -> bool {
        match (a, b) { (Ap(p, q), Ap(r, s)) => same(p, r) && same(q, s), (I(m), I(n)) => m <= n, _ => a == b }
    }
    fn bump(h: Map<Loc, Expr>) -> Map<Loc, Expr> { h.map_values(|v| Ap(v, I(1))).filter(|(k, v)| v != L(k)) }
    judgment step(h: Map<Loc, Expr>, e: Expr) -> (g: Map<Loc, Expr>, next: Expr) {
        rule Beta(k: K, v: Val) { step(h, k[Ap(Fn(x, b), v)]) -> (h, k[subst(b, x, v)]) }
        rule Fix(v: Val) { step(h, Ap(Fix(f, x, b), v)) -> (h, subst_all(b, [(f, Fix(f, x, b)), (x, v)])) }
        rule Case { step(h, Case(I(0), x, a, y, b)) -> (h, Let(x, I(0), a)) }
        rule Loop { h.len() < 3, h.keys().all(|l| h.get(l) != Some(omega())), --- step(h, omega()) -> (bump(h), iterate(2, omega(), I(1))) }
        rule Deep(c: C) { step(h, a) -> (h, b), --- step(h, Ap(I(7), c[a])) -> (h, Ap(I(7), c[b])) }
        rule Any { forall(|e: Expr| same(e, a) ==> is_eta(e)), step(h, a) -> _ || step(h, desugar(a)) -> _, --- step(h, Ap(a, a)) -> (h, a) }
    }
    #[open] #[induction(step)]
    lemma keeps(h: Map<Loc, Expr>, e: Expr, g: Map<Loc, Expr>, next: Expr, z: Var) {
        step(h, e) -> (g, next), !is_free(z, e), --- !is_free(z, next)
    }
    #[open] #[induction(k)]
    lemma plugs(k: K, e: Expr, z: Var) { is_free(z, e), --- is_free(z, k[e]) }
    #[open] #[induction(e)]
    lemma sugar(e: Expr, z: Var) { is_free(z, desugar(e)), --- is_free(z, e) }
}
