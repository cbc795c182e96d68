(** The layers of B4, its heavy edges and its marks, as programs. *)
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement Graphs Layers Lists ListGraphs.
Set Implicit Arguments.
Unset Strict Implicit.

Section Programs.
Context {V : finType} {numbering : numbered V}.
Variables (u v w : V) (g : rel V).

Definition A_list := [:: u; v; w].
Definition C_list := select (fun x => [&& g u x, g v x & g w x]).
Definition B_list := [seq x <- around_any g A_list | x \notin A_list ++ C_list].
Definition K_list := A_list ++ C_list ++ [seq x <- around_any g C_list | x \notin B_list].

(** The next [count] layers, after the vertices [seen]. *)
Fixpoint layers_after (B K seen : seq V) count :=
  if count is count'.+1 then
    let seen' := select (mem (B ++ seen ++ around_any g seen)) in
    [seq x <- seen' | x \notin K ++ seen] :: layers_after B K seen' count'
  else [::].

Definition layer_lists := layers_after B_list K_list [::] (size vertices).

(** These take the layers as an argument, so that they are worked out once for each instance. *)
Variables (layers : seq (seq V)) (marks : seq (V * V)).

Definition outer_list := flatten (drop 2 layers).

Definition heavy_list i :=
  [seq pair <- [seq (x, y) | x <- nth [::] layers i, y <- filter (g x) (nth [::] layers (i + 1))]
  | ~~ joins marks pair.1 pair.2 && (3 <= edge_count (except (conflicts g pair.1 pair.2) marks))].

Definition none_heavy_before j := all (fun i => nilp (heavy_list i)) (iota 0 j).

Definition marks_to_add j x y :=
  if j == 1 then flatten [seq [:: (z, x); (z, y)] | z <- [seq z <- nth [::] layers 1 | g x z && g y z]] else [::].
End Programs.

Section Lemmas.
Context {V : finType} {numbering : numbered V}.
Variables (u v w : V) (g : rel V) (G : edges V).
Hypothesis gE : g =2 adjacent G.
Local Notation layers := (layer_lists u v w g).
Local Notation nearer := (nearer u v w G).
Local Notation layer := (layer u v w G).

Lemma A_listE : A_list u v w =i A u v w.
Proof. by move=> x; rewrite in_A !inE. Qed.

Lemma C_listE : C_list u v w g =i C u v w G.
Proof. by move=> x; rewrite in_select in_C !gE. Qed.

Lemma B_listE : B_list u v w g =i B u v w G.
Proof. by move=> x; rewrite mem_filter mem_cat (around_anyE gE A_listE) A_listE C_listE in_setD -in_setU. Qed.

Lemma K_listE : K_list u v w g =i K u v w G.
Proof.
move=> x; rewrite 2!mem_cat mem_filter (around_anyE gE C_listE) A_listE B_listE C_listE /K /D.
by move: (A u v w) (B u v w G) (C u v w G) => X Y Z; rewrite !inE; truth_table.
Qed.

(** Each step of the search reaches a new vertex, or is the last. *)
Lemma few_layers i x : x \in layer i -> i < #|V|.
Proof.
rewrite in_layer => /and3P[_ new x_in]; apply: leq_trans (max_card (mem (nearer i.+1))).
have: nearer i != nearer i.+1 by apply: contraNneq new => ->.
have grows l : nearer l != nearer l.+1 -> #|nearer l| < #|nearer l.+1|.
  by move=> differs; rewrite proper_card // properEneq differs; apply/subsetP => y; apply: nearer_grows.
elim: i {new x_in} => [|i IH] differs; apply: leq_ltn_trans (grows _ differs) => //.
by apply: IH; apply: contraNneq differs => same; rewrite [nearer i.+2]/= -/(nearer i.+1) -{2 3}same.
Qed.

Lemma layers_afterE seen start count i : seen =i nearer start -> i < count ->
  nth [::] (layers_after g (B_list u v w g) (K_list u v w g) seen count) i =i layer (start + i).
Proof.
elim: count seen start i => // count IH seen start i seenE; cbn [layers_after]; set seen' := select _.
have seen'E : seen' =i nearer start.+1.
  by move=> x; rewrite in_select in_nearer -B_listE -seenE -(around_anyE gE seenE) -!mem_cat.
case: i => [_ x|i]; last by rewrite -addSnnS; apply: IH.
by rewrite addn0 in_layer mem_filter mem_cat K_listE seenE seen'E negb_or andbA.
Qed.

Lemma size_layers : size layers = #|V|.
Proof.
rewrite /layer_lists size_vertices.
by elim: #|V| (B_list _ _ _ _) (K_list _ _ _ _) [::] => //= n IH *; rewrite IH.
Qed.

Lemma layer_listsE i : nth [::] layers i =i layer i.
Proof.
have [small|large] := ltnP i #|V|; first by apply: (@layers_afterE _ 0) => [x|]; rewrite ?size_vertices ?inE.
by move=> x; rewrite nth_default ?size_layers //; apply/esym/negP => /few_layers; rewrite ltnNge large.
Qed.

Lemma outer_listE : outer_list layers =i outer_layers u v w G.
Proof.
move=> x; apply/flattenP/bigcupP => [[_ /(nthP [::])[i _ <-]]|[[i small] /= outer]].
  by rewrite nth_drop layer_listsE => x_in; exists (Ordinal (few_layers x_in)).
rewrite -layer_listsE -(subnKC outer) -nth_drop => x_in; eexists; last exact: x_in.
by rewrite mem_nth // size_drop size_layers ltn_sub2r // (leq_ltn_trans outer).
Qed.

Variable marks : seq (V * V).

Lemma heavy_listE i x y : ((x, y) \in heavy_list g layers marks i) = heavy u v w G (edge_set marks) i x y.
Proof.
rewrite mem_filter joinsE edge_countE edge_set_except (conflictsE gE) /heavy -!layer_listsE -gE andbC [RHS]andbA.
rewrite [RHS]andbA; congr (_ && _); apply/allpairsPdep/idP => [[a [b [a_in + [-> ->]]]]|/andP[/andP[x_in y_in] xy]].
  by rewrite mem_filter a_in andbC.
by exists x, y; rewrite mem_filter xy.
Qed.

Lemma none_heavy_before_sound j i :
  none_heavy_before g layers marks j -> i < j -> none_heavy u v w G (edge_set marks) i.
Proof. by move=> /allP/(_ i) + small x y; rewrite mem_iota -heavy_listE => /(_ small)/nilP->. Qed.

Lemma may_split_sound j x y :
  (x, y) \in heavy_list g layers marks j -> none_heavy_before g layers marks j ->
  may_split u v w G (edge_set marks) j x y.
Proof. by rewrite heavy_listE => is_heavy least; split=> // i; apply: none_heavy_before_sound. Qed.

Lemma j_is_infinite_sound : none_heavy_before g layers marks (size vertices) -> j_is_infinite u v w G (edge_set marks).
Proof.
rewrite size_vertices => none i x y; apply/negP => is_heavy; have /andP[/few_layers small _] := is_heavy.
by have /negP := none_heavy_before_sound none small x y.
Qed.

Lemma marks_to_addE j x y : edge_set (marks_to_add g layers j x y) = new_marks u v w G j x y.
Proof.
rewrite /marks_to_add /new_marks; case: ifP => _; last exact: edge_set_nil.
rewrite (@edge_set_flatten _ _ _ (layer 1 :&: N G x :&: N G y)) => [|z].
  by apply: eq_bigr => z _; apply: edge_set_two.
by rewrite mem_filter layer_listsE !gE 2!in_setI !in_N andbC andbA.
Qed.
End Lemmas.
