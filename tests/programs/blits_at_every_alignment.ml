(* Copies and fills go a word at a time: try each offset, length and overlap. *)
let digest = ref 0
let note bytes = Bytes.iter (fun c -> digest := ((!digest * 31) + Char.code c) land 0xfffff) bytes
let fresh () = Bytes.init 50 (fun i -> Char.chr (200 + i))

let () =
  List.iter
    (fun length ->
      for source = 0 to 5 do
        for target = 0 to 5 do
          let a = fresh () and b = Bytes.make 50 '.' in
          Bytes.blit a source b target length;
          Bytes.blit a source a target length;
          note b;
          Bytes.fill b source length '\254';
          note a;
          note b
        done
      done;
      Printf.printf "%d %d\n" length !digest)
    [ 0; 1; 3; 4; 5; 15; 16; 17; 23; 44 ]
