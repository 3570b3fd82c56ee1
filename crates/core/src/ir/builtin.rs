//! The built-in types and operations that lowering defines as ordinary types and functions.

use super::{Calculus, Ctor, DataId, DataOrigin, Expr, ExprKind, Type, Value};

/// What a function with [`FnOrigin::Builtin`](super::FnOrigin::Builtin) computes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Builtin {
    /// `(value) -> Nat`, for a declared type, a list, an option or a tuple: its constructors, less
    /// `[]` and `None`. A number, a name, a string, a set or a map inside it counts nothing. So it
    /// is more than the size of each proper part of those four kinds, and ignores names.
    Size,
    /// `m / n` on `Nat`, rounded down. `m / 0` is 0.
    Div,
    /// `m % n` on `Nat`. `m % 0` is `m`.
    Rem,
    /// `(a, b)`: the lesser, on `Nat` or on `Int`.
    Min,
    /// `(a, b)`: the greater, on `Nat` or on `Int`.
    Max,
    /// `-a`.
    IntNeg,
    /// `a + b`.
    IntAdd,
    /// `a - b`.
    IntSub,
    /// `a * b`.
    IntMul,
    /// `a / b`, rounded toward zero. `a / 0` is 0.
    IntDiv,
    /// `a - a / b * b`, which has the sign of `a`. `a % 0` is `a`.
    IntRem,
    /// `a < b`.
    IntLess,
    /// `a <= b`.
    IntLessEqual,
    /// `(a) -> Int`: its absolute value.
    IntAbs,
    /// `(a) -> Nat`: 0 if it is negative. The other way is the constructor `NonNegative`.
    IntToNat,
    /// `(front, back)`, on `String`.
    Concat,
    /// `(string) -> Nat`: how many code points it has.
    StringLen,
    /// `(list, count)`: its first `count` members, or all of them.
    Take,
    /// `(list, count)`: what `Take` leaves.
    Drop,
    /// `(list, index, member)`: the list with this member at the index, if it has that index.
    Update,
    /// `(from, to) -> List<Nat>`: `from`, `from + 1` and so on, below `to`.
    Range,
}

impl Calculus {
    /// The built-in `Int` or `String`, if the calculus uses it.
    pub fn built_in_type(&self, origin: DataOrigin) -> Option<DataId> {
        self.data_ids().find(|&id| self[id].origin == origin)
    }

    /// Whether `ty` is the built-in `Int`.
    pub fn is_int(&self, ty: &Type) -> bool {
        matches!(ty, Type::Data(id) if self[*id].origin == DataOrigin::Int)
    }

    /// Whether `ty` is the built-in `String`.
    pub fn is_string(&self, ty: &Type) -> bool {
        matches!(ty, Type::Data(id) if self[*id].origin == DataOrigin::String)
    }

    /// The number that `value` is, if it is an `Int`.
    pub fn as_int(&self, value: &Value) -> Option<i128> {
        let Value::Make(ctor, fields) = value else { return None };
        let [Value::Nat(number)] = fields[..] else { return None };
        self.signed(*ctor, number)
    }

    /// The number that `expr` is, if it is an `Int` written out.
    pub fn int_literal(&self, expr: &Expr) -> Option<i128> {
        let ExprKind::Make(ctor, fields) = &expr.kind else { return None };
        let [Expr { kind: ExprKind::Nat(number), .. }] = fields[..] else { return None };
        self.signed(*ctor, number)
    }

    fn signed(&self, ctor: Ctor, number: u64) -> Option<i128> {
        let Ctor::Data(data, index) = ctor else { return None };
        let number = if index == 0 { i128::from(number) } else { -1 - i128::from(number) };
        (self[data].origin == DataOrigin::Int).then_some(number)
    }

    /// The code points of `value`, if it is a `String`. Any number counts as a code point.
    pub fn as_string(&self, value: &Value) -> Option<Vec<u64>> {
        let Value::Make(Ctor::Data(data, _), fields) = value else { return None };
        let ([Value::List(points)], DataOrigin::String) = (&fields[..], self[*data].origin) else {
            return None;
        };
        points.iter().map(|it| if let Value::Nat(it) = it { Some(*it) } else { None }).collect()
    }

    /// The code points of `expr`, if it is a `String` written out.
    pub fn string_literal(&self, expr: &Expr) -> Option<Vec<u64>> {
        let ExprKind::Make(_, fields) = &expr.kind else { return None };
        let mut list = fields.first().filter(|_| self.is_string(&expr.ty))?;
        let mut points = Vec::new();
        while let ExprKind::Make(Ctor::Cons, fields) = &list.kind {
            let ExprKind::Nat(point) = fields[0].kind else { return None };
            points.push(point);
            list = &fields[1];
        }
        (list.constant() == Some(Ctor::Nil)).then_some(points)
    }
}

impl Value {
    /// `number` as a value of `int`, the built-in `Int`; `None` if it is too far from zero.
    pub fn int(int: DataId, number: i128) -> Option<Value> {
        let (index, field) = if number < 0 { (1, -1 - number) } else { (0, number) };
        Some(Value::Make(Ctor::Data(int, index), vec![Value::Nat(field.try_into().ok()?)]))
    }

    /// `text` as a value of `string`, the built-in `String`.
    pub fn string(string: DataId, text: &str) -> Value {
        let points = text.chars().map(|it| Value::Nat(it.into())).collect();
        Value::Make(Ctor::Data(string, 0), vec![Value::List(points)])
    }
}
