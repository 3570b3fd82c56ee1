obligato::calculus! {
    //! Every shape of induction. Only the glue is of interest, so the cases stay open.
    name inductions;

    atom Name;

    enum Term { Leaf, Node(Term, List<Term>), Keyed(List<(Name, Term, Option<Term>)>), Boxed(Wrapper) }
    struct Wrapper { label: Set<Name>, inner: Term }

    fn good(e: Term) -> bool { e == e }

    #[open] #[induction(e)]
    lemma nested(n: Nat, e: Term) { n > 0, ------- good(e) }

    #[open] #[induction(e)] #[together(on_lists)]
    lemma on_terms(e: Term, n: Nat) { good(e) }

    #[open] #[induction(es)]
    lemma on_lists(n: Nat, es: List<Term>) { es.all(|e| good(e)) }

    #[open] #[induction(b, a)]
    lemma lexicographic(a: Nat, flag: bool, b: List<Nat>) { flag, ------- a + b.len() >= a }

    #[open] #[induction(a, b)]
    lemma both_nested(a: Term, b: Term) { good(a) && good(b) }

    #[open] #[induction(flag, maybe)]
    lemma built_in(flag: bool, maybe: Option<Nat>, triple: (Nat, Nat, Name), w: Wrapper) { flag || !flag }

    #[open] #[induction(triple)]
    lemma on_tuple(triple: (Nat, Nat, Name)) { triple.0 >= 0 }

    #[open] #[induction(w)]
    lemma on_struct(w: Wrapper) { good(w.inner) }

    judgment counts(e: Term) -> (n: Nat, flag: bool) {
        rule Leaf { counts(Leaf) -> (1, 1 < 2) }
        rule Node {
            for e in es, n in ns, flag in flags { counts(e) -> (n, flag), n > 0 },
            wrapped(Wrapper(Set::new(), head)),
            ---------------------------------------
            counts(Node(head, es)) -> (ns.len(), true)
        }
        rule Keyed(y: Name) {
            for entry in entries { counts(entry.1) -> (_, true) || entry.2 == None },
            for a in entries, b in entries { a == b ==> counts(a.1) -> (0, false) },
            forall(|x: Name| exists(|n: Nat| counts(Leaf) -> (n, true) && n > 0)),
            fresh(y),
            ---------------------------------------
            counts(Keyed(entries)) -> (0, y == y)
        }
    }

    judgment wrapped(w: Wrapper) {
        rule Inner { counts(w.inner) -> (n, flag), ------- wrapped(w) }
    }

    judgment never(n: Nat) {}

    judgment next(n: Nat) -> (m: Nat) {
        rule Up { next(n) -> n + 1 }
    }

    #[open] #[induction(counts)] #[together(wrapped_is_good, counted_twice)]
    lemma counted_is_good(extra: Nat, e: Term, n: Nat, flag: bool) {
        extra > 0, counts(e) -> (n, flag), flag, ------- good(e) && extra + n > 0
    }

    #[open] #[induction(counts)]
    lemma counted_twice(e: Term) { counts(Node(e, [])) -> (0, true), ------- good(e) }

    #[open] #[induction(wrapped)]
    lemma wrapped_is_good(w: Wrapper) { wrapped(w), ------- good(w.inner) }

    #[open] #[induction(counts)]
    lemma alone(e: Term, n: Nat) { counts(e) -> (n, n == n), ------- good(e) }

    #[open] #[induction(never)]
    lemma vacuous(n: Nat) { never(n), ------- n == 0 }

    #[open] #[induction(next*)]
    lemma grows(m: Nat, n: Nat) { next*(m) -> n, ------- m <= n }

    #[open] #[induction(next*)]
    lemma circles(m: Nat) { next*(m) -> m, ------- m <= m }
}
