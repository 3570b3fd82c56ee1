(** * Values that hold names *)

(** [rename f a] applies [f] to each free name of [a], and [support s a] lists those of sort [s].
    [nodes a] counts its constructors, outside sets and maps. It is what the proofs here recur on. *)
Class Action (A : Type) := {
  rename : renaming -> A -> A;
  support : forall s, A -> list (name s);
  nodes : A -> nat;
}.
#[export] Hint Mode Action ! : typeclass_instances.
Arguments rename : simpl never.
Arguments support : simpl never.
Arguments nodes : simpl never.

(** [x # a]: the name [x] is not free in [a]. *)
Definition is_fresh {s A} `{Action A} (x : name s) (a : A) := ~ In x (support s a).
Infix "#" := is_fresh (at level 70, no associativity).

Definition pair_map {A B C D} (f : A -> C) (g : B -> D) (p : A * B) := let (a, b) := p in (f a, g b).
Definition pair_names {A B N} (f : A -> list N) (g : B -> list N) (p : A * B) := let (a, b) := p in f a ++ g b.
Definition option_names {A N} (f : A -> list N) (o : option A) := match o with Some a => f a | None => [] end.
Definition pair_nodes {A B} (f : A -> nat) (g : B -> nat) (p : A * B) := let (a, b) := p in f a + g b.
Definition option_nodes {A} (f : A -> nat) (o : option A) := match o with Some a => S (f a) | None => 0 end.
Definition list_nodes {A} (f : A -> nat) := fix each (l : list A) := match l with a :: l => S (f a + each l) | [] => 0 end.
Definition outer_names (s n t : nat) (xs : list (name t)) := if Nat.eqb s t then Index.lowered n xs else xs.

(** For a type that holds no names. *)
Definition nameless {A} (count : A -> nat) : Action A :=
  {| rename _ a := a; support _ _ := []; nodes := count |}.

#[export] Instance unit_action : Action unit := nameless (fun _ => 0).
#[export] Instance bool_action : Action bool := nameless (fun b : bool => if b then 1 else 0).
#[export] Instance atom_action : Action atom := nameless (fun _ => 0).
#[export] Instance nat_action : Action nat := nameless (fun n => n).

#[export] Instance name_action {s} : Action (name s) :=
  {| rename f := f s; support t := at_sort name s t; nodes _ := 0 |}.

#[export] Instance list_action {A} `{Action A} : Action (list A) :=
  {| rename f := map (rename f); support s := flat_map (support s); nodes := list_nodes nodes |}.

#[export] Instance option_action {A} `{Action A} : Action (option A) :=
  {| rename f := option_map (rename f); support s := option_names (support s); nodes := option_nodes nodes |}.

#[export] Instance pair_action {A B} `{Action A} `{Action B} : Action (A * B) :=
  {| rename f := pair_map (rename f) (rename f);
     support s := pair_names (support s) (support s);
     nodes := pair_nodes nodes nodes |}.

Definition collection_action {C A} `{Action A} (members : C -> list A) (build : list A -> C) : Action C :=
  {| rename f c := build (rename f (members c)); support s c := support s (members c); nodes _ := 0 |}.

#[export] Instance set_action {A} `{Countable A} `{Action A} : Action (fset A) := collection_action set_elements set_of.

#[export] Instance map_action {K V} `{Countable K} `{Action K} `{Action V} : Action (fmap K V) :=
  collection_action map_entries map_of.

(** A value beneath some binders of sort [s]. *)
Variant scope (s : nat) (A : Type) := Scope (binders : nat) (inside : A).
Arguments Scope s {A}.

#[export] Instance scope_action {s A} `{Action A} : Action (scope s A) :=
  {| rename f (z : scope s A) := let (n, a) := z in Scope s n (rename (under s n f) a);
     support t z := let (n, a) := z in outer_names s n t (support t a);
     nodes z := let (_, a) := z in nodes a |}.

#[export] Typeclasses Opaque is_fresh name_action list_action option_action pair_action set_action map_action scope_action.

Section Shapes.
  Context {A B} `{Action A} `{Action B}.
  Implicit Types (a : A) (b : B) (l : list A).

  Lemma rename_nil f : rename f (@nil A) = []. Proof. reflexivity. Qed.
  Lemma rename_cons f a l : rename f (a :: l) = rename f a :: rename f l. Proof. reflexivity. Qed.
  Lemma rename_None f : rename f (@None A) = None. Proof. reflexivity. Qed.
  Lemma rename_Some f a : rename f (Some a) = Some (rename f a). Proof. reflexivity. Qed.
  Lemma rename_pair f a b : rename f (a, b) = (rename f a, rename f b). Proof. reflexivity. Qed.
  Lemma rename_Scope f s n a : rename f (Scope s n a) = Scope s n (rename (under s n f) a). Proof. reflexivity. Qed.
  Lemma nodes_cons a l : nodes (a :: l) = S (nodes a + nodes l). Proof. reflexivity. Qed.
  Lemma nodes_Some a : nodes (Some a) = S (nodes a). Proof. reflexivity. Qed.
  Lemma nodes_pair a b : nodes (a, b) = nodes a + nodes b. Proof. reflexivity. Qed.

  Lemma support_pair s x a b : In x (support s (a, b)) <-> In x (support s a) \/ In x (support s b).
  Proof. apply in_app_iff. Qed.

  Lemma support_list s x l : In x (support s l) <-> exists a, In a l /\ In x (support s a).
  Proof. apply in_flat_map. Qed.

  Lemma support_Scope s n t x a : In x (support t (Scope s n a)) <-> In (lifting s n t x) (support t a).
  Proof.
    change (support t (Scope s n a)) with (outer_names s n t (support t a)). unfold outer_names, lifting.
    destruct (Nat.eqb_spec s t) as [<- | other]; [rewrite override_same; apply Index.lowered_In | now rewrite override_other].
  Qed.

  Lemma nodes_In a l : In a l -> nodes a < nodes l.
  Proof. induction l as [| b l IH]; [easy |]. rewrite nodes_cons. intros [-> | ?%IH]; lia. Qed.
End Shapes.

Lemma support_same {s} (x : name s) : support s x = [x].
Proof. apply at_sort_same. Qed.

Lemma support_other {s} (x : name s) t : s <> t -> support t x = [].
Proof. apply at_sort_other. Qed.

(** * The laws of renaming

    Each family of laws is stated for the values below a bound on their [nodes]. An induction on that
    bound then serves any recursion, and Coq's search for instances carries it through lists and tuples. *)

Record laws_at {A} `{Action A} (a : A) : Prop := {
  ext_at : forall f g : renaming, (forall s x, In x (support s a) -> f s x = g s x) -> rename f a = rename g a;
  none_at : rename no_renaming a = a;
  after_at : forall f g, Injective f -> Injective g -> rename g (rename f a) = rename (after g f) a;
  support_at : forall f s y, Injective f -> In y (support s (rename f a)) <-> exists x, y = f s x /\ In x (support s a);
  nodes_at : forall f, Injective f -> nodes (rename f a) = nodes a;
}.

Class Laws A `{Action A} (n : nat) : Prop := laws : forall a : A, nodes a < n -> laws_at a.
Notation Lawful A := (forall n, Laws A n).

(** No value of the type has a name of sort [s]. *)
Class Absent s A `{Action A} (n : nat) : Prop := absent : forall a : A, nodes a < n -> forall x, ~ In x (support s a).
Notation Lacks s A := (forall n, Absent s A n).
Notation Plain A := (forall s n, Absent s A n).

Section Renaming.
  Context {A} `{Action A} {lawful : Lawful A}.
  Implicit Types a b : A.

  Let all a : laws_at a := lawful _ a (le_n _).

  Lemma rename_ext (f g : renaming) a : (forall s x, In x (support s a) -> f s x = g s x) -> rename f a = rename g a.
  Proof. apply (ext_at _ (all a)). Qed.

  Lemma rename_none a : rename no_renaming a = a.
  Proof. apply (none_at _ (all a)). Qed.

  Lemma rename_after f g `{Injective f} `{Injective g} a : rename g (rename f a) = rename (after g f) a.
  Proof. now apply (after_at _ (all a)). Qed.

  Lemma support_rename f `{Injective f} s y a : In y (support s (rename f a)) <-> exists x, y = f s x /\ In x (support s a).
  Proof. now apply (support_at _ (all a)). Qed.

  Lemma nodes_rename f `{Injective f} a : nodes (rename f a) = nodes a.
  Proof. now apply (nodes_at _ (all a)). Qed.

  Lemma rename_fixed (f : renaming) a : (forall s x, In x (support s a) -> f s x = x) -> rename f a = a.
  Proof. intros fixed. rewrite <- (rename_none a) at 2. now apply rename_ext. Qed.

  Lemma rename_square f g h k `{Injective f} `{Injective g} `{Injective h} `{Injective k} a :
    (forall s x, In x (support s a) -> g s (f s x) = k s (h s x)) -> rename g (rename f a) = rename k (rename h a).
  Proof. intros same. rewrite !rename_after by assumption. now apply rename_ext. Qed.

  Lemma fresh_rename f `{F : Injective f} {s} (x : name s) a : rename f x # rename f a <-> x # a.
  Proof.
    unfold is_fresh. rewrite support_rename by assumption.
    split; intros new; [intros member; apply new; now exists x | now intros (y & <-%F & member)].
  Qed.

  (** A renaming that is one to one on the names of a value acts on it as some bijection does. *)
  Lemma rename_as_bijection (f : renaming) a :
    (forall s x y, In x (support s a) -> In y (support s a) -> f s x = f s y -> x = y) ->
    exists g, Bijective g /\ rename f a = rename g a /\ forall s x, In x (support s a) -> g s x = f s x.
  Proof.
    intros (g & G & same)%(as_bijection f (fun s => support s a)). exists g. repeat split; auto.
    symmetry. now apply rename_ext.
  Qed.

  Lemma rename_undone (f g : renaming) a : (forall s x, In x (support s a) -> g s (f s x) = x) -> rename g (rename f a) = a.
  Proof.
    intros undone. destruct (rename_as_bijection f a) as (h & B & -> & same).
    { intros s x y X Y E. now rewrite <- (undone s x), E, undone. }
    pose proof B as [k inverse]. assert (Bijective k) by (exists h; split; apply inverse).
    transitivity (rename k (rename h a)).
    - apply rename_ext. intros s y (x & -> & member)%support_rename; [| exact _]. now rewrite (proj1 (inverse s x)), same, undone.
    - rewrite rename_after by exact _. apply rename_fixed. intros s x _. apply inverse.
  Qed.

  Lemma rename_injective f `{F : Injective f} a b : rename f a = rename f b -> a = b.
  Proof.
    destruct (as_bijection f (fun s => support s a ++ support s b)) as (g & [k inverse] & same); [intros s x y _ _; apply F |].
    rewrite (rename_ext f g a), (rename_ext f g b) by (symmetry; auto with datatypes).
    intros E%(f_equal (rename k)). now rewrite !rename_undone in E by (intros; apply inverse).
  Qed.

  Lemma rename_onto f `{F : Bijective f} b : exists a, b = rename f a.
  Proof. destruct F as [g inverse]. exists (rename g b). symmetry. apply rename_undone. intros. apply inverse. Qed.

  Lemma rename_plain {plain : Plain A} f a : rename f a = a.
  Proof. apply rename_fixed. intros s x member. now destruct (plain s _ a (le_n _) x). Qed.

  Lemma rename_eqb `{Countable A} f `{Injective f} a b : (rename f a == rename f b) = (a == b).
  Proof. destruct (eqb_spec a b) as [-> | other]; [apply eqb_refl | apply eqb_neq; now intros E%rename_injective]. Qed.

  Lemma rename_In f `{Injective f} a (l : list A) : In (rename f a) (rename f l) <-> In a l.
  Proof. split; [| apply in_map]. now intros (b & ->%rename_injective & member)%in_map_iff. Qed.

  Lemma rename_lookup `{Countable A} {B} `{Action B} f `{Injective f} a (l : list (A * B)) :
    rename f (list_lookup a l) = list_lookup (rename f a) (rename f l).
  Proof.
    induction l as [| [k v] l IH]; [reflexivity |]. rewrite rename_cons, rename_pair. simpl.
    rewrite rename_eqb by assumption. now destruct (a == k).
  Qed.
End Renaming.

(** [c] builds a value from its fields [b], which are consistent if [ok b]. *)
Record View {A B} `{Action A} `{Action B} (c : B -> A) (ok : B -> Prop) : Prop := {
  view_rename : forall b, ok b -> forall f, rename f (c b) = c (rename f b);
  view_support : forall b, ok b -> forall s, support s (c b) = support s b;
  view_nodes : forall b, ok b -> nodes (c b) = S (nodes b);
  view_ok : forall b, ok b -> forall f, ok (rename f b);
  view_injective : forall b, ok b -> forall b', ok b' -> c b = c b' -> b = b';
}.

Section Views.
  Context {A B} `{Action A} `{Action B} {c : B -> A} {ok} (view : View c ok) (b : B) (consistent : ok b).

  Lemma view_smaller n : nodes (c b) < S n -> nodes b < n.
  Proof. rewrite (view_nodes _ _ view) by assumption. lia. Qed.

  Lemma laws_by n : Laws B n -> nodes (c b) < S n -> laws_at (c b).
  Proof.
    intros all [ext none twice names count]%view_smaller%all. destruct view as [R S N K _].
    split; intros *; rewrite ?R, ?S, ?N by auto; intros; f_equal; auto.
    apply ext. intros s x. rewrite <- S; auto.
  Qed.

  Lemma absent_by s n : Absent s B n -> nodes (c b) < S n -> forall x, ~ In x (support s (c b)).
  Proof. intros all small%view_smaller. rewrite (view_support _ _ view) by assumption. now apply all. Qed.
End Views.

Lemma nameless_laws {A} (count : A -> nat) n : @Laws A (nameless count) n.
Proof. intros a _. split; try reflexivity. split; [intros [] | intros (_ & _ & [])]. Qed.

Lemma nameless_absent {A} (count : A -> nat) s n : @Absent s A (nameless count) n.
Proof. intros a _ x []. Qed.

#[export] Hint Extern 9 (Laws _ _) => exact (nameless_laws _ _) : typeclass_instances.
#[export] Hint Extern 9 (Absent _ _ _) => exact (nameless_absent _ _ _) : typeclass_instances.

#[export] Instance name_laws s n : Laws (name s) n.
Proof.
  intros x _. split; try reflexivity.
  - intros f g same. apply same. rewrite support_same. now left.
  - intros f t y _. destruct (Nat.eq_dec s t) as [<- | other].
    + rewrite !support_same. simpl. split; [intros [<- | []]; exists x; auto | intros (z & -> & [<- | []]); auto].
    + rewrite !support_other by assumption. split; [easy | now intros (_ & _ & [])].
Qed.

Lemma name_absent s t n : Nat.eqb t s = false -> Absent s (name t) n.
Proof. intros other%Nat.eqb_neq x _ y. now rewrite support_other. Qed.
#[export] Hint Extern 0 (Absent _ (name _) _) => exact (name_absent _ _ _ eq_refl) || (apply name_absent; reflexivity) : typeclass_instances.

(** Carries a property of the values below a bound through a built-in type. *)
Section Below.
  Context {A B} `{Action A} `{Action B} {P : A -> Prop} {Q : B -> Prop} {n : nat}.
  Context (first : forall a, nodes a < n -> P a) (second : forall b, nodes b < n -> Q b).

  Lemma below_list l : nodes l < n -> Forall P l.
  Proof. intros small. apply Forall_forall. intros a member%nodes_In. apply first. lia. Qed.

  Lemma below_option a : nodes (Some a) < n -> P a.
  Proof. rewrite nodes_Some. intros. apply first. lia. Qed.

  Lemma below_pair a b : nodes (a, b) < n -> P a /\ Q b.
  Proof. rewrite nodes_pair. split; [apply first | apply second]; lia. Qed.
End Below.

Section Containers.
  Context {A B} `{Action A} `{Action B}.

  #[export] Instance pair_laws n : Laws A n -> Laws B n -> Laws (A * B) n.
  Proof.
    intros first second [a b] [[ext none twice names count] [ext' none' twice' names' count']]%(below_pair first second).
    split; intros *; rewrite !rename_pair.
    - intros same. f_equal; [apply ext | apply ext']; intros; apply same, support_pair; auto.
    - congruence.
    - intros. f_equal; auto.
    - intros F. rewrite support_pair, names, names' by assumption. setoid_rewrite support_pair. clear. firstorder.
    - intros F. now rewrite !nodes_pair, count, count'.
  Qed.

  #[export] Instance option_laws n : Laws A n -> Laws (option A) n.
  Proof.
    intros all [a |] small; [| split; try reflexivity; split; [intros [] | intros (_ & _ & [])]].
    destruct (below_option all a small) as [ext none twice names count].
    split; intros *; rewrite !rename_Some, ?nodes_Some; intros; f_equal; auto. now apply names.
  Qed.

  #[export] Instance list_laws n : Laws A n -> Laws (list A) n.
  Proof.
    intros all l each%(below_list all).
    induction each as [| a l [ext none twice names count] _ [ext' none' twice' names' count']].
    { split; try reflexivity. split; [intros [] | intros (_ & _ & [])]. }
    split; intros *; rewrite !rename_cons.
    - intros same. f_equal; [apply ext | apply ext']; intros; apply same, in_or_app; auto.
    - congruence.
    - intros. f_equal; auto.
    - intros F. change (support s (?a :: ?l)) with (support s a ++ support s l).
      rewrite in_app_iff, names, names' by assumption. setoid_rewrite in_app_iff. clear. firstorder.
    - intros F. now rewrite !nodes_cons, count, count'.
  Qed.

  #[export] Instance scope_laws s n : Laws A n -> Laws (scope s A) n.
  Proof.
    intros all [k a] small. destruct (all a small) as [ext none twice names count]. split; intros *; rewrite !rename_Scope.
    - intros same. f_equal. apply ext. intros t x. outer_or_bound s k t x; [| easy]. intros member. f_equal. now apply same, support_Scope.
    - f_equal. rewrite <- none at 2. apply ext. intros t x _. now outer_or_bound s k t x.
    - intros F G. f_equal. rewrite twice by exact _. apply ext. intros t x _. unfold after at 1. now outer_or_bound s k t x.
    - rename s0 into t. intros F. rewrite support_Scope, names by exact _. setoid_rewrite support_Scope. split.
      + intros (x & E). revert E. outer_or_bound s k t x; intros [E member]; [apply lifting_injective in E; eauto | now destruct (bound y)].
      + intros (x & -> & member). exists (lifting s k t x). now rewrite under_lifting.
    - intros F. apply count. exact _.
  Qed.

  #[export] Instance pair_absent s n : Absent s A n -> Absent s B n -> Absent s (A * B) n.
  Proof. intros first second [a b] [X Y]%(below_pair first second) x [|]%support_pair; [eapply X | eapply Y]; eassumption. Qed.

  #[export] Instance option_absent s n : Absent s A n -> Absent s (option A) n.
  Proof. intros all [a |] small; [exact (below_option all a small) | easy]. Qed.

  #[export] Instance list_absent s n : Absent s A n -> Absent s (list A) n.
  Proof. intros all l small x (a & member%nodes_In & free)%support_list. apply (all a) in free; [easy | lia]. Qed.

  #[export] Instance scope_absent s t n : Absent s A n -> Absent s (scope t A) n.
  Proof. intros all [k a] small x. rewrite support_Scope. now apply all. Qed.
End Containers.
