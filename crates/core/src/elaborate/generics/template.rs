//! Templates: generic items at abstract types and functions.

use super::{Binding, function_parameters};
use crate::elaborate::declare::Declared;
use crate::elaborate::{Checker, GenericId, info};
use crate::ir::{
    AbstractId, Body, Calculus, FnId, FnOrigin, Frame, Function, Info, Item, ItemId, Lambda, Type,
    VarId,
};
use crate::lower::{Lowering, variable_name};
use crate::syntax::ast::{self, ItemKind};
use std::rc::Rc;
use std::sync::Arc;

impl<'a> Checker<'a> {
    /// The arguments of the template of `generic`.
    pub fn template_binding(&mut self, generic: GenericId) -> Rc<Binding> {
        if let Some(known) = self.generics.templates.get(&generic) {
            return known.clone();
        }
        let item = self.generic(generic);
        let types: Vec<Type> = item.generics.iter().map(|it| self.abstract_type(it)).collect();
        let binding = self.binding_with(generic, types, Self::abstract_function);
        self.generics.templates.insert(generic, binding.clone());
        binding
    }

    /// `generic` at `types`, and at the function that `make` gives for each name and signature.
    pub fn binding_with(
        &mut self,
        generic: GenericId,
        types: Vec<Type>,
        make: impl Fn(&mut Self, &ast::Name, Vec<Type>) -> Lambda,
    ) -> Rc<Binding> {
        let item = self.generic(generic);
        let at_types = Rc::new(self.binding(generic, (types.clone(), Vec::new()), None));
        let functions = self.inside(generic, Some(at_types), |this| {
            let one = |(_, name, parts): (usize, &ast::Name, &[ast::Type])| {
                let signature = parts.iter().map(|it| this.ty(it)).collect();
                make(this, name, signature)
            };
            function_parameters(item).map(one).collect()
        });
        Rc::new(Binding { parent: None, ..self.binding(generic, (types, functions), None) })
    }

    /// The binding that `item` is checked under where it stands: its template's, if it has one.
    pub fn binding_of(&self, item: &ast::Item) -> Option<Rc<Binding>> {
        self.generics.templates.get(self.generics.ids.get(&std::ptr::from_ref(item))?).cloned()
    }

    fn abstract_type(&mut self, name: &ast::Name) -> Type {
        if let Some(known) = self.generics.abstract_types.get(&name.text) {
            return known.clone();
        }
        // In a prover it must not take the name of a constructor, which proofs may use.
        let prefix = if self.constructors.contains_key(&name.text) { "Any" } else { "" };
        let info = Info {
            name: self.unused_name(&format!("{prefix}{}", name.text)),
            doc: String::new(),
            span: name.span,
        };
        let id = AbstractId(self.calculus().abstracts.len() as u32);
        let ty = Type::Abstract(id);
        self.lowering.calculus.generics.type_parameters.insert(id, name.text.clone());
        self.lowering.calculus.abstracts.push(info);
        self.generics.abstract_types.insert(name.text.clone(), ty.clone());
        ty
    }

    fn abstract_function(&mut self, name: &ast::Name, mut signature: Vec<Type>) -> Lambda {
        let key = (name.text.clone(), signature.clone());
        let result = signature.pop().unwrap_or(Type::Bool);
        let mut frame = Frame::new(name.span);
        let declare = |ty: &Type| frame.declare_unique(&variable_name(self.calculus(), ty), ty);
        let parameters: Vec<VarId> = signature.iter().map(declare).collect();
        let next = FnId(self.calculus().functions.len() as u32);
        let id = *self.generics.abstract_functions.entry(key).or_insert(next);
        if id == next {
            // Nor must this take a name like `f` from the variables of other lemmas.
            let (unique, doc) =
                (self.lowering.unique_name(format!("the_{}", name.text)), String::new());
            self.lowering.calculus.functions.push(Function {
                variables: frame.variables.clone(),
                arity: parameters.len(),
                result,
                body: Body::Abstract,
                origin: FnOrigin::Written,
                ..Self::undefined_function(Info { name: unique, doc, span: name.span })
            });
            self.lowering.calculus.generics.function_parameters.insert(id, name.text.clone());
        }
        let arguments = parameters.iter().map(|&var| frame.var(var)).collect();
        let body = self.calculus().call(id, arguments, name.span);
        Lambda::lift(name.text.clone(), &frame.variables, &parameters, body).0
    }

    /// Makes the template of each generic type or alias, or else of each function and judgment.
    pub fn define_templates(&mut self, declared: &mut [Declared<'a>], of_types: bool) {
        let start = self.pending_instances();
        self.generics.has_all_templates |= !declared.is_empty();
        for (item, id) in declared.iter_mut() {
            let Some(&generic) = self.generics.ids.get(&std::ptr::from_ref(*item)) else {
                continue;
            };
            let is_type =
                matches!(item.kind, ItemKind::Alias(_) | ItemKind::Enum(_) | ItemKind::Struct(_));
            if is_type != of_types || matches!(item.kind, ItemKind::Lemma(_)) {
                continue;
            }
            let binding = self.template_binding(generic);
            *id = match &item.kind {
                ItemKind::Alias(_) => Some(self.template_of_alias(binding)),
                _ if is_type => match self.declare_type(binding) {
                    Type::Data(data) => Some(ItemId::Data(data).into()),
                    _ => None,
                },
                _ => Some(self.callable_instance(binding).into()),
            };
        }
        // These go first, so that a mistake is told in the words of its item.
        let templates = self.generics.pending_callables.split_off(start);
        if !of_types {
            self.define_callables(templates);
        }
    }

    /// The finished calculus with the templates of its generic items. `named` is the state before
    /// its binders were made nameless, in which more items can be checked.
    pub fn documented(&mut self, mut named: Lowering, mut declared: Vec<Declared<'a>>) -> Calculus {
        named.calculus = self.calculus().as_written().clone();
        let core = std::mem::replace(&mut self.lowering, named);
        self.define_templates(&mut declared, true);
        self.define_templates(&mut declared, false);
        self.write_outline(&declared);
        let written = std::mem::replace(&mut self.lowering, core).calculus;
        if self.calculus().written.is_none() {
            return written;
        }
        // The templates keep their names, since they are only ever shown.
        let mut all = self.calculus().clone();
        all.abstracts.clone_from(&written.abstracts);
        all.datas.extend_from_slice(&written.datas[all.datas.len()..]);
        all.functions.extend_from_slice(&written.functions[all.functions.len()..]);
        all.judgments.extend_from_slice(&written.judgments[all.judgments.len()..]);
        (all.outline, all.generics) = (written.outline.clone(), written.generics.clone());
        Calculus { written: Some(Arc::new(written)), ..all }
    }

    fn template_of_alias(&mut self, binding: Rc<Binding>) -> Item {
        let (generic, item) = (binding.generic, self.generic(binding.generic));
        let own = |name: &ast::Name| ast::Type::Named(name.clone(), Vec::new());
        let arguments: Vec<ast::Type> = item.generics.iter().map(own).collect();
        let ty = self.inside(generic, Some(binding), |this| {
            this.apply_type(generic, &item.head.name, &arguments)
        });
        let parameters: Vec<&str> = item.generics.iter().map(|it| it.text.as_str()).collect();
        let aliases = &mut self.lowering.calculus.generics.aliases;
        aliases.insert(item.head.name.text.clone(), parameters.join(", "));
        Item::Alias(info(&item.head), ty)
    }
}
