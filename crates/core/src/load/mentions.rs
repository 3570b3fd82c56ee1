//! The names that an item mentions, found before any is resolved.

use crate::syntax::ast::{
    AlgebraForm, AttributeKind, Expr, ExprKind, Head, Item, ItemKind, Operator, Parameter, Path,
    Statement, Type,
};
use std::collections::BTreeSet;

/// What one item mentions. It may hold too much, and never too little.
#[derive(Default)]
pub(super) struct Mentions<'a> {
    /// Names that may be those of items, as the item itself writes them.
    pub(super) items: BTreeSet<&'a str>,
    /// Names that may be those of constructors, written with no type before them.
    pub(super) constructors: BTreeSet<&'a str>,
    /// Those of `items` that are surely no variable or constructor: they are items, or built in.
    pub(super) certain: BTreeSet<&'a str>,
    /// Each lower-case name that is a whole argument, after what it is passed to.
    pub(super) arguments: BTreeSet<(&'a str, &'a str)>,
    /// Whether it may use an operation of an algebra.
    pub(super) operates: bool,
}

/// The names of the constructors that `item` declares.
pub(super) fn constructors(item: &Item) -> Vec<&str> {
    let heads: Vec<&Head> = match &item.kind {
        ItemKind::Enum(variants) => variants.iter().map(|variant| &variant.head).collect(),
        ItemKind::Algebra(algebra) => match &algebra.form {
            AlgebraForm::Tables { elements, .. } => elements.iter().collect(),
            _ => Vec::new(),
        },
        ItemKind::Struct(_) | ItemKind::Atom | ItemKind::Subset(..) | ItemKind::Context(..) => {
            vec![&item.head]
        }
        _ => Vec::new(),
    };
    heads.into_iter().map(|head| head.name.text.as_str()).collect()
}

/// Whether `item` has a function as a parameter.
pub(super) fn is_higher_order(item: &Item) -> bool {
    let parameters = match &item.kind {
        ItemKind::Function { parameters, .. } | ItemKind::Predicate { parameters, .. } => {
            parameters
        }
        ItemKind::Judgment { inputs, .. } => inputs,
        ItemKind::Lemma(it) | ItemKind::Assume(it) => &it.parameters,
        _ => return false,
    };
    parameters.iter().any(|it| matches!(it.ty, Type::Function(..)))
}

impl<'a> Mentions<'a> {
    /// Counts as items the arguments of each callee that `takes_functions`. Any other is a variable.
    pub(super) fn passing(mut self, takes_functions: impl Fn(&str) -> bool) -> Self {
        let passed = self.arguments.iter().filter(|(callee, _)| takes_functions(callee));
        self.items.extend(passed.map(|(_, name)| name));
        self
    }

    pub(super) fn of_type(ty: &'a Type) -> Self {
        let mut mentions = Self::default();
        mentions.ty(ty);
        mentions
    }

    pub(super) fn of(item: &'a Item) -> Self {
        let mut this = Self::default();
        this.head(&item.head);
        match &item.kind {
            ItemKind::Section | ItemKind::Atom | ItemKind::Abstract => {}
            ItemKind::Alias(ty) => this.ty(ty),
            ItemKind::Enum(variants) => {
                variants.iter().flat_map(|it| &it.fields).for_each(|it| this.ty(&it.ty))
            }
            ItemKind::Struct(fields) => fields.iter().for_each(|field| this.ty(&field.ty)),
            ItemKind::Algebra(algebra) => {
                algebra.laws.iter().for_each(|law| this.head(law));
                this.algebra(&algebra.form);
            }
            ItemKind::Subset(ty, shapes) | ItemKind::Context(ty, shapes) => {
                this.ty(ty);
                this.exprs(shapes);
            }
            ItemKind::Function { parameters, result, body } => {
                this.parameters(parameters);
                this.ty(result);
                this.exprs(body);
            }
            ItemKind::Predicate { parameters, body } => {
                this.parameters(parameters);
                this.exprs([body]);
            }
            ItemKind::Judgment { inputs, outputs, rules } => {
                this.parameters(inputs);
                this.parameters(outputs);
                rules.iter().flatten().for_each(|rule| this.statement(&rule.statement));
            }
            ItemKind::Lemma(it) | ItemKind::Example(it) | ItemKind::Assume(it) => {
                this.statement(it)
            }
        }
        for parameter in &item.generics {
            this.items.remove(parameter.text.as_str());
            this.certain.remove(parameter.text.as_str());
        }
        this
    }

    fn algebra(&mut self, form: &'a AlgebraForm) {
        match form {
            AlgebraForm::Tables { .. } => {}
            AlgebraForm::Product { components, .. } => {
                self.items.extend(components.iter().map(|it| it.text.as_str()))
            }
            AlgebraForm::Functions { carrier, order, join, unit, seq, star } => {
                self.ty(carrier);
                self.exprs(unit);
                self.items.extend(
                    [order, join, seq, star].into_iter().flatten().map(|it| it.text.as_str()),
                );
            }
        }
    }

