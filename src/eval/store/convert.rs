//! Between terms and the values and expressions of the core.
//!
//! Terms share their parts and values do not, so exporting can take far more room than the term.
//! The limit on a term's size bounds one export, and `pay_for_…` bounds their sum.

use super::Store;
use super::nodes::MAX_SIZE;
use super::term::{Kind, Term, Terms, tag, tag_of};
use super::types::field_types;
use crate::eval::outcome::{Limit, Run};
use obligato_core::ir::{AtomId, Ctor, Expr, ExprKind, Prim, Type, Value, VarId, Variable};
use obligato_core::source::Span;

/// About the bytes of one node of a [`Value`], and of an [`Expr`].
const VALUE_BYTES: usize = 64;
const EXPR_BYTES: usize = 160;

impl Store<'_> {
    pub fn import(&mut self, value: &Value, ty: &Type) -> Term {
        let (tag, parts): (u32, Vec<&Value>) = match (value, ty) {
            (Value::Nat(number), _) => return self.nat(*number),
            (Value::Atom(text), Type::Atom(atom)) => return self.name(*atom, text),
            (Value::Atom(text), _) => return self.name(AtomId(0), text),
            (Value::List(members), _) => {
                let members: Terms =
                    members.iter().map(|it| self.import(it, ty.arguments()[0])).collect();
                return self.list(&members, Term::NIL);
            }
            (Value::Make(ctor, fields), _) => (tag_of(*ctor), fields.iter().collect()),
            (Value::Set(members), _) => (tag::SET, members.iter().collect()),
            (Value::Map(entries), _) => {
                (tag::MAP, entries.iter().flat_map(|(key, value)| [key, value]).collect())
            }
        };
        let types = field_types(self.calculus, ty, tag, parts.len());
        let children: Terms =
            parts.into_iter().zip(types).map(|(part, ty)| self.import(part, ty)).collect();
        self.remake(tag, &children)
    }

    pub fn import_all<'t>(
        &mut self,
        values: &[Value],
        types: impl IntoIterator<Item = &'t Type>,
    ) -> Terms {
        values.iter().zip(types).map(|(value, ty)| self.import(value, ty)).collect()
    }

    /// A ground term of another store.
    pub fn copy(&mut self, other: &Store, term: Term) -> Term {
        if let Some(text) = other.text(term) {
            return self.name(other.atom(term), text);
        } else if term.kind() != Kind::Node {
            return term;
        }
        self.tick(4);
        let (tag, children) = other.view(term);
        let children: Terms = children.iter().map(|&child| self.copy(other, child)).collect();
        self.remake(tag, &children)
    }

    fn constructor(&self, ty: &Type, tag: u32) -> Ctor {
        match ty {
            Type::Data(data) => Ctor::Data(*data, tag),
            _ => self.calculus.constructors(ty)[tag as usize],
        }
    }

    /// The value of a ground term with no invented name.
    pub fn export(&self, term: Term, ty: &Type) -> Value {
        self.export_avoiding(term, ty, &[])
    }

    /// The value of a ground term. Its invented names get texts that none of `taken` has.
    pub fn export_avoiding(&self, term: Term, ty: &Type, taken: &[Term]) -> Value {
        let (tag, children) = self.view(term);
        let parts = || {
            let types = field_types(self.calculus, ty, tag, children.len());
            children.iter().zip(types).map(|(&child, ty)| self.export_avoiding(child, ty, taken))
        };
        match ty {
            Type::Nat => Value::Nat(self.number(term)),
            Type::Atom(_) => Value::Atom(self.spelling(term, taken)),
            Type::Abstract(_) => Value::Atom("_".into()),
            Type::List(member) => Value::List(
                self.members(term)
                    .iter()
                    .map(|&it| self.export_avoiding(it, member, taken))
                    .collect(),
            ),
            Type::Set(_) => Value::Set(parts().collect()),
            Type::Map(..) => {
                Value::Map(parts().step_by(2).zip(parts().skip(1).step_by(2)).collect())
            }
            _ => Value::Make(self.constructor(ty, tag), parts().collect()),
        }
    }

    /// The values of the children of `tuple`.
    pub fn export_all<'t>(
        &self,
        tuple: Term,
        types: impl IntoIterator<Item = &'t Type>,
    ) -> Vec<Value> {
        self.children(tuple).iter().zip(types).map(|(&term, ty)| self.export(term, ty)).collect()
    }

    /// A template with no invented name as an expression, with variable `first + i` for placeholder
    /// `i`.
    pub fn express(&self, term: Term, ty: &Type, first: usize, span: Span) -> Expr {
        let node = |kind| Expr { kind, ty: ty.clone(), span };
        if term.kind() == Kind::Placeholder {
            return node(ExprKind::Var(VarId((first + term.payload()) as u32)));
        } else if !self.has_placeholder(term) {
            return self.export(term, ty).to_expr(self.calculus, ty, span);
        }
        let (tag, children) = self.view(term);
        if matches!(ty, Type::Data(data) if self.calculus.binds_alpha(Ctor::Data(*data, tag))) {
            return self.express_binder(term, ty, first, span);
        }
        let types = match tag {
            tag::PLUS => [ty, ty].into_iter().collect(),
            _ => field_types(self.calculus, ty, tag, children.len()),
        };
        let mut parts: Vec<Expr> =
            children.iter().zip(types).map(|(&it, ty)| self.express(it, ty, first, span)).collect();
        match tag {
            tag::PLUS => {
                parts.reverse();
                node(ExprKind::Prim(Prim::Add, parts))
            }
            tag::MAP => {
                let mut map = node(ExprKind::Prim(Prim::MapEmpty, Vec::new()));
                let mut parts = parts.into_iter();
                while let (Some(key), Some(value)) = (parts.next(), parts.next()) {
                    map = node(ExprKind::Prim(Prim::MapInsert, vec![map, key, value]));
                }
                map
            }
            _ => node(ExprKind::Make(self.constructor(ty, tag), parts)),
        }
    }

    /// The same for a nameless constructor. Only a value can be given bound names, so each part
    /// that is no value is a marked name meanwhile.
    fn express_binder(&self, term: Term, ty: &Type, first: usize, span: Span) -> Expr {
        fn put_back(expr: &mut Expr, parts: &[Expr]) {
            let marked =
                if let ExprKind::Atom(text) = &expr.kind { text.strip_prefix('\0') } else { None };
            match marked.and_then(|it| parts.get(it.parse::<usize>().ok()?)) {
                Some(part) => *expr = part.clone(),
                None => expr.children_mut().into_iter().for_each(|it| put_back(it, parts)),
            }
        }
        let mut parts = Vec::new();
        let mut mark = |part: Term, ty: &Type| {
            parts.push(self.express(part, ty, first, span));
            Value::Atom(format!("\0{}", parts.len() - 1))
        };
        let mut expr = self.marked(term, ty, &mut mark).to_expr(self.calculus, ty, span);
        put_back(&mut expr, &parts);
        expr
    }

    fn marked(&self, term: Term, ty: &Type, mark: &mut dyn FnMut(Term, &Type) -> Value) -> Value {
        let (tag, children) = self.view(term);
        if term.kind() == Kind::Placeholder
            || self.has_placeholder(term) && matches!(ty, Type::Nat | Type::Map(..))
        {
            return mark(term, ty);
        } else if !self.has_placeholder(term) {
            return self.export(term, ty);
        }
        let typed = children.iter().zip(field_types(self.calculus, ty, tag, 0));
        Value::Make(
            self.constructor(ty, tag),
            typed.map(|(&it, ty)| self.marked(it, ty, mark)).collect(),
        )
    }

    /// A variable for each of `unknowns`, for the expressions that [`Store::express`] gives.
    pub fn variables_for(&self, unknowns: &[Term]) -> Vec<Variable> {
        let variable = |(index, &unknown): (usize, &Term)| Variable {
            name: format!("_{}", index + 1),
            ty: self.unknown(unknown).ty.clone(),
        };
        unknowns.iter().enumerate().map(variable).collect()
    }

    /// Pays for [`Store::express`] on `term`.
    pub fn pay_for_expression(&mut self, term: Term) -> Run<()> {
        self.pay_for_export(self.size(term) as usize, EXPR_BYTES)
    }

    /// Pays for [`Store::export_all`] on `tuple`, and for a node to hold the values.
    pub fn pay_for_values(&mut self, tuple: Term) -> Run<()> {
        let nodes: usize = self.children(tuple).iter().map(|&it| self.size(it) as usize).sum();
        self.pay_for_export(2 + nodes, VALUE_BYTES)
    }

    /// The smallest value of a type.
    pub fn smallest(&mut self, ty: &Type) -> Run<Term> {
        let size = self.types.least_size(ty);
        if size > MAX_SIZE {
            return Err(Limit::Size);
        }
        self.spend(size as usize)?;
        Ok(self.build_smallest(ty))
    }

    fn build_smallest(&mut self, ty: &Type) -> Term {
        match ty {
            Type::Nat => self.nat(0),
            Type::Atom(atom) => self.standard_name(*atom, 0),
            Type::Abstract(_) => Term::NIL,
            Type::Set(_) => Term::constant(tag::SET),
            Type::Map(..) => Term::constant(tag::MAP),
            _ => {
                let tag = self.types.constructors(ty)[0].0;
                let types = field_types(self.calculus, ty, tag, 0);
                let fields: Terms = types.into_iter().map(|ty| self.build_smallest(ty)).collect();
                self.make(tag, &fields)
            }
        }
    }

    /// Binds each unknown in `term`, which nothing constrains, to the smallest value of its type.
    pub fn smallest_instance(&mut self, term: Term) -> Run<Term> {
        let mut unknowns = Terms::new();
        self.generalize(term, &mut unknowns)?;
        for unknown in unknowns {
            let value = self.smallest(self.unknown(unknown).ty)?;
            self.bind(unknown, value);
        }
        self.ground(term)
    }
}
