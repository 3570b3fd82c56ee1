//! Expressions, compiled: variables become slots of a frame, and constructors become tags.

use crate::eval::store::{Term, tag_of};
use obligato_core::ir::{Arm, AtomId, Ctor, Expr, ExprKind, FnId, Pattern, Prim, Type, VarId};
use rustc_hash::FxHashMap;

/// An index into a frame. The first slots are those of the variables that are in scope throughout,
/// by `VarId`. A variable that an expression binds borrows a later slot while it is in scope, so a
/// frame does not grow with the number of arms of a `match`.
pub type Slot = usize;

/// An expression.
pub enum Code {
    Slot(Slot),
    Constant(Term),
    Number(u64),
    Name(AtomId, String),
    Make(u32, Box<[Code]>),
    Call(FnId, Box<[Code]>),
    Prim(Prim, Box<[Code]>, Type),
    Let(Slot, Box<[Code; 2]>),
    Branch(Box<Branch>),
    Cases(Box<Cases>),
}

/// What a suspension of some code must keep, to resume it in a new frame.
pub struct Captures {
    /// The slots that it reads and does not write.
    pub live: Box<[Slot]>,
    pub frame_size: usize,
    pub ty: Type,
}

/// An `if`, or one of `&&`, `||` and `!`.
pub struct Branch {
    pub condition: Code,
    pub then: Code,
    pub otherwise: Code,
    /// The coverage feature of taking `then`; the next is that of `otherwise`.
    pub feature: usize,
    pub captures: Captures,
}

/// A match on the values in some slots, which spares it building a tuple.
pub struct Cases {
    pub subjects: Box<[Slot]>,
    /// A test for each subject, and an index into `bodies`.
    pub rows: Box<[(Box<[Test]>, usize)]>,
    /// By the tag of the first subject, the first row that may fit; empty for a number.
    pub first_row: Box<[u32]>,
    pub bodies: Box<[Code]>,
    /// The coverage feature of taking the first body; the others follow.
    pub feature: usize,
    pub captures: Captures,
}

/// A pattern of a `match`.
pub enum Test {
    Any,
    Bind(Slot),
    Tag(u32, Box<[Test]>),
    Zero,
    Succ(Box<Test>),
    Either(Box<[Test]>),
}

/// Compiles the expressions of one function, rule or statement.
pub struct ExprCompiler {
    /// The size of the frame so far.
    pub slots: usize,
    /// The first slot that is not in use.
    free: Slot,
    /// The slots of the variables that expressions have bound.
    locals: FxHashMap<VarId, Slot>,
    /// The next coverage feature to give to a branch.
    features: usize,
}

impl ExprCompiler {
    pub fn new(slots: usize, salt: u64) -> Self {
        Self { slots, free: slots, locals: FxHashMap::default(), features: (salt >> 40) as usize }
    }

    fn features(&mut self, count: usize) -> usize {
        self.features += count;
        self.features - count
    }

    fn temporary(&mut self) -> Slot {
        self.free += 1;
        self.slots = self.slots.max(self.free);
        self.free - 1
    }

    /// A slot that stays taken. No variable may have borrowed one at the time.
    pub fn reserve(&mut self) -> Slot {
        self.temporary()
    }

    fn slot(&self, var: VarId) -> Slot {
        self.locals.get(&var).copied().unwrap_or(var.index())
    }

    /// Runs `compile` with a slot lent to each of `vars`.
    fn binding<T>(&mut self, vars: &[VarId], compile: impl FnOnce(&mut Self) -> T) -> T {
        let free = self.free;
        let lend = |&var: &VarId| {
            let slot = self.temporary();
            (var, self.locals.insert(var, slot))
        };
        let shadowed: Vec<_> = vars.iter().map(lend).collect();
        let compiled = compile(self);
        for (var, slot) in shadowed.into_iter().rev() {
            match slot {
                Some(slot) => self.locals.insert(var, slot),
                None => self.locals.remove(&var),
            };
        }
        self.free = free;
        compiled
    }

    pub fn all(&mut self, exprs: &[Expr]) -> Box<[Code]> {
        exprs.iter().map(|expr| self.code(expr)).collect()
    }

    pub fn code(&mut self, expr: &Expr) -> Code {
        let truth = |value: bool| Code::Constant(Term::truth(value));
        match &expr.kind {
            ExprKind::Var(var) => Code::Slot(self.slot(*var)),
            ExprKind::Nat(number) => {
                Term::small(*number).map_or(Code::Number(*number), Code::Constant)
            }
            ExprKind::Atom(text) => match expr.ty {
                Type::Atom(atom) => Code::Name(atom, text.clone()),
                _ => Code::Name(AtomId(0), text.clone()),
            },
            ExprKind::Make(ctor, fields) if fields.is_empty() => {
                Code::Constant(Term::constant(tag_of(*ctor)))
            }
            ExprKind::Make(ctor, fields) => Code::Make(tag_of(*ctor), self.all(fields)),
            ExprKind::Call(function, args) => Code::Call(*function, self.all(args)),
            ExprKind::Prim(Prim::Not, args) => {
                self.branch(&args[0], truth(false), truth(true), expr)
            }
            ExprKind::Prim(Prim::And, args) => {
                let right = self.code(&args[1]);
                self.branch(&args[0], right, truth(false), expr)
            }
            ExprKind::Prim(Prim::Or, args) => {
                let right = self.code(&args[1]);
                self.branch(&args[0], truth(true), right, expr)
            }
            ExprKind::Prim(prim, args) => Code::Prim(*prim, self.all(args), expr.ty.clone()),
            ExprKind::If(parts) => {
                let (then, otherwise) = (self.code(&parts[1]), self.code(&parts[2]));
                self.branch(&parts[0], then, otherwise, expr)
            }
            ExprKind::Let(var, value, body) => {
                let value = self.code(value);
                self.binding(&[*var], |this| {
                    Code::Let(this.slot(*var), Box::new([value, this.code(body)]))
                })
            }
            ExprKind::Match(subject, arms) => self.cases(subject, arms, &expr.ty),
        }
    }

