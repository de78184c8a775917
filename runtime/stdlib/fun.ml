(* Functions on functions. *)

external id : 'a -> 'a = "%identity"

exception Finally_raised of exn

let const result _ = result
let flip f a b = f b a
let negate p x = not (p x)

let protect ~(finally : unit -> unit) body =
  let outcome = match body () with result -> Ok result | exception failure -> Error failure in
  (try finally () with failure -> raise (Finally_raised failure));
  match outcome with Ok result -> result | Error failure -> raise failure

let () =
  Printexc.register_printer (function
    | Finally_raised failure -> Some ("Fun.Finally_raised: " ^ Printexc.to_string failure)
    | _ -> None)

(* Since OCaml 4.14 *)

let compose f g x = f (g x)
