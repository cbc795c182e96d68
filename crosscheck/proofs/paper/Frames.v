(** Frames, and the splits with j = 0.

    B4 starts on G, whose sets are B and K. A later graph G' is framed, with a subset B' of B, if it has the edges of G
    inside K and B', and the neighbours of K lie in K and B'. Then B' is its own set B. An exit is an edge of E_0. A
    split at the exit bc leaves both children framed: the cut child with B', and the drop child with B' - b. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Layers Start.
Set Implicit Arguments.
Unset Strict Implicit.

Section Frames.
Context {V : finType}.
Variables (u v w : V) (G : edges V).
Implicit Types (G S : edges V) (b c x y z : V).
Local Notation A := (A u v w).
Local Notation B := (B u v w).
Local Notation C := (C u v w).
Local Notation K := (K u v w).
Local Notation layer := (layer u v w).

Record framed G' (B' : {set V}) : Prop := {
  frame_subgraph : G' \subset G;
  frame_subset : B' \subset B G;
  frame_inside : {in K G :|: B' &, forall x y, adjacent G' x y = adjacent G x y};
  frame_border : forall x y, x \in K G -> adjacent G' x y -> y \in K G :|: B'
}.

Definition is_exit G' (B' : {set V}) b c := [&& b \in B', c \notin K G :|: B' & adjacent G' b c].
Definition exits G' B' := [set e : V * V | is_exit G' B' e.1 e.2].

Lemma start_is_framed : may_start u v w G -> framed G (B G).
Proof. by move/start_is_sealed. Qed.

Section Framed.
Variables (G' : edges V) (B' : {set V}).
Hypothesis frame : framed G' B'.

Lemma frame_at_K x y : x \in K G -> adjacent G' x y = adjacent G x y && (y \in K G :|: B').
Proof.
move=> x_in; have [y_in|y_out] := boolP (y \in _); first by rewrite andbT (frame_inside frame) // in_setU x_in.
by rewrite andbF; apply: contraNF y_out; apply: frame_border.
Qed.

Lemma frame_C : C G' = C G.
Proof.
have [/(A_in_K G) u_in /(A_in_K G) v_in /(A_in_K G) w_in] := path_in_A u v w.
apply/setP => z; have /implyP := @C_in_K _ u v w G z.
by rewrite !in_C !frame_at_K // in_setU; truth_table.
Qed.

Lemma frame_B : B G' = B'.
Proof.
have [/(A_in_K G) u_in /(A_in_K G) v_in /(A_in_K G) w_in] := path_in_A u v w.
apply/setP => b; have /implyP := @B_not_in_K _ u v w G b; have /implyP := subsetP (frame_subset frame) b.
by rewrite !in_B frame_C !frame_at_K // (in_setU b (K G)); truth_table.
Qed.

Lemma frame_K : K G' = K G.
Proof.
apply/setP => x; have /implyP := @B_not_in_K _ u v w G x; have /implyP := subsetP (frame_subset frame) x.
have beside_C : (x \in neighbours G' (C G)) = (x \in neighbours G (C G)) && (x \in K G :|: B').
  apply/neighboursP/andP => [[z z_in]|[/neighboursP[z z_in zx] x_in]].
    by rewrite frame_at_K ?C_in_K // => /andP[/(in_neighbours z_in)].
  by exists z; rewrite // frame_at_K ?zx ?C_in_K.
move: beside_C; rewrite /Layers.K /D frame_B frame_C; move: A (B G) (C G) => X Y Z.
by rewrite !inE => ->; truth_table.
Qed.

Lemma frame_sealed : sealed u v w G'.
Proof. by move=> x y; rewrite frame_K frame_B; apply: frame_border. Qed.

Lemma frame_layer_0 : layer G' 0 = B'.
Proof. by rewrite layer_0 frame_B. Qed.

Lemma frame_not_in_K b : b \in B' -> b \notin K G.
Proof. by move/(subsetP (frame_subset frame))/B_not_in_K. Qed.

Lemma layer_outside_frame i x : x \in layer G' i.+1 -> x \notin K G :|: B'.
Proof.
move=> x_in; rewrite in_setU negb_or -frame_K (layer_not_in_K x_in) -frame_layer_0.
by apply/negP => /(layer_unique x_in).
Qed.

