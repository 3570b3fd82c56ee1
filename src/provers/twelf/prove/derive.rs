//! Builds LF derivations of closed goals, for Twelf to check.
//!
//! Nothing is searched for here. The clauses of a function do not overlap, so a call is run by
//! matching, and its trace is its derivation. For a judgment, the evaluator gives the tree of
//! rules, and the values of the variables that a rule's conclusion does not show. What is left is
//! to follow that tree through the clauses, and to run the functions in them.

use super::objects::{Bindings, Fields, LARGEST_OBJECT, Object, Objects};
use super::oracle::{Failure, Oracle, Question};
use super::program::Program;
use crate::eval::{self, Derivation};
use crate::provers::twelf::encode::{Encoder, Signed, Source};
use crate::provers::twelf::lf::{Clause, Name, Scope, Term};
use obligato_core::ir::{JudgmentId, Value, Variable};
use std::rc::Rc;

/// A derivation with more steps than this is not worth Twelf's time.
const MOST_STEPS: usize = 4_000;

/// The work for one lemma, in clauses looked at, and what a step and a question cost besides.
const BUDGET: usize = 4_000_000;
const STEP_COST: usize = 16;
const QUESTION_COST: usize = 500;

type Outcome<T> = Result<T, Failure>;

/// A derivation: a clause, the instance of its head, and a derivation for each of its goals.
struct Tree {
    clause: Rc<Clause>,
    goal: Object,
    premises: Vec<Tree>,
}

/// The evaluator's derivations for the judgments among some goals.
#[derive(Clone, Copy, Default)]
struct Guide<'d> {
    derivations: &'d [Derivation],
    /// Whether to use no others, so that a rule's premise cannot lead back to its conclusion.
    is_binding: bool,
}

/// Derives the goals of one lemma.
pub struct Deriver<'e, 'c> {
    encoder: &'e Encoder<'c>,
    program: &'e Program,
    oracle: Oracle<'e, 'c>,
    objects: Objects<'e, 'c>,
    budget: usize,
    /// In the derivation being built.
    steps: usize,
    /// Whether the evaluator chose a value in it.
    has_witness: bool,
}

impl<'e, 'c> Deriver<'e, 'c> {
    pub fn new(
        encoder: &'e Encoder<'c>,
        program: &'e Program,
        evaluator: &'e eval::Program<'c>,
    ) -> Self {
        let (oracle, objects) = (Oracle::new(evaluator), Objects::new(encoder));
        Deriver { encoder, program, oracle, objects, budget: BUDGET, steps: 0, has_witness: false }
    }

