//! Finds where a name that was chosen for a binder could be free in a result.
//!
//! Such a result would differ from one choice to the next, and the variable convention would then
//! prove false things (Urban, Berghofer and Norrish, *Barendregt's Variable Convention in Rule
//! Inductions*). This is an abstract interpretation of the written expressions. A call is followed
//! into its function, and recursion is solved by a least fixed point.

use crate::ir::{
    AtomId, Body, Calculus, Ctor, Expr, ExprKind, FnId, FnOrigin, ListOp, LoopKind, Pattern, Prim,
    Type, VarId,
};
use crate::lower::Lowering;
use rustc_hash::FxHashMap;

/// How many calls are followed, each at one choice of its arguments, before the rest are suspected.
const MOST_SUMMARIES: usize = 2000;
/// How deep they may nest.
const DEEPEST_CALL: usize = 40;

/// What is known of a value.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Status {
    /// No chosen name is free in it.
    Clean,
    /// It is the chosen name, or the pattern or the context that binds the chosen names.
    Chosen,
    Tainted,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Place {
    Function,
    /// A rule also has a premise that its names are not free in its outputs.
    Rule,
}

/// What is known of the variables of one function or rule.
#[derive(Default)]
struct Facts {
    variables: FxHashMap<VarId, Status>,
    /// What a test has shown to be clean.
    tested: Vec<Expr>,
}

pub(super) struct Escape<'l> {
    lowering: &'l Lowering,
    atom: AtomId,
    chosen: VarId,
    place: Place,
    /// Whether the terms within the chosen pattern are in its scope, as in a `letrec`.
    is_recursive: bool,
    facts: Facts,
    /// Whether a call is tainted, as far as is known, and the round in which that was worked out.
    summaries: FxHashMap<(FnId, Vec<Status>), (bool, usize)>,
    round: usize,
    has_changed: bool,
    depth: usize,
    /// The variable that is to blame for the status at hand.
    blamed: Option<Expr>,
}

impl<'l> Escape<'l> {
    pub fn new(lowering: &'l Lowering, atom: AtomId, chosen: VarId, place: Place) -> Self {
        let mut facts = Facts::default();
        facts.variables.insert(chosen, Status::Chosen);
        let summaries = FxHashMap::default();
        Self {
            lowering,
            atom,
            chosen,
            place,
            is_recursive: false,
            facts,
            summaries,
            round: 0,
            has_changed: false,
            depth: 0,
            blamed: None,
        }
    }

