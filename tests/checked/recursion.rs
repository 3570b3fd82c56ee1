//! Measures and predicates: what a person can prove of them, and what does not count.

use crate::common::Project;
use crate::{check, checked, type_in};

const LOG: &str = "
    fn half(n: Nat) -> Nat { match n { 0 | 1 => 0, m + 2 => half(m) + 1 } }
    #[measure(n)]
    #[proved(coq)]
    fn log(n: Nat) -> Nat { match n { 0 => 0, m + 1 => if m == 0 { 0 } else { 1 + log(half(n)) } } }
    #[proved(coq)]
    lemma of_zero(n: Nat) { log(0 * n) == 0 }
    #[proved(coq)]
    lemma of_more(n: Nat) { log(n + 2) == 1 + log(half(n + 2)) }";

#[test]
fn nothing_about_a_function_counts_until_its_measure_is_shown_to_decrease() {
    let project = Project::with("twice", LOG);
    project.run(&["gen"]).exits(0);
    type_in(&project, "of_zero", "Proof. now rewrite log_equation. Qed.");
    let step = "Lemma log_step n : log n = log_with log n.
        Proof. Measure.remove_tests_by log'tested (log_decreases n). Qed.";
    type_in(&project, "of_more.helpers", step);
    type_in(&project, "of_more", "Proof. now rewrite log_step, Nat.add_comm. Qed.");
    let run = check(&project).exits(1);
    for id in ["twice::of_zero", "twice::of_more", "twice::log_decreases"] {
        assert_ne!(run.obligation(id)["status"], "proved", "{}", run.stdout);
    }
    assert_eq!(checked(&run), [""; 0]);

    let halves = "Lemma halves n : half n <= n /\\ half (S n) <= n.
        Proof. induction n as [| n [IH IH']]; [easy |]. split; [lia | cbn [half]; lia]. Qed.";
    type_in(&project, "log_decreases.helpers", halves);
    let proof = "Proof. intros m -> _. rewrite ?Nat.add_1_r. pose proof (halves m). lia. Qed.";
    type_in(&project, "log_decreases", proof);
    assert_eq!(checked(&check(&project).exits(0)).len(), 3);
}

#[test]
fn a_region_cannot_change_what_a_predicate_or_an_integer_means() {
    let items = "
        enum Ty { Base, Arrow(Ty, Ty) }
        /// It hides the proof of `True`.
        enum Value { I(Int) }
        predicate above(t: Ty, n: Int) {
            match t { Base => n > -1, Arrow(a, b) => forall(|m: Int| above(a, m) ==> above(b, n + m)) }
        }
        #[proved(coq)]
        lemma honest(n: Int) { n >= 0, --- above(Arrow(Base, Base), n) }
        #[proved(coq)]
        lemma hidden(n: Int) { n > 0, --- above(Base, n) }";
    let project = Project::with("twice", items);
    project.run(&["gen"]).exits(0);
    type_in(&project, "honest", "Proof. simpl. lia. Qed.");
    type_in(&project, "hidden.helpers", "Definition above (t : Ty) (n : Z) := True.");
    type_in(&project, "hidden", "Proof. exact I. Qed.");
    assert_eq!(checked(&check(&project).exits(1)), ["honest"]);
}
