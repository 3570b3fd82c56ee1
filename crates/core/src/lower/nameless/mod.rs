//! Makes the binders of `#[alpha]` atoms nameless, so that `==` is equality up to renaming.
//!
//! The terms are de Bruijn terms with no junk, after Norrish and Vestergaard, *De Bruijn Terms
//! Really Do Work*. An *index* is a name like any other, and under a binder index 0 is the bound
//! one. So every value stands for a term with names, and nothing needs a premise that it is well
//! formed. To *close* a term over a name is to turn that name into an index, and to *open* it is
//! the reverse. Each atom has its own indices.
//!
//! The calculus is first checked with named binders, and is kept in that form for showing. Then:
//!
//! | Module | Does |
//! | --- | --- |
//! | `skeleton` | erases the names in a binding field, and puts names back |
//! | `traversal`, `names` | define open, close, lift, support and substitution at each type |
//! | `constructor` | makes each constructor that binds a function of its written fields |
//! | `arms`, `patterns`, `levels`, `plug` | make a `match` open each binder with a fresh name, unless it needs none |
//! | `convention`, `dataflow` | give a rule the premises that its bound names are fresh |
//! | `escape`, `mistakes` | refuse what could depend on the choice of such a name |
//! | `items`, `rewriter` | apply all that to each function, rule and lemma |
//! | `recursion` | says why each function still ends |

mod arms;
mod constructor;
mod convention;
mod dataflow;
mod escape;
mod items;
mod levels;
mod mistakes;
mod names;
mod patterns;
mod plug;
mod recursion;
mod rewriter;
mod skeleton;
mod traversal;

use super::{Key, Lowering, Signature, number};
use crate::diagnostic::Diagnostic;
use crate::ir::{Calculus, Expr, ExprKind, FnOrigin, Frame, Nominal, Query, Type, VarId};
use crate::source::Span;
use std::sync::Arc;

/// `calculus` as it would be if every atom that it binds were `#[alpha]`. `None` if that changes
/// nothing, or if it would be refused.
pub fn up_to_renaming(calculus: &Calculus) -> Option<Calculus> {
    let binders = calculus.datas.iter().flat_map(|it| &it.constructors).flat_map(|it| &it.binders);
    let mut alpha: Vec<_> = binders.map(|it| it.atom).collect();
    alpha.sort();
    alpha.dedup();
    if alpha.is_empty() || calculus.written.is_some() {
        return None;
    }
    let callables = calculus.functions.iter().map(|it| &it.info);
    let callables = callables.chain(calculus.judgments.iter().map(|it| &it.info));
    let mut lowering = Lowering {
        taken: callables.map(|it| it.name.clone()).collect(),
        calculus: Calculus { alpha, ..calculus.clone() },
        ..Lowering::default()
    };
    let mut query = Query { variables: Vec::new(), arity: 0, formulas: Vec::new() };
    lowering.make_nameless(&mut query).is_empty().then_some(lowering.calculus)
}

impl Lowering {
    /// Rewrites a checked calculus, and a query about it. Returns the mistakes that it finds.
    pub fn make_nameless(&mut self, query: &mut Query) -> Vec<Diagnostic> {
        if self.calculus.alpha.is_empty() {
            return Vec::new();
        }
        let written = Arc::new(self.calculus.clone());
        self.calculus.written = Some(written.clone());
        self.erase_binders();
        self.define_constructors();
        self.extend_written();
        let mut errors = Vec::new();
        let opened = self.rewrite_items(&written, query, &mut errors);
        self.declare_supports(&written);
        self.define_measures(&opened, &mut errors);
        self.define_traversals();
        self.regroup_functions();
        self.extend_written();
        errors.dedup_by(|one, other| (one.span, &one.message) == (other.span, &other.message));
        errors
    }

    /// Copies what has been generated into the written calculus, so that every id has a meaning there.
    fn extend_written(&mut self) {
        let Calculus { written, datas, functions, .. } = &mut self.calculus;
        if let Some(written) = written.as_mut().map(Arc::make_mut) {
            written.datas.extend_from_slice(&datas[written.datas.len()..]);
            written.functions.extend_from_slice(&functions[written.functions.len()..]);
        }
    }

    /// A call of the function for `what` at the types `at`, which is defined on first use.
    fn nominal(
        &mut self,
        (what, at): (Nominal, &[Type]),
        name: impl FnOnce(&Self) -> String,
        args: Vec<(&str, Expr)>,
        result: &Type,
        body: impl FnOnce(&mut Self, &mut Frame, Vec<Expr>) -> Expr,
    ) -> Expr {
        let key = Key::Nominal(what, at.to_vec());
        let function = self.known(&key).unwrap_or_else(|| {
            let signature = Signature {
                name: name(self),
                parameters: args.iter().map(|(name, it)| (*name, it.ty.clone())).collect(),
                result: result.clone(),
                origin: FnOrigin::Nominal(what),
                span: args.first().map_or(self.calculus.info.span, |(_, it)| it.span),
            };
            let id = self.declare(Some(key), signature);
            self.fill(id, |this, frame| {
                let parameters = parameters(frame, args.len());
                body(this, frame, parameters)
            });
            id
        });
        self.call(function, args.into_iter().map(|(_, it)| it).collect())
    }
}

fn parameters(frame: &Frame, arity: usize) -> Vec<Expr> {
    (0..arity as u32).map(|at| frame.var(VarId(at))).collect()
}

/// The sum of `numbers`, with those that are written out added up.
fn sum(numbers: impl IntoIterator<Item = Expr>, span: Span) -> Expr {
    let (mut known, mut others) = (0, Vec::new());
    for it in numbers {
        match it.kind {
            ExprKind::Nat(value) => known += value,
            _ => others.push(it),
        }
    }
    others.extend((known > 0).then(|| number(known, span)));
    let add = |left, right| Expr::prim(crate::ir::Prim::Add, vec![left, right], &Type::Nat, span);
    others.into_iter().reduce(add).unwrap_or_else(|| number(0, span))
}
