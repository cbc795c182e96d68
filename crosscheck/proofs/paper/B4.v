(** B4 weighs less than 1, whatever choices are made. Inside B5 it weighs much less. *)
From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Layers Start StageWeights Recurrences Sketches Cores Positions.
From ClusterDeletion Require Import ComputedPositions Sides SeparateSides JointSides.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

Section B4.
Context {V : finType}.
Variables (u v w : V) (G : edges V) (branches : seq (edges V)).
Hypotheses (start : may_start u v w G) (applied : B4_at u v w G branches).
Local Notation X := (X u v w G).

Lemma wide_side_weight a a' p p' q q' :
  two_sides u v w G a a' p p' q q' -> 2 <= #|X p| -> 2 <= #|X p'| -> (weight base branches <= 9923 / 10000)%Q.
Proof.
move=> sides wide wide'; have [apart|] := boolP [disjoint X p :|: X p' & X q :|: X q'].
  exact: separate_sides_weight sides apart applied.
rewrite -setI_eq0 => /set0Pn[bridge /setIP[first second]]; apply: (@Qle_trans _ (9613 / 10000)%Q) => //.
case/setUP: first => first; case/setUP: second => second; apply: (joint_sides_weight start _ _ _ first second applied).
all: by eauto using swap_mates, swap_other_mates.
Qed.

Lemma two_triangles_weight name : shows_core u v w G name 7 two_triangles -> (weight base branches <= 9923 / 10000)%Q.
Proof.
move=> core; have sides := core_has_two_sides core; pose narrow b := #|X (name b)| <= 1.
have [/hasP[p p_in narrow_p]|] := boolP (has narrow [:: 3; 4]); last first.
  by rewrite /= orbF negb_or -!ltnNge => /andP[]; apply: wide_side_weight sides.
have [/hasP[q q_in narrow_q]|] := boolP (has narrow [:: 5; 6]); last first.
  by rewrite /= orbF negb_or -!ltnNge => /andP[]; apply: wide_side_weight (swap_sides sides).
apply: (@Qle_trans _ (9537 / 10000)%Q) => //.
apply: (position_bounds_B4 start core (exits_of := narrow_exits p q) _ _ applied).
  move=> b slot; rewrite /narrow_exits mem_seq2; case: ifP => [/orP[] /eqP-> //|_].
  exact/(X_small start)/(core_B core).
exact: computed_bound (allP narrow_triangles (p, q) (allpairs_f pair p_in q_in)).
Qed.

Lemma core_weight name n g bound :
  shows_core u v w G name n g -> core_is_below bound (n, g) -> (weight base branches <= bound)%Q.
Proof.
rewrite /core_is_below => core below.
exact: position_bounds_B4 start core _ _ _ (room_bounds_exits start core) (computed_bound below) applied.
Qed.

Theorem B4_weight : (weight base branches <= 9923 / 10000)%Q.
Proof.
have [name [n [g [listed]]]] := core_is_listed start.
have [[-> ->]|other core] := eqVneq (n, g) (7, two_triangles); first exact: two_triangles_weight.
apply: (@Qle_trans _ (9892 / 10000)%Q); last by [].
by apply: (core_weight core); apply: (allP other_cores); rewrite mem_filter other listed.
Qed.

Theorem B4_weight_on_a_cycle u' : induced_C4 G u v w u' -> (weight base branches <= 6187 / 10000)%Q.
Proof.
rewrite /induced_C4 !induced_P3E => /andP[/andP[_ /and3P[_ wu' /norP[not_v /negbTE vu']]] /adjacent_sym uu'].
have [name [n [g [listed core]]]] := core_is_listed start; have [is_u is_v is_w] := core_path core.
apply: (core_weight core); apply: (allP cores_with_a_cycle); rewrite mem_filter listed andbT; clear listed.
have /(core_slot core)[b slot is_u'] : u' \in B u v w G.
  by rewrite in_B in_C in_A uu' vu' !(eq_sym u') (negbTE not_v) (negbTE (adjacent_neq uu')) (negbTE (adjacent_neq wu')).
apply/hasP; exists b; first by rewrite mem_iota subnKC ?(core_large core).
by rewrite /type -!(shows_adjacent (core_shown core)) ?is_u ?is_v ?is_w -?is_u' ?uu' ?vu' ?wu' //; arithmetic.
Qed.
End B4.
