(* The interface marks Stack.drop, which came after OCaml 4.13. *)

include Stack
