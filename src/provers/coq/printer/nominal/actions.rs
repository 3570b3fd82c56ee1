//! Renaming, free names and substitution at each declared type, as instances of `Nominal.v`'s classes.

use super::in_place::library;
use crate::provers::common::builtins::is_built_in;
use crate::provers::common::induction::{Nesting, is_recursive};
use crate::provers::coq::printer::Printer;
use crate::provers::coq::printer::data::Variant;
use crate::provers::coq::printer::sorts::Sort;
use crate::provers::coq::syntax::{Binder, Keyword, Operator, Page, Sentence, Signature, Term};
use obligato_core::ir::{
    AtomId, Body, Ctor, DataId, Expr, ExprKind, FnId, FnOrigin, Nominal, Type, VarId,
};

const VALUE: &str = "a'";

/// A function that is defined at every type of a group, by recursion.
struct Traversal<'a> {
    /// The end of its name.
    suffix: &'a str,
    /// Its first parameter, if it has one before the value.
    context: Option<Binder>,
    /// The class's function, which serves a type outside the group.
    outside: &'a dyn Fn(&[Term]) -> Term,
    /// What carries it through a list, an option and a pair.
    through: [&'static str; 3],
}

const MAPS: [&str; 3] = ["List.map", "Datatypes.option_map", "Nominal.pair_map"];

