//! Types, and the alternatives of grammars.

use super::Typesetter;
use super::phrase::{Phrase, Role, Target, say};
use super::term::Term;
use crate::ir::{
    Ctor, DataOrigin, Field, FnId, Frame, Item, ItemId, JudgmentId, Shape, Type, VarId, Variable,
};

impl Typesetter<'_> {
    /// The name of a type, a subset, a context or a rule.
    pub fn sort(&self, target: Target, name: &str) -> Phrase {
        Phrase::form(target, Phrase::token(Role::Sort, name), Vec::new())
    }

    /// A type. A map goes by its alias if it has just one, as a heap or an environment has.
    pub fn ty(&self, ty: &Type) -> Phrase {
        let is_map = matches!(ty, Type::Map(..));
        let outline = if is_map { &self.calculus.outline[..] } else { &[] };
        let mut aliases = outline.iter().enumerate().filter_map(|(index, item)| match item {
            Item::Alias(info, named)
                if named == ty && !self.calculus.generics.aliases.contains_key(&info.name) =>
            {
                Some(self.sort(Target::Alias(index), &info.name))
            }
            _ => None,
        });
        aliases.next().filter(|_| aliases.next().is_none()).unwrap_or_else(|| self.spelled_out(ty))
    }

    /// A type, not by an alias.
    pub fn spelled_out(&self, ty: &Type) -> Phrase {
        let (name, arguments) = self.calculus.written_parts(ty);
        let is_applied = !arguments.is_empty();
        let arguments = arguments.into_iter().map(|it| self.ty(it));
        match ty {
            Type::Atom(id) => self.sort(Target::Atom(*id), &name),
            Type::Abstract(id) => self.sort(Target::Abstract(*id), &name),
            Type::Data(id) if !is_applied => match self.calculus[*id].origin {
                DataOrigin::Context(context) => self.sort(Target::Context(context), &name),
                _ => self.sort(Target::Data(*id), &name),
            },
            Type::Bool | Type::Nat => Phrase::token(Role::Sort, name),
            Type::Tuple(_) => say("(").list(arguments, ", ").say(")").grouped(),
            _ => {
                let head = match ty {
                    Type::Data(id) => self.sort(Target::Data(*id), &name),
                    _ => Phrase::token(Role::Sort, name),
                };
                let (open, close) = self.pick(("<", ">"), ("⟨", "⟩"));
                head.say(open).list(arguments, ", ").say(close).grouped()
            }
        }
    }

    /// A constructor of `ty` with the types of its fields, as an alternative of a grammar.
    pub fn production(&self, ctor: Ctor, ty: &Type) -> Phrase {
        let Some(constructor) = self.calculus.constructor(ctor) else { return self.ty(ty) };
        let field = |field: &Field| match &field.name {
            Some(name) if constructor.show.is_none() && !self.is_dsl() => {
                Term::closed(Phrase::token(Role::Function, name).say(": ").then(self.ty(&field.ty)))
            }
            _ => self.any(&field.ty),
        };
        self.constructor_term(ctor, constructor.fields.iter().map(field).collect()).phrase
    }

    /// A judgment at its own parameters.
    pub fn judgment_form(&self, id: JudgmentId) -> Phrase {
        self.judgment_term(id, parameters(&self.calculus[id].parameters)).phrase
    }

    /// A function at its own parameters.
    pub fn function_form(&self, id: FnId) -> Phrase {
        let function = &self.calculus[id];
        let frame = Frame { variables: function.parameters().to_vec(), span: function.info.span };
        let arguments = (0..function.arity).map(|index| frame.var(VarId(index as u32))).collect();
        Typesetter::new(self.calculus, self.style, &frame.variables)
            .expr(&self.calculus.call(id, arguments, frame.span))
    }

    /// `name: Type`.
    pub fn declaration(&self, variable: &Variable) -> Phrase {
        Phrase::token(Role::Variable, &variable.name)
            .say(": ")
            .then(self.ty(&variable.ty))
            .grouped()
    }

    /// `Type × Type → Type`.
    pub fn signature(&self, id: FnId) -> Phrase {
        let function = &self.calculus[id];
        let inputs = self.parameter_types(ItemId::Function(id), function.parameters());
        let arrow = if inputs.is_empty() { "" } else { " → " };
        say("").list(inputs, " × ").say(arrow).then(self.ty(&function.result))
    }

    /// Any value of `ty`.
    fn any(&self, ty: &Type) -> Term {
        let members = ty.element().map(|member| match ty {
            Type::Map(key, value) => {
                say("(").then(self.ty(key)).say(" ↦ ").then(self.ty(value)).say(")")
            }
            _ => self.ty(&member),
        });
        let members = members.map(|it| vec![self.run(Some(Term::closed(it)))]);
        Term { members, ..Term::closed(self.ty(ty)) }
    }

    pub(super) fn shape_term(&self, shape: &Shape, ty: &Type) -> Term {
        match shape {
            Shape::Any if self.is_dsl() => Term::wildcard(),
            Shape::Any => self.any(ty),
            Shape::Hole => Term::closed(say(self.pick("hole", "□"))),
            Shape::Subset(id) => {
                Term::closed(self.sort(Target::Subset(*id), &self.calculus[*id].info.name))
            }
            Shape::Context(id) => {
                Term::closed(self.sort(Target::Context(*id), &self.calculus[*id].info.name))
            }
            Shape::Ctor(Ctor::Nil | Ctor::Cons, _) | Shape::All(_) | Shape::Append(..) => {
                self.list_of(self.shape_members(shape, ty))
            }
            Shape::Ctor(ctor, fields) => {
                let typed = fields.iter().zip(self.calculus.field_types(*ctor, ty));
                self.constructor_term(
                    *ctor,
                    typed.map(|(it, ty)| self.shape_term(it, &ty)).collect(),
                )
            }
        }
    }

    fn shape_members(&self, shape: &Shape, ty: &Type) -> Vec<Term> {
        let member = |shape| self.shape_term(shape, &ty.element().unwrap_or(Type::Bool));
        match shape {
            Shape::Ctor(Ctor::Nil, _) => Vec::new(),
            Shape::Ctor(Ctor::Cons, fields) => {
                [vec![member(&fields[0])], self.shape_members(&fields[1], ty)].concat()
            }
            Shape::Append(front, back) => {
                [self.shape_members(front, ty), self.shape_members(back, ty)].concat()
            }
            Shape::Any => vec![self.run((!self.is_dsl()).then(|| member(shape)))],
            Shape::All(each) => vec![self.run(Some(member(each)))],
            _ => vec![self.run(Some(self.shape_term(shape, ty)))],
        }
    }
}

fn parameters(variables: &[Variable]) -> Vec<Term> {
    variables.iter().map(|it| Term::closed(Phrase::token(Role::Variable, &it.name))).collect()
}
