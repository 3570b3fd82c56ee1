//! Formulas as propositions.
//!
//! How a formula is printed depends only on what no substitution can change, so that a case of a
//! lemma is an instance of the lemma in Coq too.

use super::scope::Scope;
use super::term::{Term, fits, level};
use obligato_core::ir::{Expr, ExprKind, Formula, FormulaKind, Lemma, Prim, VarId};

impl Scope<'_> {
    pub fn formula(&mut self, formula: &Formula) -> Term {
        match &formula.kind {
            FormulaKind::Holds(expr) => self.holds(expr),
            FormulaKind::Equal(left, right) => {
                let (left, right) = self.sides(left, right);
                left.relation("=", &right)
            }
            FormulaKind::Judge(id, args) => {
                let args = self.exprs(args);
                let judgment = Term::apply(self.names.judgment(*id), &args);
                match self.motives.iter().find(|(it, _)| it == id) {
                    Some((_, motive)) => {
                        judgment.right("/\\", &Term::apply(motive, &args), level::AND)
                    }
                    None => judgment,
                }
            }
            FormulaKind::Fresh { name, taken } => {
                negation(&Term::apply("In", &[self.expr(name), self.expr(taken)]))
            }
            FormulaKind::Not(body) => match &body.kind {
                FormulaKind::Equal(left, right) => {
                    let (left, right) = self.sides(left, right);
                    left.relation("<>", &right)
                }
                FormulaKind::Holds(expr) if !is_restated(expr) => {
                    self.expr(expr).relation("=", &Term::atom("false"))
                }
                _ => negation(&self.formula(body)),
            },
            FormulaKind::And(parts) => self.connective(parts, "/\\", level::AND, "True"),
            FormulaKind::Or(parts) => self.connective(parts, "\\/", level::OR, "False"),
            FormulaKind::Implies(premise, conclusion) => {
                implication(vec![self.formula(premise)], self.formula(conclusion))
            }
            FormulaKind::Forall(vars, body) => self.quantifier("forall", vars, ",", body),
            FormulaKind::Exists(vars, body) => self.quantifier("exists", vars, ",", body),
            FormulaKind::Each(lists, body) => {
                let mut args: Vec<Term> = lists.iter().map(|(_, list)| self.expr(list)).collect();
                args.insert(0, self.quantifier("fun", &formula.binders(), " =>", body));
                Term::apply(&each(lists.len()), &args)
            }
        }
    }

    pub fn formulas<'f>(&mut self, formulas: impl IntoIterator<Item = &'f Formula>) -> Vec<Term> {
        formulas.into_iter().map(|formula| self.formula(formula)).collect()
    }

    /// The premises of `lemma` imply its conclusion. Its parameters must be bound.
    pub fn claim(&mut self, lemma: &Lemma) -> Term {
        implication(self.formulas(&lemma.premises), self.formula(&lemma.conclusion))
    }

    fn holds(&mut self, expr: &Expr) -> Term {
        let (truth, expr) = match &expr.kind {
            ExprKind::Prim(Prim::Less, args) => {
                return self.expr(&args[0]).relation("<", &self.expr(&args[1]));
            }
            ExprKind::Prim(Prim::LessEqual, args) => {
                return self.expr(&args[0]).relation("<=", &self.expr(&args[1]));
            }
            ExprKind::Prim(Prim::Not, args) => ("false", &args[0]),
            _ => ("true", expr),
        };
        self.expr(expr).relation("=", &Term::atom(truth))
    }

    fn connective(&mut self, parts: &[Formula], operator: &str, level: u8, unit: &str) -> Term {
        let joined = self.formulas(parts).into_iter().rev();
        joined.reduce(|rest, part| part.right(operator, &rest, level)).unwrap_or(Term::atom(unit))
    }

    fn quantifier(&mut self, word: &str, vars: &[VarId], end: &str, body: &Formula) -> Term {
        self.nested(|scope| {
            vars.iter().for_each(|var| drop(scope.bind(*var)));
            let binders = scope.binders(vars.iter().copied());
            let body = scope.formula(body);
            if vars.is_empty() {
                body
            } else {
                Term::binder(&format!("{word} {binders}{end}"), &body)
            }
        })
    }
}

/// Whether the truth of `expr` is printed in another way than `expr = true`.
fn is_restated(expr: &Expr) -> bool {
    matches!(expr.kind, ExprKind::Prim(Prim::Less | Prim::LessEqual | Prim::Not, _))
}

/// The predicate for "at each position" of this many lists.
pub fn each(width: usize) -> String {
    if width == 1 { "Forall".into() } else { format!("Forall{width}") }
}

pub fn negation(body: &Term) -> Term {
    Term::new(format!("~ {}", body.within(level::APPLICATION)), level::NOT)
}

pub fn implication(premises: Vec<Term>, conclusion: Term) -> Term {
    if premises.is_empty() {
        return conclusion;
    }
    let mut parts: Vec<String> = premises.iter().map(|it| it.within(level::ARROW - 1)).collect();
    parts.push(conclusion.text);
    let is_short = fits(&parts.iter().map(String::as_str).collect::<Vec<_>>());
    Term::new(
        parts.join(if is_short { " -> " } else { " ->\n" }),
        conclusion.level.max(level::ARROW),
    )
}

pub fn for_all(binders: &str, body: Term) -> Term {
    if binders.is_empty() { body } else { Term::binder(&format!("forall {binders},"), &body) }
}

/// Whether a formula of `lemma` is a bare `bool` variable, whose value could look like anything.
pub fn has_bare_truth(lemma: &Lemma) -> bool {
    let mut found = false;
    lemma.formulas().for_each(|it| it.walk(&mut |part| found |= bare_truth(part).is_some()));
    found
}

/// Writes each such formula as `variable == true`.
pub fn spell_out_truth(formula: &mut Formula) {
    match bare_truth(formula) {
        Some(variable) => *formula = variable.clone().equals(Expr::truth(true, formula.span)),
        None => formula.parts_mut().2.into_iter().for_each(spell_out_truth),
    }
}

fn bare_truth(formula: &Formula) -> Option<&Expr> {
    match &formula.kind {
        FormulaKind::Holds(expr @ Expr { kind: ExprKind::Var(_), .. }) => Some(expr),
        _ => None,
    }
}
