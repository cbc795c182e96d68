(** Two triangles, where no vertex of B_1 has neighbours in both sides.

    Then each side has its own window, and one of the side views describes it. *)
From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Paths Layers Start Frames.
From ClusterDeletion Require Import StageWeights Recurrences Sketches Views ComputedViews Sides.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

Section SeparateSides.
Context {V : finType}.
Variables (u v w : V) (G : edges V).
Hypothesis start : may_start u v w G.
Local Notation A := (A u v w).
Local Notation B := (B u v w G).
Local Notation X := (X u v w G).
Local Notation two_sides := (two_sides u v w G).
Local Notation side_window := (side_window u v w G).

Lemma side_misses_other_window a a' p p' q q' x : two_sides a a' p p' q q' ->
  [disjoint side_window p p' & side_window q q'] -> x \in side_window p p' -> near G q x = false.
Proof.
move=> sides apart x_in; have := disjointFr apart x_in; rewrite in_side_window /near (eq_sym q).
have : x != a'.
  apply: contraNneq (window_outside_K (side_is_a_window start sides) x_in) => ->.
  exact/A_in_K/(anchor_in_A (swap_sides sides)).
by rewrite (side_neighbours start (swap_sides sides)); truth_table.
Qed.

(** If c has three neighbours in its window, then Δ(c, q) holds those, c itself, a', q and q'. That is too many for c
    and q to have a common neighbour. *)
Lemma no_common_neighbour a a' p p' q q' c d : two_sides a a' p p' q q' ->
  [disjoint side_window p p' & side_window q q'] -> c \in X p :|: X p' -> 3 <= #|N G c :&: side_window p p'| ->
  adjacent G c d -> ~~ near G q d.
