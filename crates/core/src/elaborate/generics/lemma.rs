//! Generic lemmas.
//!
//! The obligation is the template. It cannot be run, so it gets a *specimen* to be searched: an
//! instance at small types, with a table for each function. An instance that another lemma uses is
//! a hidden lemma with the attributes of the generic one, and is proved like any other, unless it
//! can follow from the generic one.

use super::Binding;
use crate::diagnostic::Diagnostic;
use crate::elaborate::declare::Declared;
use crate::elaborate::judgment::name_wildcards;
use crate::elaborate::{Callable, Checker, GenericId};
use crate::ir::{
    Calculus, Ctor, Dependencies, Expr, Formula, FormulaKind, Frame, ItemId, JudgmentId,
    JudgmentOrigin, Lambda, LemmaId, Pattern, Prim, Type, VarId, Variable, Wanted,
};
use crate::syntax::ast::{self, AttributeKind, ItemKind};
use std::rc::Rc;

impl<'a> Checker<'a> {
    /// Gives each generic lemma the abstract types and functions that its statement is over.
    pub fn bind_generic_lemmas(&mut self, declared: &[Declared<'a>]) {
        for (item, _) in declared {
            if let ItemKind::Lemma(_) | ItemKind::Example(_) | ItemKind::Assume(_) = item.kind {
                self.generics.names.insert(item.head.name.text.clone());
            }
        }
        for generic in (0..self.generics.items.len()).map(GenericId) {
            if let ItemKind::Lemma(_) = self.generic(generic).kind {
                self.template_binding(generic);
            }
        }
    }

    /// Notes that `id` is the template of the lemma that is being checked, if that is generic.
    pub fn note_generic_lemma(&mut self, id: LemmaId) {
        if let Some(binding) = self.generics.current.clone() {
            self.record_instance(ItemId::Lemma(id), &binding);
            self.generics.lemmas.insert(id, binding.generic);
            self.generics.lemma_ids.insert(binding.generic, id);
        }
    }

    /// Makes the specimens, and gives the instances their attributes.
    pub fn finish_generic_lemmas(&mut self) {
        let mut generics: Vec<(LemmaId, GenericId)> =
            self.generics.lemmas.iter().map(|(id, generic)| (*id, *generic)).collect();
        generics.sort_by_key(|(id, _)| *id);
        for &(id, generic) in &generics {
            self.check_partners(id, generic);
        }
        self.generics.can_define_lemmas = true;
        self.define_lemma_instances();
        for (id, generic) in generics {
            if self.errors.is_empty() {
                self.add_specimen(id, generic);
            }
        }
    }

    pub fn define_lemma_instances(&mut self) {
        if std::mem::take(&mut self.generics.can_define_lemmas) {
            while let Some(next) = self.generics.pending_lemmas.pop() {
                self.define_instance(next);
            }
            self.generics.can_define_lemmas = true;
        }
    }

    pub fn name_wildcards_of(&mut self, id: LemmaId) {
        let mut variables = std::mem::take(&mut self.lowering.calculus[id].variables);
        name_wildcards(self.calculus(), &mut variables);
        self.lowering.calculus[id].variables = variables;
    }

    /// The lemma for `binding`. Its attributes come later.
    pub fn lemma_instance(&mut self, binding: Rc<Binding>) -> Option<LemmaId> {
        if let Some(ItemId::Lemma(known)) = self.known_instance(&binding) {
            return Some(known);
        }
        let suffix = self.suffix(&binding.instance).unwrap_or_default();
        let id = self.add_hidden_lemma(&binding, &suffix)?;
        self.record_instance(ItemId::Lemma(id), &binding);
        self.generics.pending_lemmas.push((ItemId::Lemma(id), binding));
        Some(id)
    }

    fn add_hidden_lemma(&mut self, binding: &Rc<Binding>, suffix: &str) -> Option<LemmaId> {
        let item = self.generic(binding.generic);
        let ItemKind::Lemma(written) = &item.kind else { return None };
        let template = *self.generics.lemma_ids.get(&binding.generic)?;
        let mut lemma =
            self.inside(binding.generic, Some(binding.clone()), |it| it.statement(item, written));
        lemma.info.name = self.unused_name(&format!("{}_{suffix}", item.head.name.text));
        let calculus = &mut self.lowering.calculus;
        let id = LemmaId(calculus.lemmas.len() as u32);
        calculus.lemmas.push(lemma);
        calculus.generics.hidden.insert(id, template);
        Some(id)
    }

    pub fn apply_attributes_of_instance(&mut self, item: &ast::Item, id: LemmaId) {
        let mut attributes = Vec::from_iter(&item.head.attributes);
        attributes.retain(|it| !matches!(it.kind, AttributeKind::Together(_)));
        attributes.sort_by_key(|it| matches!(it.kind, AttributeKind::Hint(_)));
        let Some(binding) = self.generics.current.clone() else { return };
        for partner in self.partners(self.calculus().written_lemma(id)) {
            let Some(&generic) = self.generics.lemmas.get(&partner) else { continue };
            let types = binding.instance.types.iter().map(|(_, ty)| ty.clone()).collect();
            let functions = binding.instance.functions.iter().map(|it| it.value.clone()).collect();
            let theirs = self.binding(generic, (types, functions), binding.asked_at);
            let partner = self.errors.is_empty().then(|| self.lemma_instance(Rc::new(theirs)));
            self.lowering.calculus[id].together.extend(partner.flatten());
        }
        attributes.into_iter().for_each(|it| self.apply(id, it));
        self.name_wildcards_of(id);
    }

    /// The judgment called `name`. If that is generic: its first instance among `premises`, or
    /// with `closure` the first whose closure is there.
    pub fn judgment_among(
        &mut self,
        premises: &[Formula],
        name: &ast::Name,
        closure: bool,
    ) -> Option<JudgmentId> {
        let generic = match self.declared_callable(name)? {
            Callable::Judgment(id) => return Some(id),
            Callable::GenericJudgment(id) => &self.generic(id).head.name.text,
            Callable::Function(_) | Callable::GenericFunction(_) => return None,
        };
        let calculus = self.calculus();
        let mut judgments = premises.iter().filter_map(|premise| match premise.kind {
            FormulaKind::Judge(id, _) => match calculus[id].origin {
                JudgmentOrigin::Closure(step) => closure.then_some(step),
                _ => (!closure).then_some(id),
            },
            _ => None,
        });
        judgments.find(|&id| calculus.written_name(ItemId::Judgment(id)) == generic)
    }

    /// The written lemmas that `id` names in `#[together]`, or that name it.
    fn partners(&self, id: LemmaId) -> Vec<LemmaId> {
        let calculus = self.calculus();
        let naming = calculus.lemma_ids().filter(|&it| calculus[it].together.contains(&id));
        naming.chain(calculus[id].together.iter().copied()).collect()
    }

    /// An instance of a mutual induction is that of each of its lemmas, at the same arguments.
    fn check_partners(&mut self, id: LemmaId, generic: GenericId) {
        let parameters = |this: &Self, id: LemmaId| {
            let it = this.calculus().instance(ItemId::Lemma(id))?;
            let functions = it.functions.iter().map(|it| it.value.function());
            Some((it.types.clone(), functions.collect::<Vec<_>>()))
        };
        for other in self.partners(id) {
            if parameters(self, other) != parameters(self, id) {
                let (span, theirs) =
                    (self.generic(generic).head.name.span, &self.calculus()[other]);
                let message = "the lemmas of a `#[together]` need the same generic parameters";
                let error = Diagnostic::new(span, message)
                    .related(theirs.info.span, "this one has others")
                    .help("give each the same type parameters and functions, in the same order");
                self.report(error);
            }
        }
    }

    fn add_specimen(&mut self, id: LemmaId, generic: GenericId) {
        let item = self.generic(generic);
        // A quantifier can be decided over three values, and never over the numbers.
        let own = self.template_binding(generic);
        let is_quantified = |ty: &Type| quantifies_over(self.calculus(), id, ty);
        let small = |(_, ty): &(String, Type)| match is_quantified(ty) {
            true => Type::Bool.option(),
            false => Type::Nat,
        };
        let types = own.instance.types.iter().map(small).collect();
        let binding = self.binding_with(generic, types, |_, name, it| table(name, it));
        let Some(specimen) = self.add_hidden_lemma(&binding, "specimen") else { return };
        let calculus = &mut self.lowering.calculus;
        calculus[specimen].wanted = Wanted::Open;
        calculus.generics.specimens.insert(id, specimen);
        calculus.generics.instances.insert(ItemId::Lemma(specimen), binding.instance.clone());
        self.inside(generic, Some(binding), |this| {
            for attribute in &item.head.attributes {
                if let AttributeKind::Sample(_) | AttributeKind::Brief = attribute.kind {
                    this.apply(specimen, attribute);
                }
            }
        });
        self.name_wildcards_of(specimen);
    }
}

/// A function of this signature that looks its arguments up in what it captures: a test is the
/// set of the arguments that pass it, and any other is a map with one result for the rest.
fn table(name: &ast::Name, mut signature: Vec<Type>) -> Lambda {
    let (result, span) = (signature.pop().unwrap_or(Type::Bool), name.span);
    let mut frame = Frame::new(span);
    let parameters: Vec<VarId> = signature.iter().map(|ty| frame.declare_unique("x", ty)).collect();
    let mut parts: Vec<Expr> = parameters.iter().map(|&var| frame.var(var)).collect();
    let key = match parts.len() {
        1 => parts.remove(0),
        _ => Expr::make(Ctor::Tuple, parts, &Type::Tuple(signature.into()), span),
    };
    let body = if result == Type::Bool {
        frame.bind(&name.text, &key.ty.set()).1.test(Prim::SetContains, key)
    } else {
        let (_, map) =
            frame.bind(&name.text, &Type::Map(key.ty.clone().into(), result.clone().into()));
        let (_, otherwise) = frame.bind(&format!("{}_elsewhere", name.text), &result);
        let (var, found) = frame.bind("found", &result);
        Expr::prim(Prim::MapGet, vec![map, key], &result.option(), span).matching(vec![
            (Pattern::flat(Ctor::Some, &[var]), found),
            (Pattern::flat(Ctor::None, &[]), otherwise),
        ])
    };
    let (function, _) = Lambda::lift("table".into(), &frame.variables, &parameters, body);
    Lambda { is_table: true, ..function }
}

/// Whether a `forall` or an `exists` in the lemma, or in a predicate that it uses, is over `ty`.
fn quantifies_over(calculus: &Calculus, id: LemmaId, ty: &Type) -> bool {
    let lemma = &calculus[id];
    let within = |variables: &[Variable], formula: &Formula| {
        let mut found = false;
        formula.walk(&mut |it| {
            let (vars, body) = match &it.kind {
                FormulaKind::Forall(vars, _) => (vars, None),
                FormulaKind::Exists(vars, body) => (vars, Some(body)),
                _ => return,
            };
            // An equation gives its value to a variable of a `match`, so no values are tried.
            let parts = body.into_iter().flat_map(|it| match &it.kind {
                FormulaKind::And(parts) => &parts[..],
                _ => std::slice::from_ref(&**it),
            });
            let equations = parts.filter(|it| matches!(it.kind, FormulaKind::Equal(..)));
            let given: Vec<VarId> = equations.flat_map(Formula::free_variables).collect();
            found |= vars.iter().any(|it| variables[it.index()].ty == *ty && !given.contains(it));
        });
        found
    };
    let judgments = Dependencies::of_lemma(calculus, lemma).judgments;
    let mut definitions = judgments.iter().filter_map(|&it| calculus[it].definition());
    lemma.formulas().any(|it| within(&lemma.variables, it))
        || definitions.any(|it| within(&it.variables, &it.formula))
}
