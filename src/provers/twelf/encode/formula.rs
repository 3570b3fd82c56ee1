//! A formula as goals, which have derivations whenever it holds.
//!
//! The converse holds too, but for what LF has no evidence of: that a judgment has no derivation,
//! or that something holds of infinitely many values. Such a part becomes a family that always
//! holds, and is reported, so that no conclusion is trusted that rests on it.

use super::builtins::Library;
use super::encoder::{Encoder, Gap, Signed, Source};
use super::matching::{Action, Pattern, Row, Test};
use super::owner::Owner;
use crate::provers::twelf::lf::{self, Declaration, Name, ON_TRUST, Scope, Signature, Term};
use obligato_core::ir::{Ctor, Expr, ExprKind, Formula, FormulaKind, Prim, Type, VarId};
use obligato_core::typeset::{Style, Typesetter};

/// A universal quantifier over more values than this is not spelled out.
const MOST_INSTANCES: u64 = 64;

/// A family that stands for one formula, over the variables that are free in it.
struct Auxiliary {
    name: Name,
    free: Vec<VarId>,
    declarations: Signature,
}

/// Whether functions alone can decide `formula`.
pub fn is_computed(formula: &Formula) -> bool {
    use FormulaKind::*;
    !matches!(formula.kind, Judge(..) | Forall(..) | Exists(..) | Each(..))
        && formula.children().into_iter().all(is_computed)
}

impl<'c> Encoder<'c> {
    /// Adds the goals for a signed formula to `scope`.
    pub(super) fn require(
        &mut self,
        owner: &mut Owner<'c>,
        scope: &mut Scope,
        signed: Signed<'c>,
    ) -> Gap {
        use FormulaKind::*;
        let (formula, truth) = signed;
        match (&formula.kind, truth) {
            (Holds(expr), _) => self.expect(owner, scope, expr, truth),
            (Equal(left, right), true) => self.equate(owner, scope, left, right),
            (Not(body), _) => return self.require(owner, scope, (body, !truth)),
            (And(parts), true) | (Or(parts), false) => {
                return self.require_all(owner, scope, parts.iter().map(|it| (it, truth)));
            }
            (Implies(premise, conclusion), false) => {
                return self.require_all(
                    owner,
                    scope,
                    [(&**premise, true), (&**conclusion, false)],
                );
            }
            _ if is_computed(formula) => {
                let known = scope.slots.len();
                let found = self.decide(owner, scope, formula);
                self.identify(scope, known, found, Term::truth(truth), &Type::Bool);
            }
            (Judge(id, arguments), true) => {
                let arguments = self.exprs(owner, scope, arguments);
                scope.require(self.judgment_names[id.index()].clone(), arguments);
                return self.gaps[id.index()].clone();
            }
            (Exists(variables, body), true) | (Forall(variables, body), false) => {
                variables.iter().for_each(|var| drop(owner.declare(scope, *var)));
                return self.require(owner, scope, (body, truth));
            }
            (And(parts) | Or(parts), _) => {
                let options: Vec<Signed> = parts.iter().map(|it| (it, truth)).collect();
                return self.one_of(owner, scope, &options);
            }
            (Implies(premise, conclusion), _) => {
                return self.one_of(owner, scope, &[(premise, false), (conclusion, true)]);
            }
            (Each(lists, body), _) => return self.each(owner, scope, lists, (body, truth)),
            (Exists(variables, body) | Forall(variables, body), _) => {
                if owner.is_predicate
                    && !truth
                    && self.mismatch(owner, scope, variables, body).is_some()
                {
                    return None;
                }
                return match self.instances(owner, variables) {
                    Some(instances) => {
                        self.every(owner, scope, variables, instances, (body, truth))
                    }
                    None => self.unstated(owner, scope, signed),
                };
            }
            _ => return self.unstated(owner, scope, signed),
        }
        None
    }

    pub(super) fn require_all(
        &mut self,
        owner: &mut Owner<'c>,
        scope: &mut Scope,
        formulas: impl IntoIterator<Item = Signed<'c>>,
    ) -> Gap {
        formulas.into_iter().fold(None, |gap, signed| gap.or(self.require(owner, scope, signed)))
    }

