(** The layers B_0, B_1, ... are those of a breadth-first search from B.

    K is the union of A, C and D. Call a graph sealed if every neighbour of K lies in K or B. Then no shortest path from
    B needs K. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs.
Set Implicit Arguments.
Unset Strict Implicit.

Section Layers.
Context {V : finType}.
Variables u v w : V.
Implicit Types (G : edges V) (x y z : V).
Local Notation A := (A u v w).
Local Notation B := (B u v w).
Local Notation C := (C u v w).
Local Notation D := (D u v w).
Local Notation layer := (layer u v w).
Local Notation nearer := (nearer u v w).

Definition K G := A :|: C G :|: D G.
Definition sealed G := forall x y, x \in K G -> adjacent G x y -> y \in K G :|: B G.

(** * The sets around the path *)

Lemma in_A x : (x \in A) = [|| x == u, x == v | x == w].
Proof. by rewrite !inE orbA. Qed.

Lemma path_in_A : [/\ u \in A, v \in A & w \in A].
Proof. by rewrite !in_A !eqxx !orbT. Qed.

Lemma in_C G x : (x \in C G) = [&& adjacent G u x, adjacent G v x & adjacent G w x].
Proof. by rewrite !inE andbA. Qed.

Lemma in_B G x : (x \in B G) = [&& x \notin A, x \notin C G & [|| adjacent G u x, adjacent G v x | adjacent G w x]].
Proof.
rewrite in_setD in_setU negb_or -andbA; congr [&& _, _ & _]; have [u_in v_in w_in] := path_in_A.
apply/neighboursP/or3P => [[a]|[]]; try by eexists; last eassumption.
by rewrite in_A => /or3P[] /eqP->; constructor.
Qed.

Lemma B_sees_A G b : b \in B G -> exists2 a, a \in A & adjacent G a b.
Proof. by case/setDP => /neighboursP. Qed.

Lemma C_sees_A G a z : a \in A -> z \in C G -> adjacent G a z.
Proof. by rewrite in_A in_C => /or3P[] /eqP-> /and3P[]. Qed.

Lemma C_not_in_A G z : z \in C G -> z \notin A.
Proof. by move=> in_C; apply/negP => /C_sees_A/(_ in_C); rewrite adjacent_irr. Qed.

Lemma A_in_K G a : a \in A -> a \in K G.
Proof. by rewrite /K; move: A => X; rewrite !in_setU => ->. Qed.

Lemma C_in_K G z : z \in C G -> z \in K G.
Proof. by rewrite /K in_setU (in_setU _ A) => ->; rewrite orbT. Qed.

Lemma B_not_in_K G b : b \in B G -> b \notin K G.
Proof.
move=> b_in; move: (b_in); rewrite /K /D in_B; move: A (B G) (C G) b_in => X Y Z.
by rewrite !inE; truth_table.
Qed.

(** * Layers *)

Lemma in_layer G i x : (x \in layer G i) = [&& x \notin K G, x \notin nearer G i & x \in nearer G i.+1].
Proof. by rewrite /layer addn1 2!in_setD. Qed.

Lemma in_nearer G i x :
  (x \in nearer G i.+1) = [|| x \in B G, x \in nearer G i | x \in neighbours G (nearer G i)].
Proof. by rewrite /= 2!in_setU orbA. Qed.

Lemma nearer_grows G i l x : i <= l -> x \in nearer G i -> x \in nearer G l.
Proof. by move=> /subnK <- x_in; elim: (l - i) => // d IH; rewrite addSn in_nearer IH orbT. Qed.

Lemma layer_not_in_K G i x : x \in layer G i -> x \notin K G.
Proof. by rewrite in_layer => /andP[]. Qed.

Lemma layer_0 G : layer G 0 = B G.
Proof.
apply/setP => x; rewrite in_layer in_nearer /= /neighbours big_set0 in_set0 /= orbF.
exact/andb_idl/B_not_in_K.
Qed.

Lemma layer_unique G i l x : x \in layer G i -> x \in layer G l -> i = l.
Proof.
rewrite !in_layer => /and3P[_ /negP not_i in_i] /and3P[_ /negP not_l in_l].
by case: (ltngtP i l) => // /nearer_grows grows; [case: not_l | case: not_i]; apply: grows.
Qed.

Lemma layer_neq G i l x y : x \in layer G i -> y \in layer G l -> i != l -> x != y.
Proof. by move=> x_in y_in; apply: contra_neq => same; apply: layer_unique x_in _; rewrite same. Qed.

Lemma nearer_layer G i x : x \notin K G -> x \in nearer G i -> exists2 l, l < i & x \in layer G l.
Proof.
move=> outside; elim: i => [|i IH x_in]; first by rewrite inE.
have [/IH[l /ltnW]|new] := boolP (x \in nearer G i); first by exists l.
by exists i; rewrite // in_layer outside new.
Qed.

Lemma layer_next G i x y : x \in layer G i -> adjacent G x y -> y \notin K G -> exists2 l, l <= i.+1 & y \in layer G l.
Proof.
rewrite in_layer => /and3P[_ _ x_in] xy outside; apply: (@nearer_layer G i.+2) => //.
by rewrite in_nearer (in_neighbours x_in xy) !orbT.
Qed.

Lemma layer_step G i l x y : x \in layer G i -> y \in layer G l -> near G x y -> l <= i.+1.
Proof.
move=> x_in y_in /orP[/eqP same|xy]; first by rewrite same in x_in; rewrite (layer_unique x_in y_in).
by have [l' small /(layer_unique y_in)->] := layer_next x_in xy (layer_not_in_K y_in).
Qed.

Lemma layers_apart G i l x y : x \in layer G i -> y \in layer G l -> i.+1 < l -> near G x y = false.
Proof. by move=> x_in y_in; apply: contraTF => /(layer_step x_in y_in); rewrite -leqNgt. Qed.

Section Sealed.
Variable G : edges V.
Hypothesis is_sealed : sealed G.

Lemma K_misses_layer i x y : x \in K G -> y \in layer G i.+1 -> near G x y = false.
Proof.
move=> x_in y_in; apply: contraNF (layer_not_in_K y_in) => /orP[/eqP<- //|/(is_sealed x_in)/setUP[//|]].
by rewrite -layer_0 => /(layer_unique y_in).
Qed.

Lemma layer_parent i x : x \in layer G i.+1 -> exists2 p, p \in layer G i & adjacent G p x.
Proof.
move=> x_in; move: (x_in); rewrite in_layer (in_nearer G i.+1) => /and3P[_ new].
rewrite (negbTE new) /=; move: new; rewrite in_nearer !negb_or => /and3P[/negbTE-> _ far] /neighboursP[p p_in px].
exists p; rewrite // in_layer p_in andbT; apply/andP; split.
  by apply: contraTN (adjacent_near px) => /K_misses_layer/(_ x_in)->.
by apply: contra far => /in_neighbours; apply.
Qed.

Lemma layer_neighbour i x y :
  x \in layer G i.+1 -> adjacent G x y -> exists2 l, i <= l <= i.+2 & y \in layer G l.
Proof.
move=> x_in xy; have yx := adjacent_near (adjacent_sym xy).
have [|l small y_in] := layer_next x_in xy; first by apply: contraTN yx => /K_misses_layer/(_ x_in)->.
by exists l; rewrite // small andbT; apply: layer_step y_in x_in yx.
Qed.

Lemma layer_index_small i x : x \in layer G i -> i < #|V|.
Proof.
move=> x_in; apply: leq_trans (max_card (mem (nearer G i.+1))); elim: i x x_in => [|i IH] x x_in.
  by apply/card_gt0P; exists x; move: x_in; rewrite in_layer => /and3P[].
have [p /IH large _] := layer_parent x_in; apply: leq_ltn_trans large (proper_card _).
apply/properP; split; first by apply/subsetP => y; apply: nearer_grows.
by move: x_in; rewrite in_layer => /and3P[_ old new]; exists x.
Qed.

Lemma outer_layersP x : reflect (exists i, x \in layer G i.+2) (x \in outer_layers u v w G).
Proof.
apply: (iffP bigcupP) => [[[[|[|i]] ?] // _ x_in]|[i x_in]]; first by exists i.
by exists (Ordinal (layer_index_small x_in)).
Qed.

Lemma layer_1 x : (x \in layer G 1) = (x \in neighbours G (B G) :\: (K G :|: B G)).
Proof.
have first : nearer G 1 = B G by rewrite /= /neighbours big_set0 !setU0.
by rewrite in_layer (in_nearer G 1) first (in_setD _ (K G :|: _)) (in_setU x (K G)); truth_table.
Qed.
End Sealed.

(** * The layers of a subgraph

    Let G' keep every edge at the layers before B_j, except those that lead to some lost vertices of B_j. Then the
    layers up to B_j change only in the lost vertices, and B_(j+1) gains nothing else. *)

Section Subgraph.
Variables (G G' : edges V) (j : nat) (lost : {set V}).
Hypotheses (is_sealed : sealed G) (subgraph : G' \subset G) (same_K : K G' = K G) (same_B : B G' = B G).
Hypothesis lost_in_layer : {subset lost <= layer G j}.
Hypothesis kept : forall i x y, i < j -> x \in layer G i -> y \notin lost -> adjacent G x y -> adjacent G' x y.

Lemma no_layer_is_earlier i x : x \in layer G' i -> exists2 l, l <= i & x \in layer G l.
Proof.
rewrite in_layer same_K => /and3P[outside _ x_in]; apply: (@nearer_layer G i.+1) outside _.
elim: i.+1 x x_in => // {}i IH x; rewrite !in_nearer same_B.
case/or3P => [-> //|/IH->|/neighboursP[y /IH y_in /(adjacent_subgraph subgraph)/(in_neighbours y_in)->]];
  by rewrite !orbT.
Qed.

Lemma layer_is_kept i x : i <= j -> x \notin lost -> x \in layer G i -> x \in layer G' i.
Proof.
elim: i x => [|i IH] x small not_lost x_in; first by rewrite layer_0 same_B -layer_0.
have [p p_in px] := layer_parent is_sealed x_in.
have /(IH p (ltnW small))/(_ p_in) p_kept : p \notin lost by apply/negP => /lost_in_layer/(layer_unique p_in);
  arithmetic.
have [|l l_small x_in'] :=
  layer_next p_kept (kept small p_in not_lost px); first by rewrite same_K (layer_not_in_K x_in).
by have [l' earlier /(layer_unique x_in) same] := no_layer_is_earlier x_in'; rewrite (_ : i.+1 = l) //; arithmetic.
Qed.

Lemma layer_was_there i x : i <= j.+1 -> x \notin lost -> x \in layer G' i -> x \in layer G i.
Proof.
move=> small not_lost x_in'; have [l + x_in] := no_layer_is_earlier x_in'.
rewrite leq_eqVlt => /orP[/eqP<- //|earlier].
by have /(layer_unique x_in') := @layer_is_kept l x (leq_trans earlier small) not_lost x_in; arithmetic.
Qed.
End Subgraph.
End Layers.
