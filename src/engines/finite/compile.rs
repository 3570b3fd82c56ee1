//! Turns a lemma into tests on small numbers: a value is the index of its constructor.

use super::lanes::Lanes;
use super::table::{self, Table, Tables};
use crate::proof::Sequent;
use obligato_core::ir::{Calculus, Ctor, Expr, ExprKind, Formula, FormulaKind, Prim, VarId};

/// A set of variables, a bit for each.
#[derive(Clone, Copy, Default)]
pub struct Uses(u64);

impl Uses {
    pub fn has(self, variable: usize) -> bool {
        self.0 >> variable & 1 == 1
    }

    fn all(parts: impl IntoIterator<Item = Uses>) -> Uses {
        Uses(parts.into_iter().fold(0, |bits, part| bits | part.0))
    }
}

pub struct Statement<'t> {
    /// How many values each variable has.
    pub sizes: Vec<usize>,
    /// The same, as sets.
    pub ranges: Vec<Lanes>,
    pub arity: usize,
    /// The premises hold and the conclusion does not.
    pub failure: Test<'t>,
    /// The combinations of values of its variables, quantified ones included.
    pub cases: u64,
}

pub struct Term<'t> {
    pub kind: TermKind<'t>,
    pub uses: Uses,
}

pub enum TermKind<'t> {
    Constant(u16),
    Variable(usize),
    Lookup(&'t Table<'t>, Vec<Term<'t>>),
}

pub struct Test<'t> {
    pub kind: TestKind<'t>,
    pub uses: Uses,
}

pub enum TestKind<'t> {
    IsTrue(Term<'t>),
    Equal(Term<'t>, Term<'t>),
    Not(Box<Test<'t>>),
    All(Vec<Test<'t>>),
    Any(Vec<Test<'t>>),
    Exists(usize, Box<Test<'t>>),
}

/// `None` if the lemma has anything but constants, tables, connectives and quantifiers.
pub fn statement<'t>(
    calculus: &Calculus,
    tables: &'t Tables<'_>,
    lemma: &Sequent,
) -> Option<Statement<'t>> {
    if lemma.variables.len() > u64::BITS as usize {
        return None;
    }
    let sizes = lemma.variables.iter().map(|it| table::size(calculus, &it.ty));
    let sizes: Vec<usize> = sizes.collect::<Option<_>>()?;
    let compiler = Compiler { tables };
    let mut parts = compiler.formulas(&lemma.premises)?;
    parts.push(not(compiler.formula(&lemma.conclusion)?));
    let failure = all(parts);
    let parameters = sizes[..lemma.arity].iter();
    let cases = parameters.fold(cases(&failure, &sizes), |n, &size| n.saturating_mul(size as u64));
    let ranges = sizes.iter().map(|&size| Lanes::below(size)).collect();
    Some(Statement { sizes, ranges, arity: lemma.arity, failure, cases })
}

/// The combinations of values of the deepest nest of quantifiers.
fn cases(test: &Test<'_>, sizes: &[usize]) -> u64 {
    match &test.kind {
        TestKind::IsTrue(_) | TestKind::Equal(..) => 1,
        TestKind::Not(body) => cases(body, sizes),
        TestKind::All(parts) | TestKind::Any(parts) => {
            parts.iter().map(|part| cases(part, sizes)).max().unwrap_or(1)
        }
        TestKind::Exists(variable, body) => {
            cases(body, sizes).saturating_mul(sizes[*variable] as u64)
        }
    }
}

struct Compiler<'t, 'c> {
    tables: &'t Tables<'c>,
}

impl<'t> Compiler<'t, '_> {
    fn formulas(&self, formulas: &[Formula]) -> Option<Vec<Test<'t>>> {
        formulas.iter().map(|it| self.formula(it)).collect()
    }

    fn formula(&self, formula: &Formula) -> Option<Test<'t>> {
        Some(match &formula.kind {
            FormulaKind::Holds(expr) => self.condition(expr)?,
            FormulaKind::Equal(left, right) => self.equal(left, right)?,
            FormulaKind::Not(body) => not(self.formula(body)?),
            FormulaKind::And(parts) => all(self.formulas(parts)?),
            FormulaKind::Or(parts) => any(self.formulas(parts)?),
            FormulaKind::Implies(premise, conclusion) => {
                any(vec![not(self.formula(premise)?), self.formula(conclusion)?])
            }
            FormulaKind::Forall(bound, body) => not(exists(bound, not(self.formula(body)?))),
            FormulaKind::Exists(bound, body) => exists(bound, self.formula(body)?),
            FormulaKind::Judge(..) | FormulaKind::Fresh { .. } | FormulaKind::Each(..) => {
                return None;
            }
        })
    }

    fn condition(&self, expr: &Expr) -> Option<Test<'t>> {
        let ExprKind::Prim(prim, arguments) = &expr.kind else {
            let term = self.term(expr)?;
            return Some(Test { uses: term.uses, kind: TestKind::IsTrue(term) });
        };
        match (prim, arguments.as_slice()) {
            (Prim::Equal, [left, right]) => self.equal(left, right),
            (Prim::Not, [body]) => Some(not(self.condition(body)?)),
            (Prim::And, [a, b]) => Some(all(vec![self.condition(a)?, self.condition(b)?])),
            (Prim::Or, [a, b]) => Some(any(vec![self.condition(a)?, self.condition(b)?])),
            _ => None,
        }
    }

    fn equal(&self, left: &Expr, right: &Expr) -> Option<Test<'t>> {
        let (left, right) = (self.term(left)?, self.term(right)?);
        Some(Test { uses: Uses::all([left.uses, right.uses]), kind: TestKind::Equal(left, right) })
    }

    fn term(&self, expr: &Expr) -> Option<Term<'t>> {
        let constant = |index| Term { kind: TermKind::Constant(index), uses: Uses::default() };
        match &expr.kind {
            ExprKind::Var(var) => {
                Some(Term { kind: TermKind::Variable(var.index()), uses: Uses(1 << var.0) })
            }
            ExprKind::Make(Ctor::False, _) => Some(constant(0)),
            ExprKind::Make(Ctor::True, _) => Some(constant(1)),
            ExprKind::Make(Ctor::Data(_, index), fields) if fields.is_empty() => {
                u16::try_from(*index).ok().map(constant)
            }
            ExprKind::Call(function, arguments) => {
                let table = self.tables.get(*function)?;
                let arguments: Vec<Term> =
                    arguments.iter().map(|it| self.term(it)).collect::<Option<_>>()?;
                let uses = Uses::all(arguments.iter().map(|it| it.uses));
                Some(Term { kind: TermKind::Lookup(table, arguments), uses })
            }
            _ => None,
        }
    }
}

fn not(test: Test<'_>) -> Test<'_> {
    match test.kind {
        TestKind::Not(body) => *body,
        _ => Test { uses: test.uses, kind: TestKind::Not(Box::new(test)) },
    }
}

fn all(parts: Vec<Test<'_>>) -> Test<'_> {
    Test { uses: Uses::all(parts.iter().map(|it| it.uses)), kind: TestKind::All(parts) }
}

fn any(parts: Vec<Test<'_>>) -> Test<'_> {
    Test { uses: Uses::all(parts.iter().map(|it| it.uses)), kind: TestKind::Any(parts) }
}

fn exists<'t>(bound: &[VarId], body: Test<'t>) -> Test<'t> {
    bound.iter().rfold(body, |body, var| Test {
        uses: Uses(body.uses.0 & !(1 << var.0)),
        kind: TestKind::Exists(var.index(), Box::new(body)),
    })
}
