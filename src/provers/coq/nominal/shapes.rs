//! The functions that see only the shape of a value: sizes, and those that take patterns apart.
//!
//! Each is a flat `match` on its first parameter, so one tactic proves every fact about them. A
//! function on a tuple gets no fact, since that tactic takes tuples apart.

use super::constructors::sorts_in;
use super::writer::{Claim, RENAMING, Writer, step};
use crate::provers::coq::printer::nominal::{implicit, library};
use crate::provers::coq::syntax::{Binder, Operator, Term};
use obligato_core::ir::{AtomId, Builtin, FnId, FnOrigin, Nominal, Type};

const VALUE: &str = "a'";

/// An equation about a function, and its variables besides the value.
struct Fact {
    name: String,
    binders: Vec<Binder>,
    premises: Vec<Term>,
    sides: (Term, Term),
}

pub fn is_size(origin: &FnOrigin) -> bool {
    matches!(origin, FnOrigin::Builtin(Builtin::Size) | FnOrigin::Nominal(Nominal::PatternSize))
}

fn subject<'a>(writer: &Writer<'a>, id: FnId) -> &'a Type {
    &writer.calculus[id].variables[0].ty
}

fn call(writer: &Writer, id: FnId, value: Term) -> Term {
    Term::apply(writer.printer.names.function(id), [value])
}

/// Proves the facts on each group of functions by one induction. Returns their names.
fn prove(writer: &mut Writer, facts: impl Fn(&Writer, FnId) -> Vec<Fact>) -> Vec<(FnId, String)> {
    let (calculus, value, mut proved) = (writer.calculus, Term::name(VALUE), Vec::new());
    for group in &calculus.function_groups {
        let (mut names, mut claims, mut is_unconditional) = (Vec::new(), Vec::new(), true);
        for &id in
            group.iter().filter(|id| writer.printer.is_defined(**id) && calculus[**id].arity > 0)
        {
            if matches!(subject(writer, id), Type::Tuple(_)) {
                continue;
            }
            for Fact { name, binders, premises, sides: (left, right) } in facts(writer, id) {
                is_unconditional &= premises.is_empty();
                let own = Binder::new(VALUE, writer.printer.names.ty(subject(writer, id)));
                let (measure, statement) = (
                    Term::list(vec![library("nodes", [&value])]),
                    Term::arrow(premises, left.infix(Operator::Equal, right)),
                );
                let head = Term::number(claims.len() as u64);
                claims.push(Claim {
                    topic: "Computes",
                    head,
                    binders: [binders, vec![own]].concat(),
                    measure,
                    statement,
                });
                proved.push((id, name.clone()));
                names.push(name);
            }
        }
        if !claims.is_empty() {
            writer.together(&names, claims, vec![step("Script.by_shape", [&value]); names.len()]);
            if is_unconditional {
                writer.hint(format!("Rewrite @{} : shapes", names.join(" @")));
            }
        }
    }
    proved
}

/// No renaming changes a size, or the number of names in a pattern.
pub fn renamed(writer: &mut Writer) {
    let value = Term::name(VALUE);
    let proved = prove(writer, |writer, id| {
        let is_wanted = is_size(&writer.calculus[id].origin) || writer.printer.is_count(id);
        let fact = || Fact {
            name: writer.beside(writer.printer.names.function(id), "rename"),
            binders: vec![writer.renaming()],
            premises: Vec::new(),
            sides: (
                call(writer, id, writer.rename(&Term::name(RENAMING), value.clone())),
                call(writer, id, value.clone()),
            ),
        };
        Vec::from_iter((is_wanted && writer.is_named(subject(writer, id))).then(fact))
    });
    for (id, lemma) in proved {
        let (names, function) = (&writer.printer.names, writer.printer.names.function(id));
        writer.enter("Renames", function, &lemma);
        for operation in ["open", "close"] {
            let list = Term::apply("list", [library("name", [Term::name("s'")])]);
            let binders = vec![
                implicit("s'", &Term::name("nat")),
                Binder::new("xs'", list),
                Binder::new(VALUE, names.ty(subject(writer, id))),
            ];
            let changed = call(writer, id, names.nominal(operation, [&Term::name("xs'"), &value]));
            let name = format!("{function}'{operation}");
            let proof = step("exact", [Term::apply(&lemma, [Term::hole(), value.clone()])]);
            writer.lemma(
                &name,
                binders,
                changed.infix(Operator::Equal, call(writer, id, value.clone())),
                proof,
            );
            writer.hint(format!(
                "Rewrite @{name} : shapes{}",
                if writer.printer.features.measures { " measures" } else { "" }
            ));
        }
    }
}

/// A substitution changes only the terms inside a pattern.
pub fn substituted(writer: &mut Writer) {
    let (names, value, sigma) = (&writer.printer.names, Term::name(VALUE), Term::name("sigma'"));
    for &sort in &names.sorts.with_variables {
        let subst = |value: Term| names.nominal("subst", [value, sigma.clone()]);
        prove(writer, |writer, id| {
            let result = match writer.calculus[id].origin {
                _ if !sorts_in(writer, subject(writer, id)).contains(&sort) => return Vec::new(),
                FnOrigin::Nominal(Nominal::Count(_) | Nominal::Bound(_)) => {
                    call(writer, id, value.clone())
                }
                FnOrigin::Nominal(Nominal::Erase) => subst(call(writer, id, value.clone())),
                _ => return Vec::new(),
            };
            let name = format!("{}'subst{}", names.function(id), names.sort(sort.atom));
            let binders = vec![Binder::new("sigma'", writer.printer.entries(sort))];
            vec![Fact {
                name,
                binders,
                premises: Vec::new(),
                sides: (call(writer, id, subst(value.clone())), result),
            }]
        });
    }
}

