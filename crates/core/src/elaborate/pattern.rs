//! Patterns, and that the arms of a match are complete and each of use.

use super::body::{Binding, Body};
use super::construct::Found;
use super::types::TypeName;
use super::{Checker, is_capital, is_unknown, unknown};
use crate::coverage::{self, TooIntricate};
use crate::diagnostic::Diagnostic;
use crate::ir::{AlgebraId, Calculus, Ctor, Expr, Pattern, Shape, Type, VarId};
use crate::source::Span;
use crate::syntax::ast::{self, ExprKind, Operator};

/// A number in a pattern is a chain of `Succ`.
const GREATEST_NUMBER: u64 = 64;

/// A constructor, and a pattern or a shape for each of its fields.
type Opened = (Ctor, Vec<ast::Expr>);

impl Checker<'_> {
    pub(super) fn factor_types(&self, id: AlgebraId) -> Vec<Type> {
        self.lowering.factors(id).iter().map(|&it| self.calculus()[it].carrier.clone()).collect()
    }

    /// The types in a tuple of `count` components written for `ty`, and the product if it is one.
    pub(super) fn components(
        &mut self,
        ty: &Type,
        count: usize,
        span: Span,
    ) -> Option<(Vec<Type>, Option<AlgebraId>)> {
        let (types, product) = match (ty, self.algebra_over(ty)) {
            _ if is_unknown(ty) => return None,
            (Type::Tuple(parts), _) => (parts.to_vec(), None),
            (_, product) => (product.map(|id| self.factor_types(id)).unwrap_or_default(), product),
        };
        if types.len() != count || count == 0 {
            self.report(self.mismatch(span, ty, &format!("a tuple of {count}")));
            return None;
        }
        Some((types, product))
    }

    /// The type that a pattern or a shape can only have.
    pub(super) fn type_of_pattern(&self, written: &ast::Expr) -> Option<Type> {
        let path = match &written.kind {
            ExprKind::Alternatives(choices) => {
                return choices.iter().find_map(|it| self.type_of_pattern(it));
            }
            ExprKind::Path(path) | ExprKind::Call(path, _) | ExprKind::Record(path, ..) => path,
            _ => return None,
        };
        match (self.type_named(&path.name), &self.constructors_named(&path.name)[..]) {
            (Some(&TypeName::Subset(id)), []) => Some(self.calculus()[id].base.clone()),
            (_, &[Ctor::Data(data, _)]) => Some(Type::Data(data)),
            _ => None,
        }
    }

    /// The constructors that a pattern or a shape of type `ty` allows at its top; none after an error.
    pub(super) fn take_apart(&mut self, written: &ast::Expr, ty: &Type, noun: &str) -> Vec<Opened> {
        let span = written.span;
        let node = |kind: ExprKind| ast::Expr { kind, span };
        let one = |ctor: Ctor, fields: Vec<ast::Expr>| vec![(ctor, fields)];
        match (&written.kind, ty) {
            (ExprKind::Bool(truth), Type::Bool) => {
                one(if *truth { Ctor::True } else { Ctor::False }, vec![])
            }
            (ExprKind::Number(0), Type::Nat) => one(Ctor::Zero, vec![]),
            (ExprKind::Number(value @ ..=GREATEST_NUMBER), Type::Nat) => {
                one(Ctor::Succ, vec![node(ExprKind::Number(value - 1))])
            }
            (ExprKind::Binary(Operator::Add, rest, added), Type::Nat)
                if matches!(added.kind, ExprKind::Number(1..=GREATEST_NUMBER)) =>
            {
                let before = match added.kind {
                    ExprKind::Number(value @ 2..) => {
                        let less = Box::new(node(ExprKind::Number(value - 1)));
                        node(ExprKind::Binary(Operator::Add, rest.clone(), less))
                    }
                    _ => (**rest).clone(),
                };
                one(Ctor::Succ, vec![before])
            }
            (ExprKind::Tuple(parts), _) => match self.components(ty, parts.len(), span) {
                Some((_, None)) => one(Ctor::Tuple, parts.clone()),
                Some((types, Some(product))) => self.elements_like(product, parts, &types, span),
                None => Vec::new(),
            },
            (ExprKind::Path(path) | ExprKind::Call(path, _) | ExprKind::Record(path, ..), _) => {
                self.open_constructor(path, written, ty).into_iter().collect()
            }
            _ => {
                let error =
                    Diagnostic::new(span, format!("this is no {noun} for a {}", self.quoted(ty)));
                self.report(error.help(match ty {
                    Type::Nat => "one is a number up to 64, or like `n + 1`",
                    _ if noun == "shape"
                        && (self.calculus().is_int(ty) || self.calculus().is_string(ty)) =>
                    {
                        "a subset or a context takes only `_` here; test the value in a premise"
                    }
                    _ => "to compare with any value, use `==`",
                }));
                Vec::new()
            }
        }
    }

    fn open_constructor(
        &mut self,
        path: &ast::Path,
        written: &ast::Expr,
        ty: &Type,
    ) -> Option<Opened> {
        let Found::One(ctor, found) = self.find_constructor(path, Some(ty)) else { return None };
        if found != *ty {
            self.report(self.mismatch(written.span, ty, &self.quoted(&found)));
            return None;
        }
        let fields = match &written.kind {
            ExprKind::Call(_, args) => args.clone(),
            ExprKind::Record(_, given, rest) => {
                if let Some(rest) =
                    rest.as_ref().filter(|it| !matches!(it.kind, ExprKind::Wildcard))
                {
                    self.error(rest.span, "the other fields are a bare `..`");
                }
                let any = ast::Expr { kind: ExprKind::Wildcard, span: written.span };
                let fields = self.in_order(ctor, given, rest.is_some(), written.span)?;
                fields.into_iter().map(|field| field.unwrap_or(&any).clone()).collect()
            }
            _ => Vec::new(),
        };
        let wanted = self.calculus().field_types(ctor, ty).len();
        self.has_arity(&path.name, "field", wanted, fields.len()).then_some((ctor, fields))
    }

    /// The elements of a product whose components have the shapes `parts`.
    fn elements_like(
        &mut self,
        product: AlgebraId,
        parts: &[ast::Expr],
        types: &[Type],
        span: Span,
    ) -> Vec<Opened> {
        let before = self.errors.len();
        let allowed: Vec<Vec<Shape>> =
            parts.iter().zip(types).map(|(it, ty)| self.shapes(it, ty, false)).collect();
        let fits = |ctor: &Ctor| {
            let components =
                self.calculus().constructor(*ctor).map_or(&[][..], |it| &it.components);
            components.iter().zip(&allowed).all(|(&it, shapes)| {
                shapes.contains(&Shape::Any) || shapes.contains(&Shape::Ctor(it, Vec::new()))
            })
        };
        let elements = self.lowering.declared_elements(product).into_iter().filter(fits);
        let elements: Vec<Opened> = elements.map(|ctor| (ctor, Vec::new())).collect();
        let has_subset = allowed.iter().flatten().any(|it| matches!(it, Shape::Subset(_)));
        if (has_subset || elements.is_empty()) && self.errors.len() == before {
            self.error(span, "expected an element of the product, with `_` for any component");
        }
        elements
    }

    /// Each of `rows` is a pattern, whether it has a guard, and its place.
    pub(super) fn check_coverage(&mut self, subject: &Expr, rows: &[(&Pattern, bool, Span)]) {
        let mut arms = coverage::Arms::new(self.calculus());
        let mut errors = Vec::new();
        for (at, pattern) in rows.iter().map(|it| it.0).chain([&Pattern::Any]).enumerate() {
            match (arms.escaping(pattern), rows.get(at)) {
                (Ok(None), Some(&(.., place))) => {
                    let message = "this is never reached: the patterns before it cover it";
                    errors.push(Diagnostic::new(place, message));
                }
                (Ok(Some(missing)), None) => {
                    let is_tested = rows.iter().any(|it| it.1 && coverage::overlap(it.0, &missing));
                    let missing = describe(self.calculus(), &missing);
                    if let Some(error) =
                        self.calculus().missing_inherited_arm(subject.span, &missing)
                    {
                        errors.push(error);
                        break;
                    }
                    let error =
                        Diagnostic::new(subject.span, format!("no pattern covers `{missing}`"));
                    errors.push(error.help(match is_tested {
                        true => "an arm with a guard or a literal may fail: add one that has none",
                        false => "a function is total: match every value, with `_` if need be",
                    }));
                }
                (Err(TooIntricate), _) => {
                    let message = "this match is too intricate to check: split it";
                    errors.push(Diagnostic::new(subject.span, message));
                    break;
                }
                _ => {}
            }
            if rows.get(at).is_some_and(|it| !it.1) {
                arms.add(pattern);
            }
        }
        errors.into_iter().for_each(|error| self.report(error));
    }
}

