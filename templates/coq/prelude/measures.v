(** * Recursion on a measure

    A measure is a list of numbers, in lexicographic order. A function recurs on the proof that its
    measure is accessible, and tests at each call that the measure is smaller. *)

Module Measure.
  Fixpoint less (j k : list nat) : bool :=
    match j, k with
    | a :: j, b :: k => (a <? b) && (length j =? length k) || (a =? b) && less j k
    | _, _ => false
    end.

  Fixpoint below (j k : list nat) : Prop :=
    match j, k with
    | [a], [b] => a < b
    | a :: j, b :: k => a < b \/ a = b /\ below j k
    | _, _ => False
    end.

  Lemma less_cons a b j k :
    less (a :: j) (b :: k) = true <-> a < b /\ length j = length k \/ a = b /\ less j k = true.
  Proof. cbn [less]. now rewrite orb_true_iff, !andb_true_iff, Nat.ltb_lt, !Nat.eqb_eq. Qed.

  Lemma less_length j : forall k, less j k = true -> length j = length k.
  Proof. induction j; intros [| b k]; try easy. intros [[] | []]%less_cons; simpl; auto. Qed.

  Lemma less_spec j : forall k, length j = length k -> less j k = true <-> below j k.
  Proof.
    induction j as [| a j IH]; intros [| b k] [=]; [easy |]. rewrite less_cons, IH by easy.
    destruct j, k; try easy; cbn [below]; tauto.
  Qed.

  Lemma passed j k : length j = length k -> less j k = true -> below j k.
  Proof. apply less_spec. Qed.

  Lemma failed j k : length j = length k -> less j k = false -> ~ below j k.
  Proof. intros same E holds%less_spec; congruence. Qed.

  Definition lt j k := less j k = true.

  Lemma lt_wf : well_founded lt.
  Proof.
    enough (forall n k, length k = n -> Acc lt k) by (intro; eauto).
    induction n as [| n IH]; intros [| b k] same; try discriminate; [constructor; now intros [] |].
    apply (eq_add_S (length k)) in same.
    revert k same. induction b as [b outer] using Wf_nat.lt_wf_ind. intros k same.
    induction (IH k same) as [k _ inner]. constructor. intros [| a j]; [easy |].
    intros [[] | [-> smaller]]%less_cons.
    - apply outer; congruence.
    - apply inner; [easy | apply less_length in smaller; congruence].
  Qed.

  Definition Accessible := Acc lt.

  (** Puts [2 ^ n] levels that compute in front of [wf], which may be opaque. Each waits for the test
      of its call to pass, or else comparing two open terms could go down through all of them. *)
  Fixpoint deepened n (wf : well_founded lt) : well_founded lt :=
    match n with
    | 0 => wf
    | S n => fun k => Acc_intro k (fun j (passes : less j k = true) =>
        let m := match passes return nat with eq_refl => n end in deepened m (deepened m wf) j)
    end.

  Definition accessible : forall k, Accessible k := deepened 32 lt_wf.

  Definition unfolded k : Accessible k := Acc_intro k (fun j _ => accessible j).

  Section Call.
    Context {B : Type} (j k : list nat) (default : B).

    Definition call (run : lt j k -> B) : B :=
      (if less j k as answer return (answer = true -> B) -> B
       then fun run => run eq_refl else fun _ => default) run.

    Lemma same_call {run run'} : (forall smaller, run smaller = run' smaller) -> call run = call run'.
    Proof. revert run run'. unfold call, lt. destruct (less j k); auto. Qed.

    Lemma plain_call value : call (fun _ => value) = if less j k then value else default.
    Proof. unfold call, lt. now destruct (less j k). Qed.

    Lemma needless_test a b : length j = length k -> below j k -> a = b -> (if less j k then a else default) = b.
    Proof. now intros same ->%less_spec. Qed.
  End Call.

  #[global] Arguments less : simpl never.

  (** ** Two bodies that differ only at their recursive calls *)

  Section Loops.
    Context {A B : Type} (l m : list A) (same : l = m).

    Ltac each_member := rewrite same; clear same; induction m; simpl; intros all; [| rewrite all]; f_equal; auto.

    Lemma same_map (f g : A -> B) : (forall a, In a m -> f a = g a) -> map f l = map g m.
    Proof. each_member. Qed.

    Lemma same_flat_map (f g : A -> list B) : (forall a, In a m -> f a = g a) -> flat_map f l = flat_map g m.
    Proof. each_member. Qed.

    Lemma same_forallb f g : (forall a, In a m -> f a = g a) -> forallb f l = forallb g m.
    Proof. each_member. Qed.

    Lemma same_existsb f g : (forall a, In a m -> f a = g a) -> existsb f l = existsb g m.
    Proof. each_member. Qed.

    Lemma same_filter f g : (forall a, In a m -> f a = g a) -> filter f l = filter g m.
    Proof. rewrite same. apply filter_ext_in. Qed.

    Lemma same_fold (f g : B -> A -> B) b c :
      b = c -> (forall b a, In a m -> f b a = g b a) -> fold_left f l b = fold_left g m c.
    Proof. rewrite same. clear same. intros <-. revert b. induction m; simpl; intros b all; [| rewrite all]; auto. Qed.
  End Loops.

  Lemma same_and a a' b b' : a = a' -> (a' = true -> b = b') -> a && b = a' && b'.
  Proof. intros ->. destruct a'; auto. Qed.

  Lemma same_or a a' b b' : a = a' -> (a' = false -> b = b') -> a || b = a' || b'.
  Proof. intros ->. destruct a'; auto. Qed.

  Lemma same_application {A B} (f g : A -> B) a b : f = g -> a = b -> f a = g b.
  Proof. congruence. Qed.

  Ltac head t := lazymatch t with ?f _ => head f | _ => t end.

  (** Goes down both sides of an equation, and notes the conditions on the way. [at_call] takes over
      at the start of each recursive call. *)
  Ltac descend at_call :=
    cbv beta zeta;
    lazymatch goal with |- ?a = ?b =>
        tryif constr_eq a b then reflexivity else
        tryif at_call then idtac else
        lazymatch goal with
        | |- match ?c with _ => _ end = match ?d with _ => _ end =>
            tryif constr_eq c d then (tryif is_var c then destruct c else destruct c eqn:?)
            else (cut (c = d); [let E := fresh in generalize c; intros ? E; rewrite E; clear E |])
        | |- _ && _ = _ && _ => apply same_and
        | |- _ || _ = _ || _ => apply same_or
        | |- map ?f ?l = map ?g ?m => refine (same_map l m _ f g _)
        | |- flat_map ?f ?l = flat_map ?g ?m => refine (same_flat_map l m _ f g _)
        | |- forallb ?f ?l = forallb ?g ?m => refine (same_forallb l m _ f g _)
        | |- existsb ?f ?l = existsb ?g ?m => refine (same_existsb l m _ f g _)
        | |- filter ?f ?l = filter ?g ?m => refine (same_filter l m _ f g _)
        | |- fold_left ?f ?l ?b = fold_left ?g ?m ?c => refine (same_fold l m _ f g b c _ _)
        | |- ?f ?a = ?g ?b => refine (same_application f g a b _ _)
        end;
        intros; descend at_call
    end.

  (** Proves [f_with g x = f_with g' x], given that [g] and [g'] agree everywhere. *)
  Ltac extensional :=
    intros; lazymatch goal with |- ?a = _ => let body := head a in unfold body end;
    let rec go _ := descend ltac:(idtac;
      lazymatch goal with |- ?a = ?b =>
        let f := head a in let g := head b in
        is_var f; (tryif constr_eq f g then fail else idtac);
        match goal with agree : forall _, _ |- _ =>
          lazymatch type of agree with context [f] => eapply eq_trans; [apply agree | go tt] end
        end
      end) in
    go tt.

  (** [exact], with no help from the goal in finding the type of [proof]. *)
  Ltac conclude proof := exact proof.

  (** ** That a test always passes *)

  Section Lengths.
    Context {A B : Type}.

    Lemma dropped n : forall l : list A, length (skipn n l) = length l - n.
    Proof. induction n; intros []; simpl; auto. Qed.

    Lemma taken n : forall l : list A, length (firstn n l) = Nat.min n (length l).
    Proof. induction n; intros []; simpl; auto. Qed.

    Lemma appended (l m : list A) : length (l ++ m) = length l + length m.
    Proof. induction l; simpl; auto. Qed.

    Lemma mapped (f : A -> B) l : length (map f l) = length l.
    Proof. induction l; simpl; auto. Qed.

    Lemma reversed (l : list A) : length (rev l) = length l.
    Proof. induction l; simpl; [| rewrite appended, Nat.add_1_r]; auto. Qed.
  End Lengths.

  Ltac as_propositions :=
    repeat match goal with
    | E : negb _ = true |- _ => apply negb_true_iff in E
    | E : negb _ = false |- _ => apply negb_false_iff in E
    | E : _ && _ = true |- _ => apply andb_prop in E as []
    | E : _ || _ = false |- _ => apply orb_false_elim in E as []
    | E : _ && _ = false |- _ => apply andb_false_iff in E as [E | E]
    | E : _ || _ = true |- _ => apply orb_prop in E as [E | E]
    | E : (?a == ?b) = true |- _ => apply (proj1 (eqb_eq a b)) in E
    | E : (_ == _) = false |- _ => apply eqb_neq in E
    | E : In _ (seq _ _) |- _ => apply in_seq in E
    | E : (_ <? _) = true |- _ => apply Nat.ltb_lt in E
    | E : (_ <? _) = false |- _ => apply Nat.ltb_ge in E
    | E : (_ <=? _) = true |- _ => apply Nat.leb_le in E
    | E : (_ <=? _) = false |- _ => apply Nat.leb_gt in E
{%- if features.integers %}
    | E : _ = _ |- _ => let P := type of E in let fact := Int.meaning P in apply fact in E
{%- endif %}
    end.

  Ltac work_out := cbn - [skipn firstn Nat.sub Nat.mul Nat.div Nat.modulo] in *; autorewrite with measures in *.

  (** A member of a list is smaller than the list, by induction on that. *)
  Ltac by_arithmetic :=
    work_out;
    first
      [ lia
      | match goal with
        | member : In _ ?l |- context [?l] =>
            is_var l; revert member;
            repeat match goal with other : context [l] |- _ => clear other end;
            let IH := fresh "IH" in
            induction l as [| ? l IH];
            [intros [] | intros [-> | member]; [clear IH | specialize (IH member); clear member]];
            by_arithmetic
        | member : In _ (filter _ _) |- _ => apply filter_In in member as [member _]; by_arithmetic
        | |- context [filter ?f ?l] =>
            is_var l; repeat match goal with other : context [l] |- _ => clear other end;
            induction l; cbn [filter];
            [| lazymatch goal with |- context [if ?c then _ :: filter _ _ else _] => destruct c end];
            work_out; lia
        | |- context [match ?c with _ => _ end] => destruct c eqn:?; as_propositions; by_arithmetic
        end ].

  Variant Given (P : Prop) : Prop := given (proof : P).

  (** Finds the part of [fact], an obligation [f_decreases], that is about the call at hand. *)
  Ltac by_fact fact :=
    let P := type of fact in
    lazymatch eval cbv beta in P with
    | _ /\ _ => first [by_fact (proj1 fact) | by_fact (proj2 fact)]
    | Forall ?Q ?l => match goal with member : In ?a l |- _ => by_fact (proj1 (Forall_forall Q l) fact a member) end
    | forall _ : ?A, _ =>
        lazymatch type of A with
        | Prop =>
            let premise := fresh in
            assert (premise : A) by first [reflexivity | eassumption | as_propositions; firstorder (congruence || lia)];
            by_fact (fact premise)
        | _ => let instance := open_constr:(fact _) in by_fact instance
        end
    | _ => pose proof fact; as_propositions; work_out; lia
    end.

  Ltac decreases :=
    first
      [ solve [as_propositions; try subst; by_arithmetic]
      | match goal with fact : Given _ |- _ => destruct fact as [fact]; by_fact fact end ].

  (** Proves the equation of a function from [tested], which is the same with the tests. *)
  Ltac remove_tests tested :=
    intros; eapply eq_trans; [apply tested |];
    lazymatch goal with |- ?a = _ => let body := head a in unfold body end;
    let rec go _ := descend ltac:(idtac;
      lazymatch goal with |- (if less ?j ?k then ?a else ?default) = ?b =>
        refine (needless_test j k default a b eq_refl _ _); [first [solve [decreases] | fail 2] | go tt]
      end) in
    go tt.

  (** The same, given the obligation [f_decreases] at the parameters. *)
  Ltac remove_tests_by tested fact := pose proof (given _ fact); remove_tests tested.

  (** A proof of [equation] if its tests are seen to pass, and otherwise [tested] itself. *)
  Ltac best equation tested := first [refine (_ : equation); abstract (remove_tests tested) | exact tested].

  (** Proves an obligation [f_decreases] in the same way. *)
  Ltac obligation :=
    repeat lazymatch goal with
    | |- _ /\ _ => split
    | |- forall _, _ => intro
    | |- Forall _ _ => apply Forall_forall
    end;
    repeat first [rewrite orb_true_iff | rewrite andb_true_iff | rewrite Nat.ltb_lt | rewrite eqb_eq];
    decreases.

  (** ** Induction *)

  Definition induction := well_founded_ind lt_wf.

  (** Proves [lt j k] from a hypothesis that compares their numbers. *)
  Ltac by_comparison := apply less_spec; [reflexivity |]; cbn [below]; as_propositions; first [tauto | lia].

  (** [Definitions.v] has it try [use] on the equation for each call in the goal or a hypothesis. *)
  Ltac some_call use := fail.
End Measure.

(** The equations that [Measure.decreases] rewrites with. *)
#[export] Hint Rewrite @Measure.dropped @Measure.taken @Measure.appended @Measure.mapped @Measure.reversed : measures.
