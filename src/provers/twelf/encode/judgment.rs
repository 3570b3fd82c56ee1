//! Judgments as type families, with a constructor for each rule.

use super::function::Site;
use super::{Encoder, Name, Scope, Term};
use crate::provers::twelf::names;
use obligato_core::ir::{Expr, ExprKind, JudgmentId, Rule, VarId};
use obligato_core::typeset::{self, Style};

/// A rule as a constructor.
#[derive(Clone)]
pub struct Encoded {
    pub name: Name,
    /// Its variables and premises.
    pub scope: Scope,
    pub head: Term,
}

impl Encoder<'_> {
    pub(super) fn define_judgments(&mut self, group: &[JudgmentId]) {
        let calculus = self.calculus;
        for &id in group {
            let (judgment, name) = (&calculus[id], self.judgment_names[id.index()].clone());
            self.judgments += &names::comment(&judgment.info.doc);
            if judgment.is_abstract() {
                self.judgments +=
                    "%% Abstract: it stands for any relation, not for the empty one.\n";
            }
            let kind = self.kind(&name, judgment.parameters.iter().map(|it| &it.ty));
            self.judgments += &format!("{kind}\n");
            self.unfrozen.push(name);
        }
        let mut gap = None;
        for &id in group {
            for rule in calculus[id].rules().unwrap_or_default() {
                gap = gap.or(self.define_rule(id, rule));
            }
        }
        group.iter().for_each(|id| self.wider[id.index()].clone_from(&gap));
        self.freeze();
    }

    fn define_rule(&mut self, id: JudgmentId, rule: &Rule) -> Option<String> {
        let family = self.judgment_names[id.index()].clone();
        let name: Name =
            self.names.claim(&format!("{family}/{}", names::word(&rule.info.name))).into();
        let (mut site, mut scope) = (Site::new(name.clone(), &rule.variables), Scope::default());
        (0..rule.arity as u32).for_each(|var| drop(site.declare(&mut scope, VarId(var))));
        let (inputs, outputs) = rule.conclusion.split_at(self.calculus[id].inputs);
        let (mut seen, mut arguments) = (Vec::new(), Vec::new());
        arguments
            .extend(inputs.iter().map(|it| self.argument(&mut site, &mut scope, it, &mut seen)));
        let gap = self.claim_all(&mut site, &mut scope, rule.premises.iter().map(|it| (it, true)));
        arguments
            .extend(outputs.iter().map(|it| self.argument(&mut site, &mut scope, it, &mut seen)));
        let head = Term::app(family, arguments);
        let shown = typeset::rule(self.calculus, Style::Dsl, id, rule);
        self.judgments +=
            &names::comment(format!("{}\n{shown}", rule.info.doc).trim_start_matches('\n'));
        self.judgments += &format!("{}\n", scope.rule(&name, &head));
        self.rules[id.index()].push(Encoded { name, scope, head });
        gap
    }

    /// An argument of a conclusion, which must fit every object for its value. Where a set or a
    /// map is built, computed or repeated, it is a new variable that is equal to that.
    fn argument(
        &mut self,
        site: &mut Site,
        scope: &mut Scope,
        expr: &Expr,
        seen: &mut Vec<VarId>,
    ) -> Term {
        match &expr.kind {
            _ if !self.is_loose(&expr.ty) => self.expr(site, scope, expr),
            ExprKind::Var(var) if !seen.contains(var) => {
                seen.push(*var);
                site.value(scope, *var)
            }
            ExprKind::Make(ctor, fields) => {
                let fields = fields.iter().map(|it| self.argument(site, scope, it, seen)).collect();
                self.make(*ctor, &expr.ty, fields)
            }
            _ => {
                let value = self.expr(site, scope, expr);
                let name = match scope.head(&value) {
                    Term::Var(index) => format!("{}'", scope.slots[*index].name),
                    Term::App(..) => "Same".to_owned(),
                };
                let same = scope.fresh(&name, &expr.ty, false);
                let sides = vec![value, same.clone(), Term::truth(true)];
                scope.require(self.equality(&expr.ty), sides);
                same
            }
        }
    }
}
