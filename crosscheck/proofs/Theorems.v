(** * The theorems

    Each claim x of Statement.v has a theorem x_holds here. `make proofs` fails if one is missing. *)
From ClusterDeletion Require Import Statement.
From ClusterDeletion Require ByCluster.

Theorem by_cluster_is_right_holds : by_cluster_is_right.
Proof. exact ByCluster.by_cluster_answers_rightly. Qed.

Theorem by_cluster_tree_is_small_holds : by_cluster_tree_is_small.
Proof. exact ByCluster.by_cluster_stays_within_bound. Qed.
