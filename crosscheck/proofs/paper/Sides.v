(** The core with two triangles, and what lies next to it.

    B has two sides. The side p, p' forms a triangle with its anchor a, and the side q, q' with a'. The anchors are u
    and w, in either order. The lemmas speak of p, and the symmetries carry them to p', q and q'. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Paths Layers Start StageWeights Sketches Cores Views.
Set Implicit Arguments.
Unset Strict Implicit.

Section Sides.
Context {V : finType}.
Variables (u v w : V) (G : edges V).
Hypothesis start : may_start u v w G.
Local Notation A := (A u v w).
Local Notation B := (B u v w G).
Local Notation K := (K u v w G).
Local Notation X := (X u v w G).

Record two_sides (a a' p p' q q' : V) : Prop := {
  sides_shown : shows (nth v [:: a; v; a'; p; p'; q; q']) 7 two_triangles G;
  sides_A : A =i [:: a; v; a'];
  sides_B : B =i [:: p; p'; q; q']
}.

Lemma core_has_two_sides name :
  shows_core u v w G name 7 two_triangles -> two_sides u w (name 3) (name 4) (name 5) (name 6).
Proof.
move=> core; have [is_u is_v is_w] := core_path core; split=> [|x|x].
- by apply: (shows_relabelled (core_shown core) (order := iota 0 7)) => //; rewrite /mkseq /= is_u is_v is_w.
- by rewrite in_A !inE.
apply/idP/(mapP (f := name) (s := iota 3 4)) => [/(core_slot core)[b slot ->]|[b + ->]].
  by exists b; rewrite ?mem_iota.
by rewrite mem_iota => /(core_B core).
Qed.

Lemma swap_mates a a' p p' q q' : two_sides a a' p p' q q' -> two_sides a a' p' p q q'.
Proof.
case=> shown is_A is_B; split=> // [|x]; last by rewrite is_B !inE orbCA.
exact: (shows_relabelled shown (order := [:: 0; 1; 2; 4; 3; 5; 6])).
Qed.

Lemma swap_sides a a' p p' q q' : two_sides a a' p p' q q' -> two_sides a' a q q' p p'.
Proof.
case=> shown is_A is_B; split=> [|x|x]; rewrite ?is_A ?is_B ?inE; try by truth_table.
exact: (shows_relabelled shown (order := [:: 2; 1; 0; 5; 6; 3; 4])).
Qed.

Lemma swap_other_mates a a' p p' q q' : two_sides a a' p p' q q' -> two_sides a a' p p' q' q.
Proof. by move/swap_sides/swap_mates/swap_sides. Qed.

(** A side together with its neighbours in B_1. *)
Definition side_window p p' := [set p; p'] :|: (X p :|: X p').

Lemma side_windowC p p' : side_window p p' = side_window p' p.
Proof. by rewrite /side_window (setUC (X p)) (setUC [set p]). Qed.

Lemma in_side_window p p' x : (x \in side_window p p') = [|| x == p, x == p', x \in X p | x \in X p'].
Proof. by rewrite in_setU in_set2 in_setU -orbA. Qed.

Lemma X_outside b c : c \in X b -> c \notin K /\ c \notin B.
Proof. by rewrite in_X in_setU => /andP[/norP]. Qed.

Lemma X_adjacent b c : c \in X b -> adjacent G b c.
Proof. by rewrite in_X => /andP[]. Qed.

Lemma X_misses_A a b c : a \in A -> c \in X b -> near G a c = false.
Proof. by move=> /(A_in_K G) a_in; rewrite in_X => /andP[/(K_misses_outside start a_in)]. Qed.

Section OneSide.
Variables a a' p p' q q' : V.
Hypothesis sides : two_sides a a' p p' q q'.
Let name := nth v [:: a; v; a'; p; p'; q; q'].
Let shown : shows name 7 two_triangles G := sides_shown sides.

Lemma anchor_in_A : a \in A. Proof. by rewrite (sides_A sides) mem_head. Qed.
Lemma side_in_B : p \in B. Proof. by rewrite (sides_B sides) mem_head. Qed.
Lemma anchor_sees_side : adjacent G a p. Proof. exact: (shows_adjacent shown (i := 0) (j := 3)). Qed.
Lemma mates_adjacent : adjacent G p p'. Proof. exact: (shows_adjacent shown (i := 3) (j := 4)). Qed.
Lemma sides_apart : near G p q = false. Proof. exact: (shows_near shown (i := 3) (j := 5)). Qed.

Let in_core x : (x \in named name 7) = (x \in A) || (x \in B).
Proof. by rewrite (listed_named v [:: a; v; a'; p; p'; q; q']) (sides_A sides) (sides_B sides) -mem_cat. Qed.

(** Δ(p, a') is the whole core, so p and a' have no common neighbour. *)
Lemma side_misses_C z : z \in C u v w G -> ~~ adjacent G p z.
Proof.
move=> z_in; apply/negP => pz; have a'_in : a' \in A by rewrite (sides_A sides) !inE eqxx !orbT.
have := at_distance_2 start pz (adjacent_sym (C_sees_A a'_in z_in)).
by rewrite (conflicts_inside_and_outside shown (i := 3) (j := 2)).
Qed.

Lemma side_neighbours x : adjacent G p x = [|| x == a, x == p' | x \in X p].
Proof.
apply/idP/or3P => [px|[/eqP->|/eqP->|/X_adjacent //]]; [|exact/adjacent_sym/anchor_sees_side|exact: mates_adjacent].
have [/path_verticesP[i small same]|] := boolP (x \in named name 7).
  move: px; rewrite same (shows_adjacent shown (i := 3)) //.
  by case: i {small same} => [|[|[|[|[|[|[|i]]]]]]] // _; [apply: Or31 | apply: Or32].
rewrite in_core => /norP[not_A not_B]; apply: Or33; rewrite in_X px andbT in_setU (negbTE not_B) orbF.
apply/negP => /setUP[/setUP[|/side_misses_C]|in_D]; [exact/negP | by rewrite px |].
have /setDP[/neighboursP[z z_in zx] _] := in_D; have := side_in_B; rewrite in_B => /and3P[p_not_A p_not_C _].
have := D_is_like_C start in_D z_in zx p_not_A; rewrite nearC (adjacent_near px) nearC near_neq.
  by rewrite (negbTE (side_misses_C z_in)).
by apply: contraNneq p_not_C => ->.
Qed.

(** Δ(p, q) has six members in the core. If p and q have a common neighbour, it has no other. *)
Lemma bridge_shares_X c : c \in X p -> c \in X q -> X p = X q.
Proof.
move=> /X_adjacent pc /X_adjacent/adjacent_sym/(at_distance_2 start pc).
rewrite (conflicts_inside_and_outside shown (i := 3) (j := 5)) // -[X in _ <= X]addn0 leq_add2l leqn0 cards_eq0
  setD_eq0.
move=> /subsetP inside; apply/setP => x; rewrite !in_X; case: (boolP (x \in K :|: B)) => //= outside.
have x_out : x \notin named name 7.
  by rewrite in_core; apply: contra outside => /orP[/(A_in_K G)|]; rewrite in_setU => ->; rewrite ?orbT.
have := contra (inside x) x_out; rewrite in_differing negbK !near_neq => [/eqP //||].
all: by apply: contraNneq x_out => <-; apply: on_path.
Qed.

(** Two pairs with nothing in common would put four vertices in Δ(p, p'). *)
Lemma few_beside_side : #|X p :|: X p'| <= 3.
Proof.
have p'_in : p' \in B by rewrite (sides_B sides) !inE eqxx !orbT.
have [apart|] := eqVneq (X p :&: X p') set0; last first.
  by rewrite -card_gt0; move: (cardsUI (X p) (X p')) (X_small start side_in_B) (X_small start p'_in); clear; lia.
apply/(leq_trans _ (tame start (adjacent_near mates_adjacent)))/subset_leq_card/subsetP => c c_in.
have not_B : c \notin B by case/setUP: c_in => /X_outside[].
rewrite in_differing !near_neq; try by apply: contraNneq not_B => <-; rewrite ?side_in_B.
by move/setP/(_ c): apart c_in; rewrite in_setI in_setU !in_X in_set0; truth_table.
Qed.

Lemma third_stage_needs_one (B' : {set V}) : needs G (A :|: B') 1.
Proof.
apply: (forced_is_needed shown 1 [:: 0; 1; 2]) => i; rewrite in_setU (sides_A sides).
by case: i => [|[|[|//]]] _; rewrite !inE eqxx ?orbT.
Qed.

(** The induced paths p, a, v and q, a', v share no edge. *)
Lemma third_stage_needs_two (B' : {set V}) : p \in B' -> q \in B' -> needs G (A :|: B') 2.
Proof.
move=> p_in q_in; apply: (forced_is_needed shown 2 [:: 0; 1; 2; 3; 5]) => i; rewrite in_setU (sides_A sides).
by case: i => [|[|[|[|[|[|//]]]]]] // _; rewrite /name /= ?p_in ?q_in !inE ?eqxx ?orbT.
Qed.
End OneSide.

Section Window.
Variables a a' p p' q q' : V.
Hypothesis sides : two_sides a a' p p' q q'.

Lemma side_in_window b : b \in side_window p p' -> b \in B -> b = p \/ b = p'.
Proof.
rewrite in_side_window => /or4P[/eqP|/eqP|/X_outside[_ /negP]|/X_outside[_ /negP]] //; by [left | right].
Qed.

Lemma side_is_a_window : window u v w G (side_window p p').
Proof.
split=> [x|b /side_in_window/[apply] is_side].
  rewrite in_side_window => /or4P[/eqP->|/eqP->|/X_outside[]//|/X_outside[]//]; apply: B_not_in_K.
    exact: side_in_B sides.
  exact: side_in_B (swap_mates sides).
exists a => [|x]; first exact: anchor_in_A sides.
rewrite in_side_window; case: is_side => ->;
  [rewrite (side_neighbours sides) | rewrite (side_neighbours (swap_mates sides))].
all: by truth_table.
Qed.
End Window.
End Sides.
