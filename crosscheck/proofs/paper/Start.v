(** The graph at the start of B4, which is tame: every |F_e| is at most 3.

    B has at most 4 vertices and D at most 2, the graph is sealed, and a vertex of B has at most 2 neighbours in B_1.
    These are the paper's Lemmas 2 to 5. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Layers.
Set Implicit Arguments.
Unset Strict Implicit.

Section Start.
Context {V : finType}.
Variables (u v w : V) (G : edges V).
Implicit Types x y z : V.
Local Notation A := (A u v w).
Local Notation B := (B u v w G).
Local Notation C := (C u v w G).
Local Notation D := (D u v w G).
Local Notation K := (K u v w G).

Record may_start : Prop := { start_path : induced_P3 G u v w; start_tame : no_B2 4 G; start_clique : clique G C }.

Lemma no_C4_makes_C_a_clique : induced_P3 G u v w -> no_C4 G -> clique G C.
Proof.
rewrite induced_P3E => /and3P[_ _ uw] free; apply/cliqueP => x y; rewrite !in_C => /and3P[ux _ wx] /and3P[uy _ wy].
apply: contraR (free u x w y) => xy.
by rewrite /induced_C4 !induced_P3E ux uw wy xy (adjacent_sym wx) (adjacent_sym uy).
Qed.

Hypothesis start : may_start.

Lemma tame x y : near G x y -> #|differing G x y| <= 3.
Proof.
case/orP => [/eqP->|xy]; last by rewrite -card_F //; apply: start_tame.
by rewrite eq_card0 // => z; rewrite !inE eqxx.
Qed.

Lemma at_distance_2 x y z : adjacent G x y -> adjacent G y z -> #|differing G x z| <= 6.
Proof. by move=> /adjacent_near/tame ? /adjacent_near/tame ?; have := differing_triangle G x y z; arithmetic. Qed.

Lemma path_edges : [/\ adjacent G u v, adjacent G v w & near G u w = false].
Proof. by have := start_path start; rewrite induced_P3E => /and3P[-> -> /negbTE]. Qed.

Lemma path_distinct : uniq [:: u; v; w].
Proof.
by case/and4P: (start_path start) => /adjacent_neq + /adjacent_neq + + _; rewrite /= !inE; truth_table.
Qed.

Lemma near_A a x : a \in A -> x \notin A -> near G a x = adjacent G a x.
Proof. by move=> a_in x_out; apply: near_neq; apply: contraNneq x_out => <-. Qed.

(** Δ(u, v) holds w, and Δ(v, w) holds u. Every vertex of B is in one of the two. *)
Lemma B_small : #|B| <= 4.
Proof.
have [uv vw uw] := path_edges; have [u_in v_in w_in] := path_in_A u v w.
have := tame (adjacent_near uv); rewrite (cardsD1 w) in_differing uw (adjacent_near vw) => room_u.
have := tame (adjacent_near vw); rewrite (cardsD1 u) in_differing (nearC G w) uw nearC (adjacent_near uv) => room_w.
suff /subset_leq_card : B \subset (differing G u v :\ w) :|: (differing G v w :\ u).
  by move/leq_trans; apply; apply: leq_trans (card_setU_le _ _) (@leq_add _ _ 2 2 room_u room_w).
apply/subsetP => b; rewrite in_B in_C => /andP[b_out]; rewrite in_setU !in_setD1 !in_differing !near_A //.
by move: b_out; rewrite in_A; truth_table.
Qed.

Lemma D_misses_A d a : d \in D -> a \in A -> near G a d = false.
Proof.
case/setDP => _; rewrite in_setU in_setU in_B => outside a_in.
rewrite near_A //; last by move: outside; truth_table.
by move: a_in outside; rewrite in_A => /or3P[] /eqP->; truth_table.
Qed.

(** Δ(d, z) holds A, and so nothing else. *)
Lemma D_is_like_C d z x : d \in D -> z \in C -> adjacent G z d -> x \notin A -> near G d x = near G z x.
Proof.
move=> d_in z_in /adjacent_near/tame small; apply: contraNeq => differs.
have in_A' y : (y \in [:: u; v; w]) = (y \in A) by rewrite in_A !inE.
rewrite -in_A' (no_other_member (X := differing G z d) _ path_distinct) //; last by rewrite in_differing eq_sym.
apply/allP => a; rewrite in_A' in_differing => a_in.
by rewrite !(nearC G _ a) (D_misses_A d_in a_in) adjacent_near // (C_sees_A a_in z_in).
Qed.

Lemma D_small : #|D| <= 2.
Proof.
have [->|[d0 /setDP[/neighboursP[z z_in _] _]]] := set_0Vmem D; first by rewrite cards0.
have [_ _ uw] := path_edges; have [u_in _ w_in] := path_in_A u v w.
have := tame (adjacent_near (C_sees_A u_in z_in)).
rewrite (cardsD1 w) in_differing uw nearC (adjacent_near (C_sees_A w_in z_in)) ltnS; apply: leq_trans.
apply/subset_leq_card/subsetP => d d_in; have /setDP[/neighboursP[z' z'_in z'd] _] := d_in.
rewrite in_setD1 in_differing (D_misses_A d_in u_in) nearC (D_is_like_C d_in z'_in z'd (C_not_in_A z_in)).
rewrite (cliqueP _ _ (start_clique start) _ _ z'_in z_in) andbT.
by apply: contraFneq (D_misses_A d_in w_in) => ->; apply: near_refl.
Qed.

Lemma start_is_sealed : sealed u v w G.
Proof.
have beside_C z y : z \in C -> near G z y -> y \in K :|: B.
  move=> z_in /orP[/eqP<-|/(in_neighbours z_in)]; first by rewrite in_setU C_in_K.
  by rewrite /Layers.K /Statement.D; move: A B C => X Y Z; rewrite !inE; truth_table.
move=> x y /setUP[/setUP[a_in|z_in]|d_in] xy.
- have := in_neighbours a_in xy; rewrite /Layers.K /Statement.B; move: A C D => X Y Z.
  by rewrite !inE; truth_table.
- exact: beside_C z_in (adjacent_near xy).
have [y_in|y_out] := boolP (y \in A); first by rewrite in_setU A_in_K.
have /setDP[/neighboursP[z z_in zx] _] := d_in.
by apply: (beside_C z); rewrite // -(D_is_like_C d_in) // adjacent_near.
Qed.

(** The neighbours of b in B_1. *)
Definition X b := N G b :\: (K :|: B).

Lemma in_X b c : (c \in X b) = (c \notin K :|: B) && adjacent G b c.
Proof. by rewrite in_setD in_N. Qed.

Lemma K_misses_outside x c : x \in K -> c \notin K :|: B -> near G x c = false.
Proof. by move=> x_in; apply: contraNF => /orP[/eqP<-|/(start_is_sealed x_in)//]; rewrite in_setU x_in. Qed.

(** For a neighbour a of b in A, the set Δ(a, b) holds X(b) as well as its members in A and B. *)
Lemma room_for_X a b : a \in A -> adjacent G a b -> #|X b| + #|differing G a b :&: (A :|: B)| <= 3.
Proof.
move=> /(A_in_K G) a_in /adjacent_near/tame; apply: leq_trans.
rewrite -(cardsID (A :|: B) (differing G a b)) addnC leq_add2l; apply/subset_leq_card/subsetP => c.
rewrite in_X in_setD in_differing => /andP[outside /adjacent_near->]; rewrite K_misses_outside // andbT.
by apply: contra outside => /setUP[/(A_in_K G)|]; rewrite in_setU => ->; rewrite ?orbT.
Qed.

Lemma X_small b : b \in B -> #|X b| <= 2.
Proof.
rewrite in_B in_C => /andP[b_out sees_some]; have [uv vw _] := path_edges; have [u_in v_in w_in] := path_in_A u v w.
have by_edge a a' : a \in A -> a' \in A -> adjacent G a a' -> adjacent G a b -> ~~ adjacent G a' b -> #|X b| <= 2.
  move=> a_in a'_in /adjacent_near aa' /(room_for_X a_in) + /negbTE a'b.
  suff /card_gt0P : exists x, x \in differing G a b :&: (A :|: B) by clear; arithmetic.
  by exists a'; rewrite in_setI in_setU a'_in in_differing aa' nearC (near_A a'_in b_out) a'b.
move: (by_edge u v u_in v_in uv) (by_edge v u v_in u_in (adjacent_sym uv)) sees_some.
move: (by_edge v w v_in w_in vw) (by_edge w v w_in v_in (adjacent_sym vw)).
by case: (adjacent G u b); case: (adjacent G v b); case: (adjacent G w b) => //=; auto.
Qed.
End Start.
