//! Turns facts into egg's rewrites. A rewrite is named `fact.serial`.

use super::language::{Node, Vocabulary};
use super::theory::{Fact, Theory};
use crate::error::{Error, Result};
use egg::{ENodeOrVar, Id, Pattern, PatternAst, Rewrite, Symbol, Var};
use obligato_core::ir::{Expr, ExprKind, VarId};

/// Instances of facts bring in new constants, which may give more instances, without end.
const ROUNDS: usize = 2;

type Arguments = Vec<Option<Expr>>;

pub fn rewrites(
    theory: &Theory<'_>,
    vocabulary: &mut Vocabulary<'_>,
) -> Result<Vec<Rewrite<Node, ()>>> {
    let mut rewrites = Vec::new();
    let mut made: Vec<(usize, Arguments)> = Vec::new();
    for (index, fact) in (0..ROUNDS).flat_map(|_| theory.facts.iter().enumerate()) {
        for arguments in instances(theory, fact, vocabulary.constants()) {
            let instance = (index, arguments);
            if made.contains(&instance) {
                continue;
            }
            let mut builder = Builder { theory, vocabulary, fact, arguments: &instance.1 };
            if let (Some(a), Some(b)) = (builder.pattern(fact.left), builder.pattern(fact.right)) {
                for (from, to) in [(&a, &b), (&b, &a)].into_iter().filter(|it| is_rule(it.0, it.1))
                {
                    let name = format!("{index}.{}", rewrites.len());
                    let rewrite = Rewrite::new(name, from.clone(), to.clone());
                    rewrites.push(rewrite.map_err(Error::internal)?);
                }
            }
            made.push(instance);
        }
    }
    Ok(rewrites)
}

/// The index of the fact that a rewrite was made from.
pub fn fact_of(rule: Symbol) -> Option<usize> {
    rule.as_str().split_once('.')?.0.parse().ok()
}

/// Whether egg can rewrite `from` to `to`. A lone variable on the left would match every term, and
/// a variable on the right alone would have no value.
fn is_rule(from: &Pattern<Node>, to: &Pattern<Node>) -> bool {
    let bound = from.vars();
    !matches!(from.ast.as_ref(), [ENodeOrVar::Var(_)])
        && to.vars().iter().all(|it| bound.contains(it))
}

/// The fact as it stands, and at each match of a term that egg cannot look into, such as
/// `lift(a)`, with a constant.
fn instances(theory: &Theory<'_>, fact: &Fact<'_>, constants: &[Expr]) -> Vec<Arguments> {
    let mut found = vec![fact.arguments.clone()];
    let mut parts = vec![fact.right, fact.left];
    while let Some(part) = parts.pop() {
        if let Some((_, arguments)) = theory.operation(part) {
            parts.extend(arguments);
        } else if !matches!(part.kind, ExprKind::Var(_)) {
            let extend = |known: &Arguments, constant| {
                let mut arguments = known.clone();
                let matches = fact.matches(part, constant, &mut arguments);
                (matches && !found.contains(&arguments)).then_some(arguments)
            };
            let pairs = found.iter().flat_map(|known| constants.iter().map(move |it| (known, it)));
            let more: Vec<_> = pairs.filter_map(|(known, it)| extend(known, it)).take(64).collect();
            found.extend(more);
        }
    }
    found
}

struct Builder<'a, 'v> {
    theory: &'a Theory<'a>,
    vocabulary: &'a mut Vocabulary<'v>,
    fact: &'a Fact<'a>,
    arguments: &'a [Option<Expr>],
}

impl Builder<'_, '_> {
    /// `None` if a parameter with no value stands where egg cannot look.
    fn pattern(&mut self, side: &Expr) -> Option<Pattern<Node>> {
        let mut ast = PatternAst::default();
        self.add(side, &mut ast)?;
        Some(Pattern::new(ast))
    }

    fn add(&mut self, expr: &Expr, ast: &mut PatternAst<Node>) -> Option<Id> {
        let mut ground = expr.clone();
        if self.fact.by.is_some() {
            let unknown = |var: &VarId| self.arguments[var.index()].is_none();
            if let Some((_, arguments)) = self.theory.operation(expr) {
                let children = arguments.iter().map(|it| self.add(it, ast));
                let children = children.collect::<Option<_>>()?;
                let node = Node { head: self.vocabulary.head(expr), children };
                return Some(ast.add(ENodeOrVar::ENode(node)));
            }
            if let Some(var) = expr.free_variables().into_iter().find(unknown) {
                let is_lone = matches!(expr.kind, ExprKind::Var(_));
                return is_lone.then(|| ast.add(ENodeOrVar::Var(Var::from_u32(var.0))));
            }
            ground.substitute(&|var| self.arguments[var.index()].clone());
        }
        Some(self.vocabulary.add(&ground, &mut |node| ast.add(ENodeOrVar::ENode(node))))
    }
}
