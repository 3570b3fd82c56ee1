//! Every calculus in the repository lowers to a well-formed core, and a broken core is noticed.

use crate::check;
use obligato_core::elaborate;
use obligato_core::ir::{
    Body, Calculus, Ctor, DataId, Expr, ExprKind, FnId, Induction, JudgmentBody, Pattern, Prim,
    Rule, Type, VarId,
};
use obligato_core::load::{Loader, Location, Store};
use obligato_core::validate::validate;
use std::path::{Path, PathBuf};

fn sources(root: &Path, folder: &Path, found: &mut Vec<PathBuf>) {
    for entry in std::fs::read_dir(root.join(folder)).unwrap() {
        let path = folder.join(entry.unwrap().file_name());
        if root.join(&path).is_dir() {
            sources(root, &path, found);
        } else if path.extension().is_some_and(|it| it == "rs") {
            found.push(path);
        }
    }
}

/// Validates each calculus under `folder`, and counts those that are accepted and refused.
fn validate_all(folder: &str) -> (usize, usize) {
    let root = Path::new(env!("CARGO_MANIFEST_DIR")).join("../..");
    let (mut paths, mut accepted, mut refused) = (Vec::new(), 0, 0);
    sources(&root, Path::new(folder), &mut paths);
    for path in paths {
        let location = Location { path, is_bundled: false };
        let loader =
            Loader::new(Store::Disk(&root), Store::Disk(&root)).with_provers(["coq", "twelf"]);
        let Ok(loaded) = loader.file(&location).unwrap() else {
            refused += 1;
            continue;
        };
        for unit in &loaded.units {
            match elaborate::calculus(unit) {
                Ok(calculus) => {
                    assert_eq!(validate(&calculus), Ok(()), "{}", location.path.display());
                    // `check` makes this of any calculus, to see if a counterexample is a renaming.
                    let nameless = obligato_core::up_to_renaming(&calculus);
                    assert_eq!(
                        nameless.as_ref().map_or(Ok(()), validate),
                        Ok(()),
                        "{}",
                        location.path.display()
                    );
                    accepted += 1;
                }
                Err(_) => refused += 1,
            }
        }
    }
    (accepted, refused)
}

#[test]
fn the_calculi_of_the_repository_are_well_formed() {
    let run = || {
        for folder in ["src/calculi", "examples", "tests/language/accepted"] {
            assert!(matches!(validate_all(folder), (1.., 0)), "{folder}");
        }
        assert!(validate_all("tests").0 > 20);
    };
    std::thread::Builder::new().stack_size(64 << 20).spawn(run).unwrap().join().unwrap();
}

const ITEMS: &str = "
    enum T { Z, S(T) }
    fn size(t: T) -> Nat { match t { Z => 0, S(u) => size(u) + 1 } }
    fn twice(t: T) -> Nat { size(t) + size(t) }
    algebra Bit { elements O, I; order O < I; }
    judgment even(t: T) { rule Two { even(t), --- even(S(S(t))) } }
    #[induction(even)] lemma first(t: T) { even(t), --- size(t) >= 0 }
    #[using(first(Z))] lemma second(t: T) { twice(t) >= 0 }";

fn body(calculus: &mut Calculus, function: usize) -> &mut Expr {
    let Body::Expr(body) = &mut calculus.functions[function].body else { panic!("no body") };
    body
}

fn arms(calculus: &mut Calculus) -> &mut Vec<obligato_core::ir::Arm> {
    let ExprKind::Match(_, arms) = &mut body(calculus, 0).kind else { panic!("no match") };
    arms
}

fn rule(calculus: &mut Calculus) -> &mut Rule {
    let JudgmentBody::Rules(rules) = &mut calculus.judgments[0].body else { panic!("no rules") };
    &mut rules[0]
}

type Damage = fn(&mut Calculus);

#[test]
fn each_broken_invariant_is_named() {
    let damages: &[(&str, Damage)] = &[
        ("no such type", |it| it.datas[0].constructors[1].fields[0].ty = Type::Data(DataId(9))),
        ("not one name", |it| it.datas[0].constructors[1].is_variable = true),
        ("expected `bool`, found `Nat`", |it| it.functions[1].result = Type::Bool),
        ("no such variable", |it| arms(it)[0].body.kind = ExprKind::Var(VarId(9))),
        ("out of scope", |it| rule(it).arity = 0),
        ("within its own scope", |it| arms(it)[1].pattern = Pattern::Bind(VarId(0))),
        ("no such function", |it| body(it, 1).kind = ExprKind::Call(FnId(99), Vec::new())),
        ("number of arguments", |it| body(it, 1).kind = ExprKind::Call(FnId(0), Vec::new())),
        ("`SetEmpty` at the wrong type", |it| {
            body(it, 1).kind = ExprKind::Prim(Prim::SetEmpty, Vec::new())
        }),
        ("outside a pattern", |it| body(it, 1).kind = ExprKind::Make(Ctor::Zero, Vec::new())),
        ("another type", |it| arms(it)[0].pattern = Pattern::Ctor(Ctor::Nil, Vec::new())),
        ("incomplete match", |it| drop(arms(it).pop())),
        ("number of arguments", |it| rule(it).conclusion.clear()),
        ("through a negation", |it| rule(it).premises[0] = rule(it).premises[0].clone().negated()),
        ("table of the wrong size", |it| it.functions[2].body = Body::Table(vec![0])),
        ("operation of the wrong type", |it| it.algebras[0].join = FnId(0)),
        ("measure disagree", |it| it.functions[0].decreasing.clear()),
        ("later group", |it| it.function_groups.reverse()),
        ("in no group", |it| it.data_groups.clear()),
        ("not in an earlier group", |it| it.lemma_groups.reverse()),
        ("no parameter or derivation", |it| {
            it.lemmas[0].induction = Some(Induction::Derivation(7))
        }),
    ];
    let sound = check(ITEMS).unwrap();
    for (fault, damage) in damages {
        let mut broken = sound.clone();
        damage(&mut broken);
        let found = validate(&broken);
        assert!(found.as_ref().is_err_and(|it| it.contains(fault)), "{fault}: {found:?}");
    }
}
