//! Expressions as egg sees them.

use super::theory::Theory;
use egg::{FlatTerm, Id, Language, RecExpr, Symbol};
use obligato_core::ir::{Expr, ExprKind};

/// An operation on its arguments, or a constant.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Node {
    /// An index into the [`Vocabulary`].
    pub head: usize,
    pub children: Vec<Id>,
}

impl Language for Node {
    type Discriminant = usize;

    fn discriminant(&self) -> usize {
        self.head
    }

    fn matches(&self, other: &Self) -> bool {
        self.head == other.head
    }

    fn children(&self) -> &[Id] {
        &self.children
    }

    fn children_mut(&mut self) -> &mut [Id] {
        &mut self.children
    }
}

/// The operations and the constants met so far.
pub struct Vocabulary<'a> {
    theory: &'a Theory<'a>,
    /// A constant is its whole expression; an operation is a call with its arguments left out.
    heads: Vec<Expr>,
    constants: Vec<Expr>,
}

/// A term of an explanation, with the way to the subterm that was just rewritten, and by what.
pub struct Rewritten {
    pub term: Expr,
    pub step: Option<(Vec<usize>, Symbol)>,
}

impl<'a> Vocabulary<'a> {
    pub fn new(theory: &'a Theory<'a>) -> Self {
        Self { theory, heads: Vec::new(), constants: Vec::new() }
    }

    pub fn constants(&self) -> &[Expr] {
        &self.constants
    }

    /// The head of an expression over the variables of the lemma being proved.
    pub fn head(&mut self, expr: &Expr) -> usize {
        let operation = self.theory.operation(expr);
        let kind = operation.map_or_else(|| expr.kind.clone(), |it| ExprKind::Call(it.0, vec![]));
        let head = Expr { kind, ty: expr.ty.clone(), span: expr.span };
        self.heads.iter().position(|it| *it == head).unwrap_or_else(|| {
            self.constants.extend(operation.is_none().then(|| head.clone()));
            self.heads.push(head);
            self.heads.len() - 1
        })
    }

    pub fn term(&mut self, expr: &Expr) -> RecExpr<Node> {
        let mut term = RecExpr::default();
        self.add(expr, &mut |node| term.add(node));
        term
    }

    /// Hands the nodes of `expr` to `push`, children first.
    pub fn add(&mut self, expr: &Expr, push: &mut dyn FnMut(Node) -> Id) -> Id {
        let arguments = self.theory.operation(expr).map_or(&[][..], |it| it.1);
        let children = arguments.iter().map(|it| self.add(it, push)).collect();
        push(Node { head: self.head(expr), children })
    }

    pub fn expr(&self, flat: &FlatTerm<Node>) -> Rewritten {
        let mut term = self.heads[flat.node.head].clone();
        let mut step = flat.forward_rule.or(flat.backward_rule).map(|rule| (Vec::new(), rule));
        if let ExprKind::Call(_, arguments) = &mut term.kind {
            for (index, child) in flat.children.iter().enumerate() {
                let child = self.expr(child);
                arguments.push(child.term);
                if let Some((mut path, rule)) = child.step {
                    path.insert(0, index);
                    step = Some((path, rule));
                }
            }
        }
        Rewritten { term, step }
    }
}
