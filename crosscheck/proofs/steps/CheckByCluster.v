(** The checker for the five rules of by-cluster. *)
From Coq Require Import QArith String.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement Graphs Lists ListGraphs ListExchange Reports CheckShared.
Set Implicit Arguments.
Unset Strict Implicit.
Close Scope Q_scope.

Section Checks.
Context {V : finType} {numbering : numbered V}.
Variable g : rel V.
Implicit Types (v : V) (given branches : seq (seq (V * V))).

Definition check_solves v given :=
  demand ~~ is_clique g (reached g v) otherwise "the component is a clique";
  if given is [:: deleted] then check_solution g v deleted else Rejected "a solved component has one branch".

Definition has_no_triangle X := all (fun x => all (fun y => all (fun z => ~~ g z x) (around g y)) (around g x)) X.

Definition weight_of base branches :=
  foldr (fun deleted rest => base ^ (- Z.of_nat (edge_count deleted)) + rest)%Q 0%Q branches.

Definition check_by_cluster step given :=
  match step with
  | StepMatching v =>
      demand has_no_triangle (reached g (vertex v)) otherwise "MATCHING's component has a triangle";
      check_solves (vertex v) given
  | StepSmall v =>
      demand size (reached g (vertex v)) <= 10 otherwise "SMALL's component is too large";
      check_solves (vertex v) given
  | StepLateB2 x y => check_B2 6 g (vertex x) (vertex y)
  | StepDense v =>
      demand has_no_B2 g 6 otherwise "B2 applies";
      demand all (fun x => 9 <= size (around g x)) (reached g (vertex v))
        otherwise "DENSE's component has a low degree";
      check_solves (vertex v) given
  | StepCluster v =>
      demand has_no_B2 g 6 otherwise "B2 applies";
      demand size (around g (vertex v)) <= 8 otherwise "CLUSTER's vertex has a high degree";
      demand perm_eq (map normal given) (map normal (map (leaving_list g) (left_to_try g (vertex v))))
        otherwise "the branches are not those of the cliques to try";
      demand ~~ Qle_bool 1 (weight_of (12852 / 10000) given) otherwise "the branches are not within the bound";
      Accepted given
  end.

Variable G : edges V.
Hypothesis gE : g =2 adjacent G.

Lemma check_solves_sound v given branches :
  check_solves v given = Accepted branches -> solves G (component G v) (map edge_set branches).
Proof.
rewrite /check_solves (is_cliqueE gE (reachedE gE v)); case: ifP => // unsolved.
case: given => [|deleted []] // /(check_solution_sound gE)[smallest ->].
by split=> //; exists (edge_set deleted).
Qed.

Lemma has_no_triangle_sound v : has_no_triangle (reached g v) -> no_triangle G (component G v).
Proof.
move=> /allP none x y z; rewrite -(reachedE gE) -(gE z) -!(in_around gE).
by move=> /none/allP none_at_x /none_at_x/allP; apply.
Qed.

Lemma weight_ofE base branches : weight_of base branches = weight base (map edge_set branches).
Proof. by elim: branches => //= deleted others ->; rewrite edge_countE. Qed.

Lemma check_by_cluster_sound step given branches :
  check_by_cluster step given = Accepted branches -> by_cluster G (map edge_set branches).
Proof.
case: step => [v|v|x y|v|v]; cbn [check_by_cluster].
- by case: ifP => // /has_no_triangle_sound no_triangle /check_solves_sound; apply: UseMatching.
- by rewrite (size_reached gE); case: ifP => // small /check_solves_sound; apply: UseSmall.
- by move/(check_B2_sound gE); apply: UseLateB2.
- case: ifP => // /(has_no_B2_sound gE) calm; case: ifP => // /allP dense /check_solves_sound.
  by apply: UseDense => // x; rewrite -(reachedE gE) -(degreeE gE); apply: dense.
rewrite (degreeE gE) weight_ofE; case: ifP => // /(has_no_B2_sound gE) calm; case: ifP => // low.
case: ifP => // /(perm_map edge_set); rewrite !edge_sets_normal => same_branches.
case: ifP => // /negP light [<-]; apply: UseCluster calm low _ _; last by apply: Qnot_le_lt => /Qle_bool_iff.
apply: perm_trans same_branches _; rewrite -map_comp (eq_map (leaving_listE gE)) (map_comp (leaving G)).
exact/perm_map/left_to_tryE.
Qed.
End Checks.
