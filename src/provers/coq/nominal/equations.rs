//! A function's equations, as its arms were written: `depth (Lam x t b) = 1 + depth b`.
//!
//! An arm has one if no earlier arm overlaps it. One that matches anything is stated for each
//! constructor in turn.

use super::writer::{Writer, step, variable};
use crate::provers::coq::printer::nominal::tuple;
use crate::provers::coq::syntax::{Operator, Tactic, Term};
use obligato_core::ir::{
    Body, Calculus, Ctor, Expr, ExprKind, FnId, FnOrigin, Frame, Nominal, Pattern, Prim, Type,
    VarId,
};

/// More alternatives than this in one function get no equations.
const MOST: usize = 200;

pub fn all(writer: &mut Writer) {
    let (calculus, written) = (writer.calculus, writer.calculus.as_written());
    for id in calculus.function_ids().filter(|id| writer.printer.is_defined(*id)) {
        // What was generated for the nameless form alone has the same body in both.
        let is_stated = matches!(
            calculus[id].origin,
            FnOrigin::Written | FnOrigin::InSubset(_) | FnOrigin::IsContext(_) | FnOrigin::Plug(_)
        ) || !matches!((&calculus[id].body, &written[id].body), (Body::Expr(a), Body::Expr(b)) if a == b);
        if let (true, None, Body::Expr(body)) =
            (is_stated, &writer.coverage.function(id).obstacle, &written[id].body)
            && let ExprKind::Match(subject, arms) = &body.kind
            && arms.iter().any(|it| binds(calculus, &it.pattern))
        {
            let arms = arms
                .iter()
                .flat_map(|it| choices(&it.pattern).into_iter().map(|pattern| (pattern, &it.body)));
            equations(writer, id, subject, &arms.take(MOST).collect::<Vec<_>>());
        }
    }
}

fn binds(calculus: &Calculus, pattern: &Pattern) -> bool {
    match pattern {
        Pattern::Ctor(ctor, _) if calculus.binds_alpha(*ctor) => true,
        Pattern::Ctor(_, parts) | Pattern::Or(parts) => parts.iter().any(|it| binds(calculus, it)),
        Pattern::Any | Pattern::Bind(_) => false,
    }
}

fn choices(pattern: &Pattern) -> Vec<&Pattern> {
    if let Pattern::Or(parts) = pattern {
        parts.iter().flat_map(choices).collect()
    } else {
        vec![pattern]
    }
}

fn overlap(one: &Pattern, other: &Pattern) -> bool {
    match (one, other) {
        (Pattern::Or(parts), rest) | (rest, Pattern::Or(parts)) => {
            parts.iter().any(|it| overlap(it, rest))
        }
        (Pattern::Ctor(a, these), Pattern::Ctor(b, those)) => {
            a == b && these.iter().zip(those).all(|(a, b)| overlap(a, b))
        }
        _ => true,
    }
}

fn equations(writer: &mut Writer, id: FnId, subject: &Expr, arms: &[(&Pattern, &Expr)]) {
    let (written, mut lemmas) = (writer.calculus.as_written(), Vec::new());
    for (at, &(pattern, body)) in arms.iter().enumerate() {
        let flat = |ctor| {
            Pattern::Ctor(ctor, vec![Pattern::Any; written.field_types(ctor, &subject.ty).len()])
        };
        let patterns = match pattern {
            Pattern::Ctor(..) => vec![pattern.clone()],
            _ => written.constructors(&subject.ty).into_iter().map(flat).collect(),
        };
        for case in
            patterns.iter().filter(|it| !arms[..at].iter().any(|(earlier, _)| overlap(earlier, it)))
        {
            let whole = if let Pattern::Bind(var) = pattern { Some(*var) } else { None };
            lemmas.extend(equation(writer, id, (subject, whole), case, body));
        }
    }
    let all = lemmas
        .iter()
        .map(|it| format!("(@{it})"))
        .reduce(|front, last| format!("(conj {front} {last})"));
    if let Some(all) = all {
        writer.enter_term("Computes", writer.printer.names.function(id), &all);
    }
}

/// A pattern as an expression, with the written constructors.
struct Built<'a> {
    calculus: &'a Calculus,
    frame: Frame,
    constructors: Vec<String>,
    /// The single names that it binds, and what lies in their scopes.
    bound: Vec<VarId>,
    inside: Vec<VarId>,
    /// Whether it binds a list of names or a pattern.
    binds_several: bool,
}

impl Built<'_> {
    /// `None` if the pattern has a choice in it, or looks beneath a binder.
    fn expr(&mut self, pattern: &Pattern, ty: &Type) -> Option<Expr> {
        let (ctor, parts) = match pattern {
            Pattern::Or(_) => return None,
            Pattern::Bind(var) => return Some(self.frame.var(*var)),
            Pattern::Any => {
                return Some(
                    self.frame.bind(if matches!(ty, Type::Atom(_)) { "x" } else { "a" }, ty).1,
                );
            }
            Pattern::Ctor(ctor, parts) => (*ctor, parts),
        };
        if matches!(ctor, Ctor::Data(..)) {
            self.constructors.push(self.calculus.constructor_name(ctor));
        }
        let mut fields = Vec::new();
        for (at, (part, ty)) in
            parts.iter().zip(self.calculus.as_written().field_types(ctor, ty)).enumerate()
        {
            let field = self.expr(part, &ty)?;
            self.binds_several |=
                self.calculus.is_binding_field(ctor, at) && !matches!(ty, Type::Atom(_));
            let is_inside = self.calculus.alpha_binders(ctor).any(|it| it.scope.contains(&at));
            match (&field.kind, self.calculus.is_binding_field(ctor, at), &ty) {
                (ExprKind::Var(var), true, Type::Atom(_)) => self.bound.push(*var),
                (ExprKind::Var(var), binds, _) if binds || is_inside => self.inside.push(*var),
                (_, binds, _) if binds || is_inside => return None,
                _ => {}
            }
            fields.push(field);
        }
        Some(self.calculus.construct(ctor, fields, ty, self.frame.span))
    }
}

