(** * Sets *)

Section SetFacts.
  Context {A} `{Countable A}.

  Lemma subset_cases (s t : fset A) :
    (set_subset s t = true /\ forall a, negb (set_mem a s) || set_mem a t = true) \/
    (set_subset s t = false /\ exists a, set_mem a s && negb (set_mem a t) = true).
  Proof.
    destruct (set_subset s t) eqn:E; [left | right]; split; auto.
    - intros a. destruct (set_mem a s) eqn:member; [| easy]. now apply (set_subset_spec s t).
    - unfold set_subset in E. enough (exists a, In a (set_elements s) /\ set_mem a t = false) as (a & member & outside).
      { exists a. apply set_elements_In in member. now rewrite member, outside. }
      induction (set_elements s) as [| a l IH]; [easy |]. apply andb_false_iff in E as [| (b & ? & ?)%IH]; simpl; eauto.
  Qed.

  Lemma same_set_cases (s t : fset A) :
    ((s == t) = true /\ forall a, xorb (set_mem a s) (set_mem a t) = false) \/
    ((s == t) = false /\ exists a, xorb (set_mem a s) (set_mem a t) = true).
  Proof.
    destruct (eqb_spec s t) as [-> | different]; [left | right]; split; auto using xorb_nilpotent.
    destruct (subset_cases s t) as [[_ forth] | [_ [a E]]], (subset_cases t s) as [[_ back] | [_ [b F]]];
      [ destruct different; apply set_ext; intros a; generalize (forth a), (back a)
      | exists b; revert F | exists a; revert E | exists a; revert E ].
    all: now repeat destruct (set_mem _ _).
  Qed.

  Lemma all_false (f : A -> bool) s : forallb f (set_elements s) = false -> exists a, set_mem a s = true /\ f a = false.
  Proof.
    setoid_rewrite <- set_elements_In. induction (set_elements s) as [| a l IH]; [easy |].
    intros [| (b & ? & ?)%IH]%andb_false_iff; simpl; eauto.
  Qed.

  Lemma any_true (f : A -> bool) s : existsb f (set_elements s) = true -> exists a, set_mem a s = true /\ f a = true.
  Proof. setoid_rewrite <- set_elements_In. apply existsb_exists. Qed.

  Lemma any_false (f : A -> bool) s : existsb f (set_elements s) = false -> forall a, set_mem a s = true -> f a = false.
  Proof.
    intros none a member%set_elements_In. destruct (f a) eqn:E; [| easy].
    rewrite <- none. symmetry. apply existsb_exists. eauto.
  Qed.
End SetFacts.

(** Unlike [rewrite], it takes no term for another that computes to the same. *)
Ltac replace_by E := lazymatch type of E with ?old = _ => pattern old; refine (eq_ind_r _ _ E); cbv beta end.

Ltac work_out_member :=
  match goal with
  | |- context [set_mem ?a ?s] =>
      lazymatch s with
      | set_empty => replace_by (set_mem_empty a)
      | set_add ?b ?s => replace_by (set_mem_add a b s)
      | set_remove ?b ?s => replace_by (set_mem_remove a b s)
      | set_union ?s ?t => replace_by (set_mem_union a s t)
      | set_inter ?s ?t => replace_by (set_mem_inter a s t)
      | set_diff ?s ?t => replace_by (set_mem_diff a s t)
      | set_of ?l => replace_by (set_mem_of a l); cbn [list_mem]
      | map_keys ?m => replace_by (set_mem_keys a m)
      end
  | |- context [list_mem ?a ?l] =>
      lazymatch l with
      | ?l ++ ?m => replace_by (list_mem_app a l m)
      | filter ?f ?l => replace_by (list_mem_filter a f l)
      | list_remove ?b ?l => replace_by (list_mem_remove a b l)
      | set_elements ?s => replace_by (list_mem_elements a s)
      end
  | |- context [map_get ?k ?m] =>
      lazymatch m with
      | map_empty => replace_by (map_get_empty k)
      | map_put ?j ?v ?m => replace_by (map_get_put k j v m)
      | map_remove ?j ?m => replace_by (map_get_remove k j m)
      | map_of ?l => replace_by (map_get_of k l); cbn [list_lookup]
      end
{%- if features.strings %}
  | |- context [Text.size (Text.append ?a ?b)] => replace_by (Text.size_append a b)
  | |- context [Text.append (Text.append ?a ?b) ?c] => replace_by (Text.append_assoc a b c)
  | |- context [Text.append (Text.make []) ?a] => replace_by (Text.append_empty_l a)
  | |- context [Text.append ?a (Text.make [])] => replace_by (Text.append_empty_r a)
{%- endif %}
{%- if features.updates %}
  | |- context [length (list_update ?i ?a ?l)] => replace_by (list_update_length a l i)
{%- endif %}
  | |- context [?a == ?a] => replace_by (eqb_refl a)
  end.

Ltac first_atom t :=
  lazymatch t with
  | negb ?a => first_atom a
  | ?a && _ => first_atom a
  | ?a || _ => first_atom a
  | xorb ?a ?b => lazymatch a with true => first_atom b | false => first_atom b | _ => first_atom a end
  | if ?a then _ else _ => first_atom a
  | _ => t
  end.

(** Refutes the premises of the goal, which are equations between [bool]s, by cases. *)
Ltac by_truth_table :=
  cbn [andb orb negb xorb];
  lazymatch goal with
  | |- true = false -> _ => intros absurd; destruct (diff_true_false absurd)
  | |- false = true -> _ => intros absurd; destruct (diff_false_true absurd)
  | |- ?a = ?a -> _ => intros _; by_truth_table
  | |- ?a = ?b -> _ =>
      let side := lazymatch a with true => b | false => b | _ => a end in
      let atom := first_atom side in
      case atom; by_truth_table
  end.

Ltac by_equal_elements :=
  lazymatch goal with
  | |- context [?a == ?b] =>
      let E := fresh in
      destruct (eqb_spec a b) as [E | E];
      [first [subst a | subst b | rewrite ?E] | ]; first [congruence | by_equal_elements]
  | _ => by_truth_table
  end.

Ltac at_element a :=
  repeat match goal with
  | all : forall b : ?A, @?P b |- _ =>
      lazymatch type of all with Quantified _ => fail | _ => idtac end;
      lazymatch goal with _ : Used (P a) |- _ => fail | _ => pose proof (used (P a)); generalize (all a) end
  end.

Ltac at_each_element :=
  repeat match goal with
  | |- context [set_mem ?a _] => progress at_element a
  | |- context [set_add ?a _] => progress at_element a
  | |- context [set_remove ?a _] => progress at_element a
  end.

Ltac by_inclusions :=
  let split_on cases :=
    let E := fresh in let fact := fresh in
    destruct cases as [[E fact] | [E [? fact]]]; rewrite ?E; clear E;
    [try match type of fact with context [set_add ?a _] => generalize (eq_refl (set_mem a set_empty)) end | revert fact];
    by_inclusions in
  cbn [andb orb negb];
  lazymatch goal with
  | |- context [true = false -> _] => intros; discriminate
  | |- context [false = true -> _] => intros; discriminate
  | |- context [set_subset ?s ?t] => split_on (subset_cases s t)
  | |- context [@eqb (fset _) _ ?s ?t] => split_on (same_set_cases s t)
  | _ => at_each_element; repeat work_out_member; at_each_element; repeat work_out_member; by_equal_elements
  end.

(** Decides, from the hypotheses that equate [bool]s or sets, with all else in them opaque. *)
Ltac by_sets :=
  exfalso;
  repeat match goal with
  | H : @eq bool _ _ |- _ => revert H
  | H : @eq (fset _) _ _ |- _ => apply (proj2 (eqb_eq _ _)) in H
  | H : ~ @eq (fset _) _ _ |- _ => apply (proj2 (eqb_neq _ _)) in H
  end;
  by_inclusions.

(** * Finite types *)

Ltac is_finite t := let A := type of t in let _ := constr:(_ : Finite A) in idtac.

Ltac is_operation t :=
  lazymatch t with
  | @eqb _ _ ?a _ => is_finite a
  | ?f ?a => is_finite a; is_operation f
  | @pair _ _ => idtac
  | @Some _ => idtac
  | @None _ => idtac
  | _ => first [is_const t | is_constructor t]
  end.

(** Makes a variable of one outermost part of [t] that is no operation on finite types. *)
Ltac name_part t :=
  tryif is_var t then fail else
  tryif is_operation t
  then let rec within u := lazymatch u with ?f ?a => first [is_finite a; name_part a | within f] end in within t
  else (generalize t; intro).

Ltac is_finite_fact a b :=
  lazymatch type of a with
  | bool => let atom := first_atom a in lazymatch atom with _ _ => is_operation atom end
  | _ => is_finite a
  end.

(** Moves the facts into the goal, each variable just before its first use, so that a value that
    fails an early fact is not tried with all the rest. *)
Ltac close_over count :=
  match goal with
  | x : ?A |- context [?y] => constr_eq x y; revert x; close_over constr:((count * N.of_nat (length (@every_value A _)))%N)
  | H : ?P |- _ => lazymatch type of P with Prop => revert H; close_over count end
  | _ => let small := eval vm_compute in (N.ltb count 30000000) in constr_eq small true
  end.

Ltac by_finite_values :=
  exfalso;
  repeat match goal with
  | H : ?a = ?b |- _ => is_finite_fact a b; revert H
  | H : ?a <> ?b |- _ => is_finite_fact a b; revert H
  end;
  lazymatch goal with |- _ -> _ => idtac end;
  repeat match goal with
  | |- context [?a = ?b] => first [name_part a | name_part b]
  end;
  clear; intros; subst;
  repeat match goal with H : ?a = ?a |- _ => clear H end;
  once (close_over 1%N); exhaust.
