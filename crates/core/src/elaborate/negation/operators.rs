//! The usage of each operator's result, given those of its operands.

use super::usage::{Condition, Usage, Variables, all, any, asserting, mentioned, negating};
use crate::ir::{Ctor, Expr, ExprKind, Prim, Type};
use std::rc::Rc;

/// `&&` of `parts` if it is a `conjunction`, or else `||`.
pub fn connective(conjunction: bool, parts: &[Rc<Usage>]) -> Usage {
    let each = |wanted: bool| parts.iter().map(move |it| it.truth(wanted));
    let test = match conjunction {
        true => Usage::test(mentioned(parts), all(each(true)), any(each(false))),
        false => Usage::test(mentioned(parts), any(each(true)), all(each(false))),
    };
    Usage { value: all(parts.iter().map(|it| it.value.clone())), ..test }
}

pub fn negation(test: &Usage) -> Usage {
    Usage::test(test.mentions.clone(), test.truth(false), test.truth(true))
}

/// A `body` for all or for some members of `lists`.
pub fn quantified(lists: &[Rc<Usage>], body: &Usage) -> Usage {
    // The variables of the other lists occur through their members.
    let opaque: Vec<Rc<Usage>> = lists.iter().filter(|it| it.member.is_none()).cloned().collect();
    let holds = all(opaque.iter().map(|it| it.value.clone()).chain([body.truth(true)]));
    let fails = all([negating(&mentioned(&opaque)), body.truth(false)]);
    // A list may be empty, so neither result is impossible.
    let possible = |it: Condition| Some(it.unwrap_or_default());
    let value = all(opaque.iter().map(|it| it.value.clone()).chain([body.value.clone()]));
    let mentions = &mentioned(lists) | &body.mentions;
    Usage { value, ..Usage::test(mentions, possible(holds), possible(fails)) }
}

pub fn member_of(list: &Rc<Usage>, ty: &Type) -> Rc<Usage> {
    let ty = ty.element().unwrap_or(Type::Nat);
    list.member.clone().unwrap_or_else(|| Usage::opaque(std::slice::from_ref(list), &ty).into())
}

/// A search that gives `absent` or `present`: to find nothing negates what is `sought`.
pub fn search(whole: Usage, sought: &Variables, absent: Ctor, present: Ctor) -> Usage {
    let others = asserting(&(&whole.mentions - sought));
    let heads =
        [(Some(absent), all([negating(sought), others])), (Some(present), whole.value.clone())];
    Usage { heads: heads.into(), ..whole }
}

/// `ctor(fields)`.
pub fn made(ctor: Ctor, fields: Vec<Rc<Usage>>) -> Usage {
    let value = all(fields.iter().map(|it| it.value.clone()));
    let member = match (ctor, &fields[..]) {
        (Ctor::Cons, [first, rest]) if rest.is_constant => Some(first.clone()),
        (Ctor::Cons, [first, rest]) => rest.member.clone().map(|other| {
            let both = [first.clone(), other];
            Usage::choice(mentioned(&both), &both.map(|it| (all([]), it))).into()
        }),
        _ => None,
    };
    Usage {
        mentions: mentioned(&fields),
        heads: [(Some(ctor), value.clone())].into(),
        value,
        is_constant: fields.is_empty(),
        fields: if matches!(ctor, Ctor::Tuple | Ctor::Some) { fields } else { Vec::new() },
        member,
    }
}

pub fn primitive(prim: Prim, written: &[Expr], args: &[Rc<Usage>], ty: &Type) -> Usage {
    let whole = Usage::opaque(args, ty);
    let number = |at: usize| match written[at].kind {
        ExprKind::Nat(number) => Some(number),
        _ => None,
    };
    let is_zero = |count: &Usage| {
        Usage::test(count.mentions.clone(), count.is(Ctor::Zero), count.is(Ctor::Succ))
    };
    match (prim, args) {
        (Prim::Not, [test]) => negation(test),
        (Prim::And | Prim::Or, _) => connective(prim == Prim::And, args),
        (Prim::SetEmpty | Prim::MapEmpty, _) => made(Ctor::Nil, Vec::new()),
        (Prim::Elements, [collection]) => Usage::clone(collection),
        (Prim::MapGet, [_, key]) => search(whole, &key.mentions, Ctor::None, Ctor::Some),
        (Prim::SetIntersection, _) => search(whole, &mentioned(args), Ctor::Nil, Ctor::Cons),
        // A count that is compared with 0 or 1 may say that a search found nothing.
        (Prim::Less | Prim::LessEqual, [low, high]) => {
            let (least, most) = if prim == Prim::Less { (0, 1) } else { (1, 0) };
            match (number(0), number(1)) {
                (None, Some(it)) if it == most && !low.heads.contains_key(&None) => is_zero(low),
                (Some(it), None) if it == least && !high.heads.contains_key(&None) => {
                    negation(&is_zero(high))
                }
                _ => whole,
            }
        }
        _ => whole,
    }
}
