(** Induced paths, and the rule B1: it is safe, and each of its branches deletes at least three edges. Also, a component
    with no degree above 2 and some degree below 2 is a path. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Optimum.
Set Implicit Arguments.
Unset Strict Implicit.

Section Paths.
Context {V : finType}.
Implicit Types (G S : edges V) (x y z : V) (p : nat -> V).

Definition path_vertices p n := [set p i | i : 'I_n].

Lemma path_verticesP p n x : reflect (exists2 i, i < n & x = p i) (x \in path_vertices p n).
Proof. by apply: (iffP imsetP) => [[i _ ->]|[i small ->]]; [exists i | exists (Ordinal small)]. Qed.

Lemma on_path p n i : i < n -> p i \in path_vertices p n.
Proof. by move=> small; apply/path_verticesP; exists i. Qed.

(** Every other edge, from the one that starts at p 0 or at p 1. *)
Definition alternate p n (first : bool) : edges V := if first then even_edges p n else odd_edges p n.

Lemma alternateP p n first e :
  reflect (exists i, [/\ i.+1 < n, odd i = first & e = edge (p i) (p i.+1)]) (e \in alternate p n first).
Proof.
have -> : alternate p n first = [set edge (p i) (p (i + 1)) | i : 'I_(n - 1) & odd i == first].
  by case: first; congr imset; congr mem; congr pred_of_set; apply/setP => i; rewrite !inE; case: odd.
apply: (iffP imsetP) => [[i]|[i [small parity ->]]].
  by rewrite inE addn1 => /eqP parity ->; exists i; split=> //; have := ltn_ord i; lia.
have index : i < n - 1 by lia.
by exists (Ordinal index); rewrite ?inE /= ?parity ?addn1.
Qed.

Section InducedPath.
Variables (G : edges V) (p : nat -> V) (n : nat).
Hypothesis is_path : induced_path G p n.

Lemma path_eq i j : i < n -> j < n -> (p i == p j) = (i == j).
Proof. by move=> i_small j_small; apply/eqP/eqP => [|-> //]; case: (is_path i_small j_small). Qed.

Lemma path_adjacent i j : i < n -> j < n -> adjacent G (p i) (p j) = (j == i.+1) || (i == j.+1).
Proof. by move=> i_small j_small; case: (is_path i_small j_small) => _ ->; rewrite !addn1. Qed.

Lemma path_edge_eq i j : i.+1 < n -> j.+1 < n -> (edge (p i) (p i.+1) == edge (p j) (p j.+1)) = (i == j).
Proof. by move=> i_small j_small; rewrite edge_eq !path_eq; lia. Qed.

Lemma path_P3 i : i.+2 < n -> induced_P3 G (p i) (p i.+1) (p i.+2).
Proof. by move=> small; rewrite /induced_P3 path_eq ?path_adjacent; lia. Qed.

Lemma card_path : #|path_vertices p n| = n.
Proof. by rewrite card_imset ?card_ord // => i j /eqP; rewrite path_eq // => /eqP/val_inj. Qed.

Lemma alternate_inside first : alternate p n first \subset induced G (path_vertices p n).
Proof.
apply/subsetP => e /alternateP[i [small _ ->]]; apply: adjacent_edge.
by rewrite adjacent_induced path_adjacent ?on_path; lia.
Qed.

Lemma alternate_subset first : alternate p n first \subset G.
Proof. exact: subset_trans (alternate_inside first) (induced_subset _ _). Qed.

Lemma alternate_large first : 7 <= n -> 3 <= #|alternate p n first|.
Proof.
move=> long; pose e i := edge (p i) (p i.+1).
apply: (@listed_le_card _ [:: e first; e first.+2; e first.+4]); first by rewrite /= !inE !path_edge_eq; lia.
by apply/and4P; split=> //; apply/alternateP; eexists; split; try reflexivity; lia.
Qed.

(** * B1 is safe *)

Hypothesis thin : forall i, 0 < i < n - 1 -> #|N G (p i)| <= 2.

Lemma inner_neighbours i x : i.+2 < n -> adjacent G (p i.+1) x -> (x == p i) || (x == p i.+2).
Proof.
move=> small; rewrite -in_N -mem_seq2; apply: no_other_member; first by apply: thin; lia.
  by rewrite /= inE path_eq; lia.
by rewrite /= !in_N !path_adjacent; lia.
Qed.

Let e i := edge (p i) (p i.+1).

(** If e i is deleted, then e (i + 2) may be deleted in place of e (i + 1), which is left as a component. *)
Lemma shift_deletion S i : i.+3 < n -> P3_free (G :\: S) -> e i \in S -> P3_free (G :\: (e i.+2 |: S :\ e i.+1)).
Proof.
move=> small /P3_freeP is_solution first_deleted; set G' := G :\: _.
have left_in a b : adjacent G' a b =
  [&& adjacent G a b, edge a b != e i.+2 & (edge a b == e i.+1) || (edge a b \notin S)].
  by rewrite adjacentD !inE; truth_table.
have alone a b : a \in e i.+1 -> adjacent G' a b -> edge a b == e i.+1.
  rewrite in_edge left_in => /orP[] /eqP-> /and3P[].
    by case/(inner_neighbours (ltnW small))/orP => /eqP-> _; rewrite ?eqxx // edgeC first_deleted orbF.
  by case/(inner_neighbours small)/orP => /eqP->; rewrite ?eqxx // [edge _ (p i.+1)]edgeC eqxx.
apply/P3_freeP => x y z xy yz; have [y_in|y_out] := boolP (y \in e i.+1).
  have /eqP to_x := alone _ _ y_in (adjacent_sym xy); have := alone _ _ y_in yz.
  by move: (adjacent_neq yz); rewrite -to_x edge_eq /near (eq_sym z y) (eq_sym z x); truth_table.
have as_before a b : a \notin e i.+1 -> b \notin e i.+1 -> adjacent G' a b = adjacent (G :\: S) a b.
  move=> a_out b_out; rewrite left_in adjacentD /e !edge_eq.
  by move: a_out b_out; rewrite !in_edge; truth_table.
have also_out a : adjacent G' a y -> a \notin e i.+1.
  by move=> ay; apply: contra y_out => a_in; rewrite -(eqP (alone _ _ a_in ay)) in_edge eqxx orbT.
have [x_out z_out] := (also_out _ xy, also_out _ (adjacent_sym yz)).
by move: xy yz; rewrite /near !as_before //; apply: is_solution.
Qed.

Lemma alternate_leads_to_optimum (first : bool) S :
  P3_free (G :\: S) -> #|S| <= opt G -> e first \in S -> leads_to_optimum G (alternate p n first).
Proof.
move=> is_solution optimal first_deleted.
suff /(_ n) [best [best_solves best_small has_all]] m : exists best, [/\ P3_free (G :\: best), #|best| <= opt G
    & forall i, i <= m -> (2 * i + first).+1 < n -> e (2 * i + first) \in best].
  apply: part_of_optimum best_solves best_small _; apply/subsetP => _ /alternateP[i [small parity ->]].
  by rewrite (_ : i = 2 * i./2 + first) ?has_all; lia.
elim: m => [|m [best [best_solves best_small has_all]]]; first by exists S; split=> // -[].
set i := 2 * m + first; have next_index : 2 * m.+1 + first = i.+2 by lia.
have [/andP[small next_kept]|done_already] := boolP ((i.+3 < n) && (e i.+2 \notin best)); last first.
  exists best; split=> // l; rewrite leq_eqVlt => /orP[/eqP->|]; last exact: has_all.
  by move: done_already; rewrite next_index; truth_table.
have := P3_is_broken best_solves (path_P3 small); rewrite (negbTE next_kept) orbF => middle_deleted.
exists (e i.+2 |: best :\ e i.+1); split; first by apply: shift_deletion; rewrite ?has_all; lia.
  by move: best_small; rewrite (cardsD1 (e i.+1)) middle_deleted cardsU1; lia.
move=> l; rewrite leq_eqVlt !inE => /orP[/eqP->|earlier l_small]; first by rewrite next_index eqxx.
by rewrite has_all // !path_edge_eq; lia.
Qed.

Lemma alternating_is_sound : 3 <= n -> sound G [:: alternate p n false; alternate p n true].
Proof.
move=> long; apply: sound_pair; rewrite ?alternate_subset //.
have [best [_ is_solution /eq_leq optimal]] := opt_attained G.
case/orP: (P3_is_broken is_solution (path_P3 long)) => is_deleted; [left | right].
all: exact: (alternate_leads_to_optimum is_solution optimal).
Qed.
End InducedPath.

Lemma B1_is_sound G branches : B1 G branches -> sound G branches.
Proof.
case=> p [n [[is_path long ->] thin]].
by apply: (alternating_is_sound is_path) => [i /thin->|]; last lia.
Qed.

(** * Components that are paths *)

Section ThinComponent.
Variables (G : edges V) (r : V).
Hypothesis thin : forall x, #|N G x| <= 2.
Hypothesis is_end : #|N G r| <= 1.

Let trail rest := path (adjacent G) r rest && uniq (r :: rest).

Lemma longest_trail : exists2 rest, trail rest & forall y, adjacent G (last r rest) y -> y \in r :: rest.
Proof.
suff grow room rest : #|V| <= size rest + room -> trail rest ->
    exists2 rest, trail rest & forall y, adjacent G (last r rest) y -> y \in r :: rest.
  exact: (grow #|V| [::]).
elim: room rest => [|room IH] rest enough is_trail.
  by have := leq_trans (max_card (mem (r :: rest))) enough; rewrite (card_uniqP (proj2 (andP is_trail))) addn0 ltnn.
have [y /andP[onwards fresh]|stuck] := pickP [pred y | adjacent G (last r rest) y && (y \notin r :: rest)].
  apply: (IH (rcons rest y)); first by rewrite size_rcons; lia.
  by move: is_trail; rewrite /trail rcons_path -rcons_cons rcons_uniq onwards fresh andbT.
by exists rest => // y onwards; move: (stuck y); rewrite /= onwards => /negbFE.
Qed.

Lemma thin_component_is_a_path : exists p n, [/\ p 0 = r, induced_path G p n & component G r = path_vertices p n].
Proof.
have [rest /andP[/(pathP r) consecutive distinct] stuck] := longest_trail.
pose p := nth r (r :: rest); pose n := (size rest).+1; exists p, n.
have step i : i.+1 < n -> adjacent G (p i) (p i.+1) by apply: consecutive.
have p_eq i j : i < n -> j < n -> (p i == p j) = (i == j) by move=> *; apply: nth_uniq.
have around i y : i.+1 < n -> adjacent G (p i) y -> exists2 j, (j == i.+1) || (i == j.+1) & y = p j.
  rewrite -in_N; case: i => [|i] small y_in.
    by exists 1 => //; apply/eqP; rewrite -mem_seq1 (no_other_member _ _ _ y_in) //= in_N step.
  have : y \in [:: p i; p i.+2].
    by apply: no_other_member y_in; rewrite //= ?inE ?p_eq 1?adjacentC ?step //; lia.
  by rewrite !inE => /orP[] /eqP->; eexists; try reflexivity; lia.
split=> // [i j i_small j_small|].
  split; first by move/eqP; rewrite p_eq // => /eqP.
  wlog: i j i_small j_small / i <= j => [oriented|].
    by case: (leqP i j) => [|/ltnW] /oriented; [apply | rewrite adjacentC orbC; apply].
  rewrite leq_eqVlt => /orP[/eqP->|earlier]; first by rewrite adjacent_irr; lia.
  apply/idP/idP => [/around[|l next /eqP]|next]; [lia | rewrite p_eq; lia |].
  by rewrite (_ : j = i.+1) ?step; lia.
apply/eqP; rewrite eqEsubset; apply/andP; split; last first.
  apply/subsetP => _ /path_verticesP[i + ->]; elim: i => [_|i IH small]; first exact: component_refl.
  exact: component_closed (IH (ltnW small)) (step i small).
apply: component_within => [|_ y /path_verticesP[i + ->]]; first exact: (@on_path p n 0).
rewrite ltnS leq_eqVlt => /orP[/eqP->|small /(around i y small)[j next ->]]; last by apply: on_path; lia.
by rewrite /p -last_nth => /stuck/(nthP r)[j small <-]; apply: on_path.
Qed.
End ThinComponent.
End Paths.
