//! Values as text, and back.
#![allow(clippy::unwrap_used, clippy::panic, reason = "helpers of tests")]

use obligato_core::ir::{Body, Calculus, Ctor, Expr, ExprKind, Type, Value};
use obligato_core::load::{Loader, Store};
use obligato_core::source::Span;
use obligato_core::{elaborate, notation};
use proptest::prelude::RngExt;
use proptest::test_runner::{RngAlgorithm, TestRng};

const AWKWARD: &str = include_str!("awkward.rs");

/// Among them are keywords, spellings, constructors, and what is no word at all.
const NAMES: [&str; 14] =
    ["x", "y'", "f", "if", "lambda", "t1", "t", "B", "Plain", "two words", "", "λ", "é\"", "7"];

fn calculus(text: &str) -> Calculus {
    let loaded =
        Loader::new(Store::Memory(&[]), Store::Memory(&[])).text("test.rs".as_ref(), text.into());
    loaded
        .and_then(|it| elaborate::calculus(&it.units[0]))
        .unwrap_or_else(|errors| panic!("{errors}"))
}

fn named(calculus: &Calculus, name: &str) -> Type {
    Type::Data(calculus.data_ids().find(|id| calculus[*id].info.name == name).unwrap())
}

fn parse(calculus: &Calculus, ty: &Type, text: &str) -> Result<Value, String> {
    notation::Notation::default()
        .parse(calculus, ty, text, Span::default())
        .map_err(|error| format!("{}: {:?}", error.message, error.help))
}

fn random(calculus: &Calculus, ty: &Type, depth: u32, rng: &mut TestRng) -> Value {
    let below = depth.saturating_sub(1);
    let members = |ty: &Type, rng: &mut TestRng| -> Vec<Value> {
        (0..rng.random_range(0..=depth.min(2))).map(|_| random(calculus, ty, below, rng)).collect()
    };
    match ty {
        Type::Nat => Value::Nat(rng.random_range(0..20)),
        Type::Atom(_) => Value::Atom(NAMES[rng.random_range(0..NAMES.len())].into()),
        Type::List(member) => Value::List(members(member, rng)),
        Type::Set(member) => Value::Set(members(member, rng).into_iter().collect()),
        Type::Map(key, value) => {
            Value::Map(members(key, rng).into_iter().zip(members(value, rng)).collect())
        }
        _ => {
            let mut ctors = calculus.constructors(ty);
            ctors.retain(|ctor| depth > 0 || !calculus.field_types(*ctor, ty).contains(ty));
            let ctor: Ctor = ctors[rng.random_range(0..ctors.len())];
            Value::Make(
                ctor,
                calculus
                    .field_types(ctor, ty)
                    .iter()
                    .map(|ty| random(calculus, ty, below, rng))
                    .collect(),
            )
        }
    }
}

fn samples(calculus: &Calculus, count: u32) -> Vec<(Type, Value)> {
    let mut rng = TestRng::from_seed(RngAlgorithm::ChaCha, &[7; 32]);
    let types =
        ["Term", "Type", "Term", "State", "Term", "Machine"].map(|name| named(calculus, name));
    let sample =
        |(index, ty): (u32, &Type)| (ty.clone(), random(calculus, ty, 1 + index % 5 % 4, &mut rng));
    (0..count).zip(types.iter().cycle()).map(sample).collect()
}

#[test]
fn printing_then_parsing_gives_the_value_back() {
    let calculus = calculus(AWKWARD);
    for (ty, value) in samples(&calculus, 600) {
        let text = notation::show(&calculus, &ty, &value);
        assert_eq!(parse(&calculus, &ty, &text).as_ref(), Ok(&value), "{text}");
    }
}

#[test]
fn no_pair_of_parentheses_can_go() {
    let awkward = calculus(AWKWARD);
    // With no precedence declared, the printer keeps parentheses that the parser could do without.
    let undeclared = ["ref ", "%"];
    let mut pairs = 0;
    for (ty, value) in samples(&awkward, 300) {
        let text = notation::show(&awkward, &ty, &value);
        let mut open = Vec::new();
        for (at, bracket) in text
            .match_indices(['(', ')'])
            .filter(|_| !undeclared.iter().any(|it| text.contains(it)))
        {
            if bracket == "(" {
                open.push(at);
                continue;
            }
            let start = open.pop().unwrap();
            let fewer = format!("{} {} {}", &text[..start], &text[start + 1..at], &text[at + 1..]);
            assert_ne!(parse(&awkward, &ty, &fewer).as_ref(), Ok(&value), "{text}\n{fewer}");
            pairs += 1;
        }
    }
    assert!(pairs > 100, "{pairs}");
}