fn describe(calculus: &Calculus, pattern: &Pattern) -> String {
    let Pattern::Ctor(ctor, fields) = pattern else { return "_".into() };
    let fields: Vec<String> = fields.iter().map(|it| describe(calculus, it)).collect();
    match (ctor, &fields[..]) {
        (Ctor::True | Ctor::False, _) => calculus.constructor_name(*ctor).to_lowercase(),
        (Ctor::Zero, _) => "0".into(),
        (Ctor::Succ, [before]) => {
            before.parse::<u64>().map_or(format!("{before} + 1"), |it| (it + 1).to_string())
        }
        (Ctor::Nil, _) => "[]".into(),
        (Ctor::Cons, [head, tail]) => match tail.as_str() {
            "[]" => format!("[{head}]"),
            "_" => format!("[{head}, ..]"),
            _ => format!("[{head}, {}", tail.trim_start_matches('[')),
        },
        (Ctor::Tuple, _) => format!("({})", fields.join(", ")),
        (_, []) => calculus.constructor_name(*ctor),
        _ => format!("{}({})", calculus.constructor_name(*ctor), fields.join(", ")),
    }
}

/// The variables of the pattern being read.
#[derive(Default)]
struct Bound {
    so_far: Vec<VarId>,
    /// Those of a first alternative, which the later ones must use again.
    shared: Vec<VarId>,
    /// Those that stand for literals, each with its test.
    literals: Vec<(VarId, Expr)>,
}

