//! Judgments as type families, with a constructor for each rule, or one for a predicate.

use super::encoder::{EncodedRule, Encoder, Gap};
use super::owner::Owner;
use crate::provers::twelf::lf::{Declaration, Scope, Term, names};
use obligato_core::ir::{Definition, Expr, ExprKind, JudgmentId, Rule, VarId};
use obligato_core::typeset::{self, Style, Typesetter};
use rustc_hash::FxHashSet;

impl<'c> Encoder<'c> {
    /// `inducted` has the judgments that some lemma's induction is on.
    pub(super) fn define_judgments(
        &mut self,
        group: &[JudgmentId],
        inducted: &FxHashSet<JudgmentId>,
    ) {
        let calculus = self.calculus;
        for &id in group {
            let (judgment, name) = (&calculus[id], self.judgment_names[id.index()].clone());
            self.judgments.push(Declaration::comment(&judgment.info.doc));
            if judgment.is_abstract() {
                let remark = "Abstract: it stands for any relation, not for the empty one.";
                self.judgments.push(Declaration::comment(remark));
            }
            let kind = self.kind(&name, judgment.parameters.iter().map(|it| &it.ty));
            self.judgments.extend([kind, Declaration::BlankLine]);
            self.unfrozen.push(name);
        }
        let mut gap = None;
        for &id in group {
            for rule in calculus[id].rules().unwrap_or_default() {
                gap = gap.or(self.define_rule(id, rule, inducted.contains(&id)));
            }
            if let Some(definition) = calculus[id].definition() {
                gap = gap.or(self.define_predicate(id, definition));
            }
        }
        group.iter().for_each(|id| self.gaps[id.index()].clone_from(&gap));
        self.freeze();
    }

    fn define_rule(&mut self, id: JudgmentId, rule: &'c Rule, keeps_parts: bool) -> Gap {
        let family = self.judgment_names[id.index()].clone();
        let name = self.names.claim(&format!("{family}/{}", names::word(&rule.info.name)));
        let (mut owner, mut scope) =
            (self.begin(name.clone(), &rule.variables, &rule.premises), Scope::default());
        rule.conclusion.iter().for_each(|it| it.walk(&mut |it| owner.credit(self.calculus, it)));
        (0..rule.arity as u32).for_each(|var| drop(owner.declare(&mut scope, VarId(var))));
        let (inputs, outputs) = rule.conclusion.split_at(self.calculus[id].inputs);
        let (mut seen, mut arguments) = (Vec::new(), Vec::new());
        arguments
            .extend(inputs.iter().map(|it| self.argument(&mut owner, &mut scope, it, &mut seen)));
        let premises: Vec<_> = rule.premises.iter().map(|it| (it, true)).collect();
        let gap = self.require_all(&mut owner, &mut scope, premises.iter().copied());
        arguments
            .extend(outputs.iter().map(|it| self.argument(&mut owner, &mut scope, it, &mut seen)));
        let head = Term::app(family, arguments);
        let shown = typeset::rule(self.calculus, Style::Dsl, id, rule);
        let remark = format!("{}\n{shown}", rule.info.doc);
        let (remark, constant) =
            (remark.trim_start_matches('\n'), self.rule(&owner, &name, &scope, &head, premises));
        self.judgments.extend([Declaration::comment(remark), constant, Declaration::BlankLine]);
        let parts = keeps_parts.then(|| Box::new((scope, head)));
        self.rules[id.index()].push(EncodedRule { name, parts });
        self.end(&owner);
        gap
    }

    /// A predicate has one rule, from its formula. Its recursion is structural, so the least family
    /// with that rule is the predicate, but for any gap in the formula.
    fn define_predicate(&mut self, id: JudgmentId, definition: &'c Definition) -> Gap {
        let Definition { variables, formula, .. } = definition;
        let family = self.judgment_names[id.index()].clone();
        let name = self.names.claim(&format!("{family}/holds"));
        let (mut owner, mut scope) =
            (self.begin(name.clone(), variables, [formula]), Scope::default());
        owner.is_predicate = true;
        let parameters = (0..self.calculus[id].parameters.len() as u32).map(VarId);
        let head = Term::app(family, parameters.map(|it| owner.declare(&mut scope, it)).collect());
        let gap = self.require(&mut owner, &mut scope, (formula, true));
        let shown = Typesetter::new(self.calculus, Style::Dsl, variables).formula(formula);
        let constant = self.rule(&owner, &name, &scope, &head, vec![(formula, true)]);
        self.judgments.extend([
            Declaration::comment(shown.to_string()),
            constant,
            Declaration::BlankLine,
        ]);
        self.rules[id.index()].push(EncodedRule { name, parts: None });
        self.end(&owner);
        gap
    }

    /// An argument of a conclusion, which must fit every object for its value. Where a set or a
    /// map is built, computed or repeated, it is a new variable that is equal to that.
    fn argument(
        &mut self,
        owner: &mut Owner,
        scope: &mut Scope,
        expr: &'c Expr,
        seen: &mut Vec<VarId>,
    ) -> Term {
        match &expr.kind {
            _ if !self.is_quotient(&expr.ty) => self.expr(owner, scope, expr),
            ExprKind::Var(var) if !seen.contains(var) => {
                seen.push(*var);
                owner.value(scope, *var)
            }
            ExprKind::Make(ctor, fields) => {
                let fields =
                    fields.iter().map(|it| self.argument(owner, scope, it, seen)).collect();
                self.make(*ctor, &expr.ty, fields)
            }
            _ => {
                let value = self.expr(owner, scope, expr);
                let name = match scope.head(&value) {
                    Term::Var(index) => format!("{}'", scope.slots[*index].name),
                    _ => "Same".to_owned(),
                };
                let same = scope.fresh(&name, &expr.ty, false);
                let sides = vec![value, same.clone(), Term::truth(true)];
                scope.require(self.equality(&expr.ty), sides);
                same
            }
        }
    }
}
