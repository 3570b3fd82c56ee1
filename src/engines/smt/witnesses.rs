//! The values that the equations of an `exists` leave its variables no choice about.
//!
//! A `match` among formulas says that the subject equals a pattern, for some values of the pattern's
//! variables. A solver is bad at finding those, though each is just a field of the subject. The
//! equation itself stays, so the formula means what it did.

use super::syntax::{Builtin, Term};
use super::writer::{Scope, Writer};
use obligato_core::ir::{Expr, ExprKind, Formula, FormulaKind, Prim, VarId};

impl Writer<'_> {
    /// A term for each of `vars` that `body` forces; `None` if an equation in it cannot hold.
    pub fn forced(
        &mut self,
        scope: &mut Scope,
        vars: &[VarId],
        body: &Formula,
    ) -> Option<Vec<Option<Term>>> {
        let mut values = vec![None; vars.len()];
        let mut pending = vec![body];
        while let Some(formula) = pending.pop() {
            match &formula.kind {
                FormulaKind::And(parts) => pending.extend(parts.iter().rev()),
                FormulaKind::Equal(subject, pattern)
                    if subject.free_variables().iter().all(|it| !vars.contains(it)) =>
                {
                    let subject = self.expr(scope, subject);
                    self.fit(subject, pattern, vars, &mut values)?;
                }
                _ => {}
            }
        }
        Some(values)
    }

    fn fit(
        &mut self,
        value: Term,
        pattern: &Expr,
        vars: &[VarId],
        values: &mut [Option<Term>],
    ) -> Option<()> {
        match &pattern.kind {
            ExprKind::Var(var) => {
                if let Some(at) = vars.iter().position(|it| it == var) {
                    values[at].get_or_insert(value);
                }
            }
            ExprKind::Make(ctor, fields) if !self.symbols.is_integer(&pattern.ty) => {
                if value.as_constructor().is_some_and(|(built, _)| built != *ctor) {
                    return None;
                }
                self.sort(&pattern.ty);
                for (index, field) in fields.iter().enumerate() {
                    let part = self.field(&value, *ctor, &pattern.ty, index, &field.ty);
                    self.fit(part, field, vars, values)?;
                }
            }
            ExprKind::Prim(Prim::Add, terms) => {
                if let [rest, Expr { kind: ExprKind::Nat(count), .. }] = &terms[..] {
                    // Where the equation fails, the variable must still be a natural number.
                    let less = Term::builtin(Builtin::Sub, [value, Term::number(*count)]);
                    self.fit(less.is_natural().choose(less, Term::number(0)), rest, vars, values)?;
                }
            }
            _ => {}
        }
        Some(())
    }
}
