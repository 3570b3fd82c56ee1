//! Functions as definitions or as equations.

use super::formula::combinations;
use super::syntax::{Binder, Command, Kind, Layout, Node, Op, Script, Term};
use super::unit::{Chunk, Style};
use super::writer::{Scope, Writer};
use obligato_core::ir::{Body, Expr, FnId, Function, Type};

/// A second parameter is not taken apart if that would give one function more equations than this.
const MOST_EQUATIONS: usize = 4096;

/// A recursion that is not structural can unfold for ever; this stops it a few calls deep.
const MEASURE_WEIGHT: Option<u32> = Some(2);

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
        let call = Term::apply(symbol.clone(), left.arguments.clone());
        let on_call =
            |body| Term::axiom(left.binders.clone(), vec![vec![call.clone()]], body, None);
        let declare =
            |symbol: &Op| Command::declare_fun(symbol.clone(), &left.binders, result.clone());
        let mut chunk =
            Chunk { declaration: Script::of(declare(&symbol)), exact: true, ..Chunk::default() };
        match (&function.body, self.style) {
            (Body::Table(entries), Style::Definitions) => {
                self.table(function, &symbol, entries, &mut chunk.axioms)
            }
            // The entries are under another name, or each would match the triggers of the laws.
            (Body::Table(entries), Style::Axioms) => {
                let table = self.symbols.table(id);
                chunk.declaration.push(declare(&table));
                let entry = Term::apply(table.clone(), left.arguments.clone());
                chunk.axioms.assert(&on_call(call.clone().equals(entry)));
                self.table(function, &table, entries, &mut chunk.axioms);
            }
            (Body::Expr(body), Style::Definitions) => {
                let body =
                    self.expr(&mut Scope::new(&function.variables, left.arguments.clone()), body);
                let parameters = &left.binders;
                chunk.definition.push(Command::DefineFun { symbol, parameters, result, body });
                chunk.declaration = Script::default();
            }
            (Body::Expr(body), Style::Axioms) => {
                let equations = self.equations(id, body, left.clone(), &splits(function), 1);
                let summary = self.summary(function, &left.binders, &call);
                equations.iter().chain(&summary).for_each(|it| chunk.axioms.assert(it));
            }
            (Body::Abstract, _) => {}
        }
        if function.result == Type::Nat && self.style == Style::Axioms {
            chunk.axioms.assert(&on_call(call.is_natural()));
        }
        Chunk { needs: self.needs, ..chunk }
    }

    fn table(&self, function: &Function, symbol: &Op, entries: &[u16], axioms: &mut Script) {
        let values = |ty: &Type| -> Vec<Term> {
            let ctors = self.calculus.constructors(ty).into_iter();
            ctors.map(|it| Term::apply(self.symbols.constructor(it, ty), Vec::new())).collect()
        };
        let columns = function.parameters().iter().map(|it| values(&it.ty)).collect();
        let results = values(&function.result);
        for (arguments, &entry) in combinations(columns, usize::MAX).into_iter().zip(entries) {
            let result = results[usize::from(entry)].clone();
            let equation = Term::apply(symbol.clone(), arguments).equals(result);
            axioms.push(Command::Assert(equation, Layout::Compact));
        }
    }

    /// One equation for each constructor of each parameter that the recursion takes apart. A call
    /// then unfolds only as far as its arguments are constructor terms, so unfolding ends.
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
        let symbol = self.symbols.function(id);
        let recurs = siblings == 1 || right.contains(&|part| part.op() == Some(&symbol));
        for (position, &parameter) in splits.iter().enumerate().filter(|_| recurs) {
            let (whole, variable) = (&function.variables[parameter], &left.arguments[parameter]);
            let ctors = self.calculus.constructors(&whole.ty);
            let siblings = siblings * ctors.len();
            if whole.ty == Type::Nat
                || self.symbols.is_integer(&whole.ty)
                || siblings > MOST_EQUATIONS.max(ctors.len())
                || !takes_apart(&right, variable)
            {
                continue;
            }
            let mut equations = Vec::new();
            for ctor in ctors {
                self.names = names.clone();
                let fields = self.field_binders(ctor, whole);
                let mut left = left.clone();
                left.arguments[parameter] =
                    self.construct(ctor, &whole.ty, fields.iter().map(Binder::term).collect());
                left.binders.retain(|it| it.term() != *variable);
                left.binders.extend(fields);
                equations.extend(self.equations(id, body, left, &splits[position + 1..], siblings));
            }
            return equations;
        }
        let call = Term::apply(symbol, left.arguments);
        let weight = MEASURE_WEIGHT.filter(|_| !function.measure.is_empty());
        vec![Term::axiom(left.binders, vec![vec![call.clone()]], call.equals(right), weight)]
    }
}

/// The parameters that the recursion of `function` is on.
fn splits(function: &Function) -> Vec<usize> {
    let mut splits = function.decreasing.clone();
    for var in function.measure.iter().flat_map(Expr::free_variables) {
        if !splits.contains(&var.index()) {
            splits.push(var.index());
        }
    }
    splits
}

/// Whether `term` applies a tester or a selector to `variable`.
fn takes_apart(term: &Term, variable: &Term) -> bool {
    term.contains(&|part| {
        matches!(part.node(), Node::Apply(Op::Declared(Kind::Tester | Kind::Selector, _), args)
            if args.first() == Some(variable))
    })
}
