(** Lists and tables in place of finite sets, on which Coq cannot compute.

    A set of vertices becomes a list, and a set of edges a list of pairs. A graph G becomes a table g of its adjacency,
    and the lemmas of this folder assume [g =2 adjacent G]: that g x y = adjacent G x y for all x and y. *)
From mathcomp Require Import all_ssreflect.
From ClusterDeletion Require Import Statement Graphs.
Set Implicit Arguments.
Unset Strict Implicit.

(** Vertices that can be listed and looked up. [vertex] reads the numbers in a report, and nothing is assumed of it. *)
Class numbered (V : finType) := {
  vertices : seq V;
  number : V -> nat;
  vertex : nat -> V;
  verticesE : vertices = enum V;
  numberE : forall x, number x = index x vertices
}.

Section Lists.
Context {V : finType} {numbering : numbered V}.
Implicit Types (G : edges V) (g : rel V) (P : pred V) (s : seq V) (S : seq (V * V)) (x y : V).

(** * Vertices *)

Lemma in_vertices x : x \in vertices.
Proof. by rewrite verticesE mem_enum. Qed.

Lemma size_vertices : size vertices = #|V|.
Proof. by rewrite verticesE cardT. Qed.

Definition select P := filter P vertices.
Definition every P := all P vertices.
Definition set_of s : {set V} := [set x in s].

Lemma in_select P x : (x \in select P) = P x.
Proof. by rewrite mem_filter in_vertices andbT. Qed.

Lemma select_uniq P : uniq (select P).
Proof. by rewrite filter_uniq // verticesE enum_uniq. Qed.

Lemma everyP P : reflect (forall x, P x) (every P).
Proof. by apply: (iffP allP) => holds x; [apply/holds/in_vertices | rewrite holds]. Qed.

Lemma in_set_of s x : (x \in set_of s) = (x \in s).
Proof. by rewrite inE. Qed.

Lemma size_is_card s (X : {set V}) : uniq s -> s =i X -> size s = #|X|.
Proof. by move=> /card_uniqP <- /eq_card. Qed.

Lemma size_select P (X : {set V}) : (forall x, P x = (x \in X)) -> size (select P) = #|X|.
Proof. by move=> same; apply: size_is_card (select_uniq P) _ => x; rewrite in_select. Qed.

Definition same_vertices s s' := select (mem s) == select (mem s').

Lemma same_verticesE s s' : same_vertices s s' -> s =i s'.
Proof. by move=> /eqP same x; rewrite -[LHS](in_select (mem s)) same in_select. Qed.

(** * Edges *)

Definition edge_set S : edges V := [set e in [seq edge pair.1 pair.2 | pair <- S]].
Definition joins S x y := ((x, y) \in S) || ((y, x) \in S).

Lemma edge_setP S e : reflect (exists x y, (x, y) \in S /\ e = edge x y) (e \in edge_set S).
Proof.
rewrite inE; apply: (iffP mapP) => [[[x y]]|[x [y []]]]; first by exists x, y.
by exists (x, y).
Qed.

Lemma joinsE S x y : joins S x y = (edge x y \in edge_set S).
Proof.
apply/orP/edge_setP => [[]|[a [b [listed /eqP]]]]; [by exists x, y | by exists y, x; rewrite edgeC |].
by rewrite edge_eq => /orP[] /andP[/eqP-> /eqP->]; [left | right].
Qed.

Lemma edge_set_nil : edge_set [::] = set0.
Proof. by apply/setP => e; rewrite !inE. Qed.

Lemma edge_set_one x y : edge_set [:: (x, y)] = [set edge x y].
Proof. by apply/setP => e; rewrite !inE. Qed.

Lemma edge_set_two x y x' y' : edge_set [:: (x, y); (x', y')] = [set edge x y; edge x' y'].
Proof. by apply/setP => e; rewrite !inE. Qed.

Lemma edge_set_cat S S' : edge_set (S ++ S') = edge_set S :|: edge_set S'.
Proof. by apply/setP => e; rewrite !inE map_cat mem_cat. Qed.

Definition star x s := [seq (x, y) | y <- s].

Lemma edge_set_star x s (X : {set V}) : s =i X -> edge_set (star x s) = [set edge x y | y in X].
Proof.
move=> same; apply/setP => e; rewrite inE -map_comp.
by apply/mapP/imsetP => -[y y_in ->]; exists y; rewrite // same in y_in *.
Qed.

Lemma edge_set_flatten (part : V -> seq (V * V)) s (X : {set V}) :
  s =i X -> edge_set (flatten (map part s)) = \bigcup_(x in X) edge_set (part x).
Proof.
move=> same; apply/setP => e; apply/edge_setP/bigcupP => [[a [b [/flatten_mapP[x x_in listed] ->]]]|].
  by exists x; rewrite -?same // -joinsE /joins listed.
case=> x x_in /edge_setP[a [b [listed ->]]]; exists a, b; split=> //.
by apply/flatten_mapP; exists x; rewrite ?same.
Qed.

Definition except S S' := [seq pair <- S | ~~ joins S' pair.1 pair.2].

Lemma edge_set_except S S' : edge_set (except S S') = edge_set S :\: edge_set S'.
Proof.
apply/setP => e; apply/edge_setP/setDP => [[x [y [+ ->]]]|[/edge_setP[x [y [listed ->]]] outside]].
  by rewrite mem_filter -!joinsE /joins => /andP[/= -> ->].
by exists x, y; rewrite mem_filter joinsE outside.
Qed.

