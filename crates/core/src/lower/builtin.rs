//! `Int`, `String`, division and the slices of a list, each defined as a [`Builtin`] says.

use super::lists::{member_type, recurse};
use super::{Key, Lowering, Signature};
use crate::ir::{
    Builtin, Constructor, Ctor, Data, DataId, DataOrigin, Expr, ExprKind, Field, FnId, FnOrigin,
    Frame, Info, ListOp, Pattern, Prim, Type,
};
use crate::source::Span;

pub fn number(value: u64, span: Span) -> Expr {
    Expr { kind: ExprKind::Nat(value), ty: Type::Nat, span }
}

/// `left prim right`, on `Nat`.
pub fn arithmetic(left: Expr, prim: Prim, right: Expr) -> Expr {
    let span = left.span;
    Expr::prim(prim, vec![left, right], &Type::Nat, span)
}

pub fn successor(of: Expr) -> Expr {
    let one = number(1, of.span);
    arithmetic(of, Prim::Add, one)
}

/// `field` under the constructor with this index, of an `Int` or a `String`.
fn wrapped(ty: &Type, index: u32, field: Expr) -> Expr {
    let (Type::Data(data), span) = (ty, field.span) else { return field };
    Expr::make(Ctor::Data(*data, index), vec![field], ty, span)
}

/// A `Nat` as a value of `int`.
pub fn to_int(int: &Type, natural: Expr) -> Expr {
    wrapped(int, 0, natural)
}

/// `match count { 0 => zero, before + 1 => step(before) }`.
fn count_down(frame: &mut Frame, count: Expr, zero: Expr, step: impl FnOnce(Expr) -> Expr) -> Expr {
    let (var, before) = frame.bind("before", &Type::Nat);
    count.matching(vec![
        (Pattern::flat(Ctor::Zero, &[]), zero),
        (Pattern::flat(Ctor::Succ, &[var]), step(before)),
    ])
}

impl Lowering {
    /// The built-in `Int` or `String`. If it is new, it is called `name`.
    pub fn built_in_type(&mut self, origin: DataOrigin, name: &str, span: Span) -> Type {
        if let Some(known) = self.calculus.built_in_type(origin) {
            return Type::Data(known);
        }
        let info = |name: &str| Info { name: name.to_owned(), doc: String::new(), span };
        let around = |name: &str, ty: Type| Constructor {
            info: info(name),
            fields: vec![Field { name: None, ty }],
            ..Constructor::default()
        };
        let constructors = match origin {
            DataOrigin::Int => {
                vec![around("NonNegative", Type::Nat), around("Negative", Type::Nat)]
            }
            _ => vec![around("CodePoints", Type::Nat.list())],
        };
        let id = DataId(self.calculus.datas.len() as u32);
        self.calculus.datas.push(Data { info: info(name), constructors, origin });
        self.calculus.data_groups.push(vec![id]);
        Type::Data(id)
    }

    /// `op(args)`, for any operation but [`Builtin::Size`].
    pub fn builtin(&mut self, op: Builtin, args: Vec<Expr>) -> Expr {
        use Builtin::*;
        let types: Vec<Type> = args.iter().map(|arg| arg.ty.clone()).collect();
        let (first, pair) = (types[0].clone(), ["a", "b"].as_slice());
        let (name, parameters) = match op {
            Div | IntDiv => ("div", pair),
            Rem | IntRem => ("rem", pair),
            Min => ("min", pair),
            Max => ("max", pair),
            IntNeg => ("neg", pair),
            IntAdd => ("add", pair),
            IntSub => ("sub", pair),
            IntMul => ("mul", pair),
            IntLess => ("less", pair),
            IntLessEqual => ("less_equal", pair),
            IntAbs => ("abs", pair),
            IntToNat => ("to_nat", pair),
            Concat => ("concat", pair),
            StringLen | Size => ("len", pair),
            Take => ("take", ["items", "count"].as_slice()),
            Drop => ("drop", ["items", "count"].as_slice()),
            Update => ("set", ["items", "index", "member"].as_slice()),
            Range => ("range", ["low", "high"].as_slice()),
        };
        let signature = Signature {
            name: match &first {
                Type::List(member) => format!("{name}_{}", self.slug(member)),
                _ => format!("{}_{name}", self.slug(&first)),
            },
            parameters: parameters.iter().copied().zip(types.clone()).collect(),
            result: match op {
                IntLess | IntLessEqual => Type::Bool,
                IntToNat | StringLen => Type::Nat,
                Range => Type::Nat.list(),
                _ => first,
            },
            origin: FnOrigin::Builtin(op),
            span: args[0].span,
        };
        let key = Key::Builtin(op, types);
        let function = match args.len() {
            1 => self.define(key, signature, |this, _, frame, [a]| this.of_one(op, frame, a)),
            2 => self
                .define(key, signature, |this, id, frame, both| this.of_two(op, id, frame, both)),
            _ => self.define(key, signature, Self::update),
        };
        self.call(function, args)
    }