fn picks(expr: &Expr) -> bool {
    let mut found = false;
    expr.walk(&mut |it| found |= matches!(it.kind, ExprKind::Prim(Prim::Rename, _)));
    found
}

/// The name of the equation, if the arm has one. `whole` is a variable that the arm binds to `subject`.
fn equation(
    writer: &mut Writer,
    id: FnId,
    (subject, whole): (&Expr, Option<VarId>),
    pattern: &Pattern,
    body: &Expr,
) -> Option<String> {
    let (calculus, printer) = (writer.calculus, writer.printer);
    let function = &calculus.as_written()[id];
    let frame = Frame { variables: function.variables.clone(), span: function.info.span };
    let mut built = Built {
        calculus,
        frame,
        constructors: Vec::new(),
        bound: Vec::new(),
        inside: Vec::new(),
        binds_several: false,
    };
    let value = built.expr(pattern, &subject.ty)?;
    let pairs: Vec<(&Expr, &Expr)> = match subject.kind {
        ExprKind::Make(Ctor::Tuple, _) => {
            subject.children().into_iter().zip(value.children()).collect()
        }
        _ => vec![(subject, &value)],
    };
    let mut values: Vec<(VarId, &Expr)> = Vec::from_iter(whole.map(|it| (it, &value)));
    for (part, value) in pairs {
        let ExprKind::Var(var) = part.kind else { return None };
        values.push((var, value));
    }
    let mut opens_more = picks(body);
    body.walk(&mut |it| opens_more |= matches!(&it.kind, ExprKind::Match(_, arms) if arms.iter().any(|it| binds(calculus, &it.pattern))));
    let mut picks_several = false;
    if let Body::Expr(body) = &calculus[id].body {
        let is_it =
            |id: FnId| matches!(calculus[id].origin, FnOrigin::Nominal(Nominal::FreshNames(_)));
        body.walk(&mut |it| picks_several |= matches!(it.kind, ExprKind::Call(id, _) if is_it(id)));
    }
    if opens_more || built.constructors.is_empty() || picks_several && built.binds_several {
        return None;
    }
    let parameters = (0..function.arity as u32).map(|at| built.frame.var(VarId(at))).collect();
    let mut sides = [calculus.call(id, parameters, function.info.span), body.clone()];
    let mut unfolded = Vec::new();
    for side in &mut sides {
        calculus.call_constructors(side);
        side.substitute(&|var| values.iter().find(|it| it.0 == var).map(|it| it.1.clone()));
        side.walk(&mut |it| match it.kind {
            ExprKind::Call(id, _)
                if calculus.constructed_by(id).is_some() && !unfolded.contains(&id) =>
            {
                unfolded.push(id)
            }
            _ => {}
        });
    }

    let (variables, mut scope) = (sides[0].free_variables(), printer.scope(&built.frame.variables));
    scope.bind_all(&variables);
    let is_outside = |var: &&VarId| {
        !built.bound.contains(var)
            && !built.inside.contains(var)
            && writer.is_named(&built.frame.variables[var.index()].ty)
    };
    let mut avoided: Vec<Term> =
        variables.iter().filter(is_outside).map(|it| scope.value(*it)).collect();
    avoided.extend(writer.literals(writer.coverage.function(id)));
    let (mut premises, mut tactic) = (Vec::new(), Tactic::word("Script.enter"));
    let needs_names = matches!(&calculus[id].body, Body::Expr(body) if picks(body));
    for name in built.bound.iter().filter(|_| needs_names).map(|it| scope.value(*it)) {
        premises.extend(
            (!avoided.is_empty())
                .then(|| name.clone().infix(Operator::Fresh, tuple(avoided.clone()))),
        );
        tactic = tactic.then(step("Script.picks", [variable(&name)]));
        avoided.push(name);
    }
    tactic = tactic.then(Tactic::Tactical("try", Box::new(Tactic::word("Script.opened"))));
    if !unfolded.is_empty() {
        let constructors =
            unfolded.iter().map(|it| Term::name(printer.names.function(*it))).collect();
        tactic = tactic
            .then(Tactic::Commas("unfold", constructors))
            .then(Tactic::word("Script.nameless_arm"));
    }
    let claim =
        Term::arrow(premises, scope.expr(&sides[0]).infix(Operator::Equal, scope.expr(&sides[1])));
    let mut suffix = format!("at_{}", built.constructors.join("_"));
    while !writer.equations.insert(writer.beside(printer.names.function(id), &suffix)) {
        suffix.push('_');
    }
    let name = writer.beside(printer.names.function(id), &suffix);
    writer.lemma(&name, scope.binders(variables), claim, tactic);
    Some(name)
}
