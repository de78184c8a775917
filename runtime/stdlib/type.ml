(* Witnesses that two types are equal. *)

type (_, _) eq = Equal : ('a, 'a) eq

module Id = struct
  type 'a t = { uid : int }

  let count = ref 0

  let make () =
    incr count;
    { uid = !count }

  let uid id = id.uid

  (* The interface makes the type invariant, so an identifier has one type for ever. *)
  let provably_equal (a : 'a t) (b : 'b t) : ('a, 'b) eq option = if a.uid = b.uid then Some (Base_prim.magic Equal) else None
end
