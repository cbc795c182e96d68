(** The checks that both algorithms need: of B2, and of a smallest solution for a component. *)
From Coq Require Import String.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement Graphs Optimum Lists ListGraphs LowerBound Reports.
Set Implicit Arguments.
Unset Strict Implicit.

Section Checks.
Context {V : finType} {numbering : numbered V}.
Implicit Types (g : rel V) (G : edges V) (S : seq (V * V)).

Definition check_B2 least g x y :=
  demand g x y otherwise "B2 is not on an edge";
  demand least <= edge_count (conflicts g x y) otherwise "B2's edge has too few conflicts";
  Accepted [:: [:: (x, y)]; conflicts g x y].

Lemma check_B2_sound least g G x y branches :
  g =2 adjacent G -> check_B2 least g x y = Accepted branches -> B2 least G (map edge_set branches).
Proof.
move=> gE; rewrite /check_B2 gE edge_countE (conflictsE gE); case: ifP => // xy; case: ifP => // many [<-].
by exists x, y; rewrite /= edge_set_one (conflictsE gE).
Qed.

Definition check_solution g v S :=
  let X := reached g v in
  let inside := restricted g X in
  demand all (fun pair => inside pair.1 pair.2) S otherwise "S has an edge that the component lacks";
  demand is_P3_free (without inside S) otherwise "S does not solve the component";
  demand needs inside (size X) (edge_count S) X otherwise "S is not a smallest solution";
  Accepted [:: S].

Lemma check_solution_sound g G v S branches :
  g =2 adjacent G -> check_solution g v S = Accepted branches ->
  smallest_solution (induced G (component G v)) (edge_set S) /\ branches = [:: S].
Proof.
move=> gE; rewrite /check_solution edge_countE; set inside := restricted g _.
have insideE : inside =2 adjacent (induced G (component G v)) by apply: restrictedE gE (reachedE gE v).
case: ifP => // /allP present; case: ifP => // /(is_P3_free_sound (withoutE S insideE)) solves.
case: ifP => // small [<-]; split=> //; apply/smallest_solutionE; split=> //.
  by apply/subsetP => _ /edge_setP[x [y [/present + ->]]]; rewrite insideE => /adjacent_edge.
exact: (needs_le_opt insideE (undup_uniq _) small).
Qed.
End Checks.
