obligato::calculus! {
    //! A λ-calculus with lists of numbers, with the rules of the `stlc` model of Redex's benchmark.
    name stlc;

    atom Name;

    enum Type {
        #[show("int")]
        Int,
        #[show("list")]
        IntList,
        #[show("{0} → {1}", right = 10)]
        Arrow(Type, Type),
    }

    enum Constant {
        #[show("cons")]
        Cons,
        #[show("nil")]
        Nil,
        #[show("hd")]
        Head,
        #[show("tl")]
        Tail,
        #[show("plus")]
        Plus,
        #[show("{0}")]
        Number(Nat),
    }

    enum Term {
        #[binds(0 in 2)]
        #[show("λ{0}: {1}. {2}", right = 10)]
        Lam(Name, Type, Term),
        #[show("{0} {1}", left = 50)]
        App(Term, Term),
        #[variable]
        #[show("{0}")]
        Var(Name),
        #[show("{0}")]
        Const(Constant),
    }

    enum Env { Empty, Bind(Name, Type, Env) }

    subset Value: Term =
        | Lam(_, _, _)
        | Const(_)
        | App(Const(Cons), Value)
        | App(App(Const(Cons), Value), Value)
        | App(Const(Plus), Value);

    context Eval: Term = hole | App(Eval, _) | App(Value, Eval);

    fn signature(c: Constant) -> Type {
        match c {
            Cons => Arrow(Int, Arrow(IntList, IntList)),
            Nil => IntList,
            Head => Arrow(IntList, Int),
            Tail => Arrow(IntList, IntList),
            Plus => Arrow(Int, Arrow(Int, Int)),
            Number(_) => Int,
        }
    }

    fn lookup(env: Env, x: Name) -> Option<Type> {
        match env {
            Empty => None,
            Bind(y, t, outer) => if x == y { Some(t) } else { lookup(outer, x) },
        }
    }

    judgment typed(env: Env, e: Term) -> (t: Type) {
        rule Const {
            typed(env, Const(c)) -> signature(c)
        }
        rule Var {
            lookup(env, x) == Some(t),
            --------------------------
            typed(env, Var(x)) -> t
        }
        rule Lam {
            typed(Bind(x, s, env), body) -> t,
            ------------------------------------------
            typed(env, Lam(x, s, body)) -> Arrow(s, t)
        }
        rule App {
            typed(env, f) -> Arrow(s, t),
            typed(env, arg) -> s,
            -----------------------------
            typed(env, App(f, arg)) -> t
        }
    }

    judgment step(e: Term) -> (next: Term) {
        rule Beta(ctx: Eval, v: Value) {
            step(ctx[App(Lam(x, t, body), v)]) -> ctx[subst(body, x, v)]
        }
        rule Head(ctx: Eval, first: Value, rest: Value) {
            step(ctx[App(Const(Head), App(App(Const(Cons), first), rest))]) -> ctx[first]
        }
        rule Tail(ctx: Eval, first: Value, rest: Value) {
            step(ctx[App(Const(Tail), App(App(Const(Cons), first), rest))]) -> ctx[rest]
        }
        rule Plus(ctx: Eval) {
            step(ctx[App(App(Const(Plus), Const(Number(m))), Const(Number(n)))])
                -> ctx[Const(Number(m + n))]
        }
    }

    judgment fails(e: Term) {
        rule Head(ctx: Eval) {
            fails(ctx[App(Const(Head), Const(Nil))])
        }
        rule Tail(ctx: Eval) {
            fails(ctx[App(Const(Tail), Const(Nil))])
        }
    }

    /// A typed term is a value, or fails, or takes exactly one step, which keeps its type.
    #[tested]
    lemma sound(e: Term, t: Type) {
        typed(Empty, e) -> t,
        ------------------------------------------------------------
        e is Value || fails(e) || exists(|next: Term| {
            step(e) -> next
                && typed(Empty, next) -> t
                && forall(|other: Term| step(e) -> other ==> other == next)
        })
    }
}
