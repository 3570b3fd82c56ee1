//! What the built-in functions on lists do to members.
//!
//! Their equations unfold only on `[]` or `[head, ..tail]`. The list of a set's members is neither,
//! so without these facts nothing would be known of `set.all(…)` or `set.filter(…)`.

use super::syntax::{Binder, Operation, Term};
use super::writer::{Scope, Writer};
use obligato_core::ir::{FnOrigin, Function, ListOp, LoopKind, Type};

impl Writer<'_> {
    /// Facts about `call`, which is `function` applied to `parameters`.
    pub fn summary(
        &mut self,
        function: &Function,
        parameters: &[Binder],
        call: &Term,
    ) -> Option<Term> {
        let summarised = match &function.origin {
            FnOrigin::List(operation) => {
                matches!(operation, ListOp::Append | ListOp::Remove | ListOp::ToSet)
            }
            FnOrigin::Loop(each) => !matches!(each.kind, LoopKind::Fold | LoopKind::FlatMap),
            _ => false,
        };
        let list_type = &function.variables.first().filter(|_| summarised)?.ty;
        let member_type = list_type.element()?;
        let member = self.stored_binder("member", &member_type);
        let in_list = self.holds(list_type, parameters[0].term(), member.term());
        let for_members = |triggers: Vec<Vec<Term>>, fact: Term| {
            Term::axiom([parameters, std::slice::from_ref(&member)].concat(), triggers, fact, None)
        };
        let for_calls =
            |fact: Term| Term::axiom(parameters.to_vec(), vec![vec![call.clone()]], fact, None);
        let forwards = vec![call.clone(), in_list.clone()];
        let mut triggers = vec![forwards.clone()];
        let kept = match &function.origin {
            FnOrigin::List(ListOp::Append) => {
                let in_back = self.holds(list_type, parameters[1].term(), member.term());
                triggers.push(vec![call.clone(), in_back.clone()]);
                Term::any([in_list, in_back])
            }
            FnOrigin::List(ListOp::Remove) => {
                let removed = self.store(parameters[1].term(), &member_type);
                Term::all([in_list, member.term().equals(removed).negated()])
            }
            FnOrigin::Loop(each) => {
                let mut scope =
                    Scope::new(&function.variables, parameters.iter().map(Binder::term));
                scope.set(each.member, self.load(member.term(), &member_type));
                let body = self.stored(&mut scope, &each.body);
                match each.kind {
                    LoopKind::All => {
                        let all = self.for_all(vec![member.clone()], in_list.implies(body), None);
                        return Some(for_calls(call.clone().equals(all)));
                    }
                    LoopKind::Any => {
                        let some = self.for_some(vec![member.clone()], Term::all([in_list, body]));
                        return Some(for_calls(call.clone().equals(some)));
                    }
                    LoopKind::Map => {
                        let image = self.stored_binder("image", &each.body.ty);
                        let is_image = self.holds(&function.result, call.clone(), image.term());
                        let source =
                            Term::all([in_list.clone(), image.term().equals(body.clone())]);
                        let has_source =
                            is_image.clone().implies(self.for_some(vec![member.clone()], source));
                        let has_image =
                            in_list.implies(self.holds(&function.result, call.clone(), body));
                        let backwards = Term::axiom(
                            [parameters, &[image]].concat(),
                            vec![vec![is_image]],
                            has_source,
                            None,
                        );
                        return Some(Term::all([for_members(triggers, has_image), backwards]));
                    }
                    _ => Term::all([in_list, body]),
                }
            }
            _ => in_list,
        };
        let in_result = self.holds(&function.result, call.clone(), member.term());
        triggers.push(vec![in_result.clone()]);
        Some(for_members(triggers, in_result.equals(kept)))
    }

    /// Whether a list or a set holds a stored value.
    fn holds(&mut self, ty: &Type, whole: Term, member: Term) -> Term {
        self.library(ty, Operation::Contains, vec![whole, member])
    }
}
