(* Each loop takes more steps than a stack has frames. *)
exception Stop of int

let steps = Sys.opaque_identity 300_000
let run name f = Printf.printf "%s %b\n" name (f steps)
let step n = if n land 1 = 0 then raise (Stop (n - 1)) else Some (n - 1)

let rec conjunction n = n = 0 || (n > 0 && conjunction (n - 1))
let rec piped n = if n = 0 then true else n - 1 |> piped
let rec applied n = if n = 0 then true else applied @@ (n - 1)
let rec named n = if n = 0 then true else let result = named (n - 1) in result
let rec matched n = if n = 0 then true else match matched (n - 1) with result -> result
let rec cast n = if n = 0 then true else Obj.magic (cast (n - 1))
let rec coerced n = if n = 0 then true else (coerced (n - 1) :> bool)
let rec handled n = n = 0 || try raise (Stop n) with Stop n -> handled (n - 1)
let rec arms n = n = 0 || match step n with Some n -> arms n | None -> false | exception Stop n -> arms n
let rec shared n = n = 0 || match step n with Some n | (exception Stop n) -> shared n | None -> false
let rec guarded n = match ref n with { contents = 0 } -> true | { contents = n } when step 1 <> None -> guarded (n - 1) | _ -> false
let rec labelled ~n ?(by = 1) ~last () = if n = 0 then last else labelled ~last ~n:(n - by) ()
let rec skipped ~n ~last = if n = 0 then last else (Sys.opaque_identity (skipped ~last)) ~n:(n - 1)
let rec erased ?(by = 1) n = n = 0 || (Sys.opaque_identity (erased : int -> bool)) (n - by)
let rec spread n = n = 0 || let a, b = if n > 5 then (n, 1) else (n + 1, 2) in spread (a - b)
let rec local n = n = 0 || let module M = struct let next = n - 1 end in let exception E in local M.next
let rec stand_in = let one = Sys.opaque_identity 1 in fun n -> n = 0 || stand_in (n - one)
let rec bound n = let ( let* ) x f = f x in let* n = n in n = 0 || bound (n - 1)

let () =
  List.iter
    (fun (name, f) -> run name f)
    [ ("conjunction", conjunction); ("piped", piped); ("applied", applied); ("named", named); ("matched", matched);
      ("cast", cast); ("coerced", coerced); ("handled", handled); ("arms", arms); ("shared", shared); ("guarded", guarded);
      ("labelled", fun n -> labelled ~n ~last:true ()); ("skipped", fun n -> skipped ~n ~last:true); ("erased", fun n -> erased n);
      ("spread", spread); ("local", local); ("stand-in", stand_in); ("bound", bound) ]