/// The function with this origin whose first parameter is a `pattern`.
fn on_pattern(writer: &Writer, wanted: Nominal, pattern: &Type) -> Option<FnId> {
    writer.calculus.function_ids().find(|&id| {
        matches!(writer.calculus[id].origin, FnOrigin::Nominal(it) if it == wanted)
            && subject(writer, id) == pattern
    })
}

fn erased(writer: &Writer, pattern: &Type, value: Term) -> Term {
    match on_pattern(writer, Nominal::Erase, pattern) {
        Some(id) => call(writer, id, value),
        None => Term::apply("length", [value]),
    }
}

/// The `atom`s that a `pattern` binds.
pub fn bound(writer: &Writer, pattern: &Type, atom: AtomId, value: Term) -> Term {
    on_pattern(writer, Nominal::Bound(atom), pattern)
        .map_or(value.clone(), |id| call(writer, id, value))
}

/// How many `atom`s a `pattern` with this skeleton binds.
fn count(writer: &Writer, pattern: &Type, atom: AtomId, skeleton: Term) -> Term {
    // Two types of pattern can have one type of skeleton, so only its name tells a count's apart.
    let calculus = writer.calculus;
    let bound = on_pattern(writer, Nominal::Bound(atom), pattern)
        .and_then(|id| calculus[id].info.name.strip_prefix("bound"));
    let is_it = |id: &FnId| {
        writer.printer.is_count(*id) && calculus[*id].info.name.strip_prefix("count") == bound
    };
    calculus.function_ids().find(is_it).map_or(skeleton.clone(), |id| call(writer, id, skeleton))
}

/// A pattern is its skeleton and its names.
pub fn patterns(writer: &mut Writer) {
    let (names, value) = (&writer.printer.names, Term::name(VALUE));
    let fact = |id, suffix: &str, binders, sides| Fact {
        name: format!("{}'{suffix}", names.function(id)),
        binders,
        premises: Vec::new(),
        sides,
    };
    prove(writer, |writer, id| match writer.calculus[id].origin {
        FnOrigin::Nominal(Nominal::Bound(atom)) => {
            let skeleton = erased(writer, subject(writer, id), value.clone());
            let sides = (
                Term::apply("length", [call(writer, id, value.clone())]),
                count(writer, subject(writer, id), atom, skeleton),
            );
            vec![fact(id, "length", Vec::new(), sides)]
        }
        FnOrigin::Nominal(Nominal::Erase) => {
            vec![fact(
                id,
                "nodes",
                Vec::new(),
                (library("nodes", [call(writer, id, value.clone())]), library("nodes", [&value])),
            )]
        }
        _ => Vec::new(),
    });
    prove(writer, |writer, id| {
        let Some(Filled { rest, binders, pattern, term }) = Filled::of(writer, id) else {
            return Vec::new();
        };
        let erased = (erased(writer, pattern, term.clone()), value.clone());
        let mut facts = vec![fact(id, "erase", binders.clone(), erased)];
        for (atom, supply) in writer.calculus.bound_atoms(pattern).into_iter().zip(rest.chunks(2)) {
            let slice = library(
                "slice",
                supply.iter().chain([&count(writer, pattern, atom, value.clone())]),
            );
            let sides = (bound(writer, pattern, atom, term.clone()), slice);
            facts.push(fact(id, &format!("bound{}", names.sort(atom)), binders.clone(), sides));
        }
        facts
    });
    for (id, lemma) in prove(writer, |writer, id| Vec::from_iter(renamed_filling(writer, id))) {
        writer.enter("Renames", names.function(id), &lemma);
    }
}

/// A call that puts names into a skeleton.
struct Filled<'a> {
    /// A list of names and an offset, for each atom.
    rest: Vec<Term>,
    binders: Vec<Binder>,
    pattern: &'a Type,
    term: Term,
}

impl<'a> Filled<'a> {
    fn of(writer: &Writer<'a>, id: FnId) -> Option<Self> {
        let function = &writer.calculus[id];
        let FnOrigin::Nominal(Nominal::Fill) = function.origin else { return None };
        let rest: Vec<Term> = (1..function.arity).map(|at| Term::name(format!("y'{at}"))).collect();
        let types = function.parameters()[1..].iter().map(|it| &it.ty);
        let binders = writer.printer.names.binders(rest.iter().map(Term::to_string).zip(types));
        let term = call(writer, id, Term::name(VALUE)).applied_to(&rest);
        Some(Filled { rest, binders, pattern: &function.result, term })
    }
}

/// Filling commutes with renaming, given enough names.
fn renamed_filling(writer: &Writer, id: FnId) -> Option<Fact> {
    let Filled { rest, binders, pattern, term } = Filled::of(writer, id)?;
    let (renaming, value) = (Term::name(RENAMING), Term::name(VALUE));
    let supplies = || writer.calculus.bound_atoms(pattern).into_iter().zip(rest.chunks(2));
    let is_enough = |(atom, supply): (AtomId, &[Term])| {
        let needed =
            supply[1].clone().infix(Operator::Add, count(writer, pattern, atom, value.clone()));
        needed.infix(Operator::LessEqual, Term::apply("length", [&supply[0]]))
    };
    let renamed =
        supplies().flat_map(|(_, it)| [writer.rename(&renaming, it[0].clone()), it[1].clone()]);
    let skeleton = writer.renamed(&renaming, value.clone(), subject(writer, id));
    Some(Fact {
        name: format!("{}'rename", writer.printer.names.function(id)),
        binders: [vec![writer.renaming()], binders].concat(),
        premises: supplies().map(is_enough).collect(),
        sides: (writer.rename(&renaming, term), call(writer, id, skeleton).applied_to(renamed)),
    })
}
