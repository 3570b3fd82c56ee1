//! What is left in the core of generic items: where each instance came from.
//!
//! An *instance* is an ordinary item: a generic one with a type for each type parameter, and a
//! function for each parameter of function type. What those functions capture comes first among
//! its parameters.

use super::{
    AbstractId, Calculus, DataId, Expr, ExprKind, FnId, JudgmentId, LemmaId, Show, Type, VarId,
    Variable,
};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The origins of a calculus's instances.
#[derive(Clone, Debug, Default)]
pub struct Generics {
    /// Every instance. A generic lemma is its own instance at abstract types and functions.
    pub instances: FxHashMap<ItemId, Instance>,
    /// For each lemma that no author wrote, the generic lemma that it is an instance of.
    pub hidden: FxHashMap<LemmaId, LemmaId>,
    /// For each generic lemma, its [specimen](Calculus::specimen).
    pub specimens: FxHashMap<LemmaId, LemmaId>,
    /// The abstract types that stand for a parameter, each with the parameter's name.
    pub type_parameters: FxHashMap<AbstractId, String>,
    /// The abstract functions that do, likewise.
    pub function_parameters: FxHashMap<FnId, String>,
    /// The type parameters of each generic alias, by its name.
    pub aliases: FxHashMap<String, String>,
    /// See [`Calculus::as_documented`].
    pub documented: Option<Arc<Calculus>>,
}

/// An item that may be an instance.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ItemId {
    /// An `enum` or a `struct`.
    Data(DataId),
    /// A function.
    Function(FnId),
    /// A judgment or a predicate.
    Judgment(JudgmentId),
    /// A lemma.
    Lemma(LemmaId),
}

/// A generic item and its arguments.
#[derive(Clone, Debug)]
pub struct Instance {
    /// The name of the generic item.
    pub generic: String,
    /// Each type parameter, with its type.
    pub types: Vec<(String, Type)>,
    /// Each parameter of function type, with its function.
    pub functions: Vec<FunctionArgument>,
    /// Its notation if it has `functions`. A slot is the index of a parameter as written.
    pub show: Option<Show>,
}

/// What is given for a parameter of function type.
#[derive(Clone, Debug)]
pub struct FunctionArgument {
    /// The name of the parameter.
    pub name: String,
    /// Its index among the parameters as written.
    pub position: usize,
    /// The function.
    pub value: Lambda,
}

/// A closure apart from the place where it was written.
#[derive(Clone, Debug)]
pub struct Lambda {
    /// What the instances that take it are named for.
    pub name: String,
    /// What it captures, then its parameters, then the variables that its body binds.
    pub variables: Vec<Variable>,
    /// How many of `variables` it captures.
    pub captures: usize,
    /// How many parameters it has.
    pub arity: usize,
    /// Its result.
    pub body: Expr,
    /// Whether it is the table of a [specimen](Calculus::specimen), which is its first capture.
    pub is_table: bool,
}

/// Two closures are the same if they differ only in the names of their variables.
impl PartialEq for Lambda {
    fn eq(&self, other: &Self) -> bool {
        let types = |it: &Self| it.variables.iter().map(|it| it.ty.clone()).collect::<Vec<_>>();
        (self.captures, self.arity) == (other.captures, other.arity)
            && self.body == other.body
            && types(self) == types(other)
    }
}

impl Lambda {
    /// `|parameters| body`, which are over `variables`, and the variables that it captures.
    pub fn lift(
        name: String,
        variables: &[Variable],
        parameters: &[VarId],
        mut body: Expr,
    ) -> (Self, Vec<VarId>) {
        let mut captured = body.free_variables();
        captured.retain(|var| !parameters.contains(var));
        let (mut own, mut moved) = (Vec::new(), FxHashMap::default());
        let mut bring = |var: VarId| {
            *moved.entry(var).or_insert_with(|| {
                own.push(variables[var.index()].clone());
                VarId(own.len() as u32 - 1)
            })
        };
        captured.iter().chain(parameters).for_each(|&var| _ = bring(var));
        body.renumber(&mut bring);
        let (captures, arity) = (captured.len(), parameters.len());
        (Self { name, variables: own, captures, arity, body, is_table: false }, captured)
    }