    fn written(&self) -> &'l Calculus {
        self.lowering.calculus.as_written()
    }

    /// Records that a chosen name may be free in `var`.
    pub fn taint(&mut self, var: VarId) {
        if var == self.chosen {
            self.is_recursive = true;
        } else {
            self.facts.variables.insert(var, Status::Tainted);
        }
    }

    /// Records that no chosen name is free in `expr`.
    pub fn clear(&mut self, expr: &Expr) {
        self.facts.tested.push(expr.clone());
    }

    /// A use of a variable by which a chosen name may be free in `expr`.
    pub fn culprit(&mut self, expr: &Expr) -> Option<Expr> {
        loop {
            (self.round, self.has_changed, self.blamed) = (self.round + 1, false, None);
            if self.status(expr) != Status::Clean {
                return self.blamed.take().or(Some(expr.clone()));
            } else if !self.has_changed {
                return None;
            }
        }
    }

    fn status(&mut self, expr: &Expr) -> Status {
        if !self.lowering.holds(&expr.ty, self.atom) || self.facts.tested.contains(expr) {
            return Status::Clean;
        }
        let is_blamed = self.blamed.is_some();
        let status = match &expr.kind {
            ExprKind::Var(var) => self.facts.variables.get(var).copied().unwrap_or(Status::Clean),
            ExprKind::Nat(_) | ExprKind::Atom(_) | ExprKind::Prim(Prim::Rename, _) => Status::Clean,
            ExprKind::Make(ctor, fields) => self.constructed(*ctor, fields),
            ExprKind::Call(function, args) => self.call(*function, args),
            ExprKind::Prim(prim, args) if self.removes(*prim, args) => Status::Clean,
            ExprKind::Prim(
                Prim::SetRemove | Prim::SetDifference | Prim::MapRemove | Prim::MapGet,
                args,
            ) => self.any([&args[0]]),
            ExprKind::Prim(_, args) => self.any(args),
            ExprKind::If(parts) => {
                let [then, otherwise] = [(1, true), (2, false)].map(|(at, truth)| {
                    let outer = self.facts.tested.len();
                    self.assume(&parts[0], truth);
                    let status = self.status(&parts[at]);
                    self.facts.tested.truncate(outer);
                    status
                });
                if then == otherwise { then } else { Status::Tainted }
            }
            ExprKind::Let(var, value, body) => {
                self.bind(&Pattern::Bind(*var), value);
                self.status(body)
            }
            ExprKind::Match(subject, arms) => {
                arms.iter().for_each(|arm| self.bind(&arm.pattern, subject));
                self.any(arms.iter().map(|arm| &arm.body))
            }
        };
        if !is_blamed && self.depth == 0 {
            let own = matches!(expr.kind, ExprKind::Var(_)).then(|| expr.clone());
            self.blamed = own.or(self.blamed.take()).filter(|_| status != Status::Clean);
        }
        status
    }

    /// The status of `expr`, with no blame laid.
    fn quietly(&mut self, expr: &Expr) -> Status {
        let blamed = self.blamed.take();
        let status = self.status(expr);
        self.blamed = blamed;
        status
    }

    fn any<'e>(&mut self, parts: impl IntoIterator<Item = &'e Expr>) -> Status {
        if parts.into_iter().all(|it| self.status(it) == Status::Clean) {
            Status::Clean
        } else {
            Status::Tainted
        }
    }

    fn bind(&mut self, pattern: &Pattern, subject: &Expr) {
        match (pattern, &subject.kind) {
            (Pattern::Ctor(Ctor::Tuple, fields), ExprKind::Make(_, parts)) => {
                fields.iter().zip(parts).for_each(|(field, part)| self.bind(field, part))
            }
            _ => {
                let whole = self.quietly(subject);
                let is_part = whole == Status::Chosen && !matches!(pattern, Pattern::Bind(_));
                let status = if is_part { Status::Tainted } else { whole };
                self.facts.variables.extend(pattern.variables().into_iter().map(|it| (it, status)));
            }
        }
    }

    fn is_chosen(&mut self, expr: &Expr, ty: &Type) -> bool {
        expr.ty == *ty && self.quietly(expr) == Status::Chosen
    }

    /// Whether `names`, a list or a set, has all the chosen names.
    fn has_all_chosen(&mut self, names: &Expr) -> bool {
        let ExprKind::Call(function, args) = &names.kind else {
            return self.is_chosen(names, &Type::Atom(self.atom).list());
        };
        match self.written()[*function].origin {
            FnOrigin::List(ListOp::ToSet) => self.has_all_chosen(&args[0]),
            FnOrigin::FreeNames(atom) => {
                atom == self.atom && self.quietly(&args[0]) == Status::Chosen
            }
            _ => false,
        }
    }

    /// Whether `prim` takes the chosen names out of a collection that can have them nowhere else.
    fn removes(&mut self, prim: Prim, args: &[Expr]) -> bool {
        let name = Type::Atom(self.atom);
        match (prim, args.first().map(|it| &it.ty)) {
            (Prim::SetRemove, _) => self.is_chosen(&args[1], &name),
            (Prim::SetDifference, _) => self.has_all_chosen(&args[1]),
            (Prim::MapRemove, Some(Type::Map(_, value))) => {
                !self.lowering.holds(value, self.atom) && self.is_chosen(&args[1], &name)
            }
            _ => false,
        }
    }

    /// Records what is clean if `test` has the value `truth`.
    pub fn assume(&mut self, test: &Expr, truth: bool) {
        let name = Type::Atom(self.atom);
        match (&test.kind, truth) {
            (ExprKind::Prim(Prim::Not, args), _) => self.assume(&args[0], !truth),
            (ExprKind::Prim(Prim::And, args), true) | (ExprKind::Prim(Prim::Or, args), false) => {
                args.iter().for_each(|it| self.assume(it, truth))
            }
            (ExprKind::Prim(Prim::Equal, args), false) => self.assume_different(&args[0], &args[1]),
            (ExprKind::Prim(Prim::SetContains, args), false) => {
                self.assume_absent(&args[1], &args[0])
            }
            (ExprKind::Call(function, args), false)
                if matches!(self.written()[*function].origin, FnOrigin::List(ListOp::Contains))
                    && args[1].ty == name =>
            {
                self.assume_absent(&args[1], &args[0])
            }
            _ => {}
        }
    }

    pub fn assume_different(&mut self, left: &Expr, right: &Expr) {
        for (one, other) in [(left, right), (right, left)] {
            if self.is_chosen(one, &Type::Atom(self.atom)) && one != other {
                self.clear(other);
            }
        }
    }

    /// Records what is clean if `name` is not among `names`, a list or a set.
    pub fn assume_absent(&mut self, name: &Expr, names: &Expr) {
        if self.has_all_chosen(names) {
            self.clear(name);
        }
        if !self.is_chosen(name, &Type::Atom(self.atom)) {
            return;
        }
        let mut pending = vec![names];
        while let Some(names) = pending.pop() {
            self.clear(names);
            let is_passed_on = match &names.kind {
                ExprKind::Call(function, _) => matches!(
                    self.written()[*function].origin,
                    FnOrigin::FreeNames(_)
                        | FnOrigin::AllNames(_)
                        | FnOrigin::List(ListOp::Append | ListOp::ToSet)
                ),
                ExprKind::Make(ctor, _) => !self.written().binds_alpha(*ctor),
                _ => false,
            };
            pending.extend(names.children().into_iter().filter(|_| is_passed_on));
        }
    }

    fn constructed(&mut self, ctor: Ctor, fields: &[Expr]) -> Status {
        let calculus = &self.lowering.calculus;
        let own = calculus.alpha_binders(ctor).filter(|it| it.atom == self.atom);
        let closing: Vec<_> = own
            .collect::<Vec<_>>()
            .into_iter()
            .filter(|it| self.binds_chosen(&fields[it.field]))
            .collect();
        let is_clean = fields.iter().enumerate().all(|(at, field)| {
            closing.iter().any(|it| it.scope.contains(&at))
                || match calculus.is_binding_field(ctor, at) {
                    true => self.has_clean_terms(field),
                    false => self.status(field) == Status::Clean,
                }
        });
        if is_clean { Status::Clean } else { Status::Tainted }
    }

    /// The parts of a pattern, if it is written out at the top.
    fn subpatterns<'e>(&self, pattern: &'e Expr) -> Option<&'e [Expr]> {
        match &pattern.kind {
            ExprKind::Make(_, parts) if self.lowering.is_pattern(&pattern.ty) => Some(parts),
            ExprKind::Call(function, parts)
                if matches!(self.written()[*function].origin, FnOrigin::List(ListOp::Append)) =>
            {
                Some(parts)
            }
            _ => None,
        }
    }

    /// Whether all the chosen names are at binding positions of `pattern`.
    fn binds_chosen(&mut self, pattern: &Expr) -> bool {
        match (self.subpatterns(pattern), &pattern.kind) {
            (Some(parts), _) => parts.iter().any(|it| self.binds_chosen(it)),
            (_, ExprKind::Call(function, args)) if self.name_keeping(*function).is_some() => {
                self.binds_chosen(&args[0])
            }
            _ => self.lowering.is_pattern(&pattern.ty) && self.quietly(pattern) == Status::Chosen,
        }
    }

    /// The pattern and the components of the closure, if `function` maps a list of tuples and leaves
    /// each component with bound names as it is.
    fn name_keeping(&self, function: FnId) -> Option<(&'l [Pattern], &'l [Expr])> {
        let FnOrigin::Loop(closure) = &self.written()[function].origin else { return None };
        let (LoopKind::Map, ExprKind::Match(subject, arms)) = (closure.kind, &closure.body.kind)
        else {
            return None;
        };
        let (Pattern::Ctor(Ctor::Tuple, fields), ExprKind::Make(Ctor::Tuple, parts)) =
            (&arms[0].pattern, &arms[0].body.kind)
        else {
            return None;
        };
        let is_kept = |(field, ty): (&Pattern, &Type)| {
            let is_it = |part: &Expr| matches!(part.kind, ExprKind::Var(var) if *field == Pattern::Bind(var));
            !self.lowering.is_pattern(ty) || matches!(ty, Type::Atom(_)) && parts.iter().any(is_it)
        };
        let is_plain = arms.len() == 1 && subject.kind == ExprKind::Var(closure.member);
        (is_plain && fields.iter().zip(subject.ty.arguments()).all(is_kept))
            .then_some((fields, parts))
    }

    /// Whether no chosen name is free in the terms that such a closure gives, for these arguments.
    fn maps_to_clean_terms(&mut self, function: FnId, args: &[Expr]) -> bool {
        let Some((fields, parts)) = self.name_keeping(function) else { return false };
        let (blamed, callee) = (self.blamed.take(), &self.written()[function]);
        let terms = if self.has_clean_terms(&args[0]) { Status::Clean } else { Status::Tainted };
        let mut facts = Facts::default();
        facts.variables.extend(
            (0..).map(VarId).zip(args.iter().map(|it| self.quietly(it))).collect::<Vec<_>>(),
        );
        for var in fields.iter().flat_map(Pattern::variables) {
            let is_name = self.lowering.is_pattern(&callee.variables[var.index()].ty);
            facts.variables.insert(var, if is_name { Status::Tainted } else { terms });
        }
        let outer = std::mem::replace(&mut self.facts, facts);
        let is_clean = parts.iter().all(|it| self.has_clean_terms(it));
        (self.facts, self.blamed) = (outer, blamed);
        is_clean
    }

    /// Whether no chosen name is free in the terms within `pattern`.
    fn has_clean_terms(&mut self, pattern: &Expr) -> bool {
        let is_term =
            |ty: &&Type| self.written().is_term_type(ty) && self.lowering.holds(ty, self.atom);
        let parts = self
            .written()
            .pattern_parts(&pattern.ty)
            .into_iter()
            .flat_map(|it| self.written().parts(it));
        let has_terms = parts.chain([&pattern.ty]).any(|it| is_term(&it));
        match self.subpatterns(pattern) {
            _ if !has_terms => true,
            Some(parts) => parts.iter().all(|it| self.has_clean_terms(it)),
            None => {
                self.quietly(pattern) == Status::Chosen && !self.is_recursive
                    || matches!(&pattern.kind, ExprKind::Call(id, args) if self.maps_to_clean_terms(*id, args))
                    || self.status(pattern) == Status::Clean
            }
        }
    }

    fn call(&mut self, function: FnId, args: &[Expr]) -> Status {
        let callee = &self.written()[function];
        match (&callee.origin, &callee.body) {
            (FnOrigin::Subst(_), _) => return self.substituted(&args[0], &args[1..]),
            (FnOrigin::Plug(_), _) if self.quietly(&args[0]) == Status::Chosen => {
                return Status::Clean;
            }
            (FnOrigin::FreeNames(_) | FnOrigin::AllNames(_), _)
            | (_, Body::Abstract | Body::Table(_)) => return self.any(args),
            _ => {}
        }
        let statuses: Vec<Status> = args.iter().map(|it| self.quietly(it)).collect();
        if statuses.iter().all(|it| *it == Status::Clean) || !self.is_tainted(function, statuses) {
            return Status::Clean;
        }
        self.any(args)
    }

    fn is_tainted(&mut self, function: FnId, statuses: Vec<Status>) -> bool {
        let Body::Expr(body) = &self.written()[function].body else { return true };
        let key = (function, statuses);
        match self.summaries.get(&key) {
            Some(&(is_tainted, round)) if is_tainted || round == self.round => return is_tainted,
            None if self.summaries.len() > MOST_SUMMARIES => return true,
            _ if self.depth > DEEPEST_CALL => return true,
            _ => self.summaries.insert(key.clone(), (false, self.round)),
        };
        let variables = (0..).map(VarId).zip(key.1.iter().copied()).collect();
        let outer = std::mem::replace(&mut self.facts, Facts { variables, tested: Vec::new() });
        self.depth += 1;
        let is_tainted = self.status(body) != Status::Clean;
        (self.facts, self.depth) = (outer, self.depth - 1);
        self.has_changed |= is_tainted;
        self.summaries.insert(key, (is_tainted, self.round));
        is_tainted
    }

    fn substituted(&mut self, subject: &Expr, lists: &[Expr]) -> Status {
        let (mut is_replaced, mut terms) = (false, Vec::new());
        for list in lists {
            let (entries, rest) = entries(list);
            is_replaced |=
                entries.iter().any(|(name, _)| self.is_chosen(name, &Type::Atom(self.atom)));
            terms.extend(entries.into_iter().map(|(_, term)| term));
            let has_keys = |it: &Expr| self.lowering.calculus.bound_atoms(&it.ty) == [self.atom];
            if let Some(rest) = rest.filter(|it| has_keys(it))
                && self.binds_chosen(rest)
            {
                is_replaced = true;
                terms.extend(Some(rest).filter(|it| !self.has_clean_terms(it)));
                continue;
            }
            // Which names such a list has is not known here. The rule's last premise sees to it.
            if rest.is_some_and(|it| self.place == Place::Rule && self.quietly(it) != Status::Clean)
            {
                return Status::Clean;
            }
            terms.extend(rest);
        }
        let is_gone = is_replaced && self.lowering.has_only_variables(&subject.ty, self.atom);
        self.any((!is_gone).then_some(subject).into_iter().chain(terms))
    }
}

/// The entries of a substitution that are written out, and the rest of its list.
pub(super) fn entries(mut list: &Expr) -> (Vec<(&Expr, &Expr)>, Option<&Expr>) {
    let mut entries = Vec::new();
    loop {
        match (&list.kind, list.children().first().map(|it| &it.kind)) {
            (ExprKind::Make(Ctor::Nil, _), _) => return (entries, None),
            (ExprKind::Make(Ctor::Cons, parts), Some(ExprKind::Make(Ctor::Tuple, pair))) => {
                entries.push((&pair[0], &pair[1]));
                list = &parts[1];
            }
            _ => return (entries, Some(list)),
        }
    }
}

impl Lowering {
    /// Whether each `atom` in a value of `ty` is a variable, which a substitution replaces.
    pub(super) fn has_only_variables(&self, ty: &Type, atom: AtomId) -> bool {
        let name = Type::Atom(atom);
        *ty != name
            && self.calculus.types_within(ty).iter().all(|it| match it {
                Type::Data(data) => (self.calculus[*data].constructors.iter())
                    .all(|it| it.is_variable || it.fields.iter().all(|field| field.ty != name)),
                _ => !it.arguments().contains(&&name),
            })
    }
}
