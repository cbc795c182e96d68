(** * The theorems

    Each claim x of Statement.v has a theorem x_holds here. `make proofs` fails if one is missing. *)
From ClusterDeletion Require Import Statement.
From ClusterDeletion Require Tsur FirstStage ByCluster TwoFacts.

Theorem tsur_is_right_holds : tsur_is_right.
Proof. exact Tsur.tsur_answers_rightly. Qed.

Theorem tsur_tree_is_small_holds : tsur_tree_is_small.
Proof. exact Tsur.tsur_stays_within_bound. Qed.

Theorem third_stage_is_almost_a_clique_holds : third_stage_is_almost_a_clique.
Proof. exact FirstStage.third_stage_bound. Qed.

Theorem by_cluster_is_right_holds : by_cluster_is_right.
Proof. exact ByCluster.by_cluster_answers_rightly. Qed.

Theorem by_cluster_tree_is_small_holds : by_cluster_tree_is_small.
Proof. exact ByCluster.by_cluster_stays_within_bound. Qed.

Theorem B1_as_printed_is_unsafe_holds : B1_as_printed_is_unsafe.
Proof. exact TwoFacts.B1_as_printed_misses_the_optimum. Qed.

Theorem counterexample_reaches_8_holds : counterexample_reaches_8.
Proof. exact TwoFacts.counterexample_splits_8_times. Qed.
