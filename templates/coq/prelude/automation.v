(** * Automation *)

Ltac suggest value := idtac.
Ltac obligato := intros; simpl in *; intuition (try congruence; try lia; eauto).
