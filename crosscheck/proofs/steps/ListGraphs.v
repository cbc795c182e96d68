(** The notions of Statement.v that several rules share, as programs: components, cliques, F_e and induced paths.
    Each has a lemma that ties it to its definition. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Lists.
Set Implicit Arguments.
Unset Strict Implicit.

Section Programs.
Context {V : finType} {numbering : numbered V}.
Variable g : rel V.
Implicit Types (s : seq V) (x y z : V).

Definition around x := select (g x).
Definition around_any s := select (fun y => has (g^~ y) s).
Definition reached x := undup (dfs around (size vertices) [::] x).
Definition is_clique s := all (fun x => all (fun y => (x == y) || g x y) s) s.

(** Every clique within s, the empty one included. [fuel] is at least the size of s. *)
Fixpoint cliques_with (fuel : nat) s : seq (seq V) :=
  match fuel, s with
  | fuel'.+1, x :: others => cliques_with fuel' others ++ map (cons x) (cliques_with fuel' (filter (g x) others))
  | _, _ => [:: [::]]
  end.
Definition cliques_in s := cliques_with (size s) s.

Definition is_P3 x y z := [&& g x y, g y z, x != z & ~~ g x z].
Definition is_C4 u v w u' := is_P3 u v w && is_P3 v w u' && g u' u.
Definition has_no_C4 :=
  every (fun u => all (fun v => all (fun w => all (fun u' => ~~ is_C4 u v w u') (around w)) (around v)) (around u)).

Definition conflicts x y := star x (select (is_P3 y x)) ++ star y (select (is_P3 x y)).
Definition has_no_B2 least := every (fun x => all (fun y => edge_count (conflicts x y) < least) (around x)).

(** A path is a list, and this is its vertex p i. *)
Definition along s := nth (vertex 0) s.
Definition is_induced_path s :=
  let places := iota 0 (size s) in
  uniq s && all (fun i => all (fun j => g (along s i) (along s j) == (j == i + 1) || (i == j + 1)) places) places.
Definition edges_at (chosen : pred nat) s := [seq (along s i, along s (i + 1)) | i <- iota 0 (size s - 1) & chosen i].
Definition odd_list := edges_at (fun i => ~~ odd i).
Definition even_list := edges_at odd.
End Programs.

Section Lemmas.
Context {V : finType} {numbering : numbered V}.
Variables (g : rel V) (G : edges V).
Hypothesis gE : g =2 adjacent G.
Implicit Types (s Q : seq V) (X : {set V}) (x y z : V).

Lemma in_around x y : (y \in around g x) = adjacent G x y.
Proof. by rewrite in_select. Qed.

Lemma aroundE x : around g x =i N G x.
Proof. by move=> y; rewrite in_around in_N. Qed.

Lemma degreeE x : size (around g x) = #|N G x|.
Proof. exact: size_is_card (select_uniq _) (aroundE x). Qed.

Lemma around_anyE s X : s =i X -> around_any g s =i neighbours G X.
Proof.
move=> same y; rewrite in_select.
by apply/hasP/neighboursP => -[x x_in xy]; exists x; rewrite ?same ?gE in x_in xy *.
Qed.

Lemma reachedE x : reached g x =i component G x.
Proof.
move=> y; rewrite mem_undup size_vertices inE -(eq_connect in_around).
by apply/dfsP/connectP.
Qed.

Lemma size_reached x : size (reached g x) = #|component G x|.
Proof. exact: size_is_card (undup_uniq _) (reachedE x). Qed.

(** * Cliques *)

Lemma is_cliqueE s X : s =i X -> is_clique g s = clique G X.
Proof.
move=> same; apply/allP/cliqueP => [all_near x y|all_near x].
  by rewrite -!same /near -gE => /all_near/allP; apply.
by rewrite same => x_in; apply/allP => y; rewrite same gE; apply: all_near.
Qed.

Lemma listed_clique s Q : Q \in cliques_in g s -> subseq Q s /\ clique G (set_of Q).
Proof.
have empty s' Q' : Q' \in [:: [::]] -> subseq Q' s' /\ clique G (set_of Q').
  by rewrite inE => /eqP->; rewrite sub0seq; split=> //; apply/cliqueP => x y; rewrite inE.
rewrite /cliques_in; elim: (size s) {-1}s Q => [|fuel IH] [|x others] Q; try exact: empty.
rewrite mem_cat => /orP[/IH[inside is_clique]|/mapP[Q' /IH[+ /cliqueP all_near] ->]].
  by split=> //; apply: subseq_trans inside (subseq_cons _ _).
rewrite subseq_filter => /andP[/allP sees inside]; split; first by rewrite /= eqxx.
have near_x y : y \in Q' -> near G x y by move/sees; rewrite gE; apply: adjacent_near.
apply/cliqueP => y z; rewrite !inE => /predU1P[->|y_in] /predU1P[->|z_in]; rewrite ?near_refl ?(nearC _ y x); auto.
by rewrite all_near ?inE.
Qed.

Lemma clique_is_listed s X : uniq s -> clique G X -> [seq x <- s | x \in X] \in cliques_in g s.
Proof.
move=> + /cliqueP all_near; rewrite /cliques_in; move: {2 3}(size s) (leqnn (size s)) => fuel.
elim: fuel s => [|fuel IH] [|x others] //=; rewrite ltnS => small /andP[new distinct].
rewrite mem_cat; case: ifP => x_in; last by rewrite IH.
have -> : [seq y <- others | y \in X] = [seq y <- filter (g x) others | y \in X].
  rewrite -filter_predI; apply: eq_in_filter => y listed; apply/esym/andb_idr => y_in.
  by rewrite gE -near_neq ?all_near //; apply: contraNneq new => ->.
by rewrite map_f ?orbT // IH ?filter_uniq // size_filter (leq_trans (count_size _ _)).
Qed.

(** The list stands for exactly the cliques within X. *)
Lemma cliques_inP s X (K : {set V}) : uniq s -> s =i X ->
  reflect (exists2 Q, Q \in cliques_in g s & K = set_of Q) ((K \subset X) && clique G K).
Proof.
move=> distinct same; apply: (iffP andP) => [[/subsetP inside is_clique]|[Q /listed_clique[inside is_clique] ->]].
  exists [seq x <- s | x \in K]; first exact: clique_is_listed.
  by apply/setP => x; rewrite inE mem_filter same andb_idr //; apply: inside.
by split=> //; apply/subsetP => x; rewrite inE -same; apply: mem_subseq.
Qed.

(** * Conflicts *)

Lemma is_P3E x y z : is_P3 g x y z = induced_P3 G x y z.
Proof. by rewrite /is_P3 !gE. Qed.

Lemma is_C4E u v w u' : is_C4 g u v w u' = induced_C4 G u v w u'.
Proof. by rewrite /is_C4 !is_P3E gE. Qed.

Lemma has_no_C4_sound : has_no_C4 g -> no_C4 G.
Proof.
move=> /everyP none u v w u'; apply/negP => is_cycle.
have /andP[/andP[/and3P[uv vw _] /and3P[_ wu' _]] _] := is_cycle; rewrite -!in_around in uv vw wu'.
by have /allP/(_ v uv)/allP/(_ w vw)/allP/(_ u' wu') := none u; rewrite is_C4E is_cycle.
Qed.

Lemma conflictsE x y : edge_set (conflicts g x y) = F G x y.
Proof. by rewrite edge_set_cat; congr (_ :|: _); apply: edge_set_star => z; rewrite in_select is_P3E inE. Qed.

Lemma has_no_B2_sound least : has_no_B2 g least -> no_B2 least G.
Proof. by move=> /everyP few x y; rewrite -in_around -conflictsE -edge_countE; apply: (allP (few x)). Qed.

(** * Paths *)

Lemma is_induced_path_sound s : is_induced_path g s -> induced_path G (along s) (size s).
Proof.
case/andP => distinct /allP pairs i j i_small j_small; split; first by move/eqP; rewrite nth_uniq // => /eqP.
by apply/eqP; rewrite -gE; apply: (allP (pairs i _)); rewrite mem_iota.
Qed.

Lemma edges_atE chosen s :
  edge_set (edges_at chosen s) = [set edge (along s i) (along s (i + 1)) | i : 'I_(size s - 1) & chosen i].
Proof.
apply/setP => e; rewrite inE -map_comp; apply/mapP/imsetP => -[i].
  by rewrite mem_filter mem_iota => /and3P[is_chosen _ small] ->; exists (Ordinal small); rewrite ?inE.
by rewrite inE => is_chosen ->; exists (val i); rewrite // mem_filter mem_iota is_chosen /=.
Qed.

Lemma path_gives_B1_as_printed s : is_induced_path g s -> 7 <= size s ->
  B1_as_printed G (along s) (size s) [:: edge_set (odd_list s); edge_set (even_list s)].
Proof. by move=> /is_induced_path_sound is_path long; rewrite !edges_atE. Qed.

Lemma alongE s : s =i [set along s i | i : 'I_(size s)].
Proof.
move=> x; apply/(nthP (vertex 0))/imsetP => [[i small <-]|[i _ ->]]; first by exists (Ordinal small).
by exists i.
Qed.
End Lemmas.
