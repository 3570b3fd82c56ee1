//! Matches and their patterns.

use super::expr::{let_in, literal};
use super::scope::Scope;
use super::term::{Descent, Term, fits, hang, level};
use obligato_core::ir::{Arm, Ctor, Expr, ExprKind, Pattern, Type, VarId};

impl Scope<'_> {
    pub fn matching(&mut self, subject: &Expr, arms: &[Arm]) -> Term {
        // Coq sees that a recursion ends only if it matches on the components themselves.
        let subjects: Vec<&Expr> = match &subject.kind {
            ExprKind::Make(Ctor::Tuple, parts) => parts.iter().collect(),
            _ => vec![subject],
        };
        let terms: Vec<Term> = subjects.iter().map(|it| self.typed_expr(it)).collect();
        if let ([term], [arm]) = (&terms[..], arms) {
            return self.nested(|scope| scope.only_arm(term, &subject.ty, arm));
        }
        let (mut lines, mut bodies) = (Vec::new(), Vec::new());
        for arm in arms {
            let (patterns, body) = self.nested(|scope| scope.arm(&subjects, &terms, arm));
            lines.push(hang(&format!("| {patterns} =>"), &body.text).replace('\n', "\n  "));
            bodies.push(body);
        }
        let terms: Vec<String> = terms.iter().map(|it| it.within(level::ARROW)).collect();
        let (opening, line) = (format!("match {} with", terms.join(", ")), lines.join(" "));
        let text = match arms.len() <= 2 && fits(&[&opening, &line, "end", "a margin"]) {
            true => format!("{opening} {} end", &line[2..]),
            false => format!("{opening}\n{}\nend", lines.join("\n")),
        };
        Term::new(text, level::APPLICATION).typed_if(bodies[0].is_typed)
    }

    fn only_arm(&mut self, subject: &Term, ty: &Type, arm: &Arm) -> Term {
        self.bind_all(&arm.pattern);
        let pattern = self.pattern(&arm.pattern, ty, subject.descent);
        let body = self.expr(&arm.body);
        if let (Pattern::Ctor(Ctor::Tuple, parts), ExprKind::Var(var)) =
            (&arm.pattern, &arm.body.kind)
            && let [first, second] = &parts[..]
            && [first, second].contains(&&Pattern::Bind(*var))
        {
            let projection = if *first == Pattern::Bind(*var) { "fst" } else { "snd" };
            return Term { descent: body.descent, ..Term::apply(projection, [subject]) };
        }
        match arm.pattern {
            Pattern::Any | Pattern::Bind(_) => let_in(&pattern.text, subject, body),
            _ => let_in(&format!("'{}", pattern.argument()), subject, body),
        }
    }

    /// The patterns of an arm, and its body.
    fn arm(&mut self, subjects: &[&Expr], terms: &[Term], arm: &Arm) -> (String, Term) {
        self.bind_all(&arm.pattern);
        let mut rows = Vec::new();
        for alternative in alternatives(&arm.pattern) {
            let row = match (alternative, subjects) {
                (_, [only]) => vec![self.pattern(alternative, &only.ty, terms[0].descent)],
                (Pattern::Ctor(_, parts), _) => (parts.iter().zip(subjects).zip(terms))
                    .map(|((part, subject), term)| self.pattern(part, &subject.ty, term.descent))
                    .collect(),
                _ => {
                    let whole = self.names.construct(Ctor::Tuple, terms);
                    alternative
                        .variables()
                        .into_iter()
                        .for_each(|var| self.set(var, whole.clone()));
                    vec![Term::atom("_"); subjects.len()]
                }
            };
            rows.push(row.into_iter().map(|it| it.text).collect::<Vec<_>>().join(", "));
        }
        (rows.join(" | "), self.expr(&arm.body))
    }

    fn bind_all(&mut self, pattern: &Pattern) {
        pattern.variables().into_iter().for_each(|var| drop(self.bind(var)));
    }

    /// Its variables must be bound. They learn how they relate to the parameters.
    fn pattern(&mut self, pattern: &Pattern, ty: &Type, descent: Option<Descent>) -> Term {
        match pattern {
            Pattern::Any => Term::atom("_"),
            Pattern::Bind(var) => self.descend(*var, descent),
            Pattern::Or(alternatives) => {
                let each = alternatives.iter().map(|it| self.pattern(it, ty, descent).text);
                Term::atom(format!("({})", each.collect::<Vec<_>>().join(" | ")))
            }
            Pattern::Ctor(ctor, fields) => {
                let inner = descent.map(|it| it.deeper(ty));
                let typed = fields.iter().zip(self.calculus.field_types(*ctor, ty));
                let fields: Vec<Term> =
                    typed.map(|(it, ty)| self.pattern(it, &ty, inner)).collect();
                match (ctor, &fields[..]) {
                    (Ctor::Cons, [head, tail]) if tail.text == "[]" => {
                        literal(std::slice::from_ref(head))
                    }
                    (Ctor::Succ, [below]) => match below.text.parse::<u64>() {
                        Ok(number) => Term::atom((number + 1).to_string()),
                        Err(_) => self.names.construct(*ctor, &fields),
                    },
                    _ => self.names.construct(*ctor, &fields),
                }
            }
        }
    }

    /// Over several alternatives, the variable counts as entering a declared type if it ever does.
    fn descend(&mut self, var: VarId, descent: Option<Descent>) -> Term {
        let known = self.value(var);
        let entered = known.descent.is_some_and(|it| it.enters_data);
        let descent = descent.map(|it| Descent { enters_data: it.enters_data || entered, ..it });
        self.set(var, Term { descent, ..known.clone() });
        known
    }
}

fn alternatives(pattern: &Pattern) -> Vec<&Pattern> {
    match pattern {
        Pattern::Or(parts) => parts.iter().flat_map(alternatives).collect(),
        _ => vec![pattern],
    }
}
