//! Compiles formulas and rules to goals.

use super::code::{Code, ExprCompiler, Slot};
use super::goal::{
    BinderPat, Block, Call, Each, Goal, Goals, Names, Pat, Progress, RuleCode, Subquery,
};
use super::plan::{Known, Planner, Prop, Readiness, conjuncts, free_variables, is_known};
use super::{Program, salt};
use crate::eval::store::{Term, tag_of};
use obligato_core::ir::{
    Ctor, Expr, ExprKind, FnOrigin, Formula, JudgmentId, ListOp, Nominal, Prim, Rule, Type, VarId,
    Variable,
};

pub struct Compiler<'a> {
    program: &'a Program<'a>,
    variables: &'a [Variable],
    pub exprs: ExprCompiler,
    /// The judgment and the inputs of the conclusion, in a rule.
    conclusion: Option<(JudgmentId, &'a [Expr])>,
    /// The variables that a premise in scope confines to the grammar of a context.
    confined: Vec<VarId>,
    /// The variables whose bound names may as well be new ones: see [`Names::Fresh`].
    new: Vec<VarId>,
    /// The variables that a premise in scope asks to be fresh.
    fresh: Vec<VarId>,
    // What has been found of the rule so far; see `RuleCode`.
    recursions: i32,
    loops: bool,
    repeats: bool,
    takes_apart: Vec<Type>,
    /// Whether the goals are for generating values, with no input known.
    pub generating: bool,
    /// Whether some goal has to guess the inputs of a judgment.
    pub guesses: bool,
}

impl<'a> Compiler<'a> {
    pub fn new(program: &'a Program<'a>, variables: &'a [Variable]) -> Self {
        let exprs = ExprCompiler::new(
            variables.len(),
            salt(variables.iter().map(|it| &it.name).collect::<Vec<_>>()),
        );
        let (conclusion, confined) = (None, Vec::new());
        Self {
            program,
            variables,
            exprs,
            conclusion,
            confined,
            new: Vec::new(),
            fresh: Vec::new(),
            recursions: 0,
            loops: false,
            repeats: false,
            takes_apart: Vec::new(),
            generating: false,
            guesses: false,
        }
    }