Proof.
move=> sides apart c_outer three cd; set S := side_window p p' in apart three.
have c_in : c \in S by rewrite in_setU c_outer orbT.
have [other other'] := (swap_sides sides, swap_mates (swap_sides sides)).
have far_q := side_misses_other_window sides apart.
have far_q' : {in S, forall x, near G q' x = false}.
  by move=> x; apply: (side_misses_other_window (swap_other_mates sides)); rewrite (side_windowC _ _ _ _ q').
have far_a' : near G a' c = false by case/setUP: c_outer; apply: (X_misses_A start (anchor_in_A other)).
apply/negP => /orP[/eqP same|/adjacent_sym/(at_distance_2 start cd)].
  by have := far_q c c_in; rewrite same nearC adjacent_near.
apply/negP; rewrite -ltnNge -(cardsID S); apply: (@leq_add 4 3).
  have /subset_leq_card : c |: (N G c :&: S) \subset differing G c q :&: S.
    apply/subsetP => x /setU1P[->|/setIP[]]; rewrite ?in_N in_setI in_differing; first by rewrite near_refl far_q ?c_in.
    by move=> /adjacent_near-> x_in; rewrite far_q ?x_in.
  by apply: leq_trans; rewrite cardsU1 in_setI in_N adjacent_irr.
have [qa' qq'] := (adjacent_sym (anchor_sees_side other), mates_adjacent other).
apply: (@listed_le_card _ [:: a'; q; q']).
  by rewrite /= !inE negb_or (adjacent_neq qq') (adjacent_neq (anchor_sees_side other))
    (adjacent_neq (anchor_sees_side other')).
apply/allP => x listed; have [near_q far_c] : near G q x /\ near G x c = false.
  by move: listed; rewrite !inE => /or3P[] /eqP->; split; auto using near_refl, adjacent_near.
by rewrite in_setD in_differing nearC far_c near_q andbT; apply: contraL near_q => /far_q->.
Qed.

Section OneSide.
Variables a a' p p' q q' : V.
Hypotheses (sides : two_sides a a' p p' q q') (apart : [disjoint side_window p p' & side_window q q']).
Let S := side_window p p'.
Let outer := enum (X p :|: X p').
Let n := (size outer).+2.
Let name := nth v [:: p, p' & outer].
Let outside := [seq #|N G c :\: S| | c <- outer].
Let is_window := side_is_a_window start sides.

Let outer_slot i : i < size outer -> name i.+2 \in X p :|: X p'.
Proof. by move=> small; rewrite -mem_enum; apply: mem_nth. Qed.

Let outer_not_in_B c : c \in X p :|: X p' -> c \notin B.
Proof. by case/setUP => /X_outside[]. Qed.

Let slots_are_window : named name n = S.
Proof. by apply/setP => x; rewrite (listed_named v [:: p, p' & outer]) in_side_window !in_cons mem_enum in_setU. Qed.

Lemma window_has_a_sketch : exists2 J, J \in grown is_tame n & shows name n J G.
Proof.
apply: some_sketch_shows => [|m g _ /shows_tame]; last by apply; apply: start_tame start.
apply: (listed_one_to_one v (vertices := [:: p, p' & outer])).
rewrite /= enum_uniq in_cons negb_or (adjacent_neq (mates_adjacent sides)) !mem_enum andbT /=.
by rewrite !(contraL (@outer_not_in_B _)) ?(side_in_B sides) ?(side_in_B (swap_mates sides)).
Qed.

Variable J : sketch.
Hypotheses (listed : J \in grown is_tame n) (shown : shows name n J G).
Let Y := side_view J [:: 0, 0 & outside].

Let slots_of_view : slots Y = n.
Proof. by rewrite /slots size_mkseq /= size_map. Qed.

Let range_of_view i : i < size outer ->
  range Y i.+2 = (if 3 <= degree n J i.+2 then #|N G (name i.+2) :\: S| else 0, #|N G (name i.+2) :\: S|).
Proof. by move=> small; rewrite /range nth_mkseq [size _]/= size_map // [nth 0 _ _]/= (nth_map v). Qed.

Lemma side_view_describes : describes name S (side_window q q') Y G B.
Proof.
split; rewrite slots_of_view; [exact: slots_are_window | exact: shown | case=> [|[|i]] small..] => //.
- by rewrite (side_in_B sides).
- by rewrite (side_in_B (swap_mates sides)).
- by rewrite (negbTE (outer_not_in_B (outer_slot small))).
move=> _; rewrite range_of_view //; split=> //; case: ifP => //;
  rewrite -(shows_degree shown) // slots_are_window => three.
apply/subset_leq_card/subsetP => d /setDP[]; rewrite in_setD in_setU in_N => cd /negbTE->; rewrite cd andbT /=.
have := no_common_neighbour sides apart (outer_slot small) three cd.
have := no_common_neighbour (swap_other_mates sides) _ (outer_slot small) three cd.
by rewrite (side_windowC _ _ _ _ q') in_side_window !in_X /near !(eq_sym d) => /(_ apart); truth_table.
Qed.

Let exit_is_light e : e \in view_exits Y -> most Y e <= 3.
Proof.
move=> /[dup] /(conflicts_in_range is_window (start_is_framed start) side_view_describes)[+ _].
case: e => i [|[|j]] exit; rewrite in_view_exits slots_of_view => /and5P[i_small j_small _ //] _ _.
have /and3P[_ _ /adjacent_near/(tame start)] := exit.
rewrite (exit_conflicts is_window (start_is_framed start) slots_are_window shown) //.
by rewrite /most /view_delta slots_of_view range_of_view.
Qed.

Let outer_is_joined i : i < size outer -> joined J 0 i.+2 || joined J 1 i.+2.
Proof.
by move=> small; rewrite -!(shows_adjacent shown) //; case/setUP: (outer_slot small) => /X_adjacent->; rewrite ?orbT.
Qed.

Lemma side_view_is_small : at_most view_options Y (9961 / 10000).
Proof.
have three_inside b b' : two_sides a a' b b' q q' -> #|N G b :&: S| <= 3.
  move=> ordered; apply: leq_trans (_ : #|b' |: X b| <= 3); last first.
    by rewrite cardsU1 (@leq_add _ _ 1 2) ?leq_b1 ?(X_small start (side_in_B ordered)).
  apply/subset_leq_card/subsetP => x /setIP[]; rewrite in_N (side_neighbours start ordered) in_setU1 => /orP[/eqP->|//].
  by move/(window_outside_K is_window); rewrite A_in_K ?(anchor_in_A sides).
apply: (side_view_is_below (J := J) (outside := outside)); rewrite ?size_map.
- by rewrite -cardE (few_beside_side start sides).
- exact: listed.
- rewrite /side_fits -(shows_adjacent shown) // -!(shows_degree shown) // slots_are_window (mates_adjacent sides).
  rewrite (three_inside _ _ sides) (three_inside _ _ (swap_mates sides)).
  by apply/allP => -[|[|i]]; rewrite mem_iota // subn2 => /outer_is_joined.
- apply/(all_nthP 0) => i; rewrite size_map => small.
  have [b exit] : exists b, (b, i.+2) \in view_exits Y.
    by case/orP: (outer_is_joined small); [exists 0 | exists 1]; rewrite in_view_exits slots_of_view; apply/and5P.
  by apply: leq_trans (exit_is_light exit); rewrite /most range_of_view // (nth_map v) // add1n addSn ltnS leq_addl.
exact/allP/exit_is_light.
Qed.
End OneSide.

Theorem separate_sides_weight a a' p p' q q' branches :
  two_sides a a' p p' q q' -> [disjoint X p :|: X p' & X q :|: X q'] ->
  B4_at u v w G branches -> (weight base branches <= 9923 / 10000)%Q.
Proof.
move=> sides no_bridge; have other := swap_sides sides.
have apart : [disjoint side_window p p' & side_window q q'].
  rewrite -setI_eq0; apply/set0Pn => -[x /setIP[in_first in_second]]; have [x_in|x_out] := boolP (x \in B).
    move: (sides_apart sides) (sides_apart (swap_mates sides)) (sides_apart (swap_other_mates sides)).
    move: (sides_apart (swap_mates (swap_other_mates sides))).
    by case: (side_in_window in_first x_in) => <-; case: (side_in_window in_second x_in) => <-; rewrite near_refl.
  move/disjoint_setI0/setP/(_ x): no_bridge x_out in_first in_second.
  by rewrite (sides_B sides) !in_side_window !in_cons in_setI !in_setU in_nil in_set0; truth_table.
have apart' : [disjoint side_window q q' & side_window p p'] by rewrite disjoint_sym.
have [J listed shown] := window_has_a_sketch sides; have [J' listed' shown'] := window_has_a_sketch other.
apply: (views_bound_B4 start (side_is_a_window start sides) (side_is_a_window start other) apart).
- by apply/subsetP => x; rewrite (sides_B sides) in_setU !in_side_window !in_cons in_nil; truth_table.
- move=> B' /subsetP inside; have one := third_stage_needs_one sides (B' := B').
  case: set0Pn => [[b /setIP[b_side b_in]]|_]; case: set0Pn => [[b' /setIP[b'_side b'_in]]|_] //.
  have := side_in_window b'_side (inside _ b'_in); case: (side_in_window b_side (inside _ b_in)) => ? [] ?; subst b b'.
  + exact: (third_stage_needs_two sides).
  + exact: (third_stage_needs_two (swap_other_mates sides)).
  + exact: (third_stage_needs_two (swap_mates sides)).
  + exact: (third_stage_needs_two (swap_mates (swap_other_mates sides))).
do 2 eexists; exists (9961 / 10000)%Q, (9961 / 10000)%Q; split; last by [].
  exact: conj (side_view_describes sides apart shown) (side_view_is_small sides apart listed shown).
exact: conj (side_view_describes other apart' shown') (side_view_is_small other apart' listed' shown').
Qed.
End SeparateSides.