    /// A derivation for each of `goals`, which are terms of `scope` and encode `formulas`.
    pub fn derive(
        &mut self,
        scope: &Scope,
        goals: &[Term],
        variables: &'c [Variable],
        formulas: &[Signed<'c>],
    ) -> Outcome<Vec<Term>> {
        let mut closer = scope.closer();
        let goals: Vec<Term> =
            goals.iter().map(|it| self.program.expand(&closer.term(it))).collect();
        let source = Source::new(variables, formulas.to_vec(), scope, &mut closer);
        (self.steps, self.has_witness) = (0, false);
        let trees =
            self.goals(&goals, &mut Bindings::default(), Some(&source), None, Guide::default())?;
        if !self.has_witness {
            return Ok(trees.iter().map(Tree::term).collect());
        }
        let mut inferred = Scope::default();
        closer.variables.iter().for_each(|name| drop(inferred.evidence(name)));
        let mut types = Vec::new();
        trees
            .iter()
            .zip(goals)
            .for_each(|(tree, goal)| tree.infer(&mut inferred, goal, &mut types));
        let mut types = types.iter();
        Ok(trees.iter().map(|tree| self.annotated(tree, &mut inferred, &mut types)).collect())
    }

    /// Derives the goals of a clause from the left. `root` is the evaluator's derivation of the
    /// clause's head, if that is a judgment.
    fn goals(
        &mut self,
        goals: &[Term],
        bindings: &mut Bindings,
        source: Option<&Source>,
        root: Option<&Derivation>,
        guide: Guide,
    ) -> Outcome<Vec<Tree>> {
        let (mut trees, mut found) = (Vec::new(), None);
        for goal in goals {
            let Term::App(family, arguments) = goal else { return Err(Failure::Unknown) };
            let is_function = self.program.is_function(family);
            let (inputs, output) = arguments.split_at(arguments.len() - usize::from(is_function));
            let mut known = self.objects.instances(inputs, bindings);
            if let (None, Some(source)) = (&known, source) {
                let derivations = self.witness(source, bindings, root, guide)?;
                found = (!guide.is_binding).then_some(derivations);
                known = self.objects.instances(inputs, bindings);
            }
            let known = known.ok_or(Failure::Unknown)?;
            if known.iter().any(|it| self.objects.size(*it) > LARGEST_OBJECT) {
                return Err(Failure::Unknown);
            }
            let guide =
                Guide { derivations: found.as_deref().unwrap_or(guide.derivations), ..guide };
            trees.push(if is_function {
                let (tree, result) = self.call(family, known)?;
                if !self.objects.matches(output, &[result], bindings) {
                    return Err(Failure::Underivable);
                }
                tree
            } else if let Some(index) =
                self.encoder.judgment_names.iter().position(|it| it == family)
            {
                self.judgment(JudgmentId(index as u32), family, known, guide)?
            } else {
                self.auxiliary(family, known, guide)?
            });
        }
        Ok(trees)
    }

    /// Counts a step that looks at so many clauses.
    fn step(&mut self, clauses: usize) -> Outcome<()> {
        self.steps += 1;
        self.spend(clauses + STEP_COST)?;
        if self.steps > MOST_STEPS { Err(Failure::Unknown) } else { Ok(()) }
    }

    fn spend(&mut self, cost: usize) -> Outcome<()> {
        self.budget = self.budget.saturating_sub(cost);
        if self.budget == 0 { Err(Failure::Unknown) } else { Ok(()) }
    }

    /// Runs a function, and gives its trace and its result.
    fn call(&mut self, family: &Name, mut arguments: Fields) -> Outcome<(Tree, Object)> {
        let clauses = self.program.clauses(family);
        self.step(clauses.len())?;
        let fitting = clauses.iter().filter(|it| !it.is_on_trust()).find_map(|clause| {
            let mut bindings = Bindings::default();
            let fits = self.objects.matches(clause.head.arguments(), &arguments, &mut bindings);
            fits.then_some((clause, bindings))
        });
        let (clause, mut bindings) = fitting.ok_or(Failure::Unknown)?;
        let premises = self.goals(&clause.goals, &mut bindings, None, None, Guide::default())?;
        let result =
            clause.head.arguments().last().and_then(|it| self.objects.instance(it, &bindings));
        let result =
            result.filter(|it| self.objects.size(*it) <= LARGEST_OBJECT).ok_or(Failure::Unknown)?;
        arguments.push(result);
        let goal = self.objects.make(family, arguments);
        Ok((Tree { clause: clause.clone(), goal, premises }, result))
    }

    fn judgment(
        &mut self,
        id: JudgmentId,
        family: &Name,
        arguments: Fields,
        guide: Guide,
    ) -> Outcome<Tree> {
        let typed = arguments.iter().zip(&self.encoder.calculus[id].parameters);
        let values: Option<Vec<Value>> =
            typed.map(|(object, it)| self.objects.value(*object, &it.ty)).collect();
        let (values, asked) = (values.ok_or(Failure::Unknown)?, &mut None);
        let known =
            guide.derivations.iter().find(|it| it.rule.judgment == id && it.arguments == values);
        let root = match known {
            Some(known) => known,
            None if guide.is_binding => return Err(Failure::Underivable),
            None => {
                self.spend(QUESTION_COST)?;
                asked.insert(self.oracle.derivation(id, &values)?)
            }
        };
        let clause = self.program.clauses(family).get(root.rule.index).ok_or(Failure::Unknown)?;
        let mut follow = |is_binding: bool| {
            self.apply(
                clause,
                &arguments,
                Some(root),
                Guide { derivations: &root.premises, is_binding },
            )
        };
        // The evaluator keeps no derivation of a judgment under `forall`, or under two negations.
        match follow(true) {
            Err(Failure::Underivable) => follow(false).map_err(|_| Failure::Unknown),
            outcome => outcome,
        }
    }

    /// A family that stands for a formula: the first of its rules whose goals hold.
    fn auxiliary(&mut self, family: &str, arguments: Fields, guide: Guide) -> Outcome<Tree> {
        let mut failure = Failure::Underivable;
        for clause in self.program.clauses(family) {
            match self.apply(clause, &arguments, None, guide) {
                Err(Failure::Underivable) => {}
                Err(Failure::Unknown) => failure = Failure::Unknown,
                found => return found,
            }
        }
        Err(failure)
    }

    fn apply(
        &mut self,
        clause: &Rc<Clause>,
        arguments: &[Object],
        root: Option<&Derivation>,
        guide: Guide,
    ) -> Outcome<Tree> {
        let (mut bindings, steps) = (Bindings::default(), self.steps);
        if !self.objects.matches(clause.head.arguments(), arguments, &mut bindings) {
            return Err(Failure::Underivable);
        }
        if clause.is_on_trust() {
            return Err(Failure::Unknown);
        }
        let source = self.encoder.sources.get(&clause.name);
        let premises = self
            .step(1)
            .and_then(|()| self.goals(&clause.goals, &mut bindings, source, root, guide));
        let premises = premises.inspect_err(|_| self.steps = steps)?;
        let goal = self.objects.instance(&clause.head, &bindings).ok_or(Failure::Unknown)?;
        Ok(Tree { clause: clause.clone(), goal, premises })
    }

    /// Binds the variables of `source` that are still unknown, and gives the derivations that the
    /// evaluator found on the way.
    fn witness(
        &mut self,
        source: &Source,
        bindings: &mut Bindings,
        root: Option<&Derivation>,
        guide: Guide,
    ) -> Outcome<Vec<Derivation>> {
        self.spend(QUESTION_COST)?;
        let (calculus, mut question) =
            (self.encoder.calculus, Question::new(source.variables, &source.formulas));
        if guide.is_binding {
            question.assuming(calculus, guide.derivations);
        }
        root.into_iter().for_each(|root| question.concluding(calculus, root));
        let term =
            |var| source.terms.iter().find(|it| it.0 == var).map(|it| self.program.expand(&it.1));
        let known = question.unknowns().into_iter().filter_map(|var| {
            let object = self.objects.instance(&term(var)?, bindings)?;
            Some((var, self.objects.value(object, &source.variables[var.index()].ty)?))
        });
        let answer = self.oracle.answer(question, known.collect())?;
        for (var, value) in answer.values {
            let object = self.objects.object(&value, &source.variables[var.index()].ty);
            if let (Some(term), Some(object)) = (term(var), object) {
                self.objects.matches(&[term], &[object], bindings);
            }
        }
        self.has_witness = true;
        Ok(answer.derivations)
    }

    /// The term of `tree`. A derivation leaves its objects for Twelf to infer, so a step whose
    /// `types` still have a variable is given its type.
    fn annotated<'t>(
        &self,
        tree: &Tree,
        inferred: &mut Scope,
        types: &mut impl Iterator<Item = &'t Term>,
    ) -> Term {
        let open = types.next().filter(|ty| !inferred.variables([*ty]).is_empty());
        let annotation = open.map(|ty| {
            let closed = self.objects.term(tree.goal);
            inferred.merge(&closed, ty);
            closed
        });
        let parts = tree.premises.iter().map(|it| self.annotated(it, inferred, types)).collect();
        let term = tree.clause.derivation(parts);
        annotation.map_or(term.clone(), |ty| term.typed(&ty))
    }
}

impl Tree {
    fn term(&self) -> Term {
        self.clause.derivation(self.premises.iter().map(Tree::term).collect())
    }

    /// Lists the most general type of each step in prefix order, as Twelf would infer it.
    fn infer(&self, scope: &mut Scope, goal: Term, types: &mut Vec<Term>) {
        let offset = scope.open(&self.clause);
        scope.merge(&goal, &self.clause.head.shifted(offset));
        types.push(goal);
        for (premise, goal) in self.premises.iter().zip(&self.clause.goals) {
            premise.infer(scope, goal.shifted(offset), types);
        }
    }
}