    fn head(&mut self, head: &'a Head) {
        for attribute in &head.attributes {
            match &attribute.kind {
                AttributeKind::Together(lemmas) => {
                    self.items.extend(lemmas.iter().map(|it| it.text.as_str()))
                }
                AttributeKind::Using(lemmas) => {
                    for lemma in lemmas {
                        match &lemma.kind {
                            ExprKind::Path(path) => self.path(path, true),
                            _ => self.exprs([lemma]),
                        }
                    }
                }
                AttributeKind::Hint(hints) => self.exprs(hints.iter().map(|(_, value)| value)),
                AttributeKind::Sample(exprs) | AttributeKind::Measure(exprs) => self.exprs(exprs),
                _ => {}
            }
        }
    }

    fn statement(&mut self, statement: &'a Statement) {
        self.parameters(&statement.parameters);
        self.exprs(statement.premises.iter().chain([&statement.conclusion]));
    }

    fn parameters(&mut self, parameters: &'a [Parameter]) {
        parameters.iter().for_each(|parameter| self.ty(&parameter.ty));
    }

    fn ty(&mut self, ty: &'a Type) {
        let (Type::Named(_, parts) | Type::Tuple(parts, _) | Type::Function(parts, _)) = ty;
        if let Type::Named(name, _) = ty {
            self.items.insert(&name.text);
            self.certain.insert(&name.text);
        }
        parts.iter().for_each(|part| self.ty(part));
    }

    /// A lower-case name is a variable, unless it `is_called`.
    fn path(&mut self, path: &'a Path, is_called: bool) {
        let name = path.name.text.as_str();
        self.operates |= is_called && matches!(name, "seq" | "join" | "star" | "unit" | "equiv");
        if let Some(owner) = &path.owner {
            self.items.insert(&owner.text);
            self.certain.insert(&owner.text);
        } else if !name.starts_with(char::is_lowercase) {
            self.items.insert(name);
            self.constructors.insert(name);
        } else if is_called {
            self.items.insert(name);
        }
    }

    fn call(&mut self, callee: &'a str, arguments: &'a [Expr]) {
        self.certain.extend(Some(callee).filter(|it| it.starts_with(char::is_lowercase)));
        for argument in arguments {
            if let ExprKind::Path(Path { owner: None, name }) = &argument.kind
                && name.text.starts_with(char::is_lowercase)
            {
                self.arguments.insert((callee, &name.text));
            }
        }
    }

    fn exprs(&mut self, exprs: impl IntoIterator<Item = &'a Expr>) {
        let mut pending: Vec<&Expr> = exprs.into_iter().collect();
        while let Some(expr) = pending.pop() {
            self.visit(expr, &mut pending);
        }
    }

    fn visit(&mut self, expr: &'a Expr, pending: &mut Vec<&'a Expr>) {
        match &expr.kind {
            ExprKind::Wildcard | ExprKind::Bool(_) | ExprKind::Number(_) | ExprKind::Text(_) => {}
            ExprKind::Path(path) => self.path(path, false),
            ExprKind::Call(path, arguments) => {
                self.path(path, true);
                if path.owner.is_none() {
                    self.call(&path.name.text, arguments);
                }
                pending.extend(arguments);
            }
            ExprKind::Judge { name, inputs, output, .. } => {
                self.items.insert(&name.text);
                self.call(&name.text, inputs);
                pending.extend(inputs.iter().chain([&**output]));
            }
            ExprKind::Record(path, fields, base) => {
                self.path(path, false);
                pending.extend(fields.iter().map(|(_, value)| value).chain(base.as_deref()));
            }
            ExprKind::Tuple(parts) | ExprKind::List(parts) | ExprKind::Alternatives(parts) => {
                pending.extend(parts)
            }
            ExprKind::Spread(inner)
            | ExprKind::Field(inner, _)
            | ExprKind::Not(inner)
            | ExprKind::Minus(inner)
            | ExprKind::Try(inner) => pending.push(inner),
            ExprKind::Method(subject, _, arguments) => {
                // `xs.map(double)` passes a function by its name.
                for argument in arguments {
                    if let ExprKind::Path(path) = &argument.kind {
                        self.path(path, true);
                    }
                }
                pending.extend(arguments.iter().chain([&**subject]));
            }
            ExprKind::Plug(left, right)
            | ExprKind::Is(left, right)
            | ExprKind::Range(left, right, _)
            | ExprKind::Guarded(left, right) => pending.extend([&**left, right]),
            ExprKind::Binary(operator, left, right) => {
                use Operator::{Greater, GreaterEqual, Less, LessEqual};
                self.operates |= matches!(operator, Less | LessEqual | Greater | GreaterEqual);
                pending.extend([&**left, right]);
            }
            ExprKind::If(test, then, otherwise) => {
                pending.extend([&**test, then].into_iter().chain(otherwise.as_deref()))
            }
            ExprKind::IfLet(parts) => pending.extend(parts.iter()),
            ExprKind::Match(subject, arms) => {
                pending.extend(
                    arms.iter().flat_map(|(pattern, body)| [pattern, body]).chain([&**subject]),
                );
            }
            ExprKind::Let { pattern, ty, value, body } => {
                ty.iter().for_each(|ty| self.ty(ty));
                pending.extend([&**pattern, value, body]);
            }
            ExprKind::Closure(parameters, body) => {
                parameters.iter().flat_map(|(_, ty)| ty).for_each(|ty| self.ty(ty));
                pending.extend(parameters.iter().map(|(pattern, _)| pattern).chain([&**body]));
            }
            ExprKind::For(lists, formulas) => {
                pending.extend(
                    lists.iter().flat_map(|(pattern, list)| [pattern, list]).chain(formulas),
                );
            }
        }
    }
}
