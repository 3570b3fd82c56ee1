//! The relations behind truth values, numbers, names, sets and maps.
//!
//! Each function here takes the names of the type families at which it is wanted.

use crate::provers::twelf::lf::{CallPattern, Declaration, Name, Scope, Signature, Term};

/// A term in Twelf's own syntax, in which each word is a Rust variable that holds a term.
macro_rules! term {
    (($($inner:tt)+)) => { term!($($inner)+) };
    ($word:ident) => { $word.clone() };
    ($head:ident $($argument:tt)+) => { Term::app($head.family(), vec![$(term!($argument)),+]) };
}

/// Declares a total function, whose last parameter is its result and whose recursion is `by` one
/// of the others.
macro_rules! function {
    ($library:ident, $name:ident($($parameter:ident: $ty:ident),+) $(by $measure:ident)? {
        $($label:literal: [$($head:tt)+] $(<- [$($goal:tt)+])*;)+
    }) => {
        $library.function(
            $name.family(),
            &[$((&$parameter, &$ty)),+],
            &[$(&$measure)?],
            &[$(($label, term!($($head)+), vec![$(term!($($goal)+)),*])),+],
        )
    };
}

#[derive(Default)]
struct Builder {
    scope: Scope,
    declarations: Signature,
}

impl Builder {
    fn variables<const N: usize>(&mut self, names: [&str; N]) -> [Term; N] {
        names.map(|name| self.scope.evidence(name))
    }

    fn comment(&mut self, text: &str) {
        self.declarations.push(Declaration::comment(text));
    }

    fn function(
        &mut self,
        name: &str,
        parameters: &[(&Term, &Term)],
        measure: &[&Term],
        clauses: &[(&str, Term, Vec<Term>)],
    ) {
        let mut closer = self.scope.closer();
        parameters.iter().for_each(|(variable, _)| drop(closer.term(variable)));
        let mut inputs = closer.variables;
        let shrinks = parameters.iter().map(|(variable, _)| measure.contains(variable));
        let arguments: Vec<Option<Name>> =
            inputs.iter().zip(shrinks).map(|(it, shrinks)| shrinks.then(|| it.clone())).collect();
        let outputs = inputs.split_off(inputs.len() - 1);
        self.declarations.extend([
            Declaration::family(name, parameters.iter().map(|(_, ty)| ty.family().into())),
            Declaration::Mode { family: name.into(), inputs, outputs },
        ]);
        for (label, head, goals) in clauses {
            self.scope.goals.clear();
            goals.iter().for_each(|it| self.scope.require(it.family(), it.arguments().to_vec()));
            self.declarations.push(self.scope.clause(&format!("{name}/{label}"), head).into());
        }
        let order = arguments.iter().flatten().map(|it| vec![it.clone()]).collect();
        let patterns = vec![CallPattern { family: name.into(), arguments }];
        self.declarations.extend([
            Declaration::Worlds(vec![CallPattern::blank(name, parameters.len())]),
            Declaration::Total { order, patterns, is_trusted: false },
            Declaration::BlankLine,
        ]);
    }
}

/// The constant `prefix` + `suffix`, for each suffix.
fn constants<const N: usize>(prefix: &str, suffixes: [&str; N]) -> [Term; N] {
    suffixes.map(|suffix| Term::constant(format!("{prefix}{suffix}")))
}

fn truth_values() -> [Term; 6] {
    constants("", ["bool", "true", "false", "bool-not", "bool-and", "bool-or"])
}

pub fn logic() -> Signature {
    let mut out = Builder::default();
    let [bool, yes, no, not, and, or] = truth_values();
    let [a, b, c] = out.variables(["A", "B", "C"]);
    function!(out, not(a: bool, b: bool) {
        "false": [not no yes];
        "true": [not yes no];
    });
    function!(out, and(a: bool, b: bool, c: bool) {
        "false": [and no b no];
        "true": [and yes b b];
    });
    function!(out, or(a: bool, b: bool, c: bool) {
        "false": [or no b b];
        "true": [or yes b yes];
    });
    out.declarations
}

