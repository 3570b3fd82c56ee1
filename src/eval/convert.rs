//! Between terms and the values and expressions of the core.

use super::machine::{Machine, Run};
use super::names::spelling;
use super::outcome::{Derivation, Limit};
use super::program::Literals;
use super::shapes::field_types;
use super::store::MAX_SIZE;
use super::term::{Kind, Term, Terms, tag, tag_of};
use obligato_core::ir::{AtomId, Ctor, Expr, ExprKind, Prim, Type, Value, VarId};
use obligato_core::source::Span;

/// About the bytes of one node of a [`Value`], and of an [`Expr`].
const VALUE_BYTES: usize = 64;
const EXPR_BYTES: usize = 160;

impl<'p> Machine<'p> {
    pub fn import(&mut self, value: &Value, ty: &Type) -> Term {
        let (tag, parts): (u32, Vec<&Value>) = match (value, ty) {
            (Value::Nat(number), _) => return self.store.nat(*number),
            (Value::Atom(text), Type::Atom(atom)) => return self.store.name(*atom, text),
            (Value::Atom(text), _) => return self.store.name(AtomId(0), text),
            (Value::List(members), _) => {
                let members: Terms =
                    members.iter().map(|it| self.import(it, ty.arguments()[0])).collect();
                return self.store.list(&members, Term::NIL);
            }
            (Value::Make(ctor, fields), _) => (tag_of(*ctor), fields.iter().collect()),
            (Value::Set(members), _) => (tag::SET, members.iter().collect()),
            (Value::Map(entries), _) => {
                (tag::MAP, entries.iter().flat_map(|(key, value)| [key, value]).collect())
            }
        };
        let types = field_types(self.program.calculus, ty, tag, parts.len());
        let children: Terms =
            parts.into_iter().zip(types).map(|(part, ty)| self.import(part, ty)).collect();
        self.store.remake(tag, &children)
    }

