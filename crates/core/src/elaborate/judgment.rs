//! Rules and queries, whose variables need no declaring.

use super::attributes::Place;
use super::body::Body;
use super::negation::only_negated;
use super::{Checker, info};
use crate::diagnostic::Diagnostic;
use crate::ir::{
    Calculus, Expr, ExprKind, Formula, FormulaKind, Frame, ItemId, JudgmentId, Piece, Query, Rule,
    Show, VarId, Variable,
};
use crate::lower::{snake_case, variable_name};
use crate::source::Span;
use crate::syntax::ast::{self, AttributeKind};
use rustc_hash::{FxHashMap, FxHashSet};

type Uses = FxHashMap<VarId, usize>;

impl Checker<'_> {
    pub(super) fn rule(&mut self, id: JudgmentId, written: &ast::Rule) -> Rule {
        self.check_attributes(&written.head, Place::Rule);
        let info = info(&written.head);
        let owner = format!("{}_{}", self.calculus()[id].info.name, snake_case(&info.name));
        let statement = &written.statement;
        let (frame, (general, guards, mut premises, mut conclusion)) =
            self.infer(&owner, info.span, true, |body| {
                let (mut general, mut guards) = body.parameters(&statement.parameters);
                let (conclusion, wildcards) =
                    body.with_wildcards(|it| it.conclusion(id, &statement.conclusion));
                body.inputs =
                    Some(conclusion.iter().take(body.calculus()[id].inputs).cloned().collect());
                let mut premises: Vec<Formula> =
                    statement.premises.iter().map(|it| body.formula(it)).collect();
                body.refuse_only_negated(&premises, &conclusion);
                let mut inferred = body.general_variables(&mut premises, &conclusion);
                inferred.extend(wildcards);
                guards.extend(inferred.iter().filter_map(|&var| body.context_guard(var)));
                general.extend(inferred);
                general.extend(premises.iter_mut().flat_map(|it| body.hoist_wildcards(it)));
                (general, guards.len(), [guards, premises].concat(), conclusion)
            });
        let mut variables = put_first(frame, &general, &mut premises, &mut conclusion);
        name_wildcards(self.calculus(), &mut variables);
        Rule {
            info,
            variables,
            arity: general.len(),
            premises,
            guards,
            conventions: 0,
            label: label(&written.head),
            conclusion,
        }
    }

    pub(super) fn query(&mut self, written: &[ast::Expr]) -> Query {
        let span = written.first().map_or_else(Span::default, |it| it.span);
        let (frame, (unknowns, mut formulas)) = self.infer("query", span, true, |body| {
            let mut formulas: Vec<Formula> = written.iter().map(|it| body.formula(it)).collect();
            let mut unknowns = body.general_variables(&mut formulas, &[]);
            unknowns.extend(formulas.iter_mut().flat_map(|it| body.hoist_wildcards(it)));
            (unknowns, formulas)
        });
        let variables = put_first(frame, &unknowns, &mut formulas, &mut []);
        Query { variables, arity: unknowns.len(), formulas }
    }
}

impl Body<'_, '_> {
    /// Declares the parameters of a rule or a lemma, and gives the premises that confine them.
    pub(super) fn parameters(&mut self, written: &[ast::Parameter]) -> (Vec<VarId>, Vec<Formula>) {
        self.checker.distinct("parameter", written.iter().map(|it| &it.name));
        let (mut vars, mut guards) = (self.declare_captures(), Vec::new());
        for it in written {
            if !self.checker.is_function_parameter(it) {
                let (var, guard) = self.parameter(&it.name, &it.ty);
                vars.push(var);
                guards.extend(guard);
            }
        }
        (vars, guards)
    }

    /// The premise that `var` follows its grammar, if it is a context or a list of them.
    pub(super) fn context_guard(&mut self, var: VarId) -> Option<Formula> {
        let value = self.frame.var(var);
        let shape = self.checker.grammar_of(&value.ty)?;
        self.guard(value, &shape)
    }

    fn conclusion(&mut self, id: JudgmentId, written: &ast::Expr) -> Vec<Expr> {
        let mark = self.mark();
        match self.judgment_use(written) {
            Some((found, args)) if found == id => return args,
            None if !self.is_clean_since(&mark) => {}
            found => {
                let name = self.calculus().written_name(ItemId::Judgment(id));
                let help = match found {
                    Some((it, _)) if self.calculus().written_name(ItemId::Judgment(it)) == name => {
                        "its conclusion passes on each parameter of function type as it is"
                    }
                    _ => "premises stand above a line of dashes, and the conclusion below it",
                };
                let message = format!("a rule of `{name}` concludes `{name}`");
                self.fail(Diagnostic::new(written.span, message).help(help));
            }
        }
        Vec::new()
    }

