//! From syntax to the core: names are resolved, types inferred, and the rest lowered.
//!
//! `declare` runs the passes: it names every item, then resolves types and signatures, and then
//! checks bodies, so that items may come in any order. Bodies are checked bidirectionally (see
//! `body`), and each convenience is handed to `lower` where it is met. Last, `groups` finds the
//! recursive groups and checks termination, stratified negation and the order of lemmas. A generic
//! item goes through the same passes once for each use: see `generics`.
//!
//! A mistake does not stop the checker. The faulty part gets the [unknown] type, which fits
//! anywhere, so that one mistake is reported once and the others are still found.

mod algebra;
mod arms;
mod attributes;
mod background;
mod binders;
mod body;
mod call;
mod cases;
mod construct;
mod data;
mod declare;
mod decrease;
mod expr;
mod formula;
mod fresh;
mod generics;
mod grammar;
mod groups;
mod judgment;
mod lemma;
mod measure;
mod method;
mod negation;
mod number;
mod option;
mod pattern;
mod predicate;
mod resolve;
mod show;
mod table;
mod termination;
mod types;

use crate::diagnostic::{Diagnostic, Diagnostics};
use crate::ir::{AlgebraId, Calculus, Ctor, FnId, Info, JudgmentId, LemmaId, Query, Type};
use crate::lower::Lowering;
use crate::notation::Notation;
use crate::source::Span;
use crate::syntax::ast;
use crate::syntax::scope::Scope;
use declare::Declared;
use resolve::Shadowing;
use rustc_hash::FxHashMap;
use std::sync::Arc;
use types::TypeName;

/// Checks a calculus.
pub fn calculus(unit: &ast::Unit) -> Result<Calculus, Diagnostics> {
    query(unit, &[]).map(|(calculus, _)| calculus)
}

/// Checks a calculus, and formulas about it whose unknowns are inferred as a rule's are.
pub fn query(unit: &ast::Unit, formulas: &[ast::Expr]) -> Result<(Calculus, Query), Diagnostics> {
    if unit.items.iter().any(ast::Item::is_generic) {
        // A trial with the templates, which finds the mistakes of items that nothing uses.
        let (mut trial, _) = Checker::of(unit, true);
        if trial.errors.is_empty() {
            trial.check_recursion();
        }
        trial.finish(unit)?;
    }
    let (mut checker, declared) = Checker::of(unit, false);
    let mut query = checker.query(if checker.errors.is_empty() { formulas } else { &[] });
    if checker.errors.is_empty() {
        checker.check_recursion();
    }
    let named = checker.has_generics().then(|| checker.lowering.clone());
    if checker.errors.is_empty() {
        checker.errors = checker.lowering.make_nameless(&mut query);
    }
    if let Some(named) = named.filter(|_| checker.errors.is_empty()) {
        let documented = checker.documented(named, declared);
        checker.lowering.calculus.generics.documented = Some(Arc::new(documented));
    }
    Ok((checker.finish(unit)?, query))
}

impl<'a> Checker<'a> {
    /// Checks the items of `unit`, and `with_templates` the generic ones that nothing uses too.
    fn of(unit: &'a ast::Unit, with_templates: bool) -> (Self, Vec<Declared<'a>>) {
        let mut checker = Checker { provers: &unit.provers, ..Checker::default() };
        checker.lowering.calculus.sources = unit.sources.clone();
        checker.lowering.calculus.bases.clone_from(&unit.bases);
        checker.lowering.calculus.info =
            Info { name: unit.name.text.clone(), doc: unit.doc.clone(), span: unit.name.span };
        let declared = checker.check_items(&unit.items, with_templates);
        (checker.scope, checker.generics.current) = (None, None);
        (checker, declared)
    }

    fn finish(mut self, unit: &ast::Unit) -> Result<Calculus, Diagnostics> {
        self.settle_generic_errors();
        match self.errors.is_empty() {
            true => Ok(self.lowering.calculus),
            false => Err(Diagnostics::new(unit.sources.clone(), self.errors)),
        }
    }
}

