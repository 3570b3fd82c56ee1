obligato::calculus! {
    //! Sets and maps are finite, and numbers are not negative, wherever they stand.
    name collections;

    atom Lock;

    struct Holder { locks: Set<Lock>, count: Nat }

    lemma sets_with_the_same_members(a: Set<Lock>, b: Set<Lock>) { a.union(b) == b.union(a) }
    lemma sets_inside_values(a: Set<Lock>, p: Lock, q: Lock) {
        Holder(a.insert(p).insert(q), 0) == Holder(a.insert(q).insert(p), 0)
    }
    lemma sets_of_sets(a: Set<Set<Lock>>, s: Set<Lock>) { a.insert(s.union(s)).contains(s) }
    lemma subsets(a: Set<Lock>, b: Set<Lock>) { a.difference(b).is_subset(a) && a.difference(b).is_disjoint(b) }
    lemma counting(a: Set<Lock>, p: Lock) { !a.contains(p) ==> a.insert(p).len() == a.len() + 1 }
    lemma all_members(a: Set<Nat>, n: Nat) { a.all(|m| m > 2) && a.contains(n) ==> n > 1 }
    lemma filtering(a: Set<Nat>, n: Nat) { a.filter(|m| m > 2).contains(n) == (a.contains(n) && n > 2) }
    lemma mapping(a: Set<Nat>) { !a.map(|m| m + 1).contains(0) }
    lemma some_lock_is_outside(a: Set<Lock>) { exists(|p: Lock| !a.contains(p)) }
    lemma literals_differ() { Lock("p") != Lock("q") }

    lemma map_entries(m: Map<Lock, Nat>, p: Lock, q: Lock, n: Nat) {
        m.insert(p, n).get(p) == Some(n) && (p != q ==> m.remove(p).get(q) == m.get(q))
    }
    lemma map_keys(m: Map<Lock, Nat>, p: Lock, n: Nat) { m.insert(p, n).keys() == m.keys().insert(p) }
    lemma map_all(m: Map<Lock, Nat>, p: Lock) { m.all(|(_, n)| n > 0) ==> m.get(p) != Some(0) }

    lemma numbers_inside_values(h: Holder, m: Map<Lock, Nat>, p: Lock) {
        h.count + 1 > 0 && m.get(p).unwrap_or(0) + 1 > 0
    }

    /// A parameter of this type keeps the search away from what only Z3 could get wrong.
    type Unsearched;

    #[open]
    lemma false_a_set_of_every_lock(u: Unsearched) { exists(|s: Set<Lock>| forall(|p: Lock| s.contains(p))) }

    #[open]
    lemma false_inside_a_value(u: Unsearched) { exists(|h: Holder| forall(|p: Lock| h.locks.contains(p))) }

    #[open]
    lemma false_a_total_map(u: Unsearched) { exists(|m: Map<Lock, bool>| forall(|p: Lock| m.contains_key(p))) }

    /// The premise is true, though not of every array.
    #[open]
    lemma false_from_every_set() {
        forall(|s: Set<Nat>| exists(|n: Nat| !s.contains(n))), --- false
    }

    #[refuted]
    #[using(some_lock_is_outside)]
    lemma false_from_a_true_lemma(a: Set<Lock>) { exists(|p: Lock| a.contains(p) && !a.contains(p)) }

    #[refuted]
    lemma false_finitely_many_names() { exists(|p: Lock| forall(|q: Lock| p == q)) }

    #[refuted]
    lemma false_a_negative_number() { exists(|n: Nat| n + 1 == 0) }

    #[refuted]
    lemma false_a_negative_field() { exists(|h: Holder| h.count + 1 == 0) }

    #[open]
    lemma false_a_negative_member() { exists(|s: Set<Nat>| s.any(|n| n + 1 == 0)) }

    #[refuted]
    lemma false_from_every_number() { forall(|n: Nat| n + 1 > 0), --- false }

    #[refuted]
    lemma false_from_every_field() { forall(|o: Option<Nat>| o.unwrap_or(0) + 1 > 0), --- false }

    #[refuted]
    lemma false_subtraction(m: Nat, n: Nat) { m - n + n == m }

    #[refuted]
    lemma false_an_order_on_members(a: Set<Nat>) { a.all(|n| n > 0) }

    /// No search is wide enough for these. The values come from Z3.
    #[refuted]
    lemma false_far_away(n: Nat, flag: bool) { n * 3 != 370370367 || flag }

    #[refuted]
    lemma false_far_away_inside(o: Option<(Nat, Lock)>) {
        match o { Some((n, p)) => n + 5 != 98765436 || p != Lock("p"), None => true }
    }
}
