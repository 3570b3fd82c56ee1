//! Declares each instance once, and defines it when nothing else is half checked.

use super::{Binding, Pending, function_parameters};
use crate::diagnostic::Diagnostic;
use crate::elaborate::{Checker, GenericId, info, is_unknown, unknown};
use crate::ir::{
    Data, DataId, DataOrigin, FunctionArgument, Info, Instance, Item, ItemId, Lambda, Type,
};
use crate::source::Span;
use crate::syntax::ast::{self, ItemKind};
use crate::syntax::limits;
use std::rc::Rc;

/// An instance is named for its arguments, but with no more than this many letters of theirs.
const LONGEST_SUFFIX: usize = 60;

impl<'a> Checker<'a> {
    /// `generic` at these arguments, for a use at `asked_at`.
    pub fn binding(
        &self,
        generic: GenericId,
        (types, functions): (Vec<Type>, Vec<Lambda>),
        asked_at: Option<Span>,
    ) -> Binding {
        let item = self.generic(generic);
        let argument = |((position, name, _), value): ((usize, &ast::Name, _), Lambda)| {
            FunctionArgument { name: name.text.clone(), position, value }
        };
        let instance = Instance {
            generic: item.head.name.text.clone(),
            types: item.generics.iter().map(|it| it.text.clone()).zip(types).collect(),
            functions: function_parameters(item).zip(functions).map(argument).collect(),
            show: None,
        };
        Binding { generic, instance, asked_at, parent: self.generics.current.clone() }
    }

    /// The instance with the arguments of `binding`, if it has been declared.
    pub fn known_instance(&self, binding: &Binding) -> Option<ItemId> {
        let wanted = || binding.instance.functions.iter().map(|it| &it.value);
        let is_it = |id: &&ItemId| {
            let found = self.calculus().instance(**id);
            found.is_some_and(|it| it.functions.iter().map(|it| &it.value).eq(wanted()))
        };
        self.generics.known.get(&key(binding))?.iter().find(is_it).copied()
    }

    pub fn record_instance(&mut self, id: ItemId, binding: &Binding) {
        self.generics.known.entry(key(binding)).or_default().push(id);
        self.lowering.calculus.generics.instances.insert(id, binding.instance.clone());
    }

    /// What tells an instance from the others, in snake case; `None` for the template.
    pub fn suffix(&self, instance: &Instance) -> Option<String> {
        let is_own_type = |(name, ty): &(String, Type)| {
            self.generics.abstract_types.get(name).is_some_and(|own| own == ty)
        };
        let is_own_function = |it: &FunctionArgument| {
            let key = (it.name.clone(), signature(&it.value));
            let own = self.generics.abstract_functions.get(&key).copied();
            own.is_some() && own == it.value.function()
        };
        if instance.types.iter().all(is_own_type) && instance.functions.iter().all(is_own_function)
        {
            return None;
        }
        let words: Vec<String> = match instance.functions.is_empty() {
            true => instance.types.iter().map(|(_, ty)| self.lowering.slug(ty)).collect(),
            false => instance.functions.iter().map(|it| it.value.name.clone()).collect(),
        };
        Some(words.join("_").chars().take(LONGEST_SUFFIX).collect())
    }

    /// `stem`, numbered if a type, a lemma or another instance has that name.
    pub fn unused_name(&mut self, stem: &str) -> String {
        let numbered = (2u64..).map(|number| format!("{stem}{number}"));
        let is_free = |name: &String| {
            !self.types.contains_key(name) && self.generics.names.insert(name.clone())
        };
        std::iter::once(stem.to_owned()).chain(numbered).find(is_free).unwrap_or_default()
    }

    /// The generic `enum` or `struct` at `types`.
    pub fn type_instance(&mut self, generic: GenericId, types: Vec<Type>, span: Span) -> Type {
        if is_unknown(&self.checked_type(Type::Tuple(types.clone().into()), span)) {
            return unknown();
        }
        let binding = self.binding(generic, (types, Vec::new()), Some(span));
        self.declare_type(Rc::new(binding))
    }