    /// Requires that a value does not fit a pattern, if `body` is the equation of the two. That is
    /// how a `match` among formulas passes over an arm.
    fn mismatch(
        &mut self,
        owner: &mut Owner<'c>,
        scope: &mut Scope,
        variables: &[VarId],
        body: &'c Formula,
    ) -> Option<()> {
        let FormulaKind::Equal(subject, pattern) = &body.kind else { return None };
        let pattern = Pattern::of_expr(pattern, &mut variables.to_vec())?;
        subject.free_variables().iter().all(|it| !variables.contains(it)).then_some(())?;
        let test = Test { term: self.expr(owner, scope, subject), pattern, ty: subject.ty.clone() };
        let answer = |truth: &str| Action::Make(truth.into(), Vec::new());
        let rows = vec![Row::new(Some(test), answer("true")), Row::new(None, answer("false"))];
        let known = scope.slots.len();
        let fits = self.choose(owner, scope, rows, &Type::Bool);
        self.identify(scope, known, fits, Term::truth(false), &Type::Bool);
        Some(())
    }

    fn expect(&mut self, owner: &mut Owner<'c>, scope: &mut Scope, expr: &'c Expr, truth: bool) {
        match (&expr.kind, truth) {
            (ExprKind::Make(Ctor::True, _), true) | (ExprKind::Make(Ctor::False, _), false) => {}
            (ExprKind::Prim(Prim::Not, parts), _) => self.expect(owner, scope, &parts[0], !truth),
            (ExprKind::Prim(Prim::And, parts), true) | (ExprKind::Prim(Prim::Or, parts), false) => {
                parts.iter().for_each(|part| self.expect(owner, scope, part, truth))
            }
            (ExprKind::Prim(Prim::Equal, sides), true) => {
                self.equate(owner, scope, &sides[0], &sides[1])
            }
            _ => {
                let known = scope.slots.len();
                let found = self.expr(owner, scope, expr);
                self.identify(scope, known, found, Term::truth(truth), &Type::Bool);
            }
        }
    }

    fn equate(
        &mut self,
        owner: &mut Owner<'c>,
        scope: &mut Scope,
        left: &'c Expr,
        right: &'c Expr,
    ) {
        let known = scope.slots.len();
        let sides = (self.expr(owner, scope, left), self.expr(owner, scope, right));
        self.identify(scope, known, sides.0, sides.1, &left.ty);
    }

    /// Requires two terms to stand for one value. If one is a result that was asked for since the
    /// scope had `known` variables, so that no earlier goal has it, the other takes its place.
    fn identify(&mut self, scope: &mut Scope, known: usize, left: Term, right: Term, ty: &Type) {
        if self.is_quotient(ty) {
            return scope.require(self.equality(ty), vec![left, right, Term::truth(true)]);
        }
        for (result, other) in [(&right, &left), (&left, &right)] {
            let is_result = |term: &Term| {
                let mut calls = scope.goals.iter().rev().filter(|goal| goal.computes);
                calls.any(|goal| goal.term.arguments().last() == Some(term))
            };
            if let Term::Var(index) = *scope.head(result)
                && index >= known
                && is_result(&Term::Var(index))
                && scope.unify(other, result)
            {
                return;
            }
        }
        scope.require(self.identity(ty), vec![left, right]);
    }

    /// The truth value of a formula that [`is_computed`].
    fn decide(&mut self, owner: &mut Owner<'c>, scope: &mut Scope, formula: &'c Formula) -> Term {
        let children = formula.children().into_iter();
        let mut parts: Vec<Term> = children.map(|it| self.decide(owner, scope, it)).collect();
        parts.extend(formula.expressions().into_iter().map(|it| self.expr(owner, scope, it)));
        let (word, unit) = match &formula.kind {
            FormulaKind::Equal(left, _) => {
                return self.primitive(scope, Prim::Equal, parts, &left.ty, &Type::Bool);
            }
            FormulaKind::Fresh { name, .. } => {
                self.provide(Library::Fresh, &name.ty);
                let fresh = format!("{}-fresh", self.family(&name.ty));
                return scope.compute(&fresh, parts, "Fresh", &Type::Bool);
            }
            FormulaKind::Not(_) => return self.connect(scope, "not", parts),
            FormulaKind::Implies(..) => {
                parts[0] = self.connect(scope, "not", vec![parts[0].clone()]);
                ("or", false)
            }
            FormulaKind::Or(_) => ("or", false),
            _ => ("and", true),
        };
        let joined = parts.into_iter().reduce(|a, b| self.connect(scope, word, vec![a, b]));
        joined.unwrap_or(Term::truth(unit))
    }

