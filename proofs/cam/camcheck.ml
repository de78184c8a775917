(* camcheck UNIT.eml.pb LISTING judges the CAM's code for a unit of Mini-ML, by Translate.check.
   It exits 0 if the code is accepted, 1 if it is not, and 2 if it cannot read a file. *)

let fail (status : int) (why : string) : 'a =
  prerr_endline ("camcheck: " ^ why);
  exit status

let load (read : string -> 'a) (path : string) : 'a =
  match Wire.load read path with
  | Ok contents -> contents
  | Error why -> fail 2 why
  | exception Atoms.Beyond what -> fail 1 (path ^ ": cannot judge it: Mini-ML lacks " ^ what)

let source (data : string) : Boutin.program =
  match Wire.content data with 6, u -> Source.read u | _ -> Wire.malformed "it holds no εML"

let () =
  match Sys.argv with
  | [| _; eml; listing |] ->
      let program = load source eml in
      if not (Boutin.check program (load Listing.read listing)) then fail 1 (listing ^ " is not the translation of " ^ eml)
  | _ -> fail 2 "usage: camcheck UNIT.eml.pb LISTING"
