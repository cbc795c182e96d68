(** Adjacency, components and F_e.

    The main notion added here is [differing G x y], the manual's Δ(x, y): the vertices in exactly one of N[x] and N[y].
    For an edge xy, F_xy has one edge for each of them. *)
From mathcomp Require Import all_ssreflect zify.
From ClusterDeletion Require Import Statement.
Set Implicit Arguments.
Unset Strict Implicit.

(** [truth_table] proves a goal that holds for every truth value of its atoms. *)
Ltac split_on_atom formula :=
  lazymatch formula with
  | true => fail
  | false => fail
  | is_true ?a => split_on_atom a
  | ~~ ?a => split_on_atom a
  | ?a && _ => split_on_atom a
  | ?a || _ => split_on_atom a
  | ?a ==> _ => split_on_atom a
  | @eq bool ?a ?b => first [split_on_atom a | split_on_atom b]
  | @eq_op bool_eqType ?a ?b => first [split_on_atom a | split_on_atom b]
  | ?a -> ?b => first [split_on_atom a | split_on_atom b]
  | _ => case: (formula : bool)
  end.
Ltac truth_table :=
  cbn [andb orb negb implb];
  first [ intros; reflexivity
        | lazymatch goal with |- is_true false -> _ => discriminate | |- is_true true -> _ => intros _ end; truth_table
        | match goal with |- ?formula => split_on_atom formula end; truth_table
        | done ].

(** [arithmetic] is [lia] on the hypotheses about numbers alone. The others would only slow it down. *)
Ltac arithmetic :=
  repeat match goal with
         | fact : ?statement |- _ =>
             lazymatch statement with
             | forall _, _ => fail
             | context [leq _ _] => revert fact
             | context [@eq_op nat_eqType _ _] => revert fact
             | @eq nat _ _ => revert fact
             end
         end;
  clear; lia.

Section Counting.
Context {T : finType}.

(** The usual way to show that a set is large: list some members. *)
Lemma listed_le_card (members : seq T) (X : {set T}) :
  uniq members -> all (fun x => x \in X) members -> size members <= #|X|.
Proof. by move=> /card_uniqP <- /allP inside; apply/subset_leq_card/subsetP. Qed.

(** A set with no more members than are listed has no others. *)
Lemma no_other_member (members : seq T) (X : {set T}) x :
  #|X| <= size members -> uniq members -> all (fun x => x \in X) members -> x \in X -> x \in members.
Proof.
move=> small distinct inside x_in; apply: contraTT small => unlisted; rewrite -ltnNge.
by apply: (@listed_le_card (x :: members)); rewrite /= ?unlisted ?x_in.
Qed.

Lemma card_setU_le (X Y : {set T}) : #|X :|: Y| <= #|X| + #|Y|.
Proof. by rewrite cardsU leq_subr. Qed.

