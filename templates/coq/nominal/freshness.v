(** * The table of lemmas

    Tactics find the lemma about a constructor, a function or a judgment by its name and a topic. *)

Module Table.
  Variant topic := 
    | Views | Renames | Freshness | Nodes | Injects | Substitutes_in (sort : nat) | Unfolds | Computes | Carries
    | Inducts | Inverts | Inverts_at (sort : nat).

  Variant Entry {T} (about : topic) (head : T) : Prop := entry (P : Prop) (lemma : P).
  Arguments entry {T} about head {P}.
  Existing Class Entry.

  (** An induction hypothesis, which counts as an entry. *)
  Definition assumed {T} (about : topic) (head : T) (P : Prop) := P.

  Ltac head_of e := lazymatch e with ?f _ => head_of f | _ => e end.

  Ltac lemma_on about e :=
    let head := head_of e in
    match goal with
    | IH : assumed about ?other ?P |- _ =>
        let own := head_of other in let _ := match goal with _ => constr_eq own head end in constr:(IH : P)
    | _ => lazymatch constr:(_ : Entry about head) with entry _ _ ?lemma => lemma end
    end.
End Table.
Import Table.

(** [Alpha.v] adds what it proves of the shapes of patterns. *)
Lemma length_append {A} (l m : list A) : length (l ++ m) = length l + length m.
Proof. induction l; simpl; auto. Qed.

Lemma nodes_length {s} (xs : list (name s)) : nodes (length xs) = nodes xs.
Proof. induction xs as [| x xs IH]; [reflexivity | exact (f_equal S IH)]. Qed.

#[export] Hint Rewrite @length_append @nodes_length : shapes.

#[export] Hint Extern 0 (Entry Freshness (@pair)) => exact (entry _ _ (@fresh_pair)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Freshness (@nil)) => exact (entry _ _ (@fresh_nil)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Freshness (@cons)) => exact (entry _ _ (@fresh_cons)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Freshness (@app)) => exact (entry _ _ (@fresh_app)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Freshness (@None)) => exact (entry _ _ (@fresh_None)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Freshness (@Some)) => exact (entry _ _ (@fresh_Some)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Freshness (@bind)) => exact (entry _ _ (@fresh_bind)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Freshness (@support)) => exact (entry _ _ (@fresh_support)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Nodes (@pair)) => exact (entry _ _ (@nodes_pair)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Nodes (@cons)) => exact (entry _ _ (@nodes_cons)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Nodes (@Some)) => exact (entry _ _ (@nodes_Some)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Nodes (@bind)) => exact (entry _ _ (@nodes_bind)) : typeclass_instances.
#[export] Hint Extern 0 (Entry Nodes S) => exact (entry _ _ (fun n => eq_refl : nodes (S n) = S (nodes n))) : typeclass_instances.

(** * Proving freshness *)

