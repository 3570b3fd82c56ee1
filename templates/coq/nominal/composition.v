(** ** Two substitutions

    Two ways to substitute twice, for sorts that may differ, agree on every value if they agree on
    the variables. That substitutions compose and that they commute both follow. *)

Section Squares.
  Context {s V t W} `{Variable_of s V} `{Variable_of t W}.

  Definition square {A} `{Substitution s V A} `{Substitution t W A}
      (sigma : list (name s * V)) (tau tau' : list (name t * W)) (sigma' : list (name s * V)) (a : A) :=
    subst (subst a sigma) tau = subst (subst a tau') sigma'.

  Context `{Substitution s V V} `{Substitution s V W} `{Substitution t W V} `{Substitution t W W}.

  Definition square_at {A} `{Substitution s V A} `{Substitution t W A} (a : A) := forall sigma tau tau' sigma',
    (forall x : name s, square sigma tau tau' sigma' (var x : V)) ->
    (forall y : name t, square sigma tau tau' sigma' (var y : W)) -> square sigma tau tau' sigma' a.
End Squares.
Arguments square_at s V t W {_ _ _ _ _ _ A _ _}.

Class Squares s V t W A `{Variable_of s V} `{Variable_of t W}
    {VV : Substitution s V V} {VW : Substitution s V W} {WV : Substitution t W V} {WW : Substitution t W W}
    `{Action A} {VA : Substitution s V A} {WA : Substitution t W A} (n : nat) : Prop :=
  squares : forall a : A, nodes a < n -> square_at s V t W a.
Notation Commutes s V t W A := (forall n, Squares s V t W A n).

Section TwoSorts.
  Context {s V t W} `{Action V} `{Action W} `{Variable_of s V} `{Variable_of t W}.
  Context {VV : Substitution s V V} {VW : Substitution s V W} {WV : Substitution t W V} {WW : Substitution t W W}.

  Lemma first_variable_square (x : name s) : square_at s V t W (var x : V).
  Proof. now intros ? ? ? ? first _. Qed.

  Lemma second_variable_square (y : name t) : square_at s V t W (var y : W).
  Proof. now intros ? ? ? ? _ second. Qed.

  Lemma inert_squares {A} `{Action A} n : Squares s V t W A (VA := no_substitution) (WA := no_substitution) n.
  Proof. easy. Qed.

  Section Parts.
    Context {A B} `{Action A} `{Action B}.
    Context {VA : Substitution s V A} {WA : Substitution t W A} {VB : Substitution s V B} {WB : Substitution t W B}.

    Lemma squares_by {c : B -> A} {ok} (view : View c ok) (first : Subst_view s V c ok) (second : Subst_view t W c ok)
        b (consistent : ok b) n :
      Squares s V t W B n -> nodes (c b) < S n -> square_at s V t W (c b).
    Proof.
      intros all part%(view_smaller view b consistent)%all ? ? ? ? X Y. destruct first as [C L], second as [D M].
      unfold square. rewrite C, !D, C by auto. f_equal. now apply part.
    Qed.

    #[export] Instance pair_squares n : Squares s V t W A n -> Squares s V t W B n -> Squares s V t W (A * B) n.
    Proof.
      intros first second [a b] [left right]%(below_pair first second) ? ? ? ? X Y.
      exact (f_equal2 pair (left _ _ _ _ X Y) (right _ _ _ _ X Y)).
    Qed.

    #[export] Instance option_squares n : Squares s V t W A n -> Squares s V t W (option A) n.
    Proof. intros all [a |] small ? ? ? ? X Y; [exact (f_equal Some (below_option all a small _ _ _ _ X Y)) | reflexivity]. Qed.

    #[export] Instance list_squares n : Squares s V t W A n -> Squares s V t W (list A) n.
    Proof.
      intros all l each%(below_list all) ? ? ? ? X Y. induction each as [| a l head _ tail]; [reflexivity |].
      exact (f_equal2 cons (head _ _ _ _ X Y) tail).
    Qed.

    Lemma collection_squares {C} {members : C -> list A} {build} (collection : Collection members build) {all : Commutes s V t W A} :
      (forall sigma : list (name s * V), keeps members build (fun a => subst a sigma)) ->
      (forall tau : list (name t * W), keeps members build (fun a => subst a tau)) ->
      forall c, @square_at s V t W _ _ _ _ _ _ C (collection_substitution members build) (collection_substitution members build) c.
    Proof.
      intros first second c ? ? ? ? X Y.
      refine (same_collection collection _ _ _ _ _ _ (list_squares _ (all _) (members c) (le_n _) _ _ _ _ X Y)).
      - now apply second, first.
      - now apply first, second.
    Qed.
  End Parts.

  #[export] Instance set_squares {A} `{Countable A} `{Action A} {VA : Substitution s V A} {WA : Substitution t W A}
    {all : Commutes s V t W A} n : Squares s V t W (fset A) n.
  Proof. intros c _. apply (collection_squares set_collection); intros; apply set_keeps. Qed.

  #[export] Instance map_squares {K A} `{Countable K} `{Action K} `{Action A} `{Inert s V K} `{Inert t W K}
      {VA : Substitution s V A} {WA : Substitution t W A} {keys : Commutes s V t W K} {values : Commutes s V t W A} n :
    Squares s V t W (fmap K A) n.
  Proof. intros c _. apply (collection_squares map_collection map_keeps_substituted map_keeps_substituted). Qed.

  Context {lawful_V : Lawful V} {lawful_W : Lawful W} {laws_V : Variable_laws s V} {laws_W : Variable_laws t W}.
  Context {all_VV : Substitutes s V V} {all_VW : Substitutes s V W} {all_WV : Substitutes t W V} {all_WW : Substitutes t W W}.

  Lemma square_lifted {r U} `{Action U} `{Variable_of r U} {UU : Substitution r U U} {VU : Substitution s V U} {WU : Substitution t W U}
      {lawful : Lawful U} {laws_U : Variable_laws r U} {all_V : Substitutes s V U} {all_W : Substitutes t W U}
      u n (sigma sigma' : list (name s * V)) (tau tau' : list (name t * W)) :
    (forall x : name r, square sigma tau tau' sigma' (var x : U)) -> forall x : name r,
    square (rename (lifting u n) sigma) (rename (lifting u n) tau) (rename (lifting u n) tau') (rename (lifting u n) sigma') (var x : U).
  Proof.
    intros outside x. unfold square. outer_or_bound u n r x.
    - change (lifting u n r outer) with (rename (lifting u n) outer). rewrite <- rename_var, <- !(rename_subst (lifting u n)).
      f_equal. apply outside.
    - assert (all_bound : forall q z, In z (support q (var x : U)) -> forall y, z <> lifting u n q y).
      { intros q z. rewrite support_var. destruct (Nat.eq_dec r q) as [<- | other]; [| now rewrite support_other].
        rewrite support_same. now intros [<- | []]. }
      now repeat rewrite (subst_bound u n (var x : U)) by apply all_bound.
  Qed.

  Context {A} `{Action A} {VA : Substitution s V A} {WA : Substitution t W A}.

  #[export] Instance scope_squares u n : Squares s V t W A n -> Squares s V t W (scope u A) n.
  Proof. intros all [k a] small ? ? ? ? X Y. apply (f_equal (Scope u k)), (all a small); now apply square_lifted. Qed.

  (** The entries of [sigma], with [tau] applied to their terms. *)
  Definition subst_entries (sigma : list (name s * V)) (tau : list (name t * W)) :=
    map (fun entry => (fst entry, subst (snd entry) tau)) sigma.

  Lemma lookup_subst_entries sigma tau x :
    list_lookup x (subst_entries sigma tau) = option_map (fun v => subst v tau) (list_lookup x sigma).
  Proof. induction sigma as [| [y v] sigma IH]; simpl; [easy |]. now destruct (x == y). Qed.
End TwoSorts.

#[export] Hint Extern 9 (Squares _ _ _ _ _ _) => exact (inert_squares _) : typeclass_instances.

Section SameSort.
  Context {s V A} `{Action V} `{Action A} `{Variable_of s V} {VV : Substitution s V V} {VA : Substitution s V A}.
  Context {lawful_V : Lawful V} {lawful : Lawful A} {laws_V : Variable_laws s V}.
  Context {all_V : Substitutes s V V} {all : Substitutes s V A} {twice : Commutes s V s V A}.
  Implicit Types (a : A) (sigma tau : list (name s * V)) (x y z : name s) (u v : V).

  Lemma subst_square a sigma tau tau' sigma' :
    (forall x, subst (image sigma x) tau = subst (image tau' x) sigma') -> subst (subst a sigma) tau = subst (subst a tau') sigma'.
  Proof. intros same. apply (twice _ a (le_n _)); intros x; unfold square; rewrite !subst_var; apply same. Qed.

  Lemma subst_then a sigma tau rho : (forall x, subst (image sigma x) tau = image rho x) -> subst (subst a sigma) tau = subst a rho.
  Proof. intros same. rewrite (subst_square a sigma tau rho []); [apply subst_empty | intros; now rewrite subst_empty]. Qed.

  Lemma subst_ext a sigma tau : (forall x, image sigma x = image tau x) -> subst a sigma = subst a tau.
  Proof. intros same. rewrite <- (subst_then a sigma [] tau), subst_empty; [reflexivity | intros; now rewrite subst_empty]. Qed.

  Theorem subst_compose a sigma tau : subst (subst a sigma) tau = subst a (subst_entries sigma tau ++ tau).
  Proof.
    apply subst_then. intros x. induction sigma as [| [y v] sigma IH]; [apply subst_var |]. simpl.
    destruct (eqb_spec x y) as [-> | other]; [now rewrite !image_here | now rewrite !image_later].
  Qed.

  (** A substitution beneath a binder, and then one for the bound name. *)
  Theorem subst_extend a sigma x v : x # sigma -> subst (subst a sigma) [(x, v)] = subst a ((x, v) :: sigma).
  Proof.
    intros new. apply subst_then. intros y. destruct (eqb_spec y x) as [-> | other].
    - now rewrite image_outside, subst_var, !image_here by now apply fresh_names, fresh_keys.
    - rewrite image_later by assumption. apply subst_fresh. rewrite <- subst_var. apply fresh_subst; [| assumption].
      unfold is_fresh. rewrite support_var. now apply fresh_name, not_eq_sym.
  Qed.

  Theorem subst_through a x u tau : x # tau -> subst (subst a [(x, u)]) tau = subst (subst a tau) [(x, subst u tau)].
  Proof. intros new. now rewrite (subst_extend a tau), subst_compose. Qed.

  (** The substitution lemma. *)
  Theorem subst_commute a x u y v : x <> y -> x # v ->
    subst (subst a [(x, u)]) [(y, v)] = subst (subst a [(y, v)]) [(x, subst u [(y, v)])].
  Proof. intros. apply subst_through. now rewrite fresh_cons, fresh_pair, fresh_nil, fresh_name. Qed.

  Context {only : Only_variables s V A}.

  Theorem subst_swap a x z v : (z # x -> z # a) -> subst (rename (swap x z) a) [(z, v)] = subst a [(x, v)].
  Proof.
    rewrite fresh_name. intros new. destruct (eqb_spec z x) as [-> | other]; [now rewrite swap_same |].
    rewrite <- subst_as_swap, subst_compose by auto. simpl. rewrite subst_var, image_here.
    symmetry. rewrite <- (subst_fresh a z (var x)) at 1 by auto. apply subst_then. intros y.
    destruct (eqb_spec y z) as [-> | Yz]; [now rewrite image_here, subst_var, image_here, image_later, image_here |].
    rewrite image_later, image_nil, subst_var by assumption.
    destruct (eqb_spec y x) as [-> | Yx]; [now rewrite !image_here | now rewrite !image_later].
  Qed.

  (** The free names of a substitution. *)
  Theorem fresh_subst_iff {t} (y : name t) a x v : y # subst a [(x, v)] <-> (y # x -> y # a) /\ (x # a \/ y # v).
  Proof.
    split.
    - intros new. split; [intros outside | now apply fresh_arrival].
      apply (fresh_before_subst y a [(x, v)]); [simpl; now rewrite fresh_cons, fresh_nil | assumption].
    - intros [outside [absent | new]].
      + rewrite subst_fresh by assumption. destruct (fresh_dec y x) as [| member]; [auto |].
        destruct (Nat.eq_dec s t) as [<- | other]; [| now rewrite support_other in member].
        rewrite support_same in member. now destruct member as [<- | []].
      + apply (fresh_result y (bind [x] a, v)); [| rewrite fresh_pair, fresh_bind, fresh_cons; tauto].
        intros f F. rewrite rename_pair, rename_bind, rename_subst, !rename_cons, rename_pair by exact _.
        intros [[-> free]%eq_sym%bind_equal ->]%pair_equal_spec. now apply subst_swap.
  Qed.

  Theorem fresh_subst_all {t} (y : name t) a sigma : y # map snd sigma -> (y # map fst sigma -> y # a) -> y # subst a sigma.
  Proof.
    intros values outside. destruct (fresh_dec y (map fst sigma)) as [keys | (x & key & member)%support_list].
    { apply fresh_subst; [auto |]. apply fresh_list. intros [x v] entry. apply fresh_pair.
      exact (conj (proj1 (fresh_list y _) keys x (in_map fst _ _ entry)) (proj1 (fresh_list y _) values v (in_map snd _ _ entry))). }
    destruct (Nat.eq_dec s t) as [<- | other]; [| now rewrite support_other in member].
    rewrite support_same in member. destruct member as [-> | []]. clear outside.
    apply (fresh_by_swapping (a, map snd sigma)). intros z [Za Zs]%fresh_pair.
    assert (kept : forall w, w = y \/ w <> y /\ w <> z -> rename (swap y z) (image sigma w) = image sigma w).
    { intros w which. unfold image. destruct (list_lookup w sigma) as [v |] eqn:E.
      - apply lookup_In, (in_map snd) in E. exact (swap_fresh y z v (proj1 (fresh_list y _) values v E) (proj1 (fresh_list z _) Zs v E)).
      - destruct which as [-> | []]; [now apply lookup_None in E |]. now rewrite rename_var, swap_fresh by (apply fresh_name; auto). }
    rewrite (rename_subst (swap y z)), <- (subst_as_swap a) by assumption. rewrite <- (subst_fresh a z (var y) Za) at 2.
    assert (moved : image (rename (swap y z) sigma) z = image sigma y) by now rewrite <- kept, (rename_image (swap y z)), swap_left by auto.
    apply subst_square. intros w. destruct (eqb_spec w y) as [-> | Wy], (eqb_spec y z) as [<- | Yz];
      rewrite ?image_here, ?(image_later z y), ?(image_later y w), ?image_nil, ?subst_var by assumption; try assumption.
    - now rewrite swap_same.
    - destruct (eqb_spec w z) as [-> | Wz]; [now rewrite image_here, subst_var |].
      now rewrite image_later, image_nil, subst_var, <- kept, (rename_image (swap y z)), (swap_fresh y z w) by (rewrite ?fresh_name; auto).
  Qed.

  Lemma fresh_subst_one {t} (y : name t) a x v : (y # x -> y # a) -> y # v -> y # subst a [(x, v)].
  Proof. rewrite fresh_subst_iff. tauto. Qed.
End SameSort.

(** The substitution lemma for two sorts of variable. *)
Section OtherSort.
  Context {s V t W A} `{Action V} `{Action W} `{Action A} `{Variable_of s V} `{Variable_of t W}.
  Context {VV : Substitution s V V} {VW : Substitution s V W} {WV : Substitution t W V} {WW : Substitution t W W}.
  Context {VA : Substitution s V A} {WA : Substitution t W A}.
  Context {lawful_V : Lawful V} {lawful_W : Lawful W} {laws_V : Variable_laws s V} {laws_W : Variable_laws t W}.
  Context {all_VW : Substitutes s V W} {all_WV : Substitutes t W V} {all_WW : Substitutes t W W} {twice : Commutes s V t W A}.

  Theorem subst_through_sorts (a : A) (x : name s) (u : V) (tau : list (name t * W)) : s <> t -> x # tau ->
    subst (subst a [(x, u)]) tau = subst (subst a tau) [(x, subst u tau)].
  Proof.
    intros other new. apply (twice _ a (le_n _)); intros y; unfold square.
    - assert (same : subst (var y : V) tau = var y).
      { apply subst_untouched. intros z. now rewrite support_var, support_other. }
      rewrite same, !subst_var. destruct (eqb_spec y x) as [-> |]; [now rewrite !image_here | now rewrite !image_later].
    - assert (X : x # (var y : W)) by (unfold is_fresh; now rewrite support_var, support_other by auto).
      now rewrite (subst_fresh (var y : W) x u X), (subst_fresh _ x _ (fresh_subst x (var y : W) tau X new)).
  Qed.

  Theorem subst_commute_sorts (a : A) (x : name s) (u : V) (y : name t) (v : W) : s <> t -> x # v ->
    subst (subst a [(x, u)]) [(y, v)] = subst (subst a [(y, v)]) [(x, subst u [(y, v)])].
  Proof.
    intros other new. apply subst_through_sorts; [assumption |]. rewrite fresh_cons, fresh_pair, fresh_nil. repeat split; [| assumption].
    unfold is_fresh. now rewrite support_other by auto.
  Qed.
End OtherSort.
