(** * The theorems

    Each claim x of Statement.v has a theorem x_holds here. `make proofs` fails if one is missing. *)
From ClusterDeletion Require Import Statement.