    /// Starts a family over the free variables of `formulas` but `bound`, and then `extra`.
    fn auxiliary(
        &mut self,
        owner: &Owner,
        formulas: &[Signed<'c>],
        bound: &[VarId],
        extra: &[Type],
    ) -> Auxiliary {
        let mut free: Vec<VarId> = formulas.iter().flat_map(|it| it.0.free_variables()).collect();
        free.retain(|var| !bound.contains(var));
        free.sort();
        free.dedup();
        let name = self.helper_name(&owner.name);
        let types = free.iter().map(|var| &owner.variables[var.index()].ty).chain(extra);
        Auxiliary { declarations: vec![self.kind(&name, types)], name, free }
    }

    /// Writes the family, and requires it of `scope`.
    fn conclude(&mut self, owner: &Owner, scope: &mut Scope, family: Auxiliary, extra: Vec<Term>) {
        let goal = family.at(owner, scope, extra);
        self.judgments.extend(family.declarations.into_iter().chain([Declaration::BlankLine]));
        self.unfrozen.push(family.name.clone());
        scope.require(family.name, goal.arguments().to_vec());
    }

    /// A constructor for each option.
    pub(super) fn one_of(
        &mut self,
        owner: &mut Owner<'c>,
        scope: &mut Scope,
        options: &[Signed<'c>],
    ) -> Gap {
        let (mut family, mut gap) = (self.auxiliary(owner, options, &[], &[]), None);
        for (index, option) in options.iter().enumerate() {
            let mut inner = Scope::default();
            let head = family.at(owner, &mut inner, Vec::new());
            gap = gap.or(self.require(owner, &mut inner, *option));
            family.add(self.rule(owner, &family.label(index + 1), &inner, &head, vec![*option]));
        }
        self.conclude(owner, scope, family, Vec::new());
        gap
    }

    fn each(
        &mut self,
        owner: &mut Owner<'c>,
        scope: &mut Scope,
        lists: &'c [(VarId, Expr)],
        body: Signed<'c>,
    ) -> Gap {
        let (members, types): (Vec<VarId>, Vec<Type>) =
            lists.iter().map(|(var, list)| (*var, list.ty.clone())).unzip();
        let mut family = self.auxiliary(owner, &[body], &members, &types);
        // A clause whose lists are empty, not empty, or either; and their tails.
        let start = |this: &mut Self, owner: &Owner, shape: &dyn Fn(usize) -> Option<Ctor>| {
            let (mut inner, mut wholes, mut tails) = (Scope::default(), Vec::new(), Vec::new());
            for (index, (member, ty)) in members.iter().zip(&types).enumerate() {
                let tail = inner.fresh("Rest", ty, false);
                wholes.push(match shape(index) {
                    Some(Ctor::Cons) => this.make(
                        Ctor::Cons,
                        ty,
                        vec![owner.declare(&mut inner, *member), tail.clone()],
                    ),
                    Some(empty) => this.make(empty, ty, Vec::new()),
                    None => tail.clone(),
                });
                tails.push(tail);
            }
            let (head, rest) =
                (family.at(owner, &mut inner, wholes), family.at(owner, &mut inner, tails));
            (inner, head, rest.arguments().to_vec())
        };
        let (mut here, head, rest) = start(self, owner, &|_| Some(Ctor::Cons));
        let mut there = here.clone();
        let gap = self.require(owner, &mut here, body);
        let mut clauses = Vec::new();
        if body.1 {
            let (empty, nil, _) = start(self, owner, &|_| Some(Ctor::Nil));
            here.require(family.name.clone(), rest);
            clauses.extend([("nil".to_owned(), empty, nil), ("cons".to_owned(), here, head)]);
        } else {
            there.require(family.name.clone(), rest);
            clauses.extend([("here".into(), here, head.clone()), ("there".into(), there, head)]);
            for other in 1..lists.len() {
                for (word, long, short) in [("shorter", 0, other), ("longer", other, 0)] {
                    let shape = |at| {
                        (at == long).then_some(Ctor::Cons).or((at == short).then_some(Ctor::Nil))
                    };
                    let (inner, head, _) = start(self, owner, &shape);
                    clauses.push((format!("{word}-{}", other + 1), inner, head));
                }
            }
        }
        for (label, inner, head) in &clauses {
            let formulas = Vec::from_iter(matches!(&**label, "cons" | "here").then_some(body));
            family.add(self.rule(owner, &family.label(label), inner, head, formulas));
        }
        let lists = lists.iter().map(|(_, list)| self.expr(owner, scope, list)).collect();
        self.conclude(owner, scope, family, lists);
        gap
    }

    fn instances(&mut self, owner: &Owner, variables: &[VarId]) -> Option<Vec<Vec<Term>>> {
        let types: Vec<Type> =
            variables.iter().map(|it| owner.variables[it.index()].ty.clone()).collect();
        self.tuples(&types, MOST_INSTANCES)
    }

    /// A family for the body, which is required at each of `instances`.
    fn every(
        &mut self,
        owner: &mut Owner<'c>,
        scope: &mut Scope,
        variables: &[VarId],
        instances: Vec<Vec<Term>>,
        body: Signed<'c>,
    ) -> Gap {
        let types: Vec<Type> =
            variables.iter().map(|it| owner.variables[it.index()].ty.clone()).collect();
        let (mut family, mut inner) =
            (self.auxiliary(owner, &[body], variables, &types), Scope::default());
        let bound = variables.iter().map(|var| owner.declare(&mut inner, *var)).collect();
        let head = family.at(owner, &mut inner, bound);
        let gap = self.require(owner, &mut inner, body);
        family.add(self.rule(owner, &family.label("at"), &inner, &head, vec![body]));
        let (mut all, mut inner) =
            (self.auxiliary(owner, &[body], variables, &[]), Scope::default());
        let head = all.at(owner, &mut inner, Vec::new());
        for instance in instances {
            inner.require(family.name.clone(), [head.arguments(), &instance].concat());
        }
        all.add(self.rule(owner, &all.label("all"), &inner, &head, Vec::new()));
        all.declarations.splice(..0, family.declarations);
        self.conclude(owner, scope, all, Vec::new());
        gap
    }

    fn unstated(&mut self, owner: &mut Owner<'c>, scope: &mut Scope, signed: Signed<'c>) -> Gap {
        let shown = if signed.1 { signed.0.clone() } else { signed.0.clone().negated() };
        let shown = Typesetter::new(self.calculus, Style::Dsl, owner.variables).formula(&shown);
        let (mut family, mut inner) =
            (self.auxiliary(owner, &[signed], &[], &[]), Scope::default());
        let head = family.at(owner, &mut inner, Vec::new());
        family.add(self.rule(owner, &family.label(ON_TRUST), &inner, &head, Vec::new()));
        let remark = format!("LF has no evidence for this, so its family always holds:\n  {shown}");
        family.declarations.insert(0, Declaration::comment(remark));
        self.conclude(owner, scope, family, Vec::new());
        Some(format!("`{shown}`"))
    }

    /// The rule that concludes `head` from the goals of `scope`, which encode `formulas`.
    pub(super) fn rule(
        &mut self,
        owner: &Owner<'c>,
        name: &str,
        scope: &Scope,
        head: &Term,
        formulas: Vec<Signed<'c>>,
    ) -> Declaration {
        let mut closer = scope.closer();
        let clause = closer.clause(name, head, lf::Style::Rule);
        if self.derives {
            let source = Source::new(owner.variables, formulas, scope, &mut closer);
            self.sources.insert(clause.name.clone(), source);
        }
        clause.into()
    }

    /// Closes the families written since the last time, so that nothing can add to them.
    pub(super) fn freeze(&mut self) {
        if !self.unfrozen.is_empty() {
            let families = std::mem::take(&mut self.unfrozen);
            self.judgments.extend([Declaration::Freeze(families), Declaration::BlankLine]);
        }
    }
}

impl Auxiliary {
    fn at(&self, owner: &Owner, scope: &mut Scope, extra: Vec<Term>) -> Term {
        let free = self.free.iter().map(|var| owner.value(scope, *var));
        Term::app(self.name.clone(), free.chain(extra).collect())
    }

    /// The name of its rule with this label.
    fn label(&self, label: impl std::fmt::Display) -> String {
        format!("{}/{label}", self.name)
    }

    fn add(&mut self, rule: Declaration) {
        self.declarations.push(rule);
    }
}
