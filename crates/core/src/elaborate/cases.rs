//! That an arm of a `match` is taken, as a formula. A pattern becomes an equation.

use crate::coverage;
use crate::guards::unbound;
use crate::ir::{Calculus, Expr, Formula, FormulaKind, Frame, Pattern, Type, VarId};
use crate::source::Span;

/// `left && right`, or `left || right`, with no nesting of one connective.
pub(super) fn connect(conjunction: bool, sides: Vec<Formula>, span: Span) -> Formula {
    let flatten = |side: Formula| match (side.kind, conjunction) {
        (FormulaKind::And(parts), true) | (FormulaKind::Or(parts), false) => parts,
        (kind, _) => vec![Formula { kind, span: side.span }],
    };
    let mut parts: Vec<Formula> = sides.into_iter().flat_map(flatten).collect();
    match (parts.len(), conjunction) {
        (1, _) => parts.remove(0),
        (_, true) => Formula { kind: FormulaKind::And(parts), span },
        (_, false) => Formula { kind: FormulaKind::Or(parts), span },
    }
}

/// A pattern and its guard.
type Choice<'e> = (&'e Pattern, Option<&'e Expr>);

pub(super) struct Cases<'c> {
    pub calculus: &'c Calculus,
    pub frame: &'c mut Frame,
}

impl Cases<'_> {
    /// Some variables, and what holds of them exactly when `arm` applies and no `earlier` one does.
    pub(super) fn taken(
        &mut self,
        subject: &Expr,
        earlier: &[Choice<'_>],
        arm: Choice<'_>,
    ) -> (Vec<VarId>, Vec<Formula>) {
        let mut parts = Vec::new();
        for &(pattern, guard) in earlier.iter().filter(|it| coverage::overlap(it.0, arm.0)) {
            let (vars, applies) = match guard {
                Some(_) => self.applies(subject, (pattern, guard)),
                None => self.applies(subject, (&unbound(pattern), None)),
            };
            let mut rival = connect(true, applies, subject.span).for_some(vars.clone());
            // The arm of an alternative shares its variables, and none is bound within its own scope.
            let own = arm.0.variables();
            for var in vars.into_iter().filter(|it| own.contains(it)) {
                let old = self.frame.variables[var.index()].clone();
                let copy = self.frame.declare_unique(&old.name, &old.ty);
                rival.renumber(&mut |it| if it == var { copy } else { it });
            }
            parts.push(rival.negated());
        }
        let (vars, applies) = self.applies(subject, arm);
        parts.extend(applies);
        (vars, parts)
    }

    fn applies(
        &mut self,
        subject: &Expr,
        (pattern, guard): Choice<'_>,
    ) -> (Vec<VarId>, Vec<Formula>) {
        let mut vars = Vec::new();
        let fits =
            (*pattern != Pattern::Any).then(|| self.fits(subject.clone(), pattern, &mut vars));
        (vars, fits.into_iter().chain(guard.cloned().map(Expr::holds)).collect())
    }

    /// That `value` matches `pattern`, for the right values of the variables that it adds to `vars`.
    pub(super) fn fits(
        &mut self,
        value: Expr,
        pattern: &Pattern,
        vars: &mut Vec<VarId>,
    ) -> Formula {
        vars.extend(pattern.variables());
        self.equation(value, pattern, vars)
    }

    /// Both sides are at the place of `value`, which tells this from an equation that was written.
    fn equation(&mut self, value: Expr, pattern: &Pattern, wildcards: &mut Vec<VarId>) -> Formula {
        let (mut choices, span) = (Vec::new(), value.span);
        let image = self.image(pattern, &value.ty, span, wildcards, &mut choices);
        choices.insert(0, value.equals(image));
        connect(true, choices, span)
    }

    /// A pattern as an expression. Alternatives become a variable, and a condition on it.
    fn image(
        &mut self,
        pattern: &Pattern,
        ty: &Type,
        span: Span,
        wildcards: &mut Vec<VarId>,
        conditions: &mut Vec<Formula>,
    ) -> Expr {
        match pattern {
            Pattern::Bind(var) => Expr { span, ..self.frame.var(*var) },
            Pattern::Ctor(ctor, fields) => {
                let typed = fields.iter().zip(self.calculus.field_types(*ctor, ty));
                let parts = typed.map(|(it, ty)| self.image(it, &ty, span, wildcards, conditions));
                Expr::construct(*ctor, parts.collect(), ty, span)
            }
            Pattern::Any | Pattern::Or(_) => {
                let (var, value) = self.frame.bind("_", ty);
                wildcards.push(var);
                if let Pattern::Or(choices) = pattern {
                    let one = |choice: &Pattern| {
                        let mut own = Vec::new();
                        self.equation(value.clone(), choice, &mut own).for_some(own)
                    };
                    conditions.push(connect(false, choices.iter().map(one).collect(), span));
                }
                value
            }
        }
    }
}
