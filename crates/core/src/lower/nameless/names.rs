//! Operations on single names and on lists of them.

use super::{number, sum};
use crate::ir::{AtomId, Ctor, Expr, ExprKind, Frame, ListOp, Nominal, Pattern, Prim, Type};
use crate::lower::Lowering;
use crate::lower::lists::recurse;
use crate::source::Span;

/// `match option { None => absent, Some(number) => present(number) }`.
fn by_option(
    frame: &mut Frame,
    option: Expr,
    absent: Expr,
    present: impl FnOnce(&mut Frame, Expr) -> Expr,
) -> Expr {
    let ty = option.ty.arguments().first().map_or(Type::Nat, |&it| it.clone());
    let var = frame.declare_unique(if ty == Type::Nat { "index" } else { "found" }, &ty);
    let present = present(frame, frame.var(var));
    option.matching(vec![
        (Pattern::flat(Ctor::None, &[]), absent),
        (Pattern::flat(Ctor::Some, &[var]), present),
    ])
}

/// `named` if `name` is no index, `bound` if it is one below `depth`, and otherwise `free` of it.
fn by_index(
    frame: &mut Frame,
    (name, depth): (&Expr, &Expr),
    (named, bound): (Expr, Expr),
    free: impl FnOnce(&mut Frame, Expr) -> Expr,
) -> Expr {
    let index = Expr::prim(Prim::IndexOf, vec![name.clone()], &Type::Nat.option(), name.span);
    by_option(frame, index, named, |frame, index| {
        index.clone().test(Prim::Less, depth.clone()).choose(bound, free(frame, index))
    })
}

fn minus(left: &Expr, right: &Expr) -> Expr {
    Expr::prim(Prim::Sub, vec![left.clone(), right.clone()], &Type::Nat, left.span)
}

impl Lowering {
    /// What the operation `what` does to one name. `args` are its arguments, that name first.
    pub(super) fn on_name(
        &mut self,
        frame: &mut Frame,
        what: Nominal,
        atom: AtomId,
        args: &[Expr],
    ) -> Expr {
        let (name, other, depth) = (&args[0], &args[1], &args[args.len() - 1]);
        let span = frame.span;
        let index = |number: Expr| Expr::prim(Prim::Index, vec![number], &name.ty, span);
        let plus = |left: &Expr, right: &Expr| index(sum([left.clone(), right.clone()], span));
        let unchanged = (name.clone(), name.clone());
        match what {
            Nominal::Close(_) => {
                let length = self.list(ListOp::Len, vec![other.clone()]);
                let mut closed = |frame: &mut Frame, outside: Expr, otherwise: Expr| {
                    let position = self.position(other.clone(), outside, atom);
                    by_option(frame, position, otherwise, |_, at| plus(&at, depth))
                };
                let named = closed(frame, name.clone(), name.clone());
                by_index(frame, (name, depth), (named, name.clone()), |frame, at| {
                    closed(frame, index(minus(&at, depth)), plus(&at, &length))
                })
            }
            Nominal::Open(_) => by_index(frame, (name, depth), unchanged, |frame, at| {
                let length = self.list(ListOp::Len, vec![other.clone()]);
                let found = self.list(ListOp::Get, vec![other.clone(), minus(&at, depth)]);
                by_option(frame, found, index(minus(&at, &length)), |_, it| {
                    self.lift(it, atom, depth.clone())
                })
            }),
            Nominal::Lift(_) => by_index(frame, (name, depth), unchanged, |_, at| plus(&at, other)),
            _ => {
                let none = Expr::nil(&name.ty, span);
                let known = (name.clone().cons(none.clone()), none.clone());
                by_index(frame, (name, depth), known, |_, at| index(minus(&at, depth)).cons(none))
            }
        }
    }

    /// Where `name` first is among `names`, if it is.
    fn position(&mut self, names: Expr, name: Expr, atom: AtomId) -> Expr {
        let parameters = vec![("names", names.ty.clone()), ("name", name.ty.clone())];
        let (key, signature) =
            self.helper("position_among", &[atom], parameters, Type::Nat.option());
        let function = self.define(key, signature, |this, id, frame, [names, name]| {
            let span = frame.span;
            let none = Expr::make(Ctor::None, Vec::new(), &Type::Nat.option(), span);
            recurse(frame, names, none.clone(), |frame, first, rest| {
                let later = this.call(id, vec![rest, name.clone()]);
                let later =
                    by_option(frame, later, none, |_, at| sum([at, number(1, span)], span).some());
                first.test(Prim::Equal, name).choose(number(0, span).some(), later)
            })
        });
        self.call(function, vec![names, name])
    }

    /// A name that is not among `taken`.
    pub(super) fn fresh_name(&mut self, atom: AtomId, taken: Expr) -> Expr {
        let (ty, span) = (Type::Atom(atom), taken.span);
        let stem = Expr { kind: ExprKind::Atom("x".into()), ty: ty.clone(), span };
        Expr::prim(Prim::Rename, vec![stem, taken], &ty, span)
    }

    /// `count` different names, none of them among `taken`.
    pub(super) fn fresh_names(&mut self, atom: AtomId, count: Expr, taken: Expr) -> Expr {
        let (name, span) = (Type::Atom(atom), taken.span);
        let called = |this: &Self| format!("fresh_{}s", this.slug(&name));
        let args = vec![("count", count), ("taken", taken)];
        self.nominal(
            (Nominal::FreshNames(atom), &[]),
            called,
            args,
            &name.list(),
            |this, frame, args| {
                let ((less, fewer), (var, first)) =
                    (frame.bind("fewer", &Type::Nat), frame.bind("name", &name));
                let rest = this.fresh_names(atom, fewer, first.clone().cons(args[1].clone()));
                let more = this.fresh_name(atom, args[1].clone()).let_in(var, first.cons(rest));
                args[0].clone().matching(vec![
                    (Pattern::flat(Ctor::Zero, &[]), Expr::nil(&name, span)),
                    (Pattern::flat(Ctor::Succ, &[less]), more),
                ])
            },
        )
    }

    /// Whether `names` are all different, and none of them among `taken`.
    pub(super) fn apart(&mut self, atom: AtomId, names: Expr, taken: Expr) -> Expr {
        let called = |this: &Self| format!("apart_{}s", this.slug(&Type::Atom(atom)));
        let args = vec![("names", names), ("taken", taken)];
        self.nominal((Nominal::Apart(atom), &[]), called, args, &Type::Bool, |this, frame, args| {
            let yes = Expr::truth(true, frame.span);
            recurse(frame, args[0].clone(), yes, |_, first, rest| {
                let is_taken = this.list(ListOp::Contains, vec![args[1].clone(), first.clone()]);
                is_taken
                    .negated()
                    .test(Prim::And, this.apart(atom, rest, first.cons(args[1].clone())))
            })
        })
    }

    /// `lists` one after another, with no call where a list is written out.
    pub(super) fn join_names(&mut self, lists: Vec<Expr>, atom: AtomId, span: Span) -> Expr {
        let none = Expr::nil(&Type::Atom(atom), span);
        lists.into_iter().rfold(none, |back, front| self.prepend(front, back))
    }

    fn prepend(&mut self, front: Expr, back: Expr) -> Expr {
        match &front.kind {
            ExprKind::Make(Ctor::Cons, parts) => {
                parts[0].clone().cons(self.prepend(parts[1].clone(), back))
            }
            _ => self.append(front, back),
        }
    }
}