pub fn arithmetic() -> Signature {
    let mut out = Builder::default();
    let [bool, yes, no, z, s] = constants("", ["bool", "true", "false", "z", "s"]);
    let [nat, add, sub, mul, leq, less] =
        constants("nat", ["", "-add", "-sub", "-mul", "-leq", "-less"]);
    let [m, n, sum, rest, product, b] = out.variables(["M", "N", "Sum", "Rest", "Product", "B"]);
    function!(out, add(m: nat, n: nat, sum: nat) by m {
        "z": [add z n n];
        "s": [add (s m) n (s sum)] <- [add m n sum];
    });
    out.comment("Subtraction stops at zero.");
    function!(out, sub(m: nat, n: nat, rest: nat) by n {
        "z": [sub m z m];
        "z-s": [sub z (s n) z];
        "s": [sub (s m) (s n) rest] <- [sub m n rest];
    });
    function!(out, mul(m: nat, n: nat, product: nat) by m {
        "z": [mul z n z];
        "s": [mul (s m) n product] <- [mul m n rest] <- [add n rest product];
    });
    function!(out, leq(m: nat, n: nat, b: bool) by m {
        "z": [leq z n yes];
        "s-z": [leq (s m) z no];
        "s": [leq (s m) (s n) b] <- [leq m n b];
    });
    function!(out, less(m: nat, n: nat, b: bool) {
        "leq": [less m n b] <- [leq (s m) n b];
    });
    out.declarations
}

pub fn rename(atom: &str, list: &str) -> Signature {
    let mut out = Builder::default();
    let [nat, z, s, add, sub] = constants("", ["nat", "z", "s", "nat-add", "nat-sub"]);
    let [atom, at, most_primes, rename] = constants(atom, ["", "/at", "-primes", "-rename"]);
    let [list, nil, cons] = constants(list, ["", "/nil", "/cons"]);
    let [names, most, stem, primes] = out.variables(["Names", "Most", "Stem", "Primes"]);
    let [rest, excess, old, taken, new] = out.variables(["Rest", "Excess", "Old", "Taken", "New"]);
    out.comment("The most primes that any of these names has.");
    function!(out, most_primes(names: list, most: nat) by names {
        "nil": [most_primes nil z];
        "cons": [most_primes (cons (at stem primes) names) most]
            <- [most_primes names rest] <- [sub primes rest excess] <- [add excess rest most];
    });
    out.comment("A name with the same stem, and more primes than any that is taken.");
    function!(out, rename(old: atom, taken: list, new: atom) {
        "at": [rename (at stem primes) taken (at stem (s most))] <- [most_primes taken most];
    });
    out.declarations
}

pub fn index(atom: &str, option: &str) -> Signature {
    let mut out = Builder::default();
    let [z, s] = constants("", ["z", "s"]);
    let [atom, at, index] = constants(atom, ["", "/at", "-index"]);
    let [option, none, some] = constants(option, ["", "/none", "/some"]);
    let [name, found, stem, primes] = out.variables(["Name", "Found", "Stem", "Primes"]);
    out.comment("Which de Bruijn index a name is, if any. The indices are the names with stem 0.");
    function!(out, index(name: atom, found: option) {
        "some": [index (at z primes) (some primes)];
        "none": [index (at (s stem) primes) none];
    });
    out.declarations
}

