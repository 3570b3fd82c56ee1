obligato::calculus! {
    //! Recursion and induction on measures, and predicates that recur on a parameter.
    name measures;

    #[measure(n)]
    fn halvings(n: Nat) -> Nat { if n <= 1 { 0 } else { halvings(n / 2) + 1 } }

    #[induction(n + 0)]
    lemma few_halvings(n: Nat) { halvings(n) <= n }

    #[refuted]
    lemma false_very_few_halvings(n: Nat) { halvings(n) <= 2 }

    #[measure(xs.len())]
    fn sort(xs: List<Nat>) -> List<Nat> {
        match xs {
            [] => [],
            [x, ..rest] => [..sort(rest.filter(|y| y < x)), x, ..sort(rest.remove(x).filter(|y| y > x))],
        }
    }

    enum Tree { Leaf, Fork(Tree, Tree), Many(List<Tree>) }

    fn leaves(t: Tree) -> Nat {
        match t { Fork(l, r) => leaves(l) + leaves(r), _ => 1 }
    }

    #[induction(size(t))]
    lemma some_leaf(t: Tree) { leaves(t) > 0 }

    #[refuted]
    #[induction(size(t))]
    lemma false_one_leaf(t: Tree) { leaves(t) == 1 }

    lemma members_are_smaller(ts: List<Tree>) { for t in ts { size(t) < size(Many(ts)) } }

    enum Type { Base, Pair(Type, Type), Arrow(Type, Type) }
    enum Term { Unit, First(Term), Second(Term), App(Term, Term) }

    judgment halts(e: Term) {
        rule Unit { halts(Unit) }
        rule First { halts(e), --- halts(First(e)) }
    }

    predicate good(t: Type, e: Term) {
        halts(e) && match t {
            Base => true,
            Pair(a, b) => good(a, First(e)) && good(b, Second(e)),
            Arrow(a, b) => forall(|x: Term| good(a, x) ==> good(b, App(e, x))),
        }
    }

    lemma good_halts(t: Type, e: Term) { good(t, e), --- halts(e) }
    lemma unit_is_good(e: Term) { halts(e), --- good(Base, e) }

    lemma application(a: Type, b: Type, f: Term, x: Term) {
        good(Arrow(a, b), f), good(a, x), --- good(b, App(f, x))
    }

    lemma abstraction(a: Type, b: Type, f: Term) {
        halts(f), forall(|x: Term| good(a, x) ==> good(b, App(f, x))), --- good(Arrow(a, b), f)
    }

    #[refuted]
    lemma false_halting_is_good(t: Type, e: Term) { halts(e), --- good(t, e) }

    predicate odd(n: Nat) { match n { 0 => false, m + 1 => !odd(m) } }

    lemma two_more(n: Nat) { odd(n), --- odd(n + 2) }
    #[refuted] lemma false_one_more(n: Nat) { odd(n), --- odd(n + 1) }
}
