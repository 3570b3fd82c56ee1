//! The interpreter on its own: nothing is guessed, and the tests bind the unknowns.

use super::Interpreter;
use crate::eval::program::{FunctionCode, Program};
use crate::eval::store::Term;
use crate::eval::tests::parse;
use obligato_core::ir::{FnId, Type};

fn function(program: &Program, name: &str) -> FnId {
    FnId(program.calculus.functions.iter().position(|it| it.info.name == name).unwrap() as u32)
}

fn call(interp: &mut Interpreter, name: &str, args: &[Term]) -> Term {
    let base = interp.stack.len();
    interp.stack.extend(args);
    interp.apply(function(interp.program, name), base).unwrap()
}

#[test]
fn a_call_waits_for_an_unknown_and_goes_on_when_it_is_bound() {
    let calculus = parse("fn half(n: Nat) -> Nat { match n { m + 2 => half(m) + 1, _ => 0 } }");
    let program = Program::new(&calculus);
    let mut interp = Interpreter::new(&program);
    let n = interp.store.new_unknown(&Type::Nat, 0);
    let result = call(&mut interp, "half", &[n]);
    assert!(result.is_unknown() && interp.store.producer(result).is_some());
    let checkpoint = interp.checkpoint();
    for (number, half) in [(7, 3), (10, 5)] {
        interp.store.bind(n, Term::small(number).unwrap());
        assert_eq!(interp.propagate(), Ok(true));
        assert_eq!(interp.store.ground(result).ok(), Term::small(half));
        interp.restore(&checkpoint);
    }
}

#[test]
fn a_known_result_constrains_the_arguments() {
    let calculus = parse("fn both(a: bool, b: bool) -> bool { a && b }");
    let program = Program::new(&calculus);
    let mut interp = Interpreter::new(&program);
    let args = [(); 2].map(|()| interp.store.new_unknown(&Type::Bool, 0));
    let result = call(&mut interp, "both", &args);
    interp.store.bind(result, Term::TRUE);
    assert_eq!(interp.propagate(), Ok(true));
    assert_eq!(args.map(|it| interp.store.walk(it)), [Term::TRUE; 2]);
}

#[test]
fn a_disequality_fails_when_its_sides_are_unified() {
    let calculus = parse("atom Name;");
    let program = Program::new(&calculus);
    let mut interp = Interpreter::new(&program);
    let [x, y] = [(); 2].map(|()| interp.store.new_unknown(&Type::Nat, 0));
    interp.post_disequality(x, y);
    assert_eq!(interp.propagate(), Ok(true));
    assert_eq!(interp.store.unify(x, y), Ok(true));
    assert_eq!(interp.propagate(), Ok(false));
}

#[test]
fn a_frame_does_not_grow_with_the_arms_of_a_match() {
    let each =
        |text: &str| (0..200).map(|at| text.replace('#', &at.to_string())).collect::<String>();
    let (constructors, arms) = (each("C#(Nat, Nat),"), each("C#(a, b) => a + b,"));
    let calculus = parse(&format!(
        "enum T {{ {constructors} }} fn sum(t: T) -> Nat {{ match t {{ {arms} }} }}"
    ));
    let program = Program::new(&calculus);
    let code = program.function(function(&program, "sum"));
    assert!(matches!(code, FunctionCode::Code { frame_size: 3, .. }));
}