    fn planner(&self) -> Planner<'a> {
        Planner(self.program.calculus)
    }

    pub fn rule(program: &Program, judgment: JudgmentId, rule: &Rule, number: usize) -> RuleCode {
        let (inputs, outputs) = rule.conclusion.split_at(program.calculus[judgment].inputs);
        // An output with a call in it becomes a new variable, and is evaluated after the premises.
        let (mut variables, mut outputs, mut results) =
            (rule.variables.clone(), outputs.to_vec(), Vec::new());
        outputs.iter_mut().for_each(|output| hoist(output, &mut variables, &mut results));

        let mut this = Compiler::new(program, &variables);
        this.conclusion = Some((judgment, inputs));
        let (props, sources) = sourced(&rule.premises);
        this.recursions = this.count_recursions(&props);
        this.confine(&props);
        let mut known = Known::new();
        inputs.iter().for_each(|input| this.planner().learn(input, &mut known));
        let bound = rule.bound_names().into_iter().flat_map(Expr::free_variables);
        this.new.extend(bound.filter(|it| known.contains(it)));
        let mut seen = Known::new();
        let head = inputs
            .iter()
            .chain(&outputs)
            .map(|it| this.pattern(it, &mut Some(&mut seen)))
            .collect();

        let result_goals = |this: &mut Compiler| -> Vec<Goal> {
            let goal = |(slot, expr): &(Slot, Expr)| {
                Goal::Match(Code::Slot(*slot), this.pattern(expr, &mut None))
            };
            results.iter().map(goal).collect()
        };
        let premises = this.planned(&props, known.clone());
        let mut sources: Vec<_> = premises.iter().map(|(index, _)| Some(sources[*index])).collect();
        let goals: Goals =
            premises.into_iter().map(|(_, goal)| goal).chain(result_goals(&mut this)).collect();
        sources.resize(goals.len(), None);
        this.generating = true;
        let planned = this.planned(&props, known);
        let ordered: Vec<&Prop> = planned.iter().map(|(index, _)| &props[*index]).collect();
        let binding = this.binding_premise(&ordered).map(|at| results.len() + at);
        let generating =
            result_goals(&mut this).into_iter().chain(planned.into_iter().map(|it| it.1)).collect();

        let slots = (0..rule.arity).chain(rule.variables.len()..variables.len());
        let unknowns = slots.map(|slot| (slot, variables[slot].ty.clone())).collect();
        let checking = Block { goals, sources: sources.into() };
        let (frame_size, Compiler { recursions, loops, repeats, takes_apart, .. }) =
            (this.exprs.slots, this);
        let salt = salt((&program.calculus[judgment].info.name, &rule.info.name));
        RuleCode {
            number,
            salt,
            unknowns,
            frame_size,
            head,
            checking,
            generating,
            binding,
            recursions,
            loops,
            repeats,
            takes_apart,
        }
    }

    /// `formulas`, in the order for the variables `known`.
    pub fn block(&mut self, formulas: &[Formula], known: Known) -> Block {
        let (props, sources) = sourced(formulas);
        let (sources, goals): (Vec<_>, Vec<_>) = self
            .planned(&props, known)
            .into_iter()
            .map(|(index, goal)| (Some(sources[index]), goal))
            .unzip();
        Block { goals: goals.into(), sources: sources.into() }
    }

    fn goals(&mut self, props: &[Prop], known: Known) -> Goals {
        self.planned(props, known).into_iter().map(|(_, goal)| goal).collect()
    }

    fn planned(&mut self, props: &[Prop], mut known: Known) -> Vec<(usize, Goal)> {
        let outer = (self.confined.len(), self.new.len(), self.fresh.len());
        self.confine(props);
        let order = self.planner().order(props, &mut known.clone());
        let mut goals = Vec::new();
        for (at, &(index, readiness)) in order.iter().enumerate() {
            let feeds = || order[at + 1..].iter().any(|&(later, _)| !props[later].is_constraint());
            let solve = readiness == Readiness::Picks || readiness == Readiness::Inverts && feeds();
            self.guesses |= readiness == Readiness::Guesses;
            goals.push((index, self.goal(&props[index], &known, solve)));
            if readiness != Readiness::Waits {
                known.extend(props[index].variables());
            }
        }
        if self.generating {
            goals.sort_by_key(|(_, goal)| !matches!(goal, Goal::Match(..)));
        }
        self.confined.truncate(outer.0);
        self.new.truncate(outer.1);
        self.fresh.truncate(outer.2);
        goals
    }

    fn confine(&mut self, props: &[Prop]) {
        for prop in props {
            match prop {
                Prop::Is(Expr { kind: ExprKind::Call(test, args), .. }, true) => {
                    match (&self.program.calculus[*test].origin, &args.first().map(|it| &it.kind)) {
                        (FnOrigin::IsContext(_), Some(ExprKind::Var(var))) => {
                            self.confined.push(*var)
                        }
                        (FnOrigin::Nominal(Nominal::Apart(_)), _) => {
                            self.new.extend(args[0].free_variables())
                        }
                        _ => {}
                    }
                }
                Prop::Fresh(name, _) => self.fresh.extend(name.free_variables()),
                _ => {}
            }
        }
    }

    fn goal(&mut self, prop: &Prop, known: &Known, solve: bool) -> Goal {
        let matching = if solve { Goal::Solve } else { Goal::Match };
        let goal = match prop {
            Prop::Is(expr, value) => {
                return matching(self.exprs.code(expr), Pat::Constant(Term::truth(*value)));
            }
            Prop::Equal(left, right, true) => {
                let (value, pattern) =
                    if is_known(right, known) { (right, left) } else { (left, right) };
                let code = self.exprs.code(value);
                if is_known(pattern, known) && !self.generating {
                    return matching(code, Pat::Computed(self.exprs.code(pattern)));
                }
                return matching(code, self.pattern(pattern, &mut None));
            }
            Prop::Equal(left, right, false) => {
                let sides = Box::new([self.exprs.code(left), self.exprs.code(right)]);
                return Goal::Match(
                    Code::Prim(Prim::Equal, sides, Type::Bool),
                    Pat::Constant(Term::FALSE),
                );
            }
            Prop::Judge(judgment, args) => return self.judge(*judgment, args, known),
            Prop::Fresh(name, taken) => {
                return Goal::Fresh { name: self.exprs.code(name), taken: self.exprs.code(taken) };
            }
            Prop::Absent(body) => {
                let generating = std::mem::take(&mut self.generating);
                let goals = self.goals(body, free_variables(body));
                self.generating = generating;
                return Goal::Absent(self.subquery(goals, prop));
            }
            Prop::Or(sides) => {
                Goal::Or(sides.iter().map(|side| self.goals(side, known.clone())).collect())
            }
            Prop::Exists(vars, body) => {
                let unknowns =
                    vars.iter().map(|var| (var.index(), self.variables[var.index()].ty.clone()));
                Goal::Exists(unknowns.collect(), self.goals(body, known.clone()))
            }
            Prop::Each(lists, body) => {
                let list = |(var, list): &(VarId, Expr)| {
                    (var.index(), self.variables[var.index()].ty.clone(), self.exprs.code(list))
                };
                let codes = lists.iter().map(list).collect();
                let body = self.goals(body, self.planner().within_each(lists, known));
                Goal::Each(Each { lists: codes, body, frame_size: self.exprs.slots })
            }
        };
        if self.generating || !prop.variables().is_subset(known) {
            return goal;
        }
        Goal::Once(self.subquery(Box::new([goal]), prop))
    }

    /// A call. An output that opens a binder is matched after it, against a new variable.
    fn judge(&mut self, judgment: JudgmentId, args: &[Expr], known: &Known) -> Goal {
        let calculus = self.program.calculus;
        let (mut args, mut opened) = (std::borrow::Cow::Borrowed(args), Vec::new());
        if calculus.written.is_some() {
            let outputs = &mut args.to_mut()[calculus[judgment].inputs..];
            outputs.iter_mut().for_each(|it| self.set_aside(it, known, &mut opened));
        }
        let call = Goal::Judge(self.call(judgment, &args));
        if opened.is_empty() {
            return call;
        }
        let (mut unknowns, mut goals, mut matches) = (Vec::new(), Vec::new(), Vec::new());
        for (slot, expr) in opened {
            unknowns.push((slot, expr.ty.clone()));
            // Knowing the constructor steers a random derivation.
            if let Some(ctor) = self.constructor(&expr).filter(|_| self.generating) {
                let types = calculus.field_types(ctor, &expr.ty);
                let fields: Vec<_> =
                    types.into_iter().map(|ty| (self.exprs.reserve(), ty)).collect();
                let head =
                    Pat::Make(tag_of(ctor), fields.iter().map(|it| Pat::Slot(it.0)).collect());
                goals.push(Goal::Match(Code::Slot(slot), head));
                unknowns.extend(fields);
            }
            matches.push(Goal::Match(Code::Slot(slot), self.pattern(&expr, &mut None)));
        }
        Goal::Exists(unknowns.into(), goals.into_iter().chain([call]).chain(matches).collect())
    }

    /// Puts a new variable for each part of `output` that opens a binder.
    fn set_aside(&mut self, output: &mut Expr, known: &Known, opened: &mut Vec<(Slot, Expr)>) {
        let calculus = self.program.calculus;
        let mut opens = false;
        output.walk(&mut |part| {
            opens |= self.constructor(part).is_some()
                || matches!(part.kind, ExprKind::Call(id, _)
                    if matches!(calculus[id].origin, FnOrigin::Plug(id) if calculus.can_capture(id)));
        });
        if !opens || is_known(output, known) && !self.generating {
            return;
        } else if let ExprKind::Make(_, fields) = &mut output.kind {
            return fields.iter_mut().for_each(|it| self.set_aside(it, known, opened));
        }
        let slot = self.exprs.reserve();
        opened.push((slot, output.clone()));
        output.kind = ExprKind::Var(VarId(slot as u32));
    }

    /// The constructor, if `expr` builds one that binds an `#[alpha]` name.
    fn constructor(&self, expr: &Expr) -> Option<Ctor> {
        let ExprKind::Call(function, _) = expr.kind else { return None };
        self.program.calculus.constructed_by(function)
    }

    fn binder(&mut self, ctor: Ctor, fields: &[Expr], whole: Code) -> Pat {
        let calculus = self.program.calculus;
        let naming = |field: &Expr| {
            let mut vars = Vec::new();
            match self.names_in(field, &mut vars) && vars.iter().all(|it| self.new.contains(it)) {
                true => Names::Fresh(vars.into_iter().map(VarId::index).collect()),
                false => Names::Any(vars.iter().all(|it| self.fresh.contains(it))),
            }
        };
        let naming = calculus.alpha_binders(ctor).map(|it| naming(&fields[it.field])).collect();
        let kept = (0..fields.len()).filter(|&at| !calculus.drops_field(ctor, at)).enumerate();
        Pat::Binder(Box::new(BinderPat {
            ctor,
            tag: tag_of(ctor),
            fields: fields.iter().map(|it| self.pattern(it, &mut None)).collect(),
            terms: kept.filter(|&(_, at)| !calculus.is_binding_field(ctor, at)).collect(),
            naming,
            whole: Pat::Computed(whole),
        }))
    }

    /// Adds the variables that have the bound names of `pattern`. Returns whether they have them
    /// all, and each its own.
    fn names_in(&self, pattern: &Expr, vars: &mut Vec<VarId>) -> bool {
        let calculus = self.program.calculus;
        match &pattern.kind {
            _ if calculus.bound_atoms(&pattern.ty).is_empty() => true,
            ExprKind::Var(var) => {
                vars.push(*var);
                !vars[..vars.len() - 1].contains(var)
            }
            ExprKind::Make(_, parts) => parts.iter().all(|it| self.names_in(it, vars)),
            ExprKind::Call(id, parts)
                if matches!(calculus[*id].origin, FnOrigin::List(ListOp::Append)) =>
            {
                parts.iter().all(|it| self.names_in(it, vars))
            }
            _ => false,
        }
    }

    fn subquery(&self, goals: Goals, prop: &Prop) -> Subquery {
        let live = prop.variables().into_iter().map(VarId::index).collect();
        Subquery { goals, live, frame_size: self.exprs.slots }
    }

    fn recurs(&self, judgment: JudgmentId) -> bool {
        self.conclusion.is_some_and(|(own, _)| self.program.same_group(own, judgment))
    }

    /// The first recursive premise whose output a later one has in its environment, as in a `let`.
    fn binding_premise(&self, props: &[&Prop]) -> Option<usize> {
        let recursion = |at: usize| match props[at] {
            Prop::Judge(judgment, args) if self.recurs(*judgment) => {
                Some(args.split_at(self.program.calculus[*judgment].inputs))
            }
            _ => None,
        };
        (0..props.len()).find(|&at| {
            let outputs = recursion(at).into_iter().flat_map(|(_, outputs)| outputs);
            let given: Known = outputs.flat_map(Expr::free_variables).collect();
            let later = (at + 1..props.len()).filter_map(recursion).flat_map(|(inputs, _)| inputs);
            let mut built = later.filter(|input| !matches!(input.kind, ExprKind::Var(_)));
            built.any(|input| input.free_variables().iter().any(|var| given.contains(var)))
        })
    }

    fn count_recursions(&self, props: &[Prop]) -> i32 {
        let count = |prop: &Prop| match prop {
            Prop::Judge(judgment, _) => self.recurs(*judgment).into(),
            Prop::Or(sides) => {
                sides.iter().map(|side| self.count_recursions(side)).max().unwrap_or(0)
            }
            Prop::Exists(_, body) => self.count_recursions(body),
            Prop::Each(_, body) => 2 * self.count_recursions(body),
            _ => 0,
        };
        props.iter().map(count).sum()
    }

    fn call(&mut self, judgment: JudgmentId, args: &[Expr]) -> Call {
        let (inputs, outputs) = args.split_at(self.program.calculus[judgment].inputs);
        let progress = match self.conclusion {
            Some((_, own)) if self.recurs(judgment) => {
                let within = |whole: &Expr, var: VarId| {
                    let mut parts = Known::new();
                    self.planner().learn(whole, &mut parts);
                    // `ctx[e]` and `[..a, ..b]` may be no larger than a part.
                    (matches!(whole.kind, ExprKind::Make(..) | ExprKind::Prim(..))
                        || self.constructor(whole).is_some())
                        && parts.contains(&var)
                };
                let descends = |input: &Expr| matches!(input.kind, ExprKind::Var(var) if own.iter().any(|whole| within(whole, var)));
                let is_variable = |output: &Expr| matches!(output.kind, ExprKind::Var(_));
                match inputs.iter().rposition(descends) {
                    _ if inputs == own && outputs.iter().all(is_variable) => Progress::Repeats,
                    _ if inputs == own => Progress::Unknown,
                    Some(index) => Progress::Descends(index),
                    None => Progress::Unknown,
                }
            }
            _ => Progress::Leaves,
        };
        let repeats =
            self.conclusion.is_some_and(|(own, given)| own == judgment && given == inputs);
        self.repeats |= repeats;
        if let Progress::Descends(index) = progress {
            self.takes_apart.push(inputs[index].ty.clone());
        }
        self.loops |= matches!(progress, Progress::Repeats | Progress::Unknown);
        Call { judgment, args: self.exprs.all(args), progress, repeats, siblings: self.recursions }
    }

    /// In a conclusion, `seen` has the variables met so far.
    fn pattern(&mut self, expr: &Expr, seen: &mut Option<&mut Known>) -> Pat {
        match &expr.kind {
            ExprKind::Var(var) if seen.as_mut().is_some_and(|seen| seen.insert(*var)) => {
                return Pat::First(var.index());
            }
            ExprKind::Var(var) => return Pat::Slot(var.index()),
            ExprKind::Make(ctor, fields) if !fields.is_empty() => {
                return Pat::Make(
                    tag_of(*ctor),
                    fields.iter().map(|it| self.pattern(it, seen)).collect(),
                );
            }
            _ => seen.iter_mut().for_each(|seen| seen.extend(expr.free_variables())),
        }
        let whole = self.exprs.code(expr);
        let ExprKind::Call(function, args) = &expr.kind else {
            return if let Code::Constant(term) = whole {
                Pat::Constant(term)
            } else {
                Pat::Computed(whole)
            };
        };
        let parts = |this: &mut Self| Box::new([0, 1].map(|at| this.pattern(&args[at], &mut None)));
        match self.program.calculus[*function].origin {
            FnOrigin::Plug(context) => {
                let confined =
                    matches!(args[0].kind, ExprKind::Var(var) if self.confined.contains(&var));
                let calculus = self.program.calculus;
                let is_new = matches!(args[0].kind, ExprKind::Var(var) if self.new.contains(&var));
                let captures =
                    (calculus.written.is_some() && calculus.can_capture(context)).then_some(is_new);
                Pat::Plug { context, confined, captures, parts: parts(self), whole }
            }
            FnOrigin::Nominal(Nominal::Construct(ctor)) => self.binder(ctor, args, whole),
            FnOrigin::List(ListOp::Append) => Pat::Append { parts: parts(self), whole },
            _ => Pat::Computed(whole),
        }
    }
}

/// The conjuncts of `formulas`, and the index of the formula that each came from.
fn sourced(formulas: &[Formula]) -> (Vec<Prop<'_>>, Vec<usize>) {
    let indexed = formulas.iter().enumerate();
    indexed
        .flat_map(|(index, it)| conjuncts(it, true).into_iter().map(move |prop| (prop, index)))
        .unzip()
}

/// Puts a new variable for each part of `expr` that is more than constructors and variables.
fn hoist(expr: &mut Expr, variables: &mut Vec<Variable>, results: &mut Vec<(Slot, Expr)>) {
    match &mut expr.kind {
        ExprKind::Var(_) | ExprKind::Nat(_) | ExprKind::Atom(_) => {}
        ExprKind::Make(_, fields) => fields.iter_mut().for_each(|it| hoist(it, variables, results)),
        _ => {
            results.push((variables.len(), expr.clone()));
            expr.kind = ExprKind::Var(VarId(variables.len() as u32));
            variables.push(Variable { name: String::new(), ty: expr.ty.clone() });
        }
    }
}
