(** * Tactics

    [freshness] is above. *)

#[export] Hint Extern 1 (_ # _) => freshness : rules.
#[export] Hint Extern 1 (all_fresh _ _) => freshness : rules.

(** Introduces a name [x] of the type [sort] that is fresh for [c]. *)
Tactic Notation "pick_fresh" ident(x) constr(sort) constr(c) :=
  lazymatch sort with name ?s => let F := fresh "F_" x in destruct (@fresh_exists s _ _ c) as [x F] end.

#[export] Hint Extern 0 (Entry (Substitutes_in _) (@nil)) => exact (entry _ _ (@subst_nil)) : typeclass_instances.
#[export] Hint Extern 0 (Entry (Substitutes_in _) (@cons)) => exact (entry _ _ (@subst_cons)) : typeclass_instances.
#[export] Hint Extern 0 (Entry (Substitutes_in _) (@app)) => exact (entry _ _ (@subst_app)) : typeclass_instances.
#[export] Hint Extern 0 (Entry (Substitutes_in _) (@None)) => exact (entry _ _ (@subst_None)) : typeclass_instances.
#[export] Hint Extern 0 (Entry (Substitutes_in _) (@Some)) => exact (entry _ _ (@subst_Some)) : typeclass_instances.
#[export] Hint Extern 0 (Entry (Substitutes_in _) (@pair)) => exact (entry _ _ (@subst_pair)) : typeclass_instances.