impl Body<'_, '_> {
    /// Declares the variables of a pattern, but does not yet bring them into scope. Also gives
    /// those that stand for literals, each with its test.
    pub(super) fn pattern(
        &mut self,
        written: &ast::Expr,
        ty: &Type,
    ) -> (Pattern, Vec<(VarId, Expr)>) {
        let mut bound = Bound::default();
        (self.subpattern(written, ty, &mut bound), bound.literals)
    }

    pub(super) fn bring_into_scope(&mut self, pattern: &Pattern) {
        for var in pattern.variables() {
            self.scope.push((self.frame.variables[var.index()].name.clone(), Binding::Var(var)));
        }
    }

    fn subpattern(&mut self, written: &ast::Expr, ty: &Type, bound: &mut Bound) -> Pattern {
        match &written.kind {
            ExprKind::Wildcard => return Pattern::Any,
            ExprKind::Path(ast::Path { owner: None, name }) if !is_capital(&name.text) => {
                return Pattern::Bind(self.pattern_variable(name, ty, bound));
            }
            _ if self.is_literal(written, ty) => {
                let var = self.frame.declare("_", ty);
                let test = self.literal_test(written, self.use_of(var, written.span));
                bound.literals.push((var, test));
                return Pattern::Bind(var);
            }
            ExprKind::Alternatives(choices) => return self.alternatives(choices, ty, bound),
            ExprKind::List(members) if matches!(ty, Type::List(_)) => {
                return self.list_pattern(members, ty, bound);
            }
            _ => {}
        }
        let opened = if is_unknown(ty) {
            Vec::new()
        } else {
            self.checker.take_apart(written, ty, "pattern")
        };
        let mut choices = Vec::new();
        for (ctor, fields) in opened {
            let typed = fields.iter().zip(self.calculus().field_types(ctor, ty));
            choices.push(Pattern::Ctor(
                ctor,
                typed.map(|(it, ty)| self.subpattern(it, &ty, bound)).collect(),
            ));
        }
        match choices.len() {
            // Its variables must still exist, or each use would be one more error.
            0 => {
                let parts = parts_of(written).into_iter();
                Pattern::Ctor(
                    Ctor::Tuple,
                    parts.map(|it| self.subpattern(it, &unknown(), bound)).collect(),
                )
            }
            1 => choices.remove(0),
            _ => Pattern::Or(choices),
        }
    }

