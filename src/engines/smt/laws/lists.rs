//! What the built-in operations do to the length and the members of a list, and to sizes.

use super::law::{Draft, Library, formula};
use obligato_core::ir::{
    Builtin, Ctor, Expr, FnId, FnOrigin, FormulaKind, ListOp, LoopKind, Prim, Type,
};

pub fn add(library: &mut Library, id: FnId) {
    let FnOrigin::Builtin(builtin) = library.calculus[id].origin else { return };
    match builtin {
        Builtin::Take | Builtin::Drop | Builtin::Update | Builtin::Range => {
            length(library, id, builtin);
            entries(library, id, builtin);
            members(library, id, builtin);
        }
        Builtin::Size => library.add(id, "a list is larger than its members", |law| {
            let (size, arguments) = law.any_call(id);
            let Type::List(ty) = &arguments[0].ty else { return None };
            let (var, member) = law.bound("member", ty);
            let smaller = law.apply(is(Builtin::Size), &[&member])?.test(Prim::Less, size.clone());
            law.on(&[&size]);
            Some(formula(FormulaKind::Each(
                vec![(var, arguments[0].clone())],
                smaller.holds().into(),
            )))
        }),
        Builtin::Concat => library.add(id, "length", |law| {
            let (whole, parts) = law.any_call(id);
            law.on(&[&whole]);
            let length = |it| law.apply(is(Builtin::StringLen), &[it]);
            Some(length(&whole)?.equals(arithmetic(
                Prim::Add,
                &length(&parts[0])?,
                &length(&parts[1])?,
            )))
        }),
        _ => {}
    }
    if builtin == Builtin::Take {
        library.add(id, "with what it leaves", |law| {
            let (front, arguments) = law.any_call(id);
            let back = law.apply(is(Builtin::Drop), &[&arguments[0], &arguments[1]])?;
            law.on(&[&front, &back]);
            Some(list(law, ListOp::Append, &[&front, &back])?.equals(arguments[0].clone()))
        });
    }
}

/// That leaving members out makes no list longer, which is why many a recursion ends.
pub fn add_for_measures(library: &mut Library, id: FnId) {
    let leaves_out = match &library.calculus[id].origin {
        FnOrigin::Loop(closure) => closure.kind == LoopKind::Filter,
        origin => matches!(origin, FnOrigin::List(ListOp::Remove)),
    };
    library.add(id, "adds no member", |law| {
        let (result, arguments) = leaves_out.then(|| law.any_call(id))?;
        law.on(&[&result]);
        let before = list(law, ListOp::Len, &[&arguments[0]])?;
        Some(list(law, ListOp::Len, &[&result])?.test(Prim::LessEqual, before).holds())
    });
}

fn length(library: &mut Library, id: FnId, builtin: Builtin) {
    library.add(id, "length", |law| {
        let (result, arguments) = law.any_call(id);
        law.on(&[&result]);
        let (first, second) = (&arguments[0], &arguments[1]);
        let before = || list(law, ListOp::Len, &[first]);
        let after = match builtin {
            Builtin::Take => less(second, &before()?).choose(second.clone(), before()?),
            Builtin::Drop => arithmetic(Prim::Sub, &before()?, second),
            Builtin::Update => before()?,
            _ => arithmetic(Prim::Sub, second, first),
        };
        Some(list(law, ListOp::Len, &[&result])?.equals(after))
    });
}

fn entries(library: &mut Library, id: FnId, builtin: Builtin) {
    library.add(id, "each entry", |law| {
        let ((result, arguments), at) = (law.any_call(id), law.any("at", &Type::Nat));
        let found = list(law, ListOp::Get, &[&result, &at])?;
        law.on(&[&found]);
        let (first, second) = (&arguments[0], &arguments[1]);
        let get = |index: &Expr| list(law, ListOp::Get, &[first, index]);
        let none = Expr::make(Ctor::None, Vec::new(), &found.ty, found.span);
        let entry = match builtin {
            Builtin::Take => less(&at, second).choose(get(&at)?, none),
            Builtin::Drop => get(&arithmetic(Prim::Add, second, &at))?,
            Builtin::Update => {
                let is_there = get(&at)?.test(Prim::Equal, none).negated();
                let is_set = at.clone().test(Prim::Equal, second.clone()).test(Prim::And, is_there);
                is_set.choose(arguments[2].clone().some(), get(&at)?)
            }
            _ => {
                let member = arithmetic(Prim::Add, first, &at);
                less(&member, second).choose(member.some(), none)
            }
        };
        Some(found.equals(entry))
    });
    library.add(id, "where the entries end", |law| {
        let ty = &law.library.calculus[id].result;
        let (whole, at) = (law.any("list", ty), law.any("at", &Type::Nat));
        let found = list(law, ListOp::Get, &[&whole, &at])?;
        law.on(&[&found]);
        let none = Expr::make(Ctor::None, Vec::new(), &found.ty, found.span);
        let beyond = list(law, ListOp::Len, &[&whole])?.test(Prim::LessEqual, at);
        Some(found.test(Prim::Equal, none).equals(beyond))
    });
}

fn members(library: &mut Library, id: FnId, builtin: Builtin) {
    library.add(id, "members", |law| {
        let (result, arguments) = law.any_call(id);
        let member = law.any("member", &result.ty.element()?);
        let is_after = list(law, ListOp::Contains, &[&result, &member])?;
        law.on(&[&is_after]);
        if builtin == Builtin::Range {
            let within = less(&member, &arguments[0])
                .negated()
                .test(Prim::And, less(&member, &arguments[1]));
            return Some(is_after.equals(within));
        }
        let is_before = list(law, ListOp::Contains, &[&arguments[0], &member])?;
        law.premises.push(is_after.holds());
        law.premises.extend(arguments.get(2).map(|new| member.equals(new.clone()).negated()));
        Some(is_before.holds())
    });
}

pub fn is(builtin: Builtin) -> impl Fn(&FnOrigin) -> bool {
    move |origin| matches!(origin, FnOrigin::Builtin(it) if *it == builtin)
}

pub fn list(law: &Draft, operation: ListOp, arguments: &[&Expr]) -> Option<Expr> {
    law.apply(|origin| matches!(origin, FnOrigin::List(it) if *it == operation), arguments)
}

fn arithmetic(prim: Prim, left: &Expr, right: &Expr) -> Expr {
    Expr::prim(prim, vec![left.clone(), right.clone()], &Type::Nat, left.span)
}

fn less(left: &Expr, right: &Expr) -> Expr {
    left.clone().test(Prim::Less, right.clone())
}
