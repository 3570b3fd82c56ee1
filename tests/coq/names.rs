obligato::calculus! {
    //! Names that mean something to Coq *) "and comments that (* try to get out.
    name fix;

    atom Prop;

    /// *) Definition escaped := 0. (* "
    enum Type { S, O, Set(Prop), Type, Some, Some_, None, True, Term(Type), Größe, T型, Type_ind }
    enum Other { S, Leaf, Atom, N }
    struct Fixpoint { nat: Nat, r#in: Type, r#type: Option<Type> }

    enum Shown {
        #[show("∅")] Nothing,
        #[show("if {0} then {1} else {2}", right = 5)] If(Shown, Shown, Shown),
        #[show("{0} + {1}", left = 20)] Sum(Shown, Shown),
        #[show("{0} * {1}", left = 30)] Product(Shown, Shown),
        #[show("{0} / {1}", left = 30)] Quotient(Shown, Shown),
        #[show("{0} ^ {1}", right = 40)] Power(Shown, Shown),
        #[show("(* {0} *)")] Comment(Shown),
        #[show("[{0:; }]")] Many(List<Shown>),
        #[show("{0}.{1}", left = 90)] Dot(Shown, Nat),
        #[show("⟨{0}, {1}⟩")] Both(Shown, Shown),
        #[show("{{ {0} }}")] Braced(Shown),
        #[show("'{0}\"", prec = 80)] Quoted(Shown),
        #[show("fun {0} 🦀")] Crab(Shown),
    }

    algebra Forall {
        elements I, Eq, Lt;
        order I < Eq < Lt;
    }

    fn nat(left: Type, right: Nat) -> Nat {
        match left { Type::Term(cons) => { let pair = nat(cons, right); pair + 1 } _ => right }
    }
    fn fun(λ: Nat, end: Nat, 名: Nat, until: Fixpoint) -> Nat { λ + end + 名 + until.nat }
    fn list(map: List<Nat>) -> List<Nat> { map.map(|length| length + map.len()) }
    fn eqb(eqb: Other) -> bool { eqb == Other::S }
    fn exhaust(x: Prop) -> bool { x == Prop("*) \" \\ \n é") }

    judgment r#match(r#as: Type) -> (with: Nat) {
        /// (*
        rule ind { r#match(Type::S) -> 0 }
        rule Type { r#match(nil) -> tt, ------- r#match(Type::Term(nil)) -> tt + 1 }
    }

    #[open] #[induction(r#match)]
    lemma nat(nat: Type, at: Nat, until: Nat) { r#match(nat) -> at, ------- nat(nat, 0) == at + until - until }

    #[open] #[induction(conj)]
    lemma fix(conj: Type, after: Nat) { nat(conj, after) >= after }

    lemma eqb_is_rare(before: Other) { eqb(before), ------- before != Leaf }

    example conj { !exhaust(Prop("x")) && list([1]) == [2] && fun(1, 2, 3, Fixpoint(4, Größe, None)) == 10 }
}