/// The value of an expression that only builds, and holds no set or map.
fn constant(expr: &Expr) -> Value {
    match &expr.kind {
        ExprKind::Nat(number) => Value::Nat(*number),
        ExprKind::Atom(name) => Value::Atom(name.clone()),
        ExprKind::Make(Ctor::Nil, _) => Value::List(Vec::new()),
        ExprKind::Make(Ctor::Cons, parts) => {
            let Value::List(tail) = constant(&parts[1]) else { panic!("{expr:?}") };
            Value::List([vec![constant(&parts[0])], tail].concat())
        }
        ExprKind::Make(ctor, fields) => Value::Make(*ctor, fields.iter().map(constant).collect()),
        _ => panic!("{expr:?}"),
    }
}

#[test]
fn dsl_syntax_pastes_back() {
    let awkward = calculus(AWKWARD);
    let samples = samples(&awkward, 120);
    let function = |(index, (ty, value)): (usize, &(Type, Value))| {
        format!(
            "fn f{index}() -> {} {{ {} }}\n",
            awkward.type_name(ty),
            notation::dsl(&awkward, ty, value)
        )
    };
    let functions: String = samples.iter().enumerate().map(function).collect();
    let pasted = calculus(&AWKWARD.replace("atom Name;", &format!("atom Name; {functions}")));
    for (index, (ty, value)) in
        samples.iter().enumerate().filter(|(_, (ty, _))| *ty == named(&awkward, "Term"))
    {
        let function =
            pasted.functions.iter().find(|it| it.info.name == format!("f{index}")).unwrap();
        let Body::Expr(body) = &function.body else { panic!("f{index} has no body") };
        assert_eq!(constant(body), *value, "{}", notation::dsl(&awkward, ty, value));
    }
}

#[test]
fn texts_are_printed_in_their_plainest_form() {
    let calculus = calculus(AWKWARD);
    for (ty, written, printed) in [
        ("Term", r"((\x: (num -> num) -> num. (f x) 1)) (2)", "(λx: (num → num) → num. f x 1) 2"),
        ("Term", "lambda x: num * num. x′ // a comment", "λx: num × num. x'"),
        ("Term", "a; (λx: num. (b; c))", "a; λx: num. b; c"),
        ("Term", "f (λx: num. x)", "f (λx: num. x)"),
        ("Term", "(a + b) + (c + d)", "a + b + (c + d)"),
        ("Term", "!(!(x.f)) (!y).g", "!!x.f (!y).g"),
        ("Term", "rho a t12 tt", "ρa t12 tt"),
        ("Term", "if a then (if b then c else d)", "if a then (if b then c else d)"),
        ("Term", "begin (a; b) end", "begin (a; b) end"),
        ("Term", "Record(x, true)", "Record { first: x, flag: true }"),
        ("Term", r#"Plain("if", Top)"#, r#"Plain("if", ⊤)"#),
        ("Type", r"C<D<num>> ! (L, \top)", "C<D<num>> ! (L, ⊤)"),
        ("Reference", "Reference::Local(x)", "Reference::Local(x)"),
        ("Machine", "<x |-> num | a || b>", "⟨x ↦ num ∣ a ∥ b⟩"),
        ("State", "State({}, ∅, [a, b,])", "State { heap: {}, locks: {}, threads: [a, b] }"),
    ] {
        let ty = named(&calculus, ty);
        let value =
            parse(&calculus, &ty, written).unwrap_or_else(|error| panic!("{written}: {error}"));
        assert_eq!(notation::show(&calculus, &ty, &value), printed);
    }
}

#[test]
fn an_ambiguous_text_gets_both_readings() {
    let calculus = calculus(AWKWARD);
    for (text, readings) in [
        ("a % b % c", ["(a % b) % c", "a % (b % c)"]),
        ("ref a + b", ["(ref a) + b", "ref (a + b)"]),
        (
            "if a then if b then c else d",
            ["then (if b then c) else d", "then (if b then c else d)"],
        ),
    ] {
        let error = parse(&calculus, &named(&calculus, "Term"), text).unwrap_err();
        assert!(
            error.contains("ambiguous") && readings.iter().all(|it| error.contains(it)),
            "{error}"
        );
    }
    for text in ["a == b == c", "a + b :: c", "f λx: num. x"] {
        assert!(
            parse(&calculus, &named(&calculus, "Term"), text).unwrap_err().contains("unexpected"),
            "{text}"
        );
    }
}
