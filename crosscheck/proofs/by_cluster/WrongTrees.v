(** The checker rejects trees that are no proof. No theorem rests on this file.

    Each wrong tree is the real tree of the first start, with one fault. *)
From Coq Require Import PArith.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Cases Losses GoodCases TreeChecker Starts Tree0.

Definition rejected (wrong : tree) := ~~ accepts triangle_start wrong.

(** The tree with its first case of some kind changed. *)
Fixpoint changed (change : case * step -> option (case * step)) (real : tree) : tree :=
  if real is entry :: later then
    if change entry is Some wrong then wrong :: later else entry :: changed change later
  else [::].

Example the_tree_itself_is_accepted : rejected (changed (fun=> None) cases) = false.
Proof. by vm_compute. Qed.

(** The second case takes the place of the first, so that all others keep their positions. *)
Example a_case_removed : rejected (if cases is _ :: second :: later then second :: second :: later else cases).
Proof. by vm_compute. Qed.

Example an_outcome_left_out :
  rejected (changed (fun entry => if entry is (c, Grow x (_ :: others)) then Some (c, Grow x others) else None) cases).
Proof. by vm_compute. Qed.

(** No case that grows could have been a leaf, even with the help of every allowed exchange. *)
Definition is_no_leaf c :=
  let allowed v := filter (may_join c v) (cliques_among c (around c v)) in
  ~~ is_small c && all (fun v => ~~ is_good c v (allowed v)) (vertices c).

Example no_false_leaf : all (fun entry => if entry is (c, Grow _ _) then is_no_leaf c else true) cases.
Proof. by vm_compute. Qed.

Example a_false_leaf :
  rejected (changed (fun entry => if entry is (c, Grow _ _) then Some (c, Good 0 [::]) else None) cases).
Proof. by vm_compute. Qed.

Example only_exchanges_of_one_vertex :
  let single step := if step is Good v exchanges then Good v [seq Y <- exchanges | size Y == 1] else step in
  rejected [seq (entry.1, single entry.2) | entry <- cases].
Proof. by vm_compute. Qed.

Example a_case_that_proves_itself :
  let itself := Reference 1 [:: 0; 1; 2] in rejected [:: (first_case triangle_start, Halve 0 2 [:: itself])].
Proof. by vm_compute. Qed.

Example a_renumbering_that_repeats_a_vertex :
  let repeating reference := Reference (position reference) (map (maxn 1) (renumbering reference)) in
  let change entry := if entry is (c, Grow x references) then Some (c, Grow x (map repeating references)) else None in
  rejected (changed change cases).
Proof. by vm_compute. Qed.

(** A good case assumes one unseen neighbour more than its graphs must have. Its own step then passes more easily. *)
Example a_leaf_that_flatters_itself :
  let flattered c := Case (piece_size c) (sees c) (fun i => (fewest c i).+1) (most c) in
  rejected (changed (fun entry => if entry is (c, Good _ _) then Some (flattered c, entry.2) else None) cases).
Proof. by vm_compute. Qed.

Example a_tree_for_lower_degrees : ~~ accepts {| first_case := first_case triangle_start; top_degree := Some 5 |} cases.
Proof. by vm_compute. Qed.

Example a_tree_for_another_start : ~~ accepts {| first_case := clique_case [:: (4, 4)]; top_degree := Some 4 |} cases.
Proof. by vm_compute. Qed.

(** Vertex 0 is a leaf. Its neighbour would give up two edges to join it, if it lay in an unseen triangle. *)
Example an_exchange_that_does_not_pay :
  let pays_with unseen := pays (clique_case [:: (0, 0); (1, unseen)]) [:: 1] [:: 0] in pays_with 1 && ~~ pays_with 2.
Proof. by vm_compute. Qed.
