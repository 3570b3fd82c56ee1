//! A formula as goals, which have derivations whenever it holds.
//!
//! The converse holds too, but for what LF has no evidence of: that a judgment has no derivation,
//! or that something holds of infinitely many values. Such a part becomes a family that always
//! holds, and is reported, so that no conclusion is trusted that rests on it.

use super::function::Site;
use super::primitives::Kit;
use super::{Encoder, Name, ON_TRUST, Scope, Term};
use crate::provers::twelf::names;
use obligato_core::ir::{Ctor, Expr, ExprKind, Formula, FormulaKind, Prim, Type, VarId};
use obligato_core::typeset::{Style, Typesetter};

/// A universal quantifier over more values than this is not spelled out.
const MOST_INSTANCES: u64 = 64;

/// A formula, and whether it is to be true or false.
pub type Claim<'f> = (&'f Formula, bool);

/// Why goals may have derivations though their formula is false.
pub type Gap = Option<String>;

/// A family that spells out one formula, over the variables that are free in it.
struct Spelling {
    name: Name,
    free: Vec<VarId>,
    text: String,
}

/// Whether functions alone can decide `formula`.
pub fn is_computed(formula: &Formula) -> bool {
    use FormulaKind::*;
    !matches!(formula.kind, Judge(..) | Forall(..) | Exists(..) | Each(..))
        && formula.children().into_iter().all(is_computed)
}

