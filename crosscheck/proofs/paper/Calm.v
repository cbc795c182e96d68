(** Calm instances: those in which j >= 1.

    A drop with j >= 1 leaves the two ends of its edge as a pair, which is either cut off or hangs on B_1 by marked
    edges. The pairs play no further part. This file defines that invariant, and shows that the layers thin out: up to
    B_j, a vertex has at most one successor, and so |E_j| <= ... <= |E_0|. These are the paper's Lemma 6 and Corollary
    10, with marking taken into account. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Layers Frames.
Set Implicit Arguments.
Unset Strict Implicit.

Section Calm.
Context {V : finType}.
Variables (u v w : V) (G G' : edges V) (B' : {set V}) (M : edges V) (R : {set V}).
Implicit Types a b p q r x y z : V.
Local Notation layer := (layer u v w G').
Local Notation none_heavy := (none_heavy u v w G' M).

(** Any other neighbour of r lies in B_1, where it sees r and its partner and nothing else of B_2. *)
Definition partners r r' :=
  adjacent G' r r' /\ forall z, adjacent G' r z -> z != r' ->
    [/\ z \in layer 1, adjacent G' z r' & forall y, y \in layer 2 -> adjacent G' z y -> y \in edge r r'].

(** R is the union of the pairs, and the marked edges are those that lead into R. *)
Record calm : Prop := {
  calm_frame : framed u v w G G' B';
  calm_outside_K : forall r, r \in R -> r \notin K u v w G';
  calm_outer : forall r i, r \in R -> r \in layer i -> 2 <= i;
  calm_pairs : forall r, r \in R -> exists2 r', r' \in R & partners r r';
  calm_marks : forall a b, a \notin R -> adjacent G' a b -> (edge a b \in M) = (b \in R)
}.

(** The edge xy is in E_i. *)
Definition link i x y := [&& x \in layer i, y \in layer i.+1, adjacent G' x y & y \notin R].
Definition E i := [set e : V * V | link i e.1 e.2].

Hypothesis is_calm : calm.
Let is_sealed := frame_sealed (calm_frame is_calm).

Lemma early_layer_unpaired i x : x \in layer i -> i < 2 -> x \notin R.
Proof. by move=> x_in; apply: contraTN => /(calm_outer is_calm)/(_ x_in); rewrite -leqNgt. Qed.

Lemma partner_unique r r' z : partners r r' -> adjacent G' r z -> z \in R -> z = r'.
Proof.
by case=> _ others rz; apply: contraTeq => /(others z rz)[z_in _ _]; apply: early_layer_unpaired z_in _.
Qed.

Lemma beside_a_pair r z : r \in R -> adjacent G' r z -> z \notin R ->
  z \in layer 1 /\ forall y, y \in layer 2 -> adjacent G' z y -> y \in R.
Proof.
move=> r_in rz z_out; have [r' r'_in [_ /(_ z rz)[|z_in _ only_pair]]] := calm_pairs is_calm r_in.
  by apply: contraNneq z_out => ->.
by split=> // y /only_pair paired /paired; rewrite in_edge => /orP[] /eqP->.
Qed.

Lemma pairs_in_layer_2 r i : r \in R -> r \in layer i -> i = 2.
Proof.
move=> r_in r_layer; have := calm_outer is_calm r_in r_layer; case: i r_layer => [|[|[|i]]] // r_layer _.
have [p p_layer pr] := layer_parent is_sealed r_layer; have [q q_layer qp] := layer_parent is_sealed p_layer.
have [p_in|p_out] := boolP (p \in R); last first.
  by have [/(layer_unique p_layer)] := beside_a_pair r_in (adjacent_sym pr) p_out.
have [p' _ paired] := calm_pairs is_calm p_in.
have := proj2 paired q (adjacent_sym qp); rewrite -(partner_unique paired pr r_in).
case=> [|_ /adjacent_near]; first by apply: layer_neq q_layer r_layer _; arithmetic.
by rewrite (layers_apart q_layer r_layer).
Qed.

Lemma parent_unpaired i p x : p \in layer i -> x \in layer i.+1 -> adjacent G' p x -> p \notin R.
Proof.
move=> p_layer x_layer px; apply/negP => p_in; rewrite (pairs_in_layer_2 p_in p_layer) in x_layer.
have [/pairs_in_layer_2/(_ x_layer) //|x_out] := boolP (x \in R).
by have [/(layer_unique x_layer)] := beside_a_pair p_in px x_out.
Qed.

Lemma link_into i x : x \in layer i.+1 -> x \notin R -> exists p, link i p x.
Proof. by move=> x_layer x_out; have [p ? ?] := layer_parent is_sealed x_layer; exists p; apply/and4P. Qed.

Lemma link_before i x y : link i.+1 x y -> exists p, link i p x.
Proof. by case/and4P => x_layer y_layer xy _; apply: link_into x_layer (parent_unpaired x_layer y_layer xy). Qed.

Lemma heavy_link i x y : heavy u v w G' M i x y = link i x y && (3 <= #|differing G' x y :\: R|).
Proof.
rewrite /heavy /link addn1; case x_layer: (x \in _) => //; case y_layer: (y \in _) => //.
case xy: (adjacent G' x y) => //=; have x_out := parent_unpaired x_layer y_layer xy.
rewrite (calm_marks is_calm) //; have [//|y_out /=] := boolP (y \in R).
have marked z : z \in differing G' x y -> (conflict G' x y z \in M) = (z \in R).
  rewrite differing_P3 // /conflict => /orP[/and4P[_ xz _ _]|/and4P[_ yz _ /negbTE->]];
  by rewrite ?xz (calm_marks is_calm).
suff -> : F G' x y :\: M = conflict G' x y @: (differing G' x y :\: R).
  by rewrite card_in_imset // => a b /setDP[a_in _] /setDP[b_in _]; apply: conflict_inj.
rewrite F_as_image //; apply/setP => e; apply/setDP/imsetP => [[/imsetP[z z_in ->]]|[z /setDP[z_in z_out] ->]].
  by rewrite marked // => z_out; exists z => //; apply/setDP.
by rewrite marked // imset_f.
Qed.

(** The edge px conflicts with the edge by which p was reached. *)
Lemma backward_conflict i p x : link i p x ->
  exists2 q, q \in differing G' p x :\: R & forall l, q \in layer l -> l < i.
Proof.
case/and4P => p_layer x_layer px _; case: i p_layer x_layer => [|i] p_layer x_layer.
  move: p_layer; rewrite layer_0 => /B_sees_A[q /(A_in_K G') q_in qp]; exists q; last first.
    by move=> l /layer_not_in_K; rewrite q_in.
  rewrite in_setD in_differing !(nearC _ _ q) adjacent_near // (K_misses_layer is_sealed q_in x_layer) andbT.
  by apply: contraTN q_in; apply: calm_outside_K.
have [q q_layer qp] := layer_parent is_sealed p_layer; exists q; last by move=> l /(layer_unique q_layer)<-.
rewrite in_setD (parent_unpaired q_layer p_layer qp) in_differing !(nearC _ _ q).
by rewrite adjacent_near // (layers_apart q_layer x_layer).
Qed.

(** An onward conflict of px: a neighbour of x, outside the pairs, that p does not see. *)
Definition onward p x y := [&& adjacent G' x y, y \notin R & ~~ near G' p y].

Lemma onward_conflicts i p x (ys : seq V) :
  link i p x -> uniq ys -> all (onward p x) ys -> size ys < #|differing G' p x :\: R|.
Proof.
move=> is_link distinct /allP all_onward; have [q q_in before] := backward_conflict is_link.
have /and4P[_ x_layer _ _] := is_link; apply: (@listed_le_card _ (q :: ys)) => /=.
  rewrite distinct andbT; apply/negP => /all_onward/andP[/(layer_neighbour is_sealed x_layer)[l ? /before]].
  by arithmetic.
rewrite q_in; apply/allP => y /all_onward/and3P[/adjacent_near xy y_out /negbTE py].
by rewrite in_setD in_differing y_out xy py.
Qed.

Lemma one_onward i p x y y' : none_heavy i -> link i p x -> onward p x y -> onward p x y' -> y = y'.
Proof.
move=> /(_ p x) + is_link onward_y onward_y'; rewrite heavy_link is_link; apply: contraNeq => distinct.
by apply: (onward_conflicts (ys := [:: y; y']) is_link); rewrite /= ?inE ?distinct ?onward_y ?onward_y'.
Qed.

Lemma successor_is_onward i p x y : link i p x -> link i.+1 x y -> onward p x y.
Proof.
by case/andP => p_layer _ /and4P[_ y_layer xy y_out]; rewrite /onward xy y_out (layers_apart p_layer y_layer).
Qed.

Lemma one_successor i x y y' : none_heavy i -> link i.+1 x y -> link i.+1 x y' -> y = y'.
Proof.
move=> light to_y to_y'; have [p to_x] := link_before to_y.
exact: one_onward light to_x (successor_is_onward to_x to_y) (successor_is_onward to_x to_y').
Qed.

(** Each edge of E_(i+1) continues its own edge of E_i, and that edge has two conflicts. *)
Lemma layers_thin_out i : none_heavy i -> #|E i.+1| <= #|[set e in E i | 2 <= #|differing G' e.1 e.2 :\: R|]|.
Proof.
move=> light; apply: leq_trans (leq_imset_card snd _); rewrite -(@card_in_imset _ _ fst); last first.
  by move=> [x y] [x' y']; rewrite !inE /= => to_y + same; rewrite -same => /(one_successor light to_y)->.
apply/subset_leq_card/subsetP => _ /imsetP[[x y] + ->]; rewrite inE /= => to_y.
have [p to_x] := link_before to_y; apply/imsetP; exists (p, x); rewrite // !inE to_x.
by apply: (onward_conflicts (ys := [:: y]) to_x); rewrite //= (successor_is_onward to_x to_y).
Qed.

Lemma E_shrinks i j : i <= j -> (forall l, l < j -> none_heavy l) -> #|E j| <= #|E i|.
Proof.
move/subnK <-; elim: (j - i) => // d IH light; rewrite addSn in light *.
apply: leq_trans (IH (fun l small => light l (ltnW small))); apply: leq_trans (layers_thin_out (light _ (ltnSn _))) _.
by apply/subset_leq_card/subsetP => e /setIdP[].
Qed.

(** * The surroundings of an edge xy of E_j, for j >= 1 *)

Lemma link_is_far_from_pairs j x y a r : link j.+1 x y -> a \in edge x y -> r \in R -> adjacent G' r a = false.
Proof.
case/and4P => x_layer y_layer xy y_out; rewrite in_edge => /orP[] /eqP-> r_in; apply/negP.
  case/(beside_a_pair r_in)/(_ (parent_unpaired x_layer y_layer xy)) => /(layer_unique x_layer)[first] only_pairs.
  by rewrite first in y_layer; rewrite only_pairs in y_out.
by case/(beside_a_pair r_in)/(_ y_out) => /(layer_unique y_layer).
Qed.

(** A common neighbour of x and y can exist only if j = 1. It is in B_1, and y is its only neighbour in B_2. *)
Lemma common_neighbour j x y z :
  (forall l, l <= j -> none_heavy l) -> link j.+1 x y -> adjacent G' x z -> adjacent G' y z ->
  [/\ j = 0, z \in layer 1 & forall y', y' \in layer 2 -> adjacent G' z y' -> y' = y].
Proof.
move=> light to_y xz yz; have [p to_x] := link_before to_y.
have /and4P[x_layer y_layer _ y_out] := to_y; have /andP[p_layer _] := to_x.
have z_out : z \notin R.
  by apply: contraTN (adjacent_sym xz) => /(link_is_far_from_pairs to_y (set21 x y))->.
have pz : near G' p z.
  apply: contraR (adjacent_neq yz) => far; apply/eqP/(one_onward (light j _) to_x) => //.
    exact: successor_is_onward to_x to_y.
  exact/and3P.
have z_layer : z \in layer j.+1.
  have [l large z_layer] := layer_neighbour is_sealed y_layer yz.
  by rewrite (_ : j.+1 = l) //; have := layer_step p_layer z_layer pz; arithmetic.
rewrite near_neq in pz; last by apply: layer_neq p_layer z_layer _; arithmetic.
have first : j = 0.
  case: j light to_x p_layer z_layer {to_y x_layer y_layer} => // j light to_x p_layer z_layer.
  by case/eqP: (adjacent_neq xz); apply: (one_successor (light j _) to_x) => //; apply/and4P.
subst j; have z_to_y : link 1 z y by apply/and4P; split=> //; apply: adjacent_sym.
split=> // y' y'_layer zy'; apply: (one_successor (light 0 _) _ z_to_y) => //; apply/and4P; split=> //.
by apply: contraTN (adjacent_sym zy') => /(link_is_far_from_pairs z_to_y (set21 z y))->.
Qed.
End Calm.
