//! A method with a closure becomes a recursive function of the list and of what the closure captures.

use super::lists::member_type;
use super::{Key, Lowering, Signature};
use crate::ir::{Ctor, Expr, FnId, FnOrigin, Frame, Loop, LoopKind, Pattern, Prim, Type, VarId};
use rustc_hash::FxHashMap;

/// A closure, in the variables of the frame where it was written.
pub struct Closure<'a> {
    pub frame: &'a Frame,
    pub member: VarId,
    /// Of a fold: its variable and its first value.
    pub accumulator: Option<(VarId, Expr)>,
    pub body: Expr,
}

impl Lowering {
    /// `list.kind(closure)`. Equal closures share a function, so that a lemma can speak of a loop
    /// in a definition. A new one is named for `owner`.
    pub fn iterate(&mut self, owner: &str, kind: LoopKind, list: Expr, it: Closure<'_>) -> Expr {
        let Closure { frame: outer, member, accumulator, mut body } = it;
        let (accumulator, start) = accumulator.unzip();
        let mut captured = body.free_variables();
        captured.retain(|&var| var != member && Some(var) != accumulator);

        let mut frame = Frame::new(body.span);
        frame.declare("items", &list.ty);
        let mut moved: FxHashMap<VarId, VarId> = FxHashMap::default();
        let mut bring = |var: VarId| {
            let old = &outer.variables[var.index()];
            *moved.entry(var).or_insert_with(|| frame.declare(&old.name, &old.ty))
        };
        for &var in accumulator.iter().chain(&captured) {
            bring(var);
        }
        let member = bring(member);
        let arity = member.index();
        body.renumber(&mut bring);

        let types = frame.variables[..arity].iter().map(|it| it.ty.clone()).collect();
        let key = Key::Loop(kind, types);
        let same = |id: &&FnId| match &self.calculus[**id].origin {
            FnOrigin::Loop(other) => other.body == body,
            _ => false,
        };
        let known = self.generated.get(&key).and_then(|ids| ids.iter().find(same)).copied();
        let function = known.unwrap_or_else(|| {
            self.new_loop(
                owner,
                key,
                frame,
                arity,
                Loop { kind, member, body, ends_in_place: false },
            )
        });
        let captured = captured.into_iter().map(|var| outer.var(var));
        self.call(function, [list].into_iter().chain(start).chain(captured).collect())
    }

    fn new_loop(&mut self, owner: &str, key: Key, inner: Frame, arity: usize, it: Loop) -> FnId {
        let list = inner.var(VarId(0));
        let (name, result) = match it.kind {
            LoopKind::All => ("all", Type::Bool),
            LoopKind::Any => ("any", Type::Bool),
            LoopKind::Map => ("map", it.body.ty.list()),
            LoopKind::Filter => ("filter", list.ty.clone()),
            LoopKind::FlatMap => ("flat_map", it.body.ty.clone()),
            LoopKind::Fold => ("fold", it.body.ty.clone()),
        };
        let parameters = &inner.variables[..arity];
        let signature = Signature {
            name: format!("{owner}_{name}"),
            parameters: parameters.iter().map(|it| (it.name.as_str(), it.ty.clone())).collect(),
            result: result.clone(),
            origin: FnOrigin::Loop(Box::new(it.clone())),
            span: inner.span,
        };
        let id = self.declare(Some(key), signature);
        self.fill(id, |this, frame| {
            *frame = inner;
            let Loop { kind, member, body, .. } = it;
            let tail = frame.declare_unique("rest", &list.ty);
            let mut args: Vec<Expr> = (0..arity).map(|at| frame.var(VarId(at as u32))).collect();
            args[0] = frame.var(tail);
            let empty = match kind {
                LoopKind::All | LoopKind::Any => Expr::truth(kind == LoopKind::All, frame.span),
                LoopKind::Fold => std::mem::replace(&mut args[1], body.clone()),
                _ => Expr::nil(&member_type(&result), frame.span),
            };
            let rest = this.call(id, args);
            let step = match kind {
                LoopKind::All => body.test(Prim::And, rest),
                LoopKind::Any => body.test(Prim::Or, rest),
                LoopKind::Map => body.cons(rest),
                LoopKind::Filter => body.choose(frame.var(member).cons(rest.clone()), rest),
                LoopKind::FlatMap => this.append(body, rest),
                LoopKind::Fold => rest,
            };
            list.matching(vec![
                (Pattern::flat(Ctor::Nil, &[]), empty),
                (Pattern::flat(Ctor::Cons, &[member, tail]), step),
            ])
        });
        id
    }
}
