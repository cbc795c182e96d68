(** A split with j >= 1 uses up an edge of E_j.

    Both children of a calm instance are calm. They have no heavy edge before E_j, and their E_j is smaller than the
    parent's. This closes the gap in the paper's argument on marking: p <= |E_1| holds on every graph. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Layers Frames Calm.
Set Implicit Arguments.
Unset Strict Implicit.

Section CalmSplit.
Context {V : finType}.
Variables (u v w : V) (G : edges V) (B' : {set V}).
Implicit Types a b r x y z : V.
Local Notation layer := (layer u v w).
Local Notation link := (link u v w).
Local Notation none_heavy := (none_heavy u v w).
Local Notation calm G' := (calm u v w G G' B').

Section Child.
(** The split is at the edge xy of E_(j+1). The child is the drop child or the cut child. *)
Variables (parent M : edges V) (R : {set V}) (j : nat) (x y : V) (drop : bool).
Hypotheses (is_calm : calm parent M R) (light : forall l, l <= j -> none_heavy parent M l).
Hypothesis is_link : link parent R j.+1 x y.

Definition child_graph := parent :\: if drop then F parent x y else [set edge x y].
Definition child_marks := if drop then M :|: new_marks u v w parent j.+1 x y else M.
Definition child_pairs := if drop then R :|: edge x y else R.
Local Notation G' := child_graph.
Local Notation R' := child_pairs.
Let lost := if drop then [set x] else set0.

Let frame := calm_frame is_calm.
Let x_layer : x \in layer parent j.+1. Proof. by case/and4P: is_link. Qed.
Let y_layer : y \in layer parent j.+2. Proof. by case/and4P: is_link. Qed.
Let xy : adjacent parent x y. Proof. by case/and4P: is_link. Qed.

Lemma in_child_pairs a : (a \in R') = (a \in R) || drop && (a \in edge x y).
Proof. by rewrite /child_pairs; case: drop; rewrite ?orbF // in_setU. Qed.

Lemma in_lost a : (a \in lost) = drop && (a == x).
Proof. by rewrite /lost; case: drop; rewrite inE. Qed.

Lemma early_is_no_end i a : a \in layer parent i -> i <= j -> a \notin edge x y.
Proof.
by move=> a_layer small; rewrite in_edge negb_or (layer_neq a_layer x_layer) ?(layer_neq a_layer y_layer); arithmetic.
Qed.

Lemma edge_survives a b :
  a \notin edge x y -> ~~ drop || (b \notin edge x y) -> adjacent G' a b = adjacent parent a b.
Proof.
rewrite /child_graph; case: drop; rewrite ?adjacent_cut ?(adjacent_drop xy); last rewrite in_edge; truth_table.
Qed.

Lemma child_is_framed : framed u v w G G' B'.
Proof.
have := layer_outside_frame frame x_layer; have := layer_outside_frame frame y_layer.
by rewrite /child_graph; case: drop => *; [apply: later_drop_is_framed | apply: cut_is_framed].
Qed.

(** ** The layers of the child *)

Let subgraph : G' \subset parent. Proof. exact: subsetDl. Qed.
Let same_K : K u v w G' = K u v w parent. Proof. by rewrite (frame_K child_is_framed) (frame_K frame). Qed.
Let same_B : B u v w G' = B u v w parent. Proof. by rewrite (frame_B child_is_framed) (frame_B frame). Qed.
Let lost_in_layer : {subset lost <= layer parent j.+1}. Proof. by move=> a; rewrite in_lost => /andP[_ /eqP->]. Qed.

Let kept i a b : i < j.+1 -> a \in layer parent i -> b \notin lost -> adjacent parent a b -> adjacent G' a b.
Proof.
move=> small a_layer + ab; rewrite in_lost => not_lost; rewrite edge_survives ?(early_is_no_end a_layer) // in_edge.
suff : b != y by move: not_lost; truth_table.
by apply: contraTneq (adjacent_near ab) => ->; rewrite (layers_apart a_layer y_layer).
Qed.

Let stays := layer_is_kept (frame_sealed frame) subgraph same_K same_B lost_in_layer kept.
Let was_there := layer_was_there (frame_sealed frame) subgraph same_K same_B lost_in_layer kept.

(** After a drop, the other neighbours of x and y are their common neighbours. *)
Lemma after_drop a z : drop -> a \in edge x y -> z \notin edge x y ->
  adjacent G' a z = adjacent parent x z && adjacent parent y z.
Proof.
rewrite /child_graph => -> a_end z_out; rewrite adjacent_drop // a_end (negbTE z_out) in_differing /near.
by move: a_end z_out; rewrite !in_edge !(eq_sym z) => /orP[] /eqP->; truth_table.
Qed.

Lemma dropped_edge_stays : drop -> adjacent G' x y.
Proof.
rewrite /child_graph => ->; rewrite adjacent_drop // xy !in_differing !near_refl (nearC _ y) adjacent_near //.
by rewrite !implybT.
Qed.

(** ** The child is calm *)

Lemma old_partners r r' : r \in R -> r' \in R -> partners u v w parent r r' -> partners u v w G' r r'.
Proof.
have no_end a z : a \in R -> adjacent parent a z -> z \notin edge x y.
  by move=> a_in; apply: contraTN => /(link_is_far_from_pairs is_calm is_link)/(_ a_in)->.
move=> r_in r'_in [rr' others]; have r_out := no_end _ _ r'_in (adjacent_sym rr'); have r'_out := no_end _ _ r_in rr'.
split=> [|z /adjacent_before rz /(others z rz)[z_layer zr' only_pair]]; first by rewrite edge_survives ?r'_out ?orbT.
have z_out := no_end _ _ r_in rz; split; last 1 first.
- move=> a a_layer za; have [|not_lost] := boolP (a \in lost); last first.
    by apply: only_pair (adjacent_before za); apply: was_there.
  rewrite in_lost => /andP[dropping /eqP a_is_x]; move: za; rewrite a_is_x adjacentC after_drop ?set21 //.
  case/andP => xz yz; have [first _ _] := common_neighbour is_calm light is_link xz yz.
  have /only_pair/(_ (adjacent_sym yz)) : y \in layer parent 2 by have := y_layer; rewrite first.
  by have /and4P[_ _ _ y_out] := is_link; rewrite in_edge => /orP[] /eqP same; rewrite same ?r_in ?r'_in in y_out.
- by apply: stays; rewrite // in_lost; move: z_out; rewrite in_edge; truth_table.
by rewrite edge_survives ?r'_out ?orbT.
Qed.

Lemma new_partners r r' : drop -> edge r r' = edge x y -> adjacent G' r r' -> partners u v w G' r r'.
Proof.
move=> dropping same rr'; split=> // z rz not_partner.
have z_out : z \notin edge x y by rewrite -same in_edge negb_or not_partner eq_sym (adjacent_neq rz).
have /andP[xz yz] : adjacent parent x z && adjacent parent y z by rewrite -(@after_drop r) // -same set21.
have [first z_layer only_y] := common_neighbour is_calm light is_link xz yz; split.
- by apply: stays; rewrite // in_lost eq_sym (negbTE (adjacent_neq xz)) andbF.
- by rewrite adjacentC after_drop ?xz // -same set22.
move=> a a_layer /adjacent_before za; rewrite same in_edge; have [//|not_x] := eqVneq a x.
by apply/eqP/only_y => //; apply: was_there; rewrite // in_lost (negbTE not_x) andbF.
Qed.

Lemma new_marksE a b : drop -> a \notin edge x y -> adjacent G' a b ->
  (edge a b \in new_marks u v w parent j.+1 x y) = (b \in edge x y).
Proof.
move=> dropping a_out ab; rewrite /new_marks; apply/idP/idP => [|b_end].
  case: ifP => _; last by rewrite inE.
  by case/bigcupP => z _; move: a_out; rewrite in_set2 !edge_eq !in_edge; truth_table.
move: ab; rewrite adjacentC after_drop // => /andP[xa ya].
have [-> a_layer _] := common_neighbour is_calm light is_link xa ya.
apply/bigcupP; exists a; first by rewrite 2!in_setI a_layer !in_N xa.
by move: b_end; rewrite in_edge => /orP[] /eqP->; rewrite ?set21 ?set22.
Qed.

Lemma new_pair_is_outer a i : drop -> a \in edge x y -> a \in layer G' i -> 2 <= i.
Proof.
move=> dropping a_end a_layer'; have [l earlier a_layer] := no_layer_is_earlier subgraph same_K same_B a_layer'.
have : j < l by rewrite ltnNge; apply: contraTN a_end; apply: early_is_no_end.
case: i a_layer' earlier => [|[|//]] a_layer' earlier later; first arithmetic.
have [p p_layer pa] := layer_parent (frame_sealed child_is_framed) a_layer'; rewrite layer_0 same_B -layer_0 in p_layer.
move: pa; rewrite adjacentC after_drop ?(early_is_no_end p_layer) // => /andP[_ /adjacent_sym/adjacent_near].
by rewrite (layers_apart p_layer y_layer).
Qed.

Lemma child_is_calm : calm G' child_marks R'.
Proof.
split=> [|r|r i|r|a b]; rewrite ?in_child_pairs.
- exact: child_is_framed.
- rewrite same_K in_edge => /orP[/(calm_outside_K is_calm) //|/andP[_ /orP[] /eqP->]].
    exact: layer_not_in_K x_layer.
  exact: layer_not_in_K y_layer.
- case/orP => [r_in|/andP[]]; last exact: new_pair_is_outer.
  case/(no_layer_is_earlier subgraph same_K same_B) => l earlier /(calm_outer is_calm r_in) outer.
  exact: leq_trans earlier.
- case/orP => [r_in|/andP[dropping]].
    have [r' r'_in paired] := calm_pairs is_calm r_in.
    by exists r'; [rewrite in_child_pairs r'_in | apply: old_partners].
  have kept_edge := dropped_edge_stays dropping; rewrite in_edge => /orP[] /eqP->.
    by exists y; [rewrite in_child_pairs dropping set22 orbT | apply: new_partners].
  by exists x; [rewrite in_child_pairs dropping set21 orbT | apply: new_partners (edgeC _ _) (adjacent_sym _)].
rewrite negb_or => /andP[a_out no_end] ab; rewrite -(calm_marks is_calm a_out (adjacent_before ab)) /child_marks.
by case: ifP no_end => [dropping no_end|_ _]; rewrite ?orbF // in_setU new_marksE.
Qed.

(** ** Its edges up to E_(j+1) *)

Lemma child_link i a b : i <= j.+1 -> link G' R' i a b -> link parent R i a b.
Proof.
move=> small /and4P[a_layer b_layer ab b_out]; have a_out := parent_unpaired child_is_calm a_layer b_layer ab.
have not_lost z : z \notin R' -> z \notin lost by rewrite in_child_pairs in_lost in_edge; truth_table.
apply/and4P; split.
- exact: was_there (leqW small) (not_lost _ a_out) a_layer.
- exact: was_there (not_lost _ b_out) b_layer.
- exact: adjacent_before ab.
by move: b_out; rewrite in_child_pairs; truth_table.
Qed.

Lemma child_E_is_smaller : #|E u v w G' R' j.+1| < #|E u v w parent R j.+1|.
Proof.
apply/proper_card/properP; split; first by apply/subsetP => e; rewrite !inE; apply: child_link.
exists (x, y); rewrite inE //= /Calm.link in_child_pairs set22 [in adjacent _ _ _]/child_graph.
by case: drop; rewrite ?adjacent_cut ?eqxx; truth_table.
Qed.

Lemma child_is_light l : l <= j -> none_heavy G' child_marks l.
Proof.
move=> small a b; apply: contra (light small a b); rewrite (heavy_link child_is_calm) (heavy_link is_calm).
case/andP => link' many; have old_link := child_link (leqW small) link'; rewrite old_link.
have /and4P[a_layer b_layer _ _] := old_link; have /and4P[_ _ _ b_out] := link'.
apply/(leq_trans many)/subset_leq_card/subsetP => z /setDP[z_differs z_out].
have a_no_end := early_is_no_end a_layer small.
have az : near G' a z = near parent a z.
  by rewrite /near edge_survives //; move: z_out; rewrite in_child_pairs; truth_table.
have not_y : b != y by apply: layer_neq b_layer y_layer _; arithmetic.
have ay : (z == y) ==> ~~ near parent a z by apply/implyP => /eqP->; rewrite (layers_apart a_layer y_layer).
move: z_differs z_out b_out not_y ay; rewrite in_setD !in_differing az !in_child_pairs ![near _ b z]/near /child_graph.
by case: drop; rewrite ?adjacent_cut ?(adjacent_drop xy); truth_table.
Qed.
End Child.

(** * At most m more splits *)

Definition calm_within G' M m :=
  exists R j, [/\ calm G' M R, forall l, l <= j -> none_heavy G' M l & #|E u v w G' R j.+1| <= m].

Lemma calm_split G' M m j x y : calm_within G' M m -> may_split u v w G' M j x y ->
  [/\ 0 < m, calm_within (G' :\: [set edge x y]) M m.-1
    & calm_within (G' :\: F G' x y) (M :|: new_marks u v w G' j x y) m.-1].
Proof.
case=> R [i [is_calm light_to_i few]] [is_heavy light].
have later : i < j by rewrite ltnNge; apply: contraTN is_heavy => /light_to_i; apply.
have {}few := leq_trans (E_shrinks is_calm later light) few.
case: j later is_heavy light few => // j _; rewrite (heavy_link is_calm) => /andP[is_link _] light few.
have smaller drop := leq_trans (child_E_is_smaller drop is_calm light is_link) few.
have child drop : calm_within (child_graph G' x y drop) (child_marks G' M j x y drop) m.-1.
  exists (child_pairs R x y drop), j; split; [exact: child_is_calm | exact: child_is_light is_calm _ _ |].
  by move: (smaller drop); case: (m).
by split; [apply: leq_trans (smaller true) | apply: (child false) | apply: (child true)].
Qed.

(** An instance with no marks and j >= 1 is calm. Only its exits with two conflicts can lead on to E_1. *)
Definition open_exits G' := [set e in exits u v w G G' B' | 2 <= #|differing G' e.1 e.2|].

Lemma becomes_calm G' m :
  framed u v w G G' B' -> none_heavy G' set0 0 -> #|open_exits G'| <= m -> calm_within G' set0 m.
Proof.
move=> frame light few; have is_calm : calm G' set0 set0 by split=> // [r|r i|r|a b]; rewrite !in_set0.
exists set0, 0; split=> // [[]//|]; apply: leq_trans (layers_thin_out is_calm light) (leq_trans _ few).
by apply/subset_leq_card/subsetP => e; rewrite !inE setD0 (exit_in_layers frame) /Calm.link; truth_table.
Qed.
End CalmSplit.
