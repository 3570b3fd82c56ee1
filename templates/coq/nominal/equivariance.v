(** * Proving that an expression commutes with renaming

    A goal [rename f e = e'], where [e'] is [e] with its variables renamed, is proved by going down both
    sides together. A formula is carried to its renamed form in the same way. *)

Module Descent.
  (** Lexicographic order on lists of one length. *)
  Fixpoint smaller (j k : list nat) : Prop :=
    match j, k with a :: j, b :: k => a < b /\ length j = length k \/ a = b /\ smaller j k | _, _ => False end.

  Lemma smaller_length j : forall k, smaller j k -> length j = length k.
  Proof. induction j; intros [| b k]; try easy. intros [[] | []]; simpl; auto. Qed.

  Lemma smaller_wf : well_founded smaller.
  Proof.
    enough (forall n k, length k = n -> Acc smaller k) by (intro; eauto).
    induction n as [| n IH]; intros [| b k] same; try discriminate; [constructor; now intros [] |].
    apply (eq_add_S (length k)) in same. revert k same. induction b as [b outer] using Wf_nat.lt_wf_ind. intros k same.
    induction (IH k same) as [k _ inner]. constructor. intros [| a j]; [easy |]. intros [[] | [-> less]].
    - apply outer; congruence.
    - apply inner; [easy | apply smaller_length in less; congruence].
  Qed.

  (** Rewrites the count of a constructor's nodes with that of its fields. *)
  Ltac expand e :=
    first [ let lemma := lemma_on Nodes e in let E := fresh in
            eassert (E : nodes e = _) by (simple eapply lemma; exact _); rewrite E; clear E
          | lazymatch e with ?field ?v => is_var v; let h := head_of field in destruct v; [progress cbn [h]] end ].

  (** Uses what the hypotheses say of members and of matches. *)
  Ltac by_nodes :=
    repeat match goal with
    | M : In _ _ |- _ => generalize (nodes_In _ _ M); clear M
    | E : @eq ?A _ _ |- _ => lazymatch A with bool => fail | _ => generalize (f_equal nodes E); clear E end
    end;
    let arithmetic := (repeat match goal with |- context [nodes (?g ?a)] => expand (g a) end); change (@nodes nat _ ?n) with n; clear in
    arithmetic; first [lia | autorewrite with shapes; arithmetic; lia].

  (** For a function that has a measure of its own, in a calculus that has such. *)
  Ltac by_own_measure := fail.

  Ltac decreases := cbn [smaller length]; first [by_nodes | solve [by_own_measure]].
End Descent.

Module Equivariance.
  Import Commute Carry.

  #[export] Hint Extern 0 (Entry Renames (@nil)) => exact (entry _ _ (@rename_nil)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@cons)) => exact (entry _ _ (@rename_cons)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@None)) => exact (entry _ _ (@rename_None)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@Some)) => exact (entry _ _ (@rename_Some)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@pair)) => exact (entry _ _ (@rename_pair)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@Scope)) => exact (entry _ _ (@rename_Scope)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@fst)) => exact (entry _ _ (@on_fst)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@snd)) => exact (entry _ _ (@on_snd)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@app)) => exact (entry _ _ (@on_app)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@rev)) => exact (entry _ _ (@on_rev)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@firstn)) => exact (entry _ _ (@on_firstn)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@skipn)) => exact (entry _ _ (@on_skipn)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@nth_error)) => exact (entry _ _ (@on_nth_error)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@combine)) => exact (entry _ _ (@on_combine)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@eqb)) => exact (entry _ _ (@on_eqb)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@list_lookup)) => exact (entry _ _ (@rename_lookup)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@set_add)) => exact (entry _ _ (@on_set_add)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@map_get)) => exact (entry _ _ (@on_map_get)) : typeclass_instances.
  #[export] Hint Extern 0 (Entry Renames (@map_put)) => exact (entry _ _ (@on_map_put)) : typeclass_instances.

  Lemma same_application {A B} (g h : A -> B) a b : g = h -> a = b -> g a = h b.
  Proof. congruence. Qed.

  Lemma on_subst {s V A} `{Action V} `{Action A} `{Variable_of s V} `{Substitution s V A} {all : Substitutes s V A}
      f `{Injective f} (a a' : A) (sigma sigma' : list (name s * V)) :
    rename f a = a' -> rename f sigma = sigma' -> rename f (subst a sigma) = subst a' sigma'.
  Proof. intros <- <-. now apply rename_subst. Qed.

  Lemma on_length {A} `{Action A} f (l l' : list A) : rename f l = l' -> rename f (length l) = length l'.
  Proof. intros <-. symmetry. apply length_rename. Qed.

  Lemma from_plain {A} `{Action A} {lawful : Lawful A} {plain : Plain A} f (a a' : A) : rename f a = a' -> a = a'.
  Proof. now rewrite rename_plain. Qed.

  Lemma to_plain {A} `{Action A} {lawful : Lawful A} {plain : Plain A} f (a a' : A) : a = a' -> rename f a = a'.
  Proof. now rewrite rename_plain. Qed.

  Lemma in_scope {A} s n (a b : A) : Scope s n a = Scope s n b -> a = b.
  Proof. now intros [=]. Qed.

  Ltac as_plain := lazymatch goal with |- @rename ?A _ ?f ?a = ?b =>
    let plain := constr:(_ : Plain A) in refine (to_plain (plain := plain) f a b _) end.

  Ltac drop_plain :=
    repeat match goal with |- context [@rename ?A _ ?f ?a] =>
      let plain := constr:(_ : Plain A) in rewrite (rename_plain (plain := plain) f a) end.

  Ltac functional_list :=
    first [ apply entries_functional | apply filter_functional; functional_list
          | apply map_functional; [intros [] []; exact (fun same => same) | functional_list] ].

  (** The values whose names a list holds, as a tuple. *)
  Ltac pieces taken :=
    lazymatch taken with
    | ?a ++ ?b => let a := pieces a in let b := pieces b in constr:((a, b))
    | ?x :: ?b => let b := pieces b in constr:((x, b))
    | [] => constr:(tt)
    | support _ ?a => a
    | _ => taken
    end.

  (** Adds each variable that can hold names, but none of sort [s]. *)
  Ltac with_lacking s known :=
    match goal with
    | v : ?A |- _ =>
        let _ := lazymatch known with context [v] => fail | _ => constr:(_ : Action A) end in
        let _ := constr:(_ : Lacks s A) in with_lacking s (v, known)
    | _ => known
    end.

  (** [rename g a] is [rename f a], or [a], since the two agree on more than its names. *)
  Ltac by_agreement :=
    lazymatch goal with
    | |- ?a = ?a => reflexivity
    | |- rename no_renaming ?a = ?a => apply rename_none
    | |- rename (under ?s ?n ?g) ?a = rename (under ?s _ ?f) ?a =>
        apply (in_scope s n); change (rename g (Scope s n a) = rename f (Scope s n a)); by_agreement
    | |- rename (under ?s ?n ?g) ?a = ?a =>
        first [change (rename g a = a) | apply (in_scope s n); change (rename g (Scope s n a) = Scope s n a)]; by_agreement
    | |- rename ?g ?a = ?b =>
        first [ assumption
              | lazymatch g with under _ _ ?outer => change (rename outer a = b); by_agreement end
              | lazymatch goal with H : agree _ g _ |- _ => refine (eq_trans (agree_on a H _) _); [freshness | by_agreement] end ]
    end.

  Ltac equivariant :=
    lazymatch goal with
    | |- rename ?f ?e = ?e' =>
      first [ lazymatch e' with
              | rename f e => reflexivity
              | rename _ e => first [by_agreement | as_plain; symmetry; as_plain; reflexivity | reflexivity]
              | e => first [as_plain; reflexivity | by_agreement]
              | _ => lazymatch goal with known : rename f e = e' |- _ => exact known end
              end
            | by_form f e e'
            | match e' with context [rename (under ?s ?n ?g) _] =>
                as_plain; refine (from_plain (under s n g) e e' _); by_form (under s n g) e e' end ]
    | |- _ => reflexivity
    end
  with by_form f e e' :=
    lazymatch e with
    | let x := @new_name ?s ?stem ?taken in @?body x =>
        lazymatch e' with let x := new_name ?stem' ?taken' in @?body' x =>
          change (rename f (body (new_name stem taken)) = body' (new_name stem' taken'));
          choose f s body body' stem taken (new_name stem' taken') ltac:(fun kept =>
            let a := pieces taken in let a' := pieces taken' in let E := fresh in
            assert (E : rename f a = a') by equivariant;
            pose proof (Fresh.from_new stem' taken'); rewrite rename_pair; try rewrite E; freshness)
        end
    | let xs := @new_names ?s ?stem ?count ?taken in @?body xs =>
        lazymatch e' with let xs := new_names ?stem' ?count' ?taken' in @?body' xs =>
          change (rename f (body (new_names stem count taken)) = body' (new_names stem' count' taken'));
          let a := pieces taken in let a' := pieces taken' in let rest := with_lacking s tt in
          let xs := fresh "names" in let xs' := fresh "renamed" in
          generalize (new_names stem count taken), (new_names_spec stem count taken); intros xs [];
          generalize (new_names stem' count' taken'), (new_names_spec stem' count' taken'); intros xs' [];
          refine (on_choices f (a, rest) body body' xs xs' _ _ _ _ _); cbv beta;
          [ freshness
          | let E := fresh in assert (E : rename f a = a') by equivariant; rewrite rename_pair; try rewrite E; freshness
          | repeat match goal with E : length _ = _ |- _ => revert E end; drop_plain; autorewrite with shapes; lia
          | freshness
          | intros; equivariant ]
        end
    | name_at _ _ => etransitivity; [apply on_name_at; Fresh.same_count | arguments f]
    | let x := ?value in @?body x =>
        lazymatch e' with let x := ?value' in @?body' x => change (rename f (body value) = body' value'); cbv beta; equivariant end
    | match ?subject with _ => _ end =>
        lazymatch e' with match ?subject' with _ => _ end => split_on f subject subject'; equivariant end
    | subst _ _ => refine (on_subst f _ _ _ _ _ _); equivariant
    | bind _ _ => refine (on_bind f _ _ _ _ _ _); equivariant
    | open ?xs _ =>
        let n := lazymatch e' with open _ (rename (under _ ?n _) _) => n | _ => eval cbn [length] in (length xs) end in
        refine (on_open f _ _ _ _ _ n _ _ _); [equivariant | first [reflexivity | Fresh.same_count] | freshness | equivariant]
    | set_empty => reflexivity
    | map_empty => reflexivity
    | length (set_elements _) => apply on_count; try exact _; [apply keys_once .. | in_any_order]
    | length (map_entries _) => apply on_count; try exact _; [apply entries_once .. | in_any_order]
    | length _ => apply on_length; equivariant
    | map _ _ => apply on_map; [equivariant | each]
    | flat_map _ _ => apply on_flat_map; [equivariant | each]
    | filter _ _ => apply on_filter; [equivariant | each]
    | fold_left _ _ _ => apply on_fold_left; [equivariant | equivariant | each]
    | forallb _ _ => apply on_forallb; [in_any_order | each]
    | existsb _ _ => apply on_existsb; [in_any_order | each]
    | list_mem _ _ => refine (on_list_mem f _ _ _ _ _ _); [equivariant | in_any_order]
    | set_of _ => refine (on_set_of f _ _ _); in_any_order
    | map_of _ =>
        first [ refine (on_map_of_entries f _ _ _ _ _); [functional_list | functional_list | in_any_order]
              | refine (on_map_of f _ _ _); equivariant ]
    | _ =>
        let h := head_of e in
        tryif (assert_succeeds (let _ := lemma_on Renames e in idtac))
        then (let lemma := lemma_on Renames e in
              first [ etransitivity; [simple eapply lemma; side |]
                    | as_plain; etransitivity; [symmetry; simple eapply lemma with (f' := f); side |] ];
              arguments f)
        else first [ is_derived h; unfold h; equivariant
                   | lazymatch e with Named _ _ => apply under_fixed; [reflexivity | equivariant] end
                   | lazymatch e with _ _ => as_plain; arguments f end ]
    end
  with is_derived h :=
    lazymatch h with
    | @list_remove => idtac | @set_mem => idtac | @set_remove => idtac | @set_union => idtac | @set_inter => idtac
    | @set_diff => idtac | @set_subset => idtac | @map_remove => idtac | @map_keys => idtac
    end
  with each := intros; cbv beta; equivariant
  with side :=
    lazymatch goal with
    | |- Descent.smaller _ _ => Descent.decreases
    | |- rename _ _ = _ => equivariant
    | |- _ <= _ => Fresh.same_count
    | |- _ => exact _
    end
  (** For two calls of one function. *)
  with arguments f :=
    lazymatch goal with
    | |- ?a = ?a => reflexivity
    | |- ?g ?a = ?h ?b => first [refine (same_application g h a b _ _); [arguments f | argument f] | constr_eq a b; reflexivity]
    | |- _ => reflexivity
    end
  with argument f :=
    lazymatch goal with
    | |- ?a = ?a => reflexivity
    | |- rename _ _ = _ => equivariant
    | |- @eq ?A ?a ?b => let plain := constr:(_ : Plain A) in refine (from_plain (plain := plain) f a b _); equivariant
    end
  with in_any_order :=
    lazymatch goal with |- reordered ?f ?l ?l' =>
      first [ lazymatch l with
              | set_elements _ => refine (reordered_elements f _ _ _); equivariant
              | map_entries _ => refine (reordered_entries f _ _ _); equivariant
              | support _ _ => refine (reordered_support f _ _ _ _); equivariant
              | _ ++ _ => apply reordered_app; in_any_order
              | _ :: _ => apply reordered_cons; [equivariant | in_any_order]
              | map _ _ => apply reordered_map; [in_any_order | each]
              | filter _ _ => apply reordered_filter; [in_any_order | each]
              | list_remove _ _ => unfold list_remove; in_any_order
              end
            | apply in_order; equivariant ]
    end
  (** Takes the subjects of two matches apart together. *)
  with split_on f subject subject' :=
    let E := fresh in
    lazymatch subject' with
    | subject => take_apart subject
    | rename ?g subject => take_apart subject
    | _ =>
        assert (E : rename f subject = subject') by equivariant;
        revert E; generalize subject'; intros ? <-; take_apart subject
    end;
    try lazymatch goal with
        | |- _ = match rename ?g ?e with _ => _ end => expose g e
        | |- carries _ _ (match rename ?g ?e with _ => _ end) => expose g e
        end;
    cbv beta iota
  with take_apart subject := tryif is_var subject then destruct subject else destruct subject eqn:?
  with expose g e :=
    let E := fresh in
    first [ assert (E : rename g e = e) by (as_plain; reflexivity)
          | let lemma := lemma_on Renames e in eassert (E : rename g e = _) by simple eapply lemma ];
    rewrite E; clear E
  (** [other] is a name that may be chosen too, as [is_new] shows. *)
  with choose f s body body' stem taken other is_new :=
    let a := pieces taken in let rest := with_lacking s tt in
    refine (on_choice f (a, rest) body body' (new_name stem taken) other _ _ _ _);
    [| is_new (a, rest) | |]; generalize (new_name stem taken), (Fresh.from_new stem taken); cbv beta;
    [freshness | freshness | intros; equivariant].

  (** The arguments of [e] that can hold names, as a tuple. *)
  Ltac operands e :=
    lazymatch e with
    | ?g ?a => let rest := operands g in match goal with _ => let _ := constr:(nodes a) in constr:((a, rest)) | _ => rest end
    | _ => constr:(tt)
    end.

  Lemma same_parts {A B} `{Action A} `{Action B} f g (a : A) (b : B) :
    rename f (a, b) = rename g (a, b) -> rename f a = rename g a /\ rename f b = rename g b.
  Proof. apply pair_equal_spec. Qed.

  (** Splits an equation between two renamings of a tuple that ends in [tt], and gives [use] each part. *)
  Ltac by_parts E use :=
    lazymatch type of E with
    | rename _ (_, _) = _ => let part := fresh in apply same_parts in E as [part E]; use part; by_parts E use
    | _ => clear E
    end.

  Lemma fixed_parts {A B} `{Action A} `{Action B} f (a : A) (b : B) : rename f (a, b) = (a, b) -> rename f a = a /\ rename f b = b.
  Proof. apply pair_equal_spec. Qed.

  (** Reduces [x # e] to [x # kept], where [e] is a call whose arguments are in [kept]. *)
  Ltac fresh_from kept :=
    lazymatch goal with |- ?x # ?e =>
      let f := fresh "f" in let E := fresh in
      refine (fresh_result x kept e _ _);
      [ intros f ? E; repeat (apply fixed_parts in E as [? E]); by_form f e e |]
    end.

  (** [Alpha.v] redefines it for the kinds of [for] that only some calculi have. *)
  Ltac carry_more f := fail.

  Ltac carry f :=
    cbv beta;
    lazymatch goal with |- carries ?d ?P ?Q =>
      let reverse := eval compute in (negb d) in
      lazymatch P with
      | True => exact (fun holds => holds)
      | False => exact (fun holds => holds)
      | _ /\ induced _ =>
          lazymatch Q with _ /\ _ => apply on_and; carry f | _ => first [apply from_second; carry f | apply from_first; carry f] end
      | induced _ =>
          let IH := fresh in intros IH; unfold induced in IH;
          lazymatch type of IH with
          | forall _ : renaming, _ => specialize (IH f _); repeat (lapply IH; [clear IH; intros IH | equivariant])
          | _ => idtac
          end;
          refine (restated IH _); symmetry; arguments f
      | ~ _ => apply on_not; change (negb d) with reverse; carry f
      | _ /\ _ => apply on_and; carry f
      | _ \/ _ => apply on_or; carry f
      | @ex _ _ => refine (on_exists f d _ _ _); intro; carry f
      | forall _ : ?A, _ =>
          lazymatch type of A with
          | Prop => apply on_implies; change (negb d) with reverse; carry f
          | _ => lazymatch constr:((P, Q)) with (forall a, @?R a, forall b, @?R' b) => refine (on_forall f d R R' _); intro; carry f end
          end
      | Forall _ _ => apply (on_Forall f); [in_any_order | intros; carry f]
      | Forall2 _ _ _ => apply (on_Forall2 f); [equivariant | equivariant | intros; carry f]
      | let x := ?value in @?body x =>
          lazymatch Q with let x := ?value' in @?body' x => change (carries d (body value) (body' value')); carry f end
      | match ?subject with _ => _ end =>
          lazymatch Q with match ?subject' with _ => _ end => split_on f subject subject'; carry f end
      | _ = _ => apply by_iff; refine (on_equal f _ _ _ _ _ _); equivariant
      | _ # _ => apply by_iff; refine (on_fresh f _ _ _ _ _ _); equivariant
      | all_fresh _ _ => apply by_iff; refine (on_all_fresh f _ _ _ _ _ _); equivariant
      | In _ _ => apply by_iff; refine (on_In f _ _ _ _ _ _); [equivariant | in_any_order]
      | _ =>
          tryif (assert_succeeds (let _ := lemma_on Renames P in idtac))
          then (let lemma := lemma_on Renames P in eapply through; [simple eapply lemma with (f' := f); side | arguments f])
          else first [ let lemma := lemma_on Carries P in simple eapply lemma with (f' := f);
                       lazymatch goal with |- rename _ _ = _ => equivariant | _ => intros; carry f end
                     | carry_more f | refine (through d P P Q (iff_refl _) _); arguments f ]
      end
    end.
End Equivariance.
Export (hints) Equivariance.

Ltac Fresh.by_equivariance ::=
  lazymatch goal with |- _ # ?g ?a => let kept := Equivariance.operands (g a) in Equivariance.fresh_from kept end.
