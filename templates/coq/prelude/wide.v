(** * Types with many constructors

    These tactics spend one case on each constructor, and none on each pair of them. *)

Module Tags.
  (** [cases P tag] says that [P] holds of each value whose constructor has that tag, and of its
      code. It is a [match] on the tag, so it computes to a claim about one constructor. *)
  Definition view {A} (f : A -> code) (cases : (A -> code -> Prop) -> N -> Prop) :=
    forall P b, cases P (code_tag (f b)) -> P b (f b).

  Lemma by_view {A} f cases (sees : @view A f cases) (a : A) tag fields :
    cases (fun b c => tagged tag fields = c -> a = b) tag -> forall b, tagged tag fields = f b -> a = b.
  Proof.
    intros same b E. refine (sees (fun b c => tagged tag fields = c -> a = b) b _ E). now rewrite <- E.
  Qed.

  Lemma by_fields tag cs ds (G : Prop) : (cs = ds -> G) -> tagged tag cs = tagged tag ds -> G.
  Proof. intros H E. exact (H (tagged_injective _ _ _ E)). Qed.

  Lemma by_field {A} (f : A -> code) a b (P : A -> Prop) cs ds :
    injective_at f a -> (cs = ds -> P a) -> f a :: cs = f b :: ds -> P b.
  Proof. intros injective H [= <-%injective E]. exact (H E). Qed.

  Ltac each_field :=
    lazymatch goal with
    | |- ?f ?a :: ?cs = _ ?b :: ?ds -> ?G =>
        lazymatch eval pattern b in G with ?P _ =>
          refine (by_field f a b P cs ds _ _); [injective_part | cbv beta; each_field]
        end
    | |- _ => intros _; reflexivity
    end.

  (** Proves [injective_at f a], where [f a] computes to [coded]. *)
  Ltac injective cases sees coded :=
    lazymatch goal with |- injective_at ?f ?a =>
      lazymatch coded with tagged ?tag ?fields =>
        change_no_check (forall b, coded = f b -> a = b);
        refine (by_view f cases sees a tag fields _); lazy beta iota delta [cases]
      end
    end;
    repeat lazymatch goal with |- tagged _ _ = _ -> _ => fail | |- _ => intro end;
    lazymatch goal with |- tagged ?tag ?cs = tagged _ ?ds -> ?G => refine (by_fields tag cs ds G _) end;
    each_field.
End Tags.

(** For a list defined as [l0 ++ l1 ++ …], gives the facts that each part is within the whole. *)
Module Parts.
  Lemma by_parts {A} (l m whole : list A) (G : Prop) :
    (incl l whole -> incl m whole -> G) -> incl (l ++ m) whole -> G.
  Proof. intros H []%incl_app_inv. auto. Qed.

  Ltac start whole :=
    let parts := eval cbv delta [whole] in whole in cut (incl parts whole); [| exact (incl_refl whole)].

  Ltac next := lazymatch goal with |- incl (?l ++ ?m) ?whole -> ?G => refine (by_parts l m whole G _) end.
End Parts.
