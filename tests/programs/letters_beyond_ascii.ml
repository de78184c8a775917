(* The expected output is that of OCaml 5.3. *)
type 'é saison = Été of 'é | Hiver of { mutable durée : int }
exception Échec of string
module Œuvre = struct
  let straße ~año ?(š = 2) () = año * š
  class déjà = object method français = {é|oui|é} end
end
module type Ÿ = sig val straße : año:int -> ?š:int -> unit -> int end
let appel (module Ç : Ÿ) = Ç.straße ~año:21 ()
let café = 3
(* The next name has a combining accent. *)
let () = print_int café; print_newline ()
let () = print_int (appel (module Œuvre)); print_endline (new Œuvre.déjà)#français
let () = match Hiver { durée = 90 } with Été () -> () | Hiver r -> print_int r.durée
let () = print_int (Hashtbl.hash `Noël); print_endline (Printexc.to_string (Échec "x"))
