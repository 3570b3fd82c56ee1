//! Digests of what definitions and lemmas say.
//!
//! An item is digested with the digests of what it mentions, never their ids or places. So a digest
//! changes when anything beneath the item does, and not when the rest of the file moves.
//!
//! Each kind of item is taken apart field by field, so that a new field cannot be forgotten here.

use obligato_core::ir::*;
use sha2::{Digest as _, Sha256};
use std::hash::{Hash, Hasher};
use std::mem::discriminant;

pub type Digest = [u8; 16];

pub fn digest(bytes: &[u8]) -> Digest {
    let whole = Sha256::digest(bytes);
    std::array::from_fn(|index| whole[index])
}

pub fn hex(digest: Digest) -> String {
    format!("{:032x}", u128::from_be_bytes(digest))
}

/// The digests of the definitions of one calculus.
pub struct Fingerprints<'c> {
    calculus: &'c Calculus,
    datas: Vec<Option<Digest>>,
    functions: Vec<Option<Digest>>,
    judgments: Vec<Option<Digest>>,
}

/// Digests the groups of one kind of item. Within its group, an item stands for its position.
macro_rules! digest_groups {
    ($this:ident, $groups:ident, $digests:ident, $write:ident) => {
        for group in &$this.calculus.$groups {
            let name = |this: &mut Fingerprints<'_>, whole: Digest| {
                for (position, id) in group.iter().enumerate() {
                    let bytes = [&whole[..], &position.to_le_bytes()].concat();
                    this.$digests[id.index()] = Some(digest(&bytes));
                }
            };
            name(&mut $this, Digest::default());
            let mut writer = $this.writer();
            group.iter().for_each(|&id| writer.$write(id));
            let whole = writer.digest()?;
            name(&mut $this, whole);
        }
    };
}

impl<'c> Fingerprints<'c> {
    /// `None` if the groups of the calculus are out of order, so that nothing may be cached.
    pub fn new(calculus: &'c Calculus) -> Option<Self> {
        let mut this = Self {
            calculus,
            datas: vec![None; calculus.datas.len()],
            functions: vec![None; calculus.functions.len()],
            judgments: vec![None; calculus.judgments.len()],
        };
        digest_groups!(this, data_groups, datas, data);
        digest_groups!(this, function_groups, functions, function);
        digest_groups!(this, judgment_groups, judgments, judgment);
        Some(this)
    }

    pub fn of_function(&self, id: FnId) -> String {
        hex(self.functions[id.index()].unwrap_or_default())
    }

    pub fn writer(&self) -> Writer<'_> {
        Writer { known: self, bytes: Vec::new(), is_whole: true }
    }
}

/// Gathers the bytes of one digest.
pub struct Writer<'a> {
    known: &'a Fingerprints<'a>,
    bytes: Vec<u8>,
    is_whole: bool,
}

impl Hasher for Writer<'_> {
    fn write(&mut self, bytes: &[u8]) {
        self.bytes.extend_from_slice(bytes);
    }

    /// Lengths, tags and indices are most of what is written, and nearly all are small. Seven
    /// bits go in each byte, and the eighth says that more follow.
    fn write_usize(&mut self, mut number: usize) {
        while number >= 0x80 {
            self.bytes.push(number as u8 | 0x80);
            number >>= 7;
        }
        self.bytes.push(number as u8);
    }

    fn write_isize(&mut self, number: isize) {
        self.write_usize(number as usize);
    }

    fn write_u32(&mut self, number: u32) {
        self.write_usize(number as usize);
    }

    fn finish(&self) -> u64 {
        digest(&self.bytes).iter().fold(0, |word, &byte| word << 8 | u64::from(byte))
    }
}

