//! The lemmas on each constructor: its view, and what renaming, freshness and substitution do at it.
//!
//! A constructor that binds has these twice: in its nameless form, and as it was written.

use super::writer::{RENAMING, Writer, nested};
use crate::provers::common::builtins::is_built_in;
use crate::provers::coq::printer::Sort;
use crate::provers::coq::printer::nominal::library;
use crate::provers::coq::syntax::{Arm, Binder, Operator, Pattern, Tactic, Term};
use obligato_core::ir::{AtomId, Ctor, DataId, Expr, ExprKind, FnId, Type, VarId};

/// A constructor in one of its forms, with a variable for each field.
pub struct Form<'a> {
    pub ctor: Ctor,
    pub name: &'a str,
    pub fields: Vec<(String, &'a Type)>,
    /// For the written form of one that binds, its function.
    written: Option<FnId>,
}

impl<'a> Form<'a> {
    pub fn nameless(writer: &Writer<'a>, id: DataId) -> Vec<Form<'a>> {
        let variants = writer.printer.variants(id).into_iter().zip(0..);
        variants
            .map(|(it, at)| Form {
                ctor: Ctor::Data(id, at),
                name: it.name,
                fields: it.fields,
                written: None,
            })
            .collect()
    }

    pub fn written(writer: &Writer<'a>, id: FnId, ctor: Ctor) -> Form<'a> {
        let (printer, function) = (writer.printer, &writer.calculus[id]);
        let names = printer.scope(&function.variables).bind_first(function.arity);
        let fields = names.into_iter().zip(function.parameters().iter().map(|it| &it.ty)).collect();
        Form { ctor, name: printer.names.function(id), fields, written: Some(id) }
    }

    pub fn variables(&self) -> Vec<Term> {
        self.fields.iter().map(|(name, _)| Term::name(name)).collect()
    }

    pub fn term(&self) -> Term {
        Term::apply(self.name, self.variables())
    }

    pub fn binders(&self, writer: &Writer) -> Vec<Binder> {
        writer.printer.names.binders(self.fields.iter().cloned())
    }

    /// `expr`, which is in the variables of the constructor's function, at these fields.
    pub fn at(&self, writer: &Writer, expr: &Expr, fields: &[Term]) -> Term {
        let mut scope =
            writer.printer.scope(self.written.map_or(&[], |id| &writer.calculus[id].variables));
        fields.iter().zip(0..).for_each(|(it, at)| scope.set(VarId(at), it.clone()));
        scope.expr(expr)
    }

    /// The nameless fields, each inside its scopes.
    fn scoped(&self, writer: &Writer, fields: &[Term]) -> Vec<Term> {
        let names = &writer.printer.names;
        if self.written.is_some() {
            let bind = |inner, (_, bound): &(AtomId, &Expr)| {
                names.nominal("bind", [self.at(writer, bound, fields), inner])
            };
            let stored = names.sorts.stored(writer.calculus, self.ctor);
            return stored
                .iter()
                .map(|it| it.scopes.iter().rfold(self.at(writer, it.value, fields), bind))
                .collect();
        }
        let scope = |inner, (atom, depth): &(AtomId, Term)| {
            library("Scope", [names.sort(*atom), depth.clone(), inner])
        };
        let depths = writer.printer.depths(self.ctor, fields);
        fields
            .iter()
            .zip(depths)
            .map(|(field, depths)| depths.iter().rfold(field.clone(), scope))
            .collect()
    }

    /// The name of a lemma on it. Users need none on the nameless form of a constructor that binds.
    fn lemma(&self, writer: &Writer, suffix: &str) -> String {
        if self.name.ends_with('\'') {
            format!("{}{suffix}'", self.name)
        } else {
            writer.beside(self.name, suffix)
        }
    }
}

fn forms<'a>(writer: &Writer<'a>, only_named: bool) -> Vec<Form<'a>> {
    let declared = writer.calculus.data_ids().filter(|id| !is_built_in(&writer.calculus[*id]));
    let wanted = declared.filter(|id| !only_named || writer.is_named(&Type::Data(*id)));
    wanted.flat_map(|id| Form::nameless(writer, id)).collect()
}

/// What holds by definition.
pub fn steps(writer: &mut Writer) {
    for form in forms(writer, false) {
        nodes(writer, &form, nested(form.variables()));
    }
    let renaming = Term::name(RENAMING);
    for form in forms(writer, true) {
        let beneath = |outer, (atom, depth): &(AtomId, Term)| {
            library("under", [writer.printer.names.sort(*atom), depth.clone(), outer])
        };
        let fields =
            form.variables().into_iter().zip(writer.printer.depths(form.ctor, &form.variables()));
        let fields = fields
            .map(|(it, depths)| writer.rename(&depths.iter().fold(renaming.clone(), beneath), it));
        let claim = writer
            .rename(&renaming, form.term())
            .infix(Operator::Equal, Term::apply(form.name, fields));
        let (name, binders) = (
            form.lemma(writer, "rename"),
            [vec![writer.renaming()], form.binders(writer)].concat(),
        );
        writer.lemma(&name, binders, claim, Tactic::word("reflexivity"));
        writer.enter("Renames", form.name, &name);
    }
}

