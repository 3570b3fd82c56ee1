obligato::calculus! {
    //! Appel, Dockins and Leroy's list machine, with the rules of the model in Redex's benchmark.
    name list_machine;

    atom Var;
    atom Label;

    enum Cell { Null, Pair(Cell, Cell) }

    enum Instr {
        Jump(Label),
        BranchIfNil(Var, Label),
        FetchHead(Var, Var),
        FetchTail(Var, Var),
        MakeCons(Var, Var, Var),
        Halt,
        Seq(Instr, Instr),
    }

    type Store = List<(Var, Cell)>;
    type Program = List<(Label, Instr)>;

    enum Type { Nothing, ListOf(Type), NonEmpty(Type) }

    type Env = List<(Var, Type)>;
    type Typing = List<(Label, Env)>;

    judgment assign(store: Store, v: Var, a: Cell) -> (after: Store) {
        rule Here {
            assign([(v, old), ..rest], v, a) -> [(v, a), ..rest]
        }
        rule Later {
            other != v, assign(rest, v, a) -> changed,
            ---------------------------------------------------------------
            assign([(other, b), ..rest], v, a) -> [(other, b), ..changed]
        }
        rule New {
            assign([], v, a) -> [(v, a)]
        }
    }

    judgment step(p: Program, store: Store, i: Instr) -> (after: Store, next: Instr) {
        rule Regroup {
            step(p, r, Seq(Seq(i, j), k)) -> (r, Seq(i, Seq(j, k)))
        }
        rule FetchHead {
            r.lookup(v) == Some(Pair(a, b)), assign(r, w, a) -> after,
            ----------------------------------------------------------
            step(p, r, Seq(FetchHead(v, w), i)) -> (after, i)
        }
        rule FetchTail {
            r.lookup(v) == Some(Pair(a, b)), assign(r, w, b) -> after,
            ----------------------------------------------------------
            step(p, r, Seq(FetchTail(v, w), i)) -> (after, i)
        }
        rule Cons {
            r.lookup(u) == Some(a), r.lookup(v) == Some(b), assign(r, w, Pair(a, b)) -> after,
            ----------------------------------------------------------------------------------
            step(p, r, Seq(MakeCons(u, v, w), i)) -> (after, i)
        }
        rule NotTaken {
            r.lookup(v) == Some(Pair(a, b)),
            ------------------------------------------------
            step(p, r, Seq(BranchIfNil(v, l), i)) -> (r, i)
        }
        rule Taken {
            r.lookup(v) == Some(Null), p.lookup(l) == Some(target),
            -------------------------------------------------------
            step(p, r, Seq(BranchIfNil(v, l), i)) -> (r, target)
        }
        rule Jump {
            p.lookup(l) == Some(target),
            ----------------------------------
            step(p, r, Jump(l)) -> (r, target)
        }
    }

    judgment subtype(s: Type, t: Type) {
        rule Same { subtype(t, t) }
        rule Nothing { subtype(Nothing, ListOf(t)) }
        rule List {
            subtype(s, t),
            -----------------------------
            subtype(ListOf(s), ListOf(t))
        }
        rule Forget {
            subtype(s, t),
            -------------------------------
            subtype(NonEmpty(s), ListOf(t))
        }
        rule NonEmpty {
            subtype(s, t),
            ---------------------------------
            subtype(NonEmpty(s), NonEmpty(t))
        }
    }

    judgment lub(s: Type, t: Type) -> (u: Type) {
        rule Same { lub(t, t) -> t }
        rule ListNothing { lub(ListOf(t), Nothing) -> ListOf(t) }
        rule NothingList { lub(Nothing, ListOf(t)) -> ListOf(t) }
        rule NonEmptyNothing { lub(NonEmpty(t), Nothing) -> ListOf(t) }
        rule NothingNonEmpty { lub(Nothing, NonEmpty(t)) -> ListOf(t) }
        rule ListNonEmpty {
            lub(ListOf(s), ListOf(t)) -> u,
            --------------------------------
            lub(ListOf(s), NonEmpty(t)) -> u
        }
        rule NonEmptyList {
            lub(ListOf(s), ListOf(t)) -> u,
            --------------------------------
            lub(NonEmpty(s), ListOf(t)) -> u
        }
        rule Lists {
            lub(s, t) -> u,
            --------------------------------------
            lub(ListOf(s), ListOf(t)) -> ListOf(u)
        }
        rule NonEmpties {
            lub(s, t) -> u,
            --------------------------------------------
            lub(NonEmpty(s), NonEmpty(t)) -> NonEmpty(u)
        }
    }

    fn declare(env: Env, v: Var, t: Type) -> Env {
        match env {
            [] => [(v, t)],
            [(w, s), ..rest] => if v == w { [(v, t), ..rest] } else { [(w, s), ..declare(rest, v, t)] },
        }
    }

    judgment meets(env: Env, needed: Env) {
        rule Nothing { meets(env, []) }
        rule More {
            env.lookup(v) == Some(s), subtype(s, t), meets(env, rest),
            ----------------------------------------------------------
            meets(env, [(v, t), ..rest])
        }
    }

    judgment instr(typing: Typing, env: Env, i: Instr) -> (after: Env) {
        rule Seq {
            instr(typing, env, i) -> middle, instr(typing, middle, j) -> after,
            -------------------------------------------------------------------
            instr(typing, env, Seq(i, j)) -> after
        }
        rule BranchList {
            env.lookup(v) == Some(ListOf(t)),
            typing.lookup(l) == Some(needed),
            meets(declare(env, v, Nothing), needed),
            ---------------------------------------------------------------------
            instr(typing, env, BranchIfNil(v, l)) -> declare(env, v, NonEmpty(t))
        }
        rule BranchNonEmpty {
            env.lookup(v) == Some(NonEmpty(t)),
            typing.lookup(l) == Some(needed),
            meets(declare(env, v, Nothing), needed),
            --------------------------------------------
            instr(typing, env, BranchIfNil(v, l)) -> env
        }
        rule BranchNothing {
            env.lookup(v) == Some(Nothing), typing.lookup(l) == Some(needed), meets(env, needed),
            -------------------------------------------------------------------------------------
            instr(typing, env, BranchIfNil(v, l)) -> env
        }
        rule FetchHead {
            env.lookup(v) == Some(NonEmpty(t)),
            ---------------------------------------------------------
            instr(typing, env, FetchHead(v, w)) -> declare(env, w, t)
        }
        rule FetchTail {
            env.lookup(v) == Some(NonEmpty(t)),
            -----------------------------------------------------------------
            instr(typing, env, FetchTail(v, w)) -> declare(env, w, ListOf(t))
        }
        rule Cons {
            env.lookup(u) == Some(head),
            env.lookup(v) == Some(tail),
            lub(ListOf(head), tail) -> ListOf(t),
            ---------------------------------------------------------------------
            instr(typing, env, MakeCons(u, v, w)) -> declare(env, w, NonEmpty(t))
        }
    }

    judgment block(typing: Typing, env: Env, i: Instr) {
        rule Halt { block(typing, env, Halt) }
        rule Seq {
            instr(typing, env, i) -> after, block(typing, after, rest),
            -----------------------------------------------------------
            block(typing, env, Seq(i, rest))
        }
        rule Jump {
            typing.lookup(l) == Some(needed), meets(env, needed),
            -----------------------------------------------------
            block(typing, env, Jump(l))
        }
    }

    judgment blocks(typing: Typing, p: Program) {
        rule End { blocks(typing, []) }
        rule More {
            typing.lookup(l) == Some(env), block(typing, env, i), blocks(typing, rest),
            ---------------------------------------------------------------------------
            blocks(typing, [(l, i), ..rest])
        }
    }

    judgment well_typed(p: Program, typing: Typing) {
        rule Program {
            typing.lookup(Label("l0")) == Some([(Var("v0"), Nothing)]),
            blocks(typing, p),
            typing.all(|(l, env)| p.lookup(l).is_some()),
            -----------------------------------------------------------
            well_typed(p, typing)
        }
    }

    /// A typed program that has not halted takes exactly one step.
    #[tested]
    lemma sound(p: Program, typing: Typing, store: Store, i: Instr) {
        well_typed(p, typing),
        step*(p, [(Var("v0"), Null)], Jump(Label("l0"))) -> (store, i),
        ---------------------------------------------------------------
        i == Halt || exists(|after: Store, next: Instr| {
            step(p, store, i) -> (after, next)
                && forall(|r: Store, j: Instr| step(p, store, i) -> (r, j) ==> (r, j) == (after, next))
        })
    }
}
