//! Makes recursion on a measure total, whether or not the measure shrinks.
//!
//! Each recursive call becomes `if its measure < the caller's { call } else { some value }`. A
//! closure that recurs gets a new loop with that test in it, and so captures what the caller's
//! measure is made of. The loop's measure is its caller's, then its rank among the loops, then the
//! length of its list. An inner loop has a lower rank than the function or the loop around it.

use super::builtin::number;
use super::{Closure, Lowering};
use crate::ir::{
    Body, Calculus, Expr, ExprKind, FnId, FnOrigin, Frame, ListOp, Loop, LoopKind, Prim, Type,
    VarId, Variable,
};
use rustc_hash::FxHashMap;

/// An argument with more nodes than this is named, since the test repeats it.
const LARGEST_REPEATED: usize = 24;
/// Types can double the size of their smallest value at each level.
const LARGEST_DEFAULT: usize = 1000;

/// `expr`, whose variables are `source`, with `values` for some and new ones of `frame` for the rest.
fn import(
    frame: &mut Frame,
    source: &[Variable],
    values: &FxHashMap<VarId, Expr>,
    expr: &Expr,
) -> Expr {
    let (mut copy, mut moved) = (expr.clone(), FxHashMap::default());
    copy.renumber(&mut |var| {
        let Variable { name, ty } = &source[var.index()];
        // A variable with a value is parked at an id that no frame reaches.
        let parked = values.contains_key(&var).then(|| VarId(u32::MAX - var.0));
        *moved.entry(var).or_insert_with(|| parked.unwrap_or_else(|| frame.declare(name, ty)))
    });
    copy.substitute(&|var| values.get(&VarId(u32::MAX - var.0)).cloned());
    copy
}

/// That a call of `callee` on `args` has a smaller measure than the parameters of `caller`, which
/// are the first variables of `frame`.
pub fn is_smaller(
    calculus: &Calculus,
    frame: &mut Frame,
    caller: FnId,
    callee: FnId,
    args: &[Expr],
) -> Expr {
    let parameters = (0..calculus[caller].arity).map(|at| frame.var(VarId(at as u32))).collect();
    let [smaller, own] = [(callee, args.to_vec()), (caller, parameters)].map(|(id, args)| {
        let values = (0..).map(VarId).zip(args).collect();
        calculus[id]
            .measure
            .iter()
            .map(|it| import(frame, &calculus[id].variables, &values, it))
            .collect()
    });
    Expr::precedes(smaller, own, frame.span)
}

/// The closure of a loop, back in the frame of a call of it.
pub struct Opened {
    pub member: VarId,
    pub accumulator: Option<VarId>,
    pub body: Expr,
}

pub fn open_loop(frame: &mut Frame, source: &[Variable], closure: &Loop, args: &[Expr]) -> Opened {
    let mut values: FxHashMap<VarId, Expr> = (0..).map(VarId).zip(args.iter().cloned()).collect();
    let mut own = |var: VarId| {
        let (new, value) = frame.bind(&source[var.index()].name, &source[var.index()].ty);
        values.insert(var, value);
        new
    };
    let accumulator = (closure.kind == LoopKind::Fold).then(|| own(VarId(1)));
    let member = own(closure.member);
    Opened { member, accumulator, body: import(frame, source, &values, &closure.body) }
}

/// A small value of `ty`. A constant is best, then one of `given`, and a made-up name is the last resort.
fn some_value(calculus: &Calculus, ty: &Type, given: &[Expr], frame: &Frame) -> Option<Expr> {
    let (types, span) = (calculus.types_within(ty), frame.span);
    let mut known: FxHashMap<Type, (usize, Expr)> = FxHashMap::default();
    for may_make_up in [false, true] {
        let mut count = None;
        while count.replace(known.len()) != Some(known.len()) {
            for ty in types.iter().rev() {
                let built = |ctor| {
                    let fields = calculus.field_types(ctor, ty);
                    let fields: Vec<_> =
                        fields.iter().map(|it| known.get(it)).collect::<Option<_>>()?;
                    let nodes = 1 + fields.iter().map(|it| it.0).sum::<usize>();
                    let values = || fields.iter().map(|it| it.1.clone()).collect();
                    (nodes <= LARGEST_DEFAULT)
                        .then(|| (nodes, Expr::construct(ctor, values(), ty, span)))
                };
                let leaf = |kind| Some((1, Expr { kind, ty: ty.clone(), span }));
                let parameter = given.iter().find(|it| it.ty == *ty).map(|it| (1, it.clone()));
                let found = match ty {
                    _ if known.contains_key(ty) => continue,
                    Type::Set(_) => leaf(ExprKind::Prim(Prim::SetEmpty, Vec::new())),
                    Type::Map(..) => leaf(ExprKind::Prim(Prim::MapEmpty, Vec::new())),
                    Type::Atom(_) if may_make_up => leaf(ExprKind::Atom("x".to_owned())),
                    _ => {
                        let values = calculus.constructors(ty).into_iter().filter_map(built);
                        values.chain(parameter).min_by_key(|it| it.0)
                    }
                };
                known.extend(found.map(|it| (ty.clone(), it)));
            }
        }
    }
    known.remove(ty).map(|it| it.1)
}

