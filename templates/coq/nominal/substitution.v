(** * Substitution *)

(** [var] is the [#[variable]] constructor for the names of sort [s]. *)
Class Variable_of s (V : Type) := { var : name s -> V }.

(** [subst a sigma] puts the terms in [sigma] for the free variables of [a], all at once. *)
Class Substitution s (V A : Type) := { subst : A -> list (name s * V) -> A }.
#[export] Hint Mode Substitution - - ! : typeclass_instances.
Arguments subst : simpl never.

(** What [sigma] puts for the variable [x]. *)
Definition image {s V} `{Variable_of s V} (sigma : list (name s * V)) (x : name s) :=
  match list_lookup x sigma with Some v => v | None => var x end.

(** For a type that holds no variables of this sort. *)
#[export] Instance no_substitution {s V A} : Substitution s V A | 100 := { subst a _ := a }.

Section Instances.
  Context {s : nat} {V A B : Type} {on_A : Substitution s V A} {on_B : Substitution s V B}.

  #[export] Instance list_substitution : Substitution s V (list A) := { subst l sigma := map (fun a => subst a sigma) l }.

  #[export] Instance option_substitution : Substitution s V (option A) :=
    { subst o sigma := option_map (fun a => subst a sigma) o }.

  #[export] Instance pair_substitution : Substitution s V (A * B) :=
    { subst p sigma := pair_map (fun a => subst a sigma) (fun b => subst b sigma) p }.

  #[export] Instance scope_substitution {t} `{Action V} : Substitution s V (scope t A) :=
    { subst (z : scope t A) sigma := let (n, a) := z in Scope t n (subst a (rename (lifting t n) sigma)) }.
End Instances.

Definition collection_substitution {s V C A} `{Substitution s V A} (members : C -> list A) (build : list A -> C) :
  Substitution s V C := {| subst c sigma := build (subst (members c) sigma) |}.

#[export] Instance set_substitution {s V A} `{Countable A} `{Substitution s V A} : Substitution s V (fset A) :=
  collection_substitution set_elements set_of.

#[export] Instance map_substitution {s V K A} `{Countable K} `{Substitution s V K} `{Substitution s V A} : Substitution s V (fmap K A) :=
  collection_substitution map_entries map_of.

#[export] Typeclasses Opaque no_substitution list_substitution option_substitution pair_substitution scope_substitution
  set_substitution map_substitution.

Section Shapes.
  Context {s : nat} {V A B : Type} {on_A : Substitution s V A} {on_B : Substitution s V B} (sigma : list (name s * V)).
  Implicit Types (a : A) (b : B) (l : list A).

  Lemma subst_nil : subst (@nil A) sigma = []. Proof. reflexivity. Qed.
  Lemma subst_cons a l : subst (a :: l) sigma = subst a sigma :: subst l sigma. Proof. reflexivity. Qed.
  Lemma subst_app l l' : subst (l ++ l') sigma = subst l sigma ++ subst l' sigma. Proof. apply map_app. Qed.
  Lemma subst_None : subst (@None A) sigma = None. Proof. reflexivity. Qed.
  Lemma subst_Some a : subst (Some a) sigma = Some (subst a sigma). Proof. reflexivity. Qed.
  Lemma subst_pair a b : subst (a, b) sigma = (subst a sigma, subst b sigma). Proof. reflexivity. Qed.

  Lemma subst_Scope `{Action V} t n a : subst (Scope t n a) sigma = Scope t n (subst a (rename (lifting t n) sigma)).
  Proof. reflexivity. Qed.

  Lemma subst_length l : length (subst l sigma) = length l.
  Proof. induction l as [| a l IH]; [reflexivity | exact (f_equal S IH)]. Qed.
End Shapes.

(** Substitution changes no value of the type. *)
Class Inert s V A `{Substitution s V A} : Prop := subst_inert : forall (a : A) (sigma : list (name s * V)), subst a sigma = a.

#[export] Instance no_substitution_inert s V A : @Inert s V A no_substitution.
Proof. easy. Qed.

Section Inert.
  Context {s : nat} {V A B : Type} {on_A : Substitution s V A} {on_B : Substitution s V B} {first : Inert s V A} {second : Inert s V B}.

  #[export] Instance list_inert : Inert s V (list A).
  Proof. intros l sigma. induction l as [| a l IH]; [easy |]. now rewrite subst_cons, IH, first. Qed.

  #[export] Instance option_inert : Inert s V (option A).
  Proof. intros [a |] sigma; [now rewrite subst_Some, first | easy]. Qed.

  #[export] Instance pair_inert : Inert s V (A * B).
  Proof. intros [a b] sigma. now rewrite subst_pair, first, second. Qed.

  #[export] Instance scope_inert {t} `{Action V} : Inert s V (scope t A).
  Proof. intros [n a] sigma. now rewrite subst_Scope, first. Qed.

  Lemma collection_inert {C} {members : C -> list A} {build} :
    Collection members build -> @Inert s V C (collection_substitution members build).
  Proof. intros collection c sigma. rewrite <- (build_members _ _ collection c) at 2. apply (f_equal build), list_inert. Qed.
End Inert.

#[export] Instance set_inert {s V A} `{Countable A} `{Inert s V A} : Inert s V (fset A).
Proof. exact (collection_inert set_collection). Qed.

#[export] Instance map_inert {s V K A} `{Countable K} `{Inert s V K} `{Inert s V A} : Inert s V (fmap K A).
Proof. exact (collection_inert map_collection). Qed.

Lemma map_keeps_substituted {s V K A} `{Countable K} `{keys : Inert s V K} `{Substitution s V A} (sigma : list (name s * V)) :
  keeps (@map_entries K A _) map_of (fun entry => subst entry sigma).
Proof. apply map_keeps. intros [] []. rewrite !subst_pair. simpl. now rewrite !keys. Qed.

(** What holds by definition of a variable. *)
Class Variable_laws s V `{Action V} `{Variable_of s V} `{Substitution s V V} : Prop := {
  rename_var : forall f (x : name s), rename f (var x : V) = var (rename f x);
  support_var : forall t (x : name s), support t (var x : V) = support t x;
  subst_var : forall (x : name s) sigma, subst (var x : V) sigma = image sigma x;
}.

(** [c] commutes with substitution. *)
Record Subst_view s V {A B} `{Substitution s V A} `{Substitution s V B} (c : B -> A) (ok : B -> Prop) : Prop := {
  view_subst : forall b, ok b -> forall sigma : list (name s * V), subst (c b) sigma = c (subst b sigma);
  view_subst_ok : forall b, ok b -> forall sigma : list (name s * V), ok (subst b sigma);
}.

(** ** One substitution *)

Section OneSort.
  Context {s V} {action : Action V} {variable : Variable_of s V}.
  Implicit Types (sigma : list (name s * V)) (x : name s).

  Record subst_at {A} `{Action A} `{Substitution s V A} (a : A) : Prop := {
    renamed_at : forall f sigma, Injective f -> rename f (subst a sigma) = subst (rename f a) (rename f sigma);
    untouched_at : forall sigma, (forall x, In x (support s a) -> image sigma x = var x) -> subst a sigma = a;
    stays_at : forall sigma t (y : name t), y # map fst sigma -> In y (support t a) -> In y (support t (subst a sigma));
  }.

  Record pure_at {A} `{Action A} `{Substitution s V A} (a : A) : Prop := {
    as_swap_at : forall x z, z # a -> subst a [(x, var z : V)] = rename (swap x z) a;
    arrives_at : forall x (v : V) t y, In x (support s a) -> In y (support t v) -> In y (support t (subst a [(x, v)]));
  }.
End OneSort.
Arguments subst_at s V {_ _ A _ _}.
Arguments pure_at s V {_ _ A _ _}.

Class Subst_laws s V A `{Action V} `{Variable_of s V} `{Action A} `{Substitution s V A} (n : nat) : Prop :=
  subst_laws : forall a : A, nodes a < n -> subst_at s V a.
Notation Substitutes s V A := (forall n, Subst_laws s V A n).

(** Each name of sort [s] in a value of the type is a variable, and not, say, a key. *)
Class Pure s V A `{Action V} `{Variable_of s V} `{Action A} `{Substitution s V A} (n : nat) : Prop :=
  pure : forall a : A, nodes a < n -> pure_at s V a.
Notation Only_variables s V A := (forall n, Pure s V A n).

Section Substituting.
  Context {s V} {action : Action V} {variable : Variable_of s V} {on_V : Substitution s V V}.
  Context {lawful_V : Lawful V} {variable_laws : Variable_laws s V}.
  Implicit Types (sigma : list (name s * V)) (x : name s) (v : V).

  Lemma rename_image f `{Injective f} sigma x : rename f (image sigma x) = image (rename f sigma) (rename f x).
  Proof. unfold image. rewrite <- rename_lookup by assumption. destruct (list_lookup x sigma); [reflexivity | apply rename_var]. Qed.

  Lemma image_here x v sigma : image ((x, v) :: sigma) x = v.
  Proof. unfold image. simpl. now rewrite eqb_refl. Qed.

  Lemma image_later x y v sigma : y <> x -> image ((x, v) :: sigma) y = image sigma y.
  Proof. intros other%eqb_neq. unfold image. simpl. now rewrite other. Qed.

  Lemma image_nil x : image (@nil (name s * V)) x = var x.
  Proof. reflexivity. Qed.

  Lemma image_outside sigma x : ~ In x (map fst sigma) -> image sigma x = var x.
  Proof. intros outside%lookup_None. unfold image. now rewrite outside. Qed.

  Lemma rename_keys f sigma : map fst (rename f sigma) = rename f (map fst sigma).
  Proof. induction sigma as [| [x v] sigma IH]; [reflexivity | exact (f_equal (cons _) IH)]. Qed.

  Lemma fresh_keys {t} (y : name t) sigma : y # sigma -> y # map fst sigma.
  Proof. rewrite !fresh_list. intros new x ([z v] & <- & member%new%fresh_pair)%in_map_iff. apply member. Qed.

  Lemma image_bound t n sigma x : (forall y, x <> lifting t n s y) -> image (rename (lifting t n) sigma) x = var x.
  Proof. intros bound. apply image_outside. rewrite rename_keys. intros (y & E & _)%in_map_iff. now destruct (bound y). Qed.

  Lemma variable_subst_at x : subst_at s V (var x : V).
  Proof.
    split; intros *; rewrite ?rename_var, !subst_var, ?support_var.
    - intros. now apply rename_image.
    - intros same. apply same. rewrite support_same. now left.
    - intros outside member. rewrite image_outside, support_var; [assumption |].
      intros key. exact (proj1 (fresh_list _ _) outside x key member).
  Qed.

  Lemma variable_pure_at x : pure_at s V (var x : V).
  Proof.
    split; intros y *; unfold is_fresh; rewrite subst_var, support_var, support_same; simpl.
    - intros new. rewrite rename_var. destruct (eqb_spec x y) as [-> | other]; [now rewrite image_here, swap_left |].
      rewrite image_later, swap_fresh by (rewrite ?fresh_name; intuition congruence). reflexivity.
    - intros [-> | []]. now rewrite image_here.
  Qed.

  Lemma inert_subst_laws {A} `{Action A} n : @Subst_laws s V A _ _ _ no_substitution n.
  Proof. now split. Qed.

  Lemma lacking_pure {A} `{Action A} `{inert : Inert s V A} {lawful : Lawful A} {lacks : Lacks s A} n : Pure s V A n.
  Proof.
    intros a _. split; intros x *; [intros | now intros ?%fresh_lacking].
    rewrite inert. symmetry. apply swap_fresh; apply fresh_lacking.
  Qed.

  Section Parts.
    Context {A B} `{Action A} `{Action B} {on_A : Substitution s V A} {on_B : Substitution s V B}.

    Lemma subst_laws_by {c : B -> A} {ok} (view : View c ok) (commutes : Subst_view s V c ok) b (consistent : ok b) n :
      Subst_laws s V B n -> nodes (c b) < S n -> subst_at s V (c b).
    Proof.
      intros all [renamed untouched stays]%(view_smaller view b consistent)%all.
      destruct view as [R S _ K _], commutes as [C L].
      split; intros *; rewrite ?C, ?R, ?C, ?S by auto; intros; [f_equal .. |]; auto.
    Qed.

    Lemma pure_by {c : B -> A} {ok} (view : View c ok) (commutes : Subst_view s V c ok) b (consistent : ok b) n :
      Pure s V B n -> nodes (c b) < S n -> pure_at s V (c b).
    Proof.
      intros all [as_swap arrives]%(view_smaller view b consistent)%all. destruct view as [R S _ K _], commutes as [C L].
      split; intros *; unfold is_fresh; rewrite ?C, ?R, ?S by auto; intros; [f_equal |]; eauto.
    Qed.

    Lemma pair_subst_at (a : A) (b : B) : subst_at s V a -> subst_at s V b -> subst_at s V (a, b).
    Proof.
      intros [renamed untouched stays] [renamed' untouched' stays']. split; intros *; rewrite ?rename_pair, !subst_pair.
      - intros. rewrite rename_pair. f_equal; auto.
      - intros same. f_equal; [apply untouched | apply untouched']; intros; apply same, support_pair; auto.
      - rewrite !support_pair. intros ? [|]; auto.
    Qed.

    Lemma pair_pure_at (a : A) (b : B) : pure_at s V a -> pure_at s V b -> pure_at s V (a, b).
    Proof.
      intros [as_swap arrives] [as_swap' arrives']. split; intros *; rewrite ?rename_pair, subst_pair.
      - intros []%fresh_pair. f_equal; auto.
      - rewrite !support_pair. intros [|]; auto.
    Qed.

    #[export] Instance pair_subst_laws n : Subst_laws s V A n -> Subst_laws s V B n -> Subst_laws s V (A * B) n.
    Proof. intros first second [a b] []%(below_pair first second). now apply pair_subst_at. Qed.

    #[export] Instance pair_pure n : Pure s V A n -> Pure s V B n -> Pure s V (A * B) n.
    Proof. intros first second [a b] []%(below_pair first second). now apply pair_pure_at. Qed.
  End Parts.

  Section Containers.
    Context {A} `{Action A} {on_A : Substitution s V A}.

    #[export] Instance option_subst_laws n : Subst_laws s V A n -> Subst_laws s V (option A) n.
    Proof.
      intros all [a |] small; [| now split]. destruct (below_option all a small) as [renamed untouched stays].
      split; intros; [apply (f_equal Some) .. |]; auto. now apply stays.
    Qed.

    #[export] Instance option_pure n : Pure s V A n -> Pure s V (option A) n.
    Proof.
      intros all [a |] small; [| now split]. destruct (below_option all a small) as [as_swap arrives].
      split; intros; [now apply (f_equal Some), as_swap | now apply arrives].
    Qed.

    #[export] Instance list_subst_laws n : Subst_laws s V A n -> Subst_laws s V (list A) n.
    Proof.
      intros all l each%(below_list all). induction each as [| a l head _ tail]; [now split |].
      destruct (pair_subst_at a l head tail) as [renamed untouched stays]. split; [| | exact stays].
      - intros f sigma F. exact (f_equal (fun p => fst p :: snd p) (renamed f sigma F)).
      - intros sigma same. exact (f_equal (fun p => fst p :: snd p) (untouched sigma same)).
    Qed.

    #[export] Instance list_pure n : Pure s V A n -> Pure s V (list A) n.
    Proof.
      intros all l each%(below_list all). induction each as [| a l head _ tail]; [now split |].
      destruct (pair_pure_at a l head tail) as [as_swap arrives]. split; [| exact arrives].
      intros x z new. exact (f_equal (fun p => fst p :: snd p) (as_swap x z new)).
    Qed.

    #[export] Instance scope_subst_laws t n : Subst_laws s V A n -> Subst_laws s V (scope t A) n.
    Proof.
      intros all [k a] small. destruct (all a small) as [renamed untouched stays].
      split; intros *; rewrite ?rename_Scope, !subst_Scope.
      - intros F. rewrite rename_Scope, renamed by exact _. do 2 f_equal.
        apply rename_square; try exact _. intros. apply under_lifting.
      - intros same. f_equal. apply untouched. intros x. outer_or_bound t k s x; intros member; [| now apply image_bound].
        change (lifting t k s outer) with (rename (lifting t k) outer).
        rewrite <- rename_image, same by (exact _ || now apply support_Scope). apply rename_var.
      - rewrite !support_Scope. intros outside. apply stays. rewrite rename_keys. now apply (fresh_rename (lifting t k)).
    Qed.

    #[export] Instance scope_pure t n {lawful : Lawful A} : Pure s V A n -> Pure s V (scope t A) n.
    Proof.
      intros all [k a] small. destruct (all a small) as [as_swap arrives].
      split; intros *; unfold is_fresh; rewrite subst_Scope, rename_cons, rename_pair, !support_Scope.
      - intros new. rewrite rename_var, rename_Scope. f_equal. rewrite rename_nil, as_swap by exact new.
        apply rename_ext. intros u y _. outer_or_bound t k u y; [symmetry; apply (swap_after (lifting t k)) |].
        unfold swap. compare_sorts s u; [| easy]. unfold exchange. compare_names; now eelim bound; eauto.
      - intros member free. apply arrives; [assumption |]. apply support_rename; [exact _ | eauto].
    Qed.

    Section Collections.
      Context {C} {members : C -> list A} {build} (collection : Collection members build) {lawful : Lawful A}.
      Context (renamed_kept : forall f, Injective f -> keeps members build (rename f)).
      Context (substituted_kept : forall sigma, keeps members build (fun a => subst a sigma)).

      Lemma collection_subst_laws {all : Substitutes s V A} n :
        @Subst_laws s V C _ _ (collection_action members build) (collection_substitution members build) n.
      Proof.
        intros c _. destruct (subst_laws (members c) (le_n _)) as [renamed untouched stays]. split.
        - intros f sigma F. refine (same_collection collection _ _ _ _ _ _ (renamed f sigma F)).
          + now apply renamed_kept, substituted_kept.
          + now apply substituted_kept, renamed_kept.
        - intros sigma same. rewrite <- (build_members _ _ collection c) at 2. now apply (f_equal build), untouched.
        - intros sigma t y outside member. eapply support_members; [now apply substituted_kept | now apply stays].
      Qed.

      Lemma collection_pure {all : Only_variables s V A} n :
        @Pure s V C _ _ (collection_action members build) (collection_substitution members build) n.
      Proof.
        intros c _. destruct (pure (members c) (le_n _)) as [as_swap arrives]. split.
        - intros x z new. now apply (f_equal build), as_swap.
        - intros x v t y member free. eapply support_members; [now apply substituted_kept | now apply arrives].
      Qed.
    End Collections.
  End Containers.

  Section SetsAndMaps.
    Context {K A} `{Countable K} `{Action K} `{Action A} {on_K : Substitution s V K} {on_A : Substitution s V A}.
    Context {lawful_K : Lawful K}.

    #[export] Instance set_subst_laws {all : Substitutes s V K} n : Subst_laws s V (fset K) n.
    Proof. exact (collection_subst_laws (A := K) set_collection (fun _ _ => set_keeps _) (fun _ => set_keeps _) n). Qed.

    #[export] Instance set_pure {all : Only_variables s V K} n : Pure s V (fset K) n.
    Proof. exact (collection_pure (A := K) (fun _ => set_keeps _) n). Qed.

    #[export] Instance map_subst_laws {inert : Inert s V K} {keys : Substitutes s V K} {values : Substitutes s V A} n :
      Subst_laws s V (fmap K A) n.
    Proof. apply (collection_subst_laws map_collection map_keeps_renamed map_keeps_substituted). Qed.

    #[export] Instance map_pure {inert : Inert s V K} {keys : Only_variables s V K} {values : Only_variables s V A} n :
      Pure s V (fmap K A) n.
    Proof. apply (collection_pure map_keeps_substituted). Qed.
  End SetsAndMaps.

  Section Consequences.
    Context {A} `{Action A} {on_A : Substitution s V A} {lawful : Lawful A} {all : Substitutes s V A}.
    Implicit Types a : A.

    Lemma rename_subst f `{Injective f} a sigma : rename f (subst a sigma) = subst (rename f a) (rename f sigma).
    Proof. now apply (renamed_at _ (all _ a (le_n _))). Qed.

    Lemma subst_untouched a sigma : (forall x, In x (support s a) -> image sigma x = var x) -> subst a sigma = a.
    Proof. apply (untouched_at _ (all _ a (le_n _))). Qed.

    Lemma subst_empty a : subst a (@nil (name s * V)) = a.
    Proof. now apply subst_untouched. Qed.

    Lemma subst_fresh a x v : x # a -> subst a [(x, v)] = a.
    Proof. intros new. apply subst_untouched. intros y member. apply image_later. congruence. Qed.

    Lemma subst_same a x : subst a [(x, var x : V)] = a.
    Proof. apply subst_untouched. intros y _. destruct (eqb_spec y x) as [-> | other]; [apply image_here | now apply image_later]. Qed.

    Lemma subst_apart a sigma : (forall x, In x (map fst sigma) -> x # a) -> subst a sigma = a.
    Proof. intros new. apply subst_untouched. intros x member. apply image_outside. now intros key%new. Qed.

    Lemma fresh_subst {t} (y : name t) a sigma : y # a -> y # sigma -> y # subst a sigma.
    Proof.
      intros Ya Ys. apply (fresh_result y (a, sigma)); [| now apply fresh_pair].
      intros f F. rewrite rename_pair, rename_subst by exact _. now intros [= -> ->].
    Qed.

    Lemma fresh_before_subst {t} (y : name t) a sigma : y # map fst sigma -> y # subst a sigma -> y # a.
    Proof. intros outside new member. now apply new, (stays_at _ (all _ a (le_n _))). Qed.

    Lemma subst_bind {t} (ys : list (name t)) a sigma :
      (forall y, In y ys -> y # sigma) -> subst (bind ys a) sigma = bind ys (subst a sigma).
    Proof.
      intros new. unfold bind, close. rewrite subst_Scope, (rename_subst (closing ys)). do 2 f_equal.
      apply rename_ext. intros u z member. symmetry. apply closing_lifting. split; [reflexivity |].
      apply fresh_list. intros y bound%new. destruct (Nat.eq_dec t u) as [<- | other]; [apply fresh_name; congruence |].
      unfold is_fresh. now rewrite support_other.
    Qed.

    Lemma subst_bound t n a sigma :
      (forall x, In x (support s a) -> forall y, x <> lifting t n s y) -> subst a (rename (lifting t n) sigma) = a.
    Proof. intros bound. apply subst_untouched. intros x member. now apply image_bound, bound. Qed.

    Context {only : Only_variables s V A}.

    Lemma subst_as_swap a x z : z # a -> subst a [(x, var z : V)] = rename (swap x z) a.
    Proof. apply (as_swap_at _ (only _ a (le_n _))). Qed.

    Lemma fresh_arrival {t} (y : name t) a x v : y # subst a [(x, v)] -> x # a \/ y # v.
    Proof.
      intros new. destruct (fresh_dec x a) as [| member]; [now left | right]. intros free.
      now apply new, (arrives_at _ (only _ a (le_n _))).
    Qed.
  End Consequences.
End Substituting.

#[export] Hint Extern 9 (Subst_laws _ _ _ _) => exact (inert_subst_laws _) : typeclass_instances.
#[export] Hint Extern 9 (@Pure _ _ _ _ _ _ no_substitution _) => simple apply lacking_pure : typeclass_instances.
