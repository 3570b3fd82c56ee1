//! The built-in `size`.

use super::builtin::{arithmetic, number};
use super::{Key, Lowering, Signature, variable_name};
use crate::ir::{Builtin, Ctor, Expr, FnOrigin, Frame, ListOp, Pattern, Prim, Type};

impl Lowering {
    /// `size(value)`. That of a number is its magnitude, and that of a string, a set or a map its
    /// length. For the rest see [`Builtin::Size`].
    pub fn size(&mut self, value: Expr) -> Expr {
        let (ty, span) = (value.ty.clone(), value.span);
        match ty {
            Type::Nat => value,
            Type::Set(_) | Type::Map(..) => self.list(ListOp::Len, vec![Self::members(value)]),
            _ if self.calculus.is_string(&ty) => self.builtin(Builtin::StringLen, vec![value]),
            _ if self.calculus.is_int(&ty) => {
                let magnitude = self.builtin(Builtin::IntAbs, vec![value]);
                self.builtin(Builtin::IntToNat, vec![magnitude])
            }
            _ if self.has_nodes(&ty) => self.nodes(value),
            _ => number(0, span),
        }
    }

    /// Whether a value of `ty` counts inside another.
    pub(super) fn has_nodes(&self, ty: &Type) -> bool {
        matches!(ty, Type::Data(_) | Type::List(_) | Type::Option(_) | Type::Tuple(_))
            && !self.calculus.is_int(ty)
            && !self.calculus.is_string(ty)
    }

    fn nodes(&mut self, value: Expr) -> Expr {
        let ty = value.ty.clone();
        let parameter = variable_name(&self.calculus, &ty);
        let signature = Signature {
            name: format!("size_{}", self.slug(&ty)),
            parameters: vec![(&parameter, ty.clone())],
            result: Type::Nat,
            origin: FnOrigin::Builtin(Builtin::Size),
            span: value.span,
        };
        let key = Key::Builtin(Builtin::Size, vec![ty.clone()]);
        let function = self.define(key, signature, |this, _, frame, [subject]| {
            let ctors = this.calculus.constructors(&ty).into_iter();
            subject.matching(ctors.map(|ctor| this.nodes_arm(frame, ctor, &ty)).collect())
        });
        self.call(function, vec![value])
    }

    fn nodes_arm(&mut self, frame: &mut Frame, ctor: Ctor, ty: &Type) -> (Pattern, Expr) {
        let mut sum = number(u64::from(!matches!(ctor, Ctor::Nil | Ctor::None)), frame.span);
        let vars = self.declare_fields(frame, ctor, ty);
        for field in vars.iter().map(|&var| frame.var(var)) {
            if self.has_nodes(&field.ty) {
                sum = arithmetic(sum, Prim::Add, self.nodes(field));
            }
        }
        (Pattern::flat(ctor, &vars), sum)
    }
}