    pub fn import_all<'t>(
        &mut self,
        values: &[Value],
        types: impl IntoIterator<Item = &'t Type>,
    ) -> Terms {
        values.iter().zip(types).map(|(value, ty)| self.import(value, ty)).collect()
    }

    /// A ground term of another machine.
    pub fn copy(&mut self, other: &Machine, term: Term) -> Term {
        if let Some(text) = other.store.text(term) {
            return self.store.name(other.store.atom(term), text);
        } else if term.kind() != Kind::Node {
            return term;
        }
        self.store.meter.tick(4);
        let (tag, children) = other.store.view(term);
        let children: Terms = children.iter().map(|&child| self.copy(other, child)).collect();
        self.store.remake(tag, &children)
    }

    /// How to write a name. An invented one is written unlike any that is `taken`.
    fn spelt(&self, name: Term, taken: &[Term]) -> String {
        if let Some(text) = self.store.text(name) {
            return text.to_owned();
        }
        self.store.meter.charge((1 + name.invented_index()) * (1 + taken.len() / 4));
        let atom = self.store.atom(name);
        let is_free = |text: &String| {
            taken.iter().all(|&it| self.store.atom(it) != atom || self.store.text(it) != Some(text))
        };
        let spellings = (0..).map(|index| spelling(self.program, atom, index));
        spellings.filter(is_free).nth(name.invented_index()).unwrap_or_default()
    }

    /// A ground or frozen term with an ordinary name for each invented one, which is neither in
    /// the term nor among `literals`.
    pub fn spell_out(&mut self, term: Term, literals: &Literals) -> Term {
        let mut taken = Terms::new();
        self.gather_names(term, &mut taken);
        self.gather_literals(literals, &mut taken);
        let invented = self.new_names(term, &[]);
        let spelt =
            |name: Term| (name, self.store.name(self.store.atom(name), &self.spelt(name, &taken)));
        let renaming: Vec<_> = invented.into_iter().map(spelt).collect();
        self.rename(term, &renaming)
    }

    fn constructor(&self, ty: &Type, tag: u32) -> Ctor {
        match ty {
            Type::Data(data) => Ctor::Data(*data, tag),
            _ => self.program.calculus.constructors(ty)[tag as usize],
        }
    }

    /// The value of a ground term with no invented name.
    pub fn export(&self, term: Term, ty: &Type) -> Value {
        self.export_avoiding(term, ty, &[])
    }

    /// The value of a ground term whose ordinary names are all `taken`, or have primes.
    pub(super) fn export_avoiding(&self, term: Term, ty: &Type, taken: &[Term]) -> Value {
        let (tag, children) = self.store.view(term);
        let parts = || {
            let types = field_types(self.program.calculus, ty, tag, children.len());
            children.iter().zip(types).map(|(&child, ty)| self.export_avoiding(child, ty, taken))
        };
        match ty {
            Type::Nat => Value::Nat(self.store.number(term)),
            Type::Atom(_) => Value::Atom(self.spelt(term, taken)),
            Type::Abstract(_) => Value::Atom("_".into()),
            Type::List(member) => Value::List(
                self.store
                    .members(term)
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
        self.store
            .children(tuple)
            .iter()
            .zip(types)
            .map(|(&term, ty)| self.export(term, ty))
            .collect()
    }

    /// A frozen term with no invented name, with the variable `first + i` for its hole `i`.
    pub(super) fn express(&self, term: Term, ty: &Type, first: usize, span: Span) -> Expr {
        let node = |kind| Expr { kind, ty: ty.clone(), span };
        if term.kind() == Kind::Hole {
            return node(ExprKind::Var(VarId((first + term.payload()) as u32)));
        } else if !self.store.has_hole(term) {
            return self.export(term, ty).to_expr(self.program.calculus, ty, span);
        }
        let (tag, children) = self.store.view(term);
        let types = match tag {
            tag::PLUS => [ty, ty].into_iter().collect(),
            _ => field_types(self.program.calculus, ty, tag, children.len()),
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

    /// Pays for writing `term` out as a tree of expressions, in which nothing is shared.
    pub(super) fn pay_for_expression(&mut self, term: Term) -> Run<()> {
        self.pay_for_export(self.store.size(term) as usize, EXPR_BYTES)
    }

    fn pay_for_export(&mut self, nodes: usize, bytes: usize) -> Run<()> {
        self.exported += nodes * bytes;
        self.check_memory(0)?;
        self.spend(nodes)
    }

    /// The derivations in a ground list of proofs, in the order in which they were made.
    pub(super) fn derivations(&mut self, proofs: Term) -> Run<Vec<Derivation>> {
        let proofs = self.store.members(proofs);
        let derivation = |&proof: &Term| {
            let rule = self.program.rule_id(self.store.view(proof).0 as usize);
            let types = self.program.calculus[rule.judgment].parameters.iter().map(|it| &it.ty);
            let (args, premises) = (self.store.child(proof, 0), self.store.child(proof, 1));
            let sizes = self.store.children(args).iter().map(|&it| self.store.size(it) as usize);
            self.pay_for_export(2 + sizes.sum::<usize>(), VALUE_BYTES)?;
            let arguments = self.export_all(args, types);
            Ok(Derivation { rule, arguments, premises: self.derivations(premises)? })
        };
        proofs.iter().rev().map(derivation).collect()
    }

    /// The smallest value of a type.
    pub fn smallest_term(&mut self, ty: &Type) -> Run<Term> {
        let size = self.program.shapes().least_size(ty);
        if size > MAX_SIZE {
            return Err(Limit::Size);
        }
        self.spend(size as usize)?;
        Ok(self.smallest(ty))
    }

    pub fn smallest(&mut self, ty: &Type) -> Term {
        match ty {
            Type::Nat => self.store.nat(0),
            Type::Atom(atom) => self.plain_name(*atom, 0),
            Type::Abstract(_) => Term::NIL,
            Type::Set(_) => Term::constant(tag::SET),
            Type::Map(..) => Term::constant(tag::MAP),
            _ => {
                let tag = self.program.shapes().constructors(ty)[0].0;
                let types = field_types(self.program.calculus, ty, tag, 0);
                let fields: Terms = types.into_iter().map(|ty| self.smallest(ty)).collect();
                self.store.make(tag, &fields)
            }
        }
    }

    /// Binds each unknown in `term`, which nothing constrains, to the smallest value of its type.
    pub(super) fn smallest_instance(&mut self, term: Term) -> Run<Term> {
        let mut unknowns = Terms::new();
        self.freeze(term, &mut unknowns)?;
        for unknown in unknowns {
            let value = self.smallest_term(self.unknowns[unknown.payload()].ty)?;
            self.bind(unknown, value);
        }
        self.ground(term)
    }
}