pub fn fresh(atom: &str, list: &str) -> Signature {
    let mut out = Builder::default();
    let [bool, yes, _, not, and, _] = truth_values();
    let [atom, equal, fresh] = constants(atom, ["", "-equal", "-fresh"]);
    let [list, nil, cons] = constants(list, ["", "/nil", "/cons"]);
    let [x, y, taken, b, same] = out.variables(["X", "Y", "Taken", "B", "Same"]);
    let [here, there] = out.variables(["Here", "There"]);
    out.comment("Whether a name differs from all that are taken.");
    function!(out, fresh(x: atom, taken: list, b: bool) by taken {
        "nil": [fresh x nil yes];
        "cons": [fresh x (cons y taken) b]
            <- [equal x y same] <- [not same here] <- [fresh x taken there] <- [and here there b];
    });
    out.declarations
}

pub fn set(set: &str, member: &str, list: &str) -> Signature {
    let mut out = Builder::default();
    let [bool, yes, no, _, and, or] = truth_values();
    let [contains, insert_unless, union, difference, intersection] =
        constants(set, ["-contains", "-insert-unless", "-union", "-difference", "-intersection"]);
    let [remove, subset, equal, list_unless, elements] =
        constants(set, ["-remove", "-subset", "-equal", "-list-unless", "-elements"]);
    let [set, empty, insert] = constants(set, ["", "/empty", "/insert"]);
    let [member, same] = constants(member, ["", "-equal"]);
    let [list, nil, cons] = constants(list, ["", "/nil", "/cons"]);
    let [s, t, r, x, y, b, l] = out.variables(["S", "T", "R", "X", "Y", "B", "L"]);
    let [here, there, rest, again] = out.variables(["Here", "There", "Rest", "Again"]);
    let [outside, within, around] = out.variables(["Outside", "Within", "Around"]);
    function!(out, contains(s: set, x: member, b: bool) by s {
        "empty": [contains empty x no];
        "insert": [contains (insert s y) x b]
            <- [same x y here] <- [contains s x there] <- [or here there b];
    });
    function!(out, insert_unless(b: bool, s: set, x: member, r: set) {
        "false": [insert_unless no s x (insert s x)];
        "true": [insert_unless yes s x s];
    });
    function!(out, union(s: set, t: set, r: set) by s {
        "empty": [union empty t t];
        "insert": [union (insert s x) t (insert r x)] <- [union s t r];
    });
    function!(out, difference(s: set, t: set, r: set) by s {
        "empty": [difference empty t empty];
        "insert": [difference (insert s x) t r]
            <- [contains t x b] <- [difference s t rest] <- [insert_unless b rest x r];
    });
    function!(out, intersection(s: set, t: set, r: set) {
        "difference": [intersection s t r] <- [difference s t outside] <- [difference s outside r];
    });
    function!(out, remove(s: set, x: member, r: set) {
        "difference": [remove s x r] <- [difference s (insert empty x) r];
    });
    function!(out, subset(s: set, t: set, b: bool) by s {
        "empty": [subset empty t yes];
        "insert": [subset (insert s x) t b]
            <- [contains t x here] <- [subset s t there] <- [and here there b];
    });
    function!(out, equal(s: set, t: set, b: bool) {
        "subsets": [equal s t b]
            <- [subset s t within] <- [subset t s around] <- [and within around b];
    });
    function!(out, list_unless(b: bool, x: member, l: list, r: list) {
        "false": [list_unless no x l (cons x l)];
        "true": [list_unless yes x l l];
    });
    out.comment("The members, each once.");
    function!(out, elements(s: set, l: list) by s {
        "empty": [elements empty nil];
        "insert": [elements (insert s x) l]
            <- [contains s x again] <- [elements s rest] <- [list_unless again x rest l];
    });
    out.declarations
}

