(** * Names and renamings *)

(** The names of the [#[alpha]] atom with this number. *)
Variant name (sort : nat) : Set := Named (spelling : atom).

Definition spelling {s} (x : name s) := let (a) := x in a.

Lemma spelling_injective {s} (x y : name s) : spelling x = spelling y -> x = y.
Proof. destruct x, y. now intros [= ->]. Qed.

#[export] Instance name_countable {s} : Countable (name s) := countable_by spelling spelling_injective.

Definition primes {s} (x : name s) := atom_primes (spelling x).

(** The stem of [x], with one more prime than any name in [taken] has. *)
Definition new_name {s} (x : name s) (taken : list (name s)) := Named s (rename_atom (spelling x) (map spelling taken)).
Arguments new_name : simpl never.

Lemma new_name_new {s} (x : name s) taken : ~ In (new_name x taken) taken.
Proof. intros member%(in_map spelling). exact (rename_atom_fresh _ _ member). Qed.

(** [[a]] if the two sorts are the same, and otherwise [[]]. It computes. *)
Fixpoint at_sort (F : nat -> Type) (s t : nat) : F s -> list (F t) :=
  match s, t with
  | 0, 0 => fun a => [a]
  | S s, S t => at_sort (fun n => F (S n)) s t
  | _, _ => fun _ => []
  end.

Lemma at_sort_same s : forall F a, at_sort F s s a = [a].
Proof. induction s as [| s IH]; intros F a; [reflexivity | apply (IH (fun n => F (S n)))]. Qed.

Lemma at_sort_other s : forall t F a, s <> t -> at_sort F s t a = [].
Proof. induction s as [| s IH]; intros [| t] F a other; try easy. apply (IH t (fun n => F (S n))). congruence. Qed.

Definition renaming := forall s, name s -> name s.
Definition no_renaming : renaming := fun _ x => x.
Definition after (g f : renaming) : renaming := fun s x => g s (f s x).

(** [g] on the names of its sort, and [f] on the others. *)
Definition override {s} (g : name s -> name s) (f : renaming) : renaming :=
  fun t => hd (f t) (at_sort (fun n => name n -> name n) s t g).

Lemma override_same {s} g f : @override s g f s = g.
Proof. unfold override. now rewrite at_sort_same. Qed.

Lemma override_other {s} g f t : s <> t -> @override s g f t = f t.
Proof. intros other. unfold override. now rewrite at_sort_other. Qed.

Ltac compare_sorts s t :=
  let other := fresh "other" in
  destruct (Nat.eq_dec s t) as [<- | other]; [rewrite ?override_same in * | rewrite ?(override_other _ _ _ other) in *].

Class Injective (f : renaming) : Prop := injective : forall s x y, f s x = f s y -> x = y.
Class Bijective (f : renaming) : Prop :=
  bijective : exists g : renaming, forall s x, g s (f s x) = x /\ f s (g s x) = x.

#[export] Instance bijective_injective f : Bijective f -> Injective f.
Proof. intros [g inverse] s x y E. now rewrite <- (proj1 (inverse s x)), E, (proj1 (inverse s y)). Qed.

#[export] Instance no_renaming_bijective : Bijective no_renaming.
Proof. now exists no_renaming. Qed.

#[export] Instance after_injective f g : Injective f -> Injective g -> Injective (after g f).
Proof. intros F G s x y E. now apply F, G. Qed.

#[export] Instance after_bijective f g : Bijective f -> Bijective g -> Bijective (after g f).
Proof.
  intros [f' F] [g' G]. exists (after f' g'). intros s x. unfold after.
  now rewrite (proj1 (G s _)), (proj1 (F s _)), (proj2 (F s _)), (proj2 (G s _)).
Qed.

Lemma injective_eqb f `{F : Injective f} s x y : (f s x == f s y) = (x == y).
Proof. destruct (eqb_spec x y) as [-> | other]; [apply eqb_refl | apply eqb_neq; now intros E%F]. Qed.

Definition exchange {s} (x y z : name s) := if z == x then y else if z == y then x else z.

(** Puts each of [x] and [y] for the other. *)
Definition swap {s} (x y : name s) : renaming := override (exchange x y) no_renaming.

Ltac compare_names :=
  repeat match goal with
  | |- context [@eqb _ _ ?x ?y] =>
      lazymatch constr:((x, y)) with context [if _ then _ else _] => fail | _ => destruct (eqb_spec x y) end
  end; try congruence.

Lemma exchange_twice {s} (x y z : name s) : exchange x y (exchange x y z) = z.
Proof. unfold exchange. compare_names. Qed.

Lemma swap_twice {s} (x y : name s) t z : swap x y t (swap x y t z) = z.
Proof. unfold swap. compare_sorts s t; [apply exchange_twice | reflexivity]. Qed.

#[export] Instance swap_bijective {s} (x y : name s) : Bijective (swap x y).
Proof. exists (swap x y). intros t z. now rewrite swap_twice. Qed.

(** A product of swaps that does to [names] what [f] does, with its inverse. *)
Fixpoint permuting {s} (f : name s -> name s) (names : list (name s)) : (name s -> name s) * (name s -> name s) :=
  match names with
  | [] => (fun x => x, fun x => x)
  | a :: names =>
      let rest := permuting f names in let last := exchange (fst rest a) (f a) in
      (fun x => last (fst rest x), fun x => snd rest (last x))
  end.

Lemma permuting_inverse {s} (f : name s -> name s) names : forall x,
  snd (permuting f names) (fst (permuting f names) x) = x /\ fst (permuting f names) (snd (permuting f names) x) = x.
Proof.
  induction names as [| a names IH]; intros x; simpl; [easy |].
  now rewrite (proj2 (IH _)), !exchange_twice, (proj1 (IH _)).
Qed.

Lemma as_bijection (f : renaming) (names : forall s, list (name s)) :
  (forall s x y, In x (names s) -> In y (names s) -> f s x = f s y -> x = y) ->
  exists g, Bijective g /\ forall s x, In x (names s) -> g s x = f s x.
Proof.
  intros one_to_one. exists (fun s => fst (permuting (f s) (names s))). split.
  { exists (fun s => snd (permuting (f s) (names s))). intros s. apply permuting_inverse. }
  intros s. specialize (one_to_one s). induction (names s) as [| a l IH]; [easy |]. intros x member.
  simpl. unfold exchange. destruct (eqb_spec x a) as [-> | other]; [now rewrite eqb_refl |].
  assert (E : fst (permuting (f s) l) x = f s x) by (apply IH; [auto with datatypes | now destruct member; [destruct other |]]).
  destruct (eqb_spec (fst (permuting (f s) l) x) (fst (permuting (f s) l) a)) as [same | _].
  - apply (f_equal (snd (permuting (f s) l))) in same. now rewrite !(proj1 (permuting_inverse _ _ _)) in same.
  - rewrite E. destruct (eqb_spec (f s x) (f s a)); [| reflexivity]. destruct other. apply one_to_one; simpl; auto.
Qed.

(** * Indices

    A bound name is stored as a de Bruijn index, which is a name with the empty stem. Outside every
    binder an index is a free name like any other, so no value is ill formed. *)

Module Index.
  Section Sort.
    Context {s : nat}.
    Implicit Types (x y : name s) (xs : list (name s)).

    Definition zero := Named s (Atom "" 0).

    Definition up x := match x with Named _ (Atom "" i) => Named s (Atom "" (S i)) | _ => x end.

    Definition down x :=
      match x with
      | Named _ (Atom "" 0) => None
      | Named _ (Atom "" (S i)) => Some (Named s (Atom "" i))
      | _ => Some x
      end.

    Lemma down_up x : down (up x) = Some x.
    Proof. now destruct x as [[[] i]]. Qed.

    Lemma zero_or_up x : x = zero \/ exists y, x = up y.
    Proof.
      destruct x as [[[| c rest] i]]; [destruct i as [| i]; [now left |] |]; right.
      - now exists (Named s (Atom "" i)).
      - now exists (Named s (Atom (String.String c rest) i)).
    Qed.

    Lemma up_injective x y : up x = up y -> x = y.
    Proof. intros E%(f_equal down). rewrite !down_up in E. congruence. Qed.

    Lemma up_not_zero x : up x <> zero.
    Proof. intros E%(f_equal down). now rewrite down_up in E. Qed.

    (** What a name is called beneath [n] more binders. *)
    Fixpoint lift (n : nat) x := match n with 0 => x | S n => up (lift n x) end.

    (** What a name beneath [n] binders is called outside them, unless one of them binds it. *)
    Fixpoint lower (n : nat) x := match n with 0 => Some x | S n => match down x with Some y => lower n y | None => None end end.

    Lemma lower_lift n : forall x y, lower n x = Some y <-> x = lift n y.
    Proof.
      induction n as [| n IH]; intros x y; simpl; [split; congruence |].
      destruct (zero_or_up x) as [-> | [z ->]].
      - split; [discriminate | intros E; now destruct (up_not_zero _ (eq_sym E))].
      - rewrite down_up, IH. split; [congruence | apply up_injective].
    Qed.

    Lemma lower_lifted n x : lower n (lift n x) = Some x.
    Proof. now apply lower_lift. Qed.

    Definition beneath n (f : name s -> name s) x := match lower n x with Some y => lift n (f y) | None => x end.

    Definition lowered n xs := flat_map (fun x => match lower n x with Some y => [y] | None => [] end) xs.

    Lemma lowered_In n xs y : In y (lowered n xs) <-> In (lift n y) xs.
    Proof.
      unfold lowered. rewrite in_flat_map. split.
      - intros (x & member & found). destruct (lower n x) eqn:E; [| easy]. apply lower_lift in E. now destruct found as [<- | []]; subst.
      - exists (lift n y). rewrite lower_lifted. simpl. auto.
    Qed.

    Fixpoint close xs x := match xs with [] => x | y :: xs => if x == y then zero else up (close xs x) end.

    Fixpoint open xs x := match xs with [] => x | y :: xs => match down x with Some z => open xs z | None => y end end.

    Lemma open_close xs x : open xs (close xs x) = x.
    Proof. induction xs as [| y xs IH]; simpl; [easy |]. destruct (eqb_spec x y); [easy | now rewrite down_up]. Qed.

    Lemma close_lift xs x y : close xs x = lift (length xs) y <-> x = y /\ ~ In y xs.
    Proof.
      induction xs as [| z xs IH]; simpl; [tauto |]. destruct (eqb_spec x z) as [-> | other].
      - split; [intros E; now destruct (up_not_zero _ (eq_sym E)) | tauto].
      - split; [intros [-> ?]%up_injective%IH; intuition congruence | intros; f_equal; tauto].
    Qed.

    Lemma close_open xs : NoDup xs -> forall x, (forall y, In y xs -> x <> lift (length xs) y) -> close xs (open xs x) = x.
    Proof.
      induction 1 as [| y xs new _ IH]; intros x free; simpl; [easy |].
      destruct (zero_or_up x) as [-> | [z ->]]; [simpl; now rewrite eqb_refl |]. rewrite down_up.
      assert (E : close xs (open xs z) = z) by (apply IH; intros w member ->; now apply (free w); [right |]).
      destruct (eqb_spec (open xs z) y) as [same | _]; [| now rewrite E].
      destruct (free y); [now left |]. simpl. f_equal. rewrite <- E. now apply close_lift.
    Qed.

    Lemma beneath_up n f x : beneath (S n) f (up x) = up (beneath n f x).
    Proof. unfold beneath. simpl. rewrite down_up. now destruct (lower n x). Qed.

    Lemma beneath_close f xs x : (forall x y, (f x == f y) = (x == y)) ->
      beneath (length xs) f (close xs x) = close (map f xs) (f x).
    Proof.
      intros same. induction xs as [| y xs IH]; simpl; [easy |]. rewrite same.
      destruct (x == y); [easy | now rewrite beneath_up, IH].
    Qed.
  End Sort.
End Index.

(** What [f] does beneath [n] binders of sort [s]. *)
Definition under s n (f : renaming) : renaming := override (Index.beneath n (f s)) f.
Definition lifting s n : renaming := override (@Index.lift s n) no_renaming.
Definition closing {s} (xs : list (name s)) : renaming := override (Index.close xs) no_renaming.
Definition opening {s} (xs : list (name s)) : renaming := override (Index.open xs) no_renaming.

#[export] Instance lifting_injective s n : Injective (lifting s n).
Proof.
  intros t x y. unfold lifting. compare_sorts s t; [| easy].
  intros E%Index.lower_lift. rewrite Index.lower_lifted in E. congruence.
Qed.

Lemma opening_closing {s} (xs : list (name s)) t x : opening xs t (closing xs t x) = x.
Proof. unfold opening, closing. compare_sorts s t; [apply Index.open_close | reflexivity]. Qed.

#[export] Instance closing_injective {s} (xs : list (name s)) : Injective (closing xs).
Proof. intros t x y E%(f_equal (opening xs t)). now rewrite !opening_closing in E. Qed.

Lemma under_lifting s n f t x : under s n f t (lifting s n t x) = lifting s n t (f t x).
Proof. unfold under, lifting. compare_sorts s t; [| easy]. unfold Index.beneath. now rewrite Index.lower_lifted. Qed.

(** A name beneath binders comes from outside, or is bound by one of them. *)
Lemma outer_or_bound s n t x :
  (exists y, x = lifting s n t y) \/ (forall f, under s n f t x = x) /\ forall y, x <> lifting s n t y.
Proof.
  unfold under, lifting. compare_sorts s t; [| left; now exists x].
  destruct (Index.lower n x) as [y |] eqn:E; [left; exists y; now apply Index.lower_lift | right]. split.
  - intros f. rewrite override_same. unfold Index.beneath. now rewrite E.
  - intros y ->. now rewrite Index.lower_lifted in E.
Qed.

Ltac outer_or_bound s n t x :=
  let y := fresh "outer" in let fixed := fresh "fixed" in let bound := fresh "bound" in
  destruct (outer_or_bound s n t x) as [[y ->] | [fixed bound]]; [rewrite ?under_lifting | rewrite ?fixed].

#[export] Instance under_injective s n f : Injective f -> Injective (under s n f).
Proof.
  intros F t x y. outer_or_bound s n t x; outer_or_bound s n t y; intros E; [| now destruct (bound _ (eq_sym E)) | now destruct (bound _ E) | easy].
  now apply lifting_injective, F in E as ->.
Qed.

#[export] Instance under_bijective s n f : Bijective f -> Bijective (under s n f).
Proof.
  intros [g inverse]. exists (under s n g). intros t x. outer_or_bound s n t x; [| easy].
  now destruct (inverse t outer) as [-> ->].
Qed.

#[export] Typeclasses Opaque no_renaming after swap under lifting closing opening.