pub fn views(writer: &mut Writer) {
    forms(writer, true).iter().for_each(|form| view(writer, form));
}

/// What follows from the laws of renaming.
pub fn nameless(writer: &mut Writer) {
    for form in forms(writer, true) {
        let parts = form.scoped(writer, &form.variables()).into_iter().zip(&form.fields);
        let parts =
            parts.filter(|(_, (_, ty))| writer.is_named(ty)).map(|(it, _)| is_fresh(it)).collect();
        freshness(writer, &form, parts);
        if writer.printer.names.sorts.construct(form.ctor).is_none() {
            injectivity(writer, &form);
            substitutions(writer, &form);
        }
    }
}

/// All the lemmas on the written form of a constructor that binds.
pub fn written(writer: &mut Writer, id: FnId, ctor: Ctor) {
    let (form, renaming) = (Form::written(writer, id, ctor), Term::name(RENAMING));
    let fields = form.variables();
    view(writer, &form);
    nodes(writer, &form, nested(form.scoped(writer, &fields)));

    let renamed =
        Term::apply(form.name, fields.iter().map(|it| writer.rename(&renaming, it.clone())));
    let claim = writer.rename(&renaming, form.term()).infix(Operator::Equal, renamed);
    let claim = Term::arrow(vec![writer.printer.names.nominal("Bijective", [&renaming])], claim);
    let (name, binders) =
        (form.lemma(writer, "rename"), [vec![writer.renaming()], form.binders(writer)].concat());
    writer.lemma(&name, binders, claim, Tactic::word("Script.renamed_constructor"));
    writer.enter("Renames", form.name, &name);

    let stored = writer.printer.names.sorts.stored(writer.calculus, ctor);
    let parts = stored.iter().filter(|it| writer.is_named(&it.value.ty)).map(|it| {
        let bound = it.scopes.iter().flat_map(|(_, names)| bound_parts(names));
        let outside = bound.map(|names| is_fresh(form.at(writer, names, &fields))).collect();
        Term::arrow(outside, is_fresh(form.at(writer, it.value, &fields)))
    });
    let parts = parts.collect();
    freshness(writer, &form, parts);
    injectivity(writer, &form);
    substitutions(writer, &form);
}

fn is_fresh(value: Term) -> Term {
    Term::name("x'").infix(Operator::Fresh, value)
}

/// The single names at the start of a list of bound names, and then the rest of it, if there is any.
fn bound_parts(mut names: &Expr) -> Vec<&Expr> {
    let mut parts = Vec::new();
    while let ExprKind::Make(Ctor::Cons, cell) = &names.kind {
        parts.push(&cell[0]);
        names = &cell[1];
    }
    parts.extend((names.constant() != Some(Ctor::Nil)).then_some(names));
    parts
}

fn nodes(writer: &mut Writer, form: &Form, fields: Term) {
    if form.fields.is_empty() {
        return;
    }
    let claim = library("nodes", [form.term()])
        .infix(Operator::Equal, Term::apply("S", [library("nodes", [fields])]));
    let name = format!("{}'nodes'", form.name);
    writer.lemma(&name, form.binders(writer), claim, Tactic::word("Script.nodes_constructor"));
    writer.enter("Nodes", form.name, &name);
}

/// `Seen value fields build consistent`.
fn view(writer: &mut Writer, form: &Form) {
    let (printer, calculus) = (writer.printer, writer.calculus);
    let Ctor::Data(data, _) = form.ctor else { return };
    let types = calculus.field_types(form.ctor, &Type::Data(data));
    let parts: Vec<Term> = (0..types.len()).map(|at| Term::name(format!("y'{at}"))).collect();
    let (mut patterns, mut scoped_types, mut equations) = (Vec::new(), Vec::new(), Vec::new());
    for ((part, ty), depths) in parts.iter().zip(&types).zip(printer.depths(form.ctor, &parts)) {
        let (mut pattern, mut ty) = (Pattern::Variable(part.to_string()), printer.names.ty(ty));
        for (atom, depth) in depths.into_iter().rev() {
            let count = format!("n'{}", equations.len());
            equations.push(Term::name(&count).infix(Operator::Equal, depth));
            pattern = Pattern::Constructor(
                "Nominal.Scope".into(),
                vec![Pattern::Any, Pattern::Variable(count), pattern],
            );
            ty = library("scope", [printer.names.sort(atom), ty]);
        }
        patterns.push(pattern);
        scoped_types.push(ty);
    }
    let pattern = patterns
        .into_iter()
        .rev()
        .reduce(|rest, it| Pattern::Tuple(vec![it, rest]))
        .unwrap_or(Pattern::Any);
    let ty = scoped_types.into_iter().rev().reduce(|rest, it| Term::product(vec![it, rest]));
    let binder = Binder::new("b'", ty.unwrap_or_else(|| Term::name("Datatypes.unit")));
    let taking = |body| {
        Term::fun(
            vec![binder.clone()],
            Term::matching(vec![Term::name("b'")], vec![Arm::new(pattern.clone(), body)]),
        )
    };
    let build = taking(Term::apply(printer.names.constructor(form.ctor), &parts));
    let consistent = match Term::chain(Operator::And, equations) {
        Some(all) => taking(all),
        None => Term::fun(vec![Binder::untyped("_")], Term::name("True")),
    };
    let claim = Term::apply(
        "Script.Seen",
        [form.term(), nested(form.scoped(writer, &form.variables())), build, consistent],
    );
    let name = format!("{}'view'", form.name);
    writer.lemma(&name, form.binders(writer), claim, Tactic::word("Script.view"));
    writer.enter("Views", form.name, &name);
}

