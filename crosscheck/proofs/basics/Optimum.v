(** The optimum of a graph, and the safety of the steps that both algorithms share: branching on {e} and F_e, solving a
    component, and one branching after another. *)
From Coq Require Import ZArith.
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs.
Set Implicit Arguments.
Unset Strict Implicit.

Section Optimum.
Context {V : finType}.
Implicit Types (G S : edges V) (x y z : V) (branches : seq (edges V)).

Lemma deleting_all_is_a_solution G : P3_free (G :\: G).
Proof. by apply/P3_freeP => x y z /adjacent_edge; rewrite setDv inE. Qed.

Lemma setD_within G S : G :\: (G :&: S) = G :\: S.
Proof. by rewrite setDIr setDv set0U. Qed.

Lemma some_smallest_solution G : {S | smallest_solution G S}.
Proof.
pose works S := (S \subset G) && P3_free (G :\: S).
have all_works : works G by rewrite /works subxx deleting_all_is_a_solution.
exists [arg min_(S < G | works S) #|S|]; case: arg_minnP => // S /andP[inside /cluster_graphP is_solution] least.
by split=> // S' [inside' /cluster_graphP is_solution']; apply/least/andP.
Qed.

Definition opt G := #|sval (some_smallest_solution G)|.

Lemma opt_le G S : P3_free (G :\: S) -> opt G <= #|S|.
Proof.
rewrite /opt -setD_within => /cluster_graphP is_solution; case: some_smallest_solution => best [_ least] /=.
by apply: leq_trans (subset_leq_card (subsetIr G S)); apply: least; split; first exact: subsetIl.
Qed.

Lemma opt_attained G : exists S, [/\ S \subset G, P3_free (G :\: S) & #|S| = opt G].
Proof.
by rewrite /opt; case: some_smallest_solution => S [[inside is_solution] ?]; exists S; split=> //; apply/cluster_graphP.
Qed.

Lemma smallest_solutionE G S : smallest_solution G S <-> [/\ S \subset G, P3_free (G :\: S) & #|S| <= opt G].
Proof.
split=> [[[inside /cluster_graphP is_solution] least]|[inside /cluster_graphP is_solution small]].
  by have [best [? /cluster_graphP ? <-]] := opt_attained G; split=> //; apply: least.
by split=> // S' [_ /cluster_graphP/opt_le]; apply: leq_trans.
Qed.

Lemma solvableE G k : solvable G k <-> (Z.of_nat (opt G) <= k)%Z.
Proof.
split=> [[S [[_ /cluster_graphP/opt_le large]]]|enough]; first by rewrite /cost; lia.
by have [S [inside /cluster_graphP is_solution size]] := opt_attained G; exists S; rewrite /cost size.
Qed.

Lemma opt_after G S : opt G <= #|S| + opt (G :\: S).
Proof.
have [rest [_ + <-]] := opt_attained (G :\: S); rewrite setDDl => /opt_le/leq_trans; apply.
exact: card_setU_le.
Qed.

(** Deleting S loses nothing. *)
Definition leads_to_optimum G S := #|S| + opt (G :\: S) <= opt G.

Lemma part_of_optimum G S best : P3_free (G :\: best) -> #|best| <= opt G -> S \subset best -> leads_to_optimum G S.
Proof.
move=> is_solution small part; apply: leq_trans small.
rewrite -(cardsID S best) (setIidPr part) leq_add2l opt_le //.
by rewrite setDDl -{1}(setIidPr part) setID.
Qed.

(** This is [safe], in a form that is easy to compose. *)
Definition sound G branches :=
  {in branches, forall S, S \subset G} /\ exists2 S, S \in branches & leads_to_optimum G S.

Lemma sound_is_safe G branches : sound G branches -> safe G branches.
Proof.
move=> [_ [best listed optimal]] k; rewrite solvableE; split=> [enough|[S [_ /solvableE]]].
  by exists best; split=> //; apply/solvableE; move: optimal; rewrite /leads_to_optimum /cost; lia.
by have := opt_after G S; rewrite /cost; lia.
Qed.

Lemma sound_pair G S1 S2 :
  S1 \subset G -> S2 \subset G -> leads_to_optimum G S1 \/ leads_to_optimum G S2 -> sound G [:: S1; S2].
Proof.
move=> inside1 inside2 optimal; split=> [S|]; first by rewrite !inE => /orP[] /eqP->.
by case: optimal; [exists S1 | exists S2]; rewrite // !inE eqxx ?orbT.
Qed.

Lemma sound_after G S1 S2 branches1 branches2 :
  sound G [:: S1; S2] -> sound (G :\: S1) branches1 -> sound (G :\: S2) branches2 ->
  sound G (after S1 branches1 ++ after S2 branches2).
Proof.
move=> [inside [first listed optimal]] sound1 sound2.
have inside_after S branches S' :
  S \in [:: S1; S2] -> sound (G :\: S) branches -> S' \in after S branches -> S' \subset G.
  move=> /inside S_inside [rest_inside _] /mapP[rest /rest_inside + ->].
  by rewrite subUset S_inside subsetD => /andP[].
have optimal_after branches :
  sound (G :\: first) branches -> exists2 S, S \in after first branches & leads_to_optimum G S.
  move=> [_ [rest rest_listed rest_optimal]]; exists (first :|: rest); first exact: map_f.
  by move: optimal rest_optimal (card_setU_le first rest); rewrite /leads_to_optimum setDDl; lia.
split=> [S|]; first by rewrite mem_cat => /orP[]; apply: inside_after; rewrite // !inE eqxx ?orbT.
move: listed optimal_after; rewrite !inE => /orP[] /eqP-> => [/(_ _ sound1)|/(_ _ sound2)] [S S_listed S_optimal].
all: by exists S; rewrite // mem_cat S_listed ?orbT.
Qed.

(** A solution that keeps e deletes all of F_e. *)
Lemma split_is_sound G x y : adjacent G x y -> sound G [:: [set edge x y]; F G x y].
Proof.
move=> xy; apply: sound_pair; rewrite ?sub1set ?adjacent_edge ?F_subset //.
have [best [_ is_solution /eq_leq small]] := opt_attained G.
have [is_deleted|/negbTE is_kept] := boolP (edge x y \in best); [left | right].
all: apply: (part_of_optimum is_solution small).
  by rewrite sub1set.
apply/subsetP => e /setUP[] /imsetP[z]; rewrite inE => /(P3_is_broken is_solution) + ->.
  by rewrite edgeC is_kept.
by rewrite is_kept.
Qed.

Lemma B2_is_sound least G branches : B2 least G branches -> sound G branches.
Proof. by case=> x [y [xy _ ->]]; apply: split_is_sound. Qed.

(** Take an optimum of G, and replace its part inside the component by S. *)
Lemma solving_a_component_is_sound G r S : smallest_solution (induced G (component G r)) S -> sound G [:: S].
Proof.
set X := component G r => /smallest_solutionE[S_inside /P3_freeP S_solves S_small].
split=> [S'|]; first by rewrite inE => /eqP->; apply: subset_trans S_inside (induced_subset _ _).
exists S; first exact: mem_head.
have [best [_ /P3_freeP best_solves best_size]] := opt_attained G.
have same_side x y : adjacent G x y -> (y \in X) = (x \in X).
  by move=> xy; apply/idP/idP => /component_closed; apply; rewrite // adjacentC.
have in_X x y : adjacent G x y -> (edge x y \in induced G X) = (x \in X).
  by move=> xy; rewrite inE adjacent_edge // edge_subset (same_side _ _ xy) andbb.
have inner_part : opt (induced G X) <= #|best :&: induced G X|.
  apply/opt_le/P3_freeP => x y z; have := best_solves x y z.
  by rewrite setIC setD_within /near !adjacentD !adjacent_induced; truth_table.
suff outer_part : opt (G :\: S) <= #|best :\: induced G X|.
  by have := cardsID (induced G X) best; rewrite /leads_to_optimum; lia.
have left_of x y : adjacent (G :\: S :\: (best :\: induced G X)) x y =
                   if x \in X then adjacent (induced G X :\: S) x y else adjacent (G :\: best) x y.
  rewrite !adjacentD adjacent_induced in_setD; case xy: (adjacent G x y); last by case: ifP.
  have /implyP := subsetP S_inside (edge x y); rewrite (in_X _ _ xy) (same_side _ _ xy).
  by case: (x \in X); case: (_ \in S).
apply/opt_le/P3_freeP => x y z xy; have /same_side y_side := adjacent_before (adjacent_before xy).
by move: xy; rewrite /near !left_of y_side; case: ifP => _; [apply: S_solves | apply: best_solves].
Qed.
End Optimum.
