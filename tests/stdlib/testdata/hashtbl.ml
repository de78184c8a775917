(* Hashtbl: hash values, and the order of iteration through growth and removal. *)
let digest pairs = Digest.to_hex (Digest.string (String.concat "" (List.map (fun (k, v) -> Printf.sprintf "%d=%d " k v) pairs)))

module Exercise (T : Hashtbl.S with type key = int) = struct
  let report t =
    let s = T.stats t in
    Printf.printf "%d %d %d [%s] %s %s\n" (T.length t) s.num_buckets s.max_bucket_length
      (String.concat " " (List.map string_of_int (Array.to_list s.bucket_histogram)))
      (digest (T.fold (fun k v l -> (k, v) :: l) t [])) (digest (List.of_seq (T.to_seq t)))

  let () =
    let t = T.create 5 and found = ref [] in
    for step = 1 to 3000 do
      let key = Random.int 700 - 100 in
      (match Random.int 6 with
      | 0 | 1 -> T.add t key step
      | 2 -> T.replace t key step
      | 3 -> T.remove t key
      | 4 -> found := List.map (fun v -> (key, v)) (T.find_all t key) @ !found
      | _ -> found := (Bool.to_int (T.mem t key), try T.find t key with Not_found -> -1) :: !found);
      if step mod 600 = 0 then report t
    done;
    print_endline (digest !found);
    let copy = T.copy t in
    T.filter_map_inplace (fun k v -> if (k + v) mod 3 = 0 then None else Some (v + 1)) t;
    List.iter report [ t; copy; T.of_seq (T.to_seq copy) ];
    T.clear t; T.reset copy;
    List.iter report [ t; copy ];
    for i = 1 to 30 do T.add copy i i done;
    T.iter (fun k _ -> if k < 100 then for i = 1 to 3 do T.add copy ((100 * i) + k) k done) copy;
    report copy
end

module Generic = struct
  include Hashtbl

  type key = int
  type nonrec 'a t = (int, 'a) t

  let create n = create n
end

module Polymorphic = Exercise (Generic)

module Clashing = Hashtbl.Make (struct type t = int let equal = ( = ) let hash n = n * 6 end)
module Functorial = Exercise (Clashing)

type tree = Leaf | Node of tree * string * tree

let () =
  let h x = Printf.printf "%d " (Hashtbl.hash x) in
  h 0; h (-1); h 1000000; h ""; h "a"; h "abcde"; h 1.5; h 0.; h (-0.); h nan; h 5l; h (-5L); h 7n; h (1, "b"); h [ 1.; 2. ]; h [| 1.; 2. |];
  h (List.init 30 Fun.id); h (Node (Leaf, "x", Node (Leaf, "y", Leaf))); h (Some (Some ())); h [||];
  Printf.printf "%d %d\n" (Hashtbl.seeded_hash 3 "a") (Hashtbl.hash_param 2 5 [ 1; 2; 3 ]);
  let t = Hashtbl.create 1 in
  List.iteri (fun i w -> Hashtbl.add t w i) (String.split_on_char ' ' "the order of these words is the hash's own");
  Hashtbl.iter (Printf.printf "%s=%d ") (Hashtbl.rebuild t);
  let random = Hashtbl.rebuild ~random:true t in
  Printf.printf "%d\n" (List.fold_left (fun a i -> (a * 10) + i) 0 (Hashtbl.find_all random "the"))