    /// `low < high` or `low <= high`, on `Nat` or on `Int`.
    pub fn compare(&mut self, low: Expr, high: Expr, is_strict: bool) -> Expr {
        match (low.ty == Type::Nat, is_strict) {
            (true, true) => low.test(Prim::Less, high),
            (true, false) => low.test(Prim::LessEqual, high),
            (false, true) => self.builtin(Builtin::IntLess, vec![low, high]),
            (false, false) => self.builtin(Builtin::IntLessEqual, vec![low, high]),
        }
    }

    fn of_one(&mut self, op: Builtin, frame: &mut Frame, value: Expr) -> Expr {
        let (ty, span) = (value.ty.clone(), frame.span);
        if op == Builtin::StringLen {
            return self.unwrap(frame, value, |this, _, _, it| this.list(ListOp::Len, vec![it]));
        }
        self.by_sign(frame, value, |this, _, is_negative, magnitude| match op {
            Builtin::IntNeg => this.with_sign(&ty, !is_negative, magnitude),
            Builtin::IntAbs => to_int(&ty, magnitude),
            _ if is_negative => number(0, span),
            _ => magnitude,
        })
    }

    fn of_two(&mut self, op: Builtin, id: FnId, frame: &mut Frame, [a, b]: [Expr; 2]) -> Expr {
        let (ty, span) = (a.ty.clone(), frame.span);
        match op {
            Builtin::Div => self.quotient(a, b),
            Builtin::Rem => {
                let quotient = self.builtin(Builtin::Div, vec![a.clone(), b.clone()]);
                arithmetic(a, Prim::Sub, arithmetic(quotient, Prim::Mul, b))
            }
            Builtin::Min => self.compare(a.clone(), b.clone(), false).choose(a, b),
            Builtin::Max => self.compare(a.clone(), b.clone(), false).choose(b, a),
            Builtin::Concat => self.unwrap(frame, a, |this, frame, _, front| {
                this.unwrap(frame, b.clone(), |this, _, _, back| {
                    wrapped(&ty, 0, this.append(front.clone(), back))
                })
            }),
            Builtin::Take | Builtin::Drop => {
                let empty = Expr::nil(&member_type(&ty), span);
                recurse(frame, a, empty.clone(), |frame, head, tail| {
                    let again = |count: Expr| self.call(id, vec![tail.clone(), count]);
                    match op {
                        Builtin::Take => count_down(frame, b, empty, |it| head.cons(again(it))),
                        _ => count_down(frame, b, head.cons(tail.clone()), again),
                    }
                })
            }
            Builtin::Range => self.numbers_from(a.clone(), arithmetic(b, Prim::Sub, a)),
            _ => self.by_sign(frame, a, |this, frame, sign, magnitude| {
                this.by_sign(frame, b.clone(), |this, _, other_sign, other| {
                    this.signed(op, &ty, (sign, magnitude.clone()), (other_sign, other))
                })
            }),
        }
    }

    /// An operation on two `Int`s, each given by whether it is negative and by its magnitude.
    fn signed(&mut self, op: Builtin, int: &Type, left: (bool, Expr), right: (bool, Expr)) -> Expr {
        let ((sign, a), (other_sign, b)) = (left, right);
        let differ = sign != (other_sign != (op == Builtin::IntSub));
        let (is_negative, magnitude) = match op {
            Builtin::IntLess | Builtin::IntLessEqual => {
                let (low, high) = if sign { (b, a) } else { (a, b) };
                let test = self.compare(low, high, op == Builtin::IntLess);
                return if differ { Expr::truth(sign, test.span) } else { test };
            }
            Builtin::IntMul => (differ, arithmetic(a, Prim::Mul, b)),
            Builtin::IntDiv => (differ, self.builtin(Builtin::Div, vec![a, b])),
            Builtin::IntRem => (sign, self.builtin(Builtin::Rem, vec![a, b])),
            _ if differ && sign => return self.difference(int, b, a),
            _ if differ => return self.difference(int, a, b),
            _ => (sign, arithmetic(a, Prim::Add, b)),
        };
        self.with_sign(int, is_negative, magnitude)
    }