Module Simplify.
  Ltac condition :=
    lazymatch goal with |- _ # _ => freshness | |- Forall _ _ => freshness | |- _ => first [exact _ | assumption] end.

  (** Proves [e = _] by one of the lemmas in the conjunction [lemmas]. *)
  Ltac one_of lemmas :=
    idtac; lazymatch lemmas with conj ?some ?rest => first [one_of some | one_of rest] | _ => simple eapply lemmas; condition end.

  Ltac use e proof :=
    let E := fresh in eassert (E : e = _) by proof; revert E;
    lazymatch goal with |- _ = ?value -> _ =>
      intros E; progress (try rewrite E; repeat match goal with H : context [e] |- _ => lazymatch type of H with e = value => fail | _ => rewrite E in H end end);
      clear E
    end.

  (** [b] is false exactly when [P] holds. *)
  Definition denies (b : bool) (P : Prop) := b = false <-> P.

  Lemma denies_both a b (P Q : Prop) : denies a P -> denies b Q -> denies (a || b) (P /\ Q).
  Proof. unfold denies. rewrite orb_false_iff. tauto. Qed.

  Lemma denies_given a b (P Q : Prop) : denies a P -> denies b Q -> denies (negb a && b) (P -> Q).
  Proof. unfold denies. destruct a, b; simpl; intuition congruence. Qed.

  Lemma denies_nothing (P : Prop) : P -> denies false P.
  Proof. unfold denies. tauto. Qed.

  Lemma denies_name {s} (x y : name s) : denies (x == y) (x # y).
  Proof. unfold denies. now rewrite fresh_name, eqb_neq. Qed.

  Lemma is_free_as {s A} `{Action A} (x : name s) (a : A) P b : (x # a <-> P) -> denies b P -> list_mem x (support s a) = b.
  Proof. unfold denies. rewrite <- fresh_mem. destruct (list_mem _ _), b; intuition congruence. Qed.

  Ltac denial :=
    lazymatch goal with
    | |- denies _ True => exact (denies_nothing _ I)
    | |- denies _ (_ /\ _) => eapply denies_both; denial
    | |- denies _ (?x # ?a) => first [exact (denies_nothing _ (fresh_lacking x a)) | exact (denies_name x a) | exact (fresh_mem x a)]
    | |- denies _ (_ -> _) => eapply denies_given; denial
    end.

  Ltac free_in x a :=
    first [ exact (is_free_as x a _ _ (iff_refl _) (denies_name x a))
          | exact (is_free_as x a _ _ (iff_refl _) (denies_nothing _ (fresh_lacking x a)))
          | let lemma := lemma_on Freshness a in eapply (is_free_as x a); [simple eapply lemma; exact _ | denial] ].

  (** Takes one step at the top of [e]. *)
  Ltac step e :=
    lazymatch e with
    | @subst ?s ?V ?A ?instance ?a ?sigma =>
        first [ let inert := constr:(_ : @Inert s V A instance) in use e ltac:(exact (inert a sigma))
              | lazymatch sigma with [] => use e ltac:(exact (subst_empty (s := s) (V := V) a)) end
              | let lemma := lemma_on (Substitutes_in s) a in use e ltac:(one_of lemma)
              | lazymatch sigma with [(?x, ?v)] => use e ltac:(refine (subst_fresh a x v _); freshness) end ]
    | list_mem ?x (support _ ?a) => use e ltac:(idtac; free_in x a)
    | image ?sigma ?y =>
        lazymatch sigma with
        | [] => use e ltac:(cbv beta iota delta [image list_lookup]; reflexivity); cbn [var] in *
        | (y, ?v) :: ?rest => use e ltac:(exact (image_here y v rest))
        | (?x, ?v) :: ?rest => use e ltac:(refine (image_later x y v rest _); freshness)
        end
    | rename ?f ?a =>
        first [ use e ltac:(Equivariance.as_plain; reflexivity)
              | lazymatch f with
                | swap a ?y => use e ltac:(exact (swap_left a y))
                | swap ?x a => use e ltac:(exact (swap_right x a))
                | swap ?x ?x => use e ltac:(exact (swap_same x a))
                end
              | lazymatch f with swap ?x ?y => use e ltac:(refine (swap_fresh x y a _ _); freshness) end
              | let lemma := lemma_on Renames a in use e ltac:(one_of lemma) ]
    | ?g (close _ ?a) => let E := fresh in assert (E : e = g a) by Script.nameless_arm; use e ltac:(exact E); clear E
    | _ => let lemmas := lemma_on Computes e in use e ltac:(one_of lemmas)
    end.

  Ltac anywhere :=
    match goal with
    | |- context [?g ?a] => step (g a)
    | H : context [?g ?a] |- _ => step (g a)
    end.

  (** For [obligato], which reasons about tests. *)
  Ltac as_tests :=
    first [ match goal with |- context [?g ?a] => step (g a) end
          | match goal with
            | |- ?x # ?a -> _ => let new := fresh in intros new; generalize (proj2 (fresh_mem x a) new); clear new
            | |- (?x # ?a -> False) -> _ =>
                let old := fresh in intros old; generalize (proj2 (list_mem_In x _) (proj2 (free_iff x a) old)); clear old
            | |- context [image _ _] => unfold image; cbn [var]
            end ].

  Lemma same_name {s A} `{Action A} {lawful : Lawful A} (x y : name s) (a b : A) :
    bind [x] a = bind [y] b -> b = rename (swap x y) a /\ (y # x -> y # a).
  Proof. apply bind_equal. Qed.

  Lemma some_equal {A} (a b : A) : Some a = Some b -> a = b.
  Proof. congruence. Qed.

  Lemma cons_equal {A} (a b : A) l m : a :: l = b :: m -> a = b /\ l = m.
  Proof. now intros [= -> ->]. Qed.

  (** Introduces all that the goal assumes, and works out each equation as it comes. The variable on
      the right of one goes first: in an inversion it is the rule's. *)
  Ltac introduce stop :=
    let E := fresh in
    lazymatch goal with
    | |- stop _ => idtac
    | |- ?a = ?a -> _ => intros _; introduce stop
    | |- _ /\ _ -> _ => let rest := fresh in intros [E rest]; revert E rest; introduce stop
    | |- ?a = ?b -> _ =>
        intros E;
        first [ is_var b; subst b | is_var a; subst a | discriminate E
              | lazymatch constr:((a, b)) with
                | (bind ?xs _, bind ?xs _) => apply bind_same in E
                | (bind [_] _, bind [_] _) => apply same_name in E
                | ((_, _), (_, _)) => apply pair_equal_spec in E
                | (Some _, Some _) => apply some_equal in E
                | (_ :: _, _ :: _) => apply cons_equal in E
                end; revert E
              | let h := head_of a in let h' := head_of b in constr_eq h h';
                first [let lemma := lemma_on Injects a in simple apply lemma in E; [revert E | exact _ ..] | is_constructor h; injection E; clear E]
              | idtac ];
        introduce stop
    | |- _ => intro; introduce stop
    end.

  Definition conclusion (P : Prop) := P.

  (** [start] leaves goals that assume things and end in the present one. *)
  Ltac assuming start :=
    lazymatch goal with |- ?P => change (conclusion P) end;
    start; lazymatch goal with |- _ # _ => try freshness | _ => introduce conclusion; unfold conclusion at 1 end.

  (** The parts of [c] but for the variables in [T], for which a rule's bound names are fresh anyway. *)
  Ltac without T c :=
    lazymatch c with
    | (?a, ?b) => let a := without T a in let b := without T b in constr:((a, b))
    | _ => lazymatch T with context [c] => constr:(tt) | _ => c end
    end.

  Ltac generalise c :=
    lazymatch c with
    | (?a, ?b) => generalise b; generalise a
    | _ => try (is_var c; repeat match goal with H : context [c] |- _ => revert H end; revert c)
    end.

  Ltac on_derivation D principle c :=
    let T := type of D in let c := without T c in
    lazymatch goal with |- ?P => change (conclusion P) end; generalise c;
    induction D using principle;
    repeat lazymatch goal with |- conclusion _ => fail | _ => intro end; unfold conclusion in *;
    lazymatch goal with step : forall C (_ : Action C) (_ : C), _ |- _ => Script.cases step c; destruct 1 end.
End Simplify.

(** Works out [subst], [is_free], [rename] and the functions that look beneath binders, at each written constructor. *)
Ltac nominal_simpl := repeat Simplify.anywhere.

(** Takes apart the equation [E] between two constructors, written or not. *)
Ltac nominal_injection E := Simplify.assuming ltac:(revert E).

(** Induction on a term or a derivation, whose bound names are fresh for [c]. The hypotheses of a
    derivation hold for all values of the variables in [c]. *)
Ltac nominal_induction subject c :=
  let T := type of subject in let lemma := lemma_on Inducts T in
  lazymatch type of T with
  | Prop => Simplify.on_derivation subject lemma c
  | _ => let principle := eval cbv beta in (lemma _ _ c) in induction subject using principle
  end.

(** Inversion of a derivation, whose bound names are fresh for [c]. *)
Ltac nominal_inversion D c :=
  let T := type of D in let lemma := lemma_on Inverts T in
  let principle := eval cbv beta in (lemma _ _ c) in
  Simplify.assuming ltac:(apply principle with (1 := D)).

(** Inversion of a derivation, which opens its binder with the name [x]. *)
Ltac nominal_inversion_at D x :=
  let T := type of D in
  lazymatch type of x with name ?s =>
    let lemma := lemma_on (Inverts_at s) T in
    let principle := eval cbv beta in (lemma x) in Simplify.assuming ltac:(apply principle with (1 := D))
  end.

Lemma all_fresh_decided {s A} `{Action A} (xs : list (name s)) (a : A) :
  (fix apart xs := match xs with [] => true | x :: xs => negb (list_mem x (support s (a, xs))) && apart xs end) xs = true ->
  all_fresh xs a.
Proof.
  induction xs as [| x xs IH]; [easy |]. intros [[]%negb_true_iff%fresh_mem%fresh_pair rest%IH]%andb_prop. now repeat split.
Qed.

Ltac exhaust ::=
  cbv beta delta [is_fresh];
  first [ refine (by_decision _ _ _ _); [decision | vm_compute; reflexivity] | apply all_fresh_decided; vm_compute; reflexivity ].

Ltac unfold_step ::= Simplify.as_tests.
