//! Subsets become tests; contexts become a type, a test and a function that fills the hole.

use super::lists::member_type;
use super::{Closure, Lowering, Signature, snake_case, variable_name};
use crate::coverage;
use crate::ir::{
    Calculus, Constructor, ContextId, Ctor, Expr, ExprKind, Field, FnId, FnOrigin, Frame, Info,
    LoopKind, Pattern, Prim, Shape, SubsetId, Type, VarId,
};
use crate::source::Span;
use rustc_hash::{FxHashMap, FxHashSet};

/// Names many variables of one frame as [`Frame::declare_unique`] would, in linear time.
#[derive(Default)]
struct Numbering {
    /// The names of the frame's first `seen` variables.
    taken: FxHashSet<String>,
    seen: usize,
    /// For each stem, the first number that may be free. 0 stands for the bare stem.
    next: FxHashMap<String, usize>,
}

impl Numbering {
    fn declare(&mut self, frame: &mut Frame, stem: &str, ty: &Type) -> VarId {
        self.taken.extend(frame.variables[self.seen..].iter().map(|it| it.name.clone()));
        self.seen = frame.variables.len();
        let name =
            |number: usize| if number == 0 { stem.to_owned() } else { format!("{stem}{number}") };
        let next = self.next.entry(stem.to_owned()).or_default();
        while self.taken.contains(&name(*next)) {
            *next += 1;
        }
        frame.declare(&name(*next), ty)
    }
}

/// The leaves of a shape of type `ty` that say less than a constructor does, left to right.
pub fn shape_parts<'a>(calculus: &Calculus, shape: &'a Shape, ty: &Type) -> Vec<(&'a Shape, Type)> {
    match shape {
        Shape::Ctor(ctor, fields) => {
            let typed = fields.iter().zip(calculus.field_types(*ctor, ty));
            typed.flat_map(|(field, ty)| shape_parts(calculus, field, &ty)).collect()
        }
        Shape::Append(front, back) => {
            [shape_parts(calculus, front, ty), shape_parts(calculus, back, ty)].concat()
        }
        leaf => vec![(leaf, ty.clone())],
    }
}

impl Lowering {
    /// Declares the test of a subset or a context, whose values have type `ty`.
    pub fn declare_test(&mut self, info: &Info, ty: &Type, origin: FnOrigin) -> FnId {
        let parameter = variable_name(&self.calculus, ty);
        let signature = Signature {
            name: format!("is_{}", snake_case(&info.name)),
            parameters: vec![(&parameter, ty.clone())],
            result: Type::Bool,
            origin,
            span: info.span,
        };
        self.declare(None, signature)
    }

    pub fn define_subset(&mut self, id: SubsetId) {
        let subset = self.calculus[id].clone();
        let owner = self.calculus[subset.test].info.name.clone();
        self.fill(subset.test, |this, frame| {
            this.has_shape(&owner, frame, frame.var(VarId(0)), &subset.alternatives)
        });
    }

    /// Whether `subject` has one of `shapes`.
    pub fn has_shape(
        &mut self,
        owner: &str,
        frame: &mut Frame,
        subject: Expr,
        shapes: &[Shape],
    ) -> Expr {
        let span = subject.span;
        if shapes.len() > 1 && !matches!(subject.kind, ExprKind::Var(_)) {
            let (var, named) = frame.bind("subject", &subject.ty);
            return subject.let_in(var, self.has_shape(owner, frame, named, shapes));
        }
        let (mut tests, mut numbering) = (Vec::new(), Numbering::default());
        // Shapes that overlap cannot share a match, where only the first that fits is tried.
        let mut matches: Vec<Vec<(Pattern, Expr)>> = Vec::new();
        for shape in shapes {
            if !matches!(shape, Shape::Ctor(..)) {
                let test = self.confine(owner, subject.clone(), shape);
                tests.push(test.unwrap_or_else(|| Expr::truth(true, span)));
                continue;
            }
            let mut conditions = Vec::new();
            let pattern = self.shape_pattern(
                owner,
                frame,
                &mut numbering,
                shape,
                &subject.ty,
                &mut conditions,
            );
            let apart = |arms: &&mut Vec<(Pattern, Expr)>| {
                arms.iter().all(|(other, _)| !coverage::overlap(other, &pattern))
            };
            let body = Expr::all(conditions, span);
            match matches.iter_mut().find(apart) {
                Some(arms) => arms.push((pattern, body)),
                None => matches.push(vec![(pattern, body)]),
            }
        }
        for mut arms in matches {
            let patterns: Vec<&Pattern> = arms.iter().map(|(pattern, _)| pattern).collect();
            if !coverage::is_complete(&self.calculus, &patterns) {
                arms.push((Pattern::Any, Expr::truth(false, span)));
            }
            tests.push(subject.clone().matching(arms));
        }
        let any = tests.into_iter().reduce(|left, right| left.test(Prim::Or, right));
        any.unwrap_or_else(|| Expr::truth(false, span))
    }