    fn pattern_variable(&mut self, name: &ast::Name, ty: &Type, bound: &mut Bound) -> VarId {
        let named = |var: &VarId| self.frame.variables[var.index()].name == name.text;
        if bound.so_far.iter().any(named) {
            let error =
                Diagnostic::new(name.span, format!("this pattern binds `{}` twice", name.text));
            self.checker.report(error.help("use two names, and compare them with `==`"));
        }
        let fits = |var: &VarId| named(var) && self.frame.variables[var.index()].ty == *ty;
        let shared = bound.shared.iter().copied().find(fits);
        let var = shared.unwrap_or_else(|| self.frame.declare(&name.text, ty));
        bound.so_far.push(var);
        var
    }

    fn alternatives(&mut self, choices: &[ast::Expr], ty: &Type, bound: &mut Bound) -> Pattern {
        let (before, mark) = (bound.so_far.len(), self.mark());
        let mut patterns: Vec<Pattern> = Vec::new();
        let mut first: Option<Vec<VarId>> = None;
        for choice in choices {
            patterns.push(self.subpattern(choice, ty, bound));
            let mut own = bound.so_far.split_off(before);
            own.sort();
            bound.shared.extend(&own);
            if *first.get_or_insert_with(|| own.clone()) != own
                && self.is_clean_since(&mark)
                && !is_unknown(ty)
            {
                self.checker.error(
                    choice.span,
                    "each alternative must bind the same names, at the same types",
                );
            }
        }
        bound.so_far.extend(first.unwrap_or_default());
        Pattern::Or(patterns)
    }

    fn list_pattern(&mut self, members: &[ast::Expr], ty: &Type, bound: &mut Bound) -> Pattern {
        let member_type = ty.element().unwrap_or_else(unknown);
        let (mut heads, mut tail) = (Vec::new(), Pattern::flat(Ctor::Nil, &[]));
        for (at, member) in members.iter().enumerate() {
            let ExprKind::Spread(rest) = &member.kind else {
                heads.push(self.subpattern(member, &member_type, bound));
                continue;
            };
            if at + 1 < members.len() {
                self.checker.error(member.span, "in a pattern, `..` can only come last");
            }
            tail = self.subpattern(rest, ty, bound);
        }
        heads.into_iter().rfold(tail, |tail, head| Pattern::Ctor(Ctor::Cons, vec![head, tail]))
    }
}

fn parts_of(pattern: &ast::Expr) -> Vec<&ast::Expr> {
    match &pattern.kind {
        ExprKind::Call(_, parts) | ExprKind::Tuple(parts) | ExprKind::List(parts) => {
            parts.iter().collect()
        }
        ExprKind::Record(_, fields, _) => fields.iter().map(|(_, it)| it).collect(),
        ExprKind::Spread(inner) | ExprKind::Binary(_, inner, _) => vec![inner],
        _ => Vec::new(),
    }
}
