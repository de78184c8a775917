(* The one domain that a program has. There is no [spawn]. *)

type id = int

let self () = 0
let self_index () = 0
let is_main_domain () = true
let recommended_domain_count () = 1
let cpu_relax () = Base_pending.run ()
let before_first_spawn (_ : unit -> unit) = ()
let at_exit = at_exit

module DLS = struct
  type 'a key = { first : unit -> 'a; mutable held : 'a option }

  let new_key ?split_from_parent:_ first = { first; held = None }
  let set key v = key.held <- Some v

  let get key =
    if Option.is_none key.held then set key (key.first ());
    Option.get key.held
end
