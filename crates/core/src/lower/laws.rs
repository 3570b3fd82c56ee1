//! The laws of an algebra, as lemmas.

use super::Lowering;
use crate::ir::{
    Algebra, AlgebraId, AlgebraKind, Expr, FnId, Formula, Frame, Info, Law, Lemma, LemmaKind,
};

/// The laws whose operations `algebra` has.
pub fn laws_of(algebra: &Algebra, lattice: bool) -> Vec<Law> {
    use Law::*;
    let (unit, seq, star) = (algebra.unit.is_some(), algebra.seq.is_some(), algebra.star.is_some());
    let applies = |law: &Law| match law {
        OrderRefl | OrderTrans | OrderAntisym | JoinLub | JoinComm | JoinAssoc | JoinIdem => true,
        SeqAssoc | SeqMonoLeft | SeqMonoRight | SeqJoinLeft | SeqJoinRight => seq,
        SeqUnit => seq && unit,
        StarExtensive | StarMono | StarIdem => star,
        StarUnit => star && unit,
        StarFold => star && seq,
        Closed => {
            matches!(&algebra.kind, AlgebraKind::Product { without, .. } if !without.is_empty())
        }
        JoinTotal | MeetGlb | Absorption => lattice,
    };
    Law::ALL.iter().copied().filter(applies).collect()
}

fn arity(law: Law) -> usize {
    use Law::*;
    match law {
        OrderRefl | JoinIdem | SeqUnit | StarExtensive | StarUnit | StarIdem | StarFold => 1,
        OrderAntisym | JoinComm | StarMono | Closed | JoinTotal | MeetGlb | Absorption => 2,
        OrderTrans | JoinLub | JoinAssoc | SeqAssoc | SeqMonoLeft | SeqMonoRight | SeqJoinLeft
        | SeqJoinRight => 3,
    }
}

impl Lowering {
    /// `left <= right` and `right <= left`.
    pub fn equivalent(&self, id: AlgebraId, left: Expr, right: Expr) -> Formula {
        let below = |low: &Expr, high: &Expr| {
            self.call(self.calculus[id].order, vec![low.clone(), high.clone()]).holds()
        };
        Formula::all(vec![below(&left, &right), below(&right, &left)], left.span)
    }

    /// One of the [`laws_of`] an algebra.
    pub fn law(&mut self, id: AlgebraId, law: Law) -> Lemma {
        let algebra = self.calculus[id].clone();
        let mut frame = Frame::new(algebra.info.span);
        let names = &["a", "b", "c"][..arity(law)];
        let values: Vec<Expr> = names.iter().map(|it| frame.bind(it, &algebra.carrier).1).collect();
        let declared = |this: &mut Self| -> Vec<Formula> {
            let partial = values.iter().filter(|_| algebra.defined.is_some());
            partial.map(|value| this.defined(id, value.clone()).holds()).collect()
        };
        let (premises, conclusion) = match law {
            Law::Closed => (declared(self), self.closed(id, &values)),
            Law::JoinTotal => {
                let join = self.call(algebra.join, values.clone());
                (declared(self), self.defined(id, join).holds())
            }
            Law::MeetGlb | Law::Absorption => {
                (declared(self), self.statement(id, law, &mut frame, &values).1)
            }
            _ => self.statement(id, law, &mut frame, &values),
        };
        let info = Info { name: law.name().into(), doc: String::new(), span: frame.span };
        Lemma::new(
            info,
            LemmaKind::Law(id, law),
            frame.variables,
            names.len(),
            premises,
            conclusion,
        )
    }

