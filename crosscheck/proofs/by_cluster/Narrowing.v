(** Narrowing a case loses no graph in which every |F_e| <= 5.

    If N[i] and N[j] differ in s vertices of the piece, for an edge ij, then they differ in at most 5 - s outside it. So
    the numbers of unseen neighbours of i and j differ by at most 5 - s. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement Graphs Cases.
Set Implicit Arguments.
Unset Strict Implicit.

(** The number s. *)
Definition seen_conflicts c i j := count (fun k => sees c i k (+) sees c j k) (vertices c).

(** For each vertex, its neighbours j with their numbers s. Most of the checker's time goes here, so s is computed by
    comparing two rows of the adjacency matrix in one pass. *)
Record link := Link { neighbour : nat; conflicts : nat }.

Fixpoint differences (row row' : seq bool) :=
  match row, row' with
  | a :: later, b :: later' => if a (+) b then (differences later later').+1 else differences later later'
  | _, _ => 0
  end.

Definition links_of c :=
  let row := table [::] (piece_size c) (fun i => map (sees c i) (vertices c)) in
  table [::] (piece_size c) (fun i => let own := row i in [seq Link j (differences own (row j)) | j <- around c i]).

Lemma links_ofE c i : i \in vertices c -> links_of c i = [seq Link j (seen_conflicts c i j) | j <- around c i].
Proof.
move=> i_in; rewrite /links_of tableE //; apply/eq_in_map => j; rewrite mem_filter => /andP[_ j_in].
rewrite !tableE // /seen_conflicts; congr Link.
by elim: (vertices c) => //= k later ->; case: (_ (+) _).
Qed.

(** Each vertex takes on the bounds that its neighbours' ranges give, once. *)
Definition tightened c (links : nat -> seq link) :=
  let raise link := Nat.max (fewest c (neighbour link) - (5 - conflicts link)) in
  let lower link := Nat.min (most c (neighbour link) + (5 - conflicts link)) in
  Case (piece_size c) (sees c)
    (table 0 (piece_size c) (fun i => foldr raise (fewest c i) (links i)))
    (table 0 (piece_size c) (fun i => foldr lower (most c i) (links i))).

Definition has_empty_range c := has (fun i => most c i < fewest c i) (vertices c).
Definition same_ranges c d := all (fun i => (fewest c i == fewest d i) && (most c i == most d i)) (vertices c).

Fixpoint tightened_fully rounds c links :=
  if has_empty_range c then None
  else if rounds is rounds'.+1 then
    let d := tightened c links in if same_ranges c d then Some c else tightened_fully rounds' d links
  else Some c.

(** None means that no graph matches. A bound travels along a path of the piece, so needs few rounds. *)
Definition narrowed loose :=
  let c := tabulated loose in
  let links := links_of c in
  if has (fun i => has (fun link => 5 < conflicts link) (links i)) (vertices c) then None
  else tightened_fully (piece_size c) c links.

Section Narrowing.
Context {V : finType}.
Variables (G : edges V) (root : V).
Hypothesis few_conflicts : no_B2 6 G.

Lemma few_differing x y : near G x y -> #|differing G x y| <= 5.
Proof.
case/orP=> [/eqP<-|xy]; last by rewrite -card_F //; apply: few_conflicts.
by rewrite eq_card0 // => z; rewrite in_differing eqxx.
Qed.

Lemma outside_differ x y (X : {set V}) :
  #|closed_N G x :\: X| <= #|closed_N G y :\: X| + #|differing G x y :\: X|.
Proof. by apply: leq_trans (card_setU_le _ _); apply/subset_leq_card/subsetP => z; rewrite !inE; lia. Qed.

Lemma along_an_edge c f i j : matches G root c f -> i \in vertices c -> j \in vertices c -> sees c i j ->
  let s := seen_conflicts c i j in
  [/\ s <= 5, unseen G c f i <= unseen G c f j + (5 - s) & unseen G c f j <= unseen G c f i + (5 - s)].
Proof.
move=> matched i_in j_in ij s.
have in_all : s + #|differing G (f i) (f j) :\: piece c f| <= 5.
  have -> : s = count (fun k => f k \in differing G (f i) (f j)) (vertices c).
    by apply: eq_in_count => k k_in; rewrite in_differing !(match_sees matched) // negb_eqb.
  by rewrite -(card_by_piece matched) few_differing // -(match_sees matched).
have := outside_differ (f i) (f j) (piece c f); have := outside_differ (f j) (f i) (piece c f).
by rewrite differingC /unseen; split; lia.
Qed.

Lemma matches_tightened c f : matches G root c f -> matches G root (tightened c (links_of c)) f.
Proof.
move=> matched; apply: matches_with_ranges => // i i_in; rewrite !tableE // links_ofE // /around.
have := allss (vertices c); elim: {2 3 4}(vertices c) => [_|j later IH] /=; first exact: (match_range matched).
case/andP=> j_in /IH in_range; case: ifP => //= ij.
by have [] := along_an_edge matched i_in j_in ij; have := match_range matched j_in; lia.
Qed.

Lemma matches_tightened_fully rounds c f :
  matches G root c f -> exists2 d, tightened_fully rounds c (links_of c) = Some d & matches G root d f.
Proof.
have no_empty_range d : matches G root d f -> has_empty_range d = false.
  by move=> matched; apply/hasP => -[i /(match_range matched)]; lia.
elim: rounds c => [|rounds IH] c matched /=; rewrite no_empty_range //; first by exists c.
by case: ifP => _; [exists c | apply: IH (matches_tightened matched)].
Qed.

Theorem matches_narrowed c f : matches G root c f -> exists2 d, narrowed c = Some d & matches G root d f.
Proof.
move=> /matches_tabulated; rewrite /narrowed; move: (tabulated c) => d matched.
case: hasP => [[i i_in]|_]; last exact: matches_tightened_fully.
rewrite links_ofE // has_map => /hasP[j]; rewrite mem_filter => /andP[ij j_in] /=.
by have [] := along_an_edge matched i_in j_in ij; lia.
Qed.
End Narrowing.