/// The type of what could not be checked. It never stands inside another type.
fn unknown() -> Type {
    Type::Tuple(Arc::new([]))
}

fn is_unknown(ty: &Type) -> bool {
    matches!(ty, Type::Tuple(parts) if parts.is_empty())
}

fn is_capital(name: &str) -> bool {
    name.starts_with(char::is_uppercase)
}

/// Whether `written` has only numerals to tell its type.
fn is_numeral(written: &ast::Expr) -> bool {
    use ast::ExprKind;
    use ast::Operator::{Add, Div, Mul, Rem, Sub};
    match &written.kind {
        ExprKind::Number(_) => true,
        ExprKind::Binary(Add | Sub | Mul | Div | Rem, left, right)
        | ExprKind::If(_, left, Some(right)) => is_numeral(right) && is_numeral(left),
        ExprKind::List(members) => !members.is_empty() && members.iter().all(is_numeral),
        ExprKind::Call(path, args) => path.name.text == "Some" && args.iter().all(is_numeral),
        _ => false,
    }
}

fn info(head: &ast::Head) -> Info {
    Info { name: head.name.text.clone(), doc: head.doc.clone(), span: head.name.span }
}

/// "1 field", "2 fields".
fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

#[derive(Clone, Copy)]
enum Callable {
    Function(FnId),
    Judgment(JudgmentId),
    GenericFunction(GenericId),
    /// A generic judgment or predicate.
    GenericJudgment(GenericId),
}

/// An index into the generic items.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct GenericId(usize);

#[derive(Default)]
struct Checker<'a> {
    lowering: Lowering,
    errors: Vec<Diagnostic>,
    types: FxHashMap<String, TypeName<'a>>,
    callables: FxHashMap<String, Callable>,
    /// The algebras that have been defined so far, less any whose definition failed.
    algebras: FxHashMap<String, AlgebraId>,
    /// By `lemma` or `Algebra::law`.
    lemmas: FxHashMap<String, LemmaId>,
    constructors: FxHashMap<String, Vec<Ctor>>,
    provers: &'a [&'static str],
    notation: Notation,
    /// Whether there was a mistake in a declaration.
    has_bad_declaration: bool,
    /// Whether the declared types have been put in their recursive groups.
    has_checked_data: bool,
    /// The scope of the item that is being checked, if `use` copied it.
    scope: Option<&'a Scope>,
    shadowing: Shadowing,
    generics: generics::Generics<'a>,
    obligation_attributes: FxHashMap<FnId, measure::Waiting<'a>>,
}

impl Checker<'_> {
    fn calculus(&self) -> &Calculus {
        &self.lowering.calculus
    }

    fn report(&mut self, error: Diagnostic) {
        self.errors.push(error);
    }

    fn error(&mut self, span: Span, message: impl Into<String>) {
        self.report(Diagnostic::new(span, message));
    }

    /// Past this, more mistakes tell nothing, and a "did you mean" for each would take minutes.
    fn has_enough_errors(&self) -> bool {
        self.errors.len() > 200
    }

    /// Reports each of `names` that repeats an earlier one.
    fn distinct<'n>(&mut self, noun: &str, names: impl IntoIterator<Item = &'n ast::Name>) {
        let mut seen: FxHashMap<&str, Span> = FxHashMap::default();
        for name in names {
            let first = *seen.entry(&name.text).or_insert(name.span);
            if first != name.span {
                self.report(repeated(noun, name, first));
            }
        }
    }

    fn expect_case(&mut self, noun: &str, name: &ast::Name, capital: bool) {
        if is_capital(&name.text) != capital {
            let case = if capital { "a capital" } else { "a lower-case" };
            self.error(name.span, format!("the name of {noun} starts with {case} letter"));
        }
    }
}

fn repeated(noun: &str, name: &ast::Name, first: Span) -> Diagnostic {
    Diagnostic::new(name.span, format!("the {noun} `{}` is given twice", name.text))
        .label("again here")
        .related(first, "first here")
}