    /// `!step(e) -> next` reads as "no step", yet one `next` that is no step would meet it.
    fn refuse_only_negated(&mut self, premises: &[Formula], conclusion: &[Expr]) {
        let given: Vec<VarId> = conclusion.iter().flat_map(Expr::free_variables).collect();
        let mut suspects = self.implicit.clone().unwrap_or_default();
        suspects.retain(|(var, _)| !given.contains(var));
        let vars: Vec<VarId> = suspects.iter().map(|(var, _)| *var).collect();
        let negated = only_negated(self.calculus(), &self.frame.variables, &vars, premises);
        for (var, first) in suspects.into_iter().filter(|(it, _)| negated.variables.contains(it)) {
            let name = &self.frame.variables[var.index()].name;
            let error = Diagnostic::new(first, format!("nothing gives `{name}` a value"))
                .label("only negated, or tested both ways");
            self.checker.report(error.help(format!(
                "any one `{name}` that fails the test would do; write `_` or `forall` to speak \
                 of them all, or declare `{name}` after the rule's name if one is meant"
            )));
        }
        for place in negated.wildcards {
            let error = Diagnostic::new(place, "nothing gives the `_` in this premise a value");
            self.checker.report(error.help(
                "any one value that fails the test would do; to speak of them all, put `!` before \
                 the premise that should fail",
            ));
        }
    }

    /// The inferred variables in order of first use. One that occurs only within a `for` is bound there instead.
    pub(super) fn general_variables(
        &mut self,
        formulas: &mut [Formula],
        others: &[Expr],
    ) -> Vec<VarId> {
        let mut inferred = self.implicit.clone().unwrap_or_default();
        inferred.sort_by_key(|(_, first)| *first);
        let mut general: Vec<VarId> = inferred.into_iter().map(|(var, _)| var).collect();
        let mut total = uses(formulas);
        others.iter().for_each(|expr| expr.walk(&mut |it| count(it, &mut total)));
        formulas.iter_mut().for_each(|it| self.localize(it, &total, &mut general));
        general
    }

    fn localize(&mut self, formula: &mut Formula, total: &Uses, general: &mut Vec<VarId>) {
        formula.parts_mut().2.into_iter().for_each(|child| self.localize(child, total, general));
        if let FormulaKind::Each(_, body) = &mut formula.kind {
            let inside = uses(std::slice::from_ref(body));
            let is_local =
                |var: &mut VarId| inside.get(var).is_some_and(|it| Some(it) == total.get(var));
            let local: Vec<VarId> = general.extract_if(.., is_local).collect();
            **body = self.for_some(local, (**body).clone());
        }
    }

    /// Frees the variables that stand for `_` at the top of a premise.
    fn hoist_wildcards(&self, premise: &mut Formula) -> Vec<VarId> {
        match &premise.kind {
            FormulaKind::Exists(vars, body)
                if vars.iter().all(|it| self.frame.variables[it.index()].name == "_") =>
            {
                let vars = vars.clone();
                *premise = Formula { span: premise.span, kind: body.kind.clone() };
                vars
            }
            _ => Vec::new(),
        }
    }
}

/// What `#[show]` and `#[latex]` call a rule. They are plain text, with no slots.
fn label(head: &ast::Head) -> Option<Show> {
    let plain = |text: &ast::Name| vec![Piece::Text(text.text.clone())];
    let named = || Show { pieces: plain(&head.name), span: head.name.span, ..Show::default() };
    let mut label = None;
    for attribute in &head.attributes {
        match &attribute.kind {
            AttributeKind::Show(text, _) => label.get_or_insert_with(named).pieces = plain(text),
            AttributeKind::Latex(text) => label.get_or_insert_with(named).latex = Some(plain(text)),
            _ => {}
        }
    }
    label
}

fn count(expr: &Expr, uses: &mut Uses) {
    if let ExprKind::Var(var) = expr.kind {
        *uses.entry(var).or_default() += 1;
    }
}

fn uses(formulas: &[Formula]) -> Uses {
    let mut uses = Uses::default();
    formulas.iter().for_each(|formula| formula.walk_expressions(&mut |it| count(it, &mut uses)));
    uses
}

/// The variables still in use, renumbered so that `first` come first.
fn put_first(
    frame: Frame,
    first: &[VarId],
    formulas: &mut [Formula],
    exprs: &mut [Expr],
) -> Vec<Variable> {
    let mut variables = Vec::new();
    let mut moved: FxHashMap<VarId, VarId> = FxHashMap::default();
    let mut renumber = |old: VarId| {
        *moved.entry(old).or_insert_with(|| {
            variables.push(frame.variables[old.index()].clone());
            VarId(variables.len() as u32 - 1)
        })
    };
    for &var in first {
        renumber(var);
    }
    formulas.iter_mut().for_each(|it| it.renumber(&mut renumber));
    exprs.iter_mut().for_each(|it| it.renumber(&mut renumber));
    variables
}

/// Names each `_` for its type, since a prover needs names.
pub(super) fn name_wildcards(calculus: &Calculus, variables: &mut [Variable]) {
    let mut taken: FxHashSet<String> = variables.iter().map(|it| it.name.clone()).collect();
    let mut number = 0;
    for variable in variables.iter_mut().filter(|it| it.name == "_") {
        let stem = variable_name(calculus, &variable.ty);
        variable.name.clone_from(&stem);
        while !taken.insert(variable.name.clone()) {
            number += 1;
            variable.name = format!("{stem}{number}");
        }
    }
}
