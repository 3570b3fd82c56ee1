//! `#[using(generic_lemma)]`: finds the instances that a proof needs.
//!
//! The generic statement applies functions and judgments at its own parameters. Each of those is
//! matched against what the user's statement depends on, and the choices of arguments that match
//! the most are taken. A type parameter that is still open is matched through the lemma's variables.

use super::parameters_of;
use super::scheme::{Scheme, Solution};
use crate::diagnostic::Diagnostic;
use crate::elaborate::{Checker, GenericId};
use crate::ir::{
    Calculus, Dependencies, ExprKind, FnId, FnOrigin, FormulaKind, Instance, ItemId, JudgmentId,
    JudgmentOrigin, Lambda, Lemma, LemmaId, ListOp, LoopKind, Type, Using, VarId,
};
use crate::syntax::ast;
use crate::syntax::limits;
use std::rc::Rc;

/// Something generic, with its arguments.
#[derive(PartialEq)]
struct Application {
    head: Head,
    types: Vec<Type>,
    functions: Vec<Lambda>,
}

#[derive(PartialEq)]
enum Head {
    Item(String),
    List(ListOp),
    Loop(LoopKind),
    /// The type of a variable.
    Variable,
}

/// Arguments for the generic lemma, and how many of its applications they match.
#[derive(Clone, PartialEq)]
struct Choice {
    types: Solution,
    functions: Vec<Option<Lambda>>,
    matches: usize,
}

fn of_instance(it: &Instance) -> Application {
    Application {
        head: Head::Item(it.generic.clone()),
        types: it.types.iter().map(|(_, ty)| ty.clone()).collect(),
        functions: it.functions.iter().map(|it| it.value.clone()).collect(),
    }
}

fn of_function(calculus: &Calculus, id: FnId) -> Option<Application> {
    let function = &calculus[id];
    let types = function.parameters().iter().map(|it| it.ty.clone());
    match &function.origin {
        FnOrigin::List(op) => {
            Some(Application { head: Head::List(*op), types: types.collect(), functions: vec![] })
        }
        FnOrigin::Loop(it) => {
            let sum = (it.kind == LoopKind::Fold).then_some(VarId(1));
            let parameters: Vec<VarId> = sum.into_iter().chain([it.member]).collect();
            let (name, body) = (function.info.name.clone(), it.body.clone());
            let functions = vec![Lambda::lift(name, &function.variables, &parameters, body).0];
            let types = types.take(1).chain([function.result.clone()]).collect();
            Some(Application { head: Head::Loop(it.kind), types, functions })
        }
        _ => calculus.instance(ItemId::Function(id)).map(of_instance),
    }
}

fn of_judgment(calculus: &Calculus, id: JudgmentId) -> Option<Application> {
    let id = if let JudgmentOrigin::Closure(step) = calculus[id].origin { step } else { id };
    calculus.instance(ItemId::Judgment(id)).map(of_instance)
}

fn of_variable(ty: &Type) -> Application {
    Application { head: Head::Variable, types: vec![ty.clone()], functions: Vec::new() }
}

/// What the statement of `generic` applies itself, those that tell the most first.
fn patterns(calculus: &Calculus, generic: &Lemma) -> Vec<Application> {
    let mut found = Vec::new();
    for formula in generic.formulas() {
        formula.walk(&mut |it| {
            if let FormulaKind::Judge(id, _) = it.kind {
                found.extend(of_judgment(calculus, id));
            }
        });
        formula.walk_expressions(&mut |it| {
            if let ExprKind::Call(id, _) = it.kind {
                found.extend(of_function(calculus, id));
            }
        });
    }
    found.extend(generic.parameters().iter().map(|it| of_variable(&it.ty)));
    found.sort_by_key(|it| match it.head {
        Head::Variable => 3 + usize::from(matches!(it.types[0], Type::Abstract(_))),
        _ if it.functions.iter().any(|it| it.function().is_none()) => 2,
        _ => usize::from(it.functions.is_empty()),
    });
    distinct(found)
}

/// What `user` and the lemmas that it already uses depend on.
fn targets(calculus: &Calculus, user: &Lemma) -> Vec<Application> {
    let mut needs = Dependencies::of_lemma(calculus, user);
    let is_instance = |it: &&Using| calculus.written_lemma(it.lemma) != it.lemma;
    let is_plain = |it: &&Using| calculus.instance(ItemId::Lemma(it.lemma)).is_none();
    for used in user.using.iter().filter(|it| is_instance(it) || is_plain(it)) {
        needs.add(calculus, &calculus[used.lemma].variables, calculus[used.lemma].formulas());
    }
    let functions = needs.functions.iter().filter_map(|&id| of_function(calculus, id));
    let judgments = needs.judgments.iter().filter_map(|&id| of_judgment(calculus, id));
    let variables = distinct(user.variables.iter().map(|it| of_variable(&it.ty)).collect());
    functions.chain(judgments).chain(variables).collect()
}

fn distinct<T: PartialEq>(all: Vec<T>) -> Vec<T> {
    let mut kept = Vec::new();
    for it in all {
        if !kept.contains(&it) {
            kept.push(it);
        }
    }
    kept
}

