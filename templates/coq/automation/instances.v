(** * Instances, by matching *)

Module Matching.
  Import Ltac2.Ltac2 Constr.Unsafe.

  (** A term of a quantified formula, [depth] binders below its variables. One that is [needed] is
      a whole premise. *)
  Ltac2 Type trigger := { term : constr; depth : int; variables : int list; needed : bool }.

  Ltac2 succeeds (run : unit -> 'a) :=
    match Control.case run with Val _ => true | Err _ => false end.

  (** The library's own takes its arguments in an order that depends on the version. *)
  Ltac2 rec accumulate (step : 'a -> 'b -> 'a) (items : 'b list) (sum : 'a) :=
    match items with [] => sum | item :: rest => accumulate step rest (step sum item) end.

  Ltac2 is_among (t : constr) (terms : constr list) := List.mem Constr.equal t terms.

  Ltac2 head (t : constr) := match kind t with App f _ => f | _ => t end.

  (** The indices of the variables in [t]; a negative one is bound within the formula. *)
  Ltac2 rec variables_of (below : int) (t : constr) : int list :=
    match kind t with
    | Rel n => [Int.sub (Int.sub n below) 1]
    | App _ args => List.flat_map (variables_of below) (Array.to_list args)
    | _ => []
    end.

  Ltac2 rec is_on_finite (type : constr) :=
    match kind type with
    | Prod b rest =>
        let domain := Constr.Binder.type b in
        if succeeds (fun () => constr:(_ : Finite $domain)) then is_on_finite rest else false
    | _ => true
    end.

  (** Whether the applications of [f] are left to a decision procedure. *)
  Ltac2 is_plainly_interpreted (f : constr) :=
    if Constr.is_constructor f then true else
    lazy_match! f with
    | @eq => true | and => true | or => true | not => true | @ex => true | @eqb => true
    | lt => true | le => true | Nat.add => true | Nat.sub => true | Nat.ltb => true | Nat.leb => true
{%- if features.integers %}
    | Z.lt => true | Z.le => true | Z.add => true | Z.sub => true | Z.opp => true | Z.ltb => true | Z.leb => true
{%- endif %}
{%- if features.measures %}
    | Measure.less => true
{%- endif %}
    | @set_empty => true | @map_empty => true | andb => true | orb => true | negb => true | Seen => true
    | _ => false
    end.

  Ltac2 is_interpreted (f : constr) :=
    if is_plainly_interpreted f then true else
    match kind f with Constant _ _ => is_on_finite (Constr.type f) | Ind _ _ => false | _ => true end.

  Ltac2 is_equation (f : constr) := lazy_match! f with @eq => true | _ => false end.

  Ltac2 is_proposition (t : constr) := lazy_match! Constr.type t with Prop => true | _ => false end.

  Ltac2 is_about_sets (t : constr) :=
    lazy_match! head t with @set_mem => true | @set_subset => true | @set_inter => true | _ => false end.

  (** Calls [visit] on each application in [t], with its depth and whether it is a whole premise. *)
  Ltac2 rec walk (visit : constr -> int -> bool -> unit) (below : int) (premise : bool) (t : constr) :=
    match kind t with
    | App f args =>
        visit t below premise;
        let is_test := if premise then is_equation f else false in
        let inner := if is_test then Constr.is_constructor (Array.get args 2) else false in
        Array.iter (walk visit below inner) args
    | Prod b body => walk visit below (Int.equal below 0) (Constr.Binder.type b); walk visit (Int.add below 1) false body
    | Lambda _ body => walk visit (Int.add below 1) false body
    | Case _ _ _ subject branches => walk visit below false subject; Array.iter (walk visit below false) branches
    | Cast inner _ _ => walk visit below premise inner
    | _ => ()
    end.

  Ltac2 triggers_in (below : int) (premise : bool) (formula : constr) : trigger list :=
    let found := { contents := [] } in
    walk (fun t d whole =>
      let indices := List.nodup Int.equal (variables_of d t) in
      let is_open := match indices with [] => false | _ => List.for_all (Int.le 0) indices end in
      if (if is_open then Bool.neg (is_interpreted (head t)) else false) then
        let is_needed := lazy_match! head t with @set_subset => false | _ => whole end in
        found.(contents) := { term := t; depth := d; variables := indices; needed := is_needed } :: found.(contents)
      else ()) below premise formula;
    found.(contents).

  (** The triggers of the premises, and those of each conjunct of the conclusion. *)
  Ltac2 rec parts (below : int) (formula : constr) : trigger list * trigger list list :=
    match kind formula with
    | Prod b body =>
        let (premises, conclusions) := parts (Int.add below 1) body in
        (List.append (triggers_in below true (Constr.Binder.type b)) premises, conclusions)
    | App f args =>
        if (lazy_match! f with and => true | _ => false end) then
          let (premises, conclusions) := parts below (Array.get args 1) in
          match premises with
          | [] => ([], triggers_in below false (Array.get args 0) :: conclusions)
          | _ => ([], [triggers_in below false (Array.get args 0); List.append premises (List.concat conclusions)])
          end
        else ([], [triggers_in below false formula])
    | _ => ([], [triggers_in below false formula])
    end.

  (** Extends [values] so that [pattern] is [t]. A [match] or a [fun] in the pattern fits anything. *)
  Ltac2 rec fit (below : int) (pattern : constr) (t : constr) (values : (int * constr) list) :=
    match kind pattern with
    | Rel n =>
        let index := Int.sub (Int.sub n below) 1 in
        match List.assoc_opt Int.equal index values with
        | Some known => if Constr.equal known t then Some values else None
        | None => Some ((index, t) :: values)
        end
    | App f patterns =>
        match kind t with
        | App g args =>
            if Bool.and (Constr.equal f g) (Int.equal (Array.length patterns) (Array.length args)) then
              accumulate (fun values pair =>
                let (pattern, t) := pair in
                match values with
                | Some values => fit below pattern t values
                | None => None
                end) (List.combine (Array.to_list patterns) (Array.to_list args)) (Some values)
            else None
        | _ => None
        end
    | Lambda _ _ => Some values
    | Case _ _ _ _ _ => Some values
    | _ => if Constr.equal pattern t then Some values else None
    end.

  Ltac2 fits (terms : constr list) (values : (int * constr) list) (it : trigger) :=
    let f := head (it.(term)) in
    let add found t :=
      if Constr.equal f (head t)
      then match fit (it.(depth)) (it.(term)) t values with Some more => more :: found | None => found end
      else found in
    List.rev (accumulate add terms []).

  (** Whether an instance would hold a larger term that fits [it] again. *)
  Ltac2 would_loop (all : trigger list) (it : trigger) :=
    let grows (_, value) :=
      match kind value with App _ _ => Int.gt (List.length (variables_of 0 value)) 0 | _ => false end in
    List.exist (List.exist grows) (fits (List.map (fun other => other.(term)) all) [] it).

  Ltac2 weight (it : trigger) :=
    Int.add (Int.mul 2 (List.length (it.(variables)))) (if is_about_sets (it.(term)) then 0 else 1).

  Ltac2 is_missing (values : (int * constr) list) (index : int) := Bool.neg (List.mem_assoc Int.equal index values).

  (** Each way to give values to all the variables of [all], starting from its widest triggers. *)
  Ltac2 matches (terms : constr list) (all : trigger list) :=
    let usable := List.filter_out (would_loop all) all in
    let widest := accumulate (fun most it => if Int.gt (weight it) most then weight it else most) usable 0 in
    let rec complete is_pieced values :=
      let open := List.filter (fun it => List.exist (is_missing values) (it.(variables))) usable in
      match open with
      | [] =>
          let is_there it := match fits terms values it with [] => Bool.neg (it.(needed)) | _ => true end in
          if (if is_pieced then List.for_all is_there all else true) then [values] else []
      | _ =>
          let (weak, strong) := List.partition (fun it => is_about_sets (it.(term))) open in
          let extended :=
            match List.filter (fun it => it.(needed)) strong with
            | it :: _ => fits terms values it
            | [] =>
                let found := List.flat_map (fits terms values) strong in
                match found with [] => List.flat_map (fits terms values) weak | _ => found end
            end in
          List.flat_map (complete true) extended
      end in
    List.flat_map (complete false)
      (List.flat_map (fits terms []) (List.filter (fun it => Int.equal (weight it) widest) usable)).

  (** The types of the outermost variables of [formula], last first, and what lies under them. *)
  Ltac2 rec prefix (types : constr list) (formula : constr) :=
    match kind formula with
    | Prod b body =>
        let type := Constr.Binder.type b in
        let is_value := match check type with Val t => Bool.neg (is_proposition t) | Err _ => false end in
        if is_value then prefix (type :: types) body else (types, formula)
    | _ => (types, formula)
    end.

  Ltac2 simplified (t : constr) := eval cbn in $t.

  Ltac2 of_type (type : constr) (terms : constr list) := List.filter (fun t => Constr.equal (Constr.type t) type) terms.

  (** Each list of arguments for [formula], last first. A variable that no trigger holds gets a
      suggested value, or else one from [spare]. *)
  Ltac2 arguments (terms : constr list) (hints : constr list) (spare : constr list) (formula : constr) :=
    let (types, _) := prefix [] formula in
    let found_in form :=
      let (_, body) := prefix [] form in
      let (premises, conclusions) := parts 0 body in
      List.flat_map (fun own => matches terms (List.append premises own)) conclusions in
    let simple := simplified formula in
    let found := List.append (found_in formula) (if Constr.equal simple formula then [] else found_in simple) in
    let fill values :=
      List.concat (List.mapi (fun index type =>
        match List.assoc_opt Int.equal index values with
        | Some value => [value]
        | None => match List.append (of_type type hints) (of_type type spare) with t :: _ => [t] | [] => [] end
        end) types) in
    let hinted := if Int.equal (List.length types) 1 then List.map (fun t => [t]) (of_type (List.hd types) hints) else [] in
    List.append hinted (List.map fill found).

  Ltac2 rec is_idle (formula : constr) :=
    match kind formula with
    | Prod _ conclusion => is_idle conclusion
    | App f args => if is_equation f then Constr.equal (Array.get args 1) (Array.get args 2) else false
    | _ => false
    end.

  (** The most instances that one round adds. *)
  Ltac2 round_size := 48.

  (** Puts the new instances in front of the goal, and fails if there are none. *)
  Ltac2 instantiate () := Control.enter (fun () =>
    let (terms, known, hints, spare, rules) :=
      ({ contents := [] }, { contents := [] }, { contents := [] }, { contents := [] }, { contents := [] }) in
    let push list item := list.(contents) := item :: list.(contents) in
    let collect := walk (fun t below _ =>
      if Bool.or (Int.gt below 0) (is_plainly_interpreted (head t)) then () else
      if is_among t (terms.(contents)) then () else push terms t) 0 false in
    List.iter (fun (name, _, type) =>
      lazy_match! type with
      | Quantified ?p => push rules (Control.hyp name, p)
      | Clause _ _ => ()
      | Used ?p => push known p
      | Suggested ?a => push hints a; collect a
      | _ => if is_proposition type then collect type else push spare (Control.hyp name)
      end) (Control.hyps ());
    collect (Control.goal ());
    let added := { contents := [] } in
    List.iter (fun (hypothesis, formula) =>
      let (types, body) := prefix [] formula in
      List.iter (fun values =>
        if Int.equal (List.length values) (List.length types) then
          let instance := substnl values 0 body in
          if Bool.or (is_idle instance) (is_among instance (known.(contents))) then () else
          let proof := constr:(match $hypothesis return $formula with quantified _ p => p end) in
          match check (make (App proof (Array.of_list (List.rev values)))) with
          | Val proof => push known instance; push added (instance, proof)
          | Err _ => ()
          end
        else ()) (arguments (terms.(contents)) (hints.(contents)) (spare.(contents)) formula)) (rules.(contents));
    let count := List.length (added.(contents)) in
    if Int.equal count 0 then Control.zero Not_found else
    List.iter (fun (instance, proof) =>
      let goal := Control.goal () in
      refine open_constr:((_ : Used $instance -> $instance -> $goal) (used $instance) $proof))
      (List.lastn (if Int.gt count round_size then round_size else count) (added.(contents)))).
End Matching.

Ltac instantiate_all := ltac2:(Matching.instantiate ()).
