obligato::calculus! {
    //! Abstract items, and items that are called as the library's are.
    name opaque;

    #[alpha] atom Name;
    type Constant;
    fn delta(a: Constant, b: Constant) -> Constant;
    fn oracle(e: Term) -> bool;

    enum Term {
        #[variable] Var(Name),
        Const(Constant),
        #[binds(0 in 1)] Scope(Name, Term),
        App(Term, Term),
        #[binds(0 in 1)] Fun(List<(Name, Constant)>, Term),
    }

    fn doubled(e: Term) -> Term {
        match e { Fun(params, body) => Fun(params, App(body, doubled(body))), _ => e }
    }

    fn rename(name: Name, close: Term) -> Term { App(Var(name), close) }

    judgment swap(e: Term) -> (next: Term) {
        rule Beta { swap(App(Scope(name, support), bind)) -> subst(support, name, bind) }
        rule Delta { swap(App(Const(a), Const(b))) -> Const(delta(a, b)) }
        rule Under { swap(open) -> next, --- swap(Scope(name, open)) -> Scope(name, next) }
        rule Head { swap(Var(name)) -> rename(name, Var(name)) }
    }

    judgment chosen(e: Term) {
        rule Asked { oracle(e), --- chosen(e) }
    }

    #[open] #[induction(swap)]
    lemma no_new_names(e: Term, next: Term, name: Name) {
        swap(e) -> next, is_free(name, next), --- is_free(name, e)
    }
}
