(* The work that signals and the collector leave for ML code. The runtime has it done at an allocation. The library
   does it too, after a collection on demand and around a call that may wait. Under CPS only the library does:
   the runtime has no continuation to give, so its call of [run] is a partial application. *)

open Base_ops

external attend_with : (unit -> unit) -> unit = "mlc:gc_attend"

let idle () = ()
let signals = ref idle
let finalisers = ref idle

(* A handler may raise, and what it has left is then done at the next allocation. *)
let rec run () =
  try
    !signals ();
    !finalisers ()
  with failure ->
    attend_with run;
    raise failure

let enlist duty work =
  if !duty != work then begin
    duty := work;
    attend_with run
  end

let has_finalisers () = !finalisers != idle
