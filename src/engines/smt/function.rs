//! Functions as definitions or as equations.

use super::formula::combinations;
use super::term::{Binder, Head, Node, Term};
use super::theory::{Chunk, Style};
use super::writer::{Scope, Writer, axiom};
use obligato_core::ir::{Body, Expr, FnId, Function, Type};

/// A parameter is not taken apart if that would give one function more equations than this.
const MOST_EQUATIONS: usize = 4096;

/// The left side of an equation: a term for each parameter, over these variables.
#[derive(Clone)]
struct Left {
    binders: Vec<Binder>,
    arguments: Vec<Term>,
}

impl Writer<'_> {
    pub fn function(mut self, id: FnId) -> Chunk {
        let function = &self.calculus[id];
        let symbol = self.symbols.function(id);
        let binders = self.binders(function.parameters());
        let result = self.sort(&function.result);
        let left = Left { arguments: binders.iter().map(Binder::term).collect(), binders };
        let call = Term::apply(Head::Function, &symbol, left.arguments.clone());
        let on_call = |body| axiom(left.binders.clone(), vec![vec![call.clone()]], body, None);
        let mut chunk = Chunk {
            declaration: declaration(&symbol, &left.binders, &result),
            exact: true,
            ..Chunk::default()
        };
        match (&function.body, self.style) {
            (Body::Table(entries), Style::Definitions) => {
                chunk.axioms = self.table(function, &symbol, entries)
            }
            // The entries are under another name, or each would set off the laws' triggers.
            (Body::Table(entries), Style::Axioms) => {
                let table = format!("{symbol}/table");
                chunk.declaration += &declaration(&table, &left.binders, &result);
                let entry = Term::apply(Head::Function, &table, left.arguments.clone());
                chunk.axioms = on_call(call.clone().equals(entry)).assertion("")
                    + &self.table(function, &table, entries);
            }
            (Body::Expr(body), Style::Definitions) => {
                let body =
                    self.expr(&mut Scope::new(&function.variables, left.arguments.clone()), body);
                chunk.definition =
                    format!("(define-fun {symbol} {} {result}\n  ", Binder::list(&left.binders));
                body.write(&mut chunk.definition, Some(2));
                chunk.definition += ")\n";
                chunk.declaration.clear();
            }
            (Body::Expr(body), Style::Axioms) => {
                let equations = self.equations(id, body, left.clone(), &function.decreasing, 1);
                let summary = self.summary(function, &left.binders, &call);
                chunk.axioms =
                    equations.iter().chain(&summary).map(|it| it.assertion("")).collect();
            }
            (Body::Abstract, _) => {}
        }
        if function.result == Type::Nat && self.style == Style::Axioms {
            chunk.axioms +=
                &on_call(Term::builtin(">=", vec![call.clone(), Term::number(0)])).assertion("");
        }
        Chunk { needs: self.needs, ..chunk }
    }

    fn table(&self, function: &Function, symbol: &str, entries: &[u16]) -> String {
        let values = |ty: &Type| -> Vec<String> {
            self.calculus
                .constructors(ty)
                .into_iter()
                .map(|it| self.symbols.constructor(it, ty))
                .collect()
        };
        let columns: Vec<_> = function.parameters().iter().map(|it| values(&it.ty)).collect();
        let columns = columns.iter().map(|it| it.iter().map(String::as_str).collect()).collect();
        let results = values(&function.result);
        let equation = |(arguments, &entry): (Vec<&str>, &u16)| {
            let call = if arguments.is_empty() {
                symbol.to_owned()
            } else {
                format!("({symbol} {})", arguments.join(" "))
            };
            format!("(assert (= {call} {}))\n", results[usize::from(entry)])
        };
        combinations(columns, usize::MAX).into_iter().zip(entries).map(equation).collect()
    }

    /// One equation for each constructor of each parameter that the recursion takes apart. A call
    /// then unfolds only as far as its arguments are built, so unfolding ends.
    fn equations(
        &mut self,
        id: FnId,
        body: &Expr,
        left: Left,
        splits: &[usize],
        siblings: usize,
    ) -> Vec<Term> {
        let function = &self.calculus[id];
        let names = self.names.clone();
        let right = self.expr(&mut Scope::new(&function.variables, left.arguments.clone()), body);
        self.names = names.clone();
        let recurs = siblings == 1 || right.mentions(&self.symbols.function(id));
        for (position, &parameter) in splits.iter().enumerate().filter(|_| recurs) {
            let (whole, variable) = (&function.variables[parameter], &left.arguments[parameter]);
            let ctors = self.calculus.constructors(&whole.ty);
            let siblings = siblings * ctors.len();
            if whole.ty == Type::Nat
                || siblings > MOST_EQUATIONS
                || !self.takes_apart(&right, variable, &whole.ty)
            {
                continue;
            }
            let mut equations = Vec::new();
            for ctor in ctors {
                self.names = names.clone();
                let types = self.calculus.field_types(ctor, &whole.ty);
                let field = |(index, ty)| {
                    let declared = self
                        .calculus
                        .constructor(ctor)
                        .and_then(|it| it.fields.get::<usize>(index)?.name.clone());
                    self.stored_binder(
                        &declared.unwrap_or_else(|| format!("{}{index}", whole.name)),
                        ty,
                    )
                };
                let fields: Vec<Binder> = types.iter().enumerate().map(field).collect();
                let mut left = left.clone();
                left.arguments[parameter] =
                    self.construct(ctor, &whole.ty, fields.iter().map(Binder::term).collect());
                left.binders.retain(|it| it.term() != *variable);
                left.binders.extend(fields);
                equations.extend(self.equations(id, body, left, &splits[position + 1..], siblings));
            }
            return equations;
        }
        let call = Term::apply(Head::Function, self.symbols.function(id), left.arguments);
        vec![axiom(left.binders, vec![vec![call.clone()]], call.equals(right), None)]
    }

    /// Whether `term` applies a tester or a selector to `variable`.
    fn takes_apart(&self, term: &Term, variable: &Term, ty: &Type) -> bool {
        let of_constructor = format!("{}.", self.symbols.sort(ty));
        term.contains(&|part| match part.node() {
            Node::Apply(Head::Builtin | Head::View, symbol, args) => {
                symbol.trim_start_matches("(_ is ").starts_with(&of_constructor)
                    && args.first() == Some(variable)
            }
            _ => false,
        })
    }
}

pub fn declaration(symbol: &str, parameters: &[Binder], result: &str) -> String {
    let sorts: Vec<&str> = parameters.iter().map(|it| it.sort.as_str()).collect();
    format!("(declare-fun {symbol} ({}) {result})\n", sorts.join(" "))
}
