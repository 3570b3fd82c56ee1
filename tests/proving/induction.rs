obligato::calculus! {
    //! Each kind of induction. Z3 proves every lemma, but for those named `false_…`.
    name induction;

    atom Name;

    fn double(n: Nat) -> Nat { match n { 0 => 0, m + 1 => double(m) + 2 } }

    #[induction(n)]
    lemma on_a_number(n: Nat) { double(n) == n + n }

    #[induction(front)]
    lemma on_a_list(front: List<Name>, back: List<Name>) {
        [..front, ..back].len() == front.len() + back.len()
    }

    enum Tree { Leaf(Nat), Fork(Tree, Tree) }

    fn total(t: Tree) -> Nat { match t { Leaf(n) => n, Fork(l, r) => total(l) + total(r) } }
    fn add_to(t: Tree, sum: Nat) -> Nat {
        match t { Leaf(n) => sum + n, Fork(l, r) => add_to(r, add_to(l, sum)) }
    }

    #[induction(t)]
    lemma general_in_the_rest(t: Tree, sum: Nat) { add_to(t, sum) == sum + total(t) }

    fn under(a: Tree, b: Tree) -> bool {
        match (a, b) {
            (Fork(l, r), _) => under(l, b) && under(r, b),
            (Leaf(_), Fork(l, r)) => under(a, l) && under(a, r),
            (Leaf(m), Leaf(n)) => m <= n,
        }
    }
    fn leftmost(t: Tree) -> Nat { match t { Leaf(n) => n, Fork(l, _) => leftmost(l) } }

    #[induction(a, b)]
    lemma on_two_arguments(a: Tree, b: Tree) { under(a, b) ==> leftmost(a) <= leftmost(b) }

    #[refuted]
    #[induction(a, b)]
    lemma false_on_two_arguments(a: Tree, b: Tree) { leftmost(a) <= leftmost(b) ==> under(a, b) }

    enum Rose { Node(Name, List<Rose>) }

    fn has(r: Rose, x: Name) -> bool {
        match r { Node(y, children) => x == y || children.any(|child| has(child, x)) }
    }
    fn lacks(r: Rose, x: Name) -> bool {
        match r { Node(y, children) => x != y && children.all(|child| lacks(child, x)) }
    }

    #[induction(r)]
    lemma through_a_list(r: Rose, x: Name) { has(r, x) != lacks(r, x) }

    #[refuted]
    #[induction(r)]
    lemma false_through_a_list(r: Rose, x: Name) { has(r, x) }

    judgment even(n: Nat) {
        rule Zero { even(0) }
        rule Next { odd(n), --- even(n + 1) }
    }
    judgment odd(n: Nat) {
        rule Next { even(n), --- odd(n + 1) }
    }

    fn is_even(n: Nat) -> bool { match n { 0 => true, m + 1 => !is_even(m) } }

    #[induction(even)]
    #[together(mutual_odd)]
    lemma mutual_even(n: Nat) { even(n), --- is_even(n) }

    #[induction(odd)]
    #[together(mutual_even)]
    lemma mutual_odd(n: Nat) { odd(n), --- !is_even(n) }

    judgment shrinks(t: Tree) -> (next: Tree) {
        rule Left { shrinks(Fork(l, r)) -> l }
        rule Inside { shrinks(r) -> next, --- shrinks(Fork(l, r)) -> Fork(l, next) }
    }

    #[induction(shrinks)]
    lemma on_a_derivation(t: Tree, next: Tree) { shrinks(t) -> next, --- total(next) <= total(t) }

    #[induction(shrinks*)]
    #[using(on_a_derivation)]
    lemma on_a_closure(t: Tree, last: Tree) { shrinks*(t) -> last, --- total(last) <= total(t) }

    lemma by_inversion(n: Nat, next: Tree) { !(shrinks(Leaf(n)) -> next) }

    #[refuted]
    #[induction(shrinks)]
    lemma false_at_a_fixed_argument(r: Tree, next: Tree) {
        shrinks(Fork(Leaf(0), r)) -> next, --- next == Leaf(0)
    }

    judgment copies(r: Rose) -> (copy: Rose) {
        rule Node {
            for child in children, twin in twins { copies(child) -> twin },
            ---
            copies(Node(x, children)) -> Node(x, twins)
        }
    }

    lemma for_each_member(x: Name, y: Name, child: Rose, twin: Rose) {
        copies(Node(x, [child])) -> Node(y, [twin]), --- x == y && copies(child) -> twin
    }

    fn mirror(t: Tree) -> Tree { match t { Leaf(_) => t, Fork(l, r) => Fork(mirror(r), mirror(l)) } }

    #[induction(t)]
    lemma mirror_twice(t: Tree) { mirror(mirror(t)) == t }

    #[using(mirror_twice)]
    #[hint(source = mirror(t))]
    lemma with_a_witness(t: Tree) { exists(|source: Tree| mirror(source) == t) }

    #[using(mirror_twice(a), mirror_twice(b))]
    lemma with_instances(a: Tree, b: Tree) { mirror(a) == mirror(b) ==> a == b }
}