    pub fn declare_type(&mut self, binding: Rc<Binding>) -> Type {
        if let Some(ItemId::Data(id)) = self.known_instance(&binding) {
            return Type::Data(id);
        }
        let (item, mut info) = self.info_of(&binding);
        if let Some(suffix) = self.suffix(&binding.instance) {
            let capitalised = suffix.split('_').flat_map(|word| {
                let mut letters = word.chars();
                letters.next().into_iter().flat_map(char::to_uppercase).chain(letters)
            });
            info.name = self.unused_name(&(info.name + &capitalised.collect::<String>()));
        }
        let is_enum = matches!(item.kind, ItemKind::Enum(_));
        let origin = if is_enum { DataOrigin::Enum } else { DataOrigin::Struct };
        let id = DataId(self.calculus().datas.len() as u32);
        self.lowering.calculus.datas.push(Data { info, constructors: Vec::new(), origin });
        self.record_instance(ItemId::Data(id), &binding);
        self.before_defining_types(|it| {
            it.generics.pending_types.push((ItemId::Data(id), binding))
        });
        // After a refusal it may have no constructors, which no later pass expects.
        if self.generics.refusal.is_some() { unknown() } else { Type::Data(id) }
    }

    fn info_of(&self, binding: &Binding) -> (&'a ast::Item, Info) {
        let item = self.generic(binding.generic);
        (item, info(&item.head))
    }

    /// Runs `inner`, then defines the types that it declared, unless an outer call is still to.
    pub fn before_defining_types<T>(&mut self, inner: impl FnOnce(&mut Self) -> T) -> T {
        self.generics.open_types += 1;
        let result = inner(self);
        if self.generics.open_types == 1 && !self.generics.pending_types.is_empty() {
            let mut new = Vec::new();
            while let Some((id, binding)) = self.generics.pending_types.pop() {
                self.define_instance((id, binding));
                if let ItemId::Data(id) = id {
                    new.push(id);
                }
            }
            new.sort();
            self.check_late_types(&new);
        }
        self.generics.open_types -= 1;
        result
    }

    /// The function or the judgment for `binding`, with its signature. Its body comes later.
    pub fn callable_instance(&mut self, binding: Rc<Binding>) -> ItemId {
        if let Some(known) = self.known_instance(&binding) {
            return known;
        }
        let (item, mut info) = self.info_of(&binding);
        if let Some(suffix) = self.suffix(&binding.instance) {
            info.name = self.lowering.unique_name(format!("{}_{suffix}", info.name));
        }
        let id = self.add_callable(item, info);
        self.record_instance(id, &binding);
        self.generics.pending_callables.push((id, binding.clone()));
        self.inside(binding.generic, Some(binding), |it| it.define_signature(item, &id.into()));
        id
    }

    /// How many functions and judgments wait for their bodies.
    pub fn pending_instances(&self) -> usize {
        self.generics.pending_callables.len()
    }

    /// Drops those of them from the one with this index on. Their functions must be gone already.
    pub fn forget_instances(&mut self, count: usize) {
        for (id, binding) in self.generics.pending_callables.split_off(count).into_iter().rev() {
            self.generics.known.entry(key(&binding)).or_default().pop();
            self.lowering.calculus.generics.instances.remove(&id);
            if let ItemId::Judgment(id) = id {
                self.lowering.forget_judgments_since(id);
            }
            // A template goes by this name, which stays the generic item's.
            self.lowering.taken.insert(binding.instance.generic.clone());
        }
    }

    /// Checks the bodies of `first`, and then of every instance that has none yet. The newest goes
    /// first, so that a chain with no end is met before its branches multiply.
    pub fn define_callables(&mut self, first: Vec<Pending>) {
        if std::mem::replace(&mut self.generics.is_defining_callables, true) {
            return;
        }
        first.into_iter().for_each(|it| self.define_instance(it));
        while let Some(next) = self.generics.pending_callables.pop() {
            self.define_instance(next);
        }
        self.generics.is_defining_callables = false;
        // The later passes ask only whether there is an error.
        if self.errors.is_empty() {
            self.errors.extend(self.generics.refusal.clone());
        }
    }

