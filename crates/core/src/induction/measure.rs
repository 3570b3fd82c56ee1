//! Well-founded induction on a measure.

use super::builder::Builder;
use super::{Case, Origin, Problem, Role};
use crate::ir::{Calculus, Expr, Induction};

pub(super) fn case(calculus: &Calculus, problem: &Problem, numbers: &[Expr]) -> Case {
    let lemma = problem.sequent();
    let mut builder = Builder::new(calculus, problem, &[]);
    let instance = builder.declare_rest(vec![None; lemma.arity]);
    for (index, member) in problem.group.iter().enumerate() {
        let Some(Induction::Measure(theirs)) = member.induction else { continue };
        let other = member.sequent;
        let (rest, values) = builder.bind_rest(other, vec![None; other.arity]);
        let smaller = theirs.iter().map(|it| builder.expr(&other.variables, &values, it)).collect();
        let own = numbers.iter().map(|it| builder.expr(&lemma.variables, &instance, it)).collect();
        let test = Expr::precedes(smaller, own, lemma.span).holds();
        let formula = builder.statement(other, &values, None).given(vec![test]).for_all(rest);
        let name = if problem.group.len() > 1 { format!("IH_{}", other.name) } else { "IH".into() };
        builder.assume(name.replace("::", "_"), Role::Smaller(index), formula);
    }
    builder.finish("main".to_owned(), Origin::Measure, instance, None)
}
