(** [exhaust] proves a true statement about finite types by working out every case. *)

(** * Finite types *)

#[export, refine] Instance option_finite {A} `{Finite A} : Finite (option A) :=
  { every_value := None :: map Some every_value }.
Proof. abstract (intros [a |]; simpl; auto using in_map, every_value_listed). Defined.

#[export, refine] Instance pair_finite {A B} `{Finite A} `{Finite B} : Finite (A * B) :=
  { every_value := list_prod every_value every_value }.
Proof. abstract (intros []; auto using in_prod, every_value_listed). Defined.

Lemma listed_by {A B} `{Finite A} (f : A -> list B) a b : In b (f a) -> In b (flat_map f every_value).
Proof. intros member. apply in_flat_map. eauto using every_value_listed. Qed.

Fixpoint maps_over {K V} `{Countable K} `{Finite V} (keys : list K) : list (fmap K V) :=
  match keys with
  | [] => [map_empty]
  | k :: keys =>
      let others := maps_over keys in others ++ flat_map (fun v => map (map_put k v) others) every_value
  end.

Lemma maps_over_listed {K V} `{Countable K} `{Finite V} keys : forall m : fmap K V,
  (forall k, map_get k m <> None -> In k keys) -> In m (maps_over keys).
Proof.
  induction keys as [| k keys IH]; intros m within; simpl.
  - left. apply map_ext. intros k. specialize (within k). now destruct (map_get k m); [destruct within |].
  - apply in_or_app. destruct (map_get k m) as [v |] eqn:E.
    + right. apply (listed_by _ v), in_map_iff. exists (map_remove k m). split.
      * apply map_ext. intros k'. autorewrite with collections. destruct (eqb_spec k' k) as [-> |]; auto.
      * apply IH. intros k'. rewrite map_get_remove. destruct (eqb_spec k' k); [easy |].
        intros [|]%within; congruence.
    + left. apply IH. intros k' defined. destruct (within k' defined) as [<- |]; [contradiction | assumption].
Qed.

#[export] Instance map_finite {K V} `{Countable K} `{Finite K} `{Finite V} : Finite (fmap K V) :=
  {| every_value_listed m := maps_over_listed every_value m (fun k _ => every_value_listed k) |}.

#[export, refine] Instance unit_finite : Finite unit := { every_value := [tt] }.
Proof. abstract (intros []; now left). Defined.

#[export, refine] Instance set_finite {A} `{Countable A} `{Finite A} : Finite (fset A) :=
  { every_value := map FinSet every_value }.
Proof. abstract (intros []; apply in_map, every_value_listed). Defined.

(** * Statements that a computation decides *)

Record Decides (P : Prop) (answer : bool) : Prop := { decides : answer = true <-> P }.

Section Decisions.
  Context {P Q : Prop} {p q : bool}.

  Lemma decides_not : Decides P p -> Decides (~ P) (negb p).
  Proof. intros []. split. destruct p; simpl; intuition congruence. Qed.

  Lemma decides_and : Decides P p -> Decides Q q -> Decides (P /\ Q) (if p then q else false).
  Proof. intros [] []. split. destruct p; intuition congruence. Qed.

  Lemma decides_or : Decides P p -> Decides Q q -> Decides (P \/ Q) (if p then true else q).
  Proof. intros [] []. split. destruct p; intuition congruence. Qed.

  Lemma decides_implies : Decides P p -> Decides Q q -> Decides (P -> Q) (if p then q else true).
  Proof. intros [] []. split. destruct p; intuition congruence. Qed.
End Decisions.

Section Quantifiers.
  Context {A} (P : A -> Prop) (p : A -> bool) (each : forall a, Decides (P a) (p a)).

  Lemma decides_Forall l : Decides (Forall P l) (forallb p l).
  Proof. split. rewrite forallb_forall, Forall_forall. split; intros all a member; now apply each, all. Qed.

  Lemma decides_forall `{Finite A} : Decides (forall a, P a) (forallb p every_value).
  Proof. split. rewrite forallb_forall. split; intros all a; intros; apply each; auto using every_value_listed. Qed.

  Lemma decides_exists `{Finite A} : Decides (exists a, P a) (existsb p every_value).
  Proof.
    split. rewrite existsb_exists. split; intros [a holds]; exists a.
    - now apply each.
    - split; [apply every_value_listed | now apply each].
  Qed.
End Quantifiers.

Fixpoint forallb2 {A B} (p : A -> B -> bool) l m :=
  match l, m with [], [] => true | a :: l, b :: m => p a b && forallb2 p l m | _, _ => false end.

Lemma decides_Forall2 {A B} (P : A -> B -> Prop) p :
  (forall a b, Decides (P a b) (p a b)) -> forall l m, Decides (Forall2 P l m) (forallb2 p l m).
Proof.
  intros each l m. split. split.
  - revert m. induction l; intros [] holds; try discriminate; constructor;
      apply andb_prop in holds as []; [now apply each | auto].
  - induction 1; simpl; [easy |]. apply andb_true_intro. split; [now apply each | easy].
Qed.

Lemma decides_true b : Decides (b = true) b.
Proof. now split. Qed.

Lemma decides_eq {A} `{Countable A} (a b : A) : Decides (a = b) (a == b).
Proof. split. apply eqb_eq. Qed.

Lemma decides_In {A} `{Countable A} (a : A) l : Decides (In a l) (list_mem a l).
Proof. split. apply list_mem_In. Qed.

Ltac decision :=
  lazymatch goal with |- Decides ?P _ =>
    lazymatch P with
    | True => exact (Build_Decides True true (conj (fun _ => I) (fun _ => eq_refl)))
    | False => exact (Build_Decides False false (conj diff_false_true (False_ind _)))
    | ?b = true => exact (decides_true b)
    | ?a = ?b => exact (decides_eq a b)
    | ?m < ?n => exact (Build_Decides _ _ (Nat.ltb_lt m n))
    | ?m <= ?n => exact (Build_Decides _ _ (Nat.leb_le m n))
{%- if features.integers %}
    | Z.lt ?a ?b => exact (Build_Decides _ _ (Z.ltb_lt a b))
    | Z.le ?a ?b => exact (Build_Decides _ _ (Z.leb_le a b))
{%- endif %}
    | In ?a ?l => exact (decides_In a l)
    | ~ _ => eapply decides_not; decision
    | _ /\ _ => eapply decides_and; decision
    | _ \/ _ => eapply decides_or; decision
    | Forall ?Q ?l => refine (decides_Forall Q (fun a => _) _ l); intro; cbv beta; decision
    | Forall2 ?Q ?l ?m => refine (decides_Forall2 Q (fun a b => _) _ l m); intros ? ?; cbv beta; decision
    | @ex ?A ?Q => refine (@decides_exists A Q (fun a => _) _ _); intro; cbv beta; decision
    | forall a : ?A, @?Q a =>
        lazymatch type of A with
        | Prop => eapply decides_implies; decision
        | _ => refine (@decides_forall A Q (fun a => _) _ _); intro; cbv beta; decision
        end
    end
  end.

Lemma by_decision P answer : Decides P answer -> answer = true -> P.
Proof. intros []. tauto. Qed.

Ltac exhaust := cbv beta; refine (by_decision _ _ _ _); [decision | vm_compute; reflexivity].
