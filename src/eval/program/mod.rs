//! The compiled calculus, which all threads share. Each item is compiled when it is first run.
//!
//! An expression becomes [`Code`], in which a variable is a slot of a frame and a constructor is a
//! tag. A formula has its negations pushed inwards and becomes a sequence of [`Goal`]s, which a
//! mode analysis (`plan`) orders by which variables have values by then. The conclusion of a rule
//! becomes patterns. The compiler also notes how each rule recurs, which decides whether a call is
//! tabled.

mod binders;
mod code;
mod compiler;
mod goal;
mod plan;

pub use binders::Binding;
pub use code::{Branch, Cases, Code, ExprCompiler, Slot, Test};
pub use goal::{
    BinderPat, Block, Call, Each, Goal, Goals, Names, Pat, Progress, RuleCode, Subquery,
};
pub use plan::{Known, Planner, Prop, Readiness, conjuncts};

use crate::eval::outcome::RuleId;
use crate::eval::store::{Literals, Store, TypeTable};
use compiler::Compiler;
use obligato_core::induction::Sequent;
use obligato_core::ir::{
    Body, Builtin, Calculus, Ctor, Dependencies, Expr, ExprKind, FnId, FnOrigin, Formula,
    FormulaKind, Judgment, JudgmentId, ListOp, Nominal, Query, Rule, Type, VarId, Variable,
};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::collections::BTreeSet;
use std::hash::{BuildHasher, Hash};
use std::sync::{Arc, OnceLock};

/// The bound on depth at which a search that expects a shallow answer starts.
pub const USUAL_BOUND: i32 = 6;
/// The most arguments of a function whose results are memoised.
const MEMO_ARITY: usize = 4;

/// A calculus, ready to run.
pub struct Program<'c> {
    pub calculus: &'c Calculus,
    functions: Vec<OnceLock<FunctionCode>>,
    judgments: Vec<OnceLock<JudgmentCode>>,
    literals: Vec<OnceLock<Literals>>,
    /// By judgment, a number that mutually recursive ones share.
    groups: Vec<usize>,
    /// The number of the first rule of each judgment, then the number of rules.
    first_rules: Vec<usize>,
    types: OnceLock<TypeTable>,
    bindings: FxHashMap<Ctor, Binding<'c>>,
}

pub enum FunctionCode {
    Code {
        body: Code,
        frame_size: usize,
        /// A hash of its name, if its results are worth memoising.
        salt: Option<u32>,
        /// A faster way to the same result, for some arguments.
        builtin: Option<Native>,
    },
    /// An operation of an algebra, with the number of values of each parameter.
    Table(Box<[usize]>),
    Abstract,
}

/// The functions that the interpreter can work out itself.
#[derive(Clone, Copy)]
pub enum Native {
    List(ListOp),
    Div,
    Rem,
    /// Opening or closing, which with no names is the identity, even on an unknown.
    Rebind,
}

pub struct JudgmentCode {
    pub rules: Box<[RuleCode]>,
    /// Whether some rule recurs in a way that is not known to end.
    pub loops: bool,
    pub recursive: bool,
    /// The inputs that its recursion takes apart, and the others of their types.
    pub subjects: Box<[usize]>,
}

/// The unknowns and the literals of some formulas.
pub struct Signature<'a> {
    variables: &'a [Variable],
    arity: usize,
    pub literals: Arc<Literals>,
}

/// Formulas, compiled to be solved together.
pub struct Statement {
    /// The types of its unknowns.
    pub types: Vec<Type>,
    pub literals: Arc<Literals>,
    /// The bound at which to start. A search that guesses terms grows fast with it.
    pub first_bound: i32,
    pub frame_size: usize,
    pub block: Block,
}

/// A lemma, compiled for when all its parameters have values.
pub struct Claim {
    pub premises: Statement,
    pub conclusion: Statement,
}

impl<'c> Program<'c> {
    pub fn new(calculus: &'c Calculus) -> Self {
        let count = calculus.judgments.len();
        let mut groups: Vec<usize> = (count..2 * count).collect();
        for (group, members) in calculus.judgment_groups.iter().enumerate() {
            members.iter().for_each(|member| groups[member.index()] = group);
        }
        let mut first_rules = vec![0];
        for (index, judgment) in calculus.judgments.iter().enumerate() {
            first_rules.push(first_rules[index] + rules_of(judgment).len());
        }
        Self {
            calculus,
            functions: calculus.functions.iter().map(|_| OnceLock::new()).collect(),
            judgments: (0..count).map(|_| OnceLock::new()).collect(),
            literals: (0..count).map(|_| OnceLock::new()).collect(),
            groups,
            first_rules,
            types: OnceLock::new(),
            bindings: binders::bindings(calculus),
        }
    }

