//! The operations on lists, each by recursion at one type.

use super::{Key, Lowering, Signature};
use crate::ir::{Ctor, Expr, ExprKind, FnId, FnOrigin, Frame, ListOp, Pattern, Prim, Type};

/// `match list { [] => empty, [head, ..tail] => step(head, tail) }`.
pub(super) fn recurse(
    frame: &mut Frame,
    list: Expr,
    empty: Expr,
    step: impl FnOnce(&mut Frame, Expr, Expr) -> Expr,
) -> Expr {
    let head = frame.declare_unique("first", &member_type(&list.ty));
    let tail = frame.declare_unique("rest", &list.ty);
    let otherwise = step(frame, frame.var(head), frame.var(tail));
    list.matching(vec![
        (Pattern::flat(Ctor::Nil, &[]), empty),
        (Pattern::flat(Ctor::Cons, &[head, tail]), otherwise),
    ])
}

/// `match pair { (key, value) => body(key, value) }`.
pub(super) fn unpair(frame: &mut Frame, pair: Expr, body: impl FnOnce(Expr, Expr) -> Expr) -> Expr {
    let (key, value) = pair_types(&pair.ty);
    let (key, value) = (frame.declare_unique("key", &key), frame.declare_unique("value", &value));
    let body = body(frame.var(key), frame.var(value));
    pair.matching(vec![(Pattern::flat(Ctor::Tuple, &[key, value]), body)])
}

pub(super) fn member_type(list: &Type) -> Type {
    list.element().unwrap_or_else(|| list.clone())
}

fn pair_types(pair: &Type) -> (Type, Type) {
    match pair.arguments()[..] {
        [key, value] => (key.clone(), value.clone()),
        _ => (pair.clone(), pair.clone()),
    }
}

impl Lowering {
    /// `op(args)`; the first argument is a list.
    pub fn list(&mut self, op: ListOp, args: Vec<Expr>) -> Expr {
        let function = self.list_function(op, &args);
        self.call(function, args)
    }

    /// `[..front, ..back]`, with no call if either is plainly empty.
    pub fn append(&mut self, front: Expr, back: Expr) -> Expr {
        let is_empty = |list: &Expr| matches!(list.kind, ExprKind::Make(Ctor::Nil, _));
        match (is_empty(&front), is_empty(&back)) {
            (true, _) => back,
            (_, true) => front,
            _ => self.list(ListOp::Append, vec![front, back]),
        }
    }

    /// All of `lists`, one after another; `empty` if there are none.
    pub fn concat(&mut self, lists: Vec<Expr>, empty: Expr) -> Expr {
        lists.into_iter().rfold(empty, |back, front| self.append(front, back))
    }

    /// The members of a list, a set or a map, as a list.
    pub fn members(collection: Expr) -> Expr {
        if matches!(collection.ty, Type::List(_)) {
            return collection;
        }
        let (ty, span) = (member_type(&collection.ty).list(), collection.span);
        Expr::prim(Prim::Elements, vec![collection], &ty, span)
    }

    fn list_function(&mut self, op: ListOp, args: &[Expr]) -> FnId {
        let types: Vec<Type> = args.iter().map(|arg| arg.ty.clone()).collect();
        let key = Key::List(op, types.clone());
        if let Some(known) = self.known(&key) {
            return known;
        }
        let (list, member) = (types[0].clone(), member_type(&types[0]));
        let (key_type, value_type) = pair_types(&member);
        let (name, second, result) = match op {
            ListOp::Append => ("append", "back", list),
            ListOp::Len => ("length", "", Type::Nat),
            ListOp::Contains => ("contains", "member", Type::Bool),
            ListOp::Get => ("get", "index", member.option()),
            ListOp::Reverse => ("reverse", "", list),
            ListOp::Remove => ("remove", "member", list),
            ListOp::Zip => ("zip", "others", member.pair(&member_type(&types[1])).list()),
            ListOp::Lookup => ("lookup", "wanted", value_type.option()),
            ListOp::ToSet => ("to_set", "", member.set()),
            ListOp::ToMap => ("to_map", "", Type::Map(key_type.into(), value_type.into())),
        };
        let named_for = if op == ListOp::Zip { member_type(&result) } else { member };
        let signature = Signature {
            name: format!("{name}_{}", self.slug(&named_for)),
            parameters: ["items", second].into_iter().zip(types).collect(),
            result,
            origin: FnOrigin::List(op),
            span: args[0].span,
        };
        if args.len() == 1 {
            self.define(key, signature, |this, id, frame, [list]| this.unary(op, id, frame, list))
        } else {
            self.define(key, signature, |this, id, frame, both| this.binary(op, id, frame, both))
        }
    }

    fn unary(&mut self, op: ListOp, id: FnId, frame: &mut Frame, list: Expr) -> Expr {
        let (ty, span) = (self.calculus[id].result.clone(), frame.span);
        let number = |value: u64| Expr { kind: ExprKind::Nat(value), ty: Type::Nat, span };
        let prim = |prim: Prim, args: Vec<Expr>| Expr::prim(prim, args, &ty, span);
        let empty = match op {
            ListOp::Len => number(0),
            ListOp::ToSet => prim(Prim::SetEmpty, vec![]),
            ListOp::ToMap => prim(Prim::MapEmpty, vec![]),
            _ => Expr::make(Ctor::Nil, vec![], &ty, span),
        };
        recurse(frame, list, empty.clone(), |frame, head, tail| {
            let rest = self.call(id, vec![tail]);
            match op {
                ListOp::Len => prim(Prim::Add, vec![number(1), rest]),
                ListOp::ToSet => prim(Prim::SetInsert, vec![rest, head]),
                ListOp::ToMap => {
                    unpair(frame, head, |key, value| prim(Prim::MapInsert, vec![rest, key, value]))
                }
                _ => self.append(rest, head.cons(empty)),
            }
        })
    }

    fn binary(&mut self, op: ListOp, id: FnId, frame: &mut Frame, both: [Expr; 2]) -> Expr {
        let [list, other] = both;
        let constant = |ctor: Ctor| Expr::make(ctor, vec![], &self.calculus[id].result, list.span);
        let empty = match op {
            ListOp::Append => other.clone(),
            ListOp::Contains => constant(Ctor::False),
            ListOp::Get | ListOp::Lookup => constant(Ctor::None),
            _ => constant(Ctor::Nil),
        };
        recurse(frame, list, empty.clone(), |frame, head, tail| {
            let again = |other: Expr| self.call(id, vec![tail.clone(), other]);
            let rest = again(other.clone());
            match op {
                ListOp::Contains => head.test(Prim::Equal, other).test(Prim::Or, rest),
                ListOp::Remove => {
                    head.clone().test(Prim::Equal, other).choose(rest.clone(), head.cons(rest))
                }
                ListOp::Lookup => unpair(frame, head, |key, value| {
                    key.test(Prim::Equal, other).choose(value.some(), rest)
                }),
                ListOp::Get => {
                    let (var, before) = frame.bind("before", &Type::Nat);
                    other.matching(vec![
                        (Pattern::flat(Ctor::Zero, &[]), head.some()),
                        (Pattern::flat(Ctor::Succ, &[var]), again(before)),
                    ])
                }
                ListOp::Zip => recurse(frame, other, empty, |_, partner, others| {
                    head.pair(partner).cons(again(others))
                }),
                _ => head.cons(rest),
            }
        })
    }
}