(** Each edge once, with its smaller end first. *)
Definition oriented (pair : V * V) := if number pair.1 <= number pair.2 then pair else (pair.2, pair.1).
Definition distinct_edges S := undup (map oriented S).
Definition edge_count S := size (distinct_edges S).

Lemma edge_set_distinct S : edge_set (distinct_edges S) = edge_set S.
Proof.
apply/setP => e; rewrite !inE (eq_mem_map _ (mem_undup _)) -map_comp; congr (e \in _).
by apply: eq_map => pair; rewrite /= /oriented; case: ifP; rewrite // edgeC.
Qed.

Lemma edge_countE S : edge_count S = #|edge_set S|.
Proof.
rewrite -edge_set_distinct cardsE (card_uniqP _) ?size_map // map_inj_in_uniq ?undup_uniq //.
have ordered x y : (x, y) \in distinct_edges S -> number x <= number y.
  by rewrite mem_undup => /mapP[[a b] _]; rewrite /oriented /=; case: (leqP (number a)) => [|/ltnW] ? [-> ->].
move=> [x y] [a b] /ordered + /ordered + /eqP; rewrite edge_eq /= => + + /orP[] /andP[/eqP x_is /eqP y_is].
  by rewrite x_is y_is.
rewrite x_is y_is => ba ab; have /eqP : number a == number b by rewrite eqn_leq ab.
by rewrite !numberE => /(congr1 (nth a vertices)); rewrite !nth_index ?in_vertices // => ->.
Qed.

(** Lists of the same edges have the same normal form. *)
Definition precedes (pair pair' : V * V) :=
  if pair.1 == pair'.1 then number pair.2 <= number pair'.2 else number pair.1 <= number pair'.1.
Definition normal S := sort precedes (distinct_edges S).

Lemma edge_set_normal S : edge_set (normal S) = edge_set S.
Proof. by rewrite -[RHS]edge_set_distinct; apply/setP => e; rewrite !inE; apply/eq_mem_map/mem_sort. Qed.

Lemma edge_sets_normal branches : map edge_set (map normal branches) = map edge_set branches.
Proof. by rewrite -map_comp; apply/eq_map/edge_set_normal. Qed.

Definition after_list S branches := [seq S ++ S' | S' <- branches].

Lemma after_listE S branches : map edge_set (after_list S branches) = after (edge_set S) (map edge_set branches).
Proof. by rewrite /after -!map_comp; apply/eq_map/edge_set_cat. Qed.

(** * Tables *)

(** The same relation, with every answer worked out once. *)
Definition tabulate g : rel V :=
  let rows := [seq [seq g x y | y <- vertices] | x <- vertices] in
  fun x y => nth false (nth [::] rows (number x)) (number y).

Lemma tabulateE g : tabulate g =2 g.
Proof. by move=> x y; rewrite /tabulate !numberE !(nth_map x) ?index_mem ?nth_index ?in_vertices. Qed.

Definition table_of S := tabulate (fun x y => (x != y) && joins S x y).
Definition without g S := tabulate (fun x y => if g x y then ~~ joins S x y else false).
Definition restricted g s := tabulate (fun x y => if g x y then (x \in s) && (y \in s) else false).

Lemma table_ofE S : table_of S =2 adjacent (edge_set S).
Proof. by move=> x y; rewrite /table_of tabulateE joinsE. Qed.

Lemma withoutE g G S : g =2 adjacent G -> without g S =2 adjacent (G :\: edge_set S).
Proof. by move=> gE x y; rewrite /without tabulateE adjacentD gE joinsE. Qed.

Lemma restrictedE g G s (X : {set V}) : g =2 adjacent G -> s =i X -> restricted g s =2 adjacent (induced G X).
Proof. by move=> gE same x y; rewrite /restricted tabulateE adjacent_induced gE !same. Qed.

(** * Reading numbers *)

Definition read_edges (pairs : seq (nat * nat)) := [seq (vertex pair.1, vertex pair.2) | pair <- pairs].
End Lists.

Arguments withoutE {V numbering g G} S _.

(** The vertices 0, ..., last. MathComp's own [inord] and [enum] do not compute. *)
Section Ordinals.
Variable last : nat.

Lemma clipped_is_small i : (if i <= last then i else 0) < last.+1.
Proof. by case: ifP. Qed.

Definition ordinal_of i := Ordinal (clipped_is_small i).

Lemma ordinal_ofE i : ordinal_of i = inord i.
Proof. by apply: val_inj; rewrite /inord val_insubd. Qed.

Lemma ordinals_in_order : map ordinal_of (iota 0 last.+1) = enum 'I_last.+1.
Proof. by rewrite -val_enum_ord -map_comp map_id_in // => i _; rewrite /= ordinal_ofE inord_val. Qed.

Lemma ordinal_is_index (x : 'I_last.+1) : x = index x (map ordinal_of (iota 0 last.+1)) :> nat.
Proof. by rewrite ordinals_in_order index_enum_ord. Qed.

#[export] Instance ordinals : numbered (ordinal_finType last.+1) :=
  {| vertex := ordinal_of; verticesE := ordinals_in_order; numberE := ordinal_is_index |}.

Lemma graph_ofE pairs : graph_of last pairs = edge_set (read_edges pairs).
Proof.
rewrite /graph_of /edge_set -map_comp; apply/setP => e; rewrite !inE; congr (e \in _).
by apply: eq_map => pair; rewrite /= !ordinal_ofE.
Qed.
End Ordinals.
