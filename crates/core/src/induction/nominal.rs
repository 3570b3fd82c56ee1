//! The variable convention in an induction: a case may take its bound names to be fresh.
//!
//! Any term has a form whose bound names avoid a given finite set. So has any derivation, since the
//! rules are closed under renaming and their bound names are fresh for their conclusions (Urban,
//! Berghofer and Norrish). The set here is the free names of the lemma's other parameters.

use super::builder::Builder;
use super::{Role, Split};
use crate::ir::{Dependencies, Expr, ExprKind, Formula, FormulaKind, JudgmentId, Rule, Type};

/// The names that each of `splits` binds are fresh for the parameters that are not split yet, for
/// the fields of the earlier splits, and for each other.
pub(super) fn assume_fields_fresh(builder: &mut Builder, splits: &[Split], instance: &[Expr]) {
    let calculus = builder.calculus;
    let is_split = |at: usize| splits.iter().any(|it| it.parameter.index() == at);
    let mut others: Vec<Expr> =
        (0..instance.len()).filter(|&at| !is_split(at)).map(|at| instance[at].clone()).collect();
    for split in splits {
        let fields: Vec<Expr> = split.fields.iter().map(|&it| builder.frame.var(it)).collect();
        let mut avoided = others.clone();
        for binder in calculus.alpha_binders(split.ctor) {
            let is_outside = |at: &usize| {
                !binder.scope.contains(at) && !calculus.is_binding_field(split.ctor, *at)
            };
            let outside = (0..fields.len()).filter(is_outside).map(|at| fields[at].clone());
            assume_fresh(
                builder,
                &fields[binder.field],
                &[avoided.clone(), outside.collect()].concat(),
            );
            avoided.push(fields[binder.field].clone());
        }
        others.extend(fields);
    }
}

/// The bound names of `rule`, whose variables are `general` here, are fresh for `others`.
pub(super) fn assume_rule_fresh(
    builder: &mut Builder,
    judgment: JudgmentId,
    rule: &Rule,
    general: &[Expr],
    others: &[Expr],
) {
    let calculus = builder.calculus;
    for name in rule.bound_names() {
        let (ExprKind::Var(var), &Type::Atom(atom)) = (&name.kind, &name.ty) else { continue };
        let mut used = Dependencies::default();
        used.add(
            calculus,
            &[],
            [&Formula { kind: FormulaKind::Judge(judgment, Vec::new()), span: name.span }],
        );
        if calculus.abstract_over(&used, atom).is_none() {
            assume_fresh(builder, &general[var.index()], others);
        }
    }
}

/// One hypothesis for each of `others` that can have a name like `name`, if that is a single one.
fn assume_fresh(builder: &mut Builder, name: &Expr, others: &[Expr]) {
    let (&ExprKind::Var(var), &Type::Atom(atom)) = (&name.kind, &name.ty) else { return };
    for other in others {
        let Some(taken) = builder.calculus.support(other.clone(), atom) else { continue };
        let variables = [var].into_iter().chain(other.free_variables());
        let words: Vec<&str> =
            variables.map(|it| &*builder.frame.variables[it.index()].name).collect();
        let fresh =
            Formula { kind: FormulaKind::Fresh { name: name.clone(), taken }, span: name.span };
        builder.assume(format!("F_{}", words.join("_")), Role::Fresh(var), fresh);
    }
}