Module Fresh.
  Lemma from_new {s} (x : name s) taken : new_name x taken # taken.
  Proof. apply fresh_names, new_name_new. Qed.

  Lemma symmetric {s} (x y : name s) : x # y -> y # x.
  Proof. rewrite !fresh_name. congruence. Qed.

  Lemma itself {s} (x : name s) : x # x -> False.
  Proof. now rewrite fresh_name. Qed.

  Lemma member {s A} `{Action A} (x : name s) (a : A) l : In a l -> x # l -> x # a.
  Proof. rewrite fresh_list. auto. Qed.

  Lemma among {s A} `{Action A} (x : name s) xs (a : A) : In x xs -> all_fresh xs a -> x # a.
  Proof. rewrite all_fresh_spec. intros ? [_ new]. auto. Qed.

  Lemma weakened {s A B} `{Action A} `{Action B} (xs : list (name s)) (a : A) (b : B) :
    all_fresh xs a -> (forall x, In x xs -> x # b) -> all_fresh xs b.
  Proof. rewrite !all_fresh_spec. tauto. Qed.

  Lemma mapped {s A B} `{Action B} (x : name s) (h : A -> B) l : (forall a, In a l -> x # h a) -> x # map h l.
  Proof. intros all. apply fresh_list. intros b (a & <- & ?)%in_map_iff. auto. Qed.

  Lemma filtered {s A} `{Action A} (x : name s) (p : A -> bool) l : x # l -> x # filter p l.
  Proof. rewrite !fresh_list. intros all a []%filter_In. auto. Qed.

  Lemma removed {s} (x y : name s) l : (x # y -> x # l) -> x # list_remove y l.
  Proof.
    rewrite fresh_name, !fresh_names. unfold list_remove. rewrite filter_In, negb_true_iff, eqb_neq. intuition congruence.
  Qed.

  Lemma in_set {s A} `{Countable A} `{Action A} (x : name s) (l : list A) : x # l -> x # set_of l.
  Proof. intros new free. apply new. now apply (support_members _ _ s (set_of_members l)). Qed.

  Lemma set_removed {s} (x y : name s) (names : fset (name s)) : (x # y -> x # names) -> x # set_remove y names.
  Proof. intros. now apply in_set, removed. Qed.

  Section Sorts.
    Context {s t : nat} {A} `{Action A} (other : Nat.eqb s t = false) (x : name t) (a : A).

    Lemma other_outer n : x # Scope s n a <-> x # a.
    Proof. unfold is_fresh. now rewrite (support_other_Scope other). Qed.

    Lemma other_inner k n : x # Scope t k (Scope s n a) <-> x # Scope t k a.
    Proof. unfold is_fresh. now rewrite support_Scope, (support_other_Scope other), support_Scope. Qed.

    Lemma other_opened {lawful : Lawful A} k (ys : list (name s)) :
      all_fresh ys (Scope s (length ys) a) -> x # Scope t k a -> x # Scope t k (open ys a).
    Proof. unfold is_fresh. rewrite !support_Scope. intros new gone ?%(support_other_open other); auto. Qed.

    Lemma other_open {lawful : Lawful A} (ys : list (name s)) : all_fresh ys (Scope s (length ys) a) -> x # a -> x # open ys a.
    Proof. intros new gone ?%(support_other_open other); auto. Qed.
  End Sorts.

  Lemma beneath {t A} `{Action A} (x : name t) s n (a : A) : x # Scope s n a <-> lifting s n t x # a.
  Proof. unfold is_fresh. now rewrite support_Scope. Qed.

  Lemma resized {s A} `{Action A} (x : name s) t m n (a : A) : x # Scope t m a -> m = n -> x # Scope t n a.
  Proof. now intros ? <-. Qed.

  (** Shows that two counts of bound names are equal. *)
  Ltac same_count := cbn [length]; autorewrite with shapes; lia.

  (** Works out the skeleton and the names of a pattern that was filled with a list of new names. *)
  Ltac filled :=
    lazymatch goal with _ : length ?xs = _, _ : all_fresh ?xs _ |- _ =>
      autorewrite with shapes; repeat rewrite slice_all by same_count end.

  (** Replaces the goal [x # e] with what [lemma] says it is equivalent to, or follows from. *)
  Ltac reduce_by lemma x e :=
    first [ let E := fresh in eassert (E : x # e <-> _) by (simple eapply lemma; exact _); refine (proj2 E _); clear E
          | simple eapply lemma ].

  (** This consequence of a membership has been drawn. *)
  Variant Noted {X A L} (x : X) (a : A) (l : L) : Prop := noted.

  (** In the context while a proof opens a written constructor again, and so needs its nameless form. *)
  Variant Reopening : Prop := reopening.

  Ltac nameless_too x e H :=
    try lazymatch goal with _ : Reopening |- _ =>
      let h := head_of e in is_const h; let _ := lemma_on Views e in let raw := eval hnf in e in pose proof (H : x # raw) end.

  Ltac different s x := lazymatch type of x with name ?t => constr:(eq_refl : Nat.eqb s t = false) end.

  (** Takes the hypotheses on freshness apart. *)
  Ltac take_apart :=
    repeat match goal with
    | H : _ /\ _ |- _ => destruct H
    | H : ?x # ?x |- _ => destruct (itself x H)
    | H : ?x # Scope ?s ?n ?a |- _ => let other := different s x in apply (proj1 (other_outer other x a n)) in H
    | H : ?x # Scope _ ?k (Scope ?s ?n ?a) |- _ => let other := different s x in apply (proj1 (other_inner other x a k n)) in H
    | H : ?x # Scope ?s ?n ?a |- _ =>
        lazymatch x with lifting _ _ _ _ => idtac | _ => let h := head_of a in is_constructor h end;
        lazymatch goal with _ : Noted x a s |- _ => fail | _ => idtac end;
        pose proof (proj1 (beneath x s n a) H); pose proof (noted x a s)
    | H : ?x # ?e |- _ =>
        let lemma := lemma_on Freshness e in let E := fresh in
        eassert (E : x # e <-> _) by (simple eapply lemma; exact _); nameless_too x e H;
        generalize (proj1 E H); clear E H; intros H
    | H : @eq (name _) ?x ?y -> False |- _ => apply (proj2 (fresh_name x y)) in H
    | H : ~ @eq (name _) ?x ?y |- _ => apply (proj2 (fresh_name x y)) in H
    | H : ~ @In (name _) ?x ?l |- _ => apply (proj2 (fresh_names x l)) in H
    | H : @eqb (name _) _ ?x ?y = false |- _ => apply (proj1 (eqb_neq x y)) in H
    | H : list_mem ?x (support _ ?a) = false |- _ => apply (proj1 (fresh_mem x a)) in H
    | H : all_fresh (_ :: _) _ |- _ => destruct H as (? & ? & ?)
    | H : all_fresh ?xs ?a, M : In ?x ?xs |- _ =>
        lazymatch goal with _ : Noted x a xs |- _ => fail | _ => idtac end;
        pose proof (among x xs a M H); pose proof (noted x a xs)
    | H : ?x # ?l, M : In ?a ?l |- _ =>
        lazymatch goal with _ : Noted x a l |- _ => fail | _ => idtac end;
        pose proof (member x a l M H); pose proof (noted x a l)
    | H : ?x # ?y -> _ |- _ => let N := fresh in assert (N : x # y) by outside; specialize (H N); clear N
    end
  with outside :=
    lazymatch goal with
    | |- _ # [] => apply fresh_nil, I
    | |- _ # _ :: _ => apply fresh_cons; split; outside
    | |- _ # _ ++ _ => apply fresh_app; split; outside
    | |- _ => first [assumption | apply symmetric; assumption | exact (fresh_lacking _ _)]
    end.

  (** Shows [x # e] because [e] commutes with renaming. It is given its meaning below. *)
  Ltac by_equivariance := fail.

  Ltac prove :=
    lazymatch goal with
    | |- True => exact I
    | |- _ /\ _ => split; prove
    | |- ~ @eq (name _) _ _ => apply fresh_name; prove
    | |- ~ @In (name _) _ _ => apply fresh_names; prove
    | |- list_mem _ _ = false => apply not_true_iff_false; rewrite list_mem_In; prove
    | |- ~ _ => intro; take_apart; fail
    | |- forall _, _ => intro; take_apart; prove
    | |- Forall _ _ => apply Forall_forall; prove
    | |- all_fresh [] _ => exact I
    | |- all_fresh (_ :: _) _ => refine (conj _ (conj _ _)); prove
    | |- all_fresh ?xs _ => match goal with H : all_fresh xs _ |- _ => apply (weakened xs _ _ H) end; prove
    | |- ?x # ?e =>
        first [ match goal with H : x # ?same |- _ => constr_eq same e; exact H end
              | match goal with H : e # x |- _ => exact (symmetric _ _ H) end
              | exact (fresh_lacking x e)
              | by_form x e
              | lazymatch x with Named _ _ => apply fresh_mem; reflexivity end ]
    | |- _ => exact _
    end
  with by_form x e :=
    lazymatch e with
    | let y := new_name ?stem ?taken in @?body y =>
        change (x # body (new_name stem taken)); generalize (new_name stem taken), (from_new stem taken); cbv beta; prove
    | let ys := new_names ?stem ?count ?taken in @?body ys =>
        change (x # body (new_names stem count taken));
        generalize (new_names stem count taken), (new_names_spec stem count taken); cbv beta; intros ? []; prove
    | let y := ?value in @?body y => change (x # body value); cbv beta; prove
    | match ?subject with _ => _ end =>
        try (assert (x # subject) by prove); destruct subject; take_apart; prove
    | Scope ?s ?n ?a =>
        first [ match goal with H : x # Scope s ?m a |- _ => apply (resized x s m n a H); same_count end
              | refine (proj2 (other_outer (s := s) _ x a n) _); [reflexivity | prove]
              | lazymatch a with
                | Scope ?t ?m ?b => refine (proj2 (other_inner (s := t) _ x b n m) _); [reflexivity | prove]
                | open ?ys ?b => refine (other_opened _ x b n ys _ _); [reflexivity | prove ..]
                | close ?ys ?b =>
                    first [ change (x # bind ys b)
                          | lazymatch b with close ?zs ?c => rewrite (fun other => close_commute other ys zs c) by reflexivity;
                              change (x # bind zs (close ys c)) end ];
                    prove
                end
              | refine (proj2 (beneath x s n a) _); first [assumption | prove] ]
    | subst ?a ?sigma =>
        first [ lazymatch sigma with [(?y, ?v)] => refine (fresh_subst_one x a y v _ _); prove end
              | refine (fresh_subst x a sigma _ _); prove
              | refine (fresh_subst_all x a sigma _ _); cbn [map fst snd]; prove ]
    | rename (swap ?y ?z) ?a =>
        apply (fresh_swap x y z a);
        first [rewrite swap_left | rewrite swap_right | rewrite (swap_fresh y z x) by prove]; prove
    | open ?ys ?a => first [refine (other_open _ x a ys _ _); [reflexivity | prove ..] | refine (fresh_open x ys a _ _ _); prove]
    | map _ _ => apply mapped; prove
    | filter _ _ => apply filtered; prove
    | @list_remove (name _) _ _ _ => first [apply removed | apply filtered]; prove
    | set_of _ => apply in_set; prove
    | set_elements ?members => change (x # members); prove
    | map_entries ?entries => change (x # entries); prove
    | _ =>
        first [ lazymatch e with set_remove _ _ => apply set_removed; prove end
              | let lemma := lemma_on Freshness e in reduce_by lemma x e; try filled; prove
              | is_var e; match goal with
                  | E : ?whole = ?part |- _ =>
                      lazymatch part with context [e] => revert E end;
                      let F := fresh in assert (F : x # whole) by prove; intros E; rewrite E in F; clear E; take_apart; prove
                  | M : In e ?l |- _ => apply (member x e l M); clear M; prove
                  end
              | tryif (let _ := lemma_on Freshness e in idtac) then fail else by_equivariance; prove ]
    end.
End Fresh.

(** Proves [x # a], [x <> y] and conjunctions of those, from the hypotheses of those forms. *)
Ltac freshness := solve [Fresh.take_apart; Fresh.prove].