struct Guarding<'g> {
    lowering: &'g mut Lowering,
    group: &'g [FnId],
    caller: FnId,
    frame: Frame,
    /// The new loops, inner ones first.
    loops: &'g mut Vec<FnId>,
}

impl Lowering {
    /// Guards the calls within `group`, all of whose functions but its loops have measures of one
    /// length. The error is a function for whose result there is no value at hand.
    pub fn guard_calls(&mut self, group: &[FnId]) -> Result<(), FnId> {
        let mut members = group.to_vec();
        members.retain(|&id| !self.calculus[id].measure.is_empty());
        let mut loops = Vec::new();
        for &caller in &members {
            let function = &self.calculus[caller];
            let Body::Expr(mut body) = function.body.clone() else { continue };
            let frame = Frame { variables: function.variables.clone(), span: function.info.span };
            let mut pass = Guarding { lowering: self, group, caller, frame, loops: &mut loops };
            pass.guard(&mut body)?;
            self.calculus[caller].variables = pass.frame.variables;
            self.calculus[caller].body = Body::Expr(body);
        }
        for id in members.into_iter().filter(|_| !loops.is_empty()) {
            let span = self.calculus[id].info.span;
            self.calculus[id].measure.extend([number(loops.len() as u64, span), number(0, span)]);
        }
        Ok(())
    }
}

impl Guarding<'_> {
    fn guard(&mut self, expr: &mut Expr) -> Result<(), FnId> {
        expr.children_mut().into_iter().try_for_each(|it| self.guard(it))?;
        let ExprKind::Call(id, args) = &mut expr.kind else { return Ok(()) };
        if self.group.binary_search(id).is_ok() {
            let (id, args) = (*id, std::mem::take(args));
            self.frame.span = expr.span;
            *expr = match self.lowering.calculus[id].origin.clone() {
                FnOrigin::Loop(closure) => self.new_loop(id, &closure, args)?,
                _ => self.guarded(id, args)?,
            };
        }
        Ok(())
    }

    fn guarded(&mut self, callee: FnId, mut args: Vec<Expr>) -> Result<Expr, FnId> {
        let (calculus, frame) = (&self.lowering.calculus, &mut self.frame);
        let mut named = Vec::new();
        for (arg, parameter) in args.iter_mut().zip(calculus[callee].parameters()) {
            let (mut nodes, mut recurs) = (0, false);
            arg.walk(&mut |it| {
                nodes += 1;
                recurs |= matches!(it.kind, ExprKind::Call(id, _) if self.group.contains(&id));
            });
            if recurs || nodes > LARGEST_REPEATED {
                let var = frame.declare_unique(&parameter.name, &arg.ty);
                named.push((var, std::mem::replace(arg, frame.var(var))));
            }
        }
        let arity = calculus[self.caller].arity;
        let given: Vec<Expr> = (0..arity).map(|at| frame.var(VarId(at as u32))).collect();
        let default =
            some_value(calculus, &calculus[callee].result, &given, frame).ok_or(callee)?;
        let test = is_smaller(calculus, frame, self.caller, callee, &args);
        let guarded = test.choose(calculus.call(callee, args, frame.span), default);
        let bind = |body, (var, value): (VarId, Expr)| Expr {
            span: frame.span,
            ..value.let_in(var, body)
        };
        Ok(named.into_iter().rfold(guarded, bind))
    }

    fn new_loop(&mut self, old: FnId, closure: &Loop, mut args: Vec<Expr>) -> Result<Expr, FnId> {
        let source = &self.lowering.calculus[old].variables;
        let Opened { member, accumulator, mut body } =
            open_loop(&mut self.frame, source, closure, &args);
        self.guard(&mut body)?;
        let list = args.remove(0);
        let accumulator = accumulator.map(|var| (var, args.remove(0)));
        let captures_from = 1 + usize::from(accumulator.is_some());
        let caller = self.lowering.calculus[self.caller].clone();
        let inner = Closure { frame: &self.frame, member, accumulator, body };
        let call = self.lowering.iterate(&caller.info.name, closure.kind, list, inner);
        let ExprKind::Call(id, args) = &call.kind else { return Ok(call) };
        if !self.loops.contains(id) {
            let function = &self.lowering.calculus[*id];
            let mut frame = Frame { variables: function.variables.clone(), span: call.span };
            let capture = |(at, arg): (usize, &Expr)| match arg.kind {
                ExprKind::Var(var) => Some((var, frame.var(VarId(at as u32)))),
                _ => None,
            };
            let values = args.iter().enumerate().skip(captures_from).filter_map(capture).collect();
            let own =
                caller.measure.iter().map(|it| import(&mut frame, &caller.variables, &values, it));
            let mut measure: Vec<Expr> = own.collect();
            measure.push(number(self.loops.len() as u64, call.span));
            measure.push(self.lowering.list(ListOp::Len, vec![frame.var(VarId(0))]));
            let function = &mut self.lowering.calculus[*id];
            (function.variables, function.measure) = (frame.variables, measure);
            (function.decreasing, function.decreases) = (Vec::new(), caller.decreases);
            self.loops.push(*id);
        }
        Ok(call)
    }
}