/// `option` is of a value, `set` of keys, `pair` of a key and a value, and `list` of such pairs.
pub fn map([map, key, value, option, set, pair, list]: [Name; 7]) -> Signature {
    let mut out = Builder::default();
    let [bool, yes, no, ..] = truth_values();
    let [choose, get, insert_unless, remove, keys] =
        constants(&map, ["-choose", "-get", "-insert-unless", "-remove", "-keys"]);
    let [list_unless, visible, elements] =
        constants(&map, ["-list-unless", "-visible", "-elements"]);
    let [map, empty, insert] = constants(&map, ["", "/empty", "/insert"]);
    let ([key, same], value) = (constants(&key, ["", "-equal"]), Term::constant(value));
    let [option, none, some] = constants(&option, ["", "/none", "/some"]);
    let [set, no_keys, add_key] = constants(&set, ["", "/empty", "/insert"]);
    let [pair, of] = constants(&pair, ["", "/of"]);
    let [list, nil, cons] = constants(&list, ["", "/nil", "/cons"]);
    let [m, j, k, v, r, b, s, l] = out.variables(["M", "J", "K", "V", "R", "B", "S", "L"]);
    let [other, here, rest] = out.variables(["Else", "Here", "Rest"]);
    let [found, entry, outer] = out.variables(["Found", "Entry", "Outer"]);
    function!(out, choose(b: bool, v: value, other: option, r: option) {
        "false": [choose no v other other];
        "true": [choose yes v other (some v)];
    });
    function!(out, get(m: map, k: key, r: option) by m {
        "empty": [get empty k none];
        "insert": [get (insert m j v) k r]
            <- [same k j here] <- [get m k other] <- [choose here v other r];
    });
    function!(out, insert_unless(b: bool, m: map, k: key, v: value, r: map) {
        "false": [insert_unless no m k v (insert m k v)];
        "true": [insert_unless yes m k v m];
    });
    function!(out, remove(m: map, k: key, r: map) by m {
        "empty": [remove empty k empty];
        "insert": [remove (insert m j v) k r]
            <- [same k j here] <- [remove m k rest] <- [insert_unless here rest j v r];
    });
    function!(out, keys(m: map, s: set) by m {
        "empty": [keys empty no_keys];
        "insert": [keys (insert m k v) (add_key s k)] <- [keys m s];
    });
    out.comment("Lists an entry, unless another for its key was found.");
    function!(out, list_unless(found: option, entry: pair, l: list, r: list) {
        "none": [list_unless none entry l (cons entry l)];
        "some": [list_unless (some v) entry l l];
    });
    out.comment(
        "The entries of the first map that no outer entry hides. The second map holds those.",
    );
    function!(out, visible(m: map, outer: map, l: list) by m {
        "empty": [visible empty outer nil];
        "insert": [visible (insert m k v) outer l]
            <- [get outer k found]
            <- [visible m (insert outer k v) rest]
            <- [list_unless found (of k v) rest l];
    });
    function!(out, elements(m: map, l: list) {
        "visible": [elements m l] <- [visible m empty l];
    });
    out.declarations
}

pub fn map_equality(map: &str, option: &str) -> Signature {
    let mut out = Builder::default();
    let [bool, yes, _, _, and, _] = truth_values();
    let [map, empty, insert, get, agree, equal] =
        constants(map, ["", "/empty", "/insert", "-get", "-agree", "-equal"]);
    let [same] = constants(option, ["-equal"]);
    let [keys, m, n, k, v, b] = out.variables(["Keys", "M", "N", "K", "V", "B"]);
    let [in_m, in_n, on_m, on_n] = out.variables(["InM", "InN", "OnM", "OnN"]);
    let [here, there] = out.variables(["Here", "There"]);
    out.comment("Whether the last two maps agree at every key of the first.");
    function!(out, agree(keys: map, m: map, n: map, b: bool) by keys {
        "empty": [agree empty m n yes];
        "insert": [agree (insert keys k v) m n b]
            <- [get m k in_m] <- [get n k in_n] <- [same in_m in_n here]
            <- [agree keys m n there] <- [and here there b];
    });
    function!(out, equal(m: map, n: map, b: bool) {
        "agree": [equal m n b] <- [agree m m n on_m] <- [agree n m n on_n] <- [and on_m on_n b];
    });
    out.declarations
}
