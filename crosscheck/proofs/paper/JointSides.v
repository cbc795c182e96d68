(** Two triangles, where some vertex of B_1 has neighbours in both sides, and p and p' have two exits each.

    Then B_1 is two adjacent vertices that see all of B and nothing else, which is the joint view. *)
From Coq Require Import QArith.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Paths Layers Start.
From ClusterDeletion Require Import StageWeights Recurrences Sketches Cores Views ComputedViews Sides.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

Section JointSides.
Context {V : finType}.
Variables (u v w : V) (G : edges V).
Hypothesis start : may_start u v w G.
Local Notation B := (B u v w G).
Local Notation X := (X u v w G).
Local Notation two_sides := (two_sides u v w G).
Local Notation side_window := (side_window u v w G).

(** Δ(p, c) holds a, q and q', and so nothing else. *)
Lemma bridge_is_like_side a a' p p' q q' c x : two_sides a a' p p' q q' ->
  c \in X p -> c \in X q -> c \in X q' -> x \notin [:: a; q; q'] -> near G p x = near G c x.
Proof.
move=> sides to_p /X_adjacent/adjacent_sym/adjacent_near to_q /X_adjacent/adjacent_sym/adjacent_near to_q'.
have [pq pq'] := (sides_apart sides, sides_apart (swap_other_mates sides)).
have pa := adjacent_near (adjacent_sym (anchor_sees_side sides)).
apply: contraNeq => differs; apply: (no_other_member (X := differing G p c)); rewrite ?in_differing //.
- exact/(tame start)/adjacent_near/(X_adjacent to_p).
- rewrite /= !inE (adjacent_neq (mates_adjacent (swap_sides sides))) !andbT.
  by apply/norP; split; apply: contraTneq pa => ->; rewrite ?pq ?pq'.
by rewrite /= !in_differing pa pq pq' to_q to_q' nearC (X_misses_A start (anchor_in_A sides) to_p).
Qed.

Variables a a' p p' q q' bridge : V.
Hypothesis sides : two_sides a a' p p' q q'.
Hypotheses (wide_p : 2 <= #|X p|) (wide_p' : 2 <= #|X p'|) (bridge_p : bridge \in X p) (bridge_q : bridge \in X q).

Lemma all_share_X b : b \in B -> X b = X p.
Proof.
have same_q := bridge_shares_X start sides bridge_p bridge_q.
have /card_gt0P[c /setIP[c_p c_p']] : 0 < #|X p :&: X p'|.
  by move: (cardsUI (X p) (X p')) (few_beside_side start sides) wide_p wide_p'; clear; lia.
have c_q : c \in X q by rewrite -same_q.
have c_q' : c \in X q'.
  have other := swap_sides sides; have q'_in := side_in_B (swap_mates other); have [_ c_out] := X_outside c_p.
  move: (c_p); rewrite !in_X => /andP[-> _]; rewrite -near_neq; last by apply: contraNneq c_out => <-.
  rewrite nearC -(bridge_is_like_side other c_q c_p c_p') ?adjacent_near ?(mates_adjacent other) //.
  by rewrite !inE !(shows_eq (sides_shown sides) (i := 6) (j := 2), shows_eq (sides_shown sides) (i := 6) (j := 3),
                    shows_eq (sides_shown sides) (i := 6) (j := 4)).
rewrite (sides_B sides) !inE => /or4P[] /eqP-> //.
  by rewrite same_q (bridge_shares_X start (swap_mates sides) c_p' c_q).
by rewrite (bridge_shares_X start (swap_other_mates sides) c_p c_q').
Qed.

Let S := side_window p p' :|: side_window q q'.

Let in_S x : (x \in S) = (x \in B) || (x \in X p).
Proof.
rewrite in_setU !in_side_window (@all_share_X p') ?(@all_share_X q) ?(@all_share_X q') !(sides_B sides) !in_cons ?eqxx
  ?orbT //.
by rewrite in_nil; truth_table.
Qed.

Let outer_near c x : c \in X p -> x \notin [:: a; q; q'] -> near G c x = near G p x.
Proof.
move=> c_in x_out; rewrite (bridge_is_like_side (c := c) sides) // all_share_X //.
all: by rewrite (sides_B sides) !inE eqxx ?orbT.
Qed.

Lemma joint_view_describes : exists name, describes name S set0 joint_view G B.
Proof.
have /cards2P[c [d [distinct is_pair]]] : #|X p| == 2 by rewrite eqn_leq wide_p (X_small start (side_in_B sides)).
pose inner := [:: p; p'; q; q']; pose name := nth v (inner ++ [:: c; d]); exists name.
have inner_slot i : i < 4 -> name i \in B by move=> small; rewrite (sides_B sides) /name nth_cat small mem_nth.
have outer_slot i : 4 <= i < 6 -> name i \in X p by case: i => [|[|[|[|[|[|//]]]]]] // _; rewrite is_pair ?set21 ?set22.
have unlisted x : x \notin B -> x != a -> x \notin [:: a; q; q'] by rewrite (sides_B sides) !inE; truth_table.
have [c_in d_in] := (outer_slot 4 isT, outer_slot 5 isT).
have not_anchor x : x \in X p -> near G x a = false by rewrite nearC; apply: (X_misses_A start (anchor_in_A sides)).
have cd : adjacent G c d.
  rewrite -near_neq // outer_near ?adjacent_near ?(X_adjacent d_in) // unlisted ?(X_outside d_in).2 //.
  by apply: contraFneq (not_anchor _ d_in) => <-; apply: near_refl.
have across i j : i < 4 -> 4 <= j < 6 -> adjacent G (name i) (name j).
  by move=> /inner_slot/all_share_X same /outer_slot; rewrite -same => /X_adjacent.
have inside i j : i < 4 -> j < 4 -> adjacent G (name i) (name j) = joined two_triangles (3 + i) (3 + j).
  by move=> i_small j_small; rewrite -(shows_adjacent (sides_shown sides)) // /name !nth_cat i_small j_small.
split=> [||i small|i small outer].
- by apply/setP => x; rewrite (listed_named v (inner ++ [:: c; d])) in_S mem_cat (sides_B sides) is_pair in_set2
    mem_seq2.
- split=> [|i j].
    apply: (listed_one_to_one v (vertices := inner ++ [:: c; d])); rewrite cat_uniq; apply/and3P; split.
    + by apply/(uniqP v) => i j ? ? /eqP; rewrite (shows_eq (sides_shown sides) (i := 3 + i) (j := 3 + j)) // => /eqP[].
    + by apply/hasPn => x; rewrite /= -(sides_B sides) mem_seq2 -in_set2 -is_pair => /X_outside[].
    by rewrite /= inE distinct.
  case: i => [|[|[|[|[|[|//]]]]]] _; case: j => [|[|[|[|[|[|//]]]]]] _.
  all: try first [exact: inside | exact: across | exact/adjacent_sym/across | exact: adjacent_irr].
    exact: cd.
  exact: adjacent_sym cd.
- rewrite [alive _]/(iota 0 4) (in_slots i 4); case: ltnP => [/inner_slot-> //|large].
  by apply/esym/negbTE/(X_outside (outer_slot i _)).2; rewrite large.
have /outer_slot x_in : 4 <= i < 6 by rewrite small andbT leqNgt -in_slots.
rewrite /range nth_nseq if_same; split=> //; rewrite eq_card0 // => x; rewrite in_setD in_N in_S.
apply/andP => -[/norP[not_B not_X] /adjacent_near close]; have x_not_a : x != a by apply: contraTneq close => ->;
  rewrite not_anchor.
rewrite (outer_near x_in (unlisted _ not_B x_not_a)) in close.
move: close not_B; rewrite /near (side_neighbours start sides) (sides_B sides) !in_cons (eq_sym p).
by move: x_not_a not_X; truth_table.
Qed.

Theorem joint_sides_weight branches : B4_at u v w G branches -> (weight base branches <= 9613 / 10000)%Q.
Proof.
have [name described] := joint_view_describes.
have is_window := window_union (side_is_a_window start sides) (side_is_a_window start (swap_sides sides)).
apply: (views_bound_B4 (name1 := name) (name2 := name) (S2 := set0) start is_window).
- by split=> x; rewrite in_set0.
- by rewrite -setI_eq0 setI0.
- by apply/subsetP => x x_in; rewrite setU0 in_S x_in.
- by move=> B' _; rewrite set0I eqxx addn0; case: (_ != _) => //; apply: third_stage_needs_one sides _.
exists joint_view, empty_view, (9613 / 10000)%Q, 1%Q; split; last by [].
  exact: conj described (computed_bound joint_triangles).
split; last exact: computed_bound empty_window.
by split=> //; apply/setP => x; rewrite in_set0; apply/path_verticesP => -[].
Qed.
End JointSides.