    fn statement(
        &self,
        id: AlgebraId,
        law: Law,
        frame: &mut Frame,
        values: &[Expr],
    ) -> (Vec<Formula>, Formula) {
        let (algebra, span) = (&self.calculus[id], frame.span);
        let [a, b, c] = [0, 1, 2].map(|at| values.get(at).unwrap_or(&values[0]));
        // A law is stated only if the algebra has its operations, so no fallback is ever taken.
        let unit = algebra.unit.as_ref().unwrap_or(a);
        let apply = |function: Option<FnId>, args: &[&Expr]| {
            self.call(function.unwrap_or(algebra.join), args.iter().copied().cloned().collect())
        };
        let le = |x: &Expr, y: &Expr| apply(Some(algebra.order), &[x, y]).holds();
        let join = |x: &Expr, y: &Expr| apply(Some(algebra.join), &[x, y]);
        let seq = |x: &Expr, y: &Expr| apply(algebra.seq, &[x, y]);
        let star = |x: &Expr| apply(algebra.star, &[x]);
        let equal = |x: Expr, y: &Expr| match algebra.kind {
            AlgebraKind::Functions => self.equivalent(id, x, y.clone()),
            _ => x.equals(y.clone()),
        };
        let all = |parts: Vec<Formula>| Formula::all(parts, span);
        let is_meet = |frame: &mut Frame, meet: &Expr, x: &Expr, y: &Expr| {
            let (var, c) = frame.bind("c", &algebra.carrier);
            let greatest = le(&c, meet).given(vec![le(&c, x), le(&c, y)]).for_all(vec![var]);
            all(vec![le(meet, x), le(meet, y), greatest])
        };
        let premises = match law {
            Law::OrderTrans => vec![le(a, b), le(b, c)],
            Law::OrderAntisym => vec![le(a, b), le(b, a)],
            Law::SeqMonoLeft | Law::SeqMonoRight | Law::StarMono => vec![le(a, b)],
            _ => Vec::new(),
        };
        let conclusion = match law {
            Law::OrderRefl => le(a, a),
            Law::OrderTrans => le(a, c),
            Law::OrderAntisym => equal(a.clone(), b),
            Law::JoinLub => {
                let least = le(&join(a, b), c).given(vec![le(a, c), le(b, c)]);
                all(vec![le(a, &join(a, b)), le(b, &join(a, b)), least])
            }
            Law::JoinComm => equal(join(a, b), &join(b, a)),
            Law::JoinAssoc => equal(join(&join(a, b), c), &join(a, &join(b, c))),
            Law::JoinIdem => equal(join(a, a), a),
            Law::SeqAssoc => equal(seq(&seq(a, b), c), &seq(a, &seq(b, c))),
            Law::SeqUnit => all(vec![equal(seq(unit, a), a), equal(seq(a, unit), a)]),
            Law::SeqMonoLeft => le(&seq(a, c), &seq(b, c)),
            Law::SeqMonoRight => le(&seq(c, a), &seq(c, b)),
            Law::SeqJoinLeft => equal(seq(&join(a, b), c), &join(&seq(a, c), &seq(b, c))),
            Law::SeqJoinRight => equal(seq(c, &join(a, b)), &join(&seq(c, a), &seq(c, b))),
            Law::StarExtensive => le(a, &star(a)),
            Law::StarUnit => le(unit, &star(a)),
            Law::StarMono => le(&star(a), &star(b)),
            Law::StarIdem => equal(star(&star(a)), &star(a)),
            Law::StarFold => le(&seq(&star(a), &star(a)), &star(a)),
            Law::MeetGlb => {
                let (var, meet) = frame.bind("meet", &algebra.carrier);
                is_meet(frame, &meet, a, b).for_some(vec![var])
            }
            Law::Absorption => {
                let (var, meet) = frame.bind("meet", &algebra.carrier);
                let absorbs = equal(join(a, &meet), a).given(vec![is_meet(frame, &meet, a, b)]);
                all(vec![absorbs.for_all(vec![var]), is_meet(frame, a, a, &join(a, b))])
            }
            // `law` states these two itself: false is the safe thing to say here.
            Law::Closed | Law::JoinTotal => Expr::truth(false, span).holds(),
        };
        (premises, conclusion)
    }

    /// Each operation, done on the components of `values`, gives components that were kept.
    fn closed(&mut self, id: AlgebraId, values: &[Expr]) -> Formula {
        let span = values[0].span;
        let AlgebraKind::Product { components, without } = self.calculus[id].kind.clone() else {
            return Formula::all(Vec::new(), span);
        };
        let operations: [fn(&Algebra) -> Option<FnId>; 3] =
            [|it| Some(it.join), |it| it.seq, |it| it.star];
        let mut conditions = Vec::new();
        for operation in operations {
            let part = |(index, factor): (usize, &AlgebraId)| {
                let function = operation(&self.calculus[*factor])?;
                let args = values.iter().take(self.calculus[function].arity);
                let args = args.map(|value| self.component(id, index, value.clone())).collect();
                Some(self.call(function, args))
            };
            let parts: Option<Vec<Expr>> = components.iter().enumerate().map(part).collect();
            conditions.extend(parts.map(|parts| self.kept(id, &without, parts).holds()));
        }
        Formula::all(conditions, span)
    }
}
