//! Shorthands for building core terms.

use super::{
    Arm, Calculus, Ctor, Expr, ExprKind, FnId, Formula, FormulaKind, Pattern, Prim, Type, VarId,
    Variable,
};
use crate::source::Span;
use rustc_hash::FxHashSet;

/// The variables of a function, a rule, a lemma or a case that is being built.
#[derive(Clone, Debug, Default)]
pub struct Frame {
    /// Indexed by [`VarId`].
    pub variables: Vec<Variable>,
    /// The place given to what is built.
    pub span: Span,
}

impl Frame {
    /// A frame with no variables.
    pub fn new(span: Span) -> Self {
        Self { variables: Vec::new(), span }
    }

    /// Adds a variable.
    pub fn declare(&mut self, name: &str, ty: &Type) -> VarId {
        self.variables.push(Variable { name: name.to_owned(), ty: ty.clone() });
        VarId(self.variables.len() as u32 - 1)
    }

    /// Adds a variable named `name`, or `name1`, `name2`… if that is taken.
    pub fn declare_unique(&mut self, name: &str, ty: &Type) -> VarId {
        let similar = self.variables.iter().filter_map(|it| it.name.strip_prefix(name));
        let taken: FxHashSet<&str> = similar.collect();
        let mut suffixes = std::iter::once(String::new()).chain((1u64..).map(|it| it.to_string()));
        let suffix = suffixes.find(|it| !taken.contains(it.as_str())).unwrap_or_default();
        self.declare(&format!("{name}{suffix}"), ty)
    }

    /// A use of `var`.
    pub fn var(&self, var: VarId) -> Expr {
        Expr {
            kind: ExprKind::Var(var),
            ty: self.variables[var.index()].ty.clone(),
            span: self.span,
        }
    }

    /// Adds a variable, and returns it with a use of it.
    pub fn bind(&mut self, name: &str, ty: &Type) -> (VarId, Expr) {
        let var = self.declare(name, ty);
        (var, self.var(var))
    }
}

impl Expr {
    /// `ctor(fields)`, of type `ty`.
    pub fn make(ctor: Ctor, fields: Vec<Expr>, ty: &Type, span: Span) -> Expr {
        Expr { kind: ExprKind::Make(ctor, fields), ty: ty.clone(), span }
    }

    /// As [`Expr::make`], but `Zero` and `Succ`, which only patterns have, become arithmetic.
    pub fn construct(ctor: Ctor, mut fields: Vec<Expr>, ty: &Type, span: Span) -> Expr {
        let number = |value: u64| Expr { kind: ExprKind::Nat(value), ty: Type::Nat, span };
        match (ctor, fields.first().map(|it| &it.kind)) {
            (Ctor::Zero, _) => number(0),
            (Ctor::Succ, Some(ExprKind::Nat(before))) => number(before + 1),
            (Ctor::Succ, _) => {
                fields.push(number(1));
                Expr::prim(Prim::Add, fields, ty, span)
            }
            _ => Expr::make(ctor, fields, ty, span),
        }
    }

    /// The constructor that this is, if it has no fields.
    pub fn constant(&self) -> Option<Ctor> {
        match &self.kind {
            ExprKind::Make(ctor, fields) if fields.is_empty() => Some(*ctor),
            _ => None,
        }
    }

    /// `true` or `false`.
    pub fn truth(value: bool, span: Span) -> Expr {
        Expr::make(if value { Ctor::True } else { Ctor::False }, Vec::new(), &Type::Bool, span)
    }

    /// `prim(args)`, of type `ty`.
    pub fn prim(prim: Prim, args: Vec<Expr>, ty: &Type, span: Span) -> Expr {
        Expr { kind: ExprKind::Prim(prim, args), ty: ty.clone(), span }
    }

    /// `self` and `right` under an operation that gives a `bool`.
    pub fn test(self, prim: Prim, right: Expr) -> Expr {
        let span = self.span;
        Expr::prim(prim, vec![self, right], &Type::Bool, span)
    }

    /// `!self`.
    pub fn negated(self) -> Expr {
        let span = self.span;
        Expr::prim(Prim::Not, vec![self], &Type::Bool, span)
    }