impl Checker<'_> {
    /// If `lemma` is generic: gives `user` its instance at `args`, or with none, all that fit.
    pub fn use_generic_lemma(
        &mut self,
        user: LemmaId,
        (lemma, name): (LemmaId, &ast::Name),
        args: Option<&[ast::Expr]>,
    ) -> bool {
        let Some(&generic) = self.generics.lemmas.get(&lemma) else { return false };
        // What a faulty statement depends on tells nothing.
        if !self.errors.is_empty() {
            return true;
        }
        let found = match args {
            Some(args) => self.instance_at(user, generic, name, args).into_iter().collect(),
            None => self.instances_for(user, (lemma, generic), name),
        };
        self.lowering.calculus[user].using.extend(found);
        self.define_lemma_instances();
        true
    }

    fn instance_at(
        &mut self,
        user: LemmaId,
        generic: GenericId,
        name: &ast::Name,
        args: &[ast::Expr],
    ) -> Option<Using> {
        let parameters = parameters_of(self.generic(generic));
        self.has_arity(name, "argument", parameters.len(), args.len()).then_some(())?;
        let (binding, arguments) = self.within(user, false, |body| {
            let given = parameters.iter().map(|it| &it.ty).zip(args);
            let it = body.checker.use_generic(generic, name, given);
            body.solve(it, None)
        })?;
        Some(Using { lemma: self.lemma_instance(Rc::new(binding))?, arguments: Some(arguments) })
    }

    fn instances_for(
        &mut self,
        user: LemmaId,
        (lemma, generic): (LemmaId, GenericId),
        name: &ast::Name,
    ) -> Vec<Using> {
        let own = self.template_binding(generic);
        let choices = self.choices(user, lemma, &own.instance);
        let parameters = parameters_of(self.generic(generic)).iter();
        let parameters: Vec<&str> = parameters.map(|it| it.name.text.as_str()).collect();
        let cure = format!("name the instance, as in `{}({})`", name.text, parameters.join(", "));
        let fault = match &choices {
            None => format!("more than {} instances of", limits::USED_INSTANCES),
            Some(found) if found.is_empty() => {
                "nothing that tells the types and functions of".into()
            }
            Some(_) => String::new(),
        };
        // An instance may need less than its generic lemma does, and its author is told of that one.
        if !fault.is_empty() && self.calculus().written_lemma(user) == user {
            let message = format!("this statement has {fault} the generic `{}`", name.text);
            self.report(Diagnostic::new(name.span, message).help(cure));
        }
        let instance = |arguments| {
            let binding = self.binding(generic, arguments, Some(name.span));
            Some(Using { lemma: self.lemma_instance(Rc::new(binding))?, arguments: None })
        };
        choices.into_iter().flatten().filter_map(instance).collect()
    }

    /// The arguments at which `user` needs `lemma`, whose own are `own`; `None` if too many.
    fn choices(
        &self,
        user: LemmaId,
        lemma: LemmaId,
        own: &Instance,
    ) -> Option<Vec<(Vec<Type>, Vec<Lambda>)>> {
        let calculus = self.calculus();
        let targets = targets(calculus, &calculus[user]);
        let (types, functions) = (vec![None; own.types.len()], vec![None; own.functions.len()]);
        let mut choices = vec![Choice { types, functions, matches: 0 }];
        for pattern in patterns(calculus, &calculus[lemma]) {
            let mut next = Vec::new();
            for choice in choices {
                let extend = |target| self.extend(&choice, own, &pattern, target);
                let extended: Vec<Choice> = targets.iter().filter_map(extend).collect();
                next.extend(if extended.is_empty() { vec![choice] } else { extended });
                if next.len() > limits::USED_INSTANCES.pow(2) {
                    return None;
                }
            }
            choices = distinct(next);
        }
        choices.retain(|it| it.types.iter().all(Option::is_some));
        choices.retain(|it| it.functions.iter().all(Option::is_some));
        let most = choices.iter().map(|it| it.matches).max();
        let best = choices.into_iter().filter(|it| Some(it.matches) == most).map(|it| {
            (it.types.into_iter().flatten().collect(), it.functions.into_iter().flatten().collect())
        });
        Some(best.collect::<Vec<_>>()).filter(|it| it.len() <= limits::USED_INSTANCES)
    }

    /// `choice` with what else it takes to make `pattern` into `target`, if anything does.
    fn extend(
        &self,
        choice: &Choice,
        own: &Instance,
        pattern: &Application,
        target: &Application,
    ) -> Option<Choice> {
        (pattern.head == target.head).then_some(())?;
        let mut choice = choice.clone();
        for (general, ty) in pattern.types.iter().zip(&target.types) {
            self.unify(&self.generalise(general, own), ty, &mut choice.types).then_some(())?;
        }
        for (general, function) in pattern.functions.iter().zip(&target.functions) {
            // A closure that is made of the lemma's functions tells nothing about them.
            let Some(at) = own.functions.iter().position(|it| it.value == *general) else {
                continue;
            };
            (choice.functions[at].get_or_insert_with(|| function.clone()) == function)
                .then_some(())?;
        }
        choice.matches += usize::from(pattern.head != Head::Variable);
        Some(choice)
    }

    /// `ty`, with a parameter for each of the abstract types of `own`.
    fn generalise(&self, ty: &Type, own: &Instance) -> Scheme {
        match (own.types.iter().position(|(_, it)| it == ty), self.take_type_apart(ty)) {
            (Some(at), _) => Scheme::Parameter(at),
            (_, Some((former, parts))) => {
                Scheme::Built(former, parts.iter().map(|it| self.generalise(it, own)).collect())
            }
            _ => Scheme::Known(ty.clone()),
        }
    }
}
