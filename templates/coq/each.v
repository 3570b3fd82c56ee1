{%- let types = self.all("A'", "") -%}
{%- let arrows = self.all("A'", " ->") -%}
{%- let heads = self.all("x'", "") -%}
{%- let tails = self.all("l'", "") -%}
(** [R'] holds at each position of {{ width }} lists of one length. *)
Inductive Forall{{ width }} { {{- types }} : Type} (R' : {{ arrows }} Prop) : {{ self.all("list A'", " ->") }} Prop :=
  | Forall{{ width }}_nil : Forall{{ width }} R'{% for _ in 0..width %} []{% endfor %}
  | Forall{{ width }}_cons {{ heads }} {{ tails }} :
      R' {{ heads }} -> Forall{{ width }} R' {{ tails }} ->
      Forall{{ width }} R'{% for at in 0..width %} (x'{{ at }} :: l'{{ at }}){% endfor %}.

Definition Forall{{ width }}_weaken { {{- types }} : Type} {P' Q' : {{ arrows }} Prop}
    (weaken' : forall {{ heads }}, P' {{ heads }} -> Q' {{ heads }}) :=
  fix each' {{ tails }} (all' : Forall{{ width }} P' {{ tails }}) : Forall{{ width }} Q' {{ tails }} :=
    match all' with
    | Forall{{ width }}_nil _ => Forall{{ width }}_nil Q'
    | Forall{{ width }}_cons _ {{ heads }} {{ tails }} head' tail' =>
        Forall{{ width }}_cons Q' {{ heads }} {{ tails }} (weaken' {{ heads }} head') (each' {{ tails }} tail')
    end.
