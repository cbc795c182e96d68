(** The checker for one application of a rule, and the theorems that what it accepts is in the rule's relation, for the
    graph and the very branches that were given. *)
From Coq Require Import String.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement Lists Reports CheckPaper CheckOthers CheckByCluster.
Set Implicit Arguments.
Unset Strict Implicit.

Section Checker.
Context {V : finType} {numbering : numbered V}.

Definition check_step (graph : seq (V * V)) step given :=
  let g := table_of graph in
  obtain branches <- match step with
                     | OfTsur step => check_tsur g step
                     | OfOther step => check_other g step
                     | OfByCluster step => check_by_cluster g step given
                     end;
  demand map normal given == map normal branches otherwise "the branches are not the rule's";
  Accepted tt.

Definition relation_of step : edges V -> seq (edges V) -> Prop :=
  match step with OfTsur _ => tsur | OfOther _ => other_rule | OfByCluster _ => by_cluster end.

Lemma check_step_sound graph step given :
  check_step graph step given = Accepted tt -> relation_of step (edge_set graph) (map edge_set given).
Proof.
rewrite /check_step; case checked: (match step with OfTsur _ => _ | _ => _ end) => [//|branches].
case: eqP => // same _; rewrite -edge_sets_normal same edge_sets_normal; have gE := table_ofE graph.
case: step checked => step; [exact: check_tsur_sound | exact: check_other_sound | exact: check_by_cluster_sound].
Qed.
End Checker.

Definition check (reported : application) :=
  let: Application last graph step given := reported in
  let is_edge pair := [&& pair.1 <= last, pair.2 <= last & pair.1 != pair.2] in
  demand all (all is_edge) (graph :: given) otherwise "an edge does not join two vertices of the graph";
  @check_step _ (ordinals last) (read_edges graph) step (map read_edges given).

Lemma check_sound last graph step given :
  check (Application last graph step given) = Accepted tt ->
  relation_of step (graph_of last graph) (map (graph_of last) given).
Proof.
rewrite /check; case: ifP => // _ /check_step_sound.
by rewrite graph_ofE (eq_map (graph_ofE last)) -map_comp.
Qed.

Theorem accepted_step_is_tsur last graph step given :
  check (Application last graph (OfTsur step) given) = Accepted tt ->
  tsur (graph_of last graph) [seq graph_of last branch | branch <- given].
Proof. exact: check_sound. Qed.

Theorem accepted_step_is_other_rule last graph step given :
  check (Application last graph (OfOther step) given) = Accepted tt ->
  other_rule (graph_of last graph) [seq graph_of last branch | branch <- given].
Proof. exact: check_sound. Qed.

Theorem accepted_step_is_by_cluster last graph step given :
  check (Application last graph (OfByCluster step) given) = Accepted tt ->
  by_cluster (graph_of last graph) [seq graph_of last branch | branch <- given].
Proof. exact: check_sound. Qed.