impl Encoder<'_> {
    pub(super) fn claim(&mut self, site: &mut Site, scope: &mut Scope, claim: Claim) -> Gap {
        use FormulaKind::*;
        let (formula, truth) = claim;
        match (&formula.kind, truth) {
            (Holds(expr), _) => self.expect(site, scope, expr, truth),
            (Equal(left, right), true) => self.equate(site, scope, left, right),
            (Not(body), _) => return self.claim(site, scope, (body, !truth)),
            (And(parts), true) | (Or(parts), false) => {
                return self.claim_all(site, scope, parts.iter().map(|it| (it, truth)));
            }
            (Implies(premise, conclusion), false) => {
                return self.claim_all(site, scope, [(&**premise, true), (&**conclusion, false)]);
            }
            _ if is_computed(formula) => {
                let known = scope.slots.len();
                let found = self.decide(site, scope, formula);
                self.identify(scope, known, found, Term::truth(truth), &Type::Bool);
            }
            (Judge(id, arguments), true) => {
                let arguments = self.exprs(site, scope, arguments);
                scope.require(self.judgment_names[id.index()].clone(), arguments);
                return self.wider[id.index()].clone();
            }
            (Exists(variables, body), true) | (Forall(variables, body), false) => {
                variables.iter().for_each(|var| drop(site.declare(scope, *var)));
                return self.claim(site, scope, (body, truth));
            }
            (And(parts) | Or(parts), _) => {
                let options: Vec<Claim> = parts.iter().map(|it| (it, truth)).collect();
                return self.one_of(site, scope, &options);
            }
            (Implies(premise, conclusion), _) => {
                return self.one_of(site, scope, &[(premise, false), (conclusion, true)]);
            }
            (Each(lists, body), _) => return self.each(site, scope, lists, (body, truth)),
            (Exists(variables, body) | Forall(variables, body), _) => {
                return match self.instances(site, variables) {
                    Some(instances) => self.every(site, scope, variables, instances, (body, truth)),
                    None => self.unstated(site, scope, claim),
                };
            }
            _ => return self.unstated(site, scope, claim),
        }
        None
    }

    pub(super) fn claim_all<'f>(
        &mut self,
        site: &mut Site,
        scope: &mut Scope,
        claims: impl IntoIterator<Item = Claim<'f>>,
    ) -> Gap {
        claims.into_iter().fold(None, |gap, claim| gap.or(self.claim(site, scope, claim)))
    }

    fn expect(&mut self, site: &mut Site, scope: &mut Scope, expr: &Expr, truth: bool) {
        match (&expr.kind, truth) {
            (ExprKind::Make(Ctor::True, _), true) | (ExprKind::Make(Ctor::False, _), false) => {}
            (ExprKind::Prim(Prim::Not, parts), _) => self.expect(site, scope, &parts[0], !truth),
            (ExprKind::Prim(Prim::And, parts), true) | (ExprKind::Prim(Prim::Or, parts), false) => {
                parts.iter().for_each(|part| self.expect(site, scope, part, truth))
            }
            (ExprKind::Prim(Prim::Equal, sides), true) => {
                self.equate(site, scope, &sides[0], &sides[1])
            }
            _ => {
                let known = scope.slots.len();
                let found = self.expr(site, scope, expr);
                self.identify(scope, known, found, Term::truth(truth), &Type::Bool);
            }
        }
    }

    fn equate(&mut self, site: &mut Site, scope: &mut Scope, left: &Expr, right: &Expr) {
        let known = scope.slots.len();
        let sides = (self.expr(site, scope, left), self.expr(site, scope, right));
        self.identify(scope, known, sides.0, sides.1, &left.ty);
    }

    /// Requires two terms to stand for one value. If one is a result that was asked for since the
    /// scope had `known` variables, so that no earlier goal has it, the other takes its place.
    fn identify(&mut self, scope: &mut Scope, known: usize, left: Term, right: Term, ty: &Type) {
        if self.is_loose(ty) {
            return scope.require(self.equality(ty), vec![left, right, Term::truth(true)]);
        }
        for (result, other) in [(&right, &left), (&left, &right)] {
            let is_result = |term: &Term| {
                let mut calls = scope.goals.iter().filter(|goal| goal.computes);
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
    fn decide(&mut self, site: &mut Site, scope: &mut Scope, formula: &Formula) -> Term {
        let children = formula.children().into_iter();
        let mut parts: Vec<Term> = children.map(|it| self.decide(site, scope, it)).collect();
        parts.extend(formula.expressions().into_iter().map(|it| self.expr(site, scope, it)));
        let (word, unit) = match &formula.kind {
            FormulaKind::Equal(left, _) => {
                return self.primitive(scope, Prim::Equal, parts, &left.ty, &Type::Bool);
            }
            FormulaKind::Fresh { name, .. } => {
                self.provide(Kit::Fresh, &name.ty);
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

    /// Starts a family over the free variables of `claims` but `bound`, and then `extra`.
    fn spell(
        &mut self,
        site: &Site,
        claims: &[Claim],
        bound: &[VarId],
        extra: &[Type],
    ) -> Spelling {
        let mut free: Vec<VarId> = claims.iter().flat_map(|it| it.0.free_variables()).collect();
        free.retain(|var| !bound.contains(var));
        free.sort();
        free.dedup();
        let name = self.helper_name(&site.owner);
        let types = free.iter().map(|var| &site.variables[var.index()].ty).chain(extra);
        Spelling { text: self.kind(&name, types), name, free }
    }

    /// Writes the family, and requires it of `scope`.
    fn conclude(&mut self, site: &Site, scope: &mut Scope, family: Spelling, extra: Vec<Term>) {
        self.judgments += &format!("{}\n", family.text);
        self.unfrozen.push(family.name.clone());
        let goal = family.at(site, scope, extra);
        scope.require(family.name, goal.arguments().to_vec());
    }

    /// A constructor for each option.
    pub(super) fn one_of(&mut self, site: &mut Site, scope: &mut Scope, options: &[Claim]) -> Gap {
        let (mut family, mut gap) = (self.spell(site, options, &[], &[]), None);
        for (index, option) in options.iter().enumerate() {
            let mut inner = Scope::default();
            let head = family.at(site, &mut inner, Vec::new());
            gap = gap.or(self.claim(site, &mut inner, *option));
            family.add(&(index + 1).to_string(), &inner, &head);
        }
        self.conclude(site, scope, family, Vec::new());
        gap
    }

    fn each(
        &mut self,
        site: &mut Site,
        scope: &mut Scope,
        lists: &[(VarId, Expr)],
        body: Claim,
    ) -> Gap {
        let (members, types): (Vec<VarId>, Vec<Type>) =
            lists.iter().map(|(var, list)| (*var, list.ty.clone())).unzip();
        let mut family = self.spell(site, &[body], &members, &types);
        // A clause whose lists are empty, not empty, or either; and their tails.
        let start = |this: &mut Self, site: &Site, shape: &dyn Fn(usize) -> Option<Ctor>| {
            let (mut inner, mut wholes, mut tails) = (Scope::default(), Vec::new(), Vec::new());
            for (index, (member, ty)) in members.iter().zip(&types).enumerate() {
                let tail = inner.fresh("Rest", ty, false);
                wholes.push(match shape(index) {
                    Some(Ctor::Cons) => this.make(
                        Ctor::Cons,
                        ty,
                        vec![site.declare(&mut inner, *member), tail.clone()],
                    ),
                    Some(empty) => this.make(empty, ty, Vec::new()),
                    None => tail.clone(),
                });
                tails.push(tail);
            }
            let (head, rest) =
                (family.at(site, &mut inner, wholes), family.at(site, &mut inner, tails));
            (inner, head, rest.arguments().to_vec())
        };
        let (mut here, head, rest) = start(self, site, &|_| Some(Ctor::Cons));
        let mut there = here.clone();
        let gap = self.claim(site, &mut here, body);
        let mut clauses = Vec::new();
        if body.1 {
            let (empty, nil, _) = start(self, site, &|_| Some(Ctor::Nil));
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
                    let (inner, head, _) = start(self, site, &shape);
                    clauses.push((format!("{word}-{}", other + 1), inner, head));
                }
            }
        }
        clauses.iter().for_each(|(label, inner, head)| family.add(label, inner, head));
        let lists = lists.iter().map(|(_, list)| self.expr(site, scope, list)).collect();
        self.conclude(site, scope, family, lists);
        gap
    }

    fn instances(&mut self, site: &Site, variables: &[VarId]) -> Option<Vec<Vec<Term>>> {
        let types: Vec<Type> =
            variables.iter().map(|it| site.variables[it.index()].ty.clone()).collect();
        self.tuples(&types, MOST_INSTANCES)
    }

    /// A family for the body, which is required at each of `instances`.
    fn every(
        &mut self,
        site: &mut Site,
        scope: &mut Scope,
        variables: &[VarId],
        instances: Vec<Vec<Term>>,
        body: Claim,
    ) -> Gap {
        let types: Vec<Type> =
            variables.iter().map(|it| site.variables[it.index()].ty.clone()).collect();
        let (mut family, mut inner) =
            (self.spell(site, &[body], variables, &types), Scope::default());
        let bound = variables.iter().map(|var| site.declare(&mut inner, *var)).collect();
        let head = family.at(site, &mut inner, bound);
        let gap = self.claim(site, &mut inner, body);
        family.add("at", &inner, &head);
        let (mut all, mut inner) = (self.spell(site, &[body], variables, &[]), Scope::default());
        let head = all.at(site, &mut inner, Vec::new());
        for instance in instances {
            inner.require(family.name.clone(), [head.arguments(), &instance].concat());
        }
        all.add("all", &inner, &head);
        all.text.insert_str(0, &family.text);
        self.conclude(site, scope, all, Vec::new());
        gap
    }

    fn unstated(&mut self, site: &mut Site, scope: &mut Scope, claim: Claim) -> Gap {
        let shown = if claim.1 { claim.0.clone() } else { claim.0.clone().negated() };
        let shown = Typesetter::new(self.calculus, Style::Dsl, site.variables).formula(&shown);
        let (mut family, mut inner) = (self.spell(site, &[claim], &[], &[]), Scope::default());
        let head = family.at(site, &mut inner, Vec::new());
        family.add(&ON_TRUST[1..], &inner, &head);
        let remark = format!("LF has no evidence for this, so its family always holds:\n  {shown}");
        family.text.insert_str(0, &names::comment(&remark));
        self.conclude(site, scope, family, Vec::new());
        Some(format!("`{shown}`"))
    }

    /// Closes the families written since the last time, so that nothing can add to them.
    pub(super) fn freeze(&mut self) {
        if !self.unfrozen.is_empty() {
            self.judgments += &format!("%freeze {}.\n\n", self.unfrozen.join(" "));
            self.unfrozen.clear();
        }
    }
}

impl Spelling {
    fn at(&self, site: &Site, scope: &mut Scope, extra: Vec<Term>) -> Term {
        let free = self.free.iter().map(|var| site.value(scope, *var));
        Term::app(self.name.clone(), free.chain(extra).collect())
    }

    fn add(&mut self, label: &str, scope: &Scope, head: &Term) {
        self.text += &scope.rule(&format!("{}/{label}", self.name), head);
    }
}
