(* The runtime's weak cells, and the finalisers that are made of them. A cell has a key and data, and loses both
   when nothing else holds the key. *)

type (!'k, !'d) t

external make : int -> 'k -> 'd -> ('k, 'd) t = "mlc:weak_create"
external read : ('k, 'd) t -> int -> ('k, 'd) t -> 'a = "mlc:weak_get"
external next_due : unit -> ('k, 'k -> unit) t = "mlc:weak_next_due"
external tag : 'a -> int = "mlc:tag"
external duplicate : 'a -> 'a = "mlc:duplicate"

let create key datum = make 0 key datum

(* A cell without a key needs no block. *)
let empty () : ('k, 'd) t = Base_prim.magic 0
let alive cell = (not (Base_prim.is_int cell)) && read cell 0 cell != cell

let part i cell =
  if Base_prim.is_int cell then None
  else
    let v = read cell i cell in
    if v == cell then None else Some (Base_prim.magic v)

let key (cell : ('k, 'd) t) : 'k option = part 0 cell
let datum (cell : ('k, 'd) t) : 'd option = part 1 cell

(* A shallow copy, which does not keep the original alive. What the runtime knows by its address is not copied. *)
let copied = function Some v when not (Base_prim.is_int v || tag v = 249 || tag v = 251 || tag v = 255) -> Some (duplicate v) | found -> found

(* Finalisers. One starts only when the one before has ended, or has said that the next may. *)

let finalising = ref false

let rec finalise_all () =
  if not !finalising then
    let cell = next_due () in
    if not (Base_prim.is_int cell) then begin
      let key = read cell 0 cell and finaliser : _ -> unit = read cell 1 cell in
      finalising := true;
      match finaliser key with
      | () ->
          finalising := false;
          finalise_all ()
      | exception failure ->
          finalising := false;
          raise failure
    end

let enlist kind finaliser v =
  Base_pending.(enlist finalisers) finalise_all;
  ignore (make kind v finaliser)

let on_death (finaliser : unit -> unit) v = enlist 2 finaliser v

let watch ~last finaliser v =
  if Base_prim.is_int v || match tag v with 246 | 250 | 253 -> true | _ -> false then invalid_arg "Gc.finalise";
  enlist (if last then 2 else 1) finaliser v

(* Told of the owner and the bytes of each new store, for Gc.Memprof. *)
let sample_outside : (unit ref -> int -> unit) ref = ref (fun _ _ -> ())