    fn branch(&mut self, condition: &Expr, then: Code, otherwise: Code, whole: &Expr) -> Code {
        let live = whole.children().into_iter().skip(1).flat_map(Expr::free_variables);
        let captures = self.captures(live.map(|var| self.slot(var)).collect(), &whole.ty);
        let (condition, feature) = (self.code(condition), self.features(2));
        Code::Branch(Box::new(Branch { condition, then, otherwise, feature, captures }))
    }

    fn captures(&self, mut live: Vec<Slot>, ty: &Type) -> Captures {
        live.sort_unstable();
        live.dedup();
        Captures { live: live.into(), frame_size: self.slots, ty: ty.clone() }
    }

    fn cases(&mut self, subject: &Expr, arms: &[Arm], ty: &Type) -> Code {
        let mut binds_whole = false;
        for arm in arms {
            alternatives(&arm.pattern, &mut |it| binds_whole |= matches!(it, Pattern::Bind(_)));
        }
        let (parts, apart) = match &subject.kind {
            ExprKind::Make(Ctor::Tuple, parts) if !binds_whole => (parts.as_slice(), true),
            _ => (std::slice::from_ref(subject), false),
        };
        let free = self.free;
        let mut computed = Vec::new();
        let slot = |part: &Expr| match part.kind {
            ExprKind::Var(var) => self.slot(var),
            _ => {
                let slot = self.temporary();
                computed.push((slot, self.code(part)));
                slot
            }
        };
        let subjects: Box<[Slot]> = parts.iter().map(slot).collect();
        let mut live = subjects.to_vec();
        let (mut rows, mut bodies) = (Vec::new(), Vec::new());
        for (body, arm) in arms.iter().enumerate() {
            let (bound, used) = (arm.pattern.variables(), arm.body.free_variables());
            live.extend(used.iter().filter(|var| !bound.contains(var)).map(|&var| self.slot(var)));
            self.binding(&bound, |this| {
                alternatives(&arm.pattern, &mut |pattern| {
                    let tests = match pattern {
                        Pattern::Ctor(_, fields) if apart => this.tests(fields),
                        _ => parts.iter().map(|_| this.test(pattern)).collect(),
                    };
                    rows.push((tests, body));
                });
                bodies.push(this.code(&arm.body));
            });
        }
        self.free = free;
        let (rows, bodies): (Box<[_]>, _) = (rows.into(), bodies.into());
        let (first_row, captures) = (first_rows(&rows), self.captures(live, ty));
        let feature = self.features(arms.len());
        let cases =
            Code::Cases(Box::new(Cases { subjects, rows, first_row, bodies, feature, captures }));
        computed
            .into_iter()
            .rfold(cases, |body, (slot, value)| Code::Let(slot, Box::new([value, body])))
    }

    fn tests(&self, patterns: &[Pattern]) -> Box<[Test]> {
        patterns.iter().map(|pattern| self.test(pattern)).collect()
    }

    fn test(&self, pattern: &Pattern) -> Test {
        match pattern {
            Pattern::Any => Test::Any,
            Pattern::Bind(var) => Test::Bind(self.slot(*var)),
            Pattern::Ctor(Ctor::Zero, _) => Test::Zero,
            Pattern::Ctor(Ctor::Succ, fields) => Test::Succ(Box::new(self.test(&fields[0]))),
            Pattern::Ctor(ctor, fields) => Test::Tag(tag_of(*ctor), self.tests(fields)),
            Pattern::Or(parts) => Test::Either(self.tests(parts)),
        }
    }
}

fn alternatives<'a>(pattern: &'a Pattern, visit: &mut impl FnMut(&'a Pattern)) {
    match pattern {
        Pattern::Or(parts) => parts.iter().for_each(|part| alternatives(part, visit)),
        _ => visit(pattern),
    }
}

fn first_rows(rows: &[(Box<[Test]>, usize)]) -> Box<[u32]> {
    let tag = |(tests, _): &(Box<[Test]>, usize)| match tests[0] {
        Test::Tag(tag, _) => Some(tag as usize),
        _ => None,
    };
    let tags: Vec<usize> = rows.iter().map_while(tag).collect();
    let mut first = vec![tags.len() as u32; tags.iter().max().map_or(0, |most| most + 1)];
    tags.iter().enumerate().rev().for_each(|(row, &tag)| first[tag] = row as u32);
    first.into()
}