impl Printer<'_> {
    /// Whether it counts the names of a pattern. Renaming needs those functions.
    pub fn is_count(&self, id: FnId) -> bool {
        matches!(self.calculus[id].origin, FnOrigin::Nominal(Nominal::Count(_)))
    }

    /// How many names each binder of `ctor` has, given its nameless fields.
    pub fn widths(&self, ctor: Ctor, fields: &[Term]) -> Vec<Term> {
        let calculus = &*self.calculus;
        if let Some(function) = self.names.sorts.widths(ctor).map(|id| &calculus[id])
            && let Body::Expr(list) = &function.body
        {
            let mut scope = self.scope(&function.variables);
            fields.iter().zip(0..).for_each(|(it, at)| scope.set(VarId(at), it.clone()));
            return members(list).into_iter().map(|it| scope.expr(it)).collect();
        }
        calculus.alpha_binders(ctor).map(|_| Term::number(1)).collect()
    }

    /// For each nameless field of `ctor`, how many names of each atom are bound in it, outermost first.
    pub fn depths(&self, ctor: Ctor, fields: &[Term]) -> Vec<Vec<(AtomId, Term)>> {
        let (calculus, widths) = (&*self.calculus, self.widths(ctor, fields));
        let binders: Vec<_> = calculus.alpha_binders(ctor).collect();
        let mut depths = vec![Vec::new(); fields.len()];
        for (field, depths) in self.names.sorts.stored(calculus, ctor).iter().zip(&mut depths) {
            for &(atom, names) in &field.scopes {
                let over = binders.iter().zip(&widths).rev();
                let over =
                    over.filter(|(it, _)| it.atom == atom && it.scope.contains(&field.written));
                let sum =
                    over.map(|(_, it)| it.clone()).reduce(|sum, it| sum.infix(Operator::Add, it));
                let written_out =
                    self.names.sorts.widths(ctor).is_none().then(|| members(names).len());
                depths.extend(
                    written_out.map(|it| Term::number(it as u64)).or(sum).map(|it| (atom, it)),
                );
            }
        }
        depths
    }

    /// The instances of `Action`, and then those of `Substitution`.
    pub fn actions(&self) -> Page {
        let (calculus, mut page) = (&*self.calculus, Page::default());
        if calculus.alpha.is_empty() {
            return page;
        }
        let nothing = Term::fun(vec![Binder::untyped("_")], Term::number(0));
        let uncounted = |name: &str, ty: Term| {
            instance(name, library("Action", [ty]), library("nameless", [&nothing]))
        };
        page.extend(
            self.names
                .abstracts
                .iter()
                .map(|it| uncounted(&format!("{it}'action"), Term::name(it))),
        );
        for group in &calculus.data_groups {
            match group[..] {
                [id] if is_built_in(&calculus[id]) => {
                    page.push(uncounted(
                        &format!("{}'action", calculus[id].info.name),
                        self.data_type(id),
                    ));
                }
                _ => self.action(group, &mut page),
            }
        }
        for &sort in &self.names.sorts.with_variables {
            let (number, term) = (self.names.sort(sort.atom), self.data_type(sort.term));
            let variable = Term::name(self.names.constructor(sort.variable));
            let name = format!("{variable}'variable");
            let value = Term::record(vec![("Nominal.var", variable)]);
            page.push(instance(&name, library("Variable_of", [number, term]), value));
            for group in &calculus.data_groups {
                if self.names.sorts.has_variables(&Type::Data(group[0]), sort) {
                    self.substitution_in(group, sort, &mut page);
                }
            }
        }
        page
    }

    fn action(&self, group: &[DataId], page: &mut Page) {
        let through = ["Nominal.list_nodes", "Nominal.option_nodes", "Nominal.pair_nodes"];
        let nodes = Traversal {
            suffix: "nodes",
            context: None,
            outside: &|it| library("nodes", it),
            through,
        };
        page.push(self.traversal(
            group,
            &nodes,
            |_| Term::name("nat"),
            |_, _, part| {
                let sum = Term::chain(Operator::Add, part.all(|_| None)).unwrap_or(Term::number(0));
                Term::apply("S", [sum])
            },
        ));
        let is_named = self.names.sorts.is_named(&Type::Data(group[0]));
        if is_named {
            page.extend([self.renaming(group), self.support(group)]);
        }
        for &id in group {
            let own = |suffix| Term::name(format!("{}'{suffix}", self.names.data(id)));
            let value = match is_named {
                true => library(
                    "Build_Action",
                    [Term::hole(), own("rename"), own("support"), own("nodes")],
                ),
                false => library("nameless", [own("nodes")]),
            };
            page.push(instance(
                &own("action").to_string(),
                library("Action", [self.data_type(id)]),
                value,
            ));
        }
    }

    fn renaming(&self, group: &[DataId]) -> Sentence {
        let context = Some(Binder::new("f'", library("renaming", [] as [Term; 0])));
        let rename = Traversal {
            suffix: "rename",
            context,
            outside: &|it| library("rename", it),
            through: MAPS,
        };
        self.traversal(
            group,
            &rename,
            |id| self.data_type(id),
            |_, variant, part| {
                let beneath = |outer, (atom, depth): &(AtomId, Term)| {
                    library("under", [self.names.sort(*atom), depth.clone(), outer])
                };
                Term::apply(
                    variant.name,
                    part.all(|depths| Some(depths.iter().fold(Term::name("f'"), beneath))),
                )
            },
        )
    }

    fn support(&self, group: &[DataId]) -> Sentence {
        let (sort, context) = (Term::name("s'"), Some(Binder::new("s'", Term::name("nat"))));
        let through = ["List.flat_map", "Nominal.option_names", "Nominal.pair_names"];
        let support = Traversal {
            suffix: "support",
            context,
            outside: &|it| library("support", it),
            through,
        };
        self.traversal(
            group,
            &support,
            |_| Term::apply("list", [library("name", [&sort])]),
            |_, _, part| {
                let outer = |names, (atom, depth): &(AtomId, Term)| {
                    library(
                        "outer_names",
                        [self.names.sort(*atom), depth.clone(), sort.clone(), names],
                    )
                };
                let lists = part.all(|_| Some(sort.clone())).into_iter().zip(&part.depths);
                let lists = lists.map(|(names, depths)| depths.iter().rfold(names, outer));
                Term::chain(Operator::Append, lists.collect()).unwrap_or(Term::list(Vec::new()))
            },
        )
    }

    /// The type of the entries of a substitution.
    pub fn entries(&self, sort: Sort) -> Term {
        self.names.ty(&Type::Atom(sort.atom).pair(&Type::Data(sort.term)).list())
    }

    fn substitution_in(&self, group: &[DataId], sort: Sort, page: &mut Page) {
        let (number, sigma) = (self.names.sort(sort.atom), Term::name("sigma'"));
        let flipped = |function: Term| {
            Term::fun(vec![Binder::untyped(VALUE), Binder::untyped("sigma'")], function)
        };
        let outside = |it: &[Term]| match it {
            [entries, value] => library("subst", [value, entries]),
            _ => Term::fun(
                vec![Binder::untyped(VALUE)],
                library("subst", [&Term::name(VALUE), &it[0]]),
            ),
        };
        let (suffix, context) =
            (format!("subst{number}"), Some(Binder::new("sigma'", self.entries(sort))));
        let subst = Traversal { suffix: &suffix, context, outside: &outside, through: MAPS };
        page.push(self.traversal(
            group,
            &subst,
            |id| self.data_type(id),
            |ctor, variant, part| {
                let lifted = |outer, (atom, depth): &(AtomId, Term)| {
                    library("rename", [library("lifting", [&self.names.sort(*atom), depth]), outer])
                };
                match ctor == sort.variable {
                    true => {
                        library("image", [sigma.clone()].into_iter().chain(variant.variables()))
                    }
                    false => Term::apply(
                        variant.name,
                        part.all(|depths| Some(depths.iter().fold(sigma.clone(), lifted))),
                    ),
                }
            },
        ));
        for &id in group {
            let name = format!("{}'{suffix}", self.names.data(id));
            let class = library(
                "Substitution",
                [number.clone(), self.data_type(sort.term), self.data_type(id)],
            );
            let function = flipped(Term::apply(&name, [&sigma, &Term::name(VALUE)]));
            page.push(instance(
                &format!("{name}'instance"),
                class,
                Term::record(vec![("Nominal.subst", function)]),
            ));
        }
    }

    fn traversal(
        &self,
        group: &[DataId],
        traversal: &Traversal,
        result: impl Fn(DataId) -> Term,
        arm: impl Fn(Ctor, &Variant, &Parts) -> Term,
    ) -> Sentence {
        let is_recursive = is_recursive(&self.calculus, group);
        let define = |&id: &DataId| {
            let variants = self.variants(id);
            let arms = variants.iter().zip(0..).map(|(variant, index)| {
                let ctor = Ctor::Data(id, index);
                let depths = self.depths(ctor, &variant.variables().collect::<Vec<_>>());
                variant.arm(arm(
                    ctor,
                    variant,
                    &Parts { printer: self, group, traversal, variant, depths },
                ))
            });
            let binders =
                traversal.context.iter().cloned().chain([Binder::new(VALUE, self.data_type(id))]);
            let name = format!("{}'{}", self.names.data(id), traversal.suffix);
            let signature = Signature::new(name, binders.collect(), result(id));
            let body = Term::matching(vec![Term::name(VALUE)], arms.collect());
            (if is_recursive { signature.decreasing(VALUE) } else { signature }, body)
        };
        let keyword = if is_recursive { Keyword::Fixpoint } else { Keyword::Definition };
        Sentence::Define(keyword, group.iter().map(define).collect())
    }
}

