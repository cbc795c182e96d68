(** The checker for a tree of cases, and its soundness.

    A tree is a list of cases, each with its step. An outcome must be an earlier case of the list, so the argument
    cannot be circular. If the checker accepts, each component that matches the start is small or has a good vertex. *)
From Coq Require Import PArith FMapPositive.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Cases Narrowing Outcomes GoodCases.
Set Implicit Arguments.
Unset Strict Implicit.

(** Where an outcome is in the tree, counting from 1, and under which renumbering. *)
Record reference := Reference { position : positive; renumbering : seq nat }.

(** A split or growth has one reference for each outcome that narrowing does not discard, in order. *)
Inductive step :=
| Small
| Good (v : nat) (exchanges : seq (seq nat))
| Halve (x t : nat) (references : seq reference)
| Grow (x : nat) (references : seq reference).

Definition tree := seq (case * step).
Record start := { first_case : case; top_degree : option nat }.

Definition is_small c := (0 < piece_size c <= 10) && all (fun i => most c i == 0) (vertices c).

Definition refers_to (earlier : PositiveMap.t case) c reference :=
  if PositiveMap.find (position reference) earlier is Some d then fits c d (renumbering reference) else false.

Definition are_earlier earlier outcomes references := all2 (refers_to earlier) (pmap narrowed outcomes) references.

Definition check_step top_degree earlier c step :=
  match step with
  | Small => is_small c
  | Good v exchanges => is_good c v exchanges
  | Halve x t references => are_earlier earlier (split_outcomes c x t) references
  | Grow x references =>
      [&& x \in vertices c, 0 < fewest c x & are_earlier earlier (grow_outcomes top_degree c x) references]
  end.

(** [next] is the position of the first of the remaining cases. The last case of the tree is the start. *)
Fixpoint check_from start earlier (next : positive) (remaining : tree) :=
  if remaining is (c, step) :: later then
    if check_step (top_degree start) earlier c step then
      check_from start (PositiveMap.add next c earlier) (Pos.succ next) later
    else false
  else refers_to earlier (first_case start) (Reference (Pos.pred next) (vertices (first_case start))).

Definition accepts start (cases : tree) := check_from start (PositiveMap.empty case) 1 cases.

Section Soundness.
Context {V : finType}.
Variables (G : edges V) (root : V) (s : start).
Hypothesis few_conflicts : no_B2 6 G.
Hypothesis degrees_within : {in component G root, forall x, within (top_degree s) #|N G x|}.

Definition small_or_good := #|component G root| <= 10 \/ exists2 v, v \in component G root & good G v.
Definition settled c := forall f, matches G root c f -> small_or_good.
Definition all_settled earlier := forall position c, PositiveMap.find position earlier = Some c -> settled c.

Lemma small_is_settled c : is_small c -> settled c.
Proof.
case/andP=> /andP[nonempty small] /allP finished f matched; left.
have first_in : 0 \in vertices c by rewrite mem_iota.
have whole : component G root \subset piece c f.
  rewrite -(same_component (match_inside matched first_in)).
  apply: component_within (in_placed f first_in) _ => _ y /placedP[i i_in ->] /adjacent_near.
  exact/(nothing_unseen matched i_in)/eqP/finished.
by apply: leq_trans (subset_leq_card whole) _; rewrite (card_placed matched) // size_iota.
Qed.

Lemma referred_is_settled earlier c reference : all_settled earlier -> refers_to earlier c reference -> settled c.
Proof.
rewrite /refers_to => /(_ (position reference)); case: PositiveMap.find => // d /(_ d erefl) d_settled.
move=> fitting f matched; exact: d_settled (matches_renumbered matched fitting).
Qed.

Lemma outcomes_are_settled earlier outcomes references c :
  all_settled earlier -> are_earlier earlier outcomes references -> List.In c outcomes -> settled c.
Proof.
move=> earlier_settled + + f matched; rewrite /are_earlier.
have [d is_narrowed d_matched] := matches_narrowed few_conflicts matched.
elim: outcomes references => // first outcomes IH references checked [same|later]; move: checked => /=.
  rewrite same is_narrowed; case: references => // reference references /andP[refers _].
  exact: referred_is_settled refers _ d_matched.
case: (narrowed first) => [first'|] /=; last by move/IH; apply.
by case: references => // reference references /andP[_ /IH]; apply.
Qed.

Lemma checked_is_settled earlier c step : all_settled earlier -> check_step (top_degree s) earlier c step -> settled c.
Proof.
move=> /outcomes_are_settled outcome_settled; case: step => [|v exchanges|x t references|x references].
- exact: small_is_settled.
- move=> checked f matched; right; exists (f v); last exact: (is_good_is_sound matched checked).
  by apply: (match_inside matched); case/andP: checked.
- move=> checked f matched; have [d listed] := matches_split matched x t.
  exact: outcome_settled checked listed f.
case/and3P=> x_in some_unseen checked f matched.
have [d listed [f']] := matches_growth matched few_conflicts degrees_within x_in some_unseen.
exact: outcome_settled checked listed f'.
Qed.

Theorem checker_is_sound cases : accepts s cases -> settled (first_case s).
Proof.
have : all_settled (PositiveMap.empty case) by move=> position c; rewrite PositiveMap.gempty.
rewrite /accepts; elim: cases (PositiveMap.empty case) 1%positive => [|[c step] later IH] earlier next earlier_settled.
  exact: referred_is_settled.
rewrite /=; case: ifP => // /(checked_is_settled earlier_settled) c_settled; apply: IH => position d.
have [->|different] := Pos.eq_dec position next; first by rewrite PositiveMap.gss => -[<-].
by rewrite PositiveMap.gso //; apply: earlier_settled.
Qed.
End Soundness.
