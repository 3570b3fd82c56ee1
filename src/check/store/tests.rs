//! A proof from the cache is the proof that the engines would find again.

use super::Store;
use crate::check::fingerprint::Fingerprints;
use crate::check::{Options, for_generation, ledger, obligations};
use crate::error::Result;
use crate::proof::Evidence;
use crate::verdict::Ledger;
use crate::{sources, threads};
use obligato_core::ir::Calculus;

/// Its proofs mention every kind of id.
const ITEMS: &str = r#"
    atom Name;
    type Opaque;
    fn size(o: Opaque) -> Nat;
    enum Shape { Dot(Name), Ring(List<Shape>) }
    algebra Cost {
        elements Cheap, Dear;
        order Cheap < Dear;
        unit Cheap;
        seq { Cheap Dear; Cheap: Cheap Dear; Dear: Dear Dear; }
    }
    fn cost(n: Nat) -> Cost { if n == 987654321 { Dear } else { Cheap } }
    fn round(s: Shape) -> bool { match s { Dot(_) => false, Ring(_) => true } }
    judgment drawn(s: Shape) {
        rule Dot { drawn(Dot(x)) }
        rule Ring { for part in parts { drawn(part) }, --- drawn(Ring(parts)) }
    }
    example nested { drawn(Ring([Dot(Name("a")), Ring([])])) }
    #[refuted] lemma all_round(s: Shape) { drawn(s), --- round(s) }
    #[tested] #[brief] #[induction(s)] lemma dots(s: Shape) { round(s) || exists(|x: Name| s == Dot(x)) }
    #[tested] #[brief] #[induction(drawn)] lemma rings(s: Shape) { drawn(s), round(s), --- s != Dot(Name("a")) }
    lemma twice(o: Opaque, s: Shape, ns: List<Nat>) {
        join(cost(size(o)), cost(ns.len()), cost(match s { Dot(_) => 0, Ring(_) => 1 }))
            == join(cost(match s { Dot(_) => 0, Ring(_) => 1 }), cost(size(o)), cost(ns.len()))
    }
    #[hint(small = ns.all(|n| n < 2))]
    lemma hinted(ns: List<Nat>, o: Opaque) { exists(|small: bool| small == (size(o) < 2)) }"#;

/// Renumbers every kind of id, and takes over a loop that `ITEMS` has too.
const EARLIER: &str = "
    atom Label;
    type Hidden;
    enum Earlier { One(List<Nat>, Label) }
    fn earlier(ns: List<Nat>) -> bool { ns.any(|n| n < 9) || ns.all(|n| n < 2) }
    judgment first(e: Earlier) { rule One { first(One([], l)) } }
    example added { earlier([]) }";

fn calculus(items: &str) -> Calculus {
    let text = format!("obligato::calculus! {{ name test; {items} }}");
    sources::embedded("test.rs", &text, &[]).unwrap()
}

fn run<T: Send>(work: impl FnOnce() -> Result<T> + Send) -> T {
    threads::pool(Some(1)).unwrap().install(work).unwrap()
}

fn uncached() -> Options {
    Options { cache: None, ..Options::default() }
}

fn evidence<'a>(calculus: &Calculus, ledger: &'a Ledger, name: &str) -> &'a Evidence {
    let id = calculus.lemma_ids().find(|&id| calculus.lemma_path(id) == name).unwrap();
    &ledger.verdict(id).unwrap().evidence
}

#[test]
fn a_stored_proof_takes_the_new_ids() {
    let calculi = [calculus(ITEMS), calculus(&format!("{EARLIER} {ITEMS}"))];
    let stores = calculi.each_ref().map(|it| Store::new(it, Fingerprints::new(it).unwrap()));
    let generated = calculi.each_ref().map(|it| run(|| for_generation(it, &uncached())));
    let reported = calculi.each_ref().map(|it| run(|| ledger(it, &uncached())));
    let generated = ["nested", "all_round", "dots", "rings", "twice"].map(|it| (it, &generated));
    for (name, ledgers) in generated.into_iter().chain([("hinted", &reported)]) {
        let [old, new] = [0, 1].map(|at| evidence(&calculi[at], &ledgers[at], name));
        assert_ne!(old, new, "`{name}` has no proof with an id in it");
        let text = stores[0].write(old).unwrap();
        assert_eq!(stores[1].read(&text).as_ref(), Some(new), "{name}");
    }
}

/// Checks `before` and then `after` with one cache. Returns how many verdicts it did not have.
fn misses(before: &str, after: &str) -> usize {
    let folder = tempfile::tempdir().unwrap();
    let cached = Options { cache: Some(folder.path().to_owned()), ..Options::default() };
    let (before, after) = (calculus(before), calculus(after));
    run(|| for_generation(&before, &cached));
    let ledger = run(|| for_generation(&after, &cached));
    assert_eq!(ledger.verdicts, run(|| for_generation(&after, &uncached())).verdicts);
    obligations(&after).len() - ledger.cached
}

#[test]
fn the_cache_keeps_proofs_across_an_unrelated_edit() {
    assert_eq!(misses(ITEMS, &format!("{EARLIER} {ITEMS}")), 1);
}

#[test]
fn operations_with_the_same_table_are_told_apart() {
    let lemma = "lemma last(m: Nat, n: Nat) { join(seq(cost(m), cost(n)), cost(n)) == join(cost(n), seq(cost(m), cost(n))) }";
    let edited = lemma.replace("seq(", "join(");
    assert_eq!(misses(&format!("{ITEMS} {lemma}"), &format!("{ITEMS} {edited}")), 1);
}

#[test]
fn a_long_list_is_kept_and_a_proof_too_deep_to_read_is_found_again() {
    let list = format!(
        "judgment any(ns: List<Nat>) {{ rule Any {{ any(ns) }} }} example long {{ any([{}]) }}",
        "1, ".repeat(200)
    );
    assert_eq!(misses(&list, &list), 0);
    let deep =
        "judgment down(n: Nat) { rule Zero { down(0) } rule Next { down(n), --- down(n + 1) } }
                example deep { down(60) }";
    assert_eq!(misses(deep, deep), 1);
}