/// The fields of one constructor, in one traversal.
struct Parts<'a> {
    printer: &'a Printer<'a>,
    group: &'a [DataId],
    traversal: &'a Traversal<'a>,
    variant: &'a Variant<'a>,
    depths: Vec<Vec<(AtomId, Term)>>,
}

impl Parts<'_> {
    /// The traversal of each field, whose first argument follows from the binders around the field.
    fn all(&self, context: impl Fn(&[(AtomId, Term)]) -> Option<Term>) -> Vec<Term> {
        let part = |((field, ty), depths): (&(String, &Type), &Vec<_>)| {
            let context = Vec::from_iter(context(depths));
            match Nesting::of(ty, self.group) {
                Nesting::Absent => {
                    (self.traversal.outside)(&[context, vec![Term::name(field)]].concat())
                }
                nesting => self.function(&nesting, &context).applied_to([Term::name(field)]),
            }
        };
        self.variant.fields.iter().zip(&self.depths).map(part).collect()
    }

    fn function(&self, nesting: &Nesting, context: &[Term]) -> Term {
        let Traversal { suffix, outside, through: [list, option, pair], .. } = self.traversal;
        match nesting {
            Nesting::Absent => outside(context),
            Nesting::Direct(id) => {
                Term::apply(&format!("{}'{suffix}", self.printer.names.data(*id)), context)
            }
            Nesting::List(inner) => Term::apply(list, [self.function(inner, context)]),
            Nesting::Option(inner) => Term::apply(option, [self.function(inner, context)]),
            Nesting::Tuple(parts) => {
                let parts = parts.iter().map(|it| self.function(it, context));
                parts
                    .reduce(|front, last| Term::apply(pair, [front, last]))
                    .unwrap_or_else(Term::hole)
            }
        }
    }
}

fn instance(name: &str, class: Term, value: Term) -> Sentence {
    Sentence::Define(Keyword::Instance, vec![(Signature::new(name, Vec::new(), class), value)])
}

/// Those of a list that is written out, or those before its first part that is not.
fn members(mut list: &Expr) -> Vec<&Expr> {
    let mut found = Vec::new();
    while let ExprKind::Make(Ctor::Cons, parts) = &list.kind {
        found.push(&parts[0]);
        list = &parts[1];
    }
    found
}
