(** A lower bound on the optimum, by which the checker knows a solution to be smallest.

    The cluster of the first vertex of X is some clique K. A solution deletes the edges from K to the rest of X, and then
    solves that rest. So try every K, and remember the bound for each rest. This gives the optimum itself, but only
    that it is a lower bound is needed, and proved. *)
From Coq Require Import PArith FMapPositive.
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement Graphs Optimum Lists ListGraphs.
Set Implicit Arguments.
Unset Strict Implicit.

Section Programs.
Context {V : finType} {numbering : numbered V}.
Variable g : rel V.
Implicit Types (X K rest : seq V).

(** An entry holds its set as well as its bound, so nothing has to be proved about the keys. *)
Definition memory := PositiveMap.t (seq V * nat).
Definition key X := foldr (fun x => Pos.lor (Pos.shiftl_nat 1 (number x).+1)) 1%positive X.
Definition recall (known : memory) X :=
  if PositiveMap.find (key X) known is Some (X', bound) then if X' == X then Some bound else None else None.

Definition between K rest := [seq (x, y) | x <- K, y <- filter (g x) rest].

(** For each cluster of v: how many edges leave it, and which vertices remain. *)
Definition choices v others :=
  [seq let rest := [seq x <- others | x \notin K] in (size (between (v :: K) rest), rest)
  | K <- cliques_in g (filter (g v) others)].

Definition minimum (bounds : seq nat) := foldr minn (head 0 bounds) bounds.

Fixpoint learn fuel X (known : memory) : memory :=
  match fuel, X, recall known X with
  | fuel'.+1, v :: others, None =>
      let tried := choices v others in
      let known' := foldr (fun choice => learn fuel' choice.2) known tried in
      let bound := minimum [seq choice.1 + odflt 0 (recall known' choice.2) | choice <- tried] in
      PositiveMap.add (key X) (X, bound) known'
  | _, _, _ => known
  end.

Definition least_deletions X := odflt 0 (recall (learn (size X) X (PositiveMap.empty _)) X).

Definition is_P3_free := every (fun x => all (fun y => all (fun z => ~~ is_P3 g x y z) (around g y)) (around g x)).
End Programs.

Lemma minimum_le bounds bound : bound \in bounds -> minimum bounds <= bound.
Proof.
rewrite /minimum; elim: bounds (head 0 bounds) => //= first others IH start.
by rewrite inE geq_min => /predU1P[->|/IH->]; rewrite ?leqnn ?orbT.
Qed.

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
- by rewrite cat_cons !inE mem_cat [_ \in filter _ others]mem_filter => /or3P[->|/K_inside->|/andP[_ ->]]; rewrite ?orbT.
have x_with_v : x \in cluster
  by move: x_in; rewrite in_cons mem_filter => /predU1P[->|/andP[]]; rewrite ?component_refl.
rewrite mem_filter => /andP[+ y_in] xy; rewrite in_K //; apply: contraNT => kept.
by apply: component_closed x_with_v _; rewrite adjacentD xy.
Qed.

Let is_sound (known : memory) :=
  forall place X bound, PositiveMap.find place known = Some (X, bound) -> uniq X -> bound <= deleted_in X.

Lemma recall_sound known X : is_sound known -> uniq X -> odflt 0 (recall known X) <= deleted_in X.
Proof.
rewrite /recall => /(_ (key X)); case: PositiveMap.find => // -[X' bound].
by case: eqP => // -> /(_ X bound erefl).
Qed.

Lemma learn_sound fuel X known : is_sound known -> is_sound (learn g fuel X known).
Proof.
elim: fuel X known => // fuel IH [//|v others] known sound; cbn [learn]; case: recall => //.
set known' := foldr _ known _; have sound' : is_sound known' by rewrite /known'; elim: choices => //= *; apply: IH.
move=> place X bound; rewrite PositiveMapAdditionalFacts.gsspec; case: PositiveMap.E.eq_dec => _; last exact: sound'.
case=> <- <- distinct; have [choice tried is_right] := some_choice_is_right distinct.
apply: leq_trans (minimum_le (map_f _ tried)) (leq_trans _ is_right); rewrite leq_add2l recall_sound //.
by case/mapP: tried => K _ ->; case/andP: distinct => _; apply: filter_uniq.
Qed.

Lemma least_deletions_le X : uniq X -> least_deletions g X <= #|S|.
Proof.
move=> distinct; apply: leq_trans (subset_leq_card (induced_subset S (set_of X))).
by apply: recall_sound distinct; apply: learn_sound => place X' bound; rewrite PositiveMap.gempty.
Qed.
End OneSolution.

Section Optimum.
Context {V : finType} {numbering : numbered V}.
Variables (g : rel V) (G : edges V).
Hypothesis gE : g =2 adjacent G.

Lemma least_deletions_le_opt X : uniq X -> least_deletions g X <= opt G.
Proof. by have [S [_ is_solution <-]] := opt_attained G; apply: least_deletions_le is_solution X. Qed.

Lemma is_P3_free_sound : is_P3_free g -> P3_free G.
Proof.
move=> /everyP free; apply/P3_freeP => x y z xy yz; have /allP/(_ y) := free x.
rewrite (in_around gE) => /(_ xy)/allP/(_ z); rewrite (in_around gE) (is_P3E gE) induced_P3E xy yz negbK.
by apply.
Qed.
End Optimum.
