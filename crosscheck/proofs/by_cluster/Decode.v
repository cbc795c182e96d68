(** Reads a tree of cases from the machine integers that write_tree.py writes. Coq parses those far faster than terms.

    Nothing is proved about this file, and nothing needs to be: the checker judges whatever tree comes out.

    An integer holds 12 digits in base 32, lowest first. Each case is a list of integers, with these digits:

      entry      = list(vertex), step
      vertex     = list(number) of its earlier neighbours, fewest, most
      step       = 0 | 1, v, list(list(number)) | 2, x, t, list(reference) | 3, x, list(reference)
      reference  = 4 digits of a position, highest first, list(number)
      list(item) = number, and that many items
      number     = a digit below 31 | 31, and a number to add to it *)
From Coq Require Import Uint63 NArith.
From mathcomp Require Import ssreflect ssrfun ssrbool eqtype ssrnat seq.
From ClusterDeletion Require Import Cases TreeChecker.
Set Implicit Arguments.

(** The lowest [bits] bits of an integer. *)
Fixpoint low_bits bits (word : int) : nat :=
  if bits is bits'.+1 then (if Uint63.is_even word then id else S) (low_bits bits' (word >> 1)%uint63).*2 else 0.

Fixpoint push_digits count (word : int) (later : seq nat) :=
  if count is count'.+1 then low_bits 5 word :: push_digits count' (word >> 5)%uint63 later else later.

(** A reader takes something from the front of the digits, and returns the rest too. *)
Definition reader T := seq nat -> T * seq nat.
Definition return_ T (value : T) : reader T := fun digits => (value, digits).
Notation "x <- first ;; rest" := (fun digits => let: (x, others) := first digits in rest others)
  (at level 100, first at next level, right associativity).

Definition digit : reader nat := fun digits => (head 0 digits, behead digits).

Fixpoint number digits : nat * seq nat :=
  match digits with
  | [::] => (0, [::])
  | first :: others => if first < 31 then (first, others) else let: (more, rest) := number others in (31 + more, rest)
  end.

Fixpoint repeated T (item : reader T) n : reader (seq T) :=
  if n is n'.+1 then first <- item ;; later <- repeated item n' ;; return_ (first :: later) else return_ [::].

Definition list_of T (item : reader T) : reader (seq T) := n <- number ;; repeated item n.

Definition read_vertex : reader (seq nat * nat * nat) :=
  earlier <- list_of number ;; fewest <- number ;; most <- number ;; return_ (earlier, fewest, most).

Definition case_of (rows : seq (seq nat * nat * nat)) :=
  let row := nth ([::], 0, 0) rows in
  let sees i j := if i < j then i \in (row j).1.1 else (i == j) || (j \in (row i).1.1) in
  tabulated (Case (size rows) sees (fun i => (row i).1.2) (fun i => (row i).2)).

Definition position_of (digits : seq nat) :=
  N.succ_pos (foldl (fun high low => 32 * high + N.of_nat low)%num 0%num digits).

Definition read_reference : reader reference :=
  place <- repeated digit 4 ;; renumbering <- list_of number ;; return_ (Reference (position_of place) renumbering).

Definition read_step : reader step :=
  kind <- digit ;;
  match kind with
  | 0 => return_ Small
  | 1 => v <- number ;; exchanges <- list_of (list_of number) ;; return_ (Good v exchanges)
  | 2 => x <- number ;; t <- number ;; references <- list_of read_reference ;; return_ (Halve x t references)
  | _ => x <- number ;; references <- list_of read_reference ;; return_ (Grow x references)
  end.

Definition read_entry : reader (case * step) :=
  rows <- list_of read_vertex ;; step <- read_step ;; return_ (case_of rows, step).

Definition decode (entries : seq (seq int)) : tree :=
  [seq (read_entry (foldr (push_digits 12) [::] words)).1 | words <- entries].
