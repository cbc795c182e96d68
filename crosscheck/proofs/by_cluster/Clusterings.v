(** Clusterings, and how many edges they delete.

    A clustering is given by the relation "x and y share a cluster". It is easier to count the ordered pairs in such a
    relation than edges, so this file converts between the two. It also counts the edges that leave a set. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Optimum.
Set Implicit Arguments.
Unset Strict Implicit.

Section Clusterings.
Context {V : finType}.
Implicit Types (G S : edges V) (r together : rel V) (K X : {set V}) (x y : V).

(** * Ordered pairs *)

Definition pairs r := \sum_x \sum_y r x y.

Lemma pairs_flipped r : pairs r = pairs (fun x y => r y x).
Proof. exact: exchange_big. Qed.

Lemma pairs_from X (partners : V -> {set V}) :
  pairs (fun x y => (x \in X) && (y \in partners x)) = \sum_(x in X) #|partners x|.
Proof.
rewrite [RHS]big_mkcond; apply: eq_bigr => x _; case: (x \in X); last by rewrite big1.
by rewrite -sum1_card [RHS]big_mkcond.
Qed.

Lemma pairs_within X : pairs (fun x y => (x \in X) && (y \in X)) = #|X| * #|X|.
Proof. by rewrite pairs_from sum_nat_const. Qed.

Lemma pairs_as_card r : pairs r = #|[set p | r p.1 p.2]|.
Proof. by rewrite /pairs pair_bigA -sum1dep_card [RHS]big_mkcond. Qed.

Definition edges_of r : edges V := [set edge p.1 p.2 | p in [set p | r p.1 p.2]].

Lemma edges_ofP r e : reflect (exists x y, r x y /\ e = edge x y) (e \in edges_of r).
Proof.
apply: (iffP imsetP) => [[[x y]]|[x [y [related ->]]]]; last by exists (x, y); rewrite ?inE.
by rewrite inE; exists x, y.
Qed.

Lemma in_edges_of r x y : symmetric r -> (edge x y \in edges_of r) = r x y.
Proof.
move=> r_sym; apply/edges_ofP/idP => [[a [b [related /eqP]]]|]; last by exists x, y.
by rewrite edge_eq => /orP[] /andP[/eqP-> /eqP->]; rewrite // r_sym.
Qed.

(** Each edge is two ordered pairs. *)
Lemma pairs_of_edges r : symmetric r -> irreflexive r -> pairs r = #|edges_of r| * 2.
Proof.
move=> r_sym r_irr; rewrite pairs_as_card -sum1_card (partition_big_imset (fun p => edge p.1 p.2)) -sum_nat_const.
apply: eq_bigr => _ /edges_ofP[x [y [related ->]]].
have distinct : (x, y) != (y, x) by apply: contraTneq related => -[-> _]; rewrite r_irr.
have <- : #|[set (x, y); (y, x)]| = 2 by rewrite cards2 distinct.
rewrite -sum1_card; apply: eq_bigl => -[a b]; rewrite !inE edge_eq !xpair_eqE /= andb_idl //.
by case/orP => /andP[/eqP-> /eqP->]; rewrite // r_sym.
Qed.

(** * Clusterings *)

Record clustering G together : Prop := {
  together_refl : reflexive together;
  together_sym : symmetric together;
  together_trans : transitive together;
  together_near : subrel together (near G)
}.

(** The edges that a clustering deletes. *)
Definition separated G together := edges_of (fun x y => near G x y && ~~ together x y).

Section Clustering.
Variables (G : edges V) (together : rel V).
Hypothesis valid : clustering G together.

Let apart_sym : symmetric (fun x y => near G x y && ~~ together x y).
Proof. by move=> x y; rewrite nearC (together_sym valid). Qed.

Lemma near_after_separating : near (G :\: separated G together) =2 together.
Proof.
move=> x y; have [<-|distinct] := eqVneq x y; first by rewrite near_refl (together_refl valid).
have /implyP := @together_near _ _ valid x y.
by rewrite !near_neq // adjacentD in_edges_of // near_neq //; lia.
Qed.

Lemma separated_solves : P3_free (G :\: separated G together).
Proof.
apply/P3_freeP => x y z /adjacent_near + /adjacent_near; rewrite !near_after_separating.
exact: (together_trans valid).
Qed.

Lemma card_separated : #|separated G together| * 2 + pairs together = pairs (near G).
Proof.
rewrite -pairs_of_edges // => [|x]; last by rewrite (together_refl valid) andbF.
rewrite -big_split; apply: eq_bigr => x _; rewrite -big_split; apply: eq_bigr => y _ /=.
by have /implyP := @together_near _ _ valid x y; lia.
Qed.
End Clustering.

Lemma solution_is_clustering G S : P3_free (G :\: S) -> clustering G (near (G :\: S)).
Proof.
move=> /P3_freeP closed; split; [exact: near_refl | exact: nearC | |].
  by move=> y x z /orP[/eqP-> //|xy] /orP[/eqP<-|]; [apply: adjacent_near | apply: closed].
by move=> x y /orP[/eqP->|/adjacent_before/adjacent_near //]; apply: near_refl.
Qed.

Lemma separated_by_solution G S : separated G (near (G :\: S)) \subset S.
Proof. by apply/subsetP => _ /edges_ofP[x [y [+ ->]]]; rewrite /near adjacentD; lia. Qed.

(** * The edges that leave a set *)

Lemma leavingE G K : leaving G K = edges_of (fun x y => (x \in K) && (y \in N G x :\: K)).
Proof.
apply/setP => e; apply/bigcupP/edges_ofP => [[x x_in /imsetP[y y_out ->]]|[x [y [/andP[x_in y_out] ->]]]].
  by exists x, y; rewrite x_in.
by exists x => //; apply: imset_f.
Qed.

Lemma leaving_subset G K : leaving G K \subset G.
Proof. by apply/bigcupsP => x _; apply/subsetP => _ /imsetP[y /setDP[+ _] ->]; rewrite in_N => /adjacent_edge. Qed.

Lemma card_leaving G K : #|leaving G K| = \sum_(x in K) #|N G x :\: K|.
Proof.
rewrite leavingE -pairs_from pairs_as_card card_in_imset // => -[x y] [a b].
rewrite !inE /= => /andP[x_in _] /and3P[_ b_out _] /eqP; rewrite edge_eq => /orP[] /andP[/eqP same /eqP->].
  by rewrite same.
by rewrite -same x_in in b_out.
Qed.
End Clusterings.
