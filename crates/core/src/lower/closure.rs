//! The reflexive, transitive closure of a judgment.

use super::Lowering;
use crate::ir::{
    Expr, Formula, FormulaKind, Frame, Info, Judgment, JudgmentBody, JudgmentId, JudgmentOrigin,
    Rule, Variable,
};

impl Lowering {
    /// `step*`; `None` unless the outputs of `step` have the types of its last inputs.
    pub fn closure(&mut self, step: JudgmentId) -> Option<JudgmentId> {
        if let Some(&known) = self.closures.get(&step) {
            return Some(known);
        }
        let Judgment { info, parameters, inputs, .. } = &self.calculus[step];
        let (span, parameters, inputs) = (info.span, parameters.clone(), *inputs);
        let (before, outputs) = parameters.split_at(inputs);
        let (fixed, state) = before.split_at(inputs.checked_sub(outputs.len())?);
        if outputs.is_empty() || state.iter().zip(outputs).any(|(from, to)| from.ty != to.ty) {
            return None;
        }
        let id = JudgmentId(self.calculus.judgments.len() as u32);
        let declare = |frame: &mut Frame, variables: &[Variable], prefix: &str| -> Vec<Expr> {
            let one = |it: &Variable| {
                let var = frame.declare_unique(&format!("{prefix}{}", it.name), &it.ty);
                frame.var(var)
            };
            variables.iter().map(one).collect()
        };
        let rule =
            |name: &str, frame: &Frame, premises: Vec<Formula>, conclusion: Vec<Expr>| Rule {
                info: Info { name: name.into(), doc: String::new(), span },
                variables: frame.variables.clone(),
                arity: frame.variables.len(),
                premises,
                guards: 0,
                conventions: 0,
                label: None,
                conclusion,
            };
        let mut frame = Frame::new(span);
        let (fixed, start) = (declare(&mut frame, fixed, ""), declare(&mut frame, state, ""));
        let between = |from: &[Expr], to: &[Expr]| [&fixed, from, to].concat();
        let stay = rule("Refl", &frame, Vec::new(), between(&start, &start));
        let (next, last) = (declare(&mut frame, outputs, ""), declare(&mut frame, state, "last_"));
        let premises = [(step, between(&start, &next)), (id, between(&next, &last))]
            .map(|(judgment, args)| Formula { kind: FormulaKind::Judge(judgment, args), span });
        let go_on = rule("Step", &frame, premises.into(), between(&start, &last));

        let name = self.unique_name(format!("{}_star", self.calculus[step].info.name));
        self.calculus.judgments.push(Judgment {
            info: Info { name, doc: String::new(), span },
            parameters,
            inputs,
            body: JudgmentBody::Rules(vec![stay, go_on]),
            show: None,
            origin: JudgmentOrigin::Closure(step),
        });
        self.closures.insert(step, id);
        Some(id)
    }
}
