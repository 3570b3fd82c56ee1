//! The passes over the items: names first, then types and signatures, then bodies.

use super::attributes::Place;
use super::call::RESERVED;
use super::resolve::BUILT_IN;
use super::types::TypeName;
use super::{Callable, Checker, info, repeated, unknown};
use crate::ir::{
    AbstractId, Algebra, AlgebraId, AlgebraKind, AtomId, Body, Context, ContextId, Data, DataId,
    DataOrigin, FnId, FnOrigin, Function, Info, Item, ItemId, Judgment, JudgmentBody, JudgmentId,
    JudgmentOrigin, Show, Subset, SubsetId, Type, Variable,
};
use crate::source::Span;
use crate::syntax::ast::{self, AlgebraForm, AttributeKind, ItemKind};
use crate::syntax::scope::Namespace;
use rustc_hash::FxHashMap;

/// An item as written, and what it is in the core; `None` for a lemma or a generic item, which
/// gets its id later.
pub(super) type Declared<'a> = (&'a ast::Item, Option<Item>);

impl<'a> Checker<'a> {
    pub(super) fn check_items(
        &mut self,
        items: &'a [ast::Item],
        with_templates: bool,
    ) -> Vec<Declared<'a>> {
        let mut seen: FxHashMap<(&str, &str), Span> = FxHashMap::default();
        let mut declared: Vec<Declared<'a>> = Vec::new();
        for item in items {
            self.enter(item);
            self.check_attributes(&item.head, Place::of(&item.kind));
            let name = &item.head.name;
            if let Some(space) = self.namespace(item) {
                if let Some(&first) = seen.get(&(space, name.text.as_str())) {
                    self.report(repeated("name", name, first));
                    continue;
                }
                seen.insert((space, &name.text), name.span);
            }
            if !item.is_generic() {
                declared.push((item, self.declare(item)));
            } else if self.declare_generic_item(item) {
                declared.push((item, None));
            }
        }
        // The passes skip an item that has no id, and a template goes through them by itself.
        let mut templates = if with_templates { declared.clone() } else { Vec::new() };
        self.define_templates(&mut templates, true);
        self.define_finite_algebras(&declared);
        self.each(&declared, Self::define_signature);
        self.each(&declared, Self::define_function_algebra);
        if self.has_enough_errors() || self.has_too_many_instances() {
            return declared;
        }
        self.index_constructors();
        self.define_grammars(&declared);
        self.index_constructors();
        self.check_data();
        self.has_bad_declaration = !self.errors.is_empty();
        self.define_templates(&mut templates, false);
        self.each(&declared, Self::define_unit);
        self.each(&declared, Self::define_body);
        self.bind_generic_lemmas(&declared);
        self.define_lemmas(&mut declared);
        self.finish_generic_lemmas();
        self.write_outline(&declared);
        declared
    }

    pub(super) fn write_outline(&mut self, declared: &[Declared<'a>]) {
        let entry = |(item, id): &Declared<'a>| match id.clone()? {
            Item::Alias(info, _) if !item.is_generic() => {
                Some(Item::Alias(info, self.alias(&item.head.name.text, item)))
            }
            other => Some(other),
        };
        let entries: Vec<Item> = declared.iter().filter_map(entry).collect();
        let calculus = &mut self.lowering.calculus;
        // The obligations of measures follow their function; those of instances, the generic one.
        let mut obligations: FxHashMap<&str, Vec<Item>> = FxHashMap::default();
        for id in calculus.function_ids() {
            if let Some(lemma) = calculus[id].decreases {
                let name = calculus.written_name(ItemId::Function(id));
                obligations.entry(name).or_default().push(Item::Lemma(lemma));
            }
        }
        let with_obligations = |item: Item| {
            let own = match item {
                Item::Function(id) => obligations.remove(calculus[id].info.name.as_str()),
                _ => None,
            };
            [item].into_iter().chain(own.into_iter().flatten())
        };
        calculus.outline = entries.into_iter().flat_map(with_obligations).collect();
    }

    fn each(&mut self, declared: &[Declared<'a>], pass: fn(&mut Self, &'a ast::Item, &Item)) {
        for (item, id) in declared {
            if self.has_enough_errors() {
                return;
            }
            self.enter(item);
            id.iter().for_each(|id| pass(self, item, id));
        }
    }

    fn namespace(&mut self, item: &ast::Item) -> Option<&'static str> {
        let name = &item.head.name;
        match &item.kind {
            ItemKind::Section => None,
            ItemKind::Lemma(_) | ItemKind::Example(_) | ItemKind::Assume(_) => Some("lemmas"),
            ItemKind::Function { .. } | ItemKind::Judgment { .. } | ItemKind::Predicate { .. } => {
                self.expect_case("a function or a judgment", name, false);
                if RESERVED.contains(&name.text.as_str()) {
                    self.error(
                        name.span,
                        format!("`{}` is built in: pick another name", name.text),
                    );
                }
                Some("callables")
            }
            _ if self.names_its_carrier(item) => Some("algebras"),
            _ => {
                self.expect_case("a type", name, true);
                if super::types::BUILT_IN.iter().any(|(it, _)| *it == name.text) {
                    self.error(
                        name.span,
                        format!("`{}` is built in: pick another name", name.text),
                    );
                }
                Some("types")
            }
        }
    }

    /// Whether `item` is like `algebra Effect: Effect`, which declares no type.
    fn names_its_carrier(&self, item: &ast::Item) -> bool {
        let ItemKind::Algebra(algebra) = &item.kind else { return false };
        matches!(&algebra.form, AlgebraForm::Functions { carrier: ast::Type::Named(name, _), .. }
            if self.global(Namespace::Types, name) == Some(&item.head.name.text))
    }

    /// Gives an item its id and its name. What it means is filled in later.
    fn declare(&mut self, item: &'a ast::Item) -> Option<Item> {
        let (info, name) = (info(&item.head), item.head.name.text.clone());
        let shares_name = self.names_its_carrier(item);
        let calculus = &mut self.lowering.calculus;
        let mut new_data = |origin: DataOrigin| {
            calculus.datas.push(Data { info: info.clone(), constructors: Vec::new(), origin });
            DataId(calculus.datas.len() as u32 - 1)
        };
        let (id, meaning) = match &item.kind {
            ItemKind::Lemma(_) | ItemKind::Example(_) | ItemKind::Assume(_) => return None,
            ItemKind::Section => return Some(Item::Section(info)),
            ItemKind::Function { .. } | ItemKind::Judgment { .. } | ItemKind::Predicate { .. } => {
                return Some(self.declare_callable(item));
            }
            ItemKind::Atom => {
                let id = AtomId(calculus.atoms.len() as u32);
                calculus.atoms.push(info);
                if item.head.attributes.iter().any(|it| matches!(it.kind, AttributeKind::Alpha)) {
                    calculus.alpha.push(id);
                }
                (Item::Atom(id), TypeName::Type(Type::Atom(id)))
            }
            ItemKind::Abstract => {
                let id = AbstractId(calculus.abstracts.len() as u32);
                calculus.abstracts.push(info);
                (Item::Abstract(id), TypeName::Type(Type::Abstract(id)))
            }
            ItemKind::Alias(ty) => (Item::Alias(info, unknown()), TypeName::Alias(item, ty)),
            ItemKind::Enum(_) | ItemKind::Struct(_) => {
                let is_enum = matches!(item.kind, ItemKind::Enum(_));
                let data = new_data(if is_enum { DataOrigin::Enum } else { DataOrigin::Struct });
                (Item::Data(data), TypeName::Type(Type::Data(data)))
            }
            ItemKind::Subset(..) => {
                let id = SubsetId(calculus.subsets.len() as u32);
                let (base, alternatives) = (unknown(), Vec::new());
                calculus.subsets.push(Subset { info, base, alternatives, test: FnId(0) });
                (Item::Subset(id), TypeName::Subset(id))
            }
            ItemKind::Context(..) => {
                let id = ContextId(calculus.contexts.len() as u32);
                let data = new_data(DataOrigin::Context(id));
                let (root, hole, alternatives) = (unknown(), unknown(), Vec::new());
                let (plug, test) = (FnId(0), FnId(0));
                calculus.contexts.push(Context {
                    info,
                    root,
                    hole,
                    alternatives,
                    data,
                    plug,
                    test,
                });
                (Item::Context(id), TypeName::Context(id))
            }
            ItemKind::Algebra(algebra) => {
                let id = AlgebraId(calculus.algebras.len() as u32);
                let (carrier, meaning) = match &algebra.form {
                    AlgebraForm::Functions { carrier, .. } => {
                        (unknown(), TypeName::Alias(item, carrier))
                    }
                    _ => {
                        let carrier = Type::Data(new_data(DataOrigin::Algebra(id)));
                        (carrier.clone(), TypeName::Type(carrier))
                    }
                };
                calculus.algebras.push(Algebra {
                    info,
                    carrier,
                    order: FnId(0),
                    join: FnId(0),
                    unit: None,
                    seq: None,
                    star: None,
                    defined: None,
                    kind: AlgebraKind::Functions,
                    laws: Vec::new(),
                });
                (Item::Algebra(id), meaning)
            }
        };
        if !shares_name {
            self.types.insert(name, meaning);
        }
        Some(id)
    }

    /// Gives a generic item its name, and says whether it may be generic.
    fn declare_generic_item(&mut self, item: &'a ast::Item) -> bool {
        let (id, name) = (self.declare_generic(item), item.head.name.text.clone());
        match (item.namespace(), id) {
            (Some(Namespace::Types), _) => {
                self.types.insert(name, id.map_or(TypeName::Type(unknown()), TypeName::Generic));
            }
            (Some(Namespace::Callables), Some(id)) => match item.kind {
                ItemKind::Function { .. } => {
                    self.name_callable(item, Callable::GenericFunction(id))
                }
                _ => self.name_callable(item, Callable::GenericJudgment(id)),
            },
            _ => {}
        }
        id.is_some()
    }

    fn declare_callable(&mut self, item: &ast::Item) -> Item {
        let id = self.add_callable(item, info(&item.head));
        match id {
            ItemId::Function(id) => self.name_callable(item, Callable::Function(id)),
            ItemId::Judgment(id) => self.name_callable(item, Callable::Judgment(id)),
            ItemId::Data(_) | ItemId::Lemma(_) => {}
        }
        id.into()
    }

    fn name_callable(&mut self, item: &ast::Item, callable: Callable) {
        let name = item.head.name.text.clone();
        self.lowering.taken.insert(name.clone());
        if item.is_dependency && BUILT_IN.contains(&name.as_str()) {
            self.shadowing.names.insert(name.clone());
        }
        self.callables.insert(name, callable);
    }

    /// A function or a judgment for `item`, with no signature yet.
    pub(super) fn add_callable(&mut self, item: &ast::Item, info: Info) -> ItemId {
        let calculus = &mut self.lowering.calculus;
        let body = match item.kind {
            ItemKind::Function { .. } => {
                calculus.functions.push(Self::undefined_function(info));
                return ItemId::Function(FnId(calculus.functions.len() as u32 - 1));
            }
            ItemKind::Judgment { rules: None, .. } => JudgmentBody::Abstract,
            _ => JudgmentBody::Rules(Vec::new()),
        };
        calculus.judgments.push(Judgment {
            info,
            parameters: Vec::new(),
            inputs: 0,
            body,
            show: None,
            origin: JudgmentOrigin::Written,
        });
        ItemId::Judgment(JudgmentId(calculus.judgments.len() as u32 - 1))
    }

    pub(super) fn undefined_function(info: Info) -> Function {
        Function {
            info,
            variables: Vec::new(),
            arity: 0,
            result: unknown(),
            body: Body::Abstract,
            decreasing: Vec::new(),
            measure: Vec::new(),
            decreases: None,
            show: None,
            origin: FnOrigin::Written,
        }
    }

    pub(super) fn define_signature(&mut self, item: &'a ast::Item, id: &Item) {
        match (&item.kind, id) {
            (ItemKind::Alias(_), _) => drop(self.alias(&item.head.name.text, item)),
            (_, Item::Data(data)) => self.define_data(item, *data),
            (ItemKind::Subset(base, _), &Item::Subset(id)) => {
                let (base, info) = (self.ty(base), info(&item.head));
                let test = self.lowering.declare_test(&info, &base, FnOrigin::InSubset(id));
                self.lowering.calculus[id] = Subset { info, base, alternatives: Vec::new(), test };
            }
            (ItemKind::Context(root, _), &Item::Context(id)) => {
                let (ty, origin) = (Type::Data(self.calculus()[id].data), FnOrigin::IsContext(id));
                self.lowering.calculus[id].root = self.ty(root);
                self.lowering.calculus[id].test =
                    self.lowering.declare_test(&info(&item.head), &ty, origin);
            }
            (ItemKind::Function { parameters, result, .. }, &Item::Function(id)) => {
                let (variables, show) = self.parameters(item, ItemId::Function(id), parameters);
                let result = self.ty(result);
                let function = &mut self.lowering.calculus[id];
                (function.arity, function.result, function.show) = (variables.len(), result, show);
                function.variables = variables;
            }
            (ItemKind::Judgment { inputs, outputs, .. }, &Item::Judgment(id)) => {
                self.define_parameters(item, id, inputs, outputs)
            }
            (ItemKind::Predicate { parameters, .. }, &Item::Judgment(id)) => {
                self.define_parameters(item, id, parameters, &[])
            }
            _ => {}
        }
    }

    fn define_parameters(
        &mut self,
        item: &ast::Item,
        id: JudgmentId,
        inputs: &[ast::Parameter],
        outputs: &[ast::Parameter],
    ) {
        let (parameters, show) =
            self.parameters(item, ItemId::Judgment(id), &[inputs, outputs].concat());
        let judgment = &mut self.lowering.calculus[id];
        judgment.inputs = parameters.len() - outputs.len();
        (judgment.parameters, judgment.show) = (parameters, show);
    }

    /// The parameters that `id` has in the core, and its notation if that is over those.
    fn parameters(
        &mut self,
        item: &ast::Item,
        id: ItemId,
        written: &[ast::Parameter],
    ) -> (Vec<Variable>, Option<Show>) {
        self.distinct("parameter", written.iter().map(|it| &it.name));
        let mut variables = self.captures();
        for it in written {
            self.expect_case("a variable", &it.name, false);
            if !self.is_function_parameter(it) {
                variables.push(Variable { name: it.name.text.clone(), ty: self.ty(&it.ty) });
            }
        }
        let show = self.show_of_callable(&item.head, written);
        match self.lowering.calculus.generics.instances.get_mut(&id) {
            Some(instance) if !instance.functions.is_empty() => {
                instance.show = show;
                (variables, None)
            }
            _ => (variables, show),
        }
    }

    pub(super) fn define_body(&mut self, item: &'a ast::Item, id: &Item) {
        match (&item.kind, id) {
            (ItemKind::Function { body: Some(body), .. }, &Item::Function(id)) => {
                let Function { info, variables, result, .. } = self.calculus()[id].clone();
                let (frame, body) = self.infer(&info.name, info.span, false, |it| {
                    it.resume(&variables, variables.len());
                    it.returning(body, Some(&result))
                });
                self.lowering.calculus[id].variables = frame.variables;
                self.lowering.calculus[id].body = Body::Expr(body);
                self.define_measure(id, &item.head);
            }
            (ItemKind::Predicate { body, .. }, &Item::Judgment(id)) => {
                self.define_predicate(id, body)
            }
            (ItemKind::Judgment { rules: Some(rules), .. }, &Item::Judgment(id)) => {
                self.distinct("rule", rules.iter().map(|rule| &rule.head.name));
                self.lowering.calculus[id].body =
                    JudgmentBody::Rules(rules.iter().map(|it| self.rule(id, it)).collect());
            }
            _ => {}
        }
    }
}
