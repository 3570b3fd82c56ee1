//! The store on its own: terms are made directly, with no code and no rules.

use super::{Equality, Metered, Renamable, Store, Term, Terms, TypeTable, tag};
use crate::eval::outcome::Limit;
use crate::eval::tests::parse;
use obligato_core::ir::{AtomId, Type};

const LEAF: Term = Term::constant(0);
const PAIR: u32 = 1;
const NAME: AtomId = AtomId(0);

fn with_store(test: impl FnOnce(&mut Store)) {
    let calculus = parse("atom Name;");
    test(&mut Store::new(&calculus, &TypeTable::of(&calculus)));
}

fn unknowns<const N: usize>(store: &mut Store) -> [Term; N] {
    std::array::from_fn(|_| store.new_unknown(&Type::Nat, 0))
}

fn steps_of(store: &mut Store, work: impl FnOnce(&mut Store)) -> u64 {
    let before = store.steps();
    work(store);
    store.steps() - before
}

#[test]
fn equal_ground_terms_are_one_word() {
    with_store(|store| {
        // Only the first two parents of a node are found through it, and the rest by hashing.
        let child = store.make(PAIR, &[LEAF, LEAF]);
        let parents = |store: &mut Store| -> Vec<Term> {
            (0..5).map(|tag| store.make(tag, &[child, LEAF])).collect()
        };
        let mut first = parents(store);
        assert_eq!(first, parents(store));
        first.dedup();
        assert_eq!(first.len(), 5);
    });
}

#[test]
fn a_set_does_not_depend_on_order_or_repeats() {
    with_store(|store| {
        let [a, b, c] = [1, 1 << 40, 3].map(|number| store.nat(number));
        assert_eq!(store.collection(&[a, b, c, a], 1), store.collection(&[c, b, a], 1));
        assert_eq!(store.number(b), 1 << 40);
    });
}

#[test]
fn unification_binds_both_sides_and_restoring_unbinds_them() {
    with_store(|store| {
        let ([x, y], [one, two]) = (unknowns(store), [1, 2].map(|it| store.nat(it)));
        let (left, right) = (store.make(PAIR, &[x, two]), store.make(PAIR, &[one, y]));
        let checkpoint = store.checkpoint();
        assert_eq!(store.unify(left, right), Ok(true));
        assert_eq!(store.ground(left), Ok(store.make(PAIR, &[one, two])));
        store.restore(&checkpoint);
        assert_eq!((store.walk(x), store.walk(y)), (x, y));
        assert!(matches!(store.equality(left, right), Ok(Equality::Undecided(..))));
    });
}

#[test]
fn an_unknown_does_not_unify_with_a_term_that_has_it() {
    with_store(|store| {
        let [x, y] = unknowns(store);
        let term = store.make(PAIR, &[LEAF, y]);
        assert_eq!(store.unify(y, x), Ok(true));
        assert_eq!(store.unify(x, term), Ok(false));
    });
}

#[test]
fn sums_unify_by_subtraction() {
    with_store(|store| {
        let ([x], [one, five]) = (unknowns(store), [1, 5].map(|it| store.nat(it)));
        let sum = store.sum(2, Some(x));
        assert_eq!(store.unify(sum, one), Ok(false));
        assert_eq!(store.unify(sum, five), Ok(true));
        assert_eq!(store.number(store.walk(x)), 3);
    });
}

#[test]
fn terms_have_one_template_if_they_differ_only_in_their_unknowns() {
    with_store(|store| {
        let [x, y, z] = unknowns(store);
        let [xy, zx, xx] = [[x, y], [z, x], [x, x]].map(|parts| {
            let term = store.make(PAIR, &parts);
            store.generalize(term, &mut Terms::new()).unwrap()
        });
        assert!(xy == zx && xy != xx);
        let instance = store.instantiate(xy, &[LEAF, z]);
        assert_eq!(store.children(instance), [LEAF, z]);
    });
}

#[test]
fn binding_wakes_a_suspension_and_restoring_makes_it_pending_again() {
    with_store(|store| {
        let ([x, result], id) = (unknowns(store), store.new_suspension());
        store.watch(x, id);
        store.set_producer(result, id);
        let checkpoint = store.checkpoint();
        store.bind(x, LEAF);
        assert_eq!((store.next_woken(), store.next_woken()), (Some(id), None));
        store.discharge(id);
        assert_eq!(store.producer(result), None);
        store.restore(&checkpoint);
        assert_eq!(store.producer(result), Some(id));
    });
}

#[test]
fn states_that_differ_only_in_invented_names_have_one_canonical_form() {
    with_store(|store| {
        let [a, b, c] = [0, 1, 2].map(|index| Term::invented(NAME, index).unwrap());
        let mut form = |first, members: &[Term], rigid: &[Term]| {
            let set = store.collection(members, 1);
            let state = store.make(tag::TUPLE, &[first, set]);
            store.canonical(state, Renamable { rigid, spelt: false }).unwrap().0
        };
        assert_eq!(form(a, &[a, b], &[]), form(c, &[b, c], &[]));
        assert_ne!(form(a, &[a, b], &[]), form(c, &[a, b], &[]));
        assert_ne!(form(a, &[a, b], &[a]), form(c, &[b, c], &[a]));
    });
}

#[test]
fn an_inner_limit_on_steps_neither_lifts_nor_uses_up_the_outer() {
    with_store(|store| {
        assert_eq!(store.within(10, |it| it.within(99, |it| it.spend(11))), Err(Limit::Steps));
        let outer = store.within(100, |it| {
            assert_eq!(it.within(10, |it| it.spend(11)), Err(Limit::Steps));
            it.spend(89)
        });
        assert_eq!((outer, store.steps()), (Ok(()), 111));
    });
}

#[test]
fn a_term_past_the_limit_on_size_is_refused_every_time() {
    with_store(|store| {
        let mut doubled = |times| {
            store.within(1_000, |it| {
                Ok((0..times).fold(LEAF, |half, _| it.make(PAIR, &[half, half])))
            })
        };
        assert_eq!([doubled(17), doubled(17)], [Err(Limit::Size); 2]);
        assert!(doubled(16).is_ok());
    });
}

#[test]
fn long_chains_wide_nodes_and_deep_comparisons_cost_steps() {
    with_store(|store| {
        let chain: [Term; 1_601] = unknowns(store);
        chain.windows(2).for_each(|pair| store.bind(pair[1], pair[0]));
        assert!(steps_of(store, |it| assert_eq!(it.walk(chain[1_600]), chain[0])) >= 100);

        let wide = store.make(tag::TUPLE, &[&[LEAF; 1_600][..], &chain[..1]].concat());
        assert!(steps_of(store, |it| assert_eq!(it.ground(wide), Ok(chain[0]))) >= 100);

        let [long, longer] =
            [1_600, 1_601].map(|length| store.list(&vec![LEAF; length], Term::NIL));
        assert!(steps_of(store, |it| assert!(it.compare(long, longer).is_lt())) >= 100);
    });
}