impl Writer<'_> {
    /// `None` if something was mentioned that has no digest.
    pub fn digest(self) -> Option<Digest> {
        self.is_whole.then(|| digest(&self.bytes))
    }

    /// `plain` must hold no id and no source position, which unrelated edits change.
    pub fn put(&mut self, plain: impl Hash) {
        plain.hash(self);
    }

    /// What a lemma says, which is all that matters to the lemmas that lean on it.
    pub fn statement(&mut self, id: LemmaId) {
        let calculus = self.known.calculus;
        let lemma = &calculus[id];
        self.put((calculus.lemma_path(id), discriminant(&lemma.kind), lemma.arity, lemma.guards));
        self.variables(&lemma.variables);
        self.each(&lemma.premises, Self::formula);
        self.formula(&lemma.conclusion);
    }

    /// How its author asks for a lemma to be decided.
    pub fn attributes(&mut self, lemma: &Lemma) {
        self.put((discriminant(&lemma.wanted), lemma.is_brief));
        self.put(lemma.induction.as_ref().map(discriminant));
        match &lemma.induction {
            Some(Induction::Structure(parameters)) => self.put(parameters),
            Some(Induction::Derivation(premise)) => self.put(premise),
            Some(Induction::Measure(numbers)) => self.each(numbers, Self::expr),
            None => {}
        }
        self.each(&lemma.using, |this, using| {
            this.put((this.known.calculus.lemma_path(using.lemma), using.arguments.is_some()));
            this.each(using.arguments.as_deref().unwrap_or_default(), Self::expr);
        });
        self.each(&lemma.hints, |this, hint| {
            this.put(&hint.variable);
            this.expr(&hint.value);
        });
        self.each(&lemma.samples, Self::formula);
    }

    fn each<T>(&mut self, items: &[T], mut write: impl FnMut(&mut Self, &T)) {
        self.put(items.len() as u32);
        items.iter().for_each(|item| write(self, item));
    }

    fn mention(&mut self, digest: Option<Digest>) {
        self.is_whole &= digest.is_some();
        self.bytes.extend(digest.unwrap_or_default());
    }

    fn data(&mut self, id: DataId) {
        let calculus = self.known.calculus;
        let Data { info, constructors, origin } = &calculus[id];
        self.put((&info.name, discriminant(origin)));
        self.each(constructors, Self::constructor);
        // The cases of an induction have the binders as they were written.
        if let Some(written) = &calculus.written {
            self.each(&written[id].constructors, |this, it| this.each(&it.binders, Self::binder));
        }
    }

    fn constructor(&mut self, constructor: &Constructor) {
        let Constructor { info, fields, is_variable, binders, show: _, components: _ } =
            constructor;
        self.put((&info.name, is_variable));
        self.each(fields, |this, field| this.ty(&field.ty));
        self.each(binders, Self::binder);
    }

    fn binder(&mut self, Binder { field, atom, scope }: &Binder) {
        self.put((field, scope));
        self.ty(&Type::Atom(*atom));
    }

    fn function(&mut self, id: FnId) {
        let Function {
            info,
            variables,
            arity,
            result,
            body,
            decreasing,
            measure,
            decreases,
            origin,
            show: _,
        } = &self.known.calculus[id];
        // A loop or a list operation is shown in place, and its name is numbered by what else the
        // calculus holds. Any other name may be shown in a proof, even if two bodies are the same.
        let is_named = !matches!(origin, FnOrigin::Loop(_) | FnOrigin::List(_));
        self.put((is_named.then_some(&info.name), discriminant(origin)));
        self.put((arity, decreasing, decreases.is_some(), discriminant(body)));
        // A measure that the body tests is digested there. Of any other, whose functions may come
        // later, the engines use only which parameters it is on.
        self.each(measure, |this, number| this.put(number.free_variables()));
        self.variables(variables);
        self.ty(result);
        match body {
            Body::Expr(body) => self.expr(body),
            Body::Table(entries) => self.put(entries),
            Body::Abstract => self.put(&info.name),
        }
    }

    fn judgment(&mut self, id: JudgmentId) {
        let Judgment { info, parameters, inputs, body, origin, show: _ } = &self.known.calculus[id];
        self.put((&info.name, inputs, discriminant(origin), discriminant(body)));
        self.variables(parameters);
        match body {
            JudgmentBody::Rules(rules) => self.each(rules, Self::rule),
            JudgmentBody::Defined(definition) => {
                let Definition { variables, formula, decreasing } = &**definition;
                self.put(decreasing);
                self.variables(variables);
                self.formula(formula);
            }
            JudgmentBody::Abstract => {}
        }
    }

    fn rule(&mut self, rule: &Rule) {
        let Rule { info, variables, arity, premises, guards, conventions, conclusion, label: _ } =
            rule;
        self.put((&info.name, arity, guards, conventions));
        self.variables(variables);
        self.each(premises, Self::formula);
        self.each(conclusion, Self::expr);
    }

    fn variables(&mut self, variables: &[Variable]) {
        self.each(variables, |this, variable| {
            this.put(&variable.name);
            this.ty(&variable.ty);
        });
    }

    fn ty(&mut self, ty: &Type) {
        self.put(discriminant(ty));
        match ty {
            Type::Atom(atom) => {
                self.put((&self.known.calculus[*atom].name, self.known.calculus.is_alpha(*atom)))
            }
            Type::Abstract(id) => self.put(&self.known.calculus[*id].name),
            Type::Data(data) => self.mention(self.known.datas[data.index()]),
            _ => self.each(&ty.arguments(), |this, it| this.ty(it)),
        }
    }

    /// Leaves out the id of its type, since the type of the expression is digested too.
    fn ctor(&mut self, ctor: Ctor) {
        self.put(discriminant(&ctor));
        if let Ctor::Data(_, index) = ctor {
            self.put(index);
        }
    }

    fn expr(&mut self, expr: &Expr) {
        self.put(discriminant(&expr.kind));
        match &expr.kind {
            ExprKind::Var(var) => return self.put(var),
            ExprKind::Let(var, ..) => self.put(var),
            ExprKind::Nat(number) => self.put(number),
            ExprKind::Atom(name) => self.put(name),
            ExprKind::Make(ctor, _) => self.ctor(*ctor),
            ExprKind::Call(function, _) => self.mention(self.known.functions[function.index()]),
            ExprKind::Prim(prim, _) => self.put(prim),
            ExprKind::If(_) => {}
            ExprKind::Match(_, arms) => self.each(arms, |this, arm| this.pattern(&arm.pattern)),
        }
        self.ty(&expr.ty);
        self.each(&expr.children(), |this, child| this.expr(child));
    }

    fn pattern(&mut self, pattern: &Pattern) {
        self.put(discriminant(pattern));
        match pattern {
            Pattern::Any => {}
            Pattern::Bind(var) => self.put(var),
            Pattern::Ctor(ctor, fields) => {
                self.ctor(*ctor);
                self.each(fields, Self::pattern);
            }
            Pattern::Or(alternatives) => self.each(alternatives, Self::pattern),
        }
    }

    fn formula(&mut self, formula: &Formula) {
        self.put((discriminant(&formula.kind), formula.binders()));
        if let FormulaKind::Judge(judgment, _) = formula.kind {
            self.mention(self.known.judgments[judgment.index()]);
        }
        self.each(&formula.expressions(), |this, expr| this.expr(expr));
        self.each(&formula.children(), |this, child| this.formula(child));
    }
}
