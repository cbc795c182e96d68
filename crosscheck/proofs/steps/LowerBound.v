(** A lower bound on the optimum, by which the checker knows a solution to be smallest.

    The cluster of the first vertex of X is some clique K. A solution deletes the edges from K to the rest of X, and
    then solves that rest. So try every K, and go on until the deletions reach the bound. *)
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement Graphs Optimum Lists ListGraphs.
Set Implicit Arguments.
Unset Strict Implicit.

Section Programs.
Context {V : finType} {numbering : numbered V}.
Variable g : rel V.
Implicit Types (X K rest : seq V).

Definition between K rest := [seq (x, y) | x <- K, y <- filter (g x) rest].

(** For each cluster of v: how many edges leave it, and which vertices remain. *)
Definition choices v others :=
  [seq let rest := [seq x <- others | x \notin K] in (size (between (v :: K) rest), rest)
  | K <- cliques_in g (filter (g v) others)].

(** Does every solution delete at least [bound] edges within X? [fuel] is at least the size of X. *)
Fixpoint needs fuel bound X :=
  match bound, fuel, X with
  | 0, _, _ => true
  | _, fuel'.+1, v :: others => all (fun choice => needs fuel' (bound - choice.1) choice.2) (choices v others)
  | _, _, _ => false
  end.

Definition is_P3_free := every (fun x => all (fun y => all (fun z => ~~ is_P3 g x y z) (around g y)) (around g x)).
End Programs.

Section OneSolution.
Context {V : finType} {numbering : numbered V}.
Variables (g : rel V) (G S : edges V).
Hypotheses (gE : g =2 adjacent G) (is_solution : P3_free (G :\: S)).
Implicit Types (X K rest : seq V).

Let deleted_in X := #|induced S (set_of X)|.

Lemma betweenP K rest x y : reflect [/\ x \in K, y \in rest & adjacent G x y] ((x, y) \in between g K rest).
Proof.
apply: (iffP allpairsPdep) => [[a [b [a_in + [-> ->]]]]|[x_in y_in xy]]; first by rewrite mem_filter gE => /andP[].
by exists x, y; rewrite mem_filter gE xy.
Qed.

Lemma cut_and_rest X K rest :
  uniq (K ++ rest) -> {subset K ++ rest <= X} ->
  (forall x y, x \in K -> y \in rest -> adjacent G x y -> edge x y \in S) ->
  size (between g K rest) + deleted_in rest <= deleted_in X.
Proof.
rewrite cat_uniq => /and3P[K_uniq /hasPn apart rest_uniq] inside is_cut.
have K_in x : x \in K -> x \in set_of X by move=> x_in; rewrite inE inside // mem_cat x_in.
have rest_in x : x \in rest -> x \in set_of X by move=> x_in; rewrite inE inside // mem_cat x_in orbT.
have smaller : induced S (set_of rest) \subset induced S (set_of X).
  apply/subsetP => e; rewrite !inE => /andP[-> /subset_trans]; apply.
  by apply/subsetP => x; rewrite inE => /rest_in.
rewrite /deleted_in -(cardsID (induced S (set_of rest)) (induced S (set_of X))) (setIidPr smaller) addnC leq_add2l.
rewrite -(size_map (fun pair => edge pair.1 pair.2)); apply: listed_le_card.
  rewrite map_inj_in_uniq => [|[x y] [a b] /betweenP[x_in _ _] /betweenP[_ /apart b_out _] /eqP].
    by apply: allpairs_uniq_dep => // [x _|[x y] [a b] _ _ [-> ->]]; first exact: filter_uniq.
  by rewrite edge_eq /= => /orP[/andP[/eqP-> /eqP->] //|/andP[/eqP same _]]; rewrite -same /= x_in in b_out.
rewrite all_map; apply/allP => -[x y] /betweenP[x_in y_in xy].
rewrite /= !inE !edge_subset is_cut // K_in // rest_in // !inE /= !andbT.
by apply: contraL x_in => /andP[/apart].
Qed.

Lemma some_choice_is_right v others : uniq (v :: others) ->
  exists2 choice, choice \in choices g v others & choice.1 + deleted_in choice.2 <= deleted_in (v :: others).
Proof.
case/andP => v_new distinct; have /cluster_graphP/(_ v)/cliqueP together := is_solution.
set cluster := component (G :\: S) v in together.
have is_clique : clique G cluster.
  by apply/cliqueP => x y x_in /(together x _ x_in); rewrite /near adjacentD; truth_table.
pose K := [seq x <- filter (g v) others | x \in cluster].
have in_K x : x \in others -> (x \in K) = (x \in cluster).
  move=> x_in; rewrite !mem_filter x_in andbT andb_idr // => /(cliqueP _ _ is_clique v _ (component_refl _ _)).
  by rewrite gE near_neq //; apply: contraNneq v_new => ->.
have K_inside x : x \in K -> x \in others by rewrite !mem_filter => /and3P[].
eexists; first by apply: (@map_f _ _ _ _ K); rewrite (clique_is_listed gE) ?filter_uniq.
apply: cut_and_rest => [|x|x y x_in].
- rewrite cat_cons cons_uniq mem_cat cat_uniq !filter_uniq // negb_or (contra (K_inside v)) //.
  by rewrite mem_filter (negbTE v_new) andbF andbT; apply/hasPn => x; rewrite mem_filter => /andP[].
- rewrite cat_cons !inE mem_cat [_ \in filter _ others]mem_filter.
  by case/or3P => [->|/K_inside->|/andP[_ ->]]; rewrite ?orbT.
have x_with_v : x \in cluster
  by move: x_in; rewrite in_cons mem_filter => /predU1P[->|/andP[]]; rewrite ?component_refl.
rewrite mem_filter => /andP[+ y_in] xy; rewrite in_K //; apply: contraNT => kept.
by apply: component_closed x_with_v _; rewrite adjacentD xy.
Qed.

Lemma needs_sound fuel bound X : uniq X -> needs g fuel bound X -> bound <= #|induced S (set_of X)|.
Proof.
elim: fuel bound X => [|fuel IH] [|bound] // [|v others] // distinct /allP every_choice.
have [choice tried is_right] := some_choice_is_right distinct.
apply: leq_trans is_right; rewrite -leq_subLR; apply: IH (every_choice _ tried).
by case/mapP: tried => K _ ->; case/andP: distinct => _; apply: filter_uniq.
Qed.
End OneSolution.

Section Optimum.
Context {V : finType} {numbering : numbered V}.
Variables (g : rel V) (G : edges V).
Hypothesis gE : g =2 adjacent G.

Lemma needs_le_opt fuel bound X : uniq X -> needs g fuel bound X -> bound <= opt G.
Proof.
have [S [_ is_solution <-]] := opt_attained G; move=> distinct /(needs_sound gE is_solution distinct)/leq_trans; apply.
exact/subset_leq_card/induced_subset.
Qed.

Lemma is_P3_free_sound : is_P3_free g -> P3_free G.
Proof.
move=> /everyP free; apply/P3_freeP => x y z xy yz; have /allP/(_ y) := free x.
rewrite (in_around gE) => /(_ xy)/allP/(_ z); rewrite (in_around gE) (is_P3E gE) induced_P3E xy yz negbK.
by apply.
Qed.
End Optimum.