    /// `a && b && …`, or `true`.
    pub fn all(parts: Vec<Expr>, span: Span) -> Expr {
        let joined = parts.into_iter().reduce(|left, right| left.test(Prim::And, right));
        joined.unwrap_or_else(|| Expr::truth(true, span))
    }

    /// The empty list of `member`s.
    pub fn nil(member: &Type, span: Span) -> Expr {
        Expr::make(Ctor::Nil, Vec::new(), &member.list(), span)
    }

    /// `[self, ..tail]`.
    pub fn cons(self, tail: Expr) -> Expr {
        let (ty, span) = (tail.ty.clone(), self.span);
        Expr::make(Ctor::Cons, vec![self, tail], &ty, span)
    }

    /// `(self, second)`.
    pub fn pair(self, second: Expr) -> Expr {
        let (ty, span) = (self.ty.pair(&second.ty), self.span);
        Expr::make(Ctor::Tuple, vec![self, second], &ty, span)
    }

    /// `Some(self)`.
    pub fn some(self) -> Expr {
        let (ty, span) = (self.ty.option(), self.span);
        Expr::make(Ctor::Some, vec![self], &ty, span)
    }

    /// `if self { then } else { otherwise }`.
    pub fn choose(self, then: Expr, otherwise: Expr) -> Expr {
        let (ty, span) = (then.ty.clone(), self.span);
        Expr { kind: ExprKind::If(Box::new([self, then, otherwise])), ty, span }
    }

    /// `let var = self; body`.
    pub fn let_in(self, var: VarId, body: Expr) -> Expr {
        let (ty, span) = (body.ty.clone(), self.span);
        Expr { kind: ExprKind::Let(var, Box::new(self), Box::new(body)), ty, span }
    }

    /// `match self { … }`, with at least one arm.
    pub fn matching(self, arms: Vec<(Pattern, Expr)>) -> Expr {
        let (ty, span) = (arms[0].1.ty.clone(), self.span);
        let arms = arms.into_iter().map(|(pattern, body)| Arm { pattern, body }).collect();
        Expr { kind: ExprKind::Match(Box::new(self), arms), ty, span }
    }

    /// The formula that this `bool` is true.
    pub fn holds(self) -> Formula {
        Formula { span: self.span, kind: FormulaKind::Holds(self) }
    }

    /// The formula `self == right`.
    pub fn equals(self, right: Expr) -> Formula {
        Formula { span: self.span, kind: FormulaKind::Equal(self, right) }
    }
}

impl Pattern {
    /// `ctor(variables…)`.
    pub fn flat(ctor: Ctor, variables: &[VarId]) -> Pattern {
        Pattern::Ctor(ctor, variables.iter().copied().map(Pattern::Bind).collect())
    }
}

impl Formula {
    /// The conjunction of `parts`, or the one part.
    pub fn all(mut parts: Vec<Formula>, span: Span) -> Formula {
        if parts.len() == 1 {
            parts.remove(0)
        } else {
            Formula { kind: FormulaKind::And(parts), span }
        }
    }

    /// `!self`.
    pub fn negated(self) -> Formula {
        Formula { span: self.span, kind: FormulaKind::Not(Box::new(self)) }
    }

    /// `premises[0] ==> premises[1] ==> … ==> self`.
    pub fn given(self, premises: Vec<Formula>) -> Formula {
        premises.into_iter().rfold(self, |conclusion, premise| Formula {
            span: conclusion.span,
            kind: FormulaKind::Implies(Box::new(premise), Box::new(conclusion)),
        })
    }

    /// For all `variables`, if there are any.
    pub fn for_all(self, variables: Vec<VarId>) -> Formula {
        if variables.is_empty() {
            return self;
        }
        Formula { span: self.span, kind: FormulaKind::Forall(variables, Box::new(self)) }
    }

    /// For some `variables`, if there are any.
    pub fn for_some(self, variables: Vec<VarId>) -> Formula {
        if variables.is_empty() {
            return self;
        }
        Formula { span: self.span, kind: FormulaKind::Exists(variables, Box::new(self)) }
    }
}

impl Calculus {
    /// `function(args)`.
    pub fn call(&self, function: FnId, args: Vec<Expr>, span: Span) -> Expr {
        Expr { kind: ExprKind::Call(function, args), ty: self[function].result.clone(), span }
    }
}