    pub fn define_instance(&mut self, (id, binding): Pending) {
        if !self.is_within_limits(&binding) || self.has_enough_errors() {
            return;
        }
        let (item, before) = (self.generic(binding.generic), self.errors.len());
        self.inside(binding.generic, Some(binding.clone()), |this| match id {
            ItemId::Data(id) => this.define_data(item, id),
            ItemId::Lemma(id) => this.apply_attributes_of_instance(item, id),
            _ => this.define_body(item, &id.into()),
        });
        let mut new = Vec::new();
        for mut error in self.errors.split_off(before) {
            if self.errors.iter().all(|it| it.span != error.span) {
                let note = format!("in the instance of `{}` used here", binding.instance.generic);
                error.related.extend(binding.asked_at.map(|span| (span, note)));
                new.push(error);
            }
        }
        self.errors.extend(new);
    }

    fn is_within_limits(&mut self, binding: &Binding) -> bool {
        let (item, (count, length)) = (self.generic(binding.generic), &mut self.generics.defined);
        (*count, *length) = (*count + 1, *length + length_of(item));
        let (name, span) = (&item.head.name.text, binding.asked_at.unwrap_or(item.head.name.span));
        let chain = std::iter::successors(Some(binding), |it| it.parent.as_deref());
        let refusal = if self.generics.refusal.is_some() {
            return false;
        } else if chain.filter(|it| it.generic == binding.generic).count() > limits::INSTANCE_DEPTH
        {
            let message = format!(
                "each instance of `{name}` needs another, more than {} deep, which is the limit",
                limits::INSTANCE_DEPTH
            );
            Diagnostic::new(span, message).help(
                "where a generic item recurs, pass on its own type parameters and functions, not \
                 larger types or new closures",
            )
        } else if *count > limits::INSTANCES || *length > limits::INSTANCE_BYTES {
            let message = format!(
                "this calculus needs more than {} instances of generic items, or {} MB of their \
                 text, which is the limit",
                limits::INSTANCES,
                limits::INSTANCE_BYTES >> 20
            );
            Diagnostic::new(span, message).help("use the generic items at fewer types")
        } else {
            return true;
        };
        self.report(refusal.clone());
        self.generics.refusal = Some(refusal);
        false
    }
}

impl From<ItemId> for Item {
    fn from(id: ItemId) -> Self {
        match id {
            ItemId::Data(id) => Item::Data(id),
            ItemId::Function(id) => Item::Function(id),
            ItemId::Judgment(id) => Item::Judgment(id),
            ItemId::Lemma(id) => Item::Lemma(id),
        }
    }
}

fn key(binding: &Binding) -> (GenericId, Vec<Type>) {
    (binding.generic, binding.instance.types.iter().map(|(_, ty)| ty.clone()).collect())
}

/// The types of the parameters of `function`, then that of its result.
pub fn signature(function: &Lambda) -> Vec<Type> {
    function.parameters().iter().map(|it| &it.ty).chain([&function.body.ty]).cloned().collect()
}

/// About how many bytes are checked again for each instance of `item`.
fn length_of(item: &ast::Item) -> usize {
    let of_expr = |it: &ast::Expr| it.span.range().len();
    let of_statement =
        |it: &ast::Statement| it.premises.iter().chain([&it.conclusion]).map(of_expr).sum();
    match &item.kind {
        ItemKind::Function { body: Some(body), .. } | ItemKind::Predicate { body, .. } => {
            of_expr(body)
        }
        ItemKind::Judgment { rules: Some(rules), .. } => {
            rules.iter().map(|it| of_statement(&it.statement)).sum()
        }
        ItemKind::Lemma(it) => of_statement(it),
        ItemKind::Enum(variants) => variants.iter().map(|it| 4 * (1 + it.fields.len())).sum(),
        ItemKind::Struct(fields) => 4 * fields.len(),
        _ => 0,
    }
}
