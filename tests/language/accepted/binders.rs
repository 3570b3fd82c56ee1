obligato::calculus! {
    //! Substitution under every kind of binder.
    name binders;

    atom Name;
    atom TypeName;

    enum Type {
        #[variable]
        TVar(TypeName),
        Unit,
    }

    enum Term {
        #[variable]
        Var(Name),
        App(Term, Term),
        #[binds(0 in 1)]
        Lam(Name, Term),
        #[binds(names in body)]
        Let { names: List<Name>, values: List<Term>, body: Term },
        #[binds(0 in 2)]
        #[binds(1 in 2)]
        Fix(Name, Name, Term),
        #[binds(0 in 1)]
        Generic(TypeName, Term),
        Default(Type),
        Maybe(Option<(Nat, Term)>),
    }

    fn x() -> Name { Name("x") }
    fn y() -> Name { Name("y") }
    fn y1() -> Name { Name("y'") }
    fn y2() -> Name { Name("y''") }

    example bound_is_left { subst(Lam(x(), Var(x())), x(), Var(y())) == Lam(x(), Var(x())) }
    example capture_renames {
        subst(Lam(y(), App(Var(x()), Var(y()))), x(), Var(y())) == Lam(y1(), App(Var(y()), Var(y1())))
    }
    example no_capture_no_renaming { subst(Lam(y(), Var(y())), x(), Var(y())) == Lam(y(), Var(y())) }
    example new_name_is_not_free {
        subst(Lam(y(), App(Var(x()), Var(y1()))), x(), Var(y())) == Lam(y2(), App(Var(y()), Var(y1())))
    }
    example inner_binder_gives_way {
        subst(Lam(y(), Lam(y1(), App(Var(x()), Var(y())))), x(), Var(y()))
            == Lam(y1(), Lam(y2(), App(Var(y()), Var(y1()))))
    }
    example values_are_outside_the_scope {
        subst(Let([x()], [Var(x())], Var(x())), x(), Var(y())) == Let([x()], [Var(y())], Var(x()))
    }
    example several_names_stay_apart {
        subst(Fix(y(), y1(), App(Var(x()), App(Var(y()), Var(y1())))), x(), App(Var(y()), Var(y1())))
            == Fix(y2(), Name("y'''"), App(App(Var(y()), Var(y1())), App(Var(y2()), Var(Name("y'''")))))
    }
    example type_binder_does_not_capture {
        subst(Generic(TypeName("a"), Var(x())), x(), Default(TVar(TypeName("a"))))
            == Generic(TypeName("a'"), Default(TVar(TypeName("a"))))
    }
    example all_at_once {
        subst_all(App(Var(x()), Var(y())), [(x(), Var(y())), (y(), Var(x()))]) == App(Var(y()), Var(x()))
    }
    example inside_a_map {
        subst(Map::from([(1, Var(x()))]), x(), Var(y())) == Map::from([(1, Var(y()))])
    }
    example free_and_occurring {
        !is_free(x(), Lam(x(), Var(x()))) && occurs(x(), Lam(x(), Var(y())))
    }

    #[tested]
    lemma free_names_after_substitution(e: Term, x: Name, v: Term, z: Name) {
        is_free(z, subst(e, x, v)) == (z != x && is_free(z, e) || is_free(x, e) && is_free(z, v))
    }

    #[tested]
    lemma absent_name_changes_nothing(e: Term, x: Name, v: Term) {
        !is_free(x, e),
        -------------------
        subst(e, x, v) == e
    }
}
