//! Which functions and judgments are shown to commute with renaming, and with which renamings.

use crate::provers::common::recursion::{Calls, Member, Plan};
use crate::provers::coq::printer::Printer;
use obligato_core::ir::{
    AtomId, Body, Expr, ExprKind, FnId, FnOrigin, Formula, FormulaKind, JudgmentId,
};
use std::collections::BTreeSet;

/// What is known of a group of definitions.
#[derive(Clone, Default)]
pub struct Reach {
    /// The names that are written out in them, or in what they use. A renaming must fix these.
    pub literals: BTreeSet<(AtomId, String)>,
    /// Why they have no lemmas, if they have none.
    pub obstacle: Option<String>,
}

impl Reach {
    fn add(&mut self, other: &Reach) {
        self.literals.extend(other.literals.iter().cloned());
        self.obstacle = self.obstacle.take().or_else(|| other.obstacle.clone());
    }

    fn block(&mut self, name: &str, reason: &str) {
        self.obstacle.get_or_insert_with(|| format!("`{name}` {reason}"));
    }
}

pub struct Coverage {
    functions: Vec<Reach>,
    judgments: Vec<Reach>,
}

const ABSTRACT: &str = "is abstract, and may tell one name from another";
const FUEL: &str = "is defined with fuel, and has no equation";

impl Coverage {
    pub fn of(printer: &Printer) -> Coverage {
        let calculus = &*printer.calculus;
        let blank = |count| vec![Reach::default(); count];
        let mut this = Coverage {
            functions: blank(calculus.functions.len()),
            judgments: blank(calculus.judgments.len()),
        };
        for group in &calculus.function_groups {
            let reach = this.of_functions(printer, group);
            group.iter().for_each(|id| this.functions[id.index()] = reach.clone());
        }
        for group in &calculus.judgment_groups {
            let reach = this.of_judgments(printer, group);
            group.iter().for_each(|id| this.judgments[id.index()] = reach.clone());
        }
        this
    }

    pub fn function(&self, id: FnId) -> &Reach {
        &self.functions[id.index()]
    }

    pub fn judgment(&self, id: JudgmentId) -> &Reach {
        &self.judgments[id.index()]
    }

    fn of_functions(&self, printer: &Printer, group: &[FnId]) -> Reach {
        let (calculus, mut reach) = (&*printer.calculus, Reach::default());
        for &id in group {
            let function = &calculus[id];
            match (&function.body, &function.origin) {
                (Body::Abstract, _) if sees_names(printer, id) => {
                    reach.block(&function.info.name, ABSTRACT)
                }
                (Body::Expr(body), origin)
                    if printer.is_defined(id) || matches!(origin, FnOrigin::Loop(_)) =>
                {
                    self.add_expr(printer, body, &mut reach);
                }
                _ => {}
            }
        }
        let defined =
            group.iter().filter(|id| printer.is_defined(**id) && calculus[**id].measure.is_empty());
        let members: Vec<Member> = defined.map(|id| Member::Function(*id)).collect();
        if is_fuelled(printer, &members) {
            reach.block(&calculus[group[0]].info.name, FUEL);
        }
        // What takes no names and gives none commutes with every renaming, however it is defined.
        if group.iter().all(|id| printer.is_defined(*id) && !sees_names(printer, *id)) {
            Reach::default()
        } else {
            reach
        }
    }

    fn of_judgments(&self, printer: &Printer, group: &[JudgmentId]) -> Reach {
        let (calculus, mut reach) = (&*printer.calculus, Reach::default());
        for judgment in group.iter().map(|id| &calculus[*id]) {
            let name = &judgment.info.name;
            if judgment.is_abstract()
                && judgment.parameters.iter().any(|it| printer.names.sorts.is_named(&it.ty))
            {
                reach.block(name, ABSTRACT);
            }
            let rules = judgment.rules().unwrap_or_default();
            rules
                .iter()
                .flat_map(|it| &it.conclusion)
                .for_each(|it| self.add_expr(printer, it, &mut reach));
            for formula in rules
                .iter()
                .flat_map(|it| &it.premises)
                .chain(judgment.definition().map(|it| &it.formula))
            {
                formula.walk(&mut |part| self.add_formula(printer, part, &mut reach));
            }
        }
        let predicates = group.iter().filter(|id| calculus[**id].definition().is_some());
        if is_fuelled(printer, &predicates.map(|id| Member::Predicate(*id)).collect::<Vec<_>>()) {
            reach.block(&calculus[group[0]].info.name, FUEL);
        }
        reach
    }

    fn add_formula(&self, printer: &Printer, formula: &Formula, reach: &mut Reach) {
        formula.expressions().into_iter().for_each(|it| self.add_expr(printer, it, reach));
        if let FormulaKind::Judge(id, _) = formula.kind {
            reach.add(self.judgment(id));
        }
    }

    fn add_expr(&self, printer: &Printer, expr: &Expr, reach: &mut Reach) {
        printer.calculus.add_literal_names(expr, &mut reach.literals);
        expr.walk(&mut |part| {
            if let ExprKind::Call(id, _) = part.kind {
                reach.add(self.function(id));
            }
        });
    }
}

/// Whether a parameter of the function, or its result, can hold a name.
pub fn sees_names(printer: &Printer, id: FnId) -> bool {
    let function = &printer.calculus[id];
    let mut types = function.parameters().iter().map(|it| &it.ty).chain([&function.result]);
    types.any(|it| printer.names.sorts.is_named(it))
}

pub fn is_fuelled(printer: &Printer, members: &[Member]) -> bool {
    let calls = Calls::within(&printer.calculus, members);
    !calls.all().is_empty() && matches!(Plan::new(&printer.calculus, members, &calls), Plan::Fuel)
}
