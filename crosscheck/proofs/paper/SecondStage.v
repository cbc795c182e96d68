(** The second stage, on any set L of vertices that induces thin paths.

    It can always be completed, and it is safe. Each long path uses up one of the given ends, so with q ends there are
    at most 2^q branches. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Optimum Paths.
Set Implicit Arguments.
Unset Strict Implicit.

Section SecondStage.
Context {V : finType}.
Variables (v : V) (L : {set V}).
Implicit Types (G S : edges V) (x y r : V) (ends : {set V}).
Local Notation piece G := (component (induced G L)).

(** An inner vertex of G[L] has degree 2 in G, and each long component of G[L] has one of the [ends]. *)
Record thin_paths G ends : Prop := {
  inner_is_thin : forall x, #|N (induced G L) x| <= 1 \/ #|N G x| <= 2;
  ends_are_ends : forall r, r \in ends -> #|N (induced G L) r| <= 1;
  long_has_end : forall x, 7 <= #|piece G x| -> exists2 r, r \in ends & r \in piece G x
}.

Lemma piece_in_L G x : x \in L -> piece G x \subset L.
Proof. by move=> x_in; apply: component_within => // a b _; rewrite adjacent_induced => /and3P[]. Qed.

Lemma long_piece_in_L G x : 7 <= #|piece G x| -> x \in L.
Proof.
apply: contraLR => x_out; suff /subset_leq_card : piece G x \subset [set x] by rewrite cards1; arithmetic.
by apply: component_within (set11 x) _ => a b /set1P->; rewrite adjacent_induced (negbTE x_out) andbF.
Qed.

Lemma degree_before G G' x : (forall a b, adjacent G' a b -> adjacent G a b) -> #|N G' x| <= #|N G x|.
Proof. by move=> subgraph; apply/subset_leq_card/subsetP => y; rewrite !in_N; apply: subgraph. Qed.

Lemma induced_before G S a b : adjacent (induced (G :\: S) L) a b -> adjacent (induced G L) a b.
Proof. by rewrite !adjacent_induced adjacentD; truth_table. Qed.

Section LongPath.
Variables (G : edges V) (ends : {set V}) (p : nat -> V) (n : nat).
Hypotheses (is_thin : thin_paths G ends) (is_path : induced_path G p n) (long : 7 <= n).
Hypothesis is_piece : piece G (p 0) = path_vertices p n.

Lemma path_in_L : path_vertices p n \subset L.
Proof. by rewrite -is_piece piece_in_L // (@long_piece_in_L G) // is_piece (card_path is_path). Qed.

Lemma cut_in_L first : alternate p n first \subset induced G L.
Proof.
apply/subsetP => e /(subsetP (alternate_inside is_path first)).
by rewrite !inE => /andP[-> /subset_trans]; apply; apply: path_in_L.
Qed.

Lemma cutting_is_sound : sound G [:: alternate p n false; alternate p n true].
Proof.
apply: (alternating_is_sound is_path) => [i inner|]; last arithmetic.
case: (inner_is_thin is_thin (p i)) => //; rewrite leqNgt => /negP[].
apply: (@listed_le_card _ [:: p i.-1; p i.+1]); first by rewrite /= inE (path_eq is_path); arithmetic.
by rewrite /= !in_N !adjacent_induced (path_adjacent is_path) 1?(path_adjacent is_path) ?(subsetP path_in_L) ?on_path;
  arithmetic.
Qed.

Lemma uncut_edge first i y : i < n -> adjacent (induced (G :\: alternate p n first) L) (p i) y ->
  y = p (if odd i == first then i.-1 else i.+1).
Proof.
move=> i_small iy; have : y \in path_vertices p n.
  by rewrite -is_piece (component_closed _ (induced_before iy)) // is_piece on_path.
case/path_verticesP => l l_small same; move: iy; rewrite {y}same adjacent_induced adjacentD (path_adjacent is_path) //.
case/andP => /andP[/orP[] /eqP next /alternateP uncut] _; rewrite next in uncut i_small l_small *.
  by case: eqP => // parity; case: uncut; exists i.
by case: eqP => //= parity; case: uncut; exists l; rewrite edgeC; split=> //; move: parity; case: (odd l);
  case: (first).
Qed.

(** The path falls into single edges and vertices. *)
Lemma cut_path_is_short first x : x \in path_vertices p n -> #|piece (G :\: alternate p n first) x| <= 2.
Proof.
move=> x_on; set G' := induced _ L.
have one_neighbour a b b' : a \in path_vertices p n -> adjacent G' a b -> adjacent G' a b' -> b = b'.
  by case/path_verticesP => i small -> /(uncut_edge small)-> /(uncut_edge small)->.
