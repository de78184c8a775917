(* The program's own List, String and Nat win over the library's, and an opened module's over both. *)
open Datatypes
open Pervasives [@@alert "-deprecated"]

let product = Nat.add 3 4

open PeanoNat

let () =
  Printf.printf "%d %d\n" (length (List.map succ (Coq_cons (1, Coq_nil)))) List.native;
  Printf.printf "%d %d %d\n" (String.length "ab") product (Nat.add 3 4)