    /// Its parameters.
    pub fn parameters(&self) -> &[Variable] {
        &self.variables[self.captures..][..self.arity]
    }

    /// `f`, if this is `|x, …| f(x, …)`.
    pub fn function(&self) -> Option<FnId> {
        let ExprKind::Call(id, arguments) = &self.body.kind else { return None };
        let own = (0..self.arity as u32).map(|at| ExprKind::Var(VarId(at)));
        (self.captures == 0 && arguments.iter().map(|it| it.kind.clone()).eq(own)).then_some(*id)
    }
}

impl Instance {
    /// How many of its parameters stand for what its functions capture.
    pub fn captures(&self) -> usize {
        self.functions.iter().map(|it| it.value.captures).sum()
    }
}

impl Calculus {
    /// What `item` is an instance of, if it is one.
    pub fn instance(&self, item: ItemId) -> Option<&Instance> {
        self.generics.instances.get(&item)
    }

    /// The name that the author gave `item`: that of an instance is its generic item's.
    pub fn written_name(&self, item: ItemId) -> &str {
        match (self.instance(item), item) {
            (Some(instance), _) => &instance.generic,
            (_, ItemId::Function(id))
                if let Some(name) = self.generics.function_parameters.get(&id) =>
            {
                name
            }
            (_, ItemId::Data(id)) => &self[id].info.name,
            (_, ItemId::Function(id)) => &self[id].info.name,
            (_, ItemId::Judgment(id)) => &self[id].info.name,
            (_, ItemId::Lemma(id)) => &self[id].info.name,
        }
    }

    /// As [`Self::type_name`], but an instance is `Tree<Nat>` and not its identifier `TreeNat`.
    pub fn written_type(&self, ty: &Type) -> String {
        let (name, arguments) = self.written_parts(ty);
        let arguments: Vec<String> = arguments.iter().map(|it| self.written_type(it)).collect();
        match (ty, arguments.join(", ")) {
            (Type::Tuple(_), inside) => format!("({inside})"),
            (_, inside) if inside.is_empty() => name,
            (_, inside) => format!("{name}<{inside}>"),
        }
    }

    /// The name of `ty` as written, and the types between its brackets.
    pub fn written_parts<'a>(&'a self, ty: &'a Type) -> (String, Vec<&'a Type>) {
        let name = match ty {
            Type::Data(id) if let Some(it) = self.instance(ItemId::Data(*id)) => {
                return (it.generic.clone(), it.types.iter().map(|(_, ty)| ty).collect());
            }
            Type::Abstract(id) if let Some(name) = self.generics.type_parameters.get(id) => {
                name.clone()
            }
            Type::Option(_) => "Option".into(),
            Type::List(_) => "List".into(),
            Type::Set(_) => "Set".into(),
            Type::Map(..) => "Map".into(),
            Type::Tuple(_) => String::new(),
            _ => self.type_name(ty),
        };
        (name, ty.arguments())
    }

    /// The statement that is searched for a counterexample to a lemma: the lemma itself, unless
    /// it is generic. Then it is an instance at small types, with a table for each function.
    pub fn specimen(&self, id: LemmaId) -> LemmaId {
        self.generics.specimens.get(&id).copied().unwrap_or(id)
    }

    /// Whether a lemma is only there to be searched, so that nothing is to prove it.
    pub fn is_specimen(&self, id: LemmaId) -> bool {
        self.generics.hidden.get(&id).is_some_and(|&generic| self.specimen(generic) == id)
    }

    /// The lemma that the author wrote: `id` itself, or the generic one that it is an instance of.
    pub fn written_lemma(&self, id: LemmaId) -> LemmaId {
        self.generics.hidden.get(&id).copied().unwrap_or(id)
    }

    /// This calculus with more at the end: each generic item at abstract types and functions, in
    /// its place in the outline. Only docs need those, so the core is not abstract for their sake.
    pub fn as_documented(&self) -> &Calculus {
        self.generics.documented.as_deref().unwrap_or(self)
    }
}
