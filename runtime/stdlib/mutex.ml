(* Locks. With one thread, to wait for one is always an error. *)

type t = { mutable locked : bool }

let create () = { locked = false }
let lock m = if m.locked then raise (Sys_error "Mutex.lock: Resource deadlock avoided") else m.locked <- true
let unlock m = if m.locked then m.locked <- false else raise (Sys_error "Mutex.unlock: Operation not permitted")
let try_lock m = (not m.locked) && (lock m; true)

let protect m f =
  lock m;
  match f () with
  | result ->
      unlock m;
      result
  | exception failure ->
      unlock m;
      raise failure
