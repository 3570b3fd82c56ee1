//! Finds the arms that need no name for their binders, such as those of `size`.
//!
//! A body that has not been opened is a renaming of the opened one, and renaming changes no result
//! that has no name in it. So an arm can use the body as it is, if it never brings names from two
//! *levels* together, and if its own result has none from an inner level. A level is a choice of
//! binders around a variable.

use crate::ir::{AtomId, Expr, ExprKind, VarId};
use crate::lower::Lowering;
use rustc_hash::FxHashMap;

/// The binders around a variable, each by its number in the pattern.
pub(super) type Level = Vec<usize>;

/// Names from two levels meet.
struct Mixed;

pub(super) struct Levels<'l> {
    pub lowering: &'l Lowering,
    pub atom: AtomId,
    /// A variable that is not here is at the outer level. `None` stands for no name.
    pub known: FxHashMap<VarId, Option<Level>>,
}

impl Levels<'_> {
    /// Whether `body`, in which no name is written out, means the same unopened.
    pub fn stay_apart(mut self, body: &Expr) -> bool {
        self.level(body).is_ok_and(|level| level.is_none_or(|it| it.is_empty()))
    }

    fn level(&mut self, expr: &Expr) -> Result<Option<Level>, Mixed> {
        let level = match &expr.kind {
            ExprKind::Var(var) => self.known.get(var).cloned().unwrap_or(Some(Level::new())),
            ExprKind::Let(var, value, body) => {
                let level = self.level(value)?;
                self.known.insert(*var, level);
                self.level(body)?
            }
            ExprKind::Match(subject, arms) => {
                // A name that an inner arm opens is at the level of its binder.
                let level = self.level(subject)?.or(Some(Level::new()));
                let vars = arms.iter().flat_map(|arm| arm.pattern.variables());
                self.known.extend(vars.map(|var| (var, level.clone())));
                self.common(arms.iter().map(|arm| &arm.body))?
            }
            _ => self.common(expr.children())?,
        };
        Ok(level.filter(|_| self.lowering.holds(&expr.ty, self.atom)))
    }

    fn common<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
    ) -> Result<Option<Level>, Mixed> {
        let mut common = None;
        for expr in exprs {
            match (self.level(expr)?, &common) {
                (Some(level), Some(other)) if level != *other => return Err(Mixed),
                (level, _) => common = common.or(level),
            }
        }
        Ok(common)
    }
}