    fn shape_pattern(
        &mut self,
        owner: &str,
        frame: &mut Frame,
        numbering: &mut Numbering,
        shape: &Shape,
        ty: &Type,
        conditions: &mut Vec<Expr>,
    ) -> Pattern {
        match shape {
            Shape::Any => Pattern::Any,
            Shape::Ctor(ctor, fields) => {
                let typed = fields.iter().zip(self.calculus.field_types(*ctor, ty));
                let part = |(field, ty): (&Shape, Type)| {
                    self.shape_pattern(owner, frame, numbering, field, &ty, conditions)
                };
                Pattern::Ctor(*ctor, typed.map(part).collect())
            }
            leaf => {
                let var = numbering.declare(frame, &variable_name(&self.calculus, ty), ty);
                conditions.extend(self.confine(owner, frame.var(var), leaf));
                Pattern::Bind(var)
            }
        }
    }

    /// The call that tests `subject` against a leaf of a shape, unless every value passes.
    pub fn confine(&mut self, owner: &str, subject: Expr, leaf: &Shape) -> Option<Expr> {
        match leaf {
            Shape::Subset(subset) => Some(self.call(self.calculus[*subset].test, vec![subject])),
            Shape::Context(context) => Some(self.call(self.calculus[*context].test, vec![subject])),
            Shape::All(each) => {
                let mut frame = Frame::new(subject.span);
                let ty = member_type(&subject.ty);
                let (member, value) = frame.bind(&variable_name(&self.calculus, &ty), &ty);
                let body = self.has_shape(owner, &mut frame, value, std::slice::from_ref(each));
                let closure = Closure { frame: &frame, member, accumulator: None, body };
                Some(self.iterate(owner, LoopKind::All, subject, closure))
            }
            _ => None,
        }
    }

    /// Gives a context the alternatives that are written at `span`, each with a constructor that
    /// [`Self::declare_context`] completes.
    pub fn add_alternatives(&mut self, id: ContextId, shapes: Vec<Shape>, span: Span) {
        let blank =
            Constructor { info: Info { span, ..Info::default() }, ..Constructor::default() };
        let data = self.calculus[id].data;
        self.calculus[data].constructors.extend(vec![blank; shapes.len()]);
        self.calculus[id].alternatives.extend(shapes);
    }

    /// Gives a context whose alternatives and hole are known its constructors, and declares its `plug`.
    pub fn declare_context(&mut self, id: ContextId) {
        let context = self.calculus[id].clone();
        let head = |shape: &Shape| match shape {
            Shape::Ctor(Ctor::Nil | Ctor::Cons, _) | Shape::Append(..) => "List".to_owned(),
            Shape::Ctor(ctor, _) => self.calculus.constructor_name(*ctor),
            Shape::Context(inner) => self.calculus[*inner].info.name.clone(),
            _ => "Hole".to_owned(),
        };
        let heads: Vec<String> = context.alternatives.iter().map(head).collect();
        let mut constructors: Vec<Constructor> = Vec::new();
        let mut spans: Vec<Span> =
            self.calculus[context.data].constructors.iter().map(|it| it.info.span).collect();
        spans.resize(heads.len(), context.info.span);
        // A head that an extension repeats is numbered only there, so that inherited names stay.
        let generations: Vec<usize> =
            spans.iter().map(|&it| self.calculus.generation(it)).collect();
        let mut totals: FxHashMap<(&str, usize), usize> = FxHashMap::default();
        for (head, &generation) in heads.iter().zip(&generations) {
            *totals.entry((head, generation)).or_default() += 1;
        }
        let (mut counts, mut taken) = (FxHashMap::<&str, usize>::default(), FxHashSet::default());
        for (at, (shape, head)) in context.alternatives.iter().zip(&heads).enumerate() {
            let count = counts.entry(head).or_default();
            *count += 1;
            let is_repeated = *count > 1 || totals[&(head.as_str(), generations[at])] > 1;
            let mut name = if is_repeated { format!("{head}{count}") } else { head.clone() };
            while !taken.insert(name.clone()) {
                name.push('_');
            }
            let field = |(leaf, ty): (&Shape, Type)| match leaf {
                Shape::Hole => None,
                Shape::Context(inner) => Some(Type::Data(self.calculus[*inner].data)),
                _ => Some(ty),
            };
            let types = shape_parts(&self.calculus, shape, &context.root).into_iter();
            constructors.push(Constructor {
                info: Info { name, doc: String::new(), span: spans[at] },
                fields: types.filter_map(field).map(|ty| Field { name: None, ty }).collect(),
                ..Constructor::default()
            });
        }
        self.calculus[context.data].constructors = constructors;
        let signature = Signature {
            name: format!("plug_{}", snake_case(&context.info.name)),
            parameters: vec![("context", Type::Data(context.data)), ("filler", context.hole)],
            result: context.root,
            origin: FnOrigin::Plug(id),
            span: context.info.span,
        };
        self.calculus[id].plug = self.declare(None, signature);
    }