Lemma exit_in_layers b c : is_exit G' B' b c = [&& b \in layer G' 0, c \in layer G' 1 & adjacent G' b c].
Proof.
rewrite /is_exit frame_layer_0 layer_1 frame_K frame_B in_setD.
by case b_in: (b \in B'); case bc: (adjacent G' b c); rewrite ?andbF //= (in_neighbours b_in bc) !andbT.
Qed.

Lemma K_misses_beyond x c : x \in K G -> c \notin K G :|: B' -> near G' x c = false.
Proof. by move=> x_in; apply: contraNF => /orP[/eqP<-|/(frame_border frame x_in)//]; rewrite in_setU x_in. Qed.

Lemma deleting_outside S :
  (forall x y, x \in K G :|: B' -> y \in K G :|: B' -> adjacent G' x y -> edge x y \notin S) -> framed (G' :\: S) B'.
Proof.
case: frame => subgraph few inside border spared; split=> // [|x y x_in y_in|x y x_in /adjacent_before].
- exact: subset_trans (subsetDl _ _) subgraph.
- by rewrite adjacentD -inside //; apply/andb_idr/spared.
- exact: border.
Qed.

Lemma cut_is_framed x y : y \notin K G :|: B' -> framed (G' :\: [set edge x y]) B'.
Proof.
move=> y_out; apply: deleting_outside => a b a_in b_in _; rewrite in_set1; apply: contraNneq y_out => same.
by have := in_edge y x y; rewrite -same eqxx orbT in_edge => /orP[] /eqP->.
Qed.

Lemma later_drop_is_framed x y :
  adjacent G' x y -> x \notin K G :|: B' -> y \notin K G :|: B' -> framed (G' :\: F G' x y) B'.
Proof.
move=> xy x_out y_out; apply: deleting_outside => a b a_in b_in ab.
have not_end z : z \in K G :|: B' -> (z \in edge x y) = false by apply: contraTF; rewrite in_edge => /orP[] /eqP->.
by rewrite in_F // !not_end.
Qed.

(** c has no neighbour in K, so F_bc has every edge from b to K. *)
Lemma drop_is_framed b c : is_exit G' B' b c -> framed (G' :\: F G' b c) (B' :\ b).
Proof.
case/and3P => b_in c_out bc; have [subgraph few inside border] := frame.
have remaining z : (z \in K G :|: B' :\ b) = (z \in K G :|: B') && (z != b).
  rewrite !(in_setU z (K G)) in_setD1; case: eqP => [->|_]; last by rewrite andbT.
  by rewrite (negbTE (frame_not_in_K b_in)) andbF.
have not_end z : z \in K G :|: B' -> z != b -> (z \in edge b c) = false.
  by rewrite in_edge => + /negbTE->; apply: contraTF => /eqP->.
split=> [||x y|x y x_in].
- exact: subset_trans (subsetDl _ _) subgraph.
- exact: subset_trans (subsetDl _ _) few.
- by rewrite !remaining => /andP[x_in ?] /andP[y_in ?]; rewrite adjacent_drop // !not_end // andbT inside.
rewrite adjacent_drop // remaining => /and3P[xy _]; rewrite (border x) //; apply: contraTneq => same.
by rewrite same in xy *; rewrite in_edge eqxx in_differing !(nearC _ _ x) adjacent_near // K_misses_beyond.
Qed.

(** With no marks, the heavy edges of E_0 are the exits with |F_e| >= 3. *)
Lemma heavy_exit b c : heavy u v w G' set0 0 b c = is_exit G' B' b c && (3 <= #|differing G' b c|).
Proof.
rewrite exit_in_layers /heavy in_set0 setD0 add0n.
by case bc: (adjacent G' b c); [rewrite card_F // | ]; truth_table.
Qed.

Hypothesis start : may_start u v w G.

Lemma first_two_layers_small : #|B' :|: layer G' 1| <= 12.
Proof.
have : B' :|: layer G' 1 \subset B G :|: \bigcup_(b in B G) X u v w G b.
  apply/subsetP => x /setUP[/(subsetP (frame_subset frame)) x_in|x_in]; apply/setUP; first by left.
  have [|not_B] := boolP (x \in B G); [by left | right].
  have [b + bx] := layer_parent frame_sealed x_in; rewrite frame_layer_0 => /(subsetP (frame_subset frame)) b_in.
  apply/bigcupP; exists b; rewrite // in_X in_setU negb_or not_B -frame_K (layer_not_in_K x_in).
  exact: adjacent_subgraph (frame_subgraph frame) bx.
move/subset_leq_card/leq_trans; apply; apply: leq_trans (card_setU_le _ _) _.
by have := card_bigcup_le (X_small start); have := B_small start; arithmetic.
Qed.
End Framed.
End Frames.
