//! The operations on numbers, names, lists, sets and maps, each with axioms that are true of it.
//!
//! An SMT array may be infinite and an `Int` negative, so neither is ever the sort of a set or of a
//! number within a value. Those have sorts of their own, which map one-to-one *into* arrays and
//! integers. No axiom says that every array is a set, so a quantifier needs no guard.
//!
//! Each new set is mentioned with its `members`: the solver then sees when two sets are one.

use super::symbols::Symbols;
use super::theory::{Chunk, Unit};
use obligato_core::ir::Type;

/// An operation at one type. Its symbol is `SORT/name`.
pub type Operation = &'static str;

/// For each kind of type: a name, a signature, and axioms as `variables | triggers | formula`.
///
/// In these `{S}` is the sort, `{T}` that of a member or a key, and `{V}` that of a map's values.
/// `{L}`, `{O}`, `{K}` and `{P}` are the lists of members, the optional values, the sets of keys and
/// the entries. An operation that another mentions is declared with it.
type Entry = (Operation, &'static str, &'static [&'static str]);

#[rustfmt::skip]
const NAT: &[Entry] = &[
    ("box", "(Int) {S}", &["(?i Int) | ({S}/box ?i) | (=> (>= ?i 0) (= ({S}/value ({S}/box ?i)) ?i))"]),
    ("value", "({S}) Int", &[
        "(?n {S}) | ({S}/value ?n) | (and (>= ({S}/value ?n) 0) (= ({S}/box ({S}/value ?n)) ?n))",
    ]),
];

#[rustfmt::skip]
const LIST: &[Entry] = &[
    ("contains", "({S} {T}) Bool", &[
        "(?x {T}) | ({S}/contains {S}.Nil ?x) | (not ({S}/contains {S}.Nil ?x))",
        "(?h {T}) (?t {S}) | ({S}.Cons ?h ?t) | ({S}/contains ({S}.Cons ?h ?t) ?h)",
        "(?h {T}) (?t {S}) (?x {T}) | ({S}/contains ({S}.Cons ?h ?t) ?x) ; ({S}.Cons ?h ?t) ({S}/contains ?t ?x) \
         | (= ({S}/contains ({S}.Cons ?h ?t) ?x) (or (= ?x ?h) ({S}/contains ?t ?x)))",
    ]),
    ("len", "({S}) Int", &[
        "(?l {S}) | ({S}/len ?l) | (and (>= ({S}/len ?l) 0) (= (= ({S}/len ?l) 0) (= ?l {S}.Nil)))",
        "(?h {T}) (?t {S}) | ({S}/len ({S}.Cons ?h ?t)) | (= ({S}/len ({S}.Cons ?h ?t)) (+ ({S}/len ?t) 1))",
    ]),
    ("at", "({S} Int) {T}", &[
        "(?h {T}) (?t {S}) | ({S}.Cons ?h ?t) | (= ({S}/at ({S}.Cons ?h ?t) 0) ?h)",
        "(?h {T}) (?t {S}) (?i Int) | ({S}/at ({S}.Cons ?h ?t) ?i) \
         | (=> (> ?i 0) (= ({S}/at ({S}.Cons ?h ?t) ?i) ({S}/at ?t (- ?i 1))))",
        "(?h {T}) (?t {S}) (?i Int) | ({S}.Cons ?h ?t) ({S}/at ?t ?i) \
         | (=> (>= ?i 0) (= ({S}/at ({S}.Cons ?h ?t) (+ ?i 1)) ({S}/at ?t ?i)))",
        "(?l {S}) (?i Int) | ({S}/at ?l ?i) | (=> (and (<= 0 ?i) (< ?i ({S}/len ?l))) ({S}/contains ?l ({S}/at ?l ?i)))",
    ]),
    // For lists of names only.
    ("rename", "({T} {S}) {T}", &[
        "(?x {T}) (?l {S}) | ({S}/rename ?x ?l) | (not ({S}/contains ?l ({S}/rename ?x ?l)))",
    ]),
];

#[rustfmt::skip]
const SET: &[Entry] = &[
    ("members", "({S}) (Array {T} Bool)", &[
        "(?s {S}) | ({S}/members ?s) | (= ({S}/of ({S}/members ?s)) ?s)",
    ]),
    ("of", "((Array {T} Bool)) {S}", &[]),
    ("contains", "({S} {T}) Bool", &[
        "(?s {S}) (?x {T}) | {x in s} ; (select ({S}/members ?s) ?x) | (= {x in s} (select ({S}/members ?s) ?x))",
    ]),
    ("empty", "() {S}", &[
        " | | (= ({S}/of ({S}/members {S}/empty)) {S}/empty)",
        "(?x {T}) | ({S}/contains {S}/empty ?x) | (not ({S}/contains {S}/empty ?x))",
    ]),
    ("insert", "({S} {T}) {S}", &[
        "(?s {S}) (?x {T}) | ({S}/insert ?s ?x) | (= ({S}/members ({S}/insert ?s ?x)) (store ({S}/members ?s) ?x true))",
    ]),
    ("remove", "({S} {T}) {S}", &[
        "(?s {S}) (?x {T}) | ({S}/remove ?s ?x) | (= ({S}/members ({S}/remove ?s ?x)) (store ({S}/members ?s) ?x false))",
    ]),
    ("subset", "({S} {S}) Bool", &[
        "(?s {S}) (?t {S}) (?x {T}) | ({S}/subset ?s ?t) {x in s} ; ({S}/subset ?s ?t) {x in t} \
         | (=> (and ({S}/subset ?s ?t) {x in s}) {x in t})",
        "(?s {S}) (?t {S}) | ({S}/subset ?s ?t) | (or ({S}/subset ?s ?t) (and \
         ({S}/contains ?s ({S}/excess ?s ?t)) (not ({S}/contains ?t ({S}/excess ?s ?t)))))",
        "(?s {S}) (?t {S}) | ({S}/subset ?s ?t) ({S}/subset ?t ?s) | (=> (and ({S}/subset ?s ?t) ({S}/subset ?t ?s)) (= ?s ?t))",
    ]),
    ("excess", "({S} {S}) {T}", &[]),
    ("elements", "({S}) {L}", &[
        "(?s {S}) (?x {T}) | ({L}/contains ({S}/elements ?s) ?x) ; ({S}/elements ?s) {x in s} \
         | (= ({L}/contains ({S}/elements ?s) ?x) {x in s})",
        "(?s {S}) | ({S}/elements ?s) | (ite (= ({S}/elements ?s) {L}.Nil) (= ?s {S}/empty) \
         ({S}/contains ?s ({L}.Cons.0 ({S}/elements ?s))))",
        "(?s {S}) (?x {T}) | ({L}/len ({S}/elements ({S}/insert ?s ?x))) \
         | (= ({L}/len ({S}/elements ({S}/insert ?s ?x))) (+ ({L}/len ({S}/elements ?s)) (ite {x in s} 0 1)))",
        "(?s {S}) (?x {T}) | ({L}/len ({S}/elements ({S}/remove ?s ?x))) \
         | (= ({L}/len ({S}/elements ({S}/remove ?s ?x))) (- ({L}/len ({S}/elements ?s)) (ite {x in s} 1 0)))",
    ]),
    // For sets of names only.
    ("fresh", "({S}) {T}", &[
        "(?s {S}) | ({S}/members ?s) | (not ({S}/contains ?s ({S}/fresh ?s)))",
    ]),
];

/// The sets made from two others, and when `?x` is in each.
const COMBINATIONS: &[(Operation, &str)] = &[
    ("union", "(or {x in s} {x in t})"),
    ("intersection", "(and {x in s} {x in t})"),
    ("difference", "(and {x in s} (not {x in t}))"),
];

#[rustfmt::skip]
const COMBINATION: Entry = ("", "({S} {S}) {S}", &[
    "(?s {S}) (?t {S}) | {both} | (and (= ({S}/of ({S}/members {both})) {both}) \
     (= ({S}/of ({S}/members ?s)) ?s) (= ({S}/of ({S}/members ?t)) ?t))",
    "(?s {S}) (?t {S}) (?x {T}) | ({S}/contains {both} ?x) ; {both} {x in s} ; {both} {x in t} \
     | (= ({S}/contains {both} ?x) {when})",
]);

#[rustfmt::skip]
const MAP: &[Entry] = &[
    ("members", "({S}) (Array {T} {O})", &[
        "(?m {S}) | ({S}/members ?m) | (= ({S}/of ({S}/members ?m)) ?m)",
    ]),
    ("of", "((Array {T} {O})) {S}", &[]),
    ("get", "({S} {T}) {O}", &[
        "(?m {S}) (?k {T}) | {m at k} ; (select ({S}/members ?m) ?k) | (= {m at k} (select ({S}/members ?m) ?k))",
    ]),
    ("empty", "() {S}", &[
        " | | (= ({S}/of ({S}/members {S}/empty)) {S}/empty)",
        "(?k {T}) | ({S}/get {S}/empty ?k) | (= ({S}/get {S}/empty ?k) {O}.None)",
    ]),
    ("insert", "({S} {T} {V}) {S}", &[
        "(?m {S}) (?k {T}) (?v {V}) | ({S}/insert ?m ?k ?v) \
         | (= ({S}/members ({S}/insert ?m ?k ?v)) (store ({S}/members ?m) ?k ({O}.Some ?v)))",
    ]),
    ("remove", "({S} {T}) {S}", &[
        "(?m {S}) (?k {T}) | ({S}/remove ?m ?k) | (= ({S}/members ({S}/remove ?m ?k)) (store ({S}/members ?m) ?k {O}.None))",
    ]),
    ("keys", "({S}) {K}", &[
        "(?m {S}) | ({S}/keys ?m) | (= ({K}/of ({K}/members ({S}/keys ?m))) ({S}/keys ?m))",
        "(?m {S}) (?k {T}) | ({K}/contains ({S}/keys ?m) ?k) ; ({S}/keys ?m) {m at k} \
         | (= ({K}/contains ({S}/keys ?m) ?k) ((_ is {O}.Some) {m at k}))",
    ]),
    ("elements", "({S}) {L}", &[
        "(?m {S}) (?e {P}) | ({L}/contains ({S}/elements ?m) ?e) | (= ({L}/contains ({S}/elements ?m) ?e) \
         (= ({S}/get ?m ({P}.Tuple.0 ?e)) ({O}.Some ({P}.Tuple.1 ?e))))",
        "(?m {S}) (?k {T}) | ({S}/elements ?m) {m at k} | (=> ((_ is {O}.Some) {m at k}) \
         ({L}/contains ({S}/elements ?m) ({P}.Tuple ?k ({O}.Some.0 {m at k}))))",
        "(?m {S}) | ({S}/elements ?m) | (ite (= ({S}/elements ?m) {L}.Nil) (= ?m {S}/empty) \
         ({L}/contains ({S}/elements ?m) ({L}.Cons.0 ({S}/elements ?m))))",
        "(?m {S}) (?k {T}) (?v {V}) | ({L}/len ({S}/elements ({S}/insert ?m ?k ?v))) \
         | (= ({L}/len ({S}/elements ({S}/insert ?m ?k ?v))) (+ ({L}/len ({S}/elements ?m)) (ite (= {m at k} {O}.None) 1 0)))",
    ]),
];

const SHORTHANDS: &[(&str, &str)] = &[
    ("{x in s}", "({S}/contains ?s ?x)"),
    ("{x in t}", "({S}/contains ?t ?x)"),
    ("{m at k}", "({S}/get ?m ?k)"),
];

pub fn symbol(symbols: &Symbols, ty: &Type, operation: Operation) -> String {
    format!("{}/{operation}", symbols.stored_sort(ty))
}

fn entries(ty: &Type) -> &'static [Entry] {
    match ty {
        Type::List(_) => LIST,
        Type::Set(_) => SET,
        Type::Map(..) => MAP,
        _ => NAT,
    }
}

/// The types that the placeholders stand for.
fn placeholders(ty: &Type) -> Vec<(&'static str, Type)> {
    let mut types = vec![("{S}", ty.clone())];
    types.extend(ty.arguments().first().map(|&member| ("{T}", member.clone())));
    types.extend(ty.element().map(|member| ("{L}", member.list())));
    if let Type::Map(key, value) = ty {
        let value = &**value;
        types.extend([
            ("{V}", value.clone()),
            ("{O}", value.option()),
            ("{K}", key.set()),
            ("{P}", key.pair(value)),
        ]);
    }
    types
}

pub fn declare(symbols: &Symbols, ty: &Type, operation: Operation) -> Chunk {
    let (_, signature, axioms) =
        entries(ty).iter().find(|it| it.0 == operation).unwrap_or(&COMBINATION);
    let mut declaration = format!("(declare-fun {{S}}/{operation} {signature})\n");
    let mut axioms: String = axioms.iter().map(|it| assertion(it)).collect();
    if let Some((_, when)) = COMBINATIONS.iter().find(|it| it.0 == operation) {
        axioms =
            axioms.replace("{when}", when).replace("{both}", &format!("({{S}}/{operation} ?s ?t)"));
    }
    for (shorthand, meaning) in SHORTHANDS {
        axioms = axioms.replace(shorthand, meaning);
    }
    let mut needs = Vec::new();
    for (placeholder, ty) in placeholders(ty) {
        if declaration.contains(placeholder) || axioms.contains(placeholder) {
            let used = entries(&ty)
                .iter()
                .filter(|it| axioms.contains(&format!("{placeholder}/{}", it.0)));
            needs.extend(used.map(|it| Unit::Library(ty.clone(), it.0)));
            let sort = symbols.stored_sort(&ty);
            declaration = declaration.replace(placeholder, &sort);
            axioms = axioms.replace(placeholder, &sort);
            needs.push(Unit::Sort(ty));
        }
    }
    Chunk { declaration, axioms, needs, ..Chunk::default() }
}

fn assertion(axiom: &str) -> String {
    let mut parts = axiom.split('|').map(str::trim);
    let mut next = || parts.next().unwrap_or_default();
    let (variables, triggers, formula) = (next(), next(), next());
    if variables.is_empty() {
        return format!("(assert {formula})\n");
    }
    let copy = |trigger: &str| {
        format!(
            "(assert (forall ({variables})\n  (! {formula}\n     :pattern ({}))))\n",
            trigger.trim()
        )
    };
    triggers.split(';').map(copy).collect()
}
