//! Effect algebras. Their operations are ordinary functions, and their laws ordinary lemmas.

use super::{AlgebraId, Calculus, Ctor, Expr, FnId, Info, LemmaId, Type};
use crate::source::Span;
use serde::{Deserialize, Serialize};

/// An ordered type with operations.
#[derive(Clone, Debug)]
pub struct Algebra {
    /// Its name and doc comment.
    pub info: Info,
    /// The type of its values. No other algebra has it.
    pub carrier: Type,
    /// `(a, b) -> bool`.
    pub order: FnId,
    /// `(a, b)`.
    pub join: FnId,
    /// A closed expression.
    pub unit: Option<Expr>,
    /// `(a, b)`.
    pub seq: Option<FnId>,
    /// `(a)`.
    pub star: Option<FnId>,
    /// `(a) -> bool`, for a finite algebra whose last constructor is `Undefined`.
    pub defined: Option<FnId>,
    /// How it was declared.
    pub kind: AlgebraKind,
    /// Its laws, in the order of [`Law::ALL`].
    pub laws: Vec<LemmaId>,
}

/// How an algebra was declared.
#[derive(Clone, Debug)]
pub enum AlgebraKind {
    /// By elements and tables. Its operations have a [`Body::Table`](super::Body::Table).
    Tables(Box<Cells>),
    /// As a product of finite algebras. Its operations have tables too, worked out pointwise; a
    /// result that `without` leaves out is `Undefined` there, and refutes `closed`.
    Product {
        /// The factors.
        components: Vec<AlgebraId>,
        /// The tuples left out.
        without: Vec<Vec<Ctor>>,
    },
    /// By functions over any type. In its laws, equal means `<=` both ways.
    Functions,
}

/// Where the entries of an algebra's tables were written, by declared element: with n of those,
/// `seq[row * n + column]`. A table that was not written has no places.
#[derive(Clone, Debug, Default)]
pub struct Cells {
    /// Each `lower < upper` of the chains.
    pub order: Vec<(u16, u16, Span)>,
    /// The `unit`.
    pub unit: Option<Span>,
    /// The `seq` table.
    pub seq: Vec<Span>,
    /// The `join` table.
    pub join: Vec<Span>,
    /// The `star` table.
    pub star: Vec<Span>,
}

macro_rules! laws {
    ($($law:ident $name:literal $statement:literal,)*) => {
        /// The laws that an algebra may have.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash, Serialize, Deserialize)]
        pub enum Law {
            $(#[doc = $statement] $law,)*
        }

        impl Law {
            /// Every law, in the order of reports.
            pub const ALL: &[Law] = &[$(Law::$law,)*];

            /// Its name in ids and attributes.
            pub fn name(self) -> &'static str {
                match self { $(Law::$law => $name,)* }
            }

            /// What it says, in the notation of papers.
            pub fn statement(self) -> &'static str {
                match self { $(Law::$law => $statement,)* }
            }
        }
    };
}

laws! {
    OrderRefl "order_refl" "a ⊑ a",
    OrderTrans "order_trans" "if a ⊑ b and b ⊑ c then a ⊑ c",
    OrderAntisym "order_antisym" "if a ⊑ b and b ⊑ a then a = b",
    JoinLub "join_lub" "a ⊑ a⊔b, b ⊑ a⊔b, and a⊔b ⊑ c whenever a ⊑ c and b ⊑ c",
    JoinComm "join_comm" "a⊔b = b⊔a",
    JoinAssoc "join_assoc" "(a⊔b)⊔c = a⊔(b⊔c)",
    JoinIdem "join_idem" "a⊔a = a",
    SeqAssoc "seq_assoc" "(a;b);c = a;(b;c)",
    SeqUnit "seq_unit" "I;a = a and a;I = a",
    SeqMonoLeft "seq_mono_left" "if a ⊑ b then a;c ⊑ b;c",
    SeqMonoRight "seq_mono_right" "if a ⊑ b then c;a ⊑ c;b",
    SeqJoinLeft "seq_join_left" "(a⊔b);c = a;c ⊔ b;c",
    SeqJoinRight "seq_join_right" "c;(a⊔b) = c;a ⊔ c;b",
    StarExtensive "star_extensive" "a ⊑ a*",
    StarUnit "star_unit" "I ⊑ a*",
    StarMono "star_mono" "if a ⊑ b then a* ⊑ b*",
    StarIdem "star_idem" "a** = a*",
    StarFold "star_fold" "a*;a* ⊑ a*",
    Closed "closed" "no operation leaves the pairs that were kept",
    JoinTotal "join_total" "every pair of declared elements has a defined join",
    MeetGlb "meet_glb" "every pair of declared elements has a greatest lower bound",
    Absorption "absorption" "a ⊔ (a⊓b) = a and a ⊓ (a⊔b) = a",
}

impl Calculus {
    /// The algebra whose carrier is `ty`.
    pub fn algebra_over(&self, ty: &Type) -> Option<AlgebraId> {
        self.algebra_ids().find(|&id| self[id].carrier == *ty)
    }
}