    pub fn define_context(&mut self, id: ContextId) {
        let context = self.calculus[id].clone();
        let owner = self.calculus[context.test].info.name.clone();
        self.by_alternative(id, context.test, |this, frame, shape, fields| {
            let parts = shape_parts(&this.calculus, shape, &context.root);
            let leaves = parts.into_iter().filter(|(leaf, _)| **leaf != Shape::Hole);
            let tests =
                leaves.zip(fields).filter_map(|((leaf, _), it)| this.confine(&owner, it, leaf));
            Expr::all(tests.collect(), frame.span)
        });
        self.by_alternative(id, context.plug, |this, frame, shape, fields| {
            this.plugged(shape, &context.root, &frame.var(VarId(1)), &mut fields.into_iter())
        });
    }

    /// Defines `function` by a match on its first parameter, which is a context.
    fn by_alternative(
        &mut self,
        id: ContextId,
        function: FnId,
        mut arm: impl FnMut(&mut Self, &Frame, &Shape, Vec<Expr>) -> Expr,
    ) {
        let (data, shapes) = (self.calculus[id].data, self.calculus[id].alternatives.clone());
        self.fill(function, |this, frame| {
            let mut arms = Vec::new();
            for (index, shape) in shapes.iter().enumerate() {
                let ctor = Ctor::Data(data, index as u32);
                let vars = this.declare_fields(frame, ctor, &Type::Data(data));
                let fields = vars.iter().map(|&var| frame.var(var)).collect();
                arms.push((Pattern::flat(ctor, &vars), arm(this, frame, shape, fields)));
            }
            frame.var(VarId(0)).matching(arms)
        });
    }

    fn plugged(
        &mut self,
        shape: &Shape,
        ty: &Type,
        filler: &Expr,
        fields: &mut std::vec::IntoIter<Expr>,
    ) -> Expr {
        match shape {
            Shape::Hole => filler.clone(),
            Shape::Append(front, back) => {
                let front = self.plugged(front, ty, filler, fields);
                let back = self.plugged(back, ty, filler, fields);
                self.append(front, back)
            }
            Shape::Ctor(ctor, shapes) => {
                let typed = shapes.iter().zip(self.calculus.field_types(*ctor, ty));
                let parts = typed.map(|(it, ty)| self.plugged(it, &ty, filler, fields)).collect();
                Expr::construct(*ctor, parts, ty, filler.span)
            }
            leaf => {
                let field = fields.next().unwrap_or_else(|| filler.clone());
                match leaf {
                    Shape::Context(inner) => {
                        self.call(self.calculus[*inner].plug, vec![field, filler.clone()])
                    }
                    _ => field,
                }
            }
        }
    }

    /// A variable for each field of `ctor`, named apart from each other and from the parameters.
    pub(super) fn declare_fields(&self, frame: &mut Frame, ctor: Ctor, ty: &Type) -> Vec<VarId> {
        let declared = self.calculus.constructor(ctor).map_or(&[][..], |it| &it.fields);
        let mut local = Frame::new(frame.span);
        local.variables.extend(frame.variables.first().cloned());
        let types = self.calculus.field_types(ctor, ty).into_iter().enumerate();
        let declare = |(index, ty): (usize, Type)| {
            let name = declared.get(index).and_then(|field| field.name.clone());
            let name = name.unwrap_or_else(|| variable_name(&self.calculus, &ty));
            let unique = local.declare_unique(&name, &ty);
            frame.declare(&local.variables[unique.index()].name, &ty)
        };
        types.map(declare).collect()
    }
}