    /// How to open and close `ctor`, if it binds an `#[alpha]` name.
    #[inline]
    pub fn binding(&self, ctor: Ctor) -> Option<&Binding<'c>> {
        if self.bindings.is_empty() { None } else { self.bindings.get(&ctor) }
    }

    pub fn new_store(&self) -> Store<'_> {
        Store::new(self.calculus, self.types.get_or_init(|| TypeTable::of(self.calculus)))
    }

    pub fn rule_count(&self) -> usize {
        self.first_rules[self.groups.len()]
    }

    /// The index of a rule among all those of the calculus.
    pub fn rule_number(&self, rule: RuleId) -> usize {
        self.first_rules[rule.judgment.index()] + rule.index
    }

    pub fn rule_id(&self, number: usize) -> RuleId {
        let judgment = self.first_rules.partition_point(|&first| first <= number) - 1;
        RuleId { judgment: JudgmentId(judgment as u32), index: number - self.first_rules[judgment] }
    }

    pub fn same_group(&self, left: JudgmentId, right: JudgmentId) -> bool {
        self.groups[left.index()] == self.groups[right.index()]
    }

    #[inline]
    pub fn function(&self, id: FnId) -> &FunctionCode {
        self.functions[id.index()].get_or_init(|| {
            let function = &self.calculus[id];
            match &function.body {
                Body::Abstract => FunctionCode::Abstract,
                Body::Table(_) => {
                    let width = |it: &Variable| self.calculus.constructors(&it.ty).len();
                    FunctionCode::Table(function.parameters().iter().map(width).collect())
                }
                Body::Expr(body) => {
                    let mut exprs = ExprCompiler::new(function.arity, salt(&function.info.name));
                    let costly = function.arity == 0
                        || !function.decreasing.is_empty()
                        || !function.measure.is_empty();
                    let salt = (costly && function.arity <= MEMO_ARITY)
                        .then(|| salt(&function.info.name) as u32);
                    let builtin = match function.origin {
                        FnOrigin::List(op) => Some(Native::List(op)),
                        FnOrigin::Nominal(Nominal::Open(_) | Nominal::Close(_)) => {
                            Some(Native::Rebind)
                        }
                        FnOrigin::Builtin(Builtin::Div) => Some(Native::Div),
                        FnOrigin::Builtin(Builtin::Rem) => Some(Native::Rem),
                        _ => None,
                    };
                    FunctionCode::Code {
                        body: exprs.code(body),
                        frame_size: exprs.slots,
                        salt,
                        builtin,
                    }
                }
            }
        })
    }

    #[inline]
    pub fn judgment(&self, id: JudgmentId) -> &JudgmentCode {
        self.judgments[id.index()].get_or_init(|| {
            let written = rules_of(&self.calculus[id]);
            let numbered = written.iter().zip(self.first_rules[id.index()]..);
            let rules: Box<[RuleCode]> =
                numbered.map(|(rule, number)| Compiler::rule(self, id, rule, number)).collect();
            let loops = rules.iter().any(|rule| rule.loops);
            let inputs = &self.calculus[id].parameters[..self.calculus[id].inputs];
            let is_subject = |&index: &usize| {
                rules.iter().any(|rule| rule.takes_apart.contains(&inputs[index].ty))
            };
            let subjects = (0..inputs.len()).filter(is_subject).collect();
            JudgmentCode {
                loops,
                subjects,
                recursive: rules.iter().any(|rule| rule.recursions > 0),
                rules,
            }
        })
    }

    pub fn literals(&self, id: JudgmentId) -> &Literals {
        self.literals[id.index()].get_or_init(|| {
            let span = self.calculus[id].info.span;
            self.literals_of(&[&Formula { kind: FormulaKind::Judge(id, Vec::new()), span }])
        })
    }

    fn literals_of(&self, formulas: &[&Formula]) -> Literals {
        let (mut names, mut numbers) = (BTreeSet::new(), BTreeSet::new());
        let mut note = |expr: &Expr| match (&expr.kind, &expr.ty) {
            // These are gathered below, without the stems of fresh names.
            (_, Type::Atom(atom)) if self.calculus.is_alpha(*atom) => {}
            (ExprKind::Atom(text), Type::Atom(atom)) => drop(names.insert((*atom, text.clone()))),
            (ExprKind::Nat(number), _) => drop(numbers.insert(*number)),
            _ => {}
        };
        let mut used = Dependencies::default();
        used.add(self.calculus, &[], formulas.iter().copied());
        let rules: Vec<_> = used.judgments.iter().map(|&id| rules_of(&self.calculus[id])).collect();
        let rules = rules.iter().flat_map(|it| it.iter());
        for formula in rules.clone().flat_map(|rule| &rule.premises).chain(formulas.iter().copied())
        {
            formula.walk_expressions(&mut note);
        }
        rules.flat_map(|rule| &rule.conclusion).for_each(|expr| expr.walk(&mut note));
        for &function in &used.functions {
            if let Body::Expr(body) = &self.calculus[function].body {
                body.walk(&mut note);
            }
        }
        if !self.calculus.alpha.is_empty() {
            names.extend(self.calculus.literal_names(&used));
            for formula in formulas {
                formula.walk(&mut |it| {
                    it.expressions()
                        .into_iter()
                        .for_each(|it| binders::add_free_literals(self.calculus, it, &mut names))
                });
            }
        }
        Literals { names: names.into_iter().collect(), numbers: numbers.into_iter().collect() }
    }

    /// `formulas`, for when the unknowns `known` have values. With `None`, for the generator.
    pub fn statement(
        &self,
        over: &Signature,
        formulas: &[Formula],
        known: Option<Known>,
    ) -> Statement {
        let mut compiler = Compiler::new(self, over.variables);
        compiler.generating = known.is_none();
        let block = compiler.block(formulas, known.unwrap_or_default());
        Statement {
            types: over.variables[..over.arity].iter().map(|it| it.ty.clone()).collect(),
            literals: over.literals.clone(),
            first_bound: if compiler.guesses { 1 } else { USUAL_BOUND },
            frame_size: compiler.exprs.slots,
            block,
        }
    }

    pub fn claim(&self, lemma: &Sequent) -> Claim {
        let over = self.signature(&lemma.variables, lemma.arity, lemma.formulas());
        self.claim_over(&over, lemma)
    }

    pub fn claim_over(&self, over: &Signature, lemma: &Sequent) -> Claim {
        let compile = |formulas| self.statement(over, formulas, Some(first_variables(lemma.arity)));
        Claim {
            premises: compile(&lemma.premises),
            conclusion: compile(std::slice::from_ref(&lemma.conclusion)),
        }
    }

    pub fn compile_query(&self, query: &Query, known: Known) -> Statement {
        let over = self.signature(&query.variables, query.arity, &query.formulas);
        self.statement(&over, &query.formulas, Some(known))
    }

    /// The signature of `formulas`, whose unknowns are the first `arity` of `variables`.
    pub fn signature<'a>(
        &self,
        variables: &'a [Variable],
        arity: usize,
        formulas: impl IntoIterator<Item = &'a Formula>,
    ) -> Signature<'a> {
        let formulas: Vec<&Formula> = formulas.into_iter().collect();
        Signature { variables, arity, literals: Arc::new(self.literals_of(&formulas)) }
    }
}

/// The rules that a judgment runs by. A predicate has one, whose premise is its formula.
fn rules_of(judgment: &Judgment) -> Cow<'_, [Rule]> {
    let Some(definition) = judgment.definition() else {
        return judgment.rules().unwrap_or_default().into();
    };
    let (arity, span) = (judgment.parameters.len(), judgment.info.span);
    let parameter =
        |(var, it): (VarId, &Variable)| Expr { kind: ExprKind::Var(var), ty: it.ty.clone(), span };
    let rule = Rule {
        info: judgment.info.clone(),
        variables: definition.variables.clone(),
        arity,
        premises: vec![definition.formula.clone()],
        guards: 0,
        conventions: 0,
        label: None,
        conclusion: (0..).map(VarId).zip(&judgment.parameters).map(parameter).collect(),
    };
    vec![rule].into()
}

/// A hash that stands for an item. Using its id instead would let unrelated items change a search.
pub fn salt(name: impl Hash) -> u64 {
    rustc_hash::FxBuildHasher.hash_one(name)
}

/// The first `count` variables.
pub fn first_variables(count: usize) -> Known {
    (0..count as u32).map(VarId).collect()
}
