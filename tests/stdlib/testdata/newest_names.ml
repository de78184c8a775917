(* The expected output is OCaml 5.3's. *)

open Bigarray

let attempt f = try f () with Invalid_argument why -> "invalid: " ^ why | Failure _ -> "failure"
let show f = print_endline (attempt f)
let option text = function Some x -> text x | None -> "none"

let () =
  let a : int Type.Id.t = Type.Id.make () and b : string Type.Id.t = Type.Id.make () in
  let cast (type a b) (from : a Type.Id.t) (onto : b Type.Id.t) (x : a) : b option =
    match Type.Id.provably_equal from onto with Some Type.Equal -> Some x | None -> None
  in
  Printf.printf "%s %s %b\n" (option string_of_int (cast a a 4)) (option Fun.id (cast a b 4)) (Type.Id.uid a <> Type.Id.uid b)

let () =
  List.iter (fun s -> print_endline (option string_of_int (Scanf.sscanf_opt s "%d+%d%!" ( + )))) [ "1+2"; "1+"; "1-2"; ""; "1+2 "; "99999999999999999999+1" ];
  print_endline (option Fun.id (Scanf.sscanf_opt "ab" "%r" (fun b -> Scanf.bscanf b "%c" Char.escaped) Fun.id));
  show (fun () -> option Fun.id (Scanf.sscanf_opt "1" "%d" (fun _ -> failwith "the receiver's own")));
  let state = Random.State.make [| 3 |] in
  ignore (Random.State.bits state);
  let twin = Random.State.(of_binary_string (to_binary_string state)) in
  Printf.printf "%b\n" (List.init 99 (fun _ -> Random.State.bits state) = List.init 99 (fun _ -> Random.State.bits twin));
  show (fun () -> ignore (Random.State.of_binary_string "short"); "read");
  print_endline (Bytes.to_string (Bytes.unsafe_escape (Bytes.of_string "a\n\200")));
  List.iter (fun e -> print_endline (Printexc.string_of_extension_constructor (Obj.repr e))) [ Not_found; Failure "x"; Out_of_memory ]

module Through (M : Map.S with type key = int) (S : Set.S with type elt = int) = struct
  let () = M.(of_list [ (2, [ 0 ]); (1, []) ] |> add_to_list 2 7 |> to_list) |> List.iter (fun (k, l) -> Printf.printf "%d:%d " k (List.length l))
  let () = List.iter print_int S.(to_list (of_list [ 3; 1 ]))
end

module _ = Through (Map.Make (Int)) (Set.Make (Int))
module M = MoreLabels.Map.Make (Int)
module S = MoreLabels.Set.Make (Int)

let () = Printf.printf " %d %d\n" (List.length M.(to_list (add_to_list ~data:1 ~key:1 (of_list [ (2, []) ])))) (List.length S.(to_list (singleton 1)))

let () =
  let one = Sys.opaque_identity [ float_of_string "1.5" ] and name = String.make 2 'x' in
  let query k = option string_of_int (Ephemeron.K1.(query (make k 1) k)) ^ option string_of_int (Ephemeron.K2.(query (make k name 2) k name)) in
  List.iter (fun k -> print_endline (query k)) one

let () =
  let values = [| 0.; -0.; 0.1; -2.5; 65504.; 65519.; 65520.; 0x1p-14; 0x1.ffcp-15; 0x1p-24; 0x1p-25; 0x1.8p-24; 0x1.002p0; 0x1.006p0; 0x1.00200001p0; neg_infinity; nan |] in
  let a = Array1.of_array float16 c_layout values in
  Array.iteri (fun i _ -> Printf.printf "%h " a.{i}) values;
  Printf.printf "\n%d %b %d %d\n" (Hashtbl.hash a) (a = a) (compare (Array1.sub a 0 3) (Array1.sub a 1 3)) (Hashtbl.hash (Array1.init float16 c_layout 300 float));
  print_endline (String.escaped (String.sub (Marshal.to_string a []) 20 60))

let () =
  let a = Array1.init char c_layout 70000 (fun i -> Char.chr (i mod 251)) and b = Array1.init char c_layout 70000 (fun _ -> '-') in
  Out_channel.with_open_bin "chars" (fun c ->
      Out_channel.output_bigarray c a 2 69990;
      show (fun () -> Out_channel.output_bigarray c a 69999 2; "written"));
  In_channel.with_open_bin "chars" (fun c ->
      Printf.printf "%d\n" (In_channel.input_bigarray c b 2 3);
      show (fun () -> string_of_int (In_channel.input_bigarray c b (-1) 3));
      show (fun () -> option (fun () -> "read") (In_channel.really_input_bigarray c b 5 69987));
      show (fun () -> option (fun () -> "read") (In_channel.really_input_bigarray c b 0 1)));
  Printf.printf "%b %c%c\n" (Array1.sub a 2 69990 = Array1.sub b 2 69990) b.{1} b.{69992};
  let fd = Unix.openfile "chars" [ O_RDWR; O_TRUNC ] 0 in
  Printf.printf "%d " (Unix.write_bigarray fd a 1 69000);
  Printf.printf "%d " (UnixLabels.single_write_bigarray fd ~buf:a ~pos:0 ~len:5);
  ignore (Unix.lseek fd 68998 SEEK_SET);
  Printf.printf "%d " (Unix.read_bigarray fd b 0 100);
  Printf.printf "%d %d\n" (Char.code b.{1}) (Char.code b.{6});
  show (fun () -> string_of_int (Unix.read_bigarray fd b 70000 1))

let () =
  List.iter
    (fun set -> List.iter (fun (i, u) -> show (fun () -> string_of_int (set (Bytes.create 2) i (Uchar.of_int u)))) [ (2, 0x41); (2, 0x80); (3, 0x800); (-1, 0x800); (1, 0x80) ])
    [ Bytes.set_utf_8_uchar; Bytes.set_utf_16be_uchar ];
  show (fun () -> Array.shuffle ~rand:Fun.id [| 1; 2; 3 |]; "shuffled");
  show (fun () -> string_of_bool Dynarray.(map succ (of_list [ 1; 2 ]) = of_array [| 2; 3 |]))
