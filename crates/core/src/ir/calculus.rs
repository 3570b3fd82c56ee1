//! A whole calculus, and the ids of its items.

use super::{Algebra, Base, Context, Data, Function, Generics, Judgment, Lemma, Subset};
use crate::source::{Sources, Span};
use serde::{Deserialize, Serialize};
use std::ops::{Index, IndexMut};
use std::sync::Arc;

/// A checked calculus. It stands alone: what it uses from others has been copied in.
#[derive(Clone, Debug, Default)]
pub struct Calculus {
    /// Its name and `//!` comment.
    pub info: Info,
    /// The files that its spans point into.
    pub sources: Sources,
    /// The calculi that it extends, directly or not. Each comes after those that it extends.
    pub bases: Vec<Base>,
    /// Which of its items are instances of generic ones.
    pub generics: Generics,
    /// Infinite types of names.
    pub atoms: Vec<Info>,
    /// The atoms marked `#[alpha]`, in order.
    pub alpha: Vec<AtomId>,
    /// If an `#[alpha]` atom is bound anywhere: the calculus before its binders were made nameless.
    pub written: Option<Arc<Calculus>>,
    /// Types of which nothing is known but that they have a value.
    pub abstracts: Vec<Info>,
    /// Enums, structs, the carriers of finite algebras, and contexts.
    pub datas: Vec<Data>,
    /// Algebras.
    pub algebras: Vec<Algebra>,
    /// Subsets.
    pub subsets: Vec<Subset>,
    /// Evaluation contexts.
    pub contexts: Vec<Context>,
    /// Functions, written and generated.
    pub functions: Vec<Function>,
    /// Judgments, written and generated.
    pub judgments: Vec<Judgment>,
    /// Laws, lemmas, examples and assumptions, in source order.
    pub lemmas: Vec<Lemma>,
    /// What the author wrote, in source order.
    pub outline: Vec<Item>,
    /// Mutually recursive types; a group comes after those that it mentions.
    pub data_groups: Vec<Vec<DataId>>,
    /// Mutually recursive functions, likewise.
    pub function_groups: Vec<Vec<FnId>>,
    /// Mutually recursive judgments, likewise.
    pub judgment_groups: Vec<Vec<JudgmentId>>,
    /// Lemmas proved together (nearly always one). A group comes after all that it names in
    /// `#[using]` and all in its [background](Lemma::background).
    pub lemma_groups: Vec<Vec<LemmaId>>,
}

/// What every named thing has.
#[derive(Clone, Debug, Default)]
pub struct Info {
    /// The name. A generated function or judgment has one that no other has.
    pub name: String,
    /// The doc comment, in Markdown; may be empty.
    pub doc: String,
    /// The place of the name, or of what it was generated from.
    pub span: Span,
}

/// An entry in the outline of a calculus.
#[derive(Clone, Debug)]
pub enum Item {
    /// The start of a `mod`, or of the items from a `use`, with its `//!` comment.
    Section(Info),
    /// An `atom`.
    Atom(AtomId),
    /// A `type` with no definition.
    Abstract(AbstractId),
    /// A `type` that names another. The core has only the other.
    Alias(Info, super::Type),
    /// An `enum` or a `struct`.
    Data(DataId),
    /// An `algebra`, with its laws.
    Algebra(AlgebraId),
    /// A `subset`.
    Subset(SubsetId),
    /// A `context`.
    Context(ContextId),
    /// A `fn`.
    Function(FnId),
    /// A `judgment`.
    Judgment(JudgmentId),
    /// A `lemma`, an `example` or an `assume`.
    Lemma(LemmaId),
}

macro_rules! ids {
    ($($id:ident: $field:ident of $item:ty, all $all:ident;)*) => {$(
        #[doc = concat!("An index into [`Calculus::", stringify!($field), "`].")]
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub struct $id(pub u32);

        impl $id {
            /// The id as an index.
            pub fn index(self) -> usize {
                self.0 as usize
            }
        }

        impl Index<$id> for Calculus {
            type Output = $item;
            fn index(&self, id: $id) -> &$item {
                &self.$field[id.index()]
            }
        }

        impl IndexMut<$id> for Calculus {
            fn index_mut(&mut self, id: $id) -> &mut $item {
                &mut self.$field[id.index()]
            }
        }

        impl Calculus {
            #[doc = concat!("The ids of all [`Calculus::", stringify!($field), "`].")]
            pub fn $all(&self) -> impl Iterator<Item = $id> + use<> {
                (0..self.$field.len() as u32).map($id)
            }
        }
    )*};
}

ids! {
    AtomId: atoms of Info, all atom_ids;
    AbstractId: abstracts of Info, all abstract_ids;
    DataId: datas of Data, all data_ids;
    AlgebraId: algebras of Algebra, all algebra_ids;
    SubsetId: subsets of Subset, all subset_ids;
    ContextId: contexts of Context, all context_ids;
    FnId: functions of Function, all function_ids;
    JudgmentId: judgments of Judgment, all judgment_ids;
    LemmaId: lemmas of Lemma, all lemma_ids;
}
