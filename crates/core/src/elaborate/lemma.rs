//! Lemmas, examples, assumptions and laws, and the attributes that guide their proofs.

use super::attributes::Place;
use super::body::Body;
use super::declare::Declared;
use super::judgment::name_wildcards;
use super::{Checker, info, is_unknown};
use crate::diagnostic::Diagnostic;
use crate::ir::{
    AlgebraId, Dependencies, Formula, FormulaKind, Hint, Induction, Item, Lemma, LemmaId,
    LemmaKind, Type, Using, VarId, Wanted,
};
use crate::lower::laws_of;
use crate::syntax::ast::{self, AttributeKind, ExprKind, ItemKind};
use crate::syntax::limits;
use crate::syntax::scope::Namespace;

/// A hint's type may come from a lemma used, so hints wait for the other attributes.
pub(super) fn is_hint(attribute: &ast::Attribute) -> bool {
    matches!(attribute.kind, AttributeKind::Hint(_))
}

impl<'a> Checker<'a> {
    pub(super) fn define_lemmas(&mut self, declared: &mut [Declared<'a>]) {
        let mut attributes: Vec<(&'a ast::Item, LemmaId, &ast::Attribute)> = Vec::new();
        for (item, id) in declared.iter_mut() {
            if self.has_enough_errors() {
                return;
            }
            self.enter(item);
            match (&item.kind, &*id) {
                (ItemKind::Algebra(algebra), &Some(Item::Algebra(algebra_id))) => {
                    let found = self.define_laws(item, algebra, algebra_id);
                    attributes.extend(found.into_iter().map(|(law, it)| (*item, law, it)));
                }
                (ItemKind::Lemma(it) | ItemKind::Example(it) | ItemKind::Assume(it), _) => {
                    let lemma = self.statement(item, it);
                    let lemma = self.add_lemma(lemma);
                    self.note_generic_lemma(lemma);
                    *id = Some(Item::Lemma(lemma));
                    attributes.extend(item.head.attributes.iter().map(|it| (*item, lemma, it)));
                }
                _ => {}
            }
        }
        attributes.sort_by_key(|(.., it)| is_hint(it));
        for (item, lemma, attribute) in attributes {
            self.enter(item);
            self.apply(lemma, attribute);
        }
        for id in self.calculus().lemma_ids() {
            let mut variables = std::mem::take(&mut self.lowering.calculus[id].variables);
            name_wildcards(self.calculus(), &mut variables);
            self.lowering.calculus[id].variables = variables;
        }
    }

    pub(super) fn add_lemma(&mut self, lemma: Lemma) -> LemmaId {
        let id = LemmaId(self.calculus().lemmas.len() as u32);
        self.lowering.calculus.lemmas.push(lemma);
        self.lemmas.insert(self.calculus().lemma_path(id), id);
        id
    }

    pub(super) fn statement(&mut self, item: &ast::Item, written: &ast::Statement) -> Lemma {
        let info = info(&item.head);
        let (frame, (arity, guards, premises, conclusion)) =
            self.infer(&info.name, info.span, false, |body| {
                let (parameters, mut premises) = body.parameters(&written.parameters);
                let guards = premises.len();
                premises.extend(written.premises.iter().map(|it| body.formula(it)));
                (parameters.len(), guards, premises, body.formula(&written.conclusion))
            });
        let is_example = matches!(item.kind, ItemKind::Example(_));
        if is_example && !(written.parameters.is_empty() && written.premises.is_empty()) {
            self.error(
                info.span,
                "an example has no parameters and no premises: make it a `lemma`",
            );
        }
        let kind = if is_example { LemmaKind::Example } else { LemmaKind::Lemma };
        let mut lemma = Lemma {
            guards,
            ..Lemma::new(info, kind, frame.variables, arity, premises, conclusion)
        };
        if let ItemKind::Assume(_) = item.kind {
            lemma.wanted = self.assumed(&lemma, &item.head.name);
        }
        lemma
    }

    /// An assumption that `use … with` has made concrete is an obligation.
    fn assumed(&mut self, lemma: &Lemma, place: &ast::Name) -> Wanted {
        if Dependencies::of_lemma(self.calculus(), lemma).any_abstract(self.calculus()) {
            return Wanted::Assumed;
        }
        if !self.scope.is_some_and(|it| it.is_renamed) && self.errors.is_empty() {
            let error =
                Diagnostic::new(place.span, "an assumption must speak of something abstract");
            self.report(error.help("this is either true or false: prove it, or mark it `#[open]`"));
        }
        Wanted::Proved
    }

    /// States an algebra's laws, and gives the attributes of each.
    fn define_laws(
        &mut self,
        item: &'a ast::Item,
        written: &'a ast::Algebra,
        id: AlgebraId,
    ) -> Vec<(LemmaId, &'a ast::Attribute)> {
        if self.algebras.get(&item.head.name.text) != Some(&id) {
            return Vec::new();
        }
        let own = &item.head.attributes;
        let lattice = own.iter().any(|it| matches!(it.kind, AttributeKind::Lattice));
        let mut laws = Vec::new();
        for law in laws_of(&self.calculus()[id], lattice) {
            let lemma = self.lowering.law(id, law);
            laws.push(self.add_lemma(lemma));
        }
        self.lowering.calculus[id].laws.clone_from(&laws);
        let mut attributes = Vec::new();
        let mut wanted: Vec<&ast::Name> = Vec::new();
        for attribute in own {
            match &attribute.kind {
                AttributeKind::Using(_) => {
                    attributes.extend(laws.iter().map(|&law| (law, attribute)))
                }
                AttributeKind::Want(verdict, names) => {
                    let (_, names) = self.wanted(*verdict, names);
                    wanted.extend(names);
                    attributes.extend(
                        names.iter().filter_map(|it| Some((self.law_named(id, it)?, attribute))),
                    );
                }
                _ => {}
            }
        }
        self.distinct("law", written.laws.iter().map(|it| &it.name));
        for head in &written.laws {
            self.check_attributes(head, Place::Lemma);
            let Some(law) = self.law_named(id, &head.name) else { continue };
            let wants = head.attributes.iter().any(|it| matches!(it.kind, AttributeKind::Want(..)));
            wanted.extend(wants.then_some(&head.name));
            self.lowering.calculus[law].info = info(head);
            attributes.extend(head.attributes.iter().map(|it| (law, it)));
        }
        self.distinct("verdict wanted for", wanted);
        attributes
    }

    fn law_named(&mut self, algebra: AlgebraId, name: &ast::Name) -> Option<LemmaId> {
        let calculus = self.calculus();
        let laws =
            || calculus[algebra].laws.iter().map(|&it| (it, calculus[it].info.name.as_str()));
        let found = laws().find(|(_, it)| *it == name.text).map(|(id, _)| id);
        if found.is_none() {
            let message = format!("`{}` has no law `{}`", calculus[algebra].info.name, name.text);
            let error = Diagnostic::new(name.span, message)
                .help("it has only the laws whose operations it declares");
            self.report(error.suggest(&name.text, laws().map(|(_, it)| it)));
        }
        found
    }

    fn lemma_named(&mut self, owner: Option<&ast::Name>, name: &ast::Name) -> Option<LemmaId> {
        let global = match owner {
            Some(owner) => self.global(Namespace::Types, owner),
            None => self.global(Namespace::Lemmas, name),
        };
        let path = match owner {
            Some(owner) => format!("{}::{}", global.unwrap_or(&owner.text), name.text),
            None => global.unwrap_or(&name.text).to_owned(),
        };
        let found = global.and(self.lemmas.get(&path)).copied();
        if found.is_none() {
            let error = Diagnostic::new(name.span, format!("there is no lemma or law `{path}`"));
            let function =
                path.strip_suffix("_decreases").filter(|it| self.callables.contains_key(*it));
            let error = match function {
                Some(_) => error.help("a proof may use a function's obligation without naming it"),
                None => error,
            };
            self.report(error.suggest(&path, self.lemmas.keys().map(String::as_str)));
        }
        found
    }

    pub(super) fn apply(&mut self, id: LemmaId, attribute: &ast::Attribute) {
        match &attribute.kind {
            AttributeKind::Want(wanted, names) => {
                let (wanted, _) = self.wanted(*wanted, names);
                let place = ast::Name { text: String::new(), span: attribute.span };
                let lemma = self.calculus()[id].clone();
                if lemma.wanted == Wanted::Assumed {
                    return self.error(attribute.span, "an assumption wants no verdict");
                }
                let wanted =
                    if wanted == Wanted::Assumed { self.assumed(&lemma, &place) } else { wanted };
                self.lowering.calculus[id].wanted = wanted;
            }
            AttributeKind::Induction(_) | AttributeKind::Measure(_)
                if self.calculus()[id].induction.is_some() =>
            {
                // Two of one kind have been reported with the places of attributes.
                let is_measure =
                    matches!(self.calculus()[id].induction, Some(Induction::Measure(_)));
                if is_measure != matches!(attribute.kind, AttributeKind::Measure(_)) {
                    self.error(attribute.span, "a lemma has only one induction");
                }
            }
            AttributeKind::Induction(names) => {
                self.lowering.calculus[id].induction = self.induction(id, names);
            }
            AttributeKind::Measure(numbers) => {
                let numbers = self.within(id, false, |body| body.measure(numbers));
                self.lowering.calculus[id].induction = Some(Induction::Measure(numbers));
            }
            AttributeKind::Together(names) => {
                let others: Vec<LemmaId> =
                    names.iter().filter_map(|it| self.lemma_named(None, it)).collect();
                self.lowering.calculus[id].together.extend(others);
            }
            AttributeKind::Brief => self.lowering.calculus[id].is_brief = true,
            AttributeKind::Using(uses) => uses.iter().for_each(|it| self.add_using(id, it)),
            AttributeKind::Hint(hints) => {
                hints.iter().for_each(|(name, value)| self.add_hint(id, name, value))
            }
            AttributeKind::Sample(formulas) => {
                let sample = self.within(id, true, |body| {
                    let mut parts: Vec<Formula> =
                        formulas.iter().map(|it| body.formula(it)).collect();
                    let others = body.general_variables(&mut parts, &[]);
                    body.for_some(others, Formula::all(parts, attribute.span))
                });
                self.lowering.calculus[id].samples.push(sample);
            }
            _ => {}
        }
    }

    /// Checks something over a lemma's parameters.
    pub(super) fn within<T>(
        &mut self,
        id: LemmaId,
        implicit: bool,
        pass: impl Fn(&mut Body<'_, 'a>) -> T,
    ) -> T {
        let Lemma { info, variables, arity, .. } = self.calculus()[id].clone();
        let (frame, result) = self.infer(&info.name, info.span, implicit, |body| {
            body.resume(&variables, arity);
            pass(body)
        });
        self.lowering.calculus[id].variables = frame.variables;
        result
    }

    fn add_using(&mut self, id: LemmaId, written: &ast::Expr) {
        let (path, args) = match &written.kind {
            ExprKind::Path(path) => (path, None),
            ExprKind::Call(path, args) => (path, Some(args)),
            _ => {
                return self
                    .error(written.span, "expected a lemma, or an instance such as `lemma(a, b)`");
            }
        };
        let Some(lemma) = self.lemma_named(path.owner.as_ref(), &path.name) else { return };
        if self.use_generic_lemma(id, (lemma, &path.name), args.map(Vec::as_slice)) {
            return;
        }
        let types: Vec<Type> =
            self.calculus()[lemma].parameters().iter().map(|it| it.ty.clone()).collect();
        let arguments = args.map(|args| {
            self.has_arity(&path.name, "argument", types.len(), args.len());
            self.within(id, false, |body| body.arguments(args, &types, written.span))
        });
        self.lowering.calculus[id].using.push(Using { lemma, arguments });
    }

    fn add_hint(&mut self, id: LemmaId, name: &ast::Name, value: &ast::Expr) {
        let (calculus, lemma) = (self.calculus(), &self.calculus()[id]);
        let others = lemma.using.iter().map(|it| it.lemma).chain(lemma.together.iter().copied());
        let variables =
            || [id].into_iter().chain(others.clone()).flat_map(|it| &calculus[it].variables);
        let mut types: Vec<Type> =
            variables().filter(|it| it.name == name.text).map(|it| it.ty.clone()).collect();
        types.dedup();
        if types.is_empty() {
            let message =
                format!("neither this statement nor a lemma that it uses has a `{}`", name.text);
            let error = Diagnostic::new(name.span, message)
                .suggest(&name.text, variables().map(|it| it.name.as_str()));
            return self.report(error);
        }
        let value = self
            .within(id, false, |body| body.expr(value, types.first().filter(|_| types.len() == 1)));
        self.lowering.calculus[id].hints.push(Hint { variable: name.text.clone(), value });
    }

    fn induction(&mut self, id: LemmaId, names: &[(ast::Name, bool)]) -> Option<Induction> {
        let lemma = self.calculus()[id].clone();
        let parameter =
            |name: &ast::Name| lemma.parameters().iter().position(|it| it.name == name.text);
        if let [(name, closure)] = names
            && (*closure || parameter(name).is_none())
            && let Some(judgment) = self.judgment_among(&lemma.premises, name, *closure)
        {
            if self.calculus()[judgment].definition().is_some() {
                let error = Diagnostic::new(name.span, "a predicate has no derivations");
                self.report(error.help("do induction on the parameter that it recurs on"));
                return None;
            }
            let judgment = if *closure { self.lowering.closure(judgment) } else { Some(judgment) };
            let is_it = |it: &Formula| matches!(it.kind, FormulaKind::Judge(found, _) if Some(found) == judgment);
            let found = lemma.premises.iter().position(is_it);
            if found.is_none() {
                let error =
                    Diagnostic::new(name.span, format!("no premise is a use of `{}`", name.text));
                self.report(
                    error.help("the premise must be that judgment alone, with no `_` in it"),
                );
            }
            return found.map(Induction::Derivation);
        }
        if let [(name, _)] = names
            && parameter(name).is_none()
            && self.is_generic_judgment(name)
        {
            self.error(name.span, format!("no premise is a use of `{}`", name.text));
            return None;
        }
        if !(1..=2).contains(&names.len()) {
            self.error(
                lemma.info.span,
                "an induction is on one judgment, or on one or two parameters",
            );
            return None;
        }
        self.distinct("parameter", names.iter().map(|(name, _)| name));
        let one = |(name, _): &(ast::Name, bool)| {
            let Some(index) = parameter(name) else {
                let error = Diagnostic::new(
                    name.span,
                    format!("`{}` is no parameter or judgment", name.text),
                );
                let known =
                    lemma.parameters().iter().map(|it| &it.name).chain(self.callables.keys());
                self.report(error.suggest(&name.text, known.map(String::as_str)));
                return None;
            };
            let ty = &lemma.variables[index].ty;
            if self.calculus().is_int(ty) || self.calculus().is_string(ty) {
                let message = format!("{} has no constructors to do induction on", self.quoted(ty));
                let help = format!("use a measure, as in `#[induction(size({}))]`", name.text);
                self.report(Diagnostic::new(name.span, message).help(help));
            } else if self.calculus().constructors(ty).is_empty() && !is_unknown(ty) {
                self.error(
                    name.span,
                    format!("{} has no constructors to do induction on", self.quoted(ty)),
                );
            }
            Some(VarId(index as u32))
        };
        let parameters: Vec<VarId> = names.iter().map(one).collect::<Option<_>>()?;
        let count =
            |var: &VarId| self.calculus().constructors(&lemma.variables[var.index()].ty).len();
        if parameters.iter().map(count).product::<usize>() > limits::CASES {
            let message =
                format!("an induction has at most {} cases, which is the limit", limits::CASES);
            self.error(names[0].0.span, message);
        }
        Some(Induction::Structure(parameters))
    }
}