have [y xy|isolated] := pickP (adjacent G' x); last first.
  suff /subset_leq_card : component G' x \subset [set x] by rewrite cards1; apply: leqW.
  by apply: component_within (set11 x) _ => a b /set1P->; rewrite isolated.
have y_on : y \in path_vertices p n by rewrite -is_piece in x_on *; apply: component_closed (induced_before xy).
suff /subset_leq_card : component G' x \subset [set x; y] by rewrite cards2 (adjacent_neq xy).
apply: component_within (set21 x y) _ => a b /set2P[]->.
  by move/(one_neighbour _ _ _ x_on xy)->; apply: set22.
by move/(one_neighbour _ _ _ y_on (adjacent_sym xy))->; apply: set21.
Qed.

Lemma cutting_keeps_thin_paths first : thin_paths (G :\: alternate p n first) (ends :\: path_vertices p n).
Proof.
have in_L x := degree_before x (@induced_before G (alternate p n first)).
have in_G x := degree_before x (@adjacent_before _ G (alternate p n first)).
split=> [x|r /setDP[/(ends_are_ends is_thin) + _]|x still_long]; [|exact: leq_trans|].
  by case: (inner_is_thin is_thin x) => small; [left | right]; apply: leq_trans small.
have off_path a : a \in piece G x -> a \notin path_vertices p n.
  rewrite componentC => x_in; apply: contraTN still_long => a_on; rewrite -ltnNge.
  by apply: leq_ltn_trans (cut_path_is_short first _) _ => //; rewrite -is_piece in a_on *;
    rewrite -(same_component a_on).
have /(long_has_end is_thin)[r is_end r_in] : 7 <= #|piece G x|.
  exact/(leq_trans still_long)/subset_leq_card/component_subgraph/induced_before.
exists r; first by rewrite in_setD off_path.
move: r r_in {is_end}; apply: component_ind => [|a b /off_path a_off a_in ab]; first exact: component_refl.
apply: component_closed a_in _; move: ab; rewrite !adjacent_induced adjacentD => /and3P[-> -> ->]; rewrite !andbT.
by apply: contra a_off => /(subsetP (alternate_inside is_path first)); rewrite inE edge_subset => /and3P[].
Qed.

Lemma cutting_uses_an_end : #|ends :\: path_vertices p n| < #|ends|.
Proof.
have [|r is_end] := @long_has_end _ _ is_thin (p 0); rewrite is_piece; first by rewrite (card_path is_path).
exact: card_setD_lt.
Qed.
End LongPath.

Lemma later_stages_are_sound G ends branches :
  later_stages v L G branches -> thin_paths G ends -> sound G branches /\ size branches <= 2 ^ #|ends|.
Proof.
move=> staged; elim: staged ends => {G branches} [|G S _ /solving_a_component_is_sound]; last by split;
  rewrite ?expn_gt0.
move=> G p n S1 S2 branches1 branches2 [is_path long [-> ->]] is_piece _ IH1 _ IH2 ends is_thin.
have [sound1 few1] := IH1 _ (cutting_keeps_thin_paths is_thin is_path is_piece false).
have [sound2 few2] := IH2 _ (cutting_keeps_thin_paths is_thin is_path is_piece true).
split; first exact: sound_after (cutting_is_sound is_thin is_path long is_piece) sound1 sound2.
apply: leq_trans (leq_pexp2l _ (cutting_uses_an_end is_thin is_path long is_piece)) => //.
by rewrite size_cat !size_map expnS mul2n -addnn leq_add.
Qed.

(** Every long component is a path, which is the paper's Corollary 11. *)
Lemma long_piece_is_a_path G ends x : thin_paths G ends -> 7 <= #|piece G x| ->
  exists p n, [/\ induced_path G p n, 7 <= n & piece G (p 0) = path_vertices p n].
Proof.
move=> is_thin /[dup] /(long_has_end is_thin)[r is_end /same_component<-] long.
have [y|p [n [first is_path is_piece]]] := thin_component_is_a_path _ (ends_are_ends is_thin is_end).
  case: (inner_is_thin is_thin y) => [/leqW //|]; apply/leq_trans/degree_before => a b.
  by rewrite adjacent_induced => /andP[].
have in_L i : i < n -> p i \in L.
  by move=> small; rewrite (subsetP (piece_in_L G (long_piece_in_L long))) // is_piece on_path.
exists p, n; split; [|by rewrite -(card_path is_path) -is_piece|by rewrite first].
by move=> i j i_small j_small; have := is_path i j i_small j_small; rewrite adjacent_induced !in_L // !andbT.
Qed.

Lemma later_stages_exist G ends : thin_paths G ends -> exists branches, later_stages v L G branches.
Proof.
have [most] := ubnP #|ends|; elim: most G ends => // most IH G ends few is_thin.
have [x /(long_piece_is_a_path is_thin)[p [n [is_path long is_piece]]]|short] := pickP [pred x | 7 <= #|piece G x|].
  have fewer := leq_trans (cutting_uses_an_end is_thin is_path long is_piece) few.
  have [branches1 staged1] := IH _ _ fewer (cutting_keeps_thin_paths is_thin is_path is_piece false).
  have [branches2 staged2] := IH _ _ fewer (cutting_keeps_thin_paths is_thin is_path is_piece true).
  by eexists; apply: (@SecondStage _ v L G p n) staged1 staged2.
have [S smallest] := some_smallest_solution (induced G (H v G)).
by exists [:: S]; apply: ThirdStage smallest => x; rewrite ltnNge; apply/negbT/short.
Qed.
End SecondStage.