Lemma card_bigcup_le (I : finType) (indices : {set I}) (part : I -> {set T}) most :
  (forall i, i \in indices -> #|part i| <= most) -> #|\bigcup_(i in indices) part i| <= #|indices| * most.
Proof.
move=> small; rewrite -sum_nat_const; elim/big_rec2: _ => [|i n X i_in X_small]; first by rewrite cards0.
by apply: leq_trans (card_setU_le _ _) _; rewrite leq_add ?small.
Qed.

Lemma card_setD_lt (X Y : {set T}) x : x \in X -> x \in Y -> #|X :\: Y| < #|X|.
Proof. by move=> in_X in_Y; apply/proper_card/properP; split; [exact: subsetDl | exists x; rewrite // inE in_Y]. Qed.
End Counting.

Section Graphs.
Context {V : finType}.
Implicit Types (G S : edges V) (X : {set V}) (a b x y z : V).

(** * Edges and adjacency *)

Lemma edgeC x y : edge x y = edge y x.
Proof. exact: setUC. Qed.

Lemma in_edge z x y : (z \in edge x y) = (z == x) || (z == y).
Proof. exact: in_set2. Qed.

Lemma edge_eq x y a b : (edge x y == edge a b) = (x == a) && (y == b) || (x == b) && (y == a).
Proof.
apply/eqP/idP => [same|/orP[] /andP[/eqP-> /eqP->]]; [|by []|exact: edgeC].
move/setP: same => same; move: (same x) (same y) (same a) (same b).
by rewrite !in_edge !eqxx !(eq_sym a) !(eq_sym b); lia.
Qed.

Lemma adjacentC G x y : adjacent G x y = adjacent G y x.
Proof. by rewrite /adjacent edgeC eq_sym. Qed.

Lemma adjacent_sym G x y : adjacent G x y -> adjacent G y x.
Proof. by rewrite adjacentC. Qed.

Lemma adjacent_irr G x : adjacent G x x = false.
Proof. by rewrite /adjacent eqxx. Qed.

Lemma adjacent_neq G x y : adjacent G x y -> x != y.
Proof. by case/andP. Qed.

Lemma adjacent_edge G x y : adjacent G x y -> edge x y \in G.
Proof. by case/andP. Qed.

Lemma adjacentD G S x y : adjacent (G :\: S) x y = adjacent G x y && (edge x y \notin S).
Proof. by rewrite /adjacent inE -andbA [_ && (_ \in G)]andbC. Qed.

Lemma adjacent_subgraph G' G x y : G' \subset G -> adjacent G' x y -> adjacent G x y.
Proof. by move=> /subsetP subgraph /andP[distinct /subgraph]; rewrite /adjacent distinct. Qed.

Lemma adjacent_before G S x y : adjacent (G :\: S) x y -> adjacent G x y.
Proof. exact/adjacent_subgraph/subsetDl. Qed.

Lemma edge_subset x y X : (edge x y \subset X) = (x \in X) && (y \in X).
Proof. by rewrite subUset !sub1set. Qed.

Lemma adjacent_induced G X x y : adjacent (induced G X) x y = [&& adjacent G x y, x \in X & y \in X].
Proof. by rewrite /adjacent inE edge_subset !andbA. Qed.

Lemma induced_subset G X : induced G X \subset G.
Proof. by apply/subsetP => e; rewrite inE => /andP[]. Qed.

Lemma in_N G x y : (y \in N G x) = adjacent G x y.
Proof. by rewrite inE. Qed.

Lemma neighboursP G X y : reflect (exists2 x, x \in X & adjacent G x y) (y \in neighbours G X).
Proof. by apply: (iffP bigcupP) => -[x x_in xy]; exists x; rewrite // ?in_N in xy *. Qed.

Lemma in_neighbours G X x y : x \in X -> adjacent G x y -> y \in neighbours G X.
Proof. by move=> x_in xy; apply/neighboursP; exists x. Qed.

(** y is in N[x]. *)
Definition near G x y := (x == y) || adjacent G x y.

Lemma nearC G x y : near G x y = near G y x.
Proof. by rewrite /near eq_sym adjacentC. Qed.

Lemma near_refl G x : near G x x.
Proof. by rewrite /near eqxx. Qed.

Lemma adjacent_near G x y : adjacent G x y -> near G x y.
Proof. by rewrite /near orbC => ->. Qed.

Lemma near_neq G x y : x != y -> near G x y = adjacent G x y.
Proof. by rewrite /near => /negbTE->. Qed.

Lemma cliqueP G X : reflect {in X &, forall x y, near G x y} (clique G X).
Proof.
apply: (iffP forall_inP) => [all_near x y /all_near/forall_inP|all_near x x_in]; first exact.
by apply/forall_inP => y; apply: all_near.
Qed.

Lemma induced_P3E G x y z : induced_P3 G x y z = [&& adjacent G x y, adjacent G y z & ~~ near G x z].
Proof. by rewrite /near negb_or. Qed.

Lemma induced_P3C G x y z : induced_P3 G x y z = induced_P3 G z y x.
Proof. by rewrite !induced_P3E nearC (adjacentC G x) (adjacentC G y z) andbCA. Qed.

(** * Components *)

Lemma component_refl G x : x \in component G x.
Proof. by rewrite inE connect0. Qed.

Lemma component_closed G r x y : x \in component G r -> adjacent G x y -> y \in component G r.
Proof. by rewrite !inE => to_x /connect1; apply: connect_trans. Qed.

Lemma component_ind G r (P : V -> Prop) :
  P r -> (forall x y, x \in component G r -> P x -> adjacent G x y -> P y) -> forall x, x \in component G r -> P x.
Proof.
move=> at_root step x; rewrite inE => /connectP[walk is_walk ->] {x}.
elim/last_ind: walk is_walk => [//|walk y IH]; rewrite rcons_path last_rcons => /andP[is_walk last_edge].
by apply: step (IH is_walk) last_edge; rewrite inE; apply/connectP; exists walk.
Qed.

Lemma component_within G r X :
  r \in X -> (forall x y, x \in X -> adjacent G x y -> y \in X) -> component G r \subset X.
Proof. by move=> r_in is_closed; apply/subsetP; apply: component_ind => // x y _; apply: is_closed. Qed.

Lemma componentC G x y : (y \in component G x) = (x \in component G y).
Proof. by rewrite !inE; apply/sym_connect_sym/adjacentC. Qed.

Lemma same_component G x y : y \in component G x -> component G y = component G x.
Proof.
move=> y_in; apply/eqP; rewrite eqEsubset.
by rewrite !component_within // 1?componentC //; apply: component_closed.
Qed.

Lemma component_subgraph G' G r :
  (forall x y, adjacent G' x y -> adjacent G x y) -> component G' r \subset component G r.
Proof.
move=> subgraph; apply: component_within (component_refl _ _) _ => x y x_in /subgraph.
exact: component_closed.
Qed.

(** * Cluster graphs *)

Definition P3_free G := [forall x, forall y, forall z, ~~ induced_P3 G x y z].

Lemma P3_freeP G : reflect (forall x y z, adjacent G x y -> adjacent G y z -> near G x z) (P3_free G).
Proof.
apply: (iffP forallP) => [free x y z xy yz|closed x].
  by have /forallP/(_ y)/forallP/(_ z) := free x; rewrite induced_P3E xy yz negbK.
apply/forallP => y; apply/forallP => z; rewrite induced_P3E.
by apply/and3P => -[xy /(closed _ _ _ xy) ->].
Qed.

Lemma cluster_graphP G : reflect (cluster_graph G) (P3_free G).
Proof.
apply: (iffP (P3_freeP G)) => [closed r|cliques x y z xy yz].
  apply/cliqueP => x y /same_component <-; move: y; apply: component_ind => [|y z _]; first exact: near_refl.
  by case/orP => [/eqP<- /adjacent_near //|]; apply: closed.
apply: (cliqueP _ _ (cliques x)); first exact: component_refl.
exact: component_closed (component_closed (component_refl G x) xy) yz.
Qed.

Lemma has_induced_P3 G : ~ cluster_graph G -> exists x y z, induced_P3 G x y z.
Proof.
move/cluster_graphP/forallPn => [x /forallPn[y /forallPn[z /negPn is_P3]]].
by exists x, y, z.
Qed.

Lemma P3_is_broken G S x y z :
  P3_free (G :\: S) -> induced_P3 G x y z -> (edge x y \in S) || (edge y z \in S).
Proof.
move=> /P3_freeP/(_ x y z); rewrite induced_P3E /near !adjacentD; lia.
Qed.

(** * Conflicts *)

Definition differing G x y := [set z | near G x z != near G y z].

Lemma in_differing G x y z : (z \in differing G x y) = (near G x z != near G y z).
Proof. by rewrite inE. Qed.

Lemma differingC G x y : differing G x y = differing G y x.
Proof. by apply/setP => z; rewrite !inE eq_sym. Qed.

Lemma differing_triangle G x y z : #|differing G x z| <= #|differing G x y| + #|differing G y z|.
Proof.
apply: leq_trans (card_setU_le _ _); apply/subset_leq_card/subsetP => a.
by rewrite !inE; case: (near G x a); case: (near G y a); case: (near G z a).
Qed.

Section Edge.
Variables (G : edges V) (x y : V).
Hypothesis xy : adjacent G x y.

(** The edge of F_xy that leads to z. *)
Definition conflict z := if adjacent G x z then edge x z else edge y z.

Lemma differing_P3 z : (z \in differing G x y) = induced_P3 G y x z || induced_P3 G x y z.
Proof.
rewrite in_differing !induced_P3E xy (adjacent_sym xy) /near.
have [<-|_] := eqVneq x z; first by rewrite (adjacent_sym xy) adjacent_irr orbT.
have [<-|_] := eqVneq y z; first by rewrite xy adjacent_irr.
by case: (adjacent G x z); case: (adjacent G y z).
Qed.

Lemma differing_not_end z : z \in differing G x y -> z \notin edge x y.
Proof.
apply: contraTN; rewrite in_edge in_differing => /orP[] /eqP->; rewrite near_refl adjacent_near //.
exact: adjacent_sym.
Qed.

Lemma F_as_image : F G x y = conflict @: differing G x y.
Proof.
have on_x z : induced_P3 G y x z -> conflict z = edge x z by rewrite /conflict => /and4P[_ ->].
have on_y z : induced_P3 G x y z -> conflict z = edge y z by rewrite /conflict => /and4P[_ _ _ /negbTE->].
apply/setP => e; apply/setUP/imsetP => [[] /imsetP[z]|[z]].
- by rewrite inE => is_P3 ->; exists z; rewrite ?on_x // differing_P3 is_P3.
- by rewrite inE => is_P3 ->; exists z; rewrite ?on_y // differing_P3 is_P3 orbT.
rewrite differing_P3 => /orP[] is_P3 ->; [left | right]; apply/imsetP; exists z; rewrite ?inE //; auto.
Qed.

Lemma conflict_inj : {in differing G x y &, injective conflict}.
Proof.
move=> a b /differing_not_end + _ /eqP; rewrite /conflict in_edge => a_not_end same; apply/eqP.
by move: same; do 2 case: ifP => _; rewrite edge_eq; lia.
Qed.

Lemma card_F : #|F G x y| = #|differing G x y|.
Proof. by rewrite F_as_image (card_in_imset conflict_inj). Qed.

Lemma F_subset : F G x y \subset G.
Proof. by apply/subsetP => e /setUP[] /imsetP[z]; rewrite inE => /and4P[_ /adjacent_edge in_G _ _] ->. Qed.

(** F_xy consists of the edges between {x, y} and Δ(x, y). *)
Lemma in_F a b : adjacent G a b ->
  (edge a b \in F G x y) = (a \in edge x y) && (b \in differing G x y) || (b \in edge x y) && (a \in differing G x y).
Proof.
move=> ab; apply/idP/idP => [|between].
  rewrite F_as_image => /imsetP[z z_in /eqP]; rewrite /conflict !in_edge.
  by case: ifP => _; rewrite edge_eq => /orP[] /andP[/eqP-> /eqP->]; rewrite z_in eqxx ?orbT.
wlog /andP[a_end b_in] : a b ab {between} / (a \in edge x y) && (b \in differing G x y).
  by move=> oriented; case/orP: between => /oriented; rewrite 1?(edgeC b); apply; rewrite // adjacentC.
rewrite F_as_image; apply/imsetP; exists b; rewrite // /conflict.
move: a_end ab b_in; rewrite in_edge in_differing => /orP[] /eqP-> => [-> //|/adjacent_near->].
by rewrite /near; case: (adjacent G x b); rewrite ?orbT.
Qed.

Lemma adjacent_drop a b : adjacent (G :\: F G x y) a b =
  [&& adjacent G a b, (a \in edge x y) ==> (b \notin differing G x y) & (b \in edge x y) ==>
    (a \notin differing G x y)].
Proof. by rewrite adjacentD; case ab: (adjacent G a b); rewrite //= in_F // negb_or !negb_and !implybE. Qed.
End Edge.

Lemma adjacent_cut G x y a b :
  adjacent (G :\: [set edge x y]) a b = adjacent G a b && ~~ ((a == x) && (b == y) || (a == y) && (b == x)).
Proof. by rewrite adjacentD in_set1 edge_eq. Qed.

Lemma B2_or_not least G : no_B2 least G \/ exists branches, B2 least G branches.
Proof.
have [/existsP[x /exists_inP[y xy many]]|/existsPn none] :=
  boolP [exists x, exists (y | adjacent G x y), least <= #|F G x y|].
  by right; eexists; exists x, y.
by left=> x y xy; have /exists_inPn/(_ y xy) := none x; rewrite ltnNge.
Qed.
End Graphs.