    /// A `match` on an `Int` or a `String`. `arm` gets the constructor's index and its field.
    fn unwrap(
        &mut self,
        frame: &mut Frame,
        value: Expr,
        arm: impl Fn(&mut Self, &mut Frame, usize, Expr) -> Expr,
    ) -> Expr {
        let ctors = self.calculus.constructors(&value.ty).into_iter().enumerate();
        let arms = ctors.map(|(index, ctor)| {
            let ty = self.calculus.field_types(ctor, &value.ty).remove(0);
            let var = frame.declare_unique(if ty == Type::Nat { "n" } else { "points" }, &ty);
            let field = frame.var(var);
            (Pattern::flat(ctor, &[var]), arm(self, frame, index, field))
        });
        let arms = arms.collect();
        value.matching(arms)
    }

    /// A `match` on an `Int`. `arm` is told whether it is negative, and its magnitude.
    fn by_sign(
        &mut self,
        frame: &mut Frame,
        value: Expr,
        arm: impl Fn(&mut Self, &mut Frame, bool, Expr) -> Expr,
    ) -> Expr {
        self.unwrap(frame, value, |this, frame, index, field| match index {
            0 => arm(this, frame, false, field),
            _ => arm(this, frame, true, successor(field)),
        })
    }

    fn with_sign(&mut self, int: &Type, is_negative: bool, magnitude: Expr) -> Expr {
        match is_negative {
            true => self.difference(int, number(0, magnitude.span), magnitude),
            false => to_int(int, magnitude),
        }
    }

    /// A call of the helper `name`, whose parameters are numbers.
    fn on_numbers<const N: usize>(
        &mut self,
        name: &'static str,
        args: [(&str, Expr); N],
        result: &Type,
        body: impl FnOnce(&mut Self, FnId, &mut Frame, [Expr; N]) -> Expr,
    ) -> Expr {
        let signature = Signature {
            name: format!("nat_{name}"),
            parameters: args.iter().map(|(name, _)| (*name, Type::Nat)).collect(),
            result: result.clone(),
            origin: FnOrigin::Helper,
            span: args[0].1.span,
        };
        let function = self.define(Key::Helper(name, Vec::new()), signature, body);
        self.call(function, args.into_iter().map(|(_, it)| it).collect())
    }

    /// `a - b` as an `Int`, for two `Nat`s.
    fn difference(&mut self, int: &Type, a: Expr, b: Expr) -> Expr {
        self.on_numbers("difference", [("a", a), ("b", b)], int, |_, _, _, [a, b]| {
            let below = wrapped(int, 1, arithmetic(b.clone(), Prim::Sub, successor(a.clone())));
            let above = to_int(int, arithmetic(a.clone(), Prim::Sub, b.clone()));
            a.test(Prim::Less, b).choose(below, above)
        })
    }

    /// Takes `a` apart one by one, and counts how often `counted` reaches `b`.
    fn quotient(&mut self, a: Expr, b: Expr) -> Expr {
        let zero = number(0, a.span);
        let args = [("a", a), ("b", b), ("counted", zero.clone())];
        self.on_numbers("quotient", args, &Type::Nat, |this, id, frame, [a, b, counted]| {
            count_down(frame, a, zero.clone(), |before| {
                let again = |counted| this.call(id, vec![before.clone(), b.clone(), counted]);
                let is_full = successor(counted.clone()).test(Prim::Equal, b.clone());
                is_full.choose(successor(again(zero)), again(successor(counted)))
            })
        })
    }

    fn numbers_from(&mut self, low: Expr, count: Expr) -> Expr {
        let args = [("low", low), ("count", count)];
        self.on_numbers("sequence", args, &Type::Nat.list(), |this, id, frame, [low, count]| {
            count_down(frame, count, Expr::nil(&Type::Nat, low.span), |before| {
                low.clone().cons(this.call(id, vec![successor(low), before]))
            })
        })
    }

    fn update(&mut self, id: FnId, frame: &mut Frame, [list, index, member]: [Expr; 3]) -> Expr {
        recurse(frame, list, Expr::nil(&member.ty, frame.span), |frame, head, tail| {
            count_down(frame, index, member.clone().cons(tail.clone()), |before| {
                head.cons(self.call(id, vec![tail, before, member]))
            })
        })
    }
}
