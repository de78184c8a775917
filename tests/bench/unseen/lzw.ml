(* Compresses text with LZW and expands it again; stresses hash tables with string keys. *)
let text =
  let words = [| "proof"; "of"; "the"; "lemma"; "by"; "induction"; "on"; "a"; "list"; "term"; "type"; "qed\n" |] in
  let b = Buffer.create 16 and seed = ref 1 in
  for _ = 1 to 60000 do
    seed := ((!seed * 75) + 74) mod 65537;
    Printf.bprintf b "%s " words.(!seed mod 12)
  done;
  Buffer.contents b

let compress text =
  let table = Hashtbl.create 256 in
  for c = 0 to 255 do Hashtbl.add table (String.make 1 (Char.chr c)) c done;
  let step (codes, run) c =
    let longer = run ^ String.make 1 c in
    if Hashtbl.mem table longer then (codes, longer)
    else begin
      Hashtbl.add table longer (Hashtbl.length table);
      (Hashtbl.find table run :: codes, String.make 1 c)
    end
  in
  let codes, run = Seq.fold_left step ([], "") (String.to_seq text) in
  List.rev (Hashtbl.find table run :: codes)

let expand codes =
  let table = Hashtbl.create 256 and out = Buffer.create 16 in
  for c = 0 to 255 do Hashtbl.add table c (String.make 1 (Char.chr c)) done;
  let step previous code =
    let run = match Hashtbl.find_opt table code with Some run -> run | None -> previous ^ String.sub previous 0 1 in
    if previous <> "" then Hashtbl.add table (Hashtbl.length table) (previous ^ String.sub run 0 1);
    Buffer.add_string out run;
    run
  in
  ignore (List.fold_left step "" codes);
  Buffer.contents out

let () =
  let codes = compress text in
  Printf.printf "%d bytes in %d codes, restored: %b\n" (String.length text) (List.length codes) (expand codes = text)