fn freshness(writer: &mut Writer, form: &Form, parts: Vec<Term>) {
    let parts = Term::chain(Operator::And, parts).unwrap_or_else(|| Term::name("True"));
    let (name, binders) =
        (form.lemma(writer, "fresh"), [writer.any_name(), form.binders(writer)].concat());
    let claim = is_fresh(form.term()).infix(Operator::Iff, parts);
    writer.lemma(&name, binders, claim, Tactic::word("Script.fresh_constructor"));
    writer.enter("Freshness", form.name, &name);
}

fn injectivity(writer: &mut Writer, form: &Form) {
    let others: Vec<(String, &Type)> =
        form.fields.iter().map(|(name, ty)| (format!("{name}'"), *ty)).collect();
    let other: Vec<Term> = others.iter().map(|(name, _)| Term::name(name)).collect();
    let pairs = form.scoped(writer, &form.variables()).into_iter().zip(form.scoped(writer, &other));
    let parts: Vec<Term> = pairs.map(|(a, b)| a.infix(Operator::Equal, b)).collect();
    let Some(all) = Term::chain(Operator::And, parts.clone()) else { return };
    let same = form.term().infix(Operator::Equal, Term::apply(form.name, other));
    let binders = [form.binders(writer), writer.printer.names.binders(others)].concat();
    let name = form.lemma(writer, "injective");
    let claim = Term::arrow(vec![same.clone()], all);
    writer.lemma(&name, binders.clone(), claim, Tactic::word("Script.injective_constructor"));
    writer.enter("Injects", form.name, &name);
    if form.written.is_some() {
        let (name, claim) = (form.lemma(writer, "equal"), Term::arrow(parts, same));
        writer.lemma(&name, binders, claim, Tactic::word("Script.equal_constructor"));
    }
}

/// The sorts of variable for which substitution in `ty` has a theory.
pub fn sorts_in(writer: &Writer, ty: &Type) -> Vec<Sort> {
    let sorts = &writer.printer.names.sorts;
    let merges_keys = |ty: &Type| !sorts.contents(ty).in_keys.is_empty();
    let has_laws = |it: &&Sort| {
        sorts.has_variables(ty, **it) && !merges_keys(ty) && !merges_keys(&Type::Data(it.term))
    };
    sorts.with_variables.iter().filter(has_laws).copied().collect()
}

fn substitutions(writer: &mut Writer, form: &Form) {
    let (names, sigma) = (&writer.printer.names, Term::name("sigma'"));
    let Ctor::Data(data, _) = form.ctor else { return };
    let fields = form.variables();
    for sort in sorts_in(writer, &Type::Data(data)) {
        let subst = |value: Term| names.nominal("subst", [value, sigma.clone()]);
        let part = |(name, ty): &(String, &Type)| match names.sorts.has_variables(ty, sort) {
            true => subst(Term::name(name)),
            false => Term::name(name),
        };
        let (result, tactic) = match form.ctor == sort.variable {
            true => (names.nominal("image", [&sigma, &fields[0]]), "reflexivity"),
            false => (
                Term::apply(form.name, form.fields.iter().map(part)),
                "Script.substituted_constructor",
            ),
        };
        let mut bound: Vec<&Expr> = Vec::new();
        for field in names.sorts.stored(writer.calculus, form.ctor) {
            let parts = field.scopes.iter().flat_map(|(_, names)| bound_parts(names));
            for part in parts.filter(|_| names.sorts.has_variables(&field.value.ty, sort)) {
                bound.extend((!bound.contains(&part)).then_some(part));
            }
        }
        let avoids = |name: Term| name.infix(Operator::Fresh, sigma.clone());
        let premise = |it: &&Expr| match it.ty {
            Type::Atom(_) => avoids(form.at(writer, it, &fields)),
            _ => Term::apply(
                "Forall",
                [
                    Term::fun(vec![Binder::untyped("x'")], avoids(Term::name("x'"))),
                    form.at(writer, it, &fields),
                ],
            ),
        };
        let claim = Term::arrow(
            bound.iter().map(premise).collect(),
            subst(form.term()).infix(Operator::Equal, result),
        );
        let binders =
            [form.binders(writer), vec![Binder::new("sigma'", writer.printer.entries(sort))]]
                .concat();
        let name = form.lemma(writer, &format!("subst_{}", names.atoms[sort.atom.index()]));
        writer.lemma(&name, binders, claim, Tactic::word(tactic));
        writer.enter(&format!("Substitutes_in {}", names.sort(sort.atom)), form.name, &name);
    }
}
