(** A calm instance with j infinite.

    Its layers B_2, B_3, ... induce thin paths, of which at most 12 are long, so the second stage applies. After that
    stage, H is the clique C with at most 89 other vertices. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Layers Start Frames Calm SecondStage.
Set Implicit Arguments.
Unset Strict Implicit.

Section OuterLayers.
Context {V : finType}.
Variables (u v w : V) (G G' : edges V) (B' : {set V}) (M : edges V) (R : {set V}).
Hypotheses (start : may_start u v w G) (is_calm : calm u v w G G' B' M R) (light : j_is_infinite u v w G' M).
Implicit Types a b p r x y z : V.
Local Notation layer := (layer u v w G').
Local Notation link := (link u v w G' R).
Local Notation L := (outer_layers u v w G').
Local Notation K := (K u v w G).

Let frame := calm_frame is_calm.
Let is_sealed := frame_sealed frame.
Let in_L := outer_layersP is_sealed.

Lemma outer_neighbour_unpaired i x y : x \in layer i.+2 -> x \notin R -> adjacent G' x y -> y \notin R.
Proof.
move=> x_layer x_out /adjacent_sym yx; apply/negP => y_in.
by have [/(layer_unique x_layer)] := beside_a_pair is_calm y_in yx x_out.
Qed.

(** A vertex of B_i, for i >= 2, has at most one neighbour in B_i and B_(i+1) together. *)
Lemma one_way_on i l l' x y y' : x \in layer i.+2 -> x \notin R -> i.+2 <= l -> i.+2 <= l' ->
  y \in layer l -> y' \in layer l' -> adjacent G' x y -> adjacent G' x y' -> y = y'.
Proof.
move=> x_layer x_out; have [p to_x] := link_into is_calm x_layer x_out; have /andP[p_layer _] := to_x.
suff is_onward k a : i.+2 <= k -> a \in layer k -> adjacent G' x a -> onward G' R p x a.
  by move=> *; apply: (one_onward is_calm (light _) to_x); [apply: (is_onward l) | apply: (is_onward l')].
move=> later a_layer xa; have a_out := outer_neighbour_unpaired x_layer x_out xa.
rewrite /onward xa a_out; apply: contra (adjacent_neq xa) => pa.
have same_layer : k = i.+2 by have := layer_step p_layer a_layer pa; arithmetic.
rewrite near_neq in pa; last by apply: layer_neq p_layer a_layer _; arithmetic.
by apply/eqP/(one_successor is_calm (light _) to_x)/and4P; rewrite -same_layer.
Qed.

Lemma pair_is_closed r r' a b : r \in R -> r' \in R -> partners u v w G' r r' ->
  a \in edge r r' -> adjacent (induced G' L) a b -> b \in edge r r'.
Proof.
have only_partner x x' y : partners u v w G' x x' -> adjacent (induced G' L) x y -> y = x'.
  case=> _ others; rewrite adjacent_induced => /and3P[xy _ /in_L[i y_layer]].
  by apply/eqP/negPn/negP => /(others y xy)[/(layer_unique y_layer)].
move=> r_in r'_in paired /set2P[]->; first by move/(only_partner _ _ _ paired)->; apply: set22.
have [r'' _ paired'] := calm_pairs is_calm r'_in.
by move/(only_partner _ _ _ paired')->;
  rewrite -(partner_unique is_calm paired' (adjacent_sym (proj1 paired)) r_in) set21.
Qed.

Lemma layer_2_is_an_end x : x \in layer 2 -> #|N (induced G' L) x| <= 1.
Proof.
move=> x_layer; apply/card_le1_eqP => y y'; rewrite !in_N; have [x_in|x_out] := boolP (x \in R).
  have [x' x'_in paired] := calm_pairs is_calm x_in.
  suff is_partner a : adjacent (induced G' L) x a -> a = x' by move=> /is_partner-> /is_partner->.
  move=> xa; have /set2P[same|//] := pair_is_closed x_in x'_in paired (set21 x x') xa.
  by rewrite same adjacent_irr in xa.
rewrite !adjacent_induced => /and3P[xy _ /in_L[l y_layer]] /and3P[xy' _ /in_L[l' y'_layer]].
exact: one_way_on x_layer x_out _ _ y'_layer y_layer xy' xy.
Qed.

Lemma later_layers_are_thin i x : x \in layer i.+3 -> #|N G' x| <= 2.
Proof.
move=> x_layer; have x_out : x \notin R by apply/negP => /(pairs_in_layer_2 is_calm)/(_ x_layer).
have [p to_x] := link_into is_calm x_layer x_out; have /and4P[p_layer _ px _] := to_x.
suff is_onward y : y \in N G' x :\ p -> onward G' R p x y.
  rewrite (cardsD1 p) (@leq_add _ _ 1 1) ?leq_b1 //; apply/card_le1_eqP => y y' /is_onward to_y /is_onward to_y'.
  exact: (one_onward is_calm (light _) to_x).
rewrite in_setD1 in_N => /andP[not_p xy]; rewrite /onward xy (outer_neighbour_unpaired x_layer) // near_neq 1?eq_sym //.
have [l /andP[later _] y_layer] := layer_neighbour is_sealed x_layer xy; apply: contra (adjacent_neq xy) => py.
exact/eqP/(one_way_on p_layer (parent_unpaired is_calm p_layer x_layer px) _ later x_layer y_layer).
Qed.

Lemma outer_layers_are_thin_paths : thin_paths L G' (layer 2 :\: R).
Proof.
split=> [x|r /setDP[/layer_2_is_an_end] //|x long].
  have [/in_L[[|i]]|x_out] := boolP (x \in L); first by left; apply: layer_2_is_an_end.
    by right; apply: (@later_layers_are_thin i).
  by left; rewrite eq_card0 // => y; rewrite in_N adjacent_induced (negbTE x_out) andbF.
have /in_L[i] := long_piece_in_L long; elim: i x long => [|i IH] x long x_layer.
  exists x; rewrite ?component_refl // in_setD x_layer andbT; apply: contraTN long => x_in.
  have [x' x'_in paired] := calm_pairs is_calm x_in.
  have /subset_leq_card := component_within (set21 x x') (fun a b => pair_is_closed x_in x'_in paired).
  by rewrite cards2; arithmetic.
have [p p_layer px] := layer_parent is_sealed x_layer.
suff /same_component same : p \in component (induced G' L) x by rewrite -same in long *; apply: IH.
apply: component_closed (component_refl _ _) _; rewrite adjacent_induced adjacent_sym //=.
by apply/andP; split; apply/in_L; eexists; eassumption.
Qed.

Lemma layer_1_small : #|layer 1| <= 12.
Proof. exact: leq_trans (subset_leq_card (subsetUr B' _)) (first_two_layers_small frame start). Qed.

Lemma few_ends : #|layer 2 :\: R| <= 12.
Proof.
apply: leq_trans layer_1_small; rewrite -[#|layer 1|]muln1.
apply: leq_trans (@card_bigcup_le _ _ _ (fun z => [set y | link 1 z y]) _ _) => [|z _].
  apply/subset_leq_card/subsetP => y /setDP[y_layer /(link_into is_calm y_layer)[z to_y]].
  by apply/bigcupP; exists z; [case/andP: to_y | rewrite inE].
by apply/card_le1_eqP => y y'; rewrite !inE => to_y to_y'; apply: (one_successor is_calm (light 0) to_y').
Qed.

Lemma outer_is_outside_frame x : x \in L -> x \notin K :|: B'.
Proof. by case/in_L => i /(layer_outside_frame frame). Qed.

(** * The third stage *)

Variable cut : edges V.
Hypotheses (cut_inside : cut \subset induced G' L) (short : all_short (G' :\: cut) L).
Local Notation G'' := (G' :\: cut).

Lemma second_stage_is_framed : framed u v w G G'' B'.
Proof.
apply: (deleting_outside frame) => x y + _ _; apply: contraTN => /(subsetP cut_inside).
by rewrite inE edge_subset => /and3P[_ /outer_is_outside_frame].
Qed.

Lemma C_stays_a_clique : clique G'' (C u v w G'').
Proof.
rewrite (frame_C second_stage_is_framed); apply/cliqueP => x y x_in y_in.
rewrite /near (frame_inside second_stage_is_framed) 1?in_setU ?C_in_K //.
exact: (cliqueP _ _ (start_clique start)).
Qed.

(** What hangs on a vertex z of B_1 is one short path, or a pair. *)
Definition hanging z := \bigcup_(y in layer 2 :&: N G' z) component (induced G'' L) y.

Lemma hanging_small z : z \in layer 1 -> #|hanging z| <= 6.
Proof.
move=> z_layer; have [r /andP[r_in zr]|unpaired] := pickP [pred r in R | adjacent G' z r].
  have [r' r'_in paired] := calm_pairs is_calm r_in.
  have [|_ _ only_pair] := proj2 paired z (adjacent_sym zr).
    by apply: contraTneq r'_in => <-; apply: (early_layer_unpaired is_calm z_layer).
  suff /subset_leq_card : hanging z \subset [set r; r'] by rewrite cards2; arithmetic.
  apply/bigcupsP => y /setIP[y_layer]; rewrite in_N => /(only_pair y y_layer) y_in.
  by apply: component_within => // a b a_in /induced_before; apply: pair_is_closed.
apply: leq_trans (card_bigcup_le (most := 6) (fun y _ => short y)) _; rewrite -[X in _ <= X]mul1n leq_mul2r /=.
suff is_link y : y \in layer 2 :&: N G' z -> link 1 z y.
  by apply/card_le1_eqP => y y' /is_link to_y /is_link to_y'; apply: (one_successor is_calm (light 0) to_y').
case/setIP => y_layer; rewrite in_N => zy; apply/and4P; split=> //.
by move: (unpaired y); rewrite /= zy andbT => ->.
Qed.

Lemma H_is_covered : H v G'' \subset K :|: (B' :|: layer 1) :|: \bigcup_(z in layer 1) hanging z.
Proof.
set near_path := K :|: _.
have in_near_path x : (x \in near_path) = [|| x \in K, x \in layer 0 | x \in layer 1].
  by rewrite (frame_layer_0 frame) (in_setU x K) (in_setU x B').
have early l y : y \in layer l -> l <= 1 -> y \in near_path by case: l => [|[|//]] y_layer _;
  rewrite in_near_path y_layer ?orbT.
apply: component_within => [|x y /setUP[]]; first by rewrite in_setU in_near_path A_in_K //; case: (path_in_A u v w).
  rewrite in_near_path => /or3P[x_in|x_layer|x_layer] /adjacent_before xy; apply/setUP.
  - by left; rewrite /near_path setUA in_setU (frame_border frame x_in xy).
  - left; have [y_in|] := boolP (y \in K); first by rewrite in_near_path y_in.
    by rewrite -(frame_K frame) => /(layer_next x_layer xy)[l small /early]; apply.
  have [[|[|[|//]]] _ y_layer] := layer_neighbour is_sealed x_layer xy; try by left; apply: early y_layer _.
  right; apply/bigcupP; exists x => //; apply/bigcupP; exists y; last exact: component_refl.
  by rewrite in_setI y_layer in_N.
case/bigcupP => z z_layer /bigcupP[r r_beside x_in] xy; have /setIP[r_layer _] := r_beside.
have x_outer : x \in L by apply: subsetP x_in; apply/piece_in_L/in_L; exists 0.
have /in_L[i x_layer] := x_outer; have [l _ y_layer] := layer_neighbour is_sealed x_layer (adjacent_before xy).
apply/setUP; case: l y_layer => [|[|l]] y_layer; try by left; apply: early y_layer _.
right; apply/bigcupP; exists z => //; apply/bigcupP; exists r => //; apply: component_closed x_in _.
by rewrite adjacent_induced xy x_outer; apply/in_L; exists l.
Qed.

(** 3 vertices in A, 2 in D, 12 in B and B_1, and 6 that hang on each vertex of B_1. *)
Lemma H_is_almost_C : #|H v G'' :\: C u v w G''| <= 89.
Proof.
have : H v G'' :\: C u v w G'' \subset A u v w :|: D u v w G :|: (B' :|: layer 1) :|: \bigcup_(z in layer 1) hanging z.
  rewrite (frame_C second_stage_is_framed) subDset; apply: subset_trans H_is_covered _.
  by rewrite /Layers.K (setUC (A u v w)) -(setUA (C u v w G)) -2!(setUA (C u v w G)).
move/subset_leq_card/leq_trans; apply.
have union_small (X Y : {set V}) m n : #|X| <= m -> #|Y| <= n -> #|X :|: Y| <= m + n.
  by move=> *; apply: leq_trans (card_setU_le X Y) (leq_add _ _).
apply: (union_small _ _ 17 72).
  apply: (union_small _ _ 5 12) (first_two_layers_small frame start); apply: (union_small _ _ 3 2) (D_small start).
  by apply: (union_small _ _ 2 1); rewrite ?cards1 // cards2; case: eqP.
exact: leq_trans (card_bigcup_le hanging_small) (leq_mul layer_1_small (leqnn 6)).
Qed.
End OuterLayers.
