//! The SMT-LIB names of what a calculus declares.
//!
//! Each starts with `$`, and each variable with `?`, so none is a word of any solver. A name from the
//! source is escaped to letters, digits and `_*%`, which leaves `.`, `/`, `<`, `>`, `=` and `!` to
//! build distinct names from it.

use super::syntax::{Kind, Op, Operation, Sort};
use obligato_core::ir::{Calculus, Ctor, DataId, DataOrigin, FnId, Info, JudgmentId, Type};
use rustc_hash::FxHashMap;

pub struct Symbols {
    atoms: Vec<String>,
    abstracts: Vec<String>,
    datas: Vec<String>,
    constructors: Vec<Vec<String>>,
    functions: Vec<String>,
    judgments: Vec<String>,
    /// The declared types that are the built-in `Int`.
    integers: Vec<DataId>,
}

/// Makes names distinct by numbering the later ones.
#[derive(Clone, Default)]
pub struct Namespace(FxHashMap<String, u32>);

impl Namespace {
    pub fn claim(&mut self, name: &str) -> String {
        let name = escape(name);
        let uses = self.0.entry(name.clone()).or_default();
        *uses += 1;
        if *uses == 1 { name } else { format!("{name}!{uses}") }
    }

    fn claim_all<'a>(&mut self, items: impl IntoIterator<Item = &'a Info>) -> Vec<String> {
        items.into_iter().map(|info| self.claim(&info.name)).collect()
    }
}

fn escape(name: &str) -> String {
    let mut escaped = String::with_capacity(name.len());
    for letter in name.chars() {
        match letter {
            '_' | '*' | '0'..='9' | 'a'..='z' | 'A'..='Z' => escaped.push(letter),
            _ => escaped.push_str(&format!("%{:x}%", u32::from(letter))),
        }
    }
    escaped
}

impl Symbols {
    pub fn new(calculus: &Calculus) -> Self {
        let (mut types, mut callables) = (Namespace::default(), Namespace::default());
        for built_in in ["Nat", "bool"] {
            types.claim(built_in);
        }
        let constructors = calculus.datas.iter().map(|data| {
            Namespace::default().claim_all(data.constructors.iter().map(|it| &it.info))
        });
        Symbols {
            atoms: types.claim_all(&calculus.atoms),
            abstracts: types.claim_all(&calculus.abstracts),
            datas: types.claim_all(calculus.datas.iter().map(|it| &it.info)),
            constructors: constructors.collect(),
            functions: callables.claim_all(calculus.functions.iter().map(|it| &it.info)),
            judgments: callables.claim_all(calculus.judgments.iter().map(|it| &it.info)),
            integers: calculus
                .data_ids()
                .filter(|&it| calculus[it].origin == DataOrigin::Int)
                .collect(),
        }
    }

    /// Whether it is the built-in `Int`, which is SMT's own and no data type.
    pub fn is_integer(&self, ty: &Type) -> bool {
        matches!(ty, Type::Data(data) if self.integers.contains(data))
    }

    fn type_name(&self, ty: &Type) -> String {
        let generic = match ty {
            Type::Bool => return "bool".into(),
            Type::Nat => return "Nat".into(),
            Type::Atom(id) => return self.atoms[id.index()].clone(),
            Type::Abstract(id) => return self.abstracts[id.index()].clone(),
            Type::Data(id) => return self.datas[id.index()].clone(),
            Type::Option(_) => "Option",
            Type::List(_) => "List",
            Type::Set(_) => "Set",
            Type::Map(..) => "Map",
            Type::Tuple(_) => "Tuple",
        };
        let arguments: Vec<_> = ty.arguments().into_iter().map(|it| self.type_name(it)).collect();
        format!("{generic}<{}>", arguments.join("/"))
    }

    /// The sort of a value that is inside another. It has exactly the values of `ty`.
    pub fn stored_sort(&self, ty: &Type) -> Sort {
        match ty {
            Type::Bool => Sort::Bool,
            _ if self.is_integer(ty) => Sort::Int,
            _ => Sort::Declared(format!("${}", self.type_name(ty))),
        }
    }

    /// The sort of a variable, an argument or a result.
    pub fn sort(&self, ty: &Type) -> Sort {
        if *ty == Type::Nat { Sort::Natural } else { self.stored_sort(ty) }
    }

    fn constructor_name(&self, ctor: Ctor, ty: &Type) -> String {
        match ctor {
            Ctor::Data(data, index) => {
                format!(
                    "${}.{}",
                    self.type_name(ty),
                    self.constructors[data.index()][index as usize]
                )
            }
            _ => format!("${}.{ctor:?}", self.type_name(ty)),
        }
    }

    pub fn constructor(&self, ctor: Ctor, ty: &Type) -> Op {
        match ctor {
            Ctor::False | Ctor::True => Op::Truth(ctor == Ctor::True),
            _ => Op::Declared(Kind::Constructor(ctor), self.constructor_name(ctor, ty)),
        }
    }

    pub fn tester(&self, ctor: Ctor, ty: &Type) -> Op {
        Op::Declared(Kind::Tester, self.constructor_name(ctor, ty))
    }

    pub fn selector(&self, ctor: Ctor, ty: &Type, field: usize) -> Op {
        Op::Declared(Kind::Selector, format!("{}.{field}", self.constructor_name(ctor, ty)))
    }

    pub fn literal(&self, ty: &Type, name: &str) -> Op {
        Op::Declared(Kind::Literal, format!("${}={}", self.type_name(ty), escape(name)))
    }

    pub fn library(&self, ty: &Type, operation: Operation) -> Op {
        let name = format!("${}/{}", self.type_name(ty), operation.name());
        Op::Declared(Kind::Library(operation), name)
    }

    pub fn function(&self, id: FnId) -> Op {
        Op::Declared(Kind::Function, format!("${}", self.functions[id.index()]))
    }

    /// The entries of a function that is defined by a table.
    pub fn table(&self, id: FnId) -> Op {
        Op::Declared(Kind::Function, format!("${}/table", self.functions[id.index()]))
    }

    pub fn judgment(&self, id: JudgmentId) -> Op {
        Op::Declared(Kind::Function, format!("${}", self.judgments[id.index()]))
    }

    /// The mark on inputs for which the outputs of a judgment are sought.
    pub fn asked(&self, id: JudgmentId) -> Op {
        Op::Declared(Kind::Function, format!("${}/asked", self.judgments[id.index()]))
    }
}
